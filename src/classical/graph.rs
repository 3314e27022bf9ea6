//! Networks of names, instances and negation, by graph search (Nebel).
//!
//! Each link is a clause of two literals. Following links from the known literals finds every conflict, unless a
//! link leads from a negated name to a plain one. Such a link *covers* the domain: one of its two names must be
//! chosen, and a choice that leads to no conflict never has to be taken back (Even, Itai and Shamir, 1976).

use smallvec::SmallVec;

use super::lists::{Lists, slot};
use super::{Core, Fact, Problem};
use crate::model::{Axiom, Concept, Name, Ontology, Shape};
use crate::{Budget, Result};

/// Up to this many disjoint or equivalent names are linked pair by pair.
const PAIRWISE: usize = 64;

/// The default of a strict link.
const STRICT: u32 = u32::MAX;

#[derive(Clone, Copy, Debug)]
struct Link {
    from: Concept,
    to: Concept,
    default: u32,
}

#[derive(Clone, Copy, Debug)]
enum Reason {
    /// Part of this concept of the problem.
    Asked(Concept),
    /// An assertion or a choice.
    Given,
    Link(Concept, u32),
}

#[derive(Clone, Debug, Default)]
pub(super) struct Graph {
    /// By literal: where its links lead, and their defaults.
    links: Lists<(Concept, u32)>,
    /// The links that are followed backwards only once some link covers.
    unreversed: Vec<Link>,
    covering: Vec<Link>,
    individuals: Vec<Name>,
    assertions: Lists<Concept>,
    reached: Vec<(Concept, Reason)>,
    /// By literal: 0, or one more than its position.
    positions: Vec<u32>,
    forced: usize,
    subject: Option<Name>,
    searches: u32,
}

fn is_literal(ontology: &Ontology, concept: Concept) -> bool {
    matches!(ontology.concepts.shape(concept), Shape::Thing | Shape::Class(_))
}

/// The individual and the literals of an assertion that was made with [`super::assertion`].
fn as_assertion(ontology: &Ontology, concept: Concept) -> Option<(Name, SmallVec<[Concept; 4]>)> {
    let Shape::AtLeast(1, role, filler) = ontology.concepts.shape(concept) else { return None };
    let mut parts = ontology.concepts.conjuncts(filler);
    let nominal = parts.remove(parts.iter().position(|&part| !is_literal(ontology, part))?);
    let Shape::Nominal(individual) = ontology.concepts.shape(nominal) else { return None };
    (role.name() == Name::TOP_ROLE && !concept.is_negated() && !nominal.is_negated()).then_some((individual, parts))
}

impl Graph {
    /// Adds an axiom. Returns whether it was one of a network: if not, the graph is of no more use.
    pub fn add(&mut self, ontology: &Ontology, axiom: &Axiom) -> bool {
        match axiom {
            &Axiom::SubClass(sub, sup) => self.include(ontology, sub, sup, None),
            Axiom::Equivalent(all) => {
                all.iter().zip(all.iter().cycle().skip(1)).all(|(&sub, &sup)| self.include(ontology, sub, sup, None))
            }
            Axiom::Disjoint(all) if all.len() <= PAIRWISE => (0..all.len())
                .all(|index| all[..index].iter().all(|&other| self.include(ontology, all[index], !other, None))),
            &Axiom::Instance(individual, class) => ontology.concepts.conjuncts(class).into_iter().all(|part| {
                if self.assertions.iter(individual.index()).next().is_none() {
                    self.individuals.push(individual);
                }
                self.assertions.push(individual.index(), part);
                is_literal(ontology, part)
            }),
            _ => false,
        }
    }

    pub fn include(&mut self, ontology: &Ontology, sub: Concept, sup: Concept, default: Option<usize>) -> bool {
        let default = default.map_or(STRICT, |index| index as u32);
        is_literal(ontology, sub)
            && ontology.concepts.conjuncts(sup).into_iter().all(|to| {
                self.link(Link { from: sub, to, default });
                is_literal(ontology, to)
            })
    }

    fn link(&mut self, link: Link) {
        let Link { from, to, default } = link;
        if from.is_negated() && to.is_negated() {
            return self.link(Link { from: !to, to: !from, default });
        }
        if from == Concept::NOTHING {
            return;
        }
        self.links.push(from.index(), (to, default));
        if from.is_negated() {
            self.covering.push(link);
        }
        // A link to `Nothing` stops whoever comes, and need not be announced to all.
        self.unreversed.extend((to != Concept::NOTHING).then_some(link));
        if !self.covering.is_empty() {
            for Link { from, to, default } in self.unreversed.drain(..) {
                self.links.push((!to).index(), (!from, default));
            }
        }
    }

