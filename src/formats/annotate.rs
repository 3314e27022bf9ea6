//! What becomes of an annotation that a reader meets: a label, the mark of a default, a kept remark, or nothing.

use std::borrow::Cow;

use super::LoadOptions;
use super::scope::Scope;
use super::vocabulary::{RDFS_LABEL, is_defeasible_marker, is_defeasible_property};
use crate::Warning;
use crate::model::{Annotation, AnnotationValue, Axiom, Kind, Name};

/// An annotation that still borrows its text: most are never stored.
pub(super) struct Remark<'a> {
    pub property: Name,
    pub value: RemarkValue<'a>,
}

pub(super) enum RemarkValue<'a> {
    Name(Name),
    /// A lexical form, a datatype and a language.
    Text(Cow<'a, str>, Option<Name>, Option<Cow<'a, str>>),
}

impl Remark<'_> {
    fn stored(&self, scope: &mut Scope) -> Annotation {
        let value = match &self.value {
            &RemarkValue::Name(name) => AnnotationValue::Name(name),
            RemarkValue::Text(text, datatype, language) => {
                AnnotationValue::Literal(scope.literal(text, *datatype, language.as_deref()))
            }
        };
        Annotation { property: scope.used_as(self.property, Kind::AnnotationProperty), value }
    }
}

pub(super) fn annotate_name(scope: &mut Scope, subject: Name, remark: &Remark, options: &LoadOptions) {
    match &remark.value {
        RemarkValue::Text(text, datatype, language) if scope.ontology.names.text(remark.property) == RDFS_LABEL => {
            let label = scope.literal(text, *datatype, language.as_deref());
            scope.ontology.add_label(subject, label);
        }
        _ if options.annotations => {
            let annotation = remark.stored(scope);
            scope.ontology.annotations.push((subject, annotation));
        }
        _ => {}
    }
}

pub(super) fn annotate_ontology(scope: &mut Scope, remark: &Remark, options: &LoadOptions) {
    if options.annotations && scope.is_first_file() {
        let annotation = remark.stored(scope);
        scope.ontology.ontology_annotations.push(annotation);
    }
}

/// Whether this is a class axiom, the only kind that can be defeasible.
pub(super) fn is_about_classes(axiom: &Axiom) -> bool {
    matches!(axiom, Axiom::SubClass(..) | Axiom::Equivalent(_) | Axiom::Disjoint(_) | Axiom::DisjointUnion(..))
}

/// Adds an axiom that starts at `offset`: as a default, if a remark says so.
pub(super) fn add_annotated<'r, 'a: 'r>(
    scope: &mut Scope,
    axiom: Axiom,
    remarks: impl IntoIterator<Item = &'r Remark<'a>>,
    offset: usize,
    options: &LoadOptions,
) {
    let mut marked = false;
    for remark in remarks {
        let names = &scope.ontology.names;
        let property = names.text(remark.property);
        if is_defeasible_property(property) {
            marked |= match &remark.value {
                &RemarkValue::Name(name) => is_defeasible_marker(property, names.text(name)),
                RemarkValue::Text(text, ..) => is_defeasible_marker(property, text),
            };
        } else if options.annotations {
            let annotation = remark.stored(scope);
            scope.ontology.statement_annotations.push((scope.ontology.statements.len(), annotation));
        }
    }
    let is_about_classes = is_about_classes(&axiom);
    if marked && !is_about_classes {
        let position = scope.position(offset);
        let warning = Warning::new("only class axioms can be defeasible: this one is read as strict");
        scope.warnings.push(warning.at(scope.ontology.location(position)));
    }
    scope.add(axiom, marked && is_about_classes, offset);
}
