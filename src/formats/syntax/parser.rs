//! A cursor over tokens, and the names and roles that it reads.

use super::{Dialect, Keyword, Lexer, Token, TokenKind};
use crate::formats::scope::{Scope, unescaped};
use crate::model::{Axiom, Kind, Name, Role};
use crate::{Error, ErrorKind, Result};

pub(crate) const ROLE_KINDS: &[Kind] = &[Kind::ObjectProperty, Kind::DataProperty];

pub(in crate::formats) struct Parser<'s, 'a> {
    pub scope: &'s mut Scope<'a>,
    /// The first token that has not been read.
    pub token: Token,
    /// Set before the colon of a Reiter default, which need not have space around it.
    pub before_colon: bool,
    pub(super) lexer: Lexer<'a>,
}

impl<'s, 'a> Parser<'s, 'a> {
    pub fn new(scope: &'s mut Scope<'a>, dialect: Dialect) -> Self {
        let mut lexer = Lexer::new(scope.text, dialect);
        Self { scope, token: lexer.next(), before_colon: false, lexer }
    }

    /// Moves on, and returns the token passed.
    pub fn advance(&mut self) -> Token {
        std::mem::replace(&mut self.token, self.lexer.next())
    }

    /// Goes on from an offset, with no bracket between it and the current token.
    pub fn resume_at(&mut self, offset: usize) {
        self.lexer.offset = offset;
        self.advance();
    }

