//! Finds what each node stands for: from declarations, here and in imports, or else from its use.
//!
//! The mapping demands declarations, and real files omit them. After [`Mapper::infer_kinds`], every property that
//! an axiom speaks of is an object, a data or an annotation property. Classes and individuals show by position.

use std::ops::BitOr;

use hashbrown::HashMap;

use super::graph::Triple;
use super::mapper::Mapper;
use super::term::*;
use crate::Result;
use crate::formats::outline::KINDS;
use crate::formats::vocabulary::{OWL, RDFS, is_built_in_datatype, name_of_iri};
use crate::model::Kind;

/// A set of facts about a node.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Uses(u16);

impl Uses {
    pub const NONE: Self = Self(0);
    pub const CLASS: Self = Self::of(Kind::Class);
    pub const OBJECT: Self = Self::of(Kind::ObjectProperty);
    pub const DATA: Self = Self::of(Kind::DataProperty);
    pub const ANNOTATION: Self = Self::of(Kind::AnnotationProperty);
    pub const INDIVIDUAL: Self = Self::of(Kind::Individual);
    pub const DATATYPE: Self = Self::of(Kind::Datatype);
    pub const ROLE: Self = Self(Self::OBJECT.0 | Self::DATA.0);
    pub const PROPERTY: Self = Self(Self::ROLE.0 | Self::ANNOTATION.0);
    /// It stands for an ontology, an axiom or a part of a rule: what is said of it is an annotation.
    pub const META: Self = Self(1 << 8);
    /// It is the predicate of a triple whose object is a literal.
    pub const HAS_LITERAL: Self = Self(1 << 9);
    /// A property whose kind only its assertions show.
    pub const GUESSED: Self = Self(1 << 10);
    /// A blank node within a triple that was reported as unreadable.
    pub const REPORTED: Self = Self(1 << 11);
    /// It is in the namespace of SWRL.
    pub const SWRL: Self = Self(1 << 12);
    /// It is in a namespace of properties that are used for annotations without a declaration.
    pub const METADATA: Self = Self(1 << 13);

    pub const fn of(kind: Kind) -> Self {
        Self(1 << kind as u16)
    }
}

impl BitOr for Uses {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

/// The kind that one sort of evidence gives a property, given the kind that its place in a triple suggests.
type Stage = fn(&Mapper, Term, Option<Kind>) -> Option<Kind>;

const METADATA_NAMESPACES: [&str; 6] = [
    RDFS,
    OWL,
    "http://purl.org/dc/",
    "http://www.w3.org/2004/02/skos/core#",
    "http://www.geneontology.org/formats/oboInOwl#",
    "http://purl.obolibrary.org/obo/IAO_",
];

fn is_built_in_annotation_property(iri: &str) -> bool {
    matches!(iri.strip_prefix(RDFS), Some("label" | "comment" | "seeAlso" | "isDefinedBy"))
        || matches!(
            iri.strip_prefix(OWL),
            Some("deprecated" | "versionInfo" | "priorVersion" | "backwardCompatibleWith" | "incompatibleWith")
        )
}

impl Mapper<'_> {
    /// Whether any of `uses` holds of the term.
    pub fn has(&self, term: Term, uses: Uses) -> bool {
        !term.is_literal() && self.uses[term.index()].0 & uses.0 != 0
    }

    pub fn note(&mut self, node: Term, uses: Uses) {
        self.uses[node.index()].0 |= uses.0;
    }

    /// Whether the term is a literal or a data range, as far as shows without reading it.
    pub fn is_data(&self, term: Term) -> bool {
        let graph = self.graph;
        let evident = |term: Term| {
            term.is_literal()
                || self.has(term, Uses::DATATYPE)
                || [ON_DATATYPE, DATATYPE_COMPLEMENT_OF].iter().any(|&part| graph.find(term, part).is_some())
        };
        let first = |connective| graph.object(graph.object(term, connective)?, FIRST);
        evident(term) || [ONE_OF, UNION_OF, INTERSECTION_OF].into_iter().filter_map(first).any(evident)
    }

    /// Reads the triples that only say what a node is. This comes before imports, so that they know it too.
    pub fn declarations(&mut self) {
        let graph = self.graph;
        for node in (0..graph.node_count()).map(Term::node) {
            let iri = graph.text(node);
            let known = [
                (is_built_in_datatype(iri), Uses::DATATYPE),
                (is_built_in_annotation_property(iri), Uses::ANNOTATION),
                (iri.starts_with(SWRL), Uses::SWRL),
                (METADATA_NAMESPACES.iter().any(|namespace| iri.starts_with(namespace)), Uses::METADATA),
            ];
            known.into_iter().filter(|fact| fact.0).for_each(|fact| self.note(node, fact.1));
        }
        for (index, &Triple { subject, predicate, object, .. }) in graph.triples.iter().enumerate() {
            if object.is_literal() {
                self.note(predicate, Uses::HAS_LITERAL);
            }
            if matches!(predicate, IMPORTS | ANNOTATED_SOURCE) || self.has(predicate, Uses::SWRL) {
                self.note(subject, Uses::META);
            }
            if predicate != TYPE {
                continue;
            }
            let kind = match object {
                CLASS | RDFS_CLASS | DEPRECATED_CLASS | RESTRICTION => {
                    Some(Kind::Class).filter(|_| !self.is_data(subject) && !self.declares_datatype(subject))
                }
                DATATYPE | DRAFT_DATATYPE | DATA_RANGE => Some(Kind::Datatype),
                OBJECT_PROPERTY => Some(Kind::ObjectProperty),
                DATATYPE_PROPERTY => Some(Kind::DataProperty),
                ANNOTATION_PROPERTY | ONTOLOGY_PROPERTY => Some(Kind::AnnotationProperty),
                NAMED_INDIVIDUAL => Some(Kind::Individual),
                PROPERTY | DEPRECATED_PROPERTY | LIST => None,
                _ if object.is_compound_axiom() => {
                    self.note(subject, Uses::META);
                    continue;
                }
                _ if matches!(object, ONTOLOGY | AXIOM | ANNOTATION | STATEMENT) || self.has(object, Uses::SWRL) => {
                    self.note(subject, Uses::META);
                    None
                }
                _ => continue,
            };
            self.used[index] = true;
            match kind {
                Some(kind) if graph.is_blank(subject) => self.note(subject, Uses::of(kind)),
                Some(kind) if !matches!(subject, THING | NOTHING | RESOURCE | LITERAL) && !subject.is_logical() => {
                    self.declare(subject, kind);
                }
                _ => {}
            }
        }
    }

