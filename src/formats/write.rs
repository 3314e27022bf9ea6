//! The formats that can be written, and what each of them can say.
//!
//! A writer is handed only statements that it can express: the refusal of the others is here.

use std::fmt;
use std::path::Path;

use super::annotate::is_about_classes;
use super::outline::{KINDS, is_anonymous};
use super::syntax::ROLE_KINDS;
use super::{Renderer, conditional, kb, manchester, owl, rdf};
use crate::model::{Axiom, Concept, Concepts, Kind, Ontology, Role, Shape, Statement};
use crate::nesting::with_deep_stack;
use crate::{Budget, Error, ErrorKind, Result, Warning};

/// A format in which a knowledge base can be written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// The `.kb` language.
    Kb,
    /// A conditional belief base, `.cl`.
    BeliefBase,
    /// OWL 2 functional syntax, `.ofn`.
    Functional,
    /// OWL/XML, `.owx`.
    OwlXml,
    /// OWL 2 Manchester syntax, `.omn`.
    Manchester,
    /// OWL 2 in Turtle, `.ttl`.
    Turtle,
    /// OWL 2 in RDF/XML, `.owl` or `.rdf`.
    RdfXml,
}

impl Format {
    /// The format for an extension without its dot, in any case.
    pub fn of_extension(extension: &str) -> Option<Self> {
        Some(match &*extension.to_ascii_lowercase() {
            "kb" => Self::Kb,
            "cl" => Self::BeliefBase,
            "ofn" => Self::Functional,
            "owx" => Self::OwlXml,
            "omn" => Self::Manchester,
            "ttl" => Self::Turtle,
            "owl" | "rdf" => Self::RdfXml,
            _ => return None,
        })
    }

    /// The format for a path's extension.
    ///
    /// ```
    /// use ceteris::formats::Format;
    ///
    /// assert_eq!(Format::of_path("out/birds.ttl"), Some(Format::Turtle));
    /// assert_eq!(Format::of_path("birds.txt"), None);
    /// ```
    pub fn of_path(path: impl AsRef<Path>) -> Option<Self> {
        Self::of_extension(path.as_ref().extension()?.to_str()?)
    }

    /// Whether a document in this format can hold this character at all.
    fn holds(self, c: char) -> bool {
        match self {
            Self::OwlXml | Self::RdfXml => matches!(c, '\t' | '\n' | '\r' | ' '..='\u{fffd}' | '\u{10000}'..),
            _ => c != '\0',
        }
    }
}

impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Kb => "the .kb language",
            Self::BeliefBase => "a belief base",
            Self::Functional => "OWL functional syntax",
            Self::OwlXml => "OWL/XML",
            Self::Manchester => "Manchester syntax",
            Self::Turtle => "OWL in Turtle",
            Self::RdfXml => "OWL in RDF/XML",
        })
    }
}

/// The whole ontology as one document, or an error at the first statement that the format cannot say.
pub(crate) fn write(ontology: &Ontology, format: Format, budget: &Budget) -> Result<String> {
    let mut refused = inexpressible(ontology, format);
    if let Some((index, mut message)) = refused.next() {
        match refused.count() {
            0 => {}
            more => message += &format!(" (and {more} more)"),
        }
        let place = ontology.location(ontology.statements[index].position);
        return Err(Error::new(ErrorKind::Invalid, message).at(place));
    }
    let mut entities =
        KINDS.into_iter().filter(|&kind| kind != Kind::Individual).flat_map(|kind| ontology.names.of_kind(kind));
    if let Some(name) = entities.find(|&name| format != Format::Kb && is_anonymous(ontology.names.text(name))) {
        let message =
            format!("in {format} only an individual can be anonymous, and `{}` is none", ontology.names.text(name));
        return Err(Error::new(ErrorKind::Invalid, message));
    }
    let text = with_deep_stack(|| match format {
        Format::Kb => kb::write(ontology, budget),
        Format::BeliefBase => conditional::write(ontology, budget),
        Format::Functional => owl::write_functional(ontology, budget),
        Format::OwlXml => owl::write_xml(ontology, budget),
        Format::Manchester => manchester::write(ontology, budget),
        Format::Turtle => rdf::write(ontology, rdf::Syntax::Turtle, budget),
        Format::RdfXml => rdf::write(ontology, rdf::Syntax::Xml, budget),
    })?;
    match text.chars().find(|&c| !format.holds(c)) {
        Some(c) => {
            let message = format!("{format} cannot hold the character U+{:04X}, which a name or a text has", c as u32);
            Err(Error::new(ErrorKind::Invalid, message))
        }
        None => Ok(text),
    }
}

