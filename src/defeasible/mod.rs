//! Ranking, and the closures that rest on it. All of them ask the classical oracle.

mod circle;
mod correction;
#[cfg(test)]
mod definitions;
mod individuals;
mod layout;
mod lexicographic;
mod pareto;
mod ranked;
mod ranking;
mod rational;
mod relevant;
mod settled;
mod superclasses;
mod system_w;
mod terminology;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use hashbrown::HashMap;

use crate::Result;
use crate::classical::{self, Core, Oracle, Problem};
use crate::model::{Axiom, Concept, Ontology, Question};
pub(crate) use ranking::Ranks;

/// A way of drawing conclusions from ranked defaults.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Closure {
    Ranked,
    Rational,
    RelevantBasic,
    RelevantMinimal,
    SystemW,
    Lexicographic,
}

/// What the most normal instances of a concept satisfy.
#[derive(Clone, Debug, Default)]
pub(crate) struct Normal {
    /// The defaults of this rank and above hold,
    pub rank: u32,
    /// except for these, which are sorted,
    pub excepted: Vec<usize>,
    /// and so do these concepts, of which the first is the subject.
    pub concepts: Vec<Concept>,
}

impl Normal {
    pub fn keeps(&self, ranks: &Ranks, default: usize) -> bool {
        ranks.is_at_least(default, self.rank) && self.excepted.binary_search(&default).is_err()
    }
}

/// A knowledge base with the ranks of its defaults, as far as the questions so far have needed them.
#[derive(Clone)]
pub(crate) struct Theory {
    pub oracle: Oracle,
    pub ranks: Ranks,
    consistent: Option<bool>,
    /// For each subject, the least rank whose defaults it can all satisfy, unless it is unsatisfiable.
    levels: HashMap<Concept, Option<u32>>,
    presumed: HashMap<Concept, Arc<Normal>>,
    relevance: HashMap<(Concept, Closure), relevant::Relevance>,
    terminology: Option<terminology::Terminology>,
    assertions: Option<Arc<circle::Assertions>>,
    sandbox: Option<pareto::Sandbox>,
    settled: settled::Settled,
}

impl Theory {
    pub fn new(oracle: Oracle) -> Self {
        Self {
            ranks: Ranks::new(&oracle),
            oracle,
            consistent: None,
            levels: HashMap::new(),
            presumed: HashMap::new(),
            relevance: HashMap::new(),
            terminology: None,
            assertions: None,
            sandbox: None,
            settled: HashMap::new(),
        }
    }

    /// Whether there is a model, once the defaults of infinite rank have had their effect.
    /// All other questions take for granted that there is.
    pub fn is_consistent(&mut self, ontology: &Ontology) -> Result<bool> {
        if self.consistent.is_none() {
            self.consistent = Some(loop {
                if !self.oracle.is_consistent(ontology)? {
                    break false;
                } else if self.ranks.attempt(&mut self.oracle, ontology)? {
                    break true;
                }
            });
        }
        Ok(self.consistent == Some(true))
    }

    /// Every oracle that has been asked, the main one first.
    pub fn oracles(&self) -> impl Iterator<Item = &Oracle> {
        [&self.oracle].into_iter().chain(self.sandbox.iter().map(|sandbox| &sandbox.oracle))
    }

    /// Ranks the defaults that questions about these concepts depend on. Strict questions need that too.
    pub fn prepare(&mut self, ontology: &Ontology, concepts: &[Concept]) -> Result<()> {
        self.oracle.focus(ontology, concepts);
        while !self.ranks.attempt(&mut self.oracle, ontology)? {}
        Ok(())
    }

    /// Answers a question.
    pub fn entails(&mut self, ontology: &mut Ontology, question: Question, closure: Closure) -> Result<bool> {
        let asked = question.concepts(&mut ontology.concepts);
        self.prepare(ontology, &asked)?;
        let defaults = match question {
            Question::Isa(sub, sup) => return self.oracle.subsumes(ontology, sup, sub),
            Question::Disjoint(one, other) => return self.oracle.subsumes(ontology, !other, one),
            Question::Equals(one, other) => {
                return Ok(self.oracle.subsumes(ontology, one, other)? && self.oracle.subsumes(ontology, other, one)?);
            }
            Question::Presumably(individual, class) => return self.presumably(ontology, individual, class, closure),
            Question::InstanceOf(individual, class) => {
                let denial = classical::assertion(&mut ontology.concepts, individual, !class);
                return Ok(!self.oracle.is_satisfiable(ontology, Problem::of(&[denial]))?);
            }
            Question::Usually(sub, sup) => Axiom::SubClass(sub, sup),
            Question::UsuallyEquals(one, other) => Axiom::Equivalent([one, other].into()),
            Question::UsuallyDisjoint(one, other) => Axiom::Disjoint([one, other].into()),
        };
        for (subject, property) in defaults.as_defaults(&mut ontology.concepts) {
            if !self.usually(ontology, subject, property, closure)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether `subject usually property` holds. Both must have been prepared.
    pub fn usually(
        &mut self,
        ontology: &mut Ontology,
        subject: Concept,
        property: Concept,
        closure: Closure,
    ) -> Result<bool> {
        let rational = self.rational(ontology, subject, property)?;
        match closure {
            Closure::Rational => Ok(rational),
            Closure::Ranked => Ok(rational && self.ranked(ontology, subject, property)?),
            Closure::Lexicographic => Ok(rational || self.lexicographic(ontology, subject, property)?),
            Closure::SystemW => Ok(rational || self.preferred(ontology, subject, !property)?.is_none()),
            Closure::RelevantBasic | Closure::RelevantMinimal => {
                Ok(rational || self.relevant(ontology, subject, property, closure)?)
            }
        }
    }

    /// Objects that are all most normal instances of the subject, and of which some are in `also`, if there are any.
    /// Both must have been prepared. Ranked entailment has no most normal instances, and gets the rational ones.
    pub fn normal_with(
        &mut self,
        ontology: &mut Ontology,
        subject: Concept,
        also: Concept,
        closure: Closure,
    ) -> Result<Option<Normal>> {
        let normal = match closure {
            Closure::SystemW => return self.preferred(ontology, subject, also),
            Closure::RelevantBasic | Closure::RelevantMinimal => self.retained(ontology, subject, closure)?,
            _ => Some(Normal::clone(&*self.floor(ontology, subject, closure)?)),
        };
        let Some(normal) = normal else { return Ok(None) };
        Ok(self.refute_normal(ontology, &normal, &[also])?.is_none().then_some(normal))
    }

    /// Returns a core unless one of the normal objects is in `concepts` too.
    pub fn refute_normal(
        &mut self,
        ontology: &Ontology,
        normal: &Normal,
        concepts: &[Concept],
    ) -> Result<Option<Core>> {
        let (all, ranks) = ([&normal.concepts, concepts].concat(), &self.ranks);
        self.oracle.refute(ontology, Problem::of(&all).with(&|default| normal.keeps(ranks, default)))
    }
}
