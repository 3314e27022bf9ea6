//! The classical oracle: is there an object with these concepts, to which these defaults apply?
//!
//! Every semantics is a series of such questions. The oracle takes in just the axioms that the questions so far
//! can depend on ([`module`]), and hands each to the cheapest engine that is complete for it.

mod data;
mod fragment;
mod graph;
mod integer;
pub(crate) mod lists;
mod module;
pub(crate) mod partition;
mod roles;
mod snapshot;
mod structural;
mod subsumers;
mod support;
pub(crate) mod surface;
mod tableau;
mod taxonomy;
#[cfg(test)]
pub(crate) mod tests;
pub(crate) mod typical;

use std::sync::Arc;

use fixedbitset::FixedBitSet;
use hashbrown::HashMap;

use crate::model::{Axiom, Concept, Concepts, Name, Ontology, Role};
use crate::{Budget, Result, Solver};
pub use fragment::Engine;
use graph::Graph;
use module::{Locality, Module};
use roles::Roles;
pub(crate) use roles::check_role_hierarchy;
use support::Support;
use tableau::Tableau;
pub(crate) use taxonomy::Taxonomy;

/// New axioms void the tableau's models. After so many additions it is given the whole knowledge base.
const ADDITIONS: u32 = 6;

#[derive(Clone, Debug)]
pub(crate) struct Settings {
    pub solver: Solver,
    pub budget: Budget,
    /// Off, every choice goes to the SAT solver: the tests compare the two.
    pub shortcuts: bool,
    /// 0 means one for each core.
    pub threads: usize,
}

impl Default for Settings {
    fn default() -> Self {
        Self { solver: Solver::default(), budget: Budget::unlimited(), shortcuts: true, threads: 0 }
    }
}

/// A description of one object.
#[derive(Clone, Copy)]
pub(crate) struct Problem<'a> {
    /// What it is an instance of. For facts about individuals, see [`assertion`].
    pub concepts: &'a [Concept],
    /// Whether the default with an index holds of it. Its neighbours are bound by none.
    pub defaults: Option<&'a dyn Fn(usize) -> bool>,
    /// Whether a model is expected, so that it pays to try for one before starting the SAT solver.
    pub is_easy: bool,
    /// Individuals that defaults are applied to.
    pub individuals: &'a [Name],
    /// Whether the individual at a position satisfies the default with an index.
    pub obeys: &'a dyn Fn(usize, usize) -> bool,
}

impl<'a> Problem<'a> {
    pub fn of(concepts: &'a [Concept]) -> Self {
        Self { concepts, defaults: None, is_easy: true, individuals: &[], obeys: &|_, _| false }
    }

    pub fn with(self, defaults: &'a dyn Fn(usize) -> bool) -> Self {
        Self { defaults: Some(defaults), ..self }
    }

    /// Applies defaults to named individuals, which the model then describes too.
    pub fn at(self, individuals: &'a [Name], obeys: &'a dyn Fn(usize, usize) -> bool) -> Self {
        Self { individuals, obeys, ..self }
    }

    /// For a problem that is as likely as not to have no model.
    pub fn hard(self) -> Self {
        Self { is_easy: false, ..self }
    }
}

/// A part of a problem that has no model either. It need not be minimal.
#[derive(Clone, Debug, Default)]
pub(crate) struct Core {
    pub concepts: Vec<Concept>,
    pub defaults: Vec<usize>,
    /// The positions of the problem's individuals whose defaults it needs.
    pub individuals: Vec<usize>,
}

/// Something that a model makes true. A class name that is in no fact is false.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Fact {
    /// Whom it is about, unless that is the queried object.
    pub individual: Option<Name>,
    pub concept: Concept,
    /// Whether it was derived without a choice, and so holds in every model of the problem.
    pub is_forced: bool,
}

/// `antecedent usually consequent`. Identical defaults are one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Defeasible {
    pub antecedent: Concept,
    pub consequent: Concept,
}

/// The concept that holds of every object if the individual is in `class`, and else of none.
/// Such concepts can be combined like any others.
pub(crate) fn assertion(concepts: &mut Concepts, individual: Name, class: Concept) -> Concept {
    let nominal = concepts.nominal(individual);
    let both = concepts.and([nominal, class]);
    concepts.some(Role::named(Name::TOP_ROLE), both)
}

