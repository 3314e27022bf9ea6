//! The `.kb` language.

mod read;
mod render;
mod write;

pub(super) use read::{at_assertion, class_axiom, read, role_assertion};
pub(crate) use render::Renderer;
pub use render::quoted;
pub(super) use write::write;
