//! Reads `.kb` statements. Imports are read first, wherever they stand, so that every word can match their names.

use std::borrow::Cow;

use crate::Result;
use crate::formats::scope::{Import, Scope, unescaped};
use crate::formats::syntax::{Dialect, Keyword, Lexer, Parser, ROLE_KINDS, Token, TokenKind, characteristic};
use crate::model::{Axiom, Characteristic, Concept, Kind, Name, Role};

const ANY_KIND: &[Kind] = &[Kind::Class, Kind::ObjectProperty, Kind::DataProperty, Kind::Individual, Kind::Datatype];

pub(in crate::formats) fn read(scope: &mut Scope, import: Import) -> Result<()> {
    for (offset, target) in imports(scope.text) {
        let line = scope.position(offset).line;
        import(scope.ontology, &target, line)?;
    }
    let mut reader = Reader { parser: Parser::new(scope, Dialect::Kb), undecided: Vec::new() };
    while reader.parser.token.kind != TokenKind::End {
        if !reader.parser.token.ends_statement() {
            reader.parser.scope.tick()?;
            reader.statement()?;
        }
        if !reader.parser.token.ends_statement() {
            return Err(reader.parser.expected("the end of the statement"));
        }
        reader.parser.advance();
    }
    for name in reader.undecided {
        if !scope.ontology.names.is(name, Kind::DataProperty) {
            scope.used_as(name, Kind::ObjectProperty);
        }
    }
    Ok(())
}

/// The offset and the target of each `import`.
pub(in crate::formats) fn imports(text: &str) -> impl Iterator<Item = (usize, Cow<'_, str>)> {
    let line_starts = [0].into_iter().chain(memchr::memchr_iter(b'\n', text.as_bytes()).map(|end| end + 1));
    line_starts.filter_map(move |start| {
        let first = text.as_bytes()[start..].iter().find(|&&byte| byte != b' ' && byte != b'\t');
        first.filter(|first| first.eq_ignore_ascii_case(&b'i'))?;
        let mut lexer = Lexer::new(text, Dialect::Kb);
        lexer.offset = start;
        let target = (lexer.next().keyword == Keyword::Import).then(|| lexer.next())?;
        // Backslashes are the separators of Windows paths here.
        is_import_target(target).then(|| (start, unescaped(&text[target.start + 1..target.end - 1], false)))
    })
}

fn is_import_target(token: Token) -> bool {
    matches!(token.kind, TokenKind::String | TokenKind::Iri | TokenKind::Label)
}

/// Whether `r(a, …` stands here, after an optional `not`.
pub(in crate::formats) fn at_assertion(parser: &Parser) -> bool {
    let mut ahead = parser.ahead();
    let mut next = ahead.next();
    if parser.token.keyword == Keyword::Not && next.is_name() {
        next = ahead.next();
    } else if !parser.token.is_name() {
        return false;
    }
    let could_be_keyword = parser.token.keyword != Keyword::None;
    next.is('(') && (!could_be_keyword || ahead.next().is_name() && ahead.next().is(','))
}

/// `r(a, b)` or `not r(a, b)`, where `b` may be a data value.
pub(in crate::formats) fn role_assertion(parser: &mut Parser) -> Result<Axiom> {
    let negated = parser.ahead().next().is_name() && parser.eat_keyword(Keyword::Not);
    let offset = parser.token.start;
    let role = Role::named(parser.name(ROLE_KINDS, "a role")?);
    let open = parser.advance();
    let from = parser.individual()?;
    parser.expect(',')?;
    let data = parser.is_data_role(role) || parser.at_unmistakable_literal();
    parser.role_used(role, data, offset)?;
    let axiom = parser.assertion(role, from, data, negated)?;
    parser.close(open, ')')?;
    Ok(axiom)
}

/// The keyword of a class statement and the concept after it.
pub(in crate::formats) fn class_axiom(parser: &mut Parser) -> Result<(Keyword, Concept)> {
    if !(Keyword::Isa..=Keyword::UsuallyDisjoint).contains(&parser.token.keyword) {
        return Err(parser.expected("a keyword such as `isa`, `usually`, `equals` or `disjoint`"));
    }
    Ok((parser.advance().keyword, parser.concept()?))
}

struct Reader<'s, 'a> {
    parser: Parser<'s, 'a>,
    /// Roles that lead to individuals unless a later statement says otherwise.
    undecided: Vec<Name>,
}

