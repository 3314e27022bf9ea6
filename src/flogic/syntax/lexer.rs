//! Tokens. Curly quotes, dashes and odd spaces count as what was typed, except inside a quotation.

use crate::flogic::rule::Comparison;
use crate::formats::source::{is_letter, plain};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Name,
    Variable,
    Number,
    /// With its plain quote.
    Quoted(char),
    Isa,
    Sub,
    Arrow {
        inheritable: bool,
    },
    If,
    Ask,
    Compare(Comparison),
    /// One of `[](),;@.`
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
}

const SET_VALUED: Kind = Kind::Bad("set-valued methods are not supported: a method has one value, with `->` or `*->`");
const SIGNATURE: Kind = Kind::Bad("signatures are not supported: a method has a value, with `->` or `*->`");
pub(super) const NEGATION: &str = "negation is not supported: rules are Horn clauses, with `!=` for inequality";

/// Where one starts another, the longer comes first.
const OPERATORS: [(&str, Kind); 34] = [
    ("->>", SET_VALUED),
    ("->", Kind::Arrow { inheritable: false }),
    ("::", Kind::Sub),
    (":-", Kind::If),
    (":", Kind::Isa),
    ("*->>", SET_VALUED),
    ("*->", Kind::Arrow { inheritable: true }),
    ("•->>", SET_VALUED),
    ("•->", Kind::Arrow { inheritable: true }),
    ("→", Kind::Arrow { inheritable: false }),
    ("*→", Kind::Arrow { inheritable: true }),
    ("•→", Kind::Arrow { inheritable: true }),
    ("?-", Kind::Ask),
    ("<-", Kind::If),
    ("←", Kind::If),
    ("=>", SIGNATURE),
    ("*=>", SIGNATURE),
    ("\\+", Kind::Bad(NEGATION)),
    ("¬", Kind::Bad(NEGATION)),
    ("!=", Kind::Compare(Comparison::Unequal)),
    ("\\==", Kind::Compare(Comparison::Unequal)),
    ("\\=", Kind::Compare(Comparison::Unequal)),
    ("<>", Kind::Compare(Comparison::Unequal)),
    ("≠", Kind::Compare(Comparison::Unequal)),
    ("<=", Kind::Compare(Comparison::AtMost)),
    ("=<", Kind::Compare(Comparison::AtMost)),
    ("≤", Kind::Compare(Comparison::AtMost)),
    (">=", Kind::Compare(Comparison::AtLeast)),
    ("≥", Kind::Compare(Comparison::AtLeast)),
    ("==", Kind::Compare(Comparison::Equal)),
    ("=", Kind::Compare(Comparison::Equal)),
    ("<", Kind::Compare(Comparison::Less)),
    (">", Kind::Compare(Comparison::Greater)),
    ("/*", Kind::Bad("this comment is never closed")),
];

/// The length of the word that `text` starts with. A hyphen belongs to it when a letter follows.
fn word_length(text: &str) -> usize {
    let mut length = text.bytes().take_while(|byte| byte.is_ascii_alphanumeric() || *byte == b'_').count();
    let mut chars = text[length..].chars();
    while let Some(c) = chars.next() {
        if !(is_letter(c) || matches!(c, '-' | '‐' | '‑') && chars.as_str().starts_with(is_letter)) {
            break;
        }
        length += c.len_utf8();
    }
    length
}

