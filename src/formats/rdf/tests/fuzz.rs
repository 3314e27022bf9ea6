//! Random graphs over the vocabulary reach the corners of the mapping that mutated text seldom does.

use proptest::prelude::*;

use super::compare::{differences, load, written};
use super::{OWL1, OWL2, turtle};
use crate::formats::rdf::term::{Term, VOCABULARY};
use crate::model::Axiom;
use crate::testing::seeded;

const OBO: &str = include_str!("../../../../tests/obo/zoo.obo");

fn word() -> impl Strategy<Value = String> {
    (0..VOCABULARY.len()).prop_map(|index| format!("<{}>", Term::node(index).iri()))
}

fn node() -> impl Strategy<Value = String> {
    prop_oneof![4 => "(:|_:)[a-c]", 1 => word()]
}

fn triple() -> impl Strategy<Value = String> {
    let predicate = prop_oneof![8 => word(), 2 => "a", 1 => ":[a-c]"];
    let object = prop_oneof![5 => node(), 2 => word(), 1 => "[0-2]|true|'x'", 2 => r"\( ((:[a-c]|_:a|1) ){0,3}\)"];
    (node(), predicate, object).prop_map(|(subject, predicate, object)| format!("{subject} {predicate} {object} .\n"))
}

/// Replaces stretches of a text by others of it.
fn spliced(text: &str, edits: &[(usize, usize, usize, usize)]) -> String {
    let mut chars: Vec<char> = text.chars().collect();
    for &(at, removed, from, copied) in edits {
        let piece: Vec<char> = chars.iter().skip(from % chars.len()).take(copied).copied().collect();
        let at = at % chars.len();
        chars.splice(at..(at + removed).min(chars.len()), piece);
    }
    chars.into_iter().collect()
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn any_graph_is_read_and_its_axioms_are_written(triples in prop::collection::vec(triple(), 1..25)) {
        let text = turtle(&triples.iter().filter(|triple| !triple.contains("#imports")).cloned().collect::<String>());
        let mut ontology = load(&text).unwrap();
        ontology.statements.retain(|statement| !matches!(statement.axiom, Axiom::Unreadable(_) | Axiom::Rule(_)));
        ontology.statement_annotations.clear();
        let [turtle, xml] = written(&ontology);
        let differences = differences(&turtle, &xml);
        prop_assert!(differences.iter().all(|line| line.contains("_:")), "{differences:?}");
    }

    #[test]
    fn damaged_text_is_read_or_refused(
        sample in prop::sample::select(vec![OWL1, OWL2, OBO]),
        edits in prop::collection::vec((any::<usize>(), 0..12usize, any::<usize>(), 0..12usize), 1..4),
    ) {
        if let Err(error) = load(&spliced(&sample.replace("eats", "é€ts").replace("Wing", "Wıng"), &edits)) {
            prop_assert!(error.location().is_some(), "{error}");
        }
    }
}
