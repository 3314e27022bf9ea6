//! A [`Trace`] spelled out for people and programs.

use super::{Claim, Trace};
use crate::Location;
use crate::formats::Renderer;
use crate::model::Ontology;

/// How many links a long path shows at each end.
const ENDS: usize = 10;

/// Why a query holds or fails under inheritance: the paths from its subject to its class, in one extension.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Explanation {
    holds: bool,
    arguments: Vec<Argument>,
    omitted: usize,
    one_of_several: bool,
}

/// A path to the queried class, and what became of it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Argument {
    fate: Fate,
    path: Vec<Link>,
    /// The first link to fail, and the path that opposes it.
    defeat: Option<(Link, Vec<Link>)>,
}

/// What became of a path.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Fate {
    /// It is in the extension.
    Wins,
    /// It is in the extension, but an opposing path is as good.
    Chosen,
    /// An opposing link starts at a more specific class.
    Preempted,
    /// An opposing path is as good, and was chosen or, in blocking, dropped too.
    Conflicted,
}

impl Fate {
    /// `wins`, `chosen`, `pre-empted` or `conflicted`.
    pub fn as_str(self) -> &'static str {
        match self {
            Fate::Wins => "wins",
            Fate::Chosen => "chosen",
            Fate::Preempted => "pre-empted",
            Fate::Conflicted => "conflicted",
        }
    }
}

/// A statement on a path. Its names are written as in a query.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Link {
    subject: String,
    class: String,
    positive: bool,
    axiom: String,
    location: Location,
}

impl Link {
    fn new(ontology: &Ontology, statement: usize) -> Self {
        let (renderer, statement) = (Renderer::new(ontology), &ontology.statements[statement]);
        let claim = Claim::stated(ontology, statement).expect("a path has only links");
        Self {
            subject: renderer.name(claim.subject.name()),
            class: renderer.name(claim.class),
            positive: claim.positive,
            axiom: renderer.statement(statement),
            location: ontology.location(statement.position),
        }
    }

    /// The class or individual that it leaves.
    pub fn subject(&self) -> &str {
        &self.subject
    }

    /// The class that it enters.
    pub fn class(&self) -> &str {
        &self.class
    }

    /// False for `A usually not B`.
    pub fn is_positive(&self) -> bool {
        self.positive
    }

    /// The statement, in `.kb` syntax.
    pub fn axiom(&self) -> &str {
        &self.axiom
    }

    /// Where it is stated.
    pub fn location(&self) -> &Location {
        &self.location
    }

    fn cited(&self) -> String {
        format!("`{}` ({})", self.axiom, self.location)
    }
}

/// As `Penguin → Bird → not Swims`. The middle of a long path is counted, not shown.
fn text(path: &[Link]) -> String {
    let Some(first) = path.first() else { return "every class inherits from itself".into() };
    let steps = |links: &[Link]| -> String {
        links.iter().flat_map(|link| [if link.positive { " → " } else { " → not " }, &link.class]).collect()
    };
    match path.len().saturating_sub(2 * ENDS) {
        0 | 1 => format!("{}{}", first.subject, steps(path)),
        hidden => {
            format!("{}{} → ({hidden} more){}", first.subject, steps(&path[..ENDS]), steps(&path[ENDS + hidden..]))
        }
    }
}

impl Argument {
    /// Whether it won, and if not, why not.
    pub fn fate(&self) -> Fate {
        self.fate
    }

    /// Its links, from the subject up. `A usually A` has none.
    pub fn path(&self) -> &[Link] {
        &self.path
    }

    /// For a path that lost: the first of its links to fail, and the path whose last link defeats that one.
    pub fn defeat(&self) -> Option<(&Link, &[Link])> {
        self.defeat.as_ref().map(|(link, by)| (link, &by[..]))
    }

    fn cause(&self) -> Option<String> {
        let (link, by) = self.defeat()?;
        let (link, opponent) = (link.cited(), by.last()?.cited());
        Some(match self.fate {
            Fate::Preempted => format!("  {link} yields to the more specific {opponent}"),
            _ => format!("  {link} conflicts with {opponent}, which ends {}", text(by)),
        })
    }
}

impl Explanation {
    pub(crate) fn new(ontology: &Ontology, trace: &Trace) -> Self {
        let spell = |links: &[usize]| links.iter().map(|&link| Link::new(ontology, link)).collect();
        let fate = if trace.is_tied() { Fate::Chosen } else { Fate::Wins };
        let winner = trace.winner.iter().map(|path| Argument { fate, path: spell(&path.links), defeat: None });
        let rivals = trace.rivals.iter().map(|rival| Argument {
            fate: rival.defeat.fate(),
            path: spell(&rival.path.links),
            defeat: Some((Link::new(ontology, rival.link), spell(&rival.by.links))),
        });
        let Trace { holds, omitted, one_of_several, .. } = *trace;
        Self { holds, arguments: winner.chain(rivals).collect(), omitted, one_of_several }
    }

    /// The answer.
    pub fn holds(&self) -> bool {
        self.holds
    }

    /// A shortest winning path if there is one, which can oppose the query, and then a rival for each link into the
    /// class that lost. Empty if no path leads there.
    pub fn arguments(&self) -> &[Argument] {
        &self.arguments
    }

    /// How many rivals are left out of a very long list.
    pub fn omitted(&self) -> usize {
        self.omitted
    }

    /// Whether other extensions differ on the way. This one then proves a credulous yes or a skeptical no, and is an
    /// example of the other answers.
    pub fn is_one_of_several(&self) -> bool {
        self.one_of_several
    }

    /// As text: each path, and below a rival the two links that decide against it.
    pub fn lines(&self) -> Vec<String> {
        let mut lines = Vec::from_iter(self.one_of_several.then(|| "in one of several extensions:".into()));
        for argument in &self.arguments {
            lines.push(format!("{}: {}", argument.fate.as_str(), text(&argument.path)));
            lines.extend(argument.cause());
        }
        lines.extend(self.arguments.is_empty().then(|| "no path leads from the subject to the class".into()));
        lines.extend((self.omitted > 0).then(|| format!("and {} more rivals", self.omitted)));
        lines
    }
}
