//! Puts a picture together, and asks the reasoner for what it shows beyond the statements.

use std::collections::BTreeSet;

use super::DrawOptions;
use super::focus::Focus;
use super::graph::{Graph, Mark};
use super::paths::{Paths, Quest};
use super::scene::{INFINITE, Ranks, Scene};
use super::web::{Vertex, Web};
use crate::formats::Renderer;
use crate::inheritance::Claim;
use crate::model::{Kind, Question};
use crate::reasoner::Family;
use crate::{Answer, Budget, ErrorKind, Query, Reasoner, Result, Warning};

/// A graph of classes and individuals, ready to be written.
#[derive(Clone, Debug)]
pub struct Picture {
    graph: Graph,
    answer: Option<Answer>,
    budget: Budget,
}

impl Picture {
    /// Chooses what to draw, ranks its defaults and answers the query. Warnings go to [`Reasoner::take_warnings`].
    pub fn new(reasoner: &mut Reasoner, options: &DrawOptions) -> Result<Self> {
        let family = options.semantics.family(options.credulous)?;
        Painter { reasoner, options, family, notes: Vec::new() }.paint()
    }

    /// The answer to the query, if there is one.
    pub fn answer(&self) -> Option<Answer> {
        self.answer
    }

    /// An SVG image that needs no other file. Fails if the reasoner's time runs out, or it is too large to lay out.
    pub fn to_svg(&self) -> Result<String> {
        self.graph.to_svg(&self.budget)
    }

    /// The graph in Graphviz's DOT language.
    pub fn to_dot(&self) -> String {
        self.graph.to_dot()
    }
}

struct Painter<'a> {
    reasoner: &'a mut Reasoner,
    options: &'a DrawOptions,
    family: Family,
    /// For below the picture.
    notes: Vec<String>,
}

