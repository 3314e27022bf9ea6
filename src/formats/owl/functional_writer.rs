//! Spells OWL's constructors in functional syntax, an axiom a line.

use std::fmt::Write;

use super::tag::Tag;
use super::write::{Spelling, write_body};
use crate::formats::outline::Value;
use crate::formats::prefixes::Prefixes;
use crate::formats::vocabulary::iri_of_name;
use crate::model::Ontology;
use crate::{Budget, Result};

pub(in crate::formats) fn write(ontology: &Ontology, budget: &Budget) -> Result<String> {
    let mut writer = Writer { out: String::new(), prefixes: Prefixes::of(ontology), depth: 0 };
    for (prefix, iri) in writer.prefixes.iter() {
        _ = writeln!(writer.out, "Prefix({prefix}:=<{iri}>)");
    }
    let iri = ontology.iri.as_deref().map(|iri| format!("<{}>", iri_of_name(iri)));
    _ = writeln!(writer.out, "\nOntology({}", iri.unwrap_or_default());
    write_body(ontology, &mut writer, budget)?;
    Ok(writer.out + ")\n")
}

struct Writer<'a> {
    out: String,
    prefixes: Prefixes<'a>,
    depth: usize,
}

impl Writer<'_> {
    fn separate(&mut self) {
        if !self.out.ends_with(['(', '\n']) {
            self.out.push(' ');
        }
    }
}

impl Spelling for Writer<'_> {
    fn length(&self) -> usize {
        self.out.len()
    }

    fn open(&mut self, tag: Tag, cardinality: Option<u32>) {
        self.separate();
        self.out.extend([if tag == Tag::Group { "" } else { tag.name() }, "("]);
        if let Some(number) = cardinality {
            _ = write!(self.out, "{number}");
        }
        self.depth += 1;
    }

    fn close(&mut self, _: Tag) {
        self.depth -= 1;
        self.out.push_str(if self.depth == 0 { ")\n" } else { ")" });
    }

    fn entity(&mut self, _: Tag, name: &str) {
        self.value(Value::Name(name));
    }

    fn declared(&mut self, tag: Tag, name: &str) {
        self.open(tag, None);
        self.entity(tag, name);
        self.close(tag);
    }

    fn value(&mut self, value: Value) {
        self.separate();
        self.prefixes.push_value(&mut self.out, value);
    }

    fn facet(&mut self, facet: &str, value: Value) {
        self.value(Value::Name(facet));
        self.value(value);
    }
}
