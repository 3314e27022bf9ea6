//! Backward strategies.
//!
//! A strategy proposes attempts, each a list of subgoals. Once they are all proved, the oracle must still derive the
//! goal from them and the assertions, so no strategy proves anything false. What a strategy adds is reach: its subgoals
//! bring descriptions into play that the goal alone would not.

use super::answer::Goal;
use super::lattice::{Classifier, Direction};
use super::meta;
use super::prover::Prover;
use super::term::{Bindings, Term, TermSet};
use super::viewpoint::Viewpoint;
use crate::model::Name;
use crate::{Answer, Location, Result};

const MAX_DEPTH: usize = 32;

/// How many steps and goals one question may take.
const MAX_EFFORT: usize = 2_000;

/// By how many nodes a subgoal may outgrow the question.
const MAX_GROWTH: u32 = 2_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Fresh {
    Attempt,
    Viewpoint,
}

/// What `let` has made is known by its position among all that is in scope.
#[derive(Clone, Debug)]
pub(super) enum Step {
    Let(Vec<Fresh>, Vec<Step>),
    ForEach {
        variable: Name,
        direction: Direction,
        of: Term,
        body: Vec<Step>,
    },
    /// Without an attempt, it is one of its own.
    Goal(Term, Option<usize>),
    Goto(usize),
    Assert(Term),
}

#[derive(Clone, Debug)]
pub(super) struct Strategy {
    pub pattern: Term,
    pub steps: Vec<Step>,
}

#[derive(Clone, Debug)]
pub(super) struct Attached {
    pub strategy: Strategy,
    pub viewpoint: Viewpoint,
    pub location: Location,
}

/// What running a strategy has built.
struct Plan {
    bindings: Bindings,
    /// Each subgoal with its hypotheses.
    attempts: Vec<Vec<(Vec<Term>, Term)>>,
    /// The hypotheses of each viewpoint, of which the first is the goal's own.
    viewpoints: Vec<Vec<Term>>,
    current: usize,
    /// An index into `attempts` or `viewpoints` for each name in scope.
    scope: Vec<usize>,
}

pub(super) struct Search<'a> {
    prover: &'a mut Prover,
    strategies: &'a [Attached],
    viewpoint: Viewpoint,
    explains: bool,
    /// The goals that are being proved, each with and without its hypotheses.
    open: Vec<(Term, Term)>,
    effort: usize,
}

impl<'a> Search<'a> {
    pub fn new(prover: &'a mut Prover, strategies: &'a [Attached], viewpoint: Viewpoint, explains: bool) -> Self {
        Self { prover, strategies, viewpoint, explains, open: Vec::new(), effort: 0 }
    }

    /// Decides a statement. Strategies are followed where the oracle leaves it unknown, and to explain a yes.
    pub fn prove(&mut self, hypotheses: &[Term], statement: Term) -> Result<Goal> {
        self.effort += 1;
        let claim = self.prover.terms().given(hypotheses, statement);
        self.prover.enter(self.viewpoint, &[claim])?;
        let mut goal = Goal::new(String::new(), self.prover.entails(claim)?);
        if goal.answer == Answer::Unknown || self.explains && goal.answer == Answer::Yes {
            self.open.push((claim, statement));
            let proved = self.follow_strategies(hypotheses, statement)?;
            self.open.pop();
            if let Some(proved) = proved {
                goal = proved;
            } else if goal.answer == Answer::Yes {
                self.prover.enter(self.viewpoint, &[claim])?;
                goal.used = self.prover.cite(claim)?;
            }
        }
        if self.explains {
            let terms = self.prover.terms();
            goal.statement = terms.show(statement);
            goal.hypotheses = hypotheses.iter().map(|&hypothesis| terms.show(hypothesis)).collect();
        }
        Ok(goal)
    }

    fn follow_strategies(&mut self, hypotheses: &[Term], statement: Term) -> Result<Option<Goal>> {
        let visible = self.prover.visible();
        for Attached { strategy, location, .. } in self.strategies.iter().filter(|it| visible[it.viewpoint]) {
            let mut bindings = Bindings::new();
            if self.open.len() > MAX_DEPTH || !self.prover.terms().matches(strategy.pattern, statement, &mut bindings) {
                continue;
            }
            let mut plan = Plan { bindings, attempts: vec![], viewpoints: vec![vec![]], current: 0, scope: vec![] };
            self.run(&strategy.steps, &mut plan)?;
            for attempt in plan.attempts.iter().filter(|attempt| !attempt.is_empty()) {
                if let Some(goal) = self.attempt(hypotheses, statement, attempt)? {
                    return Ok(Some(Goal { strategy: Some(location.clone()), ..goal }));
                }
            }
        }
        Ok(None)
    }

