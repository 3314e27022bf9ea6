//! Walks an ontology as OWL's constructors, for a [`Spelling`] to write down.

use super::axiom::CHARACTERISTICS;
use super::tag::Tag;
use crate::formats::form::{Expression, Form, Member, Quantifier};
use crate::formats::outline::{self, KINDS, Note, Value};
use crate::formats::vocabulary::{DEFEASIBLE, OWL_NOTHING, OWL_THING, RDFS_LITERAL};
use crate::model::{Axiom, Concept, Kind, Name, Ontology, Role};
use crate::{Budget, Result};

/// One of the two syntaxes. Names are given as the ontology has them: IRIs, plain words or `_:…`.
pub(super) trait Spelling {
    /// The bytes written so far.
    fn length(&self) -> usize;
    fn open(&mut self, tag: Tag, cardinality: Option<u32>);
    fn close(&mut self, tag: Tag);
    /// A name in an axiom. `tag` is its kind.
    fn entity(&mut self, tag: Tag, name: &str);
    /// A name in a declaration.
    fn declared(&mut self, tag: Tag, name: &str);
    /// A literal, or a name of no kind.
    fn value(&mut self, value: Value);
    fn facet(&mut self, facet: &str, value: Value);
}

/// Writes all that stands between a document's header and its end.
pub(super) fn write_body(ontology: &Ontology, out: &mut impl Spelling, budget: &Budget) -> Result<()> {
    let mut walker = Walker { ontology, out };
    walker.notes(ontology.ontology_annotations.iter().map(|annotation| Note::of(ontology, annotation)));
    if ontology.statements.iter().any(|statement| statement.defeasible) {
        walker.within(Tag::Declaration, |walker| walker.out.declared(Tag::AnnotationProperty, DEFEASIBLE));
    }
    for kind in KINDS {
        for name in outline::declared(ontology, kind) {
            walker.within(Tag::Declaration, |walker| walker.out.declared(tag_of(kind), ontology.names.text(name)));
        }
    }
    for (statement, notes) in ontology.statements.iter().zip(outline::notes_on_statements(ontology)) {
        outline::check_progress(walker.out.length(), budget)?;
        walker.axiom(&statement.axiom, &notes);
    }
    for (name, note) in outline::notes_on_names(ontology) {
        walker.within(Tag::AnnotationAssertion, |walker| {
            walker.out.entity(Tag::AnnotationProperty, note.property);
            walker.out.value(Value::Name(ontology.names.text(name)));
            walker.out.value(note.value);
        });
    }
    Ok(())
}

fn tag_of(kind: Kind) -> Tag {
    match kind {
        Kind::Class => Tag::Class,
        Kind::ObjectProperty => Tag::ObjectProperty,
        Kind::DataProperty => Tag::DataProperty,
        Kind::AnnotationProperty => Tag::AnnotationProperty,
        Kind::Individual => Tag::NamedIndividual,
        Kind::Datatype => Tag::Datatype,
    }
}

/// An operand of an axiom.
#[derive(Clone, Copy)]
enum Part<'a> {
    Class(Concept),
    /// With whether it is a data range.
    Filler(Concept, bool),
    Role(Role),
    Roles(Tag, &'a [Role]),
    Name(Kind, Name),
    Member(Member<'a>),
}

struct Walker<'a, S> {
    ontology: &'a Ontology,
    out: &'a mut S,
}

impl<'a, S: Spelling> Walker<'a, S> {
    fn within(&mut self, tag: Tag, content: impl FnOnce(&mut Self)) {
        self.out.open(tag, None);
        content(self);
        self.out.close(tag);
    }

