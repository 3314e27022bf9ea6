//! Disjoint sets of numbers.

#[derive(Clone, Debug, Default)]
pub(crate) struct Partition {
    parents: Vec<u32>,
}

impl Partition {
    pub fn new(size: usize) -> Self {
        Self { parents: (0..size as u32).collect() }
    }

    /// A new number, in a set of its own.
    pub fn add(&mut self) -> u32 {
        self.parents.push(self.parents.len() as u32);
        self.parents.len() as u32 - 1
    }

    /// The least number in the same set.
    pub fn find(&mut self, mut item: u32) -> u32 {
        while self.parents[item as usize] != item {
            let grandparent = self.parents[self.parents[item as usize] as usize];
            self.parents[item as usize] = grandparent;
            item = grandparent;
        }
        item
    }

    /// Makes one set of the sets of all these.
    pub fn join(&mut self, items: impl IntoIterator<Item = u32>) {
        items.into_iter().reduce(|one, other| {
            let (one, other) = (self.find(one), self.find(other));
            self.parents[one.max(other) as usize] = one.min(other);
            one
        });
    }

    /// The sets, each ascending, in the order of their least numbers.
    pub fn sets(&mut self) -> Vec<Vec<u32>> {
        let (mut sets, mut places) = (Vec::<Vec<u32>>::new(), vec![0; self.parents.len()]);
        for item in 0..self.parents.len() as u32 {
            let least = self.find(item);
            if least == item {
                places[item as usize] = sets.len();
                sets.push(Vec::new());
            }
            sets[places[least as usize]].push(item);
        }
        sets
    }
}