/// How much of the module an engine has been given.
#[derive(Clone, Copy, Debug, Default)]
struct Fed {
    statements: usize,
    empty: usize,
}

#[derive(Clone)]
pub(crate) struct Oracle {
    statements: Arc<[u32]>,
    defaults: Arc<[Defeasible]>,
    /// Each defeasible statement with each of its defaults, sorted.
    stated: Vec<(u32, u32)>,
    /// The statements that are left out, and why.
    unsupported: HashMap<u32, String>,
    support: Support,
    locality: Arc<Locality>,
    /// The module of the assertions and of all that was asked.
    module: Module,
    /// The module of the assertions alone, from which that of one query is found.
    base: Option<Module>,
    /// Concepts that ranking has shown to be empty.
    empty: Vec<Concept>,
    /// Until the module is more than a network.
    graph: Option<(Graph, Fed)>,
    tableau: Tableau,
    fed: Fed,
    compiled: FixedBitSet,
    additions: u32,
    /// The engine of the last answer, and the most general one that was needed so far.
    last: Engine,
    most: Option<Engine>,
}

impl Oracle {
    /// An oracle for all the statements. It has no part in Reiter defaults.
    pub fn new(ontology: &mut Ontology, settings: Settings) -> Self {
        Self::of_statements(ontology, 0..ontology.statements.len() as u32, settings)
    }

    /// An oracle for some statements, in ascending order. It takes time in the size of the whole ontology.
    pub fn of_statements(ontology: &mut Ontology, statements: impl Iterator<Item = u32>, settings: Settings) -> Self {
        let is_reiter = |&index: &u32| matches!(ontology.statements[index as usize].axiom, Axiom::Default { .. });
        let statements: Arc<[u32]> = statements.filter(|index| !is_reiter(index)).collect();
        let roles = Roles::new(ontology, &statements);
        let mut support = Support::new(ontology, &statements);
        let (mut defaults, mut stated, mut unsupported) = (Vec::new(), Vec::new(), HashMap::new());
        let mut known = HashMap::new();
        for &index in statements.iter() {
            let statement = &ontology.statements[index as usize];
            if let Some(reason) = support.statement_flaw(ontology, &roles, index as usize) {
                unsupported.insert(index, reason);
            } else if statement.defeasible {
                for (antecedent, consequent) in statement.axiom.as_defaults(&mut ontology.concepts) {
                    let default = *known.entry(Defeasible { antecedent, consequent }).or_insert_with_key(|&default| {
                        defaults.push(default);
                        defaults.len() as u32 - 1
                    });
                    stated.push((index, default));
                }
            }
        }
        let locality = Arc::new(Locality::new(ontology, &statements));
        Self {
            module: Module::new(ontology, &locality),
            graph: settings.shortcuts.then(Default::default),
            tableau: Tableau::new(roles, support.datatypes().clone(), settings),
            compiled: FixedBitSet::with_capacity(ontology.statements.len()),
            statements,
            defaults: defaults.into(),
            stated,
            unsupported,
            support,
            locality,
            base: None,
            empty: Vec::new(),
            fed: Fed::default(),
            additions: 0,
            last: Engine::Graph,
            most: None,
        }
    }

    pub fn settings(&self) -> &Settings {
        &self.tableau.settings
    }

    pub fn configure(&mut self, settings: Settings) {
        self.tableau.settings = settings;
    }

    pub fn defaults(&self) -> &Arc<[Defeasible]> {
        &self.defaults
    }

