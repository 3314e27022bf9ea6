//! Path-based inheritance with exceptions (Morgenstern 1999, after Horty 1994 and Stein 1992).
//!
//! A path is a row of positive links, of which the last may be negative instead. It is in a credulous extension when
//! it is *constructible* (without its last link it is there too), not *conflicted* (no path there has the same ends
//! and the other sign) and not *pre-empted* (no link that opposes its last one starts lower on a path to where that
//! one starts). All three look only at paths from the same subject, so each subject is settled alone, on its
//! ancestors.
//!
//! [`Extensions`] lists the credulous extensions, and an [`Explanation`] shows the paths behind an answer.

mod cone;
mod explanation;
mod extensions;
mod grouped;
mod logic;
mod network;
mod search;
mod shortcut;
mod sweep;
#[cfg(test)]
mod tests;
mod trace;

pub use explanation::{Argument, Explanation, Fate, Link};
pub use extensions::{Conclusion, Extension, Extensions};
pub(crate) use grouped::Grouped;
pub(crate) use network::{Claim, Network, Subject};
pub(crate) use trace::{Defeat, Trace};

use crate::model::{Name, Ontology, Question};
use crate::{Budget, Result, Solver};
use search::Search;

/// What to conclude where paths conflict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Mode {
    /// What every extension supports, by whichever path.
    Skeptical,
    /// What some extension supports.
    Credulous,
    /// Drop both sides of each conflict, and go on.
    Blocking,
}

impl Network {
    /// Whether `A usually B`, `a presumably B`, or one of them with `not B`, holds. Other questions are errors.
    pub fn holds(
        &mut self,
        ontology: &Ontology,
        question: &Question,
        mode: Mode,
        solver: Solver,
        budget: &Budget,
    ) -> Result<bool> {
        let claim = Claim::asked(ontology, question)?;
        if let Some(answer) = self.plain_answer(claim) {
            return Ok(answer);
        }
        let Some((cone, goal)) = self.cone_of(claim) else { return Ok(false) };
        let search = Search { cone: &cone, mode, solver, budget };
        Ok(search.run(&[goal], &mut self.sat_calls, |_| {})?[0])
    }

    /// All that a subject inherits, with each class before those above it.
    pub fn conclusions(&mut self, subject: Subject, mode: Mode, solver: Solver, budget: &Budget) -> Result<Vec<Claim>> {
        let Some(cone) = self.node(subject).map(|node| self.cone(node, None)) else { return Ok(Vec::new()) };
        let goals: Vec<_> = cone.goals().collect();
        let verdicts = Search { cone: &cone, mode, solver, budget }.run(&goals, &mut self.sat_calls, |_| {})?;
        let held = goals.into_iter().zip(verdicts).filter(|&(_, holds)| holds);
        Ok(held.map(|(goal, _)| self.claim(&cone, goal)).collect())
    }

    /// The subjects that a name stands for: a class, an individual, both or neither.
    pub fn subjects_named(&self, name: Name) -> impl Iterator<Item = Subject> + use<> {
        [Subject::Class(name), Subject::Individual(name)].map(|s| self.node(s).map(|_| s)).into_iter().flatten()
    }
}
