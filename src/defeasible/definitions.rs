//! The finer closures and the presumptions about individuals, against enumeration from their definitions.
//! The enumeration takes only the ranks and classical satisfiability from the reasoner.

use std::collections::BTreeMap;

use proptest::collection::vec;
use proptest::prelude::*;

use super::{Closure, Theory};
use crate::classical::tests::random::{Ax, C, Logic, NAMES, R, axioms, concept, text};
use crate::classical::{Problem, assertion};
use crate::model::{Concept, Concepts, Kind, Name, Ontology, Question};
use crate::testing::seeded;
use crate::{Answer, KnowledgeBase, Reasoner, Semantics};

/// A set of defaults, by position.
type Set = usize;

fn is_subset(one: Set, other: Set) -> bool {
    one & !other == 0
}

struct Naive {
    theory: Theory,
    ontology: Ontology,
    /// The materialisation and the rank of each default of finite rank.
    defaults: Vec<(Concept, u32)>,
    questions: Vec<Question>,
}

impl Naive {
    /// `None` for an inconsistent knowledge base, and for one with something unsupported.
    fn new(kb: &str, queries: &[String]) -> Option<Self> {
        let mut reasoner = Reasoner::new(KnowledgeBase::parse(kb).unwrap());
        let read = |query: &String| reasoner.parse(query).and_then(|query| reasoner.question(&query)).unwrap();
        let questions: Vec<Question> = queries.iter().map(read).collect();
        let (theory, ontology) = reasoner.theory().ok()?;
        theory.oracle.focus_on_statements(ontology, &Vec::from_iter(0..ontology.statements.len() as u32));
        theory.prepare(ontology, &[]).unwrap();
        let ranked = theory.oracle.defaults().iter().enumerate().filter_map(|(index, default)| {
            Some((ontology.concepts.implies(default.antecedent, default.consequent), theory.ranks.get(index)?))
        });
        let defaults = ranked.collect();
        let asked: Vec<Concept> = questions.iter().flat_map(|q| q.concepts(&mut ontology.concepts)).collect();
        let is_supported = asked.iter().all(|&concept| theory.oracle.concept_flaw(ontology, concept).is_none());
        (is_supported && theory.oracle.unsupported().is_empty()).then(|| Self {
            theory: theory.clone(),
            ontology: ontology.clone(),
            defaults,
            questions,
        })
    }

    fn concepts(&mut self) -> &mut Concepts {
        &mut self.ontology.concepts
    }

    fn is_satisfiable(&mut self, concepts: &[Concept]) -> bool {
        self.theory.oracle.is_satisfiable(&self.ontology, Problem::of(concepts)).unwrap()
    }

    fn sets(&self) -> std::ops::Range<Set> {
        0..1 << self.defaults.len()
    }

    fn with_rank(&self, wanted: impl Fn(u32) -> bool) -> Set {
        self.defaults.iter().enumerate().filter(|(_, (_, rank))| wanted(*rank)).map(|(bit, _)| 1 << bit).sum()
    }

    /// The violations by rank, from the highest down.
    fn tiers(&self, violated: Set) -> Vec<Set> {
        (0..self.defaults.len() as u32).rev().map(|rank| violated & self.with_rank(|other| other == rank)).collect()
    }

    fn satisfying(&mut self, kept: Set) -> Concept {
        let kept = self.defaults.iter().enumerate().filter(|(bit, _)| kept >> bit & 1 == 1);
        self.ontology.concepts.and(kept.map(|(_, &(holds, _))| holds))
    }

    fn violating_exactly(&mut self, violated: Set) -> Concept {
        let each = self.defaults.iter().enumerate().map(|(bit, (holds, _))| holds.negated_if(violated >> bit & 1 == 1));
        self.ontology.concepts.and(each)
    }

    fn system_w(&mut self, subject: Concept, property: Concept) -> bool {
        let all: Vec<(Set, Concept)> = self.sets().map(|set| (set, self.violating_exactly(set))).collect();
        let possible: Vec<_> = all.into_iter().filter(|&(_, exact)| self.is_satisfiable(&[subject, exact])).collect();
        possible.iter().all(|&(set, exact)| {
            let is_better = |&(other, _): &(Set, Concept)| {
                let difference = self.tiers(other).into_iter().zip(self.tiers(set)).find(|(one, other)| one != other);
                difference.is_some_and(|(theirs, ours)| is_subset(theirs, ours))
            };
            possible.iter().any(is_better) || !self.is_satisfiable(&[subject, exact, !property])
        })
    }

    fn relevant(&mut self, subject: Concept, property: Concept, is_minimal: bool) -> bool {
        let all: Vec<Concept> = self.sets().map(|set| self.satisfying(set)).collect();
        let conflicts: Vec<Set> = self.sets().filter(|&set| !self.is_satisfiable(&[subject, all[set]])).collect();
        let least =
            conflicts.iter().filter(|&&set| conflicts.iter().all(|&other| other == set || !is_subset(other, set)));
        let lowest = |set: Set| self.tiers(set).into_iter().rfind(|&tier| tier != 0).unwrap_or(0);
        let relevant = least.fold(0, |relevant, &set| relevant | if is_minimal { lowest(set) } else { set });
        let mut kept = self.with_rank(|_| true);
        for rank in 0..self.defaults.len() as u32 {
            if conflicts.contains(&kept) {
                kept &= !(relevant & self.with_rank(|other| other == rank));
            }
        }
        !self.is_satisfiable(&[subject, all[kept], !property])
    }

