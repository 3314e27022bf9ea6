//! A program that has been evaluated, and the questions that it answers.

use std::{fmt, iter};

use hashbrown::{HashMap, HashSet};

use super::answer::Matches;
use super::deduction::{Deduction, Stop};
use super::extension::{self, Goals, Machine, Search, Slice, Slicer, Witnesses};
use super::ground::{Atom, Draft};
use super::{Answer, Explanation, Extensions, Mode, Program, Settings, explain};
use crate::{Error, ErrorKind, Result, Warning};

/// The size of the greatest slice whose result is kept for others of its shape.
const REMEMBERED_STEPS: usize = 256;

/// The result of [`Program::evaluate`]. Conflicts between triggers are searched when a question depends on them.
pub struct Evaluation<'p> {
    pub(super) deduction: Deduction<'p>,
    pub(super) machine: Machine,
    pub(super) slicer: Slicer,
    pub(super) settings: Settings,
    /// By slice, goals and truth value: which goals have that value in some extension.
    witnessed: HashMap<(Draft, Vec<Atom>, bool), Vec<bool>>,
    searches: usize,
}

/// How much work an [`Evaluation`] has done.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Statistics {
    /// The facts stored that need no inheritance.
    pub strict_facts: usize,
    /// The further facts that were considered.
    pub possible_facts: usize,
    /// The triggers that were considered.
    pub triggers: usize,
    /// The groups of conflicts that were searched for answers. Groups of one shape count once.
    pub searches: usize,
}

impl fmt::Debug for Evaluation<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Evaluation").field("settings", &self.settings).finish_non_exhaustive()
    }
}

impl<'p> Evaluation<'p> {
    pub(super) fn new(program: &'p Program, settings: &Settings) -> Result<Self> {
        settings.budget.check()?;
        let mut deduction = Deduction::new(program, &settings.budget);
        match deduction.derive_strict_facts() {
            Ok(()) => {}
            Err(Stop::TwoValues(fact)) => return Err(explain::two_values(&deduction, fact, &settings.budget)?),
            Err(Stop::Failed(error)) => return Err(error),
        }
        let mut machine = Machine::new(deduction.ground()?, &settings.budget);
        let slicer = Slicer::new(&mut machine, settings.strategy)?;
        Ok(Self { deduction, machine, slicer, settings: settings.clone(), witnessed: HashMap::new(), searches: 0 })
    }

