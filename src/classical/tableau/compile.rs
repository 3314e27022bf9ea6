//! From the model's axioms and concepts to the tableau's rules and terms.
//!
//! Compilation is a conservative extension: each auxiliary atom can be read as a concept of the
//! knowledge base, and then every rule holds.

use hashbrown::HashMap;

use super::absorb::Absorber;
use super::program::Program;
use super::term::{Anchor, Lit, Term};
use crate::classical::lists::slot;
use crate::classical::roles::{RoleId, Roles};
use crate::model::{Axiom, Characteristic, Concept, DataAtom, Name, Ontology, Role, Shape};

/// Up to this many classes are made disjoint pair by pair. More get a binary code each.
const PAIRWISE: usize = 6;

#[derive(Clone, Debug, Default)]
pub(super) struct Compiler {
    pub program: Program,
    absorber: Absorber,
    /// By the index of a concept's shape.
    lits: Vec<Option<Lit>>,
    /// By the index of a term: the concept that it came from.
    origins: Vec<Option<Concept>>,
    /// By the index of a concept's shape: whether it names an individual.
    has_nominal: Vec<bool>,
    anchors: HashMap<Name, Anchor>,
    /// By anchor, after the queried one: the name, unless it is auxiliary.
    individuals: Vec<Option<Name>>,
    datatypes: HashMap<Name, Concept>,
    typical_roles: HashMap<RoleId, RoleId>,
    /// Whether a rule names an individual in a way that role assertions do not show, so that the
    /// individuals cannot be solved one connected component at a time.
    pub entangled: bool,
}

impl Compiler {
    pub fn new(roles: Roles, datatypes: HashMap<Name, Concept>) -> Self {
        let mut compiler = Self { datatypes, ..Self::default() };
        compiler.program.roles = roles;
        if let Some(bottom) = compiler.program.roles.find(Role::named(Name::BOTTOM_ROLE)) {
            compiler.forbid_role(bottom);
        }
        if let Some(bottom) = compiler.program.roles.find(Role::named(Name::BOTTOM_DATA_ROLE)) {
            compiler.forbid_role(bottom);
        }
        compiler
    }

    fn forbid_role(&mut self, role: RoleId) {
        let some = self.program.terms.at_least(1, role, Lit::TOP);
        self.absorber.include(some, Lit::BOTTOM, None);
    }

    /// Turns the inclusions collected so far into rules. Returns whether there were any.
    pub fn flush(&mut self) -> bool {
        self.absorber.flush(&mut self.program)
    }

    pub fn anchor(&mut self, individual: Name) -> Anchor {
        self.anchors.get(&individual).copied().unwrap_or_else(|| {
            let anchor = self.fresh_anchor(Some(individual));
            self.anchors.insert(individual, anchor);
            anchor
        })
    }

    pub fn fresh_anchor(&mut self, name: Option<Name>) -> Anchor {
        self.individuals.push(name);
        Anchor(Anchor::QUERIED.0 + self.individuals.len() as u32)
    }

    pub fn individual(&self, anchor: Anchor) -> Option<Name> {
        self.individuals[anchor.0.checked_sub(Anchor::QUERIED.0 + 1)? as usize]
    }

    /// The individuals that have a name. An auxiliary one matters only once a literal speaks of it.
    pub fn anchors(&self) -> Vec<Anchor> {
        let all = (1..=self.individuals.len() as u32).map(|offset| Anchor(Anchor::QUERIED.0 + offset));
        all.filter(|&anchor| self.individual(anchor).is_some()).collect()
    }

    /// The concept that a literal stands for, unless it is auxiliary.
    #[inline]
    pub fn origin(&self, lit: Lit) -> Option<Concept> {
        Some((*self.origins.get(lit.term_index())?)?.negated_if(lit.is_negated()))
    }

    fn known(&self, concept: Concept) -> Option<Lit> {
        Some((*self.lits.get(concept.index() >> 1)?)?.negated_if(concept.is_negated()))
    }

