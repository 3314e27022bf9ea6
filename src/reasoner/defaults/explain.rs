//! The reasons for an answer in default logic: an extension that is its witness, and what became of the defaults there.

use std::collections::BTreeSet;

use super::memberships;
use crate::classical::assertion;
use crate::defaults::{Account, Fact, Fate, Kind, Outcome, Subject};
use crate::explain::{Citation, Explainer, Reason, ReasonKind};
use crate::formats::Renderer;
use crate::model::{Concept, Question};
use crate::{Reasoner, Result};

/// For how many blocked defaults the conflict is shown.
const CONFLICTS: usize = 5;

impl Reasoner {
    /// For a query that is not strict. Of one with several parts, a no is explained by the first that fails.
    pub(crate) fn explain_by_defaults(
        &mut self,
        question: Question,
        kind: Kind,
        credulous: bool,
    ) -> Result<Vec<Reason>> {
        let mut reasons = Vec::new();
        for (subject, class) in memberships(&mut self.kb.ontology, question) {
            let (who, supposed, question) = match subject {
                Subject::Individual(name) => (Some(name), Concept::THING, Question::Presumably(name, class)),
                Subject::Typical(supposed) => (None, supposed, Question::Usually(supposed, class)),
            };
            if self.is_impossible(subject)? {
                reasons.push(self.explainer(false)?.unsatisfiability(supposed)?);
                continue;
            }
            let (theory, mut strict) = self.default_theory(kind)?;
            let account = theory.account(&mut strict, subject, class, credulous)?;
            let about = Renderer::new(&self.kb.ontology).question(question);
            let mut report = Report { explainer: self.explainer(false)?, account: &account, supposed, about };
            let found = report.reasons((who, class), credulous)?;
            if !account.holds {
                return Ok(found);
            }
            reasons.extend(found);
        }
        Ok(reasons)
    }
}

struct Report<'a> {
    explainer: Explainer<'a>,
    account: &'a Account,
    /// What is asserted of the supposed object.
    supposed: Concept,
    about: String,
}

