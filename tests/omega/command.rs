//! `ceteris omega`.

use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::{Value, json};

/// The exit code, the output and the messages.
fn omega(arguments: &[&str], input: &str) -> (i32, String, String) {
    ceteris(&[&["omega"], arguments].concat(), input)
}

fn ceteris(arguments: &[&str], input: &str) -> (i32, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_ceteris"));
    command.args(arguments).current_dir(crate::path(""));
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let output = child.wait_with_output().unwrap();
    let [out, messages] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    (output.status.code().unwrap(), out, messages)
}

#[test]
fn tsv_has_a_line_for_each_solution() {
    let (code, out, messages) = omega(&["examples/torch.omega", "--format", "tsv"], "");
    assert_eq!(out, "1\tc=flat f=broken\n1\tc=flat f=whole\n1\tc=full f=broken\n2\tno\n3\tyes\n4\tyes\n");
    assert!(code == 0 && messages.contains("`all-new` is inconsistent"), "{code} {messages}");
}

#[test]
fn json_has_bindings_and_goals() {
    let (_, out, _) = omega(&["--format", "json", "--explain"], "(a C) is (a C [p b])\n(is-there? (a C [p =x]))");
    let report: Value = serde_json::from_str(&out).unwrap();
    assert_eq!(report["questions"][0]["bindings"], json!([{"x": "b"}]));
    assert_eq!(report["questions"][0]["goals"][0]["statement"], "=x is b");
    assert_eq!(report["inconsistent_viewpoints"], json!([]));
}

#[test]
fn exit_codes_tell_the_outcome() {
    assert_eq!(omega(&["-"], "").0, 0);
    assert_eq!(omega(&["-"], "a is").0, 2);
    assert_eq!(omega(&["examples"], "").0, 2);
    assert_eq!(omega(&["tests/omega/programs/induction.omega"], "").0, 3);
    assert_eq!(omega(&["-"], "a is b").0, 4);
}

#[test]
fn a_timeout_keeps_the_earlier_answers() {
    let values: String = (0..40).map(|number| format!("[p{number} =x{number}]")).collect();
    let program = format!("(is? a is a or b)\n(is-there? (a C {values}) and (a or b))\n(is? a is a)");
    let (code, out, _) = omega(&["--timeout", "1", "--format", "tsv"], &program);
    assert_eq!((code, out.as_str()), (3, "1\tyes\n2\tunknown\n3\tunknown\n"));
}

#[test]
fn the_prompt_goes_on_after_a_fault_and_over_open_brackets() {
    let (code, out, messages) =
        omega(&["--interactive"], "a is (a C\n[p b])\nb iz c\n(which? (a C))\n:quit\n(is? a is a)\n");
    assert_eq!((code, out.replace("omega> ", "").replace("   ... ", "").trim()), (0, "a"));
    assert!(messages.contains("<prompt>:1:3: expected `is`"), "{messages}");
}

#[test]
fn the_lattice_is_drawn_without_implied_links() {
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("small.omega");
    std::fs::write(&file, "a is (a C)\n(is? a is a)\n(a C) is (a D)\na is (a D)\n(a D) is (an E) in v").unwrap();
    for (viewpoint, links) in [("base", 3), ("v", 4)] {
        let (code, out, _) =
            ceteris(&["draw", file.to_str().unwrap(), "--format", "dot", "--viewpoint", viewpoint], "");
        assert_eq!((code, out.matches("->").count()), (0, links), "{out}");
    }
}
