//! A knowledge base read as an acyclic network of links. Nodes are numbered upwards: every link leads to a greater one.

use super::grouped::Grouped;
use super::shortcut::Shortcut;
use crate::formats::Renderer;
use crate::model::{Axiom, Concept, Name, Ontology, Question, Statement};
use crate::{Error, ErrorKind, Result, Warning};

/// No node.
pub(super) const NONE: u32 = u32::MAX;

/// How many links of a cycle an error shows.
const SHOWN: usize = 12;

/// What inherits.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Subject {
    Class(Name),
    Individual(Name),
}

impl Subject {
    pub fn name(self) -> Name {
        let (Subject::Class(name) | Subject::Individual(name)) = self;
        name
    }

    /// Dense, and below twice the number of names.
    fn index(self) -> usize {
        2 * self.name().index() + usize::from(matches!(self, Subject::Individual(_)))
    }
}

/// That a subject usually is, or usually is not, in a class: what a link states and a path supports.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Claim {
    pub subject: Subject,
    pub class: Name,
    pub positive: bool,
}

impl Claim {
    fn new(ontology: &Ontology, subject: Subject, concept: Concept) -> Option<Self> {
        let class = ontology.concepts.as_class(concept.positive())?;
        Some(Self { subject, class, positive: !concept.is_negated() })
    }

    fn of_class(ontology: &Ontology, class: Concept, concept: Concept) -> Option<Self> {
        Self::new(ontology, Subject::Class(ontology.concepts.as_class(class)?), concept)
    }

    pub(super) fn stated(ontology: &Ontology, statement: &Statement) -> Option<Self> {
        match statement.axiom {
            Axiom::SubClass(sub, sup) => Self::of_class(ontology, sub, sup),
            Axiom::Instance(individual, concept) => Self::new(ontology, Subject::Individual(individual), concept),
            _ => None,
        }
    }

    /// What a query asks. Fails unless it is `A usually B` or `a presumably B`, or one of them with `not B`.
    pub fn asked(ontology: &Ontology, question: &Question) -> Result<Self> {
        let claim = match *question {
            Question::Usually(sub, sup) => Self::of_class(ontology, sub, sup),
            Question::Presumably(individual, concept) => Self::new(ontology, Subject::Individual(individual), concept),
            _ => None,
        };
        claim.ok_or_else(|| {
            let message = "this query is no link: inheritance answers `A usually B` and `a presumably B`, \
                           where A is a class name, and B a class name or `not` before one";
            Error::new(ErrorKind::Invalid, message)
        })
    }

    /// As a query: `A usually B` or `a presumably not B`.
    pub fn text(self, ontology: &Ontology) -> String {
        let verb = if matches!(self.subject, Subject::Class(_)) { "usually" } else { "presumably" };
        let [subject, class] = [self.subject.name(), self.class].map(|name| Renderer::new(ontology).name(name));
        format!("{subject} {verb} {}{class}", if self.positive { "" } else { "not " })
    }

