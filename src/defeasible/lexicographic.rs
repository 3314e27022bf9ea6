//! Lexicographic closure (Lehmann, 1995): a subject violates as few defaults as it can, rank by rank from the top.
//!
//! Each rank is a MaxSAT problem, solved from cores (OLL: Morgado, Dodaro and Marques-Silva, CP 2014). A core's
//! members give way to a bound on how many of them fail. What is left in the end describes exactly the best objects,
//! and only defaults that were in a conflict are ever counted.

use std::sync::Arc;

use super::{Normal, Theory};
use crate::Result;
use crate::model::{Concept, Concepts, Ontology};

/// At most `bound` of the failures happen.
struct Sum {
    failures: Vec<Concept>,
    bound: usize,
    /// The concept that says so.
    holds: Concept,
}

impl Sum {
    fn new(concepts: &mut Concepts, failures: Vec<Concept>, bound: usize) -> Option<Self> {
        let exceeded = *totalizer(concepts, &failures, bound + 1).get(bound + 1)?;
        Some(Self { failures, bound, holds: !exceeded })
    }
}

/// For each number up to `most`, the concept that at least so many of the inputs hold (Bailleux and Boufkhad).
pub(super) fn totalizer(concepts: &mut Concepts, inputs: &[Concept], most: usize) -> Vec<Concept> {
    if inputs.len() <= 1 {
        return [Concept::THING].into_iter().chain(inputs.iter().copied()).collect();
    }
    let (left, right) = inputs.split_at(inputs.len() / 2);
    let (left, right) = (totalizer(concepts, left, most), totalizer(concepts, right, most));
    let at_least = |number: usize| {
        let splits = left.iter().zip((0..=number).rev()).filter_map(|(&left, rest)| Some([left, *right.get(rest)?]));
        let ways: Vec<Concept> = splits.map(|both| concepts.and(both)).collect();
        concepts.or(ways)
    };
    (0..=most.min(inputs.len())).map(at_least).collect()
}

impl Theory {
    /// For a query that rational closure does not entail.
    pub(super) fn lexicographic(
        &mut self,
        ontology: &mut Ontology,
        subject: Concept,
        property: Concept,
    ) -> Result<bool> {
        match self.level(ontology, subject)? {
            Some(level @ 1..) => {
                let normal = self.presume(ontology, subject, level)?;
                Ok(self.refute_normal(ontology, &normal, &[!property])?.is_some())
            }
            _ => Ok(false),
        }
    }

    /// The instances of a subject that violate the fewest defaults, given its [`Self::level`].
    pub fn presume(&mut self, ontology: &mut Ontology, subject: Concept, level: u32) -> Result<Arc<Normal>> {
        if let Some(known) = self.presumed.get(&subject) {
            return Ok(known.clone());
        }
        let mut normal = Normal { rank: level, excepted: Vec::new(), concepts: vec![subject] };
        while normal.rank > 0 {
            normal.rank -= 1;
            self.weaken_lowest_rank(ontology, &mut normal)?;
        }
        let normal = Arc::new(normal);
        self.presumed.insert(subject, normal.clone());
        Ok(normal)
    }

    fn weaken_lowest_rank(&mut self, ontology: &mut Ontology, normal: &mut Normal) -> Result<()> {
        let mut sums: Vec<Sum> = Vec::new();
        loop {
            let bounds: Vec<Concept> = sums.iter().map(|sum| sum.holds).collect();
            let Some(core) = self.refute_normal(ontology, normal, &bounds)? else {
                normal.concepts.extend(bounds);
                return Ok(());
            };
            let (concepts, mut failures) = (&mut ontology.concepts, Vec::new());
            for default in core.defaults.into_iter().filter(|&default| self.ranks.get(default) == Some(normal.rank)) {
                let stated = self.oracle.defaults()[default];
                failures.push(concepts.and([stated.antecedent, !stated.consequent]));
                normal.excepted.push(default);
            }
            normal.excepted.sort_unstable();
            for sum in sums.extract_if(.., |sum| core.concepts.contains(&sum.holds)).collect::<Vec<_>>() {
                failures.push(!sum.holds);
                sums.extend(Sum::new(concepts, sum.failures, sum.bound + 1));
            }
            sums.extend(Sum::new(concepts, failures, 1));
        }
    }
}
