//! The oracle against naive reasoners, and its engines and back ends against one another.

mod finite;
pub(crate) mod random;
pub(crate) mod types;

use std::collections::BTreeSet;

use proptest::collection::vec;
use proptest::prelude::*;

use crate::testing::seeded;
use crate::{Answer, Engine, ErrorKind, KnowledgeBase, Reasoner, Semantics, Solver};
use random::{Ax, C, INDIVIDUALS, Logic, NAMES, R, axioms, concept, text};
use types::Types;

fn reasoner(axioms: &[Ax]) -> Reasoner {
    Reasoner::new(KnowledgeBase::parse(&text(axioms)).unwrap())
}

/// A reasoner that leaves every choice to the SAT solver.
fn plain(axioms: &[Ax], solver: Solver) -> Reasoner {
    let mut reasoner = reasoner(axioms).with_solver(solver);
    reasoner.settings.shortcuts = false;
    reasoner
}

/// Whether an axiom follows. All do from an inconsistent knowledge base.
fn entails(reasoner: &mut Reasoner, axiom: &Ax) -> Answer {
    match reasoner.ask(&format!("{axiom:?}"), Semantics::Rational) {
        Err(error) if error.kind() == ErrorKind::Inconsistent => Answer::Yes,
        outcome => outcome.unwrap(),
    }
}

fn queries(logic: Logic) -> impl Strategy<Value = Vec<Ax>> {
    let subsumption = (concept(logic), concept(logic)).prop_map(|(sub, sup)| Ax::Isa(sub, sup));
    vec(prop_oneof![2 => subsumption, 1 => (0..INDIVIDUALS, concept(logic)).prop_map(|(a, c)| Ax::Instance(a, c))], 4)
}

fn by_types(axioms: &[Ax], query: &Ax) -> Option<bool> {
    match query {
        Ax::Isa(sub, sup) => {
            let types = Types::new(axioms, &[sub, sup])?;
            Some(!types.fits(axioms) || types.all.iter().all(|&t| !types.has(t, sub) || types.has(t, sup)))
        }
        Ax::Instance(a, class) => {
            let denied = [axioms, &[Ax::Instance(*a, class.clone().negated())]].concat();
            Some(!Types::new(&denied, &[])?.fits(&denied))
        }
        _ => None,
    }
}

/// Whether a model with at most `most` objects breaks the query.
fn has_small_counterexample(axioms: &[Ax], query: &Ax, most: usize) -> bool {
    let denials = match query.clone() {
        Ax::Instance(a, class) => vec![Ax::Instance(a, class.negated())],
        Ax::Isa(sub, sup) => {
            (0..INDIVIDUALS).map(|a| Ax::Instance(a, sub.clone().and(sup.clone().negated()))).collect()
        }
        _ => Vec::new(),
    };
    denials
        .into_iter()
        .any(|denial| (1..=most).any(|size| finite::has_model(&[axioms, std::slice::from_ref(&denial)].concat(), size)))
}

