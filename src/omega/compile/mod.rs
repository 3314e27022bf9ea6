//! From terms to the model's concepts and axioms.
//!
//! Each attribute of each concept is a role of its own. A statement becomes a concept that holds of every object or
//! of none, through the top role, so the connectives are the description operators.
//!
//! What has no exact translation is bounded from below or from above: a description by a subset or a superset, a
//! statement by a stronger or a weaker one. Attributions are monotone, so only negation turns a bound round.

mod abstraction;
mod tuples;

use std::ops::Not;

use hashbrown::HashMap;

use super::term::{Head, Link, Term, Terms};
use super::viewpoint::{BASE, Viewpoint};
use crate::classical::assertion;
use crate::model::{Axiom, Concept, Kind, Name, Ontology, Role, Shape};
use crate::{Budget, Result};
use tuples::Tuples;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Bound {
    Below,
    Above,
}

impl Not for Bound {
    type Output = Self;

    fn not(self) -> Self {
        if self == Bound::Below { Bound::Above } else { Bound::Below }
    }
}

/// What a name of the model stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Meaning {
    Concept(Name),
    Arbitrary(Name),
    Individual(Term),
    /// Of a concept.
    Attribute(Name, Name),
    /// From an instance of a concept to its tuples.
    Tuple(Name),
    /// From a tuple to its value for an attribute.
    Component(Name),
    /// Whatever is no tuple.
    Object,
    /// The individual of which composite statements are asserted.
    World,
    /// The world is in this class while the viewpoint is assumed.
    Viewpoint(Viewpoint),
}

#[derive(Clone, Default)]
pub(super) struct Compiler {
    pub terms: Terms,
    pub ontology: Ontology,
    pub budget: Budget,
    /// How often a bound has stood in for an exact translation.
    pub approximations: u64,
    /// The individuals that an abstraction is tried on when it has no exact translation.
    individuals: Vec<Term>,
    names: HashMap<Meaning, Name>,
    meanings: Vec<(Meaning, Name)>,
    exact: HashMap<Term, Concept>,
    bounded: HashMap<(Term, Bound), Concept>,
    tuples: Tuples,
}

impl Compiler {
    pub fn set_individuals(&mut self, individuals: Vec<Term>) {
        self.individuals = individuals;
        self.bounded = HashMap::new();
    }

    pub fn individuals(&self) -> &[Term] {
        &self.individuals
    }

    fn name(&mut self, meaning: Meaning) -> Name {
        *self.names.entry(meaning).or_insert_with(|| {
            let kind = match meaning {
                Meaning::Individual(_) | Meaning::World => Kind::Individual,
                Meaning::Attribute(..) | Meaning::Tuple(_) | Meaning::Component(_) => Kind::ObjectProperty,
                _ => Kind::Class,
            };
            let name = self.ontology.names.declare(&format!("_{}", self.meanings.len()), kind);
            self.meanings.push((meaning, name));
            name
        })
    }

    fn class(&mut self, meaning: Meaning) -> Concept {
        let name = self.name(meaning);
        self.ontology.concepts.class(name)
    }

    pub fn individual(&mut self, term: Term) -> Name {
        self.name(Meaning::Individual(term))
    }

    pub fn attribute(&mut self, concept: Name, attribute: Name) -> Role {
        Role::named(self.name(Meaning::Attribute(concept, attribute)))
    }

    /// The concept without the tuples, which a class or an individual in it leaves out anyway.
    pub fn objects(&mut self, concept: Concept) -> Concept {
        let concepts = &self.ontology.concepts;
        let is_named =
            |&part: &Concept| !part.is_negated() && matches!(concepts.shape(part), Shape::Class(_) | Shape::Nominal(_));
        if concept == Concept::NOTHING || concepts.conjuncts(concept).iter().any(is_named) {
            return concept;
        }
        let object = self.class(Meaning::Object);
        self.ontology.concepts.and([object, concept])
    }

    /// The statement that something is in both concepts.
    fn overlap(&mut self, one: Concept, other: Concept) -> Concept {
        let both = self.ontology.concepts.and([one, other]);
        let both = self.objects(both);
        self.ontology.concepts.some(Role::named(Name::TOP_ROLE), both)
    }

    /// The world, and the class that it is in when just these of some viewpoints are assumed.
    pub fn assuming(&mut self, viewpoints: impl IntoIterator<Item = (Viewpoint, bool)>) -> (Name, Concept) {
        let literal =
            |(viewpoint, holds): (Viewpoint, bool)| self.class(Meaning::Viewpoint(viewpoint)).negated_if(!holds);
        let literals: Vec<Concept> = viewpoints.into_iter().map(literal).collect();
        (self.name(Meaning::World), self.ontology.concepts.and(literals))
    }

    /// The axiom that a statement holds while a viewpoint is assumed.
    pub fn axiom(&mut self, statement: Term, bound: Bound, viewpoint: Viewpoint) -> Result<Axiom> {
        let mut guard = Concept::THING;
        if viewpoint != BASE {
            let (world, class) = self.assuming([(viewpoint, true)]);
            guard = assertion(&mut self.ontology.concepts, world, class);
        }
        let (head, parts) = self.terms.split(statement);
        let (individual, class) = match (head, parts.first().map(|&subject| self.terms.head(subject))) {
            (Head::Is, Some(subject)) if subject.is_individual() => (self.individual(parts[0]), parts[1]),
            (Head::Is | Head::Usually, _) => {
                let (subject, predicate) = (self.concept(parts[0], !bound)?, self.concept(parts[1], bound)?);
                let subject = self.objects(subject);
                return Ok(Axiom::SubClass(self.ontology.concepts.and([guard, subject]), predicate));
            }
            _ => (self.name(Meaning::World), statement),
        };
        let class = self.concept(class, bound)?;
        Ok(Axiom::Instance(individual, self.ontology.concepts.implies(guard, class)))
    }

