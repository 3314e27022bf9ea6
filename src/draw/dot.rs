//! Writes a graph in Graphviz's DOT language. Nodes are numbered, so text stands only inside quotes.

use super::graph::{Edge, Graph, INK, Line, Mark, Node, Outline, Pull};
use super::text;

/// Graphviz refuses a string of more than 16 kB, and an escaped character takes up to five bytes.
const MOST_DETAIL: usize = 3000;

impl Graph {
    pub(crate) fn to_dot(&self) -> String {
        let mut dot = format!(
            "digraph {{\n  graph [rankdir=BT, fontname=\"sans-serif\", labelloc=t];\n  \
             node [shape=box, fontname=\"sans-serif\", fontcolor=\"{INK}\"];\n  \
             edge [fontname=\"sans-serif\", fontsize=11];\n"
        );
        let caption: Vec<_> =
            self.heading.iter().chain(&self.notes).flat_map(|line| text::wrap(line, 50.0, 4)).collect();
        if !caption.is_empty() {
            dot += &format!("  label={};\n", quoted(&caption));
        }
        for (index, node) in self.nodes.iter().enumerate() {
            dot += &format!("  n{index} [{}];\n", node_attributes(node).join(", "));
        }
        for edge in &self.edges {
            dot += &format!("  n{} -> n{} [{}];\n", edge.from, edge.to, edge_attributes(edge).join(", "));
        }
        dot + "}\n"
    }
}

/// Graphviz reads both backslashes and character entities in a string.
fn quoted(lines: &[String]) -> String {
    let escape = |line: &String| line.replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;");
    format!("\"{}\"", Vec::from_iter(lines.iter().map(escape)).join("\\n"))
}

fn tooltip(detail: Option<&str>) -> Option<String> {
    detail.map(|detail| format!("tooltip={}", quoted(&[text::visible(detail).take(MOST_DETAIL).collect()])))
}

fn node_attributes(node: &Node) -> Vec<String> {
    let lines: Vec<String> = [&node.label].into_iter().chain(&node.aside).flat_map(|part| text::label(part)).collect();
    let (fill, border) = node.colours();
    let mut attributes = vec![
        format!("label={}", quoted(&lines)),
        format!("style=\"filled{}\"", if node.outline == Outline::Round { ",rounded" } else { "" }),
        format!("fillcolor=\"{fill}\", color=\"{border}\""),
    ];
    attributes.extend(node.is_highlighted.then(|| "penwidth=2".into()));
    attributes.extend(tooltip(node.detail.as_deref()));
    attributes
}

fn edge_attributes(edge: &Edge) -> Vec<String> {
    let line = match edge.style.line {
        Line::Solid => "solid",
        Line::Dashed => "dashed",
        Line::Dotted => "dotted",
    };
    // DOT cannot put a band behind an edge, so a mark colours the edge itself.
    let (colour, width) = match edge.style.mark {
        Mark::None => (edge.style.colour(), 1),
        Mark::Defeated => ("#e08a1e", 2),
        Mark::Winning => ("#14934f", 3),
    };
    let head = if edge.style.is_negative { "normalnonetee" } else { "normal" };
    let mut attributes = vec![format!("style={line}, color=\"{colour}\", penwidth={width}, arrowhead={head}")];
    attributes.extend(edge.style.is_mutual.then(|| format!("dir=both, arrowtail={head}")));
    attributes.extend((edge.pull == Pull::None).then(|| "constraint=false".into()));
    attributes.extend(edge.label.as_deref().map(|label| format!("label={}", quoted(&text::label(label)))));
    attributes.extend(tooltip(edge.detail.as_deref()));
    attributes
}
