//! The one-step inheritance transformation: fire a trigger, apply the rules to a fixpoint, and undo it all if that
//! is inconsistent (May and Kandzia, Definitions 2 to 5).
//!
//! Between steps the true atoms are consistent and closed under the rules. Atoms and constraints only ever grow, so
//! a trigger that was refused once stays refused, and each needs one try.

use hashbrown::HashSet;

use crate::flogic::ground::{Atom, DOOMED, Draft, Ground, StepId};
use crate::flogic::settings::Pulse;
use crate::flogic::{NONE, Strategy};
use crate::{Budget, Result};

/// The step whose head cannot be added.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Clash {
    /// Its slot has another value.
    TwoValues(StepId),
    /// It puts a class between the ends of the link along which `fired` has inherited.
    Between { step: StepId, fired: StepId },
}

/// A state to go back to.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Mark {
    trail: usize,
    fired: usize,
    ready: usize,
}

pub(crate) struct Machine {
    pub ground: Ground,
    pub(super) pulse: Pulse,
    /// For each step. A class enables steps all over the program, and this table stays in the cache.
    is_trigger: Vec<bool>,
    /// For each step, how many premises do not hold.
    missing: Vec<u32>,
    /// For each atom, the step that derived it.
    reasons: Vec<StepId>,
    /// For each slot, the atom that holds.
    holders: Vec<Atom>,
    /// For each blocker, the first trigger that forbids it: the paper's constraint r(t).
    guards: Vec<StepId>,
    trail: Vec<Atom>,
    /// How much of the trail `missing` reflects.
    counted: usize,
    fired: Vec<StepId>,
    /// The triggers whose premises hold.
    pub ready: Vec<StepId>,
    /// Where every computation starts.
    pub start: Mark,
}

impl Machine {
    pub fn new(draft: Draft, budget: &Budget) -> Self {
        let ground = Ground::new(draft);
        let open = |step| ground.premises(step).iter().filter(|&&atom| atom >= ground.given).count() as u32;
        let mut machine = Self {
            pulse: Pulse::new(budget),
            is_trigger: ground.steps().map(|step| ground.is_trigger(step)).collect(),
            missing: ground.steps().map(open).collect(),
            reasons: vec![NONE; ground.atoms().len()],
            holders: vec![NONE; ground.rivals.end() as usize],
            guards: vec![NONE; (ground.blocked.end() - ground.given) as usize],
            trail: Vec::new(),
            counted: 0,
            fired: Vec::new(),
            ready: Vec::new(),
            start: Mark::default(),
            ground,
        };
        // The strict facts are closed under the rules, so this derives only blockers, which cannot clash yet.
        for step in machine.ground.steps() {
            if machine.missing[step as usize] == 0 {
                machine.enable(step);
            }
        }
        machine.propagate();
        machine.start = machine.mark();
        machine
    }

    pub fn holds(&self, atom: Atom) -> bool {
        atom < self.ground.given || self.reasons[(atom - self.ground.given) as usize] != NONE
    }

    /// The step that derived an atom which holds and is not given.
    pub fn reason(&self, atom: Atom) -> StepId {
        self.reasons[(atom - self.ground.given) as usize]
    }

    pub fn premises_hold(&self, step: StepId) -> bool {
        self.missing[step as usize] == 0
    }

    /// The atom of the same slot that holds, unless it is a strict fact.
    pub fn holder(&self, atom: Atom) -> Option<Atom> {
        match self.ground.slot(atom) {
            Some(slot) => Some(self.holders[slot as usize]).filter(|&holder| holder != NONE),
            None => self.holds(atom).then_some(atom),
        }
    }

    pub fn is_blocked(&self, trigger: StepId) -> bool {
        self.ground.blocker(trigger).is_some_and(|blocker| self.holds(blocker))
    }

    pub fn is_active(&self, trigger: StepId) -> bool {
        self.premises_hold(trigger) && self.holder(self.ground.head(trigger)).is_none() && !self.is_blocked(trigger)
    }

    pub fn mark(&self) -> Mark {
        Mark { trail: self.trail.len(), fired: self.fired.len(), ready: self.ready.len() }
    }

    pub fn derived_since(&self, mark: Mark) -> &[Atom] {
        &self.trail[mark.trail..]
    }

    pub fn fired_since(&self, mark: Mark) -> &[StepId] {
        &self.fired[mark.fired..]
    }

    /// After a clash the state shows how it came about, and must be undone.
    pub fn fire(&mut self, trigger: StepId, strategy: Strategy) -> Option<Clash> {
        self.fired.push(trigger);
        if strategy == Strategy::Cautious
            && let Some(guard) = self.guard(trigger)
            && *guard == NONE
        {
            *guard = trigger;
        }
        self.derive(trigger).or_else(|| self.propagate())
    }

