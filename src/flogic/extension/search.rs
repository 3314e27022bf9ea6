//! Finds extensions of a slice with the SAT solver, and not by trying orders of triggers.
//!
//! The clauses say that the true atoms are consistent, closed under the rules, and each supported by a step. Two
//! conditions are checked on each model instead, by the [`Machine`]: that its triggers can fire in some order (see
//! `order`), and that no further trigger can fire. A model that fails gives clauses which it violates and which every
//! extension satisfies. They speak only of the steps near the failure, so unrelated conflicts do not multiply them.

use hashbrown::HashSet;

use super::machine::{Machine, Mark};
use super::order::Order;
use crate::Result;
use crate::flogic::ground::{Atom, DOOMED, Ground, StepId};
use crate::flogic::{Settings, Strategy};
use crate::sat::{Lit, Sat};

/// How many random orders to learn from before the first call of the solver.
const WARM_UP: usize = 4;

/// The variables.
pub(super) struct Encoding {
    /// By atom.
    holds: Vec<Lit>,
    /// By step: the premises of a rule hold, or a trigger has fired.
    pub applies: Vec<Lit>,
    /// By slot: it has a value.
    filled: Vec<Lit>,
}

impl Encoding {
    fn new(ground: &Ground, strategy: Strategy, sat: &mut dyn Sat) -> Self {
        let holds: Vec<_> = ground.atoms().map(|_| sat.fresh()).collect();
        let mut encoding = Self { holds, applies: Vec::new(), filled: Vec::new() };
        for slot in 0..ground.rivals.end() {
            let values = ground.rivals.of(slot).iter().map(|&atom| encoding.holds(atom));
            let filled = values.reduce(|earlier, value| {
                let either = sat.fresh();
                let clauses =
                    [&[!earlier, !value][..], &[!earlier, either], &[!value, either], &[!either, earlier, value]];
                clauses.into_iter().for_each(|clause| sat.add_clause(clause));
                either
            });
            encoding.filled.extend(filled);
        }
        for step in ground.steps() {
            let applies = encoding.encode_step(ground, step, strategy, sat);
            sat.add_clause(&[!applies, encoding.holds(ground.head(step))]);
            encoding.applies.push(applies);
        }
        for atom in ground.atoms() {
            let supports = ground.supports.of(atom).iter().map(|&step| encoding.applies[step as usize]);
            let possible = supports.filter(|_| ground.slots[atom as usize] != DOOMED);
            sat.add_clause(&possible.chain([!encoding.holds(atom)]).collect::<Vec<_>>());
        }
        encoding
    }

    fn encode_step(&self, ground: &Ground, step: StepId, strategy: Strategy, sat: &mut dyn Sat) -> Lit {
        let premises = ground.premises(step);
        if let (false, &[only]) = (ground.is_trigger(step), premises) {
            return self.holds(only);
        }
        let applies = sat.fresh();
        premises.iter().for_each(|&atom| sat.add_clause(&[!applies, self.holds(atom)]));
        if !ground.is_trigger(step) {
            sat.add_clause(&premises.iter().map(|&atom| !self.holds(atom)).chain([applies]).collect::<Vec<_>>());
        } else if is_never_refused(ground, step) {
            sat.add_clause(&self.inactive(ground, step));
        }
        if let (Strategy::Cautious, Some(blocker)) = (strategy, ground.blocker(step)) {
            sat.add_clause(&[!applies, !self.holds(blocker)]);
        }
        applies
    }

    pub fn holds(&self, atom: Atom) -> Lit {
        self.holds[atom as usize]
    }

    /// The clause that says that a trigger is not active.
    pub fn inactive(&self, ground: &Ground, trigger: StepId) -> Vec<Lit> {
        let head = ground.head(trigger);
        let filled = ground.slot(head).map_or(self.holds(head), |slot| self.filled[slot as usize]);
        let missing = ground.premises(trigger).iter().map(|&atom| !self.holds(atom));
        missing.chain(ground.blocker(trigger).map(|atom| self.holds(atom))).chain([filled]).collect()
    }

