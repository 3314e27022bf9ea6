//! Rational closure: a subject keeps all the defaults from the least rank at which it can.

use super::Theory;
use crate::Result;
use crate::classical::{Core, Problem};
use crate::model::{Concept, Ontology};

impl Theory {
    /// The least rank whose defaults, with those above, leave the subject satisfiable. `None` if nothing does.
    pub fn level(&mut self, ontology: &Ontology, subject: Concept) -> Result<Option<u32>> {
        if let Some(&known) = self.levels.get(&subject) {
            return Ok(known);
        }
        let mut level = Some(0);
        while let Some(rank) = level
            && let Some(core) = self.refute_from(ontology, rank, Problem::of(&[subject]))?
        {
            level = self.lowest_rank(&core).map(|lowest| lowest + 1);
        }
        self.levels.insert(subject, level);
        Ok(level)
    }

    pub(super) fn rational(&mut self, ontology: &Ontology, subject: Concept, property: Concept) -> Result<bool> {
        let exception = [subject, !property];
        let mut rank = self.levels.get(&subject).map_or(0, |level| level.unwrap_or(u32::MAX));
        // An exception at too low a rank is one at the right rank too, so the rank is often not needed.
        while let Some(core) = self.refute_from(ontology, rank, Problem::of(&exception).hard())? {
            let Some(lowest) = self.lowest_rank(&core) else { return Ok(true) };
            match self.level(ontology, subject)? {
                Some(level) if level > lowest => rank = level,
                _ => return Ok(true),
            }
        }
        self.levels.insert(subject, Some(rank));
        Ok(false)
    }

    fn refute_from(&mut self, ontology: &Ontology, rank: u32, problem: Problem<'_>) -> Result<Option<Core>> {
        self.oracle.refute(ontology, problem.with(&|default| self.ranks.is_at_least(default, rank)))
    }

    fn lowest_rank(&self, core: &Core) -> Option<u32> {
        core.defaults.iter().filter_map(|&default| self.ranks.get(default)).min()
    }
}
