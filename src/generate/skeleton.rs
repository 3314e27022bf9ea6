//! What a generated hierarchy means, apart from how it is worded: classes, their parents, and their defaults.
//!
//! A default gives its class one of the two poles of a *feature*. The poles exclude each other, and nothing else
//! constrains them. So the least exceptional instance of a class belongs to its ancestors and no other class, each
//! feature can be settled alone, and ranks and closures come down to counting.

use smallvec::SmallVec;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Pole {
    pub feature: usize,
    pub positive: bool,
}

impl Pole {
    pub fn opposite(self) -> Self {
        Self { positive: !self.positive, ..self }
    }
}

#[derive(Default)]
pub(super) struct Class {
    pub parents: SmallVec<[usize; 2]>,
    /// Classes of different branches have no common subclass.
    pub branch: usize,
    /// Greater than that of each parent, except along the first chain of exceptions.
    pub level: u32,
    pub rank: u32,
    /// Each of a different feature.
    pub defaults: SmallVec<[Pole; 1]>,
}

/// The defaults that reach a subject, each with its rank, the highest first.
pub(super) struct Inherited(pub Vec<(u32, Pole)>);

impl Inherited {
    fn ranks(&self, wanted: Pole) -> impl Iterator<Item = u32> {
        self.0.iter().filter(move |(_, pole)| *pole == wanted).map(|&(rank, _)| rank)
    }

    pub fn highest(&self, pole: Pole) -> Option<u32> {
        self.ranks(pole).next()
    }

    /// The least rank from which on no two defaults conflict.
    pub fn rank(&self) -> u32 {
        let overruled = |&&(rank, pole): &&(u32, Pole)| self.highest(pole.opposite()) >= Some(rank);
        self.0.iter().find(overruled).map_or(0, |(rank, _)| rank + 1)
    }

    pub fn rational(&self, pole: Pole) -> bool {
        self.highest(pole) >= Some(self.rank())
    }

    pub fn lexicographic(&self, pole: Pole) -> bool {
        self.ranks(pole).gt(self.ranks(pole.opposite()))
    }

    pub fn system_w(&self, pole: Pole) -> bool {
        self.highest(pole) > self.highest(pole.opposite())
    }
}

/// The given classes and all above them.
pub(super) fn ancestors(classes: &[Class], of: &[usize]) -> Vec<usize> {
    let (mut found, mut waiting) = (Vec::new(), of.to_vec());
    while let Some(class) = waiting.pop() {
        if !found.contains(&class) {
            found.push(class);
            waiting.extend(&classes[class].parents);
        }
    }
    found
}

/// The defaults that reach the conjunction of the given classes.
pub(super) fn inherited(classes: &[Class], by: &[usize]) -> Inherited {
    let holders = ancestors(classes, by).into_iter().map(|class| &classes[class]);
    let mut defaults: Vec<_> =
        holders.flat_map(|class| class.defaults.iter().map(|&pole| (class.rank, pole))).collect();
    defaults.sort_by_key(|&(rank, _)| std::cmp::Reverse(rank));
    Inherited(defaults)
}
