//! OWL 2's functional syntax and OWL/XML, which are two spellings of the one structure.

mod axiom;
mod builder;
mod functional;
mod tag;

pub(super) use functional::read as read_functional;
