//! Ranked entailment: what holds in every ranked model.
//!
//! `C usually D` holds if `C usually not D` would have infinite rank: that is, if it belongs to a set of defaults that
//! makes each of its own antecedents exceptional. The set is grown from cores, so the supposed default never
//! becomes an axiom, and all that the oracle learns stays true.

use hashbrown::{HashMap, HashSet};

use super::Theory;
use crate::Result;
use crate::classical::Problem;
use crate::model::{Concept, Ontology};

impl Theory {
    pub(super) fn ranked(&mut self, ontology: &mut Ontology, subject: Concept, property: Concept) -> Result<bool> {
        let supposed = ontology.concepts.implies(subject, !property);
        // The antecedents that are known not to stay exceptional, and for the others who relies on them.
        let mut tolerated: HashSet<Concept> = HashSet::new();
        let mut dependants: HashMap<Concept, Vec<Concept>> = HashMap::from([(subject, Vec::new())]);
        let (mut work, defaults) = (vec![subject], self.oracle.defaults().clone());
        while let Some(antecedent) = work.pop() {
            if tolerated.contains(&antecedent) {
                continue;
            }
            let applies = |default: usize| {
                self.ranks.is_at_least(default, 0) && !tolerated.contains(&defaults[default].antecedent)
            };
            match self.oracle.refute(ontology, Problem::of(&[antecedent, supposed]).with(&applies))? {
                None if antecedent == subject => return Ok(false),
                None => {
                    tolerated.insert(antecedent);
                    work.extend(dependants.remove(&antecedent).into_iter().flatten());
                }
                Some(core) => {
                    for other in core.defaults.into_iter().map(|default| defaults[default].antecedent) {
                        work.extend((!dependants.contains_key(&other)).then_some(other));
                        dependants.entry(other).or_default().push(antecedent);
                    }
                }
            }
        }
        Ok(true)
    }
}
