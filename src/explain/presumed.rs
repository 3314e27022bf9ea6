//! Why `a presumably C` holds, or does not: as for a class, with each default applied to a named individual.

use std::cell::RefCell;

use super::minimal::shrink;
use super::typical::{CASES, by_cases};
use super::witness::Witness;
use super::{Citation, Explainer, Reason, ReasonKind};
use crate::Result;
use crate::classical::{Problem, assertion};
use crate::defeasible::{Closure, Normal};
use crate::formats::Renderer;
use crate::model::{Concept, Name, Question};

/// The defaults that each individual keeps in a most normal model. The one that was asked about comes first.
type Choice = [(Name, Normal)];

/// The position of an individual in a [`Choice`], and a default.
type Application = (usize, usize);

impl Explainer<'_> {
    pub fn presumption(
        &mut self,
        individual: Name,
        class: Concept,
        closure: Closure,
        holds: bool,
    ) -> Result<Vec<Reason>> {
        let about = self.show(Question::Presumably(individual, class));
        let denial = [assertion(&mut self.ontology.concepts, individual, !class)];
        let mut escapes = if holds { Concept::THING } else { !class };
        let (mut cases, mut conflict) = (Vec::new(), None);
        let is_all = loop {
            let Some(choice) = self.theory.presumed_with(self.ontology, individual, escapes, closure)? else {
                break true;
            };
            if cases.len() == CASES {
                break false;
            }
            let wanted = assertion(&mut self.ontology.concepts, individual, escapes);
            self.refute_choice(&choice, &[wanted], &|_| true)?;
            let summary = "in a most normal model the individual can be like this";
            let example = (!holds).then(|| self.counterexample(about.clone(), summary, Some(individual), &[!class]));
            let dropped = self.dropped(&choice);
            let set_aside = (!dropped.is_empty()).then(|| {
                let name = Renderer::new(self.ontology).name(individual);
                let axioms = self.cite_applications(&choice, &dropped);
                Reason::new(ReasonKind::SetAside, name, "the defaults that a most normal model does without".into())
                    .citing(axioms)
            });
            if let (None, Some(&(position, _))) = (&conflict, dropped.first()) {
                conflict = self.clash(&choice, position)?;
            }
            if !holds {
                return Ok([example, set_aside, conflict].into_iter().flatten().collect());
            }
            let (applied, axioms) = self.refutation_at(&choice, &denial)?.unwrap_or_default();
            cases.push((axioms, set_aside));
            if dropped.is_empty() || applied.iter().any(|&(position, _)| position > 0) {
                break dropped.is_empty();
            }
            let obeyed = self.materialisation(&Vec::from_iter(applied.iter().map(|&(_, default)| default)));
            escapes = self.ontology.concepts.and([escapes, !obeyed]);
        };
        Ok(by_cases(&about, cases, is_all).into_iter().chain(conflict).collect())
    }

    /// Looks for a model in which the individuals obey those of their defaults that `allowed` lets through.
    /// Where there is none, returns applications that suffice for that.
    fn refute_choice(
        &mut self,
        choice: &Choice,
        concepts: &[Concept],
        allowed: &dyn Fn(Application) -> bool,
    ) -> Result<Option<Vec<Application>>> {
        let (names, ranks) = (Vec::from_iter(choice.iter().map(|&(name, _)| name)), &self.theory.ranks);
        // A core names individuals and not their defaults, but it can hold only what the oracle asked about.
        let used = RefCell::new(Vec::new());
        let obeys = |at: usize, default: usize| {
            let holds = choice[at].1.keeps(ranks, default) && allowed((at, default));
            used.borrow_mut().extend(holds.then_some((at, default)));
            holds
        };
        let core = self.theory.oracle.refute(self.ontology, Problem::of(concepts).at(&names, &obeys))?;
        Ok(core.map(|core| used.take().into_iter().filter(|(at, _)| core.individuals.contains(at)).collect()))
    }

    /// As [`Self::refute_choice`], with a minimal set of applications, and the axioms that show it.
    fn refutation_at(
        &mut self,
        choice: &Choice,
        concepts: &[Concept],
    ) -> Result<Option<(Vec<Application>, Vec<Citation>)>> {
        let Some(core) = self.refute_choice(choice, concepts, &|_| true)? else { return Ok(None) };
        let applied =
            shrink(core, |kept| self.refute_choice(choice, concepts, &|one| kept.binary_search(&one).is_ok()))?;
        let mut all = concepts.to_vec();
        for &(position, default) in &applied {
            let obeyed = self.materialisation(&[default]);
            all.push(assertion(&mut self.ontology.concepts, choice[position].0, obeyed));
        }
        let axioms = [self.justify(&all)?, self.cite_applications(choice, &applied)].concat();
        Ok(Some((applied, axioms)))
    }

    /// Why an individual cannot keep more defaults, while the others keep theirs.
    fn clash(&mut self, choice: &Choice, position: usize) -> Result<Option<Reason>> {
        let mut greedier = choice.to_vec();
        let (individual, normal) = &mut greedier[position];
        let name = Renderer::new(self.ontology).name(*individual);
        match normal.excepted.iter().filter_map(|&default| self.theory.ranks.get(default)).max() {
            Some(top) => normal.excepted.retain(|&default| self.theory.ranks.get(default) != Some(top)),
            None => normal.rank = normal.rank.saturating_sub(1),
        }
        let summary = format!("these cannot all hold, so {name} is an exception");
        let refutation = self.refutation_at(&greedier, &[])?;
        Ok(refutation.map(|(_, axioms)| Reason::new(ReasonKind::Conflict, name, summary).citing(axioms)))
    }

    /// The defaults that are not kept, although they would apply in the oracle's last model.
    fn dropped(&self, choice: &Choice) -> Vec<Application> {
        let exceptions =
            choice.iter().enumerate().filter(|(_, (_, normal))| normal.rank > 0 || !normal.excepted.is_empty());
        let (mut dropped, all) = (Vec::new(), self.theory.oracle.defaults().len());
        for (position, (individual, normal)) in exceptions {
            let witness = Witness::of(&self.theory.oracle, Some(*individual));
            let own = (0..all).filter(|&default| self.is_missed(normal, default, &witness));
            dropped.extend(own.map(|default| (position, default)));
        }
        dropped
    }

    fn cite_applications(&mut self, choice: &Choice, applications: &[Application]) -> Vec<Citation> {
        let cite =
            |&(at, default): &Application| self.cite_default(default).for_individual(self.ontology, choice[at].0);
        applications.iter().map(cite).collect()
    }
}
