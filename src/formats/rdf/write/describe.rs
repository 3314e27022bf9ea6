//! Turns statements into descriptions of subjects (*OWL 2 Mapping to RDF Graphs*, section 2).

use hashbrown::HashSet;

use super::node::{Edge, Node, edge, is_data_role};
use crate::formats::outline::{data_assertion, declared};
use crate::formats::rdf::term::*;
use crate::formats::vocabulary::DEFEASIBLE;
use crate::model::{Annotation, Axiom, Concept, Kind, Name, Ontology, Role};
use crate::{Budget, Error, ErrorKind, Result};

/// A subject, unless it is a blank node that nothing refers to, and what is said of it.
pub(super) type Description<'a> = (Option<Node<'a>>, Vec<Edge<'a>>);

/// A defeasible equivalence takes a triple for each pair of its classes.
const MAX_EQUIVALENT: usize = 1000;

const DECLARATIONS: [(Kind, Term); 6] = [
    (Kind::AnnotationProperty, ANNOTATION_PROPERTY),
    (Kind::Datatype, DATATYPE),
    (Kind::ObjectProperty, OBJECT_PROPERTY),
    (Kind::DataProperty, DATATYPE_PROPERTY),
    (Kind::Class, CLASS),
    (Kind::Individual, NAMED_INDIVIDUAL),
];

struct Describer<'a> {
    ontology: &'a Ontology,
    budget: &'a Budget,
    /// By name.
    named: Vec<Vec<Edge<'a>>>,
    others: Vec<Description<'a>>,
    /// The annotations of the statement at hand.
    annotations: Vec<Edge<'a>>,
}

fn remark(annotation: &Annotation) -> Edge<'_> {
    (annotation.property.into(), (&annotation.value).into())
}

/// The header, then each name with its axioms, then the axioms about no name.
pub(super) fn describe<'a>(ontology: &'a Ontology, budget: &'a Budget) -> Result<Vec<Description<'a>>> {
    let names = &ontology.names;
    let mut named = vec![Vec::new(); names.len()];
    for (kind, class) in DECLARATIONS {
        declared(ontology, kind).for_each(|name| named[name.index()].push(edge(TYPE, class)));
    }
    for (name, labels) in &ontology.labels {
        named[name.index()].extend(labels.iter().map(|label| edge(LABEL, Node::Literal(label))));
    }
    ontology.annotations.iter().for_each(|(name, annotation)| named[name.index()].push(remark(annotation)));

    let mut describer = Describer { ontology, budget, named, others: Vec::new(), annotations: Vec::new() };
    let defaults = || ontology.statements.iter().filter(|statement| statement.defeasible);
    let mut default_pairs: HashSet<[Concept; 2]> = HashSet::new();
    for statement in defaults() {
        let all = statement.axiom.concepts();
        let firsts = if matches!(statement.axiom, Axiom::Equivalent(_)) { all.len() } else { all.len().min(1) };
        if firsts > MAX_EQUIVALENT {
            let message = format!("a default that equates more than {MAX_EQUIVALENT} classes is too large for RDF");
            return Err(Error::new(ErrorKind::Limit, message).at(ontology.location(statement.position)));
        }
        (0..firsts).for_each(|first| default_pairs.extend(all[first + 1..].iter().map(|&second| [all[first], second])));
    }
    let mut annotations: Vec<_> = ontology.statement_annotations.iter().collect();
    annotations.sort_by_key(|(index, _)| *index);
    let mut annotations = annotations.into_iter().peekable();
    for (index, statement) in ontology.statements.iter().enumerate() {
        describer.annotations.clear();
        // A default and a strict axiom may share their triple. Each then needs a node of its own.
        if statement.defeasible
            || statement.axiom.concepts().windows(2).any(|pair| default_pairs.contains(&[pair[0], pair[1]]))
        {
            describer.annotations.push((Node::Iri(DEFEASIBLE), Node::Flag(statement.defeasible)));
        }
        while let Some((_, annotation)) = annotations.next_if(|next| next.0 == index) {
            describer.annotations.push(remark(annotation));
        }
        let described = describer.axiom(&statement.axiom, statement.defeasible);
        described.map_err(|error| error.at(ontology.location(statement.position)))?;
    }

    let header = [edge(TYPE, ONTOLOGY)].into_iter().chain(ontology.ontology_annotations.iter().map(remark));
    let mut all = vec![(ontology.iri.as_deref().map(Node::Iri), header.collect())];
    if defaults().next().is_some() {
        all.push((Some(Node::Iri(DEFEASIBLE)), vec![edge(TYPE, ANNOTATION_PROPERTY)]));
    }
    let named = describer.named.into_iter().enumerate().filter(|(_, edges)| !edges.is_empty());
    all.extend(named.map(|(index, edges)| (Some(Name::from_index(index).into()), edges)).chain(describer.others));
    Ok(all)
}

