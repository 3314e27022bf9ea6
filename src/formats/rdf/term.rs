//! The terms of an RDF graph, and the vocabulary that the mapping to OWL gives a meaning.

use std::sync::LazyLock;

use crate::formats::vocabulary::{OWL, RDF, RDFS, XSD};

pub(super) const SWRL: &str = "http://www.w3.org/2003/11/swrl#";

/// An IRI, a blank node or a literal of one graph. The constants are the same in every graph.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Term(u32);

const LITERAL_BIT: u32 = 1 << 31;

impl Term {
    pub fn node(index: usize) -> Self {
        Self(index as u32)
    }

    pub fn literal(index: usize) -> Self {
        Self(index as u32 | LITERAL_BIT)
    }

    pub fn is_literal(self) -> bool {
        self.0 & LITERAL_BIT != 0
    }

    /// Among the nodes, or among the literals.
    pub fn index(self) -> usize {
        (self.0 & !LITERAL_BIT) as usize
    }

    /// Whether this is one of the constants.
    pub fn is_word(self) -> bool {
        (self.0 as usize) < VOCABULARY.len()
    }

    /// The IRI of one of the constants.
    pub fn iri(self) -> &'static str {
        static IRIS: LazyLock<Vec<String>> =
            LazyLock::new(|| VOCABULARY.iter().map(|&(namespace, local)| [namespace, local].concat()).collect());
        &IRIS[self.index()]
    }

    /// Whether this is a predicate that builds an expression, a list or a compound axiom.
    pub fn is_structural(self) -> bool {
        (FIRST..=TARGET_VALUE).contains(&self)
    }

    /// Whether this is a predicate that says what a restriction demands.
    pub fn is_constraint(self) -> bool {
        (SOME_VALUES_FROM..=QUALIFIED_CARDINALITY).contains(&self)
    }

    /// Whether this is a predicate that builds a Boolean expression or an enumeration.
    pub fn is_connective(self) -> bool {
        (INTERSECTION_OF..=ONE_OF).contains(&self)
    }

    /// Whether this is a class whose instances each stand for an axiom.
    pub fn is_compound_axiom(self) -> bool {
        (ALL_DISJOINT_CLASSES..=NEGATIVE_PROPERTY_ASSERTION).contains(&self)
    }

    /// Whether this is a class that only says what kind of node its instances are.
    pub fn is_declaration(self) -> bool {
        (CLASS..=STATEMENT).contains(&self)
    }

    /// Whether this is a predicate with a logical meaning of its own.
    pub fn is_logical(self) -> bool {
        (TYPE..=TARGET_VALUE).contains(&self)
    }
}

macro_rules! vocabulary {
    ($($constant:ident = $namespace:ident $local:literal,)*) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Index { $($constant),* }
        $(pub(super) const $constant: Term = Term(Index::$constant as u32);)*
        pub(super) const VOCABULARY: &[(&str, &str)] = &[$(($namespace, $local)),*];
    };
}

