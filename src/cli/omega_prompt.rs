//! The prompt of `ceteris omega`.

use std::env;
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use ceteris::omega::{Session, is_unfinished};
use rustyline::DefaultEditor;
use rustyline::error::ReadlineError;

use crate::common::{Failure, Format, Options, Outcome, Status, report};
use crate::draw;
use crate::omega::Printer;

const HELP: &str = "\
Socrates is (a Man)            an assertion; it goes on while a bracket is open
(is? Socrates is (a Mortal))   a question; also which?, is-there?, parents? and children?
(viewpoint v extends a b)      a viewpoint; put `in v` after an assertion or a question
:load FILE                     read a program
:draw FILE [DESCRIPTION]       draw the lattice, or the part around a description
:explain on|off                show the goals and the assertions used
:quit                          or Ctrl-D";

/// Only what is typed at a terminal is kept.
fn history_file() -> Option<PathBuf> {
    let state = env::var_os("XDG_STATE_HOME").map(PathBuf::from).filter(|folder| folder.is_absolute());
    let folder = state.or_else(|| Some(env::home_dir()?.join(".local/state")))?.join("ceteris");
    (io::stdin().is_terminal() && std::fs::create_dir_all(&folder).is_ok()).then(|| folder.join("omega-history"))
}

pub fn run(session: &mut Session, printer: &mut Printer, options: &Options) -> Outcome {
    let unusable = |cause: ReadlineError| Failure::Usage(format!("cannot read from the terminal: {cause}"));
    let (mut editor, history) = (DefaultEditor::new().map_err(unusable)?, history_file());
    // The prompt works as well without its history.
    let _ = history.as_ref().map(|file| editor.load_history(file));
    if !options.quiet {
        report("Omega. Type :help for help, and Ctrl-D to leave.");
    }
    printer.format = Format::Text;
    let mut entry = String::new();
    loop {
        match editor.readline(if entry.is_empty() { "omega> " } else { "   ... " }) {
            Ok(line) => entry.push_str(&line),
            Err(ReadlineError::Interrupted) => entry.clear(),
            Err(ReadlineError::Eof) => return Ok(Status::Done),
            Err(cause) => return Err(unusable(cause)),
        }
        if is_unfinished(&entry) {
            entry.push('\n');
            continue;
        }
        let entry = std::mem::take(&mut entry);
        let _ = editor.add_history_entry(entry.trim());
        let _ = history.as_ref().map(|file| editor.append_history(file));
        match obey(entry.trim(), session, printer) {
            None => return Ok(Status::Done),
            Some(Err(failure @ Failure::Output(_))) => return Err(failure),
            Some(Err(failure)) => drop(failure.report()),
            Some(Ok(_)) => {}
        }
        if options.budget.is_spent() {
            return Ok(Status::Undecided);
        }
    }
}

/// `None` ends the session.
fn obey(entry: &str, session: &mut Session, printer: &mut Printer) -> Option<Outcome> {
    let (word, rest) = first_word(entry);
    printer.echoes = word == ":load";
    let read = match (word, rest) {
        (":quit" | ":q" | "quit" | "exit", "") => return None,
        (":help" | "help" | "?", "") => {
            return Some(writeln!(io::stdout(), "{HELP}").map(|()| Status::Done).map_err(Failure::from));
        }
        (":explain", "on" | "off") => {
            session.set_explain(rest == "on");
            Ok(())
        }
        (":draw", _) if !rest.is_empty() => {
            let (file, around) = first_word(rest);
            let around = Vec::from_iter((!around.is_empty()).then_some(around));
            return Some(draw::lattice(session, &around, Path::new(file)));
        }
        (":load", _) if !rest.is_empty() => session.load(rest),
        _ if word.starts_with(':') => return Some(Err(Failure::Usage("no such command: type :help".into()))),
        _ => session.read("<prompt>", entry.as_bytes()),
    };
    Some(read.map_err(Failure::from).and_then(|()| printer.replies(session)))
}

fn first_word(text: &str) -> (&str, &str) {
    text.split_once(char::is_whitespace).map_or((text, ""), |(word, rest)| (word, rest.trim_start()))
}
