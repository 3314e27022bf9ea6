//! Bottom-up evaluation: from a program to the facts that can hold, and the steps that lead to them.

mod closure;
mod hierarchy;
mod join;
mod saturate;
mod store;

pub(super) use join::Join;
pub(super) use saturate::{Deduction, Stop};
pub(super) use store::{Fact, Store, key};

use crate::{Error, ErrorKind};

/// How many facts, how many instances of rules, and how many matches of one query there may be.
pub(super) const MAX_DERIVED: usize = 50_000_000;
/// How many symbols and premises they may hold together.
pub(super) const MAX_WORDS: usize = 5 * MAX_DERIVED;

pub(super) fn too_much() -> Error {
    let message =
        format!("the program is past the limit of {} million derived facts or matches", MAX_DERIVED / 1_000_000);
    Error::new(ErrorKind::Limit, message)
}
