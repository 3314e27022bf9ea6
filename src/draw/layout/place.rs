//! Gives each cell a frame. Row by row, the cells move as near to their neighbours as their order and widths allow.

use super::grid::Grid;
use super::{Frame, Point};
use crate::{Budget, Result};

/// Between two nodes, and between other cells.
const NODE_GAP: f64 = 22.0;
const EDGE_GAP: f64 = 16.0;

/// A node grows by this much for each edge on one side, up to a limit.
const PORT: f64 = 12.0;
const MOST_PORTS: usize = 14;

/// The least and the most room between two rows. Edges that go far sideways get more, so as not to run flat.
const RISE: (f64, f64) = (27.0, 110.0);

/// About how many times a cell is moved in all.
const EFFORT: usize = 2_000_000;

pub(super) struct Placed {
    pub frames: Vec<Frame>,
    /// The height of each row.
    pub heights: Vec<f64>,
    pub size: Point,
}

pub(super) fn cells(grid: &Grid, nodes: &[Point], labels: &[Point], budget: &Budget) -> Result<Placed> {
    let mut frames = vec![Frame::default(); grid.cells.len()];
    for ((frame, cell), size) in frames.iter_mut().zip(&grid.cells).zip(nodes) {
        let ports = cell.above.len().max(cell.below.len()).min(MOST_PORTS);
        frame.size = Point { x: size.x.max(PORT * (ports + 1) as f64), y: size.y };
    }
    labels.iter().enumerate().for_each(|(edge, &size)| frames[grid.label_cell(edge)].size = size);

    let rounds = (EFFORT / frames.len()).clamp(8, 400);
    for round in 0..rounds {
        budget.check()?;
        for step in 0..grid.rows.len() {
            let row = if round % 2 == 0 { step } else { grid.rows.len() - 1 - step };
            settle(grid, &grid.rows[row], &mut frames, 2 * round >= rounds);
        }
    }
    let left = frames.iter().map(|frame| frame.centre.x - frame.size.x / 2.0).fold(f64::INFINITY, f64::min);
    frames.iter_mut().for_each(|frame| frame.centre.x -= left);
    let width = frames.iter().map(|frame| frame.centre.x + frame.size.x / 2.0).fold(0.0, f64::max);

    let (mut heights, mut top) = (Vec::new(), 0.0);
    for (index, row) in grid.rows.iter().enumerate() {
        let height = row.iter().map(|&cell| frames[cell].size.y).fold(0.0, f64::max);
        let pieces = row.iter().flat_map(|&cell| grid.cells[cell].below.iter().map(move |&lower| (cell, lower)));
        let slant =
            pieces.map(|(cell, lower)| (frames[cell].centre.x - frames[lower].centre.x).abs()).fold(0.0, f64::max);
        top += if index == 0 { 0.0 } else { (RISE.0 + 0.25 * slant).min(RISE.1) };
        row.iter().for_each(|&cell| frames[cell].centre.y = top + height / 2.0);
        top += height;
        heights.push(height);
    }
    Ok(Placed { frames, heights, size: Point { x: width, y: top } })
}

/// Cells that touch and move as one.
struct Block {
    cells: usize,
    weight: f64,
    /// Where its cells would like the row to start, if all of the row were packed tight.
    start: f64,
}

/// Least squares under the row's order, by pooling adjacent violators. To `straighten`, a short piece of an edge weighs
/// more than a long one, which pulls it upright.
fn settle(grid: &Grid, row: &[usize], frames: &mut [Frame], straighten: bool) {
    let (mut blocks, mut offsets) = (Vec::<Block>::new(), Vec::<f64>::with_capacity(row.len()));
    for (place, &cell) in row.iter().enumerate() {
        let offset = place.checked_sub(1).map_or(0.0, |before| {
            let gap = if cell.max(row[before]) < grid.nodes { NODE_GAP } else { EDGE_GAP };
            offsets[before] + gap + (frames[row[before]].size.x + frames[cell].size.x) / 2.0
        });
        offsets.push(offset);
        let here = frames[cell].centre.x;
        let (mut weight, mut sum) = (1e-6, 1e-6 * here);
        for &other in grid.cells[cell].above.iter().chain(&grid.cells[cell].below) {
            let there = frames[other].centre.x;
            let stiffness = if cell.min(other) >= grid.nodes { 4.0 } else { 1.0 };
            let pull = if straighten { stiffness / (here - there).abs().max(4.0).sqrt() } else { stiffness };
            weight += pull;
            sum += pull * there;
        }
        let mut block = Block { cells: 1, weight, start: sum / weight - offset };
        while let Some(before) = blocks.pop_if(|before| before.start > block.start) {
            let weight = before.weight + block.weight;
            let start = (before.start * before.weight + block.start * block.weight) / weight;
            block = Block { cells: before.cells + block.cells, weight, start };
        }
        blocks.push(block);
    }
    let starts = blocks.iter().flat_map(|block| std::iter::repeat_n(block.start, block.cells));
    row.iter().zip(offsets).zip(starts).for_each(|((&cell, offset), start)| frames[cell].centre.x = start + offset);
}