    fn declares_datatype(&self, node: Term) -> bool {
        [DATATYPE, DATA_RANGE].into_iter().any(|class| self.graph.position(node, TYPE, class).is_some())
    }

    /// Gives a kind to each undeclared property that an axiom speaks of.
    pub fn infer_kinds(&mut self) -> Result<()> {
        self.adopt_known_kinds();
        let graph = self.graph;
        let mut evidence: Vec<(Term, Option<Kind>)> = Vec::new();
        let mut links: HashMap<Term, Vec<Term>> = HashMap::new();
        for &Triple { subject, predicate, object, .. } in graph.triples.iter().filter(|t| t.predicate.is_logical()) {
            self.step()?;
            let object_property = |term| (term, Some(Kind::ObjectProperty));
            match predicate {
                TYPE if object == FUNCTIONAL_PROPERTY => evidence.push((subject, None)),
                TYPE if CHARACTERISTICS.iter().any(|known| known.0 == object) => {
                    evidence.push(object_property(subject))
                }
                INVERSE_OF => evidence.extend([subject, object].map(object_property)),
                PROPERTY_CHAIN_AXIOM => evidence.extend(graph.members(object).chain([subject]).map(object_property)),
                HAS_KEY => evidence.extend(graph.members(object).map(|member| (member, None))),
                MEMBERS if graph.position(subject, TYPE, ALL_DISJOINT_PROPERTIES).is_some() => {
                    evidence.extend(graph.members(object).map(|member| (member, None)));
                }
                DOMAIN => evidence.push((subject, None)),
                RANGE => evidence.push((subject, self.kind_for_filler(object))),
                ON_PROPERTY | ASSERTION_PROPERTY if !self.has(object, Uses::ROLE) => {
                    let fillers = [SOME_VALUES_FROM, ALL_VALUES_FROM, HAS_VALUE, ON_CLASS, ON_DATA_RANGE];
                    let mut fillers = fillers.into_iter().chain([TARGET_INDIVIDUAL, TARGET_VALUE]);
                    let filler = fillers.find_map(|part| graph.object(subject, part));
                    // Only a role can stand here, whatever else the name is.
                    if !object.is_literal() {
                        self.uses[object.index()].0 &= !Uses::ANNOTATION.0;
                    }
                    evidence.push((object, filler.and_then(|filler| self.kind_for_filler(filler))));
                }
                SUB_PROPERTY_OF | EQUIVALENT_PROPERTY | PROPERTY_DISJOINT_WITH => {
                    for (from, to) in [(subject, object), (object, subject)] {
                        links.entry(from).or_default().push(to);
                        evidence.push((from, None));
                    }
                }
                _ => {}
            }
        }
        evidence.retain(|&(term, _)| graph.is_iri(term) && !term.is_logical());

        // From the strongest evidence to the weakest. A kind spreads to the undecided properties related to it.
        let stages: [Stage; 5] = [
            |this, term, _| {
                [Kind::ObjectProperty, Kind::DataProperty].into_iter().find(|&k| this.has(term, Uses::of(k)))
            },
            |_, _, kind| kind,
            |this, term, _| this.has(term, Uses::ANNOTATION).then_some(Kind::AnnotationProperty),
            |this, term, _| this.has(term, Uses::HAS_LITERAL).then_some(Kind::DataProperty),
            |_, _, _| Some(Kind::ObjectProperty),
        ];
        for stage in stages {
            for &(term, hint) in &evidence {
                let Some(kind) = stage(self, term, hint) else { continue };
                let mut pending = vec![term];
                if self.has(term, Uses::of(kind)) {
                    pending = links.remove(&term).unwrap_or_default();
                }
                while let Some(term) = pending.pop() {
                    if graph.is_iri(term) && !term.is_logical() && !self.has(term, Uses::PROPERTY) {
                        self.declare(term, kind);
                        pending.extend(links.remove(&term).unwrap_or_default());
                    }
                }
            }
        }
        Ok(())
    }

    fn kind_for_filler(&self, filler: Term) -> Option<Kind> {
        match filler {
            RESOURCE => None,
            _ if self.is_data(filler) => Some(Kind::DataProperty),
            _ => Some(Kind::ObjectProperty),
        }
    }

    /// Takes over what other documents say of this one's names.
    fn adopt_known_kinds(&mut self) {
        let count = if self.ontology.files.len() > 1 { self.graph.node_count() } else { VOCABULARY.len() };
        for node in (0..count).map(Term::node).filter(|&node| !self.graph.is_blank(node)) {
            let names = &self.ontology.names;
            let Some(name) = names.find(&name_of_iri(self.graph.text(node))) else { continue };
            for kind in KINDS.into_iter().filter(|&kind| names.is(name, kind)) {
                self.uses[node.index()].0 |= Uses::of(kind).0;
            }
        }
    }
}
