//! The tableau's own concepts: those of the model, and the auxiliary ones that its calculus needs.
//!
//! Besides describing an object, a term can speak of its *anchors*: itself, its parent in the tree
//! model, and the named individuals. Every clause over terms holds of every object in every model,
//! whichever object is taken as its parent. That is why lemmas and solvers can be shared by all objects.

use std::ops::{Not, Range};

use hashbrown::HashMap;

use crate::classical::lists::slot;
use crate::classical::roles::RoleId;

/// A term or its complement.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Lit(u32);

impl Lit {
    pub const TOP: Self = Self(0);
    pub const BOTTOM: Self = Self(1);

    pub fn index(self) -> usize {
        self.0 as usize
    }

    /// Shared with the complement.
    pub fn term_index(self) -> usize {
        self.index() >> 1
    }

    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    pub fn negated_if(self, negate: bool) -> Self {
        Self(self.0 ^ u32::from(negate))
    }
}

impl Not for Lit {
    type Output = Self;

    fn not(self) -> Self {
        self.negated_if(true)
    }
}

/// An object that a term can refer to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Anchor(pub u32);

impl Anchor {
    pub const SELF: Self = Self(0);
    pub const PARENT: Self = Self(1);
    /// The individual that stands for the queried object when it is solved with the named ones.
    pub const QUERIED: Self = Self(2);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Term {
    Top,
    /// A class name or an auxiliary one. It is false wherever it is not derived.
    Atom,
    /// The default with this index applies here.
    Guard(u32),
    /// This object is the anchor.
    Nominal(Anchor),
    /// The bounds of its operands in [`Terms::operand`].
    And(u32, u32),
    AtLeast(u32, RoleId, Lit),
    /// This object is its own neighbour.
    Loop(RoleId),
    /// The parent is a neighbour.
    Up(RoleId),
    /// This individual has a neighbour, which may be anonymous and is not its child.
    Reached(RoleId),
    /// The anchor satisfies the term, which is not negated.
    At(Anchor, Lit),
    /// The literal may not be derived. Unlike its complement, this asks for no successor.
    Without(Lit),
    /// An atomic data range, by its index in the model.
    Data(u32),
}

/// A number restriction, taken apart. As a limit, `only` is at most 0 of the filler's complement.
#[derive(Clone, Copy, Debug)]
pub(super) struct Restriction {
    pub lit: Lit,
    pub number: u32,
    pub role: RoleId,
    pub filler: Lit,
}

/// What a literal asks of an object's neighbours.
pub(super) enum Modal {
    /// The anchor is a neighbour.
    Edge(RoleId, Anchor),
    /// At least so many neighbours.
    Need(Restriction),
    /// At most so many neighbours.
    Limit(Restriction),
    None,
}

#[derive(Clone, Debug)]
pub(super) struct Terms {
    terms: Vec<Term>,
    operands: Vec<Lit>,
    index: HashMap<Term, Lit>,
    conjunctions: HashMap<Box<[Lit]>, Lit>,
    /// The `At` terms of each anchor, in a table of its own, which stays in the cache while that anchor is at work.
    located: Vec<HashMap<Lit, Lit>>,
}

impl Default for Terms {
    fn default() -> Self {
        let (operands, index, conjunctions, located) = Default::default();
        Self { terms: vec![Term::Top], operands, index, conjunctions, located }
    }
}

impl Terms {
    #[inline]
    pub fn get(&self, lit: Lit) -> Term {
        self.terms[lit.term_index()]
    }

    #[inline]
    pub fn operand(&self, index: u32) -> Lit {
        self.operands[index as usize]
    }

    pub fn operands(&self, range: Range<u32>) -> &[Lit] {
        &self.operands[range.start as usize..range.end as usize]
    }

    /// The operands of a conjunction, or else the literal itself.
    pub fn conjuncts<'a>(&'a self, lit: &'a Lit) -> &'a [Lit] {
        match self.get(*lit) {
            Term::And(start, end) if !lit.is_negated() => self.operands(start..end),
            _ => std::slice::from_ref(lit),
        }
    }

