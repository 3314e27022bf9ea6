//! Grows a class hierarchy with defaults and exceptions, one class at a time, each below earlier ones.

use fastrand::Rng;

use super::skeleton::{Class, Inherited, Pole, inherited};
use super::wording::{LONGEST, Wording};
use super::{Generated, index, queries, require, within_limit};
use crate::{Budget, Result};

const BRANCHES: usize = 8;
/// As in published ontologies, a larger hierarchy is wider and no deeper.
const LEVELS: u32 = 8;
const MAX_DEPTH: u32 = 100;

/// The constructs that a generated hierarchy uses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fragment {
    /// Names and their negations.
    Network,
    /// A network with `and`.
    Conjunction,
    /// `and`, `some` and disjointness.
    El,
    /// `and`, `or`, `not`, `some` and `only`.
    Alc,
}

impl Fragment {
    pub(super) fn has_roles(self) -> bool {
        matches!(self, Self::El | Self::Alc)
    }
}

/// A coherent hierarchy of classes with defaults and exceptions. The answer to each of its queries is known.
#[derive(Clone, Debug)]
pub struct Hierarchy {
    axioms: u32,
    pub(super) fragment: Fragment,
    defaults: f64,
    depth: u32,
    conflicts: f64,
    pub(super) individuals: u32,
    pub(super) queries: u32,
}

impl Hierarchy {
    /// Exactly `axioms` class axioms in ALC, a tenth of them defaults, with depth 3, conflicts 0.2 and 100 queries.
    pub fn new(axioms: u32) -> Self {
        Self { axioms, fragment: Fragment::Alc, defaults: 0.1, depth: 3, conflicts: 0.2, individuals: 0, queries: 100 }
    }

    /// The constructs to use.
    #[must_use]
    pub fn fragment(self, fragment: Fragment) -> Self {
        Self { fragment, ..self }
    }

    /// The share of the axioms that are defaults, from 0 to 0.9.
    #[must_use]
    pub fn defaults(self, defaults: f64) -> Self {
        Self { defaults, ..self }
    }

    /// How deeply exceptions nest, up to 100: the highest rank, given conflicts and enough axioms to reach it.
    #[must_use]
    pub fn depth(self, depth: u32) -> Self {
        Self { depth, ..self }
    }

    /// The chance that a default contradicts an inherited one, where the depth allows it.
    #[must_use]
    pub fn conflicts(self, conflicts: f64) -> Self {
        Self { conflicts, ..self }
    }

    /// How many individuals to add. With any, the queries are about individuals.
    #[must_use]
    pub fn individuals(self, individuals: u32) -> Self {
        Self { individuals, ..self }
    }

    /// How many queries to make. Their number does not change the knowledge base.
    #[must_use]
    pub fn queries(self, queries: u32) -> Self {
        Self { queries, ..self }
    }

    /// Fails where a setting is out of its range, or the size is past the limit.
    pub fn generate(&self, seed: u64, budget: &Budget) -> Result<Generated> {
        require(self.axioms > 0, "there must be at least one axiom")?;
        require((0.0..=0.9).contains(&self.defaults), "the share of defaults must be from 0 to 0.9")?;
        require((0.0..=1.0).contains(&self.conflicts), "the rate of conflict must be from 0 to 1")?;
        require(self.depth <= MAX_DEPTH, &format!("the depth of exceptions must be at most {MAX_DEPTH}"))?;
        within_limit(f64::from(self.axioms) + 2.0 * f64::from(self.individuals), "statements")?;
        within_limit(f64::from(self.queries), "queries")?;
        let mut growth = Growth::new(self, Rng::with_seed(seed));
        growth.first_chain();
        while growth.strict_left() > 0 {
            budget.check()?;
            growth.grow();
        }
        queries::finish(self, &growth.classes, growth.wording, growth.random, budget)
    }
}

struct Growth<'a> {
    settings: &'a Hierarchy,
    random: Rng,
    wording: Wording,
    classes: Vec<Class>,
    branches: [Vec<usize>; BRANCHES],
    /// For each feature, whether its poles are known to conflict.
    opposed: Vec<bool>,
    strict: u32,
    defaults_left: u32,
}

impl<'a> Growth<'a> {
    fn new(settings: &'a Hierarchy, mut random: Rng) -> Self {
        let defaults = ((f64::from(settings.axioms) * settings.defaults).round() as u32).min(settings.axioms - 1);
        Self {
            settings,
            wording: Wording::new(settings.fragment, random.fork()),
            random,
            classes: vec![Class::default()],
            branches: Default::default(),
            opposed: Vec::new(),
            strict: settings.axioms - defaults,
            defaults_left: defaults,
        }
    }

    fn strict_left(&self) -> u32 {
        self.strict - self.wording.strict
    }

    /// Whether there is room for anything optional. The last statement is kept for a class to take the last defaults.
    fn has_room(&self) -> bool {
        self.strict_left() > LONGEST
    }

