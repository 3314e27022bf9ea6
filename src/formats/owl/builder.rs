//! Builds an ontology from the constructors that a reader opens and closes, and the items between them.
//!
//! It is a stack machine: closing a constructor replaces its operands with its value, so nothing recurses.

use std::borrow::Cow;

use smallvec::SmallVec;

use super::tag::Tag;
use crate::formats::LoadOptions;
use crate::formats::annotate::{Remark, RemarkValue, annotate_name};
use crate::formats::scope::Scope;
use crate::model::{Concept, DataAtom, Kind, Literal, Name, Role};
use crate::{Error, ErrorKind, Result};

pub(super) enum Item<'a> {
    Name(Name),
    Number(u32),
    /// A lexical form, a datatype and a language.
    Literal(Cow<'a, str>, Option<Name>, Option<Cow<'a, str>>),
    Concept(Concept),
    Role(Role),
    /// A chain, or one group of a key.
    Roles(Vec<Role>),
    Remark(Box<Remark<'a>>),
    Variable(Name),
    /// Atoms of a rule: what they need to be non-empty, and their text.
    Atoms(Box<(Vec<Concept>, String)>),
}

struct Frame {
    tag: Tag,
    offset: usize,
    /// Where its operands start on the stack.
    base: usize,
}

pub(super) struct Builder<'s, 'a> {
    pub scope: &'s mut Scope<'a>,
    pub options: &'s LoadOptions,
    items: Vec<Item<'a>>,
    frames: Vec<Frame>,
}

impl<'s, 'a> Builder<'s, 'a> {
    pub fn new(scope: &'s mut Scope<'a>, options: &'s LoadOptions) -> Self {
        Self { scope, options, items: Vec::new(), frames: Vec::new() }
    }

    /// The offset of the innermost open constructor.
    pub fn innermost(&self) -> Option<usize> {
        self.frames.last().map(|frame| frame.offset)
    }

    pub fn open(&mut self, tag: Tag, offset: usize) -> Result<()> {
        let stands_alone = tag.is_axiom() || (Tag::Declaration..=Tag::AnnotationPropertyRange).contains(&tag);
        if self.frames.is_empty() && !stands_alone {
            return Err(self.scope.expected(offset, "an axiom"));
        }
        if !self.frames.is_empty() && stands_alone && tag != Tag::Annotation {
            return Err(self.scope.expected(offset, "an operand or the end of the axiom before"));
        }
        self.frames.push(Frame { tag, offset, base: self.items.len() });
        self.scope.enter(offset)
    }

    pub fn push(&mut self, item: Item<'a>, offset: usize) -> Result<()> {
        if self.frames.is_empty() {
            return Err(self.scope.expected(offset, "an axiom"));
        }
        self.items.push(item);
        Ok(())
    }

    /// Closes the innermost constructor.
    pub fn close(&mut self) -> Result<()> {
        let Some(Frame { tag, offset, base }) = self.frames.pop() else { return Ok(()) };
        self.scope.leave(offset)?;
        let remarks = self.items[base..].iter().take_while(|item| matches!(item, Item::Remark(_))).count();
        let (remarks, items) = self.items[base..].split_at(remarks);
        let mut operands = Operands { scope: self.scope, items: items.iter(), tag, offset };
        let value = if tag.is_axiom() {
            let remarks =
                remarks.iter().filter_map(|item| if let Item::Remark(remark) = item { Some(&**remark) } else { None });
            operands.axiom(remarks, self.options)?;
            None
        } else {
            operands.value(self.frames.is_empty(), self.options)?
        };
        if operands.items.len() > 0 {
            return Err(operands.error("has too many operands"));
        }
        self.items.truncate(base);
        self.items.extend(value);
        Ok(())
    }
}

/// The operands of one constructor, which its reader takes in turn.
pub(super) struct Operands<'o, 'a> {
    pub scope: &'o mut Scope<'a>,
    pub items: std::slice::Iter<'o, Item<'a>>,
    pub tag: Tag,
    pub offset: usize,
}

