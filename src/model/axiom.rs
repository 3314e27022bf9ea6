//! Axioms, with room for every logical axiom of OWL 2, and the questions asked of them.

use smallvec::{SmallVec, smallvec};

use super::{Concept, Concepts, Name, Role};

/// Where a statement was read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Position {
    /// An index into [`super::Ontology::files`].
    pub file: u32,
    /// Counted from 1.
    pub line: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Characteristic {
    Transitive,
    Symmetric,
    Asymmetric,
    Reflexive,
    Irreflexive,
    Functional,
    InverseFunctional,
}

/// A logical axiom. Role axioms serve object and data properties alike: the [`super::Kind`] of the name decides.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Axiom {
    SubClass(Concept, Concept),
    Equivalent(Box<[Concept]>),
    /// Pairwise.
    Disjoint(Box<[Concept]>),
    DisjointUnion(Concept, Box<[Concept]>),
    SubRole(Role, Role),
    /// Two or more roles in a row imply the other.
    Chain(Box<[Role]>, Role),
    EquivalentRoles(Box<[Role]>),
    InverseRoles(Role, Role),
    /// Pairwise.
    DisjointRoles(Box<[Role]>),
    Domain(Role, Concept),
    Range(Role, Concept),
    Characteristic(Characteristic, Role),
    /// Also data assertions: `a` has the value `v` for `p` when it is an instance of `p some {v}`.
    Instance(Name, Concept),
    Related(Role, Name, Name),
    NotRelated(Role, Name, Name),
    Same(Box<[Name]>),
    /// Pairwise.
    Different(Box<[Name]>),
    Key(Concept, Box<[Role]>),
    DatatypeDefinition(Name, Concept),
    /// A Reiter default.
    Default {
        prerequisite: Concept,
        justifications: Box<[Concept]>,
        consequent: Concept,
    },
    /// A SWRL rule.
    Rule(Box<Rule>),
    /// Logical content that could not be read, such as a leftover triple, as text for a message.
    Unreadable(Box<str>),
}

/// A rule, kept as far as is needed to tell whether it could matter.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Rule {
    /// What must be non-empty for the body to match. A role atom over `r` is `r some Thing`.
    pub body: Vec<Concept>,
    /// Likewise, what the head speaks of.
    pub head: Vec<Concept>,
    /// The rule for a message.
    pub text: String,
}

/// An axiom as a knowledge base states it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Statement {
    pub axiom: Axiom,
    /// Whether it holds only usually. Readers set this on class axioms alone.
    pub defeasible: bool,
    pub position: Position,
}

impl Axiom {
    /// The defaults, as antecedent and consequent, that a class axiom stands for when it is defeasible.
    pub fn as_defaults(&self, concepts: &mut Concepts) -> SmallVec<[(Concept, Concept); 2]> {
        let pairs = |all: &[Concept]| -> Vec<(Concept, Concept)> {
            all.iter().enumerate().flat_map(|(i, &c)| all[i + 1..].iter().map(move |&d| (c, d))).collect()
        };
        match self {
            &Axiom::SubClass(sub, sup) => smallvec![(sub, sup)],
            Axiom::Equivalent(all) => pairs(all).into_iter().flat_map(|(c, d)| [(c, d), (d, c)]).collect(),
            Axiom::Disjoint(all) => {
                pairs(all).into_iter().map(|(c, d)| (concepts.or([c, d]), !concepts.and([c, d]))).collect()
            }
            Axiom::DisjointUnion(whole, parts) => {
                let union = concepts.or(parts.iter().copied());
                let mut defaults = Axiom::Disjoint(parts.clone()).as_defaults(concepts);
                defaults.extend([(*whole, union), (union, *whole)]);
                defaults
            }
            _ => SmallVec::new(),
        }
    }

    /// The concepts that stand directly in this axiom.
    pub fn concepts(&self) -> SmallVec<[Concept; 4]> {
        match self {
            &Axiom::SubClass(sub, sup) => smallvec![sub, sup],
            Axiom::Equivalent(all) | Axiom::Disjoint(all) => all[..].into(),
            Axiom::DisjointUnion(whole, parts) => [whole].into_iter().chain(parts).copied().collect(),
            &(Axiom::Domain(_, concept)
            | Axiom::Range(_, concept)
            | Axiom::Instance(_, concept)
            | Axiom::Key(concept, _)
            | Axiom::DatatypeDefinition(_, concept)) => smallvec![concept],
            Axiom::Default { prerequisite, justifications, consequent } => {
                [prerequisite, consequent].into_iter().chain(justifications).copied().collect()
            }
            Axiom::Rule(rule) => rule.body.iter().chain(&rule.head).copied().collect(),
            _ => SmallVec::new(),
        }
    }

    /// The roles that stand directly in this axiom, outside its concepts.
    pub fn roles(&self) -> SmallVec<[Role; 4]> {
        match self {
            &(Axiom::SubRole(first, second) | Axiom::InverseRoles(first, second)) => smallvec![first, second],
            Axiom::Chain(chain, sup) => chain.iter().chain([sup]).copied().collect(),
            Axiom::EquivalentRoles(all) | Axiom::DisjointRoles(all) | Axiom::Key(_, all) => all[..].into(),
            &(Axiom::Domain(role, _)
            | Axiom::Range(role, _)
            | Axiom::Characteristic(_, role)
            | Axiom::Related(role, ..)
            | Axiom::NotRelated(role, ..)) => smallvec![role],
            _ => SmallVec::new(),
        }
    }

    /// The individuals that this axiom is about: none unless it is an assertion.
    pub fn individuals(&self) -> SmallVec<[Name; 4]> {
        match self {
            &Axiom::Instance(individual, _) => smallvec![individual],
            &(Axiom::Related(_, from, to) | Axiom::NotRelated(_, from, to)) => smallvec![from, to],
            Axiom::Same(all) | Axiom::Different(all) => all[..].into(),
            _ => SmallVec::new(),
        }
    }
}

/// A query, with its names resolved.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Question {
    Isa(Concept, Concept),
    Equals(Concept, Concept),
    Disjoint(Concept, Concept),
    Usually(Concept, Concept),
    UsuallyEquals(Concept, Concept),
    UsuallyDisjoint(Concept, Concept),
    InstanceOf(Name, Concept),
    Presumably(Name, Concept),
}

impl Question {
    /// Its two sides. An individual stands as its nominal.
    pub fn concepts(self, concepts: &mut Concepts) -> [Concept; 2] {
        match self {
            Question::InstanceOf(individual, class) | Question::Presumably(individual, class) => {
                [concepts.nominal(individual), class]
            }
            Question::Isa(left, right)
            | Question::Equals(left, right)
            | Question::Disjoint(left, right)
            | Question::Usually(left, right)
            | Question::UsuallyEquals(left, right)
            | Question::UsuallyDisjoint(left, right) => [left, right],
        }
    }

    /// Whether it asks what is certain.
    pub fn is_strict(self) -> bool {
        matches!(self, Question::Isa(..) | Question::Equals(..) | Question::Disjoint(..) | Question::InstanceOf(..))
    }
}
