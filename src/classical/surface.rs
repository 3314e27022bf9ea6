//! What an axiom says of one object, read off its form. The analyses that need no reasoning build on this.

use hashbrown::{HashMap, HashSet};
use smallvec::{SmallVec, smallvec};

use super::partition::Partition;
use crate::model::{Axiom, Characteristic, Concept, Concepts, Name, Ontology, Role, Shape, Statement};

/// The roles that can lead to the same neighbour, because role axioms relate them. One of them stands for a family.
#[derive(Clone, Debug, Default)]
pub(crate) struct Families {
    heads: HashMap<Role, Role>,
    composite: HashSet<Role>,
}

impl Families {
    pub fn new(ontology: &Ontology) -> Self {
        let (mut partition, mut numbers, mut roles, mut composite) =
            (Partition::default(), HashMap::new(), Vec::new(), Vec::new());
        for Statement { axiom, .. } in &ontology.statements {
            let related = match *axiom {
                Axiom::SubRole(..) | Axiom::EquivalentRoles(_) | Axiom::Chain(..) => axiom.roles(),
                Axiom::InverseRoles(one, other) => smallvec![one, other.inverse()],
                Axiom::Characteristic(Characteristic::Symmetric, role) => smallvec![role, role.inverse()],
                _ => SmallVec::new(),
            };
            if let Axiom::Chain(_, role) | Axiom::Characteristic(Characteristic::Transitive, role) = *axiom {
                composite.extend([role, role.inverse()]);
            }
            if related.iter().any(|role| matches!(role.name(), Name::TOP_ROLE | Name::TOP_DATA_ROLE)) {
                continue;
            }
            for pair in related.windows(2).flat_map(|two| [[two[0], two[1]], [two[0].inverse(), two[1].inverse()]]) {
                let [one, other] = pair.map(|role| {
                    *numbers.entry(role).or_insert_with(|| {
                        roles.push(role);
                        partition.add()
                    })
                });
                partition.join([one, other]);
            }
        }
        let heads = numbers.into_iter().map(|(role, number)| (role, roles[partition.find(number) as usize])).collect();
        let mut families = Self { heads, composite: HashSet::new() };
        families.composite = composite.into_iter().map(|role| families.of(role)).collect();
        families
    }

    pub fn of(&self, role: Role) -> Role {
        self.heads.get(&role).copied().unwrap_or(role)
    }

    /// Whether an `only` over a role of this family can reach beyond the next neighbour.
    pub fn is_composite(&self, family: Role) -> bool {
        self.composite.contains(&family)
    }

    /// What a literal speaks of, unless it is a constant, a nominal or a data range.
    pub fn atom(&self, concepts: &Concepts, literal: Concept) -> Option<Atom> {
        match concepts.shape(literal) {
            Shape::Class(_) => Some(Atom::Class(literal.positive())),
            Shape::AtLeast(_, role, _) | Shape::TypicalSome(role, _) | Shape::HasSelf(role) => {
                Some(Atom::Neighbours(self.of(role)))
            }
            _ => None,
        }
    }
}

/// Something that an object lacks unless it is given a reason.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Atom {
    Class(Concept),
    /// By the roles of a family.
    Neighbours(Role),
}

/// A quantifier in negation normal form.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Restriction {
    pub role: Role,
    /// What it asks of some neighbours, of all, or of all but a few.
    pub filler: Concept,
    /// Whether it is an `only` or a `max`.
    pub is_limit: bool,
    /// Whether it is a `max`, which can make two neighbours one.
    pub merges: bool,
}

impl Restriction {
    pub fn of(concepts: &Concepts, concept: Concept) -> Option<Self> {
        let (number, role, filler) = match concepts.shape(concept) {
            Shape::AtLeast(number, role, filler) => (number, role, filler),
            Shape::TypicalSome(role, filler) => (1, role, filler),
            _ => return None,
        };
        let is_limit = concept.is_negated();
        Some(Self { role, filler: filler.negated_if(is_limit), is_limit, merges: is_limit && number > 1 })
    }
}

