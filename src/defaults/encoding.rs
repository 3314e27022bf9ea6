//! A block as clauses. A variable says that a default is applied, or that a formula is in the extension.
//!
//! ```text
//! all kinds             applied → prerequisite ∧ consequent
//! Reiter, cautious      applied → no justification is denied
//! Reiter, inflationary  prerequisite ∧ no justification is denied → applied
//! cautious              prerequisite ∧ the consequent clashes with no justification, its own or an applied one → applied
//! ```
//!
//! The clauses know nothing of what formulas mean. [`super::refine`] adds that, as far as it is needed.

use std::sync::Arc;

use hashbrown::HashMap;
use smallvec::SmallVec;

use super::group::{Group, Scope};
use super::order::Order;
use super::population::Rules;
use super::{Kind, Strict};
use crate::Result;
use crate::model::Concept;
use crate::sat::{Lit, Sat};

/// A concept as the oracle takes it, and the variable that puts it in the extension.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Claim {
    pub term: Concept,
    pub held: Lit,
}

/// The consequent of a default that may help to derive a formula.
#[derive(Clone, Copy, Debug)]
pub(super) struct Source {
    pub claim: Claim,
    pub applied: Lit,
    pub step: u32,
}

/// All that a formula can be derived from.
#[derive(Default)]
pub(super) struct Basis {
    pub premises: Vec<Concept>,
    pub sources: Vec<Source>,
}

pub(super) struct Formula {
    /// In the terms of the block.
    pub claim: Claim,
    /// In the terms of its basis.
    pub goal: Claim,
    /// The member and the concept, unless it is about two members.
    pub meaning: Option<(u32, Concept)>,
    /// `None` if its variable needs no check: no default bears on it, or nothing depends on it.
    pub basis: Option<Arc<Basis>>,
    /// The last claims that were found not to entail it.
    pub cleared: Option<Vec<Claim>>,
    pub complement: Option<Lit>,
    /// How often a guess has wrongly lacked it.
    pub missed: u32,
}

/// An instance of a default. Its parts are indices of formulas.
pub(super) struct Step {
    pub applied: Lit,
    pub prerequisite: usize,
    /// The complements of the justifications.
    pub denials: SmallVec<[usize; 2]>,
    pub consequent: usize,
}

pub(super) struct Encoding {
    pub block: u32,
    pub kind: Kind,
    pub steps: Vec<Step>,
    pub formulas: Vec<Formula>,
    /// The basis of the formulas that every default of the block bears on.
    pub whole: Arc<Basis>,
    pub order: Order,
}

struct Builder<'a, 'b> {
    strict: &'a mut Strict<'b>,
    rules: &'a mut Rules,
    group: &'a mut Group,
    sat: &'a mut dyn Sat,
    is_joint: bool,
    formulas: Vec<Formula>,
    scopes: Vec<Option<Arc<Scope>>>,
    index: HashMap<Concept, usize>,
}

impl Encoding {
    pub fn new(
        strict: &mut Strict<'_>,
        rules: &mut Rules,
        group: &mut Group,
        block: u32,
        sat: &mut dyn Sat,
    ) -> Result<Self> {
        let about = &group.blocks[block as usize];
        let (instances, kind, is_joint) = (about.instances.clone(), about.kind, about.is_joint);
        let (formulas, scopes, index) = Default::default();
        let mut builder = Builder { strict, rules, group, sat, is_joint, formulas, scopes, index };
        let steps: Vec<Step> = instances.iter().map(|&instance| builder.step(instance, kind)).collect();
        let mut excuses = vec![Vec::new(); steps.len()];
        if kind == Kind::Cautious {
            builder.clashes(&instances, &steps, &mut excuses)?;
        }
        let whole = builder.bases(&instances, &steps)?;
        let Builder { formulas, sat, .. } = builder;
        let held = |formula: usize| formulas[formula].claim.held;
        for (step, mut closure) in steps.iter().zip(excuses) {
            sat.add_clause(&[!step.applied, held(step.prerequisite)]);
            sat.add_clause(&[!step.applied, held(step.consequent)]);
            for &denial in &step.denials {
                // An inflationary step may be taken before its justification is denied, unless that is so from the start.
                if kind != Kind::Inflationary || formulas[denial].basis.is_none() {
                    sat.add_clause(&[!step.applied, !held(denial)]);
                }
            }
            closure.extend(step.denials.iter().map(|&denial| held(denial)));
            closure.extend([step.applied, !held(step.prerequisite)]);
            sat.add_clause(&closure);
        }
        Ok(Self { block, kind, steps, formulas, whole, order: Order::default() })
    }

