//! Errors and warnings, and how they show the place in the input that caused them.

use std::fmt;

use unicode_width::UnicodeWidthStr;

/// The result of an operation that can fail.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// The broad cause of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A file could not be read or written.
    Io,
    /// The input is not well formed.
    Syntax,
    /// The input is well formed, but cannot be used as asked.
    Invalid,
    /// The input is beyond a documented limit.
    Limit,
    /// The deadline passed, or the work was cancelled.
    Interrupted,
    /// An axiom that the reasoner does not decide could change the result.
    Undecided,
    /// The knowledge base has no model, or no extension.
    Inconsistent,
}

/// A place in an input.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Location {
    file: String,
    line: Option<u32>,
    excerpt: Option<Excerpt>,
}

/// The text on either side of a column, clipped to fit a terminal.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Excerpt {
    column: u32,
    before: String,
    after: String,
}

/// How many characters an excerpt shows on each side of the caret.
const CONTEXT: usize = 70;

impl Location {
    /// A file as a whole.
    pub(crate) fn in_file(file: impl Into<String>) -> Self {
        Self { file: file.into(), line: None, excerpt: None }
    }

    /// A line of a file, counted from 1.
    pub(crate) fn on_line(file: impl Into<String>, line: u32) -> Self {
        Self { line: Some(line), ..Self::in_file(file) }
    }

    /// The byte `offset` of `text`, which is the whole content of `file`. Shown with a caret.
    pub(crate) fn at_offset(file: impl Into<String>, text: &str, offset: usize) -> Self {
        let mut offset = offset.min(text.len());
        while !text.is_char_boundary(offset) {
            offset -= 1;
        }
        let (head, tail) = text.split_at(offset);
        let line = memchr::memchr_iter(b'\n', head.as_bytes()).count() + 1;
        let before = head.rsplit('\n').next().unwrap_or_default();
        let after = tail.split('\n').next().unwrap_or_default();
        let length = before.chars().count();
        let mut excerpt = Excerpt {
            column: length as u32 + 1,
            before: before.chars().skip(length.saturating_sub(CONTEXT)).collect(),
            after: after.chars().take(CONTEXT).collect(),
        };
        if length > CONTEXT {
            excerpt.before.insert(0, '…');
        }
        if excerpt.after.len() < after.len() {
            excerpt.after.push('…');
        }
        Self { excerpt: Some(excerpt), ..Self::on_line(file, line as u32) }
    }

    /// The file's path as it was given, or a description such as `<query>`.
    pub fn file(&self) -> &str {
        &self.file
    }

    /// The line, counted from 1.
    pub fn line(&self) -> Option<u32> {
        self.line
    }

    /// The column in characters, counted from 1.
    pub fn column(&self) -> Option<u32> {
        self.excerpt.as_ref().map(|excerpt| excerpt.column)
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&printable(&self.file))?;
        self.line().into_iter().chain(self.column()).try_for_each(|number| write!(f, ":{number}"))
    }
}

/// Makes control characters harmless, so that an input cannot drive the terminal.
fn printable(text: &str) -> String {
    let show = |c: char| match c {
        '\t' => ' ',
        c if c.is_control() && c != '\n' => '\u{fffd}',
        c => c,
    };
    text.chars().map(show).collect()
}

fn write_diagnostic(f: &mut fmt::Formatter<'_>, message: &str, location: Option<&Location>) -> fmt::Result {
    if let Some(location) = location {
        write!(f, "{location}: ")?;
    }
    f.write_str(&printable(message))?;
    if let Some(Location { line: Some(line), excerpt: Some(excerpt), .. }) = location {
        let (before, after) = (printable(&excerpt.before), printable(&excerpt.after));
        let (gutter, indent) = (line.to_string().len(), before.width());
        write!(f, "\n {line} | {before}{after}\n {:gutter$} | {:indent$}^", "", "")?;
    }
    Ok(())
}

/// What went wrong, and where. It displays as `file:line:column: cause`, above the line and a caret.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error {
    kind: ErrorKind,
    message: String,
    location: Option<Box<Location>>,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self { kind, message: message.into(), location: None }
    }

    pub(crate) fn at(mut self, location: Location) -> Self {
        self.location = Some(Box::new(location));
        self
    }

    /// The broad cause.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// The cause in words, without the location.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The place in the input, where there is one.
    pub fn location(&self) -> Option<&Location> {
        self.location.as_deref()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_diagnostic(f, &self.message, self.location())
    }
}

impl std::error::Error for Error {}

/// Something that the user should know, and that did not stop the work.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Warning {
    message: String,
    location: Option<Location>,
}

impl Warning {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), location: None }
    }

    pub(crate) fn at(mut self, location: Location) -> Self {
        self.location = Some(location);
        self
    }

    /// The warning in words, without the location.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The place in the input, where there is one.
    pub fn location(&self) -> Option<&Location> {
        self.location.as_ref()
    }
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_diagnostic(f, &self.message, self.location())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_caret_stands_under_the_column_despite_wide_characters() {
        let text = "A isa B\n鳥 isa \x1b)\n";
        let error = Error::new(ErrorKind::Syntax, "expected a class").at(Location::at_offset("a.kb", text, 16));
        assert_eq!(error.to_string(), "a.kb:2:7: expected a class\n 2 | 鳥 isa \u{fffd})\n   |        ^");
    }
}
