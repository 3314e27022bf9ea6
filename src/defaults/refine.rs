//! Checks a guess against the oracle, and adds clauses that exclude it if it is wrong.
//!
//! A guess is right if its formulas are consistent, are closed under consequence, and follow from its defaults, which
//! in turn can be applied one after another. Every clause is true of every extension, so all are kept.

use std::sync::Arc;

use hashbrown::HashSet;

use super::encoding::{Basis, Claim, Encoding, Formula, Source};
use super::{Kind, Strict};
use crate::Result;
use crate::model::Concept;
use crate::sat::{Lit, Sat};

/// A formula with fewer sources is always checked by itself.
const MANY_SOURCES: usize = 4;

/// A model of the clauses.
pub(super) struct Guess(Vec<bool>);

impl Guess {
    /// The values of some variables in the last model.
    pub fn of(sat: &dyn Sat, variables: impl Iterator<Item = Lit>) -> Self {
        let mut values = Vec::new();
        for lit in variables {
            values.resize(values.len().max(lit.variable() + 1), false);
            values[lit.variable()] = sat.value(lit) == Some(true);
        }
        Self(values)
    }

    pub fn holds(&self, variable: Lit) -> bool {
        self.0.get(variable.variable()) == Some(&true)
    }
}

pub(super) struct Checker<'a, 'b> {
    pub strict: &'a mut Strict<'b>,
    pub sat: &'a mut dyn Sat,
    pub guess: &'a Guess,
    /// Guards the clauses that are only likely to hold.
    pub hint: Option<Lit>,
    /// How many clauses exclude the guess.
    pub objections: usize,
}

impl Checker<'_, '_> {
    pub fn object(&mut self, clause: impl IntoIterator<Item = Lit>) {
        self.sat.add_clause(&Vec::from_iter(clause));
        self.objections += 1;
    }

    /// Some of the claims that entail `term`, if they all do.
    pub fn derive(&mut self, premises: &[Concept], claims: &[Claim], term: Concept) -> Result<Option<Vec<Claim>>> {
        if let Some(&same) = claims.iter().find(|claim| claim.term == term) {
            return Ok(Some(vec![same]));
        }
        Ok(self.refute(premises, claims, term)?.map(|(core, _)| core))
    }

    /// As `derive`, and also whether `term` has a part in it: if not, the claims are inconsistent.
    fn refute(&mut self, premises: &[Concept], claims: &[Claim], term: Concept) -> Result<Option<(Vec<Claim>, bool)>> {
        let terms = claims.iter().map(|claim| claim.term).chain((term != Concept::NOTHING).then_some(!term));
        Ok(self.strict.refute(&Vec::from_iter(premises.iter().copied().chain(terms)))?.map(|core| {
            let is_used = |term: Concept| core.binary_search(&term).is_ok();
            (claims.iter().copied().filter(|claim| is_used(claim.term)).collect(), is_used(!term))
        }))
    }

    /// Objects if the claims entail a formula that the guess lacks. Returns whether they do.
    pub fn close(&mut self, premises: &[Concept], claims: &[Claim], formula: Claim) -> Result<bool> {
        let Some(core) = self.derive(premises, claims, formula.term)? else { return Ok(false) };
        self.object(core.iter().map(|claim| !claim.held).chain([formula.held]));
        Ok(true)
    }

    /// Objects unless the applied defaults entail a formula that the guess has.
    pub fn support(&mut self, basis: &Basis, formula: Claim) -> Result<()> {
        let guess = self.guess;
        let is_applied = |source: &Source| guess.holds(source.applied);
        if self.derive(&basis.premises, &claims(basis, is_applied), formula.term)?.is_some() {
            return Ok(());
        }
        let needed = self.needed(basis, formula, is_applied, |_| true)?;
        self.object(needed.iter().map(|(source, _)| source.applied).chain([!formula.held]));
        if let Some(hint) = self.hint.filter(|_| needed.iter().any(|&(_, is_likely)| !is_likely)) {
            let likely = needed.iter().filter(|&&(_, is_likely)| is_likely).map(|(source, _)| source.applied);
            self.sat.add_clause(&Vec::from_iter(likely.chain([!formula.held, !hint])));
        }
        Ok(())
    }

