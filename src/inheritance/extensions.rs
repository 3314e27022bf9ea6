//! Lists credulous extensions one at a time, like an odometer over the choices at conflicts.
//!
//! Subjects choose independently of each other, so the extensions of a network are all combinations of theirs.

use std::fmt;

use super::cone::{Cone, Goal};
use super::logic::Chosen;
use super::sweep::Sweep;
use super::{Claim, Network, Subject};
use crate::formats::{QueryParser, Renderer};
use crate::model::Ontology;
use crate::{Budget, KnowledgeBase, Result, Warning};

/// The credulous extensions of an inheritance network. There is at least one, and each takes polynomial time.
///
/// ```
/// use ceteris::{Budget, KnowledgeBase, inheritance::Extensions};
///
/// let kb = KnowledgeBase::parse(
///     "nixon inst-of Quaker\n nixon inst-of Republican\n Quaker usually Pacifist\n Republican usually not Pacifist",
/// )?;
/// let mut extensions = Extensions::new(&kb, &Budget::unlimited())?;
/// let mut choices = Vec::new();
/// while let Some(extension) = extensions.next_extension()? {
///     for conclusion in extension {
///         let conclusion = conclusion?;
///         if conclusion.is_chosen() {
///             choices.push(conclusion.to_string());
///         }
///     }
/// }
/// assert_eq!(choices, ["nixon presumably Pacifist", "nixon presumably not Pacifist"]);
/// # Ok::<(), ceteris::Error>(())
/// ```
#[derive(Debug)]
pub struct Extensions<'kb> {
    ontology: &'kb Ontology,
    network: Network,
    budget: Budget,
    /// Each subject's node, and its choices upwards. Missing choices are positive.
    subjects: Vec<(u32, Vec<bool>)>,
    /// The subjects from this one on have no conflict.
    settled: usize,
    has_begun: bool,
}

impl<'kb> Extensions<'kb> {
    /// Those of the whole network. Fails on a statement that is no link, and on a cycle.
    pub fn new(kb: &'kb KnowledgeBase, budget: &Budget) -> Result<Self> {
        let network = Network::new(&kb.ontology)?;
        let nodes = 0..network.subjects.len() as u32;
        Ok(Self::of(&kb.ontology, network, nodes, budget))
    }

    /// The different parts of them that are about one class or individual.
    pub fn about(kb: &'kb mut KnowledgeBase, name: &str, budget: &Budget) -> Result<Self> {
        let (name, _) = QueryParser::default().name(&mut kb.ontology, name, "<name>", 1)?;
        let network = Network::new(&kb.ontology)?;
        let nodes: Vec<u32> = network.subjects_named(name).filter_map(|subject| network.node(subject)).collect();
        Ok(Self::of(&kb.ontology, network, nodes.into_iter(), budget))
    }

    fn of(ontology: &'kb Ontology, network: Network, nodes: impl Iterator<Item = u32>, budget: &Budget) -> Self {
        let subjects: Vec<_> = nodes.map(|node| (node, Vec::new())).collect();
        Self { ontology, network, budget: budget.clone(), settled: subjects.len(), subjects, has_begun: false }
    }

    /// What the user should know about how the statements were read.
    pub fn warnings(&self) -> &[Warning] {
        self.network.notes()
    }

    /// The next extension. It need not be read to its end.
    pub fn next_extension(&mut self) -> Result<Option<Extension<'_, 'kb>>> {
        let exists = !std::mem::replace(&mut self.has_begun, true) || self.advance()?;
        Ok(exists.then(|| Extension { all: self, next_subject: 0, pending: Vec::new().into_iter() }))
    }

    /// Makes the last positive choice negative, and forgets those after it. False if there is none.
    fn advance(&mut self) -> Result<bool> {
        for subject in (0..self.settled).rev() {
            self.sweep(subject)?;
            let choices = &mut self.subjects[subject].1;
            if choices.is_empty() && self.settled == subject + 1 {
                self.settled = subject;
            }
            if let Some(last) = choices.iter().rposition(|&positive| positive) {
                choices.truncate(last);
                choices.push(false);
                self.subjects[subject + 1..].iter_mut().for_each(|(_, later)| later.clear());
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Follows a subject's choices, and fills in the missing ones.
    fn sweep(&mut self, subject: usize) -> Result<(Cone, Sweep<bool>)> {
        self.budget.check()?;
        let (node, choices) = &mut self.subjects[subject];
        let cone = self.network.cone(*node, None);
        let mut made = 0;
        let choose = |_| {
            made += 1;
            choices.resize(made.max(choices.len()), true);
            choices[made - 1]
        };
        let sweep = Sweep::new(&cone, &mut Chosen(choose), &self.budget)?;
        Ok((cone, sweep))
    }
}

/// The conclusions of one extension, by subject. They are worked out as they are read.
#[derive(Debug)]
pub struct Extension<'a, 'kb> {
    all: &'a mut Extensions<'kb>,
    next_subject: usize,
    pending: std::vec::IntoIter<(Claim, bool)>,
}

impl<'kb> Iterator for Extension<'_, 'kb> {
    type Item = Result<Conclusion<'kb>>;

    fn next(&mut self) -> Option<Self::Item> {
        while self.pending.len() == 0 && self.next_subject < self.all.subjects.len() {
            let (cone, sweep) = match self.all.sweep(self.next_subject) {
                Ok(swept) => swept,
                Err(error) => {
                    self.next_subject = usize::MAX;
                    return Some(Err(error));
                }
            };
            let conclude = |goal: Goal| (self.all.network.claim(&cone, goal), sweep.is_conflicted(goal.node));
            self.pending = Vec::from_iter(cone.goals().filter(|&goal| sweep.supports(goal)).map(conclude)).into_iter();
            self.next_subject += 1;
        }
        self.pending.next().map(|(claim, chosen)| Ok(Conclusion { ontology: self.all.ontology, claim, chosen }))
    }
}

/// What a path of an extension supports. It displays as a query, such as `nixon presumably not Pacifist`.
#[derive(Clone, Copy)]
pub struct Conclusion<'kb> {
    ontology: &'kb Ontology,
    claim: Claim,
    chosen: bool,
}

impl Conclusion<'_> {
    /// The class or individual that inherits, as a query names it.
    pub fn subject(&self) -> String {
        Renderer::new(self.ontology).name(self.claim.subject.name())
    }

    /// Whether the subject is an individual.
    pub fn is_about_individual(&self) -> bool {
        matches!(self.claim.subject, Subject::Individual(_))
    }

    /// The class that the subject is, or is not, in.
    pub fn class(&self) -> String {
        Renderer::new(self.ontology).name(self.claim.class)
    }

    /// False for `A usually not B`.
    pub fn is_positive(&self) -> bool {
        self.claim.positive
    }

    /// Whether it won a conflict. These conclusions determine the extension.
    pub fn is_chosen(&self) -> bool {
        self.chosen
    }
}

impl fmt::Display for Conclusion<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.claim.text(self.ontology))
    }
}

impl fmt::Debug for Conclusion<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
