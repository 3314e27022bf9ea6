//! `ceteris omega`.

use std::collections::HashSet;
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::time::Instant;

use ceteris::omega::{Goal, Reply, Session};
use ceteris::{Answer, Semantics};
use serde_json::{Value, json};

use crate::common::{self, Failure, Format, Options, Outcome, Status, one_line};
use crate::omega_prompt;

/// Answer the questions of an Omega program, or ask them at a prompt
#[derive(clap::Args)]
#[command(after_help = "Examples:
  ceteris omega examples/torch.omega
  ceteris omega examples/torch.omega '(is? my-torch is (a Torch [light off]))' --explain
  ceteris omega")]
pub struct Args {
    /// The program, or - for standard input [default: a prompt]
    file: Option<PathBuf>,
    /// Further assertions and questions, after those of the file
    #[arg(value_name = "STATEMENT")]
    statements: Vec<String>,
    /// Go on at the prompt after the file
    #[arg(long, short, conflicts_with = "format")]
    interactive: bool,
    /// The closure that answers `usually`
    #[arg(long, short, value_name = "S", value_parser = common::semantics(), default_value_t = Semantics::Rational)]
    semantics: Semantics,
    /// Show the goals, and the assertions that they use
    #[arg(long)]
    explain: bool,
    /// How to print the answers
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
}

pub fn run(args: &Args, options: &Options) -> Outcome {
    if args.explain && args.format == Format::Tsv {
        return Err(Failure::Usage("--explain needs --format text or json".into()));
    }
    let (start, mut session) = (Instant::now(), new_session(options));
    session.set_semantics(args.semantics)?;
    session.set_explain(args.explain);
    let prompts = args.interactive || args.file.is_none() && io::stdin().is_terminal();
    if let Some(file) = args.file.as_deref().or((!prompts).then_some(Path::new("-"))) {
        load(&mut session, file)?;
    }
    args.statements.iter().try_for_each(|statement| session.read("<argument>", statement.as_bytes()))?;
    if !prompts && session.questions().next().is_none() {
        options.warn("there is no question: add one such as `(is? … is …)`");
    }
    let mut printer = Printer { format: args.format, echoes: true, reported: HashSet::new(), options };
    let mut status = printer.replies(&mut session)?;
    if prompts {
        status = omega_prompt::run(&mut session, &mut printer, options)?;
    }
    if options.stats {
        common::report(format_args!("oracle calls: {}\ntime: {:.3?}", session.oracle_calls(), start.elapsed()));
    }
    Ok(status)
}

pub fn new_session(options: &Options) -> Session {
    let mut session = Session::new();
    session.set_budget(options.budget.clone());
    session.set_solver(options.solver());
    session
}

fn load(session: &mut Session, path: &Path) -> ceteris::Result<()> {
    if path == Path::new("-") { session.read("<stdin>", io::stdin()) } else { session.load(path) }
}

/// Whether a file is named as an Omega program.
pub fn is_program(path: &Path) -> bool {
    let name = path.to_string_lossy().to_lowercase();
    name.strip_suffix(".gz").unwrap_or(&name).ends_with(".omega")
}

/// Prints each reply as soon as it is known, so that an interruption keeps those before it.
pub struct Printer<'o> {
    pub format: Format,
    /// Whether text shows the question above its answer.
    pub echoes: bool,
    /// The viewpoints that were reported as inconsistent.
    reported: HashSet<String>,
    options: &'o Options,
}

