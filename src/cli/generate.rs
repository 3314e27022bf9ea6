//! `ceteris generate`.

use std::path::{Path, PathBuf};

use ceteris::KnowledgeBase;
use ceteris::formats::{Format, LoadOptions};
use ceteris::generate::{self, Generated, Hierarchy, Pigeonhole, RandomCnf};

use crate::common::{Failure, Options, Outcome, Status, write_file};

/// Random 3-SAT is hardest at this many clauses for each variable.
const THRESHOLD: f64 = 4.26;

/// Make a seeded knowledge base, with queries and their answers
#[derive(clap::Args)]
#[command(after_help = "Example:
  ceteris generate hierarchy --axioms 10000 -o big.kb --queries big.txt
  ceteris check big.kb --queries big.txt")]
pub struct Args {
    #[command(subcommand)]
    family: Family,
    /// Where to write the knowledge base. The extension decides the format; `-` is standard output, as .kb
    #[arg(long, short, global = true, value_name = "FILE", default_value = "-")]
    output: PathBuf,
    /// Where to write the queries, one a line
    #[arg(long, global = true, value_name = "FILE")]
    queries: Option<PathBuf>,
    /// Where to write the known answers, as lines of semantics, query and answer with tabs between
    #[arg(long, global = true, value_name = "FILE")]
    answers: Option<PathBuf>,
    /// The same seed and settings give the same files
    #[arg(long, global = true, value_name = "N", default_value_t = 1)]
    seed: u64,
}

#[derive(clap::Subcommand)]
enum Family {
    /// A coherent class hierarchy with defaults and exceptions
    #[command(after_help = "Example:\n  ceteris generate hierarchy --fragment el --axioms 5000 --depth 6 -o el.ofn")]
    Hierarchy {
        /// How many class axioms, defaults included
        #[arg(long, value_name = "N", default_value_t = 1000)]
        axioms: u32,
        /// The constructs to use
        #[arg(long, value_enum, default_value_t = Fragment::Alc)]
        fragment: Fragment,
        /// The share of the axioms that are defaults, from 0 to 0.9
        #[arg(long, value_name = "SHARE", default_value_t = 0.1)]
        defaults: f64,
        /// How deeply exceptions nest: the highest rank, up to 100
        #[arg(long, value_name = "N", default_value_t = 3)]
        depth: u32,
        /// The chance that a default contradicts an inherited one, from 0 to 1
        #[arg(long, value_name = "RATE", default_value_t = 0.2)]
        conflicts: f64,
        /// How many individuals to add. With any, the queries are about individuals
        #[arg(long, value_name = "N", default_value_t = 0)]
        individuals: u32,
        /// How many queries to make
        #[arg(long, value_name = "N", default_value_t = 100)]
        query_count: u32,
    },
    /// Random 3-SAT as a network with conjunction
    #[command(after_help = "Example:\n  ceteris generate sat --variables 200 | ceteris check - 'Goal isa Nothing'")]
    Sat {
        /// How many class names the clauses choose from
        #[arg(long, value_name = "N", default_value_t = 100)]
        variables: u32,
        /// How many clauses [default: 4.26 for each variable]
        #[arg(long, value_name = "N")]
        clauses: Option<u32>,
        /// Hide a model, so that the answer is known
        #[arg(long)]
        planted: bool,
    },
    /// Pigeons that each need a hole of their own
    #[command(after_help = "Example:\n  ceteris generate pigeonhole --holes 8 | ceteris check - 'Goal isa Nothing'")]
    Pigeonhole {
        /// How many holes
        #[arg(long, value_name = "N", default_value_t = 7)]
        holes: u32,
        /// How many pigeons [default: one more than holes]
        #[arg(long, value_name = "N")]
        pigeons: Option<u32>,
    },
    /// Random modal CNF, in ALC
    #[command(after_help = "Example:\n  ceteris generate modal --clauses 300 | ceteris check - 'Goal isa Nothing'")]
    Modal {
        /// How many class names the clauses choose from
        #[arg(long, value_name = "N", default_value_t = 5)]
        variables: u32,
        /// How many clauses, not counting those inside others
        #[arg(long, value_name = "N", default_value_t = 100)]
        clauses: u32,
        /// How deeply restrictions nest
        #[arg(long, value_name = "N", default_value_t = 2)]
        depth: u32,
        /// Hide a model, so that the answer is known
        #[arg(long)]
        planted: bool,
    },
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Fragment {
    /// Names and their negations
    Network,
    /// A network with `and`
    Conjunction,
    /// `and`, `some` and disjointness
    El,
    /// `and`, `or`, `not`, `some` and `only`
    Alc,
}

impl From<Fragment> for generate::Fragment {
    fn from(fragment: Fragment) -> Self {
        match fragment {
            Fragment::Network => Self::Network,
            Fragment::Conjunction => Self::Conjunction,
            Fragment::El => Self::El,
            Fragment::Alc => Self::Alc,
        }
    }
}

fn make(args: &Args, options: &Options) -> ceteris::Result<Generated> {
    let (seed, budget) = (args.seed, &options.budget);
    match args.family {
        Family::Hierarchy { axioms, fragment, defaults, depth, conflicts, individuals, query_count } => {
            let classes = Hierarchy::new(axioms).fragment(fragment.into()).defaults(defaults);
            classes
                .depth(depth)
                .conflicts(conflicts)
                .individuals(individuals)
                .queries(query_count)
                .generate(seed, budget)
        }
        Family::Sat { variables, clauses, planted } => {
            let clauses = clauses.unwrap_or((f64::from(variables) * THRESHOLD).round() as u32);
            RandomCnf::new(variables, clauses).planted(planted).generate(seed, budget)
        }
        Family::Pigeonhole { holes, pigeons } => {
            Pigeonhole::new(pigeons.unwrap_or(holes.saturating_add(1)), holes).generate(budget)
        }
        Family::Modal { variables, clauses, depth, planted } => {
            RandomCnf::new(variables, clauses).modal_depth(depth).planted(planted).generate(seed, budget)
        }
    }
}

fn format_of(path: &Path) -> Result<Format, Failure> {
    let format = if path == Path::new("-") { Some(Format::Kb) } else { Format::of_path(path) };
    format.ok_or_else(|| {
        let path = path.display();
        Failure::Usage(format!("cannot tell in which format to write {path}: end it in kb, ofn, owx, omn, ttl or owl"))
    })
}

pub fn run(args: &Args, options: &Options) -> Outcome {
    let paths: Vec<_> =
        [Some(&args.output), args.queries.as_ref(), args.answers.as_ref()].into_iter().flatten().collect();
    if let Some((_, path)) = paths.iter().enumerate().find(|(i, path)| paths[..*i].contains(path)) {
        return Err(Failure::Usage(format!("two outputs would go to {}: give each its own file", path.display())));
    }
    let format = format_of(&args.output)?;
    let generated = make(args, options)?;
    if format == Format::Kb {
        write_file(&args.output, generated.statements().as_bytes())?;
    } else {
        let how = LoadOptions::new().budget(options.budget.clone());
        let kb = KnowledgeBase::from_bytes("<generated>", generated.statements().as_bytes(), &how)?;
        write_file(&args.output, kb.write_within(format, &options.budget)?.as_bytes())?;
    }
    if let Some(path) = &args.queries {
        write_file(path, generated.queries().as_bytes())?;
    }
    if let Some(path) = &args.answers {
        if generated.answers().is_empty() && !generated.queries().is_empty() {
            options.warn("the construction fixes no answer; with --planted it does");
        }
        write_file(path, generated.answers().as_bytes())?;
    }
    Ok(Status::Done)
}