    fn add_class(&mut self, parent: usize, level: u32) -> usize {
        let class = self.classes.len();
        let empty = self.branches.iter().position(Vec::is_empty).filter(|_| parent == 0);
        let Class { branch, rank, .. } = self.classes[parent];
        let branch = empty.unwrap_or(branch);
        self.classes.push(Class { parents: [parent].into_iter().collect(), branch, level, rank, ..Class::default() });
        self.branches[branch].push(class);
        if self.has_room() {
            self.wording.link(class, parent)
        } else {
            self.wording.told_link(class, parent)
        }
        class
    }

    /// A chain of exceptions to exceptions, as deep as was asked for. Chance alone would seldom get there.
    fn first_chain(&mut self) {
        if self.settings.conflicts == 0.0 {
            return;
        }
        let mut class = 0;
        for _ in 0..=self.settings.depth {
            if self.defaults_left == 0 || self.strict_left() <= LONGEST + 1 {
                return;
            }
            class = self.add_class(class, 1);
            self.add_defaults(class, 1, 1.0);
        }
    }

    /// The first of `class` and its ancestors by first parents that is above `level`.
    fn above(&self, mut class: usize, level: u32) -> usize {
        while self.classes[class].level >= level {
            class = self.classes[class].parents[0];
        }
        class
    }

    fn grow(&mut self) {
        let before = self.strict_left();
        let parent = if self.branches.iter().any(Vec::is_empty) {
            0
        } else {
            let drawn = 1 + index(&mut self.random, &self.classes[1..]);
            self.above(drawn, LEVELS)
        };
        let class = self.add_class(parent, self.classes[parent].level + 1);
        if self.has_room() && self.random.f64() < 0.1 {
            self.add_parent(class);
        }
        let other = index(&mut self.random, &self.classes[1..]) + 1;
        if self.has_room() && self.random.f64() < 0.05 && self.classes[other].branch != self.classes[class].branch {
            self.wording.disjoint(class, other);
        }
        if self.has_room() {
            self.wording.embellish(class, parent);
        }
        // The defaults keep pace with the strict statements, and so run out with them.
        let due = f64::from(self.defaults_left) * f64::from(before - self.strict_left()) / f64::from(before);
        let count = due as u32 + u32::from(self.random.f64() < due.fract());
        self.add_defaults(class, count, self.settings.conflicts);
    }

    fn add_parent(&mut self, class: usize) {
        let Class { branch, level, .. } = self.classes[class];
        let drawn = self.branches[branch][index(&mut self.random, &self.branches[branch])];
        let parents = [self.classes[class].parents[0], self.above(drawn, level)];
        let rank = inherited(&self.classes, &parents).rank();
        if parents[0] != parents[1] && rank <= self.settings.depth {
            self.classes[class].parents.push(parents[1]);
            self.classes[class].rank = rank;
            self.wording.told_link(class, parents[1]);
        }
    }

    fn add_defaults(&mut self, class: usize, count: u32, conflicts: f64) {
        if count == 0 {
            return;
        }
        let inherited = inherited(&self.classes, &[class]);
        for _ in 0..count {
            let exception = if self.random.f64() < conflicts { self.exception(class, &inherited) } else { None };
            let pole = exception.unwrap_or_else(|| self.unrelated(class, &inherited));
            self.classes[class].defaults.push(pole);
            self.wording.default(class, pole);
            self.defaults_left -= 1;
        }
    }

    fn has_feature(&self, class: usize, feature: usize) -> bool {
        self.classes[class].defaults.iter().any(|own| own.feature == feature)
    }

    /// The opposite of the highest inherited default that may still be contradicted.
    fn exception(&mut self, class: usize, inherited: &Inherited) -> Option<Pole> {
        let &(rank, pole) = inherited.0.iter().find(|&&(rank, pole)| {
            let highest = inherited.highest(pole).max(inherited.highest(pole.opposite()));
            rank < self.settings.depth && highest == Some(rank) && !self.has_feature(class, pole.feature)
        })?;
        if !self.opposed[pole.feature] {
            if self.strict_left() <= 1 {
                return None;
            }
            self.wording.oppose(pole.feature);
            self.opposed[pole.feature] = true;
        }
        self.classes[class].rank = self.classes[class].rank.max(rank + 1);
        Some(pole.opposite())
    }

    /// A feature that is new to the class. Some are shared with other classes, so that two parents can disagree.
    fn unrelated(&mut self, class: usize, inherited: &Inherited) -> Pole {
        if !self.opposed.is_empty() && self.random.f64() < 0.3 {
            let feature = index(&mut self.random, &self.opposed);
            if !self.has_feature(class, feature) && inherited.0.iter().all(|(_, pole)| pole.feature != feature) {
                return Pole { feature, positive: true };
            }
        }
        self.opposed.push(!self.wording.opposes_by_statement());
        Pole { feature: self.opposed.len() - 1, positive: true }
    }
}