    /// The term for a concept. Call [`Self::flush`] before using it.
    pub fn lit(&mut self, ontology: &Ontology, concept: Concept) -> Lit {
        let mut stack = Vec::new();
        loop {
            if let Some(lit) = self.known(concept) {
                return lit;
            }
            let next = stack.pop().unwrap_or(concept).positive();
            let shape = ontology.concepts.shape(next);
            let definition = self.definition(ontology, shape);
            let mut missing = shape.parts().iter().chain(&definition).filter(|&&c| self.known(c).is_none()).peekable();
            if missing.peek().is_some() {
                stack.push(next);
                stack.extend(missing);
            } else if self.known(next).is_none() {
                let lit = definition.and_then(|c| self.known(c)).unwrap_or_else(|| self.translate(ontology, shape));
                *slot(&mut self.lits, next.index() >> 1) = Some(lit);
                *slot(&mut self.has_nominal, next.index() >> 1) =
                    matches!(shape, Shape::Nominal(_)) || shape.parts().iter().any(|&part| self.names_individual(part));
                slot(&mut self.origins, lit.term_index()).get_or_insert(next.negated_if(lit.is_negated()));
            }
        }
    }

    fn names_individual(&self, concept: Concept) -> bool {
        self.has_nominal[concept.index() >> 1]
    }

    /// The term for a concept that stands in an axiom.
    fn stated(&mut self, ontology: &Ontology, concept: Concept) -> Lit {
        let lit = self.lit(ontology, concept);
        self.entangled |= self.names_individual(concept);
        lit
    }

    fn definition(&self, ontology: &Ontology, shape: Shape<'_>) -> Option<Concept> {
        let Shape::Data(index) = shape else { return None };
        let DataAtom::Datatype(name) = ontology.concepts.data_atom(index) else { return None };
        self.datatypes.get(name).copied()
    }

    /// The term for a shape whose parts have theirs.
    fn translate(&mut self, ontology: &Ontology, shape: Shape<'_>) -> Lit {
        let parts: Vec<Lit> = shape.parts().iter().filter_map(|&part| self.known(part)).collect();
        match shape {
            Shape::Thing => Lit::TOP,
            Shape::Class(_) => self.program.terms.push(Term::Atom),
            Shape::Data(index) => self.program.terms.push(Term::Data(index)),
            Shape::Nominal(individual) => self.nominal(individual),
            Shape::And(_) => self.program.terms.and(parts),
            Shape::AtLeast(_, role, _) | Shape::TypicalSome(role, _) | Shape::HasSelf(role)
                if matches!(role.name(), Name::BOTTOM_ROLE | Name::BOTTOM_DATA_ROLE) =>
            {
                Lit::BOTTOM
            }
            Shape::HasSelf(role) if role.name() == Name::TOP_ROLE => Lit::TOP,
            Shape::HasSelf(role) => {
                let role = self.program.roles.id(ontology, role);
                self.program.terms.edge(role, Anchor::SELF)
            }
            Shape::AtLeast(number, role, _) => self.at_least(ontology, number, role, parts[0]),
            Shape::TypicalSome(role, _) => {
                let role = self.typical_role(ontology, role);
                self.program.terms.at_least(1, role, parts[0])
            }
        }
    }

    fn nominal(&mut self, individual: Name) -> Lit {
        let anchor = self.anchor(individual);
        self.program.terms.nominal(anchor)
    }

    fn at_least(&mut self, ontology: &Ontology, number: u32, role: Role, filler: Lit) -> Lit {
        if role.name() == Name::TOP_ROLE {
            return self.somewhere(filler);
        }
        let role = self.program.roles.id(ontology, role);
        self.program.terms.at_least(number, role, filler)
    }

    /// Some object satisfies the filler: `some` over the top role.
    fn somewhere(&mut self, filler: Lit) -> Lit {
        let terms = &mut self.program.terms;
        let mut conjuncts = terms.conjuncts(&filler).to_vec();
        let named = conjuncts.iter().enumerate().find_map(|(index, &lit)| match terms.get(lit) {
            Term::Nominal(anchor) if !lit.is_negated() => Some((index, anchor)),
            _ => None,
        });
        if let Some((index, anchor)) = named {
            conjuncts.remove(index);
            let rest = terms.and(conjuncts);
            return terms.at(anchor, rest);
        }
        if filler.term_index() == Lit::TOP.term_index() {
            return filler;
        }
        // A spy point holds the answer: it must show such an object, and every such object tells it.
        let (spy, role) = (self.fresh_anchor(None), self.program.roles.fresh(None, false));
        let terms = &mut self.program.terms;
        let found = terms.push(Term::Atom);
        let (witness, told) = (terms.at_least(1, role, filler), terms.at(spy, found));
        self.absorber.include(found, witness, None);
        self.absorber.include(filler, told, None);
        self.entangled = true;
        told
    }

