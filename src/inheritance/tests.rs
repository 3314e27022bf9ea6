//! The sweep, the SAT encoding, the extensions and the explanations against the literal definition by paths.

use std::collections::BTreeSet;

use proptest::collection::vec;
use proptest::prelude::*;

use super::search::Encoding;
use super::trace::Rival;
use super::*;
use crate::KnowledgeBase;
use crate::model::{Axiom, Kind, Position};

const MODES: [Mode; 3] = [Mode::Skeptical, Mode::Credulous, Mode::Blocking];

/// From, to a greater node, and whether it is positive.
type Arrow = (usize, usize, bool);

/// Indices of arrows.
type Walk = Vec<usize>;

/// The definitions, on explicit sets of paths from node 0.
struct Definition<'a>(&'a [Arrow]);

impl Definition<'_> {
    fn last(&self, path: &[usize]) -> Arrow {
        self.0[path[path.len() - 1]]
    }

    fn constructible(&self, context: &[Walk]) -> Vec<Walk> {
        let positive = context.iter().filter(|path| self.last(path).2).map(|path| (&path[..], self.last(path).1));
        let continuations = |(path, end): (&[usize], usize)| -> Vec<Walk> {
            (0..self.0.len()).filter(|&arrow| self.0[arrow].0 == end).map(|arrow| [path, &[arrow]].concat()).collect()
        };
        positive.chain([(&[][..], 0)]).flat_map(continuations).collect()
    }

    fn is_conflicted(&self, path: &[usize], context: &[Walk]) -> bool {
        let (_, end, sign) = self.last(path);
        context.iter().map(|other| self.last(other)).any(|(_, other_end, other)| other_end == end && other != sign)
    }

    fn preempts(&self, (v, y, other): Arrow, path: &[usize], context: &[Walk]) -> bool {
        let (u, end, sign) = self.last(path);
        let passes_v_to_u = |via: &Walk| {
            matches!(self.last(via), (_, to, true) if to == u) && via.iter().any(|&arrow| self.0[arrow].0 == v)
        };
        y == end && other != sign && context.iter().any(passes_v_to_u)
    }

    /// Constructible and not pre-empted.
    fn arguments(&self, context: &[Walk]) -> Vec<Walk> {
        let stands = |path: &Walk| !self.0.iter().any(|&arrow| self.preempts(arrow, path, context));
        self.constructible(context).into_iter().filter(stands).collect()
    }

    /// Grows contexts node by node, with each subset of the signs at each node that `admit` allows.
    fn grow(&self, admit: impl Fn(&[Walk], &[Walk]) -> bool) -> BTreeSet<Vec<Walk>> {
        (1..NODES).fold(BTreeSet::from([Vec::new()]), |contexts, node| {
            let mut grown = BTreeSet::new();
            for context in contexts {
                let offered: Vec<_> = self.arguments(&context).into_iter().filter(|p| self.last(p).1 == node).collect();
                for signs in [&[][..], &[true], &[false], &[true, false]] {
                    let taken: Vec<_> = offered.iter().filter(|p| signs.contains(&self.last(p).2)).cloned().collect();
                    grown.extend(admit(&offered, &taken).then(|| [context.clone(), taken].concat()));
                }
            }
            grown
        })
    }

    /// The sets that hold exactly the paths that are inheritable in them.
    fn extensions(&self) -> BTreeSet<Vec<Walk>> {
        self.grow(|offered, taken| offered.iter().all(|path| taken.contains(path) != self.is_conflicted(path, taken)))
    }

    fn blocked(&self) -> BTreeSet<Vec<Walk>> {
        self.grow(|offered, taken| offered.iter().all(|path| taken.contains(path) != self.is_conflicted(path, offered)))
    }

    fn contexts(&self, mode: Mode) -> BTreeSet<Vec<Walk>> {
        if mode == Mode::Blocking { self.blocked() } else { self.extensions() }
    }

    fn conclusions(&self, context: &[Walk]) -> BTreeSet<(usize, bool)> {
        context.iter().map(|path| (self.last(path).1, self.last(path).2)).collect()
    }

    fn holds(&self, contexts: &BTreeSet<Vec<Walk>>, goal: (usize, bool), mode: Mode) -> bool {
        let mut verdicts = contexts.iter().map(|context| self.conclusions(context).contains(&goal));
        if mode == Mode::Credulous { verdicts.any(|holds| holds) } else { verdicts.all(|holds| holds) }
    }

    /// Whether the explanation is true of this context.
    fn bears_out(&self, context: &[Walk], explanation: &Trace, (node, sign): (usize, bool)) -> bool {
        let arguments = self.arguments(context);
        let is_defeated = |Rival { path, link, defeat, by }: &Rival| {
            let prefix = &path.links[..=path.links.iter().position(|arrow| arrow == link).unwrap()];
            let (opposing, constructible) = (self.last(&by.links), self.constructible(context));
            let is_cause = match defeat {
                Defeat::Preempted => self.preempts(opposing, prefix, context),
                Defeat::Conflicted => {
                    arguments.contains(&by.links) && self.is_conflicted(prefix, std::slice::from_ref(&by.links))
                }
            };
            let is_path =
                path.links.windows(2).all(|pair| matches!(self.0[pair[0]], (_, to, true) if to == self.0[pair[1]].0));
            let is_stopped = constructible.contains(&prefix.to_vec()) && !context.contains(&prefix.to_vec());
            is_cause && is_path && is_stopped && constructible.contains(&by.links) && self.last(&path.links).1 == node
        };
        let shortest = context.iter().filter(|path| self.last(path).1 == node).map(Vec::len).min();
        explanation.rivals.iter().all(is_defeated)
            && explanation.winner.as_ref().map(|winner| winner.links.len()) == shortest
            && explanation.winner.iter().all(|winner| context.contains(&winner.links))
            && explanation.holds == explanation.winner.as_ref().is_some_and(|winner| winner.positive == sign)
    }
}

