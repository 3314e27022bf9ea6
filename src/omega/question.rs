//! Answers each kind of question.

use super::answer::{Goal, Reply};
use super::lattice::{Classifier, Direction};
use super::prover::{Prover, Situation};
use super::strategy::{Attached, Search};
use super::syntax::Question;
use super::term::{Bindings, Head, Term};
use super::viewpoint::Viewpoint;
use super::{bindings, meta};
use crate::defeasible::Closure;
use crate::model::Name;
use crate::{Answer, Result};

/// How many combinations of the values in an answer its explanation looks at.
const MAX_COMBINATIONS: usize = 64;

pub(super) struct Inquiry<'a> {
    pub prover: &'a mut Prover,
    pub strategies: &'a [Attached],
    pub viewpoint: Viewpoint,
    pub closure: Closure,
    pub explains: bool,
}

impl Inquiry<'_> {
    pub fn reply(&mut self, question: Question, term: Term, text: String) -> Result<Reply> {
        let mut term = meta::expand(self.prover.terms(), term);
        if question == Question::Is {
            let terms = self.prover.terms();
            let variables = terms.variables(term).to_vec();
            let arbitrary = variables.into_iter().map(|name| (name, terms.make(Head::Arbitrary(name), []))).collect();
            term = terms.substitute(term, &arbitrary);
        }
        self.prover.enter(self.viewpoint, &[term])?;
        let mut reply = Reply {
            question: text,
            answer: Answer::No,
            descriptions: Vec::new(),
            variables: Vec::new(),
            bindings: Vec::new(),
            is_complete: true,
            inconsistent: self.prover.is_inconsistent()?.then(|| self.prover.viewpoints.name(self.viewpoint).into()),
            goals: Vec::new(),
        };
        match question {
            Question::Is => self.is(term, &mut reply)?,
            Question::IsThere => self.is_there(term, &mut reply)?,
            Question::Which => {
                let individuals = self.prover.individuals().to_vec();
                let (found, is_complete) = self.prover.related(term, &individuals, true)?;
                self.list(term, found, is_complete, Direction::Down, &mut reply)?;
            }
            Question::Parents | Question::Children => {
                let direction = if question == Question::Parents { Direction::Up } else { Direction::Down };
                let mut classifier = Classifier::new(self.prover, self.viewpoint, &[term])?;
                let (found, is_complete) = (classifier.neighbours(term, direction)?.concat(), classifier.is_complete);
                self.list(term, found, is_complete, direction, &mut reply)?;
            }
        }
        if reply.answer == Answer::No && !reply.is_complete {
            reply.answer = Answer::Unknown;
        }
        Ok(reply)
    }

    fn is(&mut self, statement: Term, reply: &mut Reply) -> Result<()> {
        let goal = if let (Head::Usually, sides) = self.prover.terms().split(statement) {
            let answer = self.prover.usually(sides[0], sides[1], self.closure)?;
            let mut goal = Goal::new(self.prover.terms().show(statement), answer);
            if self.explains && answer == Answer::Yes {
                goal.used = self.prover.cite_default(sides[0], sides[1], self.closure)?;
            }
            goal
        } else {
            Search::new(self.prover, self.strategies, self.viewpoint, self.explains).prove(&[], statement)?
        };
        (reply.answer, reply.is_complete) = (goal.answer, goal.answer != Answer::Unknown);
        reply.goals.extend(self.explains.then_some(goal));
        Ok(())
    }

    fn list(
        &mut self,
        asked: Term,
        found: Vec<Term>,
        is_complete: bool,
        way: Direction,
        reply: &mut Reply,
    ) -> Result<()> {
        let mut found: Vec<(String, Term)> = found.into_iter().map(|it| (self.prover.terms().show(it), it)).collect();
        found.sort_unstable();
        reply.is_complete = is_complete;
        for (text, other) in found {
            reply.answer = Answer::Yes;
            reply.descriptions.push(text);
            if self.explains {
                let sides = if way == Direction::Up { [asked, other] } else { [other, asked] };
                let statement = self.prover.terms().make(Head::Is, sides);
                let used = self.prover.cite(statement)?;
                reply.goals.push(Goal { used, ..Goal::new(self.prover.terms().show(statement), Answer::Yes) });
            }
        }
        Ok(())
    }

    fn is_there(&mut self, description: Term, reply: &mut Reply) -> Result<()> {
        let terms = self.prover.terms();
        let mut variables = terms.variables(description).to_vec();
        variables.sort_by_key(|&name| terms.words.text(name));
        let (found, is_complete) = bindings::search(self.prover, description, &variables)?;
        (reply.answer, reply.is_complete) = (if found.is_empty() { Answer::No } else { Answer::Yes }, is_complete);
        let terms = self.prover.terms();
        if !variables.is_empty() {
            reply.variables = variables.iter().map(|&name| terms.word(name)).collect();
            reply.bindings = found.iter().map(|values| values.iter().map(|&it| terms.show(it)).collect()).collect();
            reply.bindings.sort_unstable();
        }
        if self.explains {
            reply.goals = self.explain_bindings(description, &variables, &found, is_complete)?;
        }
        Ok(())
    }

    /// Why the description is empty or not, or why each variable has no other values and they combine no other way.
    fn explain_bindings(
        &mut self,
        description: Term,
        variables: &[Name],
        found: &[Vec<Term>],
        is_complete: bool,
    ) -> Result<Vec<Goal>> {
        let (individuals, terms) = (self.prover.individuals().to_vec(), self.prover.terms());
        let anyone = terms.one_of(&individuals);
        let open: Bindings = variables.iter().map(|&name| (name, anyone)).collect();
        let mut claims = Vec::new();
        if found.is_empty() || variables.is_empty() {
            claims.push((terms.is(description, Term::NOTHING), terms.substitute(description, &open)));
        }
        let mut combinations = vec![Vec::new()];
        for (position, &name) in variables.iter().enumerate().filter(|_| !found.is_empty()) {
            let (taken, others): (Vec<Term>, Vec<Term>) =
                individuals.iter().partition(|&&individual| found.iter().any(|values| values[position] == individual));
            let extend = |values: &Vec<Term>| taken.iter().map(|&it| [&values[..], &[it]].concat()).collect::<Vec<_>>();
            combinations = combinations.iter().flat_map(extend).take(MAX_COMBINATIONS).collect();
            let sides = [terms.make(Head::Variable(name), []), terms.make(Head::Or, taken)];
            let other = terms.one_of(&others);
            let otherwise = terms.substitute_one(description, name, other);
            claims.push((terms.make(Head::Is, sides), terms.substitute(otherwise, &open)));
        }
        for values in combinations.into_iter().filter(|values| !values.is_empty() && !found.contains(values)) {
            let instance = terms.substitute(description, &variables.iter().copied().zip(values).collect());
            claims.push((terms.is(instance, Term::NOTHING), instance));
        }
        let mut goals = Vec::new();
        for (claim, against) in claims {
            let (statement, against) = (self.prover.terms().show(claim), Situation::of(against));
            if self.prover.refutes(&against)? {
                goals.push(Goal {
                    used: self.prover.cite_refutations(&[against])?,
                    ..Goal::new(statement, Answer::Yes)
                });
            } else if variables.is_empty() {
                goals.push(Goal::new(statement, if is_complete { Answer::No } else { Answer::Unknown }));
            }
        }
        Ok(goals)
    }
}
