//! Writes an ontology in Manchester syntax: a frame for each name, and then the axioms that have no frame.
//!
//! The specification has no form for an inclusion between expressions. It gets a frame headed by the expression.

use hashbrown::HashMap;

use super::heading::{FRAMES, Heading};
use crate::formats::Renderer;
use crate::formats::outline::{self, KINDS, Note, Value};
use crate::formats::prefixes::Prefixes;
use crate::formats::vocabulary::{DEFEASIBLE, iri_of_name};
use crate::model::{Axiom, Concept, Kind, Name, Ontology, Role};
use crate::{Budget, Result};

pub(in crate::formats) fn write(ontology: &Ontology, budget: &Budget) -> Result<String> {
    let prefixes = Prefixes::of(ontology);
    let renderer = Renderer::for_manchester(ontology, &prefixes);
    let (frames, index, rest, length) = Default::default();
    let mut writer = Writer { ontology, prefixes: &prefixes, renderer, frames, index, rest, length };
    let mut out: String = prefixes.iter().map(|(prefix, iri)| format!("Prefix: {prefix}: <{iri}>\n")).collect();
    let iri = ontology.iri.as_deref().map(|iri| format!(" <{}>", iri_of_name(iri)));
    out += &format!("\nOntology:{}\n", iri.unwrap_or_default());
    for annotation in &ontology.ontology_annotations {
        out += &format!("    Annotations: {}\n", writer.notes(&[Note::of(ontology, annotation)]));
    }
    if ontology.statements.iter().any(|statement| statement.defeasible) {
        writer.frame(Kind::AnnotationProperty, writer.name(DEFEASIBLE));
    }
    for kind in KINDS {
        for name in outline::declared(ontology, kind) {
            writer.frame(kind, writer.name(ontology.names.text(name)));
        }
    }
    for (name, note) in outline::notes_on_names(ontology) {
        let kind = KINDS.into_iter().rev().find(|&kind| ontology.names.is(name, kind));
        let (subject, note) = (writer.name(ontology.names.text(name)), writer.notes(&[note]));
        // Only a frame can hold an annotation, and this kind of frame has no logical effect.
        *writer.frame(kind.unwrap_or(Kind::AnnotationProperty), subject) += &format!("    Annotations: {note}\n");
    }
    for (statement, notes) in ontology.statements.iter().zip(outline::notes_on_statements(ontology)) {
        outline::check_progress(writer.length, budget)?;
        if !outline::is_vacuous(&statement.axiom) {
            writer.axiom(&statement.axiom, &notes);
        }
    }
    out.extend(writer.frames);
    out += &writer.rest;
    // The OWL API knows no property without a frame, not even a built-in one.
    for (kind, built_in) in ["Object", "Data"].into_iter().flat_map(|kind| [(kind, "top"), (kind, "bottom")]) {
        let name = format!("owl:{built_in}{kind}Property");
        if out.contains(&name) {
            out += &format!("\n{kind}Property: {name}\n");
        }
    }
    Ok(out)
}

struct Writer<'a> {
    ontology: &'a Ontology,
    prefixes: &'a Prefixes<'a>,
    renderer: Renderer<'a>,
    frames: Vec<String>,
    index: HashMap<(Kind, String), usize>,
    /// The axioms outside frames.
    rest: String,
    /// The bytes of all axioms so far.
    length: usize,
}

