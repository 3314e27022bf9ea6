//! Cuts a ground program into independent parts.
//!
//! A trigger whose head is not risky fires in every extension in which its premises hold. What such triggers derive
//! from the strict facts is *sure*. Of the other atoms, the *core* are the risky ones and those that they depend on;
//! the rest follows from the core. Connected parts of the core choose their extensions independently. A slice is one
//! of these, or several that a goal joins, with the steps that lead from it to the goals.

use hashbrown::HashMap;
use smallvec::SmallVec;

use super::Machine;
use crate::Result;
use crate::flogic::ground::{Atom, Draft, Ground, Lists, Origin, StepId};
use crate::flogic::{NONE, Strategy};

/// Disjunctions of conjunctions of atoms that are not sure.
#[derive(Default)]
pub(crate) struct Goals(Draft);

impl Goals {
    /// Adds a goal. Goals are numbered from 0.
    pub fn push<B: IntoIterator<Item = Atom>>(&mut self, bodies: impl Iterator<Item = B>) {
        let goal = self.0.fresh(NONE);
        bodies.for_each(|body| _ = self.0.push(goal, Origin::UNNAMED, body));
    }
}

/// A ground program of its own. It is numbered in the order of a search, so parts of one shape tend to be equal.
#[derive(Default)]
pub(crate) struct Slice {
    pub draft: Draft,
    /// For each step, the one of the whole program.
    pub steps: Vec<StepId>,
    /// The atoms that stand for goals, and the number of each goal.
    pub goal_atoms: Vec<Atom>,
    pub goals: Vec<u32>,
}

pub(crate) struct Slicer {
    sure: Vec<bool>,
    core: Vec<bool>,
    /// Scratch: for each atom, whether a goal depends on it, and its number in the slice.
    wanted: Vec<bool>,
    local: Vec<Atom>,
}

#[derive(Clone, Copy)]
enum Node {
    Atom(Atom),
    Goal(u32),
}

impl Slicer {
    /// Takes a new machine, and moves its start to where the sure atoms hold.
    pub fn new(machine: &mut Machine, strategy: Strategy) -> Result<Self> {
        // In the order of grounding nearly every trigger is ready at its turn, and memory is read front to back.
        let mut is_left = vec![false; machine.ground.steps().len()];
        for step in machine.ground.steps() {
            machine.pulse.beat()?;
            if machine.ground.is_trigger(step) && !machine.ground.risky[machine.ground.head(step) as usize] {
                is_left[step as usize] = !machine.try_to_fire(step, strategy);
            }
        }
        machine.run(strategy, None, |trigger| is_left[trigger as usize], |_, _, _| {})?;
        machine.start = machine.mark();
        let (ground, atoms) = (&machine.ground, machine.ground.slots.len());
        let sure: Vec<_> = (0..atoms as Atom).map(|atom| machine.holds(atom)).collect();
        let mut core = vec![false; atoms];
        ground.walk_back(
            ground.atoms().filter(|&atom| ground.risky[atom as usize]),
            |atom| !sure[atom as usize] && !std::mem::replace(&mut core[atom as usize], true),
            |_| true,
        );
        Ok(Self { sure, core, wanted: vec![false; atoms], local: vec![0; atoms] })
    }

    pub fn is_sure(&self, atom: Atom) -> bool {
        self.sure[atom as usize]
    }

    /// Visits the slices that hold the goals, and those that hold the core atoms among `seeds`, until told to stop.
    pub fn each(
        &mut self,
        ground: &Ground,
        goals: &Goals,
        seeds: impl Iterator<Item = Atom>,
        mut visit: impl FnMut(Slice) -> Result<bool>,
    ) -> Result<()> {
        let goals = &goals.0;
        let mut uses: Vec<_> =
            goals.steps().flat_map(|body| goals.premises(body).iter().map(move |&a| (a, goals.head(body)))).collect();
        uses.sort_unstable();
        let mut marked = Vec::new();
        let enters = |atom: Atom| {
            let index = atom as usize;
            let is_new = !self.sure[index] && !self.core[index] && !std::mem::replace(&mut self.wanted[index], true);
            marked.extend(is_new.then_some(atom));
            is_new
        };
        ground.walk_back(uses.iter().map(|&(atom, _)| atom), enters, |_| true);
        let bodies = Lists::new(0, goals.steps().map(|body| (goals.head(body), body)));
        let (local_goals, queue, slots, slice) =
            (vec![0; goals.slots.len()], Vec::new(), HashMap::new(), Slice::default());
        let mut cut = Cut { slicer: self, ground, goals, bodies, uses, local_goals, marked, queue, slots, slice };
        let mut outcome = Ok(true);
        for seed in goals.atoms().map(Node::Goal).chain(seeds.map(Node::Atom)) {
            if *cut.entry(seed) == 0 && !matches!(seed, Node::Atom(atom) if !cut.slicer.core[atom as usize]) {
                outcome = visit(cut.slice_of(seed));
                if outcome != Ok(true) {
                    break;
                }
            }
        }
        for atom in cut.marked {
            (self.wanted[atom as usize], self.local[atom as usize]) = (false, 0);
        }
        outcome.map(drop)
    }
}

