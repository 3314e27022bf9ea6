//! Absorption: turning inclusions into rules that fire on few objects.
//!
//! A rule's body holds only literals that are false unless derived, so an object whose derived literals
//! satisfy the fired rules satisfies them all. `r some C` on the left becomes an atom that each `C` sends
//! to its predecessors (Hudek and Weddell, "Binary absorption in tableaux-based reasoning", DL 2006),
//! which leaves every Horn axiom with at most one head.

use hashbrown::HashMap;
use smallvec::SmallVec;

use super::program::{Clause, Program, UNCONDITIONAL_DEFAULTS};
use super::term::{Lit, Modal, Term};
use crate::classical::lists::slot;
use crate::classical::roles::RoleId;

/// How deep to look for a literal that could trigger a rule. Beyond it, a concept stays in the head.
const SEARCH_DEPTH: u32 = 24;

type Lits = SmallVec<[Lit; 4]>;

#[derive(Clone, Copy, Debug)]
struct Inclusion {
    sub: Lit,
    sup: Lit,
    guard: Option<Lit>,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Absorber {
    queue: Vec<Inclusion>,
    /// For a complex concept, the atom that all its instances derive.
    names: HashMap<Lit, Lit>,
    triggerable: HashMap<Lit, bool>,
    /// Rules with several literals in the body, which wait until the rarest is known.
    conjunctive: Vec<Clause>,
    literals: Vec<Lit>,
    /// How many of those each literal is in.
    uses: Vec<u32>,
}

impl Absorber {
    pub fn include(&mut self, sub: Lit, sup: Lit, guard: Option<Lit>) {
        self.queue.push(Inclusion { sub, sup, guard });
    }

    pub fn flush(&mut self, program: &mut Program) -> bool {
        let any = !self.queue.is_empty();
        while let Some(inclusion) = self.queue.pop() {
            self.absorb(program, inclusion);
        }
        self.queue = Vec::new();
        let literals = std::mem::take(&mut self.literals);
        for clause in std::mem::take(&mut self.conjunctive) {
            let body = clause.body(&literals);
            let unguarded = body.iter().filter(|&&lit| !matches!(program.terms.get(lit), Term::Guard(_)));
            let rarest = unguarded.min_by_key(|lit| self.uses[lit.index()]);
            program.add_rule(rarest.copied().unwrap_or(UNCONDITIONAL_DEFAULTS), body, clause.heads(&literals));
        }
        any
    }

    fn absorb(&mut self, program: &mut Program, inclusion: Inclusion) {
        let Inclusion { sub, sup, guard } = inclusion;
        let terms = &program.terms;
        if sub == Lit::BOTTOM || sup == Lit::TOP {
            return;
        }
        if let cases @ [_, _, ..] = terms.conjuncts(&!sub) {
            return self.queue.extend(cases.iter().map(|&case| Inclusion { sub: !case, ..inclusion }));
        }
        if let parts @ [_, _, ..] = terms.conjuncts(&sup) {
            return self.queue.extend(parts.iter().map(|&sup| Inclusion { sup, ..inclusion }));
        }
        let (mut body, mut heads) = (Lits::from_iter(guard), Lits::new());
        let (left, right) = (Lits::from(terms.conjuncts(&sub)), Lits::from(terms.conjuncts(&!sup)));
        left.into_iter().for_each(|premise| self.place(program, premise, &mut body, &mut heads));
        if let [premise] = right[..]
            && body.len() > usize::from(guard.is_some())
            && heads.is_empty()
        {
            // The rule is Horn as it stands.
            heads.push(!premise);
        } else if let (Lit::TOP, None, Modal::Limit(only)) = (sub, guard, program.terms.modal(sup))
            && only.number == 0
            && !program.roles.is_data(only.role)
        {
            return self.range(program, only.role, !only.filler);
        } else {
            right.into_iter().for_each(|premise| self.place(program, premise, &mut body, &mut heads));
        }
        if body.len() == usize::from(guard.is_some()) {
            body.extend(heads.iter().find_map(|&head| Self::neighbour_marker(program, !head)));
        }
        heads.retain(|head| *head != Lit::BOTTOM);
        match (&body[..], guard) {
            ([], _) => program.add_rule(Lit::TOP, &[], &heads),
            (&[only], None) => program.add_rule(only, &body, &heads),
            _ => {
                body.iter().for_each(|lit| *slot(&mut self.uses, lit.index()) += 1);
                self.conjunctive.push(Clause::store(&mut self.literals, &body, &heads));
            }
        }
    }