impl Painter<'_> {
    fn paint(mut self) -> Result<Picture> {
        let (centres, query) = self.read_options()?;
        let answer = query.as_ref().map(|query| self.reasoner.decide(query, self.family)).transpose()?;
        let question = query.map(|query| self.reasoner.question(&query)).transpose()?;
        let quest = question.map(|question| Quest::new(question, &self.reasoner.kb.ontology.concepts));
        let (subject, targets) = quest.as_ref().map(|quest| (quest.subject, &quest.targets[..])).unzip();
        let web = Web::new(&mut self.reasoner.kb.ontology, subject, targets.unwrap_or_default());

        let mut highlighted: Vec<u32> = centres.into_iter().filter_map(|vertex| web.find(vertex)).collect();
        let mut focus = Focus::new(&web, self.options.limit);
        focus.take(highlighted.iter().copied());
        let paths = match question.zip(quest.as_ref()) {
            Some((question, quest)) => self.paths(&web, question, quest, &mut focus)?,
            None => Paths::default(),
        };
        let ends = quest.map(|quest| quest.ends(&web)).unwrap_or_default();
        if !highlighted.is_empty() {
            focus.take_around(&highlighted, self.options.depth);
        } else if web.vertices.len() <= self.options.limit {
            focus.take(0..web.vertices.len() as u32);
        } else if let Some(&subject) = ends.first() {
            focus.take_around(&[subject], 1);
        } else {
            focus.take_from_the_top(&self.reasoner.kb.ontology.concepts);
            let (drawn, all) = (focus.vertices.len(), web.vertices.len());
            let message = format!("only {drawn} of {all} nodes are drawn: draw around a name, or raise the limit");
            self.reasoner.warnings.push(Warning::new(message));
        }
        highlighted.extend(ends);
        if answer == Some(Answer::Yes) && !paths.marks.values().any(|&mark| mark == Mark::Winning) {
            self.notes.push("No path that is drawn shows why the query holds.".into());
        }

        let ranks = self.ranks(&web, &focus)?;
        let ontology = &self.reasoner.kb.ontology;
        let scene =
            Scene { ontology, web: &web, focus: &focus, highlighted: &highlighted, paths: &paths, ranks: &ranks };
        let mut graph = scene.graph();
        graph.heading = question.zip(answer).map(|(question, answer)| {
            let manner = if self.options.credulous { ", credulous" } else { "" };
            format!("{}: {answer} ({}{manner})", Renderer::new(ontology).question(question), self.options.semantics)
        });
        graph.notes.extend(self.notes);
        Ok(Picture { graph, answer, budget: self.reasoner.settings.budget.clone() })
    }

    /// The vertices to draw around, and the query.
    fn read_options(&mut self) -> Result<(Vec<Vertex>, Option<Query>)> {
        let mut centres = Vec::new();
        for name in &self.options.around {
            centres.extend(self.named(name)?);
        }
        let Some(text) = &self.options.query else { return Ok((centres, None)) };
        match self.reasoner.parse(text) {
            Ok(query) => Ok((centres, Some(query))),
            Err(no_query) => {
                let is_one_word = !text.trim().contains([' ', '(']);
                centres.extend(self.named(text).map_err(|no_name| if is_one_word { no_name } else { no_query })?);
                Ok((centres, None))
            }
        }
    }

    /// The class and the individual of this name, as far as they exist.
    fn named(&mut self, text: &str) -> Result<Vec<Vertex>> {
        let ontology = &mut self.reasoner.kb.ontology;
        let (name, _) = self.reasoner.parser.name(ontology, text, "<name>", 1)?;
        let class = ontology.names.is(name, Kind::Class).then(|| Vertex::Class(ontology.concepts.class(name)));
        let individual = ontology.names.is(name, Kind::Individual).then_some(Vertex::Individual(name));
        Ok(class.into_iter().chain(individual).collect())
    }

    /// Marks the query's paths, and brings them into focus.
    fn paths(&mut self, web: &Web, question: Question, quest: &Quest, focus: &mut Focus<'_>) -> Result<Paths> {
        if let (Family::Paths(mode), false) = (self.family, question.is_strict()) {
            let (solver, budget) = (self.reasoner.settings.solver, self.reasoner.settings.budget.clone());
            let (network, ontology) = self.reasoner.network()?;
            let trace = network.trace(Claim::asked(ontology, &question)?, mode, solver, &budget)?;
            self.notes.extend(trace.one_of_several.then(|| "The marks are those of one of several extensions.".into()));
            let paths = Paths::traced(web, &trace, mode);
            focus.take(paths.vertices(web, quest));
            return Ok(paths);
        }
        let mut paths = Paths::between(web, quest);
        focus.take(paths.vertices(web, quest));
        // The user did not ask these questions, and needs no warnings about them.
        let warned = self.reasoner.warnings.len();
        let ask = |question| {
            let query = self.reasoner.parse(&Renderer::new(&self.reasoner.kb.ontology).question(question))?;
            self.reasoner.decide(&query, self.family)
        };
        paths.judge(web, quest, |vertex| focus.place(vertex).is_some(), ask)?;
        self.reasoner.warnings.truncate(warned);
        Ok(paths)
    }

    /// The ranks of each statement that is drawn. A knowledge base that cannot be ranked is drawn without them.
    fn ranks(&mut self, web: &Web, focus: &Focus<'_>) -> Result<Ranks> {
        let statements = focus.links().into_iter().filter_map(|link| web.links[link as usize].statement);
        let mut defaults: Vec<u32> =
            statements.filter(|&at| self.reasoner.kb.ontology.statements[at as usize].defeasible).collect();
        defaults.dedup();
        if defaults.is_empty() || !self.options.ranks || !matches!(self.family, Family::Ranking(_)) {
            return Ok(Ranks::new());
        }
        match self.rank(&defaults) {
            Err(error) if error.kind() != ErrorKind::Interrupted => {
                self.notes.push(format!("Ranks are not shown: {}.", error.message()));
                self.reasoner.warnings.push(Warning::new(format!("ranks are not shown: {}", error.message())));
                Ok(Ranks::new())
            }
            outcome => outcome,
        }
    }

    /// Does only the work that these statements need.
    fn rank(&mut self, statements: &[u32]) -> Result<Ranks> {
        let (theory, ontology) = self.reasoner.theory()?;
        theory.oracle.focus_on_statements(ontology, statements);
        theory.prepare(ontology, &[])?;
        let ranked = |&statement: &u32| {
            let defaults = theory.oracle.defaults_of(statement);
            (statement, defaults.map(|default| theory.ranks.get(default).unwrap_or(INFINITE)).collect::<BTreeSet<_>>())
        };
        let ranks = statements.iter().map(ranked).filter(|(_, ranks)| !ranks.is_empty()).collect();
        let sides: Vec<_> =
            statements.iter().flat_map(|&at| ontology.statements[at as usize].axiom.concepts()).collect();
        let doubts = theory.oracle.doubts(ontology, &sides);
        if !self.reasoner.is_exact_despite(&doubts) {
            self.notes.push("An unsupported axiom could change the ranks.".into());
        }
        Ok(ranks)
    }
}
