//! The lattice of the known descriptions, ordered by `is`.
//!
//! The known descriptions are the individuals, the concepts, and the descriptions without variables that a visible
//! assertion has as a subject or a predicate.

use hashbrown::HashMap;

use super::meta;
use super::prover::Prover;
use super::term::{Head, Term, TermSet};
use super::viewpoint::Viewpoint;
use crate::draw::graph::{Edge, Graph, Node, Outline};
use crate::{Budget, Result};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Direction {
    Up,
    Down,
}

/// Works out which known descriptions lie above which, as far as it is asked.
pub(super) struct Classifier<'p> {
    prover: &'p mut Prover,
    known: TermSet,
    above: HashMap<Term, TermSet>,
    /// Whether every link that is missing is known to be.
    pub is_complete: bool,
}

impl<'p> Classifier<'p> {
    pub fn new(prover: &'p mut Prover, viewpoint: Viewpoint, new: &[Term]) -> Result<Self> {
        prover.enter(viewpoint, new)?;
        let (statements, terms) = (prover.statements(), prover.terms());
        let mut known = TermSet::from_iter([Term::SOMETHING, Term::NOTHING]);
        let plain: Vec<Term> = statements.into_iter().filter(|&it| meta::expand(terms, it) == it).collect();
        for term in terms.subterms(&[&plain, new].concat()) {
            match terms.split(term) {
                (Head::Is | Head::Same | Head::Usually, sides) => {
                    known.extend(sides.into_iter().filter(|&side| terms.is_ground(side)));
                }
                (head @ (Head::Instance(_) | Head::Individual(_)), _) => known.extend([terms.make(head, [])]),
                _ => {}
            }
        }
        known.extend(new.iter().copied());
        Ok(Self { prover, known, above: HashMap::new(), is_complete: true })
    }

    fn related(&mut self, description: Term, direction: Direction) -> Result<Vec<Term>> {
        let (found, is_complete) = self.prover.related(description, self.known.all(), direction == Direction::Down)?;
        self.is_complete &= is_complete;
        Ok(found)
    }

    fn above(&mut self, description: Term) -> Result<&TermSet> {
        if !self.above.contains_key(&description) {
            let above = self.related(description, Direction::Up)?.into_iter().chain([description]).collect();
            self.above.insert(description, above);
        }
        Ok(&self.above[&description])
    }

    /// Whether `far` lies at or beyond `near`.
    fn reaches(&mut self, near: Term, far: Term, direction: Direction) -> Result<bool> {
        let (lower, upper) = if direction == Direction::Up { (near, far) } else { (far, near) };
        Ok(self.above(lower)?.contains(upper))
    }

    /// The nearest descriptions strictly above or below one, in groups that are the same.
    pub fn neighbours(&mut self, description: Term, direction: Direction) -> Result<Vec<Vec<Term>>> {
        let beyond = match direction {
            Direction::Up => self.above(description)?.all().to_vec(),
            Direction::Down => self.related(description, direction)?,
        };
        let mut groups: Vec<Vec<Term>> = Vec::new();
        'candidates: for candidate in beyond {
            self.prover.settings().budget.check()?;
            if self.reaches(candidate, description, direction)? {
                continue;
            }
            let mut index = 0;
            while let Some(other) = groups.get(index).map(|group| group[0]) {
                match (self.reaches(other, candidate, direction)?, self.reaches(candidate, other, direction)?) {
                    (true, is_same) => {
                        groups[index].extend(is_same.then_some(candidate));
                        continue 'candidates;
                    }
                    (false, true) => drop(groups.remove(index)),
                    (false, false) => index += 1,
                }
            }
            groups.push(vec![candidate]);
        }
        Ok(groups)
    }

    /// All of the lattice or, around some descriptions, their children and all that lies above them.
    pub fn picture(mut self, around: &[Term], heading: String) -> Result<Lattice> {
        let mut shown: TermSet = self.known.all().iter().copied().filter(|_| around.is_empty()).collect();
        for &description in around {
            shown.extend(self.above(description)?.all().to_vec());
            shown.extend(self.neighbours(description, Direction::Down)?.concat());
        }
        let (mut graph, mut nodes) = (Graph { heading: Some(heading), ..Graph::default() }, HashMap::new());
        let mut leaders = Vec::new();
        for &description in shown.all() {
            if nodes.contains_key(&description) {
                continue;
            }
            let mut same = vec![description];
            for other in self.above(description)?.all().to_vec() {
                same.extend(
                    (other != description && self.reaches(other, description, Direction::Up)?).then_some(other),
                );
            }
            // Alone, `Nothing` would only add an edge to every leaf.
            if same == [Term::NOTHING] && !around.contains(&Term::NOTHING) {
                continue;
            }
            nodes.extend(same.iter().map(|&term| (term, graph.nodes.len())));
            graph.nodes.push(self.node(&same, around));
            leaders.push(description);
        }
        for (from, leader) in leaders.into_iter().enumerate() {
            let parents = self.neighbours(leader, Direction::Up)?;
            let edge = |group: &Vec<Term>| Some(Edge { from, to: *nodes.get(&group[0])?, ..Edge::default() });
            graph.edges.extend(parents.iter().filter_map(edge));
        }
        graph.notes.extend((!self.is_complete).then(|| "Links may be missing: some are unknown.".into()));
        Ok(Lattice { graph, is_complete: self.is_complete, budget: self.prover.settings().budget.clone() })
    }

    fn node(&self, same: &[Term], around: &[Term]) -> Node {
        let terms = &self.prover.compiler.terms;
        let mut texts: Vec<String> = same.iter().map(|&term| terms.show(term)).collect();
        texts.sort_by_key(String::len);
        Node {
            label: texts[0].clone(),
            aside: (texts.len() > 1).then(|| format!("same {}", texts[1..].join(", "))),
            detail: Some(texts.join("\n")),
            outline: match same.iter().any(|&term| terms.head(term).is_individual()) {
                true => Outline::Round,
                false => Outline::Box,
            },
            is_highlighted: same.iter().any(|term| around.contains(term)),
        }
    }
}

/// A picture of the lattice of descriptions, from [`Session::lattice`](super::Session::lattice).
#[derive(Clone, Debug)]
pub struct Lattice {
    graph: Graph,
    is_complete: bool,
    budget: Budget,
}

impl Lattice {
    /// Whether every link that it lacks is known not to hold.
    pub fn is_complete(&self) -> bool {
        self.is_complete
    }

    /// The picture as an SVG document.
    pub fn to_svg(&self) -> Result<String> {
        self.graph.to_svg(&self.budget)
    }

    /// The picture in Graphviz's language.
    pub fn to_dot(&self) -> String {
        self.graph.to_dot()
    }
}
