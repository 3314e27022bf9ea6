//! Why a value is not inherited in the machine's extension: its slot has another, a class lies between, or firing
//! the trigger leads to a clash.

use std::collections::VecDeque;

use hashbrown::{HashMap, HashSet};

use super::Refusal;
use super::proof::Prover;
use crate::Result;
use crate::flogic::deduction::{Deduction, Fact, Store, key};
use crate::flogic::extension::{Clash, Flaw, Machine};
use crate::flogic::ground::StepId;
use crate::flogic::rule::{Pattern, Relation, written};
use crate::flogic::symbols::Symbol;
use crate::flogic::{Evaluation, Strategy};

/// How many refusals one explanation gives.
const MAX_REFUSALS: usize = 100;

#[derive(Default)]
pub(super) struct Refuser {
    /// The pairs of a link and an inheritable method that have a refusal.
    seen: HashSet<(Fact, Fact)>,
    pub refusals: Vec<Refusal>,
}

impl Refuser {
    /// Explains the triggers that could have led to those of `facts` that do not hold.
    pub fn behind(&mut self, evaluation: &mut Evaluation, facts: impl Iterator<Item = Fact>) -> Result<()> {
        let (machine, mut entered, mut refused) = (&evaluation.machine, HashSet::new(), Vec::new());
        let ground = &machine.ground;
        let note = |step| {
            if ground.is_trigger(step) && machine.premises_hold(step) {
                refused.push((ground.premises(step)[0], ground.premises(step)[1]));
            }
            true
        };
        ground.walk_back(facts, |atom| !machine.holds(atom) && entered.insert(atom), note);
        refused.into_iter().try_for_each(|(link, source)| self.explain(evaluation, link, source))
    }

    /// Explains the values that match `atom`, and that its object lacks though a class above it has them. An object
    /// that is a variable stands for every object, if `for_anyone`.
    pub fn about(&mut self, evaluation: &mut Evaluation, atom: &Pattern, for_anyone: bool) -> Result<()> {
        let (store, machine) = (&evaluation.deduction.store, &evaluation.machine);
        let relation = if atom.relation.is_inheritable() { Relation::SUB_LINK } else { Relation::ISA_LINK };
        let own = match atom.terms[0].constant() {
            Some(object) => store.chain(relation, 1, object),
            None if for_anyone => store.all(relation),
            None => return Ok(()),
        };
        let fits = |source: &Fact| {
            let mut terms = atom.terms.iter().zip(&store.row(*source)[1..]).skip(1);
            store.relation(*source) == atom.relation.with_arrow(true)
                && terms.all(|(term, &symbol)| term.constant().is_none_or(|constant| constant == symbol))
        };
        let (mut links, mut classes, mut refused) = (own.collect::<VecDeque<_>>(), HashSet::new(), Vec::new());
        while let Some(link) = links.pop_front().filter(|_| refused.len() < MAX_REFUSALS) {
            evaluation.settings.budget.check()?;
            if machine.holds(link) {
                let class = store.row(link)[2];
                let sources = store.inheritables(class).filter(fits).filter(|&source| machine.holds(source));
                refused.extend(sources.filter(|&s| !has_inherited(store, machine, link, s)).map(|s| (link, s)));
                links.extend(
                    classes.insert(class).then(|| store.chain(Relation::SUB_LINK, 1, class)).into_iter().flatten(),
                );
            }
        }
        refused.into_iter().try_for_each(|(link, source)| self.explain(evaluation, link, source))
    }

