//! Marks the paths from a query's subject to its class as winning or defeated.
//!
//! Under inheritance they are those of the explanation. Other semantics have no paths of their own. There a path wins if
//! the subject is concluded to be in each class on it, and is defeated at the first link where it is not.

use hashbrown::{HashMap, HashSet};

use super::graph::Mark;
use super::web::{Relation, Step, Vertex, Way, Web};
use crate::inheritance::{Defeat, Mode, Trace};
use crate::model::{Concept, Concepts, Question};
use crate::{Answer, Result};

/// A query, as a question about paths.
pub(super) struct Quest {
    pub subject: Vertex,
    /// The conjuncts of its class.
    pub targets: Vec<Concept>,
    is_strict: bool,
}

impl Quest {
    pub fn new(question: Question, concepts: &Concepts) -> Self {
        use Vertex::{Class, Individual};
        let (subject, class, is_strict) = match question {
            Question::Isa(sub, sup) | Question::Equals(sub, sup) => (Class(sub), sup, true),
            Question::Disjoint(one, other) => (Class(one), !other, true),
            Question::InstanceOf(name, class) => (Individual(name), class, true),
            Question::Usually(sub, sup) | Question::UsuallyEquals(sub, sup) => (Class(sub), sup, false),
            Question::UsuallyDisjoint(one, other) => (Class(one), !other, false),
            Question::Presumably(name, class) => (Individual(name), class, false),
        };
        Self { subject, targets: concepts.conjuncts(class).to_vec(), is_strict }
    }

    /// The same question about another class.
    fn about(&self, class: Concept) -> Question {
        match (self.subject, self.is_strict) {
            (Vertex::Class(sub), true) => Question::Isa(sub, class),
            (Vertex::Class(sub), false) => Question::Usually(sub, class),
            (Vertex::Individual(name), true) => Question::InstanceOf(name, class),
            (Vertex::Individual(name), false) => Question::Presumably(name, class),
            (Vertex::Hub(_), _) => unreachable!("a query is about a class or an individual"),
        }
    }

    /// The subject's vertex, and then those of the targets and their complements.
    pub fn ends(&self, web: &Web) -> Vec<u32> {
        let classes = self.targets.iter().flat_map(|&target| [target, !target].map(Vertex::Class));
        [self.subject].into_iter().chain(classes).filter_map(|vertex| web.find(vertex)).collect()
    }
}

/// The links that bear on a query, and what became of them.
#[derive(Default)]
pub(super) struct Paths {
    relevant: HashSet<u32>,
    pub marks: HashMap<u32, Mark>,
    /// Why a link is the first of its path to fail.
    pub failures: HashMap<u32, &'static str>,
}

impl Paths {
    /// Not yet marked: the links of every path to a target, and of every path that could oppose one of those.
    pub fn between(web: &Web, quest: &Quest) -> Self {
        let ends = quest.ends(web);
        let is_isa = |step: Step| web.link(step).relation == Relation::Isa;
        let is_positive = |step: Step| is_isa(step) && web.link(step).positive;
        let above = HashSet::<u32>::from_iter(web.reach(&ends[..1], Way::Up, usize::MAX, is_positive));
        let leads_there = |step: Step| is_isa(step) && above.contains(&step.from);
        let below = web.reach(&ends[1..], Way::Down, usize::MAX, leads_there);
        let steps = below.iter().flat_map(|&vertex| web.entering.of(vertex));
        Self { relevant: steps.filter(|&&step| leads_there(step)).map(|step| step.link).collect(), ..Self::default() }
    }

