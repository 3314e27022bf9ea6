//! The Pareto-minimal scores of individuals that bear on one another.
//!
//! Each individual has a *floor*: the best score of anything that is what it certainly is. If all can be held at their
//! floors at once, that is the one minimal vector. If not, cores tell whom to release, and only those get a score of
//! their own: the best that the others leave them, one after the other. A counterexample that is found so is minimal
//! unless it can be bettered without the query. Then all that is no better is blocked, and the search goes on.

use std::sync::Arc;

use hashbrown::{HashMap, HashSet};

use super::circle::Company;
use super::layout::Layout;
use super::lexicographic::totalizer;
use super::{Closure, Normal, Theory};
use crate::Result;
use crate::classical::{self, Core, Oracle, Problem, surface};
use crate::model::{Concept, Name, Ontology, Shape};

/// Rational: just the least rank from which all defaults hold. Lexicographic: the counts, from the highest rank down.
type Score = Vec<usize>;

/// The individuals that are released from their floors, by position, and their scores as far as they have one.
#[derive(Clone, Default)]
pub(super) struct Released(Vec<(usize, Option<Score>)>);

/// An oracle without the assertions, so that a problem costs time only in those that it is given.
#[derive(Clone)]
pub(super) struct Sandbox {
    pub oracle: Oracle,
    /// How many statements of the module it has taken in, and how many empty concepts.
    fed: (usize, usize),
}

pub(super) struct Contest<'a> {
    theory: &'a mut Theory,
    pub ontology: &'a mut Ontology,
    closure: Closure,
    assertions: Option<Vec<Concept>>,
    names: Vec<Name>,
    layouts: Vec<Arc<Layout>>,
    /// For each individual its floor, and the assertion that says how many of the excepted defaults may fail.
    floors: Vec<(Arc<Normal>, Concept)>,
    classes: Vec<Concept>,
}

impl<'a> Contest<'a> {
    pub fn new(theory: &'a mut Theory, ontology: &'a mut Ontology, company: Company, closure: Closure) -> Self {
        if company.assertions.is_some() {
            theory.prepare_sandbox(ontology);
        }
        let names = company.weighed.iter().map(|(member, _)| member.name).collect();
        let (classes, layouts) = company.weighed.into_iter().map(|(member, layout)| (member.class, layout)).unzip();
        Self { theory, ontology, closure, assertions: company.assertions, names, layouts, floors: Vec::new(), classes }
    }

    /// The oracle that has the last model.
    pub fn oracle(&mut self) -> &mut Oracle {
        let sandbox = self.theory.sandbox.as_mut().filter(|_| self.assertions.is_some());
        sandbox.map_or(&mut self.theory.oracle, |sandbox| &mut sandbox.oracle)
    }

    pub fn assertion(&mut self, name: Name, class: Concept) -> Concept {
        classical::assertion(&mut self.ontology.concepts, name, class)
    }

    /// Asks for a model of the assertions and `more`, in which each individual keeps the defaults of its normal.
    fn ask(&mut self, normals: &[Option<&Normal>], more: &[Concept]) -> Result<Option<Core>> {
        let Theory { oracle, ranks, sandbox, .. } = self.theory;
        let concepts = [self.assertions.as_deref().unwrap_or_default(), more].concat();
        let oracle = sandbox.as_mut().filter(|_| self.assertions.is_some()).map_or(oracle, |s| &mut s.oracle);
        let obeys = |at: usize, default| normals.get(at).is_some_and(|n| n.is_some_and(|n| n.keeps(ranks, default)));
        oracle.refute(self.ontology, Problem::of(&concepts).at(&self.names, &obeys))
    }

    /// As [`Self::refute`], without any default.
    pub fn refute_strictly(&mut self, more: &[Concept]) -> Result<Option<Core>> {
        self.ask(&[], more)
    }