    /// Takes a link and a method that hold, where the link's lower end lacks the method's value.
    fn explain(&mut self, evaluation: &mut Evaluation, link: Fact, source: Fact) -> Result<()> {
        if self.refusals.len() == MAX_REFUSALS || !self.seen.insert((link, source)) {
            return Ok(());
        }
        let Evaluation { deduction, machine, settings, slicer, .. } = evaluation;
        let (store, symbols) = (&deduction.store, &deduction.program.symbols);
        let text = |fact| written(store.row(fact), symbols);
        let row: Vec<_> = store.inherited(link, source).collect();
        let slot = || store.rivals(store.find_slot(key(&row)));
        let (holder, path) = (slot().find(|&fact| machine.holds(fact)), detour(store, machine, link));
        let mut supports = slot().flat_map(|fact| machine.ground.supports.of(fact)).copied();
        let trigger =
            supports.find(|&step| machine.ground.is_trigger(step) && machine.ground.premises(step) == [link, source]);
        let mark = machine.mark();
        let clash = trigger.filter(|&t| machine.is_active(t)).and_then(|t| machine.fire(t, settings.strategy));
        let mut prover = Prover::new(deduction, Some(machine), &settings.budget);
        let reason = match (clash, holder) {
            (Some(Clash::TwoValues(step)), _) => {
                let head = machine.ground.head(step);
                let rival = machine.holder(head).unwrap_or(store.slot(head));
                prover.prove(rival)?;
                prover.prove_by(machine, step)?;
                format!("it would give both {} and {}", text(rival), text(head))
            }
            (Some(Clash::Between { step, fired }), _) => {
                prover.prove_by(machine, step)?;
                format!("it would put {}", between(deduction, machine, step, fired))
            }
            (None, Some(holder)) if path.is_empty() || holder < store.strict => {
                prover.prove(holder)?;
                format!("{} holds{}", text(holder), if slicer.is_sure(holder) { "" } else { " in some extension" })
            }
            (None, _) => {
                path.iter().try_for_each(|&link| prover.prove(link).map(drop))?;
                let nearer = path.last().map_or("a class", |&last| symbols.text(store.row(last)[1]));
                format!("{nearer} lies between")
            }
        };
        let (class, steps) = (symbols.text(store.row(source)[1]).into(), prover.steps);
        self.refusals.push(Refusal { fact: written(&row, symbols), class, reason, steps });
        machine.undo(mark);
        Ok(())
    }
}

fn has_inherited(store: &Store, machine: &Machine, link: Fact, source: Fact) -> bool {
    let row: Vec<_> = store.inherited(link, source).collect();
    store.rivals(store.find_slot(key(&row))).any(|fact| machine.holds(fact) && store.row(fact) == row)
}

/// The links of a shortest other way from one end of `link` to the other, or none.
fn detour(store: &Store, machine: &Machine, link: Fact) -> Vec<Fact> {
    let (relation, lower, upper) = (store.relation(link), store.row(link)[1], store.row(link)[2]);
    let leads_on = |&link: &Fact| {
        machine.holds(link) && (store.relation(link) == Relation::ISA_LINK || store.row(link)[1] != store.row(link)[2])
    };
    // Each link comes with the one before it. The first links have none.
    let mut queue: VecDeque<_> = store.chain(relation, 1, lower).filter(leads_on).map(|first| (first, None)).collect();
    let mut arrivals = HashMap::<Symbol, (Fact, Option<Fact>)>::new();
    while let Some((last, before)) = queue.pop_front() {
        let class = store.row(last)[2];
        if class == upper && before.is_some() {
            let earlier = std::iter::successors(before, |&link| arrivals[&store.row(link)[2]].1);
            let mut path: Vec<_> = std::iter::once(last).chain(earlier).collect();
            path.reverse();
            return path;
        }
        if arrivals.try_insert(class, (last, before)).is_ok() {
            queue.extend(store.chain(Relation::SUB_LINK, 1, class).filter(leads_on).map(|next| (next, Some(last))));
        }
    }
    Vec::new()
}

/// "b between a and c", where `step` derives the blocker of `trigger`.
fn between(deduction: &Deduction, machine: &Machine, step: StepId, trigger: StepId) -> String {
    let end = |link: Fact, position: usize| deduction.program.symbols.text(deduction.store.row(link)[position]);
    let (last, link) = (machine.ground.premises(step)[1], machine.ground.premises(trigger)[0]);
    format!("{} between {} and {}", end(last, 1), end(link, 1), end(link, 2))
}

/// A flaw of the machine's extension, in words.
pub(crate) fn flaw(deduction: &Deduction, machine: &mut Machine, flaw: Flaw) -> String {
    let (Flaw::HeldBack(trigger) | Flaw::Overtaken(trigger)) = flaw;
    let (store, symbols, mark) = (&deduction.store, &deduction.program.symbols, machine.mark());
    let fact = written(store.row(machine.ground.head(trigger)), symbols);
    let class = symbols.text(store.row(machine.ground.premises(trigger)[1])[1]);
    if let (Flaw::Overtaken(_), Some(blocker)) = (flaw, machine.ground.blocker(trigger)) {
        let place = between(deduction, machine, machine.reason(blocker), trigger);
        return format!("{fact} is inherited from {class}, though later steps put {place}");
    }
    let place = match machine.fire(trigger, Strategy::Cautious) {
        Some(Clash::Between { step, fired }) => between(deduction, machine, step, fired),
        _ => "a class in between".into(),
    };
    machine.undo(mark);
    format!("{fact} is consistent, but is not inherited from {class}, since that would put {place}")
}
