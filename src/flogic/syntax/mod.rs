//! From text to facts, rules and queries.

mod lexer;
mod parser;
mod safety;

pub(super) use parser::{QUERY, read, read_query};
