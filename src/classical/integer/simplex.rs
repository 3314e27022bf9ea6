//! Branch and cut over a dual simplex with integer pivoting (Edmonds 1967), and Gomory's fractional cuts (1958).
//!
//! Every variable, slack or not, is a non-negative integer. The objective is the sum of the columns, and stays dual
//! feasible throughout. A cut depends on the bounds only through their remainders, so it refutes a parity in one step
//! where branching alone would count up to the bound. Branching ends the search, as the system is bounded.

use std::collections::VecDeque;

use num_traits::{CheckedAdd, CheckedMul, CheckedSub, Euclid, Signed, ToPrimitive};

use super::{Bound, Row};
use crate::Budget;

/// How many cuts a node gets before it branches.
const CUTS: usize = 3;

/// Why the search ended without a verdict.
pub(super) enum Stop {
    Overflow,
    Spent,
}

/// Integers whose arithmetic is exact, or says that it is not.
pub(super) trait Exact:
    Clone + Ord + Signed + Euclid + CheckedAdd + CheckedSub + CheckedMul + ToPrimitive + From<u64>
{
    /// `self * a - b * c`.
    fn cross(&self, a: &Self, b: &Self, c: &Self) -> Result<Self, Stop> {
        let products = self.checked_mul(a).zip(b.checked_mul(c));
        // Far enough from overflow that an entry can be negated, or added to another.
        let has_room = |n: &Self| n.checked_mul(&Self::from(4)).is_some();
        products.and_then(|(left, right)| left.checked_sub(&right)).filter(has_room).ok_or(Stop::Overflow)
    }
}

impl Exact for i128 {}
impl Exact for num_bigint::BigInt {}

/// A solution of a system in which some upper bound holds each column.
pub(super) fn branch_and_cut<N: Exact>(
    columns: usize,
    rows: &[Row],
    budget: &Budget,
) -> Result<Option<Vec<u64>>, Stop> {
    let mut pending = VecDeque::from([Dictionary::<N>::new(columns, rows)]);
    'nodes: while let Some(mut node) = pending.pop_back() {
        for cuts in 0.. {
            if !node.optimise(budget)? {
                continue 'nodes;
            }
            let Some(row) = node.fractional_row() else { return node.values().map(Some) };
            if cuts == CUTS {
                pending.extend([true, false].map(|up| node.branch(row, up)));
                break;
            }
            node.cut(row);
        }
    }
    Ok(None)
}

/// In the order of Bland's rule.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Variable {
    Column(usize),
    Slack(usize),
    Cut(usize),
}

/// `denominator * basic[i] = Σ rows[i][j] * non_basic[j] + rows[i].last()`.
#[derive(Clone)]
struct Dictionary<N> {
    denominator: N,
    objective: Vec<N>,
    rows: Vec<Vec<N>>,
    basic: Vec<Variable>,
    non_basic: Vec<Variable>,
    /// How many rows were ever added.
    added: usize,
}

impl<N: Exact> Dictionary<N> {
    fn new(columns: usize, rows: &[Row]) -> Self {
        let mut dictionary = Self {
            denominator: N::one(),
            objective: vec![N::one(); columns],
            rows: Vec::new(),
            basic: Vec::new(),
            non_basic: (0..columns).map(Variable::Column).collect(),
            added: 0,
        };
        for row in rows {
            let (sign, constant) = match row.bound {
                Bound::AtLeast(least) => (N::one(), -N::from(least)),
                Bound::AtMost(most) => (-N::one(), N::from(most)),
            };
            let mut entries = vec![N::zero(); columns];
            row.columns.iter().for_each(|&column| entries[column] = sign.clone());
            entries.push(constant);
            dictionary.add(Variable::Slack, entries);
        }
        dictionary
    }

    fn add(&mut self, variable: fn(usize) -> Variable, entries: Vec<N>) {
        self.rows.push(entries);
        self.basic.push(variable(self.added));
        self.added += 1;
    }

    fn constant(&self, row: usize) -> &N {
        &self.rows[row][self.non_basic.len()]
    }

