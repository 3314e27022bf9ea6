//! System W (Komo and Beierle, 2020): an object is preferred to another if, at the highest rank where they differ,
//! it violates a proper subset of the defaults.
//!
//! The search is guided by counterexamples. It makes one as normal as it can, rank by rank. If an instance of the
//! subject still does better, that gives a lemma which every most normal instance meets and the counterexample does
//! not. A lemma speaks of one part of the [layout](super::layout), so independent conflicts add up and do not multiply.

use hashbrown::HashSet;

use super::correction::Demand;
use super::layout::{Layout, Part};
use super::{Normal, Theory};
use crate::Result;
use crate::model::{Concept, Ontology};

impl Theory {
    /// The violations of a most normal instance of the subject that is in `also`, if there is one.
    pub(super) fn preferred(
        &mut self,
        ontology: &mut Ontology,
        subject: Concept,
        also: Concept,
    ) -> Result<Option<Normal>> {
        let Some(level) = self.level(ontology, subject)? else { return Ok(None) };
        let mut normal = Normal { rank: 0, excepted: Vec::new(), concepts: vec![subject] };
        if level == 0 {
            return Ok(self.refute_normal(ontology, &normal, &[also])?.is_none().then_some(normal));
        }
        let layout = self.layout_of(ontology, subject)?;
        // The lemmas: concepts, and defaults that no most normal instance violates.
        let (mut concepts, mut safe) = (vec![subject, also], HashSet::new());
        let mut rank = level;
        while rank > 0 {
            rank -= 1;
            let ranks = &self.ranks;
            let is_safe = |default: usize| safe.contains(&default) || layout.part_of(default).is_none();
            let applies =
                |default: usize| normal.keeps(ranks, default) && (ranks.is_at_least(default, rank) || is_safe(default));
            let demand = Demand { ontology, concepts: &concepts, applies: &applies };
            let may_fail = |default: usize| ranks.get(default) == Some(rank) && !is_safe(default);
            let Some(mut failed) = demand.correct(&mut self.oracle, may_fail)? else { return Ok(None) };
            let least = Demand { concepts: &[subject], ..demand }.shrink(&mut self.oracle, &failed)?;
            failed.retain(|default| !least.contains(default));
            normal.excepted.extend(least);
            normal.excepted.sort_unstable();
            let mut parts: Vec<Part> = failed.iter().filter_map(|&default| layout.part_of(default)).collect();
            parts.sort_unstable();
            parts.dedup();
            for &part in &parts {
                let (violated, kept) = self.split(&layout, part, rank, &normal.excepted);
                if violated.is_empty() {
                    safe.extend(kept);
                    continue;
                }
                // Whoever is most normal and violates all of these violates no more.
                let (escapes, kept) =
                    (self.materialisations(ontology, violated), self.materialisations(ontology, kept));
                let no_more = ontology.concepts.and(kept);
                concepts.push(ontology.concepts.or(escapes.into_iter().chain([no_more])));
            }
            if !parts.is_empty() {
                normal.excepted.clear();
                rank = level;
            }
        }
        Ok(Some(normal))
    }

    /// The defaults of a part that are among the `failed`, and its others of one rank.
    fn split(&self, layout: &Layout, part: Part, rank: u32, failed: &[usize]) -> (Vec<usize>, Vec<usize>) {
        let defaults = layout.defaults.iter().filter(|&&(_, other)| other == part).map(|&(default, _)| default);
        let (violated, mut kept): (Vec<usize>, Vec<usize>) = defaults.partition(|default| failed.contains(default));
        kept.retain(|&default| self.ranks.get(default) == Some(rank));
        (violated, kept)
    }
}