    /// Puts one conjunct of what must not happen into the body if it can trigger, and else into the heads.
    fn place(&mut self, program: &mut Program, premise: Lit, body: &mut Lits, heads: &mut Lits) {
        if premise == Lit::TOP {
            return;
        }
        if !self.is_triggerable(program, premise, SEARCH_DEPTH) {
            return heads.push(!premise);
        }
        match program.terms.get(premise) {
            Term::AtLeast(_, role, _) if program.roles.is_data(role) => {
                body.push(program.marker(role));
                if program.terms.get(premise) != Term::AtLeast(1, role, Lit::TOP) {
                    heads.push(!premise);
                }
            }
            Term::AtLeast(2.., role, filler) => {
                let some = program.terms.at_least(1, role, filler);
                body.push(self.name(program, some));
                heads.push(!premise);
            }
            Term::AtLeast(..) | Term::And(..) => body.push(self.name(program, premise)),
            _ => body.push(premise),
        }
    }

    /// Whether every instance of the concept has some derived literal that most objects lack.
    fn is_triggerable(&mut self, program: &Program, lit: Lit, depth: u32) -> bool {
        let term = program.terms.get(lit);
        match term {
            Term::Atom | Term::Nominal(_) | Term::Loop(_) => return !lit.is_negated(),
            Term::AtLeast(..) if !lit.is_negated() && depth > 0 => {}
            Term::And(..) if depth > 0 => {}
            _ => return false,
        }
        if let Some(&known) = self.triggerable.get(&lit) {
            return known;
        }
        let mut inner = |lit: Lit| self.is_triggerable(program, lit, depth - 1);
        let verdict = match term {
            Term::AtLeast(_, role, filler) => filler == Lit::TOP || program.roles.is_data(role) || inner(filler),
            _ if lit.is_negated() => program.terms.conjuncts(&!lit).iter().all(|&case| inner(!case)),
            _ => program.terms.conjuncts(&lit).iter().any(|&part| inner(part)),
        };
        self.triggerable.insert(lit, verdict);
        verdict
    }

    /// An atom that every instance of a conjunction, a disjunction or a `some` derives.
    fn name(&mut self, program: &mut Program, concept: Lit) -> Lit {
        if let Some(&name) = self.names.get(&concept) {
            return name;
        }
        if let Term::AtLeast(_, _, Lit::TOP) = program.terms.get(concept)
            && let Some(marker) = Self::neighbour_marker(program, concept)
        {
            return marker;
        }
        let name = program.terms.push(Term::Atom);
        self.names.insert(concept, name);
        match program.terms.get(concept) {
            Term::AtLeast(_, role, filler) => {
                let sent = program.terms.only(program.roles.inverse(role), name);
                self.include(filler, sent, None);
            }
            _ => self.include(concept, name, None),
        }
        name
    }

    /// The marker that every instance of a `some` or `min` has, if its paths all begin with its role.
    fn neighbour_marker(program: &mut Program, lit: Lit) -> Option<Lit> {
        let Term::AtLeast(_, role, _) = program.terms.get(lit) else { return None };
        (!lit.is_negated() && program.roles.other_beginnings(role).is_empty()).then(|| program.marker(role))
    }

    /// Every successor by the role is in the class.
    fn range(&mut self, program: &mut Program, role: RoleId, class: Lit) {
        let inverse = program.roles.inverse(role);
        self.include(program.marker(inverse), class, None);
        // A path that ends in another role leaves no such marker, so it is followed from its beginning.
        if !program.roles.other_beginnings(inverse).is_empty() {
            let only = program.terms.only(role, class);
            for first in program.roles.other_beginnings(role).into_iter().chain([role]) {
                self.include(program.marker(first), only, None);
            }
        }
    }
}
