//! Makes an incoherent knowledge base coherent, by reading some of its subclass axioms as defaults.

mod generality;
mod mend;
#[cfg(test)]
mod tests;

use hashbrown::HashSet;

use crate::explain::{Citation, Goal, Premise, Reason, ReasonKind};
use crate::formats::Renderer;
use crate::model::{Concept, Name, Ontology, Question};
use crate::{Answer, Coherence, Error, ErrorKind, KnowledgeBase, Reasoner, Result, Semantics};
use mend::{Defect, Mark, Mender, Repair};

/// A knowledge base with some subclass axioms made defeasible, and what that achieved.
///
/// ```
/// let kb = ceteris::KnowledgeBase::parse("Bird isa Flies\nPenguin isa Bird\nPenguin isa not Flies")?;
/// let relaxation = ceteris::Reasoner::new(kb).relax()?;
/// assert_eq!(relaxation.changes[0].after, "Bird usually Flies");
/// assert_eq!(relaxation.mended, ["Penguin"]);
/// assert_eq!(relaxation.knowledge_base.len(), 3);
/// # Ok::<(), ceteris::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Relaxation {
    /// The result. But for the changes it is the same, with all the annotations that were loaded.
    pub knowledge_base: KnowledgeBase,
    /// In the order of the statements. With any one undone, less is mended.
    pub changes: Vec<Change>,
    /// The classes that had no instance and now can have one. An inconsistency that was mended is `Thing`.
    pub mended: Vec<String>,
    /// The classes that no such change can mend, each with axioms that leave it empty.
    pub unmended: Vec<(String, Reason)>,
    /// The files that were read: the knowledge base's own, and its imports.
    pub sources: Vec<String>,
    /// False if an unsupported axiom could make more classes unsatisfiable.
    pub is_exact: bool,
}

/// A subclass axiom that was made defeasible.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Change {
    /// The axiom as it was.
    pub before: Citation,
    /// The default, in `.kb` syntax.
    pub after: String,
    /// A contradiction that the axiom was part of.
    pub reason: Reason,
}

impl Reasoner {
    /// Marks a small set of subclass axioms as defeasible, the general ones first, so that as many classes as can be
    /// are satisfiable. It fails with [`ErrorKind::Inconsistent`] if there is no model and no such change gives one.
    pub fn relax(&mut self) -> Result<Relaxation> {
        let (mut defects, mut repair) = (Vec::<Defect>::new(), Repair::default());
        // An inconsistency hides the unsatisfiable classes, so the result is searched again until it has no new defect.
        loop {
            let mut result = Reasoner::new(self.kb.clone()).allow_approximate(self.approximate);
            result.settings = self.settings.clone();
            repair.marks.keys().for_each(|&index| result.kb.ontology.statements[index as usize].defeasible = true);
            let (found, is_exact) = result.defects()?;
            let known: HashSet<Option<Concept>> = defects.iter().map(|defect| defect.class).collect();
            let concepts = &mut self.kb.ontology.concepts;
            let found: Vec<_> = found.into_iter().map(|name| name.map(|name| concepts.class(name))).collect();
            let mut explainer = self.explainer(true)?;
            for class in found.into_iter().filter(|class| !known.contains(class)) {
                let module = match class {
                    Some(class) => explainer.module(&[class]),
                    None => explainer.theory.oracle.module_of(explainer.ontology, &[]),
                };
                defects.push(Defect { class, module: explainer.premises(&module, &Goal::Inconsistent) });
            }
            if defects.len() == known.len() {
                self.warnings.append(&mut result.warnings);
                return Ok(Relaxation::new(&self.kb.ontology, result.kb, &defects, repair, is_exact));
            }
            repair = Mender::new(explainer.trial()).mend(&defects)?;
            if let (None, Some(premises)) = (defects[0].class, &repair.stays[0]) {
                let lines = contradiction(explainer.ontology, &defects[0], premises).lines()[1..].join("\n");
                let message =
                    format!("the knowledge base is inconsistent, whichever subclass axioms give way:\n{lines}");
                return Err(Error::new(ErrorKind::Inconsistent, message));
            }
        }
    }

    /// The unsatisfiable classes, or `None` for an inconsistency, and whether these are surely all.
    fn defects(&mut self) -> Result<(Vec<Option<Name>>, bool)> {
        let Coherence { consistent, unsatisfiable, is_exact, .. } = self.coherence(Semantics::Rational)?;
        let iris: Vec<String> = unsatisfiable.iter().map(|class| class.iri().into()).collect();
        let classes = iris.iter().filter_map(|iri| self.kb.ontology.names.find(iri)).map(Some);
        Ok((classes.chain((consistent == Answer::No).then_some(None)).collect(), is_exact))
    }
}

impl Relaxation {
    fn new(source: &Ontology, result: KnowledgeBase, defects: &[Defect], repair: Repair, is_exact: bool) -> Self {
        let (renderer, mut mended, mut unmended) = (Renderer::new(source), Vec::new(), Vec::new());
        for (defect, stays) in defects.iter().zip(repair.stays) {
            let name = renderer.concept(defect.class.unwrap_or(Concept::THING));
            match stays {
                Some(premises) => unmended.push((name, contradiction(source, defect, &premises))),
                None => mended.push(name),
            }
        }
        let change = |(index, mark): (u32, Mark)| Change {
            before: Citation::of(source, index),
            after: renderer.statement(&result.ontology.statements[index as usize]),
            reason: contradiction(source, &defects[mark.defect], &mark.justification),
        };
        let changes = repair.marks.into_iter().map(change).collect();
        Self { knowledge_base: result, changes, mended, unmended, sources: source.files.clone(), is_exact }
    }
}

fn contradiction(ontology: &Ontology, defect: &Defect, premises: &[Premise]) -> Reason {
    let renderer = Renderer::new(ontology);
    let about = renderer.question(Question::Isa(defect.class.unwrap_or(Concept::THING), Concept::NOTHING));
    let summary = match defect.class {
        Some(class) => format!("{} can have no instance", renderer.concept(class)),
        None => "these axioms have no model".into(),
    };
    let axioms = premises.iter().map(|&premise| Citation::of_premise(ontology, premise)).collect();
    Reason::new(ReasonKind::Justification, about, summary).citing(axioms)
}
