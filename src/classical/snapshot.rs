//! What holds of the queried object in one model, beyond the concepts that were derived for it.

use hashbrown::HashSet;

use super::Oracle;
use crate::model::{Concept, Concepts, Shape};

/// How deep into a Boolean concept to look.
const DEPTH: u32 = 8;

pub(crate) struct Snapshot(HashSet<Concept>);

impl Oracle {
    /// The queried object in the model of the last problem.
    pub fn snapshot(&self) -> Snapshot {
        Snapshot(self.own_facts().map(|fact| fact.concept).collect())
    }
}

impl Snapshot {
    /// Whether the object is certain to be in the concept. If not, it may still be.
    pub fn satisfies(&self, concepts: &Concepts, concept: Concept) -> bool {
        self.evaluate(concepts, concept, DEPTH)
    }

    fn evaluate(&self, concepts: &Concepts, concept: Concept, depth: u32) -> bool {
        let negated = concept.is_negated();
        match concepts.shape(concept) {
            Shape::Thing => !negated,
            Shape::Class(_) => self.0.contains(&concept.positive()) != negated,
            Shape::And(operands) if depth > 0 => {
                let holds = |operand: &Concept| self.evaluate(concepts, operand.negated_if(negated), depth - 1);
                if negated { operands.iter().any(holds) } else { operands.iter().all(holds) }
            }
            _ => self.0.contains(&concept),
        }
    }
}