    /// Translates a description or a statement that has no variable, no `↑` and no `usually`.
    pub fn concept(&mut self, term: Term, bound: Bound) -> Result<Concept> {
        if let Some(&known) = self.exact.get(&term) {
            return Ok(known);
        }
        if let Some(&known) = self.bounded.get(&(term, bound)) {
            self.approximations += 1;
            return Ok(known);
        }
        let before = self.approximations;
        let concept = self.translate(term, bound)?;
        if self.approximations == before {
            self.exact.insert(term, concept);
        } else {
            self.bounded.insert((term, bound), concept);
        }
        Ok(concept)
    }

    fn translate(&mut self, term: Term, bound: Bound) -> Result<Concept> {
        if let Some(operands) = self.operands(term) {
            let translate = |&(part, is_negated): &(Term, bool)| {
                Ok(self.concept(part, if is_negated { !bound } else { bound })?.negated_if(is_negated))
            };
            let concepts = operands.parts.iter().map(translate).collect::<Result<Vec<Concept>>>()?;
            return Ok(operands.join(&mut self.ontology, concepts));
        }
        let (head, parts) = self.terms.split(term);
        Ok(match head {
            Head::Nothing => Concept::NOTHING,
            Head::Something => Concept::THING,
            Head::Individual(_) | Head::Code(_) | Head::Spare(_) => {
                let individual = self.individual(term);
                self.ontology.concepts.nominal(individual)
            }
            Head::Arbitrary(name) => self.class(Meaning::Arbitrary(name)),
            Head::Instance(concept) => self.instance(concept, &parts, bound)?,
            Head::Any(variable) => self.abstraction(variable, parts[0], bound)?,
            Head::Is => self.predication(parts[0], parts[1], bound)?,
            Head::Truth => {
                let (denial, mut cases) = (self.terms.not(parts[0]), Vec::new());
                for (value, statement) in [("true", parts[0]), ("false", denial)] {
                    let value = self.terms.individual(value);
                    let both = [self.concept(value, bound)?, self.concept(statement, bound)?];
                    cases.push(self.ontology.concepts.and(both));
                }
                self.ontology.concepts.or(cases)
            }
            Head::Among if bound == Bound::Above => {
                self.approximations += 1;
                self.concept(parts[0], bound)?
            }
            _ => self.give_up(bound),
        })
    }

    /// The bound that holds of anything.
    fn give_up(&mut self, bound: Bound) -> Concept {
        self.approximations += 1;
        Concept::THING.negated_if(bound == Bound::Below)
    }

    /// A Boolean operator or a connective, taken apart.
    fn operands(&mut self, term: Term) -> Option<Operands> {
        let (head, parts) = self.terms.split(term);
        let parts = match head {
            Head::Not | Head::Negation => vec![(parts[0], true)],
            Head::Implication => vec![(parts[0], true), (parts[1], false)],
            Head::Same => self.terms.conjuncts(term).into_iter().map(|part| (part, false)).collect(),
            _ if head.is_associative() => parts.into_iter().map(|part| (part, false)).collect(),
            _ => return None,
        };
        Some(Operands { parts, is_union: matches!(head, Head::Or | Head::Disjunction | Head::Implication) })
    }

    fn predication(&mut self, subject: Term, predicate: Term, bound: Bound) -> Result<Concept> {
        let class = self.concept(predicate, bound)?;
        Ok(match self.terms.head(subject) {
            head if head.is_individual() => {
                let individual = self.individual(subject);
                assertion(&mut self.ontology.concepts, individual, class)
            }
            Head::Among if bound == Bound::Above => {
                let range = self.concept(subject, bound)?;
                self.overlap(range, class)
            }
            _ => {
                let subject = self.concept(subject, !bound)?;
                !self.overlap(subject, !class)
            }
        })
    }

    fn instance(&mut self, concept: Name, attributions: &[Term], bound: Bound) -> Result<Concept> {
        let mut parts = vec![self.class(Meaning::Concept(concept))];
        for &attribution in attributions {
            let Head::Attribution(link @ (Link::With | Link::Unique | Link::Every), attribute) =
                self.terms.head(attribution)
            else {
                continue;
            };
            let value = self.concept(self.terms.parts(attribution)[0], bound)?;
            let role = self.attribute(concept, attribute);
            parts.push(self.ontology.concepts.some(role, value));
            match link {
                Link::Unique => parts.push(self.ontology.concepts.at_most(1, role, Concept::THING)),
                Link::Every => parts.push(!self.ontology.concepts.some(role, !value)),
                _ => {}
            }
        }
        parts.push(self.tuple(concept, attributions, bound)?);
        Ok(self.ontology.concepts.and(parts))
    }
}

struct Operands {
    /// Each with whether it is negated.
    parts: Vec<(Term, bool)>,
    is_union: bool,
}

impl Operands {
    fn join(&self, ontology: &mut Ontology, concepts: Vec<Concept>) -> Concept {
        if self.is_union { ontology.concepts.or(concepts) } else { ontology.concepts.and(concepts) }
    }
}
