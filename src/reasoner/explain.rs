//! Answers with their reasons.

use super::{Answer, Family, Query, Reasoner, Semantics};
use crate::explain::{Explainer, Explanation, Reason, ReasonKind};
use crate::inheritance::{self, Claim};
use crate::model::{Axiom, Question};
use crate::{ErrorKind, Result};

impl Reasoner {
    /// Answers a query as [`answer`](Self::answer) does, and says why.
    pub fn explain(&mut self, query: &Query, semantics: Semantics) -> Result<Explanation> {
        self.explanation(query, semantics.family(false)?)
    }

    /// Answers a query as [`answer_credulously`](Self::answer_credulously) does, and says why.
    pub fn explain_credulously(&mut self, query: &Query, semantics: Semantics) -> Result<Explanation> {
        self.explanation(query, semantics.family(true)?)
    }

    /// A minimal set of axioms that has no model, if the knowledge base is inconsistent.
    /// To learn why a class is unsatisfiable, [`explain`](Self::explain) the query `C isa Nothing`.
    pub fn explain_inconsistency(&mut self, semantics: Semantics) -> Result<Option<Reason>> {
        let mut explainer = self.explainer(matches!(semantics.family(false)?, Family::Ranking(_)))?;
        match explainer.theory.is_consistent(explainer.ontology)? {
            true => Ok(None),
            false => explainer.inconsistency().map(Some),
        }
    }

    /// For each default of the [`ranking`](Self::ranking), in its order, why the rank is not 0: a conflict, or for an
    /// infinite rank the justification that the antecedent is empty.
    pub fn explain_ranking(&mut self) -> Result<Vec<Option<Reason>>> {
        self.ranking()?;
        let mut explainer = self.explainer(true)?;
        let oracle = &explainer.theory.oracle;
        let subjects: Vec<_> = oracle.stated_defaults().map(|(_, d)| oracle.defaults()[d].antecedent).collect();
        subjects.into_iter().map(|subject| explainer.exceptionality(subject)).collect()
    }

    /// For the ranked knowledge base, or else its strict axioms alone. They may be inconsistent.
    pub(crate) fn explainer(&mut self, ranked: bool) -> Result<Explainer<'_>> {
        let failure = self.theory_if(ranked).err();
        match if ranked { &mut self.theory } else { &mut self.strict } {
            Some(theory) if failure.as_ref().is_none_or(|error| error.kind() == ErrorKind::Inconsistent) => {
                Ok(Explainer { theory, ontology: &mut self.kb.ontology, memory: &mut self.memory })
            }
            _ => Err(failure.unwrap_or_else(|| self.settings.budget.interruption())),
        }
    }

    fn explanation(&mut self, query: &Query, family: Family) -> Result<Explanation> {
        let (answer, question) = (self.decide(query, family)?, self.question(query)?);
        let mut explanation = Explanation { answer, reasons: Vec::new(), paths: None, is_complete: true };
        let outcome = match family {
            _ if answer == Answer::Unknown => Ok(()),
            Family::Paths(mode) if !question.is_strict() => {
                let (solver, budget) = (self.settings.solver, self.settings.budget.clone());
                let (network, ontology) = self.network()?;
                let trace = network.trace(Claim::asked(ontology, &question)?, mode, solver, &budget);
                trace.map(|trace| explanation.paths = Some(inheritance::Explanation::new(ontology, &trace)))
            }
            _ => self.reasons(question, family, answer == Answer::Yes).map(|reasons| explanation.reasons = reasons),
        };
        match outcome {
            Err(error) if matches!(error.kind(), ErrorKind::Interrupted | ErrorKind::Undecided) => {
                let summary = format!("the reasons were not found: {}", error.message());
                let reasons = vec![Reason::new(ReasonKind::Note, query.to_string(), summary)];
                Ok(Explanation { reasons, is_complete: false, ..explanation })
            }
            outcome => outcome.map(|()| explanation),
        }
    }

    fn reasons(&mut self, question: Question, family: Family, holds: bool) -> Result<Vec<Reason>> {
        let closure = match family {
            Family::Ranking(closure) => Some(closure),
            Family::Defaults(kind, credulous) if !question.is_strict() => {
                return self.explain_by_defaults(question, kind, credulous);
            }
            Family::Paths(_) | Family::Defaults(..) => None,
        };
        let mut explainer = self.explainer(closure.is_some())?;
        let defaults = match question {
            Question::Isa(sub, sup) => return explainer.inclusions(&[(sub, sup)], holds),
            Question::Disjoint(one, other) => return explainer.inclusions(&[(one, !other)], holds),
            Question::Equals(one, other) => return explainer.inclusions(&[(one, other), (other, one)], holds),
            Question::InstanceOf(individual, class) => return explainer.membership(individual, class, holds),
            Question::Presumably(individual, class) => {
                return closure
                    .map_or(Ok(Vec::new()), |closure| explainer.presumption(individual, class, closure, holds));
            }
            Question::Usually(sub, sup) => Axiom::SubClass(sub, sup),
            Question::UsuallyEquals(one, other) => Axiom::Equivalent([one, other].into()),
            Question::UsuallyDisjoint(one, other) => Axiom::Disjoint([one, other].into()),
        };
        let pairs = defaults.as_defaults(&mut explainer.ontology.concepts);
        closure.map_or(Ok(Vec::new()), |closure| explainer.defaults(&pairs, closure, holds))
    }
}
