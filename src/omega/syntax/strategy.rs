//! Strategies: `↑PATTERN is (a Statement (with backward-strategy STEP)…)`.

use hashbrown::HashMap;

use super::expression::{Parser, TIGHTEST};
use crate::Result;
use crate::model::Name;
use crate::omega::lattice::Direction;
use crate::omega::strategy::{Fresh, Step, Strategy};
use crate::omega::term::{Head, Term};

const ATTRIBUTE: &str = "backward-strategy";

/// What the steps at some point may name.
#[derive(Default)]
struct Scope {
    variables: Vec<Name>,
    fresh: Vec<(Name, Fresh)>,
}

impl Parser<'_> {
    pub(super) fn is_strategy(&self) -> bool {
        self.is_mark(0, '^') && (1..self.tokens.len()).any(|ahead| self.is_keyword(ahead, ATTRIBUTE))
    }

    pub(super) fn strategies(&mut self) -> Result<Vec<Strategy>> {
        (self.sorts, self.quotes) = (Some(HashMap::new()), 1);
        let pattern = self.quoted(true, None)?;
        self.keyword("is")?;
        self.mark('(')?;
        if !self.take_keyword("an") {
            self.keyword("a")?;
        }
        self.name("a concept, such as `Statement`")?;
        let mut strategies = Vec::new();
        while strategies.is_empty() || !self.take_mark(')') {
            self.mark('(')?;
            self.keyword("with")?;
            self.keyword(ATTRIBUTE)?;
            self.take_mark('\'');
            let mut scope = Scope { variables: self.terms.variables(pattern).into(), ..Scope::default() };
            strategies.push(Strategy { pattern, steps: self.steps(&mut scope)? });
        }
        Ok(strategies)
    }

    /// A term after an optional `↑`, with only the variables of the scope.
    fn quoted(&mut self, is_statement: bool, scope: Option<&Scope>) -> Result<Term> {
        self.take_mark('^');
        let (start, term) = (self.peek(0), self.operand(TIGHTEST, is_statement)?);
        let is_unbound = |variable: &&Name| scope.is_some_and(|scope| !scope.variables.contains(variable));
        match self.terms.variables(term).iter().find(is_unbound) {
            Some(&name) => Err(self.error(start, format!("`={}` is not in the pattern", self.terms.word(name)))),
            None => Ok(term),
        }
    }

    /// Up to and with a closing bracket.
    fn steps(&mut self, scope: &mut Scope) -> Result<Vec<Step>> {
        let mut steps = Vec::new();
        while !self.take_mark(')') {
            self.mark('(')?;
            steps.push(self.nested(|this| this.step(scope))?);
        }
        Ok(steps)
    }

    fn step(&mut self, scope: &mut Scope) -> Result<Step> {
        let step = if self.take_keyword("let") {
            return self.let_step(scope);
        } else if self.take_keyword("foreach") {
            return self.foreach_step(scope);
        } else if self.take_keyword("goal") {
            let goal = self.quoted(true, Some(scope))?;
            if self.take_mark('(') {
                self.keyword("new-attempt")?;
                self.mark(')')?;
                Step::Goal(goal, None)
            } else {
                Step::Goal(goal, Some(self.bound(scope, Fresh::Attempt, "an attempt")?))
            }
        } else if self.take_keyword("assert") {
            Step::Assert(self.quoted(true, Some(scope))?)
        } else if self.take_keyword("vp-goto") {
            Step::Goto(self.bound(scope, Fresh::Viewpoint, "a viewpoint")?)
        } else {
            return Err(self.expected("`let`, `foreach`, `goal`, `assert` or `vp-goto`"));
        };
        self.mark(')').map(|()| step)
    }

    /// The position in the scope of something that `let` has made.
    fn bound(&mut self, scope: &Scope, kind: Fresh, what: &str) -> Result<usize> {
        let (token, name) = (self.peek(0), self.name(what)?);
        let position = scope.fresh.iter().rposition(|&made| made == (name, kind));
        position.ok_or_else(|| self.error(token, format!("no `let` makes this {what}")))
    }

    fn let_step(&mut self, scope: &mut Scope) -> Result<Step> {
        let outer = scope.fresh.len();
        self.mark('(')?;
        while !self.take_mark(')') {
            self.mark('(')?;
            let name = self.name("a name")?;
            self.mark('(')?;
            let kind = if self.take_keyword("new-attempt") {
                Fresh::Attempt
            } else if self.take_keyword("create-viewpoint") {
                Fresh::Viewpoint
            } else {
                return Err(self.expected("`new-attempt` or `create-viewpoint`"));
            };
            scope.fresh.push((name, kind));
            self.mark(')')?;
            self.mark(')')?;
        }
        let body = self.steps(scope)?;
        Ok(Step::Let(scope.fresh.drain(outer..).map(|(_, kind)| kind).collect(), body))
    }

    fn foreach_step(&mut self, scope: &mut Scope) -> Result<Step> {
        self.take_mark('=');
        let (token, variable) = (self.peek(0), self.name("a name")?);
        let term = self.terms.make(Head::Variable(variable), []);
        self.sorted(term, false, token)?;
        self.keyword("being")?;
        self.keyword("the")?;
        let direction = if self.take_keyword("son") || self.take_keyword("child") {
            Direction::Down
        } else if self.take_keyword("father") || self.take_keyword("parent") {
            Direction::Up
        } else {
            return Err(self.expected("`son` or `father`"));
        };
        self.keyword("of")?;
        let of = self.quoted(false, Some(scope))?;
        scope.variables.push(variable);
        self.loops.push(variable);
        let body = self.steps(scope)?;
        self.loops.pop();
        scope.variables.pop();
        Ok(Step::ForEach { variable, direction, of, body })
    }
}
