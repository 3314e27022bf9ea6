//! `ceteris check`.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use ceteris::{Answer, Coherence, ErrorKind, Query, Reasoner, Semantics};
use serde_json::{Value, json};

use crate::common::{Failure, Format, Options, Outcome, Status, one_line, semantics, stdout};
use crate::session;

const MAX_QUERY_BYTES: u64 = 256 << 20;

/// Answer queries, or with none report consistency and the unsatisfiable classes
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  ceteris check examples/red-blood-cells.kb 'RedBloodCell usually not hasPart some Nucleus'"
)]
pub struct Args {
    /// The knowledge base, or - for standard input
    kb: PathBuf,
    #[command(flatten)]
    queries: Queries,
    /// What `usually` and `presumably` mean
    #[arg(long, short, value_name = "S", value_parser = semantics(), default_value_t = Semantics::Rational)]
    semantics: Semantics,
    /// Say yes to what holds in some extension, and not only to what holds in all
    #[arg(long)]
    credulous: bool,
    /// The form of the output
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
}

/// The queries of a command.
#[derive(clap::Args)]
pub struct Queries {
    /// Such as 'Bird usually Flies', 'Penguin isa Bird' or 'tweety presumably Flies'
    #[arg(value_name = "QUERY")]
    given: Vec<String>,
    /// A file with a query a line, or a .clq file; - for standard input
    #[arg(long = "queries", value_name = "FILE")]
    file: Option<PathBuf>,
}

impl Queries {
    pub fn is_empty(&self) -> bool {
        self.given.is_empty() && self.file.is_none()
    }

    /// Reads them all, so that a mistake in one is found before any work is done.
    pub fn read(&self, kb: &Path, reasoner: &mut Reasoner) -> Result<Vec<Query>, Failure> {
        let mut queries = Vec::new();
        for (number, text) in (1..).zip(&self.given) {
            queries.push(reasoner.parse_at(text, "<query>", number)?);
        }
        if let Some(path) = &self.file {
            if path == kb && path == Path::new("-") {
                return Err(Failure::Usage("the knowledge base and the queries cannot both be standard input".into()));
            }
            let name = if path == Path::new("-") { "<stdin>".into() } else { path.display().to_string() };
            let bytes = read(path).map_err(|cause| Failure::Usage(format!("cannot read {name}: {cause}")))?;
            for (line, text) in ceteris::formats::split_queries(&bytes, &name)? {
                queries.push(reasoner.parse_at(&text, &name, line)?);
            }
        }
        Ok(queries)
    }
}

fn read(path: &Path) -> io::Result<Vec<u8>> {
    let source: Box<dyn Read> =
        if path == Path::new("-") { Box::new(io::stdin()) } else { Box::new(File::open(path)?) };
    let mut bytes = Vec::new();
    match source.take(MAX_QUERY_BYTES + 1).read_to_end(&mut bytes)? as u64 {
        ..=MAX_QUERY_BYTES => Ok(bytes),
        _ => Err(io::Error::other(format!("a file of queries may have {} MiB at most", MAX_QUERY_BYTES >> 20))),
    }
}

pub fn run(args: &Args, options: &Options) -> Outcome {
    if args.credulous && !args.semantics.has_extensions() {
        return Err(Failure::Usage(
            "--credulous takes the semantics inheritance, reiter, inflationary or cautious".into(),
        ));
    }
    session::run(&args.kb, options, |reasoner| {
        if args.queries.is_empty() { check_coherence(args, reasoner) } else { check_queries(args, options, reasoner) }
    })
}

fn check_queries(args: &Args, options: &Options, reasoner: &mut Reasoner) -> Outcome {
    let queries = args.queries.read(&args.kb, reasoner)?;
    let (mut out, mut status, mut answers) = (stdout(), Status::Done, Vec::new());
    // Once time is out, the queries that are left get `unknown`.
    let mut interruption = None;
    for query in &queries {
        let outcome = match interruption {
            Some(_) => Ok(Answer::Unknown),
            None if args.credulous => reasoner.answer_credulously(query, args.semantics),
            None => reasoner.answer(query, args.semantics),
        };
        session::warn(reasoner, options);
        let answer = match outcome {
            Err(error) if error.kind() == ErrorKind::Interrupted => {
                interruption = Some(error);
                Answer::Unknown
            }
            outcome => outcome?,
        };
        status = status.max(answer.into());
        match args.format {
            Format::Json => answers.push(json!({"query": query.to_string(), "answer": answer.to_string()})),
            Format::Text | Format::Tsv => {
                writeln!(out, "{answer}\t{}", one_line(&query.to_string()))?;
                out.flush()?;
            }
        }
    }
    if args.format == Format::Json {
        writeln!(
            out,
            "{:#}",
            json!({"semantics": args.semantics.name(), "credulous": args.credulous, "answers": answers})
        )?;
        out.flush()?;
    }
    interruption.map_or(Ok(status), |error| Err(error.into()))
}

fn check_coherence(args: &Args, reasoner: &mut Reasoner) -> Outcome {
    let Coherence { consistent, unsatisfiable: classes, is_exact, .. } = reasoner.coherence(args.semantics)?;
    let mut out = stdout();
    if args.format == Format::Json {
        let classes = Value::from_iter(classes.iter().map(|class| json!({"iri": class.iri(), "name": class.name()})));
        let consistent = (consistent != Answer::Unknown).then_some(consistent == Answer::Yes);
        writeln!(out, "{:#}", json!({"consistent": consistent, "unsatisfiable": classes, "exact": is_exact}))?;
    } else {
        let verdict = match consistent {
            Answer::Yes => "consistent",
            Answer::No => "inconsistent",
            _ => "unknown",
        };
        writeln!(out, "{verdict}")?;
        classes.iter().try_for_each(|class| writeln!(out, "unsatisfiable\t{}", one_line(&class.name())))?;
    }
    out.flush()?;
    Ok(match consistent {
        Answer::No => Status::Inconsistent,
        Answer::Yes if is_exact => {
            if classes.is_empty() {
                Status::Done
            } else {
                Status::No
            }
        }
        _ => Status::Undecided,
    })
}
