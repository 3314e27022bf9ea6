//! The classical oracle.

mod data;
mod integer;