    /// Eligible sources of which any derivation from the eligible ones needs one, given that the `kept` ones do not
    /// suffice. A source is flagged if it was seen to help, and not just to contradict others.
    pub fn needed(
        &mut self,
        basis: &Basis,
        formula: Claim,
        is_kept: impl Fn(&Source) -> bool,
        is_eligible: impl Fn(&Source) -> bool,
    ) -> Result<Vec<(Source, bool)>> {
        let kept: HashSet<Claim> = claims(basis, is_kept).into_iter().collect();
        let (mut left, mut needed) = (claims(basis, &is_eligible), Vec::new());
        while let Some((core, helps)) = self.refute(&basis.premises, &left, formula.term)? {
            self.strict.check_budget()?;
            let dropped = *core.iter().rfind(|&claim| !kept.contains(claim)).expect("the kept sources do not suffice");
            let lemma = core.iter().map(|claim| !claim.held).chain(helps.then_some(formula.held));
            self.sat.add_clause(&Vec::from_iter(lemma));
            left.retain(|&claim| claim != dropped);
            let sources = basis.sources.iter().filter(|source| source.claim == dropped && is_eligible(source));
            needed.extend(sources.map(|&source| (source, helps)));
        }
        Ok(needed)
    }

    /// An order in which to apply the defaults of the guess, if it is an extension of the block.
    pub fn check(&mut self, encoding: &mut Encoding) -> Result<Option<Vec<u32>>> {
        let (guess, before) = (self.guess, self.objections);
        let held: Vec<Claim> = encoding.formulas.iter().map(|f| f.claim).filter(|c| guess.holds(c.held)).collect();
        let consistent = self.consistent_part(&encoding.whole.premises, held)?;
        self.check_closure(encoding, &consistent)?;
        if self.objections > before {
            return Ok(None);
        }
        let applied = (0..).zip(&encoding.steps).filter(|(_, step)| guess.holds(step.applied)).map(|(index, _)| index);
        let (order, stuck) = self.ground(encoding, applied.collect())?;
        let mut is_derived = vec![false; encoding.formulas.len()];
        for step in order.iter().map(|&step| &encoding.steps[step as usize]) {
            (is_derived[step.prerequisite], is_derived[step.consequent]) = (true, true);
        }
        for (formula, is_derived) in encoding.formulas.iter().zip(is_derived) {
            if let Some(basis) = formula.basis.as_ref().filter(|_| !is_derived && guess.holds(formula.goal.held)) {
                self.support(basis, formula.goal)?;
            }
        }
        if self.objections == before && !stuck.is_empty() {
            self.break_loop(encoding, &stuck)?;
        }
        if self.objections > before {
            return Ok(None);
        }
        let is_denied =
            |&step: &u32| encoding.steps[step as usize].denials.iter().any(|&d| guess.holds(encoding.held(d)));
        if encoding.kind == Kind::Inflationary && order.iter().any(is_denied) {
            return self.check_order(encoding, &order);
        }
        Ok(Some(order))
    }

    /// Objects to contradictions among the claims, and leaves out one claim of each.
    fn consistent_part(&mut self, premises: &[Concept], mut claims: Vec<Claim>) -> Result<Vec<Claim>> {
        while let Some((core, _)) = self.refute(premises, &claims, Concept::NOTHING)? {
            self.strict.check_budget()?;
            self.object(core.iter().map(|claim| !claim.held));
            let Some(&last) = core.last() else { break };
            claims.retain(|&claim| claim != last);
        }
        Ok(claims)
    }

    fn check_closure(&mut self, encoding: &mut Encoding, consistent: &[Claim]) -> Result<()> {
        let guess = self.guess;
        let is_open = |formula: &Formula| {
            formula.basis.is_some()
                && !guess.holds(formula.goal.held)
                && !formula.complement.is_some_and(|held| guess.holds(held))
        };
        // Where a question of its own would take in much of the block, one model may serve for many formulas.
        let is_costly = |basis: &Arc<Basis>| basis.sources.len() >= MANY_SOURCES.max(encoding.steps.len() / 4);
        let costly = encoding.formulas.iter().filter(|&f| is_open(f) && f.basis.as_ref().is_some_and(is_costly));
        let denials = costly.map(|formula| !formula.claim.term).collect();
        let denied = self.compatible(&encoding.whole.premises, consistent, denials)?;
        for (index, formula) in encoding.formulas.iter_mut().enumerate() {
            let is_settled = !is_open(formula) || denied.binary_search(&!formula.claim.term).is_ok();
            let Some(basis) = formula.basis.as_ref().filter(|_| !is_settled) else { continue };
            if index % 64 == 63 {
                self.strict.check_budget()?;
            }
            // Clauses about formulas are stronger than those about consequents, but make larger questions.
            let given = match Arc::ptr_eq(basis, &encoding.whole) {
                true => consistent.to_vec(),
                false => claims(basis, |source| guess.holds(source.claim.held)),
            };
            if formula.cleared.as_ref() == Some(&given) {
                continue;
            }
            match self.close(&basis.premises, &given, formula.goal)? {
                true => formula.missed += 1,
                false => formula.cleared = Some(given),
            }
        }
        Ok(())
    }