    fn attempt(&mut self, hypotheses: &[Term], statement: Term, attempt: &[(Vec<Term>, Term)]) -> Result<Option<Goal>> {
        let (mut goal, mut lemmas) = (Goal::new(String::new(), Answer::Yes), hypotheses.to_vec());
        for (more, subgoal) in attempt {
            let (all, terms) = ([hypotheses, more].concat(), self.prover.terms());
            let claim = terms.given(&all, *subgoal);
            let is_too_large = terms.size(claim) > terms.size(self.open[0].0).saturating_add(MAX_GROWTH);
            if is_too_large || self.effort > MAX_EFFORT || self.open.contains(&(claim, *subgoal)) {
                return Ok(None);
            }
            lemmas.push(terms.given(more, *subgoal));
            let proof = self.prove(&all, *subgoal)?;
            if proof.answer != Answer::Yes {
                return Ok(None);
            }
            goal.subgoals.push(proof);
        }
        let step = self.prover.terms().given(&lemmas, statement);
        self.prover.enter(self.viewpoint, &[step])?;
        if self.prover.entails(step)? != Answer::Yes {
            return Ok(None);
        }
        if self.explains {
            goal.used = self.prover.cite(step)?;
        }
        Ok(Some(goal))
    }

    fn run(&mut self, steps: &[Step], plan: &mut Plan) -> Result<()> {
        for step in steps {
            self.effort += 1;
            match *step {
                _ if self.effort > MAX_EFFORT => plan.attempts.iter_mut().for_each(Vec::clear),
                Step::Let(ref made, ref body) => {
                    for fresh in made {
                        plan.scope.push(if *fresh == Fresh::Attempt {
                            plan.attempts.len()
                        } else {
                            plan.viewpoints.len()
                        });
                        match fresh {
                            Fresh::Attempt => plan.attempts.push(Vec::new()),
                            Fresh::Viewpoint => plan.viewpoints.push(plan.viewpoints[plan.current].clone()),
                        }
                    }
                    self.run(body, plan)?;
                    plan.scope.truncate(plan.scope.len() - made.len());
                }
                Step::ForEach { variable, direction, of, ref body } => {
                    let (of, outer) = (self.fill(of, plan), plan.bindings.clone());
                    for relative in self.relatives(of, direction)? {
                        plan.bindings.insert(variable, relative);
                        self.run(body, plan)?;
                    }
                    plan.bindings = outer;
                }
                Step::Goal(goal, attempt) => {
                    let subgoal = (plan.viewpoints[plan.current].clone(), self.fill(goal, plan));
                    match attempt {
                        Some(position) => plan.attempts[plan.scope[position]].push(subgoal),
                        None => plan.attempts.push(vec![subgoal]),
                    }
                }
                Step::Goto(position) => plan.current = plan.scope[position],
                Step::Assert(hypothesis) => {
                    let hypothesis = self.fill(hypothesis, plan);
                    plan.viewpoints[plan.current].push(hypothesis);
                }
            }
        }
        Ok(())
    }

    fn fill(&mut self, term: Term, plan: &Plan) -> Term {
        let filled = self.prover.terms().substitute(term, &plan.bindings);
        meta::expand(self.prover.terms(), filled)
    }

    /// The neighbours in the lattice, after the other side of each assertion with variables that matches.
    fn relatives(&mut self, description: Term, direction: Direction) -> Result<Vec<Term>> {
        let mut relatives = TermSet::default();
        for [subject, predicate] in self.prover.rules() {
            let (near, far) = if direction == Direction::Up { (subject, predicate) } else { (predicate, subject) };
            let (terms, mut bindings) = (self.prover.terms(), Bindings::new());
            if terms.matches(near, description, &mut bindings) {
                for &variable in terms.variables(far) {
                    bindings.entry(variable).or_insert(Term::SOMETHING);
                }
                relatives.insert(terms.substitute(far, &bindings));
            }
        }
        let mut classifier = Classifier::new(self.prover, self.viewpoint, &[description])?;
        relatives.extend(classifier.neighbours(description, direction)?.concat());
        Ok(relatives.all().into())
    }
}
