//! A few axioms in an ontology of their own, since an oracle costs time in the size of its whole ontology.

use hashbrown::HashMap;

use super::Premise;
use crate::model::{Axiom, Concept, DataAtom, Kind, Literal, Name, Ontology, Position, Role, Shape};

const KINDS: [Kind; 5] = [Kind::Class, Kind::ObjectProperty, Kind::DataProperty, Kind::Individual, Kind::Datatype];

pub(crate) struct Excerpt<'a> {
    source: &'a Ontology,
    pub copy: Ontology,
    names: HashMap<Name, Name>,
    /// For concepts that are not negated.
    concepts: HashMap<Concept, Concept>,
}

impl<'a> Excerpt<'a> {
    pub fn new(source: &'a Ontology, premises: &[Premise]) -> Self {
        let mut excerpt = Self { source, copy: Ontology::default(), names: HashMap::new(), concepts: HashMap::new() };
        for premise in premises {
            let axiom = match premise.default {
                Some(default) => excerpt.axiom(&Axiom::SubClass(default.antecedent, default.consequent)),
                None => excerpt.axiom(&source.statements[premise.statement as usize].axiom),
            };
            excerpt.copy.add(axiom, premise.default.is_some(), Position::default());
        }
        excerpt
    }

    fn name(&mut self, name: Name) -> Name {
        if name.is_built_in() {
            return name;
        }
        let (from, to) = (&self.source.names, &mut self.copy.names);
        *self.names.entry(name).or_insert_with(|| {
            let copy = to.unlisted(from.text(name));
            KINDS.into_iter().filter(|&kind| from.is(name, kind)).for_each(|kind| to.mark(copy, kind));
            copy
        })
    }

    fn role(&mut self, role: Role) -> Role {
        let named = Role::named(self.name(role.name()));
        if role.is_inverse() { named.inverse() } else { named }
    }

    fn literal(&mut self, literal: &Literal) -> Literal {
        Literal { datatype: self.name(literal.datatype), ..literal.clone() }
    }

    fn data_atom(&mut self, atom: &DataAtom) -> DataAtom {
        match atom {
            &DataAtom::Datatype(name) => DataAtom::Datatype(self.name(name)),
            DataAtom::Value(value) => DataAtom::Value(self.literal(value)),
            DataAtom::Restricted(name, facets) => {
                let facets = facets.iter().map(|(facet, value)| (self.name(*facet), self.literal(value))).collect();
                DataAtom::Restricted(self.name(*name), facets)
            }
        }
    }

    fn copied(&self, concept: Concept) -> Option<Concept> {
        Some(self.concepts.get(&concept.positive())?.negated_if(concept.is_negated()))
    }

    pub fn concept(&mut self, concept: Concept) -> Concept {
        let (source, mut stack) = (&self.source.concepts, Vec::new());
        loop {
            if let Some(copy) = self.copied(concept) {
                return copy;
            }
            let next = stack.pop().unwrap_or(concept.positive());
            let shape = source.shape(next);
            let Some(parts) = shape.parts().iter().map(|&part| self.copied(part)).collect::<Option<Vec<_>>>() else {
                stack.push(next);
                stack.extend(shape.parts().iter().filter(|&&part| self.copied(part).is_none()).map(|c| c.positive()));
                continue;
            };
            let copy = self.shape(shape, parts);
            self.concepts.insert(next, copy);
        }
    }

    fn shape(&mut self, shape: Shape<'_>, parts: Vec<Concept>) -> Concept {
        match shape {
            Shape::Thing | Shape::And(_) => self.copy.concepts.and(parts),
            Shape::Class(name) => {
                let name = self.name(name);
                self.copy.concepts.class(name)
            }
            Shape::Nominal(name) => {
                let name = self.name(name);
                self.copy.concepts.nominal(name)
            }
            Shape::AtLeast(_, role, _) | Shape::TypicalSome(role, _) | Shape::HasSelf(role) => {
                let (role, concepts) = (self.role(role), &mut self.copy.concepts);
                match shape {
                    Shape::AtLeast(number, ..) => concepts.at_least(number, role, parts[0]),
                    Shape::TypicalSome(..) => concepts.typical_some(role, parts[0]),
                    _ => concepts.has_self(role),
                }
            }
            Shape::Data(index) => {
                let atom = self.data_atom(self.source.concepts.data_atom(index));
                self.copy.concepts.data(atom)
            }
        }
    }

    fn all<T: Copy>(&mut self, items: &[T], copy: fn(&mut Self, T) -> T) -> Box<[T]> {
        items.iter().map(|&item| copy(self, item)).collect()
    }

    fn axiom(&mut self, axiom: &Axiom) -> Axiom {
        match *axiom {
            Axiom::SubClass(sub, sup) => Axiom::SubClass(self.concept(sub), self.concept(sup)),
            Axiom::Equivalent(ref all) => Axiom::Equivalent(self.all(all, Self::concept)),
            Axiom::Disjoint(ref all) => Axiom::Disjoint(self.all(all, Self::concept)),
            Axiom::DisjointUnion(whole, ref all) => {
                Axiom::DisjointUnion(self.concept(whole), self.all(all, Self::concept))
            }
            Axiom::SubRole(sub, sup) => Axiom::SubRole(self.role(sub), self.role(sup)),
            Axiom::Chain(ref chain, sup) => Axiom::Chain(self.all(chain, Self::role), self.role(sup)),
            Axiom::EquivalentRoles(ref all) => Axiom::EquivalentRoles(self.all(all, Self::role)),
            Axiom::InverseRoles(one, other) => Axiom::InverseRoles(self.role(one), self.role(other)),
            Axiom::DisjointRoles(ref all) => Axiom::DisjointRoles(self.all(all, Self::role)),
            Axiom::Domain(role, class) => Axiom::Domain(self.role(role), self.concept(class)),
            Axiom::Range(role, class) => Axiom::Range(self.role(role), self.concept(class)),
            Axiom::Characteristic(which, role) => Axiom::Characteristic(which, self.role(role)),
            Axiom::Instance(individual, class) => Axiom::Instance(self.name(individual), self.concept(class)),
            Axiom::Related(role, from, to) => Axiom::Related(self.role(role), self.name(from), self.name(to)),
            Axiom::NotRelated(role, from, to) => Axiom::NotRelated(self.role(role), self.name(from), self.name(to)),
            Axiom::Same(ref all) => Axiom::Same(self.all(all, Self::name)),
            Axiom::Different(ref all) => Axiom::Different(self.all(all, Self::name)),
            Axiom::Key(class, ref keys) => Axiom::Key(self.concept(class), self.all(keys, Self::role)),
            Axiom::DatatypeDefinition(name, range) => Axiom::DatatypeDefinition(self.name(name), self.concept(range)),
            // No oracle reads these.
            Axiom::Default { .. } | Axiom::Rule(_) | Axiom::Unreadable(_) => Axiom::Unreadable("".into()),
        }
    }
}
