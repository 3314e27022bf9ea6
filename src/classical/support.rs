//! Which axioms and concepts the oracle decides, and for the others why not.

use hashbrown::HashMap;

use super::data;
use super::roles::{Roles, names_top_role};
use crate::model::{Axiom, Characteristic, Concept, DataAtom, Kind, Name, Ontology, Role, Shape};

/// What a concept ranges over.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Sort {
    /// `Thing` and `Nothing` serve as data ranges too.
    Either,
    Objects,
    Values,
    /// With the index of the reason.
    Flawed(u32),
}

#[derive(Clone, Debug, Default)]
pub(super) struct Support {
    /// By the index of a concept's shape.
    sorts: Vec<Sort>,
    reasons: Vec<String>,
    /// The defined datatypes that come down to built-in ones.
    datatypes: HashMap<Name, Concept>,
}

const MIXED: &str = "it mixes objects and data values";

fn is_data(ontology: &Ontology, role: Role) -> bool {
    ontology.names.is(role.name(), Kind::DataProperty)
}

/// A role by its label or local name.
fn role_name(ontology: &Ontology, role: Role) -> &str {
    let name = role.name();
    ontology.label(name).or(ontology.local_name(name)).unwrap_or(ontology.names.text(name))
}

fn unless_simple(ontology: &Ontology, roles: &Roles, role: Role) -> Option<String> {
    roles.find(role).filter(|&id| !roles.is_simple(id)).map(|_| {
        let name = role_name(ontology, role);
        format!(
            "the role `{name}` is not simple (it is transitive, or a chain implies it), so OWL 2 does not allow it here"
        )
    })
}

impl Support {
    pub fn new(ontology: &Ontology, statements: &[u32]) -> Self {
        let mut support = Self::default();
        let definition = |&index: &u32| match ontology.statements[index as usize].axiom {
            Axiom::DatatypeDefinition(name, range) => Some((name, range)),
            _ => None,
        };
        let mut waiting: Vec<(Name, Concept)> = statements.iter().filter_map(definition).collect();
        waiting.retain(|&(name, _)| data::check(&DataAtom::Datatype(name), &ontology.names).is_err());
        loop {
            let before = waiting.len();
            waiting.retain(|&(name, range)| {
                let is_ready = support.is_range(ontology, range);
                if is_ready {
                    support.datatypes.entry(name).or_insert(range);
                }
                !is_ready
            });
            if waiting.len() == before {
                return support;
            }
        }
    }

    pub fn datatypes(&self) -> &HashMap<Name, Concept> {
        &self.datatypes
    }

    fn is_range(&self, ontology: &Ontology, range: Concept) -> bool {
        let mut stack = vec![range];
        while let Some(next) = stack.pop() {
            match ontology.concepts.shape(next) {
                Shape::Thing => {}
                Shape::And(operands) => stack.extend(operands),
                Shape::Data(index) if self.check_atom(ontology, index).is_ok() => {}
                _ => return false,
            }
        }
        true
    }

    fn check_atom(&self, ontology: &Ontology, index: u32) -> Result<(), String> {
        match ontology.concepts.data_atom(index) {
            DataAtom::Datatype(name) if self.datatypes.contains_key(name) => Ok(()),
            atom => data::check(atom, &ontology.names),
        }
    }

    #[inline]
    fn sort(&mut self, ontology: &Ontology, roles: &Roles, concept: Concept) -> Sort {
        while self.sorts.len() <= concept.index() >> 1 {
            let shape = ontology.concepts.shape(Concept::from_index(self.sorts.len() * 2));
            let sort = self.examine(ontology, roles, shape).unwrap_or_else(|reason| {
                self.reasons.push(reason);
                Sort::Flawed(self.reasons.len() as u32 - 1)
            });
            self.sorts.push(sort);
        }
        self.sorts[concept.index() >> 1]
    }