const NODES: usize = 9;

fn arrows() -> impl Strategy<Value = Vec<Arrow>> {
    let arrow = (0..NODES - 1, 1..5usize, proptest::bool::weighted(0.7));
    let opening = [(0, 1, true), (0, 2, true)];
    vec(arrow.prop_map(|(from, step, sign)| (from, (from + step).min(NODES - 1), sign)), 0..22)
        .prop_map(move |arrows| [&opening[..], &arrows].concat())
}

fn ontology(nodes: usize, arrows: &[Arrow]) -> (Ontology, Vec<Name>) {
    let mut ontology = Ontology::default();
    let names: Vec<Name> = (0..nodes).map(|node| ontology.names.declare(&format!("C{node}"), Kind::Class)).collect();
    for &(from, to, positive) in arrows {
        let [sub, sup] = [from, to].map(|node| ontology.concepts.class(names[node]));
        ontology.add(Axiom::SubClass(sub, sup.negated_if(!positive)), true, Position::default());
    }
    (ontology, names)
}

fn question(ontology: &mut Ontology, from: Name, to: Name, positive: bool) -> Question {
    Question::Usually(ontology.concepts.class(from), ontology.concepts.class(to).negated_if(!positive))
}

proptest! {
    #![proptest_config(crate::testing::seeded(400))]

    #[test]
    fn answers_and_explanations_follow_the_definition(arrows in arrows()) {
        let (definition, budget) = (Definition(&arrows), Budget::unlimited());
        let (mut ontology, names) = ontology(NODES, &arrows);
        let mut network = Network::new(&ontology).unwrap();
        let subject = Subject::Class(names[0]);
        for mode in MODES {
            let contexts = definition.contexts(mode);
            let conclusions = network.conclusions(subject, mode, Solver::Batsat, &budget).unwrap();
            for (node, positive) in (1..NODES).flat_map(|node| [(node, true), (node, false)]) {
                let expected = definition.holds(&contexts, (node, positive), mode);
                let question = question(&mut ontology, names[0], names[node], positive);
                prop_assert_eq!(network.holds(&ontology, &question, mode, Solver::Batsat, &budget), Ok(expected));
                let claim = Claim { subject, class: names[node], positive };
                prop_assert_eq!(conclusions.contains(&claim), expected);
                let explanation = network.trace(claim, mode, Solver::Batsat, &budget).unwrap();
                prop_assert_eq!(explanation.holds, expected);
                prop_assert!(contexts.iter().any(|context| definition.bears_out(context, &explanation, (node, positive))));
            }
        }
    }

    /// Without the polynomial tries, which leave it few of these cases.
    #[test]
    fn the_encoding_follows_the_definition(arrows in arrows(), varisat in proptest::bool::weighted(0.1)) {
        let (definition, budget) = (Definition(&arrows), Budget::unlimited());
        let (ontology, names) = ontology(NODES, &arrows);
        let mut network = Network::new(&ontology).unwrap();
        let cone = network.cone(network.node(Subject::Class(names[0])).unwrap(), None);
        let (extensions, solver) = (definition.extensions(), if varisat { Solver::Varisat } else { Solver::Batsat });
        for mode in [Mode::Skeptical, Mode::Credulous] {
            let search = Search { cone: &cone, mode, solver, budget: &budget };
            let mut encoding = Encoding::new(&search).unwrap();
            for goal in cone.goals() {
                let node = network.claim(&cone, goal).class.index() - names[0].index();
                let has_witness = encoding.witness(&search, goal, &mut 0).unwrap().is_some();
                let expected = definition.holds(&extensions, (node, goal.positive), mode);
                prop_assert_eq!(has_witness == (mode == Mode::Credulous), expected);
            }
        }
    }

    #[test]
    fn each_extension_is_listed_once(arrows in arrows()) {
        let definition = Definition(&arrows);
        let (ontology, _) = ontology(NODES, &arrows);
        let mut kb = KnowledgeBase::new();
        kb.ontology = ontology;
        let mut extensions = Extensions::about(&mut kb, "C0", &Budget::unlimited()).unwrap();
        let plain = |found: Conclusion<'_>| (found.class()[1..].parse().unwrap(), found.is_positive());
        let mut listed: Vec<BTreeSet<(usize, bool)>> = Vec::new();
        while let Some(extension) = extensions.next_extension().unwrap() {
            listed.push(extension.map(Result::unwrap).map(plain).collect());
        }
        let mut expected: Vec<_> = definition.extensions().iter().map(|paths| definition.conclusions(paths)).collect();
        listed.sort();
        expected.sort();
        prop_assert_eq!(listed, expected);
    }
}

