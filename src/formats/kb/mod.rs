//! The `.kb` language.

mod read;
mod render;

pub(super) use read::{at_assertion, class_axiom, read, role_assertion};
pub(crate) use render::Renderer;
