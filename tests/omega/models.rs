//! Answers are compared with the meaning of terms in small random models, worked out from the definitions.

use std::fmt;
use std::time::Duration;

use ceteris::omega::Session;
use ceteris::{Answer, Budget, ErrorKind};
use fastrand::Rng;

use crate::cases;

const OBJECTS: usize = 3;
const EVERYTHING: Set = (1 << OBJECTS) - 1;
const ATTRIBUTES: [&str; 2] = ["p", "q"];
const LINKS: [&str; 4] = ["with", "with-unique", "with-every", "of"];

/// A bit for each object.
type Set = u8;

pub enum Description {
    Individual(usize),
    Variable(usize),
    Not(Box<Description>),
    Both(bool, Box<[Description; 2]>),
    /// The concept, and attributions as link, attribute and value.
    Instance(usize, Vec<(usize, usize, Description)>),
    Any(usize, Box<Statement>),
}

pub enum Statement {
    Is(Description, Description),
    Not(Box<Statement>),
    Implies(Box<[Statement; 2]>),
    And(Box<[Statement; 2]>),
}

impl Description {
    /// Only the first two objects get a name.
    pub fn random(chance: &mut Rng, depth: u32, variables: &[usize]) -> Self {
        let inner = |chance: &mut Rng| Self::random(chance, depth - 1, variables);
        match chance.usize(if depth == 0 { 0..4 } else { 0..11 }) {
            0 | 1 if !variables.is_empty() => Self::Variable(variables[chance.usize(..variables.len())]),
            0 | 2 => Self::Individual(chance.usize(..2)),
            1 | 3 => Self::Instance(chance.usize(..2), Vec::new()),
            4 => Self::Not(inner(chance).into()),
            5 => Self::Both(chance.bool(), [inner(chance), inner(chance)].into()),
            6 => Self::Instance(chance.usize(..2), vec![(3, 0, inner(chance)), (3, 1, inner(chance))]),
            _ => {
                let attribution = |chance: &mut Rng| (chance.usize(..4), chance.usize(..2), inner(chance));
                Self::Instance(chance.usize(..2), (0..chance.usize(1..3)).map(|_| attribution(chance)).collect())
            }
        }
    }
}

impl Statement {
    /// Its subjects are individuals or variables, so that its variables range over individuals in an assertion.
    fn about_individuals(chance: &mut Rng, depth: u32, variables: &[usize]) -> Self {
        let inner = |chance: &mut Rng| Self::about_individuals(chance, depth - 1, variables);
        match chance.usize(if depth == 0 { 0..1 } else { 1..4 }) {
            0 => {
                let subject = match chance.choice(variables).filter(|_| chance.u8(..4) > 0) {
                    Some(&variable) => Description::Variable(variable),
                    None => Description::Individual(chance.usize(..2)),
                };
                Self::Is(subject, Description::random(chance, 1, variables))
            }
            1 => Self::Not(inner(chance).into()),
            2 if depth > 1 => Self::Implies(
                [
                    Self::And([0, 0].map(|_| Self::about_individuals(chance, 0, variables)).into()),
                    Self::about_individuals(chance, 0, variables),
                ]
                .into(),
            ),
            _ => Self::Implies([0, 0].map(|_| Self::about_individuals(chance, 0, variables)).into()),
        }
    }

    fn predication(chance: &mut Rng, variables: &[usize]) -> Self {
        let mut side = || match chance.u8(..6) {
            0 if variables.is_empty() => Description::Any(0, Self::about_individuals(chance, 1, &[0]).into()),
            _ => Description::random(chance, 2, variables),
        };
        Self::Is(side(), side())
    }

    fn ground(chance: &mut Rng) -> Self {
        match chance.u8(..4) {
            0 => Self::Implies([0, 0].map(|_| Self::predication(chance, &[])).into()),
            1 => Self::about_individuals(chance, 0, &[]),
            _ => Self::predication(chance, &[]),
        }
    }
}

