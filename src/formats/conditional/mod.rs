//! Conditional belief bases (`.cl`) and their queries (`.clq`), as InfOCF and CLKR write them.

mod read;
mod write;

pub(super) use read::{conditionals, query, read};
pub(super) use write::{omissions, write};
