//! The batsat back end.

use batsat::{Callbacks, SolverInterface, Var, lbool};

use super::{Lit, Sat};
use crate::{Budget, Result};

#[derive(Default)]
struct Watch(Option<Budget>);

impl Callbacks for Watch {
    fn stop(&self) -> bool {
        self.0.as_ref().is_some_and(Budget::is_spent)
    }
}

#[derive(Default)]
pub(super) struct Batsat {
    solver: batsat::Solver<Watch>,
    buffer: Vec<batsat::Lit>,
}

fn native(literal: Lit) -> batsat::Lit {
    batsat::Lit::new(Var::unsafe_from_idx(literal.variable() as u32), !literal.is_negative())
}

impl Batsat {
    fn fill(&mut self, literals: &[Lit]) {
        self.buffer.clear();
        self.buffer.extend(literals.iter().copied().map(native));
    }
}

impl Sat for Batsat {
    fn fresh(&mut self) -> Lit {
        Lit::new(self.solver.new_var_default().idx() as usize, false)
    }

    fn add_clause(&mut self, clause: &[Lit]) {
        self.fill(clause);
        self.solver.add_clause_reuse(&mut self.buffer);
    }

    fn solve(&mut self, assumptions: &[Lit], budget: &Budget) -> Result<bool> {
        self.fill(assumptions);
        self.solver.cb_mut().0 = Some(budget.clone());
        let verdict = self.solver.solve_limited(&self.buffer);
        if verdict == lbool::UNDEF { Err(budget.interruption()) } else { Ok(verdict == lbool::TRUE) }
    }

    fn value(&self, literal: Lit) -> Option<bool> {
        let value = *self.solver.get_model().get(literal.variable())?;
        Some((value == lbool::TRUE) != literal.is_negative())
    }

    fn core(&self) -> Vec<Lit> {
        // batsat gives the conflict clause, which holds the negated assumptions.
        self.solver.unsat_core().iter().map(|l| Lit::new(l.var().idx() as usize, l.sign())).collect()
    }
}
