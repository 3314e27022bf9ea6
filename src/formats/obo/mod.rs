//! The obo syntax.
