//! The instances of the defaults for some individuals, split into blocks.
//!
//! No consequent in one block can help to derive a prerequisite, or to refute a justification or a consequent, in
//! another. The extensions of the group are therefore all the ways to take one extension of each block.

use std::sync::Arc;

use hashbrown::{HashMap, HashSet};

use super::influence::Influence;
use super::population::{Member, Rules};
use super::reach::Spread;
use super::theory::Home;
use super::{Kind, Schema, Strict};
use crate::Result;
use crate::classical::assertion;
use crate::classical::partition::Partition;
use crate::model::{Concept, Name, Ontology};

/// A default for one member.
#[derive(Clone, Copy, Debug)]
pub(super) struct Instance {
    pub member: u32,
    pub default: u32,
    pub block: u32,
    /// Its place in the block.
    pub step: u32,
}

pub(super) struct Block {
    pub instances: Vec<u32>,
    /// Reiter's, if all the defaults are normal.
    pub kind: Kind,
    pub is_normal: bool,
    /// Whether the oracle must be asked about the individuals, and not just about concepts.
    pub is_joint: bool,
}

/// All that can take part in refuting a concept at a member, besides the terminology.
#[derive(Default)]
pub(super) struct Scope {
    pub instances: Vec<u32>,
    /// The member's assertions. A joint scope lists none, and has those of the whole group.
    pub premises: Vec<Concept>,
    pub is_joint: bool,
}

/// The joint scope of a concept, and the first two members with a part in it.
type Shared = (Arc<Scope>, Vec<u32>);

pub(super) struct Group {
    pub members: Vec<Member>,
    pub instances: Vec<Instance>,
    pub blocks: Vec<Block>,
    /// The defaults that some member can reach, supported or not. Ascending.
    pub reached: Vec<u32>,
    /// For each member, the conjuncts that it may have, each with the instance that concludes it. Sorted.
    facts: Vec<Vec<(Concept, Option<u32>)>>,
    /// Whether objects may be forced to be equal.
    has_equality: bool,
    everything: Arc<Scope>,
    shared: HashMap<Concept, Shared>,
}

/// How the members of a group can affect one another.
#[derive(Clone, Copy)]
pub(super) struct Ties {
    /// Whether something counts neighbours.
    pub counts: bool,
    /// Whether any two members may be forced to be equal.
    pub entangles: bool,
    /// Whether the group will be asked about concepts with nominals.
    pub is_joint: bool,
}

impl Group {
    pub fn new(
        strict: &Strict<'_>,
        rules: &mut Rules,
        mut members: Vec<Member>,
        ties: Ties,
        kind: Kind,
    ) -> Result<Self> {
        members.iter_mut().for_each(|member| member.may_merge |= ties.entangles);
        let is_joint = ties.is_joint || ties.entangles || members.iter().any(|member| member.is_related);
        let premises = if is_joint { Vec::new() } else { members[0].stated.clone() };
        let mut group = Self {
            members,
            instances: Vec::new(),
            blocks: Vec::new(),
            reached: Vec::new(),
            facts: Vec::new(),
            has_equality: ties.counts || ties.entangles,
            everything: Arc::default(),
            shared: HashMap::new(),
        };
        group.instantiate(strict, rules)?;
        group.everything =
            Arc::new(Scope { instances: (0..group.instances.len() as u32).collect(), premises, is_joint });
        group.split(strict, rules, kind)?;
        Ok(group)
    }

    fn instantiate(&mut self, strict: &Strict<'_>, rules: &Rules) -> Result<()> {
        let ontology = &*strict.ontology;
        let (mut all, mut spread, mut known) = (Vec::new(), Spread::default(), HashMap::new());
        if self.members.len() > 1 {
            all.extend(self.members.iter().flat_map(|member| &member.stated));
            spread = rules.reach.spread(ontology, &all);
        }
        for (member, index) in self.members.iter().zip(0..) {
            strict.check_budget()?;
            let own = (!member.may_merge || self.members.len() == 1).then_some(&member.stated);
            let defaults =
                known.entry(own).or_insert_with(|| rules.reach.defaults(ontology, own.unwrap_or(&all), &spread));
            let mut facts: Vec<_> = member.stated.iter().map(|&concept| (concept, None)).collect();
            for &default in defaults.iter().filter(|&default| !member.is_blank && !rules.flaws.contains_key(default)) {
                let conjuncts = ontology.concepts.conjuncts(rules.defaults[default as usize].0.consequent);
                facts.extend(conjuncts.into_iter().map(|conjunct| (conjunct, Some(self.instances.len() as u32))));
                self.instances.push(Instance { member: index, default, block: 0, step: 0 });
            }
            facts.sort_unstable();
            self.facts.push(facts);
        }
        self.reached.extend(known.into_values().flatten());
        self.reached.sort_unstable();
        self.reached.dedup();
        Ok(())
    }

