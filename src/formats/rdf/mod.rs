//! The rdf syntax.