    pub fn traced(web: &Web, trace: &Trace, mode: Mode) -> Self {
        // Each statement of a network is one link.
        let links: HashMap<u32, u32> =
            (0..).zip(&web.links).filter_map(|(at, link)| Some((link.statement?, at))).collect();
        let link = |&statement: &usize| links[&(statement as u32)];
        let mut paths = Self::default();
        paths.mark(trace.winner.iter().flat_map(|winner| &winner.links).map(link), Mark::Winning);
        for rival in &trace.rivals {
            let is_dropped = rival.defeat == Defeat::Conflicted && mode == Mode::Blocking;
            paths.mark(rival.path.links.iter().map(link), Mark::Defeated);
            paths.mark(rival.by.links.iter().map(link), if is_dropped { Mark::Defeated } else { Mark::Winning });
            paths.failures.insert(link(&rival.link), rival.defeat.fate().as_str());
        }
        paths.marks.extend(paths.failures.keys().map(|&failed| (failed, Mark::Defeated)));
        Self { relevant: paths.marks.keys().copied().collect(), ..paths }
    }

    /// A link that a winning path shares with a defeated one is winning.
    fn mark(&mut self, links: impl Iterator<Item = u32>, mark: Mark) {
        for link in links {
            let known = self.marks.entry(link).or_default();
            *known = mark.max(*known);
        }
    }

    /// The vertices of the relevant links, those near the query's own first.
    pub fn vertices(&self, web: &Web, quest: &Quest) -> Vec<u32> {
        web.reach(&quest.ends(web), Way::Both, usize::MAX, |step| self.relevant.contains(&step.link))
    }

    /// Marks the relevant links between the vertices that are drawn.
    pub fn judge(
        &mut self,
        web: &Web,
        quest: &Quest,
        is_drawn: impl Fn(u32) -> bool,
        mut ask: impl FnMut(Question) -> Result<Answer>,
    ) -> Result<()> {
        let (ends, relevant) = (quest.ends(web), std::mem::take(&mut self.relevant));
        let (subject, goals) = (ends[0], &ends[1..]);
        let is_usable = |step: Step| relevant.contains(&step.link) && is_drawn(step.from) && is_drawn(step.to);

        // The last step of a shortest winning path to each vertex, by its sign.
        let mut winners = HashMap::<(u32, bool), Step>::new();
        let (mut failed, mut verdicts) = (Vec::new(), HashMap::new());
        let mut pending = std::collections::VecDeque::from([subject]);
        while let Some(vertex) = pending.pop_front() {
            for &step in web.leaving.of(vertex).iter().filter(|&&step| is_usable(step)) {
                let claim @ (_, positive) = (step.to, web.link(step).positive);
                let Vertex::Class(class) = web.vertices[step.to as usize] else { continue };
                if claim == (subject, true) || winners.contains_key(&claim) {
                    continue;
                }
                if !verdicts.contains_key(&claim) {
                    verdicts.insert(claim, ask(quest.about(class.negated_if(!positive)))?);
                }
                match verdicts[&claim] {
                    Answer::Yes => {
                        winners.insert(claim, step);
                        pending.extend(positive.then_some(step.to));
                    }
                    Answer::No => failed.push(step),
                    Answer::Unknown => {}
                }
            }
        }

        let down_from = |last: Option<&Step>| {
            let steps = std::iter::successors(last.copied(), |step| winners.get(&(step.from, true)).copied());
            steps.map(|step| step.link)
        };
        let goes_on = |step: Step| is_usable(step) && (web.link(step).positive || goals.contains(&step.to));
        let onward: HashMap<_, _> = web.search(goals, Way::Down, usize::MAX, goes_on).into_iter().collect();
        for claim in goals.iter().flat_map(|&goal| [(goal, true), (goal, false)]) {
            self.mark(down_from(winners.get(&claim)), Mark::Winning);
        }
        for step in failed.into_iter().filter(|&step| goes_on(step) && onward.contains_key(&step.to)) {
            let rest = std::iter::successors(onward[&step.to], |next| onward[&next.to]).map(|next| next.link);
            self.mark(down_from(Some(&step)).chain(rest), Mark::Defeated);
            let opponent = winners.get(&(step.to, !web.link(step).positive));
            self.mark(down_from(opponent), Mark::Winning);
            self.failures.insert(step.link, if opponent.is_some() { "overridden" } else { "not concluded" });
        }
        Ok(())
    }
}
