//! Default logic over the description-logic oracle, after May and Kandzia, "Nonmonotonic Inheritance in
//! Object-Oriented Deductive Database Languages" (1998).
//!
//! Queries go through [`Reasoner`](crate::Reasoner) as under any semantics. This module has the types with which
//! [`Reasoner::extensions`](crate::Reasoner::extensions) lists extensions.

// The defaults that an individual can `reach` are instantiated for it. Their `influence` on one another splits the
// instances of a `group` of individuals into independent blocks. The `search` guesses an extension of a block from its
// `encoding`, and `refine` and `order` turn the oracle's objections into clauses.

mod account;
mod clause;
mod countermodel;
mod encoding;
mod group;
mod influence;
mod listing;
mod order;
mod population;
mod reach;
mod refine;
mod search;
#[cfg(test)]
mod tests;
mod theory;

use smallvec::{SmallVec, smallvec};

use crate::Result;
use crate::classical::{Oracle, Problem};
use crate::model::{Axiom, Concept, Concepts, Ontology};
pub(crate) use account::{Account, Fact, Fate, Outcome};
pub use listing::{Extension, Extensions, GeneratingDefault};
pub(crate) use theory::{Subject, Theory};

/// A kind of extension.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    Reiter,
    Inflationary,
    Cautious,
}

/// An open default: `prerequisite : justifications / consequent`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Schema {
    pub prerequisite: Concept,
    /// Never empty: a default that states none has `Thing`.
    pub justifications: SmallVec<[Concept; 2]>,
    pub consequent: Concept,
}

impl Schema {
    /// Every default with its statement, in order. Identical ones count once.
    fn all(ontology: &mut Ontology) -> Vec<(Self, u32)> {
        let mut all = Vec::new();
        for (statement, index) in ontology.statements.iter().zip(0..) {
            if let Axiom::Default { prerequisite, ref justifications, consequent } = statement.axiom {
                let justifications =
                    if justifications.is_empty() { smallvec![Concept::THING] } else { justifications[..].into() };
                all.push((Self { prerequisite, justifications, consequent }, index));
            } else if statement.defeasible {
                for (prerequisite, consequent) in statement.axiom.as_defaults(&mut ontology.concepts) {
                    all.push((Self { prerequisite, justifications: smallvec![consequent], consequent }, index));
                }
            }
        }
        let mut seen = hashbrown::HashSet::with_capacity(all.len());
        all.retain(|(schema, _)| seen.insert(schema.clone()));
        all
    }

    fn concepts(&self) -> impl Iterator<Item = Concept> + '_ {
        [self.prerequisite, self.consequent].into_iter().chain(self.justifications.iter().copied())
    }

    /// The justifications that say more than the consequent.
    fn provisos<'a>(&'a self, concepts: &'a Concepts) -> impl Iterator<Item = Concept> + 'a {
        let concluded = concepts.conjuncts(self.consequent);
        let is_implied = move |justification| concepts.conjuncts(justification).iter().all(|c| concluded.contains(c));
        self.justifications.iter().copied().filter(move |&justification| !is_implied(justification))
    }

    /// Where all defaults are normal the three kinds of extension coincide, and there is an extension.
    fn is_normal(&self, concepts: &Concepts) -> bool {
        self.justifications.contains(&self.consequent) && self.provisos(concepts).next().is_none()
    }
}

/// The strict axioms, which are consistent.
pub(crate) struct Strict<'a> {
    pub oracle: &'a mut Oracle,
    pub ontology: &'a mut Ontology,
    /// Counts the calls of the searches' own solvers.
    pub sat_calls: &'a mut u64,
}

impl Strict<'_> {
    /// Some of the concepts, sorted, that no object satisfies together.
    fn refute(&mut self, concepts: &[Concept]) -> Result<Option<Vec<Concept>>> {
        Ok(self.oracle.refute(self.ontology, Problem::of(concepts))?.map(|mut core| {
            core.concepts.sort_unstable();
            core.concepts
        }))
    }

    fn check_budget(&self) -> Result<()> {
        self.oracle.settings().budget.check()
    }
}
