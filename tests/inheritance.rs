//! Inheritance networks from the command line.
#![cfg(feature = "cli")]

use std::process::Command;

use serde_json::{Value, json};

/// The exit status, standard output and standard error of a command on a knowledge base.
fn run(command: &str, kb: &str, arguments: &[&str]) -> (i32, String, String) {
    let file = tempfile::NamedTempFile::with_suffix(".kb").unwrap();
    std::fs::write(&file, kb).unwrap();
    let mut ceteris = Command::new(env!("CARGO_BIN_EXE_ceteris"));
    let done =
        ceteris.arg(command).arg(file.path()).args(["--semantics", "inheritance"]).args(arguments).output().unwrap();
    let [out, err] = [done.stdout, done.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    (done.status.code().unwrap(), out, err)
}

const NIXON: &str = include_str!("../examples/nixon.kb");

fn diamonds(count: usize) -> String {
    let diamond =
        |n| format!("N{n} usually Q{n}\nN{n} usually R{n}\nQ{n} usually N{0}\nR{n} usually not N{0}\n", n + 1);
    (0..count).map(diamond).collect()
}

#[test]
fn the_example_answers_as_the_manual_says() {
    let queries = [
        "nixon presumably Pacifist",
        "nixon presumably Hawk",
        "nixon presumably Activist",
        "betsy presumably Pacifist",
    ];
    let answers = |flags: &[&str]| {
        let (_, out, _) = run("check", NIXON, &[&queries, flags].concat());
        Vec::from_iter(out.lines().map(|line| line.starts_with("yes")))
    };
    assert_eq!([answers(&[]), answers(&["--credulous"])], [[false, false, true, false], [true, true, true, false]]);
}

#[test]
fn extensions_star_their_choices() {
    let (status, out, err) = run("extensions", &diamonds(1), &["--about", "N0"]);
    let extension =
        |number, choice| format!("extension {number}\n  N0 usually Q0\n  N0 usually R0\n* N0 usually {choice}\n");
    assert_eq!((status, out, err), (0, [extension(1, "N1"), extension(2, "not N1")].join("\n"), String::new()));
}

#[test]
fn the_limit_cuts_an_endless_list_short_and_says_so() {
    let list = |kb: &str, limit| {
        let (status, out, err) = run("extensions", kb, &["--format", "json", "--limit", limit]);
        let listing: Value = serde_json::from_str(&out).unwrap();
        assert_eq!((status, &listing["complete"]), (0, &json!(!err.contains("--limit"))));
        (listing["extensions"].as_array().unwrap().len(), listing["complete"] == true)
    };
    assert_eq!(list(&diamonds(30), "2"), (2, false));
    assert_eq!([list(NIXON, "3"), list(NIXON, "0"), list("", "1")], [(3, true), (3, true), (1, true)]);
}

#[test]
fn json_stays_well_formed_when_time_runs_out() {
    let (status, out, _) = run("extensions", &diamonds(30), &["--format", "json", "--limit", "0", "--timeout", "0.3"]);
    assert_eq!(status, 3);
    assert_eq!(serde_json::from_str::<Value>(&out).unwrap()["complete"], false);
}

#[test]
fn bad_input_is_shown() {
    for (kb, arguments, cause) in [
        ("A usually B\nB usually A", &[][..], "these links form a cycle:\n  A usually B"),
        ("A usually r some B", &[], ":1: `A usually r some B` is no link"),
        (NIXON, &["--about", "nixn"], "did you mean `nixon`?"),
    ] {
        let (status, out, err) = run("extensions", kb, arguments);
        assert!(status == 2 && out.is_empty() && err.contains(cause), "{err}");
    }
}
