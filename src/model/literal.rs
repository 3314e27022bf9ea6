//! Data values and atomic data ranges, as they were written.

use super::Name;

/// A data value. A plain string has the datatype `xsd:string`, and a tagged one `rdf:langString`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Literal {
    pub lexical: Box<str>,
    pub datatype: Name,
    pub language: Option<Box<str>>,
}

/// A data range without Boolean structure. `rdfs:Literal` is no atom: it is [`super::Concept::THING`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum DataAtom {
    Datatype(Name),
    /// A datatype narrowed by facets, such as `xsd:minInclusive`.
    Restricted(Name, Box<[(Name, Literal)]>),
    /// The range of exactly one value.
    Value(Literal),
}
