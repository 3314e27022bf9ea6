pub mod compare;
mod fuzz;

use self::compare::*;
use super::iri::resolve;
use crate::ErrorKind;
use crate::model::{Axiom, Kind};
use crate::nesting::MAX_NESTING;

const OWL2: &str = include_str!("../../../../tests/rdf/owl2.ttl");
const OWL1: &str = include_str!("../../../../tests/rdf/owl1.rdf");

fn turtle(body: &str) -> String {
    format!("@prefix : <urn:ceteris:name#> . @prefix swrl: <http://www.w3.org/2003/11/swrl#> .\n{body}")
}

fn xml(doctype: &str, body: &str) -> String {
    format!("<!DOCTYPE rdf:RDF [{doctype}]>\n<rdf:RDF xmlns:e=\"http://e.org/\">\n{body}</rdf:RDF>")
}

#[test]
fn maps_owl_2() {
    assert_same(OWL2, include_str!("../../../../tests/rdf/owl2.ofn"));
}

#[test]
fn maps_owl_1() {
    assert_same(OWL1, include_str!("../../../../tests/rdf/owl1.ofn"));
}

#[test]
fn keeps_lines_and_labels() {
    let ontology = load(OWL1).unwrap();
    let lines: Vec<u32> = ontology.statements.iter().map(|statement| statement.position.line).collect();
    assert_eq!(lines, [13, 21, 23, 32, 39, 40, 41, 43]);
    assert_eq!(ontology.label(ontology.names_called("Hen")[0]), Some("hen & egg"));

    let ontology = load(OWL2).unwrap();
    let bird = ontology.names_called("Vogel")[0];
    assert_eq!(ontology.label(bird), Some("café bird"));
    assert!(ontology.names.is(bird, Kind::Class) && ontology.names.is(bird, Kind::Individual));
    assert_eq!(ontology.iri.as_deref(), Some("http://example.org/zoo"));
}

#[test]
fn what_is_written_reads_back() {
    let awkward = "A isa B\nA usually B\nr some A usually s only B\nA usually-equals r some B\n'a <b> & \"c\"' isa 'ü 1'\n\
                   Thing isa not A or B\nA usually-disjoint B\nr(x, '1')";
    let annotated = r#"Prefix(:=<http://e.org/>) Ontology(
        SubObjectPropertyOf(Annotation(rdfs:comment "a\\b	c") ObjectPropertyChain(:r :s) ObjectInverseOf(:t))
        AnnotationAssertion(rdfs:label :A " ]]> ") SubClassOf(:A DataSomeValuesFrom(:p DataComplementOf(rdfs:Literal))))"#;
    [OWL2, OWL1, awkward, annotated].into_iter().for_each(assert_reads_back);
}

#[test]
fn a_defeasible_equivalence_is_written_pair_by_pair() {
    let text = r#"Prefix(:=<urn:ceteris:name#>) Ontology(EquivalentClasses(Annotation(:defeasible "true") :A :B :C))"#;
    for copy in written(&load(text).unwrap()) {
        assert_same("A usually-equals B\nA usually-equals C\nB usually-equals C", &copy);
    }
}

#[test]
fn what_is_no_axiom_is_reported_on_its_line() {
    for (body, cause) in [
        (":A rdfs:subClassOf [ a owl:Restriction ; owl:onProperty :r ] .", "describes no class"),
        (":A rdfs:subClassOf _:x . _:x owl:complementOf _:x .", "contains itself"),
        (":A owl:unionOf _:x . _:x rdf:first :B ; rdf:rest _:x .", "cyclic"),
        (":A rdfs:subclassOf :B .", "no such property"),
        (":A rdfs:subClassOf 'B' .", "a literal stands"),
        (":A owl:onProperty :r .", "part of no axiom"),
        ("[] a owl:AllDisjointClasses .", "missing"),
    ] {
        let statements = load(&turtle(body)).unwrap().statements;
        let [statement] = &statements[..] else { panic!("{body}: {statements:?}") };
        assert!(matches!(&statement.axiom, Axiom::Unreadable(text) if text.contains(cause)), "{statement:?}");
        assert_eq!(statement.position.line, 2);
    }
}

#[test]
fn known_slips_are_forgiven() {
    assert_same(
        "A equals B or C",
        &turtle(":A owl:unionOf [ rdf:first :B ; rdf:rest [ rdf:first :C ; rdf:rest rdf: ] ] ."),
    );
    assert!(load(&turtle("xsd:int a owl:Datatype .")).unwrap().statements.is_empty());
}

