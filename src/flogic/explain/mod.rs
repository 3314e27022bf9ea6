//! Why a fact holds, and why a value was not inherited.

mod proof;
mod refusal;

use std::fmt;

use self::proof::Prover;
use self::refusal::Refuser;
pub(super) use self::refusal::flaw;
use super::Evaluation;
use super::answer::Matches;
use super::deduction::{Deduction, Fact};
use crate::{Budget, Error, ErrorKind, Location, Result};

/// How many candidates that are no solutions are looked into, and how many steps an error shows.
const MAX_REJECTED: usize = 20;
const MAX_STEPS_IN_ERROR: usize = 30;

/// One line of a derivation. It displays as the fact and where it comes from, with premises counted from 1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Step {
    fact: String,
    by: &'static str,
    line: Option<u32>,
    premises: Vec<usize>,
}

impl Step {
    /// The fact that is derived.
    pub fn fact(&self) -> &str {
        &self.fact
    }

    /// How: `fact`, `rule`, `transitivity` or `inheritance`.
    pub fn by(&self) -> &str {
        self.by
    }

    /// The line of the fact or the rule.
    pub fn line(&self) -> Option<u32> {
        self.line
    }

    /// The indices of the earlier steps that it follows from.
    pub fn premises(&self) -> &[usize] {
        &self.premises
    }
}

impl fmt::Display for Step {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}  ({}", self.fact, self.by)?;
        if let Some(line) = self.line {
            write!(f, " on line {line}")?;
        }
        for (index, premise) in self.premises.iter().enumerate() {
            write!(f, ", {}{}", if index == 0 { "from " } else { "" }, premise + 1)?;
        }
        f.write_str(")")
    }
}

/// A value that is not inherited in some extension.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Refusal {
    fact: String,
    class: String,
    reason: String,
    steps: Vec<Step>,
}

impl Refusal {
    /// The fact that inheritance would have added.
    pub fn fact(&self) -> &str {
        &self.fact
    }

    /// The class that it would have come from.
    pub fn class(&self) -> &str {
        &self.class
    }

    /// What stands in the way, in words.
    pub fn reason(&self) -> &str {
        &self.reason
    }

    /// The derivation of what stands in the way.
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }
}

/// The reasons for an answer. Each derivation and each refusal is taken from one extension in which it applies.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Explanation {
    derivations: Vec<(String, Vec<Step>)>,
    refusals: Vec<Refusal>,
}

impl Explanation {
    /// The derivation of each solution, in the order of the answer.
    pub fn derivations(&self) -> impl ExactSizeIterator<Item = &[Step]> {
        self.derivations.iter().map(|(_, steps)| &steps[..])
    }

    /// The values that bear on the query and were not inherited.
    pub fn refusals(&self) -> &[Refusal] {
        &self.refusals
    }
}

impl fmt::Display for Explanation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (solution, steps) in &self.derivations {
            let solution = if solution.is_empty() { "it holds" } else { solution };
            writeln!(f, "{solution} because{}", if steps.is_empty() { " the comparisons hold" } else { "" })?;
            write_steps(f, steps, 0)?;
        }
        for Refusal { fact, class, reason, steps } in &self.refusals {
            writeln!(f, "{fact} is not inherited from {class}: {reason}")?;
            write_steps(f, steps, 0)?;
        }
        if self.derivations.is_empty() && self.refusals.is_empty() {
            writeln!(f, "no fact, rule or inheritable method leads to a solution")?;
        }
        Ok(())
    }
}

fn write_steps(out: &mut impl fmt::Write, steps: &[Step], first: usize) -> fmt::Result {
    (1..).zip(steps).skip(first).try_for_each(|(number, step)| writeln!(out, "  {number}. {step}"))
}

pub(super) fn query(evaluation: &mut Evaluation, matches: &Matches, accepted: &[bool]) -> Result<Explanation> {
    let (mut derivations, mut refuser) = (Vec::new(), Refuser::default());
    evaluation.enter([])?;
    for candidate in matches.candidates().filter(|&candidate| accepted[candidate]) {
        evaluation.enter_where(matches, candidate, true)?;
        let Evaluation { deduction, machine, settings, .. } = &*evaluation;
        let facts = matches.true_body(candidate, |fact| machine.holds(fact)).unwrap_or_default();
        let mut prover = Prover::new(deduction, Some(machine), &settings.budget);
        facts.iter().try_for_each(|&fact| prover.prove(fact).map(drop))?;
        derivations.push((matches.solution(candidate).to_string(), prover.steps));
    }
    for candidate in matches.candidates().filter(|&candidate| !accepted[candidate]).take(MAX_REJECTED) {
        evaluation.enter_where(matches, candidate, false)?;
        refuser.behind(evaluation, matches.bodies(candidate).flatten().copied())?;
    }
    let atoms = matches.query.body.atoms.iter().filter(|atom| atom.relation.is_method());
    atoms.into_iter().try_for_each(|atom| refuser.about(evaluation, atom, derivations.is_empty()))?;
    Ok(Explanation { derivations, refusals: refuser.refusals })
}

/// The error for a strict fact that has a rival.
pub(super) fn two_values(deduction: &Deduction, fact: Fact, budget: &Budget) -> Result<Error> {
    let mut prover = Prover::new(deduction, None, budget);
    let (first, second) = (prover.prove(deduction.store.slot(fact))?, prover.prove(fact)?);
    let steps = prover.steps;
    let [(first, first_line), (second, line)] =
        [first, second].map(|at| (&steps[at].fact, steps[at].line.unwrap_or(0)));
    let mut message = format!("a method has two values: {first} by line {first_line}, and {second} by line {line}\n");
    if steps.len() > 2 {
        let _ = write_steps(&mut message, &steps, steps.len().saturating_sub(MAX_STEPS_IN_ERROR));
    }
    Ok(Error::new(ErrorKind::Inconsistent, message.trim_end()).at(Location::on_line(&deduction.program.file, line)))
}
