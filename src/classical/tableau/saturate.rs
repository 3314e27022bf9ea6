//! Saturation: drawing every consequence that needs no choice, within one object or among the individuals.
//!
//! With the lemmas that successors send back, this is the consequence-based calculus of Kazakov,
//! "Consequence-driven reasoning for Horn SHIQ ontologies" (IJCAI 2009): Horn modules need nothing more.

use smallvec::SmallVec;

use super::program::{Program, Trigger, UNCONDITIONAL_DEFAULTS};
use super::term::{Anchor, Lit, Modal, Restriction, Term};
use super::trail::{Trail, Wait};
use crate::classical::roles::RoleId;

/// Whether the default with an index applies to an object.
pub(super) type Applies<'a> = &'a dyn Fn(Anchor, u32) -> bool;

/// What a trail describes.
#[derive(Clone, Copy, Default)]
pub(super) struct Scope<'a> {
    /// Individuals, with every literal at one of them. Otherwise one anonymous object, whose literals
    /// about its anchors are demands that others must meet.
    pub joint: bool,
    pub defaults: Option<Applies<'a>>,
}

/// The sorts of literal that are listed for each object.
#[derive(Clone, Copy)]
enum Sort {
    Edges,
    Onlys,
    /// Nominals other than its own.
    Aliases,
    All,
}

fn key(place: Anchor, sort: Sort) -> usize {
    place.0 as usize * 4 + sort as usize
}

pub(super) struct Saturation<'a> {
    pub program: &'a mut Program,
    pub trail: &'a mut Trail,
    pub scope: Scope<'a>,
}

