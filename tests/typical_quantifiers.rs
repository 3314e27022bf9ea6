//! `typical-some` and `typical-only`: the reduction against explicit ranked models, and where it is refused.

use ceteris::{Answer, ErrorKind, KnowledgeBase, Reasoner, Semantics};
use fastrand::Rng;

/// A set of objects.
type Set = u8;

/// A ranked interpretation of `A`, `B` and `r` over eight objects.
struct Model {
    names: [Set; 2],
    successors: [Set; 8],
    /// The objects of each rank, the most normal first.
    ranks: [Set; 3],
}

impl Model {
    fn random(random: &mut Rng) -> Self {
        let mut ranks = [0; 3];
        (0..8).for_each(|object| ranks[random.usize(..3)] |= 1 << object);
        let successors = [(); 8].map(|()| (0..random.usize(..4)).fold(0, |set, _| set | 1 << random.u8(..8)));
        Self { names: [random.u8(..), random.u8(..)], successors, ranks }
    }

    fn most_normal(&self, set: Set) -> Set {
        self.ranks.iter().map(|rank| rank & set).find(|&objects| objects != 0).unwrap_or(0)
    }

    fn extension(&self, concept: &Concept) -> Set {
        match concept {
            Concept::Name(name) => self.names[*name],
            Concept::Not(inner) => !self.extension(inner),
            Concept::And(left, right) => self.extension(left) & self.extension(right),
            Concept::Quantified { typical, all, filler } => {
                let filler = self.extension(filler);
                let holds = |&object: &usize| {
                    let reached =
                        if *typical { self.most_normal(self.successors[object]) } else { self.successors[object] };
                    if *all { reached & !filler == 0 } else { reached & filler != 0 }
                };
                (0..8).filter(holds).map(|object| 1 << object).sum()
            }
        }
    }
}

enum Concept {
    Name(usize),
    Not(Box<Concept>),
    And(Box<Concept>, Box<Concept>),
    Quantified { typical: bool, all: bool, filler: Box<Concept> },
}

impl Concept {
    fn random(random: &mut Rng, depth: u32) -> Self {
        let (choice, typical, all) = (random.u32(..if depth == 0 { 1 } else { 6 }), random.f32() < 0.7, random.bool());
        let concept = match choice {
            0 => Self::Name(random.usize(..2)),
            1 => Self::And(Self::random(random, depth - 1).into(), Self::random(random, depth - 1).into()),
            _ => Self::Quantified { typical, all, filler: Self::random(random, depth - 1).into() },
        };
        if random.bool() { Self::Not(concept.into()) } else { concept }
    }

    fn text(&self) -> String {
        match self {
            Self::Name(name) => ["A", "B"][*name].into(),
            Self::Not(inner) => format!("(not {})", inner.text()),
            Self::And(left, right) => format!("({} and {})", left.text(), right.text()),
            Self::Quantified { typical, all, filler } => {
                let quantifier = [if *typical { "typical-" } else { "" }, if *all { "only" } else { "some" }].concat();
                format!("(r {quantifier} {})", filler.text())
            }
        }
    }
}

fn reasoner(kb: &str) -> Reasoner {
    Reasoner::new(KnowledgeBase::parse(kb).unwrap())
}

#[test]
fn a_concept_is_satisfiable_just_if_a_small_ranked_model_has_an_instance() {
    let mut random = Rng::with_seed(1);
    let models: Vec<Model> = (0..1500).map(|_| Model::random(&mut random)).collect();
    let (mut reasoner, mut empty) = (reasoner(""), 0);
    for _ in 0..300 {
        let parts = [2, 1, 2, 1].map(|depth| Concept::random(&mut random, depth));
        let concept = parts.into_iter().reduce(|left, right| Concept::And(left.into(), right.into())).unwrap();
        let is_empty = models.iter().all(|model| model.extension(&concept) == 0);
        let query = format!("{} isa Nothing", concept.text());
        assert_eq!(reasoner.ask(&query, Semantics::Ranked).unwrap(), is_empty.into(), "{query}");
        empty += usize::from(is_empty);
    }
    assert!((50..250).contains(&empty), "{empty}");
}

