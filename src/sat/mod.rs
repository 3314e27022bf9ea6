//! The SAT back ends behind one trait. No other module names a solver.

mod batsat;
mod varisat;

use std::ops::Not;

use crate::{Budget, Result};

/// The embedded SAT solver to use. Both give the same answers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Solver {
    /// The faster one. It stops as soon as its [`Budget`] is spent.
    #[default]
    Batsat,
    /// An independent cross-check. It cannot be stopped inside a call: once the [`Budget`] is spent the
    /// caller goes on, and the call runs to its end on a background thread.
    Varisat,
}

impl Solver {
    /// A solver with no variables.
    pub(crate) fn start(self) -> Box<dyn Sat> {
        match self {
            Solver::Batsat => Box::<batsat::Batsat>::default(),
            Solver::Varisat => Box::<varisat::Varisat>::default(),
        }
    }
}

/// A propositional variable or its negation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Lit(u32);

impl Lit {
    fn new(variable: usize, negative: bool) -> Self {
        Self((variable as u32) << 1 | u32::from(negative))
    }

    /// Dense, from 0, in order of creation.
    pub fn variable(self) -> usize {
        (self.0 >> 1) as usize
    }

    pub fn is_negative(self) -> bool {
        self.0 & 1 == 1
    }
}

impl Not for Lit {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// An incremental solver.
pub(crate) trait Sat: Send {
    /// A new variable, as a positive literal. The solver first tries it as false.
    fn fresh(&mut self) -> Lit;

    fn add_clause(&mut self, clause: &[Lit]);

    /// Whether the clauses have a model in which all the assumptions hold.
    fn solve(&mut self, assumptions: &[Lit], budget: &Budget) -> Result<bool>;

    /// The value in the model of the last call. `None` if it found none, or the variable is newer.
    fn value(&self, literal: Lit) -> Option<bool>;

    /// After a call that found no model: assumptions that cannot hold together.
    fn core(&self) -> Vec<Lit>;
}

#[cfg(test)]
mod tests {
    use proptest::collection::vec;
    use proptest::prelude::*;

    use super::*;

    fn literals(most: usize) -> impl Strategy<Value = Vec<Lit>> {
        vec((0..12u32).prop_map(Lit), 1..=most)
    }

    fn has_model(clauses: &[Vec<Lit>], units: &[Lit]) -> bool {
        (0..64).any(|model| {
            let holds = |l: &Lit| (model >> l.variable() & 1 == 1) != l.is_negative();
            units.iter().all(holds) && clauses.iter().all(|clause| clause.iter().any(holds))
        })
    }

    proptest! {
        #![proptest_config(crate::testing::seeded(300))]

        #[test]
        fn back_ends_agree_with_truth_tables(clauses in vec(literals(3), 0..14), calls in vec(literals(4), 3)) {
            for back_end in [Solver::Batsat, Solver::Varisat] {
                let mut solver = back_end.start();
                (0..6).for_each(|_| _ = solver.fresh());
                clauses.iter().for_each(|clause| solver.add_clause(clause));
                for assumed in &calls {
                    let satisfiable = solver.solve(assumed, &Budget::unlimited()).unwrap();
                    prop_assert_eq!(satisfiable, has_model(&clauses, assumed));
                    if satisfiable {
                        let holds = |&l: &Lit| solver.value(l) == Some(true);
                        prop_assert!(assumed.iter().all(holds) && clauses.iter().all(|c| c.iter().any(holds)));
                    } else {
                        let core = solver.core();
                        prop_assert!(core.iter().all(|l| assumed.contains(l)) && !has_model(&clauses, &core));
                    }
                }
            }
        }
    }
}
