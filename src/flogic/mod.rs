//! F-logic with non-monotonic inheritance, after May and Kandzia, "Nonmonotonic Inheritance in Object-Oriented
//! Deductive Database Languages" (1998).
//!
//! Read a [`Program`], [evaluate](Program::evaluate) it, and ask the [`Evaluation`] for answers.
//!
//! ```
//! use ceteris::flogic::{Mode, Program, Settings};
//!
//! let mut program = Program::parse(
//!     "nixon isa quaker.      quaker[policy *-> pacifist].
//!      nixon isa republican.  republican[policy *-> hawk].
//!      X[engaged -> true] :- X[policy -> P].",
//! )?;
//! let policy = program.add_query("nixon[policy -> P]")?;
//! let engaged = program.add_query("Who[engaged -> true]")?;
//!
//! let mut evaluation = program.evaluate(&Settings::new())?;
//! assert!(!evaluation.answer(policy, Mode::Skeptical)?.holds());
//! assert_eq!(evaluation.answer(policy, Mode::Credulous)?.solutions().len(), 2);
//! let answer = evaluation.answer(engaged, Mode::Skeptical)?;
//! assert_eq!(answer.solutions().next().and_then(|solution| solution.get("Who")), Some("nixon"));
//! assert_eq!(evaluation.extensions().count(), 2);
//! # Ok::<(), ceteris::Error>(())
//! ```

mod answer;
mod deduction;
mod evaluation;
mod explain;
mod extension;
mod ground;
mod listing;
mod program;
mod rule;
mod settings;
mod symbols;
mod syntax;
#[cfg(test)]
mod tests;

pub use answer::{Answer, Solution};
pub use evaluation::{Evaluation, Statistics};
pub use explain::{Explanation, Refusal, Step};
pub use listing::{Extension, Extensions};
pub use program::Program;
pub use settings::{Mode, Settings, Strategy};

/// Stands for no fact, step or symbol in tables of indices.
const NONE: u32 = u32::MAX;
