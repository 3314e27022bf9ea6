//! `check`, `rank` and `classify` as a user meets them.

use std::fs;
use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::{Value, json};

struct Run {
    code: i32,
    out: String,
    err: String,
}

/// Runs a command on a knowledge base that comes through standard input.
fn ceteris(command: &str, kb: &str, arguments: &[&str]) -> Run {
    let mut program = Command::new(env!("CARGO_BIN_EXE_ceteris"));
    program.args([command, "-"]).args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = program.spawn().unwrap();
    // A usage error ends the program before it reads.
    let _ = child.stdin.take().unwrap().write_all(kb.as_bytes());
    let output = child.wait_with_output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    Run { code: output.status.code().unwrap(), out: text(output.stdout), err: text(output.stderr) }
}

/// `Goal` puts one pigeon more than there are holes each into its own.
fn pigeonhole(holes: usize) -> String {
    let mut kb = String::new();
    for pigeon in 0..=holes {
        let places: Vec<String> = (0..holes).map(|hole| format!("P{pigeon}_{hole}")).collect();
        kb += &format!("Goal isa {}\n", places.join(" or "));
        for (other, hole) in (0..pigeon).flat_map(|other| (0..holes).map(move |hole| (other, hole))) {
            kb += &format!("P{pigeon}_{hole} disjoint P{other}_{hole}\n");
        }
    }
    kb
}

/// Each `NAME.kb` in `tests/entailments` has a `NAME.expected` with what `check` prints.
#[test]
fn known_entailments_hold_on_both_back_ends() {
    let files = fs::read_dir("tests/entailments").unwrap().map(|entry| entry.unwrap().path());
    for kb in files.filter(|file| file.extension().is_some_and(|ending| ending == "kb")) {
        let expected = fs::read_to_string(kb.with_extension("expected")).unwrap();
        for solver in ["--solver=batsat", "--solver=varisat"] {
            let queries: Vec<&str> =
                expected.lines().map(|line| line.split_once('\t').unwrap().1).chain([solver]).collect();
            let run = ceteris("check", &fs::read_to_string(&kb).unwrap(), &queries);
            assert_eq!(run.out, expected, "{} {solver}: {}", kb.display(), run.err);
        }
    }
}

#[test]
fn exit_codes_follow_their_order() {
    let code = |kb: &str, queries: &[&str]| ceteris("check", kb, queries).code;
    assert_eq!(code("A isa B", &["A isa B"]), 0);
    assert_eq!(code("A isa B", &["A isa B", "B isa A"]), 1);
    assert_eq!(code("A isa B\nC has-key r\nC isa r some B", &["B isa A", "C isa A"]), 3);
    assert_eq!(code("a inst-of Nothing\nC has-key r", &["C isa A"]), 4);
    assert_eq!(code("a inst-of Nothing", &["A isa"]), 2);
    assert_eq!(code("A isa B", &["A isa B", "--credulous"]), 2);
}

#[test]
fn without_a_query_check_reports_coherence() {
    let report = |kb: &str| {
        let run = ceteris("check", kb, &[]);
        (run.code, run.out)
    };
    assert_eq!(report("A isa B"), (0, "consistent\n".into()));
    assert_eq!(report("A usually B\nA usually not B"), (1, "consistent\nunsatisfiable\tA\n".into()));
    assert_eq!(report("A usually B\nA usually not B\na inst-of A"), (4, "inconsistent\n".into()));
}

#[test]
fn an_unsupported_axiom_matters_only_inside_the_module() {
    let kb = "A isa B\nC isa D and partOf max 1 Thing\nC isa A\ntransitive partOf";
    let run = ceteris("check", kb, &["B isa A", "C isa B", "C isa D", "A usually B"]);
    assert_eq!(run.out, "no\tB isa A\nyes\tC isa B\nunknown\tC isa D\nyes\tA usually B\n");
    assert!(run.err.contains("<stdin>:2") && run.err.contains("`partOf` is not simple"), "{}", run.err);
    assert_eq!(ceteris("check", kb, &["C isa D", "--allow-approximate"]).out, "no\tC isa D\n");
    let run = ceteris("classify", kb, &["--format", "tsv"]);
    assert_eq!((run.code, run.out.as_str()), (3, "A\tB\nC\tA\nC\tB\n"));
}

#[test]
fn an_irregular_chain_is_named() {
    let run = ceteris("check", "r then s subrole-of t\nt then s then t subrole-of r", &["r some s some A isa B"]);
    assert!(run.code == 3 && run.err.contains("imply `t` are not regular"), "{}", run.err);
}

