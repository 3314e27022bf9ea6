//! Finding one child for an object.
//!
//! A child's label holds what the parent asks of it, and nothing about the parent, so that many parents share it.
//! What the child asks in return is checked afterwards. A demand that the parent does not meet is forbidden, and
//! the child is solved again: if that fails, the parent must meet one of the forbidden demands or do without.

use smallvec::SmallVec;

use super::Tableau;
use super::node::{Demand, NodeId, State};
use super::object::Object;
use super::search::Round;
use super::term::{Anchor, Lit, Modal, Restriction, Term};
use super::trail::{Support, UNFORCED, support_of_position};
use crate::classical::roles::RoleId;

/// What one child is to do.
#[derive(Clone, Copy)]
pub(super) struct Wish<'a> {
    /// The needs that it serves.
    pub needs: &'a [Restriction],
    /// The limits that must not count it.
    pub exempt: &'a [Restriction],
    /// The limits that may count it, besides those over the roles of its needs.
    pub counted: &'a [Restriction],
}

/// No neighbour serves the needs and is exempt from the limits, given the `only`s, unless it is one of the
/// anchors, or the object satisfies one of the escapes.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Nogood {
    pub needs: Vec<Lit>,
    pub exempt: Vec<Lit>,
    pub onlys: Vec<Lit>,
    pub anchors: Vec<Anchor>,
    pub escapes: Vec<Lit>,
}

pub(super) enum Probe {
    /// With a literal that any parent can meet to have this child, if the child is settled and depends on no more.
    Found(Option<Lit>),
    Pending,
    Refuted(Vec<Nogood>),
    /// The child is a neighbour by a further role, and so this limit counts it.
    Crosses(Lit),
}

/// Why a literal is in a child's label.
#[derive(Clone, Copy, Debug)]
enum Cause {
    /// Just its need.
    Served,
    Only(Lit),
    Exempt(Lit),
    Escape(Lit),
    Anchor(Anchor),
}

#[derive(Clone, Copy, Debug)]
struct Item {
    lit: Lit,
    /// The need whose role or filler brought it.
    need: Option<Lit>,
    cause: Cause,
}

type Items = SmallVec<[Item; 16]>;

fn nogood<'a>(items: impl Iterator<Item = &'a Item>) -> Nogood {
    let mut nogood = Nogood::default();
    for item in items {
        nogood.needs.extend(item.need.filter(|need| !nogood.needs.contains(need)));
        match item.cause {
            Cause::Served => {}
            Cause::Only(only) => nogood.onlys.push(only),
            Cause::Exempt(limit) => nogood.exempt.push(limit),
            Cause::Escape(escape) => nogood.escapes.push(escape),
            Cause::Anchor(anchor) => nogood.anchors.push(anchor),
        }
    }
    nogood
}

fn supporting(items: &[Item], support: Support) -> Nogood {
    nogood(items.iter().enumerate().filter(|&(at, _)| support & support_of_position(at) != 0).map(|(_, item)| item))
}

/// A child's demand in the parent's terms.
#[derive(Clone, Copy)]
struct Request {
    demand: Demand,
    lit: Lit,
    /// The need by whose role an `only` of the child reaches the parent.
    need: Option<Lit>,
}

