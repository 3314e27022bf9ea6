//! Explanations, for programs to read.

use std::fmt;

use super::Premise;
use crate::formats::Renderer;
use crate::model::{Axiom, Name, Ontology, Position, Question};
use crate::{Answer, Location, inheritance};

/// How many defaults that were set aside, and how many facts, the text shows.
const SHOWN: usize = 12;

/// An answer with the reasons for it.
///
/// ```
/// use ceteris::{Answer, KnowledgeBase, ReasonKind, Reasoner, Semantics};
///
/// let kb = KnowledgeBase::parse("Bird usually Flies\nCat usually Purrs\nRobin isa Bird")?;
/// let mut reasoner = Reasoner::new(kb);
/// let query = reasoner.parse("Robin usually Flies")?;
/// let explanation = reasoner.explain(&query, Semantics::Rational)?;
/// assert_eq!(explanation.answer(), Answer::Yes);
///
/// let reason = &explanation.reasons()[0];
/// assert_eq!(reason.kind(), ReasonKind::Justification);
/// let cited: Vec<_> = reason.axioms().iter().map(|cited| (cited.location().line(), cited.axiom())).collect();
/// assert_eq!(cited, [(Some(1), "Bird usually Flies"), (Some(3), "Robin isa Bird")]);
/// # Ok::<(), ceteris::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Explanation {
    pub(crate) answer: Answer,
    pub(crate) reasons: Vec<Reason>,
    pub(crate) paths: Option<inheritance::Explanation>,
    pub(crate) is_complete: bool,
}

/// One part of an explanation.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Reason {
    kind: ReasonKind,
    about: String,
    summary: String,
    axioms: Vec<Citation>,
    facts: Vec<String>,
}

/// What a [`Reason`] shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ReasonKind {
    /// Axioms that give a conclusion, and do not once any of them is left out.
    Justification,
    /// Defaults that were not applied to the subject.
    SetAside,
    /// A minimal set of axioms that no instance of the subject can obey.
    Conflict,
    /// An object that could be, and that lacks the property.
    Counterexample,
    /// A remark on the other reasons.
    Note,
}

/// An axiom in a [`Reason`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Citation {
    pub(super) axiom: String,
    pub(super) position: Position,
    pub(super) location: Location,
    pub(super) standing: Standing,
    pub(super) individual: Option<String>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Standing {
    Strict,
    /// A default whose rank plays no part.
    Default,
    Ranked(u32),
    Infinite,
}

impl Explanation {
    /// The answer that is explained.
    pub fn answer(&self) -> Answer {
        self.answer
    }

    /// The reasons, the main one first. An unknown answer has none: [`crate::Reasoner::take_warnings`] says why.
    pub fn reasons(&self) -> &[Reason] {
        &self.reasons
    }

    /// The paths, which take the place of reasons under the inheritance semantics.
    pub fn paths(&self) -> Option<&inheritance::Explanation> {
        self.paths.as_ref()
    }

    /// False if the budget ran out after the answer was found, and before its reasons were.
    pub fn is_complete(&self) -> bool {
        self.is_complete
    }

    /// The explanation as text.
    pub fn lines(&self) -> Vec<String> {
        let paths = self.paths.iter().flat_map(inheritance::Explanation::lines);
        paths.chain(self.reasons.iter().flat_map(Reason::lines)).collect()
    }
}

impl ReasonKind {
    /// Its name in JSON, such as `set-aside`.
    pub fn as_str(self) -> &'static str {
        match self {
            ReasonKind::Justification => "justification",
            ReasonKind::SetAside => "set-aside",
            ReasonKind::Conflict => "conflict",
            ReasonKind::Counterexample => "counterexample",
            ReasonKind::Note => "note",
        }
    }
}

impl Reason {
    pub(crate) fn new(kind: ReasonKind, about: String, summary: String) -> Self {
        Self { kind, about, summary, axioms: Vec::new(), facts: Vec::new() }
    }

    pub(crate) fn citing(self, mut axioms: Vec<Citation>) -> Self {
        axioms.sort_by_key(|cited| cited.position);
        Self { axioms, ..self }
    }

    pub(crate) fn with_facts(self, facts: Vec<String>) -> Self {
        Self { facts, ..self }
    }

    /// What it shows.
    pub fn kind(&self) -> ReasonKind {
        self.kind
    }

    /// The query that a justification or a conflict gives, or that a counterexample refutes. Otherwise the subject.
    pub fn about(&self) -> &str {
        &self.about
    }

