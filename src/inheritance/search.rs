//! Decides claims by looking for a *witness*: an extension with the claim if reasoning is credulous, and one without
//! it if skeptical. Both are NP-complete, so the polynomial tries come first: the two extensions that always take
//! one side, and then three-valued logic. Only what these leave open goes to SAT.
//!
//! Blocking needs no search. Negative paths are never continued, so dropping both sides of a conflict has the same
//! effect further up as letting the negative side win.

use super::Mode;
use super::cone::{Cone, Goal};
use super::logic::{Chosen, Circuit, Kleene, Logic, Wire};
use super::sweep::Sweep;
use crate::{Budget, Result, Solver};

pub(super) struct Search<'a> {
    pub cone: &'a Cone,
    pub mode: Mode,
    pub solver: Solver,
    pub budget: &'a Budget,
}

impl Search<'_> {
    /// Whether each goal holds. `seen` gets every extension tried: for a single goal with a witness, that is the last.
    pub fn run(&self, goals: &[Goal], sat_calls: &mut u64, mut seen: impl FnMut(Sweep<bool>)) -> Result<Vec<bool>> {
        let mut witnessed = vec![false; goals.len()];
        let mut open: Vec<usize> = (0..goals.len()).collect();
        let mut attempt = |open: &mut Vec<usize>, choose: &dyn Fn(u32) -> bool| {
            let mut logic = Chosen(choose);
            let sweep = Sweep::new(self.cone, &mut logic, self.budget)?;
            open.iter().for_each(|&at| witnessed[at] = self.witnesses(&sweep, goals[at], &mut logic));
            let is_the_only_one = self.mode == Mode::Blocking || !sweep.has_conflict();
            open.retain(|&at| !witnessed[at] && !is_the_only_one);
            seen(sweep);
            Ok(())
        };
        // The more is reached, the more tends to be supported.
        let first = self.mode == Mode::Credulous;
        attempt(&mut open, &|_| first)?;
        if !open.is_empty() {
            attempt(&mut open, &|_| !first)?;
        }
        if !open.is_empty() {
            let sweep = Sweep::new(self.cone, &mut Kleene, self.budget)?;
            open.retain(|&at| self.witnesses(&sweep, goals[at], &mut Kleene) != Kleene::FALSE);
        }
        if !open.is_empty() {
            let mut encoding = Encoding::new(self)?;
            while let Some(&at) = open.last() {
                match encoding.witness(self, goals[at], sat_calls)? {
                    Some(choices) => attempt(&mut open, &|node| choices[node as usize])?,
                    None => drop(open.pop()),
                }
            }
        }
        Ok(witnessed.into_iter().map(|witnessed| witnessed == (self.mode == Mode::Credulous)).collect())
    }

    /// Whether the extension is a witness, once a conflict at the goal itself goes the way that makes it one.
    fn witnesses<L: Logic>(&self, sweep: &Sweep<L::Value>, goal: Goal, logic: &mut L) -> L::Value {
        let (supported, opposed) = sweep.arguments(goal);
        if self.mode == Mode::Credulous { supported } else { logic.or(L::not(supported), opposed) }
    }
}

/// All the extensions of a cone, as clauses.
pub(super) struct Encoding {
    circuit: Circuit,
    sweep: Sweep<Wire>,
}

impl Encoding {
    pub fn new(search: &Search<'_>) -> Result<Self> {
        let mut circuit = Circuit { solver: search.solver.start(), choices: vec![None; search.cone.len()] };
        let sweep = Sweep::new(search.cone, &mut circuit, search.budget)?;
        Ok(Self { circuit, sweep })
    }

    /// The choices that make a witness, if there is one.
    pub fn witness(&mut self, search: &Search<'_>, goal: Goal, sat_calls: &mut u64) -> Result<Option<Vec<bool>>> {
        let literal = match search.witnesses(&self.sweep, goal, &mut self.circuit) {
            Wire::Constant(always) => return Ok(always.then(|| vec![false; search.cone.len()])),
            Wire::Literal(literal) => literal,
        };
        *sat_calls += 1;
        let Circuit { solver, choices } = &mut self.circuit;
        let found = solver.solve(&[literal], search.budget)?;
        Ok(found.then(|| choices.iter().map(|choice| choice.and_then(|c| solver.value(c)) == Some(true)).collect()))
    }
}