impl<'a> Describer<'a> {
    fn axiom(&mut self, axiom: &'a Axiom, defeasible: bool) -> Result<()> {
        let class = |concept: Concept| Node::Expression(concept.into(), false);
        let classes = |all: &[Concept]| all.iter().map(|&concept| class(concept)).collect::<Vec<_>>();
        let roles = |all: &[Role]| Node::list(all.iter().copied());
        // An assertion by an inverse is one by the property, the other way round.
        let directed = |role: Role, from: Name, to: Name| if role.is_inverse() { (to, from) } else { (from, to) };
        match *axiom {
            Axiom::SubClass(sub, sup) => self.triple(class(sub), SUB_CLASS_OF, class(sup)),
            // Defaults do not chain, so each pair needs its own.
            Axiom::Equivalent(ref all) if defeasible && all.len() > 2 => (0..all.len())
                .flat_map(|first| all[first + 1..].iter().map(move |&second| (all[first], second)))
                .try_for_each(|(first, second)| self.triple(class(first), EQUIVALENT_CLASS, class(second))),
            Axiom::Equivalent(ref all) => self.chained(&classes(all), EQUIVALENT_CLASS),
            Axiom::Disjoint(ref all) => self.pairwise(&classes(all), DISJOINT_WITH, ALL_DISJOINT_CLASSES),
            Axiom::DisjointUnion(whole, ref parts) => {
                self.triple(class(whole), DISJOINT_UNION_OF, Node::List(classes(parts)))
            }
            Axiom::SubRole(sub, sup) => self.triple(sub, SUB_PROPERTY_OF, sup),
            Axiom::Chain(ref chain, sup) => self.triple(sup, PROPERTY_CHAIN_AXIOM, roles(chain)),
            Axiom::EquivalentRoles(ref all) => self.chained(all, EQUIVALENT_PROPERTY),
            // `owl:inverseOf` on a blank node would define that node.
            Axiom::InverseRoles(first, second) if first.is_inverse() => {
                self.triple(first.inverse(), INVERSE_OF, second.inverse())
            }
            Axiom::InverseRoles(first, second) => self.triple(first, INVERSE_OF, second),
            Axiom::DisjointRoles(ref all) => self.pairwise(all, PROPERTY_DISJOINT_WITH, ALL_DISJOINT_PROPERTIES),
            Axiom::Domain(role, concept) => self.triple(role, DOMAIN, class(concept)),
            Axiom::Range(role, concept) => {
                self.triple(role, RANGE, Node::Expression(concept.into(), is_data_role(self.ontology, role)))
            }
            Axiom::Characteristic(characteristic, role) => (CHARACTERISTICS.iter())
                .filter(|known| known.1 == characteristic)
                .try_for_each(|known| self.triple(role, TYPE, known.0)),
            Axiom::Instance(individual, concept) => match data_assertion(self.ontology, concept) {
                Some((role, value)) if concept.is_negated() => {
                    self.denial(individual, role, edge(TARGET_VALUE, Node::Literal(value)))
                }
                Some((role, value)) => self.triple(individual, role, Node::Literal(value)),
                _ => self.triple(individual, TYPE, class(concept)),
            },
            Axiom::Related(role, from, to) => {
                let (from, to) = directed(role, from, to);
                self.triple(from, role.name(), to)
            }
            Axiom::NotRelated(role, from, to) => self.denial(from, role, edge(TARGET_INDIVIDUAL, to)),
            Axiom::Same(ref all) => self.chained(all, SAME_AS),
            Axiom::Different(ref all) => self.pairwise(all, DIFFERENT_FROM, ALL_DIFFERENT),
            Axiom::Key(concept, ref key) => self.triple(class(concept), HAS_KEY, roles(key)),
            Axiom::DatatypeDefinition(name, range) => {
                self.triple(name, EQUIVALENT_CLASS, Node::Expression(range.into(), true))
            }
            Axiom::Default { .. } | Axiom::Rule(_) | Axiom::Unreadable(_) => {
                Err(Error::new(ErrorKind::Invalid, "this statement is no axiom of OWL 2, and cannot be written as RDF"))
            }
        }
    }