struct Cut<'a> {
    slicer: &'a mut Slicer,
    ground: &'a Ground,
    goals: &'a Draft,
    /// By goal, its bodies; and the pairs of an atom and a goal that uses it, sorted.
    bodies: Lists,
    uses: Vec<(Atom, u32)>,
    local_goals: Vec<Atom>,
    /// The atoms whose scratch entries are set.
    marked: Vec<Atom>,
    /// The nodes of the slice being cut, by their new numbers, and the new numbers of its slots.
    queue: Vec<Node>,
    slots: HashMap<u32, u32>,
    slice: Slice,
}

impl Cut<'_> {
    /// One more than a node's number in its slice, or 0.
    fn entry(&mut self, node: Node) -> &mut Atom {
        match node {
            Node::Atom(atom) => &mut self.slicer.local[atom as usize],
            Node::Goal(goal) => &mut self.local_goals[goal as usize],
        }
    }

    fn number(&mut self, node: Node) -> Atom {
        if *self.entry(node) == 0 {
            self.queue.push(node);
            *self.entry(node) = self.slice.draft.fresh(NONE) + 1;
        }
        *self.entry(node) - 1
    }

    fn slice_of(&mut self, seed: Node) -> Slice {
        self.queue.clear();
        self.slots = HashMap::new();
        let mut next = self.number(seed);
        while let Some(&node) = self.queue.get(next as usize) {
            match node {
                Node::Atom(atom) => self.add_atom(atom, next),
                Node::Goal(goal) => {
                    self.slice.goals.push(goal);
                    self.slice.goal_atoms.push(next);
                    for index in 0..self.bodies.of(goal).len() {
                        self.add_step(next, Origin::UNNAMED, self.goals.premises(self.bodies.of(goal)[index]), NONE);
                    }
                }
            }
            next += 1;
        }
        std::mem::take(&mut self.slice)
    }

    fn is_dead(&self, step: StepId) -> bool {
        self.ground.blocker(step).is_some_and(|blocker| self.slicer.is_sure(blocker))
    }

    fn add_atom(&mut self, atom: Atom, number: Atom) {
        let ground = self.ground;
        self.marked.push(atom);
        self.slice.draft.slots[number as usize] = match ground.slot(atom) {
            Some(slot) => self.add_slot(slot),
            None => ground.slots[atom as usize],
        };
        for &step in ground.supports.of(atom) {
            if !self.is_dead(step) {
                let origin = if ground.is_trigger(step) { Origin::TRIGGER } else { Origin::UNNAMED };
                let copy = self.add_step(number, origin, ground.premises(step), step);
                let blocker = ground.blocker(step).map_or(NONE, |blocker| self.number(Node::Atom(blocker)));
                self.slice.draft.set_blocker(copy, blocker);
            }
        }
        for &step in ground.uses.of(atom).iter().chain(ground.blocked.of(atom)) {
            let head = ground.head(step);
            if (self.slicer.core[head as usize] || self.slicer.wanted[head as usize]) && !self.is_dead(step) {
                self.number(Node::Atom(head));
            }
        }
        let mut index = self.uses.partition_point(|&(used, _)| used < atom);
        while let Some(&(_, goal)) = self.uses.get(index).filter(|&&(used, _)| used == atom) {
            self.number(Node::Goal(goal));
            index += 1;
        }
    }

    fn add_slot(&mut self, slot: u32) -> u32 {
        let fresh = self.slots.len() as u32;
        let number = *self.slots.entry(slot).or_insert(fresh);
        if number == fresh {
            self.ground.rivals.of(slot).iter().for_each(|&rival| _ = self.number(Node::Atom(rival)));
        }
        number
    }

    fn add_step(&mut self, head: Atom, origin: Origin, premises: &[Atom], original: StepId) -> StepId {
        let mut open: SmallVec<[Atom; 8]> = premises.iter().copied().filter(|&a| !self.slicer.is_sure(a)).collect();
        open.iter_mut().for_each(|atom| *atom = self.number(Node::Atom(*atom)));
        self.slice.steps.push(original);
        self.slice.draft.push(head, origin, open)
    }
}
