//! The hierarchy of the named classes, and the place of a new concept in it.

use fixedbitset::FixedBitSet;
use smallvec::SmallVec;

use super::{Oracle, Problem};
use crate::Result;
use crate::model::{Axiom, Concept, Ontology};

/// Classes that are equivalent.
#[derive(Clone, Debug, Default)]
pub(crate) struct Group {
    /// Positions in the list of classes.
    pub members: SmallVec<[u32; 2]>,
    /// The groups directly above. They come earlier.
    pub parents: SmallVec<[u32; 2]>,
    pub children: SmallVec<[u32; 2]>,
}

#[derive(Clone, Debug)]
pub(crate) struct Taxonomy {
    pub classes: Vec<Concept>,
    /// The first is that of `Thing`, and may have no member.
    pub groups: Vec<Group>,
    /// For each class its group, unless it is unsatisfiable.
    pub group_of: Vec<Option<u32>>,
}

/// Where a concept belongs, by groups. An unsatisfiable one has none of the three.
#[derive(Clone, Debug, Default)]
pub(crate) struct Placement {
    pub parents: Vec<u32>,
    pub equivalent: Option<u32>,
    pub children: Vec<u32>,
}

const NONE: u32 = u32::MAX;

/// By the index of a concept's shape: its position among the classes.
fn positions(ontology: &Ontology, classes: &[Concept]) -> Vec<u32> {
    let mut positions = vec![NONE; ontology.concepts.len() / 2];
    (0..).zip(classes).for_each(|(position, class)| positions[class.index() >> 1] = position);
    positions
}

/// For each class that is only ever said to be under one other, that one. Any instance of the other could be added
/// to it, so it has no further subsumer. This spares long chains their quadratic number of subsumptions.
fn sole_parents(oracle: &Oracle, ontology: &Ontology, positions: &[u32], classes: usize) -> Vec<u32> {
    let (mut parents, mut involved) = (vec![NONE; classes], FixedBitSet::with_capacity(positions.len()));
    let position = |class: Concept| Some(positions[class.index() >> 1]).filter(|&at| at != NONE && !class.is_negated());
    let mut stack = oracle.empty.clone();
    for statement in oracle.module().iter().map(|&index| &ontology.statements[index as usize]) {
        match statement.axiom {
            _ if statement.defeasible => {}
            Axiom::SubClass(sub, sup) => match (position(sub), position(sup)) {
                (Some(sub), Some(sup)) if parents[sub as usize] == NONE => parents[sub as usize] = sup,
                (_, Some(_)) => stack.push(sub),
                _ => stack.extend([sub, sup]),
            },
            ref axiom => stack.extend(axiom.concepts()),
        }
    }
    while let Some(concept) = stack.pop() {
        if !involved.put(concept.index() >> 1) {
            stack.extend(ontology.concepts.shape(concept).parts());
            position(concept.positive()).inspect(|&class| parents[class as usize] = NONE);
        }
    }
    // Break each cycle.
    let mut walks = vec![NONE; classes];
    for start in 0..classes as u32 {
        let mut class = start;
        while class != NONE && walks[class as usize] == NONE {
            walks[class as usize] = start;
            class = parents[class as usize];
        }
        if class != NONE && walks[class as usize] == start {
            parents[class as usize] = NONE;
        }
    }
    parents
}

impl Taxonomy {
    /// Classifies class names. `progress` is told how many are done, and of how many.
    pub fn new(
        oracle: &mut Oracle,
        ontology: &Ontology,
        classes: Vec<Concept>,
        progress: &(dyn Fn(usize, usize) + Sync),
    ) -> Result<Self> {
        oracle.focus(ontology, &classes);
        let positions = positions(ontology, &classes);
        let sole = sole_parents(oracle, ontology, &positions, classes.len());
        let find = |oracle: &mut Oracle, class: Concept| -> Result<Option<Box<[u32]>>> {
            Ok(oracle.subsumers(ontology, Problem::of(&[class]))?.map(|all| {
                let mut all: Vec<u32> =
                    all.into_iter().map(|c| positions[c.index() >> 1]).filter(|&c| c != NONE).collect();
                all.sort_unstable();
                all.into()
            }))
        };
        let top = find(oracle, Concept::THING)?.unwrap_or_default();
        let hard: Vec<usize> = (0..classes.len()).filter(|&class| sole[class] == NONE).collect();
        let found =
            oracle.map(&hard, &|done| progress(done, hard.len()), |oracle, &class| find(oracle, classes[class]))?;
        let mut subsumers = vec![None; classes.len()];
        hard.into_iter().zip(found).for_each(|(class, all)| subsumers[class] = all);
        let groups = vec![Group::default()];
        let mut taxonomy = Self { group_of: vec![None; classes.len()], classes, groups };
        taxonomy.arrange(top.len() as u32, &sole, &subsumers);
        Ok(taxonomy)
    }

