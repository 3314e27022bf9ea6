//! `ceteris check`.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use ceteris::{Answer, Coherence, ErrorKind, Explanation, Query, Reason, Reasoner, Semantics};
use serde_json::json;

use crate::common::{Failure, Format, Options, Outcome, Status, one_line, semantics, stdout};
use crate::explain::{self, explanation_json, reasons_json, write_indented};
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
    /// Say why: the axioms behind a yes, a counterexample for a no, and the defaults set aside
    #[arg(long)]
    explain: bool,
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
        if args.queries.is_empty() {
            return check_coherence(args, reasoner);
        }
        let outcome = check_queries(args, options, reasoner);
        if args.explain { explain::inconsistency(outcome, reasoner, args.semantics, args.format) } else { outcome }
    })
}

fn ask(args: &Args, reasoner: &mut Reasoner, query: &Query) -> ceteris::Result<(Answer, Option<Explanation>)> {
    let explanation = match (args.explain, args.credulous) {
        (false, false) => return Ok((reasoner.answer(query, args.semantics)?, None)),
        (false, true) => return Ok((reasoner.answer_credulously(query, args.semantics)?, None)),
        (true, false) => reasoner.explain(query, args.semantics)?,
        (true, true) => reasoner.explain_credulously(query, args.semantics)?,
    };
    Ok((explanation.answer(), Some(explanation)))
}

fn check_queries(args: &Args, options: &Options, reasoner: &mut Reasoner) -> Outcome {
    let queries = args.queries.read(&args.kb, reasoner)?;
    let (mut out, mut status, mut answers) = (stdout(), Status::Done, Vec::new());
    // Once time is out, the queries that are left get `unknown`.
    let mut interruption = None;
    for query in &queries {
        let outcome = match interruption {
            Some(_) => Ok((Answer::Unknown, None)),
            None => ask(args, reasoner, query),
        };
        session::warn(reasoner, options);
        let (answer, explanation) = match outcome {
            Err(error) if error.kind() == ErrorKind::Interrupted => {
                interruption = Some(error);
                (Answer::Unknown, None)
            }
            outcome => outcome?,
        };
        status = status.max(answer.into()).max(Status::of_exactness(explanation.iter().all(Explanation::is_complete)));
        match args.format {
            Format::Json => {
                let mut entry = json!({"query": query.to_string(), "answer": answer.to_string()});
                if args.explain {
                    entry["explanation"] = explanation.as_ref().map_or_else(|| reasons_json([]), explanation_json);
                }
                answers.push(entry);
            }
            Format::Text | Format::Tsv => {
                writeln!(out, "{answer}\t{}", one_line(&query.to_string()))?;
                write_indented(&mut out, explanation.iter().flat_map(Explanation::lines))?;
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
    let classes: Vec<(String, String)> = classes.iter().map(|class| (class.iri().into(), class.name())).collect();
    let contradiction = match consistent {
        Answer::No if args.explain => reasoner.explain_inconsistency(args.semantics)?,
        _ => None,
    };
    let mut is_complete = true;
    let mut why_empty = |name: &str| -> ceteris::Result<Option<Explanation>> {
        let query = args.explain.then(|| reasoner.parse(&format!("{name} isa Nothing"))).transpose()?;
        let explanation = query.map(|query| reasoner.explain(&query, args.semantics)).transpose()?;
        is_complete &= explanation.iter().all(Explanation::is_complete);
        Ok(explanation)
    };
    let mut out = stdout();
    if args.format == Format::Json {
        let mut entries = Vec::new();
        for (iri, name) in &classes {
            let mut entry = json!({"iri": iri, "name": name});
            if let Some(explanation) = why_empty(name)? {
                entry["explanation"] = explanation_json(&explanation);
            }
            entries.push(entry);
        }
        let consistent = (consistent != Answer::Unknown).then_some(consistent == Answer::Yes);
        let mut report = json!({"consistent": consistent, "unsatisfiable": entries, "exact": is_exact});
        if let Some(reason) = &contradiction {
            report["explanation"] = reasons_json([reason]);
        }
        writeln!(out, "{report:#}")?;
    } else {
        let verdict = match consistent {
            Answer::Yes => "consistent",
            Answer::No => "inconsistent",
            _ => "unknown",
        };
        writeln!(out, "{verdict}")?;
        write_indented(&mut out, contradiction.iter().flat_map(Reason::lines))?;
        for (_, name) in &classes {
            writeln!(out, "unsatisfiable\t{}", one_line(name))?;
            write_indented(&mut out, why_empty(name)?.iter().flat_map(Explanation::lines))?;
        }
    }
    out.flush()?;
    Ok(match consistent {
        Answer::No => Status::Inconsistent,
        Answer::Yes if is_exact && is_complete => {
            if classes.is_empty() {
                Status::Done
            } else {
                Status::No
            }
        }
        _ => Status::Undecided,
    })
}
