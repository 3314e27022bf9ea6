//! Spells OWL's constructors in OWL/XML.

use super::tag::Tag;
use super::write::{Spelling, write_body};
use crate::formats::outline::{Value, is_anonymous};
use crate::formats::prefixes::{Prefixes, node_id};
use crate::formats::vocabulary::{OWL, XSD_STRING, iri_of_name};
use crate::formats::xml::push_escaped;
use crate::model::Ontology;
use crate::{Budget, Result};

/// Indenting without end would make a deep expression's text quadratic.
const MAX_INDENT: usize = 20;

pub(in crate::formats) fn write(ontology: &Ontology, budget: &Budget) -> Result<String> {
    let mut writer = Writer { out: "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n".into(), depth: 0 };
    let iri = ontology.iri.as_deref().map(iri_of_name);
    writer.start("Ontology", [("xmlns", OWL)].into_iter().chain(iri.as_deref().map(|iri| ("ontologyIRI", iri))), ">\n");
    writer.depth = 1;
    for (prefix, iri) in Prefixes::of(ontology).iter() {
        writer.start("Prefix", [("name", prefix), ("IRI", iri)], "/>\n");
    }
    write_body(ontology, &mut writer, budget)?;
    Ok(writer.out + "</Ontology>\n")
}

struct Writer {
    out: String,
    depth: usize,
}

impl Writer {
    fn indent(&mut self) {
        self.out.extend(std::iter::repeat_n("  ", self.depth.min(MAX_INDENT)));
    }

    fn start<'t>(&mut self, element: &str, attributes: impl IntoIterator<Item = (&'t str, &'t str)>, end: &str) {
        self.indent();
        self.out.extend(["<", element]);
        for (key, value) in attributes {
            self.out.extend([" ", key, "=\""]);
            push_escaped(&mut self.out, value);
            self.out.push('"');
        }
        self.out.push_str(end);
    }

    fn with_text(&mut self, element: &str, attribute: Option<(&str, &str)>, text: &str) {
        self.start(element, attribute, ">");
        push_escaped(&mut self.out, text);
        self.out.extend(["</", element, ">\n"]);
    }
}

impl Spelling for Writer {
    fn length(&self) -> usize {
        self.out.len()
    }

    fn open(&mut self, tag: Tag, cardinality: Option<u32>) {
        if tag != Tag::Group {
            let number = cardinality.map(|number| number.to_string());
            self.start(tag.name(), number.as_deref().map(|number| ("cardinality", number)), ">\n");
            self.depth += 1;
        }
    }

    fn close(&mut self, tag: Tag) {
        if tag != Tag::Group {
            self.depth -= 1;
            self.indent();
            self.out.extend(["</", tag.name(), ">\n"]);
        }
    }

    fn entity(&mut self, tag: Tag, name: &str) {
        if tag == Tag::NamedIndividual && is_anonymous(name) {
            self.start("AnonymousIndividual", [("nodeID", &*node_id(name))], "/>\n");
        } else {
            self.start(tag.name(), [("IRI", &*iri_of_name(name))], "/>\n");
        }
    }

    fn declared(&mut self, tag: Tag, name: &str) {
        self.entity(tag, name);
    }

    fn value(&mut self, value: Value) {
        match value {
            Value::Name(name) if is_anonymous(name) => self.entity(Tag::NamedIndividual, name),
            Value::Name(name) => self.with_text("IRI", None, &iri_of_name(name)),
            Value::Text(text, _, Some(language)) => self.with_text("Literal", Some(("xml:lang", language)), text),
            Value::Text(text, XSD_STRING, _) => self.with_text("Literal", None, text),
            Value::Text(text, datatype, _) => {
                self.with_text("Literal", Some(("datatypeIRI", &iri_of_name(datatype))), text);
            }
        }
    }

    fn facet(&mut self, facet: &str, value: Value) {
        self.start("FacetRestriction", [("facet", &*iri_of_name(facet))], ">\n");
        self.depth += 1;
        self.value(value);
        self.depth -= 1;
        self.indent();
        self.out.push_str("</FacetRestriction>\n");
    }
}
