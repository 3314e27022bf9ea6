//! Default logic from the command line.
#![cfg(feature = "cli")]

use std::process::Command;

use serde_json::{Value, json};

const COURT: &str = include_str!("../examples/court.kb");
const NIXON: &str = "Quaker usually Pacifist\nRepublican usually not Pacifist\nnixon inst-of Quaker and Republican\n";
const PARADOX: &str = "a inst-of A\nA usually C\ndefault A : not B / B\n";

struct Run {
    status: i32,
    out: String,
    err: String,
}

/// Runs a command on a knowledge base that it knows as `k.kb`.
fn run(command: &str, kb: &str, semantics: &str, arguments: &[&str]) -> Run {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("k.kb"), kb).unwrap();
    let mut ceteris = Command::new(env!("CARGO_BIN_EXE_ceteris"));
    let done = ceteris.current_dir(&folder).args([command, "k.kb", "-s", semantics]).args(arguments).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run { status: done.status.code().unwrap(), out: text(done.stdout), err: text(done.stderr) }
}

fn answers(kb: &str, semantics: &str, arguments: &[&str]) -> String {
    let Run { out, err, .. } = run("check", kb, semantics, &[arguments, &["--timeout", "60"]].concat());
    assert!(!err.contains("error"), "{err}");
    Vec::from_iter(out.lines().map(|line| line.split('\t').next().unwrap())).join(" ")
}

/// Diamonds on one individual, each of which makes it engaged.
fn diamonds(count: usize) -> String {
    let diamond = |n| {
        format!(
            "Q{n} usually P{n}\nR{n} usually not P{n}\nP{n} isa E{n}\nR{n} and not P{n} isa E{n}\nE{n} isa Person\n\
             nixon inst-of Q{n} and R{n}\n"
        )
    };
    (0..count).map(diamond).collect()
}

#[test]
fn the_three_kinds_differ() {
    let queries = ["ann presumably Released", "ann presumably FlightRisk", "bob presumably Released"];
    let ask = |semantics, flags: &[&str]| answers(COURT, semantics, &[&queries, flags].concat());
    assert_eq!([ask("reiter", &[]), ask("reiter", &["--credulous"])], ["no yes yes", "no yes yes"]);
    assert_eq!([ask("inflationary", &[]), ask("inflationary", &["--credulous"])], ["no yes yes", "yes yes yes"]);
    assert_eq!([ask("cautious", &[]), ask("cautious", &["--credulous"])], ["no no yes", "yes yes yes"]);
}

#[test]
fn every_kind_of_query_has_a_meaning() {
    let queries = [
        "Quaker usually Pacifist",
        "Quaker and Republican usually Pacifist",
        "Quaker and not Quaker usually Pacifist",
        "Quaker usually-disjoint Republican",
        "Quaker isa Pacifist",
        "nixon inst-of Quaker",
        "stranger presumably Pacifist",
    ];
    assert_eq!(answers(NIXON, "reiter", &queries), "yes no yes no no yes no");
    assert_eq!(answers(NIXON, "reiter", &[&queries[..], &["--credulous"]].concat()), "yes yes yes no no yes no");
}

#[test]
fn extensions_show_their_defaults_and_whether_they_are_reiters() {
    let Run { status, out, .. } = run("extensions", "a inst-of A\ndefault A : not B / B", "inflationary", &[]);
    let expected = "extension 1 (not a Reiter extension)\n  a presumably B  k.kb:2  default A : not B / B\n";
    assert_eq!((status, &*out), (0, expected));

    let Run { out, .. } = run("extensions", COURT, "cautious", &["--about", "ann", "--format", "json"]);
    let listing: Value = serde_json::from_str(&out).unwrap();
    let summary = |one: &Value| format!("{} {}", one["defaults"][0]["consequent"], one["reiter"]);
    let mut found: Vec<String> = listing["extensions"].as_array().unwrap().iter().map(summary).collect();
    found.sort();
    assert_eq!(found, ["\"FlightRisk\" true", "\"Released\" false"]);
}

#[test]
fn no_extension_is_reported() {
    for (command, arguments) in [("check", &[][..]), ("check", &["a presumably C"]), ("extensions", &[])] {
        let Run { status, err, .. } = run(command, PARADOX, "reiter", arguments);
        assert!(
            status == 4 && err.contains("no extension") && err.contains("k.kb:3") && !err.contains("k.kb:2"),
            "{err}"
        );
    }
    let Run { status, out, .. } = run("extensions", PARADOX, "reiter", &["--format", "json"]);
    assert_eq!((status, &serde_json::from_str::<Value>(&out).unwrap()["extensions"]), (4, &json!([])));
    assert_eq!(run("check", PARADOX, "cautious", &[]).status, 0);
}

#[test]
fn an_unsupported_default_matters_only_if_it_can_be_reached() {
    let kb = format!("{NIXON}transitive r\ndefault Hawk : r max 1 Thing / Pacifist\n");
    assert_eq!(answers(&kb, "reiter", &["nixon presumably Pacifist", "Hawk usually Pacifist"]), "no unknown");
    let kb = kb + "nixon inst-of Hawk";
    assert_eq!(answers(&kb, "reiter", &["nixon presumably Pacifist", "nixon inst-of Hawk"]), "unknown yes");
    assert_eq!(answers(&kb, "reiter", &["nixon presumably Pacifist", "--allow-approximate"]), "no");
    let Run { status, err, .. } = run("extensions", &kb, "reiter", &[]);
    assert!(status == 3 && err.contains("k.kb:5"), "{err}");
}

#[test]
fn diamonds_on_one_individual_do_not_multiply() {
    let all = Vec::from_iter((0..40).map(|n| format!("E{n}"))).join(" and ");
    let queries = ["nixon presumably P7", &format!("nixon presumably {all}"), "nixon presumably Person"];
    let queries = [&queries[..], &["nixon presumably Busy"]].concat();
    // Counting beside a restriction on the diamonds makes one block of them.
    for extra in ["", "functional r\nPerson isa r some Person\nThing usually not Robot\nRobot disjoint Person"] {
        for semantics in ["reiter", "inflationary", "cautious"] {
            assert_eq!(
                answers(&format!("{}{all} usually Busy\n{extra}", diamonds(40)), semantics, &queries),
                "no yes yes yes"
            );
        }
    }
    let Run { out, err, .. } = run("extensions", &diamonds(40), "reiter", &["--limit", "3"]);
    assert!(out.matches("extension ").count() == 3 && err.contains("--limit"), "{err}");
}

#[test]
fn explanations_name_the_witness_and_the_blocked_defaults() {
    let Run { out, .. } =
        run("check", NIXON, "reiter", &["nixon presumably Pacifist", "--explain", "--format", "json"]);
    let report: Value = serde_json::from_str(&out).unwrap();
    let reasons = report["answers"][0]["explanation"]["reasons"].as_array().unwrap();
    let lines =
        |reason: &Value| Value::from_iter(reason["axioms"].as_array().unwrap().iter().map(|one| one["line"].clone()));
    let found = Value::from_iter(reasons.iter().map(|reason| json!([reason["kind"], lines(reason)])));
    assert_eq!(found, json!([["counterexample", [2]], ["set-aside", [1]], ["conflict", [1, 2, 3]]]));
}

#[test]
fn compare_goes_on_past_a_semantics_with_no_extension() {
    let Run { status, out, .. } = run("compare", PARADOX, "reiter,inflationary,cautious", &["a presumably B"]);
    assert!(status == 0 && out.contains("no extension") && out.contains("yes"), "{out}");
}
