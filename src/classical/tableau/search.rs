//! The depth-first search over objects, with an explicit stack.
//!
//! A node that is met again while it is open is taken to have its model. Nodes that rely on one another form
//! Tarjan's components, and settle together. If a model that was relied on changes, its component is checked again.

use super::Tableau;
use super::choose::Task;
use super::node::{Demand, Node, NodeId, ROOT, State};
use super::saturate::Scope;
use super::term::{Anchor, Lit, Term};
use crate::Result;
use crate::model::Ontology;

/// How many nodes are checked between two looks at the clock.
const BUDGET_INTERVAL: u32 = 64;

#[derive(Clone, Copy)]
pub(super) struct Root<'a> {
    pub label: &'a [Lit],
    pub individuals: &'a [Anchor],
    pub scope: Scope<'a>,
    pub greedy: bool,
}

/// What a check of a node's neighbours found.
pub(super) struct Round {
    /// The children that must be solved before the check can end.
    pub pending: Vec<NodeId>,
    /// Whether the node's model breaks a lemma.
    pub refuted: bool,
    /// The lowest position on the stack that was relied on.
    pub low: u32,
}

struct Frame {
    node: NodeId,
    position: u32,
    round: Round,
    /// Whether the component relies on a model that has changed since.
    stale: bool,
}

enum Progress {
    Waiting,
    Satisfied,
    Failed(Vec<Lit>),
}

impl Tableau {
    /// Leaves a model in `self.root`, or returns a core of the root's label.
    pub(super) fn search(&mut self, ontology: &Ontology, root: Root<'_>) -> Result<Option<Vec<Lit>>> {
        self.nodes[ROOT] = Node::default();
        self.sessions.release_root();
        let mut stack = Vec::new();
        let outcome = self.descend(ontology, root, &mut stack);
        self.close(&mut stack, 0, false);
        outcome
    }

    fn descend(&mut self, ontology: &Ontology, root: Root<'_>, stack: &mut Vec<NodeId>) -> Result<Option<Vec<Lit>>> {
        let (mut frame, mut ancestors) = (self.open(stack, ROOT), Vec::new());
        loop {
            if let Some(child) = frame.round.pending.pop() {
                if matches!(self.nodes[child].state, State::Waiting) {
                    ancestors.push(std::mem::replace(&mut frame, self.open(stack, child)));
                }
                continue;
            }
            let core = match self.advance(ontology, root, &mut frame, ancestors.len())? {
                Progress::Waiting => continue,
                Progress::Satisfied => None,
                Progress::Failed(core) => Some(core),
            };
            let (is_head, failed) = (frame.round.low >= frame.position, core.is_some());
            if is_head && frame.stale && !failed {
                self.close(stack, frame.position, false);
                frame = self.open(stack, frame.node);
                continue;
            }
            let Some(mut parent) = ancestors.pop() else { return Ok(core) };
            if let Some(core) = core {
                let node = &mut self.nodes[frame.node];
                frame.stale |= node.leaned_on;
                (node.state, node.model, node.demands) = (State::Failed(core.into()), None, Box::default());
                // One lemma is enough to go on with, but the individuals are costly to solve again.
                if parent.node != ROOT || !root.scope.joint {
                    parent.round.pending.clear();
                }
            }
            if is_head {
                self.close(stack, frame.position, !failed);
            } else {
                parent.round.low = parent.round.low.min(frame.round.low);
                parent.stale |= frame.stale;
            }
            frame = parent;
        }
    }

    fn open(&mut self, stack: &mut Vec<NodeId>, node: NodeId) -> Frame {
        let position = stack.len() as u32;
        stack.push(node);
        (self.nodes[node].state, self.nodes[node].leaned_on) = (State::Open(position), false);
        Frame { node, position, round: Round { pending: Vec::new(), refuted: false, low: position }, stale: false }
    }

