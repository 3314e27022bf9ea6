//! Random theories against the definitions: every order of application, and Reiter's fixpoint. The naive side puts
//! each whole state to the oracle, and knows nothing of groups, blocks or scopes.

use std::collections::{BTreeMap, BTreeSet};

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use super::Schema;
use crate::classical::{Oracle, Problem, Settings, assertion};
use crate::formats::{QueryParser, Renderer};
use crate::model::{Concept, Kind, Name, Ontology, Question};
use crate::{Answer, ErrorKind, KnowledgeBase, ReasonKind, Reasoner, Semantics, Solver};

const KINDS: [Semantics; 3] = [Semantics::Reiter, Semantics::Inflationary, Semantics::Cautious];

/// A set of instances.
type State = u32;

struct Naive {
    ontology: Ontology,
    oracle: Oracle,
    /// With every part as an assertion, and its conclusion as text.
    instances: Vec<(Schema, String)>,
    known: BTreeMap<(State, Concept), bool>,
}

impl Naive {
    fn new(text: &str) -> Option<Self> {
        let mut ontology = KnowledgeBase::parse(text).unwrap().ontology;
        let individuals: Vec<Name> = ontology.names.of_kind(Kind::Individual).collect();
        let mut instances = Vec::new();
        for (schema, _) in Schema::all(&mut ontology) {
            for &name in &individuals {
                let renderer = Renderer::new(&ontology);
                let text = renderer.question(Question::Presumably(name, schema.consequent));
                let mut at = |concept| assertion(&mut ontology.concepts, name, concept);
                let (prerequisite, consequent) = (at(schema.prerequisite), at(schema.consequent));
                let justifications = schema.justifications.iter().copied().map(at).collect();
                instances.push((Schema { prerequisite, justifications, consequent }, text));
            }
        }
        let strict = (0..).zip(&ontology.statements).filter(|(_, statement)| !statement.defeasible);
        let strict: Vec<u32> = strict.map(|(index, _)| index).collect();
        let mut oracle = Oracle::of_statements(&mut ontology, strict.into_iter(), Settings::default());
        let is_usable = oracle.unsupported().is_empty() && oracle.is_consistent(&ontology).unwrap();
        is_usable.then_some(Self { ontology, oracle, instances, known: BTreeMap::new() })
    }

    fn members(&self, state: State) -> impl Iterator<Item = usize> + use<> {
        (0..self.instances.len()).filter(move |index| state >> index & 1 == 1)
    }

    fn admits(&mut self, state: State, concept: Concept) -> bool {
        let all: Vec<Concept> =
            self.members(state).map(|at| self.instances[at].0.consequent).chain([concept]).collect();
        let ask = || self.oracle.is_satisfiable(&self.ontology, Problem::of(&all)).unwrap();
        *self.known.entry((state, concept)).or_insert_with(ask)
    }

    fn is_justified(&mut self, index: usize, state: State) -> bool {
        self.instances[index].0.justifications.clone().into_iter().all(|one| self.admits(state, one))
    }

    /// The defaults whose prerequisite follows in one state, and whose justifications are consistent with another.
    fn applicable(&mut self, state: State, context: State) -> State {
        let all = self.members(State::MAX);
        let all =
            all.filter(|&at| !self.admits(state, !self.instances[at].0.prerequisite) && self.is_justified(at, context));
        all.map(|index| 1 << index).sum()
    }

    /// The consequents that follow, which tell one extension from another.
    fn closure(&mut self, state: State) -> State {
        self.members(State::MAX)
            .filter(|&at| !self.admits(state, !self.instances[at].0.consequent))
            .map(|at| 1 << at)
            .sum()
    }

    /// The consistent states that end some order of steps.
    fn ends(&mut self, is_cautious: bool) -> Vec<State> {
        let (mut seen, mut stack, mut ends) = (BTreeSet::new(), vec![0], Vec::new());
        while let Some(state) = stack.pop() {
            if seen.insert(state) && self.admits(state, Concept::THING) {
                let applicable = self.applicable(state, state) & !state;
                let mut next: Vec<State> = self.members(applicable).map(|index| state | 1 << index).collect();
                next.retain(|&next| !is_cautious || self.members(next).all(|index| self.is_justified(index, next)));
                ends.extend(next.is_empty().then_some(state));
                stack.extend(next);
            }
        }
        ends
    }

    fn is_fixpoint(&mut self, candidate: State) -> bool {
        let built = (0..self.instances.len()).fold(0, |state, _| self.applicable(state, candidate));
        self.admits(candidate, Concept::THING) && self.closure(built) == self.closure(candidate)
    }

    fn extensions(&mut self, semantics: Semantics) -> BTreeSet<State> {
        let states = match semantics {
            Semantics::Reiter => (0..1 << self.instances.len()).filter(|&state| self.is_fixpoint(state)).collect(),
            _ => self.ends(semantics == Semantics::Cautious),
        };
        states.into_iter().map(|state| self.closure(state)).collect()
    }

