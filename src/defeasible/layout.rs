//! The independent parts of one object.
//!
//! Minimal sets of violated defaults multiply when conflicts have nothing to do with each other, and no number of
//! questions to the oracle shows that they have not. The form of the axioms does. An atom is *live* if something can
//! ask the object to have it; all others may as well be false. With those false and the certain classes true, most
//! axioms hold outright, and the rest tie live atoms into parts.
//!
//! Invariant: take each part from another model, and the result is a model, in which a default holds if it held where
//! its part came from. So every minimal conflict lies within a part, and a default in no part is in no conflict.

use std::sync::Arc;

use hashbrown::{HashMap, HashSet};

use super::Theory;
use super::terminology::{Reach, Terminology};
use crate::Result;
use crate::classical::Problem;
use crate::classical::partition::Partition;
use crate::classical::surface::{self, Atom, Clause, Families, Restriction};
use crate::model::{Concept, Concepts, Ontology, Role, Shape};

/// How deep to look for a reason why a concept holds or fails outright.
const DEPTH: u32 = 6;

pub(super) type Part = u32;

/// The part of an individual that has all its defaults, since one score depends on them, and what is asked of it.
pub(super) const SCORE: Part = 0;

/// All that a layout depends on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Description {
    pub given: Concept,
    /// For an individual, `r some Thing` for each role by which it has a named neighbour.
    pub links: Option<Concept>,
    /// What it is supposed to be, for the sake of a query.
    pub asked: Concept,
}

#[derive(Debug, Default)]
pub(super) struct Layout {
    /// The defaults that can be in a conflict, sorted, each with its part.
    pub defaults: Vec<(usize, Part)>,
    /// By family: its part, and the limits that may be put on neighbours.
    pub sends: HashMap<Role, (Part, Vec<Concept>)>,
    /// The limits of named neighbours that it does not meet outright, with the part that decides, if any does.
    pub receives: HashMap<Concept, Option<Part>>,
    /// Each part with each family of named neighbours whose limits it decides.
    pub listens: HashSet<(Part, Role)>,
}

impl Layout {
    /// The layout that claims no independence.
    pub fn whole(terminology: &Terminology) -> Self {
        let mut defaults: Vec<(usize, Part)> = terminology.defaults.iter().map(|&default| (default, SCORE)).collect();
        defaults.sort_unstable();
        Self { defaults, ..Self::default() }
    }

    pub fn part_of(&self, default: usize) -> Option<Part> {
        self.defaults.binary_search_by_key(&default, |&(default, _)| default).ok().map(|at| self.defaults[at].1)
    }
}

/// What is certain of an object, and what is live.
pub(super) struct Valuation<'a> {
    concepts: &'a Concepts,
    families: &'a Families,
    certain: HashSet<Concept>,
    live: HashMap<Atom, Part>,
}

impl<'a> Valuation<'a> {
    pub fn new(concepts: &'a Concepts, families: &'a Families) -> Self {
        Self { concepts, families, certain: HashSet::new(), live: HashMap::new() }
    }

    /// True if a concept holds whatever is chosen for the live atoms, and false if nothing can make it hold.
    fn value(&self, concept: Concept, depth: u32) -> Option<bool> {
        let is_positive = !concept.is_negated();
        match self.concepts.shape(concept) {
            Shape::Thing => Some(is_positive),
            Shape::Class(_) if self.certain.contains(&concept.positive()) => Some(is_positive),
            Shape::And(_) => {
                let (depth, mut value) = (depth.checked_sub(1)?, Some(is_positive));
                for operand in surface::operands(self.concepts, concept) {
                    match self.value(operand, depth) {
                        Some(decisive) if decisive != is_positive => return Some(decisive),
                        Some(_) => {}
                        None => value = None,
                    }
                }
                value
            }
            _ if is_positive => None,
            _ => self.families.atom(self.concepts, concept).filter(|atom| !self.live.contains_key(atom)).map(|_| true),
        }
    }

    fn holds(&self, concept: Concept) -> bool {
        self.value(concept, DEPTH) == Some(true)
    }

    fn is_open(&self, concept: Concept) -> bool {
        self.value(concept, DEPTH).is_none()
    }

    pub fn satisfies(&self, clause: &Clause) -> bool {
        clause.iter().filter(|&&part| !self.holds(part)).nth(usize::from(clause.len() > 1)).is_none()
    }

