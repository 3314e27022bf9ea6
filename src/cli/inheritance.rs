//! What the commands print about inheritance networks.

use std::io::Write;

use ceteris::inheritance::{Argument, Conclusion, Explanation, Extensions, Link};
use ceteris::{KnowledgeBase, Semantics};
use serde_json::{Value, json};

use crate::common::{Failure, Options, Outcome, Status, stdout};
use crate::extensions::{Format, Listing};

/// Prints each extension as it is found. JSON stays well formed when time runs out.
pub fn list_extensions(kb: &mut KnowledgeBase, listing: &Listing, options: &Options) -> Outcome {
    let mut extensions = match &listing.about {
        Some(name) => Extensions::about(kb, name, &options.budget)?,
        None => Extensions::new(kb, &options.budget)?,
    };
    extensions.warnings().iter().for_each(|warning| options.warn(warning));
    listing.enclose(&mut stdout(), Semantics::Inheritance, options, |out| {
        write_extensions(out, &mut extensions, listing)
    })?;
    Ok(Status::Done)
}

/// Whether all were written.
fn write_extensions(out: &mut impl Write, all: &mut Extensions<'_>, listing: &Listing) -> Result<bool, Failure> {
    let mut written = 0;
    while let Some(mut extension) = all.next_extension()? {
        if written == listing.limit && listing.limit > 0 {
            return Ok(false);
        }
        match listing.format {
            Format::Text => {
                writeln!(out, "{}extension {}", if written == 0 { "" } else { "\n" }, written + 1)?;
                for conclusion in extension {
                    let conclusion = conclusion?;
                    writeln!(out, "{} {conclusion}", if conclusion.is_chosen() { '*' } else { ' ' })?;
                }
            }
            Format::Json => {
                write!(out, "{}\n{{\"conclusions\":[", if written == 0 { "" } else { "," })?;
                let mut comma = "";
                let listed = extension.try_for_each(|conclusion| -> Result<(), Failure> {
                    Ok(write!(out, "{}\n{}", std::mem::replace(&mut comma, ","), conclusion_json(conclusion?))?)
                });
                write!(out, "]}}")?;
                listed?;
            }
        }
        out.flush()?;
        written += 1;
    }
    Ok(true)
}

fn conclusion_json(conclusion: Conclusion<'_>) -> Value {
    json!({
        "statement": conclusion.to_string(),
        "subject": conclusion.subject(),
        "individual": conclusion.is_about_individual(),
        "class": conclusion.class(),
        "positive": conclusion.is_positive(),
        "chosen": conclusion.is_chosen(),
    })
}

pub fn explanation_json(explanation: &Explanation) -> Value {
    json!({
        "one_of_several": explanation.is_one_of_several(),
        "paths": Value::from_iter(explanation.arguments().iter().map(argument_json)),
        "omitted": explanation.omitted(),
    })
}

fn argument_json(argument: &Argument) -> Value {
    let path = |links: &[Link]| Value::from_iter(links.iter().map(link_json));
    let mut value = json!({"fate": argument.fate().as_str(), "links": path(argument.path())});
    if let Some((link, by)) = argument.defeat() {
        value["fails_at"] = link_json(link);
        value["defeated_by"] = path(by);
    }
    value
}

fn link_json(link: &Link) -> Value {
    json!({
        "axiom": link.axiom(),
        "subject": link.subject(),
        "class": link.class(),
        "positive": link.is_positive(),
        "file": link.location().file(),
        "line": link.location().line(),
    })
}
