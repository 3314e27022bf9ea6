//! Checking that an object can have the data values that its model asks for.
//!
//! The ranges in play cut the data domain into cells of values that they cannot tell apart. How many values to take
//! from each cell, and by which properties, is then integer arithmetic.

use hashbrown::HashSet;

use super::Tableau;
use super::neighbours::groups;
use super::object::Object;
use super::search::Round;
use super::term::{Lit, Restriction, Term, Terms};
use crate::classical::data::{self, Cell};
use crate::classical::integer::{self, Bound, Row};
use crate::classical::roles::RoleId;
use crate::model::Ontology;
use crate::{Error, ErrorKind, Result};

/// How many properties can be counted together: a value may be had by any set of them.
const MAX_PROPERTIES: usize = 16;

/// The data ranges in some restrictions, each after its parts.
struct Ranges(Vec<Lit>);

impl Ranges {
    fn new(terms: &Terms, restrictions: &[Restriction]) -> Self {
        let (mut seen, mut stack) = (HashSet::new(), restrictions.iter().map(|r| r.filler).collect::<Vec<_>>());
        while let Some(lit) = stack.pop() {
            if let (true, Term::And(start, end)) = (seen.insert(lit.negated_if(lit.is_negated())), terms.get(lit)) {
                stack.extend(terms.operands(start..end));
            }
        }
        let mut sorted: Vec<Lit> = seen.into_iter().collect();
        sorted.sort_unstable();
        Self(sorted)
    }

    fn cells(&self, terms: &Terms, ontology: &Ontology) -> Vec<Cell> {
        let atoms = self.0.iter().filter_map(|&lit| match terms.get(lit) {
            Term::Data(index) => Some(ontology.concepts.data_atom(index)),
            _ => None,
        });
        data::cells(&atoms.collect::<Vec<_>>(), &ontology.names)
    }

    /// For each restriction, whether its filler contains the cell.
    fn evaluate(&self, terms: &Terms, cell: &Cell, restrictions: &[Restriction]) -> Vec<bool> {
        let value = |values: &[bool], lit: Lit| {
            values[self.0.partition_point(|other| other.term_index() < lit.term_index())] != lit.is_negated()
        };
        let (mut values, mut atoms) = (Vec::with_capacity(self.0.len()), 0..);
        for &lit in &self.0 {
            values.push(match terms.get(lit) {
                Term::Data(_) => atoms.next().is_some_and(|atom| cell.members.binary_search(&atom).is_ok()),
                Term::And(start, end) => terms.operands(start..end).iter().all(|&operand| value(&values, operand)),
                _ => true,
            });
        }
        restrictions.iter().map(|restriction| value(&values, restriction.filler)).collect()
    }
}

impl Tableau {
    pub(super) fn check_values(&mut self, ontology: &Ontology, object: &Object, round: &mut Round) -> Result<()> {
        let roles = self.roles();
        let binds = |limit: &&Restriction| {
            let counted = object.values.iter().filter(|need| roles.is_sub(need.role, limit.role));
            counted.map(|need| u64::from(need.number)).sum::<u64>() > u64::from(limit.number)
        };
        // A need over a role that is disjoint from others ties them together, as a limit does.
        let exclusive = object.values.iter().filter(|need| roles.has_disjoint(need.role));
        let ties: Vec<Restriction> = object.limits.iter().filter(binds).chain(exclusive).copied().collect();
        let is_tied = |need: &Restriction, tie: &Restriction| match tie.lit.is_negated() {
            true => roles.is_sub(need.role, tie.role),
            false => need.lit == tie.lit || roles.are_disjoint(need.role, tie.role),
        };
        for group in groups(&object.values, &ties, is_tied) {
            let applies = |only: &&Restriction| group.needs.iter().any(|n| self.roles().is_sub(n.role, only.role));
            let limits = group.limits.iter().filter(|limit| limit.lit.is_negated());
            let mut all: Vec<Restriction> =
                group.needs.iter().chain(limits).chain(object.onlys.iter().filter(applies)).copied().collect();
            all.sort_unstable_by_key(|restriction| restriction.lit);
            let key: Box<[Lit]> = all.iter().map(|restriction| restriction.lit).collect();
            if self.met_values.contains(&key) {
                continue;
            }
            if self.has_values(ontology, &all)? {
                self.met_values.insert(key);
                continue;
            }
            for index in (0..all.len()).rev() {
                let restriction = all.swap_remove(index);
                if self.has_values(ontology, &all)? {
                    all.push(restriction);
                }
            }
            self.refute(all.iter().map(|restriction| restriction.lit).collect(), Vec::new(), round);
        }
        Ok(())
    }

    /// The sets of the needs' properties by which one value can be had.
    fn property_sets(&self, restrictions: &[Restriction]) -> Result<Vec<Vec<RoleId>>> {
        let mut roles: Vec<RoleId> = restrictions.iter().filter(|r| !r.lit.is_negated()).map(|r| r.role).collect();
        roles.sort_unstable();
        roles.dedup();
        let mut sets = vec![Vec::new()];
        for role in roles {
            let fits = |set: &&Vec<RoleId>| !set.iter().chain([&role]).any(|&r| self.roles().are_disjoint(r, role));
            let larger: Vec<Vec<RoleId>> = sets.iter().filter(fits).map(|set| [set, &[role][..]].concat()).collect();
            sets.extend(larger);
            if sets.len() > 1 << MAX_PROPERTIES {
                let cause = format!("the values of more than {MAX_PROPERTIES} data properties are counted together");
                return Err(Error::new(ErrorKind::Undecided, cause));
            }
        }
        Ok(sets.split_off(1))
    }

    fn has_values(&self, ontology: &Ontology, restrictions: &[Restriction]) -> Result<bool> {
        let (terms, roles) = (&self.compiler.program.terms, self.roles());
        let (ranges, sets) = (Ranges::new(terms, restrictions), self.property_sets(restrictions)?);
        let bound = |r: &Restriction| if r.lit.is_negated() { Bound::AtMost } else { Bound::AtLeast }(r.number.into());
        let mut rows: Vec<Row> = restrictions.iter().map(|r| Row { columns: Vec::new(), bound: bound(r) }).collect();
        let mut columns = 0;
        for cell in ranges.cells(terms, ontology) {
            self.settings.budget.check()?;
            let (inside, first) = (ranges.evaluate(terms, &cell, restrictions), columns);
            for set in &sets {
                for (index, restriction) in restrictions.iter().enumerate() {
                    if inside[index] && set.iter().any(|&role| roles.is_sub(role, restriction.role)) {
                        rows[index].columns.push(columns);
                    }
                }
                columns += 1;
            }
            if cell.size < u64::MAX {
                rows.push(Row { columns: (first..columns).collect(), bound: Bound::AtMost(cell.size) });
            }
        }
        Ok(integer::solve(columns, &rows, &self.settings.budget)?.is_some())
    }
}
