//! How general the defaults of a small knowledge base are.

use hashbrown::HashSet;

use crate::Result;
use crate::classical::{Oracle, Problem};
use crate::defeasible::Theory;
use crate::explain::{Excerpt, Premise, Trial};
use crate::model::Concept;

/// Less is more general: the rank, and then how many classes a normal instance of the antecedent is in.
pub(super) type Generality = (u32, usize);

impl Trial<'_> {
    /// For each of some consistent premises. A strict one, or one of infinite rank, is the least general.
    pub(super) fn generality(self, premises: &[Premise]) -> Result<Vec<Generality>> {
        let ontology = &mut Excerpt::new(self.ontology, premises).copy;
        let mut theory = Theory::new(Oracle::new(ontology, self.settings.clone()));
        theory.is_consistent(ontology)?;
        theory.oracle.focus_on_statements(ontology, &Vec::from_iter(0..premises.len() as u32));
        theory.prepare(ontology, &[])?;
        let mut all = vec![(u32::MAX, 0); premises.len()];
        for (statement, default) in theory.oracle.stated_defaults().collect::<Vec<_>>() {
            let Some(rank) = theory.ranks.get(default) else { continue };
            let (antecedent, ranks) = ([theory.oracle.defaults()[default].antecedent], &theory.ranks);
            theory.oracle.refute(ontology, Problem::of(&antecedent).with(&|other| ranks.is_at_least(other, rank)))?;
            let own = theory.oracle.own_facts().map(|fact| fact.concept);
            let classes: HashSet<Concept> = own.filter(|&fact| ontology.concepts.as_class(fact).is_some()).collect();
            all[statement] = (rank, classes.len());
        }
        Ok(all)
    }
}
