//! Concepts and data ranges, by recursive descent over the grammar of Manchester syntax.
//!
//! A word is a keyword only where a name cannot stand, which the token after it decides.

use smallvec::SmallVec;

use super::{Keyword, Parser, ROLE_KINDS, Token, TokenKind};
use crate::model::{Concept, DataAtom, Kind, Role};
use crate::{ErrorKind, Result};

impl Parser<'_, '_> {
    pub fn concept(&mut self) -> Result<Concept> {
        self.expression(false)
    }

    /// A concept, or with `data` a data range.
    pub fn expression(&mut self, data: bool) -> Result<Concept> {
        let first = self.operand(data)?;
        if !matches!(self.token.keyword, Keyword::And | Keyword::Or) {
            return Ok(first);
        }
        let mut disjuncts = SmallVec::<[Concept; 4]>::new();
        let mut conjuncts = SmallVec::<[Concept; 4]>::from_slice(&[first]);
        loop {
            if !self.eat_keyword(Keyword::And) {
                disjuncts.push(self.scope.ontology.concepts.and(conjuncts.drain(..)));
                if !self.eat_keyword(Keyword::Or) {
                    return Ok(self.scope.ontology.concepts.or(disjuncts));
                }
            }
            conjuncts.push(self.operand(data)?);
        }
    }

    fn operand(&mut self, data: bool) -> Result<Concept> {
        self.scope.enter(self.token.start)?;
        let concept = self.primary(data)?;
        self.scope.leave(self.token.start)?;
        Ok(concept)
    }

    /// The operand of `not` or of a restriction. Brackets around it add no level of nesting.
    fn filler(&mut self, data: bool) -> Result<Concept> {
        if self.token.is('(') { self.primary(data) } else { self.operand(data) }
    }

    /// Whether the current token is the keyword `not`, and not a name such as `Not`.
    pub fn at_not(&self) -> bool {
        self.token.keyword == Keyword::Not
            && (matches!(self.text(self.token), "not" | "¬") || {
                let mut ahead = self.ahead();
                let (second, third) = (ahead.next(), ahead.next());
                second.can_start_concept() && (!second.keyword.is_infix() || third.ends_statement())
            })
    }

    fn primary(&mut self, data: bool) -> Result<Concept> {
        let token = self.token;
        match token.kind {
            _ if self.at_not() => {
                self.advance();
                Ok(!self.filler(data)?)
            }
            TokenKind::Symbol('(') => {
                self.advance();
                let concept = self.expression(data)?;
                self.close(token, ')')?;
                Ok(concept)
            }
            TokenKind::Symbol('{') => self.enumeration(data),
            _ if data => self.datatype(),
            TokenKind::Symbol(symbol @ ('⊤' | '⊥')) => {
                self.advance();
                Ok(Concept::THING.negated_if(symbol == '⊥'))
            }
            TokenKind::Symbol(symbol @ ('∃' | '∀')) => {
                self.advance();
                let role = self.role()?;
                self.expect('.')?;
                self.quantified(role, token, if symbol == '∃' { Keyword::Some } else { Keyword::Only })
            }
            _ if self.at_inverse() => {
                let role = self.role()?;
                self.restriction(role, token)
            }
            _ => {
                let token = self.name_token("a class")?;
                if self.token.keyword.follows_role() || self.token.is('⁻') {
                    let role = Role::named(self.resolve(token, ROLE_KINDS)?);
                    let role = if self.eat('⁻') { role.inverse() } else { role };
                    return self.restriction(role, token);
                }
                self.class(token)
            }
        }
    }

    pub fn class(&mut self, token: Token) -> Result<Concept> {
        Ok(match self.text(token) {
            "Thing" => Concept::THING,
            "Nothing" => Concept::NOTHING,
            _ => {
                let name = self.resolve(token, &[Kind::Class])?;
                self.scope.class(name)
            }
        })
    }

    fn enumeration(&mut self, data: bool) -> Result<Concept> {
        let open = self.advance();
        let members = self.list(|parser| parser.singleton(data))?;
        self.close(open, '}')?;
        Ok(self.scope.ontology.concepts.or(members))
    }

    /// The concept of one individual, or with `data` the range of one value.
    pub fn singleton(&mut self, data: bool) -> Result<Concept> {
        Ok(if data {
            let value = self.literal()?;
            self.scope.ontology.concepts.data(DataAtom::Value(value))
        } else {
            let individual = self.individual()?;
            self.scope.ontology.concepts.nominal(individual)
        })
    }

    /// What follows a role that began at `start`.
    fn restriction(&mut self, role: Role, start: Token) -> Result<Concept> {
        if !self.token.keyword.follows_role() {
            return Err(self.expected("`some`, `only`, `min`, `max`, `exactly` or `value`"));
        }
        match self.advance().keyword {
            Keyword::HasSelf => {
                self.role_used(role, false, start.start)?;
                Ok(self.scope.ontology.concepts.has_self(role))
            }
            Keyword::Value => {
                let data = self.is_data_role(role) || !self.is_object_role(role) && self.at_literal();
                self.role_used(role, data, start.start)?;
                let value = self.singleton(data)?;
                Ok(self.scope.ontology.concepts.some(role, value))
            }
            keyword => self.quantified(role, start, keyword),
        }
    }

    fn quantified(&mut self, role: Role, start: Token, keyword: Keyword) -> Result<Concept> {
        let counts = matches!(keyword, Keyword::Min | Keyword::Max | Keyword::Exactly);
        let mut number = 1;
        if counts {
            number = self.scope.cardinality(self.text(self.token), self.token.start)?;
            self.advance();
        }
        let qualified = !counts || self.at_filler();
        let data = self.is_data_role(role) || qualified && self.at_data_range(role);
        if data && matches!(keyword, Keyword::TypicalSome | Keyword::TypicalOnly) {
            return Err(self.scope.error(ErrorKind::Invalid, start.start, "data values cannot be typical"));
        }
        self.role_used(role, data, start.start)?;
        let filler = if qualified { self.filler(data)? } else { Concept::THING };
        let concepts = &mut self.scope.ontology.concepts;
        Ok(match keyword {
            Keyword::Only => concepts.only(role, filler),
            Keyword::Max => concepts.at_most(number, role, filler),
            Keyword::Exactly => concepts.exactly(number, role, filler),
            Keyword::TypicalSome => concepts.typical_some(role, filler),
            Keyword::TypicalOnly => concepts.typical_only(role, filler),
            _ => concepts.at_least(number, role, filler),
        })
    }

    /// Whether the optional filler of a number restriction is there.
    fn at_filler(&self) -> bool {
        self.token.can_start_concept()
            && (!self.token.keyword.follows_concept() || {
                let next = self.ahead().next();
                !matches!(self.token.keyword, Keyword::And | Keyword::Or)
                    && (!next.can_start_concept() || next.keyword.is_infix())
            })
    }
}
