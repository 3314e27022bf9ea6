//! Descriptions and statements. One operator grammar serves both, and each operator checks the sort of its operands.

use hashbrown::HashMap;

use super::lexer::{Kind, Token};
use crate::formats::source;
use crate::formats::source::plain;
use crate::model::Name;
use crate::omega::term::{Head, Link, Term, Terms};
use crate::{Error, ErrorKind, Location, Result};

/// Instances and strategies put terms into one another, so this lies well below the depth that the stack holds.
const MAX_DEPTH: usize = 1_000;

/// The binary operators, with how tightly they bind.
pub(super) const OPERATORS: [(&str, Head, u8); 8] = [
    ("->", Head::Implication, 1),
    ("|", Head::Disjunction, 2),
    ("&", Head::Conjunction, 3),
    ("is", Head::Is, PREDICATION),
    ("same", Head::Same, PREDICATION),
    ("usually", Head::Usually, PREDICATION),
    ("or", Head::Or, 5),
    ("and", Head::And, 6),
];
const PREDICATION: u8 = 4;
pub(super) const TIGHTEST: u8 = 7;

/// The words that need quotes to be an individual's name.
pub(super) const RESERVED: [&str; 8] = ["is", "same", "usually", "or", "and", "not", "nothing", "something"];

/// Reads the tokens of one statement.
pub(super) struct Parser<'a> {
    pub file: &'a str,
    pub text: &'a str,
    pub terms: &'a mut Terms,
    pub tokens: &'a [Token],
    pub at: usize,
    pub depth: usize,
    /// How many `↑` enclose this point.
    pub quotes: usize,
    /// In a strategy, whether each variable stands for a statement.
    pub sorts: Option<HashMap<Name, bool>>,
    /// The names that `foreach` binds here.
    pub loops: Vec<Name>,
}

