//! Reading and writing through the library.
//!
//! Each sample in `tests/formats` is beside a `.expected` file: its content in `.kb` syntax, or the error that it gets.

use std::fs;
use std::path::Path;

use ceteris::formats::{Format, LoadOptions, quoted, split_queries};
use ceteris::{Budget, ErrorKind, KnowledgeBase};

const OWL: [Format; 5] = [Format::Functional, Format::OwlXml, Format::Manchester, Format::Turtle, Format::RdfXml];

fn parse(text: &str) -> KnowledgeBase {
    KnowledgeBase::parse(text).unwrap_or_else(|error| panic!("{error}"))
}

fn as_kb(kb: &KnowledgeBase) -> String {
    kb.write(Format::Kb).unwrap()
}

#[test]
fn samples_read_as_expected() {
    let mut checked = 0;
    for entry in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/formats")).unwrap() {
        let path = entry.unwrap().path();
        if path.extension().unwrap() != "expected" {
            let (name, bytes) = (path.file_name().unwrap().to_str().unwrap(), fs::read(&path).unwrap());
            let outcome =
                KnowledgeBase::from_bytes(name, &bytes, &LoadOptions::new()).and_then(|kb| kb.write(Format::Kb));
            let expected =
                fs::read_to_string(path.with_extension(format!("{}.expected", path.extension().unwrap().display())));
            assert_eq!(outcome.unwrap_or_else(|error| format!("error: {error}\n")), expected.unwrap(), "{name}");
            checked += 1;
        }
    }
    assert!(checked > 10);
}

#[test]
fn what_a_format_cannot_say_is_refused_or_removed_with_a_warning() {
    for (statement, formats) in [
        ("default Bird : Flies / Flies", &OWL[..]),
        ("Bird isa not (eats typical-some Seed)", &OWL),
        ("Bird isa eats some Seed", &[Format::BeliefBase]),
        ("tweety inst-of Bird", &[Format::BeliefBase]),
    ] {
        for &format in formats {
            let mut kb = parse(&format!("Bird usually Flies\n{statement}"));
            let error = kb.write(format).unwrap_err();
            assert_eq!((error.kind(), error.location().unwrap().line()), (ErrorKind::Invalid, Some(2)));
            assert_eq!(kb.retain_writable(format).len(), 1);
            assert_eq!(parse(&kb.write(format).unwrap()).len(), 1);
        }
    }
    assert!(parse("'bell \\u{7}' label \"\\u{7}\"").write(Format::OwlXml).unwrap_err().message().contains("U+0007"));
    assert!(parse("<urn:a:X> isa <urn:b:X>").write(Format::BeliefBase).unwrap_err().message().contains("same atom"));
}

#[test]
fn a_belief_base_holds_strict_statements_as_conditionals() {
    let kb = parse("p isa b\nb usually-equals f or not (p and w)");
    let expected = "signature\n  p,b,f,w\n\nconditionals\nkb{\n  (Bottom|p,!b),\n  (!p;f;!w|b),\n  (b|!p;f;!w)\n}\n";
    assert_eq!(kb.write(Format::BeliefBase).unwrap(), expected);
    assert_eq!(parse(expected).write(Format::BeliefBase).unwrap(), expected);
    assert_eq!(kb.omissions(Format::BeliefBase).len(), 1);
}

#[test]
fn comments_survive_every_owl_syntax() {
    let keeping =
        |text: &str| KnowledgeBase::from_bytes("in", text.as_bytes(), &LoadOptions::new().keep_annotations(true));
    let kb = keeping(
        r#"Ontology(<urn:o> Annotation(rdfs:comment "on the ontology")
        AnnotationAssertion(rdfs:comment <urn:a> "on a name")
        SubClassOf(Annotation(rdfs:comment "on an axiom") Annotation(<urn:defeasible> "yes") <urn:a> <urn:b>))"#,
    );
    let kb = kb.unwrap();
    let remarks = |kb: &KnowledgeBase| {
        let text = kb.write(Format::Functional).unwrap();
        Vec::from_iter(text.split("rdfs:comment").skip(1).map(|rest| rest.lines().next().unwrap().to_owned()))
    };
    assert_eq!(remarks(&kb).len(), 3);
    for format in OWL {
        assert_eq!(remarks(&keeping(&kb.write(format).unwrap()).unwrap()), remarks(&kb), "{format}");
    }
    assert!(kb.omissions(Format::Kb)[0].message().ends_with("3 left out"));
}

#[test]
fn a_failed_addition_leaves_no_trace() {
    let mut kb = parse("Bird usually Flies\nBird label \"oiseau\"@fr");
    let before = as_kb(&kb);
    let faulty =
        "prefix ex: <urn:ex:>\nBird label \"bird\"\nNew label \"new\"\nage(Bird, 2.5)\nex:Emu isa Bird\nEmu isa";
    assert_eq!(kb.add(faulty).unwrap_err().location().unwrap().line(), Some(6));
    assert_eq!(as_kb(&kb), before);
    kb.add("age(ann, bob)\noiseau isa Animal").unwrap();
    assert!(as_kb(&kb).contains("age(ann, bob)\nBird isa Animal\n"));
}

#[test]
fn a_program_builds_a_large_knowledge_base_a_statement_at_a_time() {
    let mut kb = KnowledgeBase::new();
    for n in 0..20_000 {
        kb.add(&format!("{} isa {}", quoted(&format!("it's #{}", n + 1)), quoted(&format!("it's #{n}")))).unwrap();
    }
    assert!(as_kb(&kb).ends_with("'it\\'s #20000' isa 'it\\'s #19999'\n"));
}

#[test]
fn reading_and_writing_heed_the_budget() {
    let (budget, kb) = (Budget::unlimited(), parse(&"A isa B\n".repeat(10_000)));
    budget.cancel();
    let options = LoadOptions::new().budget(budget.clone());
    for format in OWL.into_iter().chain([Format::Kb, Format::BeliefBase]) {
        assert_eq!(kb.write_within(format, &budget).unwrap_err().kind(), ErrorKind::Interrupted, "{format}");
        let read = KnowledgeBase::from_bytes("in", kb.write(format).unwrap().as_bytes(), &options);
        assert_eq!(read.unwrap_err().kind(), ErrorKind::Interrupted, "{format}");
    }
}

#[test]
fn a_file_of_queries_is_split_in_every_style() {
    let split =
        |text: &str| Vec::from_iter(split_queries(text.as_bytes(), "q").unwrap().into_iter().map(|query| query.1));
    assert_eq!(
        split("\u{feff}A isa (B # why\r\n  or C)\r\n\r\n‘a b’ usually D"),
        ["A isa (B or C)", "'a b' usually D"]
    );
    assert_eq!(split("queries{ (f|b), // one\n(!f|p;q) }"), ["(f|b)", "(!f|p;q)"]);
    assert_eq!(split("; KRSS\n(subsumes? A\n (AND A B))"), ["(subsumes? A (AND A B))"]);
}
