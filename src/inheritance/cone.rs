//! The part of a network that bears on one subject. Cutting it out takes time only for the subject's ancestors.

use std::ops::Range;

use super::grouped::Grouped;
use super::network::{Claim, Link, NONE, Network, Subject};

/// The node of a cone's subject.
pub(super) const SUBJECT: u32 = 0;

/// The ends of the paths from one subject, numbered upwards from it, and the links on those paths.
#[derive(Clone, Debug)]
pub(super) struct Cone {
    /// The network's number of each node.
    nodes: Vec<u32>,
    /// By the node that they enter.
    links: Grouped<Link>,
    /// The indices of the positive links, by the node that they leave, and then in order.
    leaving: Grouped<u32>,
}

/// A claim about the subject of a cone.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Goal {
    pub node: u32,
    pub positive: bool,
}

impl Cone {
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    pub fn links(&self) -> &[Link] {
        &self.links.items
    }

    /// The indices of the links into a node.
    pub fn entering(&self, node: u32) -> Range<usize> {
        self.links.range(node)
    }

    /// The indices of the positive links out of a node, those to lower nodes first.
    pub fn leaving(&self, node: u32) -> impl Iterator<Item = usize> {
        self.leaving.of(node).iter().map(|&index| index as usize)
    }

    /// Every claim that some path supports.
    pub fn goals(&self) -> impl Iterator<Item = Goal> {
        let all = (1..self.len() as u32).flat_map(|node| [true, false].map(|positive| Goal { node, positive }));
        all.filter(|goal| self.links.of(goal.node).iter().any(|link| link.positive == goal.positive))
    }
}

impl Network {
    /// The cone that decides a claim. `None` if no path leads from its subject to its class.
    pub(super) fn cone_of(&mut self, claim: Claim) -> Option<(Cone, Goal)> {
        let (subject, target) = (self.node(claim.subject)?, self.node(Subject::Class(claim.class))?);
        let cone = self.cone(subject, Some(target));
        let node = cone.len() as u32 - 1;
        (node != SUBJECT && cone.nodes[node as usize] == target)
            .then_some((cone, Goal { node, positive: claim.positive }))
    }

    /// With a target, it has only the links that can have an effect there.
    pub(super) fn cone(&mut self, subject: u32, target: Option<u32>) -> Cone {
        // Only a node that positive links lead to is continued.
        const SEEN: u32 = 0;
        const CONTINUED: u32 = 1;
        let (mut nodes, mut pending, mut links) = (vec![subject], vec![subject], Vec::new());
        while let Some(node) = pending.pop() {
            for &link in self.links.of(node).iter().filter(|link| target.is_none_or(|target| link.to <= target)) {
                links.push(link);
                let mark = &mut self.scratch[link.to as usize];
                if *mark == NONE {
                    *mark = SEEN;
                    nodes.push(link.to);
                }
                if link.positive && *mark == SEEN {
                    *mark = CONTINUED;
                    pending.push(link.to);
                }
            }
        }
        nodes.sort_unstable();
        (0..).zip(&nodes).for_each(|(local, &node)| self.scratch[node as usize] = local);
        for link in &mut links {
            (link.from, link.to) = (self.scratch[link.from as usize], self.scratch[link.to as usize]);
        }
        nodes.iter().for_each(|&node| self.scratch[node as usize] = NONE);

        let mut links = Grouped::new(nodes.len(), &links, |link| link.to);
        if target.is_some() {
            let mut matters = vec![false; nodes.len()];
            matters[nodes.len() - 1] = nodes.last() == target.as_ref();
            links.items.iter().rev().for_each(|link| matters[link.from as usize] |= matters[link.to as usize]);
            if matters.contains(&false) {
                links.items.retain(|link| matters[link.to as usize]);
                links = Grouped::new(nodes.len(), &links.items, |link| link.to);
            }
        }
        let positive: Vec<u32> = (0..).zip(&links.items).filter(|(_, link)| link.positive).map(|(at, _)| at).collect();
        let leaving = Grouped::new(nodes.len(), &positive, |&at| links.items[at as usize].from);
        Cone { nodes, links, leaving }
    }

    pub(super) fn claim(&self, cone: &Cone, goal: Goal) -> Claim {
        let [subject, class] = [SUBJECT, goal.node].map(|node| self.subjects[cone.nodes[node as usize] as usize]);
        Claim { subject, class: class.name(), positive: goal.positive }
    }
}
