//! Every reason is checked again, by a new reasoner that is given only its text.

use proptest::collection::vec;
use proptest::prelude::*;

use super::{Citation, Explanation, ReasonKind};
use crate::classical::tests::random::{Ax, C, INDIVIDUALS, Logic, NAMES, axioms, concept, text};
use crate::testing::seeded;
use crate::{Answer, ErrorKind, KnowledgeBase, Reasoner, Semantics};

fn reasoner(text: &str) -> Reasoner {
    Reasoner::new(KnowledgeBase::parse(text).unwrap())
}

/// Whether some lines alone give a yes. An inconsistency gives every yes.
fn gives(lines: &[String], query: &str, semantics: Semantics) -> bool {
    match reasoner(&(text(&[]) + &lines.join("\n"))).ask(query, semantics) {
        Err(error) if error.kind() == ErrorKind::Inconsistent => true,
        answer => answer.unwrap() == Answer::Yes,
    }
}

/// A default that is applied to an individual becomes an assertion.
fn line(cited: &Citation) -> String {
    match (cited.individual(), cited.axiom().split_once(" usually ")) {
        (Some(individual), Some((sub, sup))) => format!("{individual} inst-of not ({sub}) or ({sup})"),
        _ => cited.axiom().into(),
    }
}

fn assert_minimal(axioms: &[Citation], query: &str, semantics: Semantics) {
    let lines: Vec<String> = axioms.iter().map(line).collect();
    assert!(gives(&lines, query, semantics), "{lines:?} do not give {query}");
    for left_out in 0..lines.len() {
        let fewer = [&lines[..left_out], &lines[left_out + 1..]].concat();
        assert!(!gives(&fewer, query, semantics), "{query} does not need {} among {lines:?}", lines[left_out]);
    }
}

fn check(kb: &str, query: &str, semantics: Semantics) -> Option<Explanation> {
    let mut whole = reasoner(kb);
    if let Some(reason) = whole.explain_inconsistency(semantics).unwrap() {
        assert_minimal(reason.axioms(), "Thing isa Nothing", Semantics::Rational);
        return None;
    }
    let parsed = whole.parse(query).unwrap();
    let explanation = whole.explain(&parsed, semantics).unwrap();
    let main = explanation.reasons().first().map(|reason| reason.kind());
    match explanation.answer() {
        Answer::Yes => assert_eq!(main, Some(ReasonKind::Justification)),
        Answer::No => assert_eq!(main, Some(ReasonKind::Counterexample)),
        Answer::Unknown => assert_eq!(main, None),
    }
    let weakest = if semantics == Semantics::Ranked { semantics } else { Semantics::Rational };
    for reason in explanation.reasons() {
        let about = reason.about().replace(" presumably ", " inst-of ");
        match reason.kind() {
            ReasonKind::Conflict if !about.contains(' ') => {
                assert_minimal(reason.axioms(), "Thing isa Nothing", weakest)
            }
            ReasonKind::Justification | ReasonKind::Conflict => assert_minimal(reason.axioms(), &about, weakest),
            ReasonKind::Counterexample => {
                // The object is in no other class, and is among those that the query is about.
                let others = (0..NAMES).map(|n| format!("A{n}")).filter(|class| !reason.facts().contains(class));
                let all =
                    reason.facts().iter().map(|fact| format!("({fact})")).chain(others.map(|c| format!("not {c}")));
                let object = all.collect::<Vec<_>>().join(" and ");
                let verbs = [" isa ", " usually ", " inst-of ", " presumably "];
                let (verb, subject) = verbs.iter().find_map(|v| Some((v, reason.about().split_once(v)?.0))).unwrap();
                assert_eq!(whole.ask(&format!("{subject}{verb}not ({object})"), semantics), Ok(Answer::No), "{object}");
            }
            ReasonKind::SetAside => assert!(reason.axioms().iter().all(|cited| cited.rank().is_some())),
            ReasonKind::Note => {}
        }
    }
    Some(explanation)
}

fn knowledge(logic: Logic) -> impl Strategy<Value = String> {
    let antecedent = prop_oneof![3 => (0..NAMES).prop_map(C::Name), 1 => concept(logic)];
    let defaults = vec((antecedent, concept(logic)).prop_map(|(sub, sup)| Ax::Usually(sub, sup)), 0..8);
    (axioms(logic, 5), defaults).prop_map(|(strict, defaults)| text(&[strict, defaults].concat()))
}

