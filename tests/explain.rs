//! Explanations, descriptions, comparisons and repairs from the command line.
#![cfg(feature = "cli")]

use std::fs;
use std::process::Command;

use serde_json::{Value, json};
use tempfile::TempDir;

const BIRDS: &str = "Bird usually Flies\nBird usually Winged\nPenguin isa Bird\nPenguin usually not Flies\n\
                     Cat usually Purrs\npingu inst-of Penguin\n";

/// A folder with the file `kb`, in which commands run.
struct Folder(TempDir);

impl Folder {
    fn with(kb: &str) -> Self {
        let folder = Self(TempDir::new().unwrap());
        fs::write(folder.0.path().join("kb"), kb).unwrap();
        folder
    }

    fn read(&self, file: &str) -> String {
        fs::read_to_string(self.0.path().join(file)).unwrap()
    }

    /// The exit status, and standard output followed by standard error.
    fn run(&self, arguments: &[&str]) -> (i32, String) {
        let done = Command::new(env!("CARGO_BIN_EXE_ceteris")).current_dir(&self.0).args(arguments).output().unwrap();
        (done.status.code().unwrap(), String::from_utf8([done.stdout, done.stderr].concat()).unwrap())
    }

    fn json(&self, arguments: &[&str]) -> Value {
        let (_, text) = self.run(&[arguments, &["--format", "json", "--quiet"]].concat());
        serde_json::Deserializer::from_str(&text).into_iter().next().unwrap().unwrap()
    }
}

/// The kind of each reason, with the lines that it cites.
fn outline(explained: &Value) -> Value {
    let lines =
        |reason: &Value| Value::from_iter(reason["axioms"].as_array().unwrap().iter().map(|a| a["line"].clone()));
    explained["explanation"]["reasons"].as_array().unwrap().iter().map(|r| json!([r["kind"], lines(r)])).collect()
}

#[test]
fn a_no_shows_a_counterexample_and_what_was_set_aside() {
    let expected = "\
no\tPenguin usually Winged
  counterexample: a most normal Penguin can be like this
    Penguin, not Winged, Bird
  set aside: all defaults below rank 1, of which these would apply
    kb:1  Bird usually Flies  (rank 0)
    kb:2  Bird usually Winged  (rank 0)
  conflict: no Penguin can obey all of these, so it has rank 1
    kb:1  Bird usually Flies  (rank 0)
    kb:3  Penguin isa Bird
    kb:4  Penguin usually not Flies  (rank 1)
";
    assert_eq!(Folder::with(BIRDS).run(&["check", "kb", "--explain", "Penguin usually Winged"]), (1, expected.into()));
}

#[test]
fn explanations_leave_the_answers_as_they_are() {
    let folder = Folder::with(BIRDS);
    for semantics in ["rational", "lexicographic", "inheritance", "inheritance-blocking"] {
        let check =
            ["check", "kb", "-q", "-s", semantics, "Penguin usually Winged", "pingu presumably Flies", "Cat isa Bird"];
        let (status, text) = folder.run(&[&check[..], &["--explain"]].concat());
        let answers: String = text.split_inclusive('\n').filter(|line| !line.starts_with("  ")).collect();
        assert!(text.lines().count() >= 6, "{text}");
        assert_eq!((status, answers), folder.run(&check));
    }
}

#[test]
fn json_has_files_lines_and_ranks() {
    let queries = ["Penguin usually Winged", "pingu presumably Winged"];
    let report =
        Folder::with(BIRDS).json(&[&["check", "kb", "--explain", "-s", "lexicographic"], &queries[..]].concat());
    let [class, individual] = [0, 1].map(|at| &report["answers"][at]);
    assert_eq!(outline(class), json!([["justification", [2, 3]], ["set-aside", [1]], ["conflict", [1, 3, 4]]]));
    assert_eq!(
        outline(individual),
        json!([["justification", [2, 3, 6]], ["set-aside", [1]], ["conflict", [1, 3, 4, 6]]])
    );
    let cited = json!({"axiom": "Bird usually Winged", "file": "kb", "line": 2, "default": true, "rank": 0, "individual": "pingu"});
    assert_eq!(individual["explanation"]["reasons"][0]["axioms"][0], cited);
}

#[test]
fn empty_classes_and_infinite_ranks_are_explained() {
    let folder = Folder::with("A usually B\nA usually C\nA isa not B\nD isa r some A\nE usually B");
    let classes = &folder.json(&["check", "kb", "--explain"])["unsatisfiable"];
    assert_eq!(
        [0, 1].map(|at| outline(&classes[at])),
        [json!([["justification", [1, 3]]]), json!([["justification", [1, 3, 4]]])]
    );
    let defaults = &folder.json(&["rank", "kb", "--explain"])["defaults"];
    assert_eq!([1, 2].map(|at| outline(&defaults[at])), [json!([["justification", [1, 3]]]), json!([])]);
    assert!(folder.run(&["rank", "kb", "--explain"]).1.contains("kb:1  A usually B  (infinite rank)"));
}

