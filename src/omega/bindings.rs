//! `is-there?`: the bindings that leave a description possibly non-empty.
//!
//! A variable stands for "one of these individuals" until its candidates have been halved down to one, so a whole set
//! of bindings is refuted at a time.

use super::components;
use super::prover::{Prover, Situation};
use super::term::{Bindings, Head, Term};
use crate::model::Name;
use crate::{Answer, Error, ErrorKind, Result};

/// How many values all the bindings of one answer may have together.
const MAX_VALUES: usize = 10_000_000;

/// Each binding as the values of the variables, and whether there is no other.
pub(super) fn search(prover: &mut Prover, description: Term, variables: &[Name]) -> Result<(Vec<Vec<Term>>, bool)> {
    let narrowed = components::candidates(prover, description)?;
    let everyone = prover.individuals().to_vec();
    let anyone = prover.terms().one_of(&everyone);
    let start = variables.iter().map(|name| narrowed.get(name).copied().unwrap_or(anyone)).collect();
    let (mut found, mut is_complete, mut stack) = (Vec::new(), true, Vec::<Vec<Term>>::from([start]));
    while let Some(values) = stack.pop() {
        let terms = prover.terms();
        let bindings: Bindings = variables.iter().copied().zip(values.iter().copied()).collect();
        let situation = Situation::of(terms.substitute(description, &bindings));
        let Some(open) = values.iter().position(|&value| terms.head(value) == Head::Among) else {
            match prover.is_possible(&situation)? {
                Answer::Yes => found.push(values),
                Answer::No => {}
                _ => is_complete = false,
            }
            if found.len() * variables.len() > MAX_VALUES {
                return Err(Error::new(ErrorKind::Limit, format!("the answer has more than {MAX_VALUES} values")));
            }
            continue;
        };
        let candidates = terms.parts(terms.parts(values[open])[0]).to_vec();
        if candidates.is_empty() || prover.refutes(&situation)? {
            continue;
        }
        for half in candidates.chunks(candidates.len().div_ceil(2)) {
            let mut values = values.clone();
            values[open] = prover.terms().one_of(half);
            stack.push(values);
        }
    }
    Ok((found, is_complete))
}
