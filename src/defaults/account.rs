//! What became of the defaults that bear on a query, in the extension that is the witness of its answer.

use std::collections::BTreeMap;

use super::encoding::{Basis, Claim, Encoding, Source};
use super::group::Group;
use super::refine::{Checker, claims};
use super::theory::{Inquiry, Subject, Theory};
use super::{Schema, Strict, search};
use crate::Result;
use crate::model::{Concept, Name};

/// An individual, or the supposed object, and a concept.
pub(crate) type Fact = (Option<Name>, Concept);

/// An extension in which the query holds if the answer is yes, and else fails.
pub(crate) struct Account {
    pub holds: bool,
    pub outcomes: Vec<Outcome>,
    /// If it holds, a minimal set of outcomes whose consequents yield it.
    pub support: Vec<usize>,
}

/// An instance of a default in an extension. Other outcomes are named by their indices.
pub(crate) struct Outcome {
    pub statement: u32,
    pub schema: Schema,
    pub individual: Option<Name>,
    pub fate: Fate,
}

pub(crate) enum Fate {
    /// These yield its prerequisite. An inflationary extension may deny a justification afterwards.
    Applied { after: Vec<usize>, denied: bool },
    /// These deny a justification.
    Blocked { justification: Concept, by: Vec<usize> },
    /// A cautious step would contradict a justification.
    Withheld,
    /// Its prerequisite does not follow.
    Idle,
}

impl Outcome {
    pub fn conclusion(&self) -> Fact {
        (self.individual, self.schema.consequent)
    }
}

/// Instances in the order in which they were found to matter.
#[derive(Default)]
struct Agenda {
    instances: Vec<u32>,
    places: BTreeMap<u32, usize>,
}

impl Agenda {
    fn add(&mut self, instances: impl IntoIterator<Item = u32>) -> Vec<usize> {
        let place = |instance| {
            *self.places.entry(instance).or_insert_with(|| {
                self.instances.push(instance);
                self.instances.len() - 1
            })
        };
        instances.into_iter().map(place).collect()
    }
}

impl Theory {
    pub fn account(
        &mut self,
        strict: &mut Strict<'_>,
        subject: Subject,
        class: Concept,
        credulous: bool,
    ) -> Result<Account> {
        let home = self.extended_home(strict, subject, class)?;
        let (scope, contrary) = (self.scope(strict.ontology, home, !class), self.scope(strict.ontology, home, class));
        let Inquiry { rules, group, search, goal, found } =
            self.inquire(strict, home, class, &scope, &contrary.instances, credulous)?;
        let holds = found.is_some() == credulous;
        let found = match found {
            Some(found) => found,
            None => search.find(strict, rules, group, None)?.expect("there is an extension"),
        };
        let (mut checker, encodings) = search.inspect(strict, &found);
        let mut agenda = Agenda::default();
        let mut support = Vec::new();
        if holds {
            let used = checker.minimal(&goal.basis, goal.claim, |source| found.guess.holds(source.applied))?;
            support = agenda.add(used.into_iter().map(|source| scope.instances[source]));
        }
        agenda.add(scope.instances.iter().chain(&contrary.instances).copied());
        let mut outcomes = Vec::new();
        while let Some(&index) = agenda.instances.get(outcomes.len()) {
            checker.strict.check_budget()?;
            let instance = group.instances[index as usize];
            let place = search::place(encodings, instance.block);
            let (schema, statement) = rules.defaults[instance.default as usize].clone();
            let order = &found.orders[place];
            let fate = checker.fate(group, &encodings[place], order, instance.step, &schema, &mut agenda)?;
            let individual = group.name(home, instance.member);
            outcomes.push(Outcome { statement, schema, individual, fate });
        }
        Ok(Account { holds, outcomes, support })
    }
}

impl Checker<'_, '_> {
    /// The places of a minimal set of the given sources that yields a formula, which they do.
    fn minimal(&mut self, basis: &Basis, formula: Claim, is_given: impl Fn(&Source) -> bool) -> Result<Vec<usize>> {
        let mut core = self.derive(&basis.premises, &claims(basis, &is_given), formula.term)?.unwrap_or_default();
        for claim in core.clone() {
            let rest: Vec<Claim> = core.iter().copied().filter(|&other| other != claim).collect();
            if rest.len() < core.len()
                && let Some(smaller) = self.derive(&basis.premises, &rest, formula.term)?
            {
                core = smaller;
            }
        }
        let place = |claim| basis.sources.iter().position(|source| source.claim == claim && is_given(source));
        Ok(core.into_iter().filter_map(place).collect())
    }

    fn fate(
        &mut self,
        group: &Group,
        encoding: &Encoding,
        order: &[u32],
        index: u32,
        schema: &Schema,
        agenda: &mut Agenda,
    ) -> Result<Fate> {
        let (guess, step) = (self.guess, &encoding.steps[index as usize]);
        let instance = |source: &Source| group.blocks[encoding.block as usize].instances[source.step as usize];
        let mut causes = |formula: usize, given: &[u32]| -> Result<Vec<usize>> {
            let formula = &encoding.formulas[formula];
            let Some(basis) = &formula.basis else { return Ok(Vec::new()) };
            let used = self.minimal(basis, formula.goal, |source| given.contains(&source.step))?;
            Ok(agenda.add(used.into_iter().map(|source| instance(&basis.sources[source]))))
        };
        let denied = step.denials.iter().position(|&denial| guess.holds(encoding.held(denial)));
        if let Some(place) = order.iter().position(|&other| other == index) {
            let denied = denied.is_some();
            return Ok(Fate::Applied { after: causes(step.prerequisite, &order[..place])?, denied });
        }
        Ok(match denied {
            _ if !guess.holds(encoding.held(step.prerequisite)) => {
                let basis = encoding.formulas[step.prerequisite].basis.iter();
                agenda.add(basis.flat_map(|basis| &basis.sources).map(instance));
                Fate::Idle
            }
            Some(at) => {
                Fate::Blocked { justification: schema.justifications[at], by: causes(step.denials[at], order)? }
            }
            None => Fate::Withheld,
        })
    }
}
