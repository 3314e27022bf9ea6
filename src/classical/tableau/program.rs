//! The rules: axioms and lemmas as clauses that fire when their body has been derived.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};

use super::term::{Lit, Restriction, Term, Terms};
use crate::classical::lists::{Lists, slot};
use crate::classical::roles::{RoleId, Roles};

/// The key of the defaults whose body is empty, which only the queried objects need to look at.
pub(super) const UNCONDITIONAL_DEFAULTS: Lit = Lit::BOTTOM;

/// Bounds in a table of literals: where the whole body holds, some head does.
#[derive(Clone, Copy, Debug)]
pub(super) struct Clause {
    pub body: u32,
    pub heads: u32,
    pub end: u32,
}

impl Clause {
    pub fn store(table: &mut Vec<Lit>, body: &[Lit], heads: &[Lit]) -> Self {
        let start = table.len() as u32;
        table.extend_from_slice(body);
        table.extend_from_slice(heads);
        Self { body: start, heads: start + body.len() as u32, end: table.len() as u32 }
    }

    #[inline]
    pub fn body(self, table: &[Lit]) -> &[Lit] {
        &table[self.body as usize..self.heads as usize]
    }

    #[inline]
    pub fn heads(self, table: &[Lit]) -> &[Lit] {
        &table[self.heads as usize..self.end as usize]
    }
}

/// What to do when a literal is derived.
#[derive(Clone, Copy, Debug)]
pub(super) enum Trigger {
    /// The literal alone implies another.
    Implies(Lit),
    Rule(u32),
    /// A rule whose first body literal is the guard of a default.
    Default(u32),
}

#[derive(Clone, Debug, Default)]
pub(super) struct Program {
    pub terms: Terms,
    pub roles: Roles,
    pub rules: Vec<Clause>,
    pub literals: Vec<Lit>,
    /// Each rule is listed under one literal of its body, or under `TOP`.
    pub triggers: Lists<Trigger>,
    lemmas: HashTable<Clause>,
    hasher: DefaultHashBuilder,
    /// For each `only` over a role that is not simple, what it asks of a neighbour, or `TOP` until it is unfolded.
    steps: Vec<Lit>,
    /// For each role, the atom that says "has such a neighbour" if some rule asks that, or `TOP`.
    markers: Vec<Lit>,
}

impl Program {
    /// Adds a rule that is looked at when `trigger` is derived. A guard must come first in the body.
    pub fn add_rule(&mut self, trigger: Lit, body: &[Lit], heads: &[Lit]) {
        if let ([_], &[head]) = (body, heads)
            && body[0] == trigger
        {
            return self.triggers.push(trigger.index(), Trigger::Implies(head));
        }
        let clause = Clause::store(&mut self.literals, body, heads);
        self.list(trigger, clause);
    }

    fn list(&mut self, trigger: Lit, clause: Clause) {
        let index = self.rules.len() as u32;
        self.rules.push(clause);
        let guarded = clause.body(&self.literals).first().is_some_and(|&l| matches!(self.terms.get(l), Term::Guard(_)));
        self.triggers.push(trigger.index(), if guarded { Trigger::Default(index) } else { Trigger::Rule(index) });
    }

    /// Adds a clause that holds in every model, unless it is known.
    pub fn learn(&mut self, mut body: Vec<Lit>, mut heads: Vec<Lit>) {
        for side in [&mut body, &mut heads] {
            side.sort_unstable();
            side.dedup();
        }
        body.retain(|&lit| lit != Lit::TOP);
        heads.retain(|&lit| lit != Lit::BOTTOM);
        let Self { lemmas, hasher, literals, .. } = self;
        let sides = (&body[..], &heads[..]);
        let hash = hasher.hash_one(sides);
        if lemmas.find(hash, |c| (c.body(literals), c.heads(literals)) == sides).is_some() {
            return;
        }
        let clause = Clause::store(literals, &body, &heads);
        lemmas.insert_unique(hash, clause, |c| hasher.hash_one((c.body(literals), c.heads(literals))));
        // A need is rarer than a limit, which tends to hold of whole families of classes.
        let own = body.iter().filter(|&&lit| !matches!(self.terms.get(lit), Term::At(..)));
        let trigger = own.max_by_key(|&&lit| (!lit.is_negated(), lit));
        self.list(trigger.copied().unwrap_or(Lit::TOP), clause);
    }

    /// The atom that every object with a neighbour by the role has.
    pub fn marker(&mut self, role: RoleId) -> Lit {
        let marker = slot(&mut self.markers, role.index());
        if *marker == Lit::TOP {
            *marker = self.terms.push(Term::Atom);
        }
        *marker
    }

    /// The markers that a neighbour by the role brings.
    pub fn markers(&self, role: RoleId) -> impl Iterator<Item = Lit> + '_ {
        let markers = self.roles.supers(role).iter().filter_map(|sup| self.markers.get(sup.index()));
        markers.copied().filter(|&marker| marker != Lit::TOP)
    }

    /// What an `only` asks of each neighbour by its role.
    #[inline]
    pub fn step(&mut self, only: Restriction) -> Lit {
        if self.roles.is_simple(only.role) {
            return !only.filler;
        }
        if *slot(&mut self.steps, only.lit.term_index()) == Lit::TOP {
            self.steps[only.lit.term_index()] = self.unfold(only);
        }
        self.steps[only.lit.term_index()]
    }

    /// Compiles an `only` into the automaton of its role. The restriction is the initial state, and the
    /// final state is returned. Lower roles unfold when they are first derived, which ends by regularity.
    fn unfold(&mut self, only: Restriction) -> Lit {
        let Restriction { lit: initial, role, filler, .. } = only;
        let chains = self.roles.chains(role).to_vec();
        let mut last = !filler;
        if chains.iter().any(|chain| chain[0] == role) {
            last = self.terms.push(Term::Atom);
            self.add_rule(last, &[last], &[!filler]);
        }
        let subs = self.roles.composite_subs(role).into_iter().map(|sub| vec![sub]);
        for chain in chains.into_iter().chain(subs) {
            let (from, path, to) = match &chain[..] {
                [first, second] if *first == role && *second == role => (last, &[][..], initial),
                [first, rest @ ..] if *first == role => (last, rest, last),
                [rest @ .., end] if *end == role => (initial, rest, initial),
                path => (initial, path, last),
            };
            let head = path.iter().rev().fold(to, |filler, &role| self.terms.only(role, filler));
            self.add_rule(from, &[from], &[head]);
        }
        last
    }
}
