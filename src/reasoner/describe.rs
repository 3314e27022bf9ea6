//! All that a semantics says of one class or individual.

use hashbrown::HashSet;

use super::{Answer, Family, Reasoner, Semantics};
use crate::classical::Defeasible;
use crate::explain::{Citation, Premise, parts_of};
use crate::formats::Renderer;
use crate::inheritance::{Mode, Subject};
use crate::model::{Axiom, Concept, Kind, Ontology, Question};
use crate::{ErrorKind, Result};

/// What a class or an individual certainly is, what it usually is, and which defaults it does not follow.
///
/// The properties are the named classes, and the concepts that the axioms ascribe to those.
///
/// ```
/// let kb = ceteris::KnowledgeBase::parse(
///     "Bird usually Flies
///      Bird usually Feathered
///      Penguin isa Bird
///      Penguin usually not Flies",
/// )?;
/// let penguin = ceteris::Reasoner::new(kb).describe("Penguin", ceteris::Semantics::Lexicographic)?;
/// assert_eq!(penguin.certainly, ["Bird"]);
/// assert_eq!(penguin.usually, ["Feathered", "not Flies"]);
/// assert_eq!(penguin.overridden[0].axiom(), "Bird usually Flies");
/// # Ok::<(), ceteris::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Description {
    /// The shortest readable way to name it in a query.
    pub name: String,
    /// Its full IRI, or its plain name where the format has no IRIs.
    pub iri: String,
    /// Whether it is an individual. A name that is a class as well is described as the class.
    pub is_individual: bool,
    /// Whether it is a class that can have no instance. Then it is everything, and nothing is listed.
    pub is_unsatisfiable: bool,
    /// What it is without exception, as sorted concepts in `.kb` syntax.
    pub certainly: Vec<String>,
    /// What else it usually or presumably is.
    pub usually: Vec<String>,
    /// The defaults of its classes that it contradicts.
    pub overridden: Vec<Citation>,
    /// The defaults of its classes that it neither follows nor contradicts.
    pub undecided: Vec<Citation>,
    /// False if an unsupported axiom could change this.
    pub is_exact: bool,
}

/// How to cite a default, and what it says.
type Stated = (Premise, Defeasible);

/// Asks about one subject.
struct Inquiry<'a> {
    reasoner: &'a mut Reasoner,
    subject: Subject,
    family: Family,
    /// All that the subject inherits, where that is found at once.
    inherited: Option<HashSet<Concept>>,
    is_exact: bool,
}

impl Inquiry<'_> {
    fn answer(&mut self, property: Concept, certainly: bool) -> Result<Answer> {
        let question = match self.subject {
            Subject::Individual(name) if certainly => Question::InstanceOf(name, property),
            Subject::Individual(name) => Question::Presumably(name, property),
            Subject::Class(name) => {
                let class = self.reasoner.kb.ontology.concepts.class(name);
                if certainly { Question::Isa(class, property) } else { Question::Usually(class, property) }
            }
        };
        let answer = match &self.inherited {
            Some(inherited) if !certainly => inherited.contains(&property).into(),
            _ => self.reasoner.decide(&self.reasoner.query_of(question), self.family)?,
        };
        self.is_exact &= answer != Answer::Unknown;
        Ok(answer)
    }

    fn those(&mut self, properties: &[Concept], certainly: bool) -> Result<Vec<Concept>> {
        let mut held = Vec::new();
        for &property in properties {
            held.extend((self.answer(property, certainly)? == Answer::Yes).then_some(property));
        }
        Ok(held)
    }

    /// The named classes that are worth asking about.
    fn possible_classes(&mut self, itself: Concept, statements: &[u32], defaults: &[Stated]) -> Result<Vec<Concept>> {
        if let Family::Ranking(closure) = self.family {
            let (theory, ontology) = self.reasoner.theory()?;
            return match self.subject {
                Subject::Individual(name) => theory.presumed_classes(ontology, name, closure),
                Subject::Class(_) => Ok(theory.typical_classes(ontology, itself, closure)?.unwrap_or_default()),
            };
        }
        let ontology = &self.reasoner.kb.ontology;
        let named = statements.iter().flat_map(|&index| ontology.statements[index as usize].axiom.concepts());
        let mut classes = parts_of(ontology, named.chain(defaults.iter().map(|(_, d)| d.consequent)).chain([itself]));
        classes.retain(|&concept| ontology.concepts.as_class(concept).is_some());
        Ok(classes)
    }

    /// What is certain, by some statements. A network may contradict itself, and then nothing is.
    fn certain(&mut self, classes: &[Concept], statements: &[u32]) -> Result<Vec<Concept>> {
        let mut certain = self.those(classes, true)?;
        let (known, ontology) = (HashSet::<Concept>::from_iter(certain.iter().copied()), &self.reasoner.kb.ontology);
        let mut told = Vec::new();
        for statement in statements.iter().map(|&index| &ontology.statements[index as usize]) {
            match statement.axiom {
                _ if statement.defeasible => {}
                Axiom::SubClass(sub, sup) if known.contains(&sub) => told.push(sup),
                Axiom::Equivalent(ref all) if all.iter().any(|class| known.contains(class)) => told.extend(all),
                Axiom::Instance(name, class) if self.subject == Subject::Individual(name) => told.push(class),
                _ => {}
            }
        }
        certain.extend(told.into_iter().flat_map(|concept| ontology.concepts.conjuncts(concept)));
        Ok(certain)
    }
}

