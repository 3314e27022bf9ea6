//! Gives each node a layer, so that edges point up and are short. In each cycle one edge gives way.

use super::{Arc, Pull};
use crate::{Budget, Result};

/// The lowest layer is 0.
pub(super) fn of(count: usize, arcs: &[Arc], budget: &Budget) -> Result<Vec<usize>> {
    let mut binding: Vec<Arc> =
        arcs.iter().copied().filter(|arc| arc.pull > Pull::None && arc.from != arc.to).collect();
    let downwards = break_cycles(count, &mut binding, budget)?;
    let (mut above, mut below) = (vec![Vec::new(); count], vec![Vec::new(); count]);
    for arc in &binding {
        above[arc.from].push(arc.to);
        below[arc.to].push(arc.from);
    }
    // As high as can be, which is right for a tree. Then down, where that shortens more edges than it lengthens.
    let mut layers = vec![count; count];
    for &node in &downwards {
        layers[node] = above[node].iter().map(|&upper| layers[upper] - 1).min().unwrap_or(count);
    }
    for &node in downwards.iter().rev().filter(|&&node| below[node].len() >= above[node].len()) {
        layers[node] = below[node].iter().map(|&lower| layers[lower] + 1).max().unwrap_or(layers[node]);
    }
    for &node in downwards.iter().filter(|&&node| below[node].len() <= above[node].len()) {
        layers[node] = above[node].iter().map(|&upper| layers[upper] - 1).min().unwrap_or(layers[node]);
    }
    // A node that nothing binds goes beside one that it is joined to.
    for (node, other) in arcs.iter().flat_map(|arc| [(arc.from, arc.to), (arc.to, arc.from)]) {
        if above[node].is_empty() && below[node].is_empty() {
            layers[node] = layers[other];
        }
    }
    let mut used = layers.clone();
    used.sort_unstable();
    used.dedup();
    Ok(layers.into_iter().map(|layer| used.partition_point(|&lower| lower < layer)).collect())
}

/// Removes the weakest arc of each cycle that a depth-first search meets. Returns the nodes, the highest first.
fn break_cycles(count: usize, arcs: &mut Vec<Arc>, budget: &Budget) -> Result<Vec<usize>> {
    let mut untried = vec![Vec::new(); count];
    arcs.iter().enumerate().rev().for_each(|(index, arc)| untried[arc.from].push(index));
    let (mut is_done, mut is_kept) = (vec![false; count], vec![true; arcs.len()]);
    let mut depths: Vec<Option<usize>> = vec![None; count];
    let mut order = Vec::new();
    for root in 0..count {
        // Each node of the path leads to the next by its last untried arc.
        let mut path = vec![root];
        while let Some(&node) = path.last().filter(|_| !is_done[root]) {
            depths[node] = Some(path.len() - 1);
            let Some(next) = untried[node].last().map(|&index| arcs[index].to) else {
                is_done[node] = true;
                order.extend(path.pop());
                continue;
            };
            if is_done[next] {
                untried[node].pop();
            } else if let Some(start) = depths[next] {
                budget.check()?;
                let pull = |&depth: &usize| untried[path[depth]].last().map(|&index| arcs[index].pull);
                let weakest = (start..path.len()).rev().min_by_key(pull).unwrap_or(start);
                untried[path[weakest]].pop().into_iter().for_each(|index| is_kept[index] = false);
                path.drain(weakest + 1..).for_each(|left| depths[left] = None);
            } else {
                path.push(next);
            }
        }
    }
    *arcs = arcs.iter().zip(is_kept).filter(|&(_, is_kept)| is_kept).map(|(&arc, _)| arc).collect();
    Ok(order)
}
