//! `ceteris extensions`.

use std::io::Write;
use std::path::PathBuf;

use ceteris::Semantics;

use crate::common::{Failure, Options, Outcome};
use crate::{defaults, inheritance, input, session};

/// List the extensions: the coherent ways to settle every conflict
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  ceteris extensions examples/nixon.kb --semantics inheritance --about nixon\n  \
    ceteris extensions examples/court.kb --semantics inflationary")]
pub struct Args {
    /// The knowledge base, or - for standard input
    kb: PathBuf,
    /// Which kind of extension
    #[arg(long, short, value_enum)]
    semantics: Kind,
    #[command(flatten)]
    listing: Listing,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Kind {
    /// The credulous extensions of an inheritance network
    Inheritance,
    /// The extensions of Reiter's default logic
    Reiter,
    /// Defaults are applied one at a time, and never taken back
    Inflationary,
    /// As inflationary, but no step contradicts the justification of an applied default
    Cautious,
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

impl Listing {
    /// Puts what goes before and after the extensions around `write`, which says whether it wrote them all.
    pub fn enclose<W: Write>(
        &self,
        out: &mut W,
        semantics: Semantics,
        options: &Options,
        write: impl FnOnce(&mut W) -> Result<bool, Failure>,
    ) -> Result<(), Failure> {
        if self.format == Format::Json {
            write!(out, "{{\"semantics\":\"{semantics}\",\"extensions\":[")?;
        }
        let is_complete = write(out);
        if self.format == Format::Json {
            writeln!(out, "\n],\"complete\":{}}}", matches!(is_complete, Ok(true)))?;
        }
        out.flush()?;
        if !is_complete? {
            options
                .warn(format_args!("there are more extensions than {}: raise --limit, or give 0 for all", self.limit));
        }
        Ok(())
    }
}

pub fn run(args: &Args, options: &Options) -> Outcome {
    let semantics = match args.semantics {
        Kind::Inheritance => {
            return inheritance::list_extensions(&mut input::load(&args.kb, options)?, &args.listing, options);
        }
        Kind::Reiter => Semantics::Reiter,
        Kind::Inflationary => Semantics::Inflationary,
        Kind::Cautious => Semantics::Cautious,
    };
    session::run(&args.kb, options, |reasoner| defaults::list_extensions(reasoner, semantics, &args.listing, options))
}
