//! The defaults whose prerequisite an individual could ever have.
//!
//! A class is reached if it occurs positively in an assertion, or in an axiom or consequent that some reached class
//! sets off. Emptying all other classes turns a model of an extension into another, so a prerequisite that needs one
//! of them is never derived.

use fixedbitset::FixedBitSet;
use hashbrown::{HashMap, HashSet};
use smallvec::SmallVec;

use super::Schema;
use super::clause::Clause;
use crate::model::{Concept, Concepts, Ontology, Shape};

struct Rule {
    raises: SmallVec<[Concept; 2]>,
    /// Whether it takes effect for the whole group when one member sets it off.
    spreads: bool,
    default: Option<u32>,
}

#[derive(Default)]
struct Closure {
    classes: HashSet<Concept>,
    fired: HashSet<u32>,
}

/// What every member of a group reaches because some member does.
#[derive(Default)]
pub(super) struct Spread {
    classes: Vec<Concept>,
    rules: Vec<u32>,
}

#[derive(Default)]
pub(super) struct Reach {
    rules: Vec<Rule>,
    watchers: HashMap<Concept, Vec<u32>>,
    /// What is reached with no assertion.
    common: Closure,
    common_defaults: Vec<u32>,
}

impl Reach {
    pub fn new(ontology: &Ontology, terminology: &[Clause], defaults: &[(Schema, u32)]) -> Self {
        let (concepts, mut reach, mut always) = (&ontology.concepts, Self::default(), Vec::new());
        let bounded = bounded(concepts);
        let mut add = |condition: Option<Concept>, rule: Rule| {
            if rule.raises.is_empty() && rule.default.is_none() {
                return;
            }
            let index = reach.rules.len() as u32;
            reach.rules.push(rule);
            match condition.filter(|condition| bounded.contains(condition.index())) {
                None => always.push(index),
                Some(condition) => triggers(concepts, &bounded, condition, |class| {
                    reach.watchers.entry(class).or_default().push(index)
                }),
            }
        };
        for clause in terminology {
            let condition = clause.disjuncts.iter().map(|&disjunct| !disjunct).find(|c| bounded.contains(c.index()));
            add(condition, Rule { raises: clause.positive().collect(), spreads: clause.crosses(), default: None });
        }
        for ((schema, _), index) in defaults.iter().zip(0..) {
            let [condition, effect] = [schema.prerequisite, schema.consequent].map(|c| Clause::of(ontology, &[c]));
            let rule = |spreads, default| Rule { raises: effect.positive().collect(), spreads, default };
            add(Some(schema.prerequisite), rule(condition.crosses(), Some(index)));
            if effect.crosses() {
                add(Some(schema.prerequisite), rule(true, None));
            }
        }
        reach.common = reach.close(Vec::new(), always);
        reach.common_defaults = reach.defaults_in(&reach.common).collect();
        reach
    }

    /// What the assertions of a group reach for all its members.
    pub fn spread(&self, ontology: &Ontology, stated: &[Concept]) -> Spread {
        let clauses = || stated.iter().map(|&concept| Clause::of(ontology, &[concept]));
        let fired = self.close(positive(clauses()), Vec::new()).fired;
        let rules = fired.into_iter().filter(|&rule| self.rules[rule as usize].spreads).collect();
        Spread { classes: positive(clauses().filter(Clause::crosses)), rules }
    }

    /// The defaults, ascending, that an individual with these assertions can reach.
    pub fn defaults(&self, ontology: &Ontology, stated: &[Concept], spread: &Spread) -> Vec<u32> {
        let mut classes = positive(stated.iter().map(|&concept| Clause::of(ontology, &[concept])));
        classes.extend(&spread.classes);
        let closure = self.close(classes, spread.rules.clone());
        let mut defaults: Vec<u32> = self.defaults_in(&closure).chain(self.common_defaults.iter().copied()).collect();
        defaults.sort_unstable();
        defaults
    }

    fn defaults_in<'a>(&'a self, closure: &'a Closure) -> impl Iterator<Item = u32> + 'a {
        closure.fired.iter().filter_map(|&rule| self.rules[rule as usize].default)
    }

    /// What follows beyond the common closure.
    fn close(&self, mut classes: Vec<Concept>, mut rules: Vec<u32>) -> Closure {
        let mut closure = Closure::default();
        while !(classes.is_empty() && rules.is_empty()) {
            for rule in rules.drain(..).filter(|&rule| !self.common.fired.contains(&rule) && closure.fired.insert(rule))
            {
                classes.extend(&self.rules[rule as usize].raises);
            }
            for class in classes.drain(..).filter(|&c| !self.common.classes.contains(&c) && closure.classes.insert(c)) {
                rules.extend(self.watchers.get(&class).into_iter().flatten());
            }
        }
        closure
    }
}

fn positive(clauses: impl Iterator<Item = Clause>) -> Vec<Concept> {
    let mut classes = Vec::new();
    clauses.for_each(|clause| classes.extend(clause.positive()));
    classes
}

/// The concepts that are empty if all classes are.
fn bounded(concepts: &Concepts) -> FixedBitSet {
    let mut bounded = FixedBitSet::with_capacity(concepts.len());
    for concept in (0..concepts.len()).map(Concept::from_index) {
        let is_bounded = match (concepts.shape(concept), concept.is_negated()) {
            (Shape::Thing, true) | (Shape::Class(_), false) => true,
            (Shape::And(operands), true) => operands.iter().all(|&operand| bounded.contains((!operand).index())),
            (shape, false) => shape.parts().iter().any(|part| bounded.contains(part.index())),
            (_, true) => false,
        };
        bounded.set(concept.index(), is_bounded);
    }
    bounded
}

/// Visits classes of which a bounded concept needs one. Of a conjunction the newest operand serves, as likely the rarest.
fn triggers(concepts: &Concepts, bounded: &FixedBitSet, concept: Concept, mut visit: impl FnMut(Concept)) {
    let (mut stack, mut seen) = (SmallVec::<[Concept; 4]>::from_slice(&[concept]), HashSet::new());
    while let Some(concept) = stack.pop() {
        match concepts.shape(concept) {
            Shape::Class(_) => visit(concept),
            _ if !seen.insert(concept) => {}
            shape if concept.is_negated() => stack.extend(shape.parts().iter().map(|&part| !part)),
            shape => stack.extend(shape.parts().iter().copied().rfind(|part| bounded.contains(part.index()))),
        }
    }
}
