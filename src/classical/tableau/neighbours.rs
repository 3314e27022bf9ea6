//! Checking that an object can have the neighbours that its model asks for.
//!
//! Needs that no limit ties together get a child each. Under functional roles it is plain which needs share a
//! neighbour. The rest is [`super::counting`].

use smallvec::SmallVec;

use super::Tableau;
use super::object::{Edge, Object};
use super::probe::{Nogood, Probe, Wish};
use super::search::Round;
use super::term::{Anchor, Lit, Restriction};
use crate::Result;
use crate::model::Ontology;

/// Needs, and the limits that tie them together.
#[derive(Clone, Debug, Default)]
pub(super) struct Group {
    pub needs: Vec<Restriction>,
    pub limits: Vec<Restriction>,
}

/// A need whose child is counted by a limit over another role.
pub(super) type Crossing = (Lit, Lit);

/// Splits needs into groups that share no limit. A limit that is tied to no need is a group of its own.
pub(super) fn groups(
    needs: &[Restriction],
    limits: &[Restriction],
    ties: impl Fn(&Restriction, &Restriction) -> bool,
) -> Vec<Group> {
    let mut groups: Vec<Group> = needs.iter().map(|&need| Group { needs: vec![need], limits: Vec::new() }).collect();
    for limit in limits {
        let mut merged = Group::default();
        for group in groups.extract_if(.., |group| group.needs.iter().any(|need| ties(need, limit))) {
            merged.needs.extend(group.needs);
            merged.limits.extend(group.limits);
        }
        merged.limits.push(*limit);
        groups.push(merged);
    }
    groups
}

impl Tableau {
    /// Checks the neighbours of every object that a model describes.
    pub(super) fn check(&mut self, ontology: &Ontology, model: &[Lit], joint: bool, round: &mut Round) -> Result<()> {
        self.model.load(&self.compiler.program.terms, model, joint);
        if joint {
            return self.check_individuals(ontology, model, round);
        }
        let object = Object::new(&self.compiler.program, Anchor::SELF, model.iter().copied());
        if object.is_anchor { Ok(()) } else { self.check_object(ontology, &object, round) }
    }

    /// Records a lemma that the present model breaks.
    pub(super) fn refute(&mut self, body: Vec<Lit>, heads: Vec<Lit>, round: &mut Round) {
        self.compiler.program.learn(body, heads);
        round.refuted = true;
    }

    pub(super) fn check_object(&mut self, ontology: &Ontology, object: &Object, round: &mut Round) -> Result<()> {
        if !object.values.is_empty() {
            self.check_values(ontology, object, round)?;
        }
        if object.limits.is_empty() {
            return object.needs.iter().try_for_each(|&need| self.check_need(object, need, round).map(drop));
        }
        let mut crossings = Vec::new();
        while let Some(crossing) = self.check_groups(object, &crossings, round)? {
            crossings.push(crossing);
        }
        Ok(())
    }

    fn check_groups(&mut self, object: &Object, crossings: &[Crossing], round: &mut Round) -> Result<Option<Crossing>> {
        let roles = self.roles();
        let binds = |limit: &Restriction| {
            let needs = object.needs.iter().filter(|need| roles.is_sub(need.role, limit.role));
            let edges = object.edges.iter().filter(|edge| roles.is_sub(edge.role, limit.role));
            needs.map(|need| u64::from(need.number)).sum::<u64>() + edges.count() as u64 > u64::from(limit.number)
                || crossings.iter().any(|&(_, crossed)| crossed == limit.lit)
        };
        let limits: Vec<Restriction> = object.limits.iter().copied().filter(binds).collect();
        let ties = |need: &Restriction, limit: &Restriction| {
            roles.is_sub(need.role, limit.role) || crossings.contains(&(need.lit, limit.lit))
        };
        for group in groups(&object.needs, &limits, ties) {
            let is_functional = |limit: &Restriction| (limit.number, limit.filler) == (1, Lit::TOP);
            let is_crossed = |limit: &Restriction| crossings.iter().any(|&(_, crossed)| crossed == limit.lit);
            let crossing = if group.limits.is_empty() {
                self.check_need(object, group.needs[0], round)?
            } else if group
                .limits
                .iter()
                .filter(|l| is_functional(l))
                .any(|&l| !self.merge_into_anchor(object, l, round))
            {
                None
            } else if group.limits.iter().all(|limit| is_functional(limit) && !is_crossed(limit)) {
                self.check_functional(object, &group, round)
            } else {
                self.count(object, &group, round)?
            };
            if crossing.is_some() {
                return Ok(crossing);
            }
        }
        Ok(None)
    }

    /// Whether the anchor at the end of an edge is one of the neighbours that a need asks for.
    pub(super) fn serves(&mut self, object: &Object, edge: &Edge, need: Restriction) -> bool {
        let program = &mut self.compiler.program;
        program.roles.is_sub(edge.role, need.role) && {
            let filler = program.terms.at(edge.anchor, need.filler);
            self.model.meets(&mut program.terms, object.place, filler)
        }
    }

