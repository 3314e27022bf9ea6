//! The IRIs that OBO identifiers stand for. Where the specification and the OWL API differ, these are the OWL API's,
//! since published OWL releases have them.

use std::fmt::Write;

use hashbrown::HashMap;

use super::line::{Line, Lines, take_word, unescaped};
use crate::formats::vocabulary::{OBO, STANDARD_PREFIXES};

/// What must be known of a relation before its first use.
#[derive(Clone, Copy, Default)]
pub(super) struct Typedef<'a> {
    /// The prefixed identifier for which an unprefixed one is shorthand.
    pub expansion: Option<&'a str>,
    pub is_metadata: bool,
    pub is_class_level: bool,
}

#[derive(Default)]
pub(super) struct Ids<'a> {
    pub idspaces: HashMap<&'a str, String>,
    /// The namespace of unprefixed identifiers. Without an `ontology` tag they are plain names.
    pub own_namespace: String,
    pub typedefs: HashMap<&'a str, Typedef<'a>>,
    buffer: String,
}

impl<'a> Ids<'a> {
    /// Looks ahead at the `[Typedef]` stanzas, which come last in most files.
    pub fn of(text: &'a str) -> Self {
        let mut ids = Self::default();
        let ends = ["def]", "Def]", "DEF]"].into_iter().flat_map(|end| memchr::memmem::find_iter(text.as_bytes(), end));
        for start in ends.filter_map(|end| end.checked_sub("[Type".len())) {
            let opens_line = |before: &str| matches!(before.trim_end_matches([' ', '\t']).as_bytes(), [] | [.., b'\n']);
            if text.get(..start).is_some_and(opens_line) {
                ids.look_at(Lines::new(text, start));
            }
        }
        ids
    }

    fn look_at(&mut self, mut lines: Lines<'a>) -> Option<()> {
        lines.next().filter(|line| matches!(line.1, Line::Heading(word) if word.eq_ignore_ascii_case("typedef")))?;
        let words = lines.map_while(|line| match line.1 {
            Line::Clause(mut clause) => Some((clause.tag.to_ascii_lowercase(), take_word(&mut clause.value))),
            _ => None,
        });
        let words: Vec<_> = words.filter_map(|(tag, word)| Some((tag, word?))).collect();
        let id = words.iter().find(|(tag, _)| tag == "id")?.1;
        let mut typedef = self.typedefs.get(id).copied().unwrap_or_default();
        for (tag, word) in words {
            match &*tag {
                "is_metadata_tag" => typedef.is_metadata = word.eq_ignore_ascii_case("true"),
                "is_class_level" => typedef.is_class_level = word.eq_ignore_ascii_case("true"),
                "xref" if !id.contains(':') && word.contains(':') => {
                    let is_preferred = word.starts_with("RO:") || word.starts_with("BFO:");
                    typedef.expansion = typedef.expansion.filter(|_| !is_preferred).or(Some(word));
                }
                _ => {}
            }
        }
        if let Some(expansion) = typedef.expansion {
            self.typedefs.entry(expansion).or_insert(Typedef { expansion: None, ..typedef });
        }
        self.typedefs.insert(id, typedef);
        None
    }

    /// The IRI of an identifier that is still escaped.
    pub fn iri(&mut self, id: &str) -> &str {
        let id = unescaped(id);
        self.buffer.clear();
        let Some(colon) = id.bytes().position(|byte| byte == b':') else {
            self.buffer.push_str(&self.own_namespace);
            if self.own_namespace.is_empty() {
                self.buffer.push_str(&id)
            } else {
                encode(&mut self.buffer, &id)
            }
            return &self.buffer;
        };
        let (prefix, local) = (&id[..colon], &id[colon + 1..]);
        let standard = || STANDARD_PREFIXES.iter().find(|known| known.0 == prefix).map(|known| known.1);
        if let Some(namespace) = self.idspaces.get(prefix).map(String::as_str).or_else(standard) {
            self.buffer.push_str(namespace);
        } else if local.starts_with("//") || prefix == "urn" {
            self.buffer.push_str(&id[..=colon]);
        } else {
            self.buffer.push_str(OBO);
            encode(&mut self.buffer, prefix);
            self.buffer.push_str(if local.bytes().any(|byte| byte == b'_') { "#_" } else { "_" });
        }
        encode(&mut self.buffer, local);
        &self.buffer
    }
}

/// Appends text, with what no IRI may hold percent-encoded.
fn encode(iri: &mut String, text: &str) {
    let is_barred = |byte| matches!(byte, 0..=b' ' | b'<' | b'>' | b'"' | b'{' | b'}' | b'|' | b'\\' | b'^' | b'`');
    let mut rest = text;
    while let Some(at) = rest.bytes().position(is_barred) {
        _ = write!(iri, "{}%{:02X}", &rest[..at], rest.as_bytes()[at]);
        rest = &rest[at + 1..];
    }
    iri.push_str(rest);
}
