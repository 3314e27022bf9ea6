//! The anonymous objects met so far, one for each label.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashMap, HashTable};

use super::term::Lit;
use super::trail::Support;
use crate::classical::lists::slot;

pub(super) type NodeId = u32;

/// Stands for the queried object, or for the individuals together. No label finds it.
pub(super) const ROOT: NodeId = 0;

#[derive(Clone, Debug, Default)]
pub(super) enum State {
    /// Not known to have a model.
    #[default]
    Waiting,
    /// Taken to have a model, at this position of the search's stack.
    Open(u32),
    Settled,
    /// With a core of the label.
    Failed(Box<[Lit]>),
}

/// A literal of an object that its parent must answer for.
#[derive(Clone, Copy, Debug)]
pub(super) struct Demand {
    pub lit: Lit,
    pub support: Support,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Node {
    label: (u32, u32),
    pub state: State,
    /// The literals, until the node is settled, and for a little longer if they took choices.
    pub model: Option<Box<[Lit]>>,
    pub took_choices: bool,
    pub demands: Box<[Demand]>,
    /// Whether another node has relied on this one while it was open.
    pub leaned_on: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Nodes {
    nodes: Vec<Node>,
    labels: Vec<Lit>,
    index: HashTable<NodeId>,
    hasher: DefaultHashBuilder,
    /// The nodes that have an edge to an individual, or a descendant with one.
    pub reaching: Vec<NodeId>,
    /// For a need, its last child that took choices, and that child's literals, sorted.
    pub kept: HashMap<Lit, (NodeId, Box<[Lit]>)>,
    /// What a parent must satisfy for a need to have a settled child: where no `only` applies, and where some do.
    plain_terms: Vec<Option<Lit>>,
    terms: HashMap<Box<[Lit]>, Lit>,
}

impl Default for Nodes {
    fn default() -> Self {
        let (labels, index, hasher, reaching, kept, plain_terms, terms) = Default::default();
        Self { nodes: vec![Node::default()], labels, index, hasher, reaching, kept, plain_terms, terms }
    }
}

fn label_of<'a>(nodes: &[Node], labels: &'a [Lit], id: NodeId) -> &'a [Lit] {
    let (start, end) = nodes[id as usize].label;
    &labels[start as usize..end as usize]
}

impl Nodes {
    pub fn label(&self, id: NodeId) -> &[Lit] {
        label_of(&self.nodes, &self.labels, id)
    }

    /// The node with a label, which must be sorted.
    pub fn intern(&mut self, label: &[Lit]) -> NodeId {
        let Self { nodes, labels, index, hasher, .. } = self;
        let hash = hasher.hash_one(label);
        if let Some(&id) = index.find(hash, |&id| label_of(nodes, labels, id) == label) {
            return id;
        }
        let (id, start) = (nodes.len() as NodeId, labels.len() as u32);
        labels.extend_from_slice(label);
        nodes.push(Node { label: (start, labels.len() as u32), ..Node::default() });
        index.insert_unique(hash, id, |&id| hasher.hash_one(label_of(nodes, labels, id)));
        id
    }

    /// The terms on which a child can be had. The key is a need, and then the `only`s that apply to its child.
    #[inline]
    pub fn terms(&self, key: &[Lit]) -> Option<Lit> {
        match key {
            [need] => *self.plain_terms.get(need.term_index())?,
            _ => self.terms.get(key).copied(),
        }
    }

    pub fn set_terms(&mut self, key: &[Lit], terms: Lit) {
        match key {
            [need] => *slot(&mut self.plain_terms, need.term_index()) = Some(terms),
            _ => _ = self.terms.insert(key.into(), terms),
        }
    }

    /// Voids the models that a new rule about edges to individuals could break.
    pub fn forget_reaching(&mut self) {
        for id in std::mem::take(&mut self.reaching) {
            if id != ROOT && !matches!(self[id].state, State::Failed(_)) {
                self[id] = Node { label: self[id].label, ..Node::default() };
            }
        }
        self.plain_terms.clear();
        self.terms.clear();
    }
}

impl std::ops::Index<NodeId> for Nodes {
    type Output = Node;

    fn index(&self, id: NodeId) -> &Node {
        &self.nodes[id as usize]
    }
}

impl std::ops::IndexMut<NodeId> for Nodes {
    fn index_mut(&mut self, id: NodeId) -> &mut Node {
        &mut self.nodes[id as usize]
    }
}
