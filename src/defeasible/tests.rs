//! The closures against their definitions over explicit types, and the laws that they must obey.

use proptest::collection::vec;
use proptest::prelude::*;

use crate::classical::tests::random::{Ax, C, Logic, NAMES, axioms, concept, text};
use crate::classical::tests::types::{Type, Types};
use crate::testing::seeded;
use crate::{Answer, Engine, KnowledgeBase, Reasoner, Semantics, Solver};

const CLOSURES: [Semantics; 3] = [Semantics::Ranked, Semantics::Rational, Semantics::Lexicographic];

/// The closures as the papers define them.
struct Naive {
    types: Types,
    defaults: Vec<(C, C)>,
    /// `None` is infinite.
    ranks: Vec<Option<usize>>,
}

impl Naive {
    fn new(kb: &[Ax], asked: &[&C]) -> Option<Self> {
        let default = |axiom: &Ax| if let Ax::Usually(c, d) = axiom { Some((c.clone(), d.clone())) } else { None };
        let mut naive = Self {
            types: Types::new(kb, asked)?,
            defaults: kb.iter().filter_map(default).collect(),
            ranks: Vec::new(),
        };
        loop {
            naive.ranks = vec![None; naive.defaults.len()];
            for rank in 0..naive.defaults.len() {
                let left: Vec<usize> = (0..naive.ranks.len()).filter(|&d| naive.ranks[d].is_none()).collect();
                let mut normal = naive.types.all.clone();
                normal.retain(|&t| !left.iter().any(|&d| naive.violates(t, d)));
                for d in left.into_iter().filter(|&d| normal.iter().any(|&t| naive.types.has(t, &naive.defaults[d].0)))
                {
                    naive.ranks[d] = Some(rank);
                }
            }
            let is_empty = |t: Type| {
                naive.defaults.iter().zip(&naive.ranks).any(|((c, _), r)| r.is_none() && naive.types.has(t, c))
            };
            let left: Vec<Type> = naive.types.all.iter().copied().filter(|&t| !is_empty(t)).collect();
            if left.len() == naive.types.all.len() {
                return Some(naive);
            }
            naive.types.all = left;
            naive.types.eliminate();
        }
    }

    fn violates(&self, t: Type, default: usize) -> bool {
        self.types.has(t, &self.defaults[default].0) && !self.types.has(t, &self.defaults[default].1)
    }

    /// Lower is more normal.
    fn score(&self, t: Type, counting: bool) -> Vec<usize> {
        let mut counts = vec![0; self.defaults.len()];
        (0..self.defaults.len())
            .filter(|&d| self.violates(t, d))
            .filter_map(|d| self.ranks[d])
            .for_each(|r| counts[r] += 1);
        counts.reverse();
        if counting { counts } else { vec![counts.iter().skip_while(|&&count| count == 0).count()] }
    }

    fn usually(&self, subject: &C, property: &C, counting: bool) -> bool {
        let instances = || self.types.all.iter().copied().filter(|&t| self.types.has(t, subject));
        let best = instances().map(|t| self.score(t, counting)).min();
        instances().all(|t| self.types.has(t, property) || Some(self.score(t, counting)) > best)
    }
}

/// A terminology with defaults, no two of which can be the same.
fn theory(logic: Logic) -> impl Strategy<Value = Vec<Ax>> {
    let antecedent = prop_oneof![3 => (0..NAMES).prop_map(C::Name), 1 => concept(logic)];
    (axioms(logic, 2), vec((antecedent, concept(logic)), 1..9)).prop_map(|(mut kb, defaults)| {
        kb.retain(|axiom| !matches!(axiom, Ax::Instance(..) | Ax::Related(..)));
        let stated: Vec<Ax> = defaults.into_iter().map(|(c, d)| Ax::Usually(c, d)).collect();
        let read = KnowledgeBase::parse(&text(&stated)).unwrap().ontology.statements;
        let is_first = |at: usize| !read[..at].iter().any(|earlier| earlier.axiom == read[at].axiom);
        kb.extend(stated.into_iter().enumerate().filter(|&(at, _)| is_first(at)).map(|(_, default)| default));
        kb
    })
}

fn logics() -> impl Strategy<Value = Logic> {
    prop_oneof![Just(Logic::Network), Just(Logic::Propositional), Just(Logic::Shi)]
}

/// `None` for an inconsistent knowledge base.
fn reasoner(text: &str) -> Option<Reasoner> {
    let mut reasoner = Reasoner::new(KnowledgeBase::parse(text).unwrap());
    (reasoner.is_consistent().unwrap() == Answer::Yes).then_some(reasoner)
}

