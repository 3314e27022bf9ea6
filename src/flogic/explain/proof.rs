//! Derivations. The machine knows the step behind each inherited fact. A strict fact keeps none: since facts are
//! numbered as they are derived, a join over the older ones finds it again.

use hashbrown::HashMap;

use super::Step;
use crate::flogic::deduction::{Deduction, Fact, Join};
use crate::flogic::extension::Machine;
use crate::flogic::ground::{Origin, StepId};
use crate::flogic::rule::written;
use crate::{Budget, Result};

pub(super) struct Prover<'a> {
    deduction: &'a Deduction<'a>,
    /// `None` while there are only strict facts.
    machine: Option<&'a Machine>,
    budget: &'a Budget,
    join: Join<'a>,
    indices: HashMap<Fact, usize>,
    pub steps: Vec<Step>,
}

/// Where a fact comes from, unless it is stated, and its premises.
type Inference = (Option<Origin>, Vec<Fact>);

impl<'a> Prover<'a> {
    pub fn new(deduction: &'a Deduction<'a>, machine: Option<&'a Machine>, budget: &'a Budget) -> Self {
        let join = Join::new(&deduction.program.symbols, budget);
        Self { deduction, machine, budget, join, indices: HashMap::new(), steps: Vec::new() }
    }

    /// Adds the steps up to a fact that holds, and returns the index of the last.
    pub fn prove(&mut self, goal: Fact) -> Result<usize> {
        let mut stack = vec![(goal, None)];
        while let Some((fact, inference)) = stack.pop() {
            self.budget.check()?;
            if let Some(inference) = inference {
                self.conclude(fact, inference);
            } else if !self.indices.contains_key(&fact) {
                let inference = self.inference(fact)?;
                stack.push((fact, Some(inference.clone())));
                stack.extend(inference.1.into_iter().rev().map(|premise| (premise, None)));
            }
        }
        Ok(self.indices[&goal])
    }

    /// Adds the steps up to the head of a step whose premises hold. For a blocker, those up to its links.
    pub fn prove_by(&mut self, machine: &Machine, mut step: StepId) -> Result<()> {
        let (ground, mut links) = (&machine.ground, Vec::new());
        if ground.origin(step) != Origin::DETOUR {
            let inference = self.instance(machine, step);
            inference.1.iter().try_for_each(|&premise| self.prove(premise).map(drop))?;
            self.conclude(ground.head(step), inference);
            return Ok(());
        }
        while let &[below, link] = ground.premises(step) {
            links.push(link);
            if (below as usize) < self.deduction.store.len() {
                links.push(below);
                break;
            }
            step = machine.reason(below);
        }
        links.into_iter().rev().try_for_each(|link| self.prove(link).map(drop))
    }

    fn instance(&self, machine: &Machine, step: StepId) -> Inference {
        (Some(machine.ground.origin(step)), self.without_demands(machine.ground.premises(step)))
    }

    fn without_demands(&self, facts: &[Fact]) -> Vec<Fact> {
        facts.iter().copied().filter(|&fact| !self.deduction.store.relation(fact).is_demand()).collect()
    }

    fn inference(&mut self, fact: Fact) -> Result<Inference> {
        let Deduction { store, rules, lines, .. } = self.deduction;
        if let Some(machine) = self.machine.filter(|_| fact >= store.strict) {
            return Ok(self.instance(machine, machine.reason(fact)));
        }
        for (number, rule) in (0..).zip(rules).take_while(|_| fact as usize >= lines.len()) {
            for head in &rule.heads {
                if let Some(premises) = self.join.premises(store, head, &rule.body, fact)? {
                    return Ok((Some(Origin::rule(number)), self.without_demands(&premises)));
                }
            }
        }
        Ok((None, Vec::new()))
    }

    fn conclude(&mut self, fact: Fact, (origin, premises): Inference) {
        let Deduction { store, rules, lines, program, .. } = self.deduction;
        let premises: Vec<_> = premises.iter().map(|premise| self.indices[premise]).collect();
        let (by, line) = match origin.map(|origin| origin.number().map(|number| rules[number].line)) {
            None => ("fact", lines.get(fact as usize).copied()),
            Some(None) => ("inheritance", None),
            Some(Some(Some(line))) => ("rule", Some(line)),
            // A chain of one link reads the same as the link.
            Some(Some(None)) if premises.len() == 1 => {
                self.indices.insert(fact, premises[0]);
                return;
            }
            Some(Some(None)) => ("transitivity", None),
        };
        self.indices.insert(fact, self.steps.len());
        self.steps.push(Step { fact: written(store.row(fact), &program.symbols), by, line, premises });
    }
}