// The order matters to the ranges above. The first four are those with which every table of names starts.
vocabulary! {
    _TOP_OBJECT_PROPERTY = OWL "topObjectProperty",
    _BOTTOM_OBJECT_PROPERTY = OWL "bottomObjectProperty",
    _TOP_DATA_PROPERTY = OWL "topDataProperty",
    _BOTTOM_DATA_PROPERTY = OWL "bottomDataProperty",

    TYPE = RDF "type",
    SUB_CLASS_OF = RDFS "subClassOf",
    EQUIVALENT_CLASS = OWL "equivalentClass",
    DISJOINT_WITH = OWL "disjointWith",
    DISJOINT_UNION_OF = OWL "disjointUnionOf",
    HAS_KEY = OWL "hasKey",
    SUB_PROPERTY_OF = RDFS "subPropertyOf",
    EQUIVALENT_PROPERTY = OWL "equivalentProperty",
    PROPERTY_DISJOINT_WITH = OWL "propertyDisjointWith",
    PROPERTY_CHAIN_AXIOM = OWL "propertyChainAxiom",
    INVERSE_OF = OWL "inverseOf",
    DOMAIN = RDFS "domain",
    RANGE = RDFS "range",
    SAME_AS = OWL "sameAs",
    DIFFERENT_FROM = OWL "differentFrom",

    FIRST = RDF "first",
    REST = RDF "rest",
    INTERSECTION_OF = OWL "intersectionOf",
    UNION_OF = OWL "unionOf",
    COMPLEMENT_OF = OWL "complementOf",
    DATATYPE_COMPLEMENT_OF = OWL "datatypeComplementOf",
    ONE_OF = OWL "oneOf",
    SOME_VALUES_FROM = OWL "someValuesFrom",
    ALL_VALUES_FROM = OWL "allValuesFrom",
    HAS_VALUE = OWL "hasValue",
    HAS_SELF = OWL "hasSelf",
    MIN_CARDINALITY = OWL "minCardinality",
    MAX_CARDINALITY = OWL "maxCardinality",
    CARDINALITY = OWL "cardinality",
    MIN_QUALIFIED_CARDINALITY = OWL "minQualifiedCardinality",
    MAX_QUALIFIED_CARDINALITY = OWL "maxQualifiedCardinality",
    QUALIFIED_CARDINALITY = OWL "qualifiedCardinality",
    ON_PROPERTY = OWL "onProperty",
    ON_PROPERTIES = OWL "onProperties",
    ON_CLASS = OWL "onClass",
    ON_DATA_RANGE = OWL "onDataRange",
    ON_DATATYPE = OWL "onDatatype",
    WITH_RESTRICTIONS = OWL "withRestrictions",
    MEMBERS = OWL "members",
    DISTINCT_MEMBERS = OWL "distinctMembers",
    ANNOTATED_SOURCE = OWL "annotatedSource",
    ANNOTATED_PROPERTY = OWL "annotatedProperty",
    ANNOTATED_TARGET = OWL "annotatedTarget",
    SOURCE_INDIVIDUAL = OWL "sourceIndividual",
    ASSERTION_PROPERTY = OWL "assertionProperty",
    TARGET_INDIVIDUAL = OWL "targetIndividual",
    TARGET_VALUE = OWL "targetValue",

    CLASS = OWL "Class",
    RDFS_CLASS = RDFS "Class",
    DEPRECATED_CLASS = OWL "DeprecatedClass",
    RESTRICTION = OWL "Restriction",
    DATATYPE = RDFS "Datatype",
    DRAFT_DATATYPE = OWL "Datatype",
    DATA_RANGE = OWL "DataRange",
    PROPERTY = RDF "Property",
    DEPRECATED_PROPERTY = OWL "DeprecatedProperty",
    OBJECT_PROPERTY = OWL "ObjectProperty",
    DATATYPE_PROPERTY = OWL "DatatypeProperty",
    ANNOTATION_PROPERTY = OWL "AnnotationProperty",
    ONTOLOGY_PROPERTY = OWL "OntologyProperty",
    NAMED_INDIVIDUAL = OWL "NamedIndividual",
    ONTOLOGY = OWL "Ontology",
    AXIOM = OWL "Axiom",
    ANNOTATION = OWL "Annotation",
    LIST = RDF "List",
    STATEMENT = RDF "Statement",

    ALL_DISJOINT_CLASSES = OWL "AllDisjointClasses",
    ALL_DISJOINT_PROPERTIES = OWL "AllDisjointProperties",
    ALL_DIFFERENT = OWL "AllDifferent",
    NEGATIVE_PROPERTY_ASSERTION = OWL "NegativePropertyAssertion",
    TRANSITIVE_PROPERTY = OWL "TransitiveProperty",
    SYMMETRIC_PROPERTY = OWL "SymmetricProperty",
    ASYMMETRIC_PROPERTY = OWL "AsymmetricProperty",
    REFLEXIVE_PROPERTY = OWL "ReflexiveProperty",
    IRREFLEXIVE_PROPERTY = OWL "IrreflexiveProperty",
    FUNCTIONAL_PROPERTY = OWL "FunctionalProperty",
    INVERSE_FUNCTIONAL_PROPERTY = OWL "InverseFunctionalProperty",

    THING = OWL "Thing",
    NOTHING = OWL "Nothing",
    RESOURCE = RDFS "Resource",
    LITERAL = RDFS "Literal",
    NIL = RDF "nil",
    IMPORTS = OWL "imports",
    VERSION_IRI = OWL "versionIRI",
    LABEL = RDFS "label",
    SUBJECT = RDF "subject",
    PREDICATE = RDF "predicate",
    OBJECT = RDF "object",

    STRING = XSD "string",
    BOOLEAN = XSD "boolean",
    INTEGER = XSD "integer",
    NON_NEGATIVE_INTEGER = XSD "nonNegativeInteger",
    DECIMAL = XSD "decimal",
    DOUBLE = XSD "double",
    LANG_STRING = RDF "langString",
    PLAIN_LITERAL = RDF "PlainLiteral",
    XML_LITERAL = RDF "XMLLiteral",

    SWRL_IMP = SWRL "Imp",
    SWRL_VARIABLE = SWRL "Variable",
    SWRL_BODY = SWRL "body",
    SWRL_HEAD = SWRL "head",
    SWRL_CLASS_PREDICATE = SWRL "classPredicate",
    SWRL_PROPERTY_PREDICATE = SWRL "propertyPredicate",
    SWRL_BUILTIN = SWRL "builtin",
    SWRL_DATA_RANGE = SWRL "dataRange",
    SWRL_ARGUMENT_1 = SWRL "argument1",
    SWRL_ARGUMENT_2 = SWRL "argument2",
    SWRL_ARGUMENTS = SWRL "arguments",
}

/// The classes of properties that state a characteristic.
pub(super) const CHARACTERISTICS: [(Term, crate::model::Characteristic); 7] = {
    use crate::model::Characteristic::*;
    [
        (TRANSITIVE_PROPERTY, Transitive),
        (SYMMETRIC_PROPERTY, Symmetric),
        (ASYMMETRIC_PROPERTY, Asymmetric),
        (REFLEXIVE_PROPERTY, Reflexive),
        (IRREFLEXIVE_PROPERTY, Irreflexive),
        (FUNCTIONAL_PROPERTY, Functional),
        (INVERSE_FUNCTIONAL_PROPERTY, InverseFunctional),
    ]
};