impl Reader<'_, '_> {
    fn statement(&mut self) -> Result<()> {
        let first = self.parser.token;
        let mut ahead = self.parser.ahead();
        let second = ahead.next();
        let opens = first.keyword.opens_statement()
            && !second.ends_statement()
            && (!second.keyword.is_infix() || is_name_before({ ahead }.next()));
        let axiom = if (second.is('(') || first.keyword == Keyword::Not) && at_assertion(&self.parser) {
            Some(role_assertion(&mut self.parser)?)
        } else if opens {
            self.parser.advance();
            self.after_keyword(first)?
        } else if self.parser.at_not() {
            return self.about_class();
        } else if self.parser.at_inverse() {
            let after_role = if second.is('(') { [ahead.next(), ahead.next(), ahead.next()][2] } else { ahead.next() };
            if !is_about_role(after_role.keyword) {
                return self.about_class();
            }
            Some(self.about_role()?)
        } else if is_about_role(second.keyword) && first.is_name() {
            Some(self.about_role()?)
        } else if second.keyword == Keyword::Label && first.is_name() {
            let name = self.parser.name(ANY_KIND, "a name")?;
            self.parser.advance();
            let label = self.parser.literal()?;
            self.parser.scope.label(name, label);
            None
        } else if (Keyword::InstOf..=Keyword::DifferentFrom).contains(&second.keyword) && first.is_name() {
            Some(self.about_individual()?)
        } else {
            return self.about_class();
        };
        let defeasible = opens && matches!(first.keyword, Keyword::UsuallyAllEqual | Keyword::UsuallyAllDisjoint);
        if let Some(axiom) = axiom {
            self.parser.scope.add(axiom, defeasible, first.start);
        }
        Ok(())
    }

    fn about_class(&mut self) -> Result<()> {
        let start = self.parser.token.start;
        let left = self.parser.concept()?;
        let (axiom, defeasible) = match self.parser.token.keyword {
            keyword @ (Keyword::DisjointUnionOf | Keyword::UsuallyDisjointUnionOf) => {
                self.parser.advance();
                let parts = self.parser.list(Parser::concept)?;
                (Axiom::DisjointUnion(left, parts), keyword == Keyword::UsuallyDisjointUnionOf)
            }
            Keyword::HasKey => {
                self.parser.advance();
                (Axiom::Key(left, self.roles(false)?), false)
            }
            _ => {
                let (keyword, right) = class_axiom(&mut self.parser)?;
                let axiom = match keyword {
                    Keyword::Isa | Keyword::Usually => Axiom::SubClass(left, right),
                    Keyword::Equals | Keyword::UsuallyEquals => Axiom::Equivalent([left, right].into()),
                    _ => Axiom::Disjoint([left, right].into()),
                };
                (axiom, keyword >= Keyword::Usually)
            }
        };
        self.parser.scope.add(axiom, defeasible, start);
        Ok(())
    }

    fn about_individual(&mut self) -> Result<Axiom> {
        let parser = &mut self.parser;
        let individual = parser.individual()?;
        if parser.token.keyword == Keyword::Presumably {
            return Err(parser.expected("`inst-of` (only a query can say `presumably`)"));
        }
        Ok(match parser.advance().keyword {
            Keyword::InstOf => Axiom::Instance(individual, parser.concept()?),
            Keyword::SameAs => Axiom::Same([individual, parser.individual()?].into()),
            _ => Axiom::Different([individual, parser.individual()?].into()),
        })
    }

    fn about_role(&mut self) -> Result<Axiom> {
        let offset = self.parser.token.start;
        let role = self.parser.role()?;
        Ok(match self.parser.advance().keyword {
            Keyword::SubroleOf => {
                let sup = self.parser.role()?;
                self.of_one_kind(&[role, sup], offset)?;
                Axiom::SubRole(role, sup)
            }
            Keyword::Then => {
                let mut chain = vec![self.parser.role_used(role, false, offset)?, self.parser.object_role()?];
                while self.parser.eat_keyword(Keyword::Then) {
                    chain.push(self.parser.object_role()?);
                }
                if !self.parser.eat_keyword(Keyword::SubroleOf) {
                    return Err(self.parser.expected("`then` or `subrole-of`"));
                }
                Axiom::Chain(chain.into(), self.parser.object_role()?)
            }
            Keyword::InverseOf => {
                Axiom::InverseRoles(self.parser.role_used(role, false, offset)?, self.parser.object_role()?)
            }
            Keyword::Domain => {
                self.of_one_kind(&[role], offset)?;
                Axiom::Domain(role, self.parser.concept()?)
            }
            _ => {
                let data = self.parser.is_data_role(role) || self.parser.at_data_range(role);
                Axiom::Range(self.parser.role_used(role, data, offset)?, self.parser.expression(data)?)
            }
        })
    }

    /// Records roles that must all lead to data values or all to individuals.
    fn of_one_kind(&mut self, roles: &[Role], offset: usize) -> Result<()> {
        let data = roles.iter().any(|&role| self.parser.is_data_role(role));
        if data || roles.iter().any(|&role| self.parser.is_object_role(role)) {
            return roles.iter().try_for_each(|&role| self.parser.role_used(role, data, offset).map(drop));
        }
        self.undecided.extend(roles.iter().map(|role| role.name()));
        Ok(())
    }

