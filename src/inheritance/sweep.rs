//! The upward sweep, which finds an extension without listing its paths.
//!
//! Whether a constructible path is pre-empted or conflicted depends on its last link alone. So the positive paths of
//! an extension are all those along a set of links: the *undefeated* links into the *reached* nodes. What happens at
//! a node depends only on lower nodes and, where undefeated links of both signs enter it, on a free choice between
//! them. Extensions and sequences of such choices correspond one to one.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::cone::{Cone, Goal, SUBJECT};
use super::logic::Logic;
use crate::{Budget, Result};

/// The budget is looked at once in this many nodes and steps.
const STRIDE: usize = 1 << 12;

/// An extension, or what is known of all of them.
#[derive(Clone, Debug)]
pub(super) struct Sweep<V> {
    /// For each node, whether a positive path of the extension ends there.
    pub reached: Vec<V>,
    /// For each link, whether it ends a path that is constructible and not pre-empted.
    pub undefeated: Vec<V>,
    /// For each node, whether an undefeated negative link enters it, and whether a positive one does.
    arguments: Vec<[V; 2]>,
}

impl<V: Copy + PartialEq> Sweep<V> {
    pub fn new<L: Logic<Value = V>>(cone: &Cone, logic: &mut L, budget: &Budget) -> Result<Self> {
        let mut sweep = Self {
            reached: vec![L::FALSE; cone.len()],
            undefeated: vec![L::FALSE; cone.links().len()],
            arguments: vec![[L::FALSE; 2]; cone.len()],
        };
        sweep.reached[SUBJECT as usize] = L::TRUE;
        let mut preemption = Preemption { cone, above: Vec::new(), steps: STRIDE };
        for node in 1..cone.len() as u32 {
            preemption.steps += 1;
            if preemption.steps > STRIDE {
                preemption.steps = 0;
                budget.check()?;
            }
            let mut constructible = [false; 2];
            for index in cone.entering(node) {
                let link = cone.links()[index];
                sweep.undefeated[index] = sweep.reached[link.from as usize];
                constructible[usize::from(link.positive)] |= sweep.undefeated[index] != L::FALSE;
            }
            if constructible == [true; 2] {
                for positive in [true, false] {
                    preemption.preempt(&mut sweep, Goal { node, positive }, logic);
                }
            }
            let mut arguments = [L::FALSE; 2];
            for index in cone.entering(node) {
                let side = &mut arguments[usize::from(cone.links()[index].positive)];
                *side = logic.or(*side, sweep.undefeated[index]);
            }
            let [against, supported] = arguments;
            sweep.arguments[node as usize] = arguments;
            sweep.reached[node as usize] = if arguments.contains(&L::FALSE) {
                supported
            } else {
                let chosen = logic.choose(node);
                let prevails = logic.or(L::not(against), chosen);
                logic.and(supported, prevails)
            };
        }
        Ok(sweep)
    }

    /// Whether a path that is constructible and not pre-empted supports the goal, and whether one opposes it.
    pub fn arguments(&self, goal: Goal) -> (V, V) {
        let sides = self.arguments[goal.node as usize];
        (sides[usize::from(goal.positive)], sides[usize::from(!goal.positive)])
    }
}

impl Sweep<bool> {
    pub fn is_conflicted(&self, node: u32) -> bool {
        self.arguments[node as usize] == [true; 2]
    }

    pub fn has_conflict(&self) -> bool {
        self.arguments.contains(&[true; 2])
    }

    /// Whether a path of the extension supports the goal.
    pub fn supports(&self, goal: Goal) -> bool {
        self.arguments(goal).0 && self.reached[goal.node as usize] == goal.positive
    }
}

struct Preemption<'a, V> {
    cone: &'a Cone,
    /// For each node, whether a path of the extension passes the start of an opposing link and then ends there.
    /// False between uses.
    above: Vec<V>,
    /// The work done since the budget was looked at.
    steps: usize,
}

impl<V: Copy + PartialEq> Preemption<'_, V> {
    /// Defeats the links for `goal` that start above the start of a link against it.
    fn preempt<L: Logic<Value = V>>(&mut self, sweep: &mut Sweep<V>, goal: Goal, logic: &mut L) {
        let (cone, links) = (self.cone, self.cone.links());
        let side = |positive: bool| cone.entering(goal.node).filter(move |&index| links[index].positive == positive);
        if side(!goal.positive).any(|index| links[index].from == SUBJECT) {
            side(goal.positive).filter(|&at| links[at].from != SUBJECT).for_each(|at| sweep.undefeated[at] = L::FALSE);
            return;
        }
        self.above.resize(cone.len(), L::FALSE);
        let highest = side(goal.positive).map(|index| links[index].from).max().unwrap_or(SUBJECT);
        let leads_there = |&node: &u32| cone.leaving(node).next().is_some_and(|index| links[index].to <= highest);
        let opponents = side(!goal.positive).map(|index| links[index].from).filter(leads_there);
        // Lowest first, and a node as an opponent before the same node as a step on the way.
        let mut pending: BinaryHeap<_> = opponents.map(|node| (Reverse(node), true)).collect();
        if pending.is_empty() {
            return;
        }
        let mut visited = Vec::new();
        while let Some((Reverse(node), is_opponent)) = pending.pop() {
            if visited.last() == Some(&node) {
                continue;
            }
            visited.push(node);
            // An undefeated link starts at a node that is reached.
            let through = if is_opponent { L::TRUE } else { self.above[node as usize] };
            for index in cone.leaving(node).take_while(|&index| links[index].to <= highest) {
                let next = links[index].to;
                let step = logic.and(through, sweep.undefeated[index]);
                if step != L::FALSE {
                    self.above[next as usize] = logic.or(self.above[next as usize], step);
                    pending.push((Reverse(next), false));
                }
            }
        }
        for index in side(goal.positive) {
            sweep.undefeated[index] =
                logic.and(sweep.undefeated[index], L::not(self.above[links[index].from as usize]));
        }
        visited.iter().for_each(|&node| self.above[node as usize] = L::FALSE);
        self.steps += visited.len();
    }
}
