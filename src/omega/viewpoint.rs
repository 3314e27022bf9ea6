//! The tangled tree of viewpoints.

use fixedbitset::FixedBitSet;
use hashbrown::HashMap;

/// A viewpoint's index. Its parents have lower ones.
pub(super) type Viewpoint = usize;

/// The viewpoint of plain assertions, which all others extend.
pub(super) const BASE: Viewpoint = 0;

#[derive(Clone, Debug)]
pub(super) struct Viewpoints {
    all: Vec<(String, Vec<Viewpoint>)>,
    index: HashMap<String, Viewpoint>,
}

impl Default for Viewpoints {
    fn default() -> Self {
        let mut viewpoints = Self { all: Vec::new(), index: HashMap::new() };
        viewpoints.add("base", Vec::new());
        viewpoints
    }
}

impl Viewpoints {
    pub fn add(&mut self, name: &str, parents: Vec<Viewpoint>) -> Viewpoint {
        self.index.insert(name.into(), self.len());
        self.all.push((name.into(), parents));
        self.len() - 1
    }

    pub fn find(&self, name: &str) -> Option<Viewpoint> {
        self.index.get(name).copied()
    }

    pub fn name(&self, viewpoint: Viewpoint) -> &str {
        &self.all[viewpoint].0
    }

    pub fn len(&self) -> usize {
        self.all.len()
    }

    pub fn truncate(&mut self, length: usize) {
        for (name, _) in self.all.drain(length..) {
            self.index.remove(&name);
        }
    }

    /// The viewpoints whose assertions this one sees.
    pub fn visible_from(&self, viewpoint: Viewpoint) -> FixedBitSet {
        let (mut visible, mut stack) = (FixedBitSet::with_capacity(self.len()), vec![BASE, viewpoint]);
        while let Some(next) = stack.pop() {
            if !visible.put(next) {
                stack.extend(&self.all[next].1);
            }
        }
        visible
    }
}