impl Parser<'_> {
    pub fn peek(&self, ahead: usize) -> Token {
        self.tokens.get(self.at + ahead).copied().unwrap_or_else(|| {
            let end = self.tokens.last().map_or(0, |token| token.end);
            Token { kind: Kind::End, start: end, end, line: 0, is_in_first_column: false }
        })
    }

    pub fn error(&self, token: Token, message: impl Into<String>) -> Error {
        Error::new(ErrorKind::Syntax, message).at(Location::at_offset(self.file, self.text, token.start))
    }

    pub fn expected(&self, what: &str) -> Error {
        let token = self.peek(0);
        let found: String = self.text[token.start..token.end].chars().take(40).collect();
        match token.kind {
            Kind::End => self.error(token, format!("expected {what}, but the statement ends: indent a line to go on")),
            _ => self.error(token, format!("expected {what}, found `{found}`")),
        }
    }

    pub fn is_keyword(&self, ahead: usize, keyword: &str) -> bool {
        let token = self.peek(ahead);
        let spelt = self.text[token.start..token.end].chars().map(|c| plain(c).to_ascii_lowercase());
        token.kind == Kind::Word && spelt.eq(keyword.chars())
    }

    pub fn is_mark(&self, ahead: usize, mark: char) -> bool {
        self.peek(ahead).kind == Kind::Mark(mark)
    }

    pub fn take_keyword(&mut self, keyword: &str) -> bool {
        let is_there = self.is_keyword(0, keyword);
        self.at += usize::from(is_there);
        is_there
    }

    pub fn take_mark(&mut self, mark: char) -> bool {
        let is_there = self.is_mark(0, mark);
        self.at += usize::from(is_there);
        is_there
    }

    pub fn keyword(&mut self, keyword: &str) -> Result<()> {
        if self.take_keyword(keyword) { Ok(()) } else { Err(self.expected(&format!("`{keyword}`"))) }
    }

    pub fn mark(&mut self, mark: char) -> Result<()> {
        if self.take_mark(mark) { Ok(()) } else { Err(self.expected(&format!("`{mark}`"))) }
    }

    pub fn name(&mut self, what: &str) -> Result<Name> {
        let token = self.peek(0);
        let spelt = &self.text[token.start..token.end];
        let name = match token.kind {
            Kind::Word if spelt.is_ascii() => self.terms.words.intern(spelt),
            Kind::Word => self.terms.words.intern(&spelt.chars().map(plain).collect::<String>()),
            Kind::Quoted => {
                let mut inside = spelt.chars();
                inside.next();
                inside.next_back();
                self.terms.words.intern(&source::unescaped(inside.as_str()))
            }
            _ => return Err(self.expected(what)),
        };
        self.at += 1;
        Ok(name)
    }

    pub fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth == MAX_DEPTH {
            let place = Location::at_offset(self.file, self.text, self.peek(0).start);
            return Err(Error::new(ErrorKind::Limit, format!("nested more than {MAX_DEPTH} levels deep")).at(place));
        }
        self.depth += 1;
        let result = read(self);
        self.depth -= 1;
        result
    }

    /// A whole statement, which may be a default.
    pub fn sentence(&mut self) -> Result<Term> {
        let start = self.peek(0);
        let term = self.expression(0)?;
        if self.terms.head(term) == Head::Usually { Ok(term) } else { self.sorted(term, true, start) }
    }

    /// An operand of the given sort, whose own operators bind at least so tightly.
    pub fn operand(&mut self, tightness: u8, is_statement: bool) -> Result<Term> {
        let start = self.peek(0);
        let term = self.expression(tightness)?;
        self.sorted(term, is_statement, start)
    }

    pub fn description(&mut self) -> Result<Term> {
        self.operand(0, false)
    }

    pub fn sorted(&mut self, term: Term, is_statement: bool, start: Token) -> Result<Term> {
        let head = self.terms.head(term);
        match head {
            Head::Usually if self.quotes == 0 || self.sorts.is_some() => {
                Err(self.error(start, "`usually` must be the whole of an assertion or a question"))
            }
            Head::Variable(name) if self.quotes > 0 => {
                match self.sorts.as_mut().map(|sorts| *sorts.entry(name).or_insert(is_statement)) {
                    Some(sort) if sort != is_statement => {
                        Err(self.error(start, "this variable stands both for a statement and for a description"))
                    }
                    _ => Ok(term),
                }
            }
            _ if head.is_statement() == is_statement => Ok(term),
            _ if !is_statement => Ok(self.terms.make(Head::Truth, [term])),
            Head::Individual(name) if self.terms.words.text(name) == "true" => {
                Ok(self.terms.make(Head::Conjunction, []))
            }
            Head::Individual(name) if self.terms.words.text(name) == "false" => {
                Ok(self.terms.make(Head::Disjunction, []))
            }
            Head::And | Head::Or | Head::Not if self.terms.head(self.terms.parts(term)[0]) == Head::Truth => {
                Err(self
                    .error(start, "`and`, `or` and `not` combine descriptions: for statements use `&`, `|` and `~`"))
            }
            _ if matches!(self.peek(0).kind, Kind::Word | Kind::Quoted) => {
                Err(self.expected("`is`, `same` or `usually`"))
            }
            _ => Err(self.error(start, "expected a statement, but this is a description without `is` or `same`")),
        }
    }

    fn operator(&self, ahead: usize) -> Option<(Head, u8)> {
        let is_it = |spelling: &str| match self.peek(ahead).kind {
            Kind::Mark(mark) => spelling.ends_with(mark),
            _ => self.is_keyword(ahead, spelling),
        };
        OPERATORS.iter().find(|operator| is_it(operator.0)).map(|&(_, head, tightness)| (head, tightness))
    }

    pub fn expression(&mut self, least: u8) -> Result<Term> {
        self.nested(|this| {
            let start = this.peek(0);
            let mut left = this.unary()?;
            while let Some((head, tightness)) = this.operator(0).filter(|&(_, tightness)| tightness >= least) {
                let joins_statements = tightness < PREDICATION;
                let mut parts = vec![this.sorted(left, joins_statements, start)?];
                while parts.len() == 1 || head.is_associative() && this.operator(0) == Some((head, tightness)) {
                    this.at += 1;
                    parts.push(this.operand(tightness + u8::from(head != Head::Implication), joins_statements)?);
                }
                if tightness == PREDICATION && this.operator(0).is_some_and(|(_, next)| next == PREDICATION) {
                    return Err(this.error(this.peek(0), CHAINED));
                }
                // `a and (b and c)` is `a and b and c`, so that the metalevel gives them one name.
                if let Some(last) = parts.pop_if(|last| head.is_associative() && this.terms.head(*last) == head) {
                    parts.extend(this.terms.parts(last));
                }
                left = this.terms.make(head, parts);
            }
            Ok(left)
        })
    }

    fn unary(&mut self) -> Result<Term> {
        let (head, part) = if self.take_mark('~') {
            (Head::Negation, self.operand(PREDICATION, true)?)
        } else if self.take_keyword("not") {
            (Head::Not, self.operand(TIGHTEST, false)?)
        } else if self.take_mark('^') {
            self.quotes += 1;
            let quoted = self.expression(TIGHTEST)?;
            self.quotes -= 1;
            (Head::Quote, quoted)
        } else {
            return self.primary();
        };
        Ok(self.terms.make(head, [part]))
    }

    fn primary(&mut self) -> Result<Term> {
        if self.take_mark('(') {
            let inside = self.bracketed()?;
            self.mark(')')?;
            return Ok(inside);
        }
        let head = if self.take_keyword("nothing") {
            Head::Nothing
        } else if self.take_keyword("something") {
            Head::Something
        } else if self.take_mark('=') {
            Head::Variable(self.name("a variable's name")?)
        } else if self.operator(0).is_some() {
            return Err(self.expected("a description"));
        } else {
            let name = self.name("a description")?;
            if self.loops.contains(&name) { Head::Variable(name) } else { Head::Individual(name) }
        };
        Ok(self.terms.make(head, []))
    }

    fn link(&self, ahead: usize) -> Option<Link> {
        Link::ALL.into_iter().find(|link| self.is_keyword(ahead, link.keyword()))
    }

    fn bracketed(&mut self) -> Result<Term> {
        if self.is_keyword(0, "any") && self.is_mark(1, '=') {
            self.at += 2;
            let variable = self.name("a variable's name")?;
            self.keyword("such-that")?;
            let statement = self.operand(0, true)?;
            return Ok(self.terms.make(Head::Any(variable), [statement]));
        }
        let is_named = matches!(self.peek(1).kind, Kind::Word | Kind::Quoted);
        if self.peek(0).kind == Kind::Word && self.text[..self.peek(0).end].ends_with('?') && self.operator(1).is_none()
        {
            return Err(self.expected("`is?`, `which?`, `is-there?`, `parents?` or `children?` at the start of a line"));
        }
        // `(a or b)` joins two individuals, and `(an Or [arg1 x])` has a concept.
        let ends_concept =
            self.is_mark(2, ')') || self.is_mark(2, '[') || self.is_mark(2, '(') && self.link(3).is_some();
        if !((self.is_keyword(0, "a") || self.is_keyword(0, "an"))
            && is_named
            && (self.operator(1).is_none() || ends_concept))
        {
            return self.expression(0);
        }
        self.at += 1;
        let (concept, mut attributions) = (self.name("a concept")?, Vec::new());
        while !self.is_mark(0, ')') {
            attributions.push(self.attribution()?);
        }
        Ok(self.terms.make(Head::Instance(concept), attributions))
    }

    fn attribution(&mut self) -> Result<Term> {
        let (link, closing) = if self.take_mark('[') {
            (Link::Unique, ']')
        } else if self.take_mark('(') {
            let link = self.link(0).ok_or_else(|| self.expected("`with`, `with-unique`, `with-every` or `of`"))?;
            self.at += 1;
            (link, ')')
        } else {
            return Err(self.expected("an attribution or `)`"));
        };
        let attribute = self.name("an attribute's name")?;
        let value = self.description()?;
        self.mark(closing)?;
        Ok(self.terms.make(Head::Attribution(link, attribute), [value]))
    }
}

const CHAINED: &str = "a predication has one `is`: join two with `&`, or start the next in the first column";