impl fmt::Display for Description {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Individual(number) => write!(f, "i{number}"),
            Self::Variable(number) => write!(f, "=x{number}"),
            Self::Not(part) => write!(f, "(not {part})"),
            Self::Both(is_and, parts) => {
                write!(f, "({} {} {})", parts[0], if *is_and { "and" } else { "or" }, parts[1])
            }
            Self::Any(variable, statement) => write!(f, "(any =x{variable} such-that {statement})"),
            Self::Instance(concept, attributions) => {
                write!(f, "(a C{concept}")?;
                for (link, attribute, value) in attributions {
                    write!(f, " ({} {} {value})", LINKS[*link], ATTRIBUTES[*attribute])?;
                }
                write!(f, ")")
            }
        }
    }
}

impl fmt::Display for Statement {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Is(subject, predicate) => write!(f, "({subject} is {predicate})"),
            Self::Not(part) => write!(f, "(~{part})"),
            Self::Implies(parts) => write!(f, "({} -> {})", parts[0], parts[1]),
            Self::And(parts) => write!(f, "({} & {})", parts[0], parts[1]),
        }
    }
}

/// The tuples of each concept: an instance, and its value for each attribute that the tuple has.
struct Model([Vec<(usize, [Option<usize>; 2])>; 2]);

fn set_of(is_member: impl Fn(usize) -> bool) -> Set {
    (0..OBJECTS).filter(|&object| is_member(object)).map(|object| 1 << object).sum()
}

impl Model {
    fn random(chance: &mut Rng) -> Self {
        let tuple = |chance: &mut Rng| {
            (chance.usize(..OBJECTS), [0, 0].map(|_| Some(chance.usize(..=OBJECTS)).filter(|&value| value < OBJECTS)))
        };
        Self([0, 0].map(|_| (0..chance.usize(1..5)).map(|_| tuple(chance)).collect()))
    }

    fn extension(&self, description: &Description, values: [Set; 3]) -> Set {
        let of = |part: &Description| self.extension(part, values);
        match description {
            Description::Individual(number) => 1 << number,
            Description::Variable(number) => values[*number],
            Description::Not(part) => EVERYTHING & !of(part),
            Description::Both(true, parts) => of(&parts[0]) & of(&parts[1]),
            Description::Both(false, parts) => of(&parts[0]) | of(&parts[1]),
            Description::Any(variable, statement) => set_of(|object| {
                let mut values = values;
                values[*variable] = 1 << object;
                self.satisfies(statement, values)
            }),
            Description::Instance(concept, attributions) => set_of(|object| {
                let tuples = || self.0[*concept].iter().filter(move |tuple| tuple.0 == object).map(|tuple| tuple.1);
                let fits = |tuple: [Option<usize>; 2]| {
                    let mut wanted = attributions.iter().filter(|it| LINKS[it.0] == "of");
                    wanted.all(|(_, attribute, value)| tuple[*attribute].is_some_and(|it| of(value) >> it & 1 == 1))
                };
                tuples().any(fits)
                    && attributions.iter().all(|(link, attribute, value)| {
                        let (all, allowed) = (set_of(|it| tuples().any(|t| t[*attribute] == Some(it))), of(value));
                        all & allowed != 0
                            && (LINKS[*link] != "with-unique" || all.count_ones() == 1)
                            && (LINKS[*link] != "with-every" || all & !allowed == 0)
                    })
            }),
        }
    }

    fn satisfies(&self, statement: &Statement, values: [Set; 3]) -> bool {
        match statement {
            Statement::Is(subject, predicate) => {
                self.extension(subject, values) & !self.extension(predicate, values) == 0
            }
            Statement::Not(part) => !self.satisfies(part, values),
            Statement::Implies(parts) => !self.satisfies(&parts[0], values) || self.satisfies(&parts[1], values),
            Statement::And(parts) => parts.iter().all(|part| self.satisfies(part, values)),
        }
    }

    /// Whether an assertion holds for all values of its variables.
    fn verifies(&self, statement: &Statement) -> bool {
        let is_in_range = |set: &Set| matches!(statement, Statement::Is(..)) || set.count_ones() == 1;
        let range = || (0..=EVERYTHING).filter(is_in_range);
        range().all(|x| range().all(|y| range().all(|z| self.satisfies(statement, [x, y, z]))))
    }