    /// Fires a trigger if it is active and leads to no clash.
    pub fn try_to_fire(&mut self, trigger: StepId, strategy: Strategy) -> bool {
        let (mark, is_active) = (self.mark(), self.is_active(trigger));
        if is_active && self.fire(trigger, strategy).is_some() {
            self.undo(mark);
            return false;
        }
        is_active
    }

    /// Tries each trigger that `allows` lets through, including those that become ready, oldest first or at random.
    /// With all allowed, the result is an extension. `fired` gets the state before each trigger that fires.
    pub fn run(
        &mut self,
        strategy: Strategy,
        mut shuffle: Option<&mut fastrand::Rng>,
        allows: impl Fn(StepId) -> bool,
        mut fired: impl FnMut(&Self, StepId, Mark),
    ) -> Result<()> {
        let (mut pool, mut taken) = (Vec::new(), 0);
        loop {
            self.pulse.beat()?;
            let trigger = match &mut shuffle {
                Some(random) => {
                    pool.extend(&self.ready[taken..]);
                    taken = self.ready.len();
                    (!pool.is_empty()).then(|| pool.swap_remove(random.usize(..pool.len())))
                }
                None => self.ready.get(taken).copied().inspect(|_| taken += 1),
            };
            let (Some(trigger), mark) = (trigger, self.mark()) else { return Ok(()) };
            if allows(trigger) && self.try_to_fire(trigger, strategy) {
                fired(self, trigger, mark);
            }
        }
    }

    /// Goes on to an extension.
    pub fn complete(&mut self, strategy: Strategy, shuffle: Option<&mut fastrand::Rng>) -> Result<()> {
        self.run(strategy, shuffle, |_| true, |_, _, _| {})
    }

    /// Fires triggers in an order that is known to work.
    pub fn replay(&mut self, triggers: impl IntoIterator<Item = StepId>, strategy: Strategy) {
        for trigger in triggers {
            self.try_to_fire(trigger, strategy);
        }
    }

    pub fn restart(&mut self) {
        self.undo(self.start);
    }

    pub fn undo(&mut self, mark: Mark) {
        for &atom in &self.trail[mark.trail..self.counted] {
            self.ground.uses.of(atom).iter().for_each(|&step| self.missing[step as usize] += 1);
        }
        self.counted = mark.trail;
        for atom in self.trail.drain(mark.trail..) {
            self.reasons[(atom - self.ground.given) as usize] = NONE;
            if let Some(slot) = self.ground.slot(atom) {
                self.holders[slot as usize] = NONE;
            }
        }
        while let Some(&trigger) = self.fired[mark.fired..].last() {
            self.fired.pop();
            if let Some(guard) = self.guard(trigger).filter(|guard| **guard == trigger) {
                *guard = NONE;
            }
        }
        self.ready.truncate(mark.ready);
    }

    /// The steps that derived `atom`, going back through those that `follows` allows.
    pub fn derivation(&self, atom: Atom, follows: impl Fn(StepId) -> bool) -> Vec<StepId> {
        let (mut steps, mut stack, mut seen) = (Vec::new(), vec![atom], HashSet::new());
        while let Some(atom) = stack.pop() {
            if atom >= self.ground.given && seen.insert(atom) {
                let step = self.reason(atom);
                steps.push(step);
                stack.extend(if follows(step) { self.ground.premises(step) } else { &[] });
            }
        }
        steps
    }

    fn guard(&mut self, trigger: StepId) -> Option<&mut StepId> {
        Some(&mut self.guards[(self.ground.blocker(trigger)? - self.ground.given) as usize])
    }

    fn enable(&mut self, step: StepId) -> Option<Clash> {
        if self.is_trigger[step as usize] {
            self.ready.push(step);
            return None;
        }
        self.derive(step)
    }

    fn derive(&mut self, step: StepId) -> Option<Clash> {
        let head = self.ground.head(step);
        let index = (head - self.ground.given) as usize;
        if self.reasons[index] != NONE {
            return None;
        }
        if let Some(&fired) = self.guards.get(index).filter(|&&guard| guard != NONE) {
            return Some(Clash::Between { step, fired });
        }
        match self.ground.slots[head as usize] {
            NONE => {}
            slot if slot == DOOMED || self.holders[slot as usize] != NONE => return Some(Clash::TwoValues(step)),
            slot => self.holders[slot as usize] = head,
        }
        self.reasons[index] = step;
        self.trail.push(head);
        None
    }

    fn propagate(&mut self) -> Option<Clash> {
        let mut clash = None;
        while let (None, Some(&atom)) = (clash, self.trail.get(self.counted)) {
            self.counted += 1;
            for index in 0..self.ground.uses.of(atom).len() {
                let step = self.ground.uses.of(atom)[index];
                self.missing[step as usize] -= 1;
                if self.missing[step as usize] == 0 && clash.is_none() {
                    clash = self.enable(step);
                }
            }
        }
        clash
    }
}
