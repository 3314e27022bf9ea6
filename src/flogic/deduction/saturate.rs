//! Semi-naive evaluation, one new fact at a time, in two phases.
//!
//! The first computes the least model of the facts and rules: the *strict* facts. The second goes on as if every
//! trigger fired that the strict facts leave active, whatever it clashes with. Every extension is then a subset of
//! the facts found, and the instances of rules and triggers met on the way are all that it can take to reach one.

use hashbrown::HashMap;

use super::hierarchy::Hierarchy;
use super::store::{self, Fact, Store};
use super::{Join, MAX_DERIVED, MAX_WORDS, closure, too_much};
use crate::flogic::ground::{Atom, DOOMED, Draft, Origin};
use crate::flogic::rule::{Pattern, Relation, Rule, rows, written};
use crate::flogic::symbols::Symbol;
use crate::flogic::{NONE, Program};
use crate::{Budget, Error, Location, Result, Warning};

/// Why the first phase did not finish.
pub(crate) enum Stop {
    /// This fact has a rival.
    TwoValues(Fact),
    Failed(Error),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

/// Finds the atoms of bodies that a fact can match. Each atom is filed under its rarest constant, or under position 0.
#[derive(Default)]
struct Dispatch {
    /// By relation: the positions under which something is filed.
    positions: Vec<Vec<usize>>,
    /// By relation, position and word: rules, each with the index of its atom.
    atoms: HashMap<(u32, usize, u32), Vec<(u32, usize)>>,
}

impl Dispatch {
    fn new(rules: &[Rule]) -> Self {
        let atoms = || (0..).zip(rules).flat_map(|(rule, r)| r.body.atoms.iter().enumerate().map(move |a| (rule, a)));
        let keys = |atom: &Pattern| -> Vec<_> {
            let constants = (1..).zip(&atom.terms).filter_map(|(position, term)| Some((position, term.constant()?)));
            constants.map(|(position, symbol)| (atom.relation.0, position, symbol)).collect()
        };
        let (mut dispatch, mut counts) = (Self::default(), HashMap::<_, u32>::new());
        atoms().flat_map(|(_, (_, atom))| keys(atom)).for_each(|key| *counts.entry(key).or_default() += 1);
        for (rule, (index, atom)) in atoms() {
            let relation = atom.relation.0;
            let key = keys(atom).into_iter().min_by_key(|key| counts[key]).unwrap_or((relation, 0, relation));
            dispatch.atoms.entry(key).or_default().push((rule, index));
            dispatch.positions.resize(dispatch.positions.len().max(relation as usize + 1), Vec::new());
            let positions = &mut dispatch.positions[relation as usize];
            positions.extend((!positions.contains(&key.1)).then_some(key.1));
        }
        dispatch
    }

    fn candidates(&self, row: &[u32]) -> impl Iterator<Item = &(u32, usize)> {
        let positions = self.positions.get(row[0] as usize).into_iter().flatten();
        positions.filter_map(|&position| self.atoms.get(&(row[0], position, row[position]))).flatten()
    }
}

/// Derivations that wait until a join has let go of the store.
#[derive(Default)]
struct Pending {
    heads: Vec<u32>,
    premises: Vec<Fact>,
    /// With the number of premises.
    origins: Vec<(Origin, u32)>,
}

impl Pending {
    fn push(&mut self, origin: Origin, head: impl Iterator<Item = u32>, premises: &[Fact]) {
        self.heads.extend(head);
        self.premises.extend_from_slice(premises);
        self.origins.push((origin, premises.len() as u32));
    }

    fn push_instance(&mut self, number: u32, rule: &Rule, bindings: &[Symbol], premises: &[Fact]) -> Result<bool> {
        rule.heads.iter().for_each(|head| self.push(Origin::rule(number), head.row(bindings), premises));
        if self.heads.len() + self.premises.len() > MAX_WORDS { Err(too_much()) } else { Ok(true) }
    }

    fn clear(&mut self) {
        self.heads.clear();
        self.premises.clear();
        self.origins.clear();
    }
}

/// The strict links along which values have begun to flow.
struct Open {
    /// For each strict fact, whether it is a link with an intermediate class.
    is_blocked: Vec<bool>,
    /// For each of [`Relation::LINKS`], the fact before which its other links are open.
    ends: [Fact; 2],
}

pub(crate) struct Deduction<'p> {
    pub program: &'p Program,
    pub store: Store,
    /// Those of the program, then those that close the hierarchy.
    pub rules: Vec<Rule>,
    /// The line of each fact that the program states. They come first.
    pub lines: Vec<u32>,
    pub warnings: Vec<Warning>,
    demands: Vec<[u32; 2]>,
    budget: Budget,
    dispatch: Dispatch,
    join: Join<'p>,
    pending: Pending,
}

