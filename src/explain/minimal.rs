//! Minimal sets of premises, by deleting ever smaller runs of them (as in Junker's QuickXplain, AAAI 2004).
//!
//! The set in hand always shows the goal. Each smaller one is sieved first, which settles most without an oracle.

use super::excerpt::Excerpt;
use super::sieve::Sieve;
use super::{Goal, Premise};
use crate::Result;
use crate::classical::{Oracle, Problem, Settings};
use crate::defeasible::{Closure, Theory};
use crate::model::{Concept, Ontology};

/// Tries sets of premises. Unless the goal is to show otherwise, they must be consistent.
#[derive(Clone, Copy)]
pub(crate) struct Trial<'a> {
    pub ontology: &'a Ontology,
    pub settings: &'a Settings,
}

impl Trial<'_> {
    /// Whether the premises alone show the goal.
    pub fn shows(self, premises: &[Premise], goal: &Goal) -> Result<bool> {
        self.sieved(premises, goal).map_or(Ok(false), |premises| self.proves(&premises, goal))
    }

    /// The premises that could play a part, unless they plainly do not show the goal.
    fn sieved(self, premises: &[Premise], goal: &Goal) -> Option<Vec<Premise>> {
        let mut kept = Vec::from_iter(0..premises.len());
        Sieve::new(self.ontology, premises, goal).thin(&mut kept).then(|| pick(premises, &kept))
    }

    pub(super) fn proves(self, premises: &[Premise], goal: &Goal) -> Result<bool> {
        let mut excerpt = Excerpt::new(self.ontology, premises);
        let concepts: Vec<Concept> = goal.concepts().iter().map(|&concept| excerpt.concept(concept)).collect();
        let ontology = &mut excerpt.copy;
        let mut theory = Theory::new(Oracle::new(ontology, self.settings.clone()));
        if !theory.is_consistent(ontology)? {
            return Ok(true);
        }
        if concepts.iter().any(|&concept| theory.oracle.concept_flaw(ontology, concept).is_some()) {
            return Ok(false);
        }
        theory.prepare(ontology, &concepts)?;
        match goal {
            Goal::Inconsistent => Ok(false),
            Goal::Empty(_) => Ok(!theory.oracle.is_satisfiable(ontology, Problem::of(&concepts))?),
            Goal::Abnormal(_) => Ok(theory.refute_normal(ontology, &Default::default(), &concepts)?.is_some()),
            Goal::Ranked(_) => theory.usually(ontology, concepts[0], concepts[1], Closure::Ranked),
        }
    }

    /// A minimal subset of premises that show the goal. It would rather do without the later ones.
    pub fn minimise(self, premises: &[Premise], goal: &Goal) -> Result<Vec<Premise>> {
        let mut premises = self.sieved(premises, goal).unwrap_or_default();
        let mut sieve = Sieve::new(self.ontology, &premises, goal);
        let mut necessary = vec![false; premises.len()];
        let mut run = premises.len() / 2;
        loop {
            self.settings.budget.check()?;
            let open: Vec<usize> = (0..premises.len()).filter(|&at| !necessary[at]).collect();
            if open.is_empty() {
                return Ok(premises);
            }
            run = run.clamp(1, open.len());
            let first = open[open.len() - run];
            let mut kept: Vec<usize> = (0..premises.len()).filter(|&at| at < first || necessary[at]).collect();
            let is_promising = sieve.thin(&mut kept)
                && kept.iter().filter(|&&at| necessary[at]).count() == premises.len() - open.len();
            if is_promising && self.proves(&pick(&premises, &kept), goal)? {
                (premises, necessary) = (pick(&premises, &kept), pick(&necessary, &kept));
                sieve = Sieve::new(self.ontology, &premises, goal);
                run = (2 * run).min(premises.len() / 2);
            } else if run == 1 {
                sieve.mark_necessary(first, &mut necessary);
            } else {
                run /= 2;
            }
        }
    }
}

fn pick<T: Copy>(all: &[T], positions: &[usize]) -> Vec<T> {
    positions.iter().map(|&at| all[at]).collect()
}

/// A minimal part of a core. `refute` gives a core within its argument, if that has one. All are sorted.
pub(super) fn shrink<T: Copy + Ord>(
    mut core: Vec<T>,
    mut refute: impl FnMut(&[T]) -> Result<Option<Vec<T>>>,
) -> Result<Vec<T>> {
    core.sort_unstable();
    core.dedup();
    let mut necessary = 0;
    while necessary < core.len() {
        let left_out = core.remove(necessary);
        if let Some(mut smaller) = refute(&core)? {
            smaller.sort_unstable();
            core.retain(|member| smaller.binary_search(member).is_ok());
        } else {
            core.insert(necessary, left_out);
            necessary += 1;
        }
    }
    Ok(core)
}
