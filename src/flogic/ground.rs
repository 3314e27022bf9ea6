//! A program without variables: atoms, and the steps that derive them.
//!
//! A step is an instance of a rule, which applies as soon as its premises hold, or a trigger, which may fire. A
//! trigger's premises are a link and the inheritable method at its upper end. Its *blocker*, if it can have one, is
//! an atom that holds when a class lies between the ends of that link.

use std::ops::{Deref, Range};

use super::NONE;

/// A fact's number, or a greater one for a blocker or a goal.
pub(super) type Atom = u32;
pub(super) type StepId = u32;

/// The slot of an atom that contradicts a strict fact.
pub(super) const DOOMED: u32 = NONE - 1;

/// What a step is an instance of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Origin(u32);

impl Origin {
    pub const TRIGGER: Self = Self(NONE);
    /// A rule for a blocker. Its last premise is the link from the class between.
    pub const DETOUR: Self = Self(NONE - 1);
    /// A rule that is never shown.
    pub const UNNAMED: Self = Self(NONE - 2);

    pub fn rule(number: u32) -> Self {
        Self(number)
    }

    pub fn number(self) -> Option<usize> {
        (self.0 < Self::UNNAMED.0).then_some(self.0 as usize)
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct Step {
    head: Atom,
    origin: Origin,
    blocker: Atom,
    /// Where its premises end.
    end: u32,
}

/// A ground program without indexes. Equal ones have equal extensions.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct Draft {
    /// The atoms below this one are strict facts.
    pub given: Atom,
    /// For each atom, the number that it shares with its rivals, or `NONE`, or [`DOOMED`].
    pub slots: Vec<u32>,
    steps: Vec<Step>,
    premises: Vec<Atom>,
}

impl Draft {
    pub fn new(given: Atom) -> Self {
        Self { given, ..Self::default() }
    }

    pub fn fresh(&mut self, slot: u32) -> Atom {
        self.slots.push(slot);
        self.slots.len() as Atom - 1
    }

    pub fn push(&mut self, head: Atom, origin: Origin, premises: impl IntoIterator<Item = Atom>) -> StepId {
        self.premises.extend(premises);
        self.steps.push(Step { head, origin, blocker: NONE, end: self.premises.len() as u32 });
        self.steps.len() as StepId - 1
    }

    pub fn set_blocker(&mut self, trigger: StepId, blocker: Atom) {
        self.steps[trigger as usize].blocker = blocker;
    }

    pub fn size(&self) -> usize {
        self.premises.len()
    }

    /// The atoms that are not given.
    pub fn atoms(&self) -> Range<Atom> {
        self.given..self.slots.len() as Atom
    }

    pub fn steps(&self) -> Range<StepId> {
        0..self.steps.len() as StepId
    }

    pub fn head(&self, step: StepId) -> Atom {
        self.steps[step as usize].head
    }

    pub fn origin(&self, step: StepId) -> Origin {
        self.steps[step as usize].origin
    }

    pub fn is_trigger(&self, step: StepId) -> bool {
        self.origin(step) == Origin::TRIGGER
    }

    pub fn blocker(&self, step: StepId) -> Option<Atom> {
        Some(self.steps[step as usize].blocker).filter(|&atom| atom != NONE)
    }

    pub fn premises(&self, step: StepId) -> &[Atom] {
        let start = step.checked_sub(1).map_or(0, |before| self.steps[before as usize].end);
        &self.premises[start as usize..self.steps[step as usize].end as usize]
    }

