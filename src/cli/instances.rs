//! `ceteris instances`.

use std::io::{self, Write};
use std::path::PathBuf;

use ceteris::{Individual, Instances, Semantics};
use serde_json::{Value, json};

use crate::common::{Format, Options, Outcome, Status, one_line, semantics, stdout};
use crate::session;

/// List the individuals that are certainly in a class, and those that are presumably
#[derive(clap::Args)]
#[command(after_help = "Example:\n  ceteris instances examples/private-lawyer.kb 'hasClient typical-only Paying'")]
pub struct Args {
    /// The knowledge base, or - for standard input
    kb: PathBuf,
    /// Such as Flies, or 'Bird and not Flies'
    concept: String,
    /// What `presumably` means
    #[arg(long, short, value_name = "S", value_parser = semantics(), default_value_t = Semantics::Rational)]
    semantics: Semantics,
    /// The form of the output
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
}

pub fn run(args: &Args, options: &Options) -> Outcome {
    session::run(&args.kb, options, |reasoner| {
        let (instances, mut out) = (reasoner.instances(&args.concept, args.semantics)?, stdout());
        match args.format {
            Format::Json => write_json(&mut out, &instances, args.semantics)?,
            format => write_lines(&mut out, &instances, format == Format::Tsv)?,
        }
        out.flush()?;
        Ok(Status::of_exactness(instances.is_exact))
    })
}

fn write_lines(out: &mut impl Write, instances: &Instances<'_>, is_tsv: bool) -> io::Result<()> {
    for (status, members) in [("certain", &instances.certain), ("presumed", &instances.presumed)] {
        for member in members {
            let name = if is_tsv { member.iri().to_owned() } else { member.name() };
            writeln!(out, "{status}\t{}", one_line(&name))?;
        }
    }
    Ok(())
}

fn write_json(out: &mut impl Write, instances: &Instances<'_>, semantics: Semantics) -> io::Result<()> {
    let list = |members: &[Individual<'_>]| -> Value {
        members.iter().map(|member| json!({"iri": member.iri(), "name": member.name()})).collect()
    };
    let value = json!({
        "semantics": semantics.name(),
        "certain": list(&instances.certain),
        "presumed": list(&instances.presumed),
        "exact": instances.is_exact,
    });
    writeln!(out, "{value:#}")
}
