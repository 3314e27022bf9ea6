//! Parses RDF 1.1 Turtle, and so N-Triples, by recursive descent.
//!
//! A triple has the line on which its object starts. Beyond the W3C's grammar, the standard prefixes need no
//! declaration, an IRI may hold spaces, and any Unicode space separates tokens.

use std::borrow::Cow;

use hashbrown::HashMap;

use super::graph::Graph;
use super::iri::{resolve, standard_namespace};
use super::source::Source;
use super::term::*;
use crate::nesting::MAX_NESTING;
use crate::{Error, Result};

/// One level of an expression takes two brackets: `[ owl:unionOf ( … ) ]`.
const MAX_BRACKETS: usize = 2 * MAX_NESTING + 4;

pub(super) fn parse(source: Source<'_>) -> Result<Graph<'_>> {
    let (text, graph) = (source.text, Graph::new());
    let (base, prefixes, buffer) = Default::default();
    let mut parser = Parser { source, text, at: 0, graph, base, prefixes, buffer, depth: 0 };
    while parser.peek().is_some() {
        parser.statement()?;
    }
    Ok(parser.graph)
}

struct Parser<'a> {
    source: Source<'a>,
    text: &'a str,
    at: usize,
    graph: Graph<'a>,
    base: String,
    prefixes: HashMap<&'a str, String>,
    buffer: String,
    depth: usize,
}

