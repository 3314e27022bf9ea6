//! Structural subsumption for FL⁻, in quadratic time (Brachman and Levesque, 1984).
//!
//! FL⁻ has names, `and`, `only` and `some Thing`. No such concept is unsatisfiable, so where no axiom applies,
//! each conjunct of the subsumer must have its match in the subsumee.

use smallvec::SmallVec;

use crate::model::{Concept, Kind, Ontology, Role, Shape};

/// Whether `sup` subsumes `sub` without any axiom, if both are in FL⁻ and they are more than names.
pub(super) fn subsumes(ontology: &Ontology, sup: Concept, sub: Concept) -> Option<bool> {
    if !are_compound(ontology, vec![sup, sub])? {
        return None;
    }
    let concepts = &ontology.concepts;
    let mut goals = vec![(sup, concepts.conjuncts(sub))];
    while let Some((sup, known)) = goals.pop() {
        for conjunct in concepts.conjuncts(sup).into_iter().filter(|conjunct| !known.contains(conjunct)) {
            let Some((role, filler)) = as_only(ontology, conjunct) else { return Some(false) };
            let fillers = known.iter().filter_map(|&other| as_only(ontology, other)).filter(|only| only.0 == role);
            goals.push((filler, fillers.flat_map(|(_, filler)| concepts.conjuncts(filler)).collect::<SmallVec<_>>()));
        }
    }
    Some(true)
}

fn as_only(ontology: &Ontology, concept: Concept) -> Option<(Role, Concept)> {
    match ontology.concepts.shape(concept) {
        Shape::AtLeast(1, role, filler) if concept.is_negated() => Some((role, !filler)),
        _ => None,
    }
}

/// Whether one of them is more than a name. `None` unless all the concepts are in FL⁻.
fn are_compound(ontology: &Ontology, mut stack: Vec<Concept>) -> Option<bool> {
    let is_plain = |role: Role| {
        !role.is_inverse() && !role.name().is_built_in() && !ontology.names.is(role.name(), Kind::DataProperty)
    };
    let (mut any, mut seen) = (false, hashbrown::HashSet::new());
    while let Some(concept) = stack.pop() {
        match (ontology.concepts.shape(concept), concept.is_negated()) {
            _ if !seen.insert(concept) => {}
            (Shape::Thing | Shape::Class(_), false) => {}
            (Shape::And(operands), false) => {
                any = true;
                stack.extend(operands);
            }
            (Shape::AtLeast(1, role, Concept::THING), false) if is_plain(role) => any = true,
            (Shape::AtLeast(1, role, filler), true) if is_plain(role) => {
                any = true;
                stack.push(!filler);
            }
            _ => return None,
        }
    }
    Some(any)
}