    /// Why `trigger`, which has just fired, would not be able to: it is inactive, or its consequences would meet a
    /// value or a constraint, or they would reach further than they did.
    fn maximality(&self, machine: &Machine, trigger: StepId, before: Mark, strategy: Strategy) -> Vec<Lit> {
        let ground = &machine.ground;
        let derived = machine.derived_since(before);
        let new: HashSet<Atom> = derived.iter().copied().collect();
        let mut clause = self.inactive(ground, trigger);
        for &atom in derived.iter().filter(|&&atom| ground.risky[atom as usize]) {
            clause.extend(ground.slot(atom).map(|slot| self.filled[slot as usize]));
            if strategy == Strategy::Cautious {
                clause.extend(ground.blocked.of(atom).iter().map(|&other| self.applies[other as usize]));
            }
            for &rule in ground.uses.of(atom).iter().filter(|&&step| is_risky_rule(ground, step)) {
                clause.extend(match ground.premises(rule).iter().find(|&&premise| !machine.holds(premise)) {
                    Some(&missing) => Some(self.holds(missing)),
                    None => Some(ground.head(rule)).filter(|head| !new.contains(head)).map(|head| !self.holds(head)),
                });
            }
        }
        clause
    }
}

fn is_risky_rule(ground: &Ground, step: StepId) -> bool {
    !ground.is_trigger(step) && ground.risky[ground.head(step) as usize]
}

/// Whether a trigger can fire whenever it is active.
fn is_never_refused(ground: &Ground, trigger: StepId) -> bool {
    !ground.uses.of(ground.head(trigger)).iter().any(|&step| is_risky_rule(ground, step))
}

pub(crate) struct Search {
    /// After a successful search, it is in the extension found.
    pub machine: Machine,
    pub(super) sat: Box<dyn Sat>,
    pub(super) encoding: Encoding,
    order: Order,
    settings: Settings,
}

impl Search {
    pub fn new(machine: Machine, settings: &Settings) -> Result<Self> {
        let mut sat = settings.solver.start();
        let encoding = Encoding::new(&machine.ground, settings.strategy, &mut *sat);
        let mut search = Self { machine, sat, encoding, order: Order::default(), settings: settings.clone() };
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..WARM_UP {
            search.machine.restart();
            search.complete(Some(&mut random))?;
        }
        Ok(search)
    }

    /// Finds an extension in which `wanted` is true, or with `None` any extension.
    pub(super) fn find_with(&mut self, wanted: Option<Lit>) -> Result<bool> {
        while self.sat.solve(wanted.as_slice(), &self.settings.budget)? {
            let strategy = self.settings.strategy;
            if self.order.replay(&mut self.machine, &self.encoding, strategy, &mut *self.sat) && self.complete(None)? {
                return Ok(true);
            }
            self.settings.budget.check()?;
        }
        self.settings.budget.check().map(|()| false)
    }

    /// Finds an extension in which `atom` has this value.
    pub fn find_where(&mut self, atom: Atom, value: bool) -> Result<bool> {
        self.find_with(Some(self.literal(atom, value)))
    }

    /// Rules out the machine's extension, and finds another.
    pub fn find_another(&mut self) -> Result<bool> {
        let ground = &self.machine.ground;
        let risky = ground.atoms().filter(|&atom| ground.risky[atom as usize]);
        let differs: Vec<_> = risky.map(|atom| self.literal(atom, !self.machine.holds(atom))).collect();
        if differs.is_empty() {
            return Ok(false);
        }
        self.sat.add_clause(&differs);
        self.find_with(None)
    }

    fn literal(&self, atom: Atom, value: bool) -> Lit {
        if value { self.encoding.holds(atom) } else { !self.encoding.holds(atom) }
    }

    /// Fires what still can, and learns from it. Returns whether nothing could.
    fn complete(&mut self, shuffle: Option<&mut fastrand::Rng>) -> Result<bool> {
        let (strategy, mark) = (self.settings.strategy, self.machine.mark());
        let learn = |machine: &Machine, trigger, before| {
            if !is_never_refused(&machine.ground, trigger) {
                self.sat.add_clause(&self.encoding.maximality(machine, trigger, before, strategy));
            }
        };
        self.machine.run(strategy, shuffle, |_| true, learn)?;
        Ok(self.machine.fired_since(mark).is_empty())
    }
}
