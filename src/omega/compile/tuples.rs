//! `of` attributions, which speak of one tuple.
//!
//! A tuple is an object of the model, but none of Omega's. Each value in a tuple is also a value of the attribute.
//! A role chain would say so, and would forbid `with-unique` to count the values. So it is said for each description
//! that the attribute has as a value in play, and for its complement. That is enough: in a model, a value of a tuple
//! can then be added to the attribute's values, or replaced by the only one, and no description tells the difference.

use hashbrown::{HashMap, HashSet};

use super::{Bound, Compiler, Meaning};
use crate::Result;
use crate::model::{Axiom, Concept, Name, Role, Shape};
use crate::omega::term::{Head, Term};

#[derive(Clone, Debug, Default)]
pub(super) struct Tuples {
    /// Each attribute that is in a tuple, with the two roles that lead to the tuple's value.
    paths: Vec<(Role, [Role; 2])>,
    /// The fillers of each role in the concepts that are in play, without their signs.
    fillers: HashMap<Role, Vec<Concept>>,
    walked: HashSet<Concept>,
}

impl Compiler {
    /// Brings the fillers in some concepts into play. Every concept that the oracle is given must pass here.
    pub fn note_fillers(&mut self, concepts: &[Concept]) {
        let Tuples { paths, fillers, walked } = &mut self.tuples;
        let mut stack = if paths.is_empty() { Vec::new() } else { concepts.to_vec() };
        while let Some(concept) = stack.pop() {
            if walked.insert(concept.positive()) {
                let shape = self.ontology.concepts.shape(concept);
                stack.extend(shape.parts());
                if let Shape::AtLeast(_, role, filler) = shape {
                    fillers.entry(role).or_default().push(filler.positive());
                }
            }
        }
    }

    pub fn forget_fillers(&mut self) {
        (self.tuples.fillers, self.tuples.walked) = Default::default();
    }

    /// What the `of` attributions among these say.
    pub(super) fn tuple(&mut self, concept: Name, attributions: &[Term], bound: Bound) -> Result<Concept> {
        let (values, mut components) = (self.terms.tuple(attributions), Vec::new());
        for (attribute, descriptions) in &values {
            let value = self.terms.make(Head::And, descriptions.iter().copied());
            let (role, value) = (self.attribute(concept, *attribute), self.concept(value, bound)?);
            if values.len() == 1 {
                return Ok(self.ontology.concepts.some(role, value));
            }
            let path = [Meaning::Tuple(concept), Meaning::Component(*attribute)].map(|m| Role::named(self.name(m)));
            if !self.tuples.paths.contains(&(role, path)) {
                self.tuples.paths.push((role, path));
            }
            components.push(self.ontology.concepts.some(path[1], value));
        }
        if values.is_empty() {
            return Ok(Concept::THING);
        }
        let (role, tuple) = (Role::named(self.name(Meaning::Tuple(concept))), self.ontology.concepts.and(components));
        Ok(self.ontology.concepts.some(role, tuple))
    }

    /// Changes whenever [`Self::structure`] does.
    pub fn structure_version(&self) -> usize {
        let Tuples { paths, fillers, .. } = &self.tuples;
        let count = |role: Role| fillers.get(&role).map_or(0, Vec::len);
        let counts =
            paths.iter().map(|&(role, [_, component])| 1 + count(role) + count(role.inverse()) + count(component));
        if paths.is_empty() { 0 } else { self.meanings.len() + counts.sum::<usize>() }
    }

    /// The axioms that give the concepts translated so far their meaning.
    pub fn structure(&mut self) -> Vec<Axiom> {
        let object = self.class(Meaning::Object);
        if self.tuples.paths.is_empty() {
            return vec![Axiom::SubClass(Concept::THING, object)];
        }
        self.name(Meaning::World);
        let (concepts, mut axioms) = (&mut self.ontology.concepts, Vec::new());
        for &(meaning, name) in &self.meanings {
            axioms.push(match meaning {
                Meaning::Concept(_) | Meaning::Arbitrary(_) => Axiom::SubClass(concepts.class(name), object),
                Meaning::Individual(_) | Meaning::World => Axiom::Instance(name, object),
                Meaning::Attribute(..) | Meaning::Component(_) => Axiom::Range(Role::named(name), object),
                _ => continue,
            });
        }
        for &(role, [tuple, component]) in &self.tuples.paths {
            let backwards = (role.inverse(), component.inverse(), tuple.inverse());
            for (role, first, second) in [(role, tuple, component), backwards] {
                let in_play = [role, second].into_iter().filter_map(|role| self.tuples.fillers.get(&role)).flatten();
                let mut fillers: Vec<Concept> =
                    in_play.copied().chain((!role.is_inverse()).then_some(Concept::THING)).collect();
                fillers.sort_unstable();
                fillers.dedup();
                for filler in fillers.into_iter().flat_map(|filler| [filler, !filler]) {
                    let inner = concepts.some(second, filler);
                    axioms.push(Axiom::SubClass(concepts.some(first, inner), concepts.some(role, filler)));
                }
            }
        }
        axioms
    }
}
