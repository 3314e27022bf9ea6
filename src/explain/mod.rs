//! Why an answer is what it is: justifications, conflicts, the defaults set aside, and counterexamples.
//!
//! The defaults that matter come from the oracle's cores. The strict axioms are found in the module ([`candidates`]),
//! thinned without reasoning ([`sieve`]), and minimised on small copies ([`minimal`], [`excerpt`]).

mod candidates;
mod certain;
mod excerpt;
mod minimal;
mod presumed;
mod reason;
mod sieve;
#[cfg(test)]
mod tests;
mod typical;
mod witness;

use hashbrown::HashMap;

use crate::classical::Defeasible;
use crate::defeasible::Theory;
use crate::formats::Renderer;
use crate::model::{Concept, Ontology, Question};
use candidates::Assertions;
pub(crate) use candidates::parts_of;
pub(crate) use excerpt::Excerpt;
pub(crate) use minimal::Trial;
use reason::Standing;
pub use reason::{Citation, Explanation, Reason, ReasonKind};

/// A strict statement, or one default of a statement.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Premise {
    pub statement: u32,
    pub default: Option<Defeasible>,
}

/// What premises are to show. More premises never show less.
#[derive(Clone, Debug)]
pub(crate) enum Goal {
    /// There is no model.
    Inconsistent,
    /// No object is in all these concepts.
    Empty(Vec<Concept>),
    /// No object that obeys the defaults among the premises is in all these concepts.
    Abnormal(Vec<Concept>),
    /// The first usually is the second, in every ranked model.
    Ranked([Concept; 2]),
}

impl Goal {
    fn concepts(&self) -> &[Concept] {
        match self {
            Goal::Inconsistent => &[],
            Goal::Empty(concepts) | Goal::Abnormal(concepts) => concepts,
            Goal::Ranked(sides) => sides,
        }
    }
}

/// What one explanation leaves for the next.
#[derive(Default)]
pub(crate) struct Memory {
    assertions: Option<Assertions>,
    /// The first statement of each default.
    statements: Vec<u32>,
    /// The conflict of each exceptional subject.
    conflicts: HashMap<Concept, Reason>,
}

/// Explains what a theory entails.
pub(crate) struct Explainer<'a> {
    pub theory: &'a mut Theory,
    pub ontology: &'a mut Ontology,
    pub memory: &'a mut Memory,
}

impl Explainer<'_> {
    pub fn trial(&self) -> Trial<'_> {
        Trial { ontology: self.ontology, settings: self.theory.oracle.settings() }
    }

    fn show(&self, question: Question) -> String {
        Renderer::new(self.ontology).question(question)
    }

    fn show_concept(&self, concept: Concept) -> String {
        Renderer::new(self.ontology).concept(concept)
    }

    /// Cites a default of the prepared module, with its rank.
    fn cite_default(&mut self, default: usize) -> Citation {
        let (oracle, statements) = (&self.theory.oracle, &mut self.memory.statements);
        if statements.is_empty() {
            statements.resize(oracle.defaults().len(), u32::MAX);
            oracle.stated_defaults().for_each(|(index, d)| statements[d] = statements[d].min(index as u32));
        }
        let premise = Premise { statement: statements[default], default: Some(oracle.defaults()[default]) };
        let standing = self.theory.ranks.get(default).map_or(Standing::Infinite, Standing::Ranked);
        Citation { standing, ..Citation::of_premise(self.ontology, premise) }
    }

    /// Cites premises. The defaults among them are there for the classes that they leave empty.
    fn cite(&self, premises: &[Premise]) -> Vec<Citation> {
        let cite = |&premise: &Premise| {
            let standing = if premise.default.is_some() { Standing::Infinite } else { Standing::Strict };
            Citation { standing, ..Citation::of_premise(self.ontology, premise) }
        };
        premises.iter().map(cite).collect()
    }
}
