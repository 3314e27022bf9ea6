//! Replies to questions, and their explanations.

use std::fmt;

use super::syntax::Origin;
use crate::{Answer, Location};

/// The reply to one question.
#[derive(Clone, Debug)]
pub struct Reply {
    pub(super) question: String,
    pub(super) answer: Answer,
    pub(super) descriptions: Vec<String>,
    pub(super) variables: Vec<String>,
    pub(super) bindings: Vec<Vec<String>>,
    pub(super) is_complete: bool,
    pub(super) inconsistent: Option<String>,
    pub(super) goals: Vec<Goal>,
}

impl Reply {
    /// The question as it was written, on one line.
    pub fn question(&self) -> &str {
        &self.question
    }

    /// For a question that lists things, yes if there is one, and no if there is certainly none.
    pub fn answer(&self) -> Answer {
        self.answer
    }

    /// What `which?`, `parents?` or `children?` found, sorted.
    pub fn descriptions(&self) -> impl ExactSizeIterator<Item = &str> {
        self.descriptions.iter().map(String::as_str)
    }

    /// What `is-there?` found, sorted. Each binding has the variables, without `=` and by name, with their values.
    pub fn bindings(&self) -> impl ExactSizeIterator<Item = impl Iterator<Item = (&str, &str)>> {
        let variables = self.variables.iter().map(String::as_str);
        self.bindings.iter().map(move |values| variables.clone().zip(values.iter().map(String::as_str)))
    }

    /// Whether nothing is unknown. Otherwise a list may lack something.
    pub fn is_complete(&self) -> bool {
        self.is_complete
    }

    /// The name of the question's viewpoint, if that is inconsistent. Every statement follows in it.
    pub fn inconsistent_viewpoint(&self) -> Option<&str> {
        self.inconsistent.as_deref()
    }

    /// The goals behind the reply, if the session [explains](super::Session::set_explain).
    pub fn goals(&self) -> &[Goal] {
        &self.goals
    }
}

/// A line for each description or binding, or else the answer. An incomplete list ends with `unknown`.
impl fmt::Display for Reply {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut lines = self.descriptions.clone();
        for binding in self.bindings() {
            lines.push(binding.map(|(variable, value)| format!("{variable}={value}")).collect::<Vec<_>>().join(" "));
        }
        if !self.is_complete {
            lines.push(Answer::Unknown.to_string());
        } else if lines.is_empty() {
            lines.push(self.answer.to_string());
        }
        f.write_str(&lines.join("\n"))
    }
}

/// A statement that was to be proved, and how it was.
#[derive(Clone, Debug)]
pub struct Goal {
    pub(super) statement: String,
    pub(super) answer: Answer,
    pub(super) hypotheses: Vec<String>,
    pub(super) strategy: Option<Location>,
    pub(super) subgoals: Vec<Goal>,
    pub(super) used: Vec<Citation>,
}

impl Goal {
    pub(super) fn new(statement: String, answer: Answer) -> Self {
        Self { statement, answer, hypotheses: Vec::new(), strategy: None, subgoals: Vec::new(), used: Vec::new() }
    }

    /// The statement.
    pub fn statement(&self) -> &str {
        &self.statement
    }

    /// Whether it follows.
    pub fn answer(&self) -> Answer {
        self.answer
    }

    /// What strategies have asserted in the hypothetical viewpoint of this goal.
    pub fn hypotheses(&self) -> impl ExactSizeIterator<Item = &str> {
        self.hypotheses.iter().map(String::as_str)
    }

    /// Where the strategy stands that led to the subgoals.
    pub fn strategy(&self) -> Option<&Location> {
        self.strategy.as_ref()
    }

    /// The subgoals of the attempt that succeeded.
    pub fn subgoals(&self) -> &[Goal] {
        &self.subgoals
    }

    /// Assertions that prove it, together with the hypotheses and the subgoals.
    pub fn used(&self) -> &[Citation] {
        &self.used
    }

    fn write(&self, f: &mut fmt::Formatter<'_>, indent: usize) -> fmt::Result {
        writeln!(f, "{:indent$}goal {}: {}", "", self.statement, self.answer)?;
        let mut detail = |text: fmt::Arguments<'_>| writeln!(f, "{:indent$}  {text}", "");
        self.hypotheses.iter().try_for_each(|hypothesis| detail(format_args!("assuming {hypothesis}")))?;
        for citation in &self.used {
            detail(format_args!("{}: {}", citation.location(), citation.text()))?;
            citation.instance.iter().try_for_each(|instance| detail(format_args!("  as {instance}")))?;
        }
        match (self.answer, &self.strategy) {
            (Answer::Yes, Some(location)) => detail(format_args!("by the strategy at {location}"))?,
            (Answer::Yes, None) if self.used.is_empty() => detail(format_args!("needs no assertion"))?,
            (Answer::Yes, None) => {}
            (Answer::No, _) => detail(format_args!("the assertions leave room for a counterexample"))?,
            _ => detail(format_args!("the instances tried give neither a proof nor a counterexample"))?,
        }
        self.subgoals.iter().try_for_each(|subgoal| subgoal.write(f, indent + 2))
    }
}

/// The goal with its reasons and subgoals indented below it. Every line has its line end.
impl fmt::Display for Goal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(f, 0)
    }
}

/// An assertion that a proof uses.
#[derive(Clone, Debug)]
pub struct Citation {
    pub(super) origin: Origin,
    pub(super) instance: Option<String>,
}

impl Citation {
    /// The assertion as it was written, on one line.
    pub fn text(&self) -> &str {
        &self.origin.text
    }

    /// Its file and line.
    pub fn location(&self) -> &Location {
        &self.origin.location
    }

    /// The instance that is used, if it has variables.
    pub fn instance(&self) -> Option<&str> {
        self.instance.as_deref()
    }
}