    /// States that each member is related to the next.
    fn chained<T: Clone + Into<Node<'a>>>(&mut self, members: &[T], predicate: Term) -> Result<()> {
        if let [only] = members {
            return self.triple(only.clone(), predicate, only.clone());
        }
        members.windows(2).try_for_each(|pair| self.triple(pair[0].clone(), predicate, pair[1].clone()))
    }

    /// States a relation of two members as a triple, and of more as a node of `class`.
    fn pairwise<T: Clone + Into<Node<'a>>>(&mut self, members: &[T], predicate: Term, class: Term) -> Result<()> {
        match members {
            [first, second] => self.triple(first.clone(), predicate, second.clone()),
            _ => self.compound(vec![edge(TYPE, class), edge(MEMBERS, Node::list(members.iter().cloned()))]),
        }
    }

    fn denial(&mut self, source: Name, role: Role, target: Edge<'a>) -> Result<()> {
        let kind = edge(TYPE, NEGATIVE_PROPERTY_ASSERTION);
        self.compound(vec![kind, edge(SOURCE_INDIVIDUAL, source), edge(ASSERTION_PROPERTY, role), target])
    }

    fn compound(&mut self, mut edges: Vec<Edge<'a>>) -> Result<()> {
        edges.extend_from_slice(&self.annotations);
        self.others.push((None, edges));
        self.budget.check()
    }

    fn triple(
        &mut self,
        subject: impl Into<Node<'a>>,
        predicate: impl Into<Node<'a>>,
        object: impl Into<Node<'a>>,
    ) -> Result<()> {
        let (mut subject, predicate, mut object) =
            (subject.into().unfolded(self.ontology)?, predicate.into(), object.into());
        if !self.annotations.is_empty() {
            (subject, object) = (self.shared(subject)?, self.shared(object)?);
            let parts = [(ANNOTATED_SOURCE, &subject), (ANNOTATED_PROPERTY, &predicate), (ANNOTATED_TARGET, &object)];
            let parts = parts.map(|(part, node)| edge(part, node.clone()));
            self.compound([edge(TYPE, AXIOM)].into_iter().chain(parts).collect())?;
        }
        match subject {
            Node::Name(name) => self.named[name.index()].push((predicate, object)),
            Node::Blank(edges) => self.others.push((None, edges.into_iter().chain([(predicate, object)]).collect())),
            _ => self.others.push((Some(subject), vec![(predicate, object)])),
        }
        Ok(())
    }

    /// The node in a form that can be referred to twice.
    fn shared(&mut self, node: Node<'a>) -> Result<Node<'a>> {
        let edges = match node.unfolded(self.ontology)? {
            Node::Blank(edges) => edges,
            Node::List(mut members) if !members.is_empty() => {
                vec![edge(FIRST, members.remove(0)), edge(REST, Node::List(members))]
            }
            other => return Ok(other),
        };
        let label = Node::Shared(self.others.len());
        self.others.push((Some(label.clone()), edges));
        Ok(label)
    }
}
