//! Chooses the vertices to draw, when a picture cannot hold them all.

use super::web::{Step, Vertex, Way, Web};
use crate::model::Concepts;

/// Vertices in the order chosen, up to a limit.
pub(super) struct Focus<'a> {
    web: &'a Web,
    limit: usize,
    pub vertices: Vec<u32>,
    /// For each vertex of the web, its place in `vertices`.
    places: Vec<Option<u32>>,
}

impl<'a> Focus<'a> {
    pub fn new(web: &'a Web, limit: usize) -> Self {
        Self { web, limit, vertices: Vec::new(), places: vec![None; web.vertices.len()] }
    }

    pub fn place(&self, vertex: u32) -> Option<usize> {
        self.places[vertex as usize].map(|place| place as usize)
    }

    /// Takes as many as there is room for.
    pub fn take(&mut self, vertices: impl IntoIterator<Item = u32>) {
        for vertex in vertices {
            if self.vertices.len() < self.limit && self.place(vertex).is_none() {
                self.places[vertex as usize] = Some(self.vertices.len() as u32);
                self.vertices.push(vertex);
            }
        }
    }

    /// The hierarchy above the seeds and below them, the nearest first, and whatever else is linked to a seed itself.
    /// Where not all fits, what lies above gets two thirds of the room: it says what the seeds are.
    pub fn take_around(&mut self, seeds: &[u32], depth: usize) {
        let [above, below] = [Way::Up, Way::Down].map(|way| self.hierarchy(seeds, way, depth));
        let [leaving, entering] = [Way::Up, Way::Down].map(|way| self.web.reach(seeds, way, depth.min(1), |_| true));
        self.take(seeds.iter().copied());
        let share = seeds.len() + (self.limit - self.vertices.len()) / 3 * 2;
        let first = leaving.iter().chain(&above).take(share);
        self.take(first.chain(&below).chain(&leaving).chain(&above).chain(&entering).copied());
    }

    /// The most general classes and then those below them, the roots of the larger hierarchies first.
    pub fn take_from_the_top(&mut self, concepts: &Concepts) {
        let web = self.web;
        let all = 0..web.vertices.len() as u32;
        let is_named =
            |vertex: u32| matches!(web.vertices[vertex as usize], Vertex::Class(c) if concepts.as_class(c).is_some());
        let leads_up =
            |&step: &Step| web.link(step).is_hierarchical() && !web.link(step).is_mutual && is_named(step.to);
        let mut roots =
            Vec::from_iter(all.clone().filter(|&top| is_named(top) && !web.leaving.of(top).iter().any(leads_up)));
        // Each vertex counts for the nearest root.
        let (mut sizes, mut homes) = (vec![0usize; all.len()], Vec::from_iter(all.clone()));
        for (vertex, step) in web.search(&roots, Way::Down, usize::MAX, |step| web.link(step).is_hierarchical()) {
            homes[vertex as usize] = step.map_or(vertex, |step| homes[step.to as usize]);
            sizes[homes[vertex as usize] as usize] += 1;
        }
        roots.sort_by_key(|&root| std::cmp::Reverse(sizes[root as usize]));
        for some in roots.chunks(self.limit.div_ceil(20).max(1)) {
            if self.vertices.len() < self.limit {
                self.take(self.hierarchy(some, Way::Down, usize::MAX));
            }
        }
        self.take(all);
    }

    fn hierarchy(&self, seeds: &[u32], way: Way, depth: usize) -> Vec<u32> {
        self.web.reach(seeds, way, depth, |step| self.web.link(step).is_hierarchical())
    }

    /// The links between the chosen vertices, in the order stated.
    pub fn links(&self) -> Vec<u32> {
        let steps = self.vertices.iter().flat_map(|&vertex| self.web.leaving.of(vertex));
        let mut links: Vec<u32> = steps.filter(|step| self.place(step.to).is_some()).map(|step| step.link).collect();
        links.sort_unstable();
        links.dedup();
        links
    }

    /// How many vertices next to this one are left out.
    pub fn hidden_beside(&self, vertex: u32) -> usize {
        let steps = self.web.leaving.of(vertex).iter().chain(self.web.entering.of(vertex));
        let mut hidden: Vec<u32> =
            steps.flat_map(|step| [step.from, step.to]).filter(|&end| self.place(end).is_none()).collect();
        hidden.sort_unstable();
        hidden.dedup();
        hidden.len()
    }
}
