//! The module's axioms, indexed by what makes them bear on an object. [`super::layout`] reads them from here.

use std::sync::Arc;

use hashbrown::{HashMap, HashSet};
use smallvec::smallvec;

use super::Ranks;
use super::layout::{Description, Layout, Valuation};
use crate::classical::Oracle;
use crate::classical::surface::{self, Atom, Clause, Families, Restriction};
use crate::model::{Axiom, Concept, Name, Ontology, Role, Shape};

/// How far an object's choices can be felt.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Reach {
    /// Only where the restrictions say.
    #[default]
    Restricted,
    /// Along every role assertion.
    Linked,
    /// By any individual.
    Everywhere,
}

#[derive(Clone)]
pub(super) struct Terminology {
    pub families: Families,
    /// Each with the default that it is the materialisation of.
    pub clauses: Vec<(Clause, Option<usize>)>,
    /// The clauses that an object without any atom could break.
    pub unconditional: Vec<usize>,
    /// The clauses that deny each atom.
    pub watchers: HashMap<Atom, Vec<usize>>,
    /// By family: the restrictions in the module and in the queries so far.
    pub restrictions: HashMap<Role, Vec<Concept>>,
    /// The families whose neighbours some limit can merge.
    pub counted: HashSet<Role>,
    /// The defaults of finite rank.
    pub defaults: Vec<usize>,
    /// The antecedents of the others.
    pub empty: Vec<Concept>,
    pub layouts: HashMap<Description, Arc<Layout>>,
    reach: Reach,
    denies_links: bool,
    known_concepts: HashSet<Concept>,
    known_defaults: HashSet<usize>,
    /// How many statements of the module have been read.
    read: usize,
}

impl Terminology {
    pub fn new(ontology: &Ontology) -> Self {
        Self {
            families: Families::new(ontology),
            clauses: Vec::new(),
            unconditional: Vec::new(),
            watchers: HashMap::new(),
            restrictions: HashMap::new(),
            counted: HashSet::new(),
            defaults: Vec::new(),
            empty: Vec::new(),
            layouts: HashMap::new(),
            reach: Reach::default(),
            denies_links: false,
            known_concepts: HashSet::new(),
            known_defaults: HashSet::new(),
            read: 0,
        }
    }

    /// Reads the statements that are new in a module whose defaults are ranked.
    pub fn catch_up(&mut self, oracle: &Oracle, ranks: &Ranks, ontology: &mut Ontology) {
        for &index in oracle.module()[self.read..].iter().filter(|&&index| oracle.flaw(index).is_none()) {
            self.layouts.clear();
            let statement = &ontology.statements[index as usize];
            match statement.axiom {
                Axiom::Instance(_, class) => self.note(ontology, class),
                Axiom::NotRelated(..) => self.denies_links = true,
                _ if statement.defeasible => {
                    oracle.defaults_of(index).for_each(|default| self.add_default(oracle, ranks, ontology, default));
                }
                _ => surface::clauses(ontology, index as usize).into_iter().for_each(|c| self.add(ontology, c, None)),
            }
        }
        self.read = oracle.module().len();
    }

    fn add_default(&mut self, oracle: &Oracle, ranks: &Ranks, ontology: &mut Ontology, default: usize) {
        if !self.known_defaults.insert(default) {
            return;
        }
        let stated = oracle.defaults()[default];
        if ranks.get(default).is_some() {
            let materialisation = ontology.concepts.implies(stated.antecedent, stated.consequent);
            self.defaults.push(default);
            self.add(ontology, smallvec![materialisation], Some(default));
        } else {
            self.empty.push(stated.antecedent);
            self.add(ontology, smallvec![!stated.antecedent], None);
        }
    }

    fn add(&mut self, ontology: &Ontology, clause: Clause, default: Option<usize>) {
        let (index, concepts) = (self.clauses.len(), &ontology.concepts);
        for &part in &clause {
            self.note(ontology, part);
            let denials = surface::literals(concepts, part, |_| false).into_iter().filter(|c| c.is_negated());
            for atom in denials.filter_map(|literal| self.families.atom(concepts, literal)) {
                self.watchers.entry(atom).or_default().push(index);
            }
        }
        if !Valuation::new(concepts, &self.families).satisfies(&clause) {
            self.unconditional.push(index);
        }
        self.clauses.push((clause, default));
    }

    fn note(&mut self, ontology: &Ontology, concept: Concept) {
        for part in surface::subconcepts(&ontology.concepts, concept, &mut self.known_concepts) {
            match (ontology.concepts.shape(part), Restriction::of(&ontology.concepts, part)) {
                (Shape::Nominal(_), _) => self.reach = Reach::Everywhere,
                (Shape::HasSelf(_), _) => self.reach = self.reach.max(Reach::Linked),
                (_, Some(restriction)) if restriction.role.name() == Name::TOP_ROLE => self.reach = Reach::Everywhere,
                (_, Some(restriction)) => {
                    let family = self.families.of(restriction.role);
                    self.restrictions.entry(family).or_default().push(part);
                    self.counted.extend(restriction.merges.then_some(family));
                    if restriction.is_limit || self.counted.contains(&family) {
                        self.layouts.clear();
                    }
                }
                _ => {}
            }
        }
    }

    /// Takes in a concept of a query, and tells how far choices are felt under it. A concept that would blur the
    /// layouts for later queries is not kept.
    pub fn admit(&mut self, ontology: &Ontology, concept: Concept) -> Reach {
        // Merged individuals can close a path that is denied.
        let mut reach = if self.denies_links && !self.counted.is_empty() { Reach::Linked } else { Reach::Restricted };
        if !self.known_concepts.contains(&concept) {
            for part in surface::subconcepts(&ontology.concepts, concept, &mut HashSet::new()) {
                reach = reach.max(match (ontology.concepts.shape(part), Restriction::of(&ontology.concepts, part)) {
                    (Shape::Nominal(_) | Shape::HasSelf(_), _) => Reach::Linked,
                    (_, Some(Restriction { role, .. })) if role.name() == Name::TOP_ROLE => Reach::Everywhere,
                    (_, Some(Restriction { role, merges: true, .. })) if !self.is_counted(role) => Reach::Linked,
                    _ => Reach::Restricted,
                });
            }
            if reach == Reach::Restricted {
                self.note(ontology, concept);
            }
        }
        reach.max(self.reach)
    }

    pub fn is_counted(&self, role: Role) -> bool {
        self.counted.contains(&self.families.of(role))
    }
}
