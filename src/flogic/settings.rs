//! The choices that a caller makes.

use crate::{Budget, Solver};

/// Which inheritance triggers may fire.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Strategy {
    /// Once an object has inherited from a class, nothing may put another class between the two.
    #[default]
    Cautious,
    /// What was inherited stays, even if a nearer class turns up later.
    Inflationary,
}

/// In how many extensions an answer must hold.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Mode {
    /// In every extension.
    #[default]
    Skeptical,
    /// In at least one.
    Credulous,
}

/// How to evaluate a program.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    pub(super) strategy: Strategy,
    pub(super) solver: Solver,
    pub(super) budget: Budget,
}

impl Settings {
    /// The cautious strategy, the default solver and no deadline.
    pub fn new() -> Self {
        Self::default()
    }

    /// Which triggers may fire.
    #[must_use]
    pub fn strategy(self, strategy: Strategy) -> Self {
        Self { strategy, ..self }
    }

    /// The SAT solver that searches among conflicting triggers.
    #[must_use]
    pub fn solver(self, solver: Solver) -> Self {
        Self { solver, ..self }
    }

    /// When to give up evaluating and answering.
    #[must_use]
    pub fn budget(self, budget: Budget) -> Self {
        Self { budget, ..self }
    }
}

/// Looks at a budget now and then, for loops whose steps take less time than reading the clock.
#[derive(Clone, Debug)]
pub(super) struct Pulse {
    budget: Budget,
    beats: u32,
}

impl Pulse {
    pub fn new(budget: &Budget) -> Self {
        Self { budget: budget.clone(), beats: 0 }
    }

    #[inline]
    pub fn beat(&mut self) -> crate::Result<()> {
        self.beats = self.beats.wrapping_add(1);
        if self.beats.is_multiple_of(1024) { self.budget.check() } else { Ok(()) }
    }
}