/// The operands of an `and` or an `or`, in negation normal form. Other concepts have none.
pub(crate) fn operands(concepts: &Concepts, concept: Concept) -> impl Iterator<Item = Concept> + '_ {
    let operands = if let Shape::And(operands) = concepts.shape(concept) { operands } else { &[] };
    operands.iter().map(move |operand| operand.negated_if(concept.is_negated()))
}

/// The literals that a concept combines with `and` and `or`, without the parts that `skip` picks.
pub(crate) fn literals(concepts: &Concepts, concept: Concept, skip: impl Fn(Concept) -> bool) -> Vec<Concept> {
    let (mut found, mut seen, mut stack) = (Vec::new(), HashSet::new(), SmallVec::<[_; 8]>::from_slice(&[concept]));
    while let Some(next) = stack.pop() {
        match concepts.shape(next) {
            _ if skip(next) => {}
            Shape::And(_) if next == concept || seen.insert(next) => stack.extend(operands(concepts, next)),
            Shape::And(_) => {}
            _ => found.push(next),
        }
    }
    found
}

/// A concept and all inside it, in negation normal form, without those that were `seen` before.
pub(crate) fn subconcepts(concepts: &Concepts, concept: Concept, seen: &mut HashSet<Concept>) -> Vec<Concept> {
    let (mut found, mut next) = (Vec::from_iter(seen.insert(concept).then_some(concept)), 0);
    while let Some(&whole) = found.get(next) {
        next += 1;
        let shape = concepts.shape(whole);
        found.extend(shape.parts().iter().map(|part| part.negated_if(whole.is_negated())).filter(|&c| seen.insert(c)));
    }
    found
}

/// The individuals that a concept names.
pub(crate) fn nominals(concepts: &Concepts, concept: Concept) -> Vec<Name> {
    let name = |part| if let Shape::Nominal(name) = concepts.shape(part) { Some(name) } else { None };
    subconcepts(concepts, concept, &mut HashSet::new()).into_iter().filter_map(name).collect()
}

/// Concepts that hold of every object: the only one, or of several all but at most one.
pub(crate) type Clause = SmallVec<[Concept; 2]>;

/// What an axiom says of every object. Assertions and inclusions of roles say nothing.
pub(crate) fn clauses(ontology: &mut Ontology, statement: usize) -> Vec<Clause> {
    let axiom = &ontology.statements[statement].axiom;
    let has_values = axiom.roles().iter().any(|&role| ontology.leads_to_data(role));
    let concepts = &mut ontology.concepts;
    let exclusion = |all: &[Concept]| (all.len() > 1).then(|| all.iter().map(|&class| !class).collect::<Clause>());
    let mut clauses = Vec::new();
    let inclusions = match *axiom {
        Axiom::SubClass(sub, sup) => vec![(sub, sup)],
        Axiom::Equivalent(ref all) => all.iter().copied().zip(all.iter().copied().cycle().skip(1)).collect(),
        Axiom::Disjoint(ref all) => return Vec::from_iter(exclusion(all)),
        Axiom::DisjointUnion(whole, ref parts) => {
            clauses.extend(exclusion(parts));
            parts.iter().map(|&part| (part, whole)).chain([(whole, concepts.or(parts.iter().copied()))]).collect()
        }
        Axiom::Domain(role, class) => vec![(concepts.some(role, Concept::THING), class)],
        Axiom::Range(role, class) if !has_values => vec![(concepts.some(role.inverse(), Concept::THING), class)],
        Axiom::Characteristic(Characteristic::Reflexive, role) => vec![(Concept::THING, concepts.has_self(role))],
        Axiom::Characteristic(kind @ (Characteristic::Functional | Characteristic::InverseFunctional), role) => {
            let role = if kind == Characteristic::Functional { role } else { role.inverse() };
            vec![(Concept::THING, concepts.at_most(1, role, Concept::THING))]
        }
        _ => Vec::new(),
    };
    clauses.extend(inclusions.into_iter().map(|(sub, sup)| smallvec![concepts.implies(sub, sup)]));
    clauses
}
