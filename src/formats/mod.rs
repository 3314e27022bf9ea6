//! Readers and writers, one for each syntax.

mod obo;
mod rdf;
pub(crate) mod vocabulary;

use crate::Budget;

/// How to read a knowledge base.
#[derive(Clone, Debug, Default)]
pub struct LoadOptions {
    pub(crate) annotations: bool,
    pub(crate) missing_imports: bool,
    pub(crate) budget: Budget,
}

impl LoadOptions {
    /// Imports must be found, labels are the only annotations kept, and there is no deadline.
    pub fn new() -> Self {
        Self::default()
    }

    /// Whether to keep annotations other than labels. Only writing uses them.
    #[must_use]
    pub fn keep_annotations(self, keep: bool) -> Self {
        Self { annotations: keep, ..self }
    }

    /// Whether to go on without an import that is not found. It then counts as an unsupported axiom.
    #[must_use]
    pub fn allow_missing_imports(self, allow: bool) -> Self {
        Self { missing_imports: allow, ..self }
    }

    /// When to give up reading.
    #[must_use]
    pub fn budget(self, budget: Budget) -> Self {
        Self { budget, ..self }
    }
}
