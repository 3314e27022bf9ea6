//! Writes a graph as a self-contained SVG image: no script, no style sheet, no link.

use super::graph::{Edge, FAINT_INK, Graph, INK, Line, Node, Outline, Style};
use super::layout::{Arc, Frame, Layout, Point};
use super::text;
use crate::{Budget, Result};

const MARGIN: f64 = 20.0;

/// The least width of a picture with text above or below it.
const CAPTION_WIDTH: f64 = 600.0;

/// The lengths of an arrowhead, and of a sample in the legend.
const HEAD: f64 = 9.0;
const SAMPLE: f64 = 36.0;

/// Lines of text in one size.
struct Block {
    lines: Vec<String>,
    font: f64,
}

impl Block {
    fn label(text: Option<&str>, font: f64) -> Self {
        Self { lines: text.map(text::label).unwrap_or_default(), font }
    }

    fn paragraph(text: &str, font: f64, width: f64) -> Self {
        Self { lines: text::wrap(text, width / font, 4), font }
    }

    fn size(&self) -> Point {
        Point { x: text::ems(&self.lines) * self.font, y: self.lines.len() as f64 * 1.25 * self.font }
    }
}

/// A node's label and aside.
fn node_text(node: &Node) -> [Block; 2] {
    let font = if node.outline == Outline::Faint { 12.0 } else { 14.0 };
    [Block::label(Some(&node.label), font), Block::label(node.aside.as_deref(), 10.0)]
}

fn node_size(node: &Node) -> Point {
    let [label, aside] = node_text(node).map(|block| block.size());
    Point { x: label.x.max(aside.x) + 24.0, y: label.y + aside.y + 14.0 }
}

fn edge_text(edge: &Edge) -> Block {
    Block::label(edge.label.as_deref(), 11.0)
}

fn label_size(edge: &Edge) -> Point {
    let size = edge_text(edge).size();
    edge.label.as_ref().map(|_| Point { x: size.x + 10.0, y: size.y + 4.0 }).unwrap_or_default()
}

impl Graph {
    pub(crate) fn to_svg(&self, budget: &Budget) -> Result<String> {
        let sizes: Vec<Point> = self.nodes.iter().map(node_size).collect();
        let arc = |edge: &Edge| Arc { from: edge.from, to: edge.to, pull: edge.pull, label: label_size(edge) };
        let layout = Layout::new(&sizes, &Vec::from_iter(self.edges.iter().map(arc)), budget)?;
        let has_captions = self.heading.is_some() || !self.legend.is_empty() || !self.notes.is_empty();
        let width = layout.size.x.max(if has_captions { CAPTION_WIDTH } else { 0.0 });

        let (mut svg, mut y) = (Svg::default(), MARGIN);
        if let Some(heading) = &self.heading {
            let heading = Block::paragraph(heading, 15.0, width);
            svg.text(&heading, Point { x: MARGIN, y }, "start", INK);
            y += heading.size().y + MARGIN;
        }
        svg.line(format!("<g transform=\"translate({:.1} {y:.1})\">", MARGIN + (width - layout.size.x) / 2.0));
        svg.body(self, &layout);
        svg.line("</g>");
        y += layout.size.y;
        if !self.legend.is_empty() {
            y = svg.legend(&self.legend, y + MARGIN, width);
        }
        for note in &self.notes {
            let note = Block::paragraph(note, 11.0, width);
            svg.text(&note, Point { x: MARGIN, y: y + 8.0 }, "start", FAINT_INK);
            y += note.size().y + 8.0;
        }
        let (width, height) = ((width + 2.0 * MARGIN).ceil(), (y + MARGIN).ceil());
        Ok(format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
             viewBox=\"0 0 {width} {height}\" font-family=\"DejaVu Sans, Verdana, sans-serif\">\n\
             <rect width=\"{width}\" height=\"{height}\" fill=\"#ffffff\"/>\n{}</svg>\n",
            svg.0
        ))
    }
}

