//! Why `C usually D` holds under a closure, or does not.
//!
//! The most normal instances of C keep some defaults and set the others aside. Where they do not all keep the same
//! ones, a yes may have to be argued by cases: each has a justification, and the next is an instance that escapes all
//! the justifications so far.

use super::certain::justification;
use super::minimal::shrink;
use super::witness::Witness;
use super::{Citation, Explainer, Goal, Reason, ReasonKind};
use crate::Result;
use crate::classical::Problem;
use crate::defeasible::{Closure, Normal};
use crate::model::{Concept, Question};

/// How many cases are shown. There can be exponentially many.
pub(super) const CASES: usize = 3;

impl Explainer<'_> {
    /// For defaults that all hold under the closure, or that do not all hold.
    pub fn defaults(&mut self, pairs: &[(Concept, Concept)], closure: Closure, holds: bool) -> Result<Vec<Reason>> {
        let mut reasons = Vec::new();
        for &(subject, property) in pairs {
            if holds {
                reasons.extend(self.why_usually(subject, property, closure)?);
            } else if pairs.len() == 1 || !self.theory.usually(self.ontology, subject, property, closure)? {
                return self.why_not_usually(subject, property, closure);
            }
        }
        Ok(reasons)
    }

    /// Why a prepared concept has a rank above 0, if it has.
    pub fn exceptionality(&mut self, subject: Concept) -> Result<Option<Reason>> {
        if let Some(known) = self.memory.conflicts.get(&subject) {
            return Ok(Some(known.clone()));
        }
        let reason = match self.theory.level(self.ontology, subject)? {
            None => self.unsatisfiability(subject)?,
            Some(0) => return Ok(None),
            Some(level) => {
                let too_many = Normal { rank: level - 1, ..Normal::default() };
                let (_, axioms) = self.refutation(&too_many, &[subject])?.unwrap_or_default();
                let about = self.show(Question::Usually(Concept::THING, !subject));
                let summary = format!("no {} can obey all of these, so it has rank {level}", self.noun(subject));
                Reason::new(ReasonKind::Conflict, about, summary).citing(axioms)
            }
        };
        self.memory.conflicts.insert(subject, reason.clone());
        Ok(Some(reason))
    }

    fn why_usually(&mut self, subject: Concept, property: Concept, closure: Closure) -> Result<Vec<Reason>> {
        let Some(level) = self.theory.level(self.ontology, subject)? else {
            return Ok(Vec::from_iter(self.exceptionality(subject)?));
        };
        let (about, exception) = (self.show(Question::Usually(subject, property)), [subject, !property]);
        if closure == Closure::Ranked {
            let premises = self.support(&Goal::Ranked([subject, property]))?;
            let axioms = premises.into_iter().map(|premise| Citation::of_premise(self.ontology, premise)).collect();
            return Ok(vec![justification(about, axioms)]);
        }
        let mut kept_by_all = Normal { rank: level, ..Normal::default() };
        if closure == Closure::Lexicographic && level > 0 {
            let best = self.theory.presume(self.ontology, subject, level)?;
            kept_by_all = Normal { rank: best.rank, excepted: best.excepted.clone(), concepts: Vec::new() };
        }
        let mut reasons = Vec::new();
        if let Some((_, axioms)) = self.refutation(&kept_by_all, &exception)? {
            reasons.push(justification(about, axioms));
            if level > 0
                && let Some(normal) = self.most_normal(subject, Concept::THING, closure)?
            {
                reasons.extend(self.set_aside(subject, &normal, closure));
            }
        } else {
            reasons = self.cases(&about, exception, closure)?;
        }
        reasons.extend(self.exceptionality(subject)?);
        Ok(reasons)
    }

    fn cases(&mut self, about: &str, exception: [Concept; 2], closure: Closure) -> Result<Vec<Reason>> {
        let (subject, mut escapes, mut cases) = (exception[0], Concept::THING, Vec::new());
        let is_all = loop {
            let Some(normal) = self.most_normal(subject, escapes, closure)? else { break true };
            if cases.len() == CASES {
                break false;
            }
            let set_aside = self.set_aside(subject, &normal, closure);
            let (defaults, axioms) = self.refutation(&normal, &exception)?.unwrap_or_default();
            cases.push((axioms, set_aside));
            let obeyed = self.materialisation(&defaults);
            escapes = self.ontology.concepts.and([escapes, !obeyed]);
        };
        Ok(by_cases(about, cases, is_all))
    }

    fn why_not_usually(&mut self, subject: Concept, property: Concept, closure: Closure) -> Result<Vec<Reason>> {
        let (about, exception) = (self.show(Question::Usually(subject, property)), [subject, !property]);
        if closure == Closure::Ranked {
            // A no ends with the model that shows it.
            self.theory.usually(self.ontology, subject, property, closure)?;
            let summary = format!("in some ranked model a most normal {} is like this", self.noun(subject));
            return Ok(vec![self.counterexample(about, &summary, None, &exception)]);
        }
        let level = self.theory.level(self.ontology, subject)?.unwrap_or_default();
        let Some(normal) = self.most_normal(subject, !property, closure)? else { return Ok(Vec::new()) };
        let summary = format!("a most normal {} can be like this", self.noun(subject));
        let mut reasons = vec![self.counterexample(about, &summary, None, &exception)];
        if level > 0 {
            reasons.extend(self.set_aside(subject, &normal, closure));
            reasons.extend(self.exceptionality(subject)?);
        }
        Ok(reasons)
    }

    /// Defaults that make a subject most normal, and allow it to be in `also`. The oracle is left with such an object.
    fn most_normal(&mut self, subject: Concept, also: Concept, closure: Closure) -> Result<Option<Normal>> {
        let Some(mut normal) = self.theory.normal_with(self.ontology, subject, also, closure)? else { return Ok(None) };
        if closure == Closure::SystemW {
            self.theory.refute_normal(self.ontology, &normal, &[also])?;
        }
        if normal.concepts.len() > 1 {
            self.settle(&mut normal, also)?;
        }
        Ok(Some(normal))
    }

    /// Replaces bounds on how many defaults fail by the very defaults that fail, for an object like the oracle's last.
    fn settle(&mut self, normal: &mut Normal, also: Concept) -> Result<()> {
        let (witness, mut pinned, mut unclear) = (Witness::of(&self.theory.oracle, None), vec![also], Vec::new());
        for default in std::mem::take(&mut normal.excepted) {
            let obeyed = self.materialisation(&[default]);
            match witness.is_in(&self.ontology.concepts, obeyed) {
                Some(true) => continue,
                Some(false) => pinned.push(!obeyed),
                None => unclear.push((default, obeyed)),
            }
            normal.excepted.push(default);
        }
        for &(default, obeyed) in &unclear {
            pinned.push(obeyed);
            match self.theory.refute_normal(self.ontology, normal, &pinned)? {
                Some(_) => _ = pinned.pop(),
                None => normal.excepted.retain(|&other| other != default),
            }
        }
        if !unclear.is_empty() {
            self.theory.refute_normal(self.ontology, normal, &pinned)?;
        }
        normal.concepts.truncate(1);
        Ok(())
    }

    /// The defaults that the oracle's last object does not keep, although they would apply to it.
    fn set_aside(&mut self, subject: Concept, normal: &Normal, closure: Closure) -> Option<Reason> {
        let (witness, module) = (Witness::of(&self.theory.oracle, None), self.module(&[subject]));
        let mut listed: Vec<usize> =
            module.into_iter().flat_map(|index| self.theory.oracle.defaults_of(index)).collect();
        listed.retain(|&default| self.is_missed(normal, default, &witness));
        listed.sort_unstable();
        listed.dedup();
        let noun = self.noun(subject);
        let summary = match closure {
            Closure::Rational => format!("all defaults below rank {}, of which these would apply", normal.rank),
            _ => format!("the defaults that a most normal {noun} does without"),
        };
        let axioms: Vec<Citation> = listed.into_iter().map(|default| self.cite_default(default)).collect();
        (!axioms.is_empty())
            .then(|| Reason::new(ReasonKind::SetAside, self.show_concept(subject), summary).citing(axioms))
    }

    /// Whether a default is not kept, although it may apply to the witness.
    pub(super) fn is_missed(&self, normal: &Normal, default: usize, witness: &Witness) -> bool {
        let (ranks, antecedent) = (&self.theory.ranks, self.theory.oracle.defaults()[default].antecedent);
        ranks.get(default).is_some()
            && !normal.keeps(ranks, default)
            && witness.is_in(&self.ontology.concepts, antecedent) != Some(false)
    }

    /// If no object that keeps the normal defaults is in all the concepts: a minimal set of those defaults, and the
    /// axioms that show it, defaults included.
    fn refutation(&mut self, normal: &Normal, concepts: &[Concept]) -> Result<Option<(Vec<usize>, Vec<Citation>)>> {
        let (oracle, ranks, ontology) = (&mut self.theory.oracle, &self.theory.ranks, &*self.ontology);
        let mut refute = |applies: &dyn Fn(usize) -> bool| -> Result<_> {
            Ok(oracle.refute(ontology, Problem::of(concepts).hard().with(applies))?.map(|core| core.defaults))
        };
        let Some(core) = refute(&|default| normal.keeps(ranks, default))? else { return Ok(None) };
        let defaults = shrink(core, |kept| refute(&|default| kept.binary_search(&default).is_ok()))?;
        let goal = Goal::Abnormal([concepts, &[self.materialisation(&defaults)]].concat());
        let premises = self.support(&goal)?;
        let mut axioms = self.cite(&premises);
        axioms.extend(defaults.iter().map(|&default| self.cite_default(default)));
        Ok(Some((defaults, axioms)))
    }

    pub(super) fn materialisation(&mut self, defaults: &[usize]) -> Concept {
        let (all, concepts) = (self.theory.oracle.defaults(), &mut self.ontology.concepts);
        let each: Vec<_> = defaults.iter().map(|&d| concepts.implies(all[d].antecedent, all[d].consequent)).collect();
        concepts.and(each)
    }

    /// A subject as a word in a sentence.
    fn noun(&self, subject: Concept) -> String {
        let text = self.show_concept(subject);
        let is_word = subject == Concept::THING || self.ontology.concepts.as_class(subject).is_some();
        if is_word { text } else { format!("({text})") }
    }
}

/// The reasons for a yes, from the axioms of each case and what it sets aside.
pub(super) fn by_cases(about: &str, cases: Vec<(Vec<Citation>, Option<Reason>)>, is_all: bool) -> Vec<Reason> {
    let (count, mut reasons) = (cases.len(), Vec::new());
    for ((axioms, set_aside), number) in cases.into_iter().zip(1..) {
        reasons.push(match count {
            1 => justification(about.into(), axioms),
            _ => Reason::new(ReasonKind::Justification, about.into(), format!("{about}, case {number}")).citing(axioms),
        });
        reasons.extend(set_aside);
    }
    let summary = match is_all {
        true => "the conflict can be settled in several ways, and each falls under one of these cases",
        false => "however else the conflict can be settled, the conclusion holds too",
    };
    reasons.extend((count > 1 || !is_all).then(|| Reason::new(ReasonKind::Note, about.into(), summary.into())));
    reasons
}