impl Printer<'_> {
    /// Answers the questions that wait, and reports the viewpoints that have become inconsistent.
    pub fn replies(&mut self, session: &mut Session) -> Outcome {
        session.take_warnings().iter().for_each(|warning| self.options.warn(warning));
        let questions: Vec<String> = session.questions().map(String::from).collect();
        let (mut out, mut status, mut stopped) = (common::stdout(), Status::Done, false);
        if self.format == Format::Json {
            write!(out, "{{\"questions\": [")?;
        }
        for (number, question) in (1..).zip(&questions) {
            let reply = if stopped { None } else { session.next_reply() }.transpose().unwrap_or_else(|error| {
                status = status.max(Failure::from(error).report());
                stopped = self.options.budget.is_spent();
                None
            });
            self.reply(&mut out, number, question, reply.as_ref())?;
            status = status.max(Status::of_exactness(reply.as_ref().is_some_and(Reply::is_complete)));
            if let Some(viewpoint) = reply.as_ref().and_then(Reply::inconsistent_viewpoint) {
                status = status.max(self.report(viewpoint));
            }
        }
        let inconsistent = if stopped { Ok(Vec::new()) } else { session.inconsistent_viewpoints() };
        if self.format == Format::Json {
            writeln!(
                out,
                "\n], \"inconsistent_viewpoints\": {}}}",
                json!(inconsistent.as_ref().ok().filter(|_| !stopped))
            )?;
        }
        out.flush()?;
        Ok(inconsistent?.iter().map(|viewpoint| self.report(viewpoint)).fold(status, Status::max))
    }

    /// To refute a hypothesis is what a viewpoint is for, so only the base makes the run fail.
    fn report(&mut self, viewpoint: &str) -> Status {
        let is_new = !self.reported.contains("base") && self.reported.insert(viewpoint.into());
        match (viewpoint, is_new) {
            ("base", true) => common::report("error: the assertions are inconsistent, so every statement follows"),
            (_, true) => self.options.warn(format_args!(
                "the viewpoint `{}` is inconsistent, so every statement follows in it",
                one_line(viewpoint)
            )),
            _ => {}
        }
        if viewpoint == "base" { Status::Inconsistent } else { Status::Done }
    }

    /// Without a reply, the answer is unknown.
    fn reply(&self, out: &mut impl Write, number: usize, question: &str, reply: Option<&Reply>) -> io::Result<()> {
        let lines = || reply.map_or(Answer::Unknown.to_string(), Reply::to_string);
        match self.format {
            Format::Tsv => lines().lines().try_for_each(|line| writeln!(out, "{number}\t{line}"))?,
            Format::Json => write!(out, "{}\n  {}", if number > 1 { "," } else { "" }, reply_json(question, reply))?,
            Format::Text => {
                if self.echoes {
                    writeln!(out, "{}{}", if number > 1 { "\n" } else { "" }, one_line(question))?;
                }
                writeln!(out, "{}", lines())?;
                for goal in reply.iter().flat_map(|reply| reply.goals()) {
                    goal.to_string().lines().try_for_each(|line| writeln!(out, "  {}", one_line(line)))?;
                }
            }
        }
        out.flush()
    }
}

fn reply_json(question: &str, reply: Option<&Reply>) -> Value {
    let replies = || reply.into_iter();
    let mut value = json!({
        "question": question,
        "answer": reply.map_or(Answer::Unknown, Reply::answer).to_string(),
        "descriptions": replies().flat_map(Reply::descriptions).collect::<Value>(),
        "bindings": replies().flat_map(Reply::bindings).map(Value::from_iter).collect::<Value>(),
        "complete": reply.is_some_and(Reply::is_complete),
        "inconsistent_viewpoint": reply.and_then(Reply::inconsistent_viewpoint),
    });
    if let Some(goals @ [_, ..]) = reply.map(Reply::goals) {
        value["goals"] = goals.iter().map(goal_json).collect();
    }
    value
}

fn goal_json(goal: &Goal) -> Value {
    let used = goal.used().iter().map(|it| {
        json!({"assertion": it.text(), "file": it.location().file(), "line": it.location().line(), "instance": it.instance()})
    });
    json!({
        "statement": goal.statement(),
        "answer": goal.answer().to_string(),
        "hypotheses": goal.hypotheses().collect::<Value>(),
        "strategy": goal.strategy().map(|place| json!({"file": place.file(), "line": place.line()})),
        "used": used.collect::<Value>(),
        "subgoals": goal.subgoals().iter().map(goal_json).collect::<Value>(),
    })
}
