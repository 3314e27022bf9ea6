//! A program that has been read.

use std::io::Read;
use std::path::Path;

use super::rule::{Query, Rule, rows};
use super::symbols::Symbols;
use super::{Evaluation, Settings, syntax};
use crate::formats::source;
use crate::{Budget, Location, Result, Warning};

/// Facts, rules and queries.
#[derive(Clone, Debug, Default)]
pub struct Program {
    pub(super) file: String,
    pub(super) symbols: Symbols,
    /// Rows, end to end.
    pub(super) facts: Vec<u32>,
    /// The line of each row.
    pub(super) lines: Vec<u32>,
    pub(super) rules: Vec<Rule>,
    pub(super) queries: Vec<Query>,
    /// For each symbol, whether a fact or a rule has it, or a warning has said that none does.
    known: Vec<bool>,
    warnings: Vec<Warning>,
}

impl Program {
    /// Reads a program from a string.
    ///
    /// ```
    /// let error = ceteris::flogic::Program::parse("a isa b.\nX isa c :- a isa b.").unwrap_err();
    /// assert!(error.message().contains("unsafe"));
    /// assert_eq!(error.location().and_then(|place| place.line()), Some(2));
    /// ```
    pub fn parse(text: &str) -> Result<Self> {
        Self::from_bytes("<program>", text.as_bytes(), &Budget::unlimited())
    }

    /// Reads a file, in UTF-8, UTF-16 or Windows-1252. It may be compressed with gzip.
    pub fn load(path: impl AsRef<Path>, budget: &Budget) -> Result<Self> {
        let path = path.as_ref();
        Self::from_bytes(&path.display().to_string(), &source::read_file(path, budget)?, budget)
    }

    /// Reads a stream to its end, as [`load`](Self::load) reads a file. Messages call it `name`.
    pub fn from_reader(name: &str, reader: impl Read, budget: &Budget) -> Result<Self> {
        Self::from_bytes(name, &source::read(reader, 0, name, budget)?, budget)
    }

    fn from_bytes(name: &str, bytes: &[u8], budget: &Budget) -> Result<Self> {
        let (mut program, mut warnings) = (Self { file: name.into(), ..Self::default() }, Vec::new());
        source::with_text(name, bytes, budget, &mut warnings, |text| syntax::read(&mut program, text, budget))?;
        if program.facts.is_empty() && program.rules.is_empty() {
            warnings.push(Warning::new("the program has no facts and no rules").at(Location::in_file(name)));
        }
        program.warnings = warnings;
        program.known = vec![false; program.symbols.len()];
        let atoms = program.rules.iter().flat_map(|rule| rule.heads.iter().chain(&rule.body.atoms));
        let in_rules = atoms.flat_map(|atom| &atom.terms).filter_map(|term| term.constant());
        let in_facts = rows(&program.facts).flat_map(|row| &row[1..]).copied();
        in_facts.chain(in_rules).for_each(|symbol| program.known[symbol as usize] = true);
        (0..program.queries.len()).for_each(|query| program.warn_of_unknown_names(query));
        Ok(program)
    }

    /// Adds a query after those of the file, and returns its index. The `?-` and the full stop may be left out.
    pub fn add_query(&mut self, text: &str) -> Result<usize> {
        syntax::read_query(self, &source::normalised(text))?;
        self.known.resize(self.symbols.len(), false);
        self.warn_of_unknown_names(self.queries.len() - 1);
        Ok(self.queries.len() - 1)
    }

    /// The text of each query, without `?-` and the full stop. Queries are known by their index in this list.
    pub fn queries(&self) -> impl ExactSizeIterator<Item = &str> {
        self.queries.iter().map(|query| &*query.text)
    }

    /// What the user should know about the input.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// Derives everything that needs no choice between triggers.
    ///
    /// It fails with [`Inconsistent`](crate::ErrorKind::Inconsistent) if the facts and rules alone give a method
    /// two values.
    pub fn evaluate(&self, settings: &Settings) -> Result<Evaluation<'_>> {
        Evaluation::new(self, settings)
    }

    fn warn_of_unknown_names(&mut self, query: usize) {
        let query = &self.queries[query];
        for symbol in query.body.atoms.iter().flat_map(|atom| &atom.terms).filter_map(|term| term.constant()) {
            if !std::mem::replace(&mut self.known[symbol as usize], true) && self.symbols.is_name(symbol) {
                let warning = Warning::new(format!("no fact or rule mentions `{}`", self.symbols.text(symbol)));
                self.warnings.push(warning.at(match query.line {
                    Some(line) => Location::on_line(&self.file, line),
                    None => Location::in_file(syntax::QUERY),
                }));
            }
        }
    }
}
