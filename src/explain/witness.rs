//! One object of the oracle's last model.

use hashbrown::HashSet;

use crate::classical::Oracle;
use crate::formats::Renderer;
use crate::model::{Concept, Concepts, Name, Ontology, Shape};

/// How deep into a concept [`Witness::is_in`] looks.
const DEPTH: u32 = 32;

pub(super) struct Witness {
    /// In the order derived, so that the most specific tend to come first.
    facts: Vec<Concept>,
    known: HashSet<Concept>,
}

impl Witness {
    /// An individual, or else the queried object.
    pub fn of(oracle: &Oracle, individual: Option<Name>) -> Self {
        let mut known = HashSet::new();
        let own = oracle.facts().filter(|fact| fact.individual == individual).map(|fact| fact.concept);
        Self { facts: own.filter(|&concept| known.insert(concept)).collect(), known }
    }

    /// Whether it is an instance, if the facts tell.
    pub fn is_in(&self, concepts: &Concepts, concept: Concept) -> Option<bool> {
        self.value(concepts, concept, DEPTH)
    }

    fn value(&self, concepts: &Concepts, concept: Concept, depth: u32) -> Option<bool> {
        let positive = match concepts.shape(concept) {
            _ if self.known.contains(&concept.positive()) => true,
            _ if self.known.contains(&!concept.positive()) => false,
            Shape::Thing => true,
            Shape::Class(_) => false,
            Shape::And(operands) => {
                let (depth, mut all) = (depth.checked_sub(1)?, Some(true));
                for &operand in operands {
                    match self.value(concepts, operand, depth) {
                        Some(false) => return Some(concept.is_negated()),
                        value => all = all.and(value),
                    }
                }
                all?
            }
            _ => return None,
        };
        Some(positive != concept.is_negated())
    }

    /// What it was asked to be, then all its named classes, and then the successors that it must have.
    pub fn describe(&self, ontology: &Ontology, asked: &[Concept]) -> Vec<String> {
        let concepts = &ontology.concepts;
        let mut shown: Vec<Concept> = asked.iter().flat_map(|&concept| concepts.conjuncts(concept)).collect();
        let facts = || self.facts.iter().copied().filter(|fact| !fact.is_negated());
        shown.extend(facts().filter(|&fact| concepts.as_class(fact).is_some()));
        let is_successor =
            |&fact: &Concept| matches!(concepts.shape(fact), Shape::AtLeast(_, role, _) if !role.name().is_built_in());
        shown.extend(facts().filter(is_successor));
        let (renderer, mut seen) = (Renderer::new(ontology), HashSet::new());
        shown.into_iter().filter(|&concept| seen.insert(concept)).map(|concept| renderer.concept(concept)).collect()
    }
}