/// Whether `text` is a name without quotes.
pub(super) fn is_bare_name(text: &str) -> bool {
    let token = Lexer::new(text).next();
    token.kind == Kind::Name && token.end - token.start == text.len() && !text.contains(['‐', '‑'])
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
        self.skip_space();
        let (start, rest) = (self.at, &self.text[self.at..]);
        let (kind, length) = match rest.chars().next().map(plain) {
            None => (Kind::End, 0),
            Some(mark @ ('[' | ']' | '(' | ')' | ',' | ';' | '@' | '.')) => (Kind::Mark(mark), 1),
            Some(quote @ ('"' | '\'')) => quotation(rest, quote),
            Some(c) if c == '_' || c.is_alphabetic() => {
                (if c == '_' || c.is_uppercase() { Kind::Variable } else { Kind::Name }, word_length(rest))
            }
            Some(_) => number(rest).unwrap_or_else(|| operator(rest)),
        };
        self.at += length;
        Token { kind, start, end: self.at, line: self.line }
    }

    /// Goes back to just after the first character of `token`.
    pub fn split(&mut self, token: Token) {
        self.at = token.start + 1;
    }

    fn skip_space(&mut self) {
        loop {
            let rest = &self.text[self.at..];
            self.at += match rest.as_bytes() {
                [b' ', ..] => 1,
                [b'\n', ..] => {
                    self.line += 1;
                    1
                }
                [b'%', ..] | [b'/', b'/', ..] => rest.find('\n').unwrap_or(rest.len()),
                [b'/', b'*', ..] => {
                    let Some(length) = rest[2..].find("*/") else { return };
                    self.line += rest[..length + 2].matches('\n').count() as u32;
                    length + 4
                }
                [b'!'..=b'~', ..] => return,
                _ => match rest.chars().next() {
                    Some(c) if plain(c).is_whitespace() => c.len_utf8(),
                    _ => return,
                },
            };
        }
    }
}

/// After a straight quote, a curly one is text, unless nothing else closes the quotation.
fn quotation(text: &str, quote: char) -> (Kind, usize) {
    let end = |closes: &dyn Fn(char, &str) -> bool| {
        let mut chars = text.chars();
        chars.next();
        loop {
            match chars.next().filter(|&c| c != '\n')? {
                '\\' => _ = chars.next().filter(|&c| c != '\n')?,
                c if closes(c, chars.as_str()) => return Some(text.len() - chars.as_str().len()),
                _ => {}
            }
        }
    };
    let straight = if text.starts_with(quote) { end(&|c, _| c == quote) } else { None };
    match straight.or_else(|| end(&|c, after| plain(c) == quote && !after.starts_with(is_letter))) {
        Some(length) => (Kind::Quoted(quote), length),
        None => (Kind::Bad("this quotation is not closed on its line"), 0),
    }
}

fn number(text: &str) -> Option<(Kind, usize)> {
    let digits = |from: usize| text[from..].bytes().take_while(u8::is_ascii_digit).count();
    let sign = text.chars().next().filter(|&c| matches!(plain(c), '-' | '+')).map_or(0, char::len_utf8);
    let mut length = sign + Some(digits(sign)).filter(|&count| count > 0)?;
    if text[length..].starts_with('.') && digits(length + 1) > 0 {
        length += 1 + digits(length + 1);
    }
    Some(match text[length..].starts_with(is_letter) {
        true => (Kind::Bad("a number is written as 12 or -0.5: put a name that starts with a digit in 'quotes'"), 0),
        false => (Kind::Number, length),
    })
}

fn operator(text: &str) -> (Kind, usize) {
    let length_of = |operator: &str| {
        let mut chars = text.chars();
        let is_there = operator.chars().all(|wanted| chars.next().map(plain) == Some(wanted));
        is_there.then(|| text.len() - chars.as_str().len())
    };
    let found = OPERATORS.iter().find_map(|&(operator, kind)| Some((kind, length_of(operator)?)));
    found.unwrap_or(match text.as_bytes()[0] {
        b'#' => (Kind::Bad("unexpected `#`: a comment starts with `%`"), 0),
        b'+' | b'-' | b'*' | b'/' => {
            (Kind::Bad("unexpected sign: there is no arithmetic, and arrows have no spaces"), 0)
        }
        b'?' => (Kind::Bad("unexpected `?`: a query starts with `?-`, and a variable with a capital letter"), 0),
        _ => (Kind::Bad("unexpected character"), 0),
    })
}
