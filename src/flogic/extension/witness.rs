//! Which goals of a slice have a given truth value in some extension.

use super::{Machine, Search};
use crate::Result;
use crate::flogic::Settings;
use crate::flogic::ground::{Atom, Draft};

/// After how many random orders in a row that settle no goal it is the solver's turn.
const PATIENCE: usize = 3;
/// How many extensions to list before asking for particular ones. Most slices have no more.
const FEW: usize = 4;

/// For each goal, whether it has been seen with the value.
pub(crate) struct Witnesses<'a> {
    goals: &'a [Atom],
    value: bool,
    pub seen: Vec<bool>,
}

impl<'a> Witnesses<'a> {
    /// Fires the triggers in random orders. That is cheap, and each order tends to settle a fixed share of the goals.
    pub fn sample(draft: Draft, goals: &'a [Atom], value: bool, settings: &Settings) -> Result<(Self, Machine)> {
        let mut witnesses = Self { goals, value, seen: vec![false; goals.len()] };
        let (mut machine, mut random) = (Machine::new(draft, &settings.budget), fastrand::Rng::with_seed(0));
        let mut idle = 0;
        while idle < PATIENCE && witnesses.seen.contains(&false) {
            machine.restart();
            machine.complete(settings.strategy, Some(&mut random))?;
            idle = if witnesses.note(&machine) { 0 } else { idle + 1 };
        }
        Ok((witnesses, machine))
    }

    /// Settles the other goals. Afterwards, one that has not been seen with the value never has it.
    pub fn search(&mut self, machine: Machine, settings: &Settings) -> Result<()> {
        if !self.seen.contains(&false) {
            return Ok(());
        }
        let mut search = Search::new(machine, settings)?;
        self.note(&search.machine);
        for _ in 0..FEW {
            if !search.find_another()? {
                return Ok(());
            }
            self.note(&search.machine);
        }
        for (index, &goal) in self.goals.iter().enumerate() {
            if !self.seen[index] && search.find_where(goal, self.value)? {
                self.note(&search.machine);
            }
        }
        Ok(())
    }

    /// Returns whether the machine's extension settles a goal.
    fn note(&mut self, machine: &Machine) -> bool {
        let settled = self.seen.iter_mut().zip(self.goals).filter(|(_, goal)| machine.holds(**goal) == self.value);
        settled.fold(false, |is_new, (seen, _)| !std::mem::replace(seen, true) || is_new)
    }
}
