//! Readers and writers, one for each syntax.

mod annotate;
mod conditional;
mod decode;
mod detect;
mod form;
mod imports;
mod kb;
mod krss;
mod load;
mod manchester;
mod obo;
mod outline;
mod owl;
mod prefixes;
mod query;
mod rdf;
mod scope;
pub(crate) mod source;
mod spelt;
mod suggest;
mod syntax;
#[cfg(test)]
mod tests;
pub(crate) mod vocabulary;
mod write;
mod xml;

pub(crate) use kb::Renderer;
pub use kb::quoted;
pub(crate) use load::{add_statements, load_bytes, load_file, load_stream};
pub(crate) use query::QueryParser;
pub use query::split_queries;
pub use write::Format;
pub(crate) use write::{omissions, retain_writable, write};

use crate::{Budget, Result};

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

/// Runs a parser of `text` on a stack that is deep enough. A short text cannot nest far, and needs no thread.
fn with_stack_for<T: Send>(text: &str, parse: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    if text.len() < 256 { parse() } else { crate::nesting::with_deep_stack(parse) }
}
