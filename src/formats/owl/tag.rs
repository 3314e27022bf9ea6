//! The constructors of OWL 2's structural specification, and of SWRL.

macro_rules! tags {
    ($($tag:ident)*) => {
        /// Axioms come last, from `SubClassOf`.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
        pub(super) enum Tag {
            $($tag,)*
            /// Brackets without a constructor, as in `HasKey`.
            Group,
        }

        impl Tag {
            const ALL: &[Self] = &[$(Self::$tag),*];

            /// The tag with this name, in any case.
            pub fn named(name: &str) -> Option<Self> {
                match name {
                    $(stringify!($tag) => Some(Self::$tag),)*
                    _ => Self::ALL.iter().copied().find(|tag| tag.name().eq_ignore_ascii_case(name)),
                }
            }

            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$tag => stringify!($tag),)*
                    Self::Group => "",
                }
            }
        }
    };
}

tags! {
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
        self.name().contains("Data")
    }
}
