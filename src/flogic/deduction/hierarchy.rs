//! Finds the links that have an intermediate class, along which nothing is inherited.
//!
//! The link from `o` to `c` has one when another link of `o`, or a cycle, leads to `c` as well. A link from a class
//! to itself leads nowhere.

use super::store::{Fact, Store};
use crate::flogic::NONE;
use crate::flogic::rule::Relation;
use crate::flogic::settings::Pulse;
use crate::flogic::symbols::Symbol;
use crate::{Budget, Result};

/// The level of a class on or below a cycle.
const CYCLIC: u32 = NONE;

pub(super) struct Hierarchy<'s> {
    store: &'s Store,
    pulse: Pulse,
    /// The length of each class's longest path upwards. It falls along every link, which bounds a climb.
    levels: Vec<u32>,
    /// The last climb that went on from each class, and the last that came to it from another class.
    left: Vec<u32>,
    reached: Vec<u32>,
    climbs: u32,
    /// The `::` links that the last climb took.
    pub path: Vec<Fact>,
}

/// The `::` links, but for loops, that have `class` at `position`: each with its other end.
fn neighbours(store: &Store, position: usize, class: Symbol) -> impl Iterator<Item = (Fact, Symbol)> {
    let ends = store.chain(Relation::SUB_LINK, position, class).map(move |link| (link, store.row(link)[3 - position]));
    ends.filter(move |&(_, other)| other != class)
}

impl<'s> Hierarchy<'s> {
    pub fn new(store: &'s Store, budget: &Budget) -> Self {
        let table = || vec![0; store.symbols()];
        let (mut levels, mut waiting) = (table(), table());
        let ends = || store.all(Relation::SUB_LINK).map(|link| store.row(link)).filter(|row| row[1] != row[2]);
        ends().for_each(|row| waiting[row[1] as usize] += 1);
        let mut settled: Vec<_> = ends().map(|row| row[2]).filter(|&class| waiting[class as usize] == 0).collect();
        settled.sort_unstable();
        settled.dedup();
        while let Some(class) = settled.pop() {
            for (_, lower) in neighbours(store, 2, class) {
                levels[lower as usize] = u32::max(levels[lower as usize], levels[class as usize] + 1);
                waiting[lower as usize] -= 1;
                settled.extend((waiting[lower as usize] == 0).then_some(lower));
            }
        }
        ends().filter(|row| waiting[row[1] as usize] > 0).for_each(|row| levels[row[1] as usize] = CYCLIC);
        let pulse = Pulse::new(budget);
        Self { store, pulse, levels, left: table(), reached: table(), climbs: 0, path: Vec::new() }
    }

    /// Calls `visit` for each object or class that has a link with an intermediate class: with all its links of that
    /// kind, and just after the climb from them.
    pub fn detours(&mut self, mut visit: impl FnMut(&Self, &[Fact]) -> Result<()>) -> Result<()> {
        let (store, mut links, mut stack) = (self.store, Vec::new(), Vec::new());
        for relation in Relation::LINKS {
            for newest in store.all(relation) {
                let lower = store.row(newest)[1];
                let chain = store.chain(relation, 1, lower);
                if chain.clone().next() != Some(newest) {
                    continue;
                }
                links.clear();
                links.extend(chain.filter(|&link| relation == Relation::ISA_LINK || store.row(link)[2] != lower));
                stack.extend(links.iter().map(|&link| store.row(link)[2]));
                self.climb(&mut stack)?;
                if links.iter().any(|&link| self.has_reached(store.row(link)[2])) {
                    visit(self, &links)?;
                }
            }
        }
        Ok(())
    }

    /// A link that is part of a cycle.
    pub fn cycle(&self) -> Option<Fact> {
        let mut class = self.levels.iter().position(|&level| level == CYCLIC)? as Symbol;
        let mut is_seen = vec![false; self.levels.len()];
        loop {
            let (link, upper) = neighbours(self.store, 1, class).find(|&(_, c)| self.levels[c as usize] == CYCLIC)?;
            if std::mem::replace(&mut is_seen[class as usize], true) {
                return Some(link);
            }
            class = upper;
        }
    }

    /// Whether the last climb came to `class` from another class.
    pub fn has_reached(&self, class: Symbol) -> bool {
        self.reached[class as usize] == self.climbs
    }

    fn climb(&mut self, stack: &mut Vec<Symbol>) -> Result<()> {
        self.climbs += 1;
        self.path.clear();
        let floor = stack.iter().map(|&class| self.levels[class as usize]).min().unwrap_or(0);
        while let Some(class) = stack.pop() {
            self.pulse.beat()?;
            let level = self.levels[class as usize];
            if (level == floor && level != CYCLIC) || self.left[class as usize] == self.climbs {
                continue;
            }
            self.left[class as usize] = self.climbs;
            for (link, upper) in neighbours(self.store, 1, class) {
                if self.levels[upper as usize] >= floor {
                    self.reached[upper as usize] = self.climbs;
                    self.path.push(link);
                    stack.push(upper);
                }
            }
        }
        Ok(())
    }
}
