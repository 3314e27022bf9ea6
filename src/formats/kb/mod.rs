//! The `.kb` language.

mod read;
mod render;
mod write;

pub(super) use read::{at_assertion, class_axiom, imports, read, role_assertion};
pub(crate) use render::Renderer;
pub use render::quoted;
pub(super) use write::write;
