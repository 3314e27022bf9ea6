//! Reads class expressions, data ranges, roles and lists (*OWL 2 Mapping to RDF Graphs*, tables 11 to 15).
//!
//! Each blank node is read once, so shared nodes cost nothing more and cycles are noticed. The limits apply to the
//! expression as a tree, which is what writers and messages have to show.

use super::kinds::Uses;
use super::mapper::{Failure, Mapped, Mapper, require};
use super::term::*;
use crate::formats::vocabulary::RDF;
use crate::model::{Concept, DataAtom, Kind, Literal, Name, Role};
use crate::nesting::MAX_NESTING;
use crate::{Error, ErrorKind, Warning};

/// How many parts an expression may have once its shared blank nodes are written out.
const MAX_PARTS: u32 = 10_000_000;

/// A concept, and the measures of its tree.
#[derive(Clone, Copy)]
pub(super) struct Expression {
    concept: Concept,
    extent: Extent,
}

#[derive(Clone, Copy, Default)]
struct Extent {
    height: u32,
    parts: u32,
}

/// The expression being read: whether it is a data range, how deep it lies, and what it has so far.
struct Frame {
    data: bool,
    depth: usize,
    extent: Extent,
}

impl Frame {
    fn outermost(data: bool) -> Self {
        Self { data, depth: 0, extent: Extent::default() }
    }
}

fn limit(message: String) -> Failure {
    Error::new(ErrorKind::Limit, message).into()
}

/// Whether a triple with this predicate makes its subject an expression.
pub(super) fn defines(predicate: Term) -> bool {
    predicate.is_connective() || predicate.is_constraint() || predicate == ON_DATATYPE
}

