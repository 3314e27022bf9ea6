//! The paths behind an answer, taken from one extension: a witness where the answer has one.

use hashbrown::HashSet;

use super::cone::{Cone, Goal};
use super::search::Search;
use super::sweep::Sweep;
use super::{Claim, Fate, Mode, Network};
use crate::{Budget, Result, Solver};

/// How many rivals are spelled out. Each can be as long as the network is deep.
const MOST_RIVALS: usize = 100;

/// Links in a row from the subject, as indices of statements.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Path {
    pub links: Vec<usize>,
    /// The sign of the last link.
    pub positive: bool,
}

/// Why a path is not in the extension.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Defeat {
    /// An opposing link starts at a more specific class.
    Preempted,
    /// An opposing path is as good, and was chosen or, in blocking, dropped too.
    Conflicted,
}

impl Defeat {
    pub fn fate(self) -> Fate {
        match self {
            Defeat::Preempted => Fate::Preempted,
            Defeat::Conflicted => Fate::Conflicted,
        }
    }
}

/// A path to the queried class that lost.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Rival {
    pub path: Path,
    /// The first of its links to fail, as a statement. It need not be the last.
    pub link: usize,
    pub defeat: Defeat,
    /// The opposing path. Its last link pre-empts `link` or conflicts with it.
    pub by: Path,
}

/// Why a query holds or fails. With neither a winner nor a rival, no path leads to the class.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Trace {
    pub holds: bool,
    /// A shortest path of the extension to the queried class. It can oppose the query. It is empty for `A usually A`.
    pub winner: Option<Path>,
    /// One for each link into the queried class that ends some path, but none of the extension.
    pub rivals: Vec<Rival>,
    /// How many more there are than [`MOST_RIVALS`].
    pub omitted: usize,
    /// Whether other extensions differ on the way. This one then proves a credulous yes or a skeptical no, and is
    /// an example of the other answers: another may reach the same verdict by another path.
    pub one_of_several: bool,
}

impl Trace {
    /// Whether the winner won only by this extension's choice at the queried class.
    pub fn is_tied(&self) -> bool {
        let is_tie = |rival: &Rival| rival.defeat == Defeat::Conflicted && rival.path.links.last() == Some(&rival.link);
        self.rivals.iter().any(is_tie)
    }
}

impl Network {
    /// Whether a claim holds, with the paths that decide it.
    pub fn trace(&mut self, claim: Claim, mode: Mode, solver: Solver, budget: &Budget) -> Result<Trace> {
        let Some((cone, goal)) = self.cone_of(claim) else {
            let winner = claim.is_trivial().then(|| Path { links: Vec::new(), positive: true });
            return Ok(Trace { holds: claim.is_trivial(), winner, ..Trace::default() });
        };
        let mut last = None;
        let search = Search { cone: &cone, mode, solver, budget };
        let holds = search.run(&[goal], &mut self.sat_calls, |sweep| last = Some(sweep))?[0];
        let mut sweep = last.expect("a search tries an extension");
        let is_conflicted = sweep.is_conflicted(goal.node);
        if is_conflicted {
            sweep.reached[goal.node as usize] = goal.positive == holds;
        }
        let paths = Paths::new(&cone, &sweep);
        let is_dropped = is_conflicted && mode == Mode::Blocking;
        let wins = |&index: &usize| {
            let positive = cone.links()[index].positive;
            !is_dropped && sweep.undefeated[index] && sweep.supports(Goal { positive, ..goal })
        };
        let (winning, mut losing): (Vec<_>, Vec<_>) = cone.entering(goal.node).partition(wins);
        losing.sort_by_key(|&index| cone.links()[index].statement);
        let omitted = losing.len().saturating_sub(MOST_RIVALS);
        losing.truncate(MOST_RIVALS);
        let mut rivals = Vec::new();
        for index in losing {
            budget.check()?;
            rivals.push(paths.rival(index));
        }
        let winner = paths.shortest(winning.into_iter());
        Ok(Trace { holds, winner, rivals, omitted, one_of_several: mode != Mode::Blocking && sweep.has_conflict() })
    }
}

