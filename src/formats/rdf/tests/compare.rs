//! Compares documents by reading them into one ontology, where equal expressions have equal ids.

use std::collections::BTreeMap;

use crate::formats::rdf::{Syntax, write};
use crate::formats::{LoadOptions, Renderer, load_bytes};
use crate::model::{Axiom, Name, Ontology, Statement};
use crate::nesting::with_deep_stack;
use crate::{Budget, Result};

pub fn load(text: &str) -> Result<Ontology> {
    let mut ontology = Ontology::default();
    load_bytes(&mut ontology, "test", text.as_bytes(), &LoadOptions::new().keep_annotations(true))?;
    Ok(ontology)
}

/// The line and the message of the error that a document gives.
pub fn refusal(text: &str) -> (u32, String) {
    let Err(error) = load(text) else { panic!("accepted: {text}") };
    (error.location().and_then(|place| place.line()).unwrap_or(0), error.message().into())
}

/// Equal for statements that differ only in the order of a set, the names of anonymous individuals or a message.
fn normalised(ontology: &Ontology, statement: &Statement) -> (Axiom, bool) {
    let mut axiom = statement.axiom.clone();
    let forget = |name: &mut Name| {
        if ontology.names.text(*name).starts_with("_:") {
            *name = Name::TOP_ROLE;
        }
    };
    match &mut axiom {
        Axiom::Equivalent(all) | Axiom::Disjoint(all) | Axiom::DisjointUnion(_, all) => all.sort(),
        Axiom::EquivalentRoles(all) | Axiom::DisjointRoles(all) | Axiom::Key(_, all) => all.sort(),
        Axiom::Same(all) | Axiom::Different(all) => {
            all.iter_mut().for_each(forget);
            all.sort();
        }
        Axiom::InverseRoles(first, second) => (*first, *second) = (*first.min(second), *first.max(second)),
        Axiom::Instance(name, _) => forget(name),
        Axiom::Related(_, from, to) | Axiom::NotRelated(_, from, to) => [from, to].into_iter().for_each(forget),
        Axiom::Unreadable(text) => *text = "".into(),
        Axiom::Rule(rule) => rule.text.clear(),
        _ => {}
    }
    (axiom, statement.defeasible)
}

/// The statements that only one of two documents makes: with `-` for the first, and `+` for the second.
pub fn differences(first: &str, second: &str) -> Vec<String> {
    let mut ontology = load(first).unwrap();
    load_bytes(&mut ontology, "second", second.as_bytes(), &LoadOptions::new()).unwrap();
    let mut sides = BTreeMap::new();
    for statement in &ontology.statements {
        let key = format!("{:?}", normalised(&ontology, statement));
        sides.entry(key).or_insert((statement, [false; 2])).1[statement.position.file as usize] = true;
    }
    let renderer = Renderer::new(&ontology);
    let lone = sides.into_values().filter(|(_, sides)| sides[0] != sides[1]);
    lone.map(|(statement, sides)| format!("{} {}", if sides[0] { '-' } else { '+' }, renderer.statement(statement)))
        .collect()
}

#[track_caller]
pub fn assert_same(first: &str, second: &str) {
    assert_eq!(differences(first, second), [""; 0], "{second}");
    assert_eq!(load(first).unwrap().statements.len(), load(second).unwrap().statements.len(), "{second}");
}

/// The ontology as Turtle and as RDF/XML.
pub fn written(ontology: &Ontology) -> [String; 2] {
    [Syntax::Turtle, Syntax::Xml].map(|syntax| with_deep_stack(|| write(ontology, syntax, &Budget::default())).unwrap())
}

#[track_caller]
pub fn assert_reads_back(text: &str) {
    let remarks = |ontology: &Ontology| {
        let mut labels: Vec<String> =
            ontology.labels.values().flatten().map(|label| label.lexical.to_string()).collect();
        labels.sort();
        let others =
            [ontology.annotations.len(), ontology.ontology_annotations.len(), ontology.statement_annotations.len()];
        (ontology.iri.clone(), labels, others)
    };
    let ontology = load(text).unwrap();
    for copy in written(&ontology) {
        assert_same(text, &copy);
        assert_eq!(remarks(&ontology), remarks(&load(&copy).unwrap()), "{copy}");
    }
}
