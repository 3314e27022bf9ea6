//! The nodes of a graph that is being written, and the triples of expressions (*OWL 2 Mapping to RDF Graphs*, table 1).
//!
//! An expression unfolds one level at a time, as a syntax asks for it, so the graph is never held whole.

use std::borrow::Cow;

use crate::formats::form::{Expression, Form, Member, Quantifier};
use crate::formats::rdf::term::*;
use crate::formats::vocabulary::iri_of_name;
use crate::model::{AnnotationValue, Kind, Literal, Name, Ontology, Role};
use crate::{Error, ErrorKind, Result};

#[derive(Clone)]
pub(super) enum Node<'a> {
    Word(Term),
    Iri(&'a str),
    Name(Name),
    /// A blank node that several triples share.
    Shared(usize),
    Literal(&'a Literal),
    Count(u32),
    Flag(bool),
    /// A class expression, or with `true` a data range.
    Expression(Expression, bool),
    Blank(Vec<Edge<'a>>),
    List(Vec<Node<'a>>),
}

/// A predicate and an object.
pub(super) type Edge<'a> = (Node<'a>, Node<'a>);

/// A node as a syntax needs it.
pub(super) enum View<'a> {
    Iri(Cow<'a, str>),
    Label(String),
    /// A lexical form, a datatype's IRI and a language.
    Literal(Cow<'a, str>, Cow<'a, str>, Option<&'a str>),
    Blank(Vec<Edge<'a>>),
    List(Vec<Node<'a>>),
}

pub(super) fn edge<'a>(predicate: Term, object: impl Into<Node<'a>>) -> Edge<'a> {
    (Node::Word(predicate), object.into())
}

impl From<Term> for Node<'_> {
    fn from(term: Term) -> Self {
        Self::Word(term)
    }
}

impl From<Name> for Node<'_> {
    fn from(name: Name) -> Self {
        Self::Name(name)
    }
}

impl From<Role> for Node<'_> {
    fn from(role: Role) -> Self {
        if role.is_inverse() { Self::Blank(vec![edge(INVERSE_OF, role.name())]) } else { role.name().into() }
    }
}

impl<'a> From<Member<'a>> for Node<'a> {
    fn from(member: Member<'a>) -> Self {
        match member {
            Member::Individual(name) => Self::Name(name),
            Member::Value(literal) => Self::Literal(literal),
        }
    }
}

impl<'a> From<&'a AnnotationValue> for Node<'a> {
    fn from(value: &'a AnnotationValue) -> Self {
        match value {
            &AnnotationValue::Name(name) => Self::Name(name),
            AnnotationValue::Literal(literal) => Self::Literal(literal),
        }
    }
}

pub(super) fn is_data_role(ontology: &Ontology, role: Role) -> bool {
    ontology.names.is(role.name(), Kind::DataProperty)
}

impl<'a> Node<'a> {
    pub fn list<T: Into<Self>>(members: impl IntoIterator<Item = T>) -> Self {
        Self::List(members.into_iter().map(Into::into).collect())
    }

    /// The node, with the outermost level of an expression spelt out.
    pub fn unfolded(self, ontology: &'a Ontology) -> Result<Self> {
        let Self::Expression(expression, data) = self else { return Ok(self) };
        let part = |operand| Self::Expression(operand, data);
        let built = |connective, operand: Self| {
            Self::Blank(vec![edge(TYPE, if data { DATATYPE } else { CLASS }), edge(connective, operand)])
        };
        let restriction = |role: Role, demands: &[Edge<'a>]| {
            Self::Blank([&[edge(TYPE, RESTRICTION), edge(ON_PROPERTY, role)], demands].concat())
        };
        Ok(match Form::of(&ontology.concepts, expression) {
            Form::Thing => Self::Word(if data { LITERAL } else { THING }),
            Form::Nothing if data => built(DATATYPE_COMPLEMENT_OF, LITERAL.into()),
            Form::Nothing => NOTHING.into(),
            Form::Class(name) | Form::Datatype(name, []) => name.into(),
            Form::Datatype(name, facets) => {
                let facets = facets.iter().map(|facet| Self::Blank(vec![(facet.0.into(), Self::Literal(&facet.1))]));
                Self::Blank(vec![
                    edge(TYPE, DATATYPE),
                    edge(ON_DATATYPE, name),
                    edge(WITH_RESTRICTIONS, Self::list(facets)),
                ])
            }
            Form::Not(operand) => built(if data { DATATYPE_COMPLEMENT_OF } else { COMPLEMENT_OF }, part(operand)),
            Form::And(operands) => built(INTERSECTION_OF, Self::list(operands.into_iter().map(part))),
            Form::Or(operands) => built(UNION_OF, Self::list(operands.into_iter().map(part))),
            Form::OneOf(members) => built(ONE_OF, Self::list(members)),
            Form::Value(role, member) => restriction(role, &[edge(HAS_VALUE, member)]),
            Form::HasSelf(role) => restriction(role, &[edge(HAS_SELF, Self::Flag(true))]),
            Form::Restriction(role, quantifier, filler) => {
                let data = is_data_role(ontology, role);
                let (is_qualified, filler) =
                    (filler != crate::model::Concept::THING, Self::Expression(filler.into(), data));
                let (number, plain, qualified) = match quantifier {
                    Quantifier::Some => return Ok(restriction(role, &[edge(SOME_VALUES_FROM, filler)])),
                    Quantifier::Only => return Ok(restriction(role, &[edge(ALL_VALUES_FROM, filler)])),
                    Quantifier::Min(number) => (number, MIN_CARDINALITY, MIN_QUALIFIED_CARDINALITY),
                    Quantifier::Max(number) => (number, MAX_CARDINALITY, MAX_QUALIFIED_CARDINALITY),
                    Quantifier::Exactly(number) => (number, CARDINALITY, QUALIFIED_CARDINALITY),
                    Quantifier::TypicalSome | Quantifier::TypicalOnly => {
                        return Err(Error::new(ErrorKind::Invalid, "OWL has no defeasible quantifiers"));
                    }
                };
                if is_qualified {
                    let on = if data { ON_DATA_RANGE } else { ON_CLASS };
                    restriction(role, &[edge(qualified, Self::Count(number)), edge(on, filler)])
                } else {
                    restriction(role, &[edge(plain, Self::Count(number))])
                }
            }
        })
    }

    pub fn view(self, ontology: &'a Ontology) -> Result<View<'a>> {
        Ok(match self {
            Self::Expression(..) => self.unfolded(ontology)?.view(ontology)?,
            Self::Word(term) => View::Iri(term.iri().into()),
            Self::Iri(iri) => View::Iri(iri_of_name(iri)),
            Self::Name(name) if ontology.names.text(name).starts_with("_:") => {
                View::Label(format!("i{}", name.index()))
            }
            Self::Name(name) => View::Iri(iri_of_name(ontology.names.text(name))),
            Self::Shared(number) => View::Label(format!("b{number}")),
            Self::Literal(Literal { lexical, datatype, language }) => {
                View::Literal(Cow::Borrowed(lexical), iri_of_name(ontology.names.text(*datatype)), language.as_deref())
            }
            Self::Count(number) => View::Literal(number.to_string().into(), NON_NEGATIVE_INTEGER.iri().into(), None),
            Self::Flag(flag) => View::Literal(flag.to_string().into(), BOOLEAN.iri().into(), None),
            Self::Blank(edges) => View::Blank(edges),
            Self::List(members) if members.is_empty() => View::Iri(NIL.iri().into()),
            Self::List(members) => View::List(members),
        })
    }
}
