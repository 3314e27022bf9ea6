//! `ceteris compare`.

use std::io::{self, Write};
use std::path::PathBuf;

use ceteris::{Answer, Error, ErrorKind, Query, Semantics, Verdict};
use serde_json::{Map, Value, json};

use crate::check::Queries;
use crate::common::{Failure, Format, Options, Outcome, Status, one_line, semantics, stdout};
use crate::session;

/// Answer queries under all the semantics, side by side
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  ceteris compare examples/nixon.kb 'nixon presumably Pacifist' 'Quaker usually Pacifist'"
)]
pub struct Args {
    /// The knowledge base, or - for standard input
    kb: PathBuf,
    #[command(flatten)]
    queries: Queries,
    /// Only these, with commas between them [default: all]
    #[arg(long, short, value_name = "S", value_parser = semantics(), value_delimiter = ',')]
    semantics: Vec<Semantics>,
    /// The form of the output
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
}

struct Table {
    queries: Vec<Query>,
    /// Each semantics with its verdict on each query.
    rows: Vec<(Semantics, Vec<Verdict>)>,
}

pub fn run(args: &Args, options: &Options) -> Outcome {
    if args.queries.is_empty() {
        return Err(Failure::Usage("compare needs a query, or --queries FILE".into()));
    }
    session::run(&args.kb, options, |reasoner| {
        let mut table = Table { queries: args.queries.read(&args.kb, reasoner)?, rows: Vec::new() };
        // Once time is out, the cells that are left get `unknown`.
        let mut interruption = None;
        for semantics in Semantics::all().filter(|one| args.semantics.is_empty() || args.semantics.contains(one)) {
            let mut verdicts = Vec::new();
            for query in &table.queries {
                match reasoner.compare(query, [semantics]) {
                    Err(error) if error.kind() == ErrorKind::Interrupted => {
                        interruption = Some(error);
                        verdicts.push(Verdict::Answer(Answer::Unknown));
                    }
                    outcome => verdicts.extend(outcome?),
                }
            }
            table.rows.push((semantics, verdicts));
        }
        session::warn(reasoner, options);
        let mut out = stdout();
        match args.format {
            Format::Text => table.write_text(&mut out)?,
            Format::Tsv => table.write_tsv(&mut out)?,
            Format::Json => writeln!(out, "{:#}", table.json())?,
        }
        out.flush()?;
        interruption.map_or(Ok(table.status()), |error| Err(error.into()))
    })
}

fn obstacle(verdict: &Verdict) -> Option<&Error> {
    if let Verdict::Inapplicable(error) = verdict { Some(error) } else { None }
}

fn cell(verdict: &Verdict) -> String {
    if let Verdict::Answer(answer) = verdict { answer.to_string() } else { "-".into() }
}

/// An error on one line.
fn cause(error: &Error) -> String {
    let place = error
        .location()
        .filter(|place| place.line().is_some() && place.file() != "<query>")
        .map(|place| format!("{place}: "));
    place.unwrap_or_default()
        + &error.message().lines().map(str::trim).collect::<Vec<_>>().join("; ").replace(":;", ":")
}

impl Table {
    fn status(&self) -> Status {
        let cells = || self.rows.iter().flat_map(|(_, verdicts)| verdicts);
        if cells().all(|verdict| obstacle(verdict).is_some()) {
            let has_no_model = cells().filter_map(obstacle).any(|error| error.kind() == ErrorKind::Inconsistent);
            if has_no_model {
                return Status::Inconsistent;
            }
        }
        Status::of_exactness(!cells().any(|verdict| *verdict == Verdict::Answer(Answer::Unknown)))
    }

    fn write_text(&self, out: &mut impl Write) -> io::Result<()> {
        for (query, number) in self.queries.iter().zip(1..) {
            writeln!(out, "{number}: {}", one_line(&query.to_string()))?;
        }
        let mut lines = vec![("", (1..=self.queries.len()).map(|number| number.to_string()).collect::<Vec<_>>())];
        lines.extend(self.rows.iter().map(|(semantics, all)| (semantics.name(), all.iter().map(cell).collect())));
        let margin = lines.iter().map(|(name, _)| name.len()).max().unwrap_or(0);
        let width = lines.iter().flat_map(|(_, cells)| cells).map(String::len).max().unwrap_or(0);
        writeln!(out)?;
        for (name, cells) in lines {
            let cells: Vec<String> = cells.iter().map(|cell| format!("{cell:width$}")).collect();
            writeln!(out, "{}", format!("{name:margin$}  {}", cells.join("  ")).trim_end())?;
        }
        let mut causes: Vec<(String, Vec<&str>)> = Vec::new();
        for (semantics, verdicts) in &self.rows {
            for text in verdicts.iter().filter_map(obstacle).map(cause) {
                match causes.iter_mut().find(|(known, _)| *known == text) {
                    Some((_, names)) => names.extend((!names.contains(&semantics.name())).then(|| semantics.name())),
                    None => causes.push((text, vec![semantics.name()])),
                }
            }
        }
        causes.iter().try_for_each(|(text, names)| writeln!(out, "\n- {}:\n  {}", names.join(", "), one_line(text)))
    }

    fn write_tsv(&self, out: &mut impl Write) -> io::Result<()> {
        writeln!(out, "query\t{}", self.rows.iter().map(|(one, _)| one.name()).collect::<Vec<_>>().join("\t"))?;
        for (column, query) in self.queries.iter().enumerate() {
            let cells: Vec<String> = self.rows.iter().map(|(_, verdicts)| cell(&verdicts[column])).collect();
            writeln!(out, "{}\t{}", one_line(&query.to_string()), cells.join("\t"))?;
        }
        Ok(())
    }

    fn json(&self) -> Value {
        let entry = |(column, query): (usize, &Query)| {
            let (mut answers, mut causes) = (Map::new(), Map::new());
            for (semantics, verdicts) in &self.rows {
                let (name, verdict) = (semantics.name().to_owned(), &verdicts[column]);
                causes.extend(obstacle(verdict).map(|error| (name.clone(), cause(error).into())));
                answers.insert(name, obstacle(verdict).is_none().then(|| cell(verdict)).into());
            }
            json!({"query": query.to_string(), "answers": answers, "inapplicable": causes})
        };
        json!({"queries": Value::from_iter(self.queries.iter().enumerate().map(entry))})
    }
}
