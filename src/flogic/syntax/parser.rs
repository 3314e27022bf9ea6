//! The grammar.
//!
//! ```text
//! statement   = conjunction [":-" conjunction] "." | "?-" conjunction "."
//! conjunction = literal {"," literal}
//! literal     = molecule | term comparison term
//! molecule    = term [("isa" | "::") term] ["[" method {";" method} "]"]
//! method      = term ["@" "(" molecule {"," molecule} ")"] ("->" | "*->") molecule
//! ```

use smallvec::SmallVec;

use super::lexer::{self, Kind, Lexer, Token};
use super::safety::Variables;
use crate::flogic::Program;
use crate::flogic::rule::{Body, Comparison, Pattern, Query, Relation, Rule, Term};
use crate::flogic::settings::Pulse;
use crate::formats::source;
use crate::{Budget, Error, ErrorKind, Location, Result};

/// What messages call a query that is in no file.
pub(crate) const QUERY: &str = "<query>";
const MAX_DEPTH: usize = 100;
const MAX_PARAMETERS: usize = 32;
/// Of atoms and comparisons in one body. A join recurses once for each atom.
const MAX_LITERALS: usize = 500;

/// Adds the statements of `text` to `program`.
pub(crate) fn read(program: &mut Program, text: &str, budget: &Budget) -> Result<()> {
    let file = program.file.clone();
    let mut parser = Parser::new(program, &file, text, budget);
    if text[parser.token.start..].starts_with('<') {
        return Err(parser.error("this is HTML or XML, not F-logic"));
    }
    while parser.token.kind != Kind::End {
        parser.statement()?;
    }
    Ok(())
}

pub(crate) fn read_query(program: &mut Program, text: &str) -> Result<()> {
    let mut parser = Parser::new(program, QUERY, text, &Budget::unlimited());
    parser.eat(Kind::Ask);
    let query = parser.query(None)?;
    parser.eat(Kind::Mark('.'));
    parser.expect(Kind::End, "`,` or the end of the query")?;
    parser.program.queries.push(query);
    Ok(())
}

struct Parser<'a> {
    program: &'a mut Program,
    file: &'a str,
    text: &'a str,
    lexer: Lexer<'a>,
    token: Token,
    /// Where the token before ended.
    previous: usize,
    pulse: Pulse,
    variables: Variables<'a>,
    in_body: bool,
    /// The conjunction being read, and the line of each of its atoms.
    body: Body,
    lines: Vec<u32>,
}

impl<'a> Parser<'a> {
    fn new(program: &'a mut Program, file: &'a str, text: &'a str, budget: &Budget) -> Self {
        let mut lexer = Lexer::new(text);
        let (token, pulse) = (lexer.next(), Pulse::new(budget));
        let (variables, body, lines) = Default::default();
        Self { program, file, text, lexer, token, previous: 0, pulse, variables, in_body: false, body, lines }
    }

    fn statement(&mut self) -> Result<()> {
        let line = self.token.line;
        self.variables.clear();
        if self.eat(Kind::Ask) {
            let query = self.query(Some(line))?;
            self.program.queries.push(query);
            return self.expect(Kind::Mark('.'), "`,` or `.`");
        }
        self.conjunction(false)?;
        if !self.eat(Kind::If) {
            self.expect(Kind::Mark('.'), "`.`, `,` or `:-`")?;
            return self.facts();
        }
        let mut heads = std::mem::take(&mut self.body.atoms);
        self.conjunction(true)?;
        self.expect(Kind::Mark('.'), "`,` or `.`")?;
        let body = self.safe_body("rule", heads.iter_mut().flat_map(|head| &mut head.terms))?;
        self.program.rules.push(Rule { heads, body, line: Some(line) });
        Ok(())
    }

    fn facts(&mut self) -> Result<()> {
        if let Some((name, offset)) = self.variables.first() {
            let message = format!("unsafe fact: `{name}` is a variable. For a name, use lower case or '{name}'");
            return Err(self.error_at(ErrorKind::Invalid, message, offset));
        }
        self.body.atoms.iter().for_each(|atom| self.program.facts.extend(atom.row(&[])));
        self.program.lines.extend(&self.lines);
        Ok(())
    }

