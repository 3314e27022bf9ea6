//! Narrows the variables of a description one independent component at a time.
//!
//! The attributes of the described concept fall into components, which no assertion connects. A value that the
//! assertions about one component refute is refuted by all the assertions, and finding that out takes time in the size
//! of the component alone. What is left is checked against everything, so a poor split costs only time.

use hashbrown::{HashMap, HashSet};

use super::meta;
use super::prover::{Assertion, Prover, Situation};
use super::term::{Bindings, Head, Term, Terms};
use super::viewpoint::BASE;
use crate::Result;
use crate::model::Name;

/// The visible predications, taken apart and indexed by what brings them into play.
#[derive(Default)]
struct Index {
    /// A union-find forest over the attributes of the described concept.
    leaders: HashMap<Name, Name>,
    by_component: HashMap<Name, Vec<Term>>,
    /// Those that have none of these attributes, by the head of their subject.
    by_subject: HashMap<Head, Vec<Term>>,
}

impl Index {
    fn new(terms: &mut Terms, concept: Name, statements: &[Term], asked: &[Term]) -> Self {
        let (mut index, mut attached) = (Self::default(), Vec::new());
        for &statement in statements.iter().filter(|&&it| terms.is_ground(it)).collect::<Vec<_>>() {
            for part in terms.conjuncts(statement) {
                let (Head::Is, &[subject, predicate]) = (terms.head(part), terms.parts(part)) else { continue };
                for piece in terms.unmerged(predicate) {
                    let piece = terms.is(subject, piece);
                    match index.connect(terms, concept, piece) {
                        Some(attribute) => attached.push((attribute, piece)),
                        None => index.by_subject.entry(terms.head(subject)).or_default().push(piece),
                    }
                }
            }
        }
        for &piece in asked {
            index.connect(terms, concept, piece);
        }
        for (attribute, piece) in attached {
            let leader = index.leader(attribute);
            index.by_component.entry(leader).or_default().push(piece);
        }
        index
    }

    /// Puts the concept's attributes in a term into one component, and returns its leader.
    fn connect(&mut self, terms: &Terms, concept: Name, term: Term) -> Option<Name> {
        let instances = terms.subterms(&[term]).into_iter().filter(|&it| terms.head(it) == Head::Instance(concept));
        let mut first = None;
        for &attribution in instances.flat_map(|instance| terms.parts(instance)) {
            let Head::Attribution(_, attribute) = terms.head(attribution) else { continue };
            let leader = self.leader(attribute);
            if *first.get_or_insert(leader) != leader {
                self.leaders.extend(first.map(|first| (leader, first)));
            }
        }
        first
    }

    fn leader(&mut self, mut attribute: Name) -> Name {
        while let Some(&parent) = self.leaders.get(&attribute) {
            let next = self.leaders.get(&parent).copied().unwrap_or(parent);
            self.leaders.insert(attribute, next);
            attribute = next;
        }
        attribute
    }

    fn statements(&self, terms: &Terms, component: Name, description: Term) -> Vec<Term> {
        let mut statements = self.by_component.get(&component).cloned().unwrap_or_default();
        let (mut seen, mut stack) = (HashSet::new(), [&statements[..], &[description]].concat());
        while let Some(next) = stack.pop() {
            let heads = terms.subterms(&[next]).into_iter().map(|term| terms.head(term));
            for more in heads.filter(|&head| seen.insert(head)).filter_map(|head| self.by_subject.get(&head)) {
                statements.extend(more);
                stack.extend(more);
            }
        }
        statements
    }
}

/// For some variables, one of the individuals that they can still be.
pub(super) fn candidates(prover: &mut Prover, description: Term) -> Result<Bindings> {
    let (mut statements, mut narrowed) = (prover.statements(), Bindings::new());
    let terms = prover.terms();
    let (Head::Instance(concept), 2..) = (terms.head(description), terms.variables(description).len()) else {
        return Ok(narrowed);
    };
    // The metalevel speaks of all the assertions, so a part of them would describe it wrongly.
    if !meta::concepts_in(terms, &[description]).is_empty() {
        return Ok(narrowed);
    }
    statements.retain(|&it| terms.subterms(&[it]).iter().all(|&term| terms.head(term) != Head::Quote));
    let pieces = terms.unmerged(description);
    let mut index = Index::new(terms, concept, &statements, &pieces);
    let mut keyed: Vec<(Option<Name>, Term)> =
        pieces.iter().map(|&it| (index.connect(terms, concept, it), it)).collect();
    keyed.sort_unstable();
    for group in keyed.chunk_by(|one, other| one.0 == other.0).filter(|group| group.len() < pieces.len()) {
        let part = prover.terms().make(Head::And, group.iter().map(|&(_, piece)| piece));
        let (Some(component), false) = (group[0].0, prover.terms().is_ground(part)) else { continue };
        let mut small = Prover::default();
        small.configure(prover.settings().clone());
        let statements = index.statements(prover.terms(), component, part).into_iter();
        small.assertions.extend(statements.map(|statement| Assertion { statement, viewpoint: BASE, origin: None }));
        std::mem::swap(small.terms(), prover.terms());
        let outcome = narrow(&mut small, part, &mut narrowed);
        std::mem::swap(small.terms(), prover.terms());
        prover.problems += small.problems;
        outcome?;
    }
    Ok(narrowed)
}

/// Narrows each variable that can only be an individual of the component.
fn narrow(prover: &mut Prover, description: Term, narrowed: &mut Bindings) -> Result<()> {
    prover.enter(BASE, &[description])?;
    let (individuals, terms) = (prover.individuals().to_vec(), prover.terms());
    let (anyone, stranger) = (terms.none_of(&[]), terms.none_of(&individuals));
    let variables = terms.variables(description).to_vec();
    let mut bindings: Bindings = variables.iter().map(|&variable| (variable, anyone)).collect();
    for variable in variables {
        let mut admits = |prover: &mut Prover, value: Term| -> Result<bool> {
            bindings.insert(variable, value);
            let instance = prover.terms().substitute(description, &bindings);
            bindings.insert(variable, anyone);
            Ok(!prover.refutes(&Situation::of(instance))?)
        };
        if admits(prover, stranger)? {
            continue;
        }
        let mut left = Vec::new();
        for &individual in &individuals {
            left.extend(admits(prover, individual)?.then_some(individual));
        }
        narrowed.insert(variable, prover.terms().one_of(&left));
    }
    Ok(())
}