#[test]
fn stats_name_the_fragment_and_the_engine() {
    let stats = |kb: &str, query: &str| ceteris("check", kb, &[query, "--stats"]).err;
    assert_eq!(
        stats("A isa B\nB usually not C\nX isa r some Y", "A usually not C"),
        "fragment: network\nengine: graph\nmodule: 2 of 3 axioms\nSAT calls: 0\n"
    );
    assert_eq!(
        stats("A isa r some B\nr some B isa C", "A isa C"),
        "fragment: EL\nengine: saturation\nmodule: 2 of 2 axioms\nSAT calls: 0\n"
    );
    assert!(stats("", "(subsumes? (ALL r A) (ALL r (AND A B)))").contains("fragment: FL-\nengine: structural"));
    assert!(stats(&pigeonhole(3), "Goal isa Nothing").contains("engine: sat"));
}

#[test]
fn a_time_out_keeps_the_answers_so_far() {
    for solver in ["--solver=batsat", "--solver=varisat"] {
        let run = ceteris(
            "check",
            &pigeonhole(14),
            &["P0_0 isa Goal", "Goal isa Nothing", "Goal isa Goal", "--timeout=2", solver],
        );
        assert_eq!(
            (run.code, run.out.as_str()),
            (3, "no\tP0_0 isa Goal\nunknown\tGoal isa Nothing\nunknown\tGoal isa Goal\n")
        );
    }
}

#[cfg(unix)]
#[test]
fn ctrl_c_keeps_the_answers_so_far() {
    use std::io::{BufRead, BufReader};
    let mut program = Command::new(env!("CARGO_BIN_EXE_ceteris"));
    program.args(["check", "-", "P0_0 isa Goal", "Goal isa Nothing"]);
    let mut child = program.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    child.stdin.take().unwrap().write_all(pigeonhole(14).as_bytes()).unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
    assert_eq!(lines.next().unwrap().unwrap(), "no\tP0_0 isa Goal");
    Command::new("sh").args(["-c", &format!("kill -INT {}", child.id())]).status().unwrap();
    assert_eq!(child.wait().unwrap().code(), Some(130));
}

#[test]
fn rank_gives_each_default_of_a_statement() {
    let run = ceteris("rank", "A usually-equals B\nC usually Nothing", &["--format", "json"]);
    let entry = |axiom: &str, line: u32, rank: Option<u32>| json!({"axiom": axiom, "file": "<stdin>", "line": line, "rank": rank});
    let defaults =
        [entry("A usually B", 1, Some(0)), entry("B usually A", 1, Some(0)), entry("C usually Nothing", 2, None)];
    assert_eq!(serde_json::from_str::<Value>(&run.out).unwrap(), json!({"defaults": defaults, "exact": true}));
}

#[test]
fn the_exported_hierarchy_classifies_the_same() {
    let kb = "A isa B and C\nB equals D\nC isa r some B\nr some D isa E\nF isa A and not E\nThing isa G";
    assert_eq!(
        ceteris("classify", kb, &[]).out,
        "Thing = G\n  B = D\n    A\n  E\n    C\n      A\nNothing (unsatisfiable)\n  F\n"
    );
    let pairs = |kb: &str| {
        let mut lines: Vec<String> =
            ceteris("classify", kb, &["--format", "tsv"]).out.lines().map(String::from).collect();
        lines.sort();
        lines
    };
    for format in ["kb", "owl", "ofn", "ttl"] {
        assert_eq!(pairs(&ceteris("classify", kb, &["--format", format]).out), pairs(kb), "{format}");
    }
}

#[test]
fn threads_change_no_result() {
    let class = |n: usize| format!("C{n} isa C{} and r some (C{} or D)\nE{n} equals r some C{n}\n", n / 3, n / 2);
    let kb: String = (1..1500).map(class).collect();
    let classify = |threads: &str| ceteris("classify", &kb, &["--format", "tsv", "--threads", threads]).out;
    assert!(classify("1").contains("E9\tE3\n"));
    assert_eq!(classify("1"), classify("3"));
}

#[test]
fn deep_hierarchies_and_long_paths_need_no_deep_stack() {
    let chain = |link: &str| (0..50_000).map(|n| format!("C{n} isa {link} C{}\n", n + 1)).collect::<String>();
    assert_eq!(ceteris("check", &(chain("r some") + "C50000 isa Nothing"), &["C0 isa Nothing"]).code, 0);
    assert!(ceteris("classify", &chain(""), &[]).out.ends_with("[50001] C0\n"));
    let path = "r some ".repeat(9000) + "B";
    assert_eq!(ceteris("check", &format!("{path} isa A\nC isa {path}"), &["C isa A"]).code, 0);
}

#[test]
fn a_role_hierarchy_past_the_limit_is_refused() {
    let kb: String = (0..20_000).map(|n| format!("r{n} subrole-of r{}\n", n + 1)).collect();
    let run = ceteris("check", &kb, &[]);
    assert!(run.code == 2 && run.err.contains("role hierarchy is past the limit"), "{}", run.err);
}