    fn query(&mut self, line: Option<u32>) -> Result<Query> {
        let start = self.token.start;
        self.conjunction(true)?;
        let (names, mut shown) = self.variables.shown();
        let body = self.safe_body("query", shown.iter_mut())?;
        Ok(Query { text: on_one_line(&self.text[start..self.previous]), body, names, shown, line })
    }

    fn safe_body<'t>(&mut self, what: &str, results: impl Iterator<Item = &'t mut Term>) -> Result<Body> {
        let mut body = std::mem::take(&mut self.body);
        self.variables.bind(&mut body, results).map_err(|(name, offset)| {
            let message = format!("unsafe {what}: no atom of the body gives `{name}` a value");
            self.error_at(ErrorKind::Invalid, message, offset)
        })?;
        Ok(body)
    }

    fn conjunction(&mut self, in_body: bool) -> Result<()> {
        self.in_body = in_body;
        self.body.atoms.clear();
        self.lines.clear();
        loop {
            self.literal()?;
            if in_body && self.body.atoms.len() + self.body.tests.len() > MAX_LITERALS {
                return Err(self.limit(format!("a body may have {MAX_LITERALS} atoms and comparisons")));
            }
            if !self.eat(Kind::Mark(',')) {
                return Ok(());
            }
        }
    }

    fn literal(&mut self) -> Result<()> {
        let (first, atoms) = (self.token, self.body.atoms.len());
        let left = self.molecule(0)?;
        if self.body.atoms.len() > atoms {
            return Ok(());
        }
        let comparison = match self.token.kind {
            Kind::Compare(comparison) if self.in_body => comparison,
            Kind::Compare(_) => return Err(self.error("a comparison belongs in the body of a rule, or in a query")),
            // In a body, `X<-1` is `X < -1`.
            Kind::If if self.in_body && self.spelling(self.token).starts_with('<') => {
                self.lexer.split(self.token);
                Comparison::Less
            }
            _ if self.spelling(first).eq_ignore_ascii_case("not") => {
                return Err(self.error_at(ErrorKind::Syntax, lexer::NEGATION, first.start));
            }
            Kind::Mark('(') => return Err(self.error("predicates are not supported: write p(a, b) as a[p -> b]")),
            _ if self.in_body => return Err(self.expected("`isa`, `::`, `[` or a comparison")),
            _ => return Err(self.expected("`isa`, `::` or `[`")),
        };
        self.advance();
        let right = self.term()?;
        self.body.tests.push((left, comparison, right));
        Ok(())
    }

    /// Adds the molecule's atoms to the conjunction, and returns the object that they are about.
    fn molecule(&mut self, depth: usize) -> Result<Term> {
        if depth > MAX_DEPTH {
            return Err(self.limit(format!("molecules may nest {MAX_DEPTH} deep")));
        }
        self.pulse.beat()?;
        let object = self.term()?;
        self.class(object)?;
        if self.eat(Kind::Mark('[')) {
            self.method(object, depth)?;
            while self.eat(Kind::Mark(';')) || self.eat(Kind::Mark(',')) {
                self.method(object, depth)?;
            }
            self.expect(Kind::Mark(']'), "`;` or `]`")?;
        }
        Ok(object)
    }

    fn class(&mut self, object: Term) -> Result<()> {
        let relation = match self.token.kind {
            Kind::Sub => Relation::SUB,
            Kind::Isa => Relation::ISA,
            Kind::Name | Kind::Variable if self.spelling(self.token).eq_ignore_ascii_case("isa") => Relation::ISA,
            _ => return Ok(()),
        };
        self.lines.push(self.token.line);
        self.advance();
        let class = self.term()?;
        self.body.atoms.push(Pattern::new(if self.in_body { relation } else { relation.link() }, &[object, class]));
        Ok(())
    }

    fn method(&mut self, object: Term, depth: usize) -> Result<()> {
        let line = self.token.line;
        let mut terms = SmallVec::from_slice(&[object, self.term()?]);
        if self.eat(Kind::Mark('@')) {
            self.parameters(&mut terms, depth)?;
        }
        let Kind::Arrow { inheritable } = self.token.kind else { return Err(self.expected("`->`, `*->` or `@`")) };
        let relation = Relation::method(terms.len() - 2, inheritable);
        self.advance();
        terms.push(self.molecule(depth + 1)?);
        self.body.atoms.push(Pattern { relation, terms });
        self.lines.push(line);
        Ok(())
    }

    fn parameters(&mut self, terms: &mut SmallVec<[Term; 4]>, depth: usize) -> Result<()> {
        if !self.eat(Kind::Mark('(')) {
            terms.push(self.term()?);
            return Ok(());
        }
        while !self.eat(Kind::Mark(')')) {
            if terms.len() > 2 {
                self.expect(Kind::Mark(','), "`,` or `)`")?;
            }
            if terms.len() == 2 + MAX_PARAMETERS {
                return Err(self.limit(format!("a method may have {MAX_PARAMETERS} parameters")));
            }
            terms.push(self.molecule(depth + 1)?);
        }
        Ok(())
    }

    fn term(&mut self) -> Result<Term> {
        let text = self.spelling(self.token);
        let symbols = &mut self.program.symbols;
        let term = match self.token.kind {
            Kind::Variable => self.variables.mention(text, self.token.start),
            Kind::Name if text.is_ascii() => Term::Constant(symbols.intern(text)),
            Kind::Name => Term::Constant(symbols.intern(&text.chars().map(source::plain).collect::<String>())),
            Kind::Number => Term::Constant(symbols.number(text)),
            Kind::Quoted(quote) => {
                let mut inside = text.chars();
                _ = (inside.next(), inside.next_back());
                let content = source::unescaped(inside.as_str());
                let is_bare = quote == '\'' && lexer::is_bare_name(&content);
                Term::Constant(if is_bare { symbols.intern(&content) } else { symbols.quoted(&content, quote) })
            }
            _ => return Err(self.expected("a name, a variable, a string or a number")),
        };
        self.advance();
        Ok(term)
    }

    fn spelling(&self, token: Token) -> &'a str {
        &self.text[token.start..token.end]
    }

    fn advance(&mut self) -> Token {
        self.previous = self.token.end;
        std::mem::replace(&mut self.token, self.lexer.next())
    }

    fn eat(&mut self, kind: Kind) -> bool {
        let is_there = self.token.kind == kind;
        if is_there {
            self.advance();
        }
        is_there
    }

    fn expect(&mut self, kind: Kind, wanted: &str) -> Result<()> {
        if self.eat(kind) { Ok(()) } else { Err(self.expected(wanted)) }
    }

    /// What is missing at the end of a line is shown there, not at the next statement.
    fn expected(&self, wanted: &str) -> Error {
        let found = match self.token.kind {
            Kind::Bad(cause) => return self.error(cause),
            Kind::End => "the end of the input".into(),
            _ => format!("`{}`", self.spelling(self.token).chars().take(40).collect::<String>()),
        };
        let is_on_later_line = self.previous > 0 && self.text[self.previous..self.token.start].contains('\n');
        let offset = if is_on_later_line { self.previous } else { self.token.start };
        self.error_at(ErrorKind::Syntax, format!("expected {wanted}, found {found}"), offset)
    }

    fn limit(&self, limit: String) -> Error {
        self.error_at(ErrorKind::Limit, format!("this is past a limit: {limit}"), self.token.start)
    }

    fn error(&self, message: &str) -> Error {
        self.error_at(ErrorKind::Syntax, message, self.token.start)
    }

    fn error_at(&self, kind: ErrorKind, message: impl Into<String>, offset: usize) -> Error {
        Error::new(kind, message).at(Location::at_offset(self.file, self.text, offset))
    }
}

/// Well-formed text without its comments, line breaks and control characters.
fn on_one_line(text: &str) -> String {
    let (mut lexer, mut line, mut end) = (Lexer::new(text), String::new(), 0);
    loop {
        let token = lexer.next();
        if token.start == token.end {
            return line;
        }
        line.extend((token.start > end).then_some(' '));
        line.extend(text[token.start..token.end].chars().map(|c| if c.is_control() { ' ' } else { c }));
        end = token.end;
    }
}
