//! The order of an inflationary extension in which some applied default has lost a justification.
//!
//! Such a default must come before those that deny it, and after those that yield its prerequisite. The solver
//! chooses the order. Two defaults get a variable for it once a failed order has shown that it matters, and cycles are
//! excluded as they turn up.

use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

use super::encoding::{Encoding, Source, Step};
use super::refine::{Checker, Guess, claims};
use crate::Result;
use crate::sat::{Lit, Sat};

/// For pairs of steps: both are applied, the first before the second.
#[derive(Default)]
pub(super) struct Order(BTreeMap<(u32, u32), Lit>);

impl Order {
    pub fn variables(&self) -> impl Iterator<Item = Lit> + '_ {
        self.0.values().copied()
    }

    fn before(&mut self, sat: &mut dyn Sat, steps: &[Step], first: u32, second: u32) -> Lit {
        if !self.0.contains_key(&(first, second)) {
            let (ways, applied) = ([sat.fresh(), sat.fresh()], [first, second].map(|at| steps[at as usize].applied));
            sat.add_clause(&[!ways[0], !ways[1]]);
            sat.add_clause(&[!applied[0], !applied[1], ways[0], ways[1]]);
            for way in ways {
                applied.iter().for_each(|&applied| sat.add_clause(&[!way, applied]));
            }
            self.0.extend([((first, second), ways[0]), ((second, first), ways[1])]);
        }
        self.0[&(first, second)]
    }

    /// The steps in an order that the guess allows, and otherwise as given. Or the variables of a cycle.
    fn sort(&self, guess: &Guess, given: &[u32], count: usize) -> Result<Vec<u32>, Vec<Lit>> {
        let edges = || self.0.iter().filter(|&(_, &before)| guess.holds(before));
        let (places, mut missing) = (places(given, count), vec![0; count]);
        edges().for_each(|(&(_, second), _)| missing[second as usize] += 1);
        let entry = |step: u32| Reverse((places[step as usize], step));
        let mut ready: BinaryHeap<_> =
            given.iter().filter(|&&step| missing[step as usize] == 0).map(|&s| entry(s)).collect();
        let mut order = Vec::new();
        while let Some(Reverse((_, step))) = ready.pop() {
            order.push(step);
            for (&(_, second), _) in self.0.range((step, 0)..(step + 1, 0)).filter(|&(_, &before)| guess.holds(before))
            {
                missing[second as usize] -= 1;
                ready.extend((missing[second as usize] == 0).then(|| entry(second)));
            }
        }
        // Each step that is left comes after another that is.
        let left = edges().filter(|&(&(first, _), _)| missing[first as usize] > 0);
        let previous: BTreeMap<u32, (u32, Lit)> = left.map(|(&(first, second), &lit)| (second, (first, lit))).collect();
        let Some(&any) = previous.keys().next() else { return Ok(order) };
        let start = (0..previous.len()).fold(any, |step, _| previous[&step].0);
        let back = |&(step, _): &(u32, Lit)| (step != start).then(|| previous[&step]);
        Err(std::iter::successors(Some(previous[&start]), back).map(|(_, before)| before).collect())
    }
}

/// Where each of `count` steps stands in an order. Those that are not in it come last.
fn places(order: &[u32], count: usize) -> Vec<usize> {
    let mut places = vec![usize::MAX; count];
    order.iter().enumerate().for_each(|(place, &step)| places[step as usize] = place);
    places
}

impl Checker<'_, '_> {
    /// The order of the guess, if each default is applicable when its turn comes.
    pub fn check_order(&mut self, encoding: &mut Encoding, applied: &[u32]) -> Result<Option<Vec<u32>>> {
        let Encoding { steps, formulas, order: precedence, .. } = encoding;
        let (guess, before) = (self.guess, self.objections);
        let order = match precedence.sort(guess, applied, steps.len()) {
            Ok(order) => order,
            Err(cycle) => {
                self.object(cycle.into_iter().map(|before| !before));
                return Ok(None);
            }
        };
        let places = places(&order, steps.len());
        for (place, &index) in order.iter().enumerate() {
            self.strict.check_budget()?;
            let (step, is_earlier) = (&steps[index as usize], |source: &Source| places[source.step as usize] < place);
            let prerequisite = &formulas[step.prerequisite];
            if let Some(basis) = &prerequisite.basis
                && self.derive(&basis.premises, &claims(basis, is_earlier), prerequisite.goal.term)?.is_none()
            {
                let needed = self.needed(basis, prerequisite.goal, is_earlier, |source| source.step != index)?;
                let clause = needed.iter().map(|(source, _)| precedence.before(self.sat, steps, source.step, index));
                let clause: Vec<Lit> = clause.chain([!step.applied]).collect();
                self.object(clause);
            }
            for denial in step.denials.iter().map(|&denial| &formulas[denial]) {
                if let Some(basis) = denial.basis.as_ref().filter(|_| guess.holds(denial.goal.held))
                    && let Some(core) = self.derive(&basis.premises, &claims(basis, is_earlier), denial.goal.term)?
                {
                    let source =
                        |&claim| basis.sources.iter().find(|source| source.claim == claim && is_earlier(source));
                    let clause =
                        core.iter().filter_map(source).map(|s| !precedence.before(self.sat, steps, s.step, index));
                    let clause: Vec<Lit> = clause.chain([!step.applied]).collect();
                    self.object(clause);
                }
            }
        }
        Ok((self.objections == before).then_some(order))
    }
}
