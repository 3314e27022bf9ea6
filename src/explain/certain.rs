//! Why something is certain, or is not.

use super::witness::Witness;
use super::{Citation, Explainer, Goal, Reason, ReasonKind};
use crate::Result;
use crate::classical::{Problem, assertion};
use crate::model::{Concept, Name, Question};

impl Explainer<'_> {
    /// A minimal set of axioms by which no object is in all these concepts. There must be one.
    pub fn justify(&mut self, concepts: &[Concept]) -> Result<Vec<Citation>> {
        let premises = self.support(&Goal::Empty(concepts.to_vec()))?;
        Ok(self.cite(&premises))
    }

    /// For a theory that has no model.
    pub fn inconsistency(&mut self) -> Result<Reason> {
        let premises = self.support(&Goal::Inconsistent)?;
        let about = self.show(Question::Isa(Concept::THING, Concept::NOTHING));
        let reason = Reason::new(ReasonKind::Justification, about, "these axioms have no model".into());
        Ok(reason.citing(self.cite(&premises)))
    }

    pub fn unsatisfiability(&mut self, class: Concept) -> Result<Reason> {
        let about = self.show(Question::Isa(class, Concept::NOTHING));
        let summary = format!("{} can have no instance", self.show_concept(class));
        Ok(Reason::new(ReasonKind::Justification, about, summary).citing(self.justify(&[class])?))
    }

    /// For inclusions that all hold, or that do not all hold.
    pub fn inclusions(&mut self, pairs: &[(Concept, Concept)], holds: bool) -> Result<Vec<Reason>> {
        let mut reasons = Vec::new();
        for &(sub, sup) in pairs {
            let (about, exception) = (self.show(Question::Isa(sub, sup)), [sub, !sup]);
            if holds && sup == Concept::NOTHING {
                reasons.push(self.unsatisfiability(sub)?);
            } else if holds {
                reasons.push(justification(about, self.justify(&exception)?));
            } else if self.theory.oracle.is_satisfiable(self.ontology, Problem::of(&exception).hard())? {
                return Ok(vec![self.counterexample(about, "nothing rules out an object like this", None, &exception)]);
            }
        }
        Ok(reasons)
    }

    pub fn membership(&mut self, individual: Name, class: Concept, holds: bool) -> Result<Vec<Reason>> {
        let about = self.show(Question::InstanceOf(individual, class));
        let denial = [assertion(&mut self.ontology.concepts, individual, !class)];
        if holds {
            return Ok(vec![justification(about, self.justify(&denial)?)]);
        }
        self.theory.oracle.refute(self.ontology, Problem::of(&denial).at(&[individual], &|_, _| false))?;
        let summary = "nothing rules out that the individual is like this";
        Ok(vec![self.counterexample(about, summary, Some(individual), &[!class])])
    }

    /// Shows an object of the oracle's last model.
    pub(super) fn counterexample(&self, about: String, summary: &str, who: Option<Name>, asked: &[Concept]) -> Reason {
        let facts = Witness::of(&self.theory.oracle, who).describe(self.ontology, asked);
        Reason::new(ReasonKind::Counterexample, about, summary.into()).with_facts(facts)
    }
}

pub(super) fn justification(about: String, axioms: Vec<Citation>) -> Reason {
    let summary = if axioms.is_empty() { format!("{about}, by logic alone") } else { about.clone() };
    Reason::new(ReasonKind::Justification, about, summary).citing(axioms)
}
