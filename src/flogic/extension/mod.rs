//! The extensions of a ground program: firing triggers, and searching among the orders in which they can fire.

mod check;
mod machine;
mod order;
mod search;
mod slice;
mod witness;

pub(super) use check::{Flaw, flaw, flawed_extension};
pub(super) use machine::{Clash, Machine};
pub(super) use search::Search;
pub(super) use slice::{Goals, Slice, Slicer};
pub(super) use witness::Witnesses;