    pub fn is_consistent(&mut self, budget: &Budget) -> Result<bool> {
        for individual in [None].into_iter().chain(self.individuals.clone().into_iter().map(Some)) {
            if self.search(individual, &[], &|_| false, budget)?.is_some() {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Solves a problem, unless it is more than a conjunction of literals about one object.
    pub fn solve(
        &mut self,
        ontology: &Ontology,
        problem: Problem<'_>,
        budget: &Budget,
    ) -> Result<Option<Option<Core>>> {
        let (mut asked, mut subject) = (SmallVec::<[(Concept, Concept); 8]>::new(), None);
        for (position, &concept) in problem.concepts.iter().enumerate() {
            let (individual, parts) = match as_assertion(ontology, concept) {
                Some((individual, parts)) if problem.defaults.is_none() => (Some(individual), parts),
                _ => (None, ontology.concepts.conjuncts(concept)),
            };
            if position > 0 && individual != subject || !parts.iter().all(|&part| is_literal(ontology, part)) {
                return Ok(None);
            }
            subject = individual;
            asked.extend(parts.into_iter().map(|part| (part, concept)));
        }
        self.search(subject, &asked, problem.defaults.unwrap_or(&|_| false), budget).map(Some)
    }

    fn search(
        &mut self,
        subject: Option<Name>,
        asked: &[(Concept, Concept)],
        applies: &dyn Fn(usize) -> bool,
        budget: &Budget,
    ) -> Result<Option<Core>> {
        self.searches = self.searches.wrapping_add(1);
        if self.searches.is_multiple_of(64) || self.reached.len() > 4096 {
            budget.check()?;
        }
        self.undo(0);
        self.subject = subject;
        let applies = |default: u32| default == STRICT || applies(default as usize);
        let asserted = subject.into_iter().flat_map(|individual| self.assertions.iter(individual.index()));
        let given = asserted.chain([Concept::THING]).map(|literal| (literal, Reason::Given));
        let seeds: SmallVec<[_; 8]> =
            given.chain(asked.iter().map(|&(part, whole)| (part, Reason::Asked(whole)))).collect();
        let mut core = Core::default();
        let mut holds = self.spread(&seeds, &applies, &mut core);
        self.forced = self.reached.len();
        for index in 0..self.covering.len() {
            let Link { from, to, default } = self.covering[index];
            if holds && applies(default) && self.position(!from).or(self.position(to)).is_none() {
                let before = self.reached.len();
                core = Core { defaults: vec![default as usize], ..Core::default() };
                holds = [!from, to].into_iter().any(|choice| {
                    self.undo(before);
                    self.spread(&[(choice, Reason::Given)], &applies, &mut core)
                });
            }
        }
        core.defaults.retain(|&default| default != STRICT as usize);
        core.defaults.sort_unstable();
        core.defaults.dedup();
        core.concepts.sort_unstable();
        core.concepts.dedup();
        Ok((!holds).then_some(core))
    }

    #[inline]
    fn position(&self, literal: Concept) -> Option<usize> {
        self.positions.get(literal.index()).and_then(|position| (*position as usize).checked_sub(1))
    }

    fn undo(&mut self, length: usize) {
        self.reached.drain(length..).for_each(|(literal, _)| self.positions[literal.index()] = 0);
    }

    /// Follows the links from some literals, breadth first. On a conflict it adds the two paths to the core.
    fn spread(&mut self, seeds: &[(Concept, Reason)], applies: &impl Fn(u32) -> bool, core: &mut Core) -> bool {
        let mut next = self.reached.len();
        if !seeds.iter().all(|&(literal, reason)| self.reach(literal, reason, core)) {
            return false;
        }
        while let Some(&(from, _)) = self.reached.get(next) {
            next += 1;
            let mut links = self.links.cursor(from.index());
            while let Some((to, default)) = self.links.next(&mut links) {
                if applies(default) && !self.reach(to, Reason::Link(from, default), core) {
                    return false;
                }
            }
        }
        true
    }

    #[inline]
    fn reach(&mut self, literal: Concept, reason: Reason, core: &mut Core) -> bool {
        if let Some(rival) = self.position(!literal) {
            self.trace(reason, core);
            self.trace(self.reached[rival].1, core);
            return false;
        }
        if self.position(literal).is_none() {
            self.reached.push((literal, reason));
            *slot(&mut self.positions, literal.index()) = self.reached.len() as u32;
        }
        true
    }

    fn trace(&self, mut reason: Reason, core: &mut Core) {
        while let Reason::Link(from, default) = reason {
            core.defaults.push(default as usize);
            reason = self.position(from).map_or(Reason::Given, |position| self.reached[position].1);
        }
        if let Reason::Asked(concept) = reason {
            core.concepts.push(concept);
        }
    }

    pub fn facts(&self) -> impl Iterator<Item = Fact> + '_ {
        let fact =
            |(position, &(concept, _))| Fact { individual: self.subject, concept, is_forced: position < self.forced };
        self.reached.iter().enumerate().map(fact)
    }
}
