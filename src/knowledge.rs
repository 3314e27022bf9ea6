//! The knowledge base that a program loads or builds.

use crate::model::Ontology;

/// A set of strict and defeasible statements.
#[derive(Clone, Debug, Default)]
pub struct KnowledgeBase {
    pub(crate) ontology: Ontology,
}
