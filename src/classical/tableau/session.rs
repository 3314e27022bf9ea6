//! A SAT solver over terms, which holds only clauses that have fired.
//!
//! Every clause is valid, so a solver can go on from one object to the next with what it has learnt.
//! But a call costs time for each variable, so it is dropped once it is mostly about earlier objects.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashMap, HashSet, HashTable};

use super::program::Clause;
use super::term::{Anchor, Lit, Term, Terms};
use crate::sat::{self, Sat, Solver};
use crate::{Budget, Result};

/// A solver is kept while it has at most this many variables more than [`SLACK`] times those in use.
const SPARE_VARIABLES: usize = 64;
const SLACK: usize = 2;

const PATIENCE: u32 = 3;
const RETRY: u32 = 8;

struct Variable {
    /// The term, not negated.
    term: Lit,
    /// The last turn in which a clause named it.
    turn: u32,
    /// Whether each polarity's Boolean structure is loaded.
    defined: [bool; 2],
}

pub(super) struct Session {
    solver: Box<dyn Sat>,
    index: HashMap<usize, sat::Lit>,
    variables: Vec<Variable>,
    pub guards: Vec<Lit>,
    loaded: HashTable<Clause>,
    rules: HashSet<u32>,
    literals: Vec<Lit>,
    hasher: DefaultHashBuilder,
    /// The node whose turn it is.
    pub owner: usize,
    turn: u32,
    /// How many variables this turn's clauses name, and the most that any turn's did.
    in_use: usize,
    most_in_use: usize,
    /// How many objects in a row could not be completed without the solver.
    pub failures: u32,
}

impl Session {
    pub fn new(solver: Solver) -> Self {
        let mut session = Self {
            solver: solver.start(),
            index: HashMap::new(),
            variables: Vec::new(),
            guards: Vec::new(),
            loaded: HashTable::new(),
            rules: HashSet::new(),
            literals: Vec::new(),
            hasher: DefaultHashBuilder::default(),
            owner: usize::MAX,
            turn: 1,
            in_use: 0,
            most_in_use: 0,
            failures: 0,
        };
        let top = session.variable(Lit::TOP);
        session.solver.add_clause(&[top]);
        session
    }

    /// Gives the solver to another object, or a new one if this has grown stale.
    pub fn hand_to(&mut self, owner: usize, solver: Solver) {
        self.most_in_use = self.most_in_use.max(std::mem::take(&mut self.in_use));
        if self.variables.len() > SPARE_VARIABLES + SLACK * self.most_in_use {
            *self = Self::new(solver);
        }
        self.owner = owner;
        self.turn += 1;
    }

    fn find(&self, lit: Lit) -> Option<sat::Lit> {
        self.index.get(&lit.term_index()).map(|&variable| if lit.is_negated() { !variable } else { variable })
    }

    pub fn knows(&self, lit: Lit) -> bool {
        self.index.contains_key(&lit.term_index())
    }

    /// Whether the literal was true in the last model.
    pub fn favours(&self, lit: Lit) -> bool {
        self.find(lit).and_then(|lit| self.solver.value(lit)) == Some(true)
    }

    fn variable(&mut self, lit: Lit) -> sat::Lit {
        let positive = *self.index.entry(lit.term_index()).or_insert_with(|| {
            self.variables.push(Variable { term: lit.negated_if(lit.is_negated()), turn: 0, defined: [false; 2] });
            self.solver.fresh()
        });
        let turn = &mut self.variables[positive.variable()].turn;
        self.in_use += usize::from(std::mem::replace(turn, self.turn) != self.turn);
        if lit.is_negated() { !positive } else { positive }
    }

    /// Notes that a rule is in use. Returns whether it has yet to be loaded.
    pub fn lacks(&mut self, rule: u32) -> bool {
        let is_new = self.rules.insert(rule);
        self.in_use += usize::from(!is_new);
        is_new
    }

    /// Whether to try the next object without the solver. After some failures in a row, that is done only now and then.
    pub fn is_worth_guessing(&self) -> bool {
        self.failures < PATIENCE || self.turn.is_multiple_of(RETRY)
    }

    /// Adds a clause, with the Boolean structure of its heads.
    pub fn load(&mut self, terms: &mut Terms, body: &[Lit], heads: &[Lit]) {
        let mut undefined = Vec::new();
        self.add(terms, body, heads, &mut undefined);
        while let Some(lit) = undefined.pop() {
            let (place, inner) = terms.locate(lit);
            let Term::And(start, end) = terms.get(inner) else { continue };
            if place == Anchor::PARENT {
                continue;
            }
            let parts: Vec<Lit> =
                (start..end).map(|i| terms.at(place, terms.operand(i).negated_if(lit.is_negated()))).collect();
            for heads in parts.chunks(if lit.is_negated() { parts.len() } else { 1 }) {
                self.add(terms, &[lit], heads, &mut undefined);
            }
        }
    }

    fn add(&mut self, terms: &Terms, body: &[Lit], heads: &[Lit], undefined: &mut Vec<Lit>) {
        let mut clause = smallvec::SmallVec::<[sat::Lit; 8]>::new();
        for &lit in body {
            if !self.knows(lit) && matches!(terms.get(terms.locate(lit).1), Term::Guard(_)) {
                self.guards.push(lit);
            }
            clause.push(!self.variable(lit));
        }
        for &lit in heads {
            let variable = self.variable(lit);
            clause.push(variable);
            let defined = &mut self.variables[variable.variable()].defined[usize::from(lit.is_negated())];
            if !std::mem::replace(defined, true) {
                undefined.push(lit);
            }
        }
        let Self { loaded, literals, hasher, .. } = self;
        let hash = hasher.hash_one((body, heads));
        if loaded.find(hash, |c| c.body(literals) == body && c.heads(literals) == heads).is_none() {
            let stored = Clause::store(literals, body, heads);
            loaded.insert_unique(hash, stored, |c| hasher.hash_one((c.body(literals), c.heads(literals))));
            self.solver.add_clause(&clause);
        }
    }

    /// Solves under those assumptions that it knows. Returns a core if there is no model.
    pub fn solve(&mut self, assumed: impl Iterator<Item = Lit>, budget: &Budget) -> Result<Option<Vec<Lit>>> {
        let assumptions: Vec<sat::Lit> = assumed.filter_map(|lit| self.find(lit)).collect();
        if self.solver.solve(&assumptions, budget)? {
            return Ok(None);
        }
        let term = |lit: sat::Lit| self.variables[lit.variable()].term.negated_if(lit.is_negative());
        Ok(Some(self.solver.core().into_iter().map(term).collect()))
    }
}
