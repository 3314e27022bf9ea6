use crate::KnowledgeBase;
use crate::formats::rdf::tests::compare::{assert_reads_back, assert_same, load, refusal};
use crate::model::AnnotationValue;

const ZOO: &str = include_str!("../../../tests/obo/zoo.obo");

#[test]
fn maps_to_owl() {
    assert_same(ZOO, include_str!("../../../tests/obo/zoo.ofn"));
    assert_reads_back(ZOO);
}

#[test]
fn keeps_lines_labels_and_definitions() {
    let ontology = load(ZOO).unwrap();
    let defaults = ontology.statements.iter().filter(|statement| statement.defeasible);
    assert_eq!(defaults.map(|statement| statement.position.line).collect::<Vec<_>>(), [13, 15]);
    assert_eq!(ontology.statements[0].position.line, 4);
    assert_eq!(ontology.iri.as_deref(), Some("http://purl.obolibrary.org/obo/zoo.owl"));
    assert_eq!(ontology.label(ontology.names_called("ZOO_1")[0]), Some("bird, of P{any} sort!"));
    assert_eq!(ontology.names_called("has_part"), ontology.names_called("BFO_0000051"));
    let AnnotationValue::Literal(definition) = &ontology.annotations[0].1.value else { panic!() };
    assert_eq!(&*definition.lexical, "Has \"feathers\" ! {and} more.");
}

#[test]
fn reads_loose_files() {
    assert_same(
        "[term]\n  Is_A : Bird!note\n  ID: Penguin\nrelationship: eats \\\nFish",
        "Penguin isa Bird\nPenguin isa eats some Fish",
    );
}

#[test]
fn warns_once_of_an_unknown_tag() {
    let kb = KnowledgeBase::parse("[Term]\nid: A\nisa: B\nisa: C").unwrap();
    let [warning] = kb.warnings() else { panic!("{:?}", kb.warnings()) };
    assert_eq!(warning.message(), "`isa` is no tag of `[Term]`: it is read as an annotation");
}

#[test]
fn errors_name_line_and_cause() {
    for (text, line, cause) in [
        ("[Term]\nname: a", 1, "no `id`"),
        ("[Term]\nid: A\n\nid: B", 4, "heading missing"),
        ("[Term]\nid: A\nis_a B", 3, "expected `tag: value`"),
        ("[Term]\nid: A\nis_a: B C", 3, "takes one identifier"),
        ("[Term]\nid: A\nrelationship: r", 3, "takes two identifiers"),
        ("[Term]\nid: A\nis_a: B {defeasible=\"true\"", 3, "malformed qualifiers"),
        ("[Term]\nid: A\nrelationship: r B {cardinality=\"x\"}", 3, "whole number"),
        ("[Typedef]\nid: r\nis_transitive: yes", 3, "`true` or `false`"),
        ("[Term]\nid: A\n[Trem]\nid: B", 3, "expected `[Term]`"),
        ("format-version: 1.4\nowl-axioms: Ontology(\\nSubClassOf(", 2, "in `owl-axioms`"),
        ("format-version: 1.4\nimport: absent", 2, "obo/absent.owl"),
    ] {
        let refusal = refusal(text);
        assert!(refusal.0 == line && refusal.1.contains(cause), "{text}: {refusal:?}");
    }
}