    /// Moves to an optimal vertex. False if there is no solution even in rationals.
    fn optimise(&mut self, budget: &Budget) -> Result<bool, Stop> {
        for pivots in 0.. {
            if budget.is_spent() {
                return Err(Stop::Spent);
            }
            let violated = (0..self.rows.len()).filter(|&row| self.constant(row).is_negative());
            // The worst row is the quicker choice, and Bland's is the one that cannot cycle.
            let choice = if pivots < 4 * self.rows.len() {
                violated.min_by_key(|&row| self.constant(row))
            } else {
                violated.min_by_key(|&row| self.basic[row])
            };
            let Some(row) = choice else { break };
            let Some(column) = self.entering(row)? else { return Ok(false) };
            self.pivot(row, column)?;
        }
        // Cuts that no longer bind would only make the numbers grow.
        for row in (0..self.rows.len()).rev() {
            if matches!(self.basic[row], Variable::Cut(_)) {
                self.rows.swap_remove(row);
                self.basic.swap_remove(row);
            }
        }
        Ok(true)
    }

    /// The column that raises `row` at the least cost.
    fn entering(&self, row: usize) -> Result<Option<usize>, Stop> {
        let (entries, costs) = (&self.rows[row], &self.objective);
        let mut raising = (0..costs.len()).filter(|&column| entries[column].is_positive());
        let Some(mut best) = raising.next() else { return Ok(None) };
        for column in raising {
            let excess = costs[column].cross(&entries[best], &costs[best], &entries[column])?;
            if excess.is_negative() || excess.is_zero() && self.non_basic[column] < self.non_basic[best] {
                best = column;
            }
        }
        Ok(Some(best))
    }

    fn pivot(&mut self, row: usize, column: usize) -> Result<(), Stop> {
        let mut leaving = std::mem::take(&mut self.rows[row]);
        let (pivot, old) = (leaving[column].clone(), self.denominator.clone());
        for entries in self.rows.iter_mut().chain([&mut self.objective]).filter(|entries| !entries.is_empty()) {
            let factor = entries[column].clone();
            if factor.is_zero() && pivot == old {
                continue;
            }
            for (entry, other) in entries.iter_mut().zip(&leaving) {
                let scaled = entry.cross(&pivot, &factor, other)?;
                *entry = if old.is_one() { scaled } else { scaled / old.clone() };
            }
            entries[column] = factor;
        }
        leaving.iter_mut().for_each(|entry| *entry = -entry.clone());
        leaving[column] = old;
        self.rows[row] = leaving;
        self.denominator = pivot;
        std::mem::swap(&mut self.basic[row], &mut self.non_basic[column]);
        Ok(())
    }

    /// The row of the least fractional variable: the nearer it is to 0, the fewer values lie below it.
    fn fractional_row(&self) -> Option<usize> {
        let is_fractional = |&row: &usize| !self.constant(row).rem_euclid(&self.denominator).is_zero();
        (0..self.rows.len()).filter(is_fractional).min_by_key(|&row| self.constant(row))
    }

    /// Adds that the remainders in a fractional row sum to a positive multiple of the denominator.
    fn cut(&mut self, row: usize) {
        let mut entries: Vec<N> = self.rows[row].iter().map(|entry| entry.rem_euclid(&self.denominator)).collect();
        let last = self.non_basic.len();
        entries[last] = entries[last].clone() - self.denominator.clone();
        self.add(Variable::Cut, entries);
    }

    /// The system in which the variable of a fractional row is at least its ceiling, or at most its floor.
    fn branch(&self, row: usize, up: bool) -> Self {
        let mut entries = self.rows[row].clone();
        let remainder = self.constant(row).rem_euclid(&self.denominator);
        entries[self.non_basic.len()] = if up { remainder - self.denominator.clone() } else { remainder };
        let mut child = self.clone();
        child.add(Variable::Slack, if up { entries } else { entries.into_iter().map(|entry| -entry).collect() });
        child
    }

    fn values(&self) -> Result<Vec<u64>, Stop> {
        let mut values = vec![0; self.non_basic.len()];
        for (row, &variable) in self.basic.iter().enumerate() {
            if let Variable::Column(column) = variable {
                values[column] =
                    (self.constant(row).clone() / self.denominator.clone()).to_u64().ok_or(Stop::Overflow)?;
            }
        }
        Ok(values)
    }
}
