//! `ceteris extensions`.

use std::path::PathBuf;

use crate::common::{Options, Outcome};
use crate::{inheritance, input};

/// List the extensions: the coherent ways to settle every conflict
#[derive(clap::Args)]
#[command(after_help = "Example:\n  ceteris extensions examples/nixon.kb --semantics inheritance --about nixon")]
pub struct Args {
    /// The knowledge base, or - for standard input
    kb: PathBuf,
    /// Which kind of extension
    #[arg(long, short, value_enum)]
    semantics: Semantics,
    #[command(flatten)]
    listing: Listing,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Semantics {
    /// The credulous extensions of an inheritance network
    Inheritance,
}

/// What to list, and how.
#[derive(clap::Args)]
pub struct Listing {
    /// Stop after this many extensions; 0 lists them all
    #[arg(long, value_name = "N", default_value_t = 10)]
    pub limit: u64,
    /// Only what concerns this class or individual
    #[arg(long, value_name = "NAME")]
    pub about: Option<String>,
    /// The form of the output
    #[arg(long, value_enum, default_value_t = Format::Text)]
    pub format: Format,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub enum Format {
    Text,
    Json,
}

pub fn run(args: &Args, options: &Options) -> Outcome {
    let mut kb = input::load(&args.kb, options)?;
    match args.semantics {
        Semantics::Inheritance => inheritance::list_extensions(&mut kb, &args.listing, options),
    }
}
