//! SWRL rules as the OWL API writes them in Manchester syntax: `Person(?x), age(?x, ?n) -> Aged(?x)`.

use crate::Result;
use crate::formats::syntax::{Parser, ROLE_KINDS};
use crate::formats::vocabulary::is_built_in_datatype;
use crate::model::{Concept, Kind, Role, Rule};

const BUILT_INS: &str = "http://www.w3.org/2003/11/swrlb#";

pub(super) fn rule(parser: &mut Parser) -> Result<Rule> {
    let (text, start) = (parser.scope.text, parser.token.start);
    let body = atoms(parser)?;
    if !text[parser.token.start..].starts_with("->") {
        return Err(parser.expected("`,` or `->`"));
    }
    parser.resume_at(parser.token.start + 2);
    let head = atoms(parser)?;
    Ok(Rule { body, head, text: text[start..parser.token.start].split_whitespace().collect::<Vec<_>>().join(" ") })
}

/// What must be non-empty for a list of atoms to match.
fn atoms(parser: &mut Parser) -> Result<Vec<Concept>> {
    if !parser.token.can_start_concept() || parser.scope.text[parser.token.start..].starts_with("->") {
        return Ok(Vec::new());
    }
    Ok(parser.list(atom)?.into_iter().flatten().collect())
}

fn atom(parser: &mut Parser) -> Result<Option<Concept>> {
    let first = parser.token;
    let word = parser.text(first);
    if word.eq_ignore_ascii_case("SameAs") || word.eq_ignore_ascii_case("DifferentFrom") {
        parser.advance();
        return arguments(parser).map(|_| None);
    }
    if parser.at_inverse() {
        let role = parser.object_role()?;
        return arguments(parser).map(|_| Some(parser.scope.ontology.concepts.some(role, Concept::THING)));
    }
    if !first.is_name() || !parser.ahead().next().is('(') {
        let data = parser.at_data_expression(false);
        let expression = parser.expression(data)?;
        return arguments(parser).map(|_| (!data).then_some(expression));
    }
    parser.advance();
    let arity = arguments(parser)?;
    let name = parser.resolve(first, if arity == 1 { &[Kind::Class, Kind::Datatype] } else { ROLE_KINDS })?;
    let names = &parser.scope.ontology.names;
    let iri = names.text(name);
    Ok(if iri.starts_with(BUILT_INS) || is_built_in_datatype(iri) || names.is(name, Kind::Datatype) {
        None
    } else if arity == 1 {
        Some(parser.class(first)?)
    } else if ROLE_KINDS.iter().any(|&kind| names.is(name, kind)) {
        Some(parser.scope.ontology.concepts.some(Role::named(name), Concept::THING))
    } else {
        // A built-in of someone's own, or a role that is not declared: either may match.
        None
    })
}

/// Reads the arguments of an atom, and counts them.
fn arguments(parser: &mut Parser) -> Result<usize> {
    let open = parser.token;
    parser.expect('(')?;
    let all = parser.list(|parser| match () {
        () if parser.eat('?') => parser.name_token("a variable").map(drop),
        () if parser.at_literal() => parser.literal().map(drop),
        () => parser.individual().map(drop),
    })?;
    parser.close(open, ')').map(|()| all.len())
}