#[test]
fn what_is_entailed_holds_in_a_ranked_model_of_the_knowledge_base() {
    let (mut random, mut denied) = (Rng::with_seed(2), 0);
    for _ in 0..60 {
        let model = Model::random(&mut random);
        let statement = |_| {
            let (sub, sup, is_strict) =
                (Concept::random(&mut random, 2), Concept::random(&mut random, 2), random.bool());
            let subjects = if is_strict { model.extension(&sub) } else { model.most_normal(model.extension(&sub)) };
            let text = format!("{} {} {}\n", sub.text(), if is_strict { "isa" } else { "usually" }, sup.text());
            (text, subjects & !model.extension(&sup) == 0)
        };
        let (true_there, false_there): (Vec<_>, Vec<_>) = (0..40).map(statement).partition(|&(_, holds)| holds);
        let kb: String = true_there.into_iter().map(|(text, _)| text).collect();
        let mut reasoner = reasoner(&kb);
        for (query, _) in false_there {
            assert_eq!(reasoner.ask(query.trim(), Semantics::Ranked).unwrap(), Answer::No, "{kb}\n{query}");
            denied += 1;
        }
    }
    assert!(denied > 500);
}

#[test]
fn private_lawyers_can_work_pro_bono() {
    let mut reasoner = reasoner(include_str!("../examples/private-lawyer.kb"));
    for (query, holds) in [
        ("PrivateLawyer isa hasClient only Paying", false),
        ("PrivateLawyer isa hasClient typical-some Paying", true),
        ("PrivateLawyer disjoint ProBonoLawyer", false),
        ("PrivateLawyer disjoint PublicDefender", true),
        ("ann inst-of ProBonoLawyer", true),
        ("cleo presumably hasClient some Paying", true),
        ("dan presumably hasClient some Paying", false),
    ] {
        assert_eq!(reasoner.ask(query, Semantics::Rational).unwrap(), holds.into(), "{query}");
    }
}

#[test]
fn roles_without_tree_models_are_refused() {
    for (axioms, fault) in [
        ("transitive r", "is transitive"),
        ("symmetric r", "is inverted"),
        ("s inverse-of r", "is inverted"),
        ("C isa inverse r some D", "is inverted"),
        ("functional r", "is counted"),
        ("C isa r min 2 D", "is counted"),
        ("r subrole-of s", "is related to another role"),
        ("r then s subrole-of t", "is related to another role"),
        ("reflexive r", "can lead from an object to itself"),
        ("C isa r value a", "can lead to a nominal"),
        ("D equals {a, b}\nB isa D", "can lead to a nominal"),
        ("Thing isa {a, b}", "can lead to a nominal"),
        ("C isa s only {a}\nB isa inverse s some C", "can lead to a nominal"),
        ("B isa s value a\na inst-of inverse s max 1 Thing", "can lead to a nominal"),
    ] {
        let stated = reasoner(&format!("A isa r typical-some B\n{axioms}")).is_consistent().unwrap_err();
        assert_eq!((stated.kind(), stated.location().unwrap().line()), (ErrorKind::Invalid, Some(1)), "{axioms}");
        let message = stated.message();
        assert!(
            message.starts_with("the role `r`") && message.contains(fault) && message.ends_with(":2)"),
            "{message}"
        );

        let mut plain = reasoner(axioms);
        let asked = plain.parse_at("A isa r typical-only B", "queries", 7).unwrap_err();
        assert!(asked.to_string().starts_with("queries:7") && asked.message().contains(fault), "{asked}");
        assert_eq!(plain.ask("A isa r only B", Semantics::Rational).unwrap(), Answer::No);
    }
}

#[test]
fn a_query_cannot_misuse_a_role_that_the_axioms_quantify() {
    let mut reasoner = reasoner("Status equals {open, shut}\nB isa has some Status\nA isa r typical-some B\nr(a, b)");
    assert_eq!(reasoner.ask("A isa r some B", Semantics::Rational).unwrap(), Answer::Yes);
    for query in ["A isa r min 2 B", "B isa inverse r some A", "A isa r only not Status"] {
        let error = reasoner.ask(query, Semantics::Rational).unwrap_err();
        assert!(error.to_string().starts_with("<query>:1") && error.message().contains("`r`"), "{error}");
    }
}