#[test]
fn a_rule_keeps_what_its_body_needs() {
    let body = ":x a swrl:Variable . [] a swrl:Imp ;
        swrl:body ( [ a swrl:ClassAtom ; swrl:classPredicate :A ; swrl:argument1 :x ] ) ;
        swrl:head ( [ swrl:propertyPredicate :r ; swrl:argument1 :x ; swrl:argument2 :x ] ) .";
    let statements = load(&turtle(body)).unwrap().statements;
    let [crate::model::Statement { axiom: Axiom::Rule(rule), .. }] = &statements[..] else { panic!("{statements:?}") };
    assert_eq!((rule.body.len(), rule.head.len(), &*rule.text), (1, 1, ":A(?x) -> :r(?x, ?x)"));
}

#[test]
fn errors_name_line_and_cause() {
    for (text, line, cause) in [
        (turtle(":A a\nfoo:B ."), 3, "`foo:` is not declared"),
        (turtle(":A a :B"), 2, "cut off"),
        (turtle(":A rdfs:label \"a\n."), 2, "does not end"),
        (turtle(r#":A rdfs:label "\q" ."#), 2, "not an escape"),
        (xml("", "<e:A>\n</e:B>"), 4, "`</e:A>`"),
        (xml("", "<e:A>text</e:A>"), 3, "text cannot stand here"),
        (xml("", "<e:A e:p='&x;'/>"), 3, "not declared"),
        (xml("<!ENTITY x SYSTEM 'other.txt'>", "<e:A><e:p>&x;</e:p></e:A>"), 3, "never resolved"),
        (OWL1[..OWL1.find("</owl:Axiom>").unwrap()].into(), 37, "cut off"),
    ] {
        let refusal = refusal(&text);
        assert!(refusal.0 == line && refusal.1.contains(cause), "{text}: {refusal:?}");
    }
}

#[test]
fn expansion_is_limited() {
    let entities: String =
        (1..12).map(|n| format!("<!ENTITY e{n} '{}'>", format!("&e{};", n - 1).repeat(10))).collect();
    let doubling: String = (0..60).map(|n| format!("_:n{n} owl:unionOf (_:n{0} _:n{0}) .\n", n + 1)).collect();
    for text in [
        xml(&format!("<!ENTITY e0 ''>{entities}"), "<e:A e:p='&e11;'/>"),
        xml("<!ENTITY e '&e;'>", "<e:A e:p='&e;'/>"),
        turtle(&format!(":A rdfs:subClassOf _:n0 . {doubling} _:n60 owl:complementOf :B .")),
    ] {
        assert_eq!(load(&text).err().map(|error| error.kind()), Some(ErrorKind::Limit));
    }
}

#[test]
fn nesting_is_safe_up_to_its_limit() {
    let nested = |depth: usize| {
        let open = "[ owl:onProperty :r ; owl:someValuesFrom [ owl:unionOf ( :B ".repeat(depth / 2);
        turtle(&format!(":A rdfs:subClassOf {open} :C {} .", ") ] ]".repeat(depth / 2)))
    };
    for copy in written(&load(&nested(MAX_NESTING)).unwrap()) {
        assert_eq!(load(&copy).unwrap().statements.len(), 1);
    }
    for depth in [MAX_NESTING + 2, 10 * MAX_NESTING] {
        assert_eq!(load(&nested(depth)).err().map(|error| error.kind()), Some(ErrorKind::Limit));
    }
}

#[test]
fn a_long_list_is_not_deep() {
    let members: String = (0..3 * MAX_NESTING).map(|number| format!("{number} ")).collect();
    let text = turtle(&format!(":p rdfs:range [ owl:oneOf ({members}) ] ."));
    written(&load(&text).unwrap()).iter().for_each(|copy| assert!(differences(&text, copy).is_empty()));
}

#[test]
fn resolves_relative_iris() {
    for (reference, iri) in [
        ("", "http://h/a/b?q"),
        ("#f", "http://h/a/b?q#f"),
        ("?r", "http://h/a/b?r"),
        ("c", "http://h/a/c"),
        ("./", "http://h/a/"),
        ("../../../c", "http://h/c"),
        ("/c/./d/..", "http://h/c/"),
        ("//i/c", "http://i/c"),
        ("urn:c", "urn:c"),
    ] {
        assert_eq!(resolve("http://h/a/b?q#old", reference), iri);
    }
}
