//! What `extensions` prints for default logic.

use std::io::Write;

use ceteris::defaults::{Extension, Extensions, GeneratingDefault};
use ceteris::{ErrorKind, Reasoner, Semantics};
use serde_json::{Value, json};
use unicode_width::UnicodeWidthStr;

use crate::common::{Failure, Options, Outcome, Status, one_line, stdout};
use crate::extensions::{Format, Listing};

/// Prints each extension as it is found. JSON stays well formed when there is none, or time runs out.
pub fn list_extensions(reasoner: &mut Reasoner, semantics: Semantics, listing: &Listing, options: &Options) -> Outcome {
    let extensions = match &listing.about {
        Some(name) => reasoner.extensions_about(name, semantics),
        None => reasoner.extensions(semantics),
    };
    let mut out = stdout();
    let extensions = match extensions {
        Err(error) if error.kind() == ErrorKind::Inconsistent => {
            listing.enclose(&mut out, semantics, options, |_| Ok(true))?;
            return Err(error.into());
        }
        extensions => extensions?,
    };
    let status = Status::of_exactness(extensions.is_exact());
    listing.enclose(&mut out, semantics, options, |out| write_extensions(out, extensions, semantics, listing))?;
    Ok(status)
}

/// Whether all were written.
fn write_extensions(
    out: &mut impl Write,
    all: Extensions<'_>,
    semantics: Semantics,
    listing: &Listing,
) -> Result<bool, Failure> {
    for (written, extension) in (0..).zip(all) {
        let extension = extension?;
        if written == listing.limit && listing.limit > 0 {
            return Ok(false);
        }
        if listing.format == Format::Json {
            let defaults = Value::from_iter(extension.defaults().iter().map(default_json));
            let comma = if written == 0 { "" } else { "," };
            write!(out, "{comma}\n{}", json!({"reiter": extension.is_reiter(), "defaults": defaults}))?;
        } else {
            let remark = match extension.is_reiter() {
                _ if semantics == Semantics::Reiter => "",
                true => " (also a Reiter extension)",
                false => " (not a Reiter extension)",
            };
            writeln!(out, "{}extension {}{remark}", if written == 0 { "" } else { "\n" }, written + 1)?;
            write_defaults(out, &extension, listing.about.as_deref().unwrap_or_default())?;
        }
        out.flush()?;
    }
    Ok(true)
}

/// A line for each: what it concludes, and in a column the default that does.
fn write_defaults(out: &mut impl Write, extension: &Extension, class: &str) -> std::io::Result<()> {
    /// Longer conclusions do not widen the column.
    const WIDEST: usize = 60;
    let conclusion = |default: &GeneratingDefault| match default.individual() {
        Some(individual) => one_line(&format!("{individual} presumably {}", default.consequent())).into_owned(),
        None => one_line(&format!("{class} usually {}", default.consequent())).into_owned(),
    };
    let conclusions: Vec<String> = extension.defaults().iter().map(conclusion).collect();
    let column = conclusions.iter().map(|text| text.width()).filter(|&width| width <= WIDEST).max().unwrap_or(0);
    for (text, default) in conclusions.iter().zip(extension.defaults()) {
        let (gap, origin) =
            (column.saturating_sub(text.width()), format!("{}  {}", default.location(), default.axiom()));
        writeln!(out, "  {text}{:gap$}  {}", "", one_line(&origin))?;
    }
    if conclusions.is_empty() { writeln!(out, "  no default is applied") } else { Ok(()) }
}

fn default_json(default: &GeneratingDefault) -> Value {
    json!({
        "individual": default.individual(),
        "consequent": default.consequent(),
        "axiom": default.axiom(),
        "file": default.location().file(),
        "line": default.location().line(),
    })
}
