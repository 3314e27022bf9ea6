//! Default logic: what each kind of query means, and the list of extensions.

mod explain;

use super::{Answer, Family, Reasoner, Semantics};
use crate::classical::Problem;
use crate::defaults::{Extensions, Kind, Strict, Subject, Theory};
use crate::formats::Renderer;
use crate::model::{self, Axiom, Concept, Ontology, Question};
use crate::{Error, ErrorKind, Result, Warning};

/// The default theories that have been needed.
#[derive(Default)]
pub(super) struct Theories {
    by_kind: [Option<Theory>; 3],
    pub sat_calls: u64,
}

impl Theories {
    /// Why a default is left out, if it is.
    pub fn flaw(&self, statement: u32) -> Option<&str> {
        self.by_kind.iter().flatten().find_map(|theory| theory.flaw(statement))
    }
}

/// What a query that is not strict asks: that each subject is in its class.
fn memberships(ontology: &mut Ontology, question: Question) -> Vec<(Subject, Concept)> {
    let axiom = match question {
        Question::Presumably(individual, class) => return vec![(Subject::Individual(individual), class)],
        Question::Usually(sub, sup) => Axiom::SubClass(sub, sup),
        Question::UsuallyEquals(one, other) => Axiom::Equivalent([one, other].into()),
        Question::UsuallyDisjoint(one, other) => Axiom::Disjoint([one, other].into()),
        _ => return Vec::new(),
    };
    axiom.as_defaults(&mut ontology.concepts).into_iter().map(|(sub, sup)| (Subject::Typical(sub), sup)).collect()
}

impl Reasoner {
    /// The extensions under [`Semantics::Reiter`], [`Semantics::Inflationary`] or [`Semantics::Cautious`].
    /// Fails with [`ErrorKind::Inconsistent`] if there is none.
    pub fn extensions(&mut self, semantics: Semantics) -> Result<Extensions<'_>> {
        self.list_extensions(semantics, None)
    }

    /// The extensions as far as they concern one individual, or one more individual of which a class is all that is
    /// asserted. They have its defaults, and those for other individuals that interact with them.
    pub fn extensions_about(&mut self, name: &str, semantics: Semantics) -> Result<Extensions<'_>> {
        let ontology = &mut self.kb.ontology;
        let (name, warnings) = self.parser.name(ontology, name, "<name>", 1)?;
        self.warnings.extend(warnings);
        let subject = match ontology.names.is(name, model::Kind::Individual) {
            true => Subject::Individual(name),
            false => Subject::Typical(ontology.concepts.class(name)),
        };
        if self.is_impossible(subject)? {
            let name = Renderer::new(&self.kb.ontology).name(name);
            return Err(Error::new(ErrorKind::Invalid, format!("`{name}` can have no instance, and so no extension")));
        }
        self.list_extensions(semantics, Some(subject))
    }

    fn list_extensions(&mut self, semantics: Semantics, about: Option<Subject>) -> Result<Extensions<'_>> {
        let Ok(Family::Defaults(kind, _)) = semantics.family(false) else {
            let message = format!("{semantics} is no default logic: that is reiter, inflationary or cautious");
            return Err(Error::new(ErrorKind::Invalid, message));
        };
        self.require_extension(kind)?;
        let is_exact = self.is_exact_for(kind, about.map(|subject| (subject, Concept::THING)))?;
        if about.is_none() && self.default_theory(kind)?.0.is_idle() {
            self.warnings.push(Warning::new("defaults apply to named individuals, and the knowledge base has none"));
        }
        let (theory, strict) = self.default_theory(kind)?;
        Extensions::new(theory, strict, about, is_exact)
    }

    fn default_theory(&mut self, kind: Kind) -> Result<(&mut Theory, Strict<'_>)> {
        self.strict_theory()?;
        let Theories { by_kind, sat_calls } = &mut self.defaults;
        let oracle = &mut self.strict.as_mut().expect("it has just been built").oracle;
        let mut strict = Strict { oracle, ontology: &mut self.kb.ontology, sat_calls };
        let theory = match &mut by_kind[kind as usize] {
            Some(theory) => theory,
            empty => empty.insert(Theory::new(&mut strict, kind)?),
        };
        Ok((theory, strict))
    }

    /// Whether no unsupported axiom could matter to the extensions, or to a query about them.
    fn is_exact_for(&mut self, kind: Kind, query: Option<(Subject, Concept)>) -> Result<bool> {
        let (theory, mut strict) = self.default_theory(kind)?;
        let doubts = theory.doubts(&mut strict, query)?;
        Ok(self.is_exact_despite(&doubts))
    }

    /// Fails if there is no extension: as undecided, if an unsupported axiom could give it one.
    fn require_extension(&mut self, kind: Kind) -> Result<()> {
        let (theory, mut strict) = self.default_theory(kind)?;
        match theory.require_extension(&mut strict) {
            Err(error) if error.kind() == ErrorKind::Inconsistent && !self.is_exact_for(kind, None)? => {
                Err(Error::new(ErrorKind::Undecided, "there is no extension without the unsupported axioms"))
            }
            outcome => outcome,
        }
    }

    /// Whether it is certain that there is an extension. Fails if it is certain that there is none.
    pub(super) fn surely_has_extension(&mut self, kind: Kind) -> Result<bool> {
        match self.require_extension(kind) {
            Err(error) if error.kind() == ErrorKind::Undecided => {
                self.warnings.push(Warning::new(error.message()));
                Ok(false)
            }
            outcome => outcome.and_then(|()| self.is_exact_for(kind, None)),
        }
    }

    /// Whether a subject is the instance of a class that can have none.
    fn is_impossible(&mut self, subject: Subject) -> Result<bool> {
        let Subject::Typical(class) = subject else { return Ok(false) };
        let (theory, ontology) = self.strict_theory()?;
        Ok(!theory.oracle.is_satisfiable(ontology, Problem::of(&[class]))?)
    }

    /// A strict query is about the strict axioms alone, once it is known that there is an extension.
    pub(super) fn entails_by_defaults(&mut self, question: Question, kind: Kind, credulous: bool) -> Result<Answer> {
        match self.require_extension(kind) {
            Err(error) if error.kind() == ErrorKind::Undecided && question.is_strict() => {}
            outcome => outcome?,
        }
        if question.is_strict() {
            return self.entails(question, None);
        }
        self.admit(question, false)?;
        let mut answer = Answer::Yes;
        for (subject, class) in memberships(&mut self.kb.ontology, question) {
            if self.is_impossible(subject)? {
                continue;
            } else if !self.is_exact_for(kind, Some((subject, class)))? {
                answer = Answer::Unknown;
                continue;
            }
            let (theory, mut strict) = self.default_theory(kind)?;
            if !theory.entails(&mut strict, subject, class, credulous)? {
                return Ok(Answer::No);
            }
        }
        Ok(answer)
    }
}