impl Tableau {
    pub(super) fn probe(&mut self, object: &Object, wish: Wish<'_>, round: &mut Round) -> Probe {
        let mut items = self.first_label(object, wish);
        let mut knows_parent = wish.needs.iter().any(|need| self.roles().has_disjoint(need.role));
        let mut is_general = true;
        loop {
            if knows_parent {
                self.tell_of_parent(wish, &mut items);
            }
            items.retain(|item| item.lit != Lit::TOP);
            items.sort_by_key(|item| item.lit);
            items.dedup_by_key(|item| item.lit);
            let label: SmallVec<[Lit; 16]> = items.iter().map(|item| item.lit).collect();
            let child = self.nodes.intern(&label);
            if matches!(self.nodes[child].state, State::Waiting) {
                self.reuse_model(wish.needs[0].lit, child);
            }
            match self.nodes[child].state {
                State::Waiting => {
                    round.pending.push(child);
                    return Probe::Pending;
                }
                State::Failed(ref core) => {
                    return Probe::Refuted(vec![nogood(items.iter().filter(|item| core.contains(&item.lit)))]);
                }
                State::Open(position) => {
                    round.low = round.low.min(position);
                    self.nodes[child].leaned_on = true;
                }
                State::Settled => self.keep_model(wish.needs[0].lit, child),
            }
            if let [demand] = self.nodes[child].demands[..]
                && let Term::Nominal(anchor) = self.compiler.program.terms.get(demand.lit)
            {
                let anchor = if anchor == Anchor::PARENT { Anchor::SELF } else { anchor };
                if demand.support & UNFORCED == 0 {
                    let mut nogood = supporting(&items, demand.support);
                    nogood.anchors.push(anchor);
                    return Probe::Refuted(vec![nogood]);
                }
                items.push(self.forbid(demand.lit, None, Cause::Anchor(anchor)));
                is_general = false;
                continue;
            }
            let (requests, counts_parent) = self.requests(child, wish, knows_parent);
            if counts_parent && !knows_parent {
                knows_parent = true;
                continue;
            }
            let terms = &mut self.compiler.program.terms;
            let unmet: SmallVec<[Request; 8]> = requests
                .iter()
                .copied()
                .filter(|request| !self.model.meets(terms, object.place, request.lit))
                .collect();
            if unmet.iter().any(|request| request.demand.support & UNFORCED == 0) {
                return Probe::Refuted(self.harvest(&items, &requests, &unmet));
            }
            for request in unmet {
                items.push(self.forbid(request.demand.lit, request.need, Cause::Escape(request.lit)));
            }
            for role in if knows_parent { self.further_roles(child, wish) } else { Vec::new() } {
                is_general = false;
                if let Some(limit) = self.follow(object, wish, role, &label, &mut items) {
                    return Probe::Crosses(limit);
                }
            }
            if items.len() == label.len() {
                let is_general = is_general && matches!(self.nodes[child].state, State::Settled);
                return Probe::Found(is_general.then(|| self.summarise(&requests)));
            }
            is_general = false;
        }
    }

    fn first_label(&mut self, object: &Object, wish: Wish<'_>) -> Items {
        let (program, mut items) = (&mut self.compiler.program, Items::new());
        for need in wish.needs {
            let brought = program.markers(program.roles.inverse(need.role)).chain([need.filler]);
            items.extend(brought.map(|lit| Item { lit, need: Some(need.lit), cause: Cause::Served }));
        }
        for &limit in object.onlys.iter().chain(wish.exempt) {
            if let Some(need) = wish.needs.iter().find(|need| program.roles.is_sub(need.role, limit.role)) {
                let cause = if limit.number == 0 { Cause::Only(limit.lit) } else { Cause::Exempt(limit.lit) };
                items.push(Item { lit: program.step(limit), need: Some(need.lit), cause });
            }
        }
        items
    }

    fn tell_of_parent(&mut self, wish: Wish<'_>, items: &mut Items) {
        let program = &mut self.compiler.program;
        for need in wish.needs {
            let lit = program.terms.edge(program.roles.inverse(need.role), Anchor::PARENT);
            items.push(Item { lit, need: Some(need.lit), cause: Cause::Served });
        }
    }

    fn forbid(&mut self, demand: Lit, need: Option<Lit>, cause: Cause) -> Item {
        Item { lit: self.compiler.program.terms.intern(Term::Without(demand)), need, cause }
    }

