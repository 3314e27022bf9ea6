//! The metalevel: terms described in Omega itself.
//!
//! A name stands for itself, and any other term has an individual, its code. With variables, `↑` gives a description
//! of all the terms of that form. Codes are described only for the questions that speak of the metalevel.

use super::term::{Head, Link, Parts, Term, TermSet, Terms};

const DESCRIPTIONS: [&str; 9] =
    ["Instance-description", "And", "Or", "Not", "Abstraction", "Variable", "Constant", "Truth-value", "Quotation"];
const STATEMENTS: [&str; 7] =
    ["Predication", "Equivalence", "Default", "Conjunction", "Disjunction", "Negation", "Implication"];
const OTHERS: [&str; 5] = ["Description", "Statement", "Attribution", "Assertion", "Concept"];

/// The concepts in some terms that the metalevel has too.
pub(super) fn concepts_in(terms: &mut Terms, roots: &[Term]) -> Vec<Term> {
    let is_known = |name: &str| DESCRIPTIONS.iter().chain(&STATEMENTS).chain(&OTHERS).any(|&known| known == name);
    let is_meta = |head: &Head| matches!(*head, Head::Instance(name) if is_known(terms.words.text(name)));
    let heads: Vec<Head> = terms.subterms(roots).into_iter().map(|term| terms.head(term)).filter(is_meta).collect();
    heads.into_iter().map(|head| terms.make(head, [])).collect()
}

/// Replaces each `↑t` by what it is short for.
pub(super) fn expand(terms: &mut Terms, term: Term) -> Term {
    let (head, parts) = terms.split(term);
    if head == Head::Quote {
        return pattern(terms, parts[0]);
    }
    let expanded: Parts = parts.iter().map(|&part| expand(terms, part)).collect();
    if expanded == parts { term } else { terms.make(head, expanded) }
}

fn pattern(terms: &mut Terms, term: Term) -> Term {
    match terms.head(term) {
        Head::Variable(_) => term,
        _ if terms.is_ground(term) => code(terms, term),
        _ => shape(terms, term, pattern),
    }
}

fn code(terms: &mut Terms, term: Term) -> Term {
    if matches!(terms.head(term), Head::Individual(_)) { term } else { terms.make(Head::Code(term), []) }
}

fn instance(terms: &mut Terms, concept: &str, values: Vec<(Link, &str, Term)>) -> Term {
    let attribution = |(link, attribute, value): (Link, &str, Term)| {
        let attribute = terms.words.intern(attribute);
        terms.make(Head::Attribution(link, attribute), [value])
    };
    let attributions: Parts = values.into_iter().map(attribution).collect();
    let concept = terms.words.intern(concept);
    terms.make(Head::Instance(concept), attributions)
}

/// Longer chains of one operator are described as two halves, so that no description is as deep as a chain is long.
const MAX_CHAIN: usize = 8;

