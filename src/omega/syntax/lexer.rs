//! Tokens, and the statements that they fall into. Curly quotes, dashes and odd spaces count as what was typed.

use crate::formats::source::{is_letter, plain};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Word,
    Quoted,
    /// One of `()[]='`, or of `&|~>^` for the connectives and `↑`, however they are spelt.
    Mark(char),
    End,
    /// Text that is no token, and why.
    Bad(&'static str),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub kind: Kind,
    pub start: usize,
    pub end: usize,
    pub line: u32,
    pub is_in_first_column: bool,
}

/// The length of the word that `text` starts with: letters, with `-`, `.` or `/` between them, then primes or `?`.
fn word_length(text: &str) -> usize {
    let (mut length, mut chars) = (0, text.chars());
    while let Some(c) = chars.next() {
        let joins = match plain(c) {
            '-' | '+' if length == 0 => chars.as_str().starts_with(|next: char| next.is_ascii_digit()),
            '-' | '.' | '/' => length > 0 && chars.as_str().starts_with(is_letter),
            '\'' | '′' | '?' => length > 0,
            c => is_letter(c),
        };
        if !joins {
            break;
        }
        length += c.len_utf8();
    }
    length
}

/// Whether `text` reads back as itself without quotes.
pub(super) fn is_word(text: &str) -> bool {
    !text.is_empty() && word_length(text) == text.len() && text.chars().all(|c| plain(c) == c)
}

/// The length of a quotation. One that a plain quote opens is closed only by a plain quote.
fn quotation(text: &str) -> Option<usize> {
    let mut chars = text.char_indices().take_while(|&(_, c)| c != '\n');
    let (_, opening) = chars.next()?;
    while let Some((at, c)) = chars.next() {
        if c == '\\' {
            chars.next();
        } else if c == opening || !opening.is_ascii() && plain(c) == plain(opening) {
            return Some(at + c.len_utf8());
        }
    }
    None
}

pub(super) struct Lexer<'t> {
    text: &'t str,
    at: usize,
    line: u32,
}

impl<'t> Lexer<'t> {
    pub fn new(text: &'t str) -> Self {
        Self { text, at: 0, line: 1 }
    }

    pub fn next(&mut self) -> Token {
        let mut is_in_first_column = self.at == 0;
        loop {
            let rest = &self.text[self.at..];
            let (kind, length) = match rest.chars().next() {
                None => (Kind::End, 0),
                Some('#') => {
                    self.at += rest.find('\n').unwrap_or(rest.len());
                    continue;
                }
                Some(c) if plain(c).is_whitespace() => {
                    // A mark without width does not indent.
                    is_in_first_column = c == '\n' || is_in_first_column && !c.is_whitespace();
                    self.line += u32::from(c == '\n');
                    self.at += c.len_utf8();
                    continue;
                }
                Some(c) => Self::token(c, rest),
            };
            self.at += length;
            return Token { kind, start: self.at - length, end: self.at, line: self.line, is_in_first_column };
        }
    }

    fn token(first: char, rest: &str) -> (Kind, usize) {
        let (width, after) = (first.len_utf8(), &rest[first.len_utf8()..]);
        match plain(first) {
            '-' if after.starts_with('>') => (Kind::Mark('>'), width + 1),
            '→' => (Kind::Mark('>'), width),
            '∧' => (Kind::Mark('&'), width),
            '∨' => (Kind::Mark('|'), width),
            '¬' => (Kind::Mark('~'), width),
            '↑' => (Kind::Mark('^'), width),
            '\'' if after.starts_with('(') => (Kind::Mark('\''), width),
            '\'' | '"' => match quotation(rest) {
                Some(length) => (Kind::Quoted, length),
                None => (Kind::Bad("this quotation is never closed"), width),
            },
            mark @ ('(' | ')' | '[' | ']' | '=' | '&' | '|' | '~' | '^') => (Kind::Mark(mark), width),
            '<' => (Kind::Bad("this looks like HTML or XML, and not like an Omega program"), width),
            ';' | '%' => (Kind::Bad("a comment starts with `#`"), width),
            _ => match word_length(rest) {
                0 => (Kind::Bad("this character cannot stand here: put a name that has it in quotes"), width),
                length => (Kind::Word, length),
            },
        }
    }

    /// The tokens of the statement that starts with `next`, which becomes the token after it.
    pub fn statement(&mut self, next: &mut Token) -> Result<Vec<Token>, (Token, &'static str)> {
        let (mut tokens, mut open) = (Vec::new(), Vec::<Token>::new());
        while next.kind != Kind::End && (tokens.is_empty() || !open.is_empty() || !next.is_in_first_column) {
            match next.kind {
                Kind::Bad(cause) => return Err((*next, cause)),
                Kind::Mark('(' | '[') => open.push(*next),
                Kind::Mark(closing @ (')' | ']')) => match (open.pop().map(|token| token.kind), closing) {
                    (None, _) => return Err((*next, "this bracket closes nothing")),
                    (Some(Kind::Mark('(')), ']') => return Err((*next, "expected `)`")),
                    (Some(Kind::Mark('[')), ')') => return Err((*next, "expected `]`")),
                    _ => {}
                },
                _ => {}
            }
            tokens.push(std::mem::replace(next, self.next()));
        }
        open.first().map_or(Ok(tokens), |&bracket| Err((bracket, UNCLOSED)))
    }
}

const UNCLOSED: &str = "this bracket is never closed";

/// Whether the only fault in the brackets of `text` is that some are still open.
pub(in crate::omega) fn has_open_bracket(text: &str) -> bool {
    let mut lexer = Lexer::new(text);
    let mut next = lexer.next();
    while next.kind != Kind::End {
        if let Err((_, cause)) = lexer.statement(&mut next) {
            return cause == UNCLOSED;
        }
    }
    false
}
