//! A defeasible description-logic reasoner.

#![warn(missing_docs)]
#![forbid(unsafe_code)]

mod budget;
mod classical;
pub mod draw;
mod error;
pub mod flogic;
pub mod formats;
pub mod generate;
pub mod inheritance;
mod knowledge;
mod model;
mod nesting;
mod sat;
#[cfg(test)]
mod testing;

pub use budget::Budget;
pub use error::{Error, ErrorKind, Location, Result, Warning};
pub use knowledge::KnowledgeBase;
pub use sat::Solver;