#[test]
fn an_inconsistency_is_explained_by_every_command() {
    let folder = Folder::with("A usually B\nA isa C\nA isa not B\nb inst-of C\na inst-of A");
    for command in
        [&["check", "kb", "--explain"][..], &["check", "kb", "--explain", "A isa C"], &["rank", "kb", "--explain"]]
    {
        let (status, text) = folder.run(command);
        assert!(status == 4 && text.starts_with("inconsistent\n  justification: "), "{text}");
        assert_eq!(outline(&folder.json(command)), json!([["justification", [1, 3, 5]]]));
    }
}

#[test]
fn describe_follows_the_semantics() {
    let folder = Folder::with(BIRDS);
    let describe = |name, semantics| {
        let found = folder.json(&["describe", "kb", name, "-s", semantics]);
        let lines =
            |key: &str| Value::from_iter(found[key].as_array().unwrap().iter().map(|cited| cited["line"].clone()));
        json!([found["certainly"], found["usually"], lines("overrides"), lines("undecided")])
    };
    assert_eq!(describe("Penguin", "rational"), json!([["Bird"], ["not Flies"], [1], [2]]));
    for semantics in ["lexicographic", "inheritance"] {
        assert_eq!(describe("Penguin", semantics), json!([["Bird"], ["Winged", "not Flies"], [1], []]));
        assert_eq!(describe("pingu", semantics), json!([["Bird", "Penguin"], ["Winged", "not Flies"], [1], []]));
    }
    for semantics in ceteris::Semantics::all() {
        assert_eq!(describe("Cat", semantics.name()), json!([[], ["Purrs"], [], []]), "{semantics}");
    }
    let (status, text) = folder.run(&["describe", "kb", "Pengwin"]);
    assert!(status == 2 && text.contains("did you mean `Penguin`?"), "{text}");
}

#[test]
fn describe_reads_contradictory_strict_axioms_as_links() {
    let folder = Folder::with("Bird isa Flies\nPenguin isa Bird\nPenguin isa not Flies");
    assert_eq!(folder.json(&["describe", "kb", "Penguin"])["unsatisfiable"], true);
    assert_eq!(
        folder.json(&["describe", "kb", "Penguin", "-s", "inheritance"])["usually"],
        json!(["Bird", "not Flies"])
    );
}

#[test]
fn compare_gives_a_dash_and_a_reason_where_a_semantics_does_not_apply() {
    let folder = Folder::with(&format!("{BIRDS}Bird isa has some Beak"));
    let compare = ["compare", "kb", "Penguin usually Winged", "-s", "rational,lexicographic,inheritance"];
    let (status, text) = folder.run(&compare);
    assert_eq!(status, 0);
    assert!(
        text.contains("rational       no\nlexicographic  yes\ninheritance    -\n") && text.contains("kb:7: "),
        "{text}"
    );
    let entry = &folder.json(&compare)["queries"][0];
    assert_eq!(entry["answers"], json!({"rational": "no", "lexicographic": "yes", "inheritance": null}));
    assert!(entry["inapplicable"]["inheritance"].as_str().unwrap().contains("is no link"));
}

#[test]
fn relax_changes_one_general_axiom_and_keeps_the_rest() {
    let folder = Folder::with(include_str!("../examples/cells.ofn"));
    let report = folder.json(&["relax", "kb", "out.ofn"]);
    assert_eq!(report["changes"].as_array().unwrap().len(), 1);
    assert_eq!(report["changes"][0]["after"], "EukaryoticCell usually hasPart some Nucleus");
    assert_eq!(folder.run(&["check", "out.ofn"]), (0, "consistent\n".into()));
    folder.run(&["convert", "kb", "same.ofn"]);
    let [relaxed, same] = ["out.ofn", "same.ofn"].map(|file| folder.read(file));
    assert!(relaxed.contains("It expels its nucleus"));
    assert_eq!(same.lines().filter(|line| !line.starts_with("Prefix") && !relaxed.contains(line)).count(), 1);
}

#[test]
fn relax_says_what_it_could_not_mend() {
    let folder = Folder::with("A isa B\nA isa not B\nBird isa Flies\nP isa Bird\nP isa not Flies\np inst-of P");
    let expected = "relaxed\tkb:3\tBird usually Flies\nmended\tThing\nunmended\tA\n";
    assert_eq!(folder.run(&["relax", "kb", "out.kb", "--format", "tsv"]), (1, expected.into()));

    let hopeless = Folder::with("A isa B\nA isa not B\na inst-of A");
    assert_eq!(hopeless.run(&["relax", "kb", "out.kb"]).0, 4);
    assert!(!hopeless.0.path().join("out.kb").exists());
}

#[test]
fn relax_never_overwrites_an_input() {
    let (folder, text) = (Folder::with("import \"birds.kb\"\nP isa Bird\nP isa not Flies"), "Bird isa Flies\n");
    fs::write(folder.0.path().join("birds.kb"), text).unwrap();
    for input in ["kb", "birds.kb"] {
        let (status, message) = folder.run(&["relax", input, "./birds.kb"]);
        assert!(status == 2 && message.contains("never overwrites"), "{message}");
    }
    assert_eq!(folder.read("birds.kb"), text);
}
