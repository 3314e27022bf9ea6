//! The entities of a document's internal DTD, expanded within a limit. External entities are never resolved.

use std::borrow::Cow;

use hashbrown::HashMap;

use crate::{Error, ErrorKind, Result};

/// Entities may expand to this many bytes in all, plus [`EXPANSION_FACTOR`] times the size of the document.
const EXPANSION_BYTES: usize = 4 << 20;
const EXPANSION_FACTOR: usize = 32;
const MAX_DEPTH: usize = 32;

pub(in crate::formats) struct Entities {
    /// No text for an external entity.
    declared: HashMap<String, Option<String>>,
    allowance: usize,
}

fn syntax(message: impl Into<String>) -> Error {
    Error::new(ErrorKind::Syntax, message)
}

impl Entities {
    pub fn new(document_size: usize) -> Self {
        let allowance = document_size.saturating_mul(EXPANSION_FACTOR).saturating_add(EXPANSION_BYTES);
        Self { declared: HashMap::new(), allowance }
    }

    /// Takes the declarations from the content of `<!DOCTYPE …>`.
    pub fn declare(&mut self, mut doctype: &str) -> Result<()> {
        while let Some((_, rest)) = doctype.split_once("<!") {
            doctype = rest;
            if let Some(comment) = rest.strip_prefix("--") {
                doctype = comment.split_once("-->").map_or("", |(_, after)| after);
            } else if let Some(rest) = rest.strip_prefix("ENTITY") {
                let malformed = || syntax("a malformed entity declaration");
                let (name, rest) = rest.trim_start().split_once(char::is_whitespace).ok_or_else(malformed)?;
                doctype = rest.trim_start();
                let mut text = None;
                if let Some(quote @ ('"' | '\'')) = doctype.chars().next() {
                    let (value, after) = doctype[1..].split_once(quote).ok_or_else(malformed)?;
                    (text, doctype) = (Some(value.to_owned()), after);
                }
                self.declared.entry(name.to_owned()).or_insert(text);
            }
        }
        Ok(())
    }

    /// Replaces the references in `raw`.
    pub fn expand<'r>(&mut self, raw: &'r str) -> Result<Cow<'r, str>> {
        if memchr::memchr(b'&', raw.as_bytes()).is_none() {
            return Ok(raw.into());
        }
        let mut text = String::with_capacity(raw.len() + 64);
        append(&self.declared, raw, &mut text, &mut self.allowance, 0)?;
        Ok(text.into())
    }
}

fn append(
    declared: &HashMap<String, Option<String>>,
    mut raw: &str,
    text: &mut String,
    allowance: &mut usize,
    depth: usize,
) -> Result<()> {
    while let Some((before, rest)) = raw.split_once('&') {
        text.push_str(before);
        let name;
        (name, raw) = rest.split_once(';').ok_or_else(|| syntax("a lone `&`: write `&amp;`"))?;
        if let Some(number) = name.strip_prefix('#') {
            let code = number.strip_prefix('x').map_or(number.parse(), |digits| u32::from_str_radix(digits, 16));
            text.push(code.ok().and_then(char::from_u32).ok_or_else(|| syntax(format!("`&{name};` is no character")))?);
        } else if let Some(predefined) = quick_xml::escape::resolve_xml_entity(name) {
            text.push_str(predefined);
        } else {
            let replacement = match declared.get(name) {
                Some(Some(value)) if !value.contains('<') => value,
                Some(Some(_)) => {
                    return Err(syntax(format!("the entity `{name}` holds markup, which is not supported")));
                }
                Some(None) => return Err(syntax(format!("the entity `{name}` is external, and is never resolved"))),
                None => return Err(syntax(format!("the entity `{name}` is not declared"))),
            };
            if depth == MAX_DEPTH || *allowance < replacement.len() {
                return Err(Error::new(ErrorKind::Limit, "entities expand beyond the limit, or refer to themselves"));
            }
            *allowance -= replacement.len();
            append(declared, replacement, text, allowance, depth + 1)?;
        }
    }
    text.push_str(raw);
    Ok(())
}