impl<'a> Parser<'a> {
    fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.at..]
    }

    /// The length of the non-ASCII space at `offset`, if there is one.
    fn wide_space(&self, offset: usize) -> Option<usize> {
        self.text.get(offset..)?.chars().next().filter(|c| c.is_whitespace()).map(char::len_utf8)
    }

    /// Skips spaces and comments, and returns the next byte.
    fn peek(&mut self) -> Option<u8> {
        loop {
            while self.rest().starts_with(b"        ") {
                self.at += 8;
            }
            self.at += match *self.rest().first()? {
                b' ' | b'\n' | b'\t' | b'\r' => 1,
                b'#' => memchr::memchr(b'\n', self.rest()).unwrap_or(self.rest().len()),
                byte if byte.is_ascii() => return Some(byte),
                byte => match self.wide_space(self.at) {
                    Some(length) => length,
                    None => return Some(byte),
                },
            };
        }
    }

    fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == Some(byte);
        self.at += usize::from(found);
        found
    }

    fn expected(&mut self, what: &str) -> Error {
        match self.peek() {
            None => self.source.cut_off(what),
            Some(_) if self.text[self.at..].starts_with(['“', '”', '‘', '’']) => {
                self.source.syntax(self.at, format!("expected {what}, found a curly quote: use a straight one"))
            }
            Some(_) => self.source.syntax(self.at, format!("expected {what}")),
        }
    }

    fn expect(&mut self, byte: u8, what: &str) -> Result<()> {
        if self.eat(byte) { Ok(()) } else { Err(self.expected(what)) }
    }

    /// The keyword, prefixed name or blank node label that comes next, which may be empty. It is not consumed.
    fn word(&self) -> &'a str {
        let (rest, mut length, mut end) = (self.rest(), 0, 0);
        while let Some(&byte) = rest.get(length) {
            match byte {
                b'a'..=b'z' | b'A'..=b'Z' | b'0'..=b'9' | b'_' | b'-' | b':' | b'%' | b'.' => length += 1,
                b'\\' if rest.get(length + 1).is_some_and(u8::is_ascii_punctuation) => length += 2,
                0x80.. if self.wide_space(self.at + length).is_none() => length += 1,
                _ => break,
            }
            if byte != b'.' {
                end = length;
            }
        }
        &self.text[self.at..self.at + end]
    }

    fn statement(&mut self) -> Result<()> {
        let start = self.at;
        let dotted = self.eat(b'@');
        let word = self.word();
        let is_prefix = word.get(..6).is_some_and(|head| head.eq_ignore_ascii_case("prefix"));
        if is_prefix && (word.len() == 6 || dotted && &word[6..] == ":") {
            self.at += "prefix".len();
            self.peek();
            let prefix = self.word().strip_suffix(':').ok_or_else(|| self.expected("a prefix and its colon"))?;
            self.at += prefix.len() + 1;
            let namespace = self.iri()?.into_owned();
            self.graph.prefixes.push((prefix.to_owned(), namespace.clone()));
            self.prefixes.insert(prefix, namespace);
        } else if word.eq_ignore_ascii_case("base") {
            self.at += word.len();
            self.base = self.iri()?.into_owned();
        } else if dotted {
            return Err(self.source.syntax(start, "expected `@prefix` or `@base`"));
        } else {
            let subject = self.term("a subject")?;
            if subject.is_literal() {
                return Err(self.source.syntax(start, "a literal cannot be a subject"));
            }
            if self.text.as_bytes()[start] != b'[' || self.peek() != Some(b'.') {
                self.properties(subject)?;
            }
            return self.expect(b'.', "`.`, `;` or `,`");
        }
        if !self.eat(b'.') && dotted { Err(self.expected("`.`")) } else { Ok(()) }
    }

    fn properties(&mut self, subject: Term) -> Result<()> {
        loop {
            let predicate = if self.peek() == Some(b'a') && self.word() == "a" {
                self.at += 1;
                TYPE
            } else {
                self.named("a predicate")?
            };
            loop {
                let (object, line) = self.object("an object")?;
                self.graph.add(subject, predicate, object, line);
                if !self.eat(b',') {
                    break;
                }
            }
            if self.peek() != Some(b';') {
                return Ok(());
            }
            while self.eat(b';') {}
            if matches!(self.peek(), Some(b'.' | b']')) {
                return Ok(());
            }
        }
    }

    fn object(&mut self, what: &str) -> Result<(Term, u32)> {
        self.peek();
        let line = self.source.line(self.at)?;
        Ok((self.term(what)?, line))
    }

    fn term(&mut self, what: &str) -> Result<Term> {
        match self.peek() {
            Some(bracket @ (b'[' | b'(')) => {
                if self.depth == MAX_BRACKETS {
                    return Err(self.source.limit(self.at, format!("nested more than {MAX_NESTING} deep")));
                }
                self.at += 1;
                self.depth += 1;
                let term = if bracket == b'[' { self.blank_node() } else { self.collection() };
                self.depth -= 1;
                term
            }
            Some(quote @ (b'"' | b'\'')) => self.literal(quote),
            Some(b'0'..=b'9' | b'+' | b'-' | b'.') => self.number().ok_or_else(|| self.expected(what)),
            Some(b'_' | b't' | b'f') => {
                let word = self.word();
                let term = match word {
                    "true" | "false" => self.graph.literal(word.into(), BOOLEAN, None),
                    _ if word.len() > 2 && word.starts_with("_:") => self.graph.node(word),
                    _ => return self.named(what),
                };
                self.at += word.len();
                Ok(term)
            }
            _ => self.named(what),
        }
    }

    fn blank_node(&mut self) -> Result<Term> {
        let node = self.graph.fresh_blank();
        if !self.eat(b']') {
            self.properties(node)?;
            self.expect(b']', "`]`, `;` or `,`")?;
        }
        Ok(node)
    }

    fn collection(&mut self) -> Result<Term> {
        let mut members = Vec::new();
        while !self.eat(b')') {
            members.push(self.object("a member of the list or `)`")?);
        }
        Ok(self.graph.add_list(&members))
    }

    /// An IRI in angle brackets, or a prefixed name.
    fn named(&mut self, what: &str) -> Result<Term> {
        if self.peek() == Some(b'<') {
            let iri = self.iri()?;
            return Ok(self.graph.node(&iri));
        }
        let word = self.word();
        let colon = word.bytes().position(|byte| byte == b':').ok_or_else(|| self.expected(what))?;
        let (prefix, local) = (&word[..colon], &word[colon + 1..]);
        self.buffer.clear();
        if let Some(namespace) = self.prefixes.get(prefix) {
            self.buffer.push_str(namespace);
        } else {
            let undeclared = || self.source.syntax(self.at, format!("the prefix `{prefix}:` is not declared"));
            let namespace = standard_namespace(prefix).ok_or_else(undeclared)?;
            self.graph.warnings.push(self.source.undeclared_prefix(self.at, prefix, namespace));
            self.prefixes.insert(prefix, namespace.into());
            self.buffer.push_str(namespace);
        }
        self.source.expand(self.buffer.len(), self.at)?;
        if local.as_bytes().contains(&b'\\') {
            self.buffer.extend(local.split('\\'));
        } else {
            self.buffer.push_str(local);
        }
        self.at += word.len();
        Ok(self.graph.node(&self.buffer))
    }

    fn iri(&mut self) -> Result<Cow<'a, str>> {
        self.expect(b'<', "an IRI in angle brackets")?;
        let start = self.at;
        match memchr::memchr3(b'>', b'<', b'\n', self.rest()) {
            Some(length) if self.rest()[length] == b'>' => self.at += length + 1,
            Some(_) => return Err(self.source.syntax(start - 1, "this IRI has no closing `>`")),
            None => return Err(self.source.cut_off("`>`")),
        }
        self.source.expand(self.base.len(), start)?;
        Ok(match self.unescape(start, self.at - 1)? {
            Cow::Borrowed(reference) => resolve(&self.base, reference),
            Cow::Owned(reference) => resolve(&self.base, &reference).into_owned().into(),
        })
    }

    fn literal(&mut self, quote: u8) -> Result<Term> {
        let open = self.at;
        let delimiter = &[quote; 3][..if self.rest().starts_with(&[quote; 3]) { 3 } else { 1 }];
        self.at += delimiter.len();
        while !self.rest().starts_with(delimiter) {
            self.at += match self.rest() {
                [] | [b'\\'] => return Err(self.source.syntax(open, "this string never ends: is the file cut off?")),
                [b'\n', ..] if delimiter.len() == 1 => {
                    return Err(self.source.syntax(open, "this string does not end on its line"));
                }
                [b'\\', ..] => 2,
                [_, rest @ ..] => 1 + memchr::memchr3(quote, b'\\', b'\n', rest).unwrap_or(rest.len()),
            };
        }
        let lexical = self.unescape(open + delimiter.len(), self.at)?;
        self.at += delimiter.len();
        let (mut datatype, mut language) = (STRING, None);
        if self.eat(b'@') {
            let length = self.rest().iter().take_while(|&&byte| byte.is_ascii_alphanumeric() || byte == b'-').count();
            if length == 0 {
                return Err(self.expected("a language tag"));
            }
            language = Some(&self.text[self.at..self.at + length]);
            self.at += length;
        } else if self.rest().starts_with(b"^^") {
            self.at += 2;
            datatype = self.named("a datatype")?;
        }
        Ok(self.graph.literal(lexical, datatype, language))
    }

    fn unescape(&self, start: usize, end: usize) -> Result<Cow<'a, str>> {
        let mut rest = &self.text[start..end];
        let mut plain = String::new();
        while let Some(slash) = memchr::memchr(b'\\', rest.as_bytes()) {
            let code = |digits: usize| {
                let number = u32::from_str_radix(rest.get(slash + 2..slash + 2 + digits)?, 16).ok()?;
                Some((char::from_u32(number)?, digits))
            };
            let escape = rest.as_bytes().get(slash + 1).and_then(|&letter| match letter {
                b'u' => code(4),
                b'U' => code(8),
                _ => b"tbnrf\"'\\".iter().position(|&l| l == letter).map(|i| (b"\t\x08\n\r\x0c\"'\\"[i].into(), 0)),
            });
            let invalid =
                || self.source.syntax(end - rest.len() + slash, "not an escape: write `\\\\` for a backslash");
            let (character, digits) = escape.ok_or_else(invalid)?;
            plain.push_str(&rest[..slash]);
            plain.push(character);
            rest = &rest[slash + 2 + digits..];
        }
        Ok(if plain.is_empty() { rest.into() } else { (plain + rest).into() })
    }

    fn number(&mut self) -> Option<Term> {
        let rest = self.rest();
        let sign = |from: usize| from + usize::from(matches!(rest.get(from), Some(b'+' | b'-')));
        let digits = |from: usize| from + rest[from..].iter().take_while(|byte| byte.is_ascii_digit()).count();
        let exponent = |from: usize| {
            matches!(rest.get(from), Some(b'e' | b'E'))
                .then(|| sign(from + 1))
                .filter(|&at| digits(at) > at)
                .map(digits)
        };
        let (mut end, mut datatype) = (digits(sign(0)), INTEGER);
        if rest.get(end) == Some(&b'.') && (digits(end + 1) > end + 1 || exponent(end + 1).is_some()) {
            (end, datatype) = (digits(end + 1), DECIMAL);
        }
        rest[..end].iter().find(|byte| byte.is_ascii_digit())?;
        if let Some(after) = exponent(end) {
            (end, datatype) = (after, DOUBLE);
        }
        self.at += end;
        Some(self.graph.literal(self.text[self.at - end..self.at].into(), datatype, None))
    }
}
