//! How many children of which kinds meet a group of needs and limits.
//!
//! A *column* is a kind of child: a set of needs that it serves, and of limits that it is exempt from. Every subset
//! of a possible column is possible, so the nogoods found so far bound the possible ones from above. The numbers
//! come from integer arithmetic, and their size costs nothing.

use fixedbitset::FixedBitSet;

use super::probe::Nogood;
use super::term::{Lit, Restriction};
use crate::classical::integer::{self, Bound, Row};
use crate::classical::lists::Lists;
use crate::classical::roles::Roles;
use crate::{Budget, Result};

/// Up to this many nogoods, each is tried for whether a lemma can do without it.
const MINIMISED_NOGOODS: usize = 24;

/// The nogoods found so far, each under its first need.
#[derive(Clone, Debug, Default)]
pub(super) struct Nogoods {
    all: Vec<Nogood>,
    by_need: Lists<u32>,
}

impl Nogoods {
    pub fn insert(&mut self, nogood: Nogood) {
        let key = nogood.needs[0].term_index();
        if !self.by_need.iter(key).any(|index| self.all[index as usize] == nogood) {
            self.by_need.push(key, self.all.len() as u32);
            self.all.push(nogood);
        }
    }

    pub fn about<'a>(&'a self, needs: &'a [Restriction]) -> impl Iterator<Item = &'a Nogood> {
        needs.iter().flat_map(|need| self.by_need.iter(need.lit.term_index())).map(|index| &self.all[index as usize])
    }
}

/// A restriction, and what the anchors leave of its number.
#[derive(Clone, Copy, Debug)]
pub(super) struct Quota {
    pub restriction: Restriction,
    pub left: u64,
}

/// A set of quotas, by position.
type Column = FixedBitSet;

/// The needs that a kind of child serves, and the limits that it is exempt from.
pub(super) type Kind = (Vec<Restriction>, Vec<Restriction>);

pub(super) struct Plan {
    /// The needs, and then the limits.
    quotas: Vec<Quota>,
    needs: usize,
    excluded: Vec<(Column, Nogood)>,
}

impl Plan {
    pub fn new(needs: Vec<Quota>, limits: Vec<Quota>, roles: &Roles) -> Self {
        let mut plan = Self { needs: needs.len(), quotas: [&needs[..], &limits].concat(), excluded: Vec::new() };
        for Quota { restriction: need, .. } in needs {
            for Quota { restriction: limit, .. } in &limits {
                if roles.is_sub(need.role, limit.role) && [Lit::TOP, need.filler].contains(&limit.filler) {
                    plan.exclude(&Nogood { needs: vec![need.lit], exempt: vec![limit.lit], ..Nogood::default() });
                }
            }
        }
        plan
    }

    /// Takes note of a nogood, unless it is about other restrictions.
    pub fn exclude(&mut self, nogood: &Nogood) {
        let mut column = Column::with_capacity(self.quotas.len());
        for &lit in nogood.needs.iter().chain(&nogood.exempt) {
            let Some(position) = self.quotas.iter().position(|quota| quota.restriction.lit == lit) else { return };
            column.insert(position);
        }
        self.excluded.push((column, nogood.clone()));
    }

    /// Kinds of children that meet every quota and contain no nogood, if there are any.
    pub fn columns(&self, budget: &Budget) -> Result<Option<Vec<Kind>>> {
        let mut chosen = self.first_fit();
        if !(self.needs..self.quotas.len()).all(|limit| self.sum(&chosen, limit) <= self.quotas[limit].left) {
            let mut all = Column::with_capacity(self.quotas.len());
            all.insert_range(..);
            let Some(solution) = self.solve(&all, budget)? else { return Ok(None) };
            chosen = solution;
        } else if !(0..self.needs).all(|need| self.sum(&chosen, need) >= self.quotas[need].left) {
            return Ok(None);
        }
        // The less a child has to do, the likelier it is to exist, and to be known.
        for index in 0..chosen.len() {
            for quota in chosen[index].0.clone().ones() {
                let (sum, left, number) = (self.sum(&chosen, quota), self.quotas[quota].left, chosen[index].1);
                if quota < self.needs && sum >= left + number || quota >= self.needs && sum + number <= left {
                    chosen[index].0.remove(quota);
                }
            }
        }
        let kind = |(column, _): (Column, u64)| {
            column.ones().map(|quota| self.quotas[quota].restriction).partition(|r| !r.lit.is_negated())
        };
        Ok(Some(chosen.into_iter().map(kind).filter(|(needs, _): &Kind| !needs.is_empty()).collect()))
    }