impl<'p> Deduction<'p> {
    pub fn new(program: &'p Program, budget: &Budget) -> Self {
        let (closure, demands) = closure::rules(program);
        let rules = [&program.rules[..], &closure].concat();
        let (store, join) = (Store::new(program.symbols.len()), Join::new(&program.symbols, budget));
        let (dispatch, budget, pending) = (Dispatch::new(&rules), budget.clone(), Pending::default());
        Self {
            program,
            store,
            rules,
            lines: Vec::new(),
            warnings: Vec::new(),
            demands,
            budget,
            dispatch,
            join,
            pending,
        }
    }

    /// The first phase.
    pub fn derive_strict_facts(&mut self) -> Result<(), Stop> {
        for (row, &line) in rows(&self.program.facts).zip(&self.program.lines) {
            let fact = self.store.insert(row);
            self.lines.extend((fact as usize == self.lines.len()).then_some(line));
            self.check(fact)?;
            if self.store.has_rival(fact) {
                return Err(Stop::TwoValues(fact));
            }
        }
        self.demands.iter().for_each(|row| _ = self.store.insert(row));
        for (number, rule) in (0..).zip(&self.rules).filter(|(_, rule)| rule.body.atoms.is_empty()) {
            let push = |bindings: &[Symbol], _: &[Fact]| self.pending.push_instance(number, rule, bindings, &[]);
            self.join.all(&self.store, &rule.body, push)?;
        }
        for next in 0.. {
            for row in rows(&self.pending.heads) {
                let fact = self.store.insert(row);
                if self.store.has_rival(fact) {
                    return Err(Stop::TwoValues(fact));
                }
            }
            self.pending.clear();
            if next as usize == self.store.len() {
                break;
            }
            self.apply_rules(next)?;
        }
        self.store.strict = self.store.len() as Fact;
        Ok(())
    }

    /// The second phase. It opens one strict link at a time, those between classes first, and derives all that follows.
    /// An object then gets its values at once, and its facts lie together in memory.
    pub fn ground(&mut self) -> Result<Draft> {
        let strict = self.store.strict;
        let (mut draft, mut next) = (Draft::new(strict), strict);
        let mut open = Open { is_blocked: self.blocked_links()?, ends: [0; 2] };
        for relation in [Relation::SUB_LINK, Relation::ISA_LINK] {
            for link in 0..strict {
                if self.store.relation(link) != relation || open.is_blocked[link as usize] {
                    continue;
                }
                self.check(link)?;
                open.ends[relation.0 as usize] = link + 1;
                self.find_triggers(link, &open);
                self.record(&mut draft)?;
                while (next as usize) < self.store.len() {
                    if !self.store.is_doomed(next) {
                        self.apply_rules(next)?;
                        self.find_triggers(next, &open);
                        self.record(&mut draft)?;
                    }
                    next += 1;
                }
            }
        }
        self.number_slots(&mut draft);
        if Relation::LINKS.iter().any(|&links| self.store.all(links).next() >= Some(strict)) {
            self.add_blockers(&mut draft)?;
        }
        Ok(draft)
    }

    fn check(&self, fact: Fact) -> Result<()> {
        if self.store.len() > MAX_DERIVED || self.store.words() > MAX_WORDS {
            return Err(too_much());
        }
        if fact.is_multiple_of(1024) { self.budget.check() } else { Ok(()) }
    }

    fn apply_rules(&mut self, fact: Fact) -> Result<()> {
        self.check(fact)?;
        self.store.publish(fact);
        for &(number, pivot) in self.dispatch.candidates(self.store.row(fact)) {
            let rule = &self.rules[number as usize];
            self.join.newest(&self.store, &rule.body, pivot, fact, |bindings: &[Symbol], premises: &[Fact]| {
                self.pending.push_instance(number, rule, bindings, premises)
            })?;
        }
        Ok(())
    }

    fn blocked_links(&mut self) -> Result<Vec<bool>> {
        let mut is_blocked = vec![false; self.store.len()];
        let mut hierarchy = Hierarchy::new(&self.store, &self.budget);
        if let Some(link) = hierarchy.cycle() {
            let (file, text) = (&self.program.file, written(self.store.row(link), &self.program.symbols));
            let place = self.lines.get(link as usize).map_or(Location::in_file(file), |&n| Location::on_line(file, n));
            let message = format!("`{text}` is part of a cycle: nothing is inherited from or through its classes");
            self.warnings.push(Warning::new(message).at(place));
        }
        hierarchy.detours(|climb, links| {
            links.iter().for_each(|&link| is_blocked[link as usize] = climb.has_reached(self.store.row(link)[2]));
            Ok(())
        })?;
        Ok(is_blocked)
    }

