//! The individuals that bear on a question.
//!
//! A role assertion joins a part of one individual's [layout](super::layout) to a part of another's where a limit of
//! the first can be put on the second. What is not joined to the question is independent of it, so the Pareto-minimal
//! models are products, and only the circle around the question is weighed.

use std::sync::Arc;

use hashbrown::{HashMap, HashSet};

use super::Theory;
use super::layout::{Description, Layout, Part, SCORE};
use super::terminology::Reach;
use crate::Result;
use crate::classical::lists::Lists;
use crate::classical::{self, Oracle, surface};
use crate::model::{Axiom, Concept, Kind, Name, Ontology, Role};

/// The assertions, by individual.
#[derive(Debug, Default)]
pub(super) struct Assertions {
    classes: Lists<Concept>,
    /// In both directions, sorted. Without a role, the two are the same.
    links: Vec<(Name, Option<Role>, Name)>,
}

impl Assertions {
    fn new(oracle: &Oracle, ontology: &Ontology) -> Self {
        let mut all = Self::default();
        for &index in oracle.module().iter().filter(|&&index| oracle.flaw(index).is_none()) {
            match ontology.statements[index as usize].axiom {
                Axiom::Instance(individual, class) => all.classes.push(individual.index(), class),
                Axiom::Related(role, from, to) if role.name() != Name::TOP_ROLE => {
                    all.links.extend([(from, Some(role), to), (to, Some(role.inverse()), from)]);
                }
                Axiom::Same(ref names) => {
                    all.links.extend(names.windows(2).flat_map(|two| [(two[0], None, two[1]), (two[1], None, two[0])]));
                }
                _ => {}
            }
        }
        all.links.sort_unstable();
        all.links.dedup();
        all
    }

    /// The links of an individual, a role at a time. Many links by one role cost no more than one.
    fn links(&self, individual: Name) -> impl Iterator<Item = &[(Name, Option<Role>, Name)]> {
        let mut rest = &self.links[self.links.partition_point(|link| link.0 < individual)..];
        std::iter::from_fn(move || {
            let &(_, role, _) = rest.first().filter(|link| link.0 == individual)?;
            rest.split_off(..rest.partition_point(|link| (link.0, link.1) == (individual, role)))
        })
    }
}

/// An individual, as far as its own assertions describe it.
#[derive(Clone)]
pub(super) struct Member {
    pub name: Name,
    pub class: Concept,
    description: Description,
    /// `None` if it may be the same as another, or is otherwise more than its layout shows.
    layout: Option<Arc<Layout>>,
}

pub(super) enum Circle {
    /// The individual is like any other instance of this concept.
    Alone(Concept),
    Among(Company),
}

#[derive(Clone)]
pub(super) struct Company {
    /// Those whose scores count, with the defaults that they could violate. Those that were asked about come first.
    pub weighed: Vec<(Member, Arc<Layout>)>,
    /// All the assertions that matter, as concepts. `None` if they are to be taken from the knowledge base.
    pub assertions: Option<Vec<Concept>>,
    /// Everyone who is involved.
    pub names: Vec<Name>,
}

struct Search<'a> {
    theory: &'a mut Theory,
    ontology: &'a mut Ontology,
    assertions: Arc<Assertions>,
    is_restricted: bool,
    members: HashMap<Name, Member>,
    visited: HashSet<(Name, Part)>,
    queue: Vec<(Name, Part)>,
    crossed: Vec<(Name, Role, Name)>,
}

impl Search<'_> {
    fn member(&mut self, name: Name, asked: Concept) -> Result<Member> {
        if let Some(known) = self.members.get(&name) {
            return Ok(known.clone());
        }
        let (terminology, mut is_plain) = (self.theory.terminology(self.ontology), self.is_restricted);
        let (concepts, mut stubs) = (&mut self.ontology.concepts, Vec::new());
        for role in self.assertions.links(name).map(|links| links[0].1) {
            is_plain &= role.is_some_and(|r| !terminology.is_counted(r) && !terminology.is_counted(r.inverse()));
            stubs.extend(role.map(|role| concepts.some(role, Concept::THING)));
        }
        let (given, links) = (concepts.and(self.assertions.classes.iter(name.index())), concepts.and(stubs));
        let (class, description) = (concepts.and([given, links]), Description { given, links: Some(links), asked });
        let layout = is_plain.then(|| self.theory.layout(self.ontology, description)).transpose()?;
        Ok(self.members.entry(name).or_insert(Member { name, class, description, layout }).clone())
    }

    fn visit(&mut self, name: Name, part: Part) {
        if self.visited.insert((name, part)) {
            self.queue.push((name, part));
        }
    }

    /// Follows the links that a part of an individual takes part in.
    fn expand(&mut self, name: Name, part: Part) -> Result<()> {
        let own = self.member(name, Concept::THING)?.layout;
        for links in self.assertions.clone().links(name) {
            let Some(role) = links[0].1 else {
                links.iter().for_each(|&(.., other)| self.visit(other, SCORE));
                continue;
            };
            let families = &self.theory.terminology(self.ontology).families;
            let (out, back) = (families.of(role), families.of(role.inverse()));
            let sends = own.as_ref().is_none_or(|own| own.sends.get(&out).is_some_and(|sent| sent.0 == part));
            let listens = own.as_ref().is_none_or(|own| own.listens.contains(&(part, out)));
            for &(.., other) in links.iter().take_while(|_| sends || listens) {
                let theirs = self.member(other, Concept::THING)?.layout;
                let (own, theirs) = (own.as_deref(), theirs.as_deref());
                let mut reached = Vec::new();
                if sends {
                    reached.extend(passes(own, theirs, out, back).into_iter().map(|(_, to)| to));
                }
                if listens {
                    let heard = passes(theirs, own, back, out).into_iter().filter(|&(_, to)| to == Some(part));
                    reached.extend(heard.map(|(from, _)| Some(from)));
                }
                if !reached.is_empty() {
                    self.crossed.push(if role.is_inverse() {
                        (other, role.inverse(), name)
                    } else {
                        (name, role, other)
                    });
                }
                reached.into_iter().flatten().for_each(|part| self.visit(other, part));
            }
        }
        Ok(())
    }

    fn into_circle(mut self) -> Circle {
        self.crossed.sort_unstable();
        self.crossed.dedup();
        let mut seen = HashSet::new();
        let names = self.queue.iter().map(|&(name, _)| name).chain(self.crossed.iter().flat_map(|&(a, _, b)| [a, b]));
        let names: Vec<Name> = names.filter(|&name| seen.insert(name)).collect();
        let is_plain = names.iter().all(|name| self.members[name].layout.is_some());
        if is_plain && names.len() == 1 && self.crossed.is_empty() {
            return Circle::Alone(self.members[&names[0]].class);
        }
        let whole = (!is_plain).then(|| Arc::new(Layout::whole(self.theory.terminology(self.ontology))));
        let scored = self.queue.iter().filter(|&&(_, part)| part == SCORE).map(|(name, _)| &self.members[name]);
        let weighed =
            scored.filter_map(|member| Some((member.clone(), member.layout.as_ref().or(whole.as_ref())?.clone())));
        let concepts = &mut self.ontology.concepts;
        let assertions = is_plain.then(|| {
            let links = self.crossed.iter().map(|&(from, role, to)| (from, concepts.value(role, to)));
            let all: Vec<_> = names.iter().map(|&name| (name, self.members[&name].class)).chain(links).collect();
            all.into_iter().map(|(name, class)| classical::assertion(concepts, name, class)).collect()
        });
        Circle::Among(Company { weighed: weighed.collect(), assertions, names })
    }
}

