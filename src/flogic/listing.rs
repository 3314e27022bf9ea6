//! Lists extensions. Each slice lists its own, and their combinations are counted off as on an odometer.

use std::fmt;

use super::answer::Matches;
use super::extension::{Goals, Machine, Search};
use super::ground::{Draft, StepId};
use super::rule::written;
use super::{Answer, Evaluation, Settings};
use crate::Result;

/// One result of firing triggers until no more can fire.
#[derive(Clone, Debug)]
pub struct Extension<'p> {
    facts: Vec<String>,
    answers: Vec<Answer<'p>>,
    flaw: Option<String>,
}

impl<'p> Extension<'p> {
    /// The facts that are inherited or derived from inherited ones, but for those that follow by transitivity.
    pub fn facts(&self) -> impl ExactSizeIterator<Item = &str> {
        self.facts.iter().map(String::as_str)
    }

    /// The answer to each query of the program, in this extension alone.
    pub fn answers(&self) -> &[Answer<'p>] {
        &self.answers
    }

    /// `None` if this is a true extension, in Reiter's sense; otherwise, why it is not.
    pub fn flaw(&self) -> Option<&str> {
        self.flaw.as_deref()
    }
}

/// A slice, and those of its extensions that have been found.
struct Wheel {
    draft: Draft,
    steps: Vec<StepId>,
    /// Each as the triggers to fire.
    found: Vec<Vec<StepId>>,
    position: usize,
    search: Option<Box<Search>>,
    is_exhausted: bool,
}

impl Wheel {
    fn new(draft: Draft, steps: Vec<StepId>, settings: &Settings) -> Result<Self> {
        let mut machine = Machine::new(draft.clone(), &settings.budget);
        machine.complete(settings.strategy, None)?;
        let found = vec![machine.fired_since(machine.start).to_vec()];
        Ok(Self { draft, steps, found, position: 0, search: None, is_exhausted: false })
    }

    /// Moves on, and returns false on coming round to the first extension.
    fn turn(&mut self, settings: &Settings) -> Result<bool> {
        if self.position + 1 == self.found.len() && !self.is_exhausted {
            let mut search = match self.search.take() {
                Some(search) => search,
                None => {
                    let mut search = Search::new(Machine::new(self.draft.clone(), &settings.budget), settings)?;
                    search.machine.restart();
                    search.machine.replay(self.found[0].iter().copied(), settings.strategy);
                    Box::new(search)
                }
            };
            self.is_exhausted = !search.find_another()?;
            if !self.is_exhausted {
                self.found.push(search.machine.fired_since(search.machine.start).to_vec());
                self.search = Some(search);
            }
        }
        self.position = (self.position + 1) % self.found.len();
        Ok(self.position > 0)
    }
}

/// The iterator of [`Evaluation::extensions`]. It yields at least one item, and none after an error.
pub struct Extensions<'e, 'p> {
    evaluation: &'e mut Evaluation<'p>,
    matches: Vec<Matches<'p>>,
    /// `None` before the first extension.
    wheels: Option<Vec<Wheel>>,
    is_finished: bool,
}

impl fmt::Debug for Extensions<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Extensions").finish_non_exhaustive()
    }
}

impl<'e, 'p> Extensions<'e, 'p> {
    pub(super) fn new(evaluation: &'e mut Evaluation<'p>) -> Self {
        Self { evaluation, matches: Vec::new(), wheels: None, is_finished: false }
    }

    fn start(&mut self) -> Result<()> {
        let queries = 0..self.evaluation.deduction.program.queries.len();
        self.matches = queries.map(|query| self.evaluation.matches(query)).collect::<Result<_>>()?;
        let (Evaluation { machine, slicer, settings, .. }, wheels) =
            (&mut *self.evaluation, self.wheels.insert(Vec::new()));
        slicer.each(&machine.ground, &Goals::default(), machine.ground.atoms(), |slice| {
            settings.budget.check()?;
            wheels.push(Wheel::new(slice.draft, slice.steps, settings)?);
            Ok(true)
        })
    }

    fn advance(&mut self) -> Result<bool> {
        self.evaluation.settings.budget.check()?;
        let Some(wheels) = &mut self.wheels else { return self.start().map(|()| true) };
        for wheel in wheels {
            if wheel.turn(&self.evaluation.settings)? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn current(&mut self) -> Result<Extension<'p>> {
        let wheels = self.wheels.iter().flatten();
        let triggers = wheels.flat_map(|wheel| wheel.found[wheel.position].iter().map(|&t| wheel.steps[t as usize]));
        self.evaluation.enter(triggers)?;
        let flaw = self.evaluation.current_flaw()?;
        let Evaluation { deduction, machine, .. } = &*self.evaluation;
        let (store, holds) = (&deduction.store, |fact| machine.holds(fact));
        let facts =
            (store.strict..store.len() as u32).filter(|&fact| holds(fact) && !store.relation(fact).is_closure());
        let answer = |matches: &Matches<'p>| matches.answer(|candidate| matches.true_body(candidate, holds).is_some());
        Ok(Extension {
            facts: facts.map(|fact| written(store.row(fact), &deduction.program.symbols)).collect(),
            answers: self.matches.iter().map(answer).collect(),
            flaw,
        })
    }
}

impl<'p> Iterator for Extensions<'_, 'p> {
    type Item = Result<Extension<'p>>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.is_finished {
            return None;
        }
        let item = self.advance().and_then(|has_moved| has_moved.then(|| self.current()).transpose()).transpose();
        self.is_finished = !matches!(item, Some(Ok(_)));
        item
    }
}
