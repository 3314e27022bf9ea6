//! The reasoner that programs use: it owns a knowledge base, and starts each engine when it is first needed.

mod coherence;
mod compare;
mod defaults;
mod describe;
mod explain;
mod hierarchy;
mod instances;
mod quantifiers;
mod query;
mod ranking;
mod semantics;
mod typical_hierarchy;

use std::sync::atomic::{AtomicU64, Ordering};

use hashbrown::HashSet;

use crate::classical::typical::Quantifiers;
use crate::classical::{Oracle, Settings, Taxonomy, check_role_hierarchy};
use crate::defeasible::Theory;
use crate::formats::{QueryParser, Renderer};
use crate::inheritance::Network;
use crate::model::{Axiom, Concept, Ontology};
use crate::{Budget, Engine, Error, ErrorKind, KnowledgeBase, Location, Result, Solver, Warning};
pub use coherence::Coherence;
pub use compare::Verdict;
pub use describe::Description;
pub use hierarchy::{Class, Hierarchy, Node, Placement};
pub use instances::{Individual, Instances};
pub(crate) use query::Family;
pub use query::{Answer, Query};
pub use ranking::{RankedDefault, Ranking};
pub use semantics::Semantics;

/// How many unsupported axioms one call names.
const NAMED_DOUBTS: usize = 20;

/// Answers queries about one knowledge base, and keeps what it learns for the next.
///
/// ```
/// use ceteris::{Answer, KnowledgeBase, Reasoner, Semantics};
///
/// let kb = KnowledgeBase::parse(
///     "Bird usually Flies
///      Bird usually HasWings
///      Penguin isa Bird
///      Penguin usually not Flies",
/// )?;
/// let mut reasoner = Reasoner::new(kb);
/// assert_eq!(reasoner.ask("Penguin isa Nothing", Semantics::Rational)?, Answer::No);
/// assert_eq!(reasoner.ask("Penguin usually HasWings", Semantics::Rational)?, Answer::No);
/// assert_eq!(reasoner.ask("Penguin usually HasWings", Semantics::Lexicographic)?, Answer::Yes);
/// # Ok::<(), ceteris::Error>(())
/// ```
pub struct Reasoner {
    pub(crate) kb: KnowledgeBase,
    pub(crate) settings: Settings,
    pub(crate) approximate: bool,
    pub(crate) parser: QueryParser,
    pub(crate) warnings: Vec<Warning>,
    /// Tells this reasoner's queries from those of another.
    id: u64,
    theory: Option<Theory>,
    /// The strict axioms alone, for the semantics that do not rank.
    strict: Option<Theory>,
    network: Option<Network>,
    defaults: defaults::Theories,
    taxonomy: Option<Taxonomy>,
    quantifiers: Quantifiers,
    memory: crate::explain::Memory,
    /// The unsupported statements that a warning has named.
    doubted: HashSet<u32>,
    asked: HashSet<Concept>,
}

/// The work that a reasoner has done.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stats {
    /// The logic of the module and the queries, such as `network`, `EL` or `SHIQ`.
    pub fragment: String,
    /// The most general engine that was needed.
    pub engine: Engine,
    /// How many statements the answers could depend on.
    pub module: usize,
    /// How many statements the knowledge base has.
    pub statements: usize,
    /// How often a SAT solver was called.
    pub sat_calls: u64,
}

impl Reasoner {
    /// A reasoner with the default solver, a thread for each core and no deadline. It does no work until it is asked.
    pub fn new(kb: KnowledgeBase) -> Self {
        static NEXT_ID: AtomicU64 = AtomicU64::new(0);
        Self {
            kb,
            settings: Settings::default(),
            approximate: false,
            parser: QueryParser::default(),
            warnings: Vec::new(),
            id: NEXT_ID.fetch_add(1, Ordering::Relaxed),
            theory: None,
            strict: None,
            network: None,
            defaults: Default::default(),
            taxonomy: None,
            quantifiers: Quantifiers::default(),
            memory: Default::default(),
            doubted: HashSet::new(),
            asked: HashSet::new(),
        }
    }

    /// Chooses the SAT solver.
    #[must_use]
    pub fn with_solver(mut self, solver: Solver) -> Self {
        self.configure(|settings| settings.solver = solver);
        self
    }

    /// Sets the most threads that classification uses. 0 means one for each core.
    #[must_use]
    pub fn with_threads(mut self, threads: usize) -> Self {
        self.configure(|settings| settings.threads = threads);
        self
    }

    /// Whether to answer without the unsupported axioms, where the exact answer is [`Answer::Unknown`].
    #[must_use]
    pub fn allow_approximate(self, approximate: bool) -> Self {
        Self { approximate, ..self }
    }

    /// Sets when to give up. A call that does fails with [`ErrorKind::Interrupted`], and the reasoner can go on with
    /// a new budget.
    pub fn set_budget(&mut self, budget: Budget) {
        self.configure(|settings| settings.budget = budget);
    }

    fn configure(&mut self, change: impl FnOnce(&mut Settings)) {
        change(&mut self.settings);
        self.theory
            .iter_mut()
            .chain(&mut self.strict)
            .for_each(|theory| theory.oracle.configure(self.settings.clone()));
    }

    /// The knowledge base.
    pub fn knowledge_base(&self) -> &KnowledgeBase {
        &self.kb
    }

