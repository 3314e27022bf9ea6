//! The premises that depend on a question: its names, instances, visible defaults and the metalevel.

use fixedbitset::FixedBitSet;

use super::{Premise, Prover, Source};
use crate::Result;
use crate::classical::assertion;
use crate::model::Axiom;
use crate::omega::compile::Bound;
use crate::omega::meta;
use crate::omega::schema::Schema;
use crate::omega::term::{Head, Term, TermSet, Terms};
use crate::omega::viewpoint::{BASE, Viewpoint};

/// The terms without variables that are in play.
#[derive(Clone, Debug, Default)]
pub(super) struct Play {
    pub individuals: TermSet,
    /// The other descriptions, and those of them that are the value of an attribution.
    pub descriptions: TermSet,
    pub values: TermSet,
}

impl Play {
    pub fn note(&mut self, terms: &mut Terms, roots: &[Term]) {
        for term in terms.subterms(roots) {
            match terms.head(term) {
                Head::Truth => self.individuals.extend(["true", "false"].map(|name| terms.individual(name))),
                Head::Attribution(..) => {
                    let value = terms.parts(term)[0];
                    self.values.extend((terms.is_ground(value) && !terms.head(value).is_individual()).then_some(value));
                }
                head if head.is_individual() => self.individuals.extend([term]),
                head if !head.is_statement() && terms.is_ground(term) => self.descriptions.extend([term]),
                _ => {}
            }
        }
    }
}

/// While it stays the same, so do the oracles.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(super) struct Stage {
    assertions: usize,
    /// The individuals that no assertion names.
    guests: Vec<Term>,
    pub shared: Vec<Premise>,
    pub weak: Vec<Premise>,
    pub strong: Vec<Premise>,
}

impl Prover {
    /// The named individuals: those of the assertions, and those of the question.
    pub fn individuals(&self) -> &[Term] {
        self.compiler.individuals()
    }

    pub fn visible(&self) -> FixedBitSet {
        self.viewpoints.visible_from(self.viewpoint)
    }

    /// The visible assertions, as they were written.
    pub fn statements(&self) -> Vec<Term> {
        let visible = self.visible();
        self.assertions.iter().filter(|it| visible[it.viewpoint]).map(|it| it.statement).collect()
    }

    /// The visible predications that have variables, as subject and predicate.
    pub fn rules(&self) -> Vec<[Term; 2]> {
        let (visible, terms) = (self.visible(), &self.compiler.terms);
        let seen = self.schemas.iter().filter(|(index, _)| visible[self.assertions[*index].viewpoint]);
        let sides = |body: Term| (terms.head(body) == Head::Is).then(|| [0, 1].map(|side| terms.parts(body)[side]));
        seen.filter_map(|(_, schema)| sides(schema.body)).collect()
    }

    pub(super) fn premise(&mut self, statement: Term, bound: Bound, source: Option<Source>) -> Result<Premise> {
        self.settings.budget.check()?;
        let is_default = self.compiler.terms.head(statement) == Head::Usually;
        Ok(Premise { axiom: self.compiler.axiom(statement, bound, BASE)?, is_default, source })
    }

    /// Compiles the assertions that are new.
    fn digest(&mut self) -> Result<()> {
        while let Some(assertion) = self.assertions.get(self.digested) {
            self.settings.budget.check()?;
            let (index, written, viewpoint) = (self.digested, assertion.statement, assertion.viewpoint);
            let (statement, mut fixed, mut schemas) = (meta::expand(self.terms(), written), Vec::new(), Vec::new());
            for part in self.terms().conjuncts(statement) {
                if self.terms().is_ground(part) && self.terms().head(part) != Head::Usually {
                    let before = self.compiler.approximations;
                    let axiom = self.compiler.axiom(part, Bound::Above, viewpoint)?;
                    if self.compiler.approximations == before {
                        fixed.push(Premise { axiom, is_default: false, source: Some((index, None)) });
                        continue;
                    }
                }
                schemas.push((index, Schema::new(&mut self.compiler, part)?));
            }
            self.fixed.extend(fixed);
            self.schemas.extend(schemas);
            self.play.note(&mut self.compiler.terms, &[statement]);
            if statement == written {
                let concepts = meta::concepts_in(self.terms(), &[statement]);
                self.own_concepts.extend(concepts);
            } else {
                self.reflective.push((index, statement));
            }
            if viewpoint != BASE {
                self.guarded.grow_and_insert(viewpoint);
            }
            self.digested += 1;
        }
        Ok(())
    }

