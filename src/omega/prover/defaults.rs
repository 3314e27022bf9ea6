//! `δ1 usually δ2`, by the closures.

use super::Prover;
use crate::classical::Problem;
use crate::defeasible::{Closure, Theory};
use crate::model::{Concept, Question};
use crate::omega::compile::{Bound, Compiler};
use crate::omega::term::Term;
use crate::{Answer, Result};

pub(super) fn holds(
    theory: &mut Theory,
    compiler: &mut Compiler,
    question: Question,
    closure: Closure,
) -> Result<bool> {
    Ok(!theory.is_consistent(&compiler.ontology)? || theory.entails(&mut compiler.ontology, question, closure)?)
}

impl Prover {
    /// The question for the closures, unless it has no exact translation or no default is visible.
    pub(super) fn defeasible(&mut self, subject: Term, predicate: Term) -> Result<Option<Question>> {
        let (compiler, has_defaults) = (&mut self.compiler, self.stage.shared.iter().any(|premise| premise.is_default));
        let approximations = compiler.approximations;
        let (class, property) = (compiler.concept(subject, Bound::Above)?, compiler.concept(predicate, Bound::Below)?);
        compiler.note_fillers(&[class, property]);
        let question = match compiler.terms.head(subject).is_individual() {
            true => Question::Presumably(compiler.individual(subject), property),
            false => Question::Usually(compiler.objects(class), property),
        };
        Ok((has_defaults && compiler.approximations == approximations).then_some(question))
    }

    pub fn usually(&mut self, subject: Term, predicate: Term, closure: Closure) -> Result<Answer> {
        let strictly = self.terms().is(subject, predicate);
        let strict = self.entails(strictly)?;
        if strict == Answer::Yes || !self.stage.shared.iter().any(|premise| premise.is_default) {
            return Ok(strict);
        }
        let Some(question) = self.defeasible(subject, predicate)? else { return Ok(Answer::Unknown) };
        let verdict = self.with_theory(Bound::Above, |theory, compiler| holds(theory, compiler, question, closure))?;
        let is_exact = self.stage.strong.is_empty() || self.is_settled(question, closure, verdict)?;
        Ok(if !is_exact {
            Answer::Unknown
        } else if verdict {
            Answer::Yes
        } else {
            Answer::No
        })
    }

    /// Whether the assertions with variables cannot change a verdict. Either they lie outside the question's module,
    /// or both theories rank alike, and so does every theory between them.
    fn is_settled(&mut self, question: Question, closure: Closure, verdict: bool) -> Result<bool> {
        let first_bound = self.theories().weak_end;
        let is_apart = self.with_theory(Bound::Below, |theory, compiler| {
            let asked = question.concepts(&mut compiler.ontology.concepts);
            Ok(theory.oracle.module_of(&compiler.ontology, &asked).iter().all(|&statement| statement < first_bound))
        })?;
        let (false, Question::Usually(subject, _), Closure::Rational) = (is_apart, question, closure) else {
            return Ok(is_apart);
        };
        let weak = self.with_theory(Bound::Above, |theory, compiler| ranks(theory, compiler, subject))?;
        self.with_theory(Bound::Below, |theory, compiler| {
            Ok(ranks(theory, compiler, subject)? == weak && holds(theory, compiler, question, closure)? == verdict)
        })
    }
}

/// The rank of each default and then of the subject, or nothing if the theory has no model.
fn ranks(theory: &mut Theory, compiler: &Compiler, subject: Concept) -> Result<Vec<Option<u32>>> {
    let ontology = &compiler.ontology;
    if !theory.is_consistent(ontology)? {
        return Ok(Vec::new());
    }
    let statements: Vec<u32> = theory.oracle.stated_defaults().map(|(statement, _)| statement as u32).collect();
    theory.oracle.focus_on_statements(ontology, &statements);
    theory.prepare(ontology, &[subject])?;
    let mut ranks: Vec<_> = theory.oracle.stated_defaults().map(|(_, default)| theory.ranks.get(default)).collect();
    for rank in 0..=ranks.iter().flatten().max().map_or(0, |highest| highest + 1) {
        let applies = |default: usize| theory.ranks.is_at_least(default, rank);
        if theory.oracle.is_satisfiable(ontology, Problem::of(&[subject]).with(&applies))? {
            ranks.push(Some(rank));
            break;
        }
    }
    Ok(ranks)
}
