//! How the commands print explanations.

use std::io::{self, Write};

use ceteris::{Citation, ErrorKind, Explanation, Reason, Reasoner, Semantics};
use serde_json::{Value, json};

use crate::common::{Failure, Format, Outcome, one_line, stdout};
use crate::inheritance;

/// Writes lines beneath the one that they explain.
pub fn write_indented(out: &mut impl Write, lines: impl IntoIterator<Item = String>) -> io::Result<()> {
    lines.into_iter().try_for_each(|line| writeln!(out, "  {}", one_line(&line)))
}

/// Passes an outcome on. If it is that the knowledge base is inconsistent, first shows why.
pub fn inconsistency(outcome: Outcome, reasoner: &mut Reasoner, semantics: Semantics, format: Format) -> Outcome {
    if matches!(&outcome, Err(Failure::Library(error)) if error.kind() == ErrorKind::Inconsistent)
        && let Ok(Some(reason)) = reasoner.explain_inconsistency(semantics)
    {
        let mut out = stdout();
        if format == Format::Json {
            writeln!(out, "{:#}", json!({"consistent": false, "explanation": reasons_json([&reason])}))?;
        } else {
            writeln!(out, "inconsistent")?;
            write_indented(&mut out, reason.lines())?;
        }
        out.flush()?;
    }
    outcome
}

pub fn explanation_json(explanation: &Explanation) -> Value {
    match explanation.paths() {
        Some(paths) => inheritance::explanation_json(paths),
        None => reasons_json(explanation.reasons()),
    }
}

pub fn reasons_json<'a>(reasons: impl IntoIterator<Item = &'a Reason>) -> Value {
    let reason = |reason: &Reason| {
        json!({
            "kind": reason.kind().as_str(),
            "about": reason.about(),
            "summary": reason.summary(),
            "axioms": citations_json(reason.axioms()),
            "facts": reason.facts(),
        })
    };
    json!({"reasons": Value::from_iter(reasons.into_iter().map(reason))})
}

pub fn citations_json(all: &[Citation]) -> Value {
    all.iter().map(citation_json).collect()
}

pub fn citation_json(cited: &Citation) -> Value {
    let place = cited.location();
    let mut value =
        json!({"axiom": cited.axiom(), "file": place.file(), "line": place.line(), "default": cited.is_default()});
    if cited.rank().is_some() || cited.has_infinite_rank() {
        value["rank"] = cited.rank().into();
    }
    if let Some(individual) = cited.individual() {
        value["individual"] = individual.into();
    }
    value
}
