//! The premises among which a justification is sought.
//!
//! Every module has all the assertions, and most of them are about others. So a goal is first tried with those
//! nearest to its individuals, and the module of just these.

use hashbrown::HashSet;

use super::{Explainer, Goal, Premise};
use crate::Result;
use crate::classical::Oracle;
use crate::classical::lists::Lists;
use crate::model::{Axiom, Concept, Name, Ontology, Shape};

/// How many assertions are tried first, and by what factor their number then grows.
const NEAREST: usize = 16;

pub(super) struct Assertions {
    count: usize,
    /// By the individuals that they name.
    about: Lists<u32>,
    /// For the modules of the other statements. Where there are few assertions, the theory's modules serve.
    terminology: Option<Oracle>,
}

impl Assertions {
    fn new(ontology: &mut Ontology, oracle: &Oracle) -> Self {
        let (mut about, mut others) = (Lists::default(), Vec::new());
        for (statement, index) in ontology.statements.iter().zip(0..) {
            let individuals = statement.axiom.individuals();
            others.extend(individuals.is_empty().then_some(index));
            individuals.into_iter().for_each(|individual| about.push(individual.index(), index));
        }
        let count = ontology.statements.len() - others.len();
        let terminology = || Oracle::of_statements(ontology, others.into_iter(), oracle.settings().clone());
        Self { count, about, terminology: (count > NEAREST).then(terminology) }
    }

    /// At most so many assertions, the nearest to these individuals first.
    fn near(&self, ontology: &Ontology, mut individuals: Vec<Name>, most: usize) -> Vec<u32> {
        let (mut found, mut seen, mut visited) = (Vec::new(), HashSet::new(), HashSet::new());
        let mut next = 0;
        while let Some(&individual) = individuals.get(next).filter(|_| found.len() < most) {
            next += 1;
            if visited.insert(individual) {
                let fresh = self.about.iter(individual.index()).filter(|&index| seen.insert(index));
                for index in fresh.take(most - found.len()) {
                    found.push(index);
                    individuals.extend(ontology.statements[index as usize].axiom.individuals());
                }
            }
        }
        found
    }
}

/// The individuals that some concepts name.
fn individuals_in(ontology: &Ontology, concepts: &[Concept]) -> Vec<Name> {
    let nominal = |shape| if let Shape::Nominal(individual) = shape { Some(individual) } else { None };
    parts_of(ontology, concepts.iter().copied())
        .into_iter()
        .filter_map(|c| nominal(ontology.concepts.shape(c)))
        .collect()
}

/// Some concepts and all inside them, each once and not negated.
pub(crate) fn parts_of(ontology: &Ontology, concepts: impl IntoIterator<Item = Concept>) -> Vec<Concept> {
    let (mut parts, mut seen) = (Vec::new(), HashSet::new());
    parts.extend(concepts.into_iter().map(Concept::positive).filter(|&part| seen.insert(part)));
    let mut next = 0;
    while let Some(&part) = parts.get(next) {
        let shape = ontology.concepts.shape(part);
        parts.extend(shape.parts().iter().map(|inner| inner.positive()).filter(|&inner| seen.insert(inner)));
        next += 1;
    }
    parts
}

impl Explainer<'_> {
    /// A minimal set of premises for a goal that the theory shows.
    pub fn support(&mut self, goal: &Goal) -> Result<Vec<Premise>> {
        let premises = self.candidates(goal)?;
        self.trial().minimise(&premises, goal)
    }

    fn candidates(&mut self, goal: &Goal) -> Result<Vec<Premise>> {
        if !matches!(goal, Goal::Inconsistent) {
            self.theory.prepare(self.ontology, goal.concepts())?;
            let mut most = NEAREST;
            while let Some((statements, is_last)) = self.module_near(goal.concepts(), most) {
                let premises = self.premises(&statements, goal);
                if self.trial().shows(&premises, goal)? {
                    return Ok(premises);
                } else if is_last {
                    break;
                }
                most *= NEAREST;
            }
        }
        let module = self.theory.oracle.module_of(self.ontology, goal.concepts());
        Ok(self.premises(&module, goal))
    }

    /// The nearest assertions with their module, and whether no others are connected to them.
    fn module_near(&mut self, concepts: &[Concept], most: usize) -> Option<(Vec<u32>, bool)> {
        let (ontology, oracle) = (&mut *self.ontology, &self.theory.oracle);
        let assertions = self.memory.assertions.get_or_insert_with(|| Assertions::new(ontology, oracle));
        if assertions.count <= most {
            return None;
        }
        let mut statements = assertions.near(ontology, individuals_in(ontology, concepts), most);
        let (is_last, mut signature) = (statements.len() < most, concepts.to_vec());
        for &index in &statements {
            let axiom = &ontology.statements[index as usize].axiom;
            signature.extend(axiom.concepts());
            signature.extend(axiom.roles().into_iter().map(|role| ontology.concepts.some(role, Concept::THING)));
        }
        statements.extend(assertions.terminology.as_mut()?.module_of(ontology, &signature));
        Some((statements, is_last))
    }

    /// The module of some concepts. Many assertions are left out, unless a nominal or the top role leads to them.
    pub fn module(&mut self, concepts: &[Concept]) -> Vec<u32> {
        if let Some((statements, _)) = self.module_near(concepts, NEAREST) {
            let ontology = &*self.ontology;
            let axioms = || statements.iter().map(|&index| &ontology.statements[index as usize].axiom);
            let reaches = |part| match ontology.concepts.shape(part) {
                Shape::AtLeast(_, role, _) => role.name().is_built_in(),
                shape => matches!(shape, Shape::Nominal(_)),
            };
            let parts = parts_of(ontology, axioms().flat_map(Axiom::concepts).chain(concepts.iter().copied()));
            if !parts.into_iter().any(reaches) && !axioms().flat_map(Axiom::roles).any(|r| r.name().is_built_in()) {
                return statements;
            }
        }
        self.theory.oracle.module_of(self.ontology, concepts)
    }

    /// The supported strict statements, and then those defaults that can serve the goal as premises.
    pub fn premises(&self, statements: &[u32], goal: &Goal) -> Vec<Premise> {
        let (oracle, ranks) = (&self.theory.oracle, &self.theory.ranks);
        let is_strict =
            |index: u32| !self.ontology.statements[index as usize].defeasible && oracle.flaw(index).is_none();
        let strict = statements.iter().filter(|&&index| is_strict(index));
        let mut premises: Vec<Premise> = strict.map(|&statement| Premise { statement, default: None }).collect();
        let takes_all = matches!(goal, Goal::Inconsistent | Goal::Ranked(_));
        for &statement in statements.iter().filter(|&&index| self.ontology.statements[index as usize].defeasible) {
            let serving = oracle.defaults_of(statement).filter(|&default| takes_all || ranks.get(default).is_none());
            premises.extend(serving.map(|default| Premise { statement, default: Some(oracle.defaults()[default]) }));
        }
        premises
    }
}
