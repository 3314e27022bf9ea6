//! The command line: one file for each command, and the only place that prints.

mod check;
mod classify;
mod common;
mod compare;
mod convert;
mod defaults;
mod describe;
mod draw;
mod explain;
mod extensions;
mod flogic;
mod generate;
mod inheritance;
mod input;
mod instances;
mod interrupt;
mod manual;
mod omega;
mod omega_prompt;
#[cfg(target_os = "linux")]
mod pages;
mod rank;
mod relax;
mod session;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};

use common::{Failure, Options};

/// A defeasible description-logic reasoner: ontologies that can say "usually".
#[derive(Parser)]
#[command(version, after_help = "Example:\n  ceteris check examples/meningitis.kb 'BacterialMeningitis usually Fatal'")]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    options: Options,
}

#[derive(Subcommand)]
enum Command {
    Check(check::Args),
    Rank(rank::Args),
    Classify(classify::Args),
    Instances(instances::Args),
    Describe(describe::Args),
    Compare(compare::Args),
    Relax(relax::Args),
    Convert(convert::Args),
    Draw(draw::Args),
    Extensions(extensions::Args),
    Flogic(flogic::Args),
    Omega(omega::Args),
    Generate(generate::Args),
    Completions(manual::Completions),
    Man(manual::Man),
}

fn main() -> ExitCode {
    let Cli { command, mut options } = Cli::parse();
    interrupt::watch(&mut options);
    let outcome = match command {
        Command::Check(args) => check::run(&args, &options),
        Command::Rank(args) => rank::run(&args, &options),
        Command::Classify(args) => classify::run(&args, &options),
        Command::Describe(args) => describe::run(&args, &options),
        Command::Compare(args) => compare::run(&args, &options),
        Command::Relax(args) => relax::run(&args, &options),
        Command::Instances(args) => instances::run(&args, &options),
        Command::Convert(args) => convert::run(&args, &options),
        Command::Draw(args) => draw::run(&args, &options),
        Command::Extensions(args) => extensions::run(&args, &options),
        Command::Flogic(args) => flogic::run(&args, &options),
        Command::Omega(args) => omega::run(&args, &options),
        Command::Generate(args) => generate::run(&args, &options),
        Command::Completions(args) => manual::completions(&args, Cli::command()),
        Command::Man(args) => manual::man(&args, Cli::command()),
    };
    ExitCode::from(interrupt::exit_code(outcome.unwrap_or_else(Failure::report)))
}
