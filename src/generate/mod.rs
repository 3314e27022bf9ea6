//! Seeded knowledge bases for tests and benchmarks, with queries, and the answers that their construction fixes.
//!
//! ```
//! use ceteris::generate::{Fragment, Hierarchy};
//!
//! let generated = Hierarchy::new(200).fragment(Fragment::El).queries(5).generate(7, &Default::default())?;
//! assert_eq!(ceteris::KnowledgeBase::parse(generated.statements())?.len(), 200);
//! assert_eq!(generated.queries().lines().count(), 5);
//! # Ok::<(), ceteris::Error>(())
//! ```

/// Appends a line to a `String`.
macro_rules! push_line {
    ($text:expr, $($format:tt)*) => {{
        use std::fmt::Write;
        _ = writeln!($text, $($format)*);
    }};
}

mod hard;
mod hierarchy;
mod queries;
mod skeleton;
mod wording;

pub use hard::{Pigeonhole, RandomCnf};
pub use hierarchy::{Fragment, Hierarchy};

use crate::{Error, ErrorKind, Result};

/// The most statements, and the most queries, that a generator makes. A modal subformula counts as a statement.
const MAX_SIZE: u32 = 10_000_000;

/// A generated knowledge base and its queries, as the text of three files.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Generated {
    statements: String,
    queries: String,
    answers: String,
}

impl Generated {
    /// The knowledge base in `.kb` syntax, a statement a line.
    pub fn statements(&self) -> &str {
        &self.statements
    }

    /// The queries, one a line.
    pub fn queries(&self) -> &str {
        &self.queries
    }

    /// A line `semantics<TAB>query<TAB>yes|no` for each answer that the construction fixes.
    pub fn answers(&self) -> &str {
        &self.answers
    }

    fn ask(&mut self, query: &str, answers: impl IntoIterator<Item = (&'static str, bool)>) {
        push_line!(self.queries, "{query}");
        for (semantics, holds) in answers {
            push_line!(self.answers, "{semantics}\t{query}\t{}", if holds { "yes" } else { "no" });
        }
    }
}

fn require(holds: bool, requirement: &str) -> Result<()> {
    if holds { Ok(()) } else { Err(Error::new(ErrorKind::Invalid, requirement)) }
}

fn within_limit(size: f64, what: &str) -> Result<()> {
    if size > f64::from(MAX_SIZE) {
        return Err(Error::new(ErrorKind::Limit, format!("too many {what} to generate: the limit is {MAX_SIZE}")));
    }
    Ok(())
}

/// A random index of a list that is not empty. It is drawn as a `u32`, so that every platform draws the same.
fn index<T>(random: &mut fastrand::Rng, list: &[T]) -> usize {
    random.u32(..list.len() as u32) as usize
}
