//! A default theory: its groups of individuals, and the answers to queries about them.

use std::sync::Arc;

use hashbrown::HashMap;
use hashbrown::hash_map::Entry;

use super::clause::Clause;
use super::group::{Group, Scope, Ties};
use super::population::{Member, Rules, survey};
use super::search::{Found, Goal, Search};
use super::{Kind, Strict};
use crate::formats::Renderer;
use crate::model::{Concept, Name, Ontology};
use crate::{Error, ErrorKind, Result};

/// How many searches are kept for later queries.
const KEPT_SEARCHES: usize = 64;
/// For how many queries a search is kept.
const GOALS: usize = 64;
/// How many defaults the error for a theory with no extension names.
const NAMED_DEFAULTS: usize = 10;

/// Whom a query is about.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Subject {
    Individual(Name),
    /// One more individual, of which this is all that is asserted. It must be satisfiable.
    Typical(Concept),
}

/// Where a subject is found.
#[derive(Clone, Copy, Debug)]
pub(super) struct Home {
    pub group: usize,
    pub member: u32,
    /// The subject's name, which a member that stands for several individuals need not have.
    pub name: Option<Name>,
}

pub(crate) struct Theory {
    kind: Kind,
    pub(super) rules: Rules,
    members: Vec<Member>,
    /// Those of the knowledge base, and after them one for the guest. Unrelated individuals with the same
    /// assertions share a group.
    pub(super) groups: Vec<Group>,
    permanent: usize,
    permanent_paths: usize,
    /// For each member, in order.
    pub(super) homes: Vec<Home>,
    /// The last subject that needed a group of its own, and whether that has all the individuals.
    guest: Option<(Subject, bool, Home)>,
    searches: HashMap<(usize, Vec<u32>), Search>,
    /// By permanent group, member, class, and whether one extension is enough.
    answers: HashMap<(usize, u32, Concept, bool), bool>,
    /// The defaults that some individual can reach.
    reached: Vec<u32>,
    /// How many groups are known to have an extension.
    extended: usize,
}

/// A search that has looked for an extension in which a query holds, or fails.
pub(super) struct Inquiry<'a> {
    pub rules: &'a mut Rules,
    pub group: &'a mut Group,
    pub search: &'a mut Search,
    pub goal: Goal,
    pub found: Option<Found>,
}

impl Theory {
    pub fn new(strict: &mut Strict<'_>, kind: Kind) -> Result<Self> {
        let (mut rules, population) = survey(strict)?;
        let ties = Ties { counts: rules.counts, entangles: rules.entangles, is_joint: false };
        let (members, mut groups, mut types) = (population.members, Vec::new(), HashMap::new());
        let mut homes = vec![Home { group: 0, member: 0, name: None }; members.len()];
        for set in &population.groups {
            let (first, next) = (&members[set[0] as usize], groups.len());
            let is_alone = !first.is_related && !ties.entangles;
            let group = if is_alone { *types.entry((&first.stated, first.is_blank)).or_insert(next) } else { next };
            if group == next {
                let members = set.iter().map(|&index| members[index as usize].clone()).collect();
                groups.push(Group::new(strict, &mut rules, members, ties, kind)?);
            }
            for (&index, member) in set.iter().zip(0..) {
                homes[index as usize] = Home { group, member, name: members[index as usize].name };
            }
        }
        drop(types);
        let mut reached: Vec<u32> = groups.iter().flat_map(|group| &group.reached).copied().collect();
        reached.sort_unstable();
        reached.dedup();
        strict.oracle.focus(strict.ontology, &concepts_of(&rules, &reached));
        let (permanent, searches, answers) = (groups.len(), HashMap::new(), HashMap::new());
        Ok(Self {
            permanent_paths: rules.paths.len(),
            kind,
            rules,
            members,
            groups,
            permanent,
            homes,
            guest: None,
            searches,
            answers,
            reached,
            extended: 0,
        })
    }

    /// Whether there are defaults, and no individual to apply them to.
    pub fn is_idle(&self) -> bool {
        !self.rules.defaults.is_empty() && self.members.iter().all(|member| member.is_blank)
    }

