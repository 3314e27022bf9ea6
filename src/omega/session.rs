//! A knowledge base that grows, and the questions that wait for their turn.

use std::collections::VecDeque;
use std::io::Read;
use std::path::Path;

use super::lattice::Classifier;
use super::prover::{Assertion, Prover};
use super::question::Inquiry;
use super::strategy::Attached;
use super::syntax::{self, Command, Reader, Request};
use super::viewpoint::{BASE, Viewpoint};
use super::{Lattice, Reply, meta};
use crate::classical::Settings;
use crate::defeasible::Closure;
use crate::formats::source;
use crate::nesting::with_deep_stack;
use crate::reasoner::Family;
use crate::{Budget, Error, ErrorKind, Result, Semantics, Solver, Warning};

/// Reads programs and answers their questions in order. A question sees the assertions before it.
pub struct Session {
    prover: Prover,
    strategies: Vec<Attached>,
    waiting: VecDeque<Command>,
    warnings: Vec<Warning>,
    closure: Closure,
    explains: bool,
}

impl Default for Session {
    fn default() -> Self {
        Self {
            prover: Prover::default(),
            strategies: Vec::new(),
            waiting: VecDeque::new(),
            warnings: Vec::new(),
            closure: Closure::Rational,
            explains: false,
        }
    }
}

impl std::fmt::Debug for Session {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Session").field("assertions", &self.prover.assertions.len()).finish_non_exhaustive()
    }
}

impl Session {
    /// A session without assertions.
    pub fn new() -> Self {
        Self::default()
    }

    /// Bounds all work from now on. After an interruption, the session can go on with a new budget.
    pub fn set_budget(&mut self, budget: Budget) {
        self.prover.configure(Settings { budget, ..self.prover.settings().clone() });
    }

    /// Chooses the SAT solver.
    pub fn set_solver(&mut self, solver: Solver) {
        self.prover.configure(Settings { solver, ..self.prover.settings().clone() });
    }

    /// Chooses the closure that answers `usually`. It fails for inheritance networks and default logics.
    pub fn set_semantics(&mut self, semantics: Semantics) -> Result<()> {
        let Ok(Family::Ranking(closure)) = semantics.family(false) else {
            let message =
                format!("Omega answers `usually` by a closure, such as `rational`, and `{semantics}` is none");
            return Err(Error::new(ErrorKind::Invalid, message));
        };
        self.closure = closure;
        Ok(())
    }

    /// Whether replies come with their [goals](Reply::goals).
    pub fn set_explain(&mut self, explains: bool) {
        self.explains = explains;
    }

    /// Reads a program, and replies to all the questions that then wait.
    pub fn run(&mut self, text: &str) -> Result<Vec<Reply>> {
        self.read("<program>", text.as_bytes())?;
        std::iter::from_fn(|| self.next_reply()).collect()
    }

    /// Reads a file, in UTF-8, UTF-16 or Windows-1252. It may be compressed with gzip. A faulty one adds nothing.
    pub fn load(&mut self, path: impl AsRef<Path>) -> Result<()> {
        let path = path.as_ref();
        self.add(&path.display().to_string(), &source::read_file(path, &self.prover.settings().budget)?)
    }

    /// Reads a stream to its end, as [`load`](Self::load) reads a file. Messages call it `name`.
    pub fn read(&mut self, name: &str, reader: impl Read) -> Result<()> {
        self.add(name, &source::read(reader, 0, name, &self.prover.settings().budget)?)
    }

    fn add(&mut self, file: &str, bytes: &[u8]) -> Result<()> {
        let (budget, declared) = (self.prover.settings().budget.clone(), self.prover.viewpoints.len());
        let (mut decoding, mut parsing) = (Vec::new(), Vec::new());
        let Prover { compiler, viewpoints, .. } = &mut self.prover;
        let mut reader = Reader { file, terms: &mut compiler.terms, viewpoints, warnings: &mut parsing };
        let parse = |text: &str| with_deep_stack(|| reader.program(text, &budget));
        let commands = source::with_text(file, bytes, &budget, &mut decoding, parse);
        self.waiting.extend(commands.inspect_err(|_| self.prover.viewpoints.truncate(declared))?);
        self.warnings.extend(decoding.into_iter().chain(parsing));
        Ok(())
    }

    /// What the user should know about the input read since the last call.
    pub fn take_warnings(&mut self) -> Vec<Warning> {
        std::mem::take(&mut self.warnings)
    }