impl Reasoner {
    /// Describes the class or individual with this name or label.
    pub fn describe(&mut self, name: &str, semantics: Semantics) -> Result<Description> {
        let (name, warnings) = self.parser.name(&mut self.kb.ontology, name, "<name>", 1)?;
        self.warnings.extend(warnings);
        let (family, ontology) = (semantics.family(false)?, &mut self.kb.ontology);
        let (subject, itself) = match ontology.names.is(name, Kind::Class) {
            true => (Subject::Class(name), ontology.concepts.class(name)),
            false => (Subject::Individual(name), ontology.concepts.nominal(name)),
        };
        let mut description = Description {
            name: Renderer::new(ontology).name(name),
            iri: ontology.names.text(name).into(),
            is_individual: subject == Subject::Individual(name),
            ..Description::default()
        };
        let inherited = if let Family::Paths(mode) = family { Some(self.inherited(subject, mode)?) } else { None };
        let is_network = inherited.is_some();
        let mut inquiry = Inquiry { reasoner: self, subject, family, inherited, is_exact: true };
        let is_empty = match inquiry.answer(Concept::NOTHING, true) {
            Err(error) if is_network && error.kind() == ErrorKind::Inconsistent => true,
            answer => answer? == Answer::Yes,
        };
        if is_empty && !is_network {
            return Ok(Description { is_unsatisfiable: true, is_exact: true, ..description });
        }

        let (statements, defaults) = inquiry.reasoner.bearing_on(itself, family)?;
        let classes = inquiry.possible_classes(itself, &statements, &defaults)?;
        let concepts = &inquiry.reasoner.kb.ontology.concepts;
        let ascribed = defaults.iter().flat_map(|(_, default)| concepts.conjuncts(default.consequent));
        let mut properties: Vec<Concept> = classes.iter().copied().chain(ascribed).collect();
        properties.sort_unstable();
        properties.dedup();

        let mut certain = if is_empty { Vec::new() } else { inquiry.certain(&classes, &statements)? };
        let known: HashSet<Concept> = certain.iter().copied().collect();
        properties.retain(|property| !known.contains(property));
        let mut usual = Vec::new();
        for property in inquiry.those(&properties, false)? {
            let is_certain = !is_empty && inquiry.answer(property, true)? == Answer::Yes;
            if is_certain { &mut certain } else { &mut usual }.push(property);
        }
        for (premise, default) in defaults {
            let applies = default.antecedent == itself || inquiry.answer(default.antecedent, false)? == Answer::Yes;
            if applies && inquiry.answer(default.consequent, false)? == Answer::No {
                let is_opposed = inquiry.answer(!default.consequent, false)? == Answer::Yes;
                let list = if is_opposed { &mut description.overridden } else { &mut description.undecided };
                list.push(Citation::of_premise(&inquiry.reasoner.kb.ontology, premise));
            }
        }
        let [certainly, usually] = [certain, usual].map(|all| shown(&inquiry.reasoner.kb.ontology, &all, itself));
        Ok(Description { certainly, usually, is_exact: inquiry.is_exact, ..description })
    }

    fn inherited(&mut self, subject: Subject, mode: Mode) -> Result<HashSet<Concept>> {
        let (solver, budget) = (self.settings.solver, self.settings.budget.clone());
        let claims = self.network()?.0.conclusions(subject, mode, solver, &budget)?;
        let concepts = &mut self.kb.ontology.concepts;
        Ok(claims.into_iter().map(|claim| concepts.class(claim.class).negated_if(!claim.positive)).collect())
    }

    /// The statements that could bear on a subject, and the defaults that could apply to it, in order.
    fn bearing_on(&mut self, subject: Concept, family: Family) -> Result<(Vec<u32>, Vec<Stated>)> {
        let ranked = matches!(family, Family::Ranking(_));
        let explainer = self.explainer(ranked)?;
        let (oracle, ontology) = (&mut explainer.theory.oracle, explainer.ontology);
        let mut scope = match ranked {
            true => oracle.module_of(ontology, &[subject]),
            false => (0..ontology.statements.len() as u32).collect(),
        };
        scope.sort_unstable();
        let mut defaults = Vec::new();
        for statement in scope {
            let stated = &ontology.statements[statement as usize];
            let (parts, is_whole) = match stated.axiom {
                Axiom::Default { prerequisite, consequent, .. } => (vec![(prerequisite, consequent)], true),
                Axiom::SubClass(sub, sup) if matches!(family, Family::Paths(_)) => (vec![(sub, sup)], true),
                _ if stated.defeasible => (stated.axiom.as_defaults(&mut ontology.concepts).into_vec(), false),
                _ => continue,
            };
            for (antecedent, consequent) in parts {
                let default = Defeasible { antecedent, consequent };
                defaults.push((Premise { statement, default: (!is_whole).then_some(default) }, default));
            }
        }
        let signature: Vec<Concept> = defaults.iter().map(|(_, default)| default.consequent).chain([subject]).collect();
        Ok((oracle.module_of(ontology, &signature), defaults))
    }
}

/// Class names first, and each kind in the order of the alphabet.
fn shown(ontology: &Ontology, properties: &[Concept], subject: Concept) -> Vec<String> {
    let show =
        |&concept: &Concept| (ontology.concepts.as_class(concept).is_none(), Renderer::new(ontology).concept(concept));
    let mut texts: Vec<(bool, String)> = properties.iter().filter(|&&concept| concept != subject).map(show).collect();
    texts.sort_unstable();
    texts.dedup();
    texts.into_iter().map(|(_, text)| text).collect()
}
