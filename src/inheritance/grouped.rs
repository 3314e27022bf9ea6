//! Items grouped by a dense key in linear time: the adjacency lists of a graph, in two allocations.

use std::ops::Range;

#[derive(Clone, Debug)]
pub(crate) struct Grouped<T> {
    /// By key, and within a key in the order given.
    pub items: Vec<T>,
    starts: Vec<u32>,
}

impl<T> Default for Grouped<T> {
    fn default() -> Self {
        Self { items: Vec::new(), starts: vec![0] }
    }
}

impl<T: Copy> Grouped<T> {
    /// Every key must be below `keys`.
    pub fn new(keys: usize, given: &[T], key: impl Fn(&T) -> u32) -> Self {
        let mut starts = vec![0; keys + 1];
        given.iter().for_each(|item| starts[key(item) as usize] += 1);
        (0..keys).for_each(|key| starts[key + 1] += starts[key]);
        let mut items = given.to_vec();
        for item in given.iter().rev() {
            let start = &mut starts[key(item) as usize];
            *start -= 1;
            items[*start as usize] = *item;
        }
        Self { items, starts }
    }

    /// Where the items of a key stand in `items`.
    pub fn range(&self, key: u32) -> Range<usize> {
        self.starts[key as usize] as usize..self.starts[key as usize + 1] as usize
    }

    pub fn of(&self, key: u32) -> &[T] {
        &self.items[self.range(key)]
    }
}
