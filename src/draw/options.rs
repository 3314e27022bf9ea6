//! The choices that a picture leaves to its user.

use crate::Semantics;

/// What to draw.
#[derive(Clone, Debug)]
pub struct DrawOptions {
    pub(super) query: Option<String>,
    pub(super) semantics: Semantics,
    pub(super) credulous: bool,
    pub(super) around: Vec<String>,
    pub(super) depth: usize,
    pub(super) limit: usize,
    pub(super) ranks: bool,
}

impl Default for DrawOptions {
    fn default() -> Self {
        Self {
            query: None,
            semantics: Semantics::default(),
            credulous: false,
            around: Vec::new(),
            depth: 3,
            limit: 60,
            ranks: true,
        }
    }
}

impl DrawOptions {
    /// The whole knowledge base, or its most general classes if it has more than 60 nodes.
    pub fn new() -> Self {
        Self::default()
    }

    /// Marks the winning and the defeated paths of a query. A mere name counts as [`around`](Self::around).
    #[must_use]
    pub fn query(self, query: impl Into<String>) -> Self {
        Self { query: Some(query.into()), ..self }
    }

    /// What answers the query. The default is rational closure.
    #[must_use]
    pub fn semantics(self, semantics: Semantics) -> Self {
        Self { semantics, ..self }
    }

    /// Whether the query asks what holds in some extension, and not in all.
    #[must_use]
    pub fn credulous(self, credulous: bool) -> Self {
        Self { credulous, ..self }
    }

    /// Whether to label defaults with their ranks, if the semantics ranks them. The default is true.
    #[must_use]
    pub fn ranks(self, ranks: bool) -> Self {
        Self { ranks, ..self }
    }

    /// Draws only what lies above and below this class or individual, and any others given so.
    #[must_use]
    pub fn around(mut self, name: impl Into<String>) -> Self {
        self.around.push(name.into());
        self
    }

    /// How many links a neighbourhood reaches up and down. The default is 3.
    #[must_use]
    pub fn depth(self, depth: usize) -> Self {
        Self { depth, ..self }
    }

    /// The most nodes to draw. The default is 60.
    #[must_use]
    pub fn limit(self, limit: usize) -> Self {
        Self { limit, ..self }
    }
}
