//! `ceteris flogic`.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Instant;

use ceteris::ErrorKind;
use ceteris::flogic::{Answer, Evaluation, Explanation, Extension, Mode, Program, Settings, Step, Strategy};
use serde_json::{Value, json};

use crate::common::{self, Failure, Options, Outcome, Status};

/// Answer the queries of an F-logic program with inheritance
#[derive(clap::Args)]
#[command(after_help = "Examples:
  ceteris flogic examples/shipping.flp
  ceteris flogic examples/shipping.flp 'parcel2[carrier -> C]' --credulous --explain
  ceteris flogic examples/shipping.flp --models 10")]
pub struct Args {
    /// The program, or - for standard input
    file: PathBuf,
    /// Further queries, answered after those of the file
    #[arg(value_name = "QUERY")]
    queries: Vec<String>,
    /// Whether inheriting from a class forbids later steps to put a nearer class in between
    #[arg(long, value_enum, default_value_t = Firing::Cautious)]
    strategy: Firing,
    /// Give the answers that hold in some extension, not only those that hold in all
    #[arg(long)]
    credulous: bool,
    /// Also list up to N extensions; 0 lists all
    #[arg(long, value_name = "N")]
    models: Option<usize>,
    /// Derive each answer, and say why values were not inherited
    #[arg(long)]
    explain: bool,
    /// How to print the answers
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Firing {
    /// It does
    Cautious,
    /// It does not
    Inflationary,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Format {
    Text,
    Tsv,
    Json,
}

pub fn run(args: &Args, options: &Options) -> Outcome {
    if args.explain && args.format == Format::Tsv {
        return Err(Failure::Usage("--explain needs --format text or json".into()));
    }
    let start = Instant::now();
    let mut program = match args.file == Path::new("-") {
        true => Program::from_reader("<stdin>", io::stdin(), &options.budget)?,
        false => Program::load(&args.file, &options.budget)?,
    };
    args.queries.iter().try_for_each(|query| program.add_query(query).map(drop))?;
    program.warnings().iter().for_each(|warning| options.warn(warning));
    if program.queries().len() == 0 && args.models.is_none() {
        options.warn("there is no query: add one with `?-`, or list the extensions with --models");
    }
    let reading = start.elapsed();
    let strategy = match args.strategy {
        Firing::Cautious => Strategy::Cautious,
        Firing::Inflationary => Strategy::Inflationary,
    };
    let settings = Settings::new().strategy(strategy).solver(options.solver()).budget(options.budget.clone());
    let mut printer = Printer { out: common::stdout(), format: args.format, program: &program, answered: 0, listed: 0 };
    let outcome = match program.evaluate(&settings) {
        Err(error) if error.kind() != ErrorKind::Interrupted => return Err(error.into()),
        Err(error) => Err(error.into()),
        Ok(mut evaluation) => {
            let outcome = answer(args, options, &mut evaluation, &mut printer);
            if options.stats {
                let work = evaluation.statistics();
                common::report(format_args!(
                    "strict facts: {}\npossible facts: {}\ntriggers: {}\nsearches: {}\nreading: {reading:.3?}\nreasoning: {:.3?}",
                    work.strict_facts,
                    work.possible_facts,
                    work.triggers,
                    work.searches,
                    start.elapsed() - reading
                ));
            }
            outcome
        }
    };
    printer.finish(outcome.as_ref().ok())?;
    outcome.map(|_| Status::Done)
}

/// Prints the answers and the extensions, and returns the result of the check.
fn answer(
    args: &Args,
    options: &Options,
    evaluation: &mut Evaluation,
    printer: &mut Printer<impl Write>,
) -> Result<Option<String>, Failure> {
    evaluation.warnings().iter().for_each(|warning| options.warn(warning));
    let mode = if args.credulous { Mode::Credulous } else { Mode::Skeptical };
    for (index, query) in printer.program.queries().enumerate() {
        let answer = evaluation.answer(index, mode)?;
        let explanation = args.explain.then(|| evaluation.explain(index, mode)).transpose()?;
        printer.answer(query, Some(&answer), explanation.as_ref())?;
    }
    if let Some(most) = args.models {
        for extension in evaluation.extensions() {
            if most > 0 && printer.listed == most {
                options.warn(format_args!("there are more than {most} extensions"));
                break;
            }
            printer.extension(&extension?)?;
        }
    }
    let flaw = evaluation.flaw()?;
    if let (Format::Tsv, Some(flaw)) = (args.format, &flaw) {
        options.warn(format_args!("{FLAWED}: {flaw}"));
    }
    Ok(flaw)
}

const FLAWED: &str = "a result is not a true extension";

/// Prints each result as soon as it is known, so that an interruption keeps those before it.
struct Printer<'p, W> {
    out: W,
    format: Format,
    program: &'p Program,
    answered: usize,
    listed: usize,
}

impl<W: Write> Printer<'_, W> {
    /// `None` is an answer that is not known.
    fn answer(&mut self, query: &str, answer: Option<&Answer>, explanation: Option<&Explanation>) -> io::Result<()> {
        self.answered += 1;
        let out = &mut self.out;
        match self.format {
            Format::Tsv => write_lines(out, &format!("{}\t", self.answered), answer)?,
            Format::Text => {
                writeln!(out, "?- {query}.")?;
                write_lines(out, "", answer)?;
                for line in explanation.map(Explanation::to_string).unwrap_or_default().lines() {
                    writeln!(out, "  {line}")?;
                }
                writeln!(out)?;
            }
            Format::Json => {
                write!(out, "{}\n  ", if self.answered == 1 { "{\"queries\": [" } else { "," })?;
                write_json(out, query, answer, explanation)?;
            }
        }
        out.flush()
    }

