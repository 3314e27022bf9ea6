//! Needs and limits that must be met together.
//!
//! The anchors that are neighbours count first. What is left is spread over kinds of anonymous children
//! ([`super::columns`]). If it cannot be, the lemma lists every way in which the anchors could help.

use super::Tableau;
use super::columns::{Plan, Quota};
use super::neighbours::{Crossing, Group};
use super::object::{Edge, Object};
use super::probe::{Nogood, Probe, Wish};
use super::search::Round;
use super::term::{Anchor, Lit, Restriction};
use crate::Result;

/// A restriction, with one edge to each of the distinct anchors that it counts.
struct Tally {
    restriction: Restriction,
    edges: Vec<Edge>,
}

impl Tally {
    fn left(&self) -> Quota {
        let left = u64::from(self.restriction.number).saturating_sub(self.edges.len() as u64);
        Quota { restriction: self.restriction, left }
    }
}

/// A lemma in the making.
#[derive(Default)]
struct Lemma {
    body: Vec<Lit>,
    heads: Vec<Lit>,
    /// The representatives that the lemma speaks of.
    anchors: Vec<Anchor>,
}

impl Tableau {
    pub(super) fn count(&mut self, object: &Object, group: &Group, round: &mut Round) -> Result<Option<Crossing>> {
        let limits: Vec<Tally> = group.limits.iter().map(|&limit| self.tally_limit(object, limit)).collect();
        if let Some(full) = limits.iter().find(|tally| tally.edges.len() > tally.restriction.number as usize) {
            let mut lemma = Lemma::default();
            self.blame_limit(full.restriction, &full.edges[..=full.restriction.number as usize], &mut lemma);
            self.refute(lemma.body, lemma.heads, round);
            return Ok(None);
        }
        let mut needs: Vec<Tally> = group.needs.iter().map(|&need| self.tally_need(object, need)).collect();
        if !self.model.joint && !needs.iter().all(|need| self.tell_apart(need, round)) {
            return Ok(None);
        }
        needs.retain(|need| need.left().left > 0);
        let quotas = |tallies: &[Tally]| tallies.iter().map(Tally::left).collect();
        let mut plan = Plan::new(quotas(&needs), quotas(&limits), self.roles());
        for nogood in self.nogoods.about(&group.needs) {
            let terms = &mut self.compiler.program.terms;
            if nogood.onlys.iter().all(|&only| self.model.has(terms.at(object.place, only)))
                && !nogood.escapes.iter().any(|&escape| self.model.meets(terms, object.place, escape))
            {
                plan.exclude(nogood);
            }
        }
        while let Some(columns) = plan.columns(&self.settings.budget)? {
            let mut refuted = false;
            for (needs, exempt) in &columns {
                match self.probe(object, Wish { needs, exempt, counted: &group.limits }, round) {
                    Probe::Found(_) | Probe::Pending => {}
                    Probe::Crosses(limit) => return Ok(Some((needs[0].lit, limit))),
                    Probe::Refuted(mut nogoods) => {
                        let mut nogood = nogoods.swap_remove(0);
                        if nogood.needs.is_empty() {
                            nogood.needs.push(needs[0].lit);
                        }
                        plan.exclude(&nogood);
                        self.nogoods.insert(nogood);
                        refuted = true;
                    }
                }
            }
            if !refuted {
                return Ok(None);
            }
        }
        let (culprits, nogoods) = plan.blame(&self.settings.budget)?;
        let is_culprit = |tally: &&Tally| culprits.contains(&tally.restriction.lit);
        let mut lemma = Lemma::default();
        limits
            .iter()
            .filter(is_culprit)
            .for_each(|limit| self.blame_limit(limit.restriction, &limit.edges, &mut lemma));
        nogoods.into_iter().for_each(|nogood| self.blame_nogood(object, nogood, &mut lemma));
        lemma.anchors.sort_unstable();
        lemma.anchors.dedup();
        for need in needs.iter().filter(is_culprit) {
            lemma.body.push(need.restriction.lit);
            let serves = |anchor| need.edges.iter().any(|edge| self.model.representative(edge.anchor) == anchor);
            for &anchor in lemma.anchors.iter().filter(|&&anchor| !serves(anchor)) {
                lemma.heads.push(self.compiler.program.terms.serves(anchor, need.restriction));
            }
        }
        self.refute(lemma.body, lemma.heads, round);
        Ok(None)
    }

    /// Keeps one edge to each object, to its representative if there is such an edge.
    fn distinct(&self, mut edges: Vec<Edge>) -> Vec<Edge> {
        edges.sort_by_key(|edge| (self.model.representative(edge.anchor), edge.anchor));
        edges.dedup_by_key(|edge| self.model.representative(edge.anchor));
        edges
    }

    fn tally_need(&mut self, object: &Object, need: Restriction) -> Tally {
        let edges = object.edges.iter().copied().filter(|edge| self.serves(object, edge, need)).collect();
        let mut edges = self.distinct(edges);
        edges.truncate(need.number as usize);
        Tally { restriction: need, edges }
    }

    /// An anchor counts unless it is known not to.
    fn tally_limit(&mut self, object: &Object, limit: Restriction) -> Tally {
        let program = &mut self.compiler.program;
        let counts = |edge: &Edge| {
            program.roles.is_sub(edge.role, limit.role) && {
                let outside = program.terms.at(self.model.representative(edge.anchor), !limit.filler);
                !self.model.meets(&mut program.terms, object.place, outside)
            }
        };
        let edges = object.edges.iter().copied().filter(counts).collect();
        Tally { restriction: limit, edges: self.distinct(edges) }
    }

    /// An anonymous object must say that the anchors that serve a need differ. Returns whether it does.
    fn tell_apart(&mut self, need: &Tally, round: &mut Round) -> bool {
        let mut apart = true;
        for (index, one) in need.edges.iter().enumerate() {
            for other in need.edges[..index].iter().filter(|other| other.anchor != Anchor::SELF) {
                let same = self.compiler.program.terms.same(one.anchor, other.anchor);
                if !self.model.has(!same) {
                    self.refute(vec![need.restriction.lit, one.lit, other.lit], vec![same, !same], round);
                    apart = false;
                }
            }
        }
        apart
    }

    /// The limit has room if one of these anchors does not count, or two of them are one.
    fn blame_limit(&mut self, limit: Restriction, edges: &[Edge], lemma: &mut Lemma) {
        let (terms, first) = (&mut self.compiler.program.terms, lemma.anchors.len());
        lemma.body.push(limit.lit);
        for edge in edges {
            let anchor = self.model.representative(edge.anchor);
            lemma.body.push(edge.lit);
            self.model.explain_equality(edge.anchor, &mut lemma.body);
            lemma.heads.push(terms.at(anchor, !limit.filler));
            lemma.heads.extend(lemma.anchors[first..].iter().map(|&other| terms.same(anchor, other)));
            lemma.anchors.push(anchor);
        }
    }

    fn blame_nogood(&mut self, object: &Object, nogood: Nogood, lemma: &mut Lemma) {
        lemma.body.extend(nogood.onlys);
        lemma.heads.extend(nogood.escapes);
        for mut anchor in nogood.anchors {
            if anchor == Anchor::SELF && self.model.joint {
                anchor = object.place;
                lemma.body.push(self.compiler.program.terms.nominal(anchor));
            }
            self.model.explain_equality(anchor, &mut lemma.body);
            lemma.anchors.push(self.model.representative(anchor));
        }
    }
}
