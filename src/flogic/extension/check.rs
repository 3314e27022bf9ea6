//! The check after the computation: whether a result is an extension in Reiter's sense (May and Kandzia, Theorems 1
//! and 2).
//!
//! A cautious result is one unless a trigger is held back by a constraint alone. An inflationary result is one if the
//! triggers that still have no intermediate class are enough to derive it.

use super::{Clash, Machine, Search};
use crate::Result;
use crate::flogic::ground::{Atom, Draft, StepId};
use crate::flogic::{Settings, Strategy};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Flaw {
    /// The trigger is active and its consequences are consistent, yet it has not fired.
    HeldBack(StepId),
    /// The trigger has fired, and a class has come between since.
    Overtaken(StepId),
}

/// Why a trigger is no flaw. It is none wherever the `present` atoms hold and the `absent` ones do not.
struct Excuse {
    trigger: StepId,
    present: Vec<Atom>,
    absent: Vec<Atom>,
}

/// What keeps the machine's result from being a true extension. The machine is left as it was.
pub(crate) fn flaw(machine: &mut Machine, settings: &Settings) -> Result<Option<Flaw>> {
    examine(machine, settings, |_| {})
}

fn examine(machine: &mut Machine, settings: &Settings, excuse: impl FnMut(Excuse)) -> Result<Option<Flaw>> {
    match settings.strategy {
        Strategy::Cautious => Ok(held_back(machine, settings, excuse)?.map(Flaw::HeldBack)),
        Strategy::Inflationary => Ok(overtaken(machine, excuse)?.map(Flaw::Overtaken)),
    }
}

fn held_back(machine: &mut Machine, settings: &Settings, mut excuse: impl FnMut(Excuse)) -> Result<Option<StepId>> {
    let active: Vec<_> = machine.ready.iter().copied().filter(|&trigger| machine.is_active(trigger)).collect();
    without_constraints(machine, |machine| {
        for trigger in active {
            settings.budget.check()?;
            let mark = machine.mark();
            let Some(Clash::TwoValues(last)) = machine.fire(trigger, Strategy::Inflationary) else {
                return Ok(Some(trigger));
            };
            let steps = machine.derived_since(mark).iter().map(|&atom| machine.reason(atom)).chain([last]);
            let premises = steps.flat_map(|step| machine.ground.premises(step)).copied();
            let mut present: Vec<_> = premises.chain(machine.holder(machine.ground.head(last))).collect();
            machine.undo(mark);
            present.retain(|&atom| machine.holds(atom));
            excuse(Excuse { trigger, present, absent: Vec::new() });
        }
        Ok(None)
    })
}

/// Runs `work` on the machine's cautious result, reached without its constraints.
fn without_constraints<T>(machine: &mut Machine, work: impl FnOnce(&mut Machine) -> T) -> T {
    let fired = machine.fired_since(machine.start).to_vec();
    machine.restart();
    machine.replay(fired.iter().copied(), Strategy::Inflationary);
    let result = work(machine);
    machine.restart();
    machine.replay(fired, Strategy::Cautious);
    result
}

fn overtaken(machine: &mut Machine, mut excuse: impl FnMut(Excuse)) -> Result<Option<StepId>> {
    let fired = machine.fired_since(machine.start).to_vec();
    let is_justified = |step| machine.holds(machine.ground.head(step)) && !machine.is_blocked(step);
    let justified: Vec<_> = machine.ground.steps().map(is_justified).collect();
    machine.restart();
    machine.run(Strategy::Inflationary, None, |trigger| justified[trigger as usize], |_, _, _| {})?;
    let ground = &machine.ground;
    let suspects = fired.iter().copied().filter(|&trigger| !justified[trigger as usize]);
    let flaw = suspects.clone().find(|&trigger| !machine.holds(ground.head(trigger)));
    for trigger in suspects.filter(|_| flaw.is_none()) {
        let steps = machine.derivation(ground.head(trigger), |_| true);
        let present = steps.iter().map(|&step| ground.head(step)).collect();
        excuse(Excuse { trigger, present, absent: steps.iter().filter_map(|&step| ground.blocker(step)).collect() });
    }
    machine.restart();
    machine.replay(fired, Strategy::Inflationary);
    Ok(flaw)
}

/// Triggers that lead to a result which is not a true extension, if any do.
pub(crate) fn flawed_extension(draft: Draft, settings: &Settings) -> Result<Option<Vec<StepId>>> {
    let mut search = Search::new(Machine::new(draft, &settings.budget), settings)?;
    // For each trigger, a variable that says that it is a flaw.
    let (ground, encoding, sat) = (&search.machine.ground, &search.encoding, &mut search.sat);
    let suspect = |step: StepId| {
        let conditions = match settings.strategy {
            Strategy::Cautious if ground.is_trigger(step) => encoding.inactive(ground, step),
            Strategy::Cautious => return None,
            Strategy::Inflationary => vec![!encoding.holds(ground.blocker(step)?), !encoding.applies[step as usize]],
        };
        let suspect = sat.fresh();
        conditions.into_iter().for_each(|violated| sat.add_clause(&[!suspect, !violated]));
        Some(suspect)
    };
    let suspects: Vec<_> = ground.steps().map(suspect).collect();
    let mut open: Vec<_> = suspects.iter().flatten().copied().collect();
    loop {
        let found = examine(&mut search.machine, settings, |Excuse { trigger, present, absent }| {
            let holds = |atom| search.encoding.holds(atom);
            let changed = present.into_iter().map(|atom| !holds(atom)).chain(absent.into_iter().map(holds));
            let clause: Vec<_> = changed.chain(suspects[trigger as usize].map(|suspect| !suspect)).collect();
            search.sat.add_clause(&clause);
        })?;
        if found.is_some() {
            return Ok(Some(search.machine.fired_since(search.machine.start).to_vec()));
        }
        loop {
            let Some(&suspect) = open.last() else { return Ok(None) };
            if search.find_with(Some(suspect))? {
                break;
            }
            open.pop();
        }
    }
}
