//! ⊥-locality modules (Cuenca Grau, Horrocks, Kazakov and Sattler, JAIR 2008).
//!
//! An axiom is local to a signature if it holds once all other names are empty. The module of a signature is the
//! least set of axioms such that all others are local to its names. Whether a concept can be non-empty is monotone
//! in the signature, so the test is a circuit of threshold gates, and a module costs time in its own size.

use fixedbitset::FixedBitSet;
use smallvec::SmallVec;

use super::lists::Lists;
use crate::model::{Axiom, Characteristic, Concept, DataAtom, Name, Ontology, Role, Shape};

/// A signal of the circuit. The first ones are the names, on when they are in the signature.
type Gate = u32;

const ALWAYS: Gate = u32::MAX;
const NEVER: Gate = u32::MAX - 1;

/// Marks a listener that is a statement, and not a gate.
const STATEMENT: u32 = 1 << 31;

#[derive(Debug, Default)]
pub(super) struct Locality {
    names: usize,
    /// For each gate after the names, how many of its inputs must be on.
    thresholds: Vec<u32>,
    listeners: Lists<u32>,
    /// The statements that are in every module.
    global: Vec<u32>,
    statements: usize,
}

fn role_gate(role: Role) -> Gate {
    if role.name().is_built_in() { ALWAYS } else { role.name().index() as Gate }
}

impl Locality {
    pub fn new(ontology: &Ontology, statements: &[u32]) -> Self {
        let mut circuit =
            Self { names: ontology.names.len(), statements: ontology.statements.len(), ..Self::default() };
        // By concept: on when it can have an instance.
        let mut live: Vec<Gate> = Vec::with_capacity(ontology.concepts.len());
        for concept in (0..ontology.concepts.len()).step_by(2).map(Concept::from_index) {
            let gates = match ontology.concepts.shape(concept) {
                Shape::Thing => [ALWAYS, NEVER],
                Shape::Class(name) => [name.index() as Gate, ALWAYS],
                Shape::Nominal(_) | Shape::Data(_) => [ALWAYS, ALWAYS],
                Shape::HasSelf(role) => [role_gate(role), ALWAYS],
                Shape::AtLeast(_, role, filler) | Shape::TypicalSome(role, filler) => {
                    [circuit.at_least(2, [role_gate(role), live[filler.index()]]), ALWAYS]
                }
                Shape::And(operands) => [
                    circuit.at_least(operands.len(), operands.iter().map(|c| live[c.index()])),
                    circuit.at_least(1, operands.iter().map(|&c| live[(!c).index()])),
                ],
            };
            live.extend(gates);
        }
        for &index in statements {
            match circuit.matters(&ontology.statements[index as usize].axiom, &live) {
                ALWAYS => circuit.global.push(index),
                NEVER => {}
                gate => circuit.listeners.push(gate as usize, STATEMENT | index),
            }
        }
        circuit
    }

    fn at_least(&mut self, number: usize, inputs: impl IntoIterator<Item = Gate>) -> Gate {
        let mut open: SmallVec<[Gate; 4]> = inputs.into_iter().filter(|&input| input != NEVER).collect();
        let number = number.saturating_sub(open.iter().filter(|&&input| input == ALWAYS).count());
        open.retain(|input| *input != ALWAYS);
        match open[..] {
            _ if number == 0 => ALWAYS,
            _ if number > open.len() => NEVER,
            [only] => only,
            _ => {
                let gate = (self.names + self.thresholds.len()) as Gate;
                self.thresholds.push(number as u32);
                open.into_iter().for_each(|input| self.listeners.push(input as usize, gate));
                gate
            }
        }
    }

    /// The gate that is on when the axiom is not local.
    fn matters(&mut self, axiom: &Axiom, live: &[Gate]) -> Gate {
        let live = |concept: &Concept| live[concept.index()];
        let roles = || axiom.roles().into_iter().map(role_gate);
        match axiom {
            Axiom::SubClass(sub, sup) => self.at_least(2, [live(sub), live(&!*sup)]),
            Axiom::Equivalent(all) => {
                let sides = [self.at_least(1, all.iter().map(live)), self.at_least(1, all.iter().map(|&c| live(&!c)))];
                self.at_least(2, sides)
            }
            Axiom::Disjoint(all) => self.at_least(2, all.iter().map(live)),
            Axiom::DisjointUnion(..) => self.at_least(1, axiom.concepts().iter().map(live)),
            Axiom::Domain(role, class) | Axiom::Range(role, class) => {
                self.at_least(2, [role_gate(*role), live(&!*class)])
            }
            Axiom::Characteristic(Characteristic::Reflexive, _) => ALWAYS,
            Axiom::SubRole(role, _) | Axiom::Characteristic(_, role) => role_gate(*role),
            Axiom::Chain(chain, _) => self.at_least(chain.len(), roles().take(chain.len())),
            Axiom::EquivalentRoles(_) | Axiom::InverseRoles(..) => self.at_least(1, roles()),
            Axiom::DisjointRoles(_) => self.at_least(2, roles()),
            Axiom::Key(class, keys) => self.at_least(keys.len() + 1, roles().chain([live(class)])),
            Axiom::DatatypeDefinition(name, _) => name.index() as Gate,
            Axiom::Rule(rule) => self.at_least(rule.body.len(), rule.body.iter().map(live)),
            Axiom::Default { .. } => NEVER,
            Axiom::Instance(..) | Axiom::Related(..) | Axiom::NotRelated(..) | Axiom::Same(_) => ALWAYS,
            Axiom::Different(_) | Axiom::Unreadable(_) => ALWAYS,
        }
    }
}

