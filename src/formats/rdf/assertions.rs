//! Reads the triples whose predicates are the document's own: property assertions and annotations.
//!
//! The predicate's kind tells them apart. One that has no kind yet asserts where it relates individuals, and
//! otherwise annotates. No axiom speaks of such a property, so the choice bears only on queries that name it.

use super::graph::Triple;
use super::kinds::Uses;
use super::mapper::{Failure, Mapped, Mapper};
use super::term::*;
use crate::Result;
use crate::formats::vocabulary::{OWL, RDFS};
use crate::model::{Annotation, AnnotationValue, Axiom, Kind};

impl Mapper<'_> {
    pub fn assertions(&mut self) -> Result<()> {
        self.guess_roles();
        let mut copies = self.reified_axioms(|predicate| !predicate.is_logical())?;
        for (index, triple) in self.graph.triples.iter().enumerate() {
            if self.used[index] || triple.predicate.is_logical() {
                continue;
            }
            if self.annotates(triple) {
                self.used[index] = true;
                self.annotate(triple);
            } else {
                self.plain_axiom(index, &mut copies)?;
            }
        }
        Ok(())
    }

    /// Whether the node is a class, a property or the like, and is not known as an individual too.
    fn is_schema(&self, node: Term) -> bool {
        self.has(node, Uses::CLASS | Uses::PROPERTY | Uses::DATATYPE | Uses::META) && !self.has(node, Uses::INDIVIDUAL)
    }

    fn guess_roles(&mut self) {
        for kind in [Kind::ObjectProperty, Kind::DataProperty] {
            for (index, &Triple { subject, predicate, object, .. }) in self.graph.triples.iter().enumerate() {
                let is_settled = self.has(predicate, Uses::PROPERTY) && !self.has(predicate, Uses::GUESSED);
                if is_settled || self.used[index] || predicate.is_word() {
                    continue;
                }
                let asserts = match kind {
                    Kind::ObjectProperty => !object.is_literal() && !self.is_schema(subject) && !self.is_schema(object),
                    _ => {
                        object.is_literal() && self.has(subject, Uses::INDIVIDUAL) && !self.has(predicate, Uses::OBJECT)
                    }
                };
                if asserts && !self.has(predicate, Uses::METADATA | Uses::SWRL) {
                    self.declare(predicate, kind);
                    self.note(predicate, Uses::GUESSED);
                    for term in [subject, object].into_iter().filter(|term| !term.is_literal()) {
                        self.note(term, Uses::INDIVIDUAL);
                    }
                }
            }
        }
    }

    fn annotates(&self, &Triple { subject, predicate, object, .. }: &Triple) -> bool {
        if predicate == LABEL || self.has(subject, Uses::META) && !self.has(subject, Uses::INDIVIDUAL) {
            return true;
        }
        if !self.has(predicate, Uses::ROLE) {
            return !self.is_misspelt(predicate) || object.is_literal();
        }
        let fits = self.has(predicate, if object.is_literal() { Uses::DATA } else { Uses::OBJECT });
        if fits {
            self.has(predicate, Uses::ANNOTATION | Uses::GUESSED) && self.is_schema(subject)
        } else {
            self.has(predicate, Uses::ANNOTATION | Uses::GUESSED) || self.is_schema(subject)
        }
    }

    /// Whether this is an unknown word in the namespace of OWL or RDFS, such as `rdfs:subclassOf`.
    fn is_misspelt(&self, predicate: Term) -> bool {
        self.has(predicate, Uses::METADATA) && !self.has(predicate, Uses::PROPERTY) && !predicate.is_word() && {
            let iri = self.graph.text(predicate);
            iri.starts_with(OWL) || iri.strip_prefix(RDFS).is_some_and(|local| local != "member")
        }
    }

    /// The axiom of a property assertion, or none for an annotation.
    pub fn assertion(&mut self, triple: Triple) -> Mapped<Option<Axiom>> {
        if self.annotates(&triple) {
            return Ok(None);
        }
        if self.is_misspelt(triple.predicate) {
            return Err(Failure::Malformed("OWL 2 has no such property"));
        }
        let (subject, (role, data)) = (self.individual(triple.subject)?, self.role(triple.predicate)?);
        if !data {
            return Ok(Some(Axiom::Related(role, subject, self.individual(triple.object)?)));
        }
        let value = self.singleton(triple.object, true)?;
        Ok(Some(Axiom::Instance(subject, self.ontology.concepts.some(role, value))))
    }

    /// Keeps an annotation on a name or on the ontology. Those on axioms go with their statements.
    fn annotate(&mut self, triple: &Triple) {
        let &Triple { subject, predicate, object, .. } = triple;
        let is_label = predicate == LABEL && object.is_literal();
        if !(is_label || self.options.annotations) || matches!(predicate, IMPORTS | VERSION_IRI) {
            return;
        }
        if Some(subject) == self.header {
            if self.options.annotations && self.file == 0 {
                let annotation = self.annotation(triple);
                self.ontology.ontology_annotations.push(annotation);
            }
        } else if !matches!(subject, THING | NOTHING)
            && (self.has(subject, Uses::INDIVIDUAL) || self.is_entity(subject))
        {
            let name = self.name(subject);
            if !is_label {
                let annotation = self.annotation(triple);
                self.ontology.annotations.push((name, annotation));
            } else if let Ok(label) = self.literal(object) {
                self.ontology.add_label(name, label);
            }
        }
    }

    /// Whether a subject has an IRI, or is a blank node that is no part of the syntax, whose triples sort first.
    fn is_entity(&self, node: Term) -> bool {
        !self.has(node, Uses::META)
            && (self.graph.is_iri(node) || !self.graph.triples[self.graph.about(node).start].predicate.is_logical())
    }

    pub fn annotation(&mut self, triple: &Triple) -> Annotation {
        let property = self.name(triple.predicate);
        if self.has(triple.predicate, Uses::GUESSED) || !self.has(triple.predicate, Uses::PROPERTY) {
            self.ontology.names.mark(property, Kind::AnnotationProperty);
        }
        let value = match self.literal(triple.object) {
            Ok(literal) => AnnotationValue::Literal(literal),
            Err(_) => AnnotationValue::Name(self.name(triple.object)),
        };
        Annotation { property, value }
    }
}