/// Removes the statements that a format cannot say, and returns a warning for each.
pub(crate) fn retain_writable(ontology: &mut Ontology, format: Format) -> Vec<Warning> {
    let (removed, messages): (Vec<_>, Vec<_>) = inexpressible(ontology, format).unzip();
    let warnings = removed.iter().zip(messages).map(|(&index, message)| {
        Warning::new(format!("left out: {message}")).at(ontology.location(ontology.statements[index].position))
    });
    let warnings = warnings.collect();
    let mut indices = 0..;
    ontology.statements.retain(|_| indices.next().is_some_and(|index| removed.binary_search(&index).is_err()));
    ontology.statement_annotations.retain_mut(|(index, _)| {
        removed.binary_search(index).map_err(|removed_before| *index -= removed_before).is_err()
    });
    warnings
}

/// What a format has no place for, among the things without logical content.
pub(crate) fn omissions(ontology: &Ontology, format: Format) -> Vec<Warning> {
    let mut notes = Vec::new();
    let remarks =
        ontology.annotations.len() + ontology.ontology_annotations.len() + ontology.statement_annotations.len();
    if remarks > 0 && matches!(format, Format::Kb | Format::BeliefBase) {
        notes.push(format!("{format} has no place for annotations such as comments: {remarks} left out"));
    }
    if format == Format::BeliefBase {
        notes.extend(conditional::omissions(ontology));
    }
    notes.into_iter().map(Warning::new).collect()
}

/// The index of each statement that a format cannot say, and why.
fn inexpressible(ontology: &Ontology, format: Format) -> impl Iterator<Item = (usize, String)> {
    let is_punned = |role: Role| ROLE_KINDS.iter().all(|&kind| ontology.names.is(role.name(), kind));
    let punned =
        concepts_with(&ontology.concepts, |shape| matches!(shape, Shape::AtLeast(_, role, _) if is_punned(role)));
    let foreign = concepts_with(&ontology.concepts, |shape| match format {
        Format::Kb => false,
        Format::BeliefBase => !matches!(shape, Shape::Thing | Shape::Class(_) | Shape::And(_)),
        _ => matches!(shape, Shape::TypicalSome(..)),
    });
    let obstacle = move |statement: &Statement| {
        let has = |marked: &[bool]| statement.axiom.concepts().iter().any(|concept| marked[concept.index() / 2]);
        Some(match (&statement.axiom, format) {
            (Axiom::Unreadable(_), _) => "what could not be read cannot be written".into(),
            (Axiom::Rule(_), _) => "SWRL rules cannot be written".into(),
            (axiom, _) if has(&punned) || axiom.roles().into_iter().any(is_punned) => {
                "a property that leads both to individuals and to data values cannot be written".into()
            }
            (_, Format::Kb) => return None,
            (Axiom::Default { .. }, _) => format!("{format} has no Reiter defaults"),
            (axiom, Format::BeliefBase) if has(&foreign) || !is_about_classes(axiom) => {
                format!("{format} has no roles and no individuals")
            }
            _ if has(&foreign) => format!("{format} has no defeasible quantifiers"),
            _ => return None,
        })
    };
    ontology.statements.iter().enumerate().filter_map(move |(index, statement)| {
        let cause: String = obstacle(statement)?;
        let shown = Renderer::new(ontology).statement(statement);
        let end = shown.char_indices().nth(200).map_or(shown.len(), |(end, _)| end);
        Some((index, format!("{cause}: `{}{}`", &shown[..end], if end < shown.len() { "…" } else { "" })))
    })
}

/// For each concept and its complement, whether such a shape is anywhere inside.
fn concepts_with(concepts: &Concepts, is_sought: impl Fn(Shape) -> bool) -> Vec<bool> {
    let mut found: Vec<bool> = Vec::with_capacity(concepts.len() / 2);
    for index in (0..concepts.len()).step_by(2) {
        let shape = concepts.shape(Concept::from_index(index));
        found.push(is_sought(shape) || shape.parts().iter().any(|part| found[part.index() / 2]));
    }
    found
}
