//! Reads belief bases and their queries.

use std::ops::Range;

use smallvec::SmallVec;

use crate::formats::scope::Scope;
use crate::formats::syntax::is_word;
use crate::model::{Axiom, Concept};
use crate::{Result, Warning};

/// Reads a belief base: each conditional is a default.
pub(in crate::formats) fn read(scope: &mut Scope) -> Result<()> {
    for conditional in conditionals(scope)? {
        let axiom = Axiom::SubClass(conditional.antecedent, conditional.consequent);
        scope.add(axiom, true, conditional.span.start);
    }
    Ok(())
}

pub(in crate::formats) struct Conditional {
    pub antecedent: Concept,
    pub consequent: Concept,
    pub span: Range<usize>,
}

/// The conditionals of a belief base, or of a bare list of them.
pub(in crate::formats) fn conditionals(scope: &mut Scope) -> Result<Vec<Conditional>> {
    let mut reader = Reader { scope, at: 0 };
    let mut all = Vec::new();
    let mut blocks = 0;
    while let Some(next) = reader.peek() {
        let start = reader.at;
        if next == b'(' {
            reader.list(&mut all)?;
        } else if reader.eat_word("signature") {
            reader.signature()?;
        } else if !reader.eat_word("conditionals") {
            reader.word();
            if !reader.eat(b'{') {
                return Err(reader.scope.expected(start, "a conditional such as `(B|A)`, or a name and `{`"));
            }
            let open = reader.at - 1;
            blocks += 1;
            if blocks == 2 {
                let warning = Warning::new("the file has several sets of conditionals: they are read as one");
                reader.scope.warnings.push(warning.at(reader.scope.location(start)));
            }
            reader.list(&mut all)?;
            reader.close(open, b'}', "a conditional or `}`")?;
        } else if reader.peek().is_none() {
            return Err(reader.scope.expected(reader.at, "a name and `{`"));
        }
    }
    Ok(all)
}

/// A text that is one conditional.
pub(in crate::formats) fn query(scope: &mut Scope) -> Result<Conditional> {
    let mut reader = Reader { scope, at: 0 };
    let conditional = reader.conditional()?;
    reader.eat(b',');
    match reader.peek() {
        None => Ok(conditional),
        Some(_) => Err(reader.scope.expected(reader.at, "the end of the query")),
    }
}

struct Reader<'s, 'a> {
    scope: &'s mut Scope<'a>,
    at: usize,
}

impl<'a> Reader<'_, 'a> {
    /// Skips space and comments, and returns the next byte.
    fn peek(&mut self) -> Option<u8> {
        loop {
            let rest = &self.scope.text[self.at..];
            self.at += match rest.as_bytes() {
                [byte, ..] if byte.is_ascii_whitespace() => 1,
                [b'/', b'/', ..] | [b'#', ..] => rest.find('\n').unwrap_or(rest.len()),
                [b'/', b'*', ..] if rest[2..].contains("*/") => rest[2..].find("*/")? + 4,
                bytes => return bytes.first().copied(),
            };
        }
    }

    fn eat(&mut self, symbol: u8) -> bool {
        let found = self.peek() == Some(symbol);
        self.at += usize::from(found);
        found
    }

    fn close(&mut self, open: usize, symbol: u8, what: &str) -> Result<()> {
        match self.peek() {
            _ if self.eat(symbol) => Ok(()),
            None => Err(self.scope.unclosed(open)),
            Some(_) => Err(self.scope.expected(self.at, what)),
        }
    }

    /// The next word, which may be empty.
    fn word(&mut self) -> &'a str {
        self.peek();
        let rest = &self.scope.text[self.at..];
        let length = rest.find(|c: char| !is_word(c.encode_utf8(&mut [0; 4]))).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    fn eat_word(&mut self, keyword: &str) -> bool {
        let start = self.at;
        let found = self.word().eq_ignore_ascii_case(keyword);
        if !found {
            self.at = start;
        }
        found
    }

    fn signature(&mut self) -> Result<()> {
        let start = self.at;
        if self.eat_word("conditionals") && self.peek() != Some(b',') {
            return Ok(());
        }
        self.at = start;
        loop {
            self.atom()?;
            if !self.eat(b',') {
                break;
            }
        }
        // Without its conditionals, a belief base has been cut off.
        if self.peek().is_none() { Err(self.scope.expected(self.at, "`conditionals`")) } else { Ok(()) }
    }

    fn list(&mut self, all: &mut Vec<Conditional>) -> Result<()> {
        while self.peek() == Some(b'(') {
            all.push(self.conditional()?);
            self.eat(b',');
        }
        Ok(())
    }

    fn conditional(&mut self) -> Result<Conditional> {
        if !self.eat(b'(') {
            return Err(self.scope.expected(self.at, "a conditional such as `(B|A)`"));
        }
        let start = self.at - 1;
        let consequent = self.formula()?;
        self.close(start, b'|', "`,`, `;` or `|`")?;
        let antecedent = self.formula()?;
        self.close(start, b')', "`,`, `;` or `)`")?;
        Ok(Conditional { antecedent, consequent, span: start..self.at })
    }

    fn formula(&mut self) -> Result<Concept> {
        self.scope.enter(self.at)?;
        let (mut disjuncts, mut conjuncts) = (SmallVec::<[Concept; 4]>::new(), SmallVec::<[Concept; 4]>::new());
        loop {
            conjuncts.push(self.literal()?);
            if !self.eat(b',') {
                disjuncts.push(self.scope.ontology.concepts.and(conjuncts.drain(..)));
                if !self.eat(b';') {
                    self.scope.leave(self.at)?;
                    return Ok(self.scope.ontology.concepts.or(disjuncts));
                }
            }
        }
    }

    fn literal(&mut self) -> Result<Concept> {
        let mut negated = false;
        while self.eat(b'!') {
            negated = !negated;
        }
        if !self.eat(b'(') {
            return Ok(self.atom()?.negated_if(negated));
        }
        let open = self.at - 1;
        let formula = self.formula()?;
        self.close(open, b')', "`,`, `;` or `)`")?;
        Ok(formula.negated_if(negated))
    }

    fn atom(&mut self) -> Result<Concept> {
        match self.word() {
            "" => Err(self.scope.expected(self.at, "an atom")),
            "Top" => Ok(Concept::THING),
            "Bottom" => Ok(Concept::NOTHING),
            word => self.scope.class_called(word, self.at - word.len()),
        }
    }
}
