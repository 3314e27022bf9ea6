//! Omega, after Attardi and Simi, "A Description Oriented Logic for Building Knowledge Bases" (1986).
//!
//! A [`Session`] reads assertions and questions, and gives a [`Reply`] to each question.
//!
//! ```
//! use ceteris::Answer;
//! use ceteris::omega::Session;
//!
//! let mut session = Session::new();
//! session.run("(a Lamp) is (a Lamp [bulb (sound or blown)] [light (on or off)])")?;
//! session.run("(a Lamp [bulb sound]) is (a Lamp [light on])")?;
//!
//! let replies = session.run("(is-there? (a Lamp [light off] [bulb =state]))")?;
//! assert_eq!(replies[0].answer(), Answer::Yes);
//! assert_eq!(replies[0].to_string(), "state=blown");
//! # Ok::<(), ceteris::Error>(())
//! ```

mod answer;
mod bindings;
mod compile;
mod components;
mod lattice;
mod meta;
mod prover;
mod question;
mod schema;
mod session;
mod strategy;
mod syntax;
mod term;
mod viewpoint;

pub use answer::{Citation, Goal, Reply};
pub use lattice::Lattice;
pub use session::{Session, is_unfinished};
