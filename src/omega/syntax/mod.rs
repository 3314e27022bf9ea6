//! Reading and showing programs.

mod command;
mod expression;
mod lexer;
mod show;
mod strategy;

pub(super) use command::{Command, Origin, Question, Reader, Request};
pub(super) use lexer::has_open_bracket;