    fn holds(&mut self, state: State, query: &str) -> bool {
        let (question, _) = QueryParser::default().question(&mut self.ontology, query, "", 1).unwrap();
        let Question::Presumably(name, class) = question else { panic!("{query}") };
        let denial = assertion(&mut self.ontology.concepts, name, !class);
        !self.admits(state, denial)
    }

    fn state(&self, extension: &super::Extension) -> State {
        let texts = extension
            .defaults()
            .iter()
            .map(|one| format!("{} presumably {}", one.individual().unwrap(), one.consequent()));
        self.state_of(texts)
    }

    fn state_of(&self, texts: impl Iterator<Item = String>) -> State {
        let place = |text| self.instances.iter().position(|instance| instance.1 == text).unwrap();
        texts.map(place).fold(0, |state, index| state | 1 << index)
    }
}

/// Concepts over some classes, and over these restrictions with a class in place of `_`.
fn concept(classes: usize, restrictions: &'static [&'static str]) -> BoxedStrategy<String> {
    let literal =
        (0..classes, 0..3).prop_map(|(class, sign)| format!("{}C{class}", if sign == 0 { "not " } else { "" }));
    let restriction = (select(restrictions), literal.clone()).prop_map(|(form, filler)| form.replace('_', &filler));
    let atom = prop_oneof![3 => literal, 1 => restriction];
    let pair =
        (atom.clone(), select(&["and", "or"][..]), atom.clone()).prop_map(|(x, op, y)| format!("({x} {op} {y})"));
    prop_oneof![4 => atom, 1 => pair].boxed()
}

fn default(concept: BoxedStrategy<String>) -> impl Strategy<Value = String> {
    let prerequisite = prop_oneof![Just("Thing".to_string()), concept.clone()];
    (prerequisite, vec(concept.clone(), 0..3), concept, 0..4).prop_map(|(given, assumed, then, form)| match form {
        0 | 1 => format!("{given} usually {then}"),
        2 => format!("default {given} : {} / {then}", [vec![then.clone()], assumed].concat().join(", ")),
        _ => format!("default {given} : {} / {then}", assumed.join(", ")),
    })
}

#[derive(Clone, Debug)]
struct Case {
    text: String,
    queries: Vec<String>,
}

fn case(
    concept: BoxedStrategy<String>,
    individuals: &'static [&'static str],
    defaults: usize,
    extras: &'static [&'static str],
) -> impl Strategy<Value = Case> {
    let about =
        |verb| (select(individuals), concept.clone()).prop_map(move |(who, class)| format!("{who} {verb} {class}"));
    let axiom = (concept.clone(), select(&["isa", "isa", "equals", "disjoint"][..]), concept.clone());
    let strict = prop_oneof![axiom.prop_map(|(x, verb, y)| format!("{x} {verb} {y}")), about("inst-of")];
    let parts = (vec(default(concept.clone()), defaults / 2..=defaults), vec(strict, 0..4), vec(select(extras), 0..4));
    (parts, vec(about("presumably"), 5)).prop_map(move |((defaults, strict, extras), queries)| {
        let declared = individuals.iter().map(|name| format!("{name} inst-of Thing"));
        let lines: Vec<String> =
            declared.chain(defaults).chain(strict).chain(extras.into_iter().map(Into::into)).collect();
        Case { text: lines.join("\n"), queries }
    })
}

fn propositional() -> impl Strategy<Value = Case> {
    case(concept(5, &["_"]), &["a"], 7, &[""])
}

fn relational() -> impl Strategy<Value = Case> {
    let concept = concept(3, &["r some _", "r only _", "s only _", "inverse r only _"]);
    case(concept, &["a", "b"], 3, &["r(a, b)", "r(a, b)", "s(b, a)", "r(a, a)", "r subrole-of s", "transitive s"])
}

fn with_equality() -> impl Strategy<Value = Case> {
    let concept = concept(3, &["_", "_", "_", "r only _", "r max 1 _", "{a}", "r value b"]);
    let extras = &["r(a, a)\nr(a, b)", "r(a, a)\nr(a, b)", "r(b, a)", "functional r", ""];
    case(concept, &["a", "b"], 3, extras)
}

fn reasoner(text: &str, solver: Solver) -> Reasoner {
    Reasoner::new(KnowledgeBase::parse(text).unwrap()).with_solver(solver)
}

