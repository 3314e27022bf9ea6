//! The assertions and consequents that can take part in refuting a concept.
//!
//! In a minimal unsatisfiable set, any two clauses are joined by an alternating path: one that enters each clause by
//! the complement of a literal, and leaves it by another (Plaisted and Yahya, "A relevance restriction strategy for
//! automated deduction", 2003). So a shared superclass joins nothing. The theorem does not cover equality, which is
//! left to [`super::group`].

use std::sync::Arc;

use hashbrown::{HashMap, HashSet};
use smallvec::SmallVec;

use super::clause::Clause;
use crate::model::{Concept, Name, Ontology, Shape};

/// A step of a path. A role is taken to occur with both signs.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Link {
    Literal(Concept),
    Role(Name),
}

struct Item {
    links: SmallVec<[Link; 3]>,
    crosses: bool,
    /// What it is, unless it is an axiom.
    fact: Option<Concept>,
    disjuncts: SmallVec<[Concept; 2]>,
}

/// Where the paths from a concept lead.
#[derive(Default)]
pub(super) struct Influence {
    /// The conjuncts of assertions and consequents. Sorted.
    pub facts: Vec<Concept>,
    /// Whether a path can leave the individual.
    pub crosses: bool,
    /// Whether the concept itself counts neighbours.
    pub counts: bool,
}

#[derive(Default)]
pub(super) struct Paths {
    items: Vec<Item>,
    occurrences: HashMap<Link, SmallVec<[u32; 4]>>,
    facts: HashSet<Concept>,
    known: HashMap<Concept, Arc<Influence>>,
}

fn links(clause: &Clause) -> impl Iterator<Item = Link> + '_ {
    clause.literals.iter().copied().map(Link::Literal).chain(clause.roles.iter().copied().map(Link::Role))
}

impl Paths {
    pub fn add(&mut self, clause: &Clause, fact: Option<Concept>) {
        links(clause).for_each(|link| self.occurrences.entry(link).or_default().push(self.items.len() as u32));
        let disjuncts = clause.disjuncts.clone();
        self.items.push(Item { links: links(clause).collect(), crosses: clause.crosses(), fact, disjuncts });
        if !self.known.is_empty() {
            self.known = HashMap::new();
        }
    }

    /// Notes that something may be asserted or concluded. Returns its conjuncts that are new, unless they are literals:
    /// paths end at those.
    pub fn add_fact(&mut self, ontology: &Ontology, fact: Concept) -> Vec<Clause> {
        let mut clauses = Vec::new();
        for conjunct in ontology.concepts.conjuncts(fact) {
            if !matches!(ontology.concepts.shape(conjunct), Shape::Class(_)) && self.facts.insert(conjunct) {
                let clause = Clause::of(ontology, &[conjunct]);
                self.add(&clause, Some(conjunct));
                clauses.push(clause);
            }
        }
        clauses
    }

    pub fn len(&self) -> usize {
        self.items.len()
    }

    /// Forgets all that was added since there were so many items.
    pub fn truncate(&mut self, len: usize) {
        for item in self.items.drain(len..) {
            item.links.iter().for_each(|link| _ = self.occurrences.get_mut(link).map(SmallVec::pop));
            item.fact.iter().for_each(|fact| _ = self.facts.remove(fact));
            self.known = HashMap::new();
        }
    }

    pub fn from(&mut self, ontology: &Ontology, concept: Concept) -> Arc<Influence> {
        if let Some(known) = self.known.get(&concept) {
            return known.clone();
        }
        let influence = Arc::new(self.walk(&Clause::of(ontology, &[concept]), |_| ()));
        self.known.insert(concept, influence.clone());
        influence
    }

    /// The axioms on the paths from a concept that are just a disjunction about one object.
    pub fn axioms_from(&self, ontology: &Ontology, concept: Concept) -> Vec<&[Concept]> {
        let mut axioms = Vec::new();
        self.walk(&Clause::of(ontology, &[concept]), |item| {
            if item.fact.is_none() && !item.crosses && !item.disjuncts.is_empty() {
                axioms.push(&item.disjuncts[..]);
            }
        });
        axioms
    }

    fn walk<'a>(&'a self, start: &Clause, mut visit: impl FnMut(&'a Item)) -> Influence {
        let mut influence =
            Influence { facts: Vec::new(), crosses: start.crosses(), counts: !start.counted.is_empty() };
        let (mut exits, mut left) = (SmallVec::<[Link; 8]>::from_iter(links(start)), HashSet::new());
        // For each item that was entered, the one link that it has not been left by.
        let mut entered: HashMap<u32, Option<Link>> = HashMap::new();
        while let Some(exit) = exits.pop() {
            let entry = match exit {
                _ if !left.insert(exit) => continue,
                Link::Role(_) => exit,
                Link::Literal(literal) => {
                    influence.facts.push(!literal);
                    Link::Literal(!literal)
                }
            };
            for &index in self.occurrences.get(&entry).into_iter().flatten() {
                if let Some(spared) = entered.get_mut(&index) {
                    exits.extend(spared.take());
                    continue;
                }
                // An item about several objects may have the same literal for another of them.
                let item = &self.items[index as usize];
                let spared = (!item.crosses).then_some(entry);
                exits.extend(item.links.iter().copied().filter(|&link| Some(link) != spared));
                entered.insert(index, spared);
                visit(item);
                influence.facts.extend(item.fact);
                influence.crosses |= item.crosses;
            }
        }
        influence.facts.sort_unstable();
        influence
    }
}