    /// The literals on which a concept still depends, each with its atom.
    fn open(&self, concept: Concept) -> Vec<(Concept, Atom)> {
        let literals = surface::literals(self.concepts, concept, |part| !self.is_open(part)).into_iter();
        literals.filter_map(|literal| Some((literal, self.families.atom(self.concepts, literal)?))).collect()
    }
}

struct Survey<'a> {
    terminology: &'a Terminology,
    valuation: Valuation<'a>,
    partition: Partition,
    /// The atoms that became live and have not been followed up.
    fresh: Vec<Atom>,
    /// The clauses that do not hold outright.
    active: HashSet<usize>,
    /// What neighbours by a family can ask of the object, and by which restriction.
    demands: Vec<(Role, Concept, Concept)>,
    /// The families by which it may need an anonymous neighbour.
    needs: HashSet<Role>,
    limits: HashSet<(Role, Concept)>,
}

impl Survey<'_> {
    fn enliven(&mut self, atom: Atom) {
        self.valuation.live.entry(atom).or_insert_with(|| {
            self.fresh.push(atom);
            self.partition.add()
        });
    }

    fn require(&mut self, concept: Concept) {
        for (literal, atom) in self.valuation.open(concept) {
            match (atom, literal.is_negated()) {
                (Atom::Neighbours(family), true) => _ = self.limits.insert((family, literal)),
                (Atom::Neighbours(family), false) => _ = self.needs.insert(family),
                _ => {}
            }
            if !literal.is_negated() {
                self.enliven(atom);
            }
        }
    }

    fn examine(&mut self, clauses: &[usize]) {
        for &index in clauses {
            let clause = &self.terminology.clauses[index].0;
            if !self.valuation.satisfies(clause) {
                self.active.insert(index);
                clause.iter().for_each(|&part| self.require(part));
            }
        }
    }

    fn hear_from(&mut self, family: Role) {
        let (terminology, concepts) = (self.terminology, self.valuation.concepts);
        let back = terminology.families.of(family.inverse());
        for &stated in terminology.restrictions.get(&back).into_iter().flatten() {
            let Some(Restriction { filler, is_limit, .. }) = Restriction::of(concepts, stated) else { continue };
            if is_limit || terminology.counted.contains(&back) {
                self.demands.push((family, stated, filler));
            }
            if is_limit && terminology.families.is_composite(back) {
                self.demands.push((family, stated, stated));
            }
        }
    }

    /// Finds the live atoms.
    fn spread(&mut self, given: [Concept; 2]) {
        let terminology = self.terminology;
        self.examine(&terminology.unconditional);
        let (mut waiting, mut heard) = (Vec::new(), 0);
        loop {
            while let Some(atom) = self.fresh.pop() {
                self.examine(terminology.watchers.get(&atom).map_or(&[], Vec::as_slice));
                if let Atom::Neighbours(family) = atom {
                    self.hear_from(family);
                }
            }
            given.into_iter().for_each(|concept| self.require(concept));
            // A literal that is open stays so, and need not be looked at again.
            waiting.extend(self.demands[heard..].iter().map(|&(.., demand)| demand));
            heard = self.demands.len();
            waiting.retain(|&demand| {
                let is_open = self.valuation.is_open(demand);
                if is_open {
                    self.require(demand);
                }
                !is_open || matches!(self.valuation.concepts.shape(demand), Shape::And(_))
            });
            if self.fresh.is_empty() {
                return;
            }
        }
    }

    /// Puts all that a concept depends on in one part with `part`, and returns that.
    fn tie(&mut self, concept: Concept, mut part: Option<Part>) -> Option<Part> {
        for (_, atom) in self.valuation.open(concept) {
            let other = self.valuation.live[&atom];
            self.partition.join([*part.get_or_insert(other), other]);
        }
        part
    }

    /// As [`Self::tie`] for a concept that must hold, so that its conjuncts can stay apart.
    fn tie_conjuncts(&mut self, concept: Concept) {
        let (mut stack, mut seen) = (vec![concept], HashSet::new());
        while let Some(next) = stack.pop() {
            if !self.valuation.is_open(next) || !seen.insert(next) {
                continue;
            }
            let operands = surface::operands(self.valuation.concepts, next);
            let open: Vec<Concept> = operands.filter(|&operand| self.valuation.is_open(operand)).collect();
            if next.is_negated() && open.len() > 1 {
                self.tie(next, None);
            } else {
                stack.extend(open);
            }
        }
    }

    fn finish(mut self, description: Description) -> Layout {
        let mut layout = Layout::default();
        self.tie_conjuncts(description.given);
        self.tie(description.asked, Some(SCORE));
        for index in std::mem::take(&mut self.active) {
            match &self.terminology.clauses[index] {
                (clause, Some(default)) => {
                    let part = if description.links.is_some() { SCORE } else { self.partition.add() };
                    self.tie(clause[0], Some(part));
                    layout.defaults.push((*default, part));
                }
                (clause, None) if clause.len() == 1 => self.tie_conjuncts(clause[0]),
                (clause, None) => _ = clause.iter().fold(None, |part, &concept| self.tie(concept, part)),
            }
        }
        let mut heard = Vec::new();
        for (family, stated, demand) in std::mem::take(&mut self.demands) {
            if !self.valuation.holds(demand) {
                // An anonymous neighbour is chosen together with the restrictions that call for it.
                let own = self.needs.contains(&family).then(|| self.valuation.live[&Atom::Neighbours(family)]);
                let decider = layout.receives.entry(stated).or_insert(own);
                *decider = self.tie(demand, *decider);
                heard.push((family, stated));
            }
        }
        layout.defaults.iter_mut().for_each(|(_, part)| *part = self.partition.find(*part));
        layout.defaults.sort_unstable();
        layout.receives.values_mut().flatten().for_each(|part| *part = self.partition.find(*part));
        let listener = |(family, stated)| Some((layout.receives[&stated]?, family));
        layout.listens = heard.into_iter().filter_map(listener).collect();
        for (family, limit) in self.limits {
            if let Some(&part) = self.valuation.live.get(&Atom::Neighbours(family)) {
                layout.sends.entry(family).or_insert((self.partition.find(part), Vec::new())).1.push(limit);
            }
        }
        layout
    }
}

