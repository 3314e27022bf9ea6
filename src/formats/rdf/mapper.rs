//! Turns a graph into statements (*OWL 2 Mapping to RDF Graphs*, section 3).
//!
//! The passes run in order: declarations, imports, the kinds of undeclared properties, axioms, assertions and
//! annotations, and leftovers. Every triple with a logical meaning ends up in an axiom, be it [`Axiom::Unreadable`].

use hashbrown::{HashMap, HashSet};

use super::expressions::Expression;
use super::graph::{Graph, Triple};
use super::kinds::Uses;
use super::term::*;
use crate::formats::LoadOptions;
use crate::formats::scope::Import;
use crate::formats::vocabulary::name_of_iri;
use crate::model::{Annotation, Axiom, Kind, Literal, Name, Ontology, Position, Statement};
use crate::{Error, Result, Warning};

/// Why triples yield no axiom.
#[derive(Clone)]
pub(super) enum Failure {
    /// They are not OWL 2 DL, for this reason. Reading goes on.
    Malformed(&'static str),
    Fatal(Error),
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::Fatal(error)
    }
}

pub(super) type Mapped<T> = Result<T, Failure>;

pub(super) fn require(condition: bool, cause: &'static str) -> Mapped<()> {
    if condition { Ok(()) } else { Err(Failure::Malformed(cause)) }
}

pub(super) struct Mapper<'a> {
    pub graph: &'a Graph<'a>,
    pub ontology: &'a mut Ontology,
    pub file: u32,
    pub options: &'a LoadOptions,
    /// For each triple, whether it is accounted for.
    pub used: Vec<bool>,
    /// For each node.
    pub uses: Vec<Uses>,
    names: Vec<Option<Name>>,
    /// The node of this document's ontology.
    pub header: Option<Term>,
    /// Each blank node that was read as a class expression, or else as a data range.
    pub expressions: HashMap<(Term, bool), Mapped<Expression>>,
    pub statements: Vec<(Statement, Vec<Annotation>)>,
    pub warnings: Vec<Warning>,
    steps: u32,
}

impl<'a> Mapper<'a> {
    pub fn new(graph: &'a Graph<'a>, ontology: &'a mut Ontology, file: u32, options: &'a LoadOptions) -> Self {
        Self {
            graph,
            ontology,
            file,
            options,
            used: vec![false; graph.triples.len()],
            uses: vec![Uses::NONE; graph.node_count()],
            names: vec![None; graph.node_count()],
            header: None,
            expressions: HashMap::new(),
            statements: Vec::new(),
            warnings: graph.warnings.clone(),
            steps: 0,
        }
    }

    pub fn run(mut self, import: Import) -> Result<Vec<Warning>> {
        self.declarations();
        self.header(import)?;
        self.infer_kinds()?;
        self.axioms()?;
        self.assertions()?;
        self.leftovers()?;
        self.statements.sort_by_key(|(statement, _)| statement.position);
        self.ontology.statements.reserve(self.statements.len());
        for (Statement { axiom, defeasible, position }, annotations) in self.statements {
            let index = self.ontology.add(axiom, defeasible, position);
            self.ontology.statement_annotations.extend(annotations.into_iter().map(|annotation| (index, annotation)));
        }
        Ok(self.warnings)
    }

    fn header(&mut self, import: Import) -> Result<()> {
        let graph = self.graph;
        let mut taken: HashSet<String> = self.ontology.prefixes.iter().map(|known| known.0.clone()).collect();
        self.ontology.prefixes.extend(graph.prefixes.iter().filter(|new| taken.insert(new.0.clone())).cloned());

        let mut imports: Vec<&Triple> = graph.triples.iter().filter(|triple| triple.predicate == IMPORTS).collect();
        imports.sort_by_key(|triple| triple.line);
        // A header may describe other ontologies too, such as earlier versions.
        let headers = || graph.triples.iter().filter(|triple| (triple.predicate, triple.object) == (TYPE, ONTOLOGY));
        let described = headers().flat_map(|header| &graph.triples[graph.about(header.subject)]);
        let others: HashSet<Term> = described.filter(|t| t.object != t.subject).map(|triple| triple.object).collect();
        self.header = headers().min_by_key(|t| (others.contains(&t.subject), t.line)).map(|triple| triple.subject);
        if let Some(header) = self.header.filter(|&header| self.file == 0 && graph.is_iri(header)) {
            self.ontology.iri = Some(graph.text(header).to_owned()).filter(|iri| !iri.is_empty());
        }
        imports.into_iter().try_for_each(|triple| import(self.ontology, graph.text(triple.object), triple.line))
    }

