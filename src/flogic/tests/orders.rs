//! The engine against the naive one, on random programs.

use std::collections::BTreeSet;

use fastrand::Rng;
use proptest::prelude::*;

use super::naive::{self, Atom, Kind, Rule, Structure};
use crate::flogic::{Answer, Mode, Program, Settings, Strategy};
use crate::{ErrorKind, Solver};

fn pick(random: &mut Rng, terms: &str) -> char {
    terms.as_bytes()[random.usize(..terms.len())].into()
}

/// Objects are `x` and `y`, classes `a` to `d`, methods `m` and `n`, and values `u`, `v` and `w`.
fn atom(random: &mut Rng, kinds: &str) -> Atom {
    let (kind, columns) = match pick(random, kinds) {
        _ if random.u8(..25) == 0 => ([Kind::Isa, Kind::Sub][random.usize(..2)], ["xabc", ".", "abcd"]),
        'i' => (Kind::Isa, ["xxxy", ".", "abcd"]),
        's' => (Kind::Sub, [["b", ".", "a"], ["c", ".", "ab"], ["d", ".", "abc"]][random.usize(..3)]),
        'v' => (Kind::Value, ["xxxy", "mn", "uuvvw"]),
        _ => (Kind::Inheritable, ["aabcd", "mn", "uuvvw"]),
    };
    (kind, columns.map(|terms| pick(random, terms)))
}

/// A rule with a body, in which some constants have become variables. Without a head it is a query.
fn rule(random: &mut Rng, has_head: bool) -> Rule {
    let mut body: Vec<_> = (0..random.usize(1..=2)).map(|_| atom(random, "vvvvvhis")).collect();
    let mut head = has_head.then(|| atom(random, "vvviiish"));
    let mut unequal = None;
    for (variable, constants) in [('X', "xy"), ('C', "abcd"), ('M', "mn"), ('V', "uvw")] {
        let mut is_bound = false;
        for term in body.iter_mut().flat_map(|atom| &mut atom.1).filter(|term| constants.contains(**term)) {
            if random.u8(..5) < 2 {
                (*term, is_bound) = (variable, true);
            }
        }
        let in_head = head.iter_mut().flat_map(|atom| &mut atom.1).filter(|term| constants.contains(**term));
        in_head.filter(|_| is_bound && random.bool()).for_each(|term| *term = variable);
        if is_bound && random.u8(..8) == 0 {
            unequal = Some((variable, pick(random, constants)));
        }
    }
    Rule { head, body, unequal }
}

fn written(&(kind, [object, method, value]): &Atom) -> String {
    match kind {
        Kind::Isa => format!("{object} isa {value}"),
        Kind::Sub => format!("{object} :: {value}"),
        Kind::Value => format!("{object}[{method} -> {value}]"),
        Kind::Inheritable => format!("{object}[{method} *-> {value}]"),
    }
}

fn statement(rule: &Rule) -> String {
    let test = rule.unequal.map(|(left, right)| format!("{left} != {right}"));
    let body = rule.body.iter().map(written).chain(test).collect::<Vec<_>>().join(", ");
    match &rule.head {
        Some(head) if body.is_empty() => format!("{}.\n", written(head)),
        Some(head) => format!("{} :- {body}.\n", written(head)),
        None => format!("?- {body}.\n"),
    }
}

fn ground_rule(head: Atom, body: Vec<Atom>) -> Rule {
    Rule { head: Some(head), body, unequal: None }
}

/// Anything goes.
fn varied_rules(random: &mut Rng) -> Vec<Rule> {
    let kinds = ["i", "i", "s", "s", "h", "h", "h", "ish", "ishv"];
    let mut rules: Vec<_> = kinds.map(|kinds| ground_rule(atom(random, kinds), Vec::new())).into();
    rules.extend((0..random.usize(..8)).map(|_| rule(random, true)));
    rules
}

/// One object, whose inherited values give it other values and put it into classes below its own: order matters.
fn entangled_rules(random: &mut Rng) -> Vec<Rule> {
    let (mut rules, mut offered) = (Vec::new(), Vec::new());
    for class in "abcd".chars() {
        rules.push(ground_rule(
            (Kind::Isa, ['x', '.', class]),
            offered.last().copied().filter(|_| random.u8(..4) == 0).into_iter().collect(),
        ));
        rules.push(ground_rule((Kind::Sub, [pick(random, "efg"), '.', class]), Vec::new()));
        let (method, value) = (pick(random, "mnop"), pick(random, "uuv"));
        rules.push(ground_rule((Kind::Inheritable, [class, method, value]), Vec::new()));
        offered.push((Kind::Value, ['x', method, value]));
    }
    for _ in 0..random.usize(2..8) {
        let body = (0..random.usize(1..=2)).map(|_| offered[random.usize(..offered.len())]).collect();
        let head = match random.u8(..5) {
            0 | 1 => (Kind::Isa, ['x', '.', pick(random, "efg")]),
            2 | 3 => offered[random.usize(..offered.len())],
            _ => (Kind::Value, ['x', pick(random, "mnopq"), pick(random, "uv")]),
        };
        offered.push(head);
        rules.push(ground_rule(head, body));
    }
    rules
}

