//! `ceteris generate`: the knobs do what they say, and the emitted answers are those of the reasoner.

#![cfg(feature = "cli")]

use std::path::Path;
use std::process::{Command, Output};

use ceteris::generate::{Fragment, Generated, Hierarchy};
use ceteris::{Budget, ErrorKind, KnowledgeBase};

const FRAGMENTS: [Fragment; 4] = [Fragment::Network, Fragment::Conjunction, Fragment::El, Fragment::Alc];

fn ceteris(folder: &Path, arguments: &str) -> Output {
    Command::new(env!("CARGO_BIN_EXE_ceteris")).current_dir(folder).args(arguments.split(' ')).output().unwrap()
}

fn grown(settings: &Hierarchy, seed: u64) -> Generated {
    settings.generate(seed, &Budget::unlimited()).unwrap()
}

#[test]
fn the_size_and_the_share_of_defaults_are_exact() {
    for fragment in FRAGMENTS {
        for axioms in (1..40).chain([500]) {
            for share in [0.0, 0.1, 0.5, 0.9] {
                let generated = grown(&Hierarchy::new(axioms).fragment(fragment).defaults(share).queries(3), 1);
                let defaults = (f64::from(axioms) * share).round().min(f64::from(axioms - 1));
                assert_eq!(KnowledgeBase::parse(generated.statements()).unwrap().len(), axioms as usize);
                assert_eq!(generated.statements().matches(" usually ").count(), defaults as usize);
                assert_eq!(generated.queries().lines().count(), 3);
            }
        }
    }
}

#[test]
fn each_fragment_uses_its_constructs_and_no_others() {
    for (fragment, expected) in FRAGMENTS.into_iter().zip(["not", "not and", "and some", "not and some or only"]) {
        let generated = grown(&Hierarchy::new(1000).fragment(fragment), 1);
        let text = [generated.statements(), generated.queries()].concat();
        let used = ["not", "and", "some", "or", "only"].into_iter().filter(|word| text.contains(&format!(" {word} ")));
        assert_eq!(used.collect::<Vec<_>>().join(" "), expected);
    }
}

#[test]
fn the_seed_decides_the_knowledge_base() {
    let settings = Hierarchy::new(300).individuals(20);
    assert_eq!(grown(&settings, 1), grown(&settings, 1));
    assert_ne!(grown(&settings, 1).statements(), grown(&settings, 2).statements());
    assert_eq!(grown(&settings, 1).statements(), grown(&settings.queries(7), 1).statements());
}

#[test]
fn a_spent_budget_stops_it() {
    let budget = Budget::unlimited();
    budget.cancel();
    assert_eq!(Hierarchy::new(1000).generate(1, &budget).unwrap_err().kind(), ErrorKind::Interrupted);
}

#[test]
fn a_bad_request_is_refused_and_writes_nothing() {
    let folder = tempfile::tempdir().unwrap();
    for (arguments, cause) in [
        ("hierarchy --axioms 10000001 -o a.kb", "the limit is 10000000"),
        ("hierarchy --individuals 4000000000 -o a.kb", "the limit is"),
        ("hierarchy --query-count 4000000000 -o a.kb", "the limit is"),
        ("pigeonhole --holes 4294967295 -o a.kb", "the limit is"),
        ("sat --variables 4000000000 --clauses 1 -o a.kb", "the limit is"),
        ("modal --depth 60 -o a.kb", "the limit is"),
        ("hierarchy --axioms 0 -o a.kb", "at least one axiom"),
        ("hierarchy --defaults 10 -o a.kb", "from 0 to 0.9"),
        ("hierarchy --conflicts NaN -o a.kb", "from 0 to 1"),
        ("hierarchy --depth 101 -o a.kb", "at most 100"),
        ("sat --variables 2 -o a.kb", "at least 3 variables"),
        ("sat -o a.pdf", "in which format"),
        ("sat -o a.kb --queries a.kb", "two outputs"),
    ] {
        let output = ceteris(folder.path(), &format!("generate {arguments}"));
        assert_eq!(output.status.code(), Some(2), "{arguments}");
        assert!(String::from_utf8_lossy(&output.stderr).contains(cause), "{arguments}: {output:?}");
    }
    assert_eq!(folder.path().read_dir().unwrap().count(), 0);
}

/// Generates `file`, and checks every emitted answer against `check`. Returns the answers.
fn confirmed_answers(family: &str, file: &str) -> Vec<String> {
    let folder = tempfile::tempdir().unwrap();
    let made = ceteris(folder.path(), &format!("generate {family} -o {file} --queries queries --answers -"));
    assert!(made.status.success(), "{made:?}");
    let emitted = String::from_utf8(made.stdout).unwrap();
    let rows: Vec<Vec<_>> = emitted.lines().map(|line| line.split('\t').collect()).collect();
    for semantics in ["rational", "lexicographic", "system-w"] {
        let expected: String =
            rows.iter().filter(|row| row[0] == semantics).map(|row| format!("{}\t{}\n", row[2], row[1])).collect();
        if !expected.is_empty() {
            let checked = ceteris(folder.path(), &format!("check {file} --queries queries --semantics {semantics}"));
            assert_eq!(String::from_utf8_lossy(&checked.stdout), expected, "{family}, {semantics}");
        }
    }
    rows.iter().map(|row| row[2].to_owned()).collect()
}

#[test]
fn the_reasoner_confirms_the_answers_of_a_hierarchy() {
    for (fragment, file) in [("network", "a.kb"), ("conjunction", "a.omn"), ("el", "a.ofn"), ("alc", "a.owx")] {
        for knobs in ["--seed 2", "--defaults 0.4 --conflicts 0.6 --depth 5", "--defaults 0.3 --individuals 30"] {
            let answers = confirmed_answers(&format!("hierarchy --axioms 250 --fragment {fragment} {knobs}"), file);
            assert!(["yes", "no"].iter().all(|&answer| answers.iter().any(|given| given == answer)));
        }
    }
}

#[test]
fn the_reasoner_confirms_the_answers_of_the_hard_families() {
    assert_eq!(confirmed_answers("pigeonhole --holes 4", "a.kb"), ["yes"]);
    assert_eq!(confirmed_answers("pigeonhole --holes 4 --pigeons 4", "a.ofn"), ["no"]);
    // So many clauses are unsatisfiable unless they are planted.
    for family in ["sat --variables 10 --clauses 200", "modal --variables 3 --depth 1 --clauses 300"] {
        assert_eq!(confirmed_answers(&format!("{family} --planted"), "a.kb"), ["no"]);
        let folder = tempfile::tempdir().unwrap();
        let made = ceteris(folder.path(), &format!("generate {family} -o a.kb --queries queries --answers -"));
        assert!(made.stdout.is_empty());
        assert!(ceteris(folder.path(), "check a.kb --queries queries").stdout.starts_with(b"yes"));
    }
}

#[test]
fn the_depth_is_the_highest_rank() {
    let folder = tempfile::tempdir().unwrap();
    for (knobs, highest) in [("--depth 0", 0), ("--depth 1", 1), ("--depth 7", 7), ("--conflicts 0", 0)] {
        ceteris(folder.path(), &format!("generate hierarchy --axioms 400 --defaults 0.3 {knobs} -o a.kb"));
        let ranked: serde_json::Value =
            serde_json::from_slice(&ceteris(folder.path(), "rank a.kb --format json").stdout).unwrap();
        let ranks = ranked["defaults"].as_array().unwrap().iter().map(|default| default["rank"].as_u64().unwrap());
        assert_eq!(ranks.max(), Some(highest), "{knobs}");
    }
}
