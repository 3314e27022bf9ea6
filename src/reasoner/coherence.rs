//! Whether a knowledge base has a model, and which of its classes are empty in all.

use super::query::Family;
use super::{Answer, Class, Reasoner, Semantics};
use crate::classical::Problem;
use crate::model::{Concept, Kind};
use crate::{ErrorKind, Result};

/// The health of a knowledge base.
#[non_exhaustive]
pub struct Coherence<'a> {
    /// Whether it has a model.
    pub consistent: Answer,
    /// The classes that can have no instance. None is listed if there is no model.
    pub unsatisfiable: Vec<Class<'a>>,
    /// False if an unsupported axiom could make more classes unsatisfiable.
    pub is_exact: bool,
}

impl Reasoner {
    /// Whether the knowledge base has a model. If not, queries fail with [`ErrorKind::Inconsistent`].
    pub fn is_consistent(&mut self) -> Result<Answer> {
        self.consistency(true)
    }

    fn consistency(&mut self, ranked: bool) -> Result<Answer> {
        match self.theory_if(ranked).map(|(theory, ontology)| theory.oracle.doubts(ontology, &[])) {
            Ok(doubts) => Ok(if self.is_exact_despite(&doubts) { Answer::Yes } else { Answer::Unknown }),
            Err(error) if error.kind() == ErrorKind::Inconsistent => Ok(Answer::No),
            Err(error) => Err(error),
        }
    }

    /// Finds the unsatisfiable classes. Under a semantics that ranks, defaults of infinite rank count as well.
    /// Under default logic it fails with [`ErrorKind::Inconsistent`] if there is a model but no extension.
    pub fn coherence(&mut self, semantics: Semantics) -> Result<Coherence<'_>> {
        let family = semantics.family(false)?;
        if let Family::Paths(_) = family {
            self.network()?;
        }
        let ranked = matches!(family, Family::Ranking(_));
        let consistent = self.consistency(ranked)?;
        if consistent == Answer::No {
            return Ok(Coherence { consistent, unsatisfiable: Vec::new(), is_exact: true });
        }
        let consistent = match family {
            Family::Defaults(kind, _) if !self.surely_has_extension(kind)? => Answer::Unknown,
            _ => consistent,
        };
        let (classes, is_exact) = self.prepare_classes(&[], ranked)?;
        let (theory, ontology) = self.theory_if(ranked)?;
        // One model shows that all its classes are satisfiable, and the most specific tend to stand at one end.
        let (mut open, mut empty) = (vec![true; ontology.concepts.len()], Vec::new());
        for &class in classes.iter().rev().zip(&classes).flat_map(|(last, first)| [last, first]) {
            if !std::mem::take(&mut open[class.index()]) {
                continue;
            }
            match theory.oracle.is_satisfiable(ontology, Problem::of(&[class]))? {
                true => theory.oracle.facts().for_each(|fact| open[fact.concept.index()] = false),
                false => empty.push(class),
            }
        }
        empty.sort_unstable();
        let unsatisfiable = empty.into_iter().filter_map(|class| Class::of(&self.kb.ontology, class)).collect();
        Ok(Coherence { consistent, unsatisfiable, is_exact })
    }

    /// Readies a theory for the named classes and `others`. Returns the classes, and whether results will be exact.
    pub(crate) fn prepare_classes(&mut self, others: &[Concept], ranked: bool) -> Result<(Vec<Concept>, bool)> {
        let (theory, ontology) = self.theory_if(ranked)?;
        let classes: Vec<Concept> =
            ontology.names.of_kind(Kind::Class).map(|name| ontology.concepts.class(name)).collect();
        let all = [&classes, others].concat();
        theory.prepare(ontology, &all)?;
        let doubts = theory.oracle.doubts(ontology, &all);
        Ok((classes, self.is_exact_despite(&doubts)))
    }
}
