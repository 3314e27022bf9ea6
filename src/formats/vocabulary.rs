//! The IRIs that the OWL syntaxes share, and how names without an IRI travel through them.

use std::borrow::Cow;
use std::fmt::Write;

pub(crate) const OWL: &str = "http://www.w3.org/2002/07/owl#";
pub(crate) const RDF: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#";
pub(crate) const RDFS: &str = "http://www.w3.org/2000/01/rdf-schema#";
pub(crate) const XSD: &str = "http://www.w3.org/2001/XMLSchema#";
pub(crate) const OBO: &str = "http://purl.obolibrary.org/obo/";
/// The namespace in which OWL writers put plain names.
pub(crate) const PLAIN: &str = "urn:ceteris:name#";

/// The prefixes that need no declaration.
pub(crate) const STANDARD_PREFIXES: [(&str, &str); 4] = [("owl", OWL), ("rdf", RDF), ("rdfs", RDFS), ("xsd", XSD)];

pub(crate) const OWL_THING: &str = "http://www.w3.org/2002/07/owl#Thing";
pub(crate) const OWL_NOTHING: &str = "http://www.w3.org/2002/07/owl#Nothing";
pub(crate) const RDFS_LABEL: &str = "http://www.w3.org/2000/01/rdf-schema#label";
pub(crate) const RDFS_LITERAL: &str = "http://www.w3.org/2000/01/rdf-schema#Literal";
pub(crate) const RDF_LANG_STRING: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#langString";
pub(crate) const RDF_PLAIN_LITERAL: &str = "http://www.w3.org/1999/02/22-rdf-syntax-ns#PlainLiteral";
pub(crate) const XSD_STRING: &str = "http://www.w3.org/2001/XMLSchema#string";
pub(crate) const XSD_BOOLEAN: &str = "http://www.w3.org/2001/XMLSchema#boolean";

/// Each facet as Manchester syntax spells it, and its IRI. No spelling starts with an earlier one.
pub(crate) const FACETS: [(&str, &str); 13] = [
    ("<=", "http://www.w3.org/2001/XMLSchema#maxInclusive"),
    ("<", "http://www.w3.org/2001/XMLSchema#maxExclusive"),
    (">=", "http://www.w3.org/2001/XMLSchema#minInclusive"),
    (">", "http://www.w3.org/2001/XMLSchema#minExclusive"),
    ("≤", "http://www.w3.org/2001/XMLSchema#maxInclusive"),
    ("≥", "http://www.w3.org/2001/XMLSchema#minInclusive"),
    ("length", "http://www.w3.org/2001/XMLSchema#length"),
    ("minLength", "http://www.w3.org/2001/XMLSchema#minLength"),
    ("maxLength", "http://www.w3.org/2001/XMLSchema#maxLength"),
    ("pattern", "http://www.w3.org/2001/XMLSchema#pattern"),
    ("totalDigits", "http://www.w3.org/2001/XMLSchema#totalDigits"),
    ("fractionDigits", "http://www.w3.org/2001/XMLSchema#fractionDigits"),
    ("langRange", "http://www.w3.org/1999/02/22-rdf-syntax-ns#langRange"),
];

/// The annotation property with which writers mark a default. Its value is `"true"^^xsd:boolean`.
pub(crate) const DEFEASIBLE: &str = "http://cair.za.net/defeasible";

/// Whether this annotation property says if an axiom is a default.
pub(crate) fn is_defeasible_property(iri: &str) -> bool {
    iri.rsplit(['#', '/', ':']).next() == Some("defeasible")
}

/// Whether an annotation makes its axiom a default. `value` is a lexical form or an IRI.
pub(crate) fn is_defeasible_marker(property_iri: &str, value: &str) -> bool {
    is_defeasible_property(property_iri) && !(value.trim().eq_ignore_ascii_case("false") || value.trim() == "0")
}

/// Whether this IRI is a datatype without being declared one.
pub(crate) fn is_built_in_datatype(iri: &str) -> bool {
    iri.starts_with(XSD)
        || iri == RDFS_LITERAL
        || matches!(iri.strip_prefix(RDF), Some("PlainLiteral" | "XMLLiteral" | "langString" | "HTML"))
        || matches!(iri.strip_prefix(OWL), Some("real" | "rational"))
}

/// Whether a name's text is an absolute IRI, and so neither a plain name nor an anonymous individual.
pub(crate) fn is_iri(text: &str) -> bool {
    text.split_once(':').is_some_and(|(scheme, rest)| {
        scheme.starts_with(|c: char| c.is_ascii_alphabetic())
            && scheme.bytes().all(|byte| byte.is_ascii_alphanumeric() || b"+-.".contains(&byte))
            && !rest.contains(|c: char| c.is_control() || " <>\"{}|\\^`".contains(c))
    })
}

/// The IRI that an OWL writer gives a name: a plain one goes into [`PLAIN`]. Not for anonymous individuals.
pub(crate) fn iri_of_name(text: &str) -> Cow<'_, str> {
    if is_iri(text) {
        return text.into();
    }
    let mut iri = String::from(PLAIN);
    for c in text.chars() {
        if c.is_alphanumeric() || "_-".contains(c) {
            iri.push(c);
        } else {
            c.encode_utf8(&mut [0; 4]).bytes().for_each(|byte| _ = write!(iri, "%{byte:02X}"));
        }
    }
    iri.into()
}

/// The text under which an OWL reader interns an IRI: the inverse of [`iri_of_name`].
pub(crate) fn name_of_iri(iri: &str) -> Cow<'_, str> {
    iri.strip_prefix(PLAIN).map_or(iri.into(), percent_decoded)
}

pub(crate) fn percent_decoded(text: &str) -> Cow<'_, str> {
    if !text.contains('%') {
        return text.into();
    }
    let mut pieces = text.split('%');
    let mut bytes = Vec::from(pieces.next().unwrap_or_default());
    for piece in pieces {
        let byte = piece.get(..2).and_then(|digits| u8::from_str_radix(digits, 16).ok());
        bytes.push(byte.unwrap_or(b'%'));
        bytes.extend(piece[if byte.is_some() { 2 } else { 0 }..].bytes());
    }
    String::from_utf8(bytes).map_or(text.into(), Cow::Owned)
}