    /// Pairs a link with the inheritable methods of its class, or such a method with the links to its class.
    fn find_triggers(&mut self, fact: Fact, open: &Open) {
        let (store, pending) = (&self.store, &mut self.pending);
        let mut push = |link, source| pending.push(Origin::TRIGGER, store.inherited(link, source), &[link, source]);
        let (relation, row) = (store.relation(fact), store.row(fact));
        if relation.is_link() {
            store.inheritables(row[2]).for_each(|source| push(fact, source));
        } else if relation.is_inheritable() {
            for (links, end) in Relation::LINKS.into_iter().zip(open.ends) {
                let links = store.chain(links, 2, row[1]).take_while(|&link| link >= store.strict || end > 0);
                let is_open = |&link: &Fact| link >= store.strict || (link < end && !open.is_blocked[link as usize]);
                links.filter(is_open).for_each(|link| push(link, fact));
            }
        }
    }

    /// Stores what is pending, but for triggers that are never active, and instances that tell nothing new.
    fn record(&mut self, draft: &mut Draft) -> Result<()> {
        let (store, mut rest) = (&mut self.store, &self.pending.premises[..]);
        for (row, &(origin, count)) in rows(&self.pending.heads).zip(&self.pending.origins) {
            let premises;
            (premises, rest) = rest.split_at(count as usize);
            if origin == Origin::TRIGGER && store.find_slot(store::key(row)).is_some_and(|slot| slot < store.strict) {
                continue;
            }
            let head = store.insert(row);
            if head >= store.strict && !premises.contains(&head) {
                draft.push(head, origin, premises.iter().copied());
            }
        }
        self.pending.clear();
        within_limits(draft)
    }

    fn number_slots(&self, draft: &mut Draft) {
        draft.slots = vec![NONE; self.store.len()];
        let mut count = 0;
        for fact in (self.store.strict..self.store.len() as Fact).filter(|&fact| self.store.has_rival(fact)) {
            draft.slots[fact as usize] = match self.store.slot(fact) {
                _ if self.store.is_doomed(fact) => DOOMED,
                first if first != fact => draft.slots[first as usize],
                _ => {
                    count += 1;
                    count - 1
                }
            };
        }
    }

    /// Where inheritance can add links, gives each trigger an atom that says "a class lies between", with its rules.
    fn add_blockers(&self, draft: &mut Draft) -> Result<()> {
        let store = &self.store;
        let (mut has_trigger, mut blockers) = (vec![false; store.len()], vec![NONE; store.len()]);
        let triggers: Vec<_> = draft.steps().filter(|&step| draft.is_trigger(step)).collect();
        triggers.iter().for_each(|&trigger| has_trigger[draft.premises(trigger)[0] as usize] = true);
        let (mut detours, mut direct) = (HashMap::<Symbol, Atom>::new(), HashMap::<Symbol, Fact>::new());
        Hierarchy::new(store, &self.budget).detours(|climb, links| {
            let upper = |link: Fact| store.row(link)[2];
            if !links.iter().any(|&link| has_trigger[link as usize] && climb.has_reached(upper(link))) {
                return Ok(());
            }
            direct.clear();
            direct.extend(links.iter().map(|&link| (upper(link), link)));
            detours.clear();
            climb.path.iter().for_each(|&link| _ = detours.entry(upper(link)).or_insert_with(|| draft.fresh(NONE)));
            for &link in &climb.path {
                let lower = store.row(link)[1];
                for &below in direct.get(&lower).into_iter().chain(detours.get(&lower)) {
                    draft.push(detours[&upper(link)], Origin::DETOUR, [below, link]);
                }
            }
            links.iter().for_each(|&link| blockers[link as usize] = *detours.get(&upper(link)).unwrap_or(&NONE));
            within_limits(draft)
        })?;
        for trigger in triggers {
            draft.set_blocker(trigger, blockers[draft.premises(trigger)[0] as usize]);
        }
        Ok(())
    }
}

fn within_limits(draft: &Draft) -> Result<()> {
    if draft.steps().len() > MAX_DERIVED || draft.size() > MAX_WORDS { Err(too_much()) } else { Ok(()) }
}