/// A change to a module, kept while it may have to be undone.
#[derive(Clone, Copy, Debug)]
enum Change {
    Walked(Concept),
    Named(Name),
    Lowered(usize),
}

/// A module that can grow.
#[derive(Clone, Debug)]
pub(super) struct Module {
    statements: Vec<u32>,
    members: FixedBitSet,
    /// How many of the statements have had their names added.
    read: usize,
    signature: FixedBitSet,
    /// By the index of a concept's shape: whether its names are in the signature.
    walked: FixedBitSet,
    /// For each gate, how many more inputs it needs.
    missing: Vec<u32>,
    changes: Option<Vec<Change>>,
}

impl Module {
    /// The module of the empty signature, which has the assertions.
    pub fn new(ontology: &Ontology, locality: &Locality) -> Self {
        let mut module = Self {
            statements: Vec::new(),
            members: FixedBitSet::with_capacity(locality.statements),
            read: 0,
            signature: FixedBitSet::with_capacity(locality.names),
            walked: FixedBitSet::new(),
            missing: locality.thresholds.clone(),
            changes: None,
        };
        module.extend_with(ontology, locality, &locality.global);
        module
    }

    pub fn statements(&self) -> &[u32] {
        &self.statements
    }

    pub fn contains(&self, statement: u32) -> bool {
        self.members.contains(statement as usize)
    }

    /// Adds the names of some concepts to the signature.
    pub fn extend(&mut self, ontology: &Ontology, locality: &Locality, concepts: &[Concept]) {
        self.walk(ontology, locality, concepts.into());
        while let Some(&index) = self.statements.get(self.read) {
            self.read += 1;
            let axiom = &ontology.statements[index as usize].axiom;
            axiom.roles().into_iter().for_each(|role| self.name(locality, role.name()));
            self.walk(ontology, locality, axiom.concepts());
        }
    }

    pub fn extend_with(&mut self, ontology: &Ontology, locality: &Locality, statements: &[u32]) {
        statements.iter().for_each(|&statement| self.admit(statement));
        self.extend(ontology, locality, &[]);
    }

    /// The statements that the module would have with these concepts.
    pub fn supposing(&mut self, ontology: &Ontology, locality: &Locality, concepts: &[Concept]) -> Vec<u32> {
        let before = self.statements.len();
        self.changes = Some(Vec::new());
        self.extend(ontology, locality, concepts);
        let all = self.statements.clone();
        self.statements.drain(before..).for_each(|statement| self.members.remove(statement as usize));
        self.read = before;
        for change in self.changes.take().into_iter().flatten() {
            match change {
                Change::Walked(concept) => self.walked.remove(concept.index() >> 1),
                Change::Named(name) => self.signature.remove(name.index()),
                Change::Lowered(gate) => self.missing[gate] += 1,
            }
        }
        all
    }

    fn note(&mut self, change: Change) {
        if let Some(changes) = &mut self.changes {
            changes.push(change);
        }
    }

    fn admit(&mut self, statement: u32) {
        if !self.members.put(statement as usize) {
            self.statements.push(statement);
        }
    }

    fn walk(&mut self, ontology: &Ontology, locality: &Locality, mut stack: SmallVec<[Concept; 4]>) {
        self.walked.grow(ontology.concepts.len() / 2);
        while let Some(concept) = stack.pop() {
            if self.walked.put(concept.index() >> 1) {
                continue;
            }
            self.note(Change::Walked(concept));
            let shape = ontology.concepts.shape(concept);
            stack.extend_from_slice(shape.parts());
            match shape {
                Shape::Class(name) => self.name(locality, name),
                Shape::AtLeast(_, role, _) | Shape::TypicalSome(role, _) | Shape::HasSelf(role) => {
                    self.name(locality, role.name());
                }
                Shape::Data(index) => {
                    if let &DataAtom::Datatype(name) = ontology.concepts.data_atom(index) {
                        self.name(locality, name);
                    }
                }
                _ => {}
            }
        }
    }

    fn name(&mut self, locality: &Locality, name: Name) {
        // A name that came with a query is in no axiom.
        if name.index() >= locality.names || self.signature.put(name.index()) {
            return;
        }
        self.note(Change::Named(name));
        let mut lit: SmallVec<[usize; 8]> = SmallVec::from_slice(&[name.index()]);
        while let Some(gate) = lit.pop() {
            for listener in locality.listeners.iter(gate) {
                if listener & STATEMENT != 0 {
                    self.admit(listener & !STATEMENT);
                    continue;
                }
                let index = listener as usize - locality.names;
                if self.missing[index] > 0 {
                    self.missing[index] -= 1;
                    self.note(Change::Lowered(index));
                    lit.extend((self.missing[index] == 0).then_some(listener as usize));
                }
            }
        }
    }
}
