//! CEGAR tableaux (Goré and Kikkert, TABLEAUX 2021), extended to SROIQ with data values.
//!
//! One object is solved propositionally at a time ([`choose`]). Its neighbours are then checked
//! ([`neighbours`]), and each that cannot be had yields a lemma, which holds of every object. Objects are shared
//! by label, and cycles are a greatest fixpoint ([`search`]). Where no clause leaves a choice the solver is
//! never started, and what remains is consequence-based saturation ([`saturate`]).

mod absorb;
mod choose;
mod columns;
mod compile;
mod counting;
mod joint;
mod neighbours;
mod node;
mod object;
mod probe;
mod program;
mod reuse;
mod saturate;
mod search;
mod session;
mod term;
mod trail;
mod values;

use hashbrown::{HashMap, HashSet};

use super::roles::Roles;
use super::{Core, Fact, Problem, Settings};
use crate::Result;
use crate::model::{Axiom, Concept, Name, Ontology};
use choose::Sessions;
use compile::Compiler;
use node::Nodes;
use object::Model;
use saturate::{Applies, Scope};
use search::Root;
use term::{Anchor, Lit, Term};
use trail::Trail;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Counters {
    /// How many objects had a disjunction that saturation left open.
    pub choices: u64,
    pub sat_calls: u64,
}

#[derive(Clone)]
pub(super) struct Tableau {
    compiler: Compiler,
    trail: Trail,
    sessions: Sessions,
    nodes: Nodes,
    /// The literals of the node whose neighbours are being checked.
    model: Model,
    nogoods: columns::Nogoods,
    /// Sets of restrictions on data values that can be met together.
    met_values: HashSet<Box<[Lit]>>,
    individuals: joint::Individuals,
    /// The literals of the last root, of which the first `forced` needed no choice.
    root: Vec<Lit>,
    forced: usize,
    root_place: Anchor,
    pub settings: Settings,
    pub counters: Counters,
}

impl Tableau {
    pub fn new(roles: Roles, datatypes: HashMap<Name, Concept>, settings: Settings) -> Self {
        Self {
            compiler: Compiler::new(roles, datatypes),
            trail: Trail::default(),
            sessions: Sessions::default(),
            nodes: Nodes::default(),
            model: Model::default(),
            nogoods: columns::Nogoods::default(),
            met_values: HashSet::new(),
            individuals: joint::Individuals::default(),
            root: Vec::new(),
            forced: 0,
            root_place: Anchor::SELF,
            settings,
            counters: Counters::default(),
        }
    }

    pub fn roles(&self) -> &Roles {
        &self.compiler.program.roles
    }

    fn terms(&self) -> &term::Terms {
        &self.compiler.program.terms
    }

    /// Adds a strict axiom that is supported.
    pub fn add(&mut self, ontology: &Ontology, axiom: &Axiom) {
        self.compiler.add(ontology, axiom);
    }

    pub fn add_default(&mut self, ontology: &Ontology, index: usize, antecedent: Concept, consequent: Concept) {
        self.compiler.include(ontology, antecedent, consequent, Some(index));
    }

    /// Makes the axioms added so far take effect. Lemmas outlive them, and models do not.
    fn flush(&mut self) {
        if self.compiler.flush() {
            self.nodes = Nodes::default();
            self.individuals.forget_model();
        }
    }

    /// Looks for an object as the problem describes it. The assertions must be consistent.
    pub fn solve(&mut self, ontology: &Ontology, problem: Problem<'_>) -> Result<Option<Core>> {
        let mut label: Vec<Lit> = problem.concepts.iter().map(|&c| self.compiler.lit(ontology, c)).collect();
        let mut named = HashMap::with_capacity(problem.individuals.len());
        for (position, &individual) in problem.individuals.iter().enumerate() {
            let anchor = self.compiler.anchor(individual);
            let itself = self.compiler.program.terms.nominal(anchor);
            label.push(self.compiler.program.terms.at(anchor, itself));
            named.insert(anchor, position);
        }
        self.flush();
        let applies = |place: Anchor, default: u32| match place {
            Anchor::SELF | Anchor::QUERIED => problem.defaults.is_some_and(|on| on(default as usize)),
            _ => named.get(&place).is_some_and(|&position| (problem.obeys)(position, default as usize)),
        };
        let defaults = (problem.defaults.is_some() || !named.is_empty()).then_some(&applies as Applies<'_>);
        let terms = &self.compiler.program.terms;
        if !label.iter().any(|&lit| matches!(terms.get(lit), Term::At(..))) {
            let scope = Scope { joint: false, defaults };
            self.root_place = Anchor::SELF;
            let root = Root { label: &label, individuals: &[], scope, greedy: problem.is_easy };
            if let Some(core) = self.search(ontology, root)? {
                return Ok(Some(self.explain(problem, &label, &named, &core)));
            }
            if self.fits_the_individuals() {
                return Ok(None);
            }
        }
        let terms = &mut self.compiler.program.terms;
        let label: Vec<Lit> = label.into_iter().map(|lit| terms.at(Anchor::QUERIED, lit)).collect();
        self.root_place = Anchor::QUERIED;
        let core = self.solve_jointly(ontology, &label, Anchor::QUERIED, defaults)?;
        Ok(core.map(|core| self.explain(problem, &label, &named, &core)))
    }

    fn explain(&self, problem: Problem<'_>, label: &[Lit], named: &HashMap<Anchor, usize>, core: &[Lit]) -> Core {
        let terms = &self.compiler.program.terms;
        let mut left: HashSet<Lit> = core.iter().copied().collect();
        let concepts = problem.concepts.iter().zip(label).filter(|(_, lit)| left.remove(*lit)).map(|(&c, _)| c);
        let mut found = Core { concepts: concepts.collect(), ..Core::default() };
        for (place, lit) in core.iter().map(|&lit| terms.locate(lit)) {
            match (terms.get(lit), named.get(&place)) {
                (Term::Guard(_), Some(&position)) => found.individuals.push(position),
                (Term::Guard(default), None) => found.defaults.push(default as usize),
                _ => {}
            }
        }
        found.defaults.sort_unstable();
        found.defaults.dedup();
        found
    }

    /// What holds in the last model, of the queried object and of the individuals solved with it.
    pub fn facts(&self) -> impl Iterator<Item = Fact> + '_ {
        self.root.iter().enumerate().filter_map(|(position, &lit)| {
            let (place, lit) = self.compiler.program.terms.locate(lit);
            let individual = if place == self.root_place { None } else { Some(self.compiler.individual(place)?) };
            Some(Fact { individual, concept: self.compiler.origin(lit)?, is_forced: position < self.forced })
        })
    }
}