    /// For each Pareto-minimal vector of scores, the assertions that say that the individuals have them.
    fn minimal_scores(&mut self, counting: bool) -> Vec<Vec<Concept>> {
        let mut scores: BTreeMap<Vec<u32>, Vec<Concept>> = BTreeMap::new();
        for set in self.sets() {
            let counts: Vec<u32> = self.tiers(set).into_iter().map(Set::count_ones).collect();
            let highest = counts.iter().skip_while(|&&count| count == 0).count() as u32;
            scores.entry(if counting { counts } else { vec![highest] }).or_default().push(self.violating_exactly(set));
        }
        let scores: Vec<Concept> = scores.into_values().map(|ways| self.concepts().or(ways)).collect();
        let mut vectors: Vec<(Vec<usize>, Vec<Concept>)> = vec![Default::default()];
        for name in Vec::from_iter(self.ontology.names.of_kind(Kind::Individual)) {
            for (vector, facts) in std::mem::take(&mut vectors) {
                for (position, &score) in scores.iter().enumerate() {
                    let facts = [&facts[..], &[assertion(self.concepts(), name, score)]].concat();
                    if self.is_satisfiable(&facts) {
                        vectors.push(([&vector[..], &[position]].concat(), facts));
                    }
                }
            }
        }
        let dominates = |one: &[usize], other: &[usize]| one != other && one.iter().zip(other).all(|(a, b)| a <= b);
        let minimal = vectors.iter().filter(|(ours, _)| !vectors.iter().any(|(theirs, _)| dominates(theirs, ours)));
        minimal.map(|(_, facts)| facts.clone()).collect()
    }

    fn holds_in_all(&mut self, models: &[Vec<Concept>], name: Name, class: Concept) -> bool {
        let denial = assertion(self.concepts(), name, !class);
        !models.iter().any(|facts| self.is_satisfiable(&[&facts[..], &[denial]].concat()))
    }
}

fn name() -> impl Strategy<Value = C> + Clone {
    (0..NAMES).prop_map(C::Name)
}

/// Mostly literals, and limits on literals: those make conflicts, within an object and between neighbours.
fn simple(logic: Logic) -> BoxedStrategy<C> {
    let literal = prop_oneof![name(), name().prop_map(C::negated)];
    let role = (0..3usize, proptest::bool::weighted(0.2)).prop_map(|(role, inverse)| R(role, inverse));
    let only = (role, literal.clone()).prop_map(|(role, filler)| C::Min(1, role, filler.into()).negated());
    prop_oneof![4 => literal, if logic >= Logic::Shi { 3 } else { 0 } => only, 2 => concept(logic)].boxed()
}

fn theory(logic: Logic, defaults: std::ops::Range<usize>) -> impl Strategy<Value = Vec<Ax>> {
    let antecedent = prop_oneof![6 => name(), 1 => Just(C::Thing), 1 => concept(logic)];
    let defaults = vec((antecedent, simple(logic)).prop_map(|(sub, sup)| Ax::Usually(sub, sup)), defaults);
    let hierarchy = vec((name(), name()).prop_map(|(sub, sup)| Ax::Isa(sub, sup)), 0..3);
    (axioms(logic, 3), hierarchy, defaults).prop_map(|parts| <[_; 3]>::from(parts).concat())
}

fn assertions(logic: Logic) -> impl Strategy<Value = Vec<Ax>> {
    let class = prop_oneof![3 => name(), 1 => simple(logic)];
    let classes = vec((0..4usize, class).prop_map(|(a, class)| Ax::Instance(a, class)), 3..7);
    let links = vec((0..3usize, 0..4usize, 0..4usize).prop_map(|(role, a, b)| Ax::Related(role, a, b)), 2..8);
    (classes, links).prop_map(|parts| <[_; 2]>::from(parts).concat())
}

fn logics() -> impl Strategy<Value = Logic> {
    prop_oneof![2 => Just(Logic::Propositional), 4 => Just(Logic::Shi), 1 => Just(Logic::Shiq), 1 => Just(Logic::Sroiq)]
}

/// A knowledge base, with subjects and properties to ask about.
fn class_cases() -> impl Strategy<Value = (Vec<Ax>, Vec<(C, C)>)> {
    logics().prop_flat_map(|logic| {
        let subject = (name(), simple(logic), prop_oneof![Just(C::Thing), simple(logic)]);
        (theory(logic, 4..8), vec((subject.prop_map(|(a, b, c)| a.and(b).and(c)), simple(logic)), 4))
    })
}

