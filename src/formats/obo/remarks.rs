//! The clauses and qualifiers that map to annotations. Reasoning skips all but the mark of a default unread.

use super::Reader;
use super::line::{Clause, Qualifiers, free_text, take_quoted, take_word};
use super::logic::LOGICAL_QUALIFIERS;
use crate::formats::annotate::{Remark, RemarkValue, annotate_name, annotate_ontology};
use crate::formats::vocabulary::{DEFEASIBLE, OBO, OWL, RDFS, XSD_BOOLEAN, is_defeasible_property};
use crate::model::Name;

const OBO_IN_OWL: &str = "http://www.geneontology.org/formats/oboInOwl#";

/// Whether this tag is an annotation in every kind of stanza.
#[rustfmt::skip]
pub(super) fn is_remark(tag: &str) -> bool {
    matches!(
        tag,
        "def" | "synonym" | "xref" | "subset" | "namespace" | "comment" | "alt_id" | "created_by" | "creation_date"
            | "is_obsolete" | "replaced_by" | "consider" | "is_anonymous" | "builtin" | "is_cyclic"
            | "is_anti_symmetric" | "is_metadata_tag" | "is_class_level" | "disjoint_over" | "expand_expression_to"
            | "expand_assertion_to" | "exact_synonym" | "narrow_synonym" | "broad_synonym" | "related_synonym"
            | "xref_analog" | "xref_unknown" | "use_term"
    )
}

/// The namespace and local name of a tag's annotation property. `scope` is the word after a synonym.
fn property<'t>(tag: &'t str, scope: &str) -> (&'static str, &'t str) {
    match (tag, scope) {
        ("def", _) => (OBO, "IAO_0000115"),
        ("replaced_by", _) => (OBO, "IAO_0100001"),
        ("expand_expression_to", _) => (OBO, "IAO_0000424"),
        ("expand_assertion_to", _) => (OBO, "IAO_0000425"),
        ("is_anti_symmetric", _) => (OBO, "IAO_0000427"),
        ("comment" | "remark", _) => (RDFS, "comment"),
        ("is_obsolete", _) => (OWL, "deprecated"),
        ("data-version", _) => (OWL, "versionInfo"),
        ("synonym", "EXACT") | ("exact_synonym", _) => (OBO_IN_OWL, "hasExactSynonym"),
        ("synonym", "NARROW") | ("narrow_synonym", _) => (OBO_IN_OWL, "hasNarrowSynonym"),
        ("synonym", "BROAD") | ("broad_synonym", _) => (OBO_IN_OWL, "hasBroadSynonym"),
        ("synonym" | "related_synonym", _) => (OBO_IN_OWL, "hasRelatedSynonym"),
        ("xref" | "xref_analog" | "xref_unknown", _) => (OBO_IN_OWL, "hasDbXref"),
        ("alt_id", _) => (OBO_IN_OWL, "hasAlternativeId"),
        ("namespace", _) => (OBO_IN_OWL, "hasOBONamespace"),
        ("subset", _) => (OBO_IN_OWL, "inSubset"),
        ("format-version", _) => (OBO_IN_OWL, "hasOBOFormatVersion"),
        _ => (OBO_IN_OWL, tag),
    }
}

impl<'a> Reader<'_, 'a> {
    /// Keeps a clause as an annotation on a name, or else on the ontology, if annotations are wanted.
    #[inline]
    pub fn remark(&mut self, subject: Option<Name>, tag: &str, clause: &Clause<'a>) {
        if self.options.annotations {
            let remark = self.remark_of(tag, clause.value);
            match subject {
                Some(subject) => annotate_name(self.scope, subject, &remark, self.options),
                None => annotate_ontology(self.scope, &remark, self.options),
            }
        }
    }

    fn remark_of(&mut self, tag: &str, whole: &'a str) -> Remark<'a> {
        let mut rest = whole;
        let quoted = take_quoted(&mut rest).filter(|_| !matches!(tag, "comment" | "remark"));
        let word = take_word(&mut rest);
        if let ("property_value" | "relationship", Some(id)) = (tag, word) {
            let property = self.name(self.ids.typedefs.get(id).and_then(|known| known.expansion).unwrap_or(id));
            let value = match (take_quoted(&mut rest), take_word(&mut rest), take_word(&mut rest)) {
                (Some(text), datatype, _) => RemarkValue::Text(text, datatype.map(|id| self.name(id)), None),
                (None, Some(id), None) => RemarkValue::Name(self.name(id)),
                (None, text, id) => RemarkValue::Text(text.unwrap_or("").into(), id.map(|id| self.name(id)), None),
            };
            return Remark { property, value };
        }
        let (namespace, local) = property(tag, word.unwrap_or_default());
        let value = match (tag, quoted, word) {
            (_, Some(text), _) => RemarkValue::Text(text, None, None),
            ("subset" | "replaced_by", _, Some(id)) => RemarkValue::Name(self.name(id)),
            (_, _, Some(flag @ ("true" | "false"))) if tag.starts_with("is_") => {
                RemarkValue::Text(flag.into(), Some(self.scope.iri(XSD_BOOLEAN)), None)
            }
            ("xref", _, Some(id)) => RemarkValue::Text(free_text(id), None, None),
            _ => RemarkValue::Text(free_text(whole), None, None),
        };
        Remark { property: self.scope.iri(&[namespace, local].concat()), value }
    }

    /// Keeps a relationship by an annotation property.
    pub fn link(&mut self, subject: Name, property: Name, id: &str) {
        if self.options.annotations {
            let value = RemarkValue::Name(self.name(id));
            annotate_name(self.scope, subject, &Remark { property, value }, self.options);
        }
    }

    /// The annotations that qualifiers put on their axiom.
    pub fn qualifier_remarks(&mut self, qualifiers: &Qualifiers<'a>) -> Vec<Remark<'a>> {
        let mut remarks = Vec::new();
        for (key, value) in qualifiers {
            let property = if key.eq_ignore_ascii_case("defeasible") || is_defeasible_property(key) {
                self.scope.iri(DEFEASIBLE)
            } else if !self.options.annotations || LOGICAL_QUALIFIERS.iter().any(|own| own.eq_ignore_ascii_case(key)) {
                continue;
            } else if key.contains(':') {
                self.name(key)
            } else {
                let (namespace, local) = property(key, "");
                self.scope.iri(&[namespace, local].concat())
            };
            remarks.push(Remark { property, value: RemarkValue::Text(value.clone(), None, None) });
        }
        remarks
    }
}
