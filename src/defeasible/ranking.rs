//! Exceptionality ranking (Lehmann and Magidor, 1992; for description logics, Britz, Meyer and Varzinczak).
//!
//! A default's rank depends only on the module of its antecedent. So defaults are ranked as they enter the oracle's
//! module, and those ranked before keep their ranks.

use hashbrown::HashMap;

use crate::Result;
use crate::classical::{Oracle, Problem};
use crate::model::{Concept, Ontology};

/// A default that is not in the module. It holds of no object, and none depends on it.
const OUTSIDE: u32 = 0;
const INFINITE: u32 = u32::MAX - 1;
const UNRANKED: u32 = u32::MAX;

/// How many of the next antecedents are evaluated in each model.
const LOOKAHEAD: usize = 256;

#[derive(Clone, Debug)]
pub(crate) struct Ranks {
    /// For each default one of the constants above, or one more than its rank.
    levels: Vec<u32>,
    /// The defaults of the module that have no final rank.
    waiting: Vec<usize>,
    /// How many statements of the module have been looked at.
    seen: usize,
}

/// The waiting defaults with one antecedent.
struct Candidate {
    antecedent: Concept,
    defaults: smallvec::SmallVec<[usize; 2]>,
    /// Defaults that make the antecedent exceptional, as long as they all apply.
    conflict: Option<Box<[usize]>>,
}

impl Ranks {
    pub(super) fn new(oracle: &Oracle) -> Self {
        Self { levels: vec![OUTSIDE; oracle.defaults().len()], waiting: Vec::new(), seen: 0 }
    }

    /// The rank of a default in the module, unless it is infinite.
    pub fn get(&self, default: usize) -> Option<u32> {
        (1..INFINITE).contains(&self.levels[default]).then(|| self.levels[default] - 1)
    }

    /// Whether a default is in the module and has at least this rank. An infinite one is strict, and does not count.
    #[inline]
    pub fn is_at_least(&self, default: usize, rank: u32) -> bool {
        self.levels[default] > rank && self.levels[default] != INFINITE
    }

    /// Ranks the defaults that are new in the module. If some have infinite rank, their antecedents are made empty,
    /// the others are left to be ranked again, and the result is false.
    pub(super) fn attempt(&mut self, oracle: &mut Oracle, ontology: &Ontology) -> Result<bool> {
        let statements = oracle.module()[self.seen..].iter().filter(|&&s| ontology.statements[s as usize].defeasible);
        for default in statements.flat_map(|&statement| oracle.defaults_of(statement)) {
            if self.levels[default] == OUTSIDE {
                self.levels[default] = UNRANKED;
                self.waiting.push(default);
            }
        }
        self.seen = oracle.module().len();
        if self.waiting.is_empty() {
            return Ok(true);
        }
        let (mut candidates, index) = self.candidates(oracle);
        let mut left = alternating(candidates.len());
        let mut rank = 0;
        while !left.is_empty() {
            for (position, &next) in left.iter().enumerate() {
                if self.is_tolerated(oracle, ontology, rank, &mut candidates[next])? {
                    let verified = verified(oracle, ontology, &candidates, &index, &left[position + 1..]);
                    for &default in verified.iter().chain([&next]).flat_map(|&other| &candidates[other].defaults) {
                        self.levels[default] = self.levels[default].min(rank + 1);
                    }
                }
            }
            left.retain(|&next| self.levels[candidates[next].defaults[0]] == UNRANKED);
            // Nothing changes before some default of a conflict is dropped.
            let conflicts = left.iter().flat_map(|&next| candidates[next].conflict.iter().flatten());
            match conflicts.filter_map(|&default| self.get(default)).min() {
                Some(lowest) => rank = lowest + 1,
                None => break,
            }
        }
        for &next in &left {
            oracle.assert_empty(candidates[next].antecedent);
            candidates[next].defaults.iter().for_each(|&default| self.levels[default] = INFINITE);
        }
        self.waiting.retain(|&default| !left.is_empty() && self.levels[default] != INFINITE);
        Ok(left.is_empty())
    }

    fn candidates(&mut self, oracle: &Oracle) -> (Vec<Candidate>, HashMap<Concept, usize>) {
        let (mut candidates, mut index) = (Vec::new(), HashMap::with_capacity(self.waiting.len()));
        for &default in &self.waiting {
            self.levels[default] = UNRANKED;
            let antecedent = oracle.defaults()[default].antecedent;
            let position = *index.entry(antecedent).or_insert_with(|| {
                candidates.push(Candidate { antecedent, defaults: Default::default(), conflict: None });
                candidates.len() - 1
            });
            candidates[position].defaults.push(default);
        }
        (candidates, index)
    }

    /// Whether a candidate that has no rank yet can have this one. If so, the oracle has a model of it.
    fn is_tolerated(
        &self,
        oracle: &mut Oracle,
        ontology: &Ontology,
        rank: u32,
        candidate: &mut Candidate,
    ) -> Result<bool> {
        let applies = |default: usize| self.is_at_least(default, rank);
        if self.levels[candidate.defaults[0]] != UNRANKED
            || candidate.conflict.as_ref().is_some_and(|conflict| conflict.iter().all(|&default| applies(default)))
        {
            return Ok(false);
        }
        let core = oracle.refute(ontology, Problem::of(&[candidate.antecedent]).with(&applies))?;
        candidate.conflict = core.map(|core| core.defaults.into());
        Ok(candidate.conflict.is_none())
    }
}

/// The candidates whose antecedents the oracle's model verifies: all that it derived, and some of those that come next.
fn verified(
    oracle: &Oracle,
    ontology: &Ontology,
    candidates: &[Candidate],
    index: &HashMap<Concept, usize>,
    next: &[usize],
) -> Vec<usize> {
    let own = oracle.own_facts();
    let mut verified: Vec<usize> = own.filter_map(|fact| index.get(&fact.concept).copied()).collect();
    // Evaluation pays where models are costly. Names are derived if they hold.
    if oracle.sat_calls() > 0 {
        let (mut snapshot, concepts) = (None, &ontology.concepts);
        verified.extend(next.iter().take(LOOKAHEAD).filter(|&&other| {
            let antecedent = candidates[other].antecedent;
            concepts.as_class(antecedent).is_none()
                && snapshot.get_or_insert_with(|| oracle.snapshot()).satisfies(concepts, antecedent)
        }));
    }
    verified
}

/// The positions from both ends in turn. A specific antecedent settles all those above it, whichever way a file runs.
fn alternating(length: usize) -> Vec<usize> {
    (0..length).map(|step| if step % 2 == 0 { step / 2 } else { length - 1 - step / 2 }).collect()
}
