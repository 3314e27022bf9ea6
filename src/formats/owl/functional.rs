//! Reads OWL 2's functional syntax, in one pass over the bytes.

use super::builder::{Builder, Item};
use super::tag::Tag;
use crate::Result;
use crate::formats::LoadOptions;
use crate::formats::scope::{Import, Scope, end_of_quoted, unescaped};
use crate::model::Name;

/// The bytes that end a keyword, a number or an abbreviated IRI.
static ENDS_WORD: [bool; 256] = {
    let (mut table, delimiters, mut index) = ([false; 256], b" \t\n\r\x0c()<>\"=", 0);
    while index < delimiters.len() {
        table[delimiters[index] as usize] = true;
        index += 1;
    }
    table
};

pub(in crate::formats) fn read(scope: &mut Scope, options: &LoadOptions, import: Import) -> Result<()> {
    let mut reader = Reader { text: scope.text, at: 0, builder: Builder::new(scope, options) };
    let open = reader.header()?;
    reader.axioms(open, import)?;
    match reader.peek() {
        None => Ok(()),
        Some(_) => Err(reader.builder.scope.expected(reader.at, "nothing after the ontology's closing `)`")),
    }
}

struct Reader<'s, 'a> {
    text: &'a str,
    at: usize,
    builder: Builder<'s, 'a>,
}

impl<'a> Reader<'_, 'a> {
    /// Skips space and comments, and returns the next byte.
    fn peek(&mut self) -> Option<u8> {
        let bytes = self.text.as_bytes();
        loop {
            self.at += match *bytes.get(self.at)? {
                b' ' | b'\t' | b'\n' | b'\r' | 0x0c => 1,
                b'#' => memchr::memchr(b'\n', &bytes[self.at..]).unwrap_or(bytes.len() - self.at),
                byte => return Some(byte),
            };
        }
    }

    fn expect(&mut self, symbol: u8) -> Result<()> {
        if self.peek() != Some(symbol) {
            return Err(self.builder.scope.expected(self.at, &format!("`{}`", symbol as char)));
        }
        self.at += 1;
        Ok(())
    }

    fn word(&mut self) -> &'a str {
        let start = self.at;
        self.at += self.text.as_bytes()[start..].iter().take_while(|&&byte| !ENDS_WORD[byte as usize]).count();
        &self.text[start..self.at]
    }

    fn full_iri(&mut self) -> Result<&'a str> {
        self.expect(b'<')?;
        let (start, rest) = (self.at, &self.text.as_bytes()[self.at..]);
        let length = memchr::memchr3(b'>', b'<', b'\n', rest).filter(|&length| rest[length] == b'>');
        self.at += length.ok_or_else(|| self.builder.scope.unclosed(start - 1))? + 1;
        Ok(&self.text[start..self.at - 1])
    }

    fn abbreviated(&mut self, word: &str, offset: usize) -> Result<Name> {
        match word.bytes().position(|byte| byte == b':') {
            Some(colon) => self.builder.scope.curie(&word[..colon], &word[colon + 1..], offset),
            None => Err(self.builder.scope.expected(offset, "an IRI, or a constructor and `(`")),
        }
    }

    fn name(&mut self) -> Result<Name> {
        if self.peek() == Some(b'<') {
            return self.full_iri().map(|iri| self.builder.scope.iri(iri));
        }
        let (offset, word) = (self.at, self.word());
        self.abbreviated(word, offset)
    }

    /// Reads the prefixes and the ontology's IRIs. Returns the offset of the ontology's bracket.
    fn header(&mut self) -> Result<usize> {
        loop {
            self.peek();
            let offset = self.at;
            match Tag::named(self.word()) {
                Some(Tag::Ontology) => break,
                Some(Tag::Prefix) => {
                    self.expect(b'(')?;
                    self.peek();
                    let prefix = self.word().trim_end_matches(':');
                    self.expect(b'=')?;
                    let iri = self.full_iri()?;
                    self.builder.scope.declare_prefix(prefix, iri);
                    self.expect(b')')?;
                }
                _ => return Err(self.builder.scope.expected(offset, "`Prefix(` or `Ontology(`")),
            }
        }
        self.expect(b'(')?;
        let open = self.at - 1;
        for is_version in [false, true] {
            let (next, start) = (self.peek(), self.at);
            let is_iri = next == Some(b'<') || self.word().contains(':');
            self.at = start;
            if is_iri {
                let (name, scope) = (self.name()?, &mut *self.builder.scope);
                if !is_version {
                    scope.name_ontology(scope.ontology.names.text(name).into());
                }
            }
        }
        Ok(open)
    }

    /// Reads up to and including the bracket that closes the ontology.
    fn axioms(&mut self, open: usize, import: Import) -> Result<()> {
        loop {
            let Some(next) = self.peek() else {
                let innermost = self.builder.innermost().unwrap_or(open);
                return Err(self.builder.scope.unclosed(innermost + self.text[innermost..].find('(').unwrap_or(0)));
            };
            let offset = self.at;
            match next {
                b')' => {
                    self.at += 1;
                    if self.builder.innermost().is_none() {
                        return Ok(());
                    }
                    self.builder.close()?;
                }
                b'(' => {
                    self.at += 1;
                    self.builder.open(Tag::Group, offset)?;
                }
                b'<' => self.name().and_then(|name| self.builder.push(Item::Name(name), offset))?,
                b'"' => self.literal().and_then(|literal| self.builder.push(literal, offset))?,
                _ => self.after_word(offset, import)?,
            }
        }
    }

    fn after_word(&mut self, offset: usize, import: Import) -> Result<()> {
        let word = self.word();
        let is_constructor = self.text.as_bytes().get(self.at) == Some(&b'(') && !word.ends_with(':');
        if !is_constructor && word.contains(':') {
            return self.abbreviated(word, offset).and_then(|name| self.builder.push(Item::Name(name), offset));
        }
        if word.starts_with(|c: char| c.is_ascii_digit()) {
            let number = self.builder.scope.cardinality(word, offset)?;
            return self.builder.push(Item::Number(number), offset);
        }
        let Some(tag) = Tag::named(word) else {
            return match self.peek() {
                None => Ok(()),
                _ => self.abbreviated(word, offset).and_then(|name| self.builder.push(Item::Name(name), offset)),
            };
        };
        self.expect(b'(')?;
        if tag != Tag::Import || self.builder.innermost().is_some() {
            return self.builder.open(tag, offset);
        }
        let name = self.name()?;
        self.expect(b')')?;
        let scope = &mut *self.builder.scope;
        let (iri, line) = (scope.ontology.names.text(name).to_owned(), scope.position(offset).line);
        import(scope.ontology, &iri, line)
    }

    fn literal(&mut self) -> Result<Item<'a>> {
        let start = self.at;
        self.at = end_of_quoted(self.text, start).ok_or_else(|| self.builder.scope.unclosed(start))?;
        let lexical = unescaped(&self.text[start + 1..self.at - 1], false);
        Ok(match self.peek() {
            Some(b'@') => Item::Literal(lexical, None, Some(self.word()[1..].into())),
            Some(b'^') => {
                self.at += 1;
                self.expect(b'^')?;
                Item::Literal(lexical, Some(self.name()?), None)
            }
            _ => Item::Literal(lexical, None, None),
        })
    }
}
