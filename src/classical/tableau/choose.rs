//! Solving one object propositionally: saturate, then settle the open disjunctions.
//!
//! The SAT solver sees only clauses that have fired. Its model guides a new round of choices, which either
//! succeeds or fires a clause that the solver lacks, so the loop ends. The result holds just the
//! literals that some clause needs, which keeps successors few.

use smallvec::SmallVec;

use super::Tableau;
use super::saturate::{Saturation, Scope};
use super::session::Session;
use super::term::{Anchor, Lit, Term, Terms};
use crate::{Budget, Result};

/// Objects whose depths differ by this share a solver.
const SESSIONS: usize = 32;

/// An object to solve, or the individuals together.
#[derive(Clone, Copy)]
pub(super) struct Task<'a> {
    pub node: usize,
    pub depth: usize,
    pub label: &'a [Lit],
    /// Individuals that must be in a joint trail, whatever the label names.
    pub individuals: &'a [Anchor],
    pub scope: Scope<'a>,
    /// Whether to try choices without the solver first.
    pub greedy: bool,
}

/// How much a head is likely to ask for. Class names come late, since classification must test each one chosen.
fn cost(terms: &Terms, head: Lit) -> u8 {
    let (_, lit) = terms.locate(head);
    match (terms.get(lit), lit.is_negated()) {
        (Term::Atom | Term::Nominal(_) | Term::Loop(_) | Term::Up(_), true) => 0,
        (Term::AtLeast(..), true) if lit == head => 1,
        (Term::AtLeast(..), false) if lit == head => 2,
        (Term::Atom, false) if lit == head => 3,
        // A limit on an individual may need names for its neighbours.
        (Term::Nominal(_), false) | (Term::AtLeast(2.., ..), true) => 5,
        _ => 4,
    }
}

impl Saturation<'_> {
    /// Gives each open clause a head that does not conflict at once. Returns whether all got one.
    fn choose(&mut self, guide: Option<&Session>, budget: &Budget) -> Result<bool> {
        let (mut next, mut complete) = (0, true);
        while let Some(&clause) = self.trail.open.get(next) {
            next += 1;
            if self.trail.is_satisfied(clause) {
                continue;
            }
            if next % 256 == 0 {
                budget.check()?;
            }
            let mut heads: SmallVec<[Lit; 8]> = self.trail.heads(clause).into();
            heads.retain(|head| self.trail.blocker(*head).is_none());
            heads.sort_by_key(|&head| (!guide.is_some_and(|g| g.favours(head)), cost(&self.program.terms, head)));
            let before = self.trail.checkpoint();
            // After a failure the round goes on, to find more clauses for the solver.
            complete &= heads.into_iter().any(|head| {
                self.trail.assume(head);
                let fits = self.run();
                if !fits {
                    self.trail.undo(before);
                }
                fits
            });
        }
        Ok(complete)
    }

    /// Hands the solver the clauses that fired since it last looked.
    fn load(&mut self, session: &mut Session, from: usize) {
        for index in from..self.trail.clauses.len() {
            let (clause, literals) = (self.trail.clauses[index], &self.trail.literals);
            let rule = self.trail.rules.get(index).copied().flatten();
            if !self.trail.is_satisfied(index as u32) && rule.is_none_or(|rule| session.lacks(rule)) {
                session.load(&mut self.program.terms, clause.body(literals), clause.heads(literals));
            }
        }
    }

    /// Asks the solver for a model of the forced trail. Returns the core of the label if there is none.
    fn consult(&mut self, session: &mut Session, budget: &Budget) -> Result<Option<Vec<Lit>>> {
        let (terms, trail) = (&self.program.terms, &*self.trail);
        let applies = |&guard: &Lit| {
            let (place, inner) = terms.locate(guard);
            let (Term::Guard(default), Some(applies)) = (terms.get(inner), self.scope.defaults) else { return false };
            self.scope.joint == (place != Anchor::SELF) && applies(place, default) && !trail.holds(guard)
        };
        let guards: Vec<Lit> = session.guards.iter().copied().filter(applies).collect();
        let forced = trail.entries.iter().map(|entry| match terms.get(entry.lit) {
            Term::Without(lit) => !lit,
            _ => entry.lit,
        });
        let Some(failed) = session.solve(forced.chain(guards), budget)? else { return Ok(None) };
        let position = |lit: Lit| trail.position(lit).or_else(|| trail.blocker(!lit));
        let mut core = trail.core(failed.iter().filter_map(|&lit| position(lit)).collect());
        core.extend(failed.into_iter().filter(|&lit| position(lit).is_none()));
        Ok(Some(core))
    }
}

impl Tableau {
    /// Leaves in the trail a set of literals that satisfies every rule, or returns a core of the label.
    pub(super) fn complete(&mut self, task: Task<'_>) -> Result<Option<Vec<Lit>>> {
        let Self { compiler, trail, sessions, settings, counters, .. } = self;
        if let Err(core) = trail.start(&compiler.program.terms, task.label) {
            return Ok(Some(core));
        }
        let mut saturation = Saturation { program: &mut compiler.program, trail, scope: task.scope };
        task.individuals.iter().for_each(|&individual| saturation.introduce(individual));
        saturation.run();
        let trail = &mut *saturation.trail;
        if let Some(clause) = trail.conflict {
            return Ok(Some(trail.conflict_core(clause)));
        }
        let forced = trail.checkpoint();
        trail.forced = Some(forced.entries);
        if trail.open.iter().all(|&clause| trail.is_satisfied(clause)) {
            return Ok(None);
        }
        counters.choices += 1;
        sessions.0.resize_with(SESSIONS, || None);
        let slot = &mut sessions.0[task.depth % SESSIONS];
        let guide = slot.as_ref().filter(|session| session.owner == task.node);
        if task.greedy && settings.shortcuts && slot.as_ref().is_none_or(Session::is_worth_guessing) {
            let guessed = saturation.choose(guide, &settings.budget)?;
            slot.iter_mut().for_each(|session| session.failures = if guessed { 0 } else { session.failures + 1 });
            if guessed {
                return Ok(None);
            }
        }
        let session = slot.get_or_insert_with(|| Session::new(settings.solver));
        if session.owner != task.node {
            session.hand_to(task.node, settings.solver);
        }
        let mut loaded = 0;
        loop {
            saturation.trail.undo(forced);
            saturation.load(session, loaded);
            loaded = saturation.trail.clauses.len();
            counters.sat_calls += 1;
            if let Some(core) = saturation.consult(session, &settings.budget)? {
                return Ok(Some(core));
            }
            if saturation.choose(Some(session), &settings.budget)? {
                return Ok(None);
            }
            settings.budget.check()?;
        }
    }
}

/// The solvers, by depth. They are caches, so a copy starts without them.
#[derive(Default)]
pub(super) struct Sessions(Vec<Option<Session>>);

impl Sessions {
    /// Ends the turn of the root, whose node stands for another object in each problem.
    pub fn release_root(&mut self) {
        if let Some(Some(session)) = self.0.first_mut() {
            session.owner = usize::MAX;
        }
    }
}

impl Clone for Sessions {
    fn clone(&self) -> Self {
        Self::default()
    }
}
