//! Reads axioms and the annotations on them (*OWL 2 Mapping to RDF Graphs*, tables 16 to 18).
//!
//! An `owl:Axiom` node states its axiom, and absorbs the plain triple that says the same, so that a default is not
//! also read as strict. Writers differ on whether the node shares the triple's blank nodes or copies them, so a
//! triple is absorbed if it has the very same terms, or else if it maps to the same axiom.

use hashbrown::HashMap;

use super::expressions::defines;
use super::graph::Triple;
use super::iri::is_reserved;
use super::kinds::Uses;
use super::mapper::{Failure, Mapped, Mapper, require};
use super::term::*;
use crate::formats::annotate::is_about_classes;
use crate::formats::vocabulary::{OWL, is_defeasible_marker, is_defeasible_property};
use crate::model::{Axiom, Characteristic, Kind, Role, Statement};
use crate::{Result, Warning};

impl Mapper<'_> {
    /// Reads every axiom but the property assertions.
    pub fn axioms(&mut self) -> Result<()> {
        let mut copies = self.reified_axioms(Term::is_logical)?;
        for (index, triple) in self.graph.triples.iter().enumerate() {
            if triple.predicate.is_logical() && !self.used[index] {
                self.plain_axiom(index, &mut copies)?;
            }
        }
        self.rules()
    }

    /// States the axiom of one triple, unless an `owl:Axiom` node among `copies` has.
    pub fn plain_axiom(&mut self, index: usize, copies: &mut HashMap<Axiom, usize>) -> Result<()> {
        self.step()?;
        let triple = self.graph.triples[index];
        let is_part = triple.predicate.is_structural() || self.is_inverse_expression(triple);
        if is_part && (self.graph.is_blank(triple.subject) || !defines(triple.predicate)) {
            return Ok(());
        }
        self.used[index] = true;
        match self.axiom(triple) {
            Ok(Some(axiom)) => match copies.get_mut(&axiom) {
                Some(count @ 1..) => *count -= 1,
                _ if triple.predicate == TYPE && triple.object.is_compound_axiom() => {
                    self.state_annotated(axiom, triple.subject, triple.line);
                }
                _ => self.state(axiom, triple.line),
            },
            Ok(None) => {}
            Err(failure) => self.unreadable(index, failure)?,
        }
        Ok(())
    }

    /// Whether the triple defines its blank subject as an inverse. A second such triple is an axiom.
    fn is_inverse_expression(&mut self, triple: Triple) -> bool {
        triple.predicate == INVERSE_OF
            && self.graph.is_blank(triple.subject)
            && self.take(triple.subject, INVERSE_OF) == Some(triple.object)
    }

    /// States the axioms of the `owl:Axiom` nodes whose predicates are `wanted`.
    /// Returns those that absorbed no triple yet, each with its number.
    pub fn reified_axioms(&mut self, wanted: fn(Term) -> bool) -> Result<HashMap<Axiom, usize>> {
        let graph = self.graph;
        let mut copies = HashMap::new();
        for (index, source) in graph.triples.iter().enumerate() {
            let node = source.subject;
            let [predicate, object] = match source.predicate {
                ANNOTATED_SOURCE => [ANNOTATED_PROPERTY, ANNOTATED_TARGET],
                // Drafts of OWL 2 used the reification of RDF.
                SUBJECT if graph.position(node, TYPE, AXIOM).is_some() || self.is_default(node) => [PREDICATE, OBJECT],
                _ => continue,
            };
            self.step()?;
            // A node that is not taken here is a leftover, unless it only annotates an annotation.
            let Some(predicate) = graph.object(node, predicate).map(|term| (predicate, term)) else { continue };
            if self.used[index] || !wanted(predicate.1) || !graph.is_iri(predicate.1) || source.object.is_literal() {
                continue;
            }
            let Some(object) = self.take(node, object) else { continue };
            self.take(node, predicate.0);
            self.used[index] = true;
            let (subject, predicate) = (source.object, predicate.1);
            let stated = graph.position(subject, predicate, object);
            let line = stated.map_or(source.line, |stated| graph.triples[stated].line);
            match self.axiom(Triple { subject, predicate, object, line }) {
                Ok(Some(axiom)) => {
                    match stated {
                        Some(stated) => self.used[stated] = true,
                        None => *copies.entry(axiom.clone()).or_default() += 1,
                    }
                    self.state_annotated(axiom, node, line);
                }
                Ok(None) => {}
                Err(failure) => self.unreadable(stated.unwrap_or(index), failure)?,
            }
        }
        Ok(copies)
    }

    fn is_default(&self, node: Term) -> bool {
        let graph = self.graph;
        let marks = |triple: &Triple| is_defeasible_marker(graph.text(triple.predicate), graph.text(triple.object));
        graph.triples[graph.about(node)].iter().any(marks)
    }

    /// States an axiom with the annotations on `node`.
    pub fn state_annotated(&mut self, axiom: Axiom, node: Term, line: u32) {
        let (graph, position) = (self.graph, self.position(line));
        let mut defeasible = self.is_default(node);
        if defeasible && !is_about_classes(&axiom) {
            defeasible = false;
            let warning = Warning::new("only class axioms can be defeasible: this one is read as strict");
            self.warnings.push(warning.at(self.ontology.location(position)));
        }
        let mut annotations = Vec::new();
        for triple in graph.triples[graph.about(node)].iter().filter(|_| self.options.annotations) {
            let is_syntax = triple.predicate.is_logical() || matches!(triple.predicate, SUBJECT | PREDICATE | OBJECT);
            if !is_syntax
                && !self.has(triple.predicate, Uses::SWRL)
                && !is_defeasible_property(graph.text(triple.predicate))
            {
                annotations.push(self.annotation(triple));
            }
        }
        self.statements.push((Statement { axiom, defeasible, position }, annotations));
    }

    /// The axiom of a triple, or none if it has no logical meaning.
    fn axiom(&mut self, triple: Triple) -> Mapped<Option<Axiom>> {
        let Triple { subject, predicate, object, .. } = triple;
        let annotates = |term| self.has(term, Uses::ANNOTATION) && !self.has(term, Uses::ROLE);
        Ok(Some(match predicate {
            TYPE if object == FUNCTIONAL_PROPERTY && annotates(subject) => return Ok(None),
            DOMAIN | RANGE if annotates(subject) => return Ok(None),
            SUB_PROPERTY_OF | EQUIVALENT_PROPERTY | PROPERTY_DISJOINT_WITH | INVERSE_OF
                if annotates(subject) || annotates(object) =>
            {
                return Ok(None);
            }
            TYPE => return self.typing(subject, object),
            SUB_CLASS_OF if self.is_data(subject) && object == LITERAL => return Ok(None),
            SUB_CLASS_OF => Axiom::SubClass(self.class(subject)?, self.class(object)?),
            EQUIVALENT_CLASS if self.is_data(subject) || self.is_data(object) => {
                let is_defined = |term| self.graph.is_iri(term) && !is_reserved(self.graph.text(term));
                let (datatype, range) = if is_defined(subject) { (subject, object) } else { (object, subject) };
                require(is_defined(datatype), "it defines no new datatype")?;
                require(!self.has(datatype, Uses::CLASS), "it confuses a class with a datatype")?;
                Axiom::DatatypeDefinition(self.declare(datatype, Kind::Datatype), self.expression(range, true)?)
            }
            EQUIVALENT_CLASS => Axiom::Equivalent([self.class(subject)?, self.class(object)?].into()),
            DISJOINT_WITH => Axiom::Disjoint([self.class(subject)?, self.class(object)?].into()),
            DISJOINT_UNION_OF => Axiom::DisjointUnion(self.class(subject)?, self.list(object, Self::class)?.into()),
            HAS_KEY => Axiom::Key(self.class(subject)?, self.list(object, |this, key| Ok(this.role(key)?.0))?.into()),
            SUB_PROPERTY_OF => {
                let roles = self.like_roles(&[subject, object])?;
                Axiom::SubRole(roles[0], roles[1])
            }
            EQUIVALENT_PROPERTY => Axiom::EquivalentRoles(self.like_roles(&[subject, object])?),
            PROPERTY_DISJOINT_WITH => Axiom::DisjointRoles(self.like_roles(&[subject, object])?),
            INVERSE_OF => Axiom::InverseRoles(self.object_role(subject)?, self.object_role(object)?),
            PROPERTY_CHAIN_AXIOM => match (&self.list(object, Self::object_role)?[..], self.object_role(subject)?) {
                ([], _) => return Err(Failure::Malformed("a chain is empty")),
                (&[only], role) => Axiom::SubRole(only, role),
                (chain, role) => Axiom::Chain(chain.into(), role),
            },
            DOMAIN => Axiom::Domain(self.role(subject)?.0, self.class(object)?),
            RANGE => {
                let (role, data) = self.role(subject)?;
                Axiom::Range(role, self.expression(object, data)?)
            }
            SAME_AS => Axiom::Same([self.individual(subject)?, self.individual(object)?].into()),
            DIFFERENT_FROM => Axiom::Different([self.individual(subject)?, self.individual(object)?].into()),
            // OWL 1 puts a definition directly on the name.
            _ if defines(predicate) && self.is_data(subject) => {
                let range = self.definition(subject, predicate, object, true)?;
                Axiom::DatatypeDefinition(self.declare(subject, Kind::Datatype), range)
            }
            _ if defines(predicate) => {
                Axiom::Equivalent([self.class(subject)?, self.definition(subject, predicate, object, false)?].into())
            }
            _ if predicate.is_logical() => return Err(Failure::Malformed("it is part of no axiom")),
            _ => return self.assertion(triple),
        }))
    }

    /// The axiom of `subject rdf:type class`.
    fn typing(&mut self, subject: Term, class: Term) -> Mapped<Option<Axiom>> {
        if let Some(&(_, characteristic)) = CHARACTERISTICS.iter().find(|known| known.0 == class) {
            let (role, data) = self.role(subject)?;
            require(!data || characteristic == Characteristic::Functional, "a data property can only be functional")?;
            return Ok(Some(Axiom::Characteristic(characteristic, role)));
        }
        if class.is_compound_axiom() {
            return self.compound_axiom(subject, class).map(Some);
        }
        if class.is_declaration() || class == RESOURCE || self.has(class, Uses::SWRL) {
            return Ok(None);
        }
        let is_unknown = self.graph.text(class).starts_with(OWL);
        require(!is_unknown || matches!(class, THING | NOTHING), "OWL 2 has no such class")?;
        let class = self.class(class)?;
        Ok(Some(Axiom::Instance(self.individual(subject)?, class)))
    }

    /// The axiom that a node of this class stands for.
    fn compound_axiom(&mut self, node: Term, class: Term) -> Mapped<Axiom> {
        let mut part = |predicates: &[Term]| {
            let part = predicates.iter().find_map(|&predicate| self.take(node, predicate));
            part.ok_or(Failure::Malformed("a part of the axiom is missing"))
        };
        if class == NEGATIVE_PROPERTY_ASSERTION {
            let (source, property) = (part(&[SOURCE_INDIVIDUAL])?, part(&[ASSERTION_PROPERTY])?);
            let target = part(&[TARGET_INDIVIDUAL, TARGET_VALUE])?;
            let (source, (role, data)) = (self.individual(source)?, self.role(property)?);
            if !data {
                return Ok(Axiom::NotRelated(role, source, self.individual(target)?));
            }
            let value = self.singleton(target, true)?;
            return Ok(Axiom::Instance(source, !self.ontology.concepts.some(role, value)));
        }
        let members = part(&[MEMBERS, DISTINCT_MEMBERS])?;
        Ok(match class {
            ALL_DISJOINT_CLASSES => Axiom::Disjoint(self.list(members, Self::class)?.into()),
            ALL_DIFFERENT => Axiom::Different(self.list(members, Self::individual)?.into()),
            _ => {
                let members = self.list(members, |_, member| Ok(member))?;
                Axiom::DisjointRoles(self.like_roles(&members)?)
            }
        })
    }

    /// Roles that must all be object properties, or all data properties.
    fn like_roles(&mut self, terms: &[Term]) -> Mapped<Box<[Role]>> {
        let roles = terms.iter().map(|&term| self.role(term)).collect::<Mapped<Vec<_>>>()?;
        require(roles.iter().all(|role| role.1 == roles[0].1), "it mixes object and data properties")?;
        Ok(roles.into_iter().map(|role| role.0).collect())
    }
}
