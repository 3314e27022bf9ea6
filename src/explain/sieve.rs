//! Drops the premises that can play no part in a goal, without reasoning.
//!
//! This is ⊥- and ⊤-locality in turn (Sattler, Schneider and Zakharyaschev, DL 2009), sharpened by polarity. A pass
//! supposes that every name is empty, or that every name is full. A premise that this does not make true is kept, and
//! frees the names that it needs otherwise. The names that stay fixed only help the kept premises, so any model of
//! those can be made a model of all. If the goal's object comes for free as well, the premises do not show the goal.
//!
//! Premises are monotone circuits over the literals "this name is full" and "this name is empty".

use hashbrown::HashMap;
use smallvec::{SmallVec, smallvec};

use super::{Goal, Premise};
use crate::classical::lists::Lists;
use crate::model::{Axiom, Characteristic, Concept, Name, Ontology, Role, Shape};

type Node = u32;
type Nodes = SmallVec<[Node; 4]>;

/// What no supposition makes true, and what each does. Like the literals of a name, they differ in the last bit.
const OPEN: Node = 0;
const TRUE: Node = 1;

const NOBODY: u32 = u32::MAX;
const MANY: u32 = u32::MAX - 1;

pub(super) struct Sieve {
    /// For each node, how many of its children must be in doubt before it is. Children come before their parents.
    thresholds: Vec<u32>,
    children: Vec<Nodes>,
    parents: Lists<Node>,
    /// The literal "empty" of each name. "Full" is the next node.
    names: Vec<Node>,
    premises: Vec<Node>,
    /// What the goal denies to be possible.
    object: Option<Node>,
}

struct Builder<'a> {
    ontology: &'a Ontology,
    sieve: Sieve,
    /// By the name and whether it stands as a role.
    names: HashMap<(Name, bool), Node>,
    concepts: HashMap<Concept, Node>,
}

