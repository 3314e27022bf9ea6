//! The command line: one file for each command, and the only place that prints.

mod common;
mod convert;
mod draw;
mod extensions;
mod flogic;
mod generate;
mod inheritance;
mod input;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use common::{Failure, Options};

/// A defeasible description-logic reasoner: ontologies that can say "usually".
#[derive(Parser)]
#[command(version)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    options: Options,
}

#[derive(Subcommand)]
enum Command {
    Convert(convert::Args),
    Draw(draw::Args),
    Extensions(extensions::Args),
    Flogic(flogic::Args),
    Generate(generate::Args),
}

fn main() -> ExitCode {
    let Cli { command, mut options } = Cli::parse();
    if let Some(timeout) = options.timeout {
        options.budget = options.budget.with_timeout(timeout);
    }
    let outcome = match command {
        Command::Convert(args) => convert::run(&args, &options),
        Command::Draw(args) => draw::run(&args, &options),
        Command::Extensions(args) => extensions::run(&args, &options),
        Command::Flogic(args) => flogic::run(&args, &options),
        Command::Generate(args) => generate::run(&args, &options),
    };
    ExitCode::from(outcome.unwrap_or_else(Failure::report).code())
}