fn escaped(text: &str) -> String {
    String::from_iter(text::visible(text)).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

/// The point `along` the way from `tip` to `tail`, and `aside` of it.
fn beside(tip: Point, tail: Point, along: f64, aside: f64) -> Point {
    let length = (tail.x - tip.x).hypot(tail.y - tip.y);
    let (dx, dy) = ((tail.x - tip.x) / length, (tail.y - tip.y) / length);
    Point { x: tip.x + along * dx - aside * dy, y: tip.y + along * dy + aside * dx }
}

/// Path data: a move to the first point, and one `command` for the others.
fn path(command: char, points: &[Point]) -> String {
    let pairs: Vec<String> = points.iter().map(|point| format!("{:.1},{:.1}", point.x, point.y)).collect();
    format!("M{} {command}{}", pairs[0], pairs[1..].join(" "))
}

#[derive(Default)]
struct Svg(String);

impl Svg {
    fn line(&mut self, markup: impl AsRef<str>) {
        self.0.extend([markup.as_ref(), "\n"]);
    }

    fn group(&mut self, class: &str, detail: Option<&str>, content: impl FnOnce(&mut Self)) {
        let title = detail.map(|detail| format!("<title>{}</title>", escaped(detail)));
        self.line(format!("<g class=\"{class}\">{}", title.unwrap_or_default()));
        content(self);
        self.line("</g>");
    }

    fn text(&mut self, block: &Block, top: Point, anchor: &str, colour: &str) {
        for (index, line) in block.lines.iter().enumerate() {
            let (x, y, font) = (top.x, top.y + (index as f64 * 1.25 + 0.97) * block.font, block.font);
            self.line(format!(
                "<text x=\"{x:.1}\" y=\"{y:.1}\" font-size=\"{font}\" text-anchor=\"{anchor}\" fill=\"{colour}\">{}</text>",
                escaped(line)
            ));
        }
    }

    fn frame(&mut self, Frame { centre, size }: Frame, radius: f64, (fill, stroke): (&str, &str), border: f64) {
        let (x, y) = (centre.x - size.x / 2.0, centre.y - size.y / 2.0);
        self.line(format!(
            "<rect x=\"{x:.1}\" y=\"{y:.1}\" width=\"{:.1}\" height=\"{:.1}\" rx=\"{radius}\" fill=\"{fill}\" \
             stroke=\"{stroke}\" stroke-width=\"{border}\"/>",
            size.x, size.y
        ));
    }

    /// From the back to the front.
    fn body(&mut self, graph: &Graph, layout: &Layout) {
        let edges = || graph.edges.iter().zip(&layout.routes);
        edges().for_each(|(edge, route)| self.band(edge.style, &route.points));
        for (edge, route) in edges() {
            self.group("edge", edge.detail.as_deref(), |svg| svg.arrow(edge.style, &route.points));
        }
        for (edge, route) in edges().filter(|(edge, _)| edge.label.is_some()) {
            let (label, frame) = (edge_text(edge), Frame { centre: route.label, size: label_size(edge) });
            self.group("label", edge.detail.as_deref(), |svg| {
                svg.frame(frame, 6.0, (edge.tint(), "#b4bcc6"), 0.6);
                svg.text(&label, Point { y: frame.centre.y - label.size().y / 2.0, ..frame.centre }, "middle", INK);
            });
        }
        graph.nodes.iter().zip(&layout.nodes).for_each(|(node, &frame)| self.node(node, frame));
    }

    fn node(&mut self, node: &Node, frame: Frame) {
        let [label, aside] = node_text(node);
        let top = frame.centre.y - (label.size().y + aside.size().y) / 2.0;
        let radius = if node.outline == Outline::Round { 15.0 } else { 4.0 };
        self.group("node", node.detail.as_deref(), |svg| {
            svg.frame(frame, radius, node.colours(), if node.is_highlighted { 2.2 } else { 1.2 });
            svg.text(&label, Point { y: top, ..frame.centre }, "middle", INK);
            svg.text(&aside, Point { y: top + label.size().y, ..frame.centre }, "middle", FAINT_INK);
        });
    }

    fn band(&mut self, style: Style, curve: &[Point]) {
        if let Some((colour, width)) = style.band() {
            self.line(format!(
                "<path d=\"{}\" fill=\"none\" stroke=\"{colour}\" stroke-width=\"{width}\"/>",
                path('C', curve)
            ));
        }
    }

    fn arrow(&mut self, style: Style, curve: &[Point]) {
        let (colour, last) = (style.colour(), curve.len() - 1);
        let mut shaft = curve.to_vec();
        for (end, inner) in [(last, last - 3), (0, 3)].into_iter().take(1 + usize::from(style.is_mutual)) {
            let at = |along, aside| beside(curve[end], curve[inner], along, aside);
            shaft[end] = at(HEAD - 1.0, 0.0);
            shaft[if end == 0 { 1 } else { last - 1 }] = shaft[end];
            self.line(format!(
                "<path d=\"{}Z\" fill=\"{colour}\"/>",
                path('L', &[curve[end], at(HEAD, 4.2), at(HEAD, -4.2)])
            ));
            if style.is_negative {
                let bar = path('L', &[at(HEAD + 4.0, 6.5), at(HEAD + 4.0, -6.5)]);
                self.line(format!("<path d=\"{bar}\" stroke=\"{colour}\" stroke-width=\"2.2\"/>"));
            }
        }
        let dashes = match style.line {
            Line::Solid => "",
            Line::Dashed => " stroke-dasharray=\"6 4\"",
            Line::Dotted => " stroke-dasharray=\"1.5 3\"",
        };
        self.line(format!(
            "<path d=\"{}\" fill=\"none\" stroke=\"{colour}\" stroke-width=\"1.5\"{dashes}/>",
            path('C', &shaft)
        ));
    }

    /// Returns where it ends.
    fn legend(&mut self, keys: &[(Style, String)], top: f64, width: f64) -> f64 {
        const LINE: f64 = 22.0;
        let (mut x, mut y) = (MARGIN, top + LINE / 2.0);
        self.group("legend", None, |svg| {
            for (style, meaning) in keys {
                let meaning = Block::paragraph(meaning, 11.0, width);
                let room = SAMPLE + 6.0 + meaning.size().x;
                if x + room > MARGIN + width {
                    (x, y) = (MARGIN, y + LINE);
                }
                let curve = [0.0, 1.0, 2.0, 3.0].map(|third| Point { x: x + third * SAMPLE / 3.0, y });
                if style.band().is_some() {
                    svg.band(*style, &curve)
                } else {
                    svg.arrow(*style, &curve)
                }
                svg.text(&meaning, Point { x: x + SAMPLE + 6.0, y: y - meaning.size().y / 2.0 }, "start", INK);
                x += room + 18.0;
            }
        });
        y + LINE / 2.0
    }
}