    /// Reports the logical triples that no axiom took. An expression or list that nothing uses says nothing.
    fn leftovers(&mut self) -> Result<()> {
        let graph = self.graph;
        for (index, triple) in graph.triples.iter().enumerate() {
            if self.used[index] || matches!(triple.predicate, FIRST | REST) && triple.subject != NIL {
                continue;
            }
            let mut failure = Failure::Malformed("it is part of no axiom");
            if graph.is_blank(triple.subject) {
                failure = self.expression(triple.subject, self.is_data(triple.subject)).err().unwrap_or(failure);
            }
            if !self.used[index] {
                self.unreadable(index, failure)?;
            }
        }
        Ok(())
    }

    /// Records a triple as unsupported, once for all the structure that hangs from it.
    pub fn unreadable(&mut self, index: usize, failure: Failure) -> Result<()> {
        let graph = self.graph;
        let Triple { subject, predicate, object, line } = graph.triples[index];
        let cause = match failure {
            Failure::Malformed(cause) => cause,
            Failure::Fatal(error) => return Err(error.at(self.ontology.location(self.position(line)))),
        };
        self.used[index] = true;
        let mut pending = vec![subject, object];
        while let Some(node) = pending.pop() {
            if graph.is_blank(node) && !self.has(node, Uses::REPORTED) {
                self.note(node, Uses::REPORTED);
                for part in graph.about(node).filter(|&part| graph.triples[part].predicate.is_structural()) {
                    self.used[part] = true;
                    pending.push(graph.triples[part].object);
                }
            }
        }
        let [subject, predicate, object] = [subject, predicate, object].map(|term| graph.show(term));
        self.state(Axiom::Unreadable(format!("{subject} {predicate} {object} ({cause})").into()), line);
        Ok(())
    }

    pub fn position(&self, line: u32) -> Position {
        Position { file: self.file, line }
    }

    /// Adds a strict statement without annotations.
    pub fn state(&mut self, axiom: Axiom, line: u32) {
        self.statements.push((Statement { axiom, defeasible: false, position: self.position(line) }, Vec::new()));
    }

    /// Counts a small step of work against the budget.
    pub fn step(&mut self) -> Result<()> {
        self.steps = self.steps.wrapping_add(1);
        if self.steps.is_multiple_of(4096) { self.options.budget.check() } else { Ok(()) }
    }

    /// The object of the first triple with this subject and predicate, which is thereby accounted for.
    pub fn take(&mut self, subject: Term, predicate: Term) -> Option<Term> {
        let index = self.graph.find(subject, predicate)?;
        self.used[index] = true;
        Some(self.graph.triples[index].object)
    }

    /// The name of a node. That of a blank node is special to this file.
    pub fn name(&mut self, node: Term) -> Name {
        *self.names[node.index()].get_or_insert_with(|| {
            if self.graph.is_blank(node) {
                self.ontology.names.intern(&format!("_:f{}n{}", self.file, node.index() - VOCABULARY.len()))
            } else {
                self.ontology.names.intern(&name_of_iri(self.graph.text(node)))
            }
        })
    }

    /// The name of a node, which is now known to be of this kind.
    pub fn declare(&mut self, node: Term, kind: Kind) -> Name {
        let name = self.name(node);
        self.ontology.names.mark(name, kind);
        self.note(node, Uses::of(kind));
        name
    }

    pub fn individual(&mut self, term: Term) -> Mapped<Name> {
        require(!term.is_literal(), "a literal stands where an individual should")?;
        Ok(self.declare(term, Kind::Individual))
    }

    pub fn literal(&mut self, term: Term) -> Mapped<Literal> {
        let value = self.graph.value(term).ok_or(Failure::Malformed("a literal is missing"))?;
        let (mut lexical, mut language) = (&*value.lexical, value.language);
        let mut datatype = value.datatype;
        if datatype == PLAIN_LITERAL {
            let (text, tag) = lexical.rsplit_once('@').unwrap_or((lexical, ""));
            (lexical, language) = (text, Some(tag).filter(|tag| !tag.is_empty()));
            datatype = if language.is_some() { LANG_STRING } else { STRING };
        }
        let datatype = self.name(datatype);
        Ok(Literal { lexical: lexical.into(), datatype, language: language.map(Into::into) })
    }
}
