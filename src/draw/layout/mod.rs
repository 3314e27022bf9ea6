//! Layered layout of any directed graph (Sugiyama, Tagawa and Toda 1981; Gansner and others 1993).
//!
//! Each connected part is done alone: its nodes get [`layers`], its edges are cut into one cell for each row of a
//! [`grid`], the cells of each row get an [`order`] and a [`place`], and each edge a [`route`] through its cells. All
//! of that has x across the rows and y along the edges. Only then is the part turned, and packed beside the others.

mod grid;
mod layers;
mod order;
mod place;
mod route;
#[cfg(test)]
mod tests;

use super::graph::Pull;
use crate::{Budget, Result};
use grid::Grid;

/// Between connected parts.
const GUTTER: f64 = 28.0;

/// A picture wider than this is turned on its side, if that makes it smaller.
const PAGE_WIDTH: f64 = 1300.0;

/// A place, or a size.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Point {
    pub x: f64,
    pub y: f64,
}

impl Point {
    fn transposed_if(self, transpose: bool) -> Self {
        if transpose { Self { x: self.y, y: self.x } } else { self }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Frame {
    pub centre: Point,
    pub size: Point,
}

/// An edge to lay out.
#[derive(Clone, Copy, Debug)]
pub(super) struct Arc {
    pub from: usize,
    pub to: usize,
    pub pull: Pull,
    /// The room that its label needs.
    pub label: Point,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Route {
    /// The start, and then three points for each cubic Bézier curve. The first and the last curve are straight.
    pub points: Vec<Point>,
    /// The centre of the label.
    pub label: Point,
}

/// The origin is at the top left.
#[derive(Clone, Debug, Default)]
pub(super) struct Layout {
    pub size: Point,
    /// A node can be larger than asked, to have room for its edges.
    pub nodes: Vec<Frame>,
    pub routes: Vec<Route>,
}

/// A connected part, with the index in the whole of each node and each arc.
#[derive(Default)]
struct Part {
    nodes: Vec<usize>,
    indices: Vec<usize>,
    arcs: Vec<Arc>,
}

impl Layout {
    /// Edges point up, or else to the right. The same graph always gets the same layout.
    pub fn new(sizes: &[Point], arcs: &[Arc], budget: &Budget) -> Result<Self> {
        let parts = parts(sizes.len(), arcs);
        let order =
            |part: &Part| Grid::new(&layers::of(part.nodes.len(), &part.arcs, budget)?, &part.arcs)?.ordered(budget);
        let grids = parts.iter().map(order).collect::<Result<Vec<Grid>>>()?;
        let arrange = |sideways: bool| -> Result<Self> {
            let lay_out = |(part, grid): (&Part, &Grid)| {
                let nodes: Vec<_> = part.nodes.iter().map(|&node| sizes[node].transposed_if(sideways)).collect();
                let labels: Vec<_> = part.arcs.iter().map(|arc| arc.label.transposed_if(sideways)).collect();
                Ok(route::all(grid, &place::cells(grid, &nodes, &labels, budget)?).turned(sideways))
            };
            Ok(pack(&parts, parts.iter().zip(&grids).map(lay_out).collect::<Result<_>>()?))
        };
        let upright = arrange(false)?;
        if upright.size.x <= PAGE_WIDTH {
            return Ok(upright);
        }
        // Scrolling down is easier than scrolling across.
        let bulk = |layout: &Self| layout.size.x.max(layout.size.y / 2.0);
        let sideways = arrange(true)?;
        Ok(if bulk(&sideways) < bulk(&upright) { sideways } else { upright })
    }

    fn turned(mut self, sideways: bool) -> Self {
        let height = self.size.y;
        self.shift(|point| if sideways { point.transposed_if(true) } else { Point { y: height - point.y, ..point } });
        self.nodes.iter_mut().for_each(|node| node.size = node.size.transposed_if(sideways));
        Self { size: self.size.transposed_if(sideways), ..self }
    }

    fn shift(&mut self, to: impl Fn(Point) -> Point) {
        let on_routes = self.routes.iter_mut().flat_map(|route| route.points.iter_mut().chain([&mut route.label]));
        self.nodes.iter_mut().map(|node| &mut node.centre).chain(on_routes).for_each(|point| *point = to(*point));
    }
}

fn parts(count: usize, arcs: &[Arc]) -> Vec<Part> {
    let mut neighbours = vec![Vec::new(); count];
    for arc in arcs {
        neighbours[arc.from].push(arc.to);
        neighbours[arc.to].push(arc.from);
    }
    let mut homes = vec![None; count];
    let mut parts = Vec::new();
    for first in 0..count {
        let (mut part, mut pending) = (Part::default(), vec![first]);
        while let Some(node) = pending.pop() {
            if homes[node].is_none() {
                homes[node] = Some((parts.len(), part.nodes.len()));
                part.nodes.push(node);
                pending.extend(neighbours[node].iter().rev());
            }
        }
        parts.extend((!part.nodes.is_empty()).then_some(part));
    }
    for (index, &arc) in arcs.iter().enumerate() {
        let [(part, from), (_, to)] = [arc.from, arc.to].map(|node| homes[node].expect("every node is in a part"));
        parts[part].indices.push(index);
        parts[part].arcs.push(Arc { from, to, ..arc });
    }
    parts
}

/// Puts the parts on shelves, the tallest first.
fn pack(parts: &[Part], layouts: Vec<Layout>) -> Layout {
    let area: f64 = layouts.iter().map(|layout| (layout.size.x + GUTTER) * (layout.size.y + GUTTER)).sum();
    let width = layouts.iter().map(|layout| layout.size.x).fold((1.6 * area).sqrt().max(PAGE_WIDTH / 2.0), f64::max);
    let mut whole = Layout {
        size: Point::default(),
        nodes: vec![Frame::default(); parts.iter().map(|part| part.nodes.len()).sum()],
        routes: vec![Route::default(); parts.iter().map(|part| part.arcs.len()).sum()],
    };
    let mut tallest_first: Vec<_> = parts.iter().zip(layouts).collect();
    tallest_first.sort_by(|(_, first), (_, second)| second.size.y.total_cmp(&first.size.y));
    let mut corner = Point::default();
    for (part, mut layout) in tallest_first {
        if corner.x + layout.size.x > width {
            corner = Point { x: 0.0, y: whole.size.y + GUTTER };
        }
        layout.shift(|point| Point { x: point.x + corner.x, y: point.y + corner.y });
        whole.size.x = whole.size.x.max(corner.x + layout.size.x);
        whole.size.y = whole.size.y.max(corner.y + layout.size.y);
        corner.x += layout.size.x + GUTTER;
        part.nodes.iter().zip(layout.nodes).for_each(|(&node, frame)| whole.nodes[node] = frame);
        part.indices.iter().zip(layout.routes).for_each(|(&arc, route)| whole.routes[arc] = route);
    }
    whole
}