impl Report<'_> {
    fn reasons(&mut self, goal: Fact, credulous: bool) -> Result<Vec<Reason>> {
        let Account { holds, outcomes, support } = self.account;
        let mut reasons = Vec::new();
        if *holds {
            let axioms = self.derivation(goal, support)?;
            let place = match credulous {
                _ if support.is_empty() => "with no default",
                true => "in an extension",
                false => "in every extension; in one of them by these",
            };
            reasons.push(self.reason(ReasonKind::Justification, format!("{}, {place}", self.about)).citing(axioms));
            if support.is_empty() {
                return Ok(reasons);
            }
        }
        let is_applied = |outcome: &&Outcome| matches!(outcome.fate, Fate::Applied { .. });
        let applied: Vec<&Outcome> = outcomes.iter().filter(is_applied).collect();
        reasons.push(self.witness(&applied, credulous));
        reasons.extend(
            [
                self.listed(ReasonKind::Note, "applied, though a justification is denied afterwards", |fate| {
                    matches!(fate, Fate::Applied { denied: true, .. })
                }),
                self.listed(ReasonKind::SetAside, "blocked there, as a justification is denied", |fate| {
                    matches!(fate, Fate::Blocked { .. })
                }),
                self.listed(
                    ReasonKind::SetAside,
                    "withheld there, as the consequent would deny a justification",
                    |fate| matches!(fate, Fate::Withheld),
                ),
                self.listed(
                    ReasonKind::SetAside,
                    "not applicable there, as the prerequisite does not follow",
                    |fate| !holds && matches!(fate, Fate::Idle),
                ),
            ]
            .into_iter()
            .flatten(),
        );
        let blocked = outcomes.iter().filter_map(|outcome| match &outcome.fate {
            Fate::Blocked { justification, by } => Some((outcome, *justification, by)),
            _ => None,
        });
        for (outcome, justification, by) in blocked.take(CONFLICTS) {
            let mut axioms = self.derivation((outcome.individual, !justification), by)?;
            let denial = self.show((outcome.individual, !justification));
            let summary = format!("{denial}, against the justification of `{}`", self.cite(outcome).axiom());
            axioms.push(self.cite(outcome));
            reasons.push(Reason::new(ReasonKind::Conflict, denial, summary).citing(axioms));
        }
        Ok(reasons)
    }

    /// The extension, as far as it bears on the query: its defaults, and what they conclude.
    fn witness(&self, applied: &[&Outcome], credulous: bool) -> Reason {
        let Account { holds, outcomes, .. } = self.account;
        let (kind, lead) = match (holds, credulous) {
            _ if outcomes.is_empty() => {
                return self.reason(ReasonKind::Note, "it is not certain, and no default bears on it".into());
            }
            (true, _) => (ReasonKind::Note, "that extension"),
            (false, true) => (ReasonKind::Note, "no extension has it; for example, one"),
            (false, false) => (ReasonKind::Counterexample, "an extension that lacks it"),
        };
        let which = if applied.is_empty() { "none" } else { "these" };
        (self.reason(kind, format!("{lead} applies {which} of the defaults that bear on it")))
            .citing(applied.iter().map(|outcome| self.cite(outcome)).collect())
            .with_facts(applied.iter().map(|outcome| self.show(outcome.conclusion())).collect())
    }

    fn listed(&self, kind: ReasonKind, summary: &str, is_meant: impl Fn(&Fate) -> bool) -> Option<Reason> {
        let meant = self.account.outcomes.iter().filter(|outcome| is_meant(&outcome.fate));
        let cited: Vec<Citation> = meant.map(|outcome| self.cite(outcome)).collect();
        (!cited.is_empty()).then(|| self.reason(kind, summary.into()).citing(cited))
    }

    /// The defaults and strict axioms that lead to a fact, whose last step takes the consequents of `causes`.
    fn derivation(&mut self, fact: Fact, causes: &[usize]) -> Result<Vec<Citation>> {
        let outcomes = &self.account.outcomes;
        let (mut steps, mut seen, mut axioms) = (vec![(fact, causes)], BTreeSet::new(), Vec::new());
        while let Some(((who, concept), causes)) = steps.pop() {
            let mut facts: Vec<Fact> = causes.iter().map(|&cause| outcomes[cause].conclusion()).collect();
            if !facts.contains(&(who, concept)) {
                facts.extend([(None, self.supposed), (who, !concept)]);
                let concepts = &mut self.explainer.ontology.concepts;
                let term = |(who, concept): Fact| who.map_or(concept, |name| assertion(concepts, name, concept));
                let terms: Vec<Concept> = facts.into_iter().map(term).filter(|&term| term != Concept::THING).collect();
                let fresh: Vec<_> =
                    self.explainer.justify(&terms)?.into_iter().filter(|c| !axioms.contains(c)).collect();
                axioms.extend(fresh);
            }
            for outcome in causes.iter().filter(|&&cause| seen.insert(cause)).map(|&cause| &outcomes[cause]) {
                axioms.push(self.cite(outcome));
                if let Fate::Applied { after, .. } = &outcome.fate {
                    steps.push(((outcome.individual, outcome.schema.prerequisite), after));
                }
            }
        }
        Ok(axioms)
    }

    fn reason(&self, kind: ReasonKind, summary: String) -> Reason {
        Reason::new(kind, self.about.clone(), summary)
    }

    fn cite(&self, outcome: &Outcome) -> Citation {
        let ontology = &*self.explainer.ontology;
        let cited = Citation::of(ontology, outcome.statement);
        outcome.individual.into_iter().fold(cited, |cited, name| cited.for_individual(ontology, name))
    }

    fn show(&self, (who, concept): Fact) -> String {
        let question =
            who.map_or(Question::Usually(self.supposed, concept), |name| Question::Presumably(name, concept));
        Renderer::new(self.explainer.ontology).question(question)
    }
}