    /// One line for people. Its wording may change.
    pub fn summary(&self) -> &str {
        &self.summary
    }

    /// The axioms, in the order of their files and lines.
    pub fn axioms(&self) -> &[Citation] {
        &self.axioms
    }

    /// What holds of a counterexample, each as a concept.
    pub fn facts(&self) -> &[String] {
        &self.facts
    }

    /// The reason as text: a heading, and indented lines. Long lists of facts and of defaults set aside are cut short.
    pub fn lines(&self) -> Vec<String> {
        let mut lines = vec![format!("{}: {}", self.kind.as_str().replace('-', " "), self.summary)];
        let shown = if self.kind == ReasonKind::SetAside { SHOWN } else { usize::MAX };
        lines.extend(Citation::table(self.axioms.iter().take(shown)).map(|row| format!("  {row}")));
        lines.extend((self.axioms.len() > shown).then(|| format!("  and {} more", self.axioms.len() - shown)));
        if !self.facts.is_empty() {
            let more = self.facts.len().saturating_sub(SHOWN);
            let rest = if more > 0 { format!(", and {more} more") } else { String::new() };
            lines.push(format!("  {}{rest}", self.facts[..self.facts.len() - more].join(", ")));
        }
        lines
    }
}

impl Citation {
    pub(crate) fn of(ontology: &Ontology, statement: u32) -> Self {
        let statement = &ontology.statements[statement as usize];
        let is_default = statement.defeasible || matches!(statement.axiom, Axiom::Default { .. });
        Self {
            axiom: Renderer::new(ontology).statement(statement),
            position: statement.position,
            location: ontology.location(statement.position),
            standing: if is_default { Standing::Default } else { Standing::Strict },
            individual: None,
        }
    }

    /// Where a statement stands for several defaults, this shows the one that is meant.
    pub(crate) fn of_premise(ontology: &Ontology, premise: Premise) -> Self {
        let (whole, statement) =
            (Self::of(ontology, premise.statement), &ontology.statements[premise.statement as usize]);
        match premise.default {
            Some(part) if !statement.defeasible || !matches!(statement.axiom, Axiom::SubClass(..)) => {
                let axiom = Renderer::new(ontology).question(Question::Usually(part.antecedent, part.consequent));
                Self { axiom, standing: Standing::Default, ..whole }
            }
            _ => whole,
        }
    }

    pub(crate) fn for_individual(self, ontology: &Ontology, individual: Name) -> Self {
        Self { individual: Some(Renderer::new(ontology).name(individual)), ..self }
    }

    /// The axiom in `.kb` syntax.
    pub fn axiom(&self) -> &str {
        &self.axiom
    }

    /// Where it was stated.
    pub fn location(&self) -> &Location {
        &self.location
    }

    /// Whether it is a default.
    pub fn is_default(&self) -> bool {
        self.standing != Standing::Strict
    }

    /// The rank of a default, where that is finite and the semantics ranks.
    pub fn rank(&self) -> Option<u32> {
        match self.standing {
            Standing::Ranked(rank) => Some(rank),
            _ => None,
        }
    }

    /// Whether it is a default whose antecedent can have no instance.
    pub fn has_infinite_rank(&self) -> bool {
        self.standing == Standing::Infinite
    }

    /// The individual that a default is applied to, or set aside for.
    pub fn individual(&self) -> Option<&str> {
        self.individual.as_deref()
    }

    /// A line for each, with the locations in a column.
    pub fn table<'a>(all: impl IntoIterator<Item = &'a Self>) -> impl Iterator<Item = String> {
        let rows: Vec<(String, &Self)> = all.into_iter().map(|cited| (cited.location.to_string(), cited)).collect();
        let width = rows.iter().map(|(place, _)| place.chars().count()).max().unwrap_or(0);
        rows.into_iter().map(move |(place, cited)| format!("{place:width$}  {cited}"))
    }
}

/// The axiom, and in brackets its rank and its individual.
impl fmt::Display for Citation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rank = match self.standing {
            Standing::Ranked(rank) => Some(format!("rank {rank}")),
            Standing::Infinite => Some("infinite rank".into()),
            Standing::Strict | Standing::Default => None,
        };
        let remarks: Vec<String> = rank.into_iter().chain(self.individual.iter().map(|a| format!("for {a}"))).collect();
        f.write_str(&self.axiom)?;
        if remarks.is_empty() { Ok(()) } else { write!(f, "  ({})", remarks.join(", ")) }
    }
}
