//! `ceteris describe`.

use std::io::{self, Write};
use std::path::PathBuf;

use ceteris::{Citation, Description, Semantics};
use serde_json::json;

use crate::common::{Format, Options, Outcome, Status, one_line, semantics, stdout};
use crate::explain::{citations_json, write_indented};
use crate::session;

/// Say what a class or individual certainly is, what it usually is, and which defaults it overrides
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  ceteris describe examples/meningitis.kb BacterialMeningitis --semantics lexicographic"
)]
pub struct Args {
    /// The knowledge base, or - for standard input
    kb: PathBuf,
    /// A class or an individual, by its name, label or IRI
    name: String,
    /// What `usually` and `presumably` mean
    #[arg(long, short, value_name = "S", value_parser = semantics(), default_value_t = Semantics::Rational)]
    semantics: Semantics,
    /// The form of the output
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
}

pub fn run(args: &Args, options: &Options) -> Outcome {
    session::run(&args.kb, options, |reasoner| {
        let (description, mut out) = (reasoner.describe(&args.name, args.semantics)?, stdout());
        match args.format {
            Format::Text => write_text(&mut out, &description)?,
            Format::Tsv => write_tsv(&mut out, &description)?,
            Format::Json => {
                let value = json!({
                    "semantics": args.semantics.name(),
                    "name": description.name,
                    "iri": description.iri,
                    "individual": description.is_individual,
                    "unsatisfiable": description.is_unsatisfiable,
                    "certainly": description.certainly,
                    "usually": description.usually,
                    "overrides": citations_json(&description.overridden),
                    "undecided": citations_json(&description.undecided),
                    "exact": description.is_exact,
                });
                writeln!(out, "{value:#}")?;
            }
        }
        out.flush()?;
        Ok(Status::of_exactness(description.is_exact))
    })
}

fn write_text(out: &mut impl Write, description: &Description) -> io::Result<()> {
    writeln!(out, "{}", one_line(&description.name))?;
    let sections = [
        ("certainly", description.certainly.clone()),
        (if description.is_individual { "presumably" } else { "usually" }, description.usually.clone()),
        ("overrides", Citation::table(&description.overridden).collect()),
        ("neither follows nor contradicts", Citation::table(&description.undecided).collect()),
    ];
    if description.is_unsatisfiable {
        writeln!(out, "  unsatisfiable: `ceteris check --explain` says why")?;
    } else if sections.iter().all(|(_, lines)| lines.is_empty()) {
        writeln!(out, "  nothing follows")?;
    }
    for (heading, lines) in sections.into_iter().filter(|(_, lines)| !lines.is_empty()) {
        writeln!(out, "  {heading}:")?;
        write_indented(out, lines.into_iter().map(|line| format!("  {line}")))?;
    }
    Ok(())
}

fn write_tsv(out: &mut impl Write, description: &Description) -> io::Result<()> {
    if description.is_unsatisfiable {
        writeln!(out, "certainly\tNothing")?;
    }
    for (kind, concepts) in [("certainly", &description.certainly), ("usually", &description.usually)] {
        concepts.iter().try_for_each(|concept| writeln!(out, "{kind}\t{}", one_line(concept)))?;
    }
    for (kind, all) in [("overrides", &description.overridden), ("undecided", &description.undecided)] {
        all.iter().try_for_each(|cited| writeln!(out, "{kind}\t{}\t{}", one_line(cited.axiom()), cited.location()))?;
    }
    Ok(())
}
