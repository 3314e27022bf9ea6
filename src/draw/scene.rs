//! Turns the chosen part of a [`Web`] into a labelled [`Graph`].

use std::collections::BTreeSet;

use hashbrown::{HashMap, HashSet};

use super::focus::Focus;
use super::graph::{Edge, Graph, Line, Mark, Node, Outline, Pull, Style};
use super::paths::Paths;
use super::web::{Link, Relation, Vertex, Web};
use crate::formats::Renderer;
use crate::model::{Axiom, Name, Ontology, Role, Statement};

/// The rank of a default that is exceptional at every level.
pub(super) const INFINITE: u32 = u32::MAX;

/// By statement, the ranks of its defaults.
pub(super) type Ranks = HashMap<u32, BTreeSet<u32>>;

pub(super) struct Scene<'a> {
    pub ontology: &'a Ontology,
    pub web: &'a Web,
    pub focus: &'a Focus<'a>,
    pub highlighted: &'a [u32],
    pub paths: &'a Paths,
    pub ranks: &'a Ranks,
}

impl Scene<'_> {
    pub fn graph(&self) -> Graph {
        let nodes = self.focus.vertices.iter().map(|&vertex| self.node(vertex)).collect();
        let mut edges: Vec<Edge> = self.focus.links().into_iter().filter_map(|index| self.edge(index)).collect();
        // A statement made twice is drawn once.
        edges.sort_by_key(|edge| std::cmp::Reverse(edge.style.mark));
        let mut seen = HashSet::new();
        edges.retain(|edge| {
            seen.insert((edge.from, edge.to, Style { mark: Mark::None, ..edge.style }, edge.label.clone()))
        });
        Graph { heading: None, nodes, legend: legend(&edges), edges, notes: self.notes() }
    }

    /// Without the quotes that a query would need.
    fn name(&self, name: Name) -> String {
        let (ontology, shown) = (self.ontology, Renderer::new(self.ontology).name(name));
        if !shown.starts_with('\'') {
            return shown;
        }
        ontology.label(name).or(ontology.local_name(name)).unwrap_or(ontology.names.text(name)).into()
    }

    fn node(&self, vertex: u32) -> Node {
        let ontology = self.ontology;
        let named = |name, outline| (self.name(name), Some(ontology.names.text(name).into()), outline);
        let (label, detail, outline) = match self.web.vertices[vertex as usize] {
            Vertex::Individual(name) => named(name, Outline::Round),
            Vertex::Class(concept) => ontology.concepts.as_class(concept).map_or_else(
                || {
                    let text = Renderer::new(ontology).concept(concept);
                    (text.clone(), Some(text), Outline::Faint)
                },
                |name| named(name, Outline::Box),
            ),
            Vertex::Hub(statement) => {
                let label = match ontology.statements[statement as usize] {
                    Statement { axiom: Axiom::Different(_), .. } => "all different",
                    Statement { defeasible: true, .. } => "usually all disjoint",
                    _ => "all disjoint",
                };
                (label.into(), None, Outline::Faint)
            }
        };
        let hidden = self.focus.hidden_beside(vertex);
        let aside = (hidden > 0).then(|| format!("{hidden} more linked"));
        Node { label, aside, detail, outline, is_highlighted: self.highlighted.contains(&vertex) }
    }

    fn edge(&self, index: u32) -> Option<Edge> {
        let link = self.web.links[index as usize];
        let (from, to) = (self.focus.place(link.from)?, self.focus.place(link.to)?);
        let statement = link.statement.map(|statement| &self.ontology.statements[statement as usize]);
        let line = match statement {
            None => Line::Dotted,
            Some(Statement { defeasible: true, .. } | Statement { axiom: Axiom::Default { .. }, .. }) => Line::Dashed,
            Some(_) => Line::Solid,
        };
        let mark = self.paths.marks.get(&index).copied().unwrap_or_default();
        let style = Style { line, is_negative: !link.positive, is_mutual: link.is_mutual, mark };
        let pull = match link.relation {
            _ if link.is_hierarchical() => Pull::Strong,
            Relation::Some(_) | Relation::InHub => Pull::Weak,
            _ => Pull::None,
        };
        let ranks = link.statement.and_then(|statement| self.ranks.get(&statement));
        let failure = self.paths.failures.get(&index).map(|&failure| failure.into());
        let words = [self.relation(link), statement.and_then(|s| self.justifications(s)), ranks.map(ranked), failure];
        let label = words.into_iter().flatten().reduce(|all, word| format!("{all}, {word}"));
        // The text of a hub's statement is as long as its links are many.
        let detail = statement.filter(|_| link.relation != Relation::InHub).map(|statement| {
            format!("{}  (line {})", Renderer::new(self.ontology).statement(statement), statement.position.line)
        });
        Some(Edge { from, to, style, pull, label, level: ranks.and_then(|ranks| ranks.last().copied()), detail })
    }

    fn relation(&self, link: Link) -> Option<String> {
        let role =
            |role: Role| format!("{}{}", if role.is_inverse() { "inverse " } else { "" }, self.name(role.name()));
        match link.relation {
            Relation::Isa | Relation::InHub => None,
            Relation::Some(named) => Some(format!("{} some", role(named))),
            Relation::Related(named) => Some(role(named)),
            Relation::Same => Some("same as".into()),
        }
    }

    /// Those of a Reiter default that is not normal.
    fn justifications(&self, statement: &Statement) -> Option<String> {
        let Axiom::Default { justifications, consequent, .. } = &statement.axiom else { return None };
        let others = justifications.iter().filter(|&justification| justification != consequent);
        let shown: Vec<String> = others.map(|&other| Renderer::new(self.ontology).concept(!other)).collect();
        (!shown.is_empty()).then(|| format!("unless {}", shown.join(", or ")))
    }

    fn notes(&self) -> Vec<String> {
        let (drawn, all) = (self.focus.vertices.len(), self.web.vertices.len());
        let part = (drawn < all).then(|| format!("{drawn} of {all} nodes are drawn."));
        let undrawn = match self.web.undrawn {
            0 => None,
            1 => Some("One statement is not drawn: it is not about classes or individuals.".into()),
            many => Some(format!("{many} statements are not drawn: they are not about classes or individuals.")),
        };
        part.into_iter().chain(undrawn).collect()
    }
}

fn ranked(ranks: &BTreeSet<u32>) -> String {
    let show = |&rank: &u32| if rank == INFINITE { "∞".into() } else { rank.to_string() };
    format!("rank {}", Vec::from_iter(ranks.iter().map(show)).join(" and "))
}

/// Explains only what the picture uses.
fn legend(edges: &[Edge]) -> Vec<(Style, String)> {
    let line = |line, is_negative| Style { line, is_negative, ..Style::default() };
    let mark = |mark| Style { mark, ..Style::default() };
    let keys = [
        (line(Line::Solid, false), "strict"),
        (line(Line::Solid, true), "strictly not"),
        (line(Line::Dashed, false), "usually"),
        (line(Line::Dashed, true), "usually not"),
        (line(Line::Dotted, false), "conjunct"),
        (line(Line::Dotted, true), "negated conjunct"),
        (mark(Mark::Winning), "winning path"),
        (mark(Mark::Defeated), "defeated path"),
    ];
    let is_used = |key: Style| {
        edges.iter().any(|Edge { style, .. }| match key.mark {
            Mark::None => key == line(style.line, style.is_negative),
            wanted => style.mark == wanted,
        })
    };
    keys.into_iter().filter(|&(key, _)| is_used(key)).map(|(key, meaning)| (key, meaning.into())).collect()
}
