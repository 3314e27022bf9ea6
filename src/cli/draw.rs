//! `ceteris draw`.

use std::path::{Path, PathBuf};

use ceteris::draw::{DrawOptions, Picture};
use ceteris::omega::{Lattice, Session};
use ceteris::{Answer, Semantics};

use crate::common::{Failure, Options, Outcome, Status, semantics, write_file};
use crate::{omega, session};

/// Draw a knowledge base, and the paths that decide a query
#[derive(clap::Args)]
#[command(after_help = "Examples:\n  \
    ceteris draw examples/nixon.kb \"nixon presumably Pacifist\" --semantics inheritance -o nixon.svg\n  \
    ceteris draw cell.owl --around neuron --depth 2 -o neuron.dot\n  \
    ceteris draw examples/torch.omega \"(a Torch [light off])\" -o lattice.svg")]
pub struct Args {
    /// The knowledge base, or - for standard input
    kb: PathBuf,
    /// A query whose paths to mark, or a name whose neighbourhood to draw
    query: Option<String>,
    /// What answers the query
    #[arg(long, short, value_name = "S", value_parser = semantics(), default_value_t = Semantics::Rational)]
    semantics: Semantics,
    /// Ask what holds in some extension, and not what holds in all
    #[arg(long, requires = "query")]
    credulous: bool,
    /// The file to write, or - for standard output
    #[arg(long, short, value_name = "FILE", default_value = "-")]
    output: PathBuf,
    /// The form of the output [default: dot for a file named .dot or .gv, and else svg]
    #[arg(long, value_enum)]
    format: Option<Format>,
    /// Draw only the neighbourhood of this class or individual; can be repeated
    #[arg(long, value_name = "NAME")]
    around: Vec<String>,
    /// How many links a neighbourhood reaches up and down
    #[arg(long, value_name = "N", default_value_t = 3)]
    depth: usize,
    /// The most nodes to draw; 0 draws them all
    #[arg(long, value_name = "N", default_value_t = 60)]
    limit: usize,
    /// Do not rank the defaults
    #[arg(long)]
    no_ranks: bool,
    /// For an Omega program, the viewpoint whose lattice to draw
    #[arg(long, value_name = "NAME")]
    viewpoint: Option<String>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Svg,
    Dot,
}

impl Format {
    fn of(output: &Path) -> Result<Self, Failure> {
        match output.extension().map(|extension| extension.to_string_lossy().to_lowercase()).as_deref() {
            None | Some("svg") => Ok(Format::Svg),
            Some("dot" | "gv") => Ok(Format::Dot),
            Some(other) => {
                Err(Failure::Usage(format!("cannot draw a .{other} file: name it .svg or .dot, or give --format")))
            }
        }
    }
}

fn write_lattice(lattice: &Lattice, format: Format, output: &Path) -> Outcome {
    let text = match format {
        Format::Svg => lattice.to_svg()?,
        Format::Dot => lattice.to_dot(),
    };
    write_file(output, text.as_bytes())?;
    Ok(Status::of_exactness(lattice.is_complete()))
}

/// Draws the lattice of an Omega session to a file, in the format that its name tells.
pub fn lattice(session: &mut Session, around: &[&str], output: &Path) -> Outcome {
    let format = Format::of(output)?;
    write_lattice(&session.lattice(None, around)?, format, output)
}

pub fn run(args: &Args, options: &Options) -> Outcome {
    let format = args.format.map_or_else(|| Format::of(&args.output), Ok)?;
    if omega::is_program(&args.kb) {
        let mut session = omega::new_session(options);
        session.load(&args.kb)?;
        session.take_warnings().iter().for_each(|warning| options.warn(warning));
        session.skip_questions();
        let around: Vec<&str> = args.query.iter().chain(&args.around).map(String::as_str).collect();
        return write_lattice(&session.lattice(args.viewpoint.as_deref(), &around)?, format, &args.output);
    }
    if args.viewpoint.is_some() {
        return Err(Failure::Usage("--viewpoint needs an Omega program, in a file named .omega".into()));
    }
    let mut how = DrawOptions::new().depth(args.depth).limit(if args.limit == 0 { usize::MAX } else { args.limit });
    how = args.query.iter().fold(how, DrawOptions::query);
    how = args.around.iter().fold(how, DrawOptions::around);
    how = how.semantics(args.semantics).credulous(args.credulous).ranks(!args.no_ranks);
    session::run(&args.kb, options, |reasoner| {
        let picture = Picture::new(reasoner, &how)?;
        let text = match format {
            Format::Svg => picture.to_svg()?,
            Format::Dot => picture.to_dot(),
        };
        write_file(&args.output, text.as_bytes())?;
        Ok(if picture.answer() == Some(Answer::Unknown) { Status::Undecided } else { Status::Done })
    })
}