    /// Gets ready for questions about some terms in a viewpoint.
    pub fn enter(&mut self, viewpoint: Viewpoint, asked: &[Term]) -> Result<()> {
        self.digest()?;
        self.viewpoint = viewpoint;
        let (visible, mut question) = (self.visible(), Play::default());
        question.note(self.terms(), asked);
        let facts = self.reflect(asked, &question, &visible);
        let mut reflected = Play::default();
        reflected.note(self.terms(), &facts);
        question.individuals.extend(reflected.individuals.all().iter().copied());
        let guests = question.individuals.all().iter().copied().filter(|&it| !self.play.individuals.contains(it));
        let mut stage = Stage { assertions: self.digested, guests: guests.collect(), ..Stage::default() };
        if (stage.assertions, &stage.guests) != (self.stage.assertions, &self.stage.guests) {
            self.compiler.set_individuals([self.play.individuals.all(), &stage.guests].concat());
            self.stage = stage.clone();
            self.theories = None;
        }
        for fact in facts {
            for part in self.terms().conjuncts(fact) {
                stage.shared.push(self.premise(part, Bound::Above, None)?);
            }
        }
        for position in 0..self.schemas.len() {
            if visible[self.assertions[self.schemas[position].0].viewpoint] {
                let (index, schema) = self.schemas[position].clone();
                self.instantiate(index, &schema, &question, &mut stage)?;
            }
        }
        self.assumption = None;
        if !self.guarded.is_clear() {
            let (world, class) = self.compiler.assuming(self.guarded.ones().map(|other| (other, visible[other])));
            // Ranks are worked out once for all questions, so with defaults the viewpoint cannot be a mere assumption.
            if stage.shared.iter().any(|premise| premise.is_default) {
                stage.shared.push(Premise { axiom: Axiom::Instance(world, class), is_default: false, source: None });
            } else {
                self.assumption = Some(assertion(&mut self.compiler.ontology.concepts, world, class));
            }
        }
        if stage != self.stage {
            (self.stage, self.theories) = (stage, None);
        }
        if self.theories.is_none() {
            self.compiler.forget_fillers();
        }
        Ok(())
    }

    /// The facts of the metalevel that a question needs.
    fn reflect(&mut self, asked: &[Term], question: &Play, visible: &FixedBitSet) -> Vec<Term> {
        let seen = self.reflective.iter().filter(|&&(index, _)| visible[self.assertions[index].viewpoint]);
        let roots: Vec<Term> = asked.iter().copied().chain(seen.map(|&(_, statement)| statement)).collect();
        let terms = &mut self.compiler.terms;
        let is_code = |term: &Term| matches!(terms.head(*term), Head::Code(_));
        let mut codes: TermSet = question.individuals.all().iter().copied().filter(is_code).collect();
        codes.extend(terms.subterms(&roots[asked.len()..]).into_iter().filter(is_code));
        let mut concepts = meta::concepts_in(terms, &roots);
        concepts.retain(|&concept| !self.own_concepts.contains(concept));
        if codes.all().is_empty() && concepts.is_empty() {
            return Vec::new();
        }
        let name = |&concept: &Term| match terms.head(concept) {
            Head::Instance(name) => Some(terms.words.text(name).to_owned()),
            _ => None,
        };
        let names: Vec<String> = concepts.iter().filter_map(name).collect();
        let statements = self.statements();
        meta::facts(self.terms(), codes, &names, &statements)
    }
}