    #[inline]
    pub fn modal(&self, lit: Lit) -> Modal {
        match (self.get(lit), lit.is_negated()) {
            (Term::AtLeast(number, role, filler), true) => {
                Modal::Limit(Restriction { lit, number: number - 1, role, filler })
            }
            (Term::AtLeast(number, role, filler), false) => match self.get(filler) {
                Term::Nominal(anchor) if number == 1 && !filler.is_negated() => Modal::Edge(role, anchor),
                _ => Modal::Need(Restriction { lit, number, role, filler }),
            },
            (Term::Loop(role), false) => Modal::Edge(role, Anchor::SELF),
            (Term::Up(role), false) => Modal::Edge(role, Anchor::PARENT),
            _ => Modal::None,
        }
    }

    /// Whom a literal is about, and what it says of that object.
    #[inline]
    pub fn locate(&self, lit: Lit) -> (Anchor, Lit) {
        match self.get(lit) {
            Term::At(anchor, inner) => (anchor, inner.negated_if(lit.is_negated())),
            _ => (Anchor::SELF, lit),
        }
    }

    /// A new term that is never looked up again.
    pub fn push(&mut self, term: Term) -> Lit {
        self.terms.push(term);
        Lit((self.terms.len() as u32 - 1) << 1)
    }

    pub fn intern(&mut self, term: Term) -> Lit {
        self.index.get(&term).copied().unwrap_or_else(|| {
            let lit = self.push(term);
            self.index.insert(term, lit);
            lit
        })
    }

    pub fn and(&mut self, mut operands: Vec<Lit>) -> Lit {
        operands.retain(|&lit| lit != Lit::TOP);
        operands.sort_unstable();
        operands.dedup();
        match operands[..] {
            [] => Lit::TOP,
            [only] | [only @ Lit::BOTTOM, ..] => only,
            _ if operands.windows(2).any(|pair| pair[0] == !pair[1]) => Lit::BOTTOM,
            _ => self.conjunctions.get(&operands[..]).copied().unwrap_or_else(|| {
                let start = self.operands.len() as u32;
                self.operands.extend_from_slice(&operands);
                let lit = self.push(Term::And(start, self.operands.len() as u32));
                self.conjunctions.insert(operands.into(), lit);
                lit
            }),
        }
    }

    pub fn at_least(&mut self, number: u32, role: RoleId, filler: Lit) -> Lit {
        if filler == Lit::BOTTOM { filler } else { self.intern(Term::AtLeast(number, role, filler)) }
    }

    pub fn only(&mut self, role: RoleId, filler: Lit) -> Lit {
        !self.at_least(1, role, !filler)
    }

    pub fn nominal(&mut self, anchor: Anchor) -> Lit {
        self.intern(Term::Nominal(anchor))
    }

    /// The anchor satisfies the literal.
    #[inline]
    pub fn at(&mut self, anchor: Anchor, lit: Lit) -> Lit {
        if anchor == Anchor::SELF || matches!(self.get(lit), Term::Top | Term::At(..)) {
            return lit;
        }
        self.locate_at(anchor, lit.negated_if(lit.is_negated())).negated_if(lit.is_negated())
    }

    fn locate_at(&mut self, anchor: Anchor, term: Lit) -> Lit {
        *slot(&mut self.located, anchor.0 as usize).entry(term).or_insert_with(|| {
            self.terms.push(Term::At(anchor, term));
            Lit((self.terms.len() as u32 - 1) << 1)
        })
    }

    /// The anchor is a neighbour by the role.
    pub fn edge(&mut self, role: RoleId, anchor: Anchor) -> Lit {
        let term = match anchor {
            Anchor::SELF => Term::Loop(role),
            Anchor::PARENT => Term::Up(role),
            _ => Term::AtLeast(1, role, self.nominal(anchor)),
        };
        self.intern(term)
    }

    /// The two anchors are one object.
    pub fn same(&mut self, first: Anchor, second: Anchor) -> Lit {
        if first == second {
            return Lit::TOP;
        }
        let nominal = self.nominal(first.max(second));
        self.at(first.min(second), nominal)
    }

    /// The anchor is one of the neighbours that the need asks for.
    pub fn serves(&mut self, anchor: Anchor, need: Restriction) -> Lit {
        let both = vec![self.edge(need.role, anchor), self.at(anchor, need.filler)];
        self.and(both)
    }
}