    /// The questions that wait for [`next_reply`](Self::next_reply), as they were written.
    pub fn questions(&self) -> impl Iterator<Item = &str> {
        self.waiting.iter().filter(|it| matches!(it.request, Request::Ask(..))).map(|it| it.origin.text.as_str())
    }

    /// Takes in all the assertions that have been read, and drops the questions that wait.
    pub fn skip_questions(&mut self) {
        while self.advance().is_some() {}
    }

    /// Takes in the assertions and strategies that stand before the next question.
    fn advance(&mut self) -> Option<Command> {
        loop {
            let Command { request, viewpoint, origin } = self.waiting.pop_front()?;
            match request {
                Request::Assert(statement) => {
                    self.prover.assertions.push(Assertion { statement, viewpoint, origin: Some(origin) });
                }
                Request::Attach(strategies) => {
                    let attach = |strategy| Attached { strategy, viewpoint, location: origin.location.clone() };
                    self.strategies.extend(strategies.into_iter().map(attach));
                }
                Request::Ask(..) => return Some(Command { request, viewpoint, origin }),
            }
        }
    }

    /// Replies to the next question, if there is one. A question that fails is not asked again.
    pub fn next_reply(&mut self) -> Option<Result<Reply>> {
        let Command { request: Request::Ask(question, term), viewpoint, origin } = self.advance()? else { return None };
        let Self { prover, strategies, closure, explains, .. } = self;
        let mut inquiry = Inquiry { prover, strategies, viewpoint, closure: *closure, explains: *explains };
        let reply = with_deep_stack(|| inquiry.reply(question, term, origin.text));
        Some(reply.map_err(|error| if error.location().is_some() { error } else { error.at(origin.location) }))
    }

    /// Runs some work on the assertions before the next question.
    fn inspect<T: Send>(&mut self, work: impl FnOnce(&mut Prover) -> Result<T> + Send) -> Result<T> {
        if let Some(question) = self.advance() {
            self.waiting.push_front(question);
        }
        with_deep_stack(|| work(&mut self.prover))
    }

    /// The viewpoints that are known to be inconsistent. If `base` is among them, all are.
    pub fn inconsistent_viewpoints(&mut self) -> Result<Vec<String>> {
        self.inspect(|prover| {
            let mut names = Vec::new();
            for viewpoint in 0..prover.viewpoints.len() {
                prover.enter(viewpoint, &[])?;
                names.extend(prover.is_inconsistent()?.then(|| prover.viewpoints.name(viewpoint).to_owned()));
            }
            Ok(names)
        })
    }

    /// The lattice in a viewpoint, or in the base: all of it, or the part around some descriptions.
    ///
    /// ```
    /// let mut session = ceteris::omega::Session::new();
    /// session.run("(a Car) is (a Vehicle)")?;
    /// assert!(session.lattice(None, &["(a Car [colour red])"])?.to_dot().contains("(a Vehicle)"));
    /// # Ok::<(), ceteris::Error>(())
    /// ```
    pub fn lattice(&mut self, viewpoint: Option<&str>, around: &[&str]) -> Result<Lattice> {
        self.inspect(|prover| {
            let viewpoint = viewpoint.map_or(Ok(BASE), |name| find(prover, name))?;
            let mut descriptions = Vec::new();
            for text in around {
                let Prover { compiler, viewpoints, .. } = prover;
                let terms = &mut compiler.terms;
                let mut reader = Reader { file: "<description>", terms, viewpoints, warnings: &mut Vec::new() };
                let description = reader.description(&source::normalised(text))?;
                descriptions.push(meta::expand(prover.terms(), description));
            }
            let heading = format!("Descriptions in the viewpoint {}", prover.viewpoints.name(viewpoint));
            Classifier::new(prover, viewpoint, &descriptions)?.picture(&descriptions, heading)
        })
    }

    /// How many problems the classical oracle has been given.
    pub fn oracle_calls(&self) -> u64 {
        self.prover.problems
    }
}

fn find(prover: &Prover, viewpoint: &str) -> Result<Viewpoint> {
    let unknown = || Error::new(ErrorKind::Invalid, format!("there is no viewpoint `{viewpoint}`"));
    prover.viewpoints.find(&source::normalised(viewpoint)).ok_or_else(unknown)
}

/// Whether a text ends inside a bracket, so that a prompt should read another line.
pub fn is_unfinished(text: &str) -> bool {
    syntax::has_open_bracket(text)
}