    /// Gives the knowledge base back, to be changed.
    pub fn into_knowledge_base(self) -> KnowledgeBase {
        self.kb
    }

    /// The warnings since the last call: names that the knowledge base lacks, and why an answer is unknown.
    pub fn take_warnings(&mut self) -> Vec<Warning> {
        std::mem::take(&mut self.warnings)
    }

    /// What has been done so far.
    pub fn stats(&self) -> Stats {
        let (ontology, asked) = (&self.kb.ontology, Vec::from_iter(self.asked.iter().copied()));
        let oracles = || self.theory.iter().chain(&self.strict).flat_map(Theory::oracles);
        let sat_calls = oracles().map(Oracle::sat_calls).chain(self.network.iter().map(Network::sat_calls));
        let sat_calls = sat_calls.sum::<u64>() + self.defaults.sat_calls;
        Stats {
            fragment: oracles().next().map_or("network".into(), |oracle| oracle.fragment(ontology, &asked)),
            engine: oracles()
                .map(Oracle::engine)
                .chain((sat_calls > 0).then_some(Engine::Sat))
                .max()
                .unwrap_or(Engine::Graph),
            module: oracles().next().map_or(self.kb.len(), |oracle| oracle.module().len()),
            statements: self.kb.len(),
            sat_calls,
        }
    }

    /// The ranked knowledge base, which is consistent.
    pub(crate) fn theory(&mut self) -> Result<(&mut Theory, &mut Ontology)> {
        self.check_quantifiers(&[], None)?;
        let ontology = &mut self.kb.ontology;
        let theory = match &mut self.theory {
            Some(theory) => theory,
            empty => {
                refuse_general_defaults(ontology)?;
                check_role_hierarchy(ontology)?;
                empty.insert(Theory::new(Oracle::new(ontology, self.settings.clone())))
            }
        };
        consistent(theory, ontology)
    }

    /// The strict axioms alone, which are consistent.
    pub(crate) fn strict_theory(&mut self) -> Result<(&mut Theory, &mut Ontology)> {
        self.check_quantifiers(&[], None)?;
        let ontology = &mut self.kb.ontology;
        let theory = match &mut self.strict {
            Some(theory) => theory,
            empty => {
                check_role_hierarchy(ontology)?;
                let all = 0..ontology.statements.len() as u32;
                let strict: Vec<u32> = all.filter(|&index| !ontology.statements[index as usize].defeasible).collect();
                empty.insert(Theory::new(Oracle::of_statements(ontology, strict.into_iter(), self.settings.clone())))
            }
        };
        consistent(theory, ontology)
    }

    /// The ranked knowledge base, or else its strict axioms alone.
    pub(crate) fn theory_if(&mut self, ranked: bool) -> Result<(&mut Theory, &mut Ontology)> {
        if ranked { self.theory() } else { self.strict_theory() }
    }

    pub(crate) fn network(&mut self) -> Result<(&mut Network, &Ontology)> {
        let network = match &mut self.network {
            Some(network) => network,
            empty => {
                let network = Network::new(&self.kb.ontology)?;
                self.warnings.extend_from_slice(network.notes());
                empty.insert(network)
            }
        };
        Ok((network, &self.kb.ontology))
    }

    /// Whether a result may be given as exact, though these unsupported statements were left out. Warns of each once.
    pub(crate) fn is_exact_despite(&mut self, doubts: &[u32]) -> bool {
        let (ontology, renderer) = (&self.kb.ontology, Renderer::new(&self.kb.ontology));
        let fresh: Vec<u32> = doubts.iter().copied().filter(|&index| self.doubted.insert(index)).collect();
        let effect = if self.approximate { "is left out" } else { "could matter" };
        for &index in fresh.iter().take(NAMED_DOUBTS) {
            let statement = &ontology.statements[index as usize];
            let flaw = self.theory.iter().chain(&self.strict).find_map(|theory| theory.oracle.flaw(index));
            let flaw = flaw.or_else(|| self.defaults.flaw(index));
            let message =
                format!("the unsupported `{}` {effect}: {}", renderer.statement(statement), flaw.unwrap_or_default());
            self.warnings.push(Warning::new(message).at(ontology.location(statement.position)));
        }
        if fresh.len() > NAMED_DOUBTS {
            self.warnings
                .push(Warning::new(format!("and so for {} more unsupported axioms", fresh.len() - NAMED_DOUBTS)));
        }
        doubts.is_empty() || self.approximate
    }
}

fn consistent<'a>(theory: &'a mut Theory, ontology: &'a mut Ontology) -> Result<(&'a mut Theory, &'a mut Ontology)> {
    if theory.is_consistent(ontology)? {
        return Ok((theory, ontology));
    }
    let error = Error::new(ErrorKind::Inconsistent, "the knowledge base is inconsistent");
    Err(ontology.files.first().into_iter().fold(error, |error, file| error.at(Location::in_file(file))))
}

fn refuse_general_defaults(ontology: &Ontology) -> Result<()> {
    let Some(general) = ontology.statements.iter().find(|statement| matches!(statement.axiom, Axiom::Default { .. }))
    else {
        return Ok(());
    };
    let message = format!(
        "`{}` is a general default, which has no rank: it takes the semantics reiter, inflationary or cautious",
        Renderer::new(ontology).statement(general)
    );
    Err(Error::new(ErrorKind::Invalid, message).at(ontology.location(general.position)))
}