    fn split(&mut self, strict: &Strict<'_>, rules: &mut Rules, kind: Kind) -> Result<()> {
        let (ontology, count) = (&*strict.ontology, self.instances.len());
        let (mut partition, mut joint, mut joined) = (Partition::new(count), vec![false; count], HashSet::new());
        let mut link = |group: &mut Self, rules: &mut Rules, partition: &mut Partition, instance: u32, probe| {
            let scope = group.scope(ontology, rules, group.instances[instance as usize].member, probe);
            // The group keeps the scopes that are shared, so their addresses stay their own.
            let is_shared = scope.is_joint || Arc::ptr_eq(&scope, &group.everything);
            let is_joined = is_shared && !joined.insert(Arc::as_ptr(&scope));
            let others = scope.instances.iter().copied().take(if is_joined { 1 } else { usize::MAX });
            partition.join(others.chain([instance]));
            joint[instance as usize] |= scope.is_joint;
        };
        let mut normal = Vec::with_capacity(count);
        for instance in 0..count as u32 {
            if instance % 256 == 255 {
                strict.check_budget()?;
            }
            let schema = self.schema(rules, instance).clone();
            normal.push(schema.is_normal(&ontology.concepts));
            let justifications = schema.justifications.iter().copied().filter(|&other| other != schema.consequent);
            for probe in [!schema.prerequisite, schema.consequent].into_iter().chain(justifications) {
                link(self, rules, &mut partition, instance, probe);
            }
        }
        // Under the other kinds two sets of defaults can generate one extension, and what tells extensions apart is
        // which consequents follow. Their derivations must then lie within the block too.
        let is_normal = |set: &[u32]| set.iter().all(|&instance| normal[instance as usize]);
        let (mut sets, mut linked) = (partition.sets(), vec![kind == Kind::Reiter; count]);
        loop {
            let mut fresh: Vec<u32> = sets.iter().filter(|set| !is_normal(set)).flatten().copied().collect();
            fresh.retain(|&instance| !std::mem::replace(&mut linked[instance as usize], true));
            if fresh.is_empty() {
                break;
            }
            strict.check_budget()?;
            for instance in fresh {
                let denial = !self.schema(rules, instance).consequent;
                link(self, rules, &mut partition, instance, denial);
            }
            sets = partition.sets();
        }
        for (instances, block) in sets.into_iter().zip(0..) {
            for (&instance, step) in instances.iter().zip(0..) {
                self.instances[instance as usize] = Instance { block, step, ..self.instances[instance as usize] };
            }
            let (is_normal, is_joint) = (is_normal(&instances), instances.iter().any(|&at| joint[at as usize]));
            self.blocks.push(Block {
                instances,
                kind: if is_normal { Kind::Reiter } else { kind },
                is_normal,
                is_joint,
            });
        }
        Ok(())
    }

    pub fn schema<'a>(&self, rules: &'a Rules, instance: u32) -> &'a Schema {
        &rules.defaults[self.instances[instance as usize].default as usize].0
    }

    /// What can take part in refuting that a member is in `probe`.
    pub fn scope(&mut self, ontology: &Ontology, rules: &mut Rules, member: u32, probe: Concept) -> Arc<Scope> {
        let influence = rules.paths.from(ontology, probe);
        if influence.crosses && (self.has_equality || influence.counts) {
            return self.everything.clone();
        }
        if self.everything.is_joint && (influence.crosses || self.members[member as usize].may_merge) {
            let facts = &self.facts;
            let (scope, holders) = self.shared.entry(probe).or_insert_with(|| shared_scope(facts, &influence));
            if influence.crosses {
                return scope.clone();
            } else if holders.iter().any(|&holder| holder != member) {
                // Anything may bear on whether the two are equal.
                return self.everything.clone();
            }
        }
        Arc::new(self.own_scope(member, &influence))
    }

    /// The part of an influence that lies at one member.
    pub fn own_scope(&self, member: u32, influence: &Influence) -> Scope {
        own_scope(&self.facts[member as usize], influence)
    }

    /// The name of a member, where the group stands for the individuals of `home`.
    pub fn name(&self, home: Home, member: u32) -> Option<Name> {
        if member == home.member { home.name } else { self.members[member as usize].name }
    }

    pub fn everything(&self) -> Arc<Scope> {
        self.everything.clone()
    }

    /// That a member is in a concept, as the oracle takes it in a joint problem.
    pub fn term(&self, ontology: &mut Ontology, member: u32, concept: Concept) -> Concept {
        match self.members[member as usize].name {
            Some(name) if concept.positive() != Concept::THING => {
                assertion(&mut ontology.concepts, name, concept.positive()).negated_if(concept.is_negated())
            }
            _ => concept,
        }
    }

    /// What a joint problem needs besides the assertions: the description of the supposed object, which comes last.
    pub fn suppositions(&self) -> &[Concept] {
        self.members.last().filter(|member| member.name.is_none()).map_or(&[], |member| &member.stated)
    }
}

fn own_scope(facts: &[(Concept, Option<u32>)], influence: &Influence) -> Scope {
    let mut scope = Scope::default();
    let mut take = |&(concept, instance): &(Concept, Option<u32>)| match instance {
        Some(instance) => scope.instances.push(instance),
        None => scope.premises.push(concept),
    };
    if facts.len() < influence.facts.len() {
        facts.iter().filter(|fact| influence.facts.binary_search(&fact.0).is_ok()).for_each(take);
    } else {
        for &concept in &influence.facts {
            let from = facts[facts.partition_point(|fact| fact.0 < concept)..].iter();
            from.take_while(|fact| fact.0 == concept).for_each(&mut take);
        }
    }
    scope.instances.sort_unstable();
    scope.instances.dedup();
    scope
}

fn shared_scope(facts: &[Vec<(Concept, Option<u32>)>], influence: &Influence) -> Shared {
    let (mut instances, mut holders) = (Vec::new(), Vec::new());
    for (facts, member) in facts.iter().zip(0..) {
        let own = own_scope(facts, influence);
        if holders.len() < 2 && !(own.instances.is_empty() && own.premises.is_empty()) {
            holders.push(member);
        }
        instances.extend(own.instances);
    }
    (Arc::new(Scope { instances, premises: Vec::new(), is_joint: true }), holders)
}
