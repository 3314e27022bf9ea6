//! A propositional model, and what it asks of each object's neighbours.

use hashbrown::HashMap;
use smallvec::SmallVec;

use super::program::Program;
use super::term::{Anchor, Lit, Modal, Restriction, Term, Terms};
use crate::classical::lists::slot;
use crate::classical::roles::RoleId;

/// How far into a concept that was not derived to look for reasons why it holds all the same.
const EVALUATION_DEPTH: u32 = 3;

/// A set of literals that satisfies every rule.
#[derive(Clone, Debug, Default)]
pub(super) struct Model {
    /// By literal: the last load that had it.
    stamps: Vec<u32>,
    loads: u32,
    pub joint: bool,
    /// For an anchor that is equal to a lower one: that one, and the literal that says so.
    equal_to: HashMap<Anchor, (Anchor, SmallVec<[Lit; 2]>)>,
}

impl Model {
    pub fn loads(&self) -> u32 {
        self.loads
    }

    pub fn load(&mut self, terms: &Terms, lits: &[Lit], joint: bool) {
        self.loads = self.loads.wrapping_add(1);
        if self.loads == 0 {
            (self.stamps, self.loads) = (Vec::new(), 1);
        }
        self.joint = joint;
        self.equal_to.clear();
        for &lit in lits {
            *slot(&mut self.stamps, lit.index()) = self.loads;
            if let Term::At(one, inner) = terms.get(lit)
                && let (Term::Nominal(other), false) = (terms.get(inner), lit.is_negated())
            {
                self.equate(one, other, lit);
            }
        }
    }

    fn equate(&mut self, one: Anchor, other: Anchor, lit: Lit) {
        let (first, second) = (self.representative(one), self.representative(other));
        if first != second {
            let mut reasons = vec![lit];
            self.explain_equality(one, &mut reasons);
            self.explain_equality(other, &mut reasons);
            reasons.sort_unstable();
            reasons.dedup();
            self.equal_to.insert(first.max(second), (first.min(second), reasons.into()));
        }
    }

    /// The least anchor that is known to be the same object.
    pub fn representative(&self, mut anchor: Anchor) -> Anchor {
        while let Some(&(lower, _)) = self.equal_to.get(&anchor) {
            anchor = lower;
        }
        anchor
    }

    /// Adds the literals by which an anchor is its representative.
    pub fn explain_equality(&self, mut anchor: Anchor, body: &mut Vec<Lit>) {
        while let Some((lower, reasons)) = self.equal_to.get(&anchor) {
            body.extend_from_slice(reasons);
            anchor = *lower;
        }
    }

    #[inline]
    pub fn has(&self, lit: Lit) -> bool {
        self.stamps.get(lit.index()) == Some(&self.loads)
    }

    /// Whether the object at `place` is certain to satisfy a literal in the interpretation that this model stands for.
    #[inline]
    pub fn meets(&self, terms: &mut Terms, place: Anchor, lit: Lit) -> bool {
        let lit = terms.at(place, lit);
        self.has(lit) || self.evaluate(terms, lit, EVALUATION_DEPTH)
    }

    fn evaluate(&self, terms: &mut Terms, lit: Lit, depth: u32) -> bool {
        let (place, inner) = terms.locate(lit);
        // An anonymous object knows nothing of its anchors but what it demands.
        if depth == 0 || place != Anchor::SELF && !(self.joint && self.knows(terms, place)) {
            return false;
        }
        match terms.get(inner) {
            Term::Atom | Term::Nominal(_) | Term::Loop(_) => lit.is_negated() && !self.has(!lit),
            Term::And(start, end) => {
                let mut operand = |index: u32| {
                    let operand = terms.at(place, terms.operand(index).negated_if(lit.is_negated()));
                    self.has(operand) || self.evaluate(terms, operand, depth - 1)
                };
                if lit.is_negated() { (start..end).any(&mut operand) } else { (start..end).all(&mut operand) }
            }
            _ => false,
        }
    }

    fn knows(&self, terms: &mut Terms, individual: Anchor) -> bool {
        let nominal = terms.nominal(individual);
        self.has(terms.at(individual, nominal))
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Edge {
    pub lit: Lit,
    pub role: RoleId,
    pub anchor: Anchor,
}

/// The literals of one object that speak of its neighbours.
#[derive(Clone, Debug)]
pub(super) struct Object {
    pub place: Anchor,
    pub needs: Vec<Restriction>,
    pub onlys: Vec<Restriction>,
    /// The limits above zero.
    pub limits: Vec<Restriction>,
    pub edges: Vec<Edge>,
    /// The needs for data values.
    pub values: Vec<Restriction>,
    /// The roles by which an individual has anonymous neighbours that are not its children.
    pub reached: Vec<RoleId>,
    /// Whether an anonymous object turned out to be one of its anchors.
    pub is_anchor: bool,
}

impl Object {
    pub fn new(program: &Program, place: Anchor, lits: impl Iterator<Item = Lit>) -> Self {
        let (needs, onlys, limits, edges, values, reached) = Default::default();
        let mut object = Self { place, needs, onlys, limits, edges, values, reached, is_anchor: false };
        for lit in lits {
            match (program.terms.get(lit), lit.is_negated()) {
                (Term::Atom, _) => {}
                (Term::Nominal(_), false) => object.is_anchor |= place == Anchor::SELF,
                (Term::Reached(role), false) => object.reached.push(role),
                _ => match program.terms.modal(lit) {
                    // An individual's loops are edges to its own name as well.
                    Modal::Edge(_, Anchor::SELF) if place != Anchor::SELF => {}
                    Modal::Edge(role, anchor) => object.edges.push(Edge { lit, role, anchor }),
                    Modal::Need(need) if program.roles.is_data(need.role) => object.values.push(need),
                    Modal::Need(need) => object.needs.push(need),
                    Modal::Limit(only) if only.number == 0 => object.onlys.push(only),
                    Modal::Limit(limit) => object.limits.push(limit),
                    Modal::None => {}
                },
            }
        }
        object
    }
}
