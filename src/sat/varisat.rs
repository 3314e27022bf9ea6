//! The varisat back end.
//!
//! varisat can neither move between threads nor be interrupted, so each solver lives on a thread of its
//! own. When the budget is spent the caller leaves, and that thread ends once its call does.

use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::time::Duration;

use varisat::ExtendFormula;

use super::{Lit, Sat};
use crate::{Budget, Error, ErrorKind, Result};

/// How often a waiting caller looks at its budget.
const PATIENCE: Duration = Duration::from_millis(10);

/// What is new since the last call, and where to reply.
struct Call {
    variables: usize,
    clauses: Vec<Vec<varisat::Lit>>,
    assumptions: Vec<varisat::Lit>,
    reply: Sender<Verdict>,
}

enum Verdict {
    Model(Vec<bool>),
    Core(Vec<Lit>),
}

#[derive(Default)]
pub(super) struct Varisat {
    variables: usize,
    unsent: Vec<Vec<varisat::Lit>>,
    worker: Option<Sender<Call>>,
    verdict: Option<Verdict>,
}

fn native(literals: &[Lit]) -> Vec<varisat::Lit> {
    literals.iter().map(|l| varisat::Lit::from_index(l.variable(), !l.is_negative())).collect()
}

fn serve(calls: &Receiver<Call>) {
    let mut solver = varisat::Solver::new();
    for call in calls {
        call.clauses.iter().for_each(|clause| solver.add_clause(clause));
        solver.assume(&call.assumptions);
        let verdict = match solver.solve() {
            Ok(true) => {
                let mut model = vec![false; call.variables];
                solver.model().into_iter().flatten().for_each(|l| model[l.index()] = l.is_positive());
                Verdict::Model(model)
            }
            Ok(false) => {
                let core = solver.failed_core().unwrap_or_default();
                Verdict::Core(core.iter().map(|l| Lit::new(l.index(), l.is_negative())).collect())
            }
            Err(_) => return,
        };
        let _ = call.reply.send(verdict);
    }
}

impl Sat for Varisat {
    fn fresh(&mut self) -> Lit {
        self.variables += 1;
        Lit::new(self.variables - 1, false)
    }

    fn add_clause(&mut self, clause: &[Lit]) {
        self.unsent.push(native(clause));
    }

    fn solve(&mut self, assumptions: &[Lit], budget: &Budget) -> Result<bool> {
        let failed = || Error::new(ErrorKind::Undecided, "varisat gave no answer");
        self.verdict = None;
        let worker = match &self.worker {
            Some(worker) => worker,
            None => {
                let (worker, calls) = channel();
                std::thread::Builder::new().spawn(move || serve(&calls)).map_err(|_| failed())?;
                self.worker.insert(worker)
            }
        };
        let (reply, verdicts) = channel();
        let clauses = std::mem::take(&mut self.unsent);
        let call = Call { variables: self.variables, clauses, assumptions: native(assumptions), reply };
        worker.send(call).map_err(|_| failed())?;
        loop {
            match verdicts.recv_timeout(PATIENCE) {
                Ok(verdict) => return Ok(matches!(self.verdict.insert(verdict), Verdict::Model(_))),
                Err(RecvTimeoutError::Timeout) => budget.check()?,
                Err(RecvTimeoutError::Disconnected) => return Err(failed()),
            }
        }
    }

    fn value(&self, literal: Lit) -> Option<bool> {
        let Some(Verdict::Model(model)) = &self.verdict else { return None };
        Some(*model.get(literal.variable())? != literal.is_negative())
    }

    fn core(&self) -> Vec<Lit> {
        if let Some(Verdict::Core(core)) = &self.verdict { core.clone() } else { Vec::new() }
    }
}