    fn find_floors(&mut self) -> Result<()> {
        self.refute_strictly(&[])?;
        let positions: HashMap<Name, usize> = self.names.iter().copied().zip(0..).collect();
        let forced = self.oracle().facts().filter(|fact| fact.is_forced);
        let forced: Vec<_> =
            forced.filter_map(|fact| Some((*positions.get(&fact.individual?)?, fact.concept))).collect();
        let mut certain: Vec<Vec<Concept>> = self.classes.iter().map(|&class| vec![class]).collect();
        // Facts that name individuals would give each its own floor to compute.
        let (concepts, mut is_general) = (&self.ontology.concepts, HashMap::new());
        for (position, fact) in forced {
            if matches!(concepts.shape(fact), Shape::Class(_))
                || *is_general.entry(fact).or_insert_with(|| surface::nominals(concepts, fact).is_empty())
            {
                certain[position].push(fact);
            }
        }
        let (mut floors, mut known) = (Vec::with_capacity(self.names.len()), HashMap::new());
        for (position, certain) in certain.into_iter().enumerate() {
            let subject = self.ontology.concepts.and(certain);
            if !known.contains_key(&subject) {
                known.insert(subject, self.theory.floor(self.ontology, subject, self.closure)?);
            }
            let bounds = self.ontology.concepts.and(known[&subject].concepts[1..].iter().copied());
            let bounds = if bounds == Concept::THING { bounds } else { self.assertion(self.names[position], bounds) };
            floors.push((known[&subject].clone(), bounds));
        }
        self.floors = floors;
        Ok(())
    }

    /// Returns a core unless `more` has a model in which the released have their scores and the others their floors.
    /// The core lists every individual whose floor it needs.
    pub fn refute(&mut self, released: &Released, more: &[Concept]) -> Result<Option<Core>> {
        if self.floors.is_empty() {
            self.find_floors()?;
        }
        let floors = self.floors.clone();
        let mut normals: Vec<Option<&Normal>> = floors.iter().map(|(normal, _)| Some(&**normal)).collect();
        let mut concepts = more.to_vec();
        for (position, score) in &released.0 {
            normals[*position] = None;
            concepts.extend(score.as_ref().map(|score| self.bound(*position, score, false)));
        }
        let held = || (0..floors.len()).filter(|&at| normals[at].is_some() && floors[at].1 != Concept::THING);
        concepts.extend(held().map(|position| floors[position].1));
        Ok(self.ask(&normals, &concepts)?.map(|mut core| {
            let used: HashSet<Concept> = core.concepts.iter().copied().collect();
            core.individuals.extend(held().filter(|&position| used.contains(&floors[position].1)));
            core
        }))
    }

    /// The materialisations of an individual's defaults, by rank from 0 up.
    fn tiers(&mut self, position: usize) -> Vec<Vec<Concept>> {
        let mut tiers: Vec<Vec<Concept>> = Vec::new();
        for &(default, _) in &self.layouts[position].defaults {
            let rank = self.theory.ranks.get(default).unwrap_or_default() as usize;
            classical::lists::slot(&mut tiers, rank).extend(self.theory.materialisations(self.ontology, [default]));
        }
        tiers
    }

    /// The assertion that an individual has this score or a better one, or if `strictly` a better one.
    /// A lexicographic score may lack its lower ranks.
    fn bound(&mut self, position: usize, score: &[usize], strictly: bool) -> Concept {
        let tiers = self.tiers(position);
        let concepts = &mut self.ontology.concepts;
        let bound = if self.closure == Closure::Rational {
            let level = score[0].checked_sub(usize::from(strictly));
            level.map_or(Concept::NOTHING, |level| concepts.and(tiers.into_iter().skip(level).flatten()))
        } else {
            let counts = tiers.iter().rev().zip(score).rev();
            counts.fold(Concept::THING.negated_if(strictly), |lower, (tier, &count)| {
                let violations: Vec<Concept> = tier.iter().map(|&holds| !holds).collect();
                let at_least = totalizer(concepts, &violations, count + 1);
                let fewer_than = |number: usize| at_least.get(number).map_or(Concept::THING, |&so_many| !so_many);
                let no_worse_below = concepts.or([fewer_than(count), lower]);
                concepts.and([fewer_than(count + 1), no_worse_below])
            })
        };
        self.assertion(self.names[position], bound)
    }

    /// Gives each of the released in turn the best score that the others leave it. There must be a model to start from.
    /// Returns whether any score changed.
    fn optimise(&mut self, released: &mut Released, more: &[Concept]) -> Result<bool> {
        let mut changed = false;
        for index in 0..released.0.len() {
            let (position, before) = (released.0[index].0, released.0[index].1.take());
            let (digits, least) = match self.closure {
                Closure::Rational => (1, self.floors[position].0.rank as usize),
                _ => (self.tiers(position).len(), 0),
            };
            let mut score = Score::new();
            for digit in 0..digits {
                score.push(least);
                while !before.as_ref().is_some_and(|known| known.starts_with(&score)) {
                    released.0[index].1 = Some(score.clone());
                    if self.refute(released, more)?.is_none() {
                        break;
                    }
                    score[digit] += 1;
                }
            }
            changed |= before.as_ref() != Some(&score);
            released.0[index].1 = Some(score);
        }
        Ok(changed)
    }

