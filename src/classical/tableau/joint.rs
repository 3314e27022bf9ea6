//! The named individuals, solved together.
//!
//! An individual enters the trail when a literal first speaks of it, and its assertions bring in the rest of its
//! connected component. Once an axiom names an individual, any two can meet, and all are solved at once.
//! Anonymous objects pass their demands on individuals up to the root, where they are met.

use hashbrown::{HashMap, HashSet};

use super::Tableau;
use super::object::{Model, Object};
use super::saturate::{Applies, Scope};
use super::search::{Root, Round};
use super::term::{Anchor, Lit, Restriction, Term};
use crate::classical::roles::RoleId;
use crate::model::Ontology;
use crate::{Error, ErrorKind, Result};

/// How many auxiliary individuals may be named for the neighbours that limits on individuals count.
const MAX_AUXILIARY: usize = 2000;

/// How many of them may be neighbours of auxiliary ones in turn, which could go on for ever.
const MAX_NESTED: usize = 24;

#[derive(Clone, Debug, Default)]
pub(super) struct Individuals {
    /// The last model of all the individuals.
    model: Option<Model>,
    /// The limits of individuals that have a rule for anonymous neighbours by a role.
    ruled: HashSet<(Anchor, RoleId, Lit)>,
    /// Names for all the neighbours that an individual's limit counts.
    counted: HashMap<(Anchor, Lit), Vec<Lit>>,
    /// Each auxiliary individual, and whether it is the neighbour of another.
    auxiliary: HashMap<Anchor, bool>,
    /// The literals that follow from the assertions alone.
    certain: HashSet<Lit>,
}

impl Individuals {
    pub fn forget_model(&mut self) {
        self.model = None;
    }
}

impl Tableau {
    /// Whether the axioms have a model.
    pub fn is_consistent(&mut self, ontology: &Ontology) -> Result<bool> {
        self.flush();
        self.root_place = Anchor::QUERIED;
        let mut solved = HashSet::new();
        for anchor in [Anchor::QUERIED].into_iter().chain(self.compiler.anchors()) {
            if !solved.contains(&anchor) {
                if self.solve_jointly(ontology, &[], anchor, None)?.is_some() {
                    return Ok(false);
                }
                solved.extend(self.root.iter().map(|&lit| self.compiler.program.terms.locate(lit).0));
            }
        }
        Ok(true)
    }

    pub(super) fn solve_jointly(
        &mut self,
        ontology: &Ontology,
        label: &[Lit],
        subject: Anchor,
        defaults: Option<Applies<'_>>,
    ) -> Result<Option<Vec<Lit>>> {
        let mut individuals = vec![subject];
        if self.compiler.entangled {
            individuals.extend(self.compiler.anchors());
        }
        let scope = Scope { joint: true, defaults };
        let core = self.search(ontology, Root { label, individuals: &individuals, scope, greedy: true })?;
        if core.is_none() && self.compiler.entangled {
            self.individuals.model.get_or_insert_default().load(&self.compiler.program.terms, &self.root, true);
        }
        Ok(core)
    }

    /// Whether the anonymous root can stand beside the last model of the individuals.
    pub(super) fn fits_the_individuals(&mut self) -> bool {
        let terms = &mut self.compiler.program.terms;
        self.root.iter().all(|&lit| match terms.get(lit) {
            Term::Nominal(_) => lit.is_negated(),
            Term::At(..) => self.individuals.model.as_ref().is_some_and(|model| model.meets(terms, Anchor::SELF, lit)),
            _ => true,
        })
    }

    pub(super) fn check_individuals(&mut self, ontology: &Ontology, model: &[Lit], round: &mut Round) -> Result<()> {
        let terms = &self.compiler.program.terms;
        let mut located: Vec<(Anchor, Lit)> = model.iter().map(|&lit| terms.locate(lit)).collect();
        located.retain(|&(place, lit)| place != Anchor::SELF && terms.get(lit) != Term::Atom);
        located.sort_by_key(|&(place, _)| place);
        let rules = self.individuals.ruled.len();
        let mut outcome = Ok(());
        for (index, lits) in located.chunk_by(|one, other| one.0 == other.0).enumerate() {
            let object = Object::new(&self.compiler.program, lits[0].0, lits.iter().map(|&(_, lit)| lit));
            outcome = self.check_individual(ontology, &object, round);
            if index % 1024 == 1023 {
                outcome = outcome.and_then(|()| self.settings.budget.check());
            }
            if outcome.is_err() {
                break;
            }
        }
        if self.individuals.ruled.len() > rules {
            self.nodes.forget_reaching();
            round.refuted = true;
        }
        outcome
    }

    fn check_individual(&mut self, ontology: &Ontology, object: &Object, round: &mut Round) -> Result<()> {
        for &role in &object.reached {
            for &limit in object.onlys.iter().chain(&object.limits) {
                let key = (object.place, role, limit.lit);
                if self.roles().is_sub(role, limit.role) && !self.individuals.ruled.contains(&key) {
                    self.add_rule_for_strangers(object.place, role, limit)?;
                    self.individuals.ruled.insert(key);
                }
            }
        }
        if self.model.representative(object.place) == object.place {
            self.check_object(ontology, object, round)?;
        }
        Ok(())
    }

    /// Makes an individual's limit bind the anonymous objects that have an edge to it. Those that it counts are
    /// few, so they are given names: the NN-rule of Horrocks and Sattler, "A tableau decision procedure for SHOIQ".
    fn add_rule_for_strangers(&mut self, individual: Anchor, role: RoleId, limit: Restriction) -> Result<()> {
        let Individuals { counted, auxiliary, certain, .. } = &mut self.individuals;
        if !counted.contains_key(&(individual, limit.lit)) {
            let is_nested = auxiliary.contains_key(&individual);
            let named = auxiliary.values().filter(|&&other| other == is_nested).count() + limit.number as usize;
            if named > if is_nested { MAX_NESTED } else { MAX_AUXILIARY } {
                let cause = "a number restriction counts the anonymous neighbours of a nominal, \
                    and neither a model nor a refutation was found";
                return Err(Error::new(ErrorKind::Undecided, cause));
            }
            let anchors: Vec<Anchor> = (0..limit.number).map(|_| self.compiler.fresh_anchor(None)).collect();
            auxiliary.extend(anchors.iter().map(|&anchor| (anchor, is_nested)));
            let terms = &mut self.compiler.program.terms;
            counted.insert((individual, limit.lit), anchors.into_iter().map(|anchor| terms.nominal(anchor)).collect());
        }
        let program = &mut self.compiler.program;
        let edge = program.terms.edge(program.roles.inverse(role), individual);
        let stated = program.terms.at(individual, limit.lit);
        let mut heads = counted[&(individual, limit.lit)].clone();
        heads.push(program.step(limit));
        heads.extend((!certain.contains(&stated)).then_some(!stated));
        program.learn(vec![edge], heads);
        Ok(())
    }

    /// Notes which limits of individuals in the trail rest on nothing but the axioms.
    pub(super) fn note_certain_limits(&mut self) {
        let terms = &self.compiler.program.terms;
        let is_limit = |lit: Lit| lit.is_negated() && matches!(terms.get(terms.locate(lit).1), Term::AtLeast(..));
        let certain = self.trail.entries.iter().filter(|entry| entry.support == 0 && is_limit(entry.lit));
        self.individuals.certain.extend(certain.map(|entry| entry.lit));
    }
}
