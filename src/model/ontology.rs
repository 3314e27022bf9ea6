//! Everything that was read: names, statements, and what is needed to show them and write them back.

mod lexicon;

use std::sync::OnceLock;

use hashbrown::HashMap;

use super::{Axiom, Concepts, Kind, Literal, Name, Names, Position, Role, Statement};
use crate::Location;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum AnnotationValue {
    Name(Name),
    Literal(Literal),
}

/// A remark without logical content, such as a comment or a synonym.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Annotation {
    pub property: Name,
    pub value: AnnotationValue,
}

/// A knowledge base with all that it imports.
#[derive(Clone, Debug, Default)]
pub(crate) struct Ontology {
    pub names: Names,
    pub concepts: Concepts,
    /// In the order read. Engines refer to a statement by its index.
    pub statements: Vec<Statement>,
    /// The paths as messages show them. The first is the file that the user named.
    pub files: Vec<String>,
    /// The IRI of the first file's ontology, where it has one.
    pub iri: Option<String>,
    /// Each prefix, without its colon, and the IRI that it stands for.
    pub prefixes: Vec<(String, String)>,
    /// Every `rdfs:label`, the one to show first.
    pub labels: HashMap<Name, Vec<Literal>>,
    /// The other annotations on names.
    pub annotations: Vec<(Name, Annotation)>,
    /// The annotations on the first file's ontology.
    pub ontology_annotations: Vec<Annotation>,
    /// The annotations on statements, by index, without those that mark a default.
    pub statement_annotations: Vec<(usize, Annotation)>,
    /// Built on demand: see [`Self::names_called`].
    pub lexicon: OnceLock<lexicon::Lexicon>,
}

impl Ontology {
    /// Adds a statement, and returns its index.
    pub fn add(&mut self, axiom: Axiom, defeasible: bool, position: Position) -> usize {
        self.statements.push(Statement { axiom, defeasible, position });
        self.statements.len() - 1
    }

    pub fn label(&self, name: Name) -> Option<&str> {
        Some(&self.labels.get(&name)?.first()?.lexical)
    }

    /// Whether a role is a data property. One that is also used as an object property counts as that.
    pub fn leads_to_data(&self, role: Role) -> bool {
        let is = |kind| self.names.is(role.name(), kind);
        !role.is_inverse() && is(Kind::DataProperty) && !is(Kind::ObjectProperty)
    }

    pub fn location(&self, position: Position) -> Location {
        Location::on_line(self.files.get(position.file as usize).map_or("<input>", String::as_str), position.line)
    }
}