    /// Whether the empty path supports it.
    pub(super) fn is_trivial(self) -> bool {
        self.positive && self.subject == Subject::Class(self.class)
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Link {
    pub from: u32,
    pub to: u32,
    pub positive: bool,
    pub statement: u32,
}

/// An inheritance network.
#[derive(Clone, Debug)]
pub(crate) struct Network {
    /// What each node stands for.
    pub(super) subjects: Vec<Subject>,
    /// By the node that they leave.
    pub(super) links: Grouped<Link>,
    /// The node of each [`Subject::index`].
    nodes: Vec<u32>,
    /// [`NONE`] for each node, except while a cone is cut out.
    pub(super) scratch: Vec<u32>,
    shortcut: Shortcut,
    notes: Vec<Warning>,
    pub(super) sat_calls: u64,
}

impl Network {
    /// Fails on a statement that is no link, and on a cycle.
    pub fn new(ontology: &Ontology) -> Result<Self> {
        let mut claims = Vec::with_capacity(ontology.statements.len());
        for (index, statement) in (0..).zip(&ontology.statements) {
            // Ontology editors write these for a class or an individual of which nothing else is said.
            if !matches!(statement.axiom, Axiom::SubClass(_, Concept::THING) | Axiom::Instance(_, Concept::THING)) {
                claims.push((Claim::stated(ontology, statement).ok_or_else(|| no_link(ontology, statement))?, index));
            }
        }
        let network = Self::of_links(ontology.names.len(), &claims).map_err(|cycle| cyclic(ontology, &cycle))?;
        Ok(Self { notes: strict_links(ontology, &claims).into_iter().collect(), ..network })
    }

    /// The network of some links between the first `names` names, each with its statement. Fails with those of a cycle.
    fn of_links(names: usize, claims: &[(Claim, u32)]) -> Result<Self, Vec<u32>> {
        let mut nodes = vec![NONE; 2 * names];
        let mut subjects = Vec::new();
        let mut node = |subject: Subject| {
            if nodes[subject.index()] == NONE {
                nodes[subject.index()] = subjects.len() as u32;
                subjects.push(subject);
            }
            nodes[subject.index()]
        };
        let link = |&(Claim { subject, class, positive }, statement): &(Claim, u32)| Link {
            from: node(subject),
            to: node(Subject::Class(class)),
            positive,
            statement,
        };
        let mut links: Vec<Link> = claims.iter().map(link).collect();

        let order = upward_order(subjects.len(), &links)?;
        let mut place = vec![NONE; order.len()];
        for (number, &old) in (0..).zip(&order) {
            place[old as usize] = number;
            nodes[subjects[old as usize].index()] = number;
        }
        links.iter_mut().for_each(|link| (link.from, link.to) = (place[link.from as usize], place[link.to as usize]));
        place.fill(NONE);
        let subjects = order.iter().map(|&old| subjects[old as usize]).collect();
        let links = Grouped::new(order.len(), &links, |link| link.from);
        let shortcut = Shortcut::new(order.len(), &links);
        Ok(Self { subjects, links, nodes, scratch: place, shortcut, notes: Vec::new(), sat_calls: 0 })
    }

    /// What the user should know about how the statements were read.
    pub fn notes(&self) -> &[Warning] {
        &self.notes
    }

    /// How often a SAT solver was asked.
    pub fn sat_calls(&self) -> u64 {
        self.sat_calls
    }

    /// The answer, if it needs no sweep.
    pub(super) fn plain_answer(&self, claim: Claim) -> Option<bool> {
        match (self.node(claim.subject), self.node(Subject::Class(claim.class))) {
            (Some(subject), Some(class)) if subject != class => self.shortcut.answer(subject, class, claim.positive),
            _ => Some(claim.is_trivial()),
        }
    }

    pub(super) fn node(&self, subject: Subject) -> Option<u32> {
        self.nodes.get(subject.index()).copied().filter(|&node| node != NONE)
    }
}

/// The nodes in topological order (Kahn 1962), or the statements of a cycle.
fn upward_order(count: usize, links: &[Link]) -> Result<Vec<u32>, Vec<u32>> {
    let leaving = Grouped::new(count, links, |link| link.from);
    let mut waiting = vec![0u32; count];
    links.iter().for_each(|link| waiting[link.to as usize] += 1);
    let mut order: Vec<u32> = (0..count as u32).filter(|&node| waiting[node as usize] == 0).collect();
    let mut done = 0;
    while let Some(&node) = order.get(done) {
        done += 1;
        for link in leaving.of(node) {
            waiting[link.to as usize] -= 1;
            if waiting[link.to as usize] == 0 {
                order.push(link.to);
            }
        }
    }
    let Some(mut node) = waiting.iter().position(|&links| links > 0) else { return Ok(order) };

    // Each node that still waits has a link from another, so a walk backwards meets itself.
    let mut entering = vec![None; count];
    for &link in links.iter().filter(|link| waiting[link.from as usize] > 0) {
        entering[link.to as usize].get_or_insert(link);
    }
    let mut walk = Vec::new();
    while let Some(link) = entering[node].take() {
        walk.push(link);
        node = link.from as usize;
    }
    let mut cycle: Vec<u32> =
        walk.iter().skip_while(|link| link.to as usize != node).map(|link| link.statement).collect();
    cycle.reverse();
    let first = (0..cycle.len()).min_by_key(|&at| cycle[at]).unwrap_or(0);
    cycle.rotate_left(first);
    Err(cycle)
}

fn no_link(ontology: &Ontology, statement: &Statement) -> Error {
    let hint = match statement.axiom {
        Axiom::Disjoint(_) => "a link has a direction, so write `A isa not B` or `A usually not B`",
        _ => "inheritance reads only `A usually B`, `A isa B` and `a inst-of B` between names, each also with `not B`",
    };
    let message = format!("`{}` is no link: {hint}", Renderer::new(ontology).statement(statement));
    Error::new(ErrorKind::Invalid, message).at(ontology.location(statement.position))
}

fn cyclic(ontology: &Ontology, cycle: &[u32]) -> Error {
    let renderer = Renderer::new(ontology);
    let statement = |&index: &u32| &ontology.statements[index as usize];
    let mut message = String::from("an inheritance network must be acyclic, but these links form a cycle:");
    for shown in cycle.iter().take(SHOWN).map(statement) {
        message += &format!("\n  {}  ({})", renderer.statement(shown), ontology.location(shown.position));
    }
    if cycle.len() > SHOWN {
        message += &format!("\n  and {} more", cycle.len() - SHOWN);
    }
    Error::new(ErrorKind::Invalid, message).at(ontology.location(statement(&cycle[0]).position))
}

fn strict_links(ontology: &Ontology, claims: &[(Claim, u32)]) -> Option<Warning> {
    let statements = claims.iter().map(|&(_, index)| &ontology.statements[index as usize]);
    let mut strict =
        statements.filter(|statement| !statement.defeasible && matches!(statement.axiom, Axiom::SubClass(..)));
    let first = strict.next()?;
    let shown = Renderer::new(ontology).statement(first);
    let message = match strict.count() {
        0 => format!("the strict `{shown}` is read as a link, which can have exceptions"),
        more => format!("the strict `{shown}` and {more} more are read as links, which can have exceptions"),
    };
    Some(Warning::new(message).at(ontology.location(first.position)))
}
