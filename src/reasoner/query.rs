//! Queries, and the engine that each semantics sends them to.

use std::fmt;

use super::{Reasoner, Semantics};
use crate::defaults::Kind;
use crate::defeasible::Closure;
use crate::inheritance::Mode;
use crate::model::{Concept, Question};
use crate::{Error, ErrorKind, Location, Result, Warning};

/// What messages call a query that has no file.
const QUERY: &str = "<query>";

/// The answer to a query.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Answer {
    /// It follows.
    Yes,
    /// It does not follow. Its opposite need not follow either.
    No,
    /// It depends on something that the reasoner does not decide. [`Reasoner::take_warnings`] says what.
    Unknown,
}

impl From<bool> for Answer {
    fn from(holds: bool) -> Self {
        if holds { Answer::Yes } else { Answer::No }
    }
}

impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Answer::Yes => "yes",
            Answer::No => "no",
            Answer::Unknown => "unknown",
        })
    }
}

/// A query that has been read, and can be asked under any semantics. It displays as it was written.
#[derive(Clone, Debug)]
pub struct Query {
    text: String,
    file: String,
    line: u32,
    question: Question,
    reasoner: u64,
}

impl Query {
    pub(crate) fn location(&self) -> Location {
        Location::on_line(&self.file, self.line)
    }
}

impl fmt::Display for Query {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.text)
    }
}

/// The engine behind a semantics.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Family {
    Ranking(Closure),
    Paths(Mode),
    /// Default logic, and whether one extension is enough.
    Defaults(Kind, bool),
}

impl Semantics {
    pub(crate) fn family(self, credulous: bool) -> Result<Family> {
        if credulous && !self.has_extensions() {
            let message = format!(
                "{self} has no extensions to be credulous about: that takes inheritance, reiter, inflationary or cautious"
            );
            return Err(Error::new(ErrorKind::Invalid, message));
        }
        Ok(match self {
            Semantics::Ranked => Family::Ranking(Closure::Ranked),
            Semantics::Rational => Family::Ranking(Closure::Rational),
            Semantics::Lexicographic => Family::Ranking(Closure::Lexicographic),
            Semantics::RelevantBasic => Family::Ranking(Closure::RelevantBasic),
            Semantics::RelevantMinimal => Family::Ranking(Closure::RelevantMinimal),
            Semantics::SystemW => Family::Ranking(Closure::SystemW),
            Semantics::Inheritance => Family::Paths(if credulous { Mode::Credulous } else { Mode::Skeptical }),
            Semantics::InheritanceBlocking => Family::Paths(Mode::Blocking),
            Semantics::Reiter => Family::Defaults(Kind::Reiter, credulous),
            Semantics::Inflationary => Family::Defaults(Kind::Inflationary, credulous),
            Semantics::Cautious => Family::Defaults(Kind::Cautious, credulous),
        })
    }
}

impl Reasoner {
    /// Reads a query and answers it.
    pub fn ask(&mut self, query: &str, semantics: Semantics) -> Result<Answer> {
        let query = self.parse(query)?;
        self.answer(&query, semantics)
    }

    /// Reads a query: a class statement in `.kb` syntax, `a inst-of C`, `a presumably C`, `(B|A)` or `(subsumes? C D)`.
    pub fn parse(&mut self, query: &str) -> Result<Query> {
        self.parse_at(query, QUERY, 1)
    }

    /// As [`parse`](Self::parse), for a query that stands on a line of a file.
    pub fn parse_at(&mut self, query: &str, file: &str, line: u32) -> Result<Query> {
        let (question, warnings) = self.parser.question(&mut self.kb.ontology, query, file, line)?;
        self.warnings.extend(warnings);
        let asked = question.concepts(&mut self.kb.ontology.concepts);
        self.check_quantifiers(&asked, Some(Location::on_line(file, line)))?;
        Ok(Query { text: query.trim().into(), file: file.into(), line, question, reasoner: self.id })
    }

    /// Answers a query. Where the semantics has extensions, yes means that it holds in all of them.
    pub fn answer(&mut self, query: &Query, semantics: Semantics) -> Result<Answer> {
        self.decide(query, semantics.family(false)?)
    }

    /// Whether a query holds in some extension. See [`Semantics::has_extensions`].
    pub fn answer_credulously(&mut self, query: &Query, semantics: Semantics) -> Result<Answer> {
        self.decide(query, semantics.family(true)?)
    }

    /// A question that no user wrote, as a query.
    pub(crate) fn query_of(&self, question: Question) -> Query {
        Query { text: String::new(), file: QUERY.into(), line: 1, question, reasoner: self.id }
    }

    /// A query with the names of this reasoner, whichever one read it.
    pub(crate) fn question(&mut self, query: &Query) -> Result<Question> {
        Ok(if query.reasoner == self.id {
            query.question
        } else {
            self.parse_at(&query.text, &query.file, query.line)?.question
        })
    }

    pub(crate) fn decide(&mut self, query: &Query, family: Family) -> Result<Answer> {
        self.settings.budget.check()?;
        let question = self.question(query)?;
        let outcome = match family {
            Family::Ranking(closure) => self.entails(question, Some(closure)),
            Family::Defaults(kind, credulous) => self.entails_by_defaults(question, kind, credulous),
            Family::Paths(_) if question.is_strict() => self.entails(question, None),
            Family::Paths(mode) => {
                let (solver, budget) = (self.settings.solver, self.settings.budget.clone());
                let (network, ontology) = self.network()?;
                network.holds(ontology, &question, mode, solver, &budget).map(Answer::from)
            }
        };
        match outcome {
            Err(error) if error.kind() == ErrorKind::Undecided => {
                self.warnings.push(Warning::new(error.message()).at(query.location()));
                Ok(Answer::Unknown)
            }
            Err(error) if error.kind() == ErrorKind::Invalid && error.location().is_none() => {
                Err(error.at(query.location()))
            }
            outcome => outcome,
        }
    }

    /// The two sides of a query, which the oracle supports.
    pub(super) fn admit(&mut self, question: Question, ranked: bool) -> Result<[Concept; 2]> {
        let asked = question.concepts(&mut self.kb.ontology.concepts);
        self.asked
            .extend(&asked[usize::from(matches!(question, Question::InstanceOf(..) | Question::Presumably(..)))..]);
        let (theory, ontology) = self.theory_if(ranked)?;
        if let Some(flaw) = asked.iter().find_map(|&concept| theory.oracle.concept_flaw(ontology, concept)) {
            return Err(Error::new(ErrorKind::Undecided, format!("the query is not supported: {flaw}")));
        }
        Ok(asked)
    }

    /// Asks the ranked knowledge base, or without a closure its strict axioms alone.
    pub(crate) fn entails(&mut self, question: Question, closure: Option<Closure>) -> Result<Answer> {
        let asked = self.admit(question, closure.is_some())?;
        let (theory, ontology) = self.theory_if(closure.is_some())?;
        let holds = theory.entails(ontology, question, closure.unwrap_or(Closure::Rational))?;
        // More axioms cannot undo what is certain.
        let doubts = if holds && question.is_strict() { Vec::new() } else { theory.oracle.doubts(ontology, &asked) };
        Ok(if self.is_exact_despite(&doubts) { holds.into() } else { Answer::Unknown })
    }
}
