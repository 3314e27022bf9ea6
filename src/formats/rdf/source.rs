//! What both parsers need of their input: lines, located errors, the budget and the limit on expansion.

use crate::{Budget, Error, ErrorKind, Location, Result, Warning};

/// Prefixes and base IRIs may expand a document to this many bytes, plus [`EXPANSION_FACTOR`] times its size.
const EXPANSION_BYTES: usize = 16 << 20;
const EXPANSION_FACTOR: usize = 64;

pub(super) struct Source<'a> {
    pub text: &'a str,
    file: &'a str,
    budget: &'a Budget,
    /// An offset, and its line.
    counted: (usize, u32),
    next_check: usize,
    allowance: usize,
}

impl<'a> Source<'a> {
    pub fn new(text: &'a str, file: &'a str, budget: &'a Budget) -> Self {
        let text = text.trim_start_matches('\u{feff}');
        let allowance = text.len().saturating_mul(EXPANSION_FACTOR).saturating_add(EXPANSION_BYTES);
        Self { text, file, budget, counted: (0, 1), next_check: 0, allowance }
    }

    /// The line of `offset`, which must not be below that of the previous call. Heeds the budget.
    pub fn line(&mut self, offset: usize) -> Result<u32> {
        if offset >= self.next_check {
            self.budget.check()?;
            self.next_check = offset + (1 << 16);
        }
        let (from, line) = self.counted;
        let line = line + memchr::memchr_iter(b'\n', &self.text.as_bytes()[from..offset]).count() as u32;
        self.counted = (offset, line);
        Ok(line)
    }

    /// Accounts for text that an abbreviation at `offset` stands for.
    pub fn expand(&mut self, bytes: usize, offset: usize) -> Result<()> {
        let cause = || format!("abbreviations expand to more than {EXPANSION_FACTOR} times the size of the file");
        self.allowance = self.allowance.checked_sub(bytes).ok_or_else(|| self.limit(offset, cause()))?;
        Ok(())
    }

    pub fn location(&self, offset: usize) -> Location {
        Location::at_offset(self.file, self.text, offset)
    }

    pub fn syntax(&self, offset: usize, message: impl Into<String>) -> Error {
        Error::new(ErrorKind::Syntax, message).at(self.location(offset))
    }

    pub fn limit(&self, offset: usize, message: impl Into<String>) -> Error {
        Error::new(ErrorKind::Limit, message).at(self.location(offset))
    }

    pub fn cut_off(&self, expected: &str) -> Error {
        self.syntax(self.text.trim_end().len(), format!("expected {expected}, but the file ends: is it cut off?"))
    }

    pub fn undeclared_prefix(&self, offset: usize, prefix: &str, namespace: &str) -> Warning {
        Warning::new(format!("the prefix `{prefix}:` is not declared, and is read as <{namespace}>"))
            .at(self.location(offset))
    }
}