    pub fn held(&self, formula: usize) -> Lit {
        self.formulas[formula].claim.held
    }

    pub fn source(&self, step: u32) -> Source {
        source(&self.formulas, &self.steps, step)
    }
}

fn source(formulas: &[Formula], steps: &[Step], step: u32) -> Source {
    let Step { applied, consequent, .. } = steps[step as usize];
    Source { claim: formulas[consequent].claim, applied, step }
}

impl Builder<'_, '_> {
    fn step(&mut self, instance: u32, kind: Kind) -> Step {
        let member = self.group.instances[instance as usize].member;
        let schema = self.group.schema(self.rules, instance).clone();
        Step {
            applied: self.sat.fresh(),
            prerequisite: self.checked(member, schema.prerequisite),
            denials: schema.justifications.iter().map(|&justification| self.checked(member, !justification)).collect(),
            consequent: match kind {
                Kind::Reiter => self.formula(member, schema.consequent),
                _ => self.checked(member, schema.consequent),
            },
        }
    }

    fn term(&mut self, member: u32, concept: Concept) -> Concept {
        if self.is_joint { self.group.term(self.strict.ontology, member, concept) } else { concept }
    }

    fn scope(&mut self, member: u32, probe: Concept) -> Arc<Scope> {
        self.group.scope(self.strict.ontology, self.rules, member, probe)
    }

    fn intern(&mut self, term: Concept, meaning: Option<(u32, Concept)>) -> usize {
        if let Some(&known) = self.index.get(&term) {
            return known;
        }
        let (held, mut complement) = (self.sat.fresh(), None);
        if let Some(&other) = self.index.get(&!term) {
            let other = &mut self.formulas[other];
            (complement, other.complement) = (Some(other.claim.held), Some(held));
            self.sat.add_clause(&[!held, !other.claim.held]);
        }
        self.index.insert(term, self.formulas.len());
        let claim = Claim { term, held };
        self.formulas.push(Formula { claim, goal: claim, meaning, basis: None, cleared: None, complement, missed: 0 });
        self.scopes.push(None);
        self.formulas.len() - 1
    }

    fn formula(&mut self, member: u32, concept: Concept) -> usize {
        let term = self.term(member, concept);
        self.intern(term, Some((member, concept)))
    }

    /// A formula whose variable must be true just when it follows.
    fn checked(&mut self, member: u32, concept: Concept) -> usize {
        let formula = self.formula(member, concept);
        if self.scopes[formula].is_none() {
            self.scopes[formula] = Some(self.scope(member, !concept));
        }
        formula
    }

    /// Gives each default the further reasons why a cautious step may not apply it.
    fn clashes(&mut self, instances: &[u32], steps: &[Step], excuses: &mut [Vec<Lit>]) -> Result<()> {
        for (step, &instance) in instances.iter().enumerate() {
            self.strict.check_budget()?;
            let member = self.group.instances[instance as usize].member;
            let schema = self.group.schema(self.rules, instance).clone();
            let contrary = self.checked(member, !schema.consequent);
            excuses[step].push(self.formulas[contrary].claim.held);
            for proviso in Vec::from_iter(schema.provisos(&self.strict.ontology.concepts)) {
                let scope = self.scope(member, proviso);
                for &other in &scope.instances {
                    let clash = self.clash(other, member, proviso, &scope);
                    let excuse = if other == instance { clash } else { self.both(steps[step].applied, clash) };
                    excuses[self.group.instances[other as usize].step as usize].push(excuse);
                }
            }
        }
        Ok(())
    }

