//! The axioms in the sections of a Manchester document.

use super::heading::Heading;
use super::read::{Frame, Reader, Section};
use super::rule::rule;
use crate::Result;
use crate::formats::annotate::add_annotated;
use crate::formats::syntax::{Keyword, Parser, TokenKind, characteristic};
use crate::model::{Axiom, Characteristic, Concept, Kind, Name, Role};

#[derive(Clone, Copy)]
enum Subject {
    None,
    Class(Concept),
    /// With whether it leads to data.
    Role(Role, bool),
    Individual(Name),
    Datatype(Name),
}

impl Reader<'_, '_> {
    pub fn section(&mut self, Section { frame, heading, offset }: Section) -> Result<()> {
        let subject = frame.map_or(Ok(Subject::None), |frame| self.subject(frame))?;
        self.parser.resume_at(offset);
        self.parser.advance();
        loop {
            let remarks = self.leading_remarks()?;
            let parser = &mut self.parser;
            let start = parser.token.start;
            let axiom = match subject {
                Subject::None => standing_alone(parser, heading)?,
                Subject::Class(class) => about_class(parser, heading, class)?,
                Subject::Role(role, data) => about_role(parser, heading, role, data)?,
                Subject::Individual(name) => about_individual(parser, heading, name)?,
                Subject::Datatype(name) => Axiom::DatatypeDefinition(name, parser.expression(true)?),
            };
            add_annotated(parser.scope, axiom, &remarks, start, self.options);
            if !parser.eat(',') {
                return Ok(());
            }
        }
    }

    fn subject(&mut self, frame: Frame) -> Result<Subject> {
        let parser = &mut self.parser;
        parser.resume_at(frame.offset);
        let subject = match frame.kind {
            Kind::Class => Subject::Class(parser.concept()?),
            Kind::Individual => Subject::Individual(parser.individual()?),
            Kind::Datatype => Subject::Datatype(parser.datatype_name()?),
            kind => Subject::Role(role_of_kind(parser, kind == Kind::DataProperty)?, kind == Kind::DataProperty),
        };
        if self.at_heading() { Ok(subject) } else { Err(self.parser.expected("a heading such as `SubClassOf:`")) }
    }
}

fn role_of_kind(parser: &mut Parser, data: bool) -> Result<Role> {
    let (offset, role) = (parser.token.start, parser.role()?);
    parser.role_used(role, data, offset)
}

/// A role that leads to individuals unless it is declared otherwise.
fn any_role(parser: &mut Parser) -> Result<Role> {
    let (offset, role) = (parser.token.start, parser.role()?);
    parser.role_used(role, parser.is_data_role(role), offset)
}

fn standing_alone(parser: &mut Parser, heading: Heading) -> Result<Axiom> {
    let roles = |parser: &mut Parser| {
        let mut data = None;
        parser.list(|parser| match data {
            Some(data) => role_of_kind(parser, data),
            None => any_role(parser).inspect(|&role| data = Some(parser.is_data_role(role))),
        })
    };
    Ok(match heading {
        Heading::EquivalentClasses => Axiom::Equivalent(parser.list(Parser::concept)?),
        Heading::DisjointClasses => Axiom::Disjoint(parser.list(Parser::concept)?),
        Heading::EquivalentProperties => Axiom::EquivalentRoles(roles(parser)?),
        Heading::DisjointProperties => Axiom::DisjointRoles(roles(parser)?),
        Heading::SameIndividual => Axiom::Same(parser.list(Parser::individual)?),
        Heading::DifferentIndividuals => Axiom::Different(parser.list(Parser::individual)?),
        _ => Axiom::Rule(Box::new(rule(parser)?)),
    })
}

fn about_class(parser: &mut Parser, heading: Heading, class: Concept) -> Result<Axiom> {
    Ok(match heading {
        Heading::SubClassOf => Axiom::SubClass(class, parser.concept()?),
        Heading::SuperClassOf => Axiom::SubClass(parser.concept()?, class),
        Heading::EquivalentTo => Axiom::Equivalent([class, parser.concept()?].into()),
        Heading::DisjointWith => Axiom::Disjoint([class, parser.concept()?].into()),
        Heading::DisjointUnionOf => Axiom::DisjointUnion(class, parser.list(Parser::concept)?),
        Heading::Individuals => Axiom::Instance(parser.individual()?, class),
        _ => {
            // The specification has spaces between a key's properties, and the OWL API commas.
            let mut key = vec![any_role(parser)?];
            while parser.eat(',') || parser.token.is_name() {
                key.push(any_role(parser)?);
            }
            Axiom::Key(class, key.into())
        }
    })
}

fn about_role(parser: &mut Parser, heading: Heading, role: Role, data: bool) -> Result<Axiom> {
    Ok(match heading {
        Heading::Domain => Axiom::Domain(role, parser.concept()?),
        Heading::Range => Axiom::Range(role, parser.expression(data)?),
        Heading::Characteristics => {
            let named = characteristic(parser.text(parser.token).as_bytes());
            let Some(characteristic) = named.filter(|&named| !data || named == Characteristic::Functional) else {
                return Err(parser.expected(if data {
                    "`Functional`"
                } else {
                    "a characteristic such as `Transitive`"
                }));
            };
            parser.advance();
            Axiom::Characteristic(characteristic, role)
        }
        Heading::SubPropertyOf => Axiom::SubRole(role, role_of_kind(parser, data)?),
        Heading::SuperPropertyOf => Axiom::SubRole(role_of_kind(parser, data)?, role),
        Heading::EquivalentTo => Axiom::EquivalentRoles([role, role_of_kind(parser, data)?].into()),
        Heading::DisjointWith => Axiom::DisjointRoles([role, role_of_kind(parser, data)?].into()),
        Heading::InverseOf => Axiom::InverseRoles(role, parser.object_role()?),
        _ => {
            let mut chain = vec![parser.object_role()?];
            while parser.token.kind == TokenKind::Word && parser.text(parser.token).eq_ignore_ascii_case("o") {
                parser.advance();
                chain.push(parser.object_role()?);
            }
            if chain.len() == 1 { Axiom::SubRole(chain[0], role) } else { Axiom::Chain(chain.into(), role) }
        }
    })
}

fn about_individual(parser: &mut Parser, heading: Heading, name: Name) -> Result<Axiom> {
    Ok(match heading {
        Heading::Types => Axiom::Instance(name, parser.concept()?),
        Heading::SameAs => Axiom::Same([name, parser.individual()?].into()),
        Heading::DifferentFrom => Axiom::Different([name, parser.individual()?].into()),
        _ => {
            let negated = parser.eat_keyword(Keyword::Not);
            let (offset, role) = (parser.token.start, parser.role()?);
            let data = parser.is_data_role(role) || !parser.is_object_role(role) && parser.at_literal();
            parser.role_used(role, data, offset)?;
            parser.assertion(role, name, data, negated)?
        }
    })
}