    /// The tokens after the current one.
    pub fn ahead(&self) -> Lexer<'a> {
        self.lexer
    }

    pub fn text(&self, token: Token) -> &'a str {
        &self.scope.text[token.start..token.end]
    }

    /// The content of a token in quotes or angle brackets.
    pub fn content(&self, token: Token) -> std::borrow::Cow<'a, str> {
        unescaped(&self.scope.text[token.start + 1..token.end - 1], self.lexer.dialect == Dialect::Kb)
    }

    #[cold]
    pub fn expected(&self, what: &str) -> Error {
        match self.token.kind {
            TokenKind::Symbol('\'' | '"') => self.scope.unclosed(self.token.start),
            _ => self.scope.expected(self.token.start, what),
        }
    }

    pub fn eat(&mut self, symbol: char) -> bool {
        let found = self.token.is(symbol);
        if found {
            self.advance();
        }
        found
    }

    pub fn eat_keyword(&mut self, keyword: Keyword) -> bool {
        let found = self.token.keyword == keyword;
        if found {
            self.advance();
        }
        found
    }

    pub fn expect(&mut self, symbol: char) -> Result<()> {
        if self.eat(symbol) { Ok(()) } else { Err(self.expected(&format!("`{symbol}`"))) }
    }

    /// Reads the bracket that closes `open`.
    pub fn close(&mut self, open: Token, symbol: char) -> Result<()> {
        if self.eat(symbol) {
            return Ok(());
        }
        let opened = self.scope.position(open.start).line;
        Err(match self.token.kind {
            TokenKind::End => self.scope.unclosed(open.start),
            _ if self.scope.position(self.token.start).line > opened && self.scope.is_file() => {
                self.expected(&format!("`{symbol}` to close the `{}` on line {opened}", self.text(open)))
            }
            _ => self.expected(&format!("`{symbol}`")),
        })
    }

    /// One or more items with commas between them.
    pub fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Result<T>) -> Result<Box<[T]>> {
        let mut items = vec![item(self)?];
        while self.eat(',') {
            items.push(item(self)?);
        }
        Ok(items.into())
    }

    /// Takes the token of a name, which [`Self::resolve`] reads once its kind is known.
    pub fn name_token(&mut self, what: &str) -> Result<Token> {
        let token = self.token;
        let is_connective = matches!(token.keyword, Keyword::Not | Keyword::And | Keyword::Or);
        if !token.is_name() || is_connective && matches!(self.text(token), "not" | "and" | "or") {
            return Err(self.expected(what));
        }
        if self.before_colon && token.kind == TokenKind::Curie {
            let prefix = self.text(token).split(':').next().unwrap_or_default();
            if self.scope.namespace(prefix).is_none() && !prefix.is_empty() && self.ahead_has_no_colon() {
                self.token = Token { kind: TokenKind::Word, end: token.start + prefix.len(), ..token };
                self.lexer.offset = self.token.end;
            }
        }
        Ok(self.advance())
    }

    fn ahead_has_no_colon(&self) -> bool {
        let mut ahead = self.ahead();
        !std::iter::repeat_with(|| ahead.next()).take_while(|token| !token.ends_statement()).any(|token| token.is(':'))
    }

    /// Interns the name that a token stands for, where it must be of one of these kinds.
    pub fn resolve(&mut self, token: Token, kinds: &[Kind]) -> Result<Name> {
        let text = self.text(token);
        match token.kind {
            TokenKind::Iri => Ok(self.scope.iri(&self.content(token))),
            TokenKind::Label => self.scope.word(&self.content(token), kinds, token.start),
            TokenKind::Curie => {
                let (prefix, local) = text.split_once(':').unwrap_or_default();
                self.scope.curie(prefix, local, token.start)
            }
            _ if self.lexer.dialect == Dialect::Manchester && self.scope.own_namespace("").is_some() => {
                self.scope.curie("", text, token.start)
            }
            _ => self.scope.word(text, kinds, token.start),
        }
    }

    /// A name of one of these kinds, which is left for the caller to record.
    pub fn name(&mut self, kinds: &[Kind], what: &str) -> Result<Name> {
        let token = self.name_token(what)?;
        self.resolve(token, kinds)
    }

    pub fn full_iri(&mut self) -> Result<std::borrow::Cow<'a, str>> {
        if self.token.kind != TokenKind::Iri {
            return Err(self.expected("an IRI in angle brackets"));
        }
        let token = self.advance();
        Ok(self.content(token))
    }

    /// Reads what `role` relates `from` to, or does not: an individual, or with `data` a value.
    pub fn assertion(&mut self, role: Role, from: Name, data: bool, negated: bool) -> Result<Axiom> {
        Ok(if data {
            let value = self.singleton(true)?;
            Axiom::Instance(from, self.scope.ontology.concepts.some(role, value).negated_if(negated))
        } else {
            (if negated { Axiom::NotRelated } else { Axiom::Related })(role, from, self.individual()?)
        })
    }

    pub fn individual(&mut self) -> Result<Name> {
        let name = self.name(&[Kind::Individual], "an individual")?;
        Ok(self.scope.used_as(name, Kind::Individual))
    }

    /// Whether the current token is the keyword `inverse`, and not a name with that spelling.
    pub fn at_inverse(&self) -> bool {
        if self.token.keyword != Keyword::Inverse {
            return false;
        }
        let mut ahead = self.ahead();
        let (second, third) = (ahead.next(), ahead.next());
        second.is('(') && !ahead.next().is(',')
            || second.is_name() && (!second.keyword.is_infix() || third.keyword.is_infix() || third.ends_statement())
    }

    /// A role whose kind is left for the caller to record: see [`Self::role_used`].
    pub fn role(&mut self) -> Result<Role> {
        let (mut inverse, mut brackets) = (false, Vec::new());
        while self.at_inverse() {
            self.advance();
            inverse = !inverse;
            if self.token.is('(') {
                brackets.push(self.advance());
            }
        }
        let role = Role::named(self.name(ROLE_KINDS, "a role")?);
        brackets.into_iter().rev().try_for_each(|open| self.close(open, ')'))?;
        Ok(if inverse != self.eat('⁻') { role.inverse() } else { role })
    }

    pub fn object_role(&mut self) -> Result<Role> {
        let offset = self.token.start;
        let role = self.role()?;
        self.role_used(role, false, offset)
    }

    pub fn is_data_role(&self, role: Role) -> bool {
        self.scope.ontology.leads_to_data(Role::named(role.name()))
    }

    pub fn is_object_role(&self, role: Role) -> bool {
        role.is_inverse() || self.scope.ontology.names.is(role.name(), Kind::ObjectProperty)
    }

    /// Records that a role leads to data values, or to individuals. None does both.
    pub fn role_used(&mut self, role: Role, data: bool, offset: usize) -> Result<Role> {
        let (kind, other) = if data { (ROLE_KINDS[1], ROLE_KINDS[0]) } else { (ROLE_KINDS[0], ROLE_KINDS[1]) };
        let names = &self.scope.ontology.names;
        let name = names.text(role.name());
        let message = if role.is_inverse() && (data || self.is_data_role(role)) {
            format!("`{name}` leads to data values, so it has no inverse")
        } else if names.is(role.name(), kind) || !names.is(role.name(), other) {
            self.scope.used_as(role.name(), kind);
            return Ok(role);
        } else if data {
            format!("`{name}` leads to individuals elsewhere; if it should not, declare it as a `data-role` first")
        } else {
            format!("`{name}` leads to data values elsewhere, so it cannot lead to individuals here")
        };
        Err(self.scope.error(ErrorKind::Invalid, offset, message))
    }
}
