//! The value spaces of the OWL 2 datatype map (Structural Specification, section 4), and `xsd:date`.
//!
//! The data domain is cut into disjoint [`Space`]s, each laid out along the rational line: numbers by size, strings
//! by length, times by instant. Every atom is then one value, or one interval in each of a few spaces, and a sweep
//! along each line finds the classes of values that no atom tells apart. Values are compared by identity, so
//! `1.0` and `1` are one value, and `+0` and `-0` of `xsd:float` are two.

mod datatype;
mod space;
#[cfg(test)]
mod tests;
mod text;
mod time;
mod value;

use std::collections::{BTreeMap, BTreeSet};

use num_rational::BigRational;

use crate::model::{DataAtom, Names};
use datatype::{Interval, intervals};
use space::{INFINITE, Space};
use value::Value;

/// A non-empty class of values that lie in the same atoms.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Cell {
    /// The indices of the atoms that contain it, sorted.
    pub members: Vec<u32>,
    /// How many values it has. `u64::MAX` stands for that many or more.
    pub size: u64,
}

/// Whether the atom is decided. The error says why not.
pub(crate) fn check(atom: &DataAtom, names: &Names) -> Result<(), String> {
    extent(atom, names).map(drop)
}

/// The partition of the data domain by the atoms, sorted by members. The first cell lies in no atom, and is infinite.
///
/// Every atom must have passed [`check`].
pub(crate) fn cells(atoms: &[&DataAtom], names: &Names) -> Vec<Cell> {
    let mut lines: BTreeMap<Space, Line> = BTreeMap::new();
    for (index, atom) in (0..).zip(atoms) {
        match extent(atom, names).expect("the atom has passed `check`") {
            Extent::One(Value { space, position, identity }) => {
                let stop = lines.entry(space).or_default().stops.entry(position).or_default();
                stop.values.entry(identity).or_default().push(index);
            }
            Extent::Many(intervals) => {
                for (space, interval) in intervals {
                    lines.entry(space).or_default().add(index, interval);
                }
            }
        }
    }
    let mut sizes = BTreeMap::from([(Vec::new(), INFINITE)]);
    for (space, line) in lines {
        line.sweep(space, |members, count| {
            let size = sizes.entry(members).or_default();
            *size = count.saturating_add(*size);
        });
    }
    sizes.into_iter().map(|(members, size)| Cell { members, size: size.try_into().unwrap_or(u64::MAX) }).collect()
}

/// The values of an atom.
enum Extent {
    One(Value),
    Many(Vec<(Space, Interval)>),
}

fn extent(atom: &DataAtom, names: &Names) -> Result<Extent, String> {
    match atom {
        DataAtom::Value(literal) => Value::of(literal, names).map(Extent::One),
        DataAtom::Datatype(datatype) => intervals(*datatype, &[], names).map(Extent::Many),
        DataAtom::Restricted(datatype, facets) => intervals(*datatype, facets, names).map(Extent::Many),
    }
}

/// The atoms that meet one space.
#[derive(Default)]
struct Line {
    /// Those without a lower bound.
    from_the_start: BTreeSet<u32>,
    stops: BTreeMap<BigRational, Stop>,
}

/// A position that some atom mentions.
#[derive(Default)]
struct Stop {
    /// The atoms that begin or end just below the position.
    below: Vec<u32>,
    /// The atoms that begin or end just above it.
    above: Vec<u32>,
    /// The atoms of a single value at this position, by the value's identity.
    values: BTreeMap<String, Vec<u32>>,
}

impl Line {
    fn add(&mut self, atom: u32, interval: Interval) {
        if interval.lower.is_none() {
            self.from_the_start.insert(atom);
        }
        for cut in interval.lower.into_iter().chain(interval.upper) {
            let stop = self.stops.entry(cut.position).or_default();
            if cut.above { &mut stop.above } else { &mut stop.below }.push(atom);
        }
    }

    /// Reports the members and the size of each non-empty piece of the space.
    fn sweep(self, space: Space, mut report: impl FnMut(Vec<u32>, u128)) {
        let mut piece = |inside: &BTreeSet<u32>, singles: &[u32], count: u128| {
            if count > 0 {
                let mut members: Vec<u32> = inside.iter().chain(singles).copied().collect();
                members.sort_unstable();
                report(members, count);
            }
        };
        let cross = |inside: &mut BTreeSet<u32>, atoms: &[u32]| {
            for &atom in atoms {
                if !inside.remove(&atom) {
                    inside.insert(atom);
                }
            }
        };
        let mut inside = self.from_the_start;
        let mut previous = None;
        for (position, stop) in &self.stops {
            piece(&inside, &[], space.count_between(previous, Some(position)));
            cross(&mut inside, &stop.below);
            stop.values.values().for_each(|singles| piece(&inside, singles, 1));
            piece(&inside, &[], space.count_at(position).saturating_sub(stop.values.len() as u128));
            cross(&mut inside, &stop.above);
            previous = Some(position);
        }
        piece(&inside, &[], space.count_between(previous, None));
    }
}
