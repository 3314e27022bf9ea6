//! The class names that a concept is usually in, under any closure.

use super::{Closure, Normal, Theory};
use crate::Result;
use crate::classical::Problem;
use crate::model::{Concept, Ontology};

impl Theory {
    /// The class names that a prepared subject is usually in, sorted, unless it is unsatisfiable.
    pub fn typical_classes(
        &mut self,
        ontology: &mut Ontology,
        subject: Concept,
        closure: Closure,
    ) -> Result<Option<Vec<Concept>>> {
        // Ranked entailment lies between the strict axioms and rational closure, and the others above that.
        let is_coarse = matches!(closure, Closure::Ranked | Closure::Rational);
        let bound = if is_coarse { Closure::Rational } else { Closure::Lexicographic };
        let normal = self.floor(ontology, subject, bound)?;
        let Some(mut classes) = self.classes_of(ontology, &normal)? else { return Ok(None) };
        // Where nothing had to be counted, every object violates the same defaults first.
        if closure == bound || closure == Closure::SystemW && normal.concepts.len() == 1 {
            return Ok(Some(classes));
        }
        let rank = if is_coarse { u32::MAX } else { self.level(ontology, subject)?.unwrap_or_default() };
        let weaker = Normal { rank, excepted: Vec::new(), concepts: vec![subject] };
        let proved = self.classes_of(ontology, &weaker)?.unwrap_or_default();
        for class in std::mem::take(&mut classes) {
            let holds = proved.binary_search(&class).is_ok()
                || match closure {
                    Closure::Ranked => self.ranked(ontology, subject, class)?,
                    Closure::SystemW => self.preferred(ontology, subject, !class)?.is_none(),
                    _ => self.relevant(ontology, subject, class, closure)?,
                };
            classes.extend(holds.then_some(class));
        }
        Ok(Some(classes))
    }

    fn classes_of(&mut self, ontology: &Ontology, normal: &Normal) -> Result<Option<Vec<Concept>>> {
        let keeps = |default: usize| normal.keeps(&self.ranks, default);
        self.oracle.subsumers(ontology, Problem::of(&normal.concepts).with(&keeps))
    }
}
