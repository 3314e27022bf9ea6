//! The varisat back end.

use varisat::ExtendFormula;

use super::{Lit, Sat};
use crate::{Budget, Error, ErrorKind, Result};

#[derive(Default)]
pub(super) struct Varisat {
    solver: varisat::Solver<'static>,
    model: Vec<bool>,
    core: Vec<Lit>,
    variables: usize,
}

fn native(literals: &[Lit]) -> Vec<varisat::Lit> {
    literals.iter().map(|l| varisat::Lit::from_index(l.variable(), !l.is_negative())).collect()
}

impl Sat for Varisat {
    fn fresh(&mut self) -> Lit {
        self.variables += 1;
        Lit::new(self.solver.new_var().index(), false)
    }

    fn add_clause(&mut self, clause: &[Lit]) {
        self.solver.add_clause(&native(clause));
    }

    fn solve(&mut self, assumptions: &[Lit], budget: &Budget) -> Result<bool> {
        budget.check()?;
        self.solver.assume(&native(assumptions));
        let satisfiable = self
            .solver
            .solve()
            .map_err(|cause| Error::new(ErrorKind::Undecided, format!("varisat failed: {cause}")))?;
        self.model.clear();
        if let Some(model) = self.solver.model() {
            self.model.resize(self.variables, false);
            model.iter().for_each(|literal| self.model[literal.index()] = literal.is_positive());
        }
        let core = self.solver.failed_core().unwrap_or_default();
        self.core = core.iter().map(|l| Lit::new(l.index(), l.is_negative())).collect();
        Ok(satisfiable)
    }

    fn value(&self, literal: Lit) -> Option<bool> {
        Some(*self.model.get(literal.variable())? != literal.is_negative())
    }

    fn core(&self) -> Vec<Lit> {
        self.core.clone()
    }
}
