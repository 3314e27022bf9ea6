//! Readers and writers, one for each syntax.

mod obo;
mod rdf;