    /// The variable for: the extension denies that a consequent and a justification hold together.
    fn clash(&mut self, instance: u32, member: u32, justification: Concept, scope: &Scope) -> Lit {
        let owner = self.group.instances[instance as usize].member;
        let consequent = self.group.schema(self.rules, instance).consequent;
        let both = [self.term(owner, consequent), self.term(member, justification)];
        let term = !self.strict.ontology.concepts.and(both);
        let formula = self.intern(term, (!self.is_joint).then_some((member, term)));
        if self.scopes[formula].is_none() {
            let other = self.scope(owner, consequent);
            let mut instances = [&scope.instances[..], &other.instances].concat();
            instances.sort_unstable();
            instances.dedup();
            let premises = [&scope.premises[..], &other.premises].concat();
            self.scopes[formula] = Some(Arc::new(Scope { instances, premises, is_joint: self.is_joint }));
        }
        self.formulas[formula].claim.held
    }

    /// A variable that implies two others.
    fn both(&mut self, one: Lit, other: Lit) -> Lit {
        let both = self.sat.fresh();
        self.sat.add_clause(&[!both, one]);
        self.sat.add_clause(&[!both, other]);
        both
    }

    /// Decides the formulas that no default bears on, and gives the others their bases. Returns that of the block.
    fn bases(&mut self, instances: &[u32], steps: &[Step]) -> Result<Arc<Basis>> {
        let mut premises = if self.is_joint { self.group.suppositions().to_vec() } else { Vec::new() };
        if !self.is_joint {
            let mut scopes: Vec<Arc<Scope>> = self.scopes.iter().flatten().cloned().collect();
            for &instance in instances {
                let consequent = self.group.schema(self.rules, instance).consequent;
                scopes.push(self.scope(self.group.instances[instance as usize].member, consequent));
            }
            scopes.sort_unstable_by_key(Arc::as_ptr);
            scopes.dedup_by_key(|scope| Arc::as_ptr(scope));
            premises.extend(scopes.iter().flat_map(|scope| &scope.premises));
            premises.sort_unstable();
            premises.dedup();
        }
        let sources = (0..steps.len() as u32).map(|step| source(&self.formulas, steps, step)).collect();
        let whole = Arc::new(Basis { premises, sources });
        for (formula, scope) in self.formulas.iter_mut().zip(&self.scopes) {
            let Some(scope) = scope else { continue };
            // Even in a joint block, what one member's facts decide is asked of concepts, which costs far less.
            let concept = formula.meaning.map(|(_, concept)| concept).filter(|_| self.is_joint && !scope.is_joint);
            let Claim { term, held } = Claim { term: concept.unwrap_or(formula.claim.term), ..formula.claim };
            let premises = if scope.is_joint { &whole.premises } else { &scope.premises };
            formula.goal.term = term;
            if term == Concept::THING || premises.contains(&term) {
                self.sat.add_clause(&[held]);
            } else if scope.instances.is_empty() {
                let follows = self.strict.refute(&[premises, &[!term][..]].concat())?.is_some();
                self.sat.add_clause(&[if follows { held } else { !held }]);
            } else if scope.instances.len() == steps.len() && concept.is_none() {
                formula.basis = Some(whole.clone());
            } else {
                let source = |&instance: &u32| {
                    let mut source = whole.sources[self.group.instances[instance as usize].step as usize];
                    if concept.is_some() {
                        source.claim.term = self.group.schema(self.rules, instance).consequent;
                    }
                    source
                };
                let sources = scope.instances.iter().map(source).collect();
                formula.basis = Some(Arc::new(Basis { premises: premises.clone(), sources }));
            }
        }
        Ok(whole)
    }
}