    /// Answers the query with this index in [`Program::queries`].
    pub fn answer(&mut self, query: usize, mode: Mode) -> Result<Answer<'p>> {
        let matches = self.matches(query)?;
        let accepted = self.accepted(&matches, mode)?;
        Ok(matches.answer(|candidate| accepted[candidate]))
    }

    /// Derives each solution of a query, and says why the values that it asks about were not inherited.
    ///
    /// ```
    /// use ceteris::flogic::{Mode, Program, Settings};
    ///
    /// let program = Program::parse("pip isa bird. bird[fly *-> true]. pip[fly -> false]. ?- pip[fly -> true].")?;
    /// let explanation = program.evaluate(&Settings::new())?.explain(0, Mode::Skeptical)?;
    /// let refusal = &explanation.refusals()[0];
    /// assert_eq!((refusal.fact(), refusal.class()), ("pip[fly -> true]", "bird"));
    /// assert_eq!(refusal.reason(), "pip[fly -> false] holds");
    /// # Ok::<(), ceteris::Error>(())
    /// ```
    pub fn explain(&mut self, query: usize, mode: Mode) -> Result<Explanation> {
        let matches = self.matches(query)?;
        let accepted = self.accepted(&matches, mode)?;
        explain::query(self, &matches, &accepted)
    }

    /// The results of the strategy, each once. They are computed as they are asked for.
    pub fn extensions(&mut self) -> Extensions<'_, 'p> {
        Extensions::new(self)
    }

    /// The check after the computation. `None` if every result of the strategy is a true extension, in Reiter's sense;
    /// otherwise, why one of them is not. That takes a hierarchy which depends on inherited values.
    pub fn flaw(&mut self) -> Result<Option<String>> {
        let (ground, settings) = (&self.machine.ground, &self.settings);
        let blockers = (ground.given..ground.blocked.end()).filter(|&atom| !ground.blocked.of(atom).is_empty());
        let (mut sound, mut witness) = (HashSet::new(), None);
        self.slicer.each(ground, &Goals::default(), blockers, |Slice { draft, steps, .. }| {
            settings.budget.check()?;
            if !sound.contains(&draft) {
                let triggers = extension::flawed_extension(draft.clone(), settings)?;
                witness = triggers.map(|triggers| triggers.iter().map(|&t| steps[t as usize]).collect::<Vec<_>>());
                sound.insert(draft);
            }
            Ok(witness.is_none())
        })?;
        let Some(triggers) = witness else { return Ok(None) };
        self.enter(triggers)?;
        self.current_flaw()
    }

    /// What the user should know about the hierarchy.
    pub fn warnings(&self) -> &[Warning] {
        &self.deduction.warnings
    }

    /// The work done so far.
    pub fn statistics(&self) -> Statistics {
        let (store, ground) = (&self.deduction.store, &self.machine.ground);
        Statistics {
            strict_facts: store.strict as usize,
            possible_facts: store.len() - store.strict as usize,
            triggers: ground.steps().filter(|&step| ground.is_trigger(step)).count(),
            searches: self.searches,
        }
    }

    pub(super) fn matches(&self, query: usize) -> Result<Matches<'p>> {
        self.settings.budget.check()?;
        let missing = || Error::new(ErrorKind::Invalid, format!("the program has no query with the index {query}"));
        let query = self.deduction.program.queries.get(query).ok_or_else(missing)?;
        Matches::new(query, &self.deduction, |fact| self.slicer.is_sure(fact), &self.settings.budget)
    }

    /// For each candidate, whether it is a solution.
    fn accepted(&mut self, matches: &Matches, mode: Mode) -> Result<Vec<bool>> {
        let is_open = |&candidate: &usize| matches.true_body(candidate, |fact| self.slicer.is_sure(fact)).is_none();
        let mut open: Vec<_> = matches.candidates().filter(is_open).collect();
        let mut accepted = vec![true; matches.candidates().len()];
        while !open.is_empty() {
            open = self.decide(matches, &open, mode, &mut accepted)?;
        }
        Ok(accepted)
    }

    /// Decides candidates, and returns those that are put off: where sampling settles most goals of a large slice,
    /// it may fall apart without them.
    fn decide(&mut self, matches: &Matches, open: &[usize], mode: Mode, accepted: &mut [bool]) -> Result<Vec<usize>> {
        let (mut goals, mut later) = (Goals::default(), Vec::new());
        open.iter().for_each(|&candidate| self.add_goal(&mut goals, matches, candidate));
        // A skeptical solution is false in no extension, and a credulous one true in some.
        let value = mode == Mode::Credulous;
        self.slicer.each(&self.machine.ground, &goals, iter::empty(), |slice| {
            self.settings.budget.check()?;
            let candidates = slice.goals.iter().map(|&goal| open[goal as usize]);
            let mut accept =
                |seen: &[bool]| candidates.clone().zip(seen).for_each(|(c, &is)| accepted[c] = is == value);
            let key = (slice.draft, slice.goal_atoms, value);
            if let Some(seen) = self.witnessed.get(&key) {
                accept(seen);
                return Ok(true);
            }
            self.searches += 1;
            let is_small = key.0.steps().len() <= REMEMBERED_STEPS;
            let (mut witnesses, machine) = Witnesses::sample(key.0.clone(), &key.1, value, &self.settings)?;
            let unsettled = candidates.clone().zip(&witnesses.seen).filter(|(_, seen)| !**seen).map(|(c, _)| c);
            if is_small || 2 * unsettled.clone().count() > key.1.len() {
                witnesses.search(machine, &self.settings)?;
            } else {
                later.extend(unsettled);
            }
            let seen = witnesses.seen;
            accept(&seen);
            if is_small {
                self.witnessed.insert(key, seen);
            }
            Ok(true)
        })?;
        Ok(later)
    }

    fn add_goal(&self, goals: &mut Goals, matches: &Matches, candidate: usize) {
        let is_open = |fact: &Atom| !self.slicer.is_sure(*fact);
        goals.push(matches.bodies(candidate).map(|facts| facts.iter().copied().filter(is_open)));
    }

    /// Brings the machine to an extension that starts with these triggers.
    pub(super) fn enter(&mut self, triggers: impl IntoIterator<Item = u32>) -> Result<()> {
        self.machine.restart();
        self.machine.replay(triggers, self.settings.strategy);
        self.machine.complete(self.settings.strategy, None)
    }

    /// Brings the machine from one extension to one in which a candidate has this value. There must be one.
    pub(super) fn enter_where(&mut self, matches: &Matches, candidate: usize, value: bool) -> Result<()> {
        if matches.true_body(candidate, |fact| self.machine.holds(fact)).is_some() == value {
            return Ok(());
        }
        let (mut goals, mut triggers) = (Goals::default(), Vec::new());
        self.add_goal(&mut goals, matches, candidate);
        self.slicer.each(&self.machine.ground, &goals, iter::empty(), |slice| {
            let mut search = Search::new(Machine::new(slice.draft, &self.settings.budget), &self.settings)?;
            search.find_where(slice.goal_atoms[0], value)?;
            triggers.extend(search.machine.fired_since(search.machine.start).iter().map(|&t| slice.steps[t as usize]));
            Ok(true)
        })?;
        self.enter(triggers)
    }

    /// Why the machine's extension is not a true one.
    pub(super) fn current_flaw(&mut self) -> Result<Option<String>> {
        // With a static hierarchy there is none (Proposition 7).
        if self.machine.ground.blocked.end() == self.machine.ground.given {
            return Ok(None);
        }
        let flaw = extension::flaw(&mut self.machine, &self.settings)?;
        Ok(flaw.map(|flaw| explain::flaw(&self.deduction, &mut self.machine, flaw)))
    }
}