fn usually(reasoner: &mut Reasoner, subject: &C, property: &C, semantics: Semantics) -> bool {
    reasoner.ask(&format!("{subject:?} usually {property:?}"), semantics).unwrap() == Answer::Yes
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn ranks_and_closures_agree_with_their_definitions(
        (kb, queries) in logics().prop_flat_map(|l| (theory(l), vec((concept(l), concept(l)), 3))),
    ) {
        let Some(naive) = Naive::new(&kb, &[]) else { return Ok(()) };
        let Some(mut reasoner) = reasoner(&text(&kb)) else {
            prop_assert!(naive.types.all.is_empty());
            return Ok(());
        };
        for (c, d) in &queries {
            let Some(naive) = Naive::new(&kb, &[c, d]) else { continue };
            let denied = Naive::new(&[&kb[..], &[Ax::Usually(c.clone(), d.clone().negated())]].concat(), &[]).unwrap();
            let ranked = !denied.types.all.iter().any(|&t| denied.types.has(t, c));
            let expected = [ranked, naive.usually(c, d, false), naive.usually(c, d, true)];
            prop_assert_eq!(CLOSURES.map(|semantics| usually(&mut reasoner, c, d, semantics)), expected, "{:?}", (c, d));
        }
        let ranking = reasoner.ranking().unwrap();
        prop_assert_eq!(ranking.defaults().map(|d| d.rank().map(|rank| rank as usize)).collect::<Vec<_>>(), naive.ranks);
    }

    #[test]
    fn the_closures_obey_the_klm_postulates(
        (kb, [a, b, c]) in prop_oneof![logics(), Just(Logic::Shiq)].prop_flat_map(|l| (theory(l), [(); 3].map(|()| concept(l)))),
    ) {
        let Some(mut reasoner) = reasoner(&text(&kb)) else { return Ok(()) };
        let (both, either) = (|x: &C, y: &C| x.clone().and(y.clone()), |x: &C, y: &C| x.clone().or(y.clone()));
        let mut weaker = false;
        for semantics in CLOSURES {
            let mut holds = |subject: &C, property: &C| usually(&mut reasoner, subject, property, semantics);
            let (ab, ac, abc) = (holds(&a, &b), holds(&a, &c), holds(&both(&a, &b), &c));
            prop_assert!(holds(&a, &a), "reflexivity");
            prop_assert_eq!(holds(&either(&both(&a, &b), &both(&a, &b.clone().negated())), &c), ac, "left equivalence");
            prop_assert!(!ac || holds(&a, &either(&b, &c)), "right weakening");
            prop_assert_eq!(ab && ac, holds(&a, &both(&b, &c)), "and");
            prop_assert!(!(ac && holds(&b, &c)) || holds(&either(&a, &b), &c), "or");
            prop_assert!(!ab || ac == abc, "cut and cautious monotony");
            prop_assert!(semantics == Semantics::Ranked || !ac || abc || holds(&a, &b.clone().negated()), "rational monotony");
            prop_assert!(!std::mem::replace(&mut weaker, ac) || ac, "each closure contains the one before");
        }
    }

    #[test]
    fn answers_survive_renaming_reordering_and_the_other_back_end(
        kb in (theory(Logic::Sroiq), axioms(Logic::Sroiq, 3)).prop_map(|(one, other)| [one, other].concat()),
        (c, d) in (concept(Logic::Sroiq), concept(Logic::Sroiq)),
    ) {
        let rename = |text: &str| text.replace('A', "Z").replace("Z0", "B").replace("r0", "s").replace("a1", "x");
        let (written, query) = (text(&kb), format!("{c:?} usually {d:?}"));
        let reversed = rename(&written).lines().rev().collect::<Vec<_>>().join("\n");
        let (one, other) = (reasoner(&written), reasoner(&reversed));
        prop_assert_eq!(one.is_some(), other.is_some());
        if let Some((mut one, mut other)) = one.zip(other.map(|other| other.with_solver(Solver::Varisat))) {
            for semantics in CLOSURES {
                prop_assert_eq!(one.ask(&query, semantics), other.ask(&rename(&query), semantics));
            }
        }
    }

    #[test]
    fn rational_closure_of_a_network_needs_no_sat_call(kb in theory(Logic::Network), c in concept(Logic::Network), d in concept(Logic::Network)) {
        let Some(mut reasoner) = reasoner(&text(&kb)) else { return Ok(()) };
        usually(&mut reasoner, &c, &d, Semantics::Rational);
        prop_assert_eq!((reasoner.stats().engine, reasoner.stats().sat_calls), (Engine::Graph, 0));
    }
}