    /// The number that an atom shares with its rivals, if it has any that can hold.
    pub fn slot(&self, atom: Atom) -> Option<u32> {
        Some(self.slots[atom as usize]).filter(|&slot| slot < DOOMED)
    }
}

/// Lists of numbers by a number, in one allocation.
#[derive(Clone, Debug, Default)]
pub(super) struct Lists {
    /// The least key.
    first: u32,
    bounds: Vec<u32>,
    items: Vec<u32>,
}

impl Lists {
    /// Takes pairs of a key and an item, and drops those whose key is below `first`.
    pub fn new(first: u32, pairs: impl Iterator<Item = (u32, u32)> + Clone) -> Self {
        let pairs = pairs.filter_map(|(key, item)| Some((key.checked_sub(first)? as usize, item)));
        let mut bounds = Vec::new();
        pairs.clone().for_each(|(key, _)| {
            if bounds.len() < key + 3 {
                bounds.resize(key + 3, 0);
            }
            bounds[key + 2] += 1;
        });
        (1..bounds.len()).for_each(|index| bounds[index] += bounds[index - 1]);
        let mut items = vec![0; bounds.last().map_or(0, |&total| total as usize)];
        pairs.for_each(|(key, item)| {
            items[bounds[key + 1] as usize] = item;
            bounds[key + 1] += 1;
        });
        bounds.pop();
        Self { first, bounds, items }
    }

    /// One more than the greatest key.
    pub fn end(&self) -> u32 {
        self.first + self.bounds.len().saturating_sub(1) as u32
    }

    pub fn of(&self, key: u32) -> &[u32] {
        match self.bounds.get(key.wrapping_sub(self.first) as usize..) {
            Some(&[start, end, ..]) => &self.items[start as usize..end as usize],
            _ => &[],
        }
    }
}

/// A ground program with its indexes.
#[derive(Clone, Debug)]
pub(super) struct Ground {
    draft: Draft,
    /// By atom: the steps that have it as a premise, as their head, and as their blocker.
    pub uses: Lists,
    pub supports: Lists,
    pub blocked: Lists,
    /// By slot: its atoms.
    pub rivals: Lists,
    /// For each atom, whether rules alone can lead from it to an atom that has a rival, to a blocker, or to the head
    /// of a trigger that has a blocker. An atom that is not risky can never stand in the way of a trigger.
    pub risky: Vec<bool>,
}

impl Deref for Ground {
    type Target = Draft;

    fn deref(&self) -> &Draft {
        &self.draft
    }
}

impl Ground {
    pub fn new(draft: Draft) -> Self {
        let (given, steps) = (draft.given, draft.steps());
        let uses = steps.clone().flat_map(|step| draft.premises(step).iter().map(move |&atom| (atom, step)));
        let uses = Lists::new(given, uses);
        let supports = Lists::new(given, steps.clone().map(|step| (draft.head(step), step)));
        let blocked = Lists::new(given, steps.clone().filter_map(|step| Some((draft.blocker(step)?, step))));
        let rivals = Lists::new(0, draft.atoms().filter_map(|atom| Some((draft.slot(atom)?, atom))));
        let mut ground = Self { draft, uses, supports, blocked, rivals, risky: Vec::new() };
        let contested = ground.atoms().filter(|&atom| ground.slots[atom as usize] != NONE);
        let threatened = steps.filter_map(|step| Some([ground.blocker(step)?, ground.head(step)])).flatten();
        let mut risky = vec![false; ground.slots.len()];
        ground.walk_back(
            contested.chain(threatened),
            |atom| atom >= given && !std::mem::replace(&mut risky[atom as usize], true),
            |step| !ground.is_trigger(step),
        );
        ground.risky = risky;
        ground
    }

    /// Goes from `atoms` to the premises of the steps that `follows` allows, through the atoms that `enters` allows.
    pub fn walk_back(
        &self,
        atoms: impl IntoIterator<Item = Atom>,
        mut enters: impl FnMut(Atom) -> bool,
        mut follows: impl FnMut(StepId) -> bool,
    ) {
        let mut stack: Vec<_> = atoms.into_iter().filter(|&atom| enters(atom)).collect();
        while let Some(atom) = stack.pop() {
            for &step in self.supports.of(atom).iter().filter(|&&step| follows(step)) {
                stack.extend(self.premises(step).iter().filter(|&&premise| enters(premise)));
            }
        }
    }
}