impl Saturation<'_> {
    /// Expands entries until none is left or a clause conflicts. Returns whether none did.
    pub fn run(&mut self) -> bool {
        while self.trail.conflict.is_none() && self.trail.expanded < self.trail.entries.len() {
            self.trail.expanded += 1;
            self.expand(self.trail.expanded - 1);
        }
        self.trail.conflict.is_none()
    }

    /// Brings an individual into a joint trail, with its assertions.
    pub fn introduce(&mut self, individual: Anchor) {
        let nominal = self.program.terms.nominal(individual);
        self.derive(individual, &[], nominal);
    }

    /// Fires a rule with one head at an object. The body is as it stands in the trail.
    fn derive(&mut self, place: Anchor, body: &[Lit], head: Lit) {
        let head = self.program.terms.at(place, head);
        self.trail.fire(body, &[head]);
    }

    #[inline]
    fn imply(&mut self, place: Anchor, position: usize, head: Lit) {
        let head = self.program.terms.at(place, head);
        self.trail.imply(position, head);
    }

    fn expand(&mut self, position: usize) {
        let entry = self.trail.entries[position].lit;
        let mut waits = self.trail.waits.cursor(entry.index());
        while let Some(wait) = self.trail.waits.next(&mut waits) {
            match wait {
                Wait::Rule(rule, place) => self.try_rule(rule, place),
                Wait::Clause(clause) => _ = self.trail.review(clause),
            }
        }
        let (place, lit) = if self.scope.joint { self.program.terms.locate(entry) } else { (Anchor::SELF, entry) };
        if self.scope.joint {
            if place == Anchor::SELF {
                return;
            }
            self.share(place, position, lit);
        }
        match (self.program.terms.get(lit), lit.is_negated()) {
            (Term::Top, _) => return self.begin(place, position),
            (Term::And(start, end), false) => {
                (start..end).for_each(|index| self.imply(place, position, self.program.terms.operand(index)));
            }
            (Term::And(start, end), true) => {
                let terms = &mut self.program.terms;
                let cases: SmallVec<[Lit; 8]> = (start..end).map(|i| terms.at(place, !terms.operand(i))).collect();
                self.trail.fire(&[entry], &cases);
            }
            // An anonymous object that is an individual is given up by its parent: nothing more is needed.
            (Term::Nominal(_), false) if !self.scope.joint => return,
            (Term::Nominal(anchor), false) if anchor == place => self.begin(place, position),
            (Term::Reached(role), false) => self.mark(place, position, role),
            (Term::AtLeast(..) | Term::Loop(_) | Term::Up(_), _) => match self.program.terms.modal(lit) {
                Modal::Need(need) => self.mark(place, position, need.role),
                Modal::Edge(role, anchor) => self.link(place, position, lit, role, anchor),
                Modal::Limit(only) if only.number == 0 => self.restrict(place, only),
                _ => {}
            },
            _ => {}
        }
        self.trigger(place, position, lit);
    }

    /// Fires the rules that hold of every object.
    fn begin(&mut self, place: Anchor, position: usize) {
        self.trigger(place, position, Lit::TOP);
        if self.scope.defaults.is_some() {
            self.trigger(place, position, UNCONDITIONAL_DEFAULTS);
        }
    }

    #[inline]
    fn trigger(&mut self, place: Anchor, position: usize, lit: Lit) {
        let mut triggers = self.program.triggers.cursor(lit.index());
        while let Some(trigger) = self.program.triggers.next(&mut triggers) {
            match trigger {
                Trigger::Implies(head) => self.imply(place, position, head),
                Trigger::Rule(rule) => self.try_rule(rule, place),
                Trigger::Default(rule) => {
                    let Some(applies) = self.scope.defaults else { continue };
                    let guard = self.program.rules[rule as usize].body(&self.program.literals)[0];
                    if matches!(self.program.terms.get(guard), Term::Guard(default) if applies(place, default)) {
                        let guard = self.program.terms.at(place, guard);
                        self.trail.assume(guard);
                        self.try_rule(rule, place);
                    }
                }
            }
        }
    }

    /// Fires a rule at an object, or lets it wait for a literal that its body lacks.
    fn try_rule(&mut self, rule: u32, place: Anchor) {
        let Program { rules, literals, terms, .. } = &mut *self.program;
        let (body, heads) = (rules[rule as usize].body(literals), rules[rule as usize].heads(literals));
        if let Some(missing) = body.iter().map(|&lit| terms.at(place, lit)).find(|&lit| !self.trail.holds(lit)) {
            self.trail.waits.push(missing.index(), Wait::Rule(rule, place));
        } else if place == Anchor::SELF {
            self.trail.fire_rule(rule, body, heads);
        } else {
            let ground: SmallVec<[Lit; 8]> = body.iter().chain(heads).map(|&lit| terms.at(place, lit)).collect();
            self.trail.fire(&ground[..body.len()], &ground[body.len()..]);
        }
    }

    /// An object with a neighbour by the role gets its markers, and by them its domains.
    fn mark(&mut self, place: Anchor, position: usize, role: RoleId) {
        let markers: SmallVec<[Lit; 8]> = self.program.markers(role).collect();
        markers.into_iter().for_each(|marker| self.imply(place, position, marker));
    }

    /// ```text
    ///  r only C     r value a
    /// ------------------------
    ///         C at a
    /// ```
    fn pass(&mut self, place: Anchor, only: Lit, edge: Lit) {
        let terms = &mut self.program.terms;
        if let (Modal::Limit(limit), Modal::Edge(role, anchor)) = (terms.modal(only), terms.modal(edge))
            && self.program.roles.is_sub(role, limit.role)
        {
            let body = [terms.at(place, only), terms.at(place, edge)];
            let step = self.program.step(limit);
            self.derive(if anchor == Anchor::SELF { place } else { anchor }, &body, step);
        }
    }

    fn restrict(&mut self, place: Anchor, only: Restriction) {
        // The first step unfolds the restriction, whose rules must be there before they are triggered.
        self.program.step(only);
        self.trail.places.push(key(place, Sort::Onlys), only.lit);
        let mut edges = self.trail.places.cursor(key(place, Sort::Edges));
        while let Some(edge) = self.trail.places.next(&mut edges) {
            self.pass(place, only.lit, edge);
        }
    }

    /// The consequences of an edge to an anchor.
    fn link(&mut self, place: Anchor, position: usize, edge: Lit, role: RoleId, anchor: Anchor) {
        self.mark(place, position, role);
        self.trail.places.push(key(place, Sort::Edges), edge);
        let mut onlys = self.trail.places.cursor(key(place, Sort::Onlys));
        while let Some(only) = self.trail.places.next(&mut onlys) {
            self.pass(place, only, edge);
        }
        if self.program.roles.has_disjoint(role) {
            self.keep_apart(place, position, role, anchor);
        }
        let inverse = self.program.roles.inverse(role);
        match anchor {
            Anchor::SELF => {
                for other in self.program.roles.supers(role).to_vec().into_iter().chain([inverse]) {
                    let looped = self.program.terms.edge(other, Anchor::SELF);
                    self.imply(place, position, looped);
                }
                let named = self.program.terms.edge(role, place);
                self.imply(place, position, named);
            }
            Anchor::PARENT => self.mark(anchor, position, inverse),
            _ if self.scope.joint => {
                let back = self.program.terms.edge(inverse, if anchor == place { Anchor::SELF } else { place });
                self.imply(anchor, position, back);
            }
            _ => {
                let reached = self.program.terms.intern(Term::Reached(inverse));
                self.imply(anchor, position, reached);
            }
        }
    }

    /// Edges by disjoint roles lead to different objects.
    fn keep_apart(&mut self, place: Anchor, position: usize, role: RoleId, anchor: Anchor) {
        let mut edges = self.trail.places.cursor(key(place, Sort::Edges));
        while let Some(edge) = self.trail.places.next(&mut edges) {
            // Equal individuals share their edges, so a joint trail need not say that two differ.
            if let Modal::Edge(other_role, other) = self.program.terms.modal(edge)
                && (other == anchor || !self.scope.joint)
                && self.program.roles.are_disjoint(role, other_role)
            {
                let body = [self.trail.entries[position].lit, self.program.terms.at(place, edge)];
                let same = self.program.terms.same(anchor, other);
                self.derive(place, &body, !same);
            }
        }
    }

    /// Lets equal individuals share all their literals.
    fn share(&mut self, place: Anchor, position: usize, lit: Lit) {
        if self.trail.places.iter(key(place, Sort::All)).next().is_none() {
            self.introduce(place);
        }
        let entry = self.trail.entries[position].lit;
        self.trail.places.push(key(place, Sort::All), lit);
        let mut aliases = self.trail.places.cursor(key(place, Sort::Aliases));
        while let Some(alias) = self.trail.places.next(&mut aliases) {
            self.copy(place, alias, lit);
        }
        if matches!(self.program.terms.get(lit), Term::Nominal(other) if other != place) && !entry.is_negated() {
            self.trail.places.push(key(place, Sort::Aliases), lit);
            let mut all = self.trail.places.cursor(key(place, Sort::All));
            while let Some(shared) = self.trail.places.next(&mut all) {
                self.copy(place, lit, shared);
            }
        }
    }

    fn copy(&mut self, place: Anchor, alias: Lit, lit: Lit) {
        let terms = &mut self.program.terms;
        // Anonymous objects reach an individual by one name, and the rules that bind them use that name.
        if let (Term::Nominal(other), false) = (terms.get(alias), matches!(terms.get(lit), Term::Reached(_))) {
            let body = [terms.at(place, alias), terms.at(place, lit)];
            self.derive(other, &body, lit);
        }
    }
}
