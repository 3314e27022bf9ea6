//! The keywords of `.kb`, which include those of Manchester syntax's expressions.

use crate::model::Characteristic;

/// A keyword, whatever its spelling. The order groups them by where they stand.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Keyword {
    None,
    Not,
    Inverse,
    // After a role.
    Some,
    Only,
    Min,
    Max,
    Exactly,
    Value,
    TypicalSome,
    TypicalOnly,
    HasSelf,
    // After a concept or a name.
    And,
    Or,
    Isa,
    Equals,
    Disjoint,
    Usually,
    UsuallyEquals,
    UsuallyDisjoint,
    DisjointUnionOf,
    UsuallyDisjointUnionOf,
    HasKey,
    InstOf,
    Presumably,
    SameAs,
    DifferentFrom,
    SubroleOf,
    Then,
    InverseOf,
    Domain,
    Range,
    Label,
    // At the start of a statement.
    Default,
    Prefix,
    Import,
    Ontology,
    Class,
    Role,
    DataRole,
    Individual,
    Datatype,
    AllEqual,
    AllDisjoint,
    UsuallyAllEqual,
    UsuallyAllDisjoint,
    AllSame,
    AllDifferent,
    EqualRoles,
    DisjointRoles,
    /// [`characteristic`] tells which.
    Characteristic,
}

const LONGEST: usize = "usually-disjoint-union-of".len();

impl Keyword {
    /// The keyword that a word spells, in any case.
    pub fn of(word: &str) -> Self {
        let word = word.as_bytes();
        if word.len() > LONGEST || !word.last().is_some_and(u8::is_ascii_alphabetic) {
            return Self::None;
        }
        let mut lower = [0; LONGEST];
        lower.iter_mut().zip(word).for_each(|(lower, byte)| *lower = byte.to_ascii_lowercase());
        match &lower[..word.len()] {
            b"not" => Self::Not,
            b"inverse" => Self::Inverse,
            b"some" => Self::Some,
            b"only" => Self::Only,
            b"min" => Self::Min,
            b"max" => Self::Max,
            b"exactly" => Self::Exactly,
            b"value" => Self::Value,
            b"typical-some" => Self::TypicalSome,
            b"typical-only" => Self::TypicalOnly,
            b"self" => Self::HasSelf,
            b"and" | b"that" => Self::And,
            b"or" => Self::Or,
            b"isa" | b"subclassof" => Self::Isa,
            b"equals" | b"equivalentto" => Self::Equals,
            b"disjoint" | b"disjointwith" => Self::Disjoint,
            b"usually" | b"usuallysubclassof" => Self::Usually,
            b"usually-equals" => Self::UsuallyEquals,
            b"usually-disjoint" => Self::UsuallyDisjoint,
            b"disjoint-union-of" => Self::DisjointUnionOf,
            b"usually-disjoint-union-of" => Self::UsuallyDisjointUnionOf,
            b"has-key" => Self::HasKey,
            b"inst-of" => Self::InstOf,
            b"presumably" => Self::Presumably,
            b"same-as" => Self::SameAs,
            b"different-from" => Self::DifferentFrom,
            b"subrole-of" => Self::SubroleOf,
            b"then" => Self::Then,
            b"inverse-of" => Self::InverseOf,
            b"domain" => Self::Domain,
            b"range" => Self::Range,
            b"label" => Self::Label,
            b"default" => Self::Default,
            b"prefix" => Self::Prefix,
            b"import" => Self::Import,
            b"ontology" => Self::Ontology,
            b"class" => Self::Class,
            b"role" => Self::Role,
            b"data-role" => Self::DataRole,
            b"individual" => Self::Individual,
            b"datatype" => Self::Datatype,
            b"all-equal" => Self::AllEqual,
            b"all-disjoint" => Self::AllDisjoint,
            b"usually-all-equal" => Self::UsuallyAllEqual,
            b"usually-all-disjoint" => Self::UsuallyAllDisjoint,
            b"all-same" => Self::AllSame,
            b"all-different" => Self::AllDifferent,
            b"equal-roles" => Self::EqualRoles,
            b"disjoint-roles" => Self::DisjointRoles,
            lower if characteristic(lower).is_some() => Self::Characteristic,
            _ => Self::None,
        }
    }

    pub fn follows_role(self) -> bool {
        (Self::Some..=Self::HasSelf).contains(&self)
    }

    pub fn follows_concept(self) -> bool {
        (Self::And..=Self::Label).contains(&self)
    }

    /// Whether something must stand before this keyword.
    pub fn is_infix(self) -> bool {
        self.follows_role() || self.follows_concept()
    }

    pub fn opens_statement(self) -> bool {
        self >= Self::Default
    }
}

/// The characteristic of roles that a word names, in any case.
pub(crate) fn characteristic(word: &[u8]) -> Option<Characteristic> {
    const NAMES: [(&[u8], Characteristic); 8] = [
        (b"transitive", Characteristic::Transitive),
        (b"symmetric", Characteristic::Symmetric),
        (b"asymmetric", Characteristic::Asymmetric),
        (b"reflexive", Characteristic::Reflexive),
        (b"irreflexive", Characteristic::Irreflexive),
        (b"functional", Characteristic::Functional),
        (b"inverse-functional", Characteristic::InverseFunctional),
        (b"inversefunctional", Characteristic::InverseFunctional),
    ];
    NAMES.iter().find(|known| word.eq_ignore_ascii_case(known.0)).map(|known| known.1)
}
