//! The literals derived for one object, or for the individuals together, each with its reason.
//!
//! The trail has a *forced* prefix, which follows from the label alone, and then whatever follows from
//! choices. Every clause that fired is recorded, so that a conflict can be traced back to the label, and
//! so that the SAT solver gets just the clauses that matter.

use super::program::Clause;
use super::term::{Anchor, Lit, Term, Terms};
use crate::classical::lists::{Lists, slot};

/// The literals of the label that a literal follows from, as bits by position. Late positions share one.
pub(super) type Support = u32;

/// The support of a literal that rests on a choice or a default.
pub(super) const UNFORCED: Support = 1 << 31;

pub(super) fn support_of_position(position: usize) -> Support {
    1 << position.min(30)
}

/// In a mark: the literal is ruled out by the `Without` at this position.
const FORBIDDEN: u32 = 1 << 31;

#[derive(Clone, Copy, Debug)]
enum Reason {
    /// In the label, a guard, or chosen.
    Assumed,
    /// The entry at this position alone.
    Entry(u32),
    Clause(u32),
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    pub lit: Lit,
    pub support: Support,
    reason: Reason,
}

/// Work that is taken up again when a literal is derived.
#[derive(Clone, Copy, Debug)]
pub(super) enum Wait {
    /// A rule at an object, which lacked the literal in its body.
    Rule(u32, Anchor),
    /// An open clause, which loses a head.
    Clause(u32),
}

/// A state to come back to.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Checkpoint {
    pub entries: usize,
    open: usize,
    waits: usize,
    places: usize,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Trail {
    pub entries: Vec<Entry>,
    /// By literal: 0, or one more than its position.
    marks: Vec<u32>,
    /// How many entries have had their consequences drawn.
    pub expanded: usize,
    /// The length of the forced prefix, once choices have begun.
    pub forced: Option<usize>,
    pub clauses: Vec<Clause>,
    /// For a clause that is just a rule of the program, that rule. Clauses past the end are none.
    pub rules: Vec<Option<u32>>,
    pub literals: Vec<Lit>,
    /// The clauses that had several heads left when they fired.
    pub open: Vec<u32>,
    /// A clause with no head left.
    pub conflict: Option<u32>,
    pub waits: Lists<Wait>,
    /// Each object's literals of several sorts, for the rules that join two of them.
    pub places: Lists<Lit>,
}

impl Trail {
    /// Starts again from a label. Fails with a core if the label contradicts itself outright.
    pub fn start(&mut self, terms: &Terms, label: &[Lit]) -> Result<(), Vec<Lit>> {
        for entry in &self.entries {
            if let Term::Without(lit) = terms.get(entry.lit) {
                *slot(&mut self.marks, lit.index()) = 0;
            }
        }
        self.undo(Checkpoint::default());
        self.clauses.clear();
        self.rules.clear();
        self.literals.clear();
        self.forced = None;
        self.push(Lit::TOP, 0, Reason::Assumed);
        for (position, &lit) in label.iter().enumerate() {
            let forbids = if let Term::Without(other) = terms.get(lit) { Some(other) } else { None };
            if let Some(rival) = forbids.map_or_else(|| self.blocker(lit), |other| self.position(other)) {
                return Err([lit, self.entries[rival].lit].into_iter().filter(|&lit| lit != Lit::TOP).collect());
            }
            if !self.holds(lit) {
                self.push(lit, support_of_position(position), Reason::Assumed);
                forbids.inspect(|other| *slot(&mut self.marks, other.index()) = FORBIDDEN | self.entries.len() as u32);
            }
        }
        Ok(())
    }

    #[inline]
    fn mark(&self, lit: Lit) -> u32 {
        self.marks.get(lit.index()).copied().unwrap_or(0)
    }

    #[inline]
    pub fn position(&self, lit: Lit) -> Option<usize> {
        let position = self.mark(lit).wrapping_sub(1);
        (position < FORBIDDEN).then_some(position as usize)
    }

    #[inline]
    pub fn holds(&self, lit: Lit) -> bool {
        self.position(lit).is_some()
    }

    /// The position of the entry that rules the literal out.
    #[inline]
    pub fn blocker(&self, lit: Lit) -> Option<usize> {
        match self.mark(lit) {
            mark if mark & FORBIDDEN != 0 => Some((mark & !FORBIDDEN) as usize - 1),
            _ => self.position(!lit),
        }
    }

    #[inline]
    fn push(&mut self, lit: Lit, support: Support, reason: Reason) {
        self.entries.push(Entry { lit, support, reason });
        *slot(&mut self.marks, lit.index()) = self.entries.len() as u32;
    }

