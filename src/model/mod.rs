//! Names, concepts and axioms: what every reader produces and every engine consumes.

mod axiom;
mod concept;
mod literal;
mod name;
mod ontology;

pub(crate) use axiom::{Axiom, Characteristic, Position, Question, Rule, Statement};
pub(crate) use concept::{Concept, Concepts, Role, Shape};
pub(crate) use literal::{DataAtom, Literal};
pub(crate) use name::{Kind, Name, Names};
pub(crate) use ontology::{Annotation, AnnotationValue, Ontology};
