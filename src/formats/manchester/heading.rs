//! The words with a colon that divide a Manchester document.

use crate::formats::spelt::spelt_enum;
use crate::model::Kind;

spelt_enum! {
    /// Those that stand alone come first, then frames, then the sections of frames.
    Heading:
    Prefix Ontology Import EquivalentClasses DisjointClasses EquivalentProperties DisjointProperties SameIndividual
    DifferentIndividuals Rule Class ObjectProperty DataProperty AnnotationProperty Individual Datatype Annotations
    SubClassOf SuperClassOf EquivalentTo DisjointWith DisjointUnionOf HasKey Individuals Domain Range Characteristics
    SubPropertyOf SuperPropertyOf InverseOf SubPropertyChain Types Facts SameAs DifferentFrom
}

pub(super) const FRAMES: [(Heading, Kind); 6] = [
    (Heading::Class, Kind::Class),
    (Heading::ObjectProperty, Kind::ObjectProperty),
    (Heading::DataProperty, Kind::DataProperty),
    (Heading::AnnotationProperty, Kind::AnnotationProperty),
    (Heading::Individual, Kind::Individual),
    (Heading::Datatype, Kind::Datatype),
];

impl Heading {
    /// The kind of name whose frame this opens.
    pub fn frame(self) -> Option<Kind> {
        FRAMES.iter().find(|frame| frame.0 == self).map(|frame| frame.1)
    }

    /// Whether this can be a section in the frame of a name of this kind.
    pub fn belongs_to(self, kind: Kind) -> bool {
        use Heading::*;
        match kind {
            Kind::Class => (SubClassOf..=Individuals).contains(&self),
            Kind::ObjectProperty => {
                matches!(self, EquivalentTo | DisjointWith) || (Domain..=SubPropertyChain).contains(&self)
            }
            Kind::DataProperty => {
                matches!(self, EquivalentTo | DisjointWith) || (Domain..=SuperPropertyOf).contains(&self)
            }
            Kind::AnnotationProperty => matches!(self, Domain | Range | SubPropertyOf | SuperPropertyOf),
            Kind::Individual => self >= Types,
            Kind::Datatype => self == EquivalentTo,
        }
    }
}