    /// What a child asks of its parent, and whether one of its limits counts the parent.
    fn requests(&mut self, child: NodeId, wish: Wish<'_>, knows_parent: bool) -> (Vec<Request>, bool) {
        let program = &mut self.compiler.program;
        let (mut requests, mut counts_parent) = (Vec::new(), false);
        for &demand in &self.nodes[child].demands {
            let (lit, need) = match (program.terms.locate(demand.lit), program.terms.modal(demand.lit)) {
                ((Anchor::PARENT, lit), _) => (lit, None),
                (_, Modal::Limit(limit)) if !knows_parent => {
                    let reaches =
                        |need: &&Restriction| program.roles.is_sub(program.roles.inverse(need.role), limit.role);
                    let Some(need) = wish.needs.iter().find(reaches) else { continue };
                    if limit.number > 0 {
                        counts_parent = true;
                        continue;
                    }
                    (program.step(limit), Some(need.lit))
                }
                ((Anchor::SELF, _), _) => continue,
                _ => (demand.lit, None),
            };
            requests.push(Request { demand, lit, need });
        }
        requests.sort_by_key(|request| (request.demand.support, request.need));
        (requests, counts_parent)
    }

    /// The demands that follow from the child's label need no second attempt. Those with one reason go together.
    fn harvest(&mut self, items: &[Item], requests: &[Request], unmet: &[Request]) -> Vec<Nogood> {
        let reason = |request: &Request| (request.demand.support, request.need);
        let mut nogoods = Vec::new();
        for group in requests.chunk_by(|one, other| reason(one) == reason(other)) {
            let (support, need) = reason(&group[0]);
            if support & UNFORCED == 0 && unmet.iter().any(|request| reason(request) == (support, need)) {
                let mut nogood = supporting(items, support);
                nogood.needs.extend(need.filter(|need| !nogood.needs.contains(need)));
                nogood.escapes.push(self.compiler.program.terms.and(group.iter().map(|request| request.lit).collect()));
                nogoods.push(nogood);
            }
        }
        nogoods
    }

    /// All requests as one literal, whose operands are those that [`Self::harvest`] puts in lemmas.
    fn summarise(&mut self, requests: &[Request]) -> Lit {
        let terms = &mut self.compiler.program.terms;
        let groups =
            requests.chunk_by(|one, other| (one.demand.support, one.need) == (other.demand.support, other.need));
        let groups = groups.map(|group| terms.and(group.iter().map(|request| request.lit).collect())).collect();
        terms.and(groups)
    }

    /// The roles by which the child has made itself a neighbour, beyond those of its needs.
    fn further_roles(&self, child: NodeId, wish: Wish<'_>) -> Vec<RoleId> {
        let (terms, roles) = (&self.compiler.program.terms, self.roles());
        let ups = self.nodes[child].demands.iter().filter_map(|demand| match terms.get(demand.lit) {
            Term::Up(role) => Some(roles.inverse(role)),
            _ => None,
        });
        ups.filter(|&role| !wish.needs.iter().any(|need| roles.is_sub(need.role, role))).collect()
    }

    /// Passes on the restrictions over a further role, on condition of that role. Returns a limit that is in the way.
    fn follow(
        &mut self,
        object: &Object,
        wish: Wish<'_>,
        role: RoleId,
        label: &[Lit],
        items: &mut Items,
    ) -> Option<Lit> {
        let program = &mut self.compiler.program;
        let up = program.terms.edge(program.roles.inverse(role), Anchor::PARENT);
        for &limit in object.onlys.iter().chain(&object.limits) {
            let is_among = |all: &[Restriction]| all.iter().any(|other| other.lit == limit.lit);
            if !program.roles.is_sub(role, limit.role)
                || wish.needs.iter().any(|need| program.roles.is_sub(need.role, limit.role))
            {
                continue;
            }
            let cause = match limit.number {
                0 => Cause::Only(limit.lit),
                _ if is_among(wish.exempt) => Cause::Exempt(limit.lit),
                _ if is_among(wish.counted) => continue,
                _ => return Some(limit.lit),
            };
            let step = program.step(limit);
            let lit = !program.terms.and(vec![up, !step]);
            if lit != Lit::TOP && label.binary_search(&lit).is_err() {
                items.push(Item { lit, need: None, cause });
            }
        }
        None
    }
}