/// FL⁻ concepts.
fn frame() -> impl Strategy<Value = C> {
    let leaf =
        prop_oneof![(0..2usize).prop_map(C::Name), (0..2usize).prop_map(|r| C::Min(1, R(r, false), C::Thing.into()))];
    leaf.prop_recursive(3, 12, 2, |inner| {
        let only = |(role, filler): (usize, C)| C::Min(1, R(role, false), filler.negated().into()).negated();
        prop_oneof![
            (inner.clone(), inner.clone()).prop_map(|(left, right)| left.and(right)),
            (0..2usize, inner).prop_map(only)
        ]
    })
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn the_oracle_agrees_with_type_elimination(kb in axioms(Logic::Shi, 7), queries in queries(Logic::Shi)) {
        let mut reasoner = reasoner(&kb);
        for query in &queries {
            let answer = entails(&mut reasoner, query);
            prop_assert!(by_types(&kb, query).is_none_or(|holds| answer == holds.into()), "{query:?}: {answer}");
        }
    }

    /// With the domain closed, every model is small.
    #[test]
    fn the_oracle_agrees_with_grounding(mut kb in axioms(Logic::Sroiq, 6), queries in queries(Logic::Sroiq)) {
        kb.push(Ax::Isa(C::Thing, C::Nominal(0).or(C::Nominal(1)).or(C::Nominal(2))));
        let mut reasoner = reasoner(&kb);
        for query in &queries {
            let holds = !has_small_counterexample(&kb, query, INDIVIDUALS);
            prop_assert_eq!(entails(&mut reasoner, query), holds.into(), "{:?}", query);
        }
    }

    #[test]
    fn what_follows_has_no_small_counterexample(
        (kb, queries) in prop_oneof![Just(Logic::Shiq), Just(Logic::Sroiq)].prop_flat_map(|l| (axioms(l, 8), queries(l))),
    ) {
        let mut reasoner = reasoner(&kb);
        for query in &queries {
            prop_assert!(entails(&mut reasoner, query) != Answer::Yes || !has_small_counterexample(&kb, query, 4), "{query:?}");
        }
    }

    /// One reasoner keeps its lemmas and models from query to query, and the others start afresh.
    #[test]
    fn back_ends_and_shortcuts_change_no_answer(kb in axioms(Logic::Sroiq, 9), queries in queries(Logic::Sroiq)) {
        let mut lasting = reasoner(&kb);
        for query in &queries {
            let answer = entails(&mut lasting, query);
            for solver in [Solver::Batsat, Solver::Varisat] {
                prop_assert_eq!(entails(&mut plain(&kb, solver), query), answer, "{:?} on {:?}", query, solver);
            }
        }
    }

    #[test]
    fn graph_search_agrees_with_sat(kb in axioms(Logic::Network, 9), queries in queries(Logic::Network)) {
        let (mut graph, mut sat) = (reasoner(&kb), plain(&kb, Solver::Batsat));
        for query in &queries {
            prop_assert_eq!(entails(&mut graph, query), entails(&mut sat, query), "{:?}", query);
        }
        prop_assert_eq!((graph.stats().engine, graph.stats().sat_calls), (Engine::Graph, 0));
    }

    #[test]
    fn structural_subsumption_agrees_with_the_tableau(parts in vec(frame(), 1..5), sup in frame()) {
        let query = Ax::Isa(parts.into_iter().fold(C::Thing, C::and), sup);
        let mut structural = reasoner(&[]);
        prop_assert_eq!(entails(&mut structural, &query), entails(&mut plain(&[], Solver::Batsat), &query));
        prop_assert!(structural.stats().engine <= Engine::Structural);
    }

    #[test]
    fn classification_and_placement_agree_with_single_queries(
        (kb, new) in prop_oneof![Just(Logic::Network), Just(Logic::Sroiq)].prop_flat_map(|l| (axioms(l, 7), concept(l))),
        links in vec((0..NAMES, 0..NAMES), 0..4),
    ) {
        let kb: Vec<Ax> = links.into_iter().map(|(sub, sup)| Ax::Isa(C::Name(sub), C::Name(sup))).chain(kb).collect();
        let (mut whole, mut single) = (reasoner(&kb), reasoner(&kb));
        if whole.is_consistent().unwrap() == Answer::No {
            return Ok(());
        }
        let mut isa = |sub: &C, sup: &C| entails(&mut single, &Ax::Isa(sub.clone(), sup.clone())) == Answer::Yes;
        let classes: Vec<C> = (0..NAMES).map(C::Name).filter(|class| !isa(class, &C::Thing.negated())).collect();
        let names = |nodes: &mut dyn Iterator<Item = crate::Node<'_>>| -> BTreeSet<String> {
            nodes.flat_map(|node| node.classes()).map(|class| class.name()).collect()
        };
        let mut nearest = |class: &C, upwards: bool| -> [BTreeSet<String>; 2] {
            let mut beyond = |near: &C, far: &C| if upwards { isa(near, far) } else { isa(far, near) };
            let (same, strict): (Vec<&C>, Vec<&C>) =
                classes.iter().filter(|c| beyond(class, c)).collect::<Vec<_>>().into_iter().partition(|c| beyond(c, class));
            let direct = strict.iter().filter(|far| !strict.iter().any(|near| beyond(near, far) && !beyond(far, near)));
            [direct.map(|c| format!("{c:?}")).collect(), same.iter().map(|c| format!("{c:?}")).collect()]
        };
        let hierarchy = whole.classify().unwrap();
        prop_assert_eq!(hierarchy.unsatisfiable().count(), NAMES - classes.len());
        for class in &classes {
            let node = hierarchy.node_of(&format!("{class:?}")).unwrap();
            prop_assert_eq!([names(&mut node.parents()), names(&mut [node].into_iter())], nearest(class, true));
        }
        let placed = whole.place(&format!("{new:?}")).unwrap();
        if placed.is_satisfiable {
            let found = [names(&mut placed.parents.into_iter()), names(&mut placed.equivalent.into_iter())];
            prop_assert_eq!(found, nearest(&new, true));
            prop_assert_eq!(&names(&mut placed.children.into_iter()), &nearest(&new, false)[0]);
        }
    }
}