    /// The sub-role that leads to the most normal successors, of which there is one wherever there is any.
    fn typical_role(&mut self, ontology: &Ontology, role: Role) -> RoleId {
        let Program { roles, terms, .. } = &mut self.program;
        let role = roles.id(ontology, role);
        *self.typical_roles.entry(role).or_insert_with(|| {
            let typical = roles.fresh(Some(role), false);
            self.absorber.include(terms.at_least(1, role, Lit::TOP), terms.at_least(1, typical, Lit::TOP), None);
            typical
        })
    }

    /// Adds `sub isa sup`, which holds only where the default applies if one is given.
    pub fn include(&mut self, ontology: &Ontology, sub: Concept, sup: Concept, default: Option<usize>) {
        let (sub, sup) = (self.stated(ontology, sub), self.stated(ontology, sup));
        let guard = default.map(|index| self.program.terms.push(Term::Guard(index as u32)));
        self.absorber.include(sub, sup, guard);
    }

    /// Adds a strict axiom that is supported. The role hierarchy is in [`Roles`] already.
    pub fn add(&mut self, ontology: &Ontology, axiom: &Axiom) {
        if let &Axiom::SubClass(sub, sup) = axiom {
            return self.include(ontology, sub, sup, None);
        }
        let classes: Vec<Lit> = axiom.concepts().iter().map(|&concept| self.stated(ontology, concept)).collect();
        let names: Vec<Lit> = axiom.individuals().iter().map(|&individual| self.nominal(individual)).collect();
        match *axiom {
            Axiom::Instance(..) => self.absorber.include(names[0], classes[0], None),
            Axiom::Equivalent(_) => self.equate(&classes),
            Axiom::Same(_) => self.equate(&names),
            Axiom::Disjoint(_) => self.separate(&classes),
            Axiom::Different(_) => self.separate(&names),
            Axiom::DisjointUnion(..) => {
                let union = !self.program.terms.and(classes[1..].iter().map(|&part| !part).collect());
                self.equate(&[classes[0], union]);
                self.separate(&classes[1..]);
            }
            Axiom::Domain(role, _) => {
                let some = self.at_least(ontology, 1, role, Lit::TOP);
                self.absorber.include(some, classes[0], None);
            }
            Axiom::Range(role, _) => {
                let outside = self.at_least(ontology, 1, role, !classes[0]);
                self.absorber.include(Lit::TOP, !outside, None);
            }
            Axiom::Related(role, ..) => {
                for (role, from, to) in [(role, names[0], names[1]), (role.inverse(), names[1], names[0])] {
                    let edge = self.at_least(ontology, 1, role, to);
                    self.absorber.include(from, edge, None);
                }
            }
            Axiom::NotRelated(role, ..) => {
                let edge = self.at_least(ontology, 1, role, names[1]);
                self.absorber.include(names[0], !edge, None);
            }
            Axiom::Characteristic(characteristic, role) if role.name() != Name::TOP_ROLE => {
                self.characterise(ontology, characteristic, role);
            }
            _ => {}
        }
    }

    fn characterise(&mut self, ontology: &Ontology, characteristic: Characteristic, role: Role) {
        let Program { roles, terms, .. } = &mut self.program;
        let role = roles.id(ontology, role);
        let everywhere = match characteristic {
            Characteristic::Reflexive => terms.edge(role, Anchor::SELF),
            Characteristic::Irreflexive => !terms.edge(role, Anchor::SELF),
            Characteristic::Functional => !terms.at_least(2, role, Lit::TOP),
            Characteristic::InverseFunctional => !terms.at_least(2, roles.inverse(role), Lit::TOP),
            Characteristic::Transitive | Characteristic::Symmetric | Characteristic::Asymmetric => return,
        };
        self.absorber.include(Lit::TOP, everywhere, None);
    }

    fn equate(&mut self, all: &[Lit]) {
        let Some((&first, others)) = all.split_first() else { return };
        for &other in others {
            self.absorber.include(first, other, None);
            self.absorber.include(other, first, None);
        }
    }

    fn separate(&mut self, all: &[Lit]) {
        if all.len() <= PAIRWISE {
            for (index, &one) in all.iter().enumerate() {
                all[..index].iter().for_each(|&other| self.absorber.include(one, !other, None));
            }
            return;
        }
        for bit in 0..=(all.len() - 1).ilog2() {
            let digit = self.program.terms.push(Term::Atom);
            for (code, &one) in all.iter().enumerate() {
                self.absorber.include(one, digit.negated_if(code >> bit & 1 == 1), None);
            }
        }
    }
}