    /// How many of the children a quota counts.
    fn sum(&self, chosen: &[(Column, u64)], quota: usize) -> u64 {
        chosen.iter().filter(|(column, _)| self.counts(column, quota)).map(|(_, number)| number).sum()
    }

    fn counts(&self, column: &Column, quota: usize) -> bool {
        column.contains(quota) == (quota < self.needs)
    }

    fn allows(&self, column: &Column) -> bool {
        !self.excluded.iter().any(|(nogood, _)| nogood.is_subset(column))
    }

    /// Children for each need in turn, exempt from all that they can be. Only where a limit is full do they
    /// give way to children that are there. A need that no child can serve is left out.
    fn first_fit(&self) -> Vec<(Column, u64)> {
        let mut chosen: Vec<(Column, u64)> = Vec::new();
        for need in 0..self.needs {
            let (mut column, number) = (Column::with_capacity(self.quotas.len()), self.quotas[need].left);
            column.insert(need);
            if !self.allows(&column) {
                return Vec::new();
            }
            let mut fits = true;
            for limit in self.needs..self.quotas.len() {
                column.insert(limit);
                if !self.allows(&column) {
                    column.remove(limit);
                    fits &= self.sum(&chosen, limit) + number <= self.quotas[limit].left;
                }
            }
            let with_need = |other: &Column| {
                let mut joined = other.clone();
                joined.insert(need);
                joined
            };
            match chosen.iter().position(|(other, many)| !fits && *many >= number && self.allows(&with_need(other))) {
                Some(host) => chosen[host].0.insert(need),
                None => chosen.push((column, number)),
            }
        }
        chosen
    }

    /// The greatest columns within a set of quotas that contain no nogood (Berge's method).
    fn greatest(&self, within: &Column, budget: &Budget) -> Result<Vec<Column>> {
        let mut columns = vec![within.clone()];
        for (nogood, _) in &self.excluded {
            let broken: Vec<Column> = columns.extract_if(.., |column| nogood.is_subset(column)).collect();
            let whole = columns.len();
            for column in broken {
                budget.check()?;
                for quota in nogood.ones() {
                    let mut smaller = column.clone();
                    smaller.remove(quota);
                    if !columns[..whole].iter().any(|other| smaller.is_subset(other)) {
                        columns.push(smaller);
                    }
                }
            }
        }
        Ok(columns)
    }

    /// Meets a set of quotas exactly, or shows that they cannot be met.
    fn solve(&self, within: &Column, budget: &Budget) -> Result<Option<Vec<(Column, u64)>>> {
        let columns = self.greatest(within, budget)?;
        let row = |quota: usize| Row {
            columns: (0..columns.len()).filter(|&index| self.counts(&columns[index], quota)).collect(),
            bound: if quota < self.needs { Bound::AtLeast } else { Bound::AtMost }(self.quotas[quota].left),
        };
        let numbers = integer::solve(columns.len(), &within.ones().map(row).collect::<Vec<_>>(), budget)?;
        Ok(numbers.map(|numbers| columns.into_iter().zip(numbers).filter(|&(_, number)| number > 0).collect()))
    }

    /// For a plan without columns: few restrictions and nogoods that have none either.
    pub fn blame(mut self, budget: &Budget) -> Result<(Vec<Lit>, Vec<Nogood>)> {
        let mut within = Column::with_capacity(self.quotas.len());
        within.insert_range(..);
        for quota in (0..self.quotas.len()).rev() {
            within.remove(quota);
            within.set(quota, self.solve(&within, budget)?.is_some());
        }
        self.excluded.retain(|(nogood, _)| nogood.is_subset(&within));
        let has_conditions = |n: &Nogood| n.onlys.len() + n.anchors.len() + n.escapes.len() > 0;
        for index in (0..self.excluded.len()).rev() {
            if self.excluded.len() <= MINIMISED_NOGOODS && has_conditions(&self.excluded[index].1) {
                let nogood = self.excluded.swap_remove(index);
                if self.solve(&within, budget)?.is_some() {
                    self.excluded.push(nogood);
                }
            }
        }
        let culprits = within.ones().map(|quota| self.quotas[quota].restriction.lit).collect();
        Ok((culprits, self.excluded.into_iter().map(|(_, nogood)| nogood).collect()))
    }
}
