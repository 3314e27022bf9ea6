//! `ceteris convert`.

use std::io::Write;
use std::path::{Path, PathBuf};

use ceteris::formats::{Format, LoadOptions};

use crate::common::{Failure, Options, Outcome, Status, write_file};
use crate::input;

const FORMATS: &str = "kb, cl, ofn, owx, omn, ttl or owl";

/// Write a knowledge base, with its imports, in another format
///
/// Defaults are kept, and so are labels and other annotations where the format has them. A statement that the format
/// cannot say is an error, unless --allow-approximate leaves it out.
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  ceteris convert birds.kb birds.owl\n  ceteris convert cell.obo - --format kb")]
pub struct Args {
    /// The knowledge base, in any format; - for standard input
    #[arg(value_name = "IN")]
    input: PathBuf,
    /// The file to write: .kb .cl .ofn .owx .omn .ttl or .owl, and then .gz to compress; - for standard output
    #[arg(value_name = "OUT")]
    output: PathBuf,
    /// The format to write, named by its extension [default: that of OUT, or kb for standard output]
    #[arg(long, value_parser = format_named)]
    format: Option<Format>,
}

fn format_named(extension: &str) -> Result<Format, String> {
    Format::of_extension(extension.trim_start_matches('.')).ok_or(format!("expected {FORMATS}"))
}

pub fn run(args: &Args, options: &Options) -> Outcome {
    let compress = args.output.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("gz"));
    let implied = match &args.output {
        path if path == Path::new("-") => Some(Format::Kb),
        path if compress => Format::of_path(path.with_extension("")),
        path => Format::of_path(path),
    };
    let format = args.format.or(implied).ok_or_else(|| {
        let path = args.output.display();
        Failure::Usage(format!("cannot tell in which format to write {path}: end it in {FORMATS}, or give --format"))
    })?;
    let mut kb = input::load_with(&args.input, options, LoadOptions::new().keep_annotations(true))?;
    if options.allow_approximate {
        kb.retain_writable(format).iter().for_each(|warning| options.warn(warning));
    }
    let mut content = kb.write_within(format, &options.budget)?.into_bytes();
    kb.omissions(format).iter().for_each(|warning| options.warn(warning));
    if compress {
        let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
        encoder.write_all(&content)?;
        content = encoder.finish()?;
    }
    write_file(&args.output, &content)?;
    Ok(Status::Done)
}