fn individual_cases() -> impl Strategy<Value = (Vec<Ax>, Vec<Ax>, Vec<C>)> {
    logics().prop_flat_map(|logic| (theory(logic, 2..5), assertions(logic), vec(simple(logic), 2)))
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn the_finer_closures_agree_with_their_definitions((kb, pairs) in class_cases()) {
        let queries: Vec<String> = pairs.iter().map(|(c, d)| format!("{c:?} usually {d:?}")).collect();
        let Some(mut naive) = Naive::new(&text(&kb), &queries) else { return Ok(()) };
        let mut reasoner = Reasoner::new(KnowledgeBase::parse(&text(&kb)).unwrap());
        for (query, question) in queries.iter().zip(naive.questions.clone()) {
            let [c, d] = question.concepts(naive.concepts());
            for (semantics, closure, holds) in [
                (Semantics::RelevantBasic, Closure::RelevantBasic, naive.relevant(c, d, false)),
                (Semantics::RelevantMinimal, Closure::RelevantMinimal, naive.relevant(c, d, true)),
                (Semantics::SystemW, Closure::SystemW, naive.system_w(c, d)),
            ] {
                prop_assert_eq!(reasoner.ask(query, semantics).unwrap(), Answer::from(holds), "{}: {}", semantics, query);
                let witness = naive.theory.normal_with(&mut naive.ontology, c, !d, closure).unwrap();
                prop_assert_eq!(witness.is_none(), holds, "witness, {}: {}", semantics, query);
            }
        }
    }

    #[test]
    fn typical_superclasses_are_what_queries_say(kb in logics().prop_flat_map(|logic| theory(logic, 4..9))) {
        let mut reasoner = Reasoner::new(KnowledgeBase::parse(&text(&kb)).unwrap());
        for semantics in Semantics::all().take(6) {
            let Some(hierarchy) = reasoner.classify_under(semantics).ok().filter(|h| h.is_exact()) else { break };
            let mut listed = Vec::new();
            for node in hierarchy.nodes() {
                let above = hierarchy.typical_ancestors(node).into_iter().flat_map(|above| above.classes());
                listed.extend(above.flat_map(|sup| node.classes().map(move |sub| (sub.name(), sup.name()))));
            }
            for (sub, sup) in (0..NAMES * NAMES).map(|n| (format!("A{}", n / NAMES), format!("A{}", n % NAMES))) {
                let mut holds = |verb| reasoner.ask(&format!("{sub} {verb} {sup}"), semantics).unwrap() == Answer::Yes;
                let is_typical = holds("usually") && !holds("isa");
                prop_assert_eq!(listed.contains(&(sub.clone(), sup.clone())), is_typical, "{} {} {}", semantics, sub, sup);
            }
        }
    }

    #[test]
    fn presumptions_hold_in_the_pareto_minimal_models((kb, facts, classes) in individual_cases()) {
        let kb = text(&[kb, facts].concat()) + "individual a3\n";
        let queries: Vec<String> = classes.iter().map(|class| format!("a0 presumably {class:?}")).collect();
        let Some(mut naive) = Naive::new(&kb, &queries) else { return Ok(()) };
        let mut reasoner = Reasoner::new(KnowledgeBase::parse(&kb).unwrap());
        let names: Vec<Name> = naive.ontology.names.of_kind(Kind::Individual).collect();
        for (semantics, closure) in [(Semantics::Rational, Closure::Rational), (Semantics::Lexicographic, Closure::Lexicographic)] {
            let models = naive.minimal_scores(closure == Closure::Lexicographic);
            for (written, question) in classes.iter().zip(naive.questions.clone()) {
                let ([_, class], mut expected) = (question.concepts(naive.concepts()), [Vec::new(), Vec::new()]);
                for &name in &names {
                    let (holds, text) = (naive.holds_in_all(&models, name, class), naive.ontology.names.text(name).to_owned());
                    let query = format!("{text} presumably {written:?}");
                    prop_assert_eq!(reasoner.ask(&query, semantics).unwrap(), Answer::from(holds), "{}: {}", semantics, query);
                    let witness = naive.theory.presumed_with(&mut naive.ontology, name, !class, closure).unwrap();
                    prop_assert_eq!(witness.is_none(), holds, "witness, {}: {}", semantics, query);
                    expected[usize::from(!naive.holds_in_all(&[Vec::new()], name, class))].extend(holds.then_some(text));
                }
                let found = reasoner.instances(&format!("{written:?}"), semantics).unwrap();
                let found = [found.certain, found.presumed].map(|all| Vec::from_iter(all.iter().map(|one| one.name())));
                prop_assert_eq!(found, expected, "{}: {:?}", semantics, written);
            }
            let mut all: Vec<Concept> = naive.ontology.names.of_kind(Kind::Class).map(|name| naive.ontology.concepts.class(name)).collect();
            all.retain(|&class| naive.holds_in_all(&models, names[0], class));
            all.sort_unstable();
            prop_assert_eq!(naive.theory.presumed_classes(&mut naive.ontology, names[0], closure).unwrap(), all);
        }
    }
}
