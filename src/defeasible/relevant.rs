//! Relevant closure (Casini, Meyer, Moodley and Nortje, JELIA 2014): only the defaults that make a subject
//! exceptional may be dropped.
//!
//! The subject becomes satisfiable at the same rank as under rational closure, so it drops the relevant defaults below
//! that. A default is in some minimal conflict just if it is in some minimal correction set. It is the lowest in one
//! just if that is so among the defaults of its own rank and above. Only defaults that an answer rests on are tested,
//! each within its part of the [layout](super::layout).

use std::sync::Arc;

use hashbrown::HashMap;

use super::correction::Demand;
use super::layout::{Layout, Part};
use super::{Closure, Normal, Theory};
use crate::Result;
use crate::model::{Concept, Ontology};

/// What is known of the defaults that one subject drops.
#[derive(Clone)]
pub(super) struct Relevance {
    subject: Concept,
    level: u32,
    is_minimal: bool,
    layout: Arc<Layout>,
    is_relevant: HashMap<usize, bool>,
    /// For the defaults of a part from a rank up: that none of the known minimal correction sets is violated whole.
    blocks: HashMap<(Part, u32), Vec<Concept>>,
}

impl Relevance {
    /// Keeps every default that is not known to be dropped.
    fn normal(&self, theory: &Theory) -> Normal {
        let relevant = self.is_relevant.iter().filter_map(|(&default, &is_relevant)| is_relevant.then_some(default));
        let mut excepted: Vec<usize> = relevant.filter(|&d| !theory.ranks.is_at_least(d, self.level)).collect();
        excepted.sort_unstable();
        Normal { rank: 0, excepted, concepts: vec![self.subject] }
    }

    fn drops(&mut self, theory: &mut Theory, ontology: &mut Ontology, default: usize) -> Result<bool> {
        let rank = theory.ranks.get(default).filter(|&rank| rank < self.level);
        let (Some(rank), Some(part)) = (rank, self.layout.part_of(default)) else { return Ok(false) };
        let floor = if self.is_minimal { rank } else { 0 };
        let violation = !theory.materialisations(ontology, [default])[0];
        loop {
            if let Some(&known) = self.is_relevant.get(&default) {
                return Ok(known);
            }
            let blocks = self.blocks.entry((part, floor)).or_default();
            let Theory { oracle, ranks, .. } = theory;
            let applies = |other: usize| ranks.is_at_least(other, floor) && self.layout.part_of(other) == Some(part);
            let plain = Demand { ontology, concepts: &[self.subject], applies: &applies };
            let violator = Demand {
                ontology,
                concepts: &[&[self.subject, violation], &blocks[..]].concat(),
                applies: &|other| other != default && applies(other),
            };
            let Some(mut failed) = violator.correct(oracle, |_| true)? else {
                self.is_relevant.insert(default, false);
                continue;
            };
            // Shrinking begins at the end, so the default stays only if it must.
            failed.push(default);
            let least = plain.shrink(oracle, &failed)?;
            let shown = least.iter().filter(|&&other| !self.is_minimal || ranks.get(other) == Some(floor));
            self.is_relevant.extend(shown.map(|&other| (other, true)));
            let escapes = theory.materialisations(ontology, least);
            blocks.push(ontology.concepts.or(escapes));
        }
    }
}

impl Theory {
    /// For a query that rational closure does not entail.
    pub(super) fn relevant(
        &mut self,
        ontology: &mut Ontology,
        subject: Concept,
        property: Concept,
        closure: Closure,
    ) -> Result<bool> {
        if self.level(ontology, subject)? == Some(0) {
            return Ok(false);
        }
        let holds = self.with_relevance(ontology, subject, closure, |theory, ontology, relevance| {
            'search: while let Some(core) = theory.refute_normal(ontology, &relevance.normal(theory), &[!property])? {
                for default in core.defaults {
                    if relevance.drops(theory, ontology, default)? {
                        continue 'search;
                    }
                }
                return Ok(true);
            }
            Ok(false)
        })?;
        Ok(holds.unwrap_or(true))
    }

    /// The defaults that a subject keeps, unless it is unsatisfiable.
    pub(super) fn retained(
        &mut self,
        ontology: &mut Ontology,
        subject: Concept,
        closure: Closure,
    ) -> Result<Option<Normal>> {
        self.with_relevance(ontology, subject, closure, |theory, ontology, relevance| {
            for &(default, _) in &relevance.layout.clone().defaults {
                relevance.drops(theory, ontology, default)?;
            }
            Ok(relevance.normal(theory))
        })
    }

    fn with_relevance<T>(
        &mut self,
        ontology: &mut Ontology,
        subject: Concept,
        closure: Closure,
        work: impl FnOnce(&mut Self, &mut Ontology, &mut Relevance) -> Result<T>,
    ) -> Result<Option<T>> {
        let Some(level) = self.level(ontology, subject)? else { return Ok(None) };
        let mut relevance = match self.relevance.remove(&(subject, closure)) {
            Some(known) => known,
            None => {
                // What a preferred object violates is relevant in both senses, and breaks every conflict.
                let violated = self.preferred(ontology, subject, Concept::THING)?.unwrap_or_default().excepted;
                Relevance {
                    subject,
                    level,
                    is_minimal: closure == Closure::RelevantMinimal,
                    layout: self.layout_of(ontology, subject)?,
                    is_relevant: violated.into_iter().map(|default| (default, true)).collect(),
                    blocks: HashMap::new(),
                }
            }
        };
        let outcome = work(self, ontology, &mut relevance);
        self.relevance.insert((subject, closure), relevance);
        outcome.map(Some)
    }
}