impl Theory {
    pub(super) fn terminology(&mut self, ontology: &mut Ontology) -> &mut Terminology {
        let terminology = self.terminology.get_or_insert_with(|| Terminology::new(ontology));
        terminology.catch_up(&self.oracle, &self.ranks, ontology);
        terminology
    }

    /// The layout of the instances of a prepared concept.
    pub(super) fn layout_of(&mut self, ontology: &mut Ontology, subject: Concept) -> Result<Arc<Layout>> {
        let terminology = self.terminology(ontology);
        match terminology.admit(ontology, subject) {
            Reach::Restricted => {
                self.layout(ontology, Description { given: subject, links: None, asked: Concept::THING })
            }
            _ => Ok(Arc::new(Layout::whole(terminology))),
        }
    }

    /// The terminology must have admitted the concepts, with a reach that is restricted.
    pub(super) fn layout(&mut self, ontology: &mut Ontology, description: Description) -> Result<Arc<Layout>> {
        if let Some(known) = self.terminology(ontology).layouts.get(&description) {
            return Ok(known.clone());
        }
        let links = description.links.unwrap_or(Concept::THING);
        let mut certain = Vec::new();
        if self.oracle.is_satisfiable(ontology, Problem::of(&[description.given, links]))? {
            let forced = self.oracle.own_facts().filter(|fact| fact.is_forced);
            certain.extend(forced.map(|fact| fact.concept).filter(|&c| ontology.concepts.as_class(c).is_some()));
        }
        let terminology = self.terminology(ontology);
        let mut survey = Survey {
            terminology,
            valuation: Valuation::new(&ontology.concepts, &terminology.families),
            partition: Partition::default(),
            fresh: Vec::new(),
            active: HashSet::new(),
            demands: Vec::new(),
            needs: HashSet::new(),
            limits: HashSet::new(),
        };
        // The least number of a set stands for it, so this one stays `SCORE`.
        survey.partition.add();
        survey.valuation.certain.extend(&certain);
        for literal in certain.into_iter().chain(ontology.concepts.conjuncts(links)) {
            terminology.families.atom(&ontology.concepts, literal).into_iter().for_each(|atom| survey.enliven(atom));
        }
        survey.spread([description.given, description.asked]);
        let layout = Arc::new(survey.finish(description));
        terminology.layouts.insert(description, layout.clone());
        Ok(layout)
    }
}
