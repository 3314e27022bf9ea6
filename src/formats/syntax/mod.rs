//! The tokens and the expressions that `.kb` and Manchester syntax share.

mod concept;
mod data;
mod keyword;
mod lexer;
mod parser;

pub(super) use data::{SHORT_DATATYPES, bare_literal};
pub(super) use keyword::{Keyword, characteristic};
pub(super) use lexer::{Dialect, Lexer, Token, TokenKind, is_word};
pub(super) use parser::{Parser, ROLE_KINDS};