impl Builder<'_> {
    fn gate(&mut self, threshold: usize, children: Nodes) -> Node {
        let (node, sieve) = (self.sieve.thresholds.len() as Node, &mut self.sieve);
        children.iter().for_each(|&child| sieve.parents.push(child as usize, node));
        sieve.thresholds.push(threshold as u32);
        sieve.children.push(children);
        node
    }

    fn and(&mut self, children: Nodes) -> Node {
        self.gate(1, children)
    }

    fn or(&mut self, children: Nodes) -> Node {
        self.gate(children.len(), children)
    }

    fn literal(&mut self, name: Name, is_role: bool, full: bool) -> Node {
        let empty = self.names.get(&(name, is_role)).copied().unwrap_or_else(|| {
            if self.sieve.thresholds.len() % 2 == 1 {
                self.and(Nodes::new());
            }
            let [empty, _] = [(); 2].map(|()| self.and(Nodes::new()));
            self.sieve.names.push(empty);
            self.names.insert((name, is_role), empty);
            empty
        });
        empty + Node::from(full)
    }

    fn role(&mut self, role: Role, full: bool) -> Node {
        if role.name().is_built_in() { OPEN } else { self.literal(role.name(), true, full) }
    }

    fn roles(&mut self, roles: &[Role], full: bool) -> Nodes {
        roles.iter().map(|&role| self.role(role, full)).collect()
    }

    fn concepts(&mut self, concepts: &[Concept], negated: bool) -> Nodes {
        concepts.iter().map(|concept| self.concept(concept.negated_if(negated))).collect()
    }

    fn concept(&mut self, concept: Concept) -> Node {
        let mut stack: SmallVec<[Concept; 8]> = SmallVec::new();
        loop {
            if let Some(&node) = self.concepts.get(&concept) {
                return node;
            }
            let next = stack.pop().unwrap_or(concept);
            let shape = self.ontology.concepts.shape(next);
            let parts = shape.parts().iter().map(|part| part.negated_if(next.is_negated()));
            if let Some(children) = parts.clone().map(|part| self.concepts.get(&part).copied()).collect() {
                let node = self.shape(shape, !next.is_negated(), children);
                self.concepts.insert(next, node);
            } else {
                stack.push(next);
                stack.extend(parts.filter(|part| !self.concepts.contains_key(part)));
            }
        }
    }

    fn shape(&mut self, shape: Shape<'_>, positive: bool, parts: Nodes) -> Node {
        match shape {
            Shape::Thing if positive => TRUE,
            Shape::Thing | Shape::Nominal(_) | Shape::Data(_) => OPEN,
            Shape::Class(name) => self.literal(name, false, positive),
            Shape::HasSelf(role) => self.role(role, positive),
            Shape::And(_) if positive => self.and(parts),
            Shape::And(_) => self.or(parts),
            Shape::AtLeast(number, role, _) if positive => {
                let role = self.role(role, true);
                self.and(smallvec![role, parts[0], if number == 1 { TRUE } else { OPEN }])
            }
            Shape::AtLeast(_, role, _) => {
                let role = self.role(role, false);
                self.or(smallvec![role, parts[0]])
            }
            // Which successors are typical depends on which there are.
            Shape::TypicalSome(role, _) => {
                let [empty, full] = [false, true].map(|full| self.role(role, full));
                self.and(smallvec![OPEN, empty, full, parts[0]])
            }
        }
    }

    /// Leaves a concept as it is: which of its instances are most normal depends on which there are.
    fn unchanged(&mut self, concept: Concept) -> Node {
        let [inside, outside] = [concept, !concept].map(|side| self.concept(side));
        self.and(smallvec![OPEN, inside, outside])
    }

    fn alike(&mut self, [none, all]: [Nodes; 2]) -> Node {
        let sides = smallvec![self.and(none), self.and(all)];
        self.or(sides)
    }

    fn premise(&mut self, premise: Premise) -> Node {
        let Some(default) = premise.default else {
            return self.axiom(&self.ontology.statements[premise.statement as usize].axiom);
        };
        let mut ways = self.concepts(&[!default.antecedent, default.consequent], false);
        ways.push(self.unchanged(default.antecedent));
        self.or(ways)
    }

    fn axiom(&mut self, axiom: &Axiom) -> Node {
        use Characteristic::{Reflexive, Symmetric, Transitive};
        let ways = match *axiom {
            Axiom::SubClass(sub, sup) => self.concepts(&[!sub, sup], false),
            Axiom::Equivalent(ref all) => {
                let sides = [true, false].map(|negated| self.concepts(all, negated));
                return self.alike(sides);
            }
            Axiom::EquivalentRoles(_) | Axiom::InverseRoles(..) | Axiom::Characteristic(Transitive | Symmetric, _) => {
                let sides = [false, true].map(|full| self.roles(&axiom.roles(), full));
                return self.alike(sides);
            }
            Axiom::Disjoint(_) | Axiom::DisjointRoles(_) => {
                let mut empty = self.concepts(&axiom.concepts(), true);
                empty.extend(self.roles(&axiom.roles(), false));
                return self.gate(2, empty);
            }
            Axiom::DisjointUnion(whole, ref parts) => {
                let (none, any) = (self.concepts(parts, true), self.concepts(parts, false));
                let down = smallvec![self.concept(!whole), self.or(any)];
                let up = smallvec![self.concept(whole), self.and(none.clone())];
                let all = smallvec![self.or(down), self.or(up), self.gate(2, none)];
                return self.and(all);
            }
            Axiom::SubRole(sub, sup) => smallvec![self.role(sub, false), self.role(sup, true)],
            Axiom::Chain(ref chain, sup) => {
                self.roles(chain, false).into_iter().chain([self.role(sup, true)]).collect()
            }
            Axiom::Domain(role, class) | Axiom::Range(role, class) => {
                smallvec![self.role(role, false), self.concept(class)]
            }
            Axiom::Key(class, ref keys) => self.roles(keys, false).into_iter().chain([self.concept(!class)]).collect(),
            Axiom::Characteristic(Reflexive, role) | Axiom::Related(role, ..) => smallvec![self.role(role, true)],
            Axiom::Characteristic(_, role) | Axiom::NotRelated(role, ..) => smallvec![self.role(role, false)],
            Axiom::Instance(_, class) => smallvec![self.concept(class)],
            _ => return OPEN,
        };
        self.or(ways)
    }
}

/// The state of one pass.
#[derive(Default)]
struct Pass {
    missing: Vec<u32>,
    flags: Vec<u8>,
    work: Vec<(Node, u8)>,
}

/// The supposition does not make the node true.
const DOUBTED: u8 = 1;
/// A kept premise depends on the node.
const NEEDED: u8 = 2;
/// The node is a literal of a name that no earlier pass has fixed.
const LOOSE: u8 = 4;