    /// Takes a component off the stack. Unless it settles, its nodes keep their models for the next attempt.
    fn close(&mut self, stack: &mut Vec<NodeId>, from: u32, settles: bool) {
        for id in stack.drain(from as usize..) {
            let node = &mut self.nodes[id];
            match node.state {
                State::Open(_) if settles => {
                    node.state = State::Settled;
                    node.model.take_if(|_| !node.took_choices);
                }
                State::Open(_) => node.state = State::Waiting,
                _ => {}
            }
        }
    }

    /// Refines a node's model until its neighbours all fit, or some must be solved first.
    fn advance(&mut self, ontology: &Ontology, root: Root<'_>, frame: &mut Frame, depth: usize) -> Result<Progress> {
        loop {
            if self.model.loads().is_multiple_of(BUDGET_INTERVAL) {
                self.settings.budget.check()?;
            }
            let model = match self.nodes[frame.node].model.take() {
                Some(model) => model,
                None => match self.build(root, frame, depth)? {
                    Ok(model) => model,
                    Err(core) => return Ok(Progress::Failed(core)),
                },
            };
            let joint = frame.node == ROOT && root.scope.joint;
            let checked = self.check(ontology, &model, joint, &mut frame.round);
            if std::mem::take(&mut frame.round.refuted) {
                frame.round.pending.clear();
                checked?;
                continue;
            }
            self.nodes[frame.node].model = Some(model);
            checked?;
            frame.round.pending.reverse();
            return Ok(if frame.round.pending.is_empty() { Progress::Satisfied } else { Progress::Waiting });
        }
    }

    /// Gives a node a propositional model, and notes its demands.
    fn build(&mut self, root: Root<'_>, frame: &mut Frame, depth: usize) -> Result<Result<Box<[Lit]>, Vec<Lit>>> {
        let id = frame.node;
        let label: smallvec::SmallVec<[Lit; 16]> = self.nodes.label(id).into();
        let Root { label, individuals, scope, greedy } = if id == ROOT {
            root
        } else {
            Root { label: &label, individuals: &[], scope: Scope::default(), greedy: true }
        };
        if let Some(core) = self.complete(Task { node: id as usize, depth, label, individuals, scope, greedy })? {
            return Ok(Err(core));
        }
        let model: Box<[Lit]> = self.trail.entries.iter().map(|entry| entry.lit).collect();
        if id == ROOT {
            self.root.clear();
            self.root.extend_from_slice(&model);
            self.forced = self.trail.forced.unwrap_or_default();
            if scope.joint && self.compiler.entangled {
                self.note_certain_limits();
            }
            return Ok(Ok(model));
        }
        let (demands, reaches) = self.demands();
        if reaches {
            self.nodes.reaching.push(id);
        }
        let node = &mut self.nodes[id];
        if node.leaned_on && !frame.stale {
            let old: hashbrown::HashSet<Lit> = node.demands.iter().map(|demand| demand.lit).collect();
            frame.stale = !demands.iter().all(|demand| old.contains(&demand.lit));
        }
        node.demands = demands;
        node.took_choices = self.trail.forced.is_some_and(|forced| forced < model.len());
        Ok(Ok(model))
    }

    /// The literals of the trail that concern the parent, and whether one leads to an individual.
    /// An object that turns out to be one of its anchors says just that.
    fn demands(&self) -> (Box<[Demand]>, bool) {
        let (terms, roles) = (&self.compiler.program.terms, &self.compiler.program.roles);
        let (mut demands, mut reaches) = (Vec::new(), false);
        for entry in &self.trail.entries {
            let demand = Demand { lit: entry.lit, support: entry.support };
            match (terms.get(entry.lit), entry.lit.is_negated()) {
                (Term::Nominal(_), false) => return (Box::new([demand]), false),
                (Term::AtLeast(_, role, _), true) if !roles.is_data(role) => demands.push(demand),
                (Term::Up(_), false) => demands.push(demand),
                (Term::At(_, inner), _) => {
                    reaches |= matches!(terms.get(inner), Term::Reached(_));
                    demands.push(demand);
                }
                _ => {}
            }
        }
        (demands.into(), reaches)
    }
}
