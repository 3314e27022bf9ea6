//! Answers in constant time where no exception can interfere, however deep the network is.
//!
//! A positive link is *safe* if no negative link enters its end: nothing can pre-empt it or conflict with it. A path of
//! safe links is in every extension. Each node's first safe link makes a forest, in which ancestry is the nesting of
//! intervals.

use std::ops::Range;

use super::grouped::Grouped;
use super::network::Link;

#[derive(Clone, Debug)]
pub(super) struct Shortcut {
    /// For each node, whether a negative link enters it, and whether a positive one does.
    entered: Vec<[bool; 2]>,
    /// For each node, the numbers in preorder of itself and of all below it in the forest.
    spans: Vec<Range<u32>>,
}

impl Shortcut {
    /// Links are grouped by the node that they leave, and lead to greater nodes.
    pub fn new(nodes: usize, links: &Grouped<Link>) -> Self {
        let mut entered = vec![[false; 2]; nodes];
        links.items.iter().for_each(|link| entered[link.to as usize][usize::from(link.positive)] = true);
        let parent =
            |node: usize| links.of(node as u32).iter().map(|link| link.to as usize).find(|&to| !entered[to][0]);
        // First each span within its parent's, and then within the whole.
        let (mut spans, mut total) = (vec![0..1; nodes], 0);
        for node in 0..nodes {
            let size = spans[node].end;
            let filled = parent(node).map_or(&mut total, |parent| &mut spans[parent].end);
            *filled += size;
            spans[node] = *filled - size..*filled;
        }
        for node in (0..nodes).rev() {
            let offset = parent(node).map_or(0, |parent| spans[parent].start);
            spans[node] = spans[node].start + offset..spans[node].end + offset;
        }
        Self { entered, spans }
    }

    /// The answer in every mode, if it is plain. The two nodes differ.
    pub fn answer(&self, subject: u32, class: u32, positive: bool) -> Option<bool> {
        if class < subject || !self.entered[class as usize][usize::from(positive)] {
            return Some(false);
        }
        self.spans[class as usize].contains(&self.spans[subject as usize].start).then_some(true)
    }
}