    fn extension(&mut self, extension: &Extension) -> io::Result<()> {
        self.listed += 1;
        let (number, mut answers) = (self.listed, self.program.queries().zip(extension.answers()));
        if self.format == Format::Json && number == 1 {
            self.close_queries()?;
        }
        let out = &mut self.out;
        match self.format {
            Format::Tsv => {
                writeln!(out, "extension\t{number}\t{}", extension.flaw().is_none())?;
                extension.facts().try_for_each(|fact| writeln!(out, "fact\t{number}\t{fact}"))?;
            }
            Format::Text => {
                match extension.flaw() {
                    None => writeln!(out, "Extension {number}")?,
                    Some(flaw) => writeln!(out, "Extension {number} (not a true one: {flaw})")?,
                }
                extension.facts().try_for_each(|fact| writeln!(out, "  {fact}."))?;
                answers.try_for_each(|(query, answer)| {
                    writeln!(out, "  ?- {query}.")?;
                    write_lines(out, "    ", Some(answer))
                })?;
                writeln!(out)?;
            }
            Format::Json => {
                let (facts, flaw) = (json!(extension.facts().collect::<Vec<_>>()), extension.flaw());
                write!(out, "{}\n  ", if number == 1 { ", \"extensions\": [" } else { "," })?;
                write!(
                    out,
                    r#"{{"true_extension":{},"flaw":{},"facts":{facts},"queries":["#,
                    flaw.is_none(),
                    json!(flaw)
                )?;
                for (index, (query, answer)) in answers.enumerate() {
                    out.write_all(if index == 0 { b"" } else { b"," })?;
                    write_json(out, query, Some(answer), None)?;
                }
                out.write_all(b"]}")?;
            }
        }
        out.flush()
    }

    fn close_queries(&mut self) -> io::Result<()> {
        self.out.write_all(if self.answered == 0 { b"{\"queries\": []" } else { b"\n]" })
    }

    /// Takes the result of the check, if it came to that.
    fn finish(&mut self, check: Option<&Option<String>>) -> io::Result<()> {
        self.program.queries().skip(self.answered).try_for_each(|query| self.answer(query, None, None))?;
        match (self.format, check) {
            (Format::Text, Some(None)) => writeln!(self.out, "Check: every result is a true extension.")?,
            (Format::Text, Some(Some(flaw))) => writeln!(self.out, "Check: {FLAWED}: {flaw}.")?,
            (Format::Text | Format::Tsv, _) => {}
            (Format::Json, _) => {
                if self.listed == 0 { self.close_queries() } else { self.out.write_all(b"\n]") }?;
                let is_true = json!(check.map(Option::is_none));
                writeln!(self.out, r#", "true_extensions": {is_true}, "flaw": {}}}"#, json!(check))?;
            }
        }
        self.out.flush()
    }
}

fn verdict(answer: Option<&Answer>) -> &'static str {
    answer.map_or("unknown", |answer| if answer.holds() { "yes" } else { "no" })
}

fn write_lines(out: &mut impl Write, prefix: &str, answer: Option<&Answer>) -> io::Result<()> {
    match answer.filter(|answer| answer.holds() && answer.variables().len() > 0) {
        Some(answer) => answer.solutions().try_for_each(|solution| writeln!(out, "{prefix}{solution}")),
        None => writeln!(out, "{prefix}{}", verdict(answer)),
    }
}

/// Writes one solution at a time: a tree of millions of them would not fit in memory.
fn write_json(out: &mut impl Write, query: &str, answer: Option<&Answer>, why: Option<&Explanation>) -> io::Result<()> {
    write!(out, r#"{{"query":{},"answer":"{}","solutions":["#, json!(query), verdict(answer))?;
    for (index, solution) in answer.iter().flat_map(|answer| answer.solutions()).enumerate() {
        write!(out, "{}{}", if index == 0 { "" } else { "," }, solution.bindings().collect::<Value>())?;
    }
    out.write_all(b"]")?;
    if let Some(why) = why {
        let refusals = why.refusals().iter().map(|refusal| {
            let steps = steps_json(refusal.steps());
            json!({"fact": refusal.fact(), "class": refusal.class(), "reason": refusal.reason(), "steps": steps})
        });
        let derivations: Value = why.derivations().map(steps_json).collect();
        write!(out, r#","derivations":{derivations},"not_inherited":{}"#, refusals.collect::<Value>())?;
    }
    out.write_all(b"}")
}

fn steps_json(steps: &[Step]) -> Value {
    let step =
        |step: &Step| json!({"fact": step.fact(), "by": step.by(), "line": step.line(), "premises": step.premises()});
    steps.iter().map(step).collect()
}