    fn examine(&self, ontology: &Ontology, roles: &Roles, shape: Shape<'_>) -> Result<Sort, String> {
        let mut inner = Sort::Either;
        for part in shape.parts() {
            inner = match (inner, self.sorts[part.index() >> 1]) {
                (_, flawed @ Sort::Flawed(_)) => return Ok(flawed),
                (Sort::Objects, Sort::Values) | (Sort::Values, Sort::Objects) => return Err(MIXED.into()),
                (sort, Sort::Either) | (_, sort) => sort,
            };
        }
        let (number, role) = match shape {
            Shape::Thing | Shape::And(_) => return Ok(inner),
            Shape::Class(_) | Shape::Nominal(_) => return Ok(Sort::Objects),
            Shape::Data(index) => return self.check_atom(ontology, index).map(|()| Sort::Values),
            Shape::AtLeast(number, role, _) => (number, role),
            Shape::TypicalSome(role, _) | Shape::HasSelf(role) => (1, role),
        };
        let fits = match is_data(ontology, role) {
            true => inner != Sort::Objects && !role.is_inverse() && matches!(shape, Shape::AtLeast(..)),
            false => inner != Sort::Values,
        };
        let flaw = match role.name() {
            _ if !fits => Some(MIXED.into()),
            Name::TOP_DATA_ROLE => Some("OWL 2 allows the top data property in no restriction".into()),
            Name::TOP_ROLE if number > 1 => Some("the top role is not simple, so OWL 2 does not allow it here".into()),
            _ if number > 1 || matches!(shape, Shape::HasSelf(_)) => unless_simple(ontology, roles, role),
            _ => None,
        };
        flaw.map_or(Ok(Sort::Objects), Err)
    }

    fn flaw(&mut self, ontology: &Ontology, roles: &Roles, concept: Concept, wrong: Sort) -> Option<String> {
        match self.sort(ontology, roles, concept) {
            Sort::Flawed(reason) => Some(self.reasons[reason as usize].clone()),
            sort => (sort == wrong).then(|| MIXED.into()),
        }
    }

    pub fn class_flaw(&mut self, ontology: &Ontology, roles: &Roles, class: Concept) -> Option<String> {
        self.flaw(ontology, roles, class, Sort::Values)
    }

    pub fn statement_flaw(&mut self, ontology: &Ontology, roles: &Roles, index: usize) -> Option<String> {
        let axiom = &ontology.statements[index].axiom;
        let wrong = match *axiom {
            Axiom::SubClass(sub, sup) => {
                return self.class_flaw(ontology, roles, sub).or_else(|| self.class_flaw(ontology, roles, sup));
            }
            Axiom::Key(..) => return Some("keys are not decided".into()),
            Axiom::Rule(_) => return Some("rules are not decided".into()),
            Axiom::Unreadable(_) => return Some("it could not be read as an axiom".into()),
            Axiom::DatatypeDefinition(name, range) if self.datatypes.get(&name) != Some(&range) => {
                let flaw = self.flaw(ontology, roles, range, Sort::Objects);
                return flaw.or_else(|| Some("the datatype has another definition".into()));
            }
            Axiom::DatatypeDefinition(..) => Sort::Objects,
            Axiom::Range(role, _) if is_data(ontology, role) => Sort::Objects,
            _ => Sort::Values,
        };
        let flaw = axiom.concepts().into_iter().find_map(|concept| self.flaw(ontology, roles, concept, wrong));
        flaw.or_else(|| role_flaw(ontology, roles, index))
    }
}

fn role_flaw(ontology: &Ontology, roles: &Roles, index: usize) -> Option<String> {
    use Characteristic::{Asymmetric, Functional, InverseFunctional, Irreflexive, Reflexive, Symmetric, Transitive};
    let axiom = &ontology.statements[index].axiom;
    if names_top_role(axiom) {
        let is_decided = match *axiom {
            Axiom::SubRole(_, sup) | Axiom::Chain(_, sup) => matches!(sup.name(), Name::TOP_ROLE | Name::TOP_DATA_ROLE),
            Axiom::Characteristic(Reflexive | Symmetric | Transitive, role)
            | Axiom::Domain(role, _)
            | Axiom::Range(role, _)
            | Axiom::Related(role, ..)
            | Axiom::NotRelated(role, ..) => role.name() == Name::TOP_ROLE,
            _ => false,
        };
        return (!is_decided).then(|| "a top property is decided only above others, and in `some` and `only`".into());
    }
    let data = axiom.roles().iter().filter(|&&role| is_data(ontology, role)).count();
    let takes_data = match axiom {
        Axiom::SubRole(..) | Axiom::EquivalentRoles(_) | Axiom::DisjointRoles(_) => data == axiom.roles().len(),
        _ => matches!(axiom, Axiom::Domain(..) | Axiom::Range(..) | Axiom::Characteristic(Functional, _)),
    };
    match *axiom {
        _ if data > 0 && !takes_data => Some(MIXED.into()),
        Axiom::Chain(_, sup) | Axiom::Characteristic(_, sup) if roles.is_irregular(index) => {
            let name = role_name(ontology, sup);
            Some(format!(
                "the chains that imply `{name}` are not regular: it depends on itself in a way that OWL 2 forbids"
            ))
        }
        Axiom::Characteristic(Functional | InverseFunctional | Irreflexive | Asymmetric, _)
        | Axiom::DisjointRoles(_) => axiom.roles().into_iter().find_map(|role| unless_simple(ontology, roles, role)),
        _ => None,
    }
}