    /// The scores of a Pareto-minimal model in which `wanted` holds, if there is one.
    pub fn minimal_with(&mut self, wanted: Concept) -> Result<Option<Released>> {
        let mut more = vec![wanted];
        if self.refute(&Released::default(), &more)?.is_none() {
            return Ok(Some(Released::default()));
        } else if self.refute(&Released::default(), &[])?.is_none() {
            return Ok(None);
        }
        loop {
            let mut released = Released::default();
            while let Some(core) = self.refute(&released, &more)? {
                let Some(&position) = core.individuals.iter().max() else { return Ok(None) };
                released.0.push((position, None));
            }
            self.optimise(&mut released, &more)?;
            if !self.optimise(&mut released, &[])? {
                return Ok(Some(released));
            }
            let scores = released.0.iter().filter_map(|(position, score)| Some((*position, score.as_ref()?)));
            let gains: Vec<Concept> = scores.map(|(position, score)| self.bound(position, score, true)).collect();
            more.push(self.ontology.concepts.or(gains));
        }
    }

    /// The defaults that each individual keeps in one model of `wanted` with these scores.
    pub fn kept(&mut self, released: &Released, wanted: Concept) -> Result<Vec<(Name, Normal)>> {
        let mut normals: Vec<Normal> = self.floors.iter().map(|(normal, _)| Normal::clone(normal)).collect();
        for (position, score) in &released.0 {
            match (self.closure, score) {
                (Closure::Rational, Some(score)) => normals[*position].rank = score[0] as u32,
                _ => normals[*position].excepted = self.layouts[*position].defaults.iter().map(|d| d.0).collect(),
            }
        }
        let mut more = vec![wanted];
        for (position, normal) in normals.iter_mut().enumerate() {
            for default in std::mem::take(&mut normal.excepted) {
                let holds = self.theory.materialisations(self.ontology, [default])[0];
                more.push(self.assertion(self.names[position], holds));
                if self.refute(released, &more)?.is_some() {
                    more.pop();
                    normal.excepted.push(default);
                }
            }
            normal.concepts = vec![self.classes[position]];
        }
        Ok(self.names.iter().copied().zip(normals).collect())
    }
}

impl Theory {
    /// The instances of a satisfiable subject that have the best score.
    pub(super) fn floor(&mut self, ontology: &mut Ontology, subject: Concept, closure: Closure) -> Result<Arc<Normal>> {
        let rank = self.level(ontology, subject)?.unwrap_or_default();
        match closure {
            Closure::Lexicographic => self.presume(ontology, subject, rank),
            _ => Ok(Arc::new(Normal { rank, excepted: Vec::new(), concepts: vec![subject] })),
        }
    }

    fn prepare_sandbox(&mut self, ontology: &mut Ontology) {
        let is_general =
            |ontology: &Ontology, index: u32| ontology.statements[index as usize].axiom.individuals().is_empty();
        let mut sandbox = self.sandbox.take().unwrap_or_else(|| {
            let all = 0..ontology.statements.len() as u32;
            let general: Vec<u32> = all.filter(|&index| is_general(ontology, index)).collect();
            // It has every default, so it numbers them as the other does.
            let oracle = Oracle::of_statements(ontology, general.into_iter(), self.oracle.settings().clone());
            Sandbox { oracle, fed: (0, 0) }
        });
        sandbox.oracle.configure(self.oracle.settings().clone());
        let module = self.oracle.module();
        let fresh: Vec<u32> = module[sandbox.fed.0..].iter().copied().filter(|&s| is_general(ontology, s)).collect();
        sandbox.fed.0 = module.len();
        sandbox.oracle.focus_on_statements(ontology, &fresh);
        let empty = &self.terminology(ontology).empty;
        empty[sandbox.fed.1..].iter().for_each(|&concept| sandbox.oracle.assert_empty(concept));
        sandbox.fed.1 = empty.len();
        self.sandbox = Some(sandbox);
    }
}