/// The instance description of a term, with its parts as `quote` gives them.
fn shape(terms: &mut Terms, term: Term, quote: fn(&mut Terms, Term) -> Term) -> Term {
    const PAIR: &[&str] = &["arg1", "arg2"];
    const SIDES: &[&str] = &["subject", "predicate"];
    let (head, mut parts) = terms.split(term);
    if head.is_associative() && parts.len() > 2 {
        let (first, rest) = parts.split_at(if parts.len() > MAX_CHAIN { parts.len() / 2 } else { 1 });
        parts = [first, rest].into_iter().map(|half| terms.make(head, half.iter().copied())).collect();
    }
    let mut values = Vec::new();
    let (concept, attributes) = match head {
        Head::Instance(concept) => {
            values.push((Link::Unique, "concept", terms.make(Head::Individual(concept), [])));
            values.extend(parts.drain(..).map(|part| (Link::With, "attribution", quote(terms, part))));
            ("Instance-description", &[][..])
        }
        Head::Attribution(link, attribute) => {
            values.push((Link::Unique, "kind", terms.individual(link.keyword())));
            values.push((Link::Unique, "attribute", terms.make(Head::Individual(attribute), [])));
            ("Attribution", &["value"][..])
        }
        Head::Any(variable) => {
            // The bound variable is part of the term, and no variable of a pattern.
            let bound = terms.make(Head::Variable(variable), []);
            values.push((Link::Unique, "variable", code(terms, bound)));
            if terms.is_ground(term) {
                values.push((Link::Unique, "statement", code(terms, parts[0])));
            }
            ("Abstraction", &[][..])
        }
        Head::And => ("And", PAIR),
        Head::Or => ("Or", PAIR),
        Head::Not => ("Not", &["arg"][..]),
        Head::Truth => ("Truth-value", &["arg"][..]),
        Head::Quote => ("Quotation", &["arg"][..]),
        Head::Variable(_) => ("Variable", &[][..]),
        Head::Is => ("Predication", SIDES),
        Head::Same => ("Equivalence", PAIR),
        Head::Usually => ("Default", SIDES),
        Head::Conjunction => ("Conjunction", PAIR),
        Head::Disjunction => ("Disjunction", PAIR),
        Head::Negation => ("Negation", &["arg"][..]),
        Head::Implication => ("Implication", &["antecedent", "consequent"][..]),
        _ => ("Constant", &[][..]),
    };
    values.extend(attributes.iter().zip(parts).map(|(&name, part)| (Link::Unique, name, quote(terms, part))));
    instance(terms, concept, values)
}

/// What the metalevel says of some codes, and of the assertions if its concepts are asked about.
pub(super) fn facts(terms: &mut Terms, mut codes: TermSet, asked: &[String], assertions: &[Term]) -> Vec<Term> {
    let mut facts = Vec::new();
    let mut state = |terms: &mut Terms, head: Head, concept: &str, members: Vec<Term>| {
        let sides = [terms.make(Head::Or, members), instance(terms, concept, Vec::new())];
        facts.push(terms.make(head, sides));
    };
    if asked.iter().any(|name| name == "Concept") {
        let name = |term: Term| match terms.head(term) {
            Head::Instance(concept) => Some(concept),
            _ => None,
        };
        let names: Vec<_> = terms.subterms(assertions).into_iter().filter_map(name).collect();
        let concepts: TermSet = names.into_iter().map(|name| terms.make(Head::Individual(name), [])).collect();
        state(terms, Head::Same, "Concept", concepts.all().into());
    }
    if asked.iter().any(|name| name != "Concept") {
        let asserted: Vec<Term> = assertions.iter().map(|&assertion| code(terms, assertion)).collect();
        codes.extend(asserted.iter().copied());
        state(terms, Head::Same, "Assertion", asserted);
    }
    for (general, special) in [("Description", &DESCRIPTIONS[..]), ("Statement", &STATEMENTS[..])] {
        if asked.iter().any(|name| name == general) {
            let kinds = special.iter().map(|name| instance(terms, name, Vec::new())).collect();
            state(terms, Head::Is, general, kinds);
        }
    }
    let mut next = 0;
    while let Some(&individual) = codes.all().get(next) {
        next += 1;
        let Head::Code(term) = terms.head(individual) else { continue };
        let description = shape(terms, term, code);
        codes.extend(terms.subterms(&[description]).into_iter().filter(|&t| matches!(terms.head(t), Head::Code(_))));
        // Where the parts tell the term apart from all others, the description has no other instance.
        let is_whole = match terms.head(term) {
            Head::Instance(_) | Head::Any(_) => false,
            head if head.is_associative() => terms.parts(term).len() == 2 && is_flat(terms, term),
            _ => !terms.parts(term).is_empty(),
        };
        facts.push(terms.make(if is_whole { Head::Same } else { Head::Is }, [individual, description]));
    }
    facts
}

/// Whether no operand has the term's own operator, so that no longer chain has the same description.
fn is_flat(terms: &Terms, term: Term) -> bool {
    terms.parts(term).iter().all(|&part| terms.head(part) != terms.head(term))
}