    /// Takes a literal that is not ruled out as true.
    pub fn assume(&mut self, lit: Lit) {
        if !self.holds(lit) {
            self.push(lit, UNFORCED, Reason::Assumed);
        }
    }

    /// Fires the rule by which the entry at `position` implies `head`.
    #[inline]
    pub fn imply(&mut self, position: usize, head: Lit) {
        let Entry { lit, support, .. } = self.entries[position];
        if self.forced.is_some() {
            self.fire(&[lit], &[head]);
        } else if !self.holds(head) {
            match self.blocker(head) {
                None => self.push(head, support, Reason::Entry(position as u32)),
                Some(_) => self.fire(&[lit], &[head]),
            }
        }
    }

    /// Fires a clause whose body holds.
    pub fn fire(&mut self, body: &[Lit], heads: &[Lit]) {
        let satisfied = heads.iter().filter_map(|&head| self.position(head)).min();
        if satisfied.is_some_and(|position| self.forced.is_none_or(|forced| position < forced)) {
            return;
        }
        let index = self.clauses.len() as u32;
        self.clauses.push(Clause::store(&mut self.literals, body, heads));
        if satisfied.is_none() && self.review(index) {
            self.open.push(index);
            heads.iter().for_each(|&head| self.waits.push((!head).index(), Wait::Clause(index)));
        }
    }

    /// Fires a rule as it stands in the program.
    pub fn fire_rule(&mut self, rule: u32, body: &[Lit], heads: &[Lit]) {
        let index = self.clauses.len();
        self.fire(body, heads);
        if self.clauses.len() > index {
            *slot(&mut self.rules, index) = Some(rule);
        }
    }

    /// Derives the last head of a clause, or finds that it has none. Returns whether it has several.
    pub fn review(&mut self, index: u32) -> bool {
        let mut left = self.heads(index).iter().filter(|&&head| self.blocker(head).is_none());
        match (left.next().copied(), left.next()) {
            (None, _) => _ = self.conflict.get_or_insert(index),
            (Some(head), None) if !self.holds(head) => {
                let support = self.premises(index).fold(0, |support, at| support | self.entries[at].support);
                self.push(head, support, Reason::Clause(index));
            }
            (Some(_), more) => return more.is_some(),
        }
        false
    }

    pub fn heads(&self, clause: u32) -> &[Lit] {
        self.clauses[clause as usize].heads(&self.literals)
    }

    pub fn is_satisfied(&self, clause: u32) -> bool {
        self.heads(clause).iter().any(|&head| self.holds(head))
    }

    /// The positions of a fired clause's body, and of what rules its heads out.
    fn premises(&self, clause: u32) -> impl Iterator<Item = usize> + '_ {
        let body = self.clauses[clause as usize].body(&self.literals).iter().filter_map(|&lit| self.position(lit));
        body.chain(self.heads(clause).iter().filter_map(|&head| self.blocker(head)))
    }

    /// The literals of the label, and the guards, from which the conflict follows.
    pub fn conflict_core(&self, clause: u32) -> Vec<Lit> {
        self.core(self.premises(clause).collect())
    }

    /// The literals of the label, and the guards, from which the forced entries at these positions follow.
    pub fn core(&self, mut positions: Vec<usize>) -> Vec<Lit> {
        let (mut seen, mut core) = (hashbrown::HashSet::new(), Vec::new());
        while let Some(position) = positions.pop() {
            let entry = self.entries[position];
            if entry.support != 0 && seen.insert(position) {
                match entry.reason {
                    Reason::Assumed => core.push(entry.lit),
                    Reason::Entry(premise) => positions.push(premise as usize),
                    Reason::Clause(clause) => positions.extend(self.premises(clause)),
                }
            }
        }
        core
    }

    /// The present state, in which every entry has been expanded.
    pub fn checkpoint(&self) -> Checkpoint {
        let (entries, open) = (self.entries.len(), self.open.len());
        Checkpoint { entries, open, waits: self.waits.len(), places: self.places.len() }
    }

    /// Goes back. The clauses that fired meanwhile stay on record.
    pub fn undo(&mut self, checkpoint: Checkpoint) {
        for entry in self.entries.drain(checkpoint.entries..) {
            self.marks[entry.lit.index()] = 0;
        }
        self.expanded = checkpoint.entries;
        self.open.truncate(checkpoint.open);
        self.waits.truncate(checkpoint.waits);
        self.places.truncate(checkpoint.places);
        self.conflict = None;
    }
}
