//! Repairs against what they promise, checked by reasoning on the whole result.

use proptest::prelude::*;

use crate::classical::tests::random::{Logic, axioms, text};
use crate::model::Axiom;
use crate::testing::seeded;
use crate::{ErrorKind, KnowledgeBase, Reasoner};

/// How many classes are unsatisfiable, which is more than all where there is no model.
fn defects(kb: &KnowledgeBase) -> usize {
    let (found, _) = Reasoner::new(kb.clone()).defects().unwrap();
    if found.contains(&None) { usize::MAX } else { found.len() }
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn all_that_can_be_mended_is_and_no_change_is_needless(
        kb in prop_oneof![axioms(Logic::Network, 9), axioms(Logic::Propositional, 8), axioms(Logic::Shi, 9)],
    ) {
        let kb = KnowledgeBase::parse(&text(&kb)).unwrap();
        let mut weakest = kb.clone();
        weakest.ontology.statements.iter_mut().for_each(|s| s.defeasible = matches!(s.axiom, Axiom::SubClass(..)));
        let relaxation = match Reasoner::new(kb).relax() {
            Err(error) => {
                prop_assert_eq!((error.kind(), defects(&weakest)), (ErrorKind::Inconsistent, usize::MAX));
                return Ok(());
            }
            Ok(relaxation) => relaxation,
        };
        let (result, left) = (&relaxation.knowledge_base, relaxation.unmended.len());
        prop_assert_eq!([defects(result), defects(&weakest)], [left; 2]);
        let marked: Vec<usize> = (0..result.len()).filter(|&at| result.ontology.statements[at].defeasible).collect();
        prop_assert_eq!(marked.len(), relaxation.changes.len());
        for at in marked {
            let mut undone = result.clone();
            undone.ontology.statements[at].defeasible = false;
            prop_assert!(defects(&undone) > left);
        }
    }
}

#[test]
fn the_most_general_axiom_gives_way() {
    for (kb, expected) in [
        ("P isa not F\nP isa B\nB isa A\nA isa F", &["A usually F"][..]),
        ("P isa B\nB isa F\nP isa W\nF disjoint W", &["B usually F"]),
        ("B isa F\nP isa B\nP isa not F\nS isa P\nS isa F", &["B usually F", "P usually not F"]),
        ("Z isa r some P\nP isa B\nP isa not F\nB isa F", &["B usually F"]),
    ] {
        let changes = Reasoner::new(KnowledgeBase::parse(kb).unwrap()).relax().unwrap().changes;
        assert_eq!(Vec::from_iter(changes.iter().map(|change| &change.after)), expected, "{kb}");
    }
}