impl Sieve {
    pub fn new(ontology: &Ontology, premises: &[Premise], goal: &Goal) -> Self {
        let sieve = Self {
            thresholds: vec![1, 1],
            children: vec![Nodes::new(); 2],
            parents: Lists::default(),
            names: Vec::new(),
            premises: Vec::new(),
            object: None,
        };
        let size = 2 * premises.len();
        let mut builder = Builder {
            ontology,
            sieve,
            names: HashMap::with_capacity(size),
            concepts: HashMap::with_capacity(2 * size),
        };
        let premises = premises.iter().map(|&premise| builder.premise(premise)).collect();
        let object = match *goal {
            Goal::Inconsistent => None,
            Goal::Ranked([subject, property]) => {
                Some(smallvec![builder.unchanged(subject), builder.concept(!property)])
            }
            _ => Some(builder.concepts(goal.concepts(), false)),
        };
        let object = object.map(|parts| builder.and(parts));
        Self { premises, object, ..builder.sieve }
    }

    /// Thins `kept`, which are positions of premises. False if they plainly do not show the goal.
    pub fn thin(&self, kept: &mut Vec<usize>) -> bool {
        let (mut loose, mut false_literals, mut pass) = (self.names.clone(), vec![OPEN], Pass::default());
        let mut idle_passes = 0;
        for full in [false, true].into_iter().cycle() {
            pass.missing.clone_from(&self.thresholds);
            pass.flags.clear();
            pass.flags.resize(self.thresholds.len(), 0);
            loose.iter().for_each(|&empty| pass.flags[empty as usize..][..2].fill(LOOSE));
            let denied = loose.iter().map(|&empty| empty + Node::from(!full));
            pass.work.extend(denied.chain(false_literals.iter().copied()).map(|node| (node, DOUBTED)));
            pass.work.extend(kept.iter().map(|&at| self.premises[at]).chain(self.object).map(|node| (node, NEEDED)));
            self.propagate(&mut pass);

            let is_doubted = |node: Node| pass.flags[node as usize] & DOUBTED != 0;
            kept.retain(|&at| is_doubted(self.premises[at]));
            if !self.object.map_or(!kept.is_empty(), is_doubted) {
                return false;
            }
            let before = false_literals.len();
            let fixed = loose.extract_if(.., |empty| !is_doubted(*empty + Node::from(full)));
            false_literals.extend(fixed.map(|empty| empty + Node::from(!full)));
            idle_passes = if false_literals.len() > before { 1 } else { idle_passes + 1 };
            if idle_passes == 2 {
                break;
            }
        }
        true
    }

    fn propagate(&self, Pass { missing, flags, work }: &mut Pass) {
        while let Some((node, flag)) = work.pop() {
            let old = flags[node as usize];
            if old & flag != 0 {
                continue;
            }
            flags[node as usize] |= flag;
            if flag == DOUBTED {
                for parent in self.parents.iter(node as usize) {
                    missing[parent as usize] = missing[parent as usize].wrapping_sub(1);
                    work.extend((missing[parent as usize] == 0).then_some((parent, DOUBTED)));
                }
            }
            if (old | flag) & (DOUBTED | NEEDED) == DOUBTED | NEEDED {
                work.extend(self.children[node as usize].iter().map(|&child| (child, NEEDED)));
                work.extend((old & LOOSE != 0).then_some((node ^ 1, DOUBTED)));
            }
        }
    }

    /// Marks a premise as necessary, and with it each one without which a necessary premise could be had for free:
    /// the only one to oppose a literal that makes that premise true. A chain of any length so costs one test.
    pub fn mark_necessary(&self, premise: usize, necessary: &mut [bool]) {
        let mut owners = vec![NOBODY; self.thresholds.len()];
        let claim = |owner: &mut u32, by: u32| *owner = if *owner == NOBODY || *owner == by { by } else { MANY };
        let roots = self.premises.iter().copied().zip(0..).chain(self.object.map(|node| (node, MANY)));
        roots.for_each(|(node, by)| claim(&mut owners[node as usize], by));
        for node in (0..owners.len()).rev() {
            if let owner @ ..=MANY = owners[node] {
                self.children[node].iter().for_each(|&child| claim(&mut owners[child as usize], owner));
            }
        }
        let mut work = vec![premise];
        while let Some(next) = work.pop() {
            let root = self.premises[next] as usize;
            if std::mem::replace(&mut necessary[next], true) || self.thresholds[root] < self.children[root].len() as u32
            {
                continue;
            }
            let literals = self.children[root].iter().filter(|&&node| self.names.binary_search(&(node & !1)).is_ok());
            let opponents = literals.map(|&literal| owners[literal as usize ^ 1]);
            work.extend(opponents.filter(|&owner| owner < MANY).map(|owner| owner as usize));
        }
    }
}
