//! The prefixes that an OWL document declares, and names and values spelt with them.

use super::outline::{Value, is_anonymous, push_language};
use super::vocabulary::{PLAIN, STANDARD_PREFIXES, XSD_STRING, iri_of_name, is_iri};
use crate::model::{Name, Ontology};

pub(super) struct Prefixes<'a>(Vec<(&'a str, &'a str)>);

/// Whether every OWL syntax takes this as a prefix, and as the local part after one.
fn is_portable(word: &str) -> bool {
    word.starts_with(|c: char| c.is_ascii_alphabetic())
        && word.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"_-".contains(&byte))
}

impl<'a> Prefixes<'a> {
    /// The standard prefixes, the ontology's own, and one for plain names if there are any.
    pub fn of(ontology: &'a Ontology) -> Self {
        let names = &ontology.names;
        let is_plain = |text: &str| !is_iri(text) && !is_anonymous(text);
        let has_plain = (0..names.len()).any(|index| is_plain(names.text(Name::from_index(index))));
        let own = ontology.prefixes.iter().map(|(prefix, iri)| (prefix.as_str(), iri.as_str()));
        let mut all = Vec::from(STANDARD_PREFIXES);
        for (prefix, iri) in own.chain([("", PLAIN), ("plain", PLAIN)].into_iter().filter(|_| has_plain)) {
            let is_new = !all.iter().any(|known| known.0 == prefix || known.1 == iri);
            let is_usable = prefix.is_empty() || is_portable(prefix) && !prefix.starts_with(char::is_uppercase);
            if is_new && (is_usable || is_acronym(prefix)) && is_iri(iri) && !prefix.starts_with("xml") {
                all.push((prefix, iri));
            }
        }
        Self(all)
    }

    /// Each prefix without its colon, and its IRI.
    pub fn iter(&self) -> impl Iterator<Item = (&'a str, &'a str)> {
        self.0.iter().copied()
    }

    /// A prefix and a local part that abbreviate an IRI.
    pub fn split<'i>(&self, iri: &'i str) -> Option<(&'a str, &'i str)> {
        self.iter()
            .find_map(|(prefix, start)| Some((prefix, iri.strip_prefix(start).filter(|rest| is_portable(rest))?)))
    }

    /// Appends a name as functional and Manchester syntax spell it.
    pub fn push_name(&self, out: &mut String, name: &str) {
        if is_anonymous(name) {
            return out.extend(["_:", &node_id(name)]);
        }
        let iri = iri_of_name(name);
        match self.split(&iri) {
            Some((prefix, local)) => out.extend([prefix, ":", local]),
            None => out.extend(["<", &iri, ">"]),
        }
    }

    /// Appends a value as functional and Manchester syntax spell it.
    pub fn push_value(&self, out: &mut String, value: Value) {
        let (lexical, datatype, language) = match value {
            Value::Name(name) => return self.push_name(out, name),
            Value::Text(lexical, datatype, language) => (lexical, datatype, language),
        };
        out.push('"');
        for c in lexical.chars() {
            out.extend(matches!(c, '"' | '\\').then_some('\\'));
            out.push(c);
        }
        out.push('"');
        if let Some(language) = language {
            push_language(out, language);
        } else if datatype != XSD_STRING {
            out.push_str("^^");
            self.push_name(out, datatype);
        }
    }
}

/// The label of an anonymous individual, in characters that every syntax takes.
pub(super) fn node_id(name: &str) -> String {
    let mut id = String::from(if name == "_:" { "_._" } else { "" });
    for c in name[2..].chars() {
        if c.is_ascii_alphanumeric() || c == '_' || c == '-' && !id.is_empty() {
            id.push(c);
        } else {
            id += &format!("_.{:x}._", c as u32);
        }
    }
    id
}

/// Such as `GO`. Any other capitalised prefix could be taken for a heading of Manchester syntax.
fn is_acronym(prefix: &str) -> bool {
    is_portable(prefix) && !prefix.contains(char::is_lowercase)
}
