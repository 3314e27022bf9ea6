//! Pictures of knowledge bases, as SVG or DOT.

mod dot;
mod focus;
pub(crate) mod graph;
mod layout;
mod paths;
mod scene;
mod svg;
mod text;
mod web;

use hashbrown::HashMap;

use crate::formats::{QueryParser, Renderer};
use crate::inheritance::{Claim, Mode, Network};
use crate::model::{Kind, Ontology};
use crate::{Budget, KnowledgeBase, Result, Solver, Warning};
use focus::Focus;
use graph::Graph;
use paths::{Paths, Quest};
use scene::Scene;
use web::{Vertex, Web};

/// What to draw.
#[derive(Clone, Debug)]
pub struct DrawOptions {
    query: Option<String>,
    around: Vec<String>,
    depth: usize,
    limit: usize,
    budget: Budget,
}

impl Default for DrawOptions {
    fn default() -> Self {
        Self { query: None, around: Vec::new(), depth: 3, limit: 60, budget: Budget::unlimited() }
    }
}

impl DrawOptions {
    /// The whole knowledge base, or its most general classes if it has more than 60 nodes.
    pub fn new() -> Self {
        Self::default()
    }

    /// Marks the winning and the defeated paths of a query. A mere name counts as [`around`](Self::around).
    #[must_use]
    pub fn query(self, query: impl Into<String>) -> Self {
        Self { query: Some(query.into()), ..self }
    }

    /// Draws only what lies above and below this class or individual, and any others given so.
    #[must_use]
    pub fn around(mut self, name: impl Into<String>) -> Self {
        self.around.push(name.into());
        self
    }

    /// How many links a neighbourhood reaches up and down. The default is 3.
    #[must_use]
    pub fn depth(self, depth: usize) -> Self {
        Self { depth, ..self }
    }

    /// The most nodes to draw. The default is 60.
    #[must_use]
    pub fn limit(self, limit: usize) -> Self {
        Self { limit, ..self }
    }
}

/// A graph of classes and individuals, ready to be written.
#[derive(Clone, Debug)]
pub struct Picture {
    graph: Graph,
    warnings: Vec<Warning>,
    budget: Budget,
}

impl Picture {
    /// Chooses what to draw, and answers the query.
    pub fn new(kb: &mut KnowledgeBase, options: &DrawOptions) -> Result<Self> {
        let ontology = &mut kb.ontology;
        let mut parser = QueryParser::default();
        let (mut warnings, mut centres, mut question) = (Vec::new(), Vec::new(), None);
        for name in &options.around {
            centres.extend(named(&mut parser, ontology, name)?);
        }
        if let Some(query) = &options.query {
            match parser.question(ontology, query, "<query>", 1) {
                Ok(parsed) => (question, warnings) = (Some(parsed.0), parsed.1),
                Err(error) => {
                    let is_one_word = !query.trim().contains([' ', '(']);
                    centres.extend(
                        named(&mut parser, ontology, query)
                            .map_err(|unknown| if is_one_word { unknown } else { error })?,
                    );
                }
            }
        }
        let quest = question.map(|question| Quest::new(question, &ontology.concepts));
        let web = Web::new(
            ontology,
            quest.as_ref().map(|quest| quest.subject),
            quest.as_ref().map_or(&[], |quest| &quest.targets),
        );
        let centres: Vec<u32> = centres.into_iter().filter_map(|vertex| web.find(vertex)).collect();
        let ends = quest.as_ref().map(|quest| quest.ends(&web)).unwrap_or_default();
        let mut focus = Focus::new(&web, options.limit);
        let (mut paths, mut heading) = (Paths::default(), None);
        if let (Some(question), Some(quest)) = (question, &quest) {
            let mut network = Network::new(ontology)?;
            warnings.extend_from_slice(network.notes());
            let trace =
                network.trace(Claim::asked(ontology, &question)?, Mode::Skeptical, Solver::Batsat, &options.budget)?;
            paths = Paths::traced(&web, &trace, Mode::Skeptical);
            heading = Some(format!(
                "{}: {}",
                Renderer::new(ontology).question(question),
                if trace.holds { "yes" } else { "no" }
            ));
            focus.take(centres.iter().copied().chain(paths.vertices(&web, quest)));
        }
        if !centres.is_empty() {
            focus.take_around(&centres, options.depth);
        } else if web.vertices.len() <= options.limit {
            focus.take(0..web.vertices.len() as u32);
        } else if quest.is_some() {
            focus.take_around(&ends[..1], 1);
        } else {
            focus.take_from_the_top(&ontology.concepts);
        }
        let highlighted = [centres, ends].concat();
        let scene = Scene {
            ontology,
            web: &web,
            focus: &focus,
            highlighted: &highlighted,
            paths: &paths,
            ranks: &HashMap::new(),
        };
        Ok(Self { graph: Graph { heading, ..scene.graph() }, warnings, budget: options.budget.clone() })
    }

    /// What the user should know about the query, and about what was left out.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// An SVG image that needs no other file. Fails if time runs out, or the picture is too large to lay out.
    pub fn to_svg(&self) -> Result<String> {
        self.graph.to_svg(&self.budget)
    }

    /// The graph in Graphviz's DOT language.
    pub fn to_dot(&self) -> String {
        self.graph.to_dot()
    }
}

/// The class and the individual of this name, as far as they exist.
fn named(parser: &mut QueryParser, ontology: &mut Ontology, text: &str) -> Result<Vec<Vertex>> {
    let (name, _) = parser.name(ontology, text, "<name>", 1)?;
    let class = ontology.names.is(name, Kind::Class).then(|| Vertex::Class(ontology.concepts.class(name)));
    Ok(class.into_iter().chain(ontology.names.is(name, Kind::Individual).then_some(Vertex::Individual(name))).collect())
}
