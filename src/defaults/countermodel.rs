//! Lets the solver see why a formula follows, where it can do so in very many ways.
//!
//! A clause from the oracle covers one derivation, and a formula that needs either side of each of n conflicts has 2ⁿ.
//! But a formula that is not in the extension has a countermodel. So the solver is asked for one too: truth values
//! for the individual's classes, with restrictions left free. That is only necessary, and the oracle has the last word.

use hashbrown::HashMap;

use super::group::{Group, Instance};
use super::population::Rules;
use crate::model::{Concept, Concepts, Ontology, Shape};
use crate::sat::{Lit, Sat};

/// A formula gets its clauses once so many guesses have wrongly lacked it.
pub(super) const MISSES: u32 = 2;
/// With more axioms than this for each source, the clauses cost more than they are likely to save.
const AXIOMS_PER_SOURCE: usize = 16;

/// That a member is in a class, and the variable that puts this in the extension.
#[derive(Clone, Copy)]
pub(super) struct Doubted {
    pub member: u32,
    pub class: Concept,
    pub held: Lit,
}

/// Adds clauses by which a formula is held or has a countermodel. `concluded` gives the variable of a consequent.
pub(super) fn require(
    sat: &mut dyn Sat,
    ontology: &Ontology,
    rules: &mut Rules,
    group: &Group,
    Doubted { member, class, held }: Doubted,
    concluded: impl Fn(Instance) -> Lit,
) {
    let scope = group.own_scope(member, &rules.paths.from(ontology, !class));
    let axioms = rules.paths.axioms_from(ontology, !class);
    if axioms.len() > AXIOMS_PER_SOURCE * scope.instances.len() {
        return;
    }
    let mut values = Valuation { sat, variables: HashMap::new(), undefined: Vec::new() };
    axioms.into_iter().for_each(|disjuncts| values.add(&[], disjuncts));
    scope.premises.iter().chain([&!class]).for_each(|&truth| values.add(&[held], &[truth]));
    for &instance in &scope.instances {
        let guards = [held, !concluded(group.instances[instance as usize])];
        values.add(&guards, &[group.schema(rules, instance).consequent]);
    }
    values.define(&ontology.concepts);
}

struct Valuation<'a> {
    sat: &'a mut dyn Sat,
    /// By concept that is not negated.
    variables: HashMap<Concept, Lit>,
    undefined: Vec<Concept>,
}

impl Valuation<'_> {
    fn lit(&mut self, concept: Concept) -> Lit {
        let variable = *self.variables.entry(concept.positive()).or_insert_with(|| {
            self.undefined.push(concept.positive());
            self.sat.fresh()
        });
        if concept.is_negated() { !variable } else { variable }
    }

    fn add(&mut self, guards: &[Lit], disjuncts: &[Concept]) {
        let clause: Vec<Lit> =
            disjuncts.iter().map(|&concept| self.lit(concept)).chain(guards.iter().copied()).collect();
        self.sat.add_clause(&clause);
    }

    /// Ties each conjunction to its operands.
    fn define(&mut self, concepts: &Concepts) {
        while let Some(concept) = self.undefined.pop() {
            if let shape @ (Shape::Thing | Shape::And(_)) = concepts.shape(concept) {
                shape.parts().iter().for_each(|&operand| self.add(&[], &[!concept, operand]));
                self.add(&[], &Vec::from_iter(shape.parts().iter().map(|&operand| !operand).chain([concept])));
            }
        }
    }
}
