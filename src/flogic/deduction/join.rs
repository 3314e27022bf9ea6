//! Finds the matches of a body. There is no plan: each level takes the atom that has the fewest candidates.

use smallvec::SmallVec;

use super::store::{self, Chain, Fact, Store};
use crate::flogic::NONE;
use crate::flogic::rule::{Body, Pattern, Term};
use crate::flogic::settings::Pulse;
use crate::flogic::symbols::{Symbol, Symbols};
use crate::{Budget, Result};

/// The length of a chain that is quicker to walk than to avoid.
const SHORT: usize = 4;

/// Which facts a join may use.
#[derive(Clone, Copy)]
struct Window {
    /// Those before this one.
    end: Fact,
    /// The atoms after this one may use `end` too. So each match is found once: from the first use of its newest fact.
    pivot: usize,
}

enum Candidates<'s> {
    Chain(Chain<'s>),
    Slot(Option<Fact>),
}

/// A visitor gets the value of each variable and the fact of each atom, and says whether to go on.
pub(crate) trait Visitor: FnMut(&[Symbol], &[Fact]) -> Result<bool> {}

impl<F: FnMut(&[Symbol], &[Fact]) -> Result<bool>> Visitor for F {}

pub(crate) struct Join<'p> {
    symbols: &'p Symbols,
    pulse: Pulse,
    bindings: Vec<Symbol>,
    trail: Vec<u32>,
    matched: Vec<Fact>,
    window: Window,
}

impl<'p> Join<'p> {
    pub fn new(symbols: &'p Symbols, budget: &Budget) -> Self {
        let (bindings, trail, matched) = Default::default();
        Self { symbols, pulse: Pulse::new(budget), bindings, trail, matched, window: Window { end: 0, pivot: 0 } }
    }

    /// Visits every match.
    pub fn all(&mut self, store: &Store, body: &Body, mut visit: impl Visitor) -> Result<()> {
        self.reset(body, Window { end: store.len() as Fact, pivot: usize::MAX });
        self.extend(store, body, body.atoms.len(), &mut visit).map(drop)
    }

    /// Visits the matches in which `fact` is the newest, and is first used by the atom `pivot`.
    pub fn newest(
        &mut self,
        store: &Store,
        body: &Body,
        pivot: usize,
        fact: Fact,
        mut visit: impl Visitor,
    ) -> Result<()> {
        self.reset(body, Window { end: fact, pivot });
        self.pulse.beat()?;
        if self.unify(&body.atoms[pivot], store.row(fact)) {
            self.matched[pivot] = fact;
            self.extend(store, body, body.atoms.len() - 1, &mut visit)?;
        }
        Ok(())
    }

    /// Older facts from which `head :- body` derives `fact`.
    pub fn premises(&mut self, store: &Store, head: &Pattern, body: &Body, fact: Fact) -> Result<Option<Vec<Fact>>> {
        let mut found = None;
        self.reset(body, Window { end: fact, pivot: usize::MAX });
        if head.relation == store.relation(fact) && self.unify(head, store.row(fact)) {
            self.extend(store, body, body.atoms.len(), &mut |_: &[Symbol], facts: &[Fact]| {
                found = Some(facts.to_vec());
                Ok(false)
            })?;
        }
        Ok(found)
    }

    fn reset(&mut self, body: &Body, window: Window) {
        self.window = window;
        self.trail.clear();
        self.bindings.clear();
        self.bindings.resize(body.variables, NONE);
        self.matched.clear();
        self.matched.resize(body.atoms.len(), NONE);
    }

    fn unify(&mut self, atom: &Pattern, row: &[u32]) -> bool {
        atom.terms.iter().zip(&row[1..]).all(|(&term, &symbol)| match term {
            Term::Variable(variable) if self.bindings[variable as usize] == NONE => {
                self.bindings[variable as usize] = symbol;
                self.trail.push(variable);
                true
            }
            _ => term.value(&self.bindings) == symbol,
        })
    }

    fn extend(&mut self, store: &Store, body: &Body, open: usize, visit: &mut impl Visitor) -> Result<bool> {
        for &(left, comparison, right) in &body.tests {
            let (left, right) = (left.value(&self.bindings), right.value(&self.bindings));
            if left != NONE && right != NONE && !comparison.holds(left, right, self.symbols) {
                return Ok(true);
            }
        }
        if open == 0 {
            return visit(&self.bindings, &self.matched);
        }
        let (mut fewest, mut best) = (usize::MAX, (0, Candidates::Slot(None)));
        for (index, atom) in body.atoms.iter().enumerate().filter(|&(index, _)| self.matched[index] == NONE) {
            let candidates = self.candidates(store, atom);
            let count = match &candidates {
                Candidates::Chain(chain) => chain.len(),
                Candidates::Slot(slot) => usize::from(slot.is_some()),
            };
            if count < fewest {
                (fewest, best) = (count, (index, candidates));
            }
            if count <= 1 {
                break;
            }
        }
        match best {
            (index, Candidates::Chain(chain)) => self.try_each(store, body, index, chain, open, visit),
            (index, Candidates::Slot(slot)) => {
                let possible = store.rivals(slot).filter(|&fact| !store.is_doomed(fact));
                self.try_each(store, body, index, possible, open, visit)
            }
        }
    }

    fn candidates<'s>(&self, store: &'s Store, atom: &Pattern) -> Candidates<'s> {
        let mut shortest = store.all(atom.relation);
        for (column, term) in atom.terms.iter().enumerate() {
            let symbol = term.value(&self.bindings);
            if symbol != NONE {
                shortest = std::cmp::min_by_key(shortest, store.chain(atom.relation, column + 1, symbol), Chain::len);
            }
        }
        if shortest.len() > SHORT {
            let row: SmallVec<[u32; 8]> = atom.row(&self.bindings).collect();
            if !store::key(&row).contains(&NONE) {
                return Candidates::Slot(store.find_slot(store::key(&row)));
            }
        }
        Candidates::Chain(shortest)
    }

    fn try_each(
        &mut self,
        store: &Store,
        body: &Body,
        index: usize,
        facts: impl Iterator<Item = Fact>,
        open: usize,
        visit: &mut impl Visitor,
    ) -> Result<bool> {
        let (mark, end) = (self.trail.len(), self.window.end + Fact::from(index > self.window.pivot));
        for fact in facts.filter(|&fact| fact < end) {
            self.pulse.beat()?;
            if self.unify(&body.atoms[index], store.row(fact)) && !self.has_matched_rival(store, fact) {
                self.matched[index] = fact;
                if !self.extend(store, body, open - 1, visit)? {
                    return Ok(false);
                }
                self.matched[index] = NONE;
            }
            self.trail.drain(mark..).for_each(|variable| self.bindings[variable as usize] = NONE);
        }
        Ok(true)
    }

    fn has_matched_rival(&self, store: &Store, fact: Fact) -> bool {
        let is_rival = |&other: &Fact| other != NONE && other != fact && store.slot(other) == store.slot(fact);
        store.has_rival(fact) && self.matched.iter().any(is_rival)
    }
}