    /// The statements that are left out although they could matter: to whether there is an extension, or to a query
    /// about a subject and a class.
    pub fn doubts(&mut self, strict: &mut Strict<'_>, query: Option<(Subject, Concept)>) -> Result<Vec<u32>> {
        if self.rules.flaws.is_empty() && strict.oracle.unsupported().is_empty() {
            return Ok(Vec::new());
        }
        let (mut reached, mut concepts) = (self.reached.clone(), Vec::new());
        if let Some((subject, class)) = query {
            let home = self.home(strict, subject, class)?;
            reached.extend(&self.groups[home.group].reached);
            concepts.extend(self.groups[home.group].suppositions().iter().chain([&class]));
        }
        concepts.extend(concepts_of(&self.rules, &reached));
        let mut doubts = strict.oracle.doubts(strict.ontology, &concepts);
        let flawed = reached.into_iter().filter(|default| self.rules.flaws.contains_key(default));
        doubts.extend(flawed.map(|default| self.rules.defaults[default as usize].1));
        doubts.sort_unstable();
        doubts.dedup();
        Ok(doubts)
    }

    /// Why a statement that is a default is left out, if it is.
    pub fn flaw(&self, statement: u32) -> Option<&str> {
        let is_meant = |&(&default, _): &(&u32, _)| self.rules.defaults[default as usize].1 == statement;
        self.rules.flaws.iter().filter(is_meant).min().map(|(_, flaw)| flaw.as_str())
    }

    /// Fails with [`ErrorKind::Inconsistent`] if there is no extension.
    pub fn require_extension(&mut self, strict: &mut Strict<'_>) -> Result<()> {
        while self.extended < self.permanent {
            self.dismiss_guest();
            self.require_extension_of(strict, self.extended, None)?;
            self.extended += 1;
        }
        Ok(())
    }

    fn require_extension_of(&mut self, strict: &mut Strict<'_>, index: usize, guest: Option<Subject>) -> Result<()> {
        let group = &mut self.groups[index];
        for block in 0..group.blocks.len() as u32 {
            let about = &group.blocks[block as usize];
            // Cautious steps can always be taken until none is left.
            let is_sure = about.is_normal || about.kind == Kind::Cautious;
            let rules = &mut self.rules;
            if !is_sure && Search::new(strict, rules, group, &[block])?.find(strict, rules, group, None)?.is_none() {
                return Err(no_extension(strict.ontology, rules, group, block, guest));
            }
        }
        Ok(())
    }

    /// Whether a subject is in a class in every extension, or else in some. There must be an extension.
    pub fn entails(
        &mut self,
        strict: &mut Strict<'_>,
        subject: Subject,
        class: Concept,
        credulous: bool,
    ) -> Result<bool> {
        let home = self.extended_home(strict, subject, class)?;
        let key = (home.group, home.member, class, credulous);
        if let Some(&known) = self.answers.get(&key) {
            return Ok(known);
        }
        let scope = self.scope(strict.ontology, home, !class);
        if scope.instances.is_empty() && !scope.is_joint {
            return Ok(strict.refute(&[&scope.premises[..], &[!class]].concat())?.is_some());
        }
        let holds = self.inquire(strict, home, class, &scope, &[], credulous)?.found.is_some() == credulous;
        self.answers.extend((home.group < self.permanent).then_some((key, holds)));
        Ok(holds)
    }