/// For the limits that one individual can put on another by a family: the part of the first, and that of the second.
fn passes(from: Option<&Layout>, to: Option<&Layout>, out: Role, back: Role) -> Vec<(Part, Option<Part>)> {
    match (from.map(|from| from.sends.get(&out)), to) {
        (Some(None), _) => Vec::new(),
        (Some(Some((part, limits))), Some(to)) => {
            limits.iter().filter_map(|limit| Some((*part, *to.receives.get(limit)?))).collect()
        }
        (Some(Some((part, _))), None) => vec![(*part, Some(SCORE))],
        (None, None) => vec![(SCORE, Some(SCORE))],
        (None, Some(to)) => {
            let listeners = to.listens.iter().filter(|&&(_, family)| family == back).map(|&(part, _)| Some(part));
            listeners.chain([None]).map(|part| (SCORE, part)).collect()
        }
    }
}

impl Theory {
    /// Whether the circle in which a member was weighed serves for asking if it can have a literal that makes no
    /// further atom live.
    pub(super) fn stays_within(&mut self, ontology: &mut Ontology, member: &Member, asked: Concept) -> Result<bool> {
        let Some(old) = &member.layout else { return Ok(true) };
        if self.terminology(ontology).admit(ontology, asked) != Reach::Restricted {
            return Ok(false);
        }
        let new = self.layout(ontology, Description { asked, ..member.description })?;
        let mut sent = new.sends.iter().filter(|(_, (part, _))| *part == SCORE);
        let mut received = new.receives.iter().filter(|&(_, &part)| part == Some(SCORE));
        Ok(sent.all(|(family, _)| old.sends.get(family).is_some_and(|&(part, _)| part == SCORE))
            && received.all(|(limit, part)| old.receives.get(limit) == Some(part)))
    }

    /// The circle that decides whether some individuals can be in `asked`, which is prepared.
    /// Without `asked`, it decides which class names they can lack.
    pub(super) fn circle(&mut self, ontology: &mut Ontology, seeds: &[Name], asked: Option<Concept>) -> Result<Circle> {
        let assertions =
            self.assertions.get_or_insert_with(|| Arc::new(Assertions::new(&self.oracle, ontology))).clone();
        let (is_open, asked) = (asked.is_none(), asked.unwrap_or(Concept::THING));
        let reach = self.terminology(ontology).admit(ontology, asked);
        if let (&[name], Reach::Restricted) = (seeds, reach)
            && assertions.links(name).next().is_none()
        {
            return Ok(Circle::Alone(ontology.concepts.and(assertions.classes.iter(name.index()))));
        }
        let mut others = surface::nominals(&ontology.concepts, asked);
        if reach == Reach::Everywhere {
            others.extend(ontology.names.of_kind(Kind::Individual));
        }
        let (members, visited, queue, crossed) = Default::default();
        let is_restricted = reach == Reach::Restricted;
        let mut search = Search { theory: self, ontology, assertions, is_restricted, members, visited, queue, crossed };
        for &name in seeds.iter().chain(&others) {
            let layout = search.member(name, asked)?.layout;
            search.visit(name, SCORE);
            for layout in layout.iter().filter(|_| is_open) {
                let mut parts: Vec<Part> = layout.listens.iter().map(|&(part, _)| part).collect();
                parts.extend(layout.sends.values().map(|&(part, _)| part));
                parts.into_iter().for_each(|part| search.visit(name, part));
            }
        }
        let mut next = 0;
        while let Some(&(name, part)) = search.queue.get(next) {
            next += 1;
            if next % 256 == 0 {
                search.theory.oracle.settings().budget.check()?;
            }
            search.expand(name, part)?;
        }
        Ok(search.into_circle())
    }
}