impl Writer<'_> {
    fn frame(&mut self, kind: Kind, subject: String) -> &mut String {
        let index = *self.index.entry((kind, subject)).or_insert_with_key(|(_, subject)| {
            let heading = FRAMES.iter().find(|frame| frame.1 == kind).map_or("", |frame| frame.0.name());
            self.frames.push(format!("\n{heading}: {subject}\n"));
            self.frames.len() - 1
        });
        &mut self.frames[index]
    }

    fn value(&self, value: Value) -> String {
        let mut out = String::new();
        self.prefixes.push_value(&mut out, value);
        out
    }

    fn name(&self, name: &str) -> String {
        self.value(Value::Name(name))
    }

    fn notes(&self, notes: &[Note]) -> String {
        joined(notes, ", ", |note| format!("{} {}", self.name(note.property), self.value(note.value)))
    }

    fn axiom(&mut self, axiom: &Axiom, notes: &[Note]) {
        let (frame, heading, content) = self.placed(axiom);
        let notes = if notes.is_empty() { String::new() } else { format!(" Annotations: {}", self.notes(notes)) };
        let section = format!("{}:{notes} {content}\n", heading.name());
        self.length += section.len();
        match frame {
            Some((kind, subject)) => self.frame(kind, subject).extend(["    ", &section]),
            None => self.rest.extend(["\n", &section]),
        }
    }

    /// The frame of an axiom if it has one, its heading, and the text after that.
    fn placed(&self, axiom: &Axiom) -> (Option<(Kind, String)>, Heading, String) {
        let (ontology, renderer) = (self.ontology, self.renderer);
        let classes = |all: &[Concept]| joined(all, ", ", |&concept| renderer.concept(concept));
        let roles = |all: &[Role], between| joined(all, between, |&role| renderer.role(role));
        let names = |all: &[Name]| joined(all, ", ", |&name| self.name(ontology.names.text(name)));
        let of_class = |class| Some((Kind::Class, renderer.concept(class)));
        let of_name = |kind, name| Some((kind, names(&[name])));
        let of_role = |role| {
            Some((
                if ontology.leads_to_data(role) { Kind::DataProperty } else { Kind::ObjectProperty },
                renderer.role(role),
            ))
        };
        let fact = |from, holds: bool, role, to: String| {
            let not = if holds { "" } else { "not " };
            (of_name(Kind::Individual, from), Heading::Facts, format!("{not}{} {to}", renderer.role(role)))
        };
        let is_pair = |all: &[Concept]| all.len() == 2 && ontology.concepts.as_class(all[0]).is_some();
        match axiom {
            &Axiom::SubClass(sub, sup) => (of_class(sub), Heading::SubClassOf, classes(&[sup])),
            Axiom::Equivalent(all) if is_pair(all) => (of_class(all[0]), Heading::EquivalentTo, classes(&all[1..])),
            Axiom::Equivalent(all) => (None, Heading::EquivalentClasses, classes(all)),
            Axiom::Disjoint(all) if is_pair(all) => (of_class(all[0]), Heading::DisjointWith, classes(&all[1..])),
            Axiom::Disjoint(all) => (None, Heading::DisjointClasses, classes(all)),
            Axiom::DisjointUnion(whole, parts) => (of_class(*whole), Heading::DisjointUnionOf, classes(parts)),
            Axiom::Key(class, key) => (of_class(*class), Heading::HasKey, roles(key, ", ")),
            &Axiom::SubRole(sub, sup) => (of_role(sub), Heading::SubPropertyOf, renderer.role(sup)),
            Axiom::Chain(chain, sup) => (of_role(*sup), Heading::SubPropertyChain, roles(chain, " o ")),
            Axiom::EquivalentRoles(all) => (None, Heading::EquivalentProperties, roles(all, ", ")),
            Axiom::DisjointRoles(all) => (None, Heading::DisjointProperties, roles(all, ", ")),
            &Axiom::InverseRoles(first, second) => (of_role(first), Heading::InverseOf, renderer.role(second)),
            &Axiom::Domain(role, domain) => (of_role(role), Heading::Domain, classes(&[domain])),
            &Axiom::Range(role, range) => {
                (of_role(role), Heading::Range, renderer.expression(range, ontology.leads_to_data(role)))
            }
            &Axiom::Characteristic(named, role) => (of_role(role), Heading::Characteristics, format!("{named:?}")),
            &Axiom::Instance(name, class) => match outline::data_assertion(ontology, class) {
                Some((role, value)) => fact(name, !class.is_negated(), role, self.value(Value::of(ontology, value))),
                None => (of_name(Kind::Individual, name), Heading::Types, classes(&[class])),
            },
            &(Axiom::Related(role, from, to) | Axiom::NotRelated(role, from, to)) => {
                let (from, to) = if role.is_inverse() { (to, from) } else { (from, to) };
                fact(from, matches!(axiom, Axiom::Related(..)), Role::named(role.name()), names(&[to]))
            }
            Axiom::Same(all) => (None, Heading::SameIndividual, names(all)),
            Axiom::Different(all) => (None, Heading::DifferentIndividuals, names(all)),
            &Axiom::DatatypeDefinition(name, range) => {
                (of_name(Kind::Datatype, name), Heading::EquivalentTo, renderer.expression(range, true))
            }
            Axiom::Default { .. } | Axiom::Rule(_) | Axiom::Unreadable(_) => unreachable!("refused before writing"),
        }
    }
}

fn joined<T>(items: &[T], between: &str, show: impl FnMut(&T) -> String) -> String {
    items.iter().map(show).collect::<Vec<_>>().join(between)
}
