//! The logical axioms and the SWRL rules among OWL's constructors.

use super::builder::{Item, Operands};
use super::tag::Tag;
use crate::Result;
use crate::formats::LoadOptions;
use crate::formats::annotate::{Remark, add_annotated};
use crate::model::{Axiom, Characteristic, Concept, Kind, Name, Role, Rule};

/// The constructor of each characteristic of an object property.
pub(super) const CHARACTERISTICS: [(Tag, Characteristic); 7] = [
    (Tag::FunctionalObjectProperty, Characteristic::Functional),
    (Tag::InverseFunctionalObjectProperty, Characteristic::InverseFunctional),
    (Tag::ReflexiveObjectProperty, Characteristic::Reflexive),
    (Tag::IrreflexiveObjectProperty, Characteristic::Irreflexive),
    (Tag::SymmetricObjectProperty, Characteristic::Symmetric),
    (Tag::AsymmetricObjectProperty, Characteristic::Asymmetric),
    (Tag::TransitiveObjectProperty, Characteristic::Transitive),
];

impl<'a> Operands<'_, 'a> {
    /// Adds the axiom that this constructor states.
    pub fn axiom<'r>(&mut self, remarks: impl Iterator<Item = &'r Remark<'a>>, options: &LoadOptions) -> Result<()>
    where
        'a: 'r,
    {
        use Tag::*;
        let axiom = match self.tag {
            SubClassOf => Axiom::SubClass(self.class()?, self.class()?),
            EquivalentClasses => Axiom::Equivalent(self.all(Self::class)?[..].into()),
            DisjointClasses => Axiom::Disjoint(self.all(Self::class)?[..].into()),
            DisjointUnion => Axiom::DisjointUnion(self.class()?, self.all(Self::class)?[..].into()),
            SubObjectPropertyOf | SubDataPropertyOf => match self.items.as_slice() {
                [Item::Roles(chain), ..] if !chain.is_empty() => {
                    self.items.next();
                    match chain[..] {
                        [sub] => Axiom::SubRole(sub, self.role()?),
                        _ => Axiom::Chain(chain[..].into(), self.role()?),
                    }
                }
                _ => Axiom::SubRole(self.role()?, self.role()?),
            },
            EquivalentObjectProperties | EquivalentDataProperties => {
                Axiom::EquivalentRoles(self.all(Self::role)?[..].into())
            }
            DisjointObjectProperties | DisjointDataProperties => Axiom::DisjointRoles(self.all(Self::role)?[..].into()),
            InverseObjectProperties => Axiom::InverseRoles(self.role()?, self.role()?),
            ObjectPropertyDomain | DataPropertyDomain => Axiom::Domain(self.role()?, self.class()?),
            ObjectPropertyRange | DataPropertyRange => Axiom::Range(self.role()?, self.filler()?),
            DatatypeDefinition => {
                let name = self.name()?;
                Axiom::DatatypeDefinition(self.scope.used_as(name, Kind::Datatype), self.filler()?)
            }
            HasKey => Axiom::Key(self.class()?, self.key()?),
            SameIndividual => Axiom::Same(self.all(Self::individual)?[..].into()),
            DifferentIndividuals => Axiom::Different(self.all(Self::individual)?[..].into()),
            ClassAssertion => {
                let class = self.class()?;
                Axiom::Instance(self.individual()?, class)
            }
            ObjectPropertyAssertion => Axiom::Related(self.role()?, self.individual()?, self.individual()?),
            NegativeObjectPropertyAssertion => Axiom::NotRelated(self.role()?, self.individual()?, self.individual()?),
            DataPropertyAssertion | NegativeDataPropertyAssertion => {
                let (role, individual, value) = (self.role()?, self.individual()?, self.singleton()?);
                let has_value = self.scope.ontology.concepts.some(role, value);
                Axiom::Instance(individual, has_value.negated_if(self.tag == NegativeDataPropertyAssertion))
            }
            DLSafeRule => {
                let (Some(Item::Atoms(body)), Some(Item::Atoms(head))) = (self.items.next(), self.items.next()) else {
                    return Err(self.error("needs a `Body` and a `Head`"));
                };
                let text = format!("{} -> {}", body.1, head.1);
                Axiom::Rule(Box::new(Rule { body: body.0.clone(), head: head.0.clone(), text }))
            }
            tag => {
                let characteristic = CHARACTERISTICS.iter().find(|known| known.0 == tag).map(|known| known.1);
                Axiom::Characteristic(characteristic.unwrap_or(Characteristic::Functional), self.role()?)
            }
        };
        add_annotated(self.scope, axiom, remarks, self.offset, options);
        Ok(())
    }

    /// Functional syntax groups a key's object and data properties, and OWL/XML lists them with their kinds.
    fn key(&mut self) -> Result<Box<[Role]>> {
        let roles = if let [Item::Roles(objects), Item::Roles(data)] = self.items.as_slice() {
            self.items.nth(1);
            objects.iter().for_each(|role| _ = self.scope.used_as(role.name(), Kind::ObjectProperty));
            data.iter().for_each(|role| _ = self.scope.used_as(role.name(), Kind::DataProperty));
            [&objects[..], data].concat()
        } else {
            self.group()?
        };
        if roles.is_empty() { Err(self.lacks("a property")) } else { Ok(roles.into()) }
    }

    fn short(&self, name: Name) -> &str {
        self.scope.ontology.local_name(name).unwrap_or(self.scope.ontology.names.text(name))
    }

    /// An atom of a rule, or its body or head.
    pub fn atoms(&mut self) -> Result<(Vec<Concept>, String)> {
        let (mut needs, mut texts) = (Vec::new(), Vec::new());
        let predicate = match self.items.as_slice() {
            _ if self.tag == Tag::SameIndividualAtom => "sameAs".into(),
            _ if self.tag == Tag::DifferentIndividualsAtom => "differentFrom".into(),
            &[Item::Name(name), ..] => self.short(name).to_owned(),
            _ => "…".into(),
        };
        match self.tag {
            Tag::ClassAtom => needs.push(self.class()?),
            Tag::ObjectPropertyAtom | Tag::DataPropertyAtom => {
                needs.push(self.role().map(|role| self.scope.ontology.concepts.some(role, Concept::THING))?);
            }
            Tag::DataRangeAtom | Tag::BuiltInAtom => _ = self.items.next(),
            _ => {}
        }
        let is_list = matches!(self.tag, Tag::Body | Tag::Head);
        while let Some(item) = self.items.next() {
            texts.push(match item {
                Item::Atoms(atom) if is_list => {
                    needs.extend(&atom.0);
                    atom.1.clone()
                }
                &Item::Variable(name) if !is_list => format!("?{}", self.short(name)),
                &Item::Name(name) if !is_list => {
                    self.scope.used_as(name, Kind::Individual);
                    self.short(name).into()
                }
                Item::Literal(lexical, ..) if !is_list => format!("{lexical:?}"),
                _ => return Err(self.lacks(if is_list { "an atom" } else { "an argument" })),
            });
        }
        Ok((needs, if is_list { texts.join(", ") } else { format!("{predicate}({})", texts.join(", ")) }))
    }
}