/// The first queries list every method's value. Half the time the next list the hierarchy.
fn queries(random: &mut Rng) -> Vec<Rule> {
    let all =
        |kind| Rule { body: vec![(kind, ['X', if kind < Kind::Value { '.' } else { 'M' }, 'Y'])], ..Rule::default() };
    let mut queries = vec![all(Kind::Value), all(Kind::Inheritable)];
    queries.extend([all(Kind::Isa), all(Kind::Sub)].into_iter().take(if random.bool() { 2 } else { 0 }));
    queries.extend((0..3).map(|_| rule(random, false)));
    queries
}

fn expected(query: &Rule, structure: &Structure) -> BTreeSet<String> {
    let solution = |bindings: naive::Bindings| {
        bindings.iter().map(|(name, value)| format!("{name}={value}")).collect::<Vec<_>>().join(" ")
    };
    naive::matches(query, structure).into_iter().map(solution).collect()
}

fn found(answer: &Answer) -> BTreeSet<String> {
    let solutions: BTreeSet<_> = answer.solutions().map(|solution| solution.to_string()).collect();
    assert_eq!(solutions.len(), answer.solutions().len());
    solutions
}

/// Returns the results of the strategy, each with whether it is a true extension.
fn compare(rules: &[Rule], queries: &[Rule], strategy: Strategy, solver: Solver) -> Option<Vec<(Structure, bool)>> {
    let text: String = rules.iter().chain(queries).map(statement).collect();
    let context = format!("{strategy:?}\n{text}");
    let program = Program::parse(&text).unwrap();
    let evaluation = program.evaluate(&Settings::new().strategy(strategy).solver(solver));
    let Some(strict) = naive::fixpoint(rules, Structure::new()) else {
        assert_eq!(evaluation.unwrap_err().kind(), ErrorKind::Inconsistent, "{context}");
        return None;
    };
    let mut evaluation = evaluation.unwrap();
    let results = naive::results(rules, &strict, strategy == Strategy::Cautious)?;
    let results: Vec<_> = results.into_iter().map(|r| (r.clone(), naive::is_extension(rules, &strict, &r))).collect();

    for (index, query) in queries.iter().enumerate() {
        let each = results.iter().map(|(result, _)| expected(query, result));
        let (all, some) = (each.clone().reduce(|a, b| &a & &b).unwrap(), each.flatten().collect());
        for (mode, wanted) in [(Mode::Skeptical, all), (Mode::Credulous, some)] {
            assert_eq!(found(&evaluation.answer(index, mode).unwrap()), wanted, "{mode:?} {index} {context}");
            let explanation = evaluation.explain(index, mode).unwrap();
            assert_eq!(explanation.derivations().len(), wanted.len());
            for steps in explanation.derivations() {
                let holds =
                    |result: &Structure| steps.iter().all(|step| result.iter().any(|a| written(a) == step.fact()));
                assert!(!steps.is_empty() && results.iter().any(|(result, _)| holds(result)), "{steps:?} {context}");
                assert!(steps.iter().enumerate().all(|(at, step)| step.premises().iter().all(|&premise| premise < at)));
            }
            for refusal in explanation.refusals() {
                let lacks = |result: &Structure| result.iter().all(|atom| written(atom) != refusal.fact());
                assert!(!refusal.steps().is_empty() && results.iter().any(|r| lacks(&r.0)), "{refusal:?} {context}");
            }
        }
    }
    assert_eq!(evaluation.flaw().unwrap().is_none(), results.iter().all(|result| result.1), "{context}");

    let answers = |result| queries.iter().map(|query| expected(query, result)).collect::<Vec<_>>();
    let mut wanted: Vec<_> = results.iter().map(|(result, is_true)| (answers(result), *is_true)).collect();
    let listed = evaluation.extensions().map(Result::unwrap);
    let mut listed: Vec<_> = listed.map(|e| (e.answers().iter().map(found).collect(), e.flaw().is_none())).collect();
    wanted.sort();
    listed.sort();
    assert_eq!(listed, wanted, "{context}");
    Some(results)
}

proptest! {
    #![proptest_config(crate::testing::seeded(200))]

    #[test]
    fn the_engine_agrees_with_every_order_of_triggers(seed in proptest::strategy::Strategy::no_shrink(any::<u64>())) {
        let random = &mut Rng::with_seed(seed);
        let rules = if random.bool() { varied_rules(random) } else { entangled_rules(random) };
        let queries = queries(random);
        let solver = if seed % 8 == 0 { Solver::Varisat } else { Solver::Batsat };
        let results = [Strategy::Cautious, Strategy::Inflationary].map(|s| compare(&rules, &queries, s, solver));
        if let [Some(cautious), Some(inflationary)] = results {
            // Propositions 1 to 3: both strategies find the true extensions, and cautious results can be extended.
            prop_assert!(cautious.iter().filter(|result| result.1).eq(inflationary.iter().filter(|result| result.1)));
            prop_assert!(cautious.iter().all(|(small, _)| inflationary.iter().any(|(large, _)| small.is_subset(large))));
        }
    }
}