    fn roles(&mut self, of_one_kind: bool) -> Result<Box<[Role]>> {
        let offset = self.parser.token.start;
        let roles = self.parser.list(Parser::role)?;
        roles.chunks(if of_one_kind { roles.len() } else { 1 }).try_for_each(|all| self.of_one_kind(all, offset))?;
        Ok(roles)
    }

    /// The rest of a statement that opens with a keyword. Declarations are no axioms.
    fn after_keyword(&mut self, opening: Token) -> Result<Option<Axiom>> {
        let parser = &mut self.parser;
        let offset = parser.token.start;
        Ok(Some(match opening.keyword {
            Keyword::Default => reiter_default(parser)?,
            Keyword::AllEqual | Keyword::UsuallyAllEqual => Axiom::Equivalent(parser.list(Parser::concept)?),
            Keyword::AllDisjoint | Keyword::UsuallyAllDisjoint => Axiom::Disjoint(parser.list(Parser::concept)?),
            Keyword::AllSame => Axiom::Same(parser.list(Parser::individual)?),
            Keyword::AllDifferent => Axiom::Different(parser.list(Parser::individual)?),
            Keyword::EqualRoles => Axiom::EquivalentRoles(self.roles(true)?),
            Keyword::DisjointRoles => Axiom::DisjointRoles(self.roles(true)?),
            Keyword::Datatype => {
                let name = parser.datatype_name()?;
                parser.scope.used_as(name, Kind::Datatype);
                if !parser.eat_keyword(Keyword::Equals) {
                    return Ok(None);
                }
                Axiom::DatatypeDefinition(name, parser.expression(true)?)
            }
            _ => match characteristic(parser.text(opening).as_bytes()) {
                Some(Characteristic::Functional) => {
                    let role = parser.role()?;
                    self.of_one_kind(&[role], offset)?;
                    Axiom::Characteristic(Characteristic::Functional, role)
                }
                Some(characteristic) => Axiom::Characteristic(characteristic, parser.object_role()?),
                None => return declaration(parser, opening.keyword).map(|()| None),
            },
        }))
    }
}

fn is_about_role(keyword: Keyword) -> bool {
    (Keyword::SubroleOf..=Keyword::Range).contains(&keyword)
}

/// Whether the infix keyword before `next` is a name, as in `transitive range`.
fn is_name_before(next: Token) -> bool {
    next.ends_statement() || next.is(',') || next.is(':')
}

fn declaration(parser: &mut Parser, keyword: Keyword) -> Result<()> {
    match keyword {
        Keyword::Import if is_import_target(parser.token) => _ = parser.advance(),
        Keyword::Import => return Err(parser.expected("a path in quotes")),
        Keyword::Prefix => {
            let prefix = if parser.token.kind == TokenKind::Word { parser.advance() } else { parser.token };
            let prefix = if prefix.kind == TokenKind::Word { parser.text(prefix) } else { "" };
            parser.expect(':')?;
            let namespace = parser.full_iri()?;
            parser.scope.declare_prefix(prefix, &namespace);
        }
        Keyword::Ontology => {
            let iri = parser.full_iri()?;
            parser.scope.name_ontology(iri.into());
        }
        Keyword::Class => _ = parser.list(|parser| parser.name_token("a class").and_then(|name| parser.class(name)))?,
        Keyword::Individual => _ = parser.list(Parser::individual)?,
        _ => {
            parser.list(|parser| {
                let (offset, role) = (parser.token.start, parser.role()?);
                parser.role_used(role, keyword == Keyword::DataRole, offset)
            })?;
        }
    }
    Ok(())
}

/// `prerequisite : justifications / consequent`, where only the consequent is required.
fn reiter_default(parser: &mut Parser) -> Result<Axiom> {
    let at_colon = |parser: &Parser| parser.text(parser.token).starts_with(':');
    let starts_with_curie = parser.token.kind == TokenKind::Curie && parser.scope.namespace("").is_some();
    parser.before_colon = true;
    let prerequisite = if at_colon(parser) && !starts_with_curie { Concept::THING } else { parser.concept()? };
    parser.before_colon = false;
    if !at_colon(parser) {
        return Err(parser.expected("`:` after the prerequisite"));
    }
    parser.resume_at(parser.token.start + 1);
    let justifications = if parser.token.is('/') { Box::default() } else { parser.list(Parser::concept)? };
    if !parser.eat('/') {
        return Err(parser.expected("`/` before the consequent"));
    }
    Ok(Axiom::Default { prerequisite, justifications, consequent: parser.concept()? })
}
