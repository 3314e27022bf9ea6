//! Names for the logic that a module is in, and for the engine that answered.

use std::fmt;

use hashbrown::HashSet;

use crate::model::{Axiom, Characteristic, Concept, Kind, Name, Ontology, Role, Shape};

/// A way of deciding classical questions. Later ones are more general.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Engine {
    /// Search in a network of names, instances and negation.
    Graph,
    /// Structural subsumption, for FL⁻ concepts that no axiom bears on.
    Structural,
    /// Consequence-based saturation, where no disjunction had to be decided.
    Saturation,
    /// Tableaux on the SAT solver.
    Sat,
}

impl fmt::Display for Engine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Engine::Graph => "graph",
            Engine::Structural => "structural",
            Engine::Saturation => "saturation",
            Engine::Sat => "sat",
        })
    }
}

#[derive(Default)]
struct Features {
    conjunction: bool,
    disjunction: bool,
    complement: bool,
    some: bool,
    qualified_some: bool,
    only: bool,
    transitive: bool,
    hierarchy: bool,
    chains: bool,
    nominals: bool,
    inverse: bool,
    functional: bool,
    counting: bool,
    data: bool,
}

impl Features {
    fn role(&mut self, ontology: &Ontology, role: Role) {
        self.some = true;
        self.inverse |= role.is_inverse();
        self.chains |= role.name() == Name::TOP_ROLE;
        self.data |= ontology.names.is(role.name(), Kind::DataProperty);
    }

    fn axiom(&mut self, ontology: &Ontology, axiom: &Axiom, concepts: &mut Vec<Concept>) {
        use Characteristic::{Functional, InverseFunctional, Symmetric, Transitive};
        axiom.roles().into_iter().for_each(|role| self.role(ontology, role));
        match *axiom {
            // `A isa B and C` is two links, and `A isa not B` a disjointness.
            Axiom::SubClass(sub, sup) => {
                let plain = |part: Concept| ontology.concepts.as_class(!part).map_or(part, |_| !part);
                return concepts.extend(ontology.concepts.conjuncts(sup).into_iter().map(plain).chain([sub]));
            }
            Axiom::DisjointUnion(..) => self.disjunction = true,
            Axiom::SubRole(..) | Axiom::EquivalentRoles(_) => self.hierarchy = true,
            Axiom::InverseRoles(..) | Axiom::Characteristic(Symmetric, _) => self.inverse = true,
            Axiom::Characteristic(Transitive, _) => self.transitive = true,
            Axiom::Characteristic(Functional, _) => self.functional = true,
            Axiom::Characteristic(InverseFunctional, _) => (self.functional, self.inverse) = (true, true),
            Axiom::Chain(..) | Axiom::DisjointRoles(_) | Axiom::Characteristic(..) => self.chains = true,
            _ => {}
        }
        concepts.extend(axiom.concepts());
    }

    fn concept(&mut self, ontology: &Ontology, concept: Concept, inner: &mut Vec<Concept>) {
        let (shape, negated) = (ontology.concepts.shape(concept), concept.is_negated());
        inner.extend(shape.parts().iter().map(|part| part.negated_if(negated)));
        match shape {
            Shape::Thing | Shape::Data(_) => {}
            Shape::Class(_) => self.complement |= negated,
            Shape::Nominal(_) => self.nominals = true,
            Shape::And(_) => *(if negated { &mut self.disjunction } else { &mut self.conjunction }) = true,
            Shape::HasSelf(_) => (self.some, self.chains) = (true, true),
            Shape::AtLeast(_, role, filler) | Shape::TypicalSome(role, filler) => {
                self.role(ontology, role);
                self.counting |= matches!(shape, Shape::AtLeast(2.., ..));
                self.only |= negated;
                self.qualified_some |= !negated && filler != Concept::THING;
                self.complement |= negated && filler == Concept::THING;
            }
        }
    }

    fn name(&self) -> String {
        let is_boolean = self.disjunction || self.complement;
        let is_basic = !(self.nominals || self.inverse || self.functional || self.counting || self.data);
        let has_role_axioms = self.transitive || self.hierarchy || self.chains;
        let name = match self {
            Self { some: false, nominals: false, disjunction: true, .. } => "propositional",
            Self { some: false, nominals: false, conjunction: true, .. } => "network with conjunction",
            Self { some: false, nominals: false, .. } => "network",
            Self { only: false, .. } if is_basic && !is_boolean => "EL",
            Self { qualified_some: false, .. } if is_basic && !is_boolean && !has_role_axioms => "FL-",
            Self { chains: true, .. } => return self.with_letters("SR"),
            Self { transitive: true, .. } => return self.with_letters("S"),
            _ => return self.with_letters("ALC"),
        };
        name.into()
    }

    fn with_letters(&self, base: &str) -> String {
        let letters = [
            (self.hierarchy && !self.chains, "H"),
            (self.nominals, "O"),
            (self.inverse, "I"),
            (self.functional && !self.counting, "F"),
            (self.counting, "Q"),
            (self.data, "(D)"),
        ];
        letters.into_iter().filter(|letter| letter.0).fold(base.to_owned(), |name, letter| name + letter.1)
    }
}

pub(super) fn name(ontology: &Ontology, statements: &[u32], asked: &[Concept]) -> String {
    let (mut features, mut concepts, mut seen) = (Features::default(), asked.to_vec(), HashSet::new());
    statements
        .iter()
        .for_each(|&index| features.axiom(ontology, &ontology.statements[index as usize].axiom, &mut concepts));
    while let Some(concept) = concepts.pop() {
        if seen.insert(concept) {
            features.concept(ontology, concept, &mut concepts);
        }
    }
    features.name()
}
