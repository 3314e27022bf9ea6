//! Finds extensions of some blocks: the SAT solver guesses, and the oracle checks.

use hashbrown::HashMap;

use super::countermodel::{self, Doubted, MISSES};
use super::encoding::{Basis, Claim, Encoding, Source};
use super::group::{Group, Instance, Scope};
use super::population::Rules;
use super::refine::{Checker, Guess, claims};
use super::{Kind, Strict};
use crate::Result;
use crate::model::{Concept, Ontology};
use crate::sat::{Lit, Sat};

/// How many checked guesses are remembered for a block.
const REMEMBERED: usize = 256;

/// A query about one member.
pub(super) struct Goal {
    pub claim: Claim,
    meaning: Doubted,
    /// Its sources are in the order of the scope's instances.
    pub basis: Basis,
    /// The formulas of the blocks that can be put to the oracle beside it.
    context: Vec<Claim>,
}

/// An extension of each block.
pub(super) struct Found {
    pub guess: Guess,
    /// For each block, the steps in an order in which they apply.
    pub orders: Vec<Vec<u32>>,
}

pub(super) struct Search {
    sat: Box<dyn Sat>,
    /// By ascending block.
    encodings: Vec<Encoding>,
    /// How many goals it has been given. Each leaves variables behind.
    pub goals: usize,
    /// For each block, the guesses that were right.
    checked: Vec<HashMap<Vec<bool>, Vec<u32>>>,
}

fn variables(encoding: &Encoding) -> impl Iterator<Item = Lit> + '_ {
    encoding.steps.iter().map(|step| step.applied).chain(encoding.formulas.iter().map(|formula| formula.claim.held))
}

/// Where the encoding of a block stands among those of a search.
pub(super) fn place(encodings: &[Encoding], block: u32) -> usize {
    encodings.partition_point(|encoding| encoding.block < block)
}

impl Search {
    pub fn new(strict: &mut Strict<'_>, rules: &mut Rules, group: &mut Group, blocks: &[u32]) -> Result<Self> {
        let mut sat = strict.oracle.settings().solver.start();
        let encodings = blocks.iter().map(|&block| Encoding::new(strict, rules, group, block, &mut *sat));
        Ok(Self {
            encodings: encodings.collect::<Result<_>>()?,
            sat,
            checked: vec![HashMap::new(); blocks.len()],
            goals: 0,
        })
    }

    /// That a member is in `class`. The scope is that of its complement, and lies within the blocks.
    pub fn goal(&mut self, strict: &mut Strict<'_>, group: &Group, member: u32, class: Concept, scope: &Scope) -> Goal {
        let mut term = |owner, concept| match scope.is_joint {
            true => Some(group.term(strict.ontology, owner, concept)),
            false => (owner == member).then_some(concept),
        };
        let mut restate = |encoding: &Encoding, formula: usize| {
            let (owner, concept) = encoding.formulas[formula].meaning?;
            Some(Claim { term: term(owner, concept)?, held: encoding.held(formula) })
        };
        let mut sources = Vec::new();
        self.goals += 1;
        for instance in scope.instances.iter().map(|&instance| group.instances[instance as usize]) {
            let encoding = &self.encodings[place(&self.encodings, instance.block)];
            let claim = restate(encoding, encoding.steps[instance.step as usize].consequent);
            sources.extend(claim.map(|claim| Source { claim, ..encoding.source(instance.step) }));
        }
        let premises = if scope.is_joint { group.suppositions() } else { &scope.premises }.to_vec();
        let basis = Basis { premises, sources };
        let mut context = claims(&basis, |_| true);
        if self.encodings.iter().map(|encoding| encoding.steps.len()).sum::<usize>() == scope.instances.len() {
            for encoding in &self.encodings {
                context.extend((0..encoding.formulas.len()).filter_map(|formula| restate(encoding, formula)));
            }
            context.sort_unstable();
            context.dedup();
        }
        let (term, held) = (term(member, class).unwrap_or(class), self.sat.fresh());
        Goal { claim: Claim { term, held }, meaning: Doubted { member, class, held }, basis, context }
    }

