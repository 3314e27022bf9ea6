//! Correction sets: least sets of defaults that must fail for some concepts to have an instance.

use super::Theory;
use crate::Result;
use crate::classical::{Core, Oracle, Problem};
use crate::model::{Concept, Ontology};

/// An object that is in some concepts and satisfies some defaults, if it can.
#[derive(Clone, Copy)]
pub(super) struct Demand<'a> {
    pub ontology: &'a Ontology,
    pub concepts: &'a [Concept],
    pub applies: &'a dyn Fn(usize) -> bool,
}

impl Demand<'_> {
    /// Returns a core unless it is met when these defaults may fail.
    pub fn refute(self, oracle: &mut Oracle, failed: &[usize]) -> Result<Option<Core>> {
        let applies = |default: usize| (self.applies)(default) && !failed.contains(&default);
        oracle.refute(self.ontology, Problem::of(self.concepts).with(&applies))
    }

    /// A minimal correction set among the defaults that `may_fail`, if there is one.
    pub fn correct(self, oracle: &mut Oracle, may_fail: impl Fn(usize) -> bool) -> Result<Option<Vec<usize>>> {
        let mut failed = Vec::new();
        while let Some(core) = self.refute(oracle, &failed)? {
            let Some(default) = core.defaults.into_iter().find(|&default| may_fail(default)) else { return Ok(None) };
            failed.push(default);
        }
        // The last has a core that none of the others is in.
        let doubtful = failed.len().saturating_sub(1);
        self.restore(oracle, failed, doubtful).map(Some)
    }

    /// A minimal correction set within a correction set.
    pub fn shrink(self, oracle: &mut Oracle, failed: &[usize]) -> Result<Vec<usize>> {
        self.restore(oracle, failed.to_vec(), failed.len())
    }

    /// Takes back each of the first few defaults that need not fail.
    fn restore(self, oracle: &mut Oracle, mut failed: Vec<usize>, doubtful: usize) -> Result<Vec<usize>> {
        for position in (0..doubtful).rev() {
            let default = failed.swap_remove(position);
            if self.refute(oracle, &failed)?.is_some() {
                failed.push(default);
            }
        }
        Ok(failed)
    }
}

impl Theory {
    /// For each default, the concept that it is not violated.
    pub(super) fn materialisations(
        &self,
        ontology: &mut Ontology,
        defaults: impl IntoIterator<Item = usize>,
    ) -> Vec<Concept> {
        let stated = defaults.into_iter().map(|default| self.oracle.defaults()[default]);
        stated.map(|default| ontology.concepts.implies(default.antecedent, default.consequent)).collect()
    }
}
