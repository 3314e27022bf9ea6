//! The assertions that an answer rests on, found by leaving out ever smaller groups of them.

use hashbrown::HashSet;

use super::{Prover, Situation, Source, defaults, has_model};
use crate::Result;
use crate::defeasible::{Closure, Theory};
use crate::omega::answer::Citation;
use crate::omega::compile::{Bound, Compiler};
use crate::omega::term::Term;

impl Prover {
    /// For a statement that follows.
    pub fn cite(&mut self, statement: Term) -> Result<Vec<Citation>> {
        let situations = Situation::against(self.terms(), statement);
        self.cite_refutations(&situations)
    }

    /// For situations that are impossible.
    pub fn cite_refutations(&mut self, situations: &[Situation]) -> Result<Vec<Citation>> {
        let problems = situations.iter().map(|it| self.concepts(it, Bound::Above)).collect::<Result<Vec<_>>>()?;
        self.needed(|theory, compiler| {
            problems.iter().try_fold(true, |all, problem| Ok(all && !has_model(theory, compiler, problem)?))
        })
    }

    /// For a default that follows.
    pub fn cite_default(&mut self, subject: Term, predicate: Term, closure: Closure) -> Result<Vec<Citation>> {
        match self.defeasible(subject, predicate)? {
            Some(question) => self.needed(|theory, compiler| defaults::holds(theory, compiler, question, closure)),
            None => {
                let strictly = self.terms().is(subject, predicate);
                self.cite(strictly)
            }
        }
    }

    fn needed(&mut self, suffices: impl Fn(&mut Theory, &mut Compiler) -> Result<bool>) -> Result<Vec<Citation>> {
        let theories = self.theories();
        let sources = theories.sources[..theories.weak_end as usize].to_vec();
        let mut kept: Vec<Source> = sources.iter().flatten().copied().collect();
        kept.sort_unstable();
        kept.dedup();
        let mut size = kept.len();
        while size > 0 {
            let mut start = 0;
            while start < kept.len() {
                self.settings.budget.check()?;
                let group = start..kept.len().min(start + size);
                let rest: HashSet<&Source> = kept[..group.start].iter().chain(&kept[group.end..]).collect();
                let is_in = |&index: &u32| sources[index as usize].is_none_or(|source| rest.contains(&source));
                let mut theory = self.theory_of((0..sources.len() as u32).filter(is_in));
                drop(rest);
                if suffices(&mut theory, &mut self.compiler)? {
                    kept.drain(group);
                } else {
                    start = group.end;
                }
            }
            size = if size == 1 { 0 } else { size.div_ceil(2) };
        }
        let citation = |(index, instance): Source| {
            let origin = self.assertions[index].origin.clone()?;
            Some(Citation { origin, instance: instance.map(|instance| self.compiler.terms.show(instance)) })
        };
        Ok(kept.into_iter().filter_map(citation).collect())
    }
}
