//! OWL 2's Manchester syntax.

mod frame;
mod heading;
mod read;
mod rule;
mod write;

pub(super) use read::read;
pub(super) use write::write;
