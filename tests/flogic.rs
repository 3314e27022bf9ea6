//! `ceteris flogic`. Each program in `tests/flogic/` has its arguments in its first line, and its output beside it.

#![cfg(feature = "cli")]

use std::fs;
use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::{Value, json};

const DIAMOND: &str = "n : q. n : r. q[p *-> \"a\"]. r[p *-> b]. ?- n[p -> P]. ?- n : q.";

/// The exit code, standard output and standard error, with the program on standard input.
fn flogic(program: &str, arguments: &[&str]) -> (i32, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_ceteris"));
    command.args(["flogic", "-"]).args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    // Bad usage ends it before it reads.
    let _ = child.stdin.take().unwrap().write_all(program.as_bytes());
    let output = child.wait_with_output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    (output.status.code().unwrap(), out, err)
}

#[test]
fn programs_print_what_is_beside_them() {
    let paths = fs::read_dir("tests/flogic").unwrap().map(|entry| entry.unwrap().path());
    let programs: Vec<_> = paths.filter(|path| path.extension().is_some_and(|ending| ending == "flp")).collect();
    assert!(!programs.is_empty());
    for path in programs {
        let program = fs::read_to_string(&path).unwrap();
        let arguments: Vec<_> = program.lines().next().unwrap().split_whitespace().skip(1).collect();
        let (_, out, err) = flogic(&program, &arguments);
        assert_eq!(out + &err, fs::read_to_string(path.with_extension("out")).unwrap(), "{}", path.display());
    }
}

#[test]
fn the_manual_shows_the_output_of_the_example() {
    let (code, out, err) = flogic(&fs::read_to_string("examples/shipping.flp").unwrap(), &[]);
    assert_eq!((code, &*err), (0, ""));
    assert!(fs::read_to_string("docs/flogic.md").unwrap().contains(&format!("shipping.flp\n{out}```")));
}

#[test]
fn tsv_numbers_the_queries_of_the_file_and_then_the_arguments() {
    let (code, out, _) = flogic(DIAMOND, &["--format", "tsv", "n[p -> _]", "?- X : C."]);
    assert_eq!((code, &*out), (0, "1\tno\n2\tyes\n3\tyes\n4\tC=q X=n\n4\tC=r X=n\n"));
}

#[test]
fn json_holds_answers_explanations_and_extensions() {
    let (_, out, _) = flogic(DIAMOND, &["--format", "json", "--credulous", "--explain", "--models", "0"]);
    let result: Value = serde_json::from_str(&out).unwrap();
    assert_eq!(result["queries"][0]["solutions"], json!([{"P": "\"a\""}, {"P": "b"}]));
    let last = json!({"fact": "n[p -> b]", "by": "inheritance", "line": null, "premises": [0, 1]});
    assert_eq!(result["queries"][0]["derivations"][1][2], last);
    assert_eq!(result["extensions"][1]["facts"], json!(["n[p -> b]"]));
    assert_eq!(result["true_extensions"], true);
    let empty: Value = serde_json::from_str(&flogic("", &["--format", "json"]).1).unwrap();
    assert_eq!(empty["queries"], json!([]));
}

#[test]
fn a_time_out_keeps_the_earlier_answers() {
    let facts: String = (0..1000).map(|index| format!("o{index}[v -> {index}]. ")).collect();
    let queries = "?- o1[v -> 1]. ?- _[v -> A], _[v -> B], _[v -> C], _[v -> D], A < B, B < C, C < D, D < A.";
    let (code, out, err) = flogic(&(facts + queries), &["--format", "tsv", "--timeout", "0.5"]);
    assert_eq!((code, &*out), (3, "1\tyes\n2\tunknown\n"));
    assert!(err.contains("out of time"));
}

#[test]
fn exit_codes_tell_bad_input_from_inconsistency() {
    assert_eq!(flogic("a isa B.", &[]).0, 2);
    assert_eq!(flogic(DIAMOND, &["n["]).0, 2);
    assert_eq!(flogic(DIAMOND, &["--explain", "--format", "tsv"]).0, 2);
    assert_eq!(flogic("a[m -> 1; m -> 2].", &[]).0, 4);
}
