//! Axioms and concepts, reduced to the names that occur in them.

use hashbrown::HashSet;
use smallvec::SmallVec;

use crate::model::{Axiom, Characteristic, Concept, Name, Ontology, Role, Shape};

/// A disjunction of concepts, or what stands for an axiom about roles.
#[derive(Clone, Debug, Default)]
pub(super) struct Clause {
    /// Any one of these makes it true.
    pub disjuncts: SmallVec<[Concept; 2]>,
    /// Its class names, negated where they are in negation normal form. Sorted.
    pub literals: SmallVec<[Concept; 4]>,
    pub roles: SmallVec<[Name; 2]>,
    /// The roles whose neighbours it may force to be equal.
    pub counted: SmallVec<[Name; 2]>,
    /// Whether it has a nominal or the top role, which can bind individuals that no assertion relates.
    pub entangles: bool,
}

impl Clause {
    pub fn of(ontology: &Ontology, disjuncts: &[Concept]) -> Self {
        let mut clause = Self { disjuncts: disjuncts.into(), ..Self::default() };
        let (mut stack, mut seen) = (SmallVec::<[Concept; 8]>::from_slice(disjuncts), HashSet::new());
        while let Some(concept) = stack.pop() {
            let shape = ontology.concepts.shape(concept);
            if !shape.parts().is_empty() && !seen.insert(concept) {
                continue;
            }
            stack.extend(shape.parts().iter().map(|part| part.negated_if(concept.is_negated())));
            match shape {
                Shape::Class(_) => clause.literals.push(concept),
                Shape::Nominal(_) => clause.entangles = true,
                Shape::AtLeast(number, role, _) => clause.add_role(ontology, role, number > 1),
                Shape::TypicalSome(role, _) | Shape::HasSelf(role) => clause.add_role(ontology, role, false),
                Shape::Thing | Shape::And(_) | Shape::Data(_) => {}
            }
        }
        clause.literals.sort_unstable();
        clause.literals.dedup();
        clause
    }

    /// The clauses of a strict axiom that is no assertion.
    pub fn of_axiom(ontology: &Ontology, axiom: &Axiom) -> Vec<Self> {
        let inclusion = |sub: Concept, sup| {
            ontology.concepts.conjuncts(sup).into_iter().map(move |conjunct| Self::of(ontology, &[!sub, conjunct]))
        };
        // One clause has the names of all the pairs, but no one disjunct makes them all true.
        let disjoint = |all: &[Concept]| {
            let clause = Self::of(ontology, &Vec::from_iter(all.iter().map(|&concept| !concept)));
            if all.len() > 2 { Self { disjuncts: SmallVec::new(), ..clause } } else { clause }
        };
        match axiom {
            &Axiom::SubClass(sub, sup) => inclusion(sub, sup).collect(),
            Axiom::Equivalent(all) => {
                all.windows(2).flat_map(|two| inclusion(two[0], two[1]).chain(inclusion(two[1], two[0]))).collect()
            }
            Axiom::Disjoint(all) => vec![disjoint(all)],
            Axiom::DisjointUnion(whole, parts) => {
                let cover = Self::of(ontology, &[&[!*whole], &parts[..]].concat());
                parts.iter().flat_map(|&part| inclusion(part, *whole)).chain([cover, disjoint(parts)]).collect()
            }
            _ => {
                use Characteristic::{Functional, InverseFunctional};
                let counts = matches!(axiom, Axiom::Characteristic(Functional | InverseFunctional, _));
                let mut clause = Self::of(ontology, &axiom.concepts());
                axiom.roles().into_iter().for_each(|role| clause.add_role(ontology, role, counts));
                vec![clause]
            }
        }
    }

    fn add_role(&mut self, ontology: &Ontology, role: Role, counts: bool) {
        self.roles.push(role.name());
        self.counted.extend((counts && !ontology.leads_to_data(role)).then_some(role.name()));
        self.entangles |= matches!(role.name(), Name::TOP_ROLE | Name::TOP_DATA_ROLE);
    }

    /// Whether it speaks of more than one object.
    pub fn crosses(&self) -> bool {
        self.entangles || !self.roles.is_empty()
    }

    /// The classes that it may need an instance of.
    pub fn positive(&self) -> impl Iterator<Item = Concept> + '_ {
        self.literals.iter().copied().filter(|literal| !literal.is_negated())
    }
}
