//! OWL 2 as RDF, in RDF/XML and Turtle (W3C, *OWL 2 Mapping to RDF Graphs*).
//!
//! A parser fills a [`graph::Graph`], and [`mapper::Mapper`] turns its triples into statements.

mod assertions;
mod axioms;
pub(super) mod entities;
mod expressions;
mod graph;
pub(super) mod iri;
mod kinds;
mod mapper;
mod rules;
mod source;
mod term;
#[cfg(test)]
pub(super) mod tests;
mod turtle;
mod write;
mod xml;

pub(super) use self::write::write;
use super::LoadOptions;
use super::scope::{Import, Scope};
use crate::Result;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Syntax {
    Xml,
    Turtle,
}

/// It recurses as deeply as the document nests, so it needs [`crate::nesting::with_deep_stack`].
pub(super) fn read(scope: &mut Scope, syntax: Syntax, options: &LoadOptions, import: Import) -> Result<()> {
    let start = scope.position(0);
    let location = scope.ontology.location(start);
    let source = source::Source::new(scope.text, location.file(), &options.budget);
    let mut graph = match syntax {
        Syntax::Xml => xml::parse(source)?,
        Syntax::Turtle => turtle::parse(source)?,
    };
    graph.index();
    scope.warnings.extend(mapper::Mapper::new(&graph, scope.ontology, start.file, options).run(import)?);
    Ok(())
}