fn logics() -> impl Strategy<Value = Logic> {
    prop::sample::select(&[Logic::Network, Logic::Propositional, Logic::Shi, Logic::Shiq][..])
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn reasons_about_classes_suffice_and_are_minimal(
        (kb, c, d) in logics().prop_flat_map(|logic| (knowledge(logic), concept(logic), concept(logic))),
    ) {
        check(&kb, &format!("{c:?} isa {d:?}"), Semantics::Rational);
        for semantics in Semantics::all().take_while(|&semantics| semantics != Semantics::Inheritance) {
            check(&kb, &format!("{c:?} usually {d:?}"), semantics);
        }
    }

    #[test]
    fn reasons_about_individuals_suffice_and_are_minimal(
        (kb, class) in logics().prop_flat_map(|logic| (knowledge(logic), concept(logic))),
        individual in 0..INDIVIDUALS,
        bystanders in prop_oneof![Just(0), Just(20)],
    ) {
        let kb = (0..bystanders).fold(kb, |kb, n| kb + &format!("b{n} inst-of Bystander\n"));
        check(&kb, &format!("a{individual} inst-of {class:?}"), Semantics::Rational);
        for semantics in [Semantics::Rational, Semantics::Lexicographic] {
            check(&kb, &format!("a{individual} presumably {class:?}"), semantics);
        }
    }

    #[test]
    fn strict_reasons_suffice_and_are_minimal_with_nominals_and_chains(
        kb in axioms(Logic::Sroiq, 7),
        (c, d) in (concept(Logic::Sroiq), concept(Logic::Shi)),
    ) {
        let mut whole = reasoner(&text(&kb));
        if whole.ask(&format!("{c:?} isa {d:?}"), Semantics::Rational) != Ok(Answer::No) {
            check(&text(&kb), &format!("{c:?} isa {d:?}"), Semantics::Rational);
        }
    }
}

/// The lines that the main reason cites.
fn cited(kb: &str, query: &str) -> Vec<u32> {
    let explanation = check(kb, query, Semantics::Rational).unwrap();
    explanation.reasons()[0].axioms().iter().filter_map(|cited| cited.location().line()).collect()
}

#[test]
fn every_kind_of_axiom_can_be_a_reason() {
    for (kb, query) in [
        ("P equals A and s some B\nQ isa A\nQ isa s some C\nC isa B", "Q isa P"),
        ("A disjoint B\nC isa A\nC isa B", "C isa Nothing"),
        ("s inverse-of t\nA isa s some B\nB isa t only C", "A isa C"),
        ("symmetric s\ns(x, y)\ny inst-of s only C", "x inst-of C"),
        ("reflexive s\nA isa s only C", "A isa C"),
        ("functional s\nA isa s some B\nA isa s some C", "A isa s some (B and C)"),
        ("A isa s typical-only B\nA isa s some C", "A isa s some B"),
        ("A usually-equals B\nB isa C", "A usually C"),
    ] {
        let all = Vec::from_iter(1..=kb.lines().count() as u32);
        assert_eq!(cited(&format!("{kb}\nA isa Idle\nIdle isa s some Thing or A"), query), all, "{query}");
    }
}

#[test]
fn an_infinite_rank_is_traced_to_its_defaults() {
    let kb = "A usually B\nA usually not B\nA usually C\nD isa s some A\nE usually D or F";
    assert_eq!(cited(kb, "D isa Nothing"), [1, 2, 4]);
    assert_eq!(cited(kb, "E usually F"), [1, 2, 4, 5]);
}

#[test]
fn a_conflict_with_several_outcomes_is_argued_by_cases() {
    let kb = "A usually P\nA usually Q\nP isa R\nQ isa R\nB isa A and not (P and Q)";
    let explanation = check(kb, "B usually R", Semantics::Lexicographic).unwrap();
    let kinds: Vec<&str> = explanation.reasons().iter().map(|reason| reason.kind().as_str()).collect();
    assert_eq!(kinds, ["justification", "set-aside", "justification", "set-aside", "note", "conflict"]);
    assert_ne!(explanation.reasons()[0].axioms(), explanation.reasons()[2].axioms());
}

#[test]
fn a_long_chain_is_cited_whole_and_soon() {
    let kb: String = (0..20_000).map(|n| format!("C{n} isa C{}\n", n + 1)).collect();
    let mut reasoner = reasoner(&kb);
    let query = reasoner.parse("C0 isa C20000").unwrap();
    assert_eq!(reasoner.explain(&query, Semantics::Rational).unwrap().reasons()[0].axioms().len(), 20_000);
}
