//! Pictures of knowledge bases, as SVG or DOT.
//!
//! ```
//! use ceteris::draw::{DrawOptions, Picture};
//! use ceteris::{Answer, KnowledgeBase, Reasoner};
//!
//! let kb = KnowledgeBase::parse("Bird usually Flies\nPenguin isa Bird\nPenguin usually not Flies")?;
//! let picture = Picture::new(&mut Reasoner::new(kb), &DrawOptions::new().query("Penguin usually Flies"))?;
//! assert_eq!(picture.answer(), Some(Answer::No));
//! assert!(picture.to_svg()?.contains("rank 0, overridden"));
//! # Ok::<(), ceteris::Error>(())
//! ```

mod dot;
mod focus;
pub(crate) mod graph;
mod layout;
mod options;
mod paths;
mod picture;
mod scene;
mod svg;
mod text;
mod web;

pub use options::DrawOptions;
pub use picture::Picture;
