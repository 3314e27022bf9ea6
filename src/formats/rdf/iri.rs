//! Resolves relative IRIs as RFC 3986, section 5.2 says, without checking their characters.

use std::borrow::Cow;

use crate::formats::vocabulary::STANDARD_PREFIXES;

pub(super) fn standard_namespace(prefix: &str) -> Option<&'static str> {
    STANDARD_PREFIXES.iter().find(|known| known.0 == prefix).map(|known| known.1)
}

/// Whether the IRI is in a namespace of OWL, RDF, RDFS or XML Schema.
pub(super) fn is_reserved(iri: &str) -> bool {
    STANDARD_PREFIXES.iter().any(|known| iri.starts_with(known.1))
}

/// The length of the scheme with its colon.
fn scheme_length(iri: &str) -> Option<usize> {
    let end = iri.bytes().position(|byte| !(byte.is_ascii_alphanumeric() || b"+-.".contains(&byte)))?;
    (iri.as_bytes()[end] == b':' && iri.as_bytes()[0].is_ascii_alphabetic()).then_some(end + 1)
}

/// The IRI that `reference` stands for. Where `base` is empty, `#A` and `A` are both the plain name `A`.
pub(in crate::formats) fn resolve<'r>(base: &str, reference: &'r str) -> Cow<'r, str> {
    if scheme_length(reference).is_some() {
        return reference.into();
    }
    if base.is_empty() {
        return reference.strip_prefix('#').unwrap_or(reference).into();
    }
    let before = |text: &str, stops: &[char]| text.find(stops).unwrap_or(text.len());
    let scheme = scheme_length(base).unwrap_or(0);
    let (end, path_end) = (before(base, &['#']), before(base, &['#', '?']));
    let root = base[scheme..].strip_prefix("//").map_or(scheme, |rest| scheme + 2 + before(rest, &['/', '?', '#']));
    let (path, tail) = reference.split_at(before(reference, &['#', '?']));
    let merged = match path {
        "" => return [&base[..if tail.starts_with('?') { path_end } else { end }], tail].concat().into(),
        _ if path.starts_with("//") => return [&base[..scheme], reference].concat().into(),
        _ if path.starts_with('/') => path.to_owned(),
        _ if root > scheme && root == path_end => format!("/{path}"),
        _ => [&base[root..root + base[root..path_end].rfind('/').map_or(0, |slash| slash + 1)], path].concat(),
    };
    [&base[..root], &remove_dot_segments(&merged), tail].concat().into()
}

fn remove_dot_segments(path: &str) -> String {
    let mut kept = Vec::new();
    for segment in path.split('/') {
        match segment {
            ".." if kept != [""] => drop(kept.pop()),
            "." | ".." => {}
            _ => kept.push(segment),
        }
    }
    if matches!(path.rsplit('/').next(), Some("." | "..")) {
        kept.push("");
    }
    kept.join("/")
}