    /// Some of the concepts, sorted, that can hold together with the claims.
    fn compatible(
        &mut self,
        premises: &[Concept],
        claims: &[Claim],
        mut concepts: Vec<Concept>,
    ) -> Result<Vec<Concept>> {
        concepts.sort_unstable();
        while !concepts.is_empty() {
            let all =
                premises.iter().copied().chain(claims.iter().map(|claim| claim.term)).chain(concepts.iter().copied());
            let Some(core) = self.strict.refute(&Vec::from_iter(all))? else { break };
            self.strict.check_budget()?;
            let before = concepts.len();
            concepts.retain(|concept| core.binary_search(concept).is_err());
            if concepts.len() == before {
                concepts.clear();
            }
        }
        Ok(concepts)
    }

    /// Applies each of some defaults, whose prerequisites the guess has, once those before it yield its prerequisite.
    /// Returns them in that order, and those that are left.
    pub fn ground(&mut self, encoding: &Encoding, mut waiting: Vec<u32>) -> Result<(Vec<u32>, Vec<u32>)> {
        let (mut order, mut is_fired) = (Vec::new(), vec![false; encoding.steps.len()]);
        // For each formula: whether it follows, and else how many claims were too few.
        let mut known: Vec<Result<(), Option<usize>>> = vec![Err(None); encoding.formulas.len()];
        loop {
            let before = order.len();
            for index in std::mem::take(&mut waiting) {
                let step = &encoding.steps[index as usize];
                let formula = &encoding.formulas[step.prerequisite];
                if let (Some(basis), Err(tried)) = (&formula.basis, known[step.prerequisite]) {
                    let given = claims(basis, |source| is_fired[source.step as usize]);
                    if tried == Some(given.len()) || self.derive(&basis.premises, &given, formula.goal.term)?.is_none()
                    {
                        known[step.prerequisite] = Err(Some(given.len()));
                        waiting.push(index);
                        continue;
                    }
                }
                (known[step.prerequisite], known[step.consequent], is_fired[index as usize]) = (Ok(()), Ok(()), true);
                order.push(index);
            }
            if waiting.is_empty() || order.len() == before {
                return Ok((order, waiting));
            }
            self.strict.check_budget()?;
        }
    }

    /// The first to be applied of some defaults that only support one another needs help from outside them. This is
    /// the loop formula of Lin and Zhao, "ASSAT" (2004). `stuck` is sorted.
    fn break_loop(&mut self, encoding: &Encoding, stuck: &[u32]) -> Result<()> {
        let (guess, mut outside) = (self.guess, Vec::new());
        let is_outside = |source: &Source| stuck.binary_search(&source.step).is_err();
        for &step in stuck {
            let formula = &encoding.formulas[encoding.steps[step as usize].prerequisite];
            if let Some(basis) = &formula.basis {
                let is_kept = |source: &Source| is_outside(source) && guess.holds(source.applied);
                let needed = self.needed(basis, formula.goal, is_kept, is_outside)?;
                outside.extend(needed.iter().map(|(source, _)| source.applied));
            }
        }
        outside.sort_unstable();
        outside.dedup();
        for &step in stuck {
            self.object(outside.iter().copied().chain([!encoding.steps[step as usize].applied]));
        }
        Ok(())
    }
}

/// The distinct claims of some sources.
pub(super) fn claims(basis: &Basis, is_wanted: impl Fn(&Source) -> bool) -> Vec<Claim> {
    let mut claims: Vec<Claim> = basis.sources.iter().filter(|source| is_wanted(source)).map(|s| s.claim).collect();
    claims.sort_unstable();
    claims.dedup();
    claims
}
