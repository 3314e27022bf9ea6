//! Omega, through the library and the command line.

#[cfg(feature = "cli")]
mod command;
mod input;
mod laws;
mod models;

use std::path::{Path, PathBuf};

use ceteris::omega::{Goal, Session};
use ceteris::{Answer, Semantics, Solver};

fn path(relative: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(relative)
}

/// Each program, with its path.
fn programs() -> Vec<(PathBuf, String)> {
    let mut paths: Vec<_> = path("tests/omega/programs").read_dir().unwrap().map(|it| it.unwrap().path()).collect();
    paths.sort();
    paths.into_iter().map(|path| (path.clone(), std::fs::read_to_string(path).unwrap())).collect()
}

fn replies(session: &mut Session, text: &str) -> Vec<String> {
    let replies = session.run(text).unwrap_or_else(|error| panic!("{error}"));
    replies.iter().map(|reply| reply.to_string().replace('\n', ", ")).collect()
}

/// The same cases on every run. `FUZZ_CASES` and `FUZZ_SEED` ask for a longer search.
fn cases(count: u64) -> impl Iterator<Item = fastrand::Rng> {
    let number = |name: &str| std::env::var(name).ok().and_then(|text| text.parse::<u64>().ok());
    let first = number("FUZZ_SEED").unwrap_or(0) << 32;
    (first..first + number("FUZZ_CASES").unwrap_or(count)).map(fastrand::Rng::with_seed)
}

#[test]
fn programs_get_the_replies_in_their_comments() {
    let mut wrong = Vec::new();
    for (path, text) in programs() {
        for solver in [Solver::Batsat, Solver::Varisat] {
            let mut session = Session::new();
            session.set_solver(solver);
            let wanted: Vec<_> =
                (1..).zip(text.lines()).filter_map(|(n, it)| Some((n, it.split_once("#> ")?.1))).collect();
            let got = replies(&mut session, &text);
            assert_eq!(got.len(), wanted.len(), "{}", path.display());
            let differences = wanted.iter().zip(got).filter(|((_, wanted), got)| wanted != got);
            wrong.extend(differences.map(|((line, _), got)| format!("{}:{line}: {got}", path.display())));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

fn strategy_lines(goal: &Goal) -> Vec<u32> {
    let own = goal.strategy().and_then(|place| place.line());
    own.into_iter().chain(goal.subgoals().iter().flat_map(strategy_lines)).collect()
}

#[test]
fn the_three_strategies_of_the_paper_run() {
    let mut session = Session::new();
    session.set_explain(true);
    session.load(path("examples/strategies.omega")).unwrap();
    let reply = session.next_reply().unwrap().unwrap();
    let goal = &reply.goals()[0];
    assert_eq!(strategy_lines(goal)[..3], [15, 4, 10], "{goal}");
    assert_eq!(goal.subgoals()[0].hypotheses().collect::<Vec<_>>(), ["Socrates is (a Philosopher)"]);
}

#[test]
fn cited_assertions_prove_the_goal_and_none_can_go() {
    let assertions = [
        "(a Cat) is (a Pet)",
        "(a Dog) is (a Pet)",
        "(a Fish) is (a Pet)",
        "Tom is ((a Cat) or (a Dog))",
        "(=x is (a Pet)) -> (=x is (a Ward))",
        "Tom is (a Napper)",
    ];
    let mut session = Session::new();
    session.set_explain(true);
    let reply = session.run(&(assertions.join("\n") + "\n(is? Tom is (a Ward))")).unwrap().remove(0);
    let used: Vec<&str> = reply.goals()[0].used().iter().map(|citation| citation.text()).collect();
    assert_eq!(used, [0, 1, 3, 4].map(|index| assertions[index]));
}

#[test]
fn an_inconsistent_viewpoint_is_reported_and_spares_its_parent() {
    let mut session = Session::new();
    let text = "(viewpoint v)\n(viewpoint w extends v)\n(viewpoint x extends w)\na is (a C) in v\na is not (a C) in w";
    let asked = session.run(&format!("{text}\n(is? a is b) in w\n(is? a is b) in v")).unwrap();
    assert_eq!((asked[0].answer(), asked[0].inconsistent_viewpoint()), (Answer::Yes, Some("w")));
    assert_eq!((asked[1].answer(), asked[1].inconsistent_viewpoint()), (Answer::No, None));
    assert_eq!(session.inconsistent_viewpoints().unwrap(), ["w", "x"]);
}

#[test]
fn the_closure_can_be_chosen() {
    let mut session = Session::new();
    let text = std::fs::read_to_string(path("tests/omega/programs/defaults.omega")).unwrap();
    session.run(text.split_once("(is?").unwrap().0).unwrap();
    session.set_semantics(Semantics::Lexicographic).unwrap();
    assert_eq!(replies(&mut session, "(is? (a Penguin) usually (a Bird [legs 2]))"), ["yes"]);
    assert!(session.set_semantics(Semantics::Reiter).is_err());
}