    fn notes<'n>(&mut self, notes: impl IntoIterator<Item = Note<'n>>) {
        for note in notes {
            self.within(Tag::Annotation, |walker| {
                walker.out.entity(Tag::AnnotationProperty, note.property);
                walker.out.value(note.value);
            });
        }
    }

    fn name(&mut self, kind: Kind, name: Name) {
        self.out.entity(tag_of(kind), self.ontology.names.text(name));
    }

    fn is_data(&self, role: Role) -> bool {
        self.ontology.leads_to_data(role)
    }

    fn role(&mut self, role: Role) {
        if role.is_inverse() {
            return self.within(Tag::ObjectInverseOf, |walker| walker.name(Kind::ObjectProperty, role.name()));
        }
        self.name(if self.is_data(role) { Kind::DataProperty } else { Kind::ObjectProperty }, role.name());
    }

    fn member(&mut self, member: Member) {
        match member {
            Member::Individual(name) => self.name(Kind::Individual, name),
            Member::Value(literal) => self.out.value(Value::of(self.ontology, literal)),
        }
    }

    fn expression(&mut self, expression: Expression, data: bool) {
        use Tag::*;
        let either = |object, datum| if data { datum } else { object };
        let operands = |all: Vec<Expression>| {
            move |walker: &mut Self| all.into_iter().for_each(|operand| walker.expression(operand, data))
        };
        match Form::of(&self.ontology.concepts, expression) {
            Form::Thing => self.out.entity(either(Class, Datatype), if data { RDFS_LITERAL } else { OWL_THING }),
            Form::Nothing if data => self.within(DataComplementOf, operands(vec![Concept::THING.into()])),
            Form::Nothing => self.out.entity(Class, OWL_NOTHING),
            Form::Class(name) => self.name(Kind::Class, name),
            Form::Datatype(name, []) => self.name(Kind::Datatype, name),
            Form::Datatype(name, facets) => self.within(DatatypeRestriction, |walker| {
                walker.name(Kind::Datatype, name);
                for (facet, value) in facets {
                    walker.out.facet(walker.ontology.names.text(*facet), Value::of(walker.ontology, value));
                }
            }),
            Form::Not(operand) => self.within(either(ObjectComplementOf, DataComplementOf), operands(vec![operand])),
            Form::And(all) => self.within(either(ObjectIntersectionOf, DataIntersectionOf), operands(all)),
            Form::Or(all) => self.within(either(ObjectUnionOf, DataUnionOf), operands(all)),
            Form::OneOf(members) => self.within(either(ObjectOneOf, DataOneOf), |walker| {
                members.into_iter().for_each(|member| walker.member(member));
            }),
            Form::HasSelf(role) => self.within(ObjectHasSelf, |walker| walker.role(role)),
            Form::Value(role, member) => {
                self.within(if self.is_data(role) { DataHasValue } else { ObjectHasValue }, |walker| {
                    walker.role(role);
                    walker.member(member);
                });
            }
            Form::Restriction(role, quantifier, filler) => self.restriction(role, quantifier, filler),
        }
    }

    fn restriction(&mut self, role: Role, quantifier: Quantifier, filler: Concept) {
        use Tag::*;
        let (tags, cardinality) = match quantifier {
            Quantifier::Some => ([ObjectSomeValuesFrom, DataSomeValuesFrom], None),
            Quantifier::Only => ([ObjectAllValuesFrom, DataAllValuesFrom], None),
            Quantifier::Min(n) => ([ObjectMinCardinality, DataMinCardinality], Some(n)),
            Quantifier::Max(n) => ([ObjectMaxCardinality, DataMaxCardinality], Some(n)),
            Quantifier::Exactly(n) => ([ObjectExactCardinality, DataExactCardinality], Some(n)),
            Quantifier::TypicalSome | Quantifier::TypicalOnly => unreachable!("refused before writing"),
        };
        let data = self.is_data(role);
        self.out.open(tags[usize::from(data)], cardinality);
        self.role(role);
        if cardinality.is_none() || filler != Concept::THING {
            self.expression(filler.into(), data);
        }
        self.out.close(tags[usize::from(data)]);
    }

    fn state<'p>(&mut self, tag: Tag, notes: &[Note], parts: impl IntoIterator<Item = Part<'p>>) {
        self.within(tag, |walker| {
            walker.notes(notes.iter().copied());
            for part in parts {
                match part {
                    Part::Class(concept) => walker.expression(concept.into(), false),
                    Part::Filler(concept, data) => walker.expression(concept.into(), data),
                    Part::Role(role) => walker.role(role),
                    Part::Roles(tag, all) => {
                        walker.within(tag, |walker| all.iter().for_each(|&role| walker.role(role)))
                    }
                    Part::Name(kind, name) => walker.name(kind, name),
                    Part::Member(member) => walker.member(member),
                }
            }
        });
    }

    fn axiom(&mut self, axiom: &Axiom, notes: &[Note]) {
        use Tag::*;
        let data = axiom.roles().first().is_some_and(|&role| self.is_data(role));
        let either = |object, datum| if data { datum } else { object };
        let individual = |name| Part::Name(Kind::Individual, name);
        let tag = match axiom {
            _ if outline::is_vacuous(axiom) => return,
            Axiom::SubClass(..) => SubClassOf,
            Axiom::Equivalent(_) => EquivalentClasses,
            Axiom::Disjoint(_) => DisjointClasses,
            Axiom::DisjointUnion(whole, parts) => match self.ontology.concepts.as_class(*whole) {
                Some(_) if parts.len() > 1 => DisjointUnion,
                _ => return self.unfolded_union(*whole, parts, notes),
            },
            Axiom::SubRole(..) => either(SubObjectPropertyOf, SubDataPropertyOf),
            Axiom::Chain(chain, sup) => {
                return self.state(
                    SubObjectPropertyOf,
                    notes,
                    [Part::Roles(ObjectPropertyChain, chain), Part::Role(*sup)],
                );
            }
            Axiom::EquivalentRoles(_) => either(EquivalentObjectProperties, EquivalentDataProperties),
            Axiom::DisjointRoles(_) => either(DisjointObjectProperties, DisjointDataProperties),
            Axiom::InverseRoles(..) => InverseObjectProperties,
            Axiom::Domain(..) => either(ObjectPropertyDomain, DataPropertyDomain),
            &Axiom::Range(role, range) => {
                let parts = [Part::Role(role), Part::Filler(range, data)];
                return self.state(either(ObjectPropertyRange, DataPropertyRange), notes, parts);
            }
            Axiom::Characteristic(characteristic, _) => {
                let known = CHARACTERISTICS.iter().find(|known| known.1 == *characteristic && !data);
                known.map_or(FunctionalDataProperty, |known| known.0)
            }
            &Axiom::Instance(name, class) => match outline::data_assertion(self.ontology, class) {
                Some((role, value)) => {
                    let tag = if class.is_negated() { NegativeDataPropertyAssertion } else { DataPropertyAssertion };
                    return self.state(
                        tag,
                        notes,
                        [Part::Role(role), individual(name), Part::Member(Member::Value(value))],
                    );
                }
                None => ClassAssertion,
            },
            Axiom::Related(..) => ObjectPropertyAssertion,
            Axiom::NotRelated(..) => NegativeObjectPropertyAssertion,
            Axiom::Same(_) => SameIndividual,
            Axiom::Different(_) => DifferentIndividuals,
            Axiom::Key(class, roles) => {
                let (data, objects): (Vec<_>, Vec<_>) = roles.iter().partition(|&&role| self.is_data(role));
                let parts = [Part::Class(*class), Part::Roles(Group, &objects), Part::Roles(Group, &data)];
                return self.state(HasKey, notes, parts);
            }
            &Axiom::DatatypeDefinition(name, range) => {
                return self.state(
                    DatatypeDefinition,
                    notes,
                    [Part::Name(Kind::Datatype, name), Part::Filler(range, true)],
                );
            }
            Axiom::Default { .. } | Axiom::Rule(_) | Axiom::Unreadable(_) => unreachable!("refused before writing"),
        };
        let (roles, classes) =
            (axiom.roles().into_iter().map(Part::Role), axiom.concepts().into_iter().map(Part::Class));
        self.state(tag, notes, roles.chain(classes).chain(axiom.individuals().into_iter().map(individual)));
    }

    /// A disjoint union that OWL's own form does not take, as the two axioms that it abbreviates.
    fn unfolded_union(&mut self, whole: Concept, parts: &[Concept], notes: &[Note]) {
        self.within(Tag::EquivalentClasses, |walker| {
            walker.notes(notes.iter().copied());
            walker.expression(whole.into(), false);
            let all = |walker: &mut Self| parts.iter().for_each(|&part| walker.expression(part.into(), false));
            if parts.len() > 1 { walker.within(Tag::ObjectUnionOf, all) } else { all(walker) }
        });
        self.axiom(&Axiom::Disjoint(parts.into()), notes);
    }
}
