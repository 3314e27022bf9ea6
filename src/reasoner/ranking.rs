//! The ranks of all the defaults, for programs to read.

use super::Reasoner;
use crate::formats::Renderer;
use crate::model::{Concept, Ontology, Question};
use crate::{Location, Result};

/// Every default with its rank.
///
/// ```
/// let kb = ceteris::KnowledgeBase::parse("Bird usually Flies\nPenguin isa Bird\nPenguin usually not Flies")?;
/// let mut reasoner = ceteris::Reasoner::new(kb);
/// let ranking = reasoner.ranking()?;
/// let ranks: Vec<_> = ranking.defaults().map(|default| (default.axiom(), default.rank())).collect();
/// assert_eq!(ranks, [("Bird usually Flies".into(), Some(0)), ("Penguin usually not Flies".into(), Some(1))]);
/// # Ok::<(), ceteris::Error>(())
/// ```
pub struct Ranking<'a> {
    ontology: &'a Ontology,
    entries: Vec<Entry>,
    is_exact: bool,
}

#[derive(Clone, Copy)]
struct Entry {
    statement: usize,
    /// The default, where its statement stands for several.
    part: Option<Question>,
    rank: Option<u32>,
}

/// One default of a [`Ranking`].
#[derive(Clone, Copy)]
pub struct RankedDefault<'a> {
    ontology: &'a Ontology,
    entry: Entry,
}

impl Ranking<'_> {
    /// The defaults in the order of their statements. A statement such as `A usually-equals B` stands for several.
    pub fn defaults(&self) -> impl Iterator<Item = RankedDefault<'_>> {
        self.entries.iter().map(|&entry| RankedDefault { ontology: self.ontology, entry })
    }

    /// False if an unsupported axiom could change it.
    pub fn is_exact(&self) -> bool {
        self.is_exact
    }
}

impl RankedDefault<'_> {
    /// The default in `.kb` syntax.
    pub fn axiom(&self) -> String {
        let renderer = Renderer::new(self.ontology);
        match self.entry.part {
            Some(part) => renderer.question(part),
            None => renderer.statement(&self.ontology.statements[self.entry.statement]),
        }
    }

    /// Where it was stated.
    pub fn location(&self) -> Location {
        self.ontology.location(self.ontology.statements[self.entry.statement].position)
    }

    /// 0 is the most general. `None` is infinite: the antecedent can have no instance.
    pub fn rank(&self) -> Option<u32> {
        self.entry.rank
    }
}

impl Reasoner {
    /// Ranks every default.
    pub fn ranking(&mut self) -> Result<Ranking<'_>> {
        let (theory, ontology) = self.theory()?;
        let defaults = theory.oracle.defaults().clone();
        let sides: Vec<Concept> =
            defaults.iter().flat_map(|default| [default.antecedent, default.consequent]).collect();
        let statements: Vec<u32> = theory.oracle.stated_defaults().map(|(statement, _)| statement as u32).collect();
        theory.oracle.focus_on_statements(ontology, &statements);
        theory.prepare(ontology, &[])?;
        let stated: Vec<(usize, usize)> = theory.oracle.stated_defaults().collect();
        let mut entries = Vec::with_capacity(stated.len());
        for parts in stated.chunk_by(|one, other| one.0 == other.0) {
            entries.extend(parts.iter().map(|&(statement, default)| {
                let part = Question::Usually(defaults[default].antecedent, defaults[default].consequent);
                Entry { statement, part: (parts.len() > 1).then_some(part), rank: theory.ranks.get(default) }
            }));
        }
        let mut doubts = theory.oracle.doubts(ontology, &sides);
        doubts.extend(theory.oracle.unsupported().into_iter().filter(|&s| ontology.statements[s as usize].defeasible));
        let is_exact = self.is_exact_despite(&doubts);
        Ok(Ranking { ontology: &self.kb.ontology, entries, is_exact })
    }
}
