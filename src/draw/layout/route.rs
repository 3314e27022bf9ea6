//! Draws each edge as a smooth curve through its cells. It crosses a row of nodes or labels upright, so it touches none
//! but its own.

use super::grid::Grid;
use super::place::Placed;
use super::{Frame, Layout, Point, Route};

/// How far an edge runs straight outside the row of its node: room for a head.
const STUB: f64 = 15.0;

/// The most room between two edges at a node, and the least between one and a corner.
const PITCH: f64 = 26.0;
const CORNER: f64 = 9.0;

pub(super) fn all(grid: &Grid, placed: &Placed) -> Layout {
    let ports = ports(grid, placed);
    let filled =
        |row: &Vec<usize>| row.iter().map(|&cell| placed.frames[cell]).filter(|frame| frame.size.x > 0.0).collect();
    let labels: Vec<Vec<Frame>> = grid.rows.iter().map(filled).collect();
    let route = |(edge, ports): (usize, _)| Route {
        points: curve(grid, placed, &labels, &grid.chains[edge], ports),
        label: placed.frames[grid.label_cell(edge)].centre,
    };
    let routes = ports.into_iter().enumerate().map(route).collect();
    Layout { size: placed.size, nodes: placed.frames[..grid.nodes].to_vec(), routes }
}

/// The two nodes of a chain, each with the cell next to it.
fn ends(chain: &[usize]) -> [(usize, usize); 2] {
    [(chain[0], chain[1]), (chain[chain.len() - 1], chain[chain.len() - 2])]
}

/// The x at which each edge meets each of its nodes. The edges on one side are spread out, in the order they head in.
fn ports(grid: &Grid, placed: &Placed) -> Vec<[f64; 2]> {
    let mut sides = vec![[Vec::new(), Vec::new()]; grid.nodes];
    for (edge, chain) in grid.chains.iter().enumerate() {
        for (end, (node, next)) in ends(chain).into_iter().enumerate() {
            let is_top = grid.cells[next].row > grid.cells[node].row;
            sides[node][usize::from(is_top)].push((placed.frames[next].centre.x, edge, end));
        }
    }
    let mut ports = vec![[0.0; 2]; grid.chains.len()];
    for (frame, side) in
        placed.frames.iter().zip(&mut sides).flat_map(|(frame, both)| both.iter_mut().map(move |side| (frame, side)))
    {
        side.sort_by(|first, second| first.0.total_cmp(&second.0));
        let gaps = side.len().saturating_sub(1) as f64;
        let pitch = ((frame.size.x - 2.0 * CORNER).max(0.0) / gaps.max(1.0)).min(PITCH);
        for (place, &(_, edge, end)) in side.iter().enumerate() {
            ports[edge][end] = frame.centre.x + pitch * (place as f64 - gaps / 2.0);
        }
    }
    ports
}

/// Whether one of some frames, in order from the left, reaches in between two values of x.
fn is_blocked(frames: &[Frame], one: f64, other: f64) -> bool {
    let first = frames.partition_point(|frame| frame.centre.x + frame.size.x / 2.0 < one.min(other));
    frames.get(first).is_some_and(|frame| frame.centre.x - frame.size.x / 2.0 < one.max(other))
}

fn curve(grid: &Grid, placed: &Placed, labels: &[Vec<Frame>], chain: &[usize], ports: [f64; 2]) -> Vec<Point> {
    let half_row = |cell: usize| placed.heights[grid.cells[cell].row] / 2.0;
    let [(start, sign), (end, _)] = [0, 1].map(|end| {
        let (node, next) = ends(chain)[end];
        let frame = placed.frames[node];
        let sign = (placed.frames[next].centre.y - frame.centre.y).signum();
        (
            [frame.size.y / 2.0, half_row(node) + STUB]
                .map(|out| Point { x: ports[end], y: frame.centre.y + sign * out }),
            sign,
        )
    });
    let mut stops = start.to_vec();
    for at in 1..chain.len() - 1 {
        let (cell, frame) = (chain[at], placed.frames[chain[at]]);
        let (row, has_label) = (grid.cells[cell].row, frame.size != Point::default());
        let onward = if at + 2 == chain.len() { ports[1] } else { placed.frames[chain[at + 1]].centre.x };
        if start[1].y == end[1].y {
            let below_the_labels = Point { x: ports[0].midpoint(onward), y: frame.centre.y - half_row(cell) };
            stops.push(if has_label { frame.centre } else { below_the_labels });
        } else if row.is_multiple_of(2) || has_label || is_blocked(&labels[row], stops[stops.len() - 1].x, onward) {
            stops.extend([-sign, sign].map(|side| Point { y: frame.centre.y + side * half_row(cell), ..frame.centre }));
        }
    }
    stops.extend([end[1], end[0]]);
    through(&stops)
}

/// A curve that is upright at each stop, except where it turns back.
fn through(stops: &[Point]) -> Vec<Point> {
    // The control point beside a stop, on the way to a neighbour.
    let control = |at: usize, towards: Point| {
        let (here, before, after) = (stops[at], stops[at.saturating_sub(1)], stops[(at + 1).min(stops.len() - 1)]);
        if (here.y - before.y) * (after.y - here.y) < 0.0 {
            return Point { x: here.x + 0.8 * (towards.x - here.x), y: here.y };
        }
        Point { x: here.x, y: here.y.midpoint(towards.y) }
    };
    let pieces = (1..stops.len()).flat_map(|at| [control(at - 1, stops[at]), control(at, stops[at - 1]), stops[at]]);
    stops[..1].iter().copied().chain(pieces).collect()
}