impl<'a> Operands<'_, 'a> {
    #[cold]
    pub fn error(&self, complaint: &str) -> Error {
        self.scope.error(ErrorKind::Syntax, self.offset, format!("`{}` {complaint}", self.tag.name()))
    }

    #[cold]
    pub fn lacks(&self, what: &str) -> Error {
        self.error(&format!("lacks {what} where it needs one"))
    }

    /// One or more operands, up to the last.
    pub fn all<T>(&mut self, mut operand: impl FnMut(&mut Self) -> Result<T>) -> Result<SmallVec<[T; 4]>> {
        let mut all = SmallVec::new();
        while all.is_empty() || self.items.len() > 0 {
            all.push(operand(self)?);
        }
        Ok(all)
    }

    pub fn name(&mut self) -> Result<Name> {
        match self.items.next() {
            Some(&Item::Name(name)) => Ok(name),
            _ => Err(self.lacks("an IRI")),
        }
    }

    pub fn individual(&mut self) -> Result<Name> {
        self.name().map(|name| self.scope.used_as(name, Kind::Individual))
    }

    pub fn class(&mut self) -> Result<Concept> {
        match self.items.next() {
            Some(&Item::Name(name)) => Ok(self.scope.class(name)),
            Some(&Item::Concept(concept)) => Ok(concept),
            _ => Err(self.lacks("a class")),
        }
    }

    /// A class, or a data range in a constructor about data.
    pub fn filler(&mut self) -> Result<Concept> {
        match self.items.as_slice() {
            &[Item::Name(name), ..] if self.tag.is_about_data() => {
                self.items.next();
                Ok(self.scope.datatype(name))
            }
            _ => self.class(),
        }
    }

    /// An object property, or a data property in a constructor about data.
    pub fn role(&mut self) -> Result<Role> {
        let kind = if self.tag.is_about_data() { Kind::DataProperty } else { Kind::ObjectProperty };
        match self.items.next() {
            Some(&Item::Name(name)) => Ok(Role::named(self.scope.used_as(name, kind))),
            Some(&Item::Role(role)) if kind == Kind::ObjectProperty => Ok(role),
            _ => Err(self.lacks("a property")),
        }
    }

    pub fn literal(&mut self) -> Result<Literal> {
        match self.items.next() {
            Some(Item::Literal(lexical, datatype, language)) => {
                Ok(self.scope.literal(lexical, *datatype, language.as_deref()))
            }
            _ => Err(self.lacks("a literal")),
        }
    }

    /// The concept of one individual, or the range of one value in a constructor about data.
    pub fn singleton(&mut self) -> Result<Concept> {
        if self.tag.is_about_data() {
            self.literal().map(|value| self.scope.ontology.concepts.data(DataAtom::Value(value)))
        } else {
            self.individual().map(|individual| self.scope.ontology.concepts.nominal(individual))
        }
    }

    fn remark(&mut self, property: Name) -> Result<Remark<'a>> {
        let value = match self.items.next() {
            Some(&Item::Name(name)) => RemarkValue::Name(name),
            Some(Item::Literal(text, datatype, language)) => {
                RemarkValue::Text(text.clone(), *datatype, language.clone())
            }
            _ => return Err(self.lacks("a value")),
        };
        Ok(Remark { property, value })
    }

    /// What a constructor that is no logical axiom leaves on the stack.
    fn value(&mut self, stands_alone: bool, options: &LoadOptions) -> Result<Option<Item<'a>>> {
        Ok(Some(match self.tag {
            Tag::Declaration | Tag::SubAnnotationPropertyOf | Tag::AnnotationPropertyDomain => {
                return self.all(Self::name).map(|_| None);
            }
            Tag::AnnotationPropertyRange => return self.all(Self::name).map(|_| None),
            Tag::AnnotationAssertion => {
                let (property, subject) = (self.name()?, self.name()?);
                let remark = self.remark(property)?;
                annotate_name(self.scope, subject, &remark, options);
                return Ok(None);
            }
            Tag::Annotation => {
                let remark = self.name().and_then(|property| self.remark(property))?;
                if stands_alone {
                    crate::formats::annotate::annotate_ontology(self.scope, &remark, options);
                    return Ok(None);
                }
                Item::Remark(Box::new(remark))
            }
            Tag::Class | Tag::Datatype => {
                let name = self.name()?;
                _ = if self.tag == Tag::Class { self.scope.class(name) } else { self.scope.datatype(name) };
                Item::Name(name)
            }
            Tag::ObjectProperty | Tag::DataProperty => Item::Name(self.role()?.name()),
            Tag::NamedIndividual => Item::Name(self.individual()?),
            Tag::AnnotationProperty => {
                Item::Name(self.name().map(|name| self.scope.used_as(name, Kind::AnnotationProperty))?)
            }
            Tag::ObjectInverseOf => Item::Role(self.role()?.inverse()),
            Tag::ObjectPropertyChain => Item::Roles(self.all(Self::role)?.into_vec()),
            Tag::Group => Item::Roles(self.group()?),
            Tag::Variable => Item::Variable(self.name()?),
            tag if (Tag::Body..=Tag::DifferentIndividualsAtom).contains(&tag) => Item::Atoms(Box::new(self.atoms()?)),
            _ => Item::Concept(self.expression()?),
        }))
    }

    /// Roles of either kind, which is left for the key to record.
    pub fn group(&mut self) -> Result<Vec<Role>> {
        let mut roles = Vec::new();
        while let Some(item) = self.items.next() {
            roles.push(match *item {
                Item::Name(name) => Role::named(name),
                Item::Role(role) => role,
                _ => return Err(self.lacks("a property")),
            });
        }
        Ok(roles)
    }

    fn expression(&mut self) -> Result<Concept> {
        use Tag::*;
        Ok(match self.tag {
            ObjectIntersectionOf | DataIntersectionOf => {
                self.all(Self::filler).map(|all| self.scope.ontology.concepts.and(all))?
            }
            ObjectUnionOf | DataUnionOf => self.all(Self::filler).map(|all| self.scope.ontology.concepts.or(all))?,
            ObjectOneOf | DataOneOf => self.all(Self::singleton).map(|all| self.scope.ontology.concepts.or(all))?,
            ObjectComplementOf | DataComplementOf => !self.filler()?,
            ObjectHasSelf => self.role().map(|role| self.scope.ontology.concepts.has_self(role))?,
            ObjectSomeValuesFrom | DataSomeValuesFrom | ObjectAllValuesFrom | DataAllValuesFrom => {
                let (role, filler) = (self.role()?, self.filler()?);
                let universal = matches!(self.tag, ObjectAllValuesFrom | DataAllValuesFrom);
                self.scope.ontology.concepts.some(role, filler.negated_if(universal)).negated_if(universal)
            }
            ObjectHasValue | DataHasValue => {
                let (role, value) = (self.role()?, self.singleton()?);
                self.scope.ontology.concepts.some(role, value)
            }
            DatatypeRestriction => {
                let datatype = self.name().map(|name| self.scope.used_as(name, Kind::Datatype))?;
                let facets = self.all(|operands| Ok((operands.name()?, operands.literal()?)))?;
                self.scope.ontology.concepts.data(DataAtom::Restricted(datatype, facets.into_boxed_slice()))
            }
            ObjectMinCardinality
            | DataMinCardinality
            | ObjectMaxCardinality
            | DataMaxCardinality
            | ObjectExactCardinality
            | DataExactCardinality => {
                let Some(&Item::Number(number)) = self.items.next() else { return Err(self.lacks("a number")) };
                let role = self.role()?;
                let filler = if self.items.len() > 0 { self.filler()? } else { Concept::THING };
                let concepts = &mut self.scope.ontology.concepts;
                match self.tag {
                    ObjectMinCardinality | DataMinCardinality => concepts.at_least(number, role, filler),
                    ObjectMaxCardinality | DataMaxCardinality => concepts.at_most(number, role, filler),
                    _ => concepts.exactly(number, role, filler),
                }
            }
            _ => return Err(self.error("cannot stand here")),
        })
    }
}
