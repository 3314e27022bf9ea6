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
        let mut is_exact = |premise: &Lit| self.trigger(program, *premise) == Some(*premise);
        match right[..] {
            // The rule is Horn as it stands.
            [premise] if premises.iter().all(&mut is_exact) => heads.push(!premise),
            _ => premises.extend(right),
        }
        premises.retain(|premise| *premise != Lit::TOP);
        let has_name =
            premises.iter().any(|&premise| !premise.is_negated() && program.terms.get(premise) == Term::Atom);
        for premise in premises {
            let mut trigger = self.trigger(program, premise);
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
    fn trigger(&mut self, program: &mut Program, lit: Lit) -> Option<Lit> {
        let mut stack = Lits::new();
        loop {
            if let Some(known) = self.known_trigger(program, lit) {
                return known;
            }
            let next = stack.last().copied().unwrap_or(lit);
            let parts: Lits = match program.terms.get(next) {
                Term::And(start, end) => {
                    program.terms.operands(start..end).iter().map(|part| part.negated_if(next.is_negated())).collect()
                }
                Term::AtLeast(_, _, filler) => [filler].into_iter().collect(),
                _ => Lits::new(),
            };
            let Some(inner) = parts.iter().map(|&part| self.known_trigger(program, part)).collect::<Option<Vec<_>>>()
            else {
                stack.extend(parts.into_iter().filter(|&part| self.known_trigger(program, part).is_none()));
                continue;
            };
            let terms = &mut program.terms;
            let trigger = match (terms.get(next), &inner[..]) {
                (Term::AtLeast(1, _, Lit::TOP), _) => Some(next),
                (Term::AtLeast(_, role, _), &[Some(filler)]) => Some(terms.at_least(1, role, filler)),
                (Term::AtLeast(..), _) => Self::first_step(program, next),
                _ if next.is_negated() => {
                    inner.iter().map(|&case| Some(!case?)).collect::<Option<_>>().map(|cases| !terms.and(cases))
                }
                _ => Some(terms.and(inner.into_iter().flatten().collect())),
            };
            self.triggers.insert(next, trigger.filter(|trigger| trigger.term_index() != Lit::TOP.term_index()));
            stack.pop();
        }
    }

    /// The result of [`Self::trigger`], if it is plain or has been worked out.
    fn known_trigger(&self, program: &Program, lit: Lit) -> Option<Option<Lit>> {
        match (program.terms.get(lit), lit.is_negated()) {
            (Term::Atom | Term::Nominal(_) | Term::Loop(_), false) => Some(Some(lit)),
            (Term::AtLeast(..), false) | (Term::And(..), _) => self.triggers.get(&lit).copied(),
            _ => Some(None),
        }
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
