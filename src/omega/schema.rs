//! Assertions with variables, and the form in which they need the fewest instances.
//!
//! The variables of a predication range over descriptions. Those of a composite statement range over individuals, as
//! in a Prolog clause: over descriptions, `Nothing` and `Something` would satisfy any premise. The exception is a
//! variable that some class is said to be in, as in the induction principle.

use super::compile::{Bound, Compiler};
use super::term::{Bindings, Head, Link, Term, Terms};
use crate::Result;
use crate::model::Name;

/// A larger clause is instantiated as it stands.
const MAX_REWRITTEN: u32 = 1_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Range {
    Individuals,
    /// The statement holds of all descriptions just if it holds of all individuals.
    Pointwise,
    Descriptions,
}

#[derive(Clone, Debug)]
pub(super) struct Schema {
    pub body: Term,
    pub variables: Vec<(Name, Range)>,
}

impl Schema {
    pub fn new(compiler: &mut Compiler, statement: Term) -> Result<Self> {
        let terms = &mut compiler.terms;
        let (mut body, mut individuals) = (statement, Vec::new());
        if !matches!(terms.head(statement), Head::Is | Head::Usually) {
            let classes = class_variables(terms, statement);
            individuals.extend(terms.variables(statement).iter().filter(|variable| !classes.contains(variable)));
            if terms.size(statement) <= MAX_REWRITTEN {
                body = rewrite_clause(terms, statement, &individuals);
                body = abstracted(compiler, body, &individuals)?;
            }
        }
        let terms = &compiler.terms;
        let range = |variable: Name| match (terms.head(body), terms.parts(body)) {
            (Head::Is, &[subject, predicate])
                if is_on_path(terms, subject, variable) && is_monotone(terms, predicate, variable) =>
            {
                Range::Pointwise
            }
            (Head::Usually, _) => Range::Individuals,
            _ if individuals.contains(&variable) => Range::Individuals,
            _ => Range::Descriptions,
        };
        Ok(Self { body, variables: terms.variables(body).iter().map(|&name| (name, range(name))).collect() })
    }

    /// The two concepts and attributes of `(a C (with p =x)) is (a D (with q =x))`, which is a role inclusion.
    pub fn as_inclusion(&self, terms: &Terms) -> Option<[(Name, Name); 2]> {
        let (&[(variable, Range::Pointwise)], &[subject, predicate]) = (&self.variables[..], terms.parts(self.body))
        else {
            return None;
        };
        let attribute = |term: Term| match (terms.head(term), terms.parts(term)) {
            (Head::Instance(concept), &[only]) => match (terms.head(only), terms.head(terms.parts(only)[0])) {
                (Head::Attribution(Link::With | Link::Of, name), value) if value == Head::Variable(variable) => {
                    Some((concept, name))
                }
                _ => None,
            },
            _ => None,
        };
        let (sub, sup) = (attribute(subject)?, attribute(predicate)?);
        (!terms.is_tupled(sub.0, sub.1)).then_some([sub, sup])
    }
}

/// The variables that are the predicate of something other than one individual.
fn class_variables(terms: &Terms, statement: Term) -> Vec<Name> {
    let class = |term: Term| match (terms.head(term), terms.parts(term)) {
        (Head::Is, &[subject, predicate]) if !is_singular(terms, subject) => Some(vec![predicate]),
        (Head::Same, sides) if !sides.iter().all(|&side| is_singular(terms, side)) => Some(sides.to_vec()),
        _ => None,
    };
    let variable = |term: Term| match terms.head(term) {
        Head::Variable(name) => Some(name),
        _ => None,
    };
    terms.subterms(&[statement]).into_iter().filter_map(class).flatten().filter_map(variable).collect()
}

fn is_singular(terms: &Terms, term: Term) -> bool {
    terms.head(term).is_individual() || matches!(terms.head(term), Head::Variable(_))
}

/// Whether the variable occurs once, and the description distributes over unions in its place.
fn is_on_path(terms: &Terms, description: Term, variable: Name) -> bool {
    let mut open = terms.parts(description).iter().filter(|&&part| terms.has(part, variable));
    match (terms.head(description), open.next(), open.next()) {
        (Head::Variable(name), ..) => name == variable,
        (Head::Attribution(Link::Every, _), ..) => false,
        (Head::And | Head::Instance(_) | Head::Attribution(..), Some(&part), None) => is_on_path(terms, part, variable),
        _ => false,
    }
}