/// Stages from node `5 * i` to the next, each with a conflict that is passed whichever side wins.
fn floating(stages: usize) -> Vec<Arrow> {
    let stage = [(0, 1, true), (0, 2, true), (1, 3, true), (2, 3, false), (2, 4, true), (3, 4, false)];
    let onward = [(3, 5, true), (4, 5, true)];
    let shifted = |at: usize| stage.iter().chain(&onward).map(move |&(from, to, sign)| (at + from, at + to, sign));
    (0..stages).flat_map(|index| shifted(5 * index)).collect()
}

/// The verdict on the last node in each mode, and the SAT calls.
fn top_of(arrows: &[Arrow]) -> ([bool; 3], u64) {
    let top = arrows.iter().map(|arrow| arrow.1).max().unwrap();
    let (ontology, names) = ontology(top + 1, arrows);
    let claim = Claim { subject: Subject::Class(names[0]), class: names[top], positive: true };
    let mut network = Network::new(&ontology).unwrap();
    let explain = |mode| network.trace(claim, mode, Solver::Batsat, &Budget::unlimited()).unwrap();
    (MODES.map(explain).map(|explanation| explanation.holds), network.sat_calls())
}

#[test]
fn only_floating_conclusions_need_sat() {
    let diamond = |at: usize| [(at, at + 1, true), (at, at + 2, true), (at + 1, at + 3, true), (at + 2, at + 3, false)];
    let diamonds: Vec<Arrow> = (0..200).flat_map(|index| diamond(3 * index)).collect();
    assert_eq!(top_of(&diamonds), ([false, true, false], 0));
    assert_eq!(top_of(&floating(200)), ([true; 3], 1));
}

#[test]
fn depth_needs_no_stack() {
    const DEPTH: usize = 200_000;
    let chain = (0..DEPTH).map(|node| (node, node + 1, true));
    assert_eq!(top_of(&chain.chain([(1, DEPTH, false)]).collect::<Vec<_>>()), ([false; 3], 0));
}

#[test]
fn extensions_come_lazily_and_combine_the_subjects() {
    let count = |arrows: &[Arrow]| {
        let mut kb = KnowledgeBase::new();
        kb.ontology = ontology(201, arrows).0;
        let mut extensions = Extensions::new(&kb, &Budget::unlimited()).unwrap();
        (0..20).take_while(|_| extensions.next_extension().unwrap().is_some()).count()
    };
    assert_eq!([count(&[]), count(&floating(1)), count(&floating(40))], [1, 3, 20]);
    assert_eq!(count(&[(0, 1, true), (1, 2, true), (1, 2, false)]), 4);
}