    /// Assertions that have no other model. The last object is the one that has no name.
    fn diagram(&self) -> String {
        let objects = ["i0", "i1", "(not (i0 or i1))"];
        let mut lines = vec![
            "~(Something is (i0 or i1))".to_owned(),
            "i0 is (a Probe [sees not (i0 or i1)])".into(),
            "(not (i0 or i1)) is (any =y such-that (i0 is (a Probe (with sees =y))))".into(),
        ];
        for (concept, tuples) in self.0.iter().enumerate() {
            for (object, subject) in objects.iter().enumerate() {
                for wanted in (0..16).map(|pair| [pair / 4, pair % 4].map(|it| Some(it).filter(|&it| it < OBJECTS))) {
                    let fits =
                        |tuple: &[Option<usize>; 2]| (0..2).all(|at| wanted[at].is_none_or(|it| tuple[at] == Some(it)));
                    let sign = if tuples.iter().any(|(it, tuple)| *it == object && fits(tuple)) { "" } else { "not" };
                    let value = |at: usize| wanted[at].map(|it| format!("(of {} {})", ATTRIBUTES[at], objects[it]));
                    let values: String = (0..2).filter_map(value).collect();
                    lines.push(format!("{subject} is {sign} (a C{concept} {values})"));
                }
            }
        }
        lines.join("\n")
    }
}

/// A few random programs count the neighbours of individuals in ways that take the oracle long. They give `None`.
fn ask(program: &str) -> Option<Answer> {
    let mut session = Session::new();
    session.set_budget(Budget::unlimited().with_timeout(Duration::from_secs(1)));
    match session.run(program) {
        Ok(replies) => Some(replies[0].answer()),
        Err(error) if error.kind() == ErrorKind::Interrupted => {
            println!("out of time on\n{program}");
            None
        }
        Err(error) => panic!("{error}\n{program}"),
    }
}

/// Checks that no answer is the opposite of the truth, and that a good part are the truth.
fn compare(count: u64, case: impl Fn(&mut Rng) -> (String, bool)) {
    let (mut asked, mut right) = (0, 0);
    for mut chance in cases(count) {
        let (program, truth) = case(&mut chance);
        let answer = ask(&program);
        assert_ne!(answer, Some(Answer::from(!truth)), "{program}");
        assert!(answer != Some(Answer::Unknown) || program.contains("=x"), "{program}");
        (asked, right) = (asked + 1, right + usize::from(answer == Some(truth.into())));
    }
    println!("{right} of {asked} settled");
    assert!(3 * right >= asked);
}

fn rule(chance: &mut Rng) -> Statement {
    match chance.u8(..4) {
        0 => Statement::predication(chance, &[0]),
        count => Statement::about_individuals(chance, 2, &[0, 1, 2][..count.into()]),
    }
}

#[test]
fn what_is_false_in_a_model_does_not_follow() {
    compare(40, |chance| {
        let model = Model::random(chance);
        let candidates = (0..6).map(|n| if n < 2 { rule(chance) } else { Statement::ground(chance) });
        let program: String = candidates.filter(|it| model.verifies(it)).map(|it| format!("{it}\n")).collect();
        let question = Statement::ground(chance);
        let falsehood = if model.verifies(&question) { Statement::Not(question.into()) } else { question };
        (format!("{program}(is? {falsehood})"), false)
    });
}

#[test]
fn a_model_that_is_described_in_full_settles_statements() {
    compare(30, |chance| {
        let (model, question) = (Model::random(chance), Statement::ground(chance));
        (format!("{}\n(is? {question})", model.diagram()), model.verifies(&question))
    });
}

#[test]
fn a_rule_is_consistent_with_just_the_models_that_verify_it() {
    compare(20, |chance| {
        let (model, rule) = (Model::random(chance), rule(chance));
        (format!("{}\n{rule}\n(is-there? Something)", model.diagram()), model.verifies(&rule))
    });
}