    fn is_served(&mut self, object: &Object, need: Restriction) -> bool {
        need.number == 1 && object.edges.iter().any(|edge| self.serves(object, edge, need))
    }

    /// Checks a need whose children are shared with no other.
    fn check_need(&mut self, object: &Object, need: Restriction, round: &mut Round) -> Result<Option<Crossing>> {
        let program = &mut self.compiler.program;
        let onlys = object.onlys.iter().filter(|only| program.roles.is_sub(need.role, only.role));
        let mut key: SmallVec<[Lit; 16]> = [need.lit].into_iter().chain(onlys.map(|only| only.lit)).collect();
        key[1..].sort_unstable();
        let terms = self.nodes.terms(&key);
        if terms.is_some_and(|terms| self.model.meets(&mut program.terms, object.place, terms))
            || self.is_served(object, need)
        {
            return Ok(None);
        }
        match self.probe(object, Wish { needs: &[need], exempt: &[], counted: &[] }, round) {
            Probe::Found(Some(terms)) => self.nodes.set_terms(&key, terms),
            Probe::Found(None) | Probe::Pending => {}
            Probe::Crosses(limit) => return Ok(Some((need.lit, limit))),
            Probe::Refuted(nogoods) if need.number > 1 && !nogoods[0].anchors.is_empty() => {
                return self.count(object, &Group { needs: vec![need], limits: Vec::new() }, round);
            }
            Probe::Refuted(nogoods) => {
                for nogood in nogoods.into_iter().filter(|nogood| need.number == 1 || nogood.anchors.is_empty()) {
                    self.refute_child(need, nogood, Vec::new(), round);
                }
            }
        }
        Ok(None)
    }

    /// Learns from a nogood about a child that `body` and the need say there must be.
    fn refute_child(&mut self, need: Restriction, nogood: Nogood, mut body: Vec<Lit>, round: &mut Round) {
        let Nogood { needs, onlys, anchors, mut escapes, .. } = nogood;
        escapes.extend(anchors.into_iter().map(|anchor| self.compiler.program.terms.serves(anchor, need)));
        body.extend(needs.into_iter().chain(onlys).chain([need.lit]));
        self.refute(body, escapes, round);
    }

    /// Where the one neighbour by a functional role is an anchor, it is all the others. Returns whether the model agrees.
    fn merge_into_anchor(&mut self, object: &Object, limit: Restriction, round: &mut Round) -> bool {
        let roles = self.roles();
        let edges: Vec<&Edge> = object.edges.iter().filter(|edge| roles.is_sub(edge.role, limit.role)).collect();
        let needs: Vec<&Restriction> = object.needs.iter().filter(|need| roles.is_sub(need.role, limit.role)).collect();
        if let Some(need) = needs.iter().find(|need| need.number > 1) {
            self.refute(vec![limit.lit, need.lit], Vec::new(), round);
            return false;
        }
        let Some((first, others)) = edges.split_first() else { return true };
        let mut agrees = true;
        for other in others {
            if self.model.representative(first.anchor) != self.model.representative(other.anchor) {
                let same = self.compiler.program.terms.same(first.anchor, other.anchor);
                self.refute(vec![limit.lit, first.lit, other.lit], vec![same], round);
                agrees = false;
            }
        }
        for &need in needs {
            if !self.is_served(object, need) {
                let served = self.compiler.program.terms.serves(first.anchor, need);
                self.refute(vec![limit.lit, first.lit, need.lit], vec![served], round);
                agrees = false;
            }
        }
        agrees
    }

    /// Checks a group whose limits are all functional, and so leave no choice.
    fn check_functional(&mut self, object: &Object, group: &Group, round: &mut Round) -> Option<Crossing> {
        let open: Vec<Restriction> =
            group.needs.iter().copied().filter(|&need| !self.is_served(object, need)).collect();
        let roles = self.roles();
        for Group { needs, limits } in groups(&open, &group.limits, |need, limit| roles.is_sub(need.role, limit.role)) {
            let Some(&first) = needs.first() else { continue };
            match self.probe(object, Wish { needs: &needs, exempt: &[], counted: &[] }, round) {
                Probe::Found(_) | Probe::Pending => {}
                Probe::Crosses(limit) => return Some((first.lit, limit)),
                Probe::Refuted(nogoods) => {
                    for nogood in nogoods {
                        let used: Vec<_> = needs.iter().filter(|need| nogood.needs.contains(&need.lit)).collect();
                        let joins = |limit: &&Restriction| used.iter().all(|n| self.roles().is_sub(n.role, limit.role));
                        let body = match limits.iter().find(joins) {
                            _ if used.len() <= 1 => Vec::new(),
                            Some(limit) => vec![limit.lit],
                            None => needs.iter().chain(&limits).map(|restriction| restriction.lit).collect(),
                        };
                        self.refute_child(used.first().map_or(first, |need| **need), nogood, body, round);
                    }
                }
            }
        }
        None
    }
}
