//! A defeasible description-logic reasoner: ontologies that can say "usually".
//!
#![doc = include_str!("../docs/library.md")]
#![warn(missing_docs)]
#![forbid(unsafe_code)]

mod budget;
mod classical;
pub mod defaults;
mod defeasible;
pub mod draw;
mod error;
mod explain;
pub mod flogic;
pub mod formats;
pub mod generate;
pub mod inheritance;
mod knowledge;
mod model;
mod nesting;
pub mod omega;
mod reasoner;
mod relax;
mod sat;
#[cfg(test)]
mod testing;

pub use budget::Budget;
pub use classical::Engine;
pub use error::{Error, ErrorKind, Location, Result, Warning};
pub use explain::{Citation, Explanation, Reason, ReasonKind};
pub use knowledge::KnowledgeBase;
pub use reasoner::{
    Answer, Class, Coherence, Description, Hierarchy, Individual, Instances, Node, Placement, Query, RankedDefault,
    Ranking, Reasoner, Semantics, Stats, Verdict,
};
pub use relax::{Change, Relaxation};
pub use sat::Solver;
