//! Orders each row so that few edges cross: sweeps that sort by barycentre, from several starts.

use super::grid::Grid;
use crate::{Budget, Result};

const SWEEPS: usize = 12;

/// A small grid gets many starts: about this number, divided by that of its cells.
const EFFORT: usize = 20_000;

impl Grid {
    pub fn ordered(mut self, budget: &Budget) -> Result<Self> {
        let mut random = fastrand::Rng::with_seed(1);
        let mut places = vec![0; self.cells.len()];
        let mut best = (usize::MAX, Vec::new());
        'starts: for _ in 0..(EFFORT / self.cells.len()).clamp(1, 60) {
            self.rows.iter().for_each(|row| number(row, &mut places));
            for sweep in 0..SWEEPS {
                budget.check()?;
                self.sweep(sweep % 2 == 0, &mut places);
                let crossings = self.crossings(&places);
                if crossings < best.0 {
                    best = (crossings, self.rows.clone());
                }
                if crossings == 0 {
                    break 'starts;
                }
            }
            self.rows.iter_mut().for_each(|row| random.shuffle(row));
        }
        Ok(Self { rows: best.1, ..self })
    }

    /// Sorts each row by the one before it. A cell with no neighbour there stays where it is.
    fn sweep(&mut self, downwards: bool, places: &mut [usize]) {
        let height = self.rows.len();
        for step in 0..height {
            let row = &mut self.rows[if downwards { height - 1 - step } else { step }];
            let barycentre = |&cell: &usize| {
                let neighbours = if downwards { &self.cells[cell].above } else { &self.cells[cell].below };
                let sum: usize = neighbours.iter().map(|&neighbour| places[neighbour]).sum();
                (!neighbours.is_empty()).then(|| (sum as f64 / neighbours.len() as f64, cell))
            };
            let mut movable: Vec<(f64, usize)> = row.iter().filter_map(barycentre).collect();
            let slots: Vec<usize> = movable.iter().map(|&(_, cell)| places[cell]).collect();
            // Cells that tie, such as the edges of one node, are told apart by where they lead.
            let onward = |cell: usize| {
                let neighbours = if downwards { &self.cells[cell].below } else { &self.cells[cell].above };
                neighbours.first().map(|&next| places[next]).filter(|_| cell >= self.nodes)
            };
            movable.sort_by(|first, second| first.0.total_cmp(&second.0).then(onward(first.1).cmp(&onward(second.1))));
            slots.into_iter().zip(movable).for_each(|(slot, (_, cell))| row[slot] = cell);
            number(row, places);
        }
    }

    /// Counts inversions in a Fenwick tree (Barth, Jünger and Mutzel 2002).
    fn crossings(&self, places: &[usize]) -> usize {
        let mut crossings = 0;
        for pair in self.rows.windows(2) {
            let (width, mut tree) = (pair[1].len(), vec![0; pair[1].len() + 1]);
            for &cell in &pair[0] {
                // Counted from the right, so that a prefix holds the ends that lie further right.
                let ends = || self.cells[cell].above.iter().map(|&upper| width - places[upper]);
                for mut at in ends().map(|end| end - 1) {
                    while at > 0 {
                        crossings += tree[at];
                        at &= at - 1;
                    }
                }
                for mut at in ends() {
                    while at <= width {
                        tree[at] += 1;
                        at += at & at.wrapping_neg();
                    }
                }
            }
        }
        crossings
    }
}

fn number(row: &[usize], places: &mut [usize]) {
    row.iter().enumerate().for_each(|(place, &cell)| places[cell] = place);
}
