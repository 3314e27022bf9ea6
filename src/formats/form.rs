//! A stored concept as a person would write it, for every writer.
//!
//! Storage has only conjunction, `at least` and complement. This puts back `or`, `only`, `max`, `exactly`,
//! `value` and enumerations. Finding `exactly` again keeps the text linear where the stored form shares a filler.

use hashbrown::HashSet;

use crate::model::{Concept, Concepts, DataAtom, Literal, Name, Role, Shape};

#[derive(Clone, Copy, Debug)]
pub(super) enum Expression {
    Stored(Concept),
    Exactly(u32, Role, Concept),
    NotExactly(u32, Role, Concept),
}

impl From<Concept> for Expression {
    fn from(concept: Concept) -> Self {
        Self::Stored(concept)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Quantifier {
    Some,
    Only,
    Min(u32),
    Max(u32),
    Exactly(u32),
    TypicalSome,
    TypicalOnly,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Member<'a> {
    Individual(Name),
    Value(&'a Literal),
}

#[derive(Debug)]
pub(super) enum Form<'a> {
    Thing,
    Nothing,
    Class(Name),
    Datatype(Name, &'a [(Name, Literal)]),
    Not(Expression),
    And(Vec<Expression>),
    Or(Vec<Expression>),
    OneOf(Vec<Member<'a>>),
    Restriction(Role, Quantifier, Concept),
    Value(Role, Member<'a>),
    HasSelf(Role),
}

/// The only member of a concept such as `{a}`.
fn member(concepts: &Concepts, concept: Concept) -> Option<Member<'_>> {
    match concepts.shape(concept) {
        _ if concept.is_negated() => None,
        Shape::Nominal(individual) => Some(Member::Individual(individual)),
        Shape::Data(atom) => match concepts.data_atom(atom) {
            DataAtom::Value(value) => Some(Member::Value(value)),
            _ => None,
        },
        _ => None,
    }
}

impl<'a> Form<'a> {
    pub fn of(concepts: &'a Concepts, expression: impl Into<Expression>) -> Self {
        let concept = match expression.into() {
            Expression::Stored(concept) => concept,
            Expression::Exactly(n, role, filler) => return Self::Restriction(role, Quantifier::Exactly(n), filler),
            Expression::NotExactly(n, role, filler) => return Self::Not(Expression::Exactly(n, role, filler)),
        };
        match (concepts.shape(concept), concept.is_negated()) {
            (Shape::Thing, false) => Self::Thing,
            (Shape::Thing, true) => Self::Nothing,
            (Shape::And(operands), false) => match joined(concepts, operands, false)[..] {
                [only] => Self::of(concepts, only),
                ref all => Self::And(all.into()),
            },
            (Shape::And(operands), true) => {
                if let Some(members) = operands.iter().map(|&operand| member(concepts, !operand)).collect() {
                    return Self::OneOf(members);
                }
                let are_complements = operands.iter().all(|operand| !operand.is_negated())
                    && operands.iter().all(|&operand| concepts.as_class(operand).is_some());
                match joined(concepts, operands, true)[..] {
                    _ if are_complements => Self::Not((!concept).into()),
                    [only] => Self::of(concepts, only),
                    ref all => Self::Or(all.into()),
                }
            }
            (Shape::AtLeast(1, role, filler), false) => match member(concepts, filler) {
                Some(member) => Self::Value(role, member),
                None => Self::Restriction(role, Quantifier::Some, filler),
            },
            (Shape::AtLeast(n, role, filler), false) => Self::Restriction(role, Quantifier::Min(n), filler),
            (Shape::AtLeast(1, role, filler), true) if is_plainer(concepts, !filler) => {
                Self::Restriction(role, Quantifier::Only, !filler)
            }
            (Shape::AtLeast(n @ 2.., role, filler), true) => Self::Restriction(role, Quantifier::Max(n - 1), filler),
            (Shape::TypicalSome(role, filler), false) => Self::Restriction(role, Quantifier::TypicalSome, filler),
            (Shape::TypicalSome(role, filler), true) => Self::Restriction(role, Quantifier::TypicalOnly, !filler),
            (_, true) => Self::Not((!concept).into()),
            (Shape::Class(name), false) => Self::Class(name),
            (Shape::Nominal(individual), false) => Self::OneOf(vec![Member::Individual(individual)]),
            (Shape::HasSelf(role), false) => Self::HasSelf(role),
            (Shape::Data(atom), false) => match concepts.data_atom(atom) {
                DataAtom::Datatype(name) => Self::Datatype(*name, &[]),
                DataAtom::Restricted(name, facets) => Self::Datatype(*name, facets),
                DataAtom::Value(value) => Self::OneOf(vec![Member::Value(value)]),
            },
        }
    }
}

/// Whether `r only filler` reads better than `not (r some not filler)`.
fn is_plainer(concepts: &Concepts, filler: Concept) -> bool {
    match concepts.shape(filler) {
        Shape::And(operands) => {
            !filler.is_negated() && operands.iter().any(|operand| !operand.is_negated())
                || filler.is_negated() && operands.iter().any(|operand| operand.is_negated())
        }
        Shape::AtLeast(..) | Shape::TypicalSome(..) => true,
        _ => !filler.is_negated(),
    }
}

/// The operands of a conjunction, or their complements, with each `min n` and `max n` joined into `exactly n`.
fn joined(concepts: &Concepts, operands: &[Concept], negate: bool) -> Vec<Expression> {
    let bound = |operand: Concept| match concepts.shape(operand) {
        Shape::AtLeast(n, role, filler) => Some((n - u32::from(operand.is_negated()), role, filler)),
        _ => None,
    };
    let maxima = operands.iter().filter(|operand| operand.is_negated()).filter_map(|&operand| bound(operand));
    let maxima: HashSet<_> = maxima.filter(|&(n, ..)| n > 0).collect();
    let minima = operands.iter().filter(|operand| !operand.is_negated()).filter_map(|&operand| bound(operand));
    let exact: HashSet<_> = minima.filter(|minimum| maxima.contains(minimum)).collect();
    let join = |&operand: &Concept| match bound(operand).filter(|bound| exact.contains(bound)) {
        None => Some(Expression::Stored(operand.negated_if(negate))),
        Some(_) if operand.is_negated() => None,
        Some((n, role, filler)) if negate => Some(Expression::NotExactly(n, role, filler)),
        Some((n, role, filler)) => Some(Expression::Exactly(n, role, filler)),
    };
    operands.iter().filter_map(join).collect()
}
