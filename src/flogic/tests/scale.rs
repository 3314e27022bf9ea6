//! Programs that would never finish if conflicts multiplied, or if the hierarchy were closed in full.

use std::time::Duration;

use super::{answers, evaluated};
use crate::flogic::{Mode, Program, Settings, Strategy};
use crate::{Budget, ErrorKind};

fn repeated(count: usize, statements: impl Fn(usize) -> String) -> String {
    (0..count).map(statements).collect()
}

fn diamonds(count: usize) -> String {
    repeated(count, |i| format!("n{i} : q{i}. n{i} : r{i}. q{i}[policy *-> dove]. r{i}[policy *-> hawk].\n"))
}

#[test]
fn independent_conflicts_are_searched_once() {
    let program = Program::parse(&format!("{} ?- X[policy -> _]. ?- X[policy -> P].", diamonds(1000))).unwrap();
    let mut evaluation = program.evaluate(&Settings::new()).unwrap();
    let mut count = |query, mode| evaluation.answer(query, mode).unwrap().solutions().len();
    assert_eq!([count(0, Mode::Skeptical), count(1, Mode::Skeptical), count(1, Mode::Credulous)], [1000, 0, 2000]);
    assert!(evaluation.statistics().searches <= 6);
    assert_eq!(evaluation.extensions().take(20).flatten().count(), 20);
}

#[test]
fn conflicts_that_meet_in_one_fact_do_not_multiply() {
    let rules = "world[hawks -> true] :- _[policy -> hawk]. world[doves -> true] :- _[policy -> dove].
        world[war -> true] :- world[hawks -> true]. world : calm. calm[war *-> false].
        ?- world[hawks -> true]. ?- world[_ -> true]. ?- world[war -> _]. ?- world[war -> W].";
    let program = Program::parse(&(diamonds(200) + rules)).unwrap();
    assert_eq!(evaluated(&program, &Settings::new(), Mode::Skeptical), ["no", "yes", "yes", "no"]);
    assert_eq!(evaluated(&program, &Settings::new(), Mode::Credulous), ["yes", "yes", "yes", "W=true, W=false"]);
}

#[test]
fn a_query_that_joins_conflicts_does_not_multiply_them() {
    let program = Program::parse(&(diamonds(40) + "?- X[policy -> _P], Y[policy -> _P].")).unwrap();
    let same: Vec<_> = (0..40).map(|i| format!("X=n{i} Y=n{i}")).collect();
    assert_eq!(evaluated(&program, &Settings::new(), Mode::Skeptical), [same.join(", ")]);
}

#[test]
fn late_classes_below_one_conflict_do_not_multiply() {
    let rules = "top :: q. top :: r. q[m *-> a]. r[m *-> b]. near :: top. X : near :- X[m -> a]. ?- o7[m -> V].";
    let program = Program::parse(&(repeated(200, |i| format!("o{i} : top. ")) + rules)).unwrap();
    for (strategy, wanted) in [(Strategy::Cautious, "V=b"), (Strategy::Inflationary, "V=a, V=b")] {
        let settings = Settings::new().strategy(strategy);
        assert_eq!(evaluated(&program, &settings, Mode::Credulous), [wanted]);
        assert!(program.evaluate(&settings).unwrap().flaw().unwrap().is_some());
    }
}

#[test]
fn a_deep_hierarchy_takes_linear_space_and_no_stack() {
    let chain = repeated(30_000, |i| format!("c{} :: c{i}.\n", i + 1));
    let program = Program::parse(&(chain + "x : c30000. c0[m *-> v]. ?- x[m -> V]. ?- X : c0.")).unwrap();
    assert_eq!(evaluated(&program, &Settings::new(), Mode::Skeptical), ["V=v", "X=x"]);
    let explanation = program.evaluate(&Settings::new()).unwrap().explain(0, Mode::Skeptical).unwrap();
    assert_eq!(explanation.derivations().map(<[_]>::len).sum::<usize>(), 60_003);
}

#[test]
fn an_object_may_have_many_methods() {
    let table = repeated(2500, |i| format!("t[at@({}, {}) -> {i}]. ", i / 50, i % 50));
    let rest = "t : c. c[at@(3, 4) *-> 0; at@(50, 0) *-> 1]. ?- t[at@(3, 4) -> V]. ?- t[at@(X, Y) -> 1].";
    assert_eq!(answers(&(table + rest)), ["V=154", "X=0 Y=1, X=50 Y=0"]);
}

#[test]
fn a_deadline_stops_a_long_join() {
    let facts = repeated(1000, |i| format!("o{i} : c. "));
    let program = Program::parse(&(facts + "a : b :- W : c, X : c, Y : c, Z : c, W != Z, Z < 0.")).unwrap();
    let settings = Settings::new().budget(Budget::unlimited().with_timeout(Duration::from_millis(50)));
    assert_eq!(program.evaluate(&settings).unwrap_err().kind(), ErrorKind::Interrupted);
}