fn read(text: &str) -> (Ontology, Result<Network>) {
    let ontology = KnowledgeBase::parse(text).unwrap().ontology;
    let network = Network::new(&ontology);
    (ontology, network)
}

#[test]
fn individuals_inherit_and_strict_links_get_a_note() {
    let (mut ontology, network) =
        read("Bird usually Flies\nPenguin isa Bird\nPenguin isa not Flies\npat inst-of Penguin");
    let mut network = network.unwrap();
    let [note] = network.notes() else { panic!("one note") };
    assert_eq!(note.message(), "the strict `Penguin isa Bird` and 1 more are read as links, which can have exceptions");
    let [pat, flies] = ["pat", "Flies"].map(|name| ontology.names.find(name).unwrap());
    let flies = ontology.concepts.class(flies);
    let fresh = ontology.names.intern("fresh");
    let mut ask = |question| network.holds(&ontology, &question, Mode::Skeptical, Solver::Batsat, &Budget::unlimited());
    assert_eq!(ask(Question::Presumably(pat, !flies)), Ok(true));
    assert_eq!(ask(Question::Presumably(pat, flies)), Ok(false));
    assert_eq!(ask(Question::Presumably(fresh, flies)), Ok(false));
    assert_eq!(ask(Question::Usually(flies, flies)), Ok(true));
    assert!(ask(Question::Usually(!flies, flies)).unwrap_err().message().starts_with("this query is no link"));
}

#[test]
fn errors_show_the_cycle_or_the_statement() {
    let error = read("Z usually A\nC usually D\nA usually B\nB usually not C\nC isa A").1.unwrap_err();
    let shown: Vec<_> = error.message().lines().skip(1).map(|line| line.trim().split("  ").next().unwrap()).collect();
    assert_eq!(shown, ["A usually B", "B usually not C", "C isa A"]);
    let error = read("A usually B\nA usually B or C").1.unwrap_err();
    assert!(error.message().starts_with("`A usually B or C` is no link"));
    assert_eq!(error.location().unwrap().line(), Some(2));
}

#[test]
fn explanations_read_as_text() {
    let lines = |text: &str, from: &str, to: &str, mode| {
        let (mut ontology, network) = read(text);
        let [from, to] = [from, to].map(|name| ontology.names.find(name).unwrap());
        let question = question(&mut ontology, from, to, true);
        let claim = Claim::asked(&ontology, &question).unwrap();
        let trace = network.unwrap().trace(claim, mode, Solver::Batsat, &Budget::unlimited()).unwrap();
        Explanation::new(&ontology, &trace).lines()
    };
    let penguin = "P usually B\nB usually F\nP usually not F\nF usually W";
    let preempted = "  `B usually F` (<text>:2) yields to the more specific `P usually not F` (<text>:3)";
    assert_eq!(lines(penguin, "P", "F", Mode::Skeptical), ["wins: P → not F", "pre-empted: P → B → F", preempted]);
    assert_eq!(lines(penguin, "P", "W", Mode::Skeptical), ["pre-empted: P → B → F → W", preempted]);
    assert_eq!(lines(penguin, "W", "P", Mode::Skeptical), ["no path leads from the subject to the class"]);

    let nixon = "N usually Q\nN usually R\nQ usually P\nR usually not P";
    let conflict = "  `Q usually P` (<text>:3) conflicts with `R usually not P` (<text>:4), which ends N → R → not P";
    let expected = ["in one of several extensions:", "chosen: N → R → not P", "conflicted: N → Q → P", conflict];
    assert_eq!(lines(nixon, "N", "P", Mode::Skeptical), expected);
    assert_eq!(lines(nixon, "N", "P", Mode::Blocking)[..3], [expected[2], conflict, "conflicted: N → R → not P"]);

    let chain: String = (0..100).map(|node| format!("C{node} usually C{}\n", node + 1)).collect();
    let [line] = &lines(&chain, "C0", "C100", Mode::Skeptical)[..] else { panic!("one line") };
    assert!(line.contains("C10 → (80 more) → C91") && line.ends_with("C100"), "{line}");

    let fan: String = (0..130).map(|node| format!("A usually B{node}\nB{node} usually Z\n")).collect();
    assert_eq!(lines(&(fan + "A usually not Z"), "A", "Z", Mode::Skeptical).last().unwrap(), "and 30 more rivals");
}