impl Mapper<'_> {
    /// A data range if `data`, and else a class expression.
    pub fn expression(&mut self, term: Term, data: bool) -> Mapped<Concept> {
        self.operand(term, data, &mut Frame::outermost(data))
    }

    pub fn class(&mut self, term: Term) -> Mapped<Concept> {
        self.expression(term, false)
    }

    /// The expression that one triple, of which [`defines`] holds, makes of its subject.
    pub fn definition(&mut self, node: Term, predicate: Term, object: Term, data: bool) -> Mapped<Concept> {
        self.construct(node, predicate, object, &mut Frame::outermost(data))
    }

    fn operand(&mut self, term: Term, data: bool, parent: &mut Frame) -> Mapped<Concept> {
        self.step()?;
        require(!term.is_literal(), "a literal stands where a class or a datatype should")?;
        let too_deep = || limit(format!("an expression is nested more than {MAX_NESTING} deep"));
        let Expression { concept, extent } = if !self.graph.is_blank(term) {
            Expression { concept: self.named(term, data)?, extent: Extent::default() }
        } else if let Some(known) = self.expressions.get(&(term, data)) {
            known.clone()?
        } else if parent.depth >= MAX_NESTING {
            return Err(too_deep());
        } else {
            self.expressions.insert((term, data), Err(Failure::Malformed("an expression contains itself")));
            let read = self.anonymous(term, Frame { data, depth: parent.depth + 1, extent: Extent::default() });
            self.expressions.insert((term, data), read.clone());
            read?
        };
        parent.extent.height = parent.extent.height.max(extent.height + 1);
        parent.extent.parts += extent.parts + 1;
        if extent.height as usize > MAX_NESTING {
            return Err(too_deep());
        }
        if parent.extent.parts > MAX_PARTS {
            return Err(limit(format!("shared blank nodes make an expression of more than {MAX_PARTS} parts")));
        }
        Ok(concept)
    }

    fn named(&mut self, node: Term, data: bool) -> Mapped<Concept> {
        let (wanted, other) = if data { (Uses::DATATYPE, Uses::CLASS) } else { (Uses::CLASS, Uses::DATATYPE) };
        Ok(match node {
            THING | RESOURCE => Concept::THING,
            NOTHING => Concept::NOTHING,
            LITERAL if data => Concept::THING,
            _ if self.has(node, other) && !self.has(node, wanted) => {
                return Err(Failure::Malformed("it confuses a class with a datatype"));
            }
            _ if data => {
                let datatype = self.declare(node, Kind::Datatype);
                self.ontology.concepts.data(DataAtom::Datatype(datatype))
            }
            _ => {
                let class = self.declare(node, Kind::Class);
                self.ontology.concepts.class(class)
            }
        })
    }

    fn anonymous(&mut self, node: Term, mut frame: Frame) -> Mapped<Expression> {
        let graph = self.graph;
        let index = graph.about(node).find(|&index| defines(graph.triples[index].predicate));
        let index = index.ok_or(Failure::Malformed("a blank node describes no class"))?;
        self.used[index] = true;
        let concept = self.construct(node, graph.triples[index].predicate, graph.triples[index].object, &mut frame)?;
        Ok(Expression { concept, extent: frame.extent })
    }

    fn construct(&mut self, node: Term, predicate: Term, object: Term, frame: &mut Frame) -> Mapped<Concept> {
        let data = frame.data;
        match predicate {
            INTERSECTION_OF | UNION_OF => {
                let operands = self.list(object, |this, member| this.operand(member, data, frame))?;
                let concepts = &mut self.ontology.concepts;
                Ok(if predicate == UNION_OF { concepts.or(operands) } else { concepts.and(operands) })
            }
            ONE_OF => {
                let members = self.list(object, |this, member| this.singleton(member, data))?;
                Ok(self.ontology.concepts.or(members))
            }
            COMPLEMENT_OF | DATATYPE_COMPLEMENT_OF => Ok(!self.operand(object, data, frame)?),
            ON_DATATYPE => {
                require(data && self.graph.is_iri(object), "only a named datatype can have facets")?;
                let facets = self.take(node, WITH_RESTRICTIONS).ok_or(Failure::Malformed("the facets are missing"))?;
                let facets = self.list(facets, Self::facet)?;
                let datatype = self.declare(object, Kind::Datatype);
                Ok(self.ontology.concepts.data(DataAtom::Restricted(datatype, facets.into())))
            }
            _ => self.restriction(node, predicate, object, frame),
        }
    }

    fn restriction(&mut self, node: Term, constraint: Term, object: Term, frame: &mut Frame) -> Mapped<Concept> {
        require(!frame.data, "a restriction stands where a data range should")?;
        let property = match (self.take(node, ON_PROPERTY), self.take(node, ON_PROPERTIES)) {
            (Some(property), None) => property,
            (None, Some(list)) => match self.list(list, |_, member| Ok(member))?[..] {
                [property] => property,
                _ => return Err(Failure::Malformed("a restriction is on several properties")),
            },
            _ => return Err(Failure::Malformed("a restriction needs one owl:onProperty")),
        };
        let (role, data) = self.role(property)?;
        let (filler, number) = match constraint {
            SOME_VALUES_FROM | ALL_VALUES_FROM => (self.operand(object, data, frame)?, 1),
            HAS_VALUE => (self.singleton(object, data)?, 1),
            HAS_SELF => {
                require(!data && matches!(self.graph.text(object).trim(), "true" | "1"), "owl:hasSelf must be true")?;
                return Ok(self.ontology.concepts.has_self(role));
            }
            _ => {
                let filler = match self.take(node, ON_CLASS).or_else(|| self.take(node, ON_DATA_RANGE)) {
                    Some(filler) => self.operand(filler, data, frame)?,
                    None if matches!(constraint, MIN_CARDINALITY | MAX_CARDINALITY | CARDINALITY) => Concept::THING,
                    None => return Err(Failure::Malformed("a qualified cardinality has no owl:onClass")),
                };
                let number = self.graph.value(object).and_then(|value| value.lexical.trim().parse::<u32>().ok());
                let number = number.filter(|&number| number < u32::MAX);
                (filler, number.ok_or(Failure::Malformed("a cardinality is not a number below 2³² − 1"))?)
            }
        };
        let concepts = &mut self.ontology.concepts;
        Ok(match constraint {
            ALL_VALUES_FROM => concepts.only(role, filler),
            MAX_CARDINALITY | MAX_QUALIFIED_CARDINALITY => concepts.at_most(number, role, filler),
            CARDINALITY | QUALIFIED_CARDINALITY => concepts.exactly(number, role, filler),
            _ => concepts.at_least(number, role, filler),
        })
    }

    /// The data range of one literal if `data`, and else the class of one individual.
    pub fn singleton(&mut self, term: Term, data: bool) -> Mapped<Concept> {
        Ok(if data {
            let value = self.literal(term)?;
            self.ontology.concepts.data(DataAtom::Value(value))
        } else {
            let individual = self.individual(term)?;
            self.ontology.concepts.nominal(individual)
        })
    }

    fn facet(&mut self, node: Term) -> Mapped<(Name, Literal)> {
        let graph = self.graph;
        let mut bounds = graph.about(node).filter(|&index| graph.triples[index].predicate != TYPE);
        let (Some(index), None) = (bounds.next(), bounds.next()) else {
            return Err(Failure::Malformed("a facet needs one bound"));
        };
        self.used[index] = true;
        Ok((self.name(graph.triples[index].predicate), self.literal(graph.triples[index].object)?))
    }

    /// A role, and whether it is a data property.
    pub fn role(&mut self, mut term: Term) -> Mapped<(Role, bool)> {
        let mut inversions = 0;
        while self.graph.is_blank(term) && inversions < 8 {
            term = self.take(term, INVERSE_OF).ok_or(Failure::Malformed("a blank node describes no property"))?;
            inversions += 1;
        }
        require(self.graph.is_iri(term) && !term.is_logical(), "it uses as a property what cannot be one")?;
        let data = self.has(term, Uses::DATA);
        require(!(data && self.has(term, Uses::OBJECT)), "a name is both an object and a data property")?;
        require(!(data && inversions > 0), "a data property has no inverse")?;
        let name = self.declare(term, if data { Kind::DataProperty } else { Kind::ObjectProperty });
        let role = Role::named(name);
        Ok((if inversions % 2 == 1 && !name.is_built_in() { role.inverse() } else { role }, data))
    }

    pub fn object_role(&mut self, term: Term) -> Mapped<Role> {
        let (role, data) = self.role(term)?;
        require(!data, "a data property stands where an object property should")?;
        Ok(role)
    }

    /// Reads each member of a list, which must end in `rdf:nil` and not branch.
    pub fn list<T>(&mut self, head: Term, mut read: impl FnMut(&mut Self, Term) -> Mapped<T>) -> Mapped<Vec<T>> {
        let graph = self.graph;
        let (mut cell, mut members) = (head, Vec::new());
        for member in graph.members(head) {
            self.step()?;
            let links = graph.triples[graph.about(cell)].iter().filter(|t| matches!(t.predicate, FIRST | REST));
            require(cell != NIL && links.count() == 2, "a list branches or breaks off")?;
            cell = graph.object(cell, REST).unwrap_or(cell);
            members.push(read(self, member)?);
        }
        if cell != NIL {
            let is_misspelt = !members.is_empty() && graph.text(cell).starts_with(RDF) && graph.about(cell).is_empty();
            require(is_misspelt && !cell.is_literal(), "a list is cyclic or breaks off")?;
            let place = self.ontology.location(self.position(graph.triples[graph.about(head).start].line));
            let message = format!("this list ends in `{}`, which is read as `rdf:nil`", graph.show(cell));
            self.warnings.push(Warning::new(message).at(place));
        }
        Ok(members)
    }
}