    /// Looks for an extension that has the class, or else lacks it, of the blocks of its scope and of other instances.
    pub(super) fn inquire(
        &mut self,
        strict: &mut Strict<'_>,
        home: Home,
        class: Concept,
        scope: &Scope,
        others: &[u32],
        has: bool,
    ) -> Result<Inquiry<'_>> {
        let (rules, group) = (&mut self.rules, &mut self.groups[home.group]);
        let instances = scope.instances.iter().chain(others);
        let mut blocks: Vec<u32> = instances.map(|&instance| group.instances[instance as usize].block).collect();
        blocks.sort_unstable();
        blocks.dedup();
        let key = (home.group, blocks);
        if self.searches.len() > KEPT_SEARCHES || self.searches.get(&key).is_some_and(|search| search.goals >= GOALS) {
            self.searches.clear();
        }
        let search = match self.searches.entry(key) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(empty) => {
                let search = Search::new(strict, rules, group, &empty.key().1)?;
                empty.insert(search)
            }
        };
        let goal = search.goal(strict, group, home.member, class, scope);
        let found = search.find(strict, rules, group, Some((&goal, has)))?;
        Ok(Inquiry { rules, group, search, goal, found })
    }

    pub(super) fn scope(&mut self, ontology: &Ontology, home: Home, probe: Concept) -> Arc<Scope> {
        let group = &mut self.groups[home.group];
        match Clause::of(ontology, &[probe]).entangles {
            true => group.everything(),
            false => group.scope(ontology, &mut self.rules, home.member, probe),
        }
    }

    /// As `home`, and fails if a subject that the knowledge base lacks leaves it with no extension.
    pub(super) fn extended_home(&mut self, strict: &mut Strict<'_>, subject: Subject, class: Concept) -> Result<Home> {
        let home = self.home(strict, subject, class)?;
        if home.group == self.extended {
            self.require_extension_of(strict, home.group, Some(subject))?;
            self.extended += 1;
        }
        Ok(home)
    }

    /// Must come before any work on the permanent groups: a guest's assertions make paths that their blocks lack.
    pub(super) fn dismiss_guest(&mut self) {
        (self.guest, self.extended) = (None, self.extended.min(self.permanent));
        self.rules.paths.truncate(self.permanent_paths);
        if self.groups.len() > self.permanent {
            self.groups.truncate(self.permanent);
            self.searches.retain(|&(group, _), _| group < self.permanent);
        }
    }

    /// The group that can say whether a subject is in a class.
    fn home(&mut self, strict: &mut Strict<'_>, subject: Subject, class: Concept) -> Result<Home> {
        let ontology = &*strict.ontology;
        let (name, supposed) = match subject {
            Subject::Individual(name) => (Some(name), Concept::THING),
            Subject::Typical(supposed) => (None, supposed),
        };
        let known = self.members.binary_search_by_key(&name, |member| member.name).ok();
        let description = Clause::of(ontology, &[supposed]);
        let entangles = self.rules.entangles || description.entangles;
        let has_all = entangles || Clause::of(ontology, &[class]).entangles;
        if let Some((_, _, home)) = self.guest.filter(|&(guest, had_all, _)| (guest, had_all) == (subject, has_all)) {
            return Ok(home);
        }
        self.dismiss_guest();
        if let Some(index) = known.filter(|_| has_all == self.rules.entangles) {
            return Ok(self.homes[index]);
        }
        let mut members = if has_all { self.members.clone() } else { Vec::new() };
        let member = known.unwrap_or(members.len()) as u32;
        if known.is_none() {
            self.rules.paths.add_fact(ontology, supposed);
            members.push(Member { name, stated: ontology.concepts.conjuncts(supposed).to_vec(), ..Member::default() });
        }
        let ties = Ties { counts: self.rules.counts || !description.counted.is_empty(), entangles, is_joint: has_all };
        let group = Group::new(strict, &mut self.rules, members, ties, self.kind)?;
        strict.oracle.focus(strict.ontology, &concepts_of(&self.rules, &group.reached));
        self.groups.push(group);
        let home = Home { group: self.permanent, member, name };
        self.guest = Some((subject, has_all, home));
        Ok(home)
    }
}

fn concepts_of(rules: &Rules, defaults: &[u32]) -> Vec<Concept> {
    let supported = defaults.iter().filter(|&default| !rules.flaws.contains_key(default));
    supported.flat_map(|&default| rules.defaults[default as usize].0.concepts()).collect()
}

fn no_extension(ontology: &Ontology, rules: &Rules, group: &Group, block: u32, guest: Option<Subject>) -> Error {
    let (renderer, instances) = (Renderer::new(ontology), &group.blocks[block as usize].instances);
    let mut message = match guest {
        None => "the knowledge base has no extension".into(),
        Some(Subject::Individual(name)) => {
            format!("there is no extension with the individual `{}`", renderer.name(name))
        }
        Some(Subject::Typical(class)) => format!("there is no extension with a typical `{}`", renderer.concept(class)),
    };
    message += ": these defaults can neither be applied nor left out";
    let statement = |instance: u32| {
        let default = group.instances[instance as usize].default;
        &ontology.statements[rules.defaults[default as usize].1 as usize]
    };
    // A default that is not normal is to blame.
    let mut instances = instances.clone();
    instances.sort_by_key(|&instance| group.schema(rules, instance).is_normal(&ontology.concepts));
    for &instance in instances.iter().take(NAMED_DEFAULTS) {
        let (place, text) = (ontology.location(statement(instance).position), renderer.statement(statement(instance)));
        let name = group.members[group.instances[instance as usize].member as usize].name;
        let whose = name.map(|name| format!("  (for {})", renderer.name(name)));
        message += &format!("\n  {place}  {text}{}", whose.unwrap_or_default());
    }
    if instances.len() > NAMED_DEFAULTS {
        message += &format!("\n  and {} more", instances.len() - NAMED_DEFAULTS);
    }
    Error::new(ErrorKind::Inconsistent, message).at(ontology.location(statement(instances[0]).position))
}
