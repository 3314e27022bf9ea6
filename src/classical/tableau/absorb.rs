//! Absorption: turning inclusions into rules that fire on few objects.
//!
//! A rule's body holds only literals that are false unless derived, so an object whose derived literals
//! satisfy the fired rules satisfies them all. `r some C` on the left becomes an atom that each `C` sends
//! to its predecessors (Hudek and Weddell, "Binary absorption in tableaux-based reasoning", DL 2006),
//! which leaves every Horn axiom with at most one head. A premise that cannot be derived so stays among the heads,
//! negated, and the most that can be derived of it goes into the body.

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
    triggers: HashMap<Lit, Option<Lit>>,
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
        let mut premises = left;
        if let (Lit::TOP, None, Modal::Limit(only)) = (sub, guard, program.terms.modal(sup))
            && only.number == 0
            && !program.roles.is_data(only.role)
        {
            return self.range(program, only.role, !only.filler);
        }
        let mut is_exact = |premise: &Lit| self.trigger(program, *premise, SEARCH_DEPTH) == Some(*premise);
        match right[..] {
            // The rule is Horn as it stands.
            [premise] if premises.iter().all(&mut is_exact) => heads.push(!premise),
            _ => premises.extend(right),
        }
        premises.retain(|premise| *premise != Lit::TOP);
        let has_name =
            premises.iter().any(|&premise| !premise.is_negated() && program.terms.get(premise) == Term::Atom);
        for premise in premises {
            let mut trigger = self.trigger(program, premise, SEARCH_DEPTH);
            // A trigger that only narrows the rule down makes successors report back, and then their choices are
            // no longer their own. That is not worth it where a name has narrowed the rule down already.
            if has_name && trigger != Some(premise) {
                trigger = Self::first_step(program, premise).filter(|_| !premise.is_negated());
            }
            body.extend(trigger.map(|trigger| self.name(program, trigger)));
            heads.extend((trigger != Some(premise)).then_some(!premise));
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

    /// The strongest concept that every instance of this one is in, and that can be derived without a choice.
    fn trigger(&mut self, program: &mut Program, lit: Lit, depth: u32) -> Option<Lit> {
        let term = program.terms.get(lit);
        match term {
            Term::Atom | Term::Nominal(_) | Term::Loop(_) => return (!lit.is_negated()).then_some(lit),
            Term::AtLeast(..) if !lit.is_negated() && depth > 0 => {}
            Term::And(..) if depth > 0 => {}
            _ => return None,
        }
        if let Some(&known) = self.triggers.get(&lit) {
            return known;
        }
        let positive = lit.negated_if(lit.is_negated());
        let trigger = match term {
            Term::AtLeast(1, _, Lit::TOP) => Some(lit),
            Term::AtLeast(_, role, filler) => match self.trigger(program, filler, depth - 1) {
                Some(inner) => Some(program.terms.at_least(1, role, inner)),
                None => Self::first_step(program, lit),
            },
            _ => {
                let parts = Lits::from(program.terms.conjuncts(&positive)).into_iter();
                let parts = parts.map(|part| self.trigger(program, part.negated_if(lit.is_negated()), depth - 1));
                match lit.is_negated() {
                    true => {
                        parts.map(|case| Some(!case?)).collect::<Option<_>>().map(|cases| !program.terms.and(cases))
                    }
                    false => Some(parts.flatten().collect()).map(|parts| program.terms.and(parts)),
                }
            }
        };
        let trigger = trigger.filter(|trigger| trigger.term_index() != Lit::TOP.term_index());
        self.triggers.insert(lit, trigger);
        trigger
    }

    /// `r some Thing` for a `some` or `min` over `r`, if a marker tells that.
    fn first_step(program: &mut Program, lit: Lit) -> Option<Lit> {
        let Term::AtLeast(_, role, _) = program.terms.get(lit) else { return None };
        program.roles.other_beginnings(role).is_empty().then(|| program.terms.at_least(1, role, Lit::TOP))
    }

    /// A literal that is derived for just the instances of a trigger.
    fn name(&mut self, program: &mut Program, concept: Lit) -> Lit {
        match program.terms.get(concept) {
            Term::AtLeast(_, role, Lit::TOP) if Self::first_step(program, concept).is_some() => {
                return program.marker(role);
            }
            Term::AtLeast(..) | Term::And(..) => {}
            _ => return concept,
        }
        if let Some(&name) = self.names.get(&concept) {
            return name;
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
