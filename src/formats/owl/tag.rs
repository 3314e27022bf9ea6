//! The constructors of OWL 2's structural specification, and of SWRL.

use crate::formats::spelt::spelt_enum;

spelt_enum! {
    /// `Group` is a pair of brackets without a constructor, as in `HasKey`. Axioms come last, from `SubClassOf`.
    Tag:
    Group
    Ontology Prefix Import Declaration Annotation AnnotationAssertion SubAnnotationPropertyOf AnnotationPropertyDomain
    AnnotationPropertyRange Class ObjectProperty DataProperty AnnotationProperty NamedIndividual Datatype
    ObjectInverseOf ObjectPropertyChain ObjectIntersectionOf ObjectUnionOf ObjectComplementOf ObjectOneOf
    ObjectSomeValuesFrom ObjectAllValuesFrom ObjectHasValue ObjectHasSelf ObjectMinCardinality ObjectMaxCardinality
    ObjectExactCardinality DataIntersectionOf DataUnionOf DataComplementOf DataOneOf DatatypeRestriction
    DataSomeValuesFrom DataAllValuesFrom DataHasValue DataMinCardinality DataMaxCardinality DataExactCardinality Body
    Head Variable ClassAtom DataRangeAtom ObjectPropertyAtom DataPropertyAtom BuiltInAtom SameIndividualAtom
    DifferentIndividualsAtom SubClassOf EquivalentClasses DisjointClasses DisjointUnion SubObjectPropertyOf
    EquivalentObjectProperties DisjointObjectProperties InverseObjectProperties ObjectPropertyDomain
    ObjectPropertyRange FunctionalObjectProperty InverseFunctionalObjectProperty ReflexiveObjectProperty
    IrreflexiveObjectProperty SymmetricObjectProperty AsymmetricObjectProperty TransitiveObjectProperty
    SubDataPropertyOf EquivalentDataProperties DisjointDataProperties DataPropertyDomain DataPropertyRange
    FunctionalDataProperty DatatypeDefinition HasKey SameIndividual DifferentIndividuals ClassAssertion
    ObjectPropertyAssertion NegativeObjectPropertyAssertion DataPropertyAssertion NegativeDataPropertyAssertion
    DLSafeRule
}

impl Tag {
    pub fn is_axiom(self) -> bool {
        (Self::SubClassOf..=Self::DLSafeRule).contains(&self)
    }

    /// Whether the roles and ranges among this constructor's operands are those of data.
    pub fn is_about_data(self) -> bool {
        use Tag::*;
        matches!(self, DataProperty | Datatype | DataRangeAtom | DataPropertyAtom)
            || (DataIntersectionOf..=DataExactCardinality).contains(&self)
            || (SubDataPropertyOf..=DatatypeDefinition).contains(&self)
            || matches!(self, DataPropertyAssertion | NegativeDataPropertyAssertion)
    }
}