fn is_monotone(terms: &Terms, description: Term, variable: Name) -> bool {
    use Head::{And, Attribution, Instance, Or, Variable};
    !terms.has(description, variable)
        || matches!(terms.head(description), And | Or | Instance(_) | Attribution(..) | Variable(_))
            && terms.parts(description).iter().all(|&part| is_monotone(terms, part, variable))
}

/// The predicate of a statement about the variable, unless it has the variable again.
fn said_of(terms: &Terms, statement: Term, variable: Name) -> Option<Term> {
    match (terms.head(statement), terms.parts(statement)) {
        (Head::Is, &[subject, predicate]) if terms.head(subject) == Head::Variable(variable) => {
            (!terms.has(predicate, variable)).then_some(predicate)
        }
        _ => None,
    }
}

/// Removes the variables that only link premises, and turns a clause about one individual into a predication.
fn rewrite_clause(terms: &mut Terms, clause: Term, individuals: &[Name]) -> Term {
    let (Head::Implication, &[antecedent, conclusion]) = (terms.head(clause), terms.parts(clause)) else {
        return clause;
    };
    let mut premises = terms.conjuncts(antecedent);
    let inner: Vec<Name> = individuals.iter().copied().filter(|&name| !terms.has(conclusion, name)).collect();
    while inner.iter().any(|&variable| eliminate(terms, &mut premises, variable, individuals)) {}
    for &variable in individuals {
        let said: Option<Vec<Term>> = premises.iter().map(|&premise| said_of(terms, premise, variable)).collect();
        if let (Some(said), Some(predicate)) = (said, said_of(terms, conclusion, variable)) {
            let subject = terms.make(Head::And, said);
            return terms.is(subject, predicate);
        }
    }
    terms.given(&premises, conclusion)
}

/// Rewrites the premises without a variable that the conclusion lacks, if that can be done.
fn eliminate(terms: &mut Terms, premises: &mut Vec<Term>, variable: Name, individuals: &[Name]) -> bool {
    let said: Vec<Term> = premises.iter().filter_map(|&premise| said_of(terms, premise, variable)).collect();
    let is_link = |premise: Term| terms.has(premise, variable) && said_of(terms, premise, variable).is_none();
    let [link] = premises.iter().copied().filter(|&premise| is_link(premise)).collect::<Vec<_>>()[..] else {
        return false;
    };
    let is_other_individual = |subject: Term| match terms.head(subject) {
        Head::Variable(name) => name != variable && individuals.contains(&name),
        head => head.is_individual(),
    };
    let rewritten = match (terms.head(link), terms.parts(link)) {
        // A premise that is a rule of its own holds of all values of its own variables.
        (Head::Implication, _) if said.is_empty() => {
            let members = terms.make(Head::Any(variable), [link]);
            terms.is(Term::SOMETHING, members)
        }
        (Head::Is, &[subject, predicate]) if is_other_individual(subject) && is_on_path(terms, predicate, variable) => {
            let value = terms.make(Head::And, said);
            terms.substitute_one(link, variable, value)
        }
        _ => return false,
    };
    premises.retain(|&premise| !terms.has(premise, variable));
    premises.push(rewritten);
    true
}

/// `Something is (any =x such-that σ)`, for a variable of a composite statement whose abstraction is exact.
fn abstracted(compiler: &mut Compiler, statement: Term, individuals: &[Name]) -> Result<Term> {
    let terms = &mut compiler.terms;
    if terms.head(statement) == Head::Is {
        return Ok(statement);
    }
    let (variables, spare) = (terms.variables(statement).to_vec(), terms.make(Head::Spare(0), []));
    let mut candidates: Vec<Name> = variables.iter().copied().filter(|name| individuals.contains(name)).collect();
    let conclusion = terms.parts(statement).last().copied();
    candidates.sort_by_key(|&name| conclusion.and_then(|conclusion| said_of(terms, conclusion, name)).is_none());
    for variable in candidates {
        let others: Bindings = variables.iter().filter(|&&name| name != variable).map(|&name| (name, spare)).collect();
        let sample = compiler.terms.substitute(statement, &others);
        if compiler.members(variable, sample, Bound::Above)?.is_some() {
            let members = compiler.terms.make(Head::Any(variable), [statement]);
            return Ok(compiler.terms.is(Term::SOMETHING, members));
        }
    }
    Ok(statement)
}