    /// Each supported defeasible statement with each of its defaults, in the order of the statements.
    pub fn stated_defaults(&self) -> impl Iterator<Item = (usize, usize)> + '_ {
        self.stated.iter().map(|&(statement, default)| (statement as usize, default as usize))
    }

    /// The defaults that a statement stands for.
    pub fn defaults_of(&self, statement: u32) -> impl Iterator<Item = usize> + '_ {
        defaults_of(&self.stated, statement)
    }

    /// The statements that the questions so far can depend on. New ones come last.
    pub fn module(&self) -> &[u32] {
        self.module.statements()
    }

    /// Widens the module, so that it serves questions about these concepts.
    pub fn focus(&mut self, ontology: &Ontology, concepts: &[Concept]) {
        self.module.extend(ontology, &self.locality, concepts);
    }

    /// Widens the module by some statements, and all that they depend on.
    pub fn focus_on_statements(&mut self, ontology: &Ontology, statements: &[u32]) {
        self.module.extend_with(ontology, &self.locality, statements);
    }

    /// The statements in the module of these concepts and the assertions, whatever else was asked.
    pub fn module_of(&mut self, ontology: &Ontology, concepts: &[Concept]) -> Vec<u32> {
        let base = self.base.get_or_insert_with(|| Module::new(ontology, &self.locality));
        base.supposing(ontology, &self.locality, concepts)
    }

    /// Why a statement is left out, if it is.
    pub fn flaw(&self, statement: u32) -> Option<&str> {
        self.unsupported.get(&statement).map(String::as_str)
    }

    /// All the statements that are left out, in order.
    pub fn unsupported(&self) -> Vec<u32> {
        let mut all: Vec<u32> = self.unsupported.keys().copied().collect();
        all.sort_unstable();
        all
    }

    /// The statements that are left out although a question about these concepts could depend on them.
    pub fn doubts(&mut self, ontology: &Ontology, concepts: &[Concept]) -> Vec<u32> {
        self.focus(ontology, concepts);
        if !self.unsupported.keys().any(|&statement| self.module.contains(statement)) {
            return Vec::new();
        }
        let mut doubts = self.module_of(ontology, concepts);
        doubts.retain(|statement| self.unsupported.contains_key(statement));
        doubts.sort_unstable();
        doubts
    }

    /// Why no problem may hold this concept, if that is so.
    pub fn concept_flaw(&mut self, ontology: &Ontology, concept: Concept) -> Option<String> {
        self.support.class_flaw(ontology, self.tableau.roles(), concept)
    }

    /// Adds the strict axiom that a concept of the module has no instance.
    pub fn assert_empty(&mut self, concept: Concept) {
        self.empty.push(concept);
    }

    /// Whether the strict axioms have a model. The other questions take for granted that they do.
    pub fn is_consistent(&mut self, ontology: &Ontology) -> Result<bool> {
        self.settings().budget.check()?;
        self.feed_graph(ontology);
        if let Some((graph, _)) = &mut self.graph {
            return graph.is_consistent(&self.tableau.settings.budget);
        }
        self.ask_tableau(ontology, |tableau| tableau.is_consistent(ontology))
    }

    /// Returns a core if there is no such object. Otherwise [`Self::facts`] describes one.
    pub fn refute(&mut self, ontology: &Ontology, problem: Problem<'_>) -> Result<Option<Core>> {
        self.focus(ontology, problem.concepts);
        self.feed_graph(ontology);
        if let Some((graph, _)) = &mut self.graph
            && problem.individuals.is_empty()
            && let Some(verdict) = graph.solve(ontology, problem, &self.tableau.settings.budget)?
        {
            self.used(Engine::Graph);
            return Ok(verdict);
        }
        self.ask_tableau(ontology, |tableau| tableau.solve(ontology, problem))
    }

    pub fn is_satisfiable(&mut self, ontology: &Ontology, problem: Problem<'_>) -> Result<bool> {
        Ok(self.refute(ontology, problem)?.is_none())
    }

    /// Whether the strict axioms make every `sub` a `sup`.
    pub fn subsumes(&mut self, ontology: &Ontology, sup: Concept, sub: Concept) -> Result<bool> {
        self.focus(ontology, &[sub, sup]);
        if self.settings().shortcuts
            && self.module().is_empty()
            && let Some(verdict) = structural::subsumes(ontology, sup, sub)
        {
            self.used(Engine::Structural);
            return Ok(verdict);
        }
        Ok(!self.is_satisfiable(ontology, Problem::of(&[sub, !sup]).hard())?)
    }

    /// What the model of the last problem derives. It has every true class name, and only some other concepts.
    pub fn facts(&self) -> impl Iterator<Item = Fact> + '_ {
        let graph = self.graph.as_ref().filter(|_| self.last == Engine::Graph).map(|(graph, _)| graph.facts());
        let tableau = graph.is_none().then(|| self.tableau.facts());
        graph.into_iter().flatten().chain(tableau.into_iter().flatten())
    }

    /// The [`Self::facts`] about the queried object.
    pub fn own_facts(&self) -> impl Iterator<Item = Fact> + '_ {
        self.facts().filter(|fact| fact.individual.is_none())
    }

    pub fn sat_calls(&self) -> u64 {
        self.tableau.counters.sat_calls
    }

    /// The most general engine that any question has needed.
    pub fn engine(&self) -> Engine {
        self.most.unwrap_or(Engine::Graph)
    }

    /// The name of the least logic that has the module and the questions.
    pub fn fragment(&self, ontology: &Ontology, asked: &[Concept]) -> String {
        fragment::name(ontology, self.module(), asked)
    }

    fn used(&mut self, engine: Engine) {
        (self.last, self.most) = (engine, self.most.max(Some(engine)));
    }

    fn feed_graph(&mut self, ontology: &Ontology) {
        let Some((graph, fed)) = &mut self.graph else { return };
        let (module, empty) = (self.module.statements(), &self.empty);
        let is_network = module[fed.statements..].iter().all(|&index| match &ontology.statements[index as usize] {
            _ if self.unsupported.contains_key(&index) => true,
            statement if statement.defeasible => defaults_of(&self.stated, index).all(|default| {
                let Defeasible { antecedent, consequent } = self.defaults[default];
                graph.include(ontology, antecedent, consequent, Some(default))
            }),
            statement => graph.add(ontology, &statement.axiom),
        });
        let is_network =
            is_network && empty[fed.empty..].iter().all(|&c| graph.include(ontology, c, Concept::NOTHING, None));
        *fed = Fed { statements: module.len(), empty: empty.len() };
        if !is_network {
            self.graph = None;
        }
    }

    fn ask_tableau<T>(&mut self, ontology: &Ontology, ask: impl FnOnce(&mut Tableau) -> Result<T>) -> Result<T> {
        self.feed_tableau(ontology)?;
        let choices = self.tableau.counters.choices;
        let answer = ask(&mut self.tableau);
        self.used(if self.tableau.counters.choices > choices { Engine::Sat } else { Engine::Saturation });
        answer
    }

    fn feed_tableau(&mut self, ontology: &Ontology) -> Result<()> {
        let fresh = &self.module.statements()[self.fed.statements..];
        if !fresh.is_empty() && self.additions < ADDITIONS {
            let mut fresh = if self.additions + 1 == ADDITIONS { &self.statements } else { fresh }.to_vec();
            // In the order of the file, what is read together lies together in memory.
            fresh.sort_unstable();
            for (count, index) in fresh.into_iter().enumerate() {
                if count % 4096 == 0 {
                    self.tableau.settings.budget.check()?;
                }
                let statement = &ontology.statements[index as usize];
                if self.compiled.put(index as usize) || self.unsupported.contains_key(&index) {
                    continue;
                }
                if !statement.defeasible {
                    self.tableau.add(ontology, &statement.axiom);
                    continue;
                }
                for default in defaults_of(&self.stated, index) {
                    let Defeasible { antecedent, consequent } = self.defaults[default];
                    self.tableau.add_default(ontology, default, antecedent, consequent);
                }
            }
            self.additions += 1;
        }
        for &concept in &self.empty[self.fed.empty..] {
            self.tableau.add(ontology, &Axiom::SubClass(concept, Concept::NOTHING));
        }
        self.fed = Fed { statements: self.module.statements().len(), empty: self.empty.len() };
        Ok(())
    }
}

fn defaults_of(stated: &[(u32, u32)], statement: u32) -> impl Iterator<Item = usize> + '_ {
    let from = stated[stated.partition_point(|&(other, _)| other < statement)..].iter();
    from.take_while(move |&&(other, _)| other == statement).map(|&(_, default)| default as usize)
}
