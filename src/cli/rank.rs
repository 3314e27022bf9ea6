//! `ceteris rank`.

use std::io::{self, Write};
use std::path::PathBuf;

use ceteris::{RankedDefault, Ranking, Reason, Reasoner, Semantics};
use serde_json::json;

use crate::common::{Format, Options, Outcome, Status, one_line, stdout};
use crate::explain::{self, reasons_json, write_indented};
use crate::session;

/// Rank the defaults by how exceptional their subjects are
#[derive(clap::Args)]
#[command(after_help = "Example:\n  ceteris rank examples/meningitis.kb")]
pub struct Args {
    /// The knowledge base, or - for standard input
    kb: PathBuf,
    /// Show the conflict behind each rank above 0
    #[arg(long)]
    explain: bool,
    /// The form of the output
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
}

pub fn run(args: &Args, options: &Options) -> Outcome {
    session::run(&args.kb, options, |reasoner| {
        let outcome = rank(args, reasoner);
        if args.explain { explain::inconsistency(outcome, reasoner, Semantics::Rational, args.format) } else { outcome }
    })
}

fn rank(args: &Args, reasoner: &mut Reasoner) -> Outcome {
    let reasons = if args.explain { reasoner.explain_ranking()? } else { Vec::new() };
    let (ranking, mut out) = (reasoner.ranking()?, stdout());
    match args.format {
        Format::Json => write_json(&mut out, &ranking, &reasons)?,
        format => write_table(&mut out, &ranking, &reasons, format == Format::Tsv)?,
    }
    out.flush()?;
    Ok(Status::of_exactness(ranking.is_exact()))
}

fn write_json(out: &mut impl Write, ranking: &Ranking<'_>, reasons: &[Option<Reason>]) -> io::Result<()> {
    write!(out, "{{\"defaults\": [")?;
    for (index, default) in ranking.defaults().enumerate() {
        let place = default.location();
        let mut entry =
            json!({"axiom": default.axiom(), "file": place.file(), "line": place.line(), "rank": default.rank()});
        if let Some(reason) = reasons.get(index) {
            entry["explanation"] = reasons_json(reason);
        }
        write!(out, "{}\n  {entry}", if index == 0 { "" } else { "," })?;
    }
    writeln!(out, "\n], \"exact\": {}}}", ranking.is_exact())
}

fn write_table(
    out: &mut impl Write,
    ranking: &Ranking<'_>,
    reasons: &[Option<Reason>],
    is_tsv: bool,
) -> io::Result<()> {
    let mut defaults: Vec<(usize, RankedDefault<'_>)> = ranking.defaults().enumerate().collect();
    defaults.sort_by_key(|(_, default)| default.rank().unwrap_or(u32::MAX));
    let places: Vec<String> = defaults.iter().map(|(_, default)| default.location().to_string()).collect();
    let width = places.iter().map(|place| place.chars().count()).max().unwrap_or(0).max("where".len());
    if !is_tsv {
        writeln!(out, "rank  {:width$}  default", "where")?;
    }
    for ((index, default), place) in defaults.iter().zip(&places) {
        let (rank, axiom) = (default.rank().map_or("inf".into(), |rank| rank.to_string()), default.axiom());
        match is_tsv {
            true => writeln!(out, "{rank}\t{}\t{}", one_line(place), one_line(&axiom))?,
            false => writeln!(out, "{rank:>4}  {place:width$}  {}", one_line(&axiom))?,
        }
        let lines = reasons.get(*index).into_iter().flatten().flat_map(Reason::lines);
        write_indented(out, lines.map(|line| format!("      {line}")))?;
    }
    Ok(())
}
