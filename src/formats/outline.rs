//! What the writers put in a document beside its axioms, in a fixed order, and the axioms that they spell specially.

use super::decode::MAX_BYTES;
use super::form::{Form, Member};
use super::vocabulary::{self, DEFEASIBLE, OWL, RDFS, RDFS_LABEL, XSD_BOOLEAN};
use crate::model::{Annotation, AnnotationValue, Axiom, Concept, Kind, Literal, Name, Ontology, Role};
use crate::{Budget, Error, ErrorKind, Result};

/// Properties come before what uses them.
pub(super) const KINDS: [Kind; 6] =
    [Kind::AnnotationProperty, Kind::Datatype, Kind::DataProperty, Kind::ObjectProperty, Kind::Class, Kind::Individual];

/// Heeds the budget, and the limit on a document that has `length` bytes so far.
/// An input may share the parts of its expressions, and each is written out every time.
pub(super) fn check_progress(length: usize, budget: &Budget) -> Result<()> {
    if length as u64 > MAX_BYTES {
        let message = format!("the output is larger than the limit of {} GiB", MAX_BYTES >> 30);
        return Err(Error::new(ErrorKind::Limit, message));
    }
    budget.check()
}

/// Appends `@` and a language tag. XML takes any text for one, and the other syntaxes do not.
pub(super) fn push_language(out: &mut String, tag: &str) {
    out.push('@');
    out.extend(tag.chars().map(|c| if c.is_ascii_alphanumeric() { c } else { '-' }));
}

pub(super) fn is_anonymous(text: &str) -> bool {
    text.starts_with("_:")
}

/// The names of a kind that OWL wants declared: neither built in nor anonymous.
pub(super) fn declared(ontology: &Ontology, kind: Kind) -> impl Iterator<Item = Name> {
    ontology.names.of_kind(kind).filter(move |&name| {
        let text = ontology.names.text(name);
        match kind {
            Kind::Datatype => !vocabulary::is_built_in_datatype(text),
            Kind::AnnotationProperty => !text.starts_with(RDFS) && !text.starts_with(OWL) && text != DEFEASIBLE,
            Kind::DataProperty => ontology.leads_to_data(Role::named(name)),
            Kind::Individual => !is_anonymous(text),
            _ => true,
        }
    })
}

/// Every label, by the order of the names.
pub(super) fn labels(ontology: &Ontology) -> impl Iterator<Item = (Name, &Literal)> {
    let mut all: Vec<_> = ontology.labels.iter().collect();
    all.sort_unstable_by_key(|(name, _)| **name);
    all.into_iter().flat_map(|(&name, labels)| labels.iter().map(move |label| (name, label)))
}

/// An annotation to write. It is all text, for the ontology may lack the names that a label or a mark needs.
#[derive(Clone, Copy)]
pub(super) struct Note<'a> {
    pub property: &'a str,
    pub value: Value<'a>,
}

#[derive(Clone, Copy)]
pub(super) enum Value<'a> {
    Name(&'a str),
    /// A lexical form, a datatype and a language.
    Text(&'a str, &'a str, Option<&'a str>),
}

impl<'a> Value<'a> {
    pub fn of(ontology: &'a Ontology, literal: &'a Literal) -> Self {
        Self::Text(&literal.lexical, ontology.names.text(literal.datatype), literal.language.as_deref())
    }
}

impl<'a> Note<'a> {
    pub fn of(ontology: &'a Ontology, annotation: &'a Annotation) -> Self {
        let value = match &annotation.value {
            &AnnotationValue::Name(name) => Value::Name(ontology.names.text(name)),
            AnnotationValue::Literal(literal) => Value::of(ontology, literal),
        };
        Self { property: ontology.names.text(annotation.property), value }
    }
}

/// The labels and the other annotations on names.
pub(super) fn notes_on_names(ontology: &Ontology) -> Vec<(Name, Note<'_>)> {
    let label = |(name, label)| (name, Note { property: RDFS_LABEL, value: Value::of(ontology, label) });
    let others = ontology.annotations.iter().map(|(name, annotation)| (*name, Note::of(ontology, annotation)));
    let mut all: Vec<_> = labels(ontology).map(label).chain(others).collect();
    all.sort_by_key(|(name, _)| *name);
    all
}

/// The annotations of each statement in turn, with the mark of a default.
pub(super) fn notes_on_statements(ontology: &Ontology) -> impl Iterator<Item = Vec<Note<'_>>> {
    let mark = Note { property: DEFEASIBLE, value: Value::Text("true", XSD_BOOLEAN, None) };
    let mut sorted: Vec<_> = ontology.statement_annotations.iter().collect();
    sorted.sort_by_key(|(index, _)| *index);
    let mut rest = sorted.into_iter().peekable();
    ontology.statements.iter().enumerate().map(move |(index, statement)| {
        let own = std::iter::from_fn(|| rest.next_if(|(on, _)| *on == index));
        let own = own.map(|(_, annotation)| Note::of(ontology, annotation));
        statement.defeasible.then_some(mark).into_iter().chain(own).collect()
    })
}

/// Whether this is an axiom about a list with one member. It says nothing, and OWL has no form for it.
pub(super) fn is_vacuous(axiom: &Axiom) -> bool {
    match axiom {
        Axiom::Equivalent(all) | Axiom::Disjoint(all) => all.len() < 2,
        Axiom::EquivalentRoles(all) | Axiom::DisjointRoles(all) => all.len() < 2,
        Axiom::Same(all) | Axiom::Different(all) => all.len() < 2,
        _ => false,
    }
}

/// The role and the value, if being an instance of `class` is having a data value, or lacking one.
pub(super) fn data_assertion(ontology: &Ontology, class: Concept) -> Option<(Role, &Literal)> {
    match Form::of(&ontology.concepts, class.positive()) {
        Form::Value(role, Member::Value(value)) => Some((role, value)),
        _ => None,
    }
}
