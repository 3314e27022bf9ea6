//! Cuts a layered graph into cells, such that each piece of an edge joins two rows next to each other.
//!
//! Nodes stand in the even rows. So every edge has a cell in an odd row, which keeps room for its label. An edge within
//! a layer, a loop too, goes up to its one cell and comes down again.

use super::Arc;
use crate::{Error, ErrorKind, Result};

/// More than this would take minutes to arrange, and nobody could read the result.
const MOST_CELLS: usize = 1_000_000;

#[derive(Clone, Debug, Default)]
pub(super) struct Cell {
    pub row: usize,
    pub above: Vec<usize>,
    pub below: Vec<usize>,
}

#[derive(Clone, Debug)]
pub(super) struct Grid {
    /// The nodes come first.
    pub cells: Vec<Cell>,
    pub nodes: usize,
    /// The cells of each row, from the left.
    pub rows: Vec<Vec<usize>>,
    /// The cells of each edge, from its first node to its second.
    pub chains: Vec<Vec<usize>>,
}

impl Grid {
    pub fn new(layers: &[usize], arcs: &[Arc]) -> Result<Self> {
        if arcs.iter().map(|arc| 2 * layers[arc.from].abs_diff(layers[arc.to]).max(1)).sum::<usize>() > MOST_CELLS {
            let message = "the picture has too many long edges to lay out: draw fewer nodes, or write DOT";
            return Err(Error::new(ErrorKind::Limit, message));
        }
        let mut cells: Vec<Cell> = layers.iter().map(|layer| Cell { row: 2 * layer, ..Cell::default() }).collect();
        let mut chains = Vec::new();
        for arc in arcs {
            let (start, end) = (cells[arc.from].row, cells[arc.to].row);
            let mut chain = vec![arc.from];
            for step in 1..start.abs_diff(end).max(2) {
                chain.push(cells.len());
                cells.push(Cell { row: if end < start { start - step } else { start + step }, ..Cell::default() });
            }
            chain.push(arc.to);
            for pair in chain.windows(2) {
                let [low, high] =
                    if cells[pair[0]].row < cells[pair[1]].row { [pair[0], pair[1]] } else { [pair[1], pair[0]] };
                cells[low].above.push(high);
                cells[high].below.push(low);
            }
            chains.push(chain);
        }
        let mut rows = vec![Vec::new(); cells.iter().map(|cell| cell.row + 1).max().unwrap_or(0)];
        cells.iter().enumerate().for_each(|(index, cell)| rows[cell.row].push(index));
        Ok(Self { cells, nodes: layers.len(), rows, chains })
    }

    /// The cell that holds an edge's label: the middle one of those in odd rows.
    pub fn label_cell(&self, edge: usize) -> usize {
        let chain = &self.chains[edge];
        chain[((chain.len() - 2) / 2) | 1]
    }
}