    /// Asks for countermodels of the formulas that the guesses keep missing, and of the goal if it is one.
    fn doubt(&mut self, ontology: &Ontology, rules: &mut Rules, group: &Group, goal: Option<Doubted>) {
        let mut all = Vec::from_iter(goal);
        for formula in self.encodings.iter_mut().flat_map(|encoding| &mut encoding.formulas) {
            if let (Some((member, class)), MISSES) = (formula.meaning, formula.missed) {
                all.push(Doubted { member, class, held: formula.claim.held });
                formula.missed += 1;
            }
        }
        let encodings = &self.encodings;
        let concluded =
            |instance: Instance| encodings[place(encodings, instance.block)].source(instance.step).claim.held;
        for doubted in all {
            countermodel::require(&mut *self.sat, ontology, rules, group, doubted, concluded);
        }
    }

    /// An extension, or one that has a goal or lacks it, as the flag says.
    pub fn find(
        &mut self,
        strict: &mut Strict<'_>,
        rules: &mut Rules,
        group: &Group,
        goal: Option<(&Goal, bool)>,
    ) -> Result<Option<Found>> {
        let wanted = goal.map(|(goal, holds)| if holds { goal.claim.held } else { !goal.claim.held });
        let (mut hint, mut missed) = (Some(self.sat.fresh()), 0);
        loop {
            strict.check_budget()?;
            *strict.sat_calls += 1;
            if !self.sat.solve(&Vec::from_iter(wanted.into_iter().chain(hint)), &strict.oracle.settings().budget)? {
                match hint.take() {
                    Some(hint) if self.sat.core().contains(&hint) => self.sat.add_clause(&[!hint]),
                    _ => return Ok(None),
                }
                continue;
            }
            let all = self.encodings.iter().flat_map(|encoding| variables(encoding).chain(encoding.order.variables()));
            let guess = Guess::of(&*self.sat, all);
            let mut checker = Checker { strict, sat: &mut *self.sat, guess: &guess, hint, objections: 0 };
            let mut orders = Vec::new();
            for (encoding, checked) in self.encodings.iter_mut().zip(&mut self.checked) {
                let values: Vec<bool> = variables(encoding).map(|variable| guess.holds(variable)).collect();
                if let Some(order) = checked.get(&values) {
                    orders.push(order.clone());
                } else if let Some(order) = checker.check(encoding)? {
                    checked.extend((checked.len() < REMEMBERED).then(|| (values, order.clone())));
                    orders.push(order);
                }
            }
            let mut doubted = None;
            match goal.filter(|_| checker.objections == 0) {
                Some((goal, true)) => checker.support(&goal.basis, goal.claim)?,
                Some((goal, false)) => {
                    let held: Vec<Claim> = goal.context.iter().copied().filter(|c| guess.holds(c.held)).collect();
                    missed += u32::from(checker.close(&goal.basis.premises, &held, goal.claim)?);
                    doubted = (missed == MISSES).then_some(goal.meaning);
                }
                None => {}
            }
            if checker.objections == 0 {
                return Ok(Some(Found { guess, orders }));
            }
            self.doubt(strict.ontology, rules, group, doubted);
        }
    }

    /// A checker that only answers questions about an extension.
    pub fn inspect<'a, 'b>(
        &'a mut self,
        strict: &'a mut Strict<'b>,
        found: &'a Found,
    ) -> (Checker<'a, 'b>, &'a [Encoding]) {
        (Checker { strict, sat: &mut *self.sat, guess: &found.guess, hint: None, objections: 0 }, &self.encodings)
    }

    /// What tells the extensions of the first block apart: a Reiter extension has one set of generating defaults.
    fn marks(&self) -> impl Iterator<Item = Lit> + '_ {
        let encoding = &self.encodings[0];
        encoding.steps.iter().map(|step| match encoding.kind {
            Kind::Reiter => step.applied,
            _ => encoding.held(step.consequent),
        })
    }

    /// A name for an extension of the first block, which another search of that block understands too.
    pub fn signature(&self, found: &Found) -> Vec<bool> {
        self.marks().map(|mark| found.guess.holds(mark)).collect()
    }

    /// Never finds this extension again.
    pub fn exclude(&mut self, signature: &[bool]) {
        let clause: Vec<Lit> = self.marks().zip(signature).map(|(mark, &is)| if is { !mark } else { mark }).collect();
        self.sat.add_clause(&clause);
    }
}
