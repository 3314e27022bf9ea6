//! Checks that the triggers of a model can fire one after another.
//!
//! Each needs its premises first. One that has a blocker also has a *deadline*: an atom that must not hold yet. Under
//! the inflationary strategy that is the blocker. Under the cautious one the blocker never holds, and it is the head:
//! a trigger that is not active does not fire, and so adds no constraint.
//!
//! A missed deadline gives a clause over new variables, "this trigger fires before that one". Steps that wait for
//! each other, through premises or through those variables, give a loop formula, as in answer-set solvers.

use hashbrown::{HashMap, HashSet};

use super::Machine;
use super::search::Encoding;
use crate::flogic::ground::{Lists, StepId};
use crate::flogic::{NONE, Strategy};
use crate::sat::{Lit, Sat};

#[derive(Default)]
pub(super) struct Order {
    /// Both triggers fire, and the first before the second.
    precedes: HashMap<(StepId, StepId), Lit>,
    pairs: Vec<(StepId, StepId)>,
}

impl Order {
    /// Brings the machine to the solver's model, or else adds clauses that rule the model out and returns false.
    pub fn replay(
        &mut self,
        machine: &mut Machine,
        encoding: &Encoding,
        strategy: Strategy,
        sat: &mut dyn Sat,
    ) -> bool {
        let is_true = |literal: &Lit| sat.value(*literal) == Some(true);
        let applies: Vec<_> = encoding.applies.iter().map(is_true).collect();
        let pairs: Vec<_> = self.pairs.iter().copied().filter(|pair| is_true(&self.precedes[pair])).collect();
        let later = Lists::new(0, pairs.iter().copied());
        let earlier = Lists::new(0, pairs.iter().map(|&(first, second)| (second, first)));
        // One for the premises, and one for each trigger that comes first.
        let mut waits: Vec<_> = machine.ground.steps().map(|step| 1 + earlier.of(step).len()).collect();
        let (mut releases, mut taken, mut is_in_time) = (Vec::new(), 0, true);
        machine.restart();
        while let Some(trigger) = releases.pop().or_else(|| machine.ready.get(taken).copied().inspect(|_| taken += 1)) {
            waits[trigger as usize] -= 1;
            if applies[trigger as usize] && waits[trigger as usize] == 0 {
                is_in_time &= self.meets_deadline(machine, encoding, trigger, strategy, sat);
                let clash = machine.fire(trigger, strategy);
                debug_assert!(clash.is_none(), "the model is consistent and closed under the rules");
                releases.extend(later.of(trigger));
            }
        }
        let is_done = |step: StepId| match machine.ground.is_trigger(step) {
            true => waits[step as usize] == 0,
            false => machine.premises_hold(step),
        };
        let is_stuck: Vec<_> = machine.ground.steps().map(|step| applies[step as usize] && !is_done(step)).collect();
        let jam = Jam { machine, encoding, order: self, earlier, is_stuck };
        jam.add_loop_formulas(sat);
        is_in_time && !jam.is_stuck.contains(&true)
    }

    fn meets_deadline(
        &mut self,
        machine: &Machine,
        encoding: &Encoding,
        trigger: StepId,
        strategy: Strategy,
        sat: &mut dyn Sat,
    ) -> bool {
        let ground = &machine.ground;
        let Some(blocker) = ground.blocker(trigger) else { return true };
        let deadline = if strategy == Strategy::Cautious { ground.head(trigger) } else { blocker };
        if !machine.holds(deadline) {
            return true;
        }
        let mut clause = vec![!encoding.applies[trigger as usize]];
        let steps = machine.derivation(deadline, |step| !ground.is_trigger(step));
        for cause in steps.into_iter().filter(|&step| ground.is_trigger(step)) {
            let precedes = *self.precedes.entry((trigger, cause)).or_insert_with(|| {
                let precedes = sat.fresh();
                [trigger, cause].iter().for_each(|&step| sat.add_clause(&[!precedes, encoding.applies[step as usize]]));
                self.pairs.push((trigger, cause));
                precedes
            });
            clause.extend([!encoding.applies[cause as usize], precedes]);
        }
        sat.add_clause(&clause);
        false
    }
}

/// The steps that apply in the model, and that the machine did not come to.
struct Jam<'a> {
    machine: &'a Machine,
    encoding: &'a Encoding,
    order: &'a Order,
    earlier: Lists,
    is_stuck: Vec<bool>,
}

impl Jam<'_> {
    /// The stuck steps that `step` waits for, at least one. Adds the other ways out to `clause`.
    fn awaited(&self, step: StepId, clause: &mut Vec<Lit>) -> Vec<StepId> {
        let (ground, is_stuck) = (&self.machine.ground, |step: &StepId| self.is_stuck[*step as usize]);
        if let Some(&missing) = ground.premises(step).iter().find(|&&atom| !self.machine.holds(atom)) {
            let (stuck, unused): (Vec<_>, Vec<_>) = ground.supports.of(missing).iter().copied().partition(is_stuck);
            clause.extend(unused.into_iter().map(|support| self.encoding.applies[support as usize]));
            return stuck;
        }
        let first = self.earlier.of(step).iter().copied().find(is_stuck);
        clause.extend(first.map(|first| !self.order.precedes[&(first, step)]));
        first.into_iter().collect()
    }

    /// Follows the waiting from each stuck step until it comes round, and rules out each loop so found.
    fn add_loop_formulas(&self, sat: &mut dyn Sat) {
        let mut walks = vec![NONE; self.is_stuck.len()];
        for start in self.machine.ground.steps().filter(|&step| self.is_stuck[step as usize]) {
            let mut step = start;
            while walks[step as usize] == NONE {
                walks[step as usize] = start;
                step = self.awaited(step, &mut Vec::new())[0];
            }
            if walks[step as usize] == start {
                let mut clause = vec![!self.encoding.applies[step as usize]];
                let (mut stack, mut seen) = (vec![step], HashSet::<_>::from([step]));
                while let Some(step) = stack.pop() {
                    stack.extend(self.awaited(step, &mut clause).into_iter().filter(|&next| seen.insert(next)));
                }
                sat.add_clause(&clause);
            }
        }
    }
}
