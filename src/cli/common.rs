//! What the commands share: options, exit codes, and the way results and warnings are printed.

use std::borrow::Cow;
use std::fmt::Display;
use std::io::{self, Write};
use std::path::Path;
use std::time::Duration;

use ceteris::{Answer, Budget, ErrorKind, Semantics, Solver};
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

/// The options of every command.
#[derive(clap::Args, Debug)]
#[command(next_help_heading = "Common options")]
pub struct Options {
    /// Give up after this long
    #[arg(long, global = true, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<Duration>,
    /// The SAT solver
    #[arg(long, global = true, value_enum, default_value_t = BackEnd::Batsat)]
    solver: BackEnd,
    /// How many threads to use [default: one for each core]
    #[arg(long, global = true, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    pub threads: Option<u16>,
    /// Answer without unsupported axioms and missing imports, where the exact answer is unknown
    #[arg(long, global = true)]
    pub allow_approximate: bool,
    /// Report the work done, on standard error
    #[arg(long, global = true)]
    pub stats: bool,
    /// Print no warnings and no progress
    #[arg(long, short, global = true)]
    pub quiet: bool,
    /// Spent at the time-out, and on Ctrl-C.
    #[arg(skip)]
    pub budget: Budget,
}

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum BackEnd {
    Batsat,
    Varisat,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    text.parse().ok().and_then(|n| Duration::try_from_secs_f64(n).ok()).ok_or("expected seconds, such as 30 or 0.5")
}

/// The parser of `--semantics`.
pub fn semantics() -> impl TypedValueParser<Value = Semantics> {
    let names = Semantics::all().map(|semantics| PossibleValue::new(semantics.name()).aliases(semantics.alias()));
    PossibleValuesParser::new(names).try_map(|name| name.parse::<Semantics>())
}

/// The `--format` of most commands.
#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    Text,
    Tsv,
    Json,
}

impl Options {
    pub fn solver(&self) -> Solver {
        match self.solver {
            BackEnd::Batsat => Solver::Batsat,
            BackEnd::Varisat => Solver::Varisat,
        }
    }

    pub fn warn(&self, warning: impl Display) {
        if !self.quiet {
            report(format_args!("warning: {warning}"));
        }
    }
}

/// Writes a line to standard error. A closed standard error is no reason to stop.
pub fn report(line: impl Display) {
    let _ = io::stderr().write_all(format!("{line}\n").as_bytes());
}

/// How a command ended. Where several apply the greatest wins, which is not the order of the exit codes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Done,
    No,
    Undecided,
    Inconsistent,
    BadInput,
}

impl From<Answer> for Status {
    fn from(answer: Answer) -> Self {
        match answer {
            Answer::Yes => Status::Done,
            Answer::No => Status::No,
            _ => Status::Undecided,
        }
    }
}

impl Status {
    pub fn of_exactness(is_exact: bool) -> Self {
        if is_exact { Status::Done } else { Status::Undecided }
    }

    pub fn code(self) -> u8 {
        match self {
            Status::Done => 0,
            Status::No => 1,
            Status::BadInput => 2,
            Status::Undecided => 3,
            Status::Inconsistent => 4,
        }
    }
}

/// Why a command could not finish.
#[derive(Debug)]
pub enum Failure {
    Library(ceteris::Error),
    /// Standard output could not be written.
    Output(io::Error),
    Usage(String),
}

impl From<ceteris::Error> for Failure {
    fn from(error: ceteris::Error) -> Self {
        Self::Library(error)
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Output(error)
    }
}

impl Failure {
    /// Tells the user, unless the reader of a pipe has just gone away.
    pub fn report(self) -> Status {
        let (message, status) = match self {
            Failure::Output(error) if error.kind() == io::ErrorKind::BrokenPipe => return Status::Done,
            Failure::Output(error) => (format!("cannot write the output: {error}"), Status::BadInput),
            Failure::Usage(message) => (message, Status::BadInput),
            Failure::Library(error) => match error.kind() {
                ErrorKind::Interrupted | ErrorKind::Undecided => (error.to_string(), Status::Undecided),
                ErrorKind::Inconsistent => (error.to_string(), Status::Inconsistent),
                _ => (error.to_string(), Status::BadInput),
            },
        };
        report(format_args!("error: {message}"));
        status
    }
}

pub type Outcome = Result<Status, Failure>;

/// Standard output, buffered. Flush it before returning, so that a failure is seen.
pub fn stdout() -> impl Write {
    io::BufWriter::with_capacity(1 << 16, io::stdout())
}

/// Text as one field of one line: no name can start a new one, or drive the terminal.
pub fn one_line(text: &str) -> Cow<'_, str> {
    if !text.contains(char::is_control) {
        return text.into();
    }
    let show = |c: char| if c.is_control() { c.escape_default().to_string() } else { c.into() };
    text.chars().map(show).collect()
}

pub fn is_same_file(one: &Path, other: &Path) -> bool {
    one.canonicalize().is_ok_and(|one| other.canonicalize().is_ok_and(|other| one == other))
}

/// Held while a file is being written: an interruption waits for it before it ends the process.
pub static WRITING: std::sync::Mutex<()> = std::sync::Mutex::new(());

/// Writes `content` to `path` whole or not at all. `-` is standard output.
pub fn write_file(path: &Path, content: &[u8]) -> Result<(), Failure> {
    if path == Path::new("-") {
        let mut out = io::stdout().lock();
        return Ok(out.write_all(content).and_then(|()| out.flush())?);
    }
    replace(path, content).map_err(|cause| Failure::Usage(format!("cannot write {}: {cause}", path.display())))
}

fn replace(path: &Path, content: &[u8]) -> io::Result<()> {
    // Follow a link, and write through a device or a pipe: renaming would replace them.
    let path = path.canonicalize().unwrap_or_else(|_| path.to_owned());
    let old = path.metadata().ok();
    if old.as_ref().is_some_and(|old| !old.is_file()) {
        return std::fs::write(path, content);
    }
    let _guard = WRITING.lock();
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let mut draft = tempfile::Builder::new().make_in(folder, |draft| std::fs::File::create_new(draft))?;
    draft.write_all(content)?;
    if let Some(old) = old {
        draft.as_file().set_permissions(old.permissions())?;
    }
    draft.persist(&path).map(drop).map_err(|failure| failure.error)
}