    /// Builds the groups. A class has more subsumers than any class strictly above it, which gives their order.
    fn arrange(&mut self, top: u32, sole: &[u32], subsumers: &[Option<Box<[u32]>>]) {
        // For each class, its nearest ancestor whose subsumers are listed, and the number of its own.
        let mut known: Vec<(u32, u32)> = vec![(NONE, 0); sole.len()];
        for start in 0..sole.len() {
            let mut path = SmallVec::<[usize; 8]>::from_slice(&[start]);
            while let Some(&class) = path.last().filter(|&&class| known[class].0 == NONE) {
                match known.get(sole[class] as usize) {
                    Some((NONE, _)) => {
                        path.push(sole[class] as usize);
                        continue;
                    }
                    Some(&(listed, size)) => {
                        let all = subsumers[listed as usize].as_deref().unwrap_or_default();
                        known[class] = (listed, size + u32::from(all.binary_search(&(class as u32)).is_err()));
                    }
                    None => known[class] = (class as u32, subsumers[class].as_ref().map_or(0, |all| all.len() as u32)),
                }
                path.pop();
            }
        }
        let mut order: Vec<usize> = (0..sole.len()).filter(|&c| subsumers[known[c].0 as usize].is_some()).collect();
        order.sort_by_key(|&class| (known[class].1, sole[class] != NONE));
        let mut covered = vec![usize::MAX; order.len() + 1];
        for class in order {
            let above = subsumers[class].as_deref().unwrap_or(std::slice::from_ref(&sole[class]));
            let group_of = |other: &u32| self.group_of[*other as usize];
            let same = match known[class] {
                (_, size) if size == top => Some(0),
                (listed, size) if listed as usize != class && known[listed as usize].1 == size => group_of(&listed),
                (_, size) => above.iter().filter(|&&other| known[other as usize].1 == size).find_map(group_of),
            };
            let group = same.unwrap_or_else(|| {
                let mut parents: SmallVec<[u32; 2]> = SmallVec::new();
                let groups = || above.iter().filter_map(group_of).chain([0]);
                groups()
                    .flat_map(|group| &self.groups[group as usize].parents)
                    .for_each(|&g| covered[g as usize] = class);
                groups()
                    .filter(|&g| std::mem::replace(&mut covered[g as usize], class) != class)
                    .for_each(|g| parents.push(g));
                if parents.len() > 1 {
                    parents.retain(|group| *group != 0);
                }
                let group = self.groups.len() as u32;
                parents.iter().for_each(|&parent| self.groups[parent as usize].children.push(group));
                self.groups.push(Group { parents, ..Group::default() });
                group
            });
            self.groups[group as usize].members.push(class as u32);
            self.group_of[class] = Some(group);
        }
    }

    /// The parents, the equivalents and the children of a concept.
    pub fn place(&self, oracle: &mut Oracle, ontology: &Ontology, concept: Concept) -> Result<Placement> {
        let Some(subsumers) = oracle.subsumers(ontology, Problem::of(&[concept]))? else {
            return Ok(Placement::default());
        };
        let positions = positions(ontology, &self.classes);
        let groups = subsumers.iter().filter_map(|class| *self.group_of.get(positions[class.index() >> 1] as usize)?);
        let mut lowest = FixedBitSet::with_capacity(self.groups.len());
        lowest.extend(groups.chain([0]).map(|group| group as usize));
        for group in lowest.clone().ones() {
            self.groups[group].parents.iter().for_each(|&parent| lowest.remove(parent as usize));
        }
        let mut placement =
            Placement { parents: lowest.ones().map(|group| group as u32).collect(), ..Placement::default() };
        // Whatever the concept subsumes is under each of its parents, and so under the last.
        let (mut candidates, mut below) =
            (FixedBitSet::with_capacity(self.groups.len()), vec![false; self.groups.len()]);
        let last = lowest.maximum().unwrap_or(0);
        for (index, group) in self.groups.iter().enumerate().skip(last) {
            candidates.set(index, index == last || group.parents.iter().any(|&parent| candidates[parent as usize]));
            below[index] = group.parents.iter().any(|&parent| below[parent as usize]);
            let class = group.members.first().map_or(Concept::THING, |&member| self.classes[member as usize]);
            if candidates[index]
                && !below[index]
                && !oracle.is_satisfiable(ontology, Problem::of(&[class, !concept]))?
            {
                if index == last {
                    let children = group.children.to_vec();
                    return Ok(Placement { parents: group.parents.to_vec(), equivalent: Some(index as u32), children });
                }
                below[index] = true;
                placement.children.push(index as u32);
            }
        }
        Ok(placement)
    }
}
