//! Feasibility in non-negative integers of bounds on sums: what number restrictions come to.
//!
//! A greedy pass settles most systems. The rest go to exact branch and cut. Both leave few columns non-zero, and
//! neither counts up to a bound.

mod simplex;

use num_bigint::BigInt;
use smallvec::SmallVec;

use crate::{Budget, Error, ErrorKind, Result};
use simplex::{Stop, branch_and_cut};

/// What a sum must be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Bound {
    AtLeast(u64),
    AtMost(u64),
}

/// A bound on the sum of some distinct columns.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Row {
    pub columns: Vec<usize>,
    pub bound: Bound,
}

/// A value for each column that meets every row, if there is one.
pub(crate) fn solve(columns: usize, rows: &[Row], budget: &Budget) -> Result<Option<Vec<u64>>> {
    let system = System::new(columns, rows);
    if let Some(values) = system.fill_greedily(vec![0; columns]) {
        return Ok(Some(values));
    }
    // A column that nothing limits meets all its rows by itself, and greed will find it. What is left is bounded.
    let mut open = vec![true; rows.len()];
    let unlimited = system.columns.iter().filter(|column| column.limits.is_empty());
    unlimited.flat_map(|column| &column.demands).for_each(|&row| open[row] = false);
    let is_useful = |&index: &usize| {
        let Column { demands, limits } = &system.columns[index];
        demands.iter().any(|&row| open[row]) && limits.iter().all(|&row| system.bounds[row] > 0)
    };
    let useful: Vec<usize> = (0..columns).filter(is_useful).collect();
    let renumber = |row: &Row| Row {
        columns: row.columns.iter().filter_map(|column| useful.binary_search(column).ok()).collect(),
        bound: row.bound,
    };
    let core: Vec<Row> = rows.iter().zip(&open).filter(|(_, open)| **open).map(|(row, _)| renumber(row)).collect();
    let outcome = match branch_and_cut::<i128>(useful.len(), &core, budget) {
        Err(Stop::Overflow) => branch_and_cut::<BigInt>(useful.len(), &core, budget),
        outcome => outcome,
    };
    match outcome {
        Ok(None) => Ok(None),
        Ok(Some(found)) => {
            let mut values = vec![0; columns];
            useful.iter().zip(found).for_each(|(&column, value)| values[column] = value);
            Ok(system.fill_greedily(values))
        }
        Err(Stop::Spent) => Err(budget.interruption()),
        Err(Stop::Overflow) => Err(Error::new(ErrorKind::Limit, "a number restriction is too large")),
    }
}

/// The rows in which a column stands.
#[derive(Clone, Default)]
struct Column {
    /// The lower bounds above 0.
    demands: SmallVec<[usize; 4]>,
    /// The upper bounds.
    limits: SmallVec<[usize; 4]>,
}

struct System<'a> {
    rows: &'a [Row],
    bounds: Vec<u64>,
    columns: Vec<Column>,
}

impl<'a> System<'a> {
    fn new(count: usize, rows: &'a [Row]) -> Self {
        let mut columns = vec![Column::default(); count];
        for (index, row) in rows.iter().enumerate() {
            match row.bound {
                Bound::AtLeast(0) => {}
                Bound::AtLeast(_) => row.columns.iter().for_each(|&column| columns[column].demands.push(index)),
                Bound::AtMost(_) => row.columns.iter().for_each(|&column| columns[column].limits.push(index)),
            }
        }
        let bounds = rows.iter().map(|&Row { bound: Bound::AtLeast(n) | Bound::AtMost(n), .. }| n).collect();
        Self { rows, bounds, columns }
    }

