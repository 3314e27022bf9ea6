//! The finer closures, individuals and typical superclasses, as a user meets them.
#![cfg(feature = "cli")]

use std::process::Command;

use serde_json::{Value, json};

/// The exit status and all the output of a command, whose words are separated by `|`.
fn run(command: &str, kb: &str) -> (i32, String) {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("kb"), kb).unwrap();
    let mut ceteris = Command::new(env!("CARGO_BIN_EXE_ceteris"));
    let done = ceteris.current_dir(&folder).args(command.split('|')).args(["--timeout", "60"]).output().unwrap();
    (done.status.code().unwrap(), String::from_utf8([done.stdout, done.stderr].concat()).unwrap())
}

const BIRDS: &str = "Bird usually Flier\nBird usually Winged\nFlier isa Mobile\nPenguin isa Bird
Penguin usually not Flier\nRobin isa Bird\ntweety inst-of Robin\npingu inst-of Penguin\njet inst-of Flier\njet inst-of Winged\n";

#[test]
fn independent_conflicts_do_not_multiply() {
    let overridden = |n| format!("Bird usually F{n} or G{n}\nBird usually not G{n}\nPenguin usually not F{n}\n");
    let kb = BIRDS.to_owned() + &(0..60).map(overridden).collect::<String>();
    for semantics in ["relevant-basic", "relevant-minimal", "system-w"] {
        let (_, out) = run(&format!("check|kb|Penguin usually Winged|Penguin usually G7|-s|{semantics}"), &kb);
        assert_eq!(out, "yes\tPenguin usually Winged\nno\tPenguin usually G7\n", "{semantics}");
    }
}

#[test]
fn conflicts_between_other_individuals_are_not_weighed() {
    let mut kb =
        "Person usually knows only Kind\nPerson usually Awake\nGrump isa Person\nGrump usually not Kind\n".to_owned();
    for n in 0..300 {
        kb += &format!("p{n} inst-of {}\nknows(p{n}, p{})\n", if n % 3 == 0 { "Grump" } else { "Person" }, n + 1);
    }
    for semantics in ["rational", "lexicographic"] {
        let (_, out) = run(&format!("instances|kb|Kind|-s|{semantics}"), &kb);
        // A grump may give way to the neighbour before. Under rational closure it then drops its other defaults too.
        let is_kind = |n: &u32| [1, 300].contains(n) || n % 3 == 2 || n % 3 == 1 && semantics == "lexicographic";
        let kind = (1..=300).filter(is_kind).map(|n| format!("presumed\tp{n}\n"));
        assert_eq!(out, kind.collect::<String>(), "{semantics}");
    }
}

#[test]
fn instances_are_certain_or_presumed() {
    assert_eq!(run("instances|kb|Winged", BIRDS), (0, "certain\tjet\npresumed\ttweety\n".into()));
    let (_, out) = run("instances|kb|Winged and not Flier|-s|lexicographic|--format|json", BIRDS);
    let expected = json!({"semantics": "lexicographic", "certain": [], "presumed": [{"iri": "pingu", "name": "pingu"}], "exact": true});
    assert_eq!(serde_json::from_str::<Value>(&out).unwrap(), expected);
    assert_eq!(run("instances|kb|Mobile|-s|inheritance|-q", BIRDS).1, "certain\tjet\npresumed\ttweety\n");
}

#[test]
fn a_semantics_that_does_not_apply_names_those_that_do() {
    for command in
        ["check|kb|pingu presumably Winged|-s|system-w", "instances|kb|Bird|-s|ranked", "classify|kb|-s|reiter"]
    {
        let (status, out) = run(command, BIRDS);
        assert!(status == 2 && out.contains("rational, ") && out.contains("lexicographic"), "{command}: {out}");
    }
}

#[test]
fn typical_superclasses_stand_beside_the_strict_ones() {
    let tree = "Thing\n  Bird (usually Flier, Winged)\n    Penguin (usually Winged)\n    Robin (usually Flier, Winged)
  Mobile\n    Flier\n  Winged\n";
    assert_eq!(run("classify|kb|-s|lexicographic", BIRDS), (0, tree.into()));
    let (_, pairs) = run("classify|kb|-s|rational|--format|tsv", BIRDS);
    let mut of_robin: Vec<&str> = pairs.lines().filter_map(|line| line.strip_prefix("Robin\t")).collect();
    of_robin.sort_unstable();
    assert_eq!(of_robin, ["Bird\tisa", "Flier\tusually", "Mobile\tusually", "Winged\tusually"]);
    let json: Value = serde_json::from_str(&run("classify|kb|-s|system-w|--format|json", BIRDS).1).unwrap();
    let penguin = json["classes"].as_array().unwrap().iter().find(|class| class["name"] == "Penguin").unwrap();
    assert_eq!([&json["semantics"], &penguin["typical"]], [&json!("system-w"), &json!(["Winged"])]);
}

#[test]
fn the_export_states_typical_conclusions_of_new_classes() {
    let (_, export) = run("classify|kb|-s|lexicographic|--format|owl", &format!("{BIRDS}Penguin-typical isa Flier"));
    assert!(!export.contains("defeasible"));
    let queries = "'typical Penguin' isa Penguin and Winged|'typical Penguin' isa Flier|Bird isa Flier";
    let (_, out) = run(&format!("check|kb|{queries}"), &export);
    assert_eq!(Vec::from_iter(out.lines().map(|line| line.starts_with("yes"))), [true, false, false], "{out}");
}
