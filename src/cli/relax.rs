//! `ceteris relax`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use ceteris::formats::{self, LoadOptions};
use ceteris::{Change, Reasoner, Relaxation};
use serde_json::{Value, json};

use crate::common::{Failure, Format, Options, Outcome, Status, is_same_file, one_line, stdout, write_file};
use crate::explain::{citation_json, reasons_json, write_indented};
use crate::{input, session};

/// Make an incoherent ontology coherent, by marking a few subclass axioms as defeasible
///
/// General axioms give way first. Everything else is kept, with annotations where the format has them, and imports
/// are merged in. It lists each change with its reason, and the classes that it could not mend.
#[derive(clap::Args)]
#[command(after_help = "Example:\n  ceteris relax examples/cells.ofn relaxed.ofn")]
pub struct Args {
    /// The knowledge base, in any format; - for standard input
    #[arg(value_name = "IN")]
    input: PathBuf,
    /// The file to write, which must not be an input: .kb .cl .ofn .owx .omn .ttl or .owl
    #[arg(value_name = "OUT")]
    output: PathBuf,
    /// The form of the report
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
}

pub fn run(args: &Args, options: &Options) -> Outcome {
    let path = args.output.display();
    let syntax = formats::Format::of_path(&args.output).ok_or_else(|| {
        Failure::Usage(format!(
            "cannot tell in which format to write {path}: end it in kb, cl, ofn, owx, omn, ttl or owl"
        ))
    })?;
    let spare = |input: &Path| match is_same_file(input, &args.output) {
        true => Err(Failure::Usage(format!("{path} is an input, which relax never overwrites: name another file"))),
        false => Ok(()),
    };
    spare(&args.input)?;
    let mut kb = input::load_with(&args.input, options, LoadOptions::new().keep_annotations(true))?;
    if options.allow_approximate {
        kb.retain_writable(syntax).iter().for_each(|warning| options.warn(warning));
    }
    let mut reasoner = Reasoner::new(kb).with_solver(options.solver()).allow_approximate(options.allow_approximate);
    reasoner.set_budget(options.budget.clone());
    let outcome = reasoner.relax();
    session::warn(&mut reasoner, options);
    let relaxation = outcome?;
    relaxation.sources.iter().try_for_each(|source| spare(Path::new(source)))?;
    write_file(&args.output, relaxation.knowledge_base.write_within(syntax, &options.budget)?.as_bytes())?;
    relaxation.knowledge_base.omissions(syntax).iter().for_each(|warning| options.warn(warning));

    let mut out = stdout();
    match args.format {
        Format::Json => writeln!(out, "{:#}", report_json(&relaxation))?,
        format => write_report(&mut out, &relaxation, format == Format::Text)?,
    }
    out.flush()?;
    let status = if relaxation.unmended.is_empty() { Status::Done } else { Status::No };
    Ok(status.max(Status::of_exactness(relaxation.is_exact)))
}

fn write_report(out: &mut impl Write, relaxation: &Relaxation, with_reasons: bool) -> io::Result<()> {
    for change in &relaxation.changes {
        writeln!(out, "relaxed\t{}\t{}", change.before.location(), one_line(&change.after))?;
        write_indented(out, change.reason.lines().into_iter().filter(|_| with_reasons))?;
    }
    relaxation.mended.iter().try_for_each(|class| writeln!(out, "mended\t{}", one_line(class)))?;
    for (class, reason) in &relaxation.unmended {
        writeln!(out, "unmended\t{}", one_line(class))?;
        write_indented(out, reason.lines().into_iter().filter(|_| with_reasons))?;
    }
    if with_reasons && relaxation.mended.is_empty() && relaxation.unmended.is_empty() {
        writeln!(out, "nothing to mend")?;
    }
    Ok(())
}

fn report_json(relaxation: &Relaxation) -> Value {
    let change = |change: &Change| {
        let explanation = reasons_json([&change.reason]);
        json!({"before": citation_json(&change.before), "after": change.after, "explanation": explanation})
    };
    let unmended =
        relaxation.unmended.iter().map(|(name, why)| json!({"name": name, "explanation": reasons_json([why])}));
    json!({
        "changes": Value::from_iter(relaxation.changes.iter().map(change)),
        "mended": relaxation.mended,
        "unmended": Value::from_iter(unmended),
        "exact": relaxation.is_exact,
    })
}