/// Spells out the paths of an extension. Links are indices into the cone's.
struct Paths<'a> {
    cone: &'a Cone,
    sweep: &'a Sweep<bool>,
    /// For each node, the least number of links by which a path to it overshoots the extension, then its length,
    /// and the last link of such a positive path.
    best: Vec<Option<((u32, u32), usize)>>,
}

impl<'a> Paths<'a> {
    fn new(cone: &'a Cone, sweep: &'a Sweep<bool>) -> Self {
        let mut paths = Self { cone, sweep, best: vec![None; cone.len()] };
        for node in 1..cone.len() as u32 {
            let is_reached = sweep.reached[node as usize];
            let usable = |&index: &usize| cone.links()[index].positive && (sweep.undefeated[index] || !is_reached);
            let cost = |index: usize| {
                let (overshoot, length) = paths.cost(index);
                ((overshoot + u32::from(!is_reached), length + 1), index)
            };
            paths.best[node as usize] = cone.entering(node).filter(usable).map(cost).min();
        }
        paths
    }

    /// The cost of the best path to the start of a link.
    fn cost(&self, link: usize) -> (u32, u32) {
        self.best[self.cone.links()[link].from as usize].map_or((0, 0), |(cost, _)| cost)
    }

    /// The best path that ends with `last`, from there down to the subject.
    fn descend(&self, last: usize) -> impl Iterator<Item = usize> {
        let previous = |&link: &usize| self.best[self.cone.links()[link].from as usize].map(|(_, previous)| previous);
        std::iter::successors(Some(last), previous)
    }

    fn ending_with(&self, last: usize) -> Path {
        let mut links: Vec<usize> = self.descend(last).map(|link| self.cone.links()[link].statement as usize).collect();
        links.reverse();
        Path { links, positive: self.cone.links()[last].positive }
    }

    fn shortest(&self, last_links: impl Iterator<Item = usize>) -> Option<Path> {
        last_links.min_by_key(|&link| self.cost(link)).map(|last| self.ending_with(last))
    }

    fn rival(&self, last: usize) -> Rival {
        let links = self.cone.links();
        let is_constructible = |&link: &usize| self.sweep.reached[links[link].from as usize];
        let failed = self.descend(last).find(is_constructible).expect("the subject is reached");
        let opposing = self.cone.entering(links[failed].to).filter(|&at| links[at].positive != links[failed].positive);
        let (defeat, by) = if self.sweep.undefeated[failed] {
            (Defeat::Conflicted, self.shortest(opposing.filter(|&link| self.sweep.undefeated[link])))
        } else {
            (Defeat::Preempted, self.shortest(self.starting_below(links[failed].from, opposing).into_iter()))
        };
        let by = by.expect("a constructible path is defeated only by an opposing link");
        Rival { path: self.ending_with(last), link: links[failed].statement as usize, defeat, by }
    }

    /// Those of some links that start lower on a path of the extension to `node`. If any is itself undefeated, only
    /// the undefeated ones.
    fn starting_below(&self, node: u32, candidates: impl Iterator<Item = usize>) -> Vec<usize> {
        let links = self.cone.links();
        let mut below = HashSet::new();
        let mut pending = vec![node];
        while let Some(node) = pending.pop() {
            let steps = self.cone.entering(node).filter(|&at| links[at].positive && self.sweep.undefeated[at]);
            pending.extend(steps.map(|at| links[at].from).filter(|&from| below.insert(from)));
        }
        let mut found: Vec<usize> = candidates.filter(|&at| below.contains(&links[at].from)).collect();
        if found.iter().any(|&at| self.sweep.undefeated[at]) {
            found.retain(|&at| self.sweep.undefeated[at]);
        }
        found
    }
}
