//! The instances of an assertion with variables, for one question.
//!
//! The weaker theory takes the named individuals and the descriptions in play as values. The stronger one takes the
//! named individuals, a few spare ones, and a bound for all other values. That is the paper's way of placing a variable
//! in the lattice: as `Something` in a subject, and as `Nothing` in a predicate.

use super::stage::{Play, Stage};
use super::{Premise, Prover};
use crate::model::{Axiom, Name};
use crate::omega::compile::Bound;
use crate::omega::schema::{Range, Schema};
use crate::omega::term::{Bindings, Head, Term, TermSet};
use crate::{Error, ErrorKind, Result};

/// For one assertion in one theory. Past it, the values in the question are kept and later ones left out.
const MAX_INSTANCES: usize = 20_000;

/// How many unnamed individuals a counter-model may put in a variable's place.
const SPARES: u32 = 3;

impl Prover {
    pub(super) fn instantiate(
        &mut self,
        index: usize,
        schema: &Schema,
        question: &Play,
        stage: &mut Stage,
    ) -> Result<()> {
        if let Some([sub, sup]) = schema.as_inclusion(&self.compiler.terms) {
            let axiom = Axiom::SubRole(self.compiler.attribute(sub.0, sub.1), self.compiler.attribute(sup.0, sup.1));
            let source = Some((index, None));
            let whole = self.terms().substitute_one(schema.body, schema.variables[0].0, Term::SOMETHING);
            stage
                .shared
                .extend([Premise { axiom, is_default: false, source }, self.premise(whole, Bound::Above, source)?]);
            return Ok(());
        }
        let most = (MAX_INSTANCES as f64).powf(1.0 / schema.variables.len().max(1) as f64) as usize;
        let is_default = self.compiler.terms.head(schema.body) == Head::Usually;
        let values = |this: &mut Self, choose: &dyn Fn(&mut Self, Range) -> Vec<Term>| -> Vec<(Name, Vec<Term>)> {
            schema.variables.iter().map(|&(name, range)| (name, choose(this, range))).collect()
        };
        let weak = values(self, &|this, range| this.values(range, question, most));
        if is_default {
            let before = self.compiler.approximations;
            stage.shared.extend(self.instances(index, schema, &weak, Bound::Above)?);
            let is_cut = !weak.is_empty() && self.individuals().len() > most;
            return self.check_default(index, is_cut, self.compiler.approximations > before);
        }
        let strong = values(self, &|this, range| this.covering_values(range, question, most));
        stage.weak.extend(self.instances(index, schema, &weak, Bound::Above)?);
        stage.strong.extend(self.instances(index, schema, &strong, Bound::Below)?);
        Ok(())
    }

    /// Closures are not monotone, so a default cannot be approximated.
    fn check_default(&self, index: usize, is_cut: bool, is_bounded: bool) -> Result<()> {
        let error = match (is_cut, is_bounded) {
            (true, _) => Error::new(ErrorKind::Limit, format!("this default has more than {MAX_INSTANCES} instances")),
            (_, true) => Error::new(ErrorKind::Undecided, "the `any` in this default is outside the decided fragment"),
            _ => return Ok(()),
        };
        Err(self.assertions[index].origin.iter().fold(error, |error, origin| error.at(origin.location.clone())))
    }

    fn values(&mut self, range: Range, question: &Play, most: usize) -> Vec<Term> {
        let mut values = TermSet::default();
        let rules = self.rules();
        let terms = &mut self.compiler.terms;
        for play in [question, &self.play] {
            values.extend(play.individuals.all().iter().copied().take(most));
            let descriptions = match range {
                Range::Individuals => continue,
                Range::Pointwise => play.values.all(),
                Range::Descriptions => play.descriptions.all(),
            };
            values.extend([Term::SOMETHING].into_iter().chain((range == Range::Descriptions).then_some(Term::NOTHING)));
            values.extend(descriptions.iter().take(most).copied());
            values.extend(play.values.all().iter().take(most).map(|&it| terms.not(it)));
        }
        if range != Range::Individuals {
            // One rule may have to supply the value that another has in its subject.
            let subjects: Vec<Term> = rules.iter().map(|&[subject, _]| subject).collect();
            for attribution in terms.subterms(&subjects) {
                let (Head::Attribution(..), &[value]) = (terms.head(attribution), terms.parts(attribution)) else {
                    continue;
                };
                let &[variable] = terms.variables(value) else { continue };
                let asked = question.values.all().iter().chain(question.individuals.all());
                values.extend(asked.take(most).map(|&inner| terms.substitute_one(value, variable, inner)));
            }
        }
        values.all().iter().copied().take(most).collect()
    }

    /// Values whose instances together imply the assertion.
    fn covering_values(&mut self, range: Range, question: &Play, most: usize) -> Vec<Term> {
        let terms = &mut self.compiler.terms;
        if range == Range::Descriptions {
            return vec![terms.make(Head::Whichever, [])];
        }
        let named = question.individuals.all().iter().chain(self.play.individuals.all()).copied();
        let all: TermSet =
            named.take(most).chain((0..SPARES).map(|spare| terms.make(Head::Spare(spare), []))).collect();
        let mut values: Vec<Term> = all.all().iter().copied().take(most - 1).collect();
        values.push(terms.none_of(&values));
        values
    }

    fn instances(
        &mut self,
        index: usize,
        schema: &Schema,
        values: &[(Name, Vec<Term>)],
        bound: Bound,
    ) -> Result<Vec<Premise>> {
        let mut premises = Vec::new();
        for mut number in 0..values.iter().map(|(_, values)| values.len()).product() {
            let mut bindings = Bindings::new();
            for (variable, values) in values {
                bindings.insert(*variable, values[number % values.len()]);
                number /= values.len();
            }
            let instance = self.terms().substitute(schema.body, &bindings);
            let source = (index, (instance != schema.body).then_some(instance));
            premises.push(self.premise(instance, bound, Some(source))?);
        }
        Ok(premises)
    }
}