fn agrees_with_the_definitions(case: &Case, solver: Solver) -> Result<(), TestCaseError> {
    let Some(mut naive) = Naive::new(&case.text) else { return Ok(()) };
    let mut reasoner = reasoner(&case.text, solver);
    for semantics in KINDS {
        let expected = naive.extensions(semantics);
        // A query about a class must leave no trace in the answers about individuals.
        let _ = reasoner.ask("(C0 or C1) and (not C1 or not C2) and (C2 or r some C0) usually C0", semantics);
        let listed = match reasoner.extensions(semantics) {
            Ok(listed) => listed.map(Result::unwrap).collect(),
            Err(error) if error.kind() == ErrorKind::Inconsistent => Vec::new(),
            Err(error) => panic!("{error}"),
        };
        let mut found = Vec::new();
        for extension in listed {
            let state = naive.state(&extension);
            prop_assert_eq!(extension.is_reiter(), naive.is_fixpoint(state), "{} {:?}", semantics, extension);
            found.push(naive.closure(state));
        }
        found.sort_unstable();
        prop_assert_eq!(found, Vec::from_iter(expected.iter().copied()), "{}", semantics);
        for text in case.queries.iter().filter(|_| !expected.is_empty()) {
            let verdicts: Vec<bool> = expected.iter().map(|&state| naive.holds(state, text)).collect();
            let query = reasoner.parse(text).unwrap();
            let answers = [reasoner.answer(&query, semantics), reasoner.answer_credulously(&query, semantics)];
            let wanted = [!verdicts.contains(&false), verdicts.contains(&true)].map(|holds| Ok(Answer::from(holds)));
            prop_assert_eq!(answers, wanted, "{} {}", semantics, text);
        }
        if !expected.is_empty() {
            explanation_is_sound(&mut reasoner, &mut naive, &expected, &case.queries[0], semantics)?;
        }
    }
    Ok(())
}

/// The witness is part of an extension that bears out the answer, and is enough to do so.
fn explanation_is_sound(
    reasoner: &mut Reasoner,
    naive: &mut Naive,
    extensions: &BTreeSet<State>,
    text: &str,
    semantics: Semantics,
) -> Result<(), TestCaseError> {
    let query = reasoner.parse(text).unwrap();
    for explanation in [reasoner.explain(&query, semantics), reasoner.explain_credulously(&query, semantics)] {
        let explanation = explanation.unwrap();
        let (holds, reasons) = (explanation.answer() == Answer::Yes, explanation.reasons());
        prop_assert_eq!(reasons[0].kind() == ReasonKind::Justification, holds);
        let witness = naive.state_of(reasons.iter().flat_map(|reason| reason.facts()).cloned());
        prop_assert!(extensions.iter().any(|&state| witness & !state == 0 && naive.holds(state, text) == holds));
        prop_assert_eq!(naive.holds(witness, text), holds);
    }
    Ok(())
}

proptest! {
    #![proptest_config(crate::testing::seeded(60))]

    #[test]
    fn propositional_theories_agree_with_the_definitions(case in propositional()) {
        agrees_with_the_definitions(&case, Solver::Batsat)?;
    }

    #[test]
    fn related_individuals_agree_with_the_definitions(case in relational()) {
        agrees_with_the_definitions(&case, Solver::Batsat)?;
    }

    #[test]
    fn counting_and_nominals_agree_with_the_definitions(case in with_equality()) {
        agrees_with_the_definitions(&case, Solver::Batsat)?;
    }

    #[test]
    fn usually_is_about_one_more_individual(case in prop_oneof![propositional(), relational(), with_equality()]) {
        let [subject, class] = [0, 1].map(|at| case.queries[at].splitn(3, ' ').last().unwrap());
        let mut plain = reasoner(&case.text, Solver::Batsat);
        let mut extended = reasoner(&format!("{}\nguest inst-of {subject}", case.text), Solver::Batsat);
        for semantics in KINDS {
            if plain.ask(&format!("{subject} isa Nothing"), semantics) == Ok(Answer::No) {
                let usually = plain.ask(&format!("{subject} usually {class}"), semantics);
                let presumably = extended.ask(&format!("guest presumably {class}"), semantics);
                prop_assert_eq!(usually.map_err(|e| e.kind()), presumably.map_err(|e| e.kind()), "{}", semantics);
            }
        }
    }

    /// Propositions 1 to 3 of the paper, of the extensions that are listed.
    #[test]
    fn the_kinds_of_extension_relate_as_the_paper_says(case in propositional()) {
        let Some(mut naive) = Naive::new(&case.text) else { return Ok(()) };
        let mut reasoner = reasoner(&case.text, Solver::Varisat);
        let [reiter, inflationary, cautious] = KINDS.map(|semantics| {
            let states: Vec<State> = reasoner.extensions(semantics).into_iter().flatten().map(|e| naive.state(&e.unwrap())).collect();
            BTreeMap::from_iter(states.into_iter().map(|state| (naive.closure(state), state)))
        });
        prop_assert!(!cautious.is_empty());
        prop_assert!(reiter.keys().all(|one| inflationary.contains_key(one) && cautious.contains_key(one)));
        for (closure, &state) in &inflationary {
            if naive.members(state).all(|index| naive.is_justified(index, state)) {
                prop_assert!(reiter.contains_key(closure) && cautious.contains_key(closure));
            }
        }
        for (&closure, &state) in &cautious {
            if naive.applicable(state, state) & !closure == 0 {
                prop_assert!(reiter.contains_key(&closure) && inflationary.contains_key(&closure));
            }
            // It can be extended to an inflationary one, unless going on from it meets a contradiction.
            let end = (0..naive.instances.len()).fold(state, |state, _| {
                let next = naive.applicable(state, state) & !state;
                state | next & next.wrapping_neg()
            });
            prop_assert!(!naive.admits(end, Concept::THING) || inflationary.keys().any(|&other| closure & !other == 0));
        }
    }
}
