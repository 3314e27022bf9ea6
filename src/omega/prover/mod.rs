//! Puts questions to the oracle.
//!
//! Assertions without variables are compiled once, guarded by their viewpoints, which a question assumes. The others
//! lie between two theories that the oracle decides: a weaker one of instances, and a stronger one that also bounds
//! all the instances left out. What the weaker one proves is true, and a model of the stronger one is a model. Whatever
//! neither settles is unknown.

mod citation;
mod defaults;
mod instances;
mod stage;

use fixedbitset::FixedBitSet;
use hashbrown::HashMap;

use super::compile::{Bound, Compiler};
use super::schema::Schema;
use super::syntax::Origin;
use super::term::{Head, Term, TermSet, Terms};
use super::viewpoint::{Viewpoint, Viewpoints};
use crate::classical::{Oracle, Problem, Settings};
use crate::defeasible::Theory;
use crate::model::{Axiom, Concept, Position};
use crate::{Answer, Result};
use stage::{Play, Stage};

#[derive(Clone, Debug)]
pub(super) struct Assertion {
    pub statement: Term,
    pub viewpoint: Viewpoint,
    pub origin: Option<Origin>,
}

/// An assertion by its index, and the instance of it.
type Source = (usize, Option<Term>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Premise {
    axiom: Axiom,
    is_default: bool,
    source: Option<Source>,
}

/// The two theories. Each has the premises that they share, and those of its own.
struct Theories {
    structure_version: usize,
    /// For each statement of the ontology.
    sources: Vec<Option<Source>>,
    shared: u32,
    weak_end: u32,
    weak: Option<Theory>,
    strong: Option<Theory>,
    consistent: HashMap<Viewpoint, bool>,
}

/// That a description has an instance while some statements hold.
#[derive(Clone, Debug)]
pub(super) struct Situation {
    pub description: Term,
    pub facts: Vec<Term>,
}

impl Situation {
    pub fn of(description: Term) -> Self {
        Self { description, facts: Vec::new() }
    }

    /// The situations in which a statement is false.
    fn against(terms: &mut Terms, statement: Term) -> Vec<Self> {
        let (mut situations, mut stack) = (Vec::new(), vec![(statement, Vec::new())]);
        while let Some((next, facts)) = stack.pop() {
            for goal in terms.conjuncts(next) {
                let (mut facts, (head, parts)) = (facts.clone(), terms.split(goal));
                let mut description = Term::SOMETHING;
                match head {
                    Head::Implication => {
                        facts.extend(terms.conjuncts(parts[0]));
                        stack.push((parts[1], facts));
                        continue;
                    }
                    Head::Is if terms.head(parts[0]).is_individual() => {
                        let outside = terms.not(parts[1]);
                        facts.push(terms.is(parts[0], outside));
                    }
                    Head::Is => {
                        let outside = terms.not(parts[1]);
                        description = terms.make(Head::And, [parts[0], outside]);
                    }
                    _ => facts.push(terms.not(goal)),
                }
                situations.push(Self { description, facts });
            }
        }
        situations
    }
}

#[derive(Default)]
pub(super) struct Prover {
    pub compiler: Compiler,
    pub viewpoints: Viewpoints,
    pub assertions: Vec<Assertion>,
    settings: Settings,
    /// How many assertions are in the fields below.
    digested: usize,
    fixed: Vec<Premise>,
    /// The viewpoints that guard a fixed premise.
    guarded: FixedBitSet,
    /// Defaults, and the statements that have no exact translation, each with its assertion.
    schemas: Vec<(usize, Schema)>,
    play: Play,
    /// The assertions that have `↑`, and the concepts of the others.
    reflective: Vec<(usize, Term)>,
    own_concepts: TermSet,
    viewpoint: Viewpoint,
    /// That just the visible viewpoints hold.
    assumption: Option<Concept>,
    stage: Stage,
    theories: Option<Theories>,
    /// How many problems the oracle was given.
    pub problems: u64,
}

impl Prover {
    pub fn settings(&self) -> &Settings {
        &self.settings
    }

    pub fn configure(&mut self, settings: Settings) {
        self.compiler.budget = settings.budget.clone();
        (self.settings, self.theories) = (settings, None);
    }

    pub fn terms(&mut self) -> &mut Terms {
        &mut self.compiler.terms
    }

    /// Whether a statement follows. Like all questions, it needs [`Self::enter`] first.
    pub fn entails(&mut self, statement: Term) -> Result<Answer> {
        let mut answer = Answer::Yes;
        for situation in Situation::against(self.terms(), statement) {
            match self.is_possible(&situation)? {
                Answer::Yes => return Ok(Answer::No),
                Answer::No => {}
                _ => answer = Answer::Unknown,
            }
        }
        Ok(answer)
    }

    pub fn is_possible(&mut self, situation: &Situation) -> Result<Answer> {
        let before = self.compiler.approximations;
        if self.refutes(situation)? {
            return Ok(Answer::No);
        }
        let is_exact = self.stage.strong.is_empty() && self.compiler.approximations == before;
        Ok(if is_exact || self.has_model(situation, Bound::Below)? { Answer::Yes } else { Answer::Unknown })
    }

    /// Whether a situation is known to be impossible.
    pub fn refutes(&mut self, situation: &Situation) -> Result<bool> {
        Ok(!self.has_model(situation, Bound::Above)?)
    }

    /// Whether the viewpoint is known to have no model.
    pub fn is_inconsistent(&mut self) -> Result<bool> {
        if let Some(&known) = self.theories.as_ref().and_then(|theories| theories.consistent.get(&self.viewpoint)) {
            return Ok(!known);
        }
        let (is_refuted, viewpoint) = (self.refutes(&Situation::of(Term::SOMETHING))?, self.viewpoint);
        self.theories().consistent.insert(viewpoint, !is_refuted);
        Ok(is_refuted)
    }

    /// The candidates that the subject is known to be in or, with `is_subject`, that are known to be in it.
    /// Most are not, so they are denied together, and by halves where that fails. Also whether no other is.
    pub fn related(&mut self, other: Term, candidates: &[Term], is_subject: bool) -> Result<(Vec<Term>, bool)> {
        let (mut found, mut is_complete, mut stack) = (Vec::new(), true, vec![candidates]);
        while let Some(group) = stack.pop() {
            let terms = self.terms();
            let outside = terms.not(other);
            let are_individuals = group.iter().all(|&term| terms.head(term).is_individual());
            let situation = match (is_subject, group) {
                (_, []) => continue,
                (false, _) => {
                    let parts: Vec<Term> = group.iter().map(|&candidate| terms.not(candidate)).chain([other]).collect();
                    Some(Situation::of(terms.make(Head::And, parts)))
                }
                (true, _) if are_individuals => {
                    let facts = group.iter().map(|&individual| terms.is(individual, outside)).collect();
                    Some(Situation { description: Term::SOMETHING, facts })
                }
                (true, &[only]) => Some(Situation::of(terms.make(Head::And, [only, outside]))),
                (true, _) => None,
            };
            match (situation.map(|situation| self.is_possible(&situation)).transpose()?, group) {
                (Some(Answer::Yes), _) => {}
                (Some(Answer::No), &[only]) => found.push(only),
                (_, [_]) => is_complete = false,
                _ => stack.extend(group.rchunks(group.len().div_ceil(2))),
            }
        }
        Ok((found, is_complete))
    }

    fn concepts(&mut self, situation: &Situation, bound: Bound) -> Result<Vec<Concept>> {
        let mut concepts = Vec::from_iter(self.assumption);
        if situation.description != Term::SOMETHING {
            let root = self.compiler.concept(situation.description, bound)?;
            concepts.push(self.compiler.objects(root));
        }
        for &fact in &situation.facts {
            concepts.push(self.compiler.concept(fact, bound)?);
        }
        self.compiler.note_fillers(&concepts);
        Ok(concepts)
    }

    /// From above, this asks the weaker theory, and from below the stronger one.
    fn has_model(&mut self, situation: &Situation, bound: Bound) -> Result<bool> {
        let concepts = self.concepts(situation, bound)?;
        self.problems += 1;
        self.with_theory(bound, |theory, compiler| has_model(theory, compiler, &concepts))
    }

    fn theories(&mut self) -> &mut Theories {
        let version = self.compiler.structure_version();
        self.theories.take_if(|theories| theories.structure_version != version);
        let Self { compiler, fixed, stage, theories, .. } = self;
        theories.get_or_insert_with(|| {
            for premise in [&*fixed, &stage.shared, &stage.weak, &stage.strong].into_iter().flatten() {
                compiler.note_fillers(&premise.axiom.concepts());
            }
            let individuals: Vec<Term> = compiler.individuals().into();
            let names: Box<[_]> = individuals.into_iter().map(|individual| compiler.individual(individual)).collect();
            let axioms = compiler.structure().into_iter().chain((names.len() > 1).then_some(Axiom::Different(names)));
            let structure: Vec<Premise> =
                axioms.map(|axiom| Premise { axiom, is_default: false, source: None }).collect();
            let mut sources = Vec::new();
            compiler.ontology.statements.clear();
            for premise in [&*fixed, &structure, &stage.shared, &stage.weak, &stage.strong].into_iter().flatten() {
                compiler.ontology.add(premise.axiom.clone(), premise.is_default, Position::default());
                sources.push(premise.source);
            }
            let weak_end = (sources.len() - stage.strong.len()) as u32;
            Theories {
                structure_version: compiler.structure_version(),
                sources,
                shared: weak_end - stage.weak.len() as u32,
                weak_end,
                weak: None,
                strong: None,
                consistent: HashMap::new(),
            }
        })
    }

    fn theory_of(&mut self, statements: impl Iterator<Item = u32>) -> Theory {
        Theory::new(Oracle::of_statements(&mut self.compiler.ontology, statements, self.settings.clone()))
    }

    /// A theory whose work fails is dropped, since it may have stopped half way.
    fn with_theory<T>(
        &mut self,
        bound: Bound,
        work: impl FnOnce(&mut Theory, &mut Compiler) -> Result<T>,
    ) -> Result<T> {
        self.settings.budget.check()?;
        let is_weak = bound == Bound::Above || self.stage.strong.is_empty();
        let theories = self.theories();
        let (kept, own) = match is_weak {
            true => (theories.weak.take(), theories.shared..theories.weak_end),
            false => (theories.strong.take(), theories.weak_end..theories.sources.len() as u32),
        };
        let statements = (0..theories.shared).chain(own);
        let mut theory = kept.unwrap_or_else(|| self.theory_of(statements));
        let result = work(&mut theory, &mut self.compiler)?;
        if let Some(theories) = &mut self.theories {
            *(if is_weak { &mut theories.weak } else { &mut theories.strong }) = Some(theory);
        }
        Ok(result)
    }
}

fn has_model(theory: &mut Theory, compiler: &Compiler, concepts: &[Concept]) -> Result<bool> {
    if !theory.is_consistent(&compiler.ontology)? {
        return Ok(false);
    }
    theory.prepare(&compiler.ontology, concepts)?;
    theory.oracle.is_satisfiable(&compiler.ontology, Problem::of(concepts))
}