    /// Raises values, which must keep the upper bounds, until they meet the lower ones or get stuck.
    /// Each step meets a demand or exhausts a limit, so there are no more steps than rows.
    fn fill_greedily(&self, mut values: Vec<u64>) -> Option<Vec<u64>> {
        let unused = |(row, &bound): (&Row, &u64)| row.columns.iter().fold(bound, |n, &c| n.saturating_sub(values[c]));
        let mut left: Vec<u64> = self.rows.iter().zip(&self.bounds).map(unused).collect();
        for (index, row) in self.rows.iter().enumerate() {
            while matches!(row.bound, Bound::AtLeast(_)) && left[index] > 0 {
                let has_room = |&&column: &&usize| self.columns[column].limits.iter().all(|&limit| left[limit] > 0);
                let cost = |&&column: &&usize| {
                    let Column { demands, limits } = &self.columns[column];
                    let served = demands.iter().filter(|&&demand| left[demand] > 0).count();
                    (!limits.is_empty(), std::cmp::Reverse(served), limits.len(), values[column] == 0)
                };
                let &best = row.columns.iter().filter(has_room).min_by_key(cost)?;
                let Column { demands, limits } = &self.columns[best];
                let step = limits.iter().map(|&limit| left[limit]).fold(left[index], u64::min);
                values[best] += step;
                demands.iter().chain(limits).for_each(|&row| left[row] = left[row].saturating_sub(step));
            }
        }
        Some(values)
    }
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;

    fn meets(rows: &[Row], values: &[u64]) -> bool {
        rows.iter().all(|row| {
            let sum: u64 = row.columns.iter().map(|&column| values[column]).sum();
            match row.bound {
                Bound::AtLeast(least) => sum >= least,
                Bound::AtMost(most) => sum <= most,
            }
        })
    }

    /// Kind 0 is a lower bound, 1 an upper bound, and any other both.
    fn bounded(mask: u64, kind: u8, bound: u64) -> impl Iterator<Item = Row> {
        let columns: Vec<usize> = (0..64).filter(|column| mask >> column & 1 == 1).collect();
        let bounds = [(kind != 1).then_some(Bound::AtLeast(bound)), (kind != 0).then_some(Bound::AtMost(bound))];
        bounds.into_iter().flatten().map(move |bound| Row { columns: columns.clone(), bound })
    }

    fn is_feasible(columns: usize, rows: &[Row]) -> bool {
        let values = solve(columns, rows, &Budget::unlimited()).unwrap();
        values.inspect(|values| assert!(meets(rows, values))).is_some()
    }

    #[test]
    fn parity_is_refuted_without_counting() {
        // Every column stands in two of three sums, so their total is even. Two more sums keep the columns apart.
        for (bound, feasible) in [(1 << 32, true), ((1 << 32) - 1, false)] {
            let sums = [0b011_011_011, 0b110_110_110, 0b101_101_101].map(|mask| bounded(mask, 2, bound));
            let others = [0b111, 0b111_000].map(|mask| bounded(mask, 1, bound / 3));
            assert_eq!(is_feasible(9, &sums.into_iter().chain(others).flatten().collect::<Vec<_>>()), feasible);
        }
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(1000))]

        #[test]
        fn agrees_with_enumeration(rows in vec((0..64u64, 0..5u8, 0..4u64), 0..6)) {
            let rows: Vec<Row> = rows.into_iter().flat_map(|(mask, kind, bound)| bounded(mask, kind, bound)).collect();
            let expected = (0..1 << 12).any(|code: u64| meets(&rows, &[0, 2, 4, 6, 8, 10].map(|at| code >> at & 3)));
            prop_assert_eq!(is_feasible(6, &rows), expected);
        }

        /// The sums are those of a planted point. Where it is doubled they are halved again, which may leave no solution.
        #[test]
        fn large_bounds_are_decided(
            point in vec(prop_oneof![Just(0), 0..3u64, 0..1u64 << 30], 4..20),
            shapes in vec((any::<u64>(), 0..8u8), 2..10),
            divisor in 1..3u64,
        ) {
            let rows = shapes.into_iter().flat_map(|(mask, kind)| {
                let sum: u64 = point.iter().enumerate().map(|(column, value)| value * (mask >> column & 1)).sum();
                bounded(mask & ((1 << point.len()) - 1), kind, sum / divisor)
            });
            prop_assert!(is_feasible(point.len(), &rows.collect::<Vec<_>>()) || divisor > 1);
        }
    }
}
