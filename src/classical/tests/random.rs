//! Random knowledge bases, in a syntax tree of their own: the naive reasoners share no code with the real one.

use std::fmt;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::strategy::Union;

/// A role by its number, and whether it is inverted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct R(pub usize, pub bool);

impl R {
    pub fn inverse(self) -> Self {
        Self(self.0, !self.1)
    }
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum C {
    Thing,
    Name(usize),
    Nominal(usize),
    Not(Box<C>),
    And(Box<C>, Box<C>),
    Min(usize, R, Box<C>),
    Loop(usize),
}

impl C {
    pub fn negated(self) -> C {
        match self {
            C::Not(inner) => *inner,
            _ => C::Not(self.into()),
        }
    }

    pub fn and(self, other: C) -> C {
        C::And(self.into(), other.into())
    }

    pub fn or(self, other: C) -> C {
        self.negated().and(other.negated()).negated()
    }
}

#[derive(Clone)]
pub(crate) enum Ax {
    Isa(C, C),
    Usually(C, C),
    Instance(usize, C),
    Related(usize, usize, usize),
    SubRole(R, R),
    Transitive(usize),
    Chain(R, R, R),
    DisjointRoles(R, R),
}

pub(crate) const NAMES: usize = 4;
pub(crate) const ROLES: usize = 3;
pub(crate) const INDIVIDUALS: usize = 3;

impl fmt::Display for R {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}r{}", if self.1 { "inverse " } else { "" }, self.0)
    }
}

impl fmt::Debug for C {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            C::Thing => write!(f, "Thing"),
            C::Name(name) => write!(f, "A{name}"),
            C::Nominal(individual) => write!(f, "{{a{individual}}}"),
            C::Not(inner) => write!(f, "not {inner:?}"),
            C::And(left, right) => write!(f, "({left:?} and {right:?})"),
            C::Min(1, role, filler) => write!(f, "({role} some {filler:?})"),
            C::Min(number, role, filler) => write!(f, "({role} min {number} {filler:?})"),
            C::Loop(role) => write!(f, "(r{role} Self)"),
        }
    }
}

impl fmt::Debug for Ax {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Ax::Isa(sub, sup) => write!(f, "{sub:?} isa {sup:?}"),
            Ax::Usually(sub, sup) => write!(f, "{sub:?} usually {sup:?}"),
            Ax::Instance(individual, class) => write!(f, "a{individual} inst-of {class:?}"),
            Ax::Related(role, from, to) => write!(f, "r{role}(a{from}, a{to})"),
            Ax::SubRole(sub, sup) => write!(f, "{sub} subrole-of {sup}"),
            Ax::Transitive(role) => write!(f, "transitive r{role}"),
            Ax::Chain(first, second, sup) => write!(f, "{first} then {second} subrole-of {sup}"),
            Ax::DisjointRoles(one, other) => write!(f, "disjoint-roles {one}, {other}"),
        }
    }
}

/// A knowledge base in `.kb` syntax, which declares every name.
pub(crate) fn text(axioms: &[Ax]) -> String {
    let names = |kind: &str, letter: char, count: usize| {
        (0..count).map(|n| format!("{kind} {letter}{n}\n")).collect::<String>()
    };
    let declared = names("class", 'A', NAMES) + &names("role", 'r', ROLES) + &names("individual", 'a', INDIVIDUALS);
    axioms.iter().fold(declared, |text, axiom| text + &format!("{axiom:?}\n"))
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Logic {
    Network,
    Propositional,
    Shi,
    Shiq,
    Sroiq,
}

fn role() -> impl Strategy<Value = R> + Clone {
    (0..2usize, proptest::bool::weighted(0.35)).prop_map(|(role, inverse)| R(role, inverse))
}

fn signed(concept: impl Strategy<Value = C>) -> impl Strategy<Value = C> {
    (concept, proptest::bool::weighted(0.4)).prop_map(|(concept, not)| if not { concept.negated() } else { concept })
}

pub(crate) fn concept(logic: Logic) -> BoxedStrategy<C> {
    let mut leaves = vec![(12, (0..NAMES).prop_map(C::Name).boxed()), (1, Just(C::Thing).boxed())];
    if logic == Logic::Sroiq {
        leaves.extend([(4, (0..INDIVIDUALS).prop_map(C::Nominal).boxed()), (1, (0..2usize).prop_map(C::Loop).boxed())]);
    }
    let leaf = signed(Union::new_weighted(leaves)).boxed();
    if logic == Logic::Network {
        return leaf;
    }
    let grow = move |inner: BoxedStrategy<C>| {
        let mut ways = vec![(3, (inner.clone(), inner.clone()).prop_map(|(left, right)| left.and(right)).boxed())];
        if logic >= Logic::Shi {
            // The third role is the one that chains imply, and so it cannot be counted.
            let any = prop_oneof![3 => role(), 1 => any::<bool>().prop_map(|inverse| R(2, inverse))];
            ways.push((4, (any, inner.clone()).prop_map(|(role, filler)| C::Min(1, role, filler.into())).boxed()));
        }
        if logic >= Logic::Shiq {
            let filler = prop_oneof![2 => inner, 1 => Just(C::Thing)];
            ways.push((
                4,
                (prop_oneof![3 => Just(2), 1 => Just(3)], role(), filler)
                    .prop_map(|(n, r, c)| C::Min(n, r, c.into()))
                    .boxed(),
            ));
        }
        signed(Union::new_weighted(ways))
    };
    leaf.prop_recursive(3, 5, 2, grow).boxed()
}

/// Strict axioms. The chains are regular, and imply only the third role.
pub(crate) fn axioms(logic: Logic, most: usize) -> impl Strategy<Value = Vec<Ax>> {
    let (class, individual, top) = (concept(logic), || 0..INDIVIDUALS, R(2, false));
    let left = prop_oneof![(0..NAMES).prop_map(C::Name), class.clone()];
    let mut kinds = vec![
        (12, (left, class.clone()).prop_map(|(sub, sup)| Ax::Isa(sub, sup)).boxed()),
        (3, (individual(), class).prop_map(|(a, class)| Ax::Instance(a, class)).boxed()),
    ];
    if logic >= Logic::Shi {
        kinds.extend([
            (3, (0..ROLES, individual(), individual()).prop_map(|(role, a, b)| Ax::Related(role, a, b)).boxed()),
            (2, (role(), prop_oneof![role(), Just(top)]).prop_map(|(sub, sup)| Ax::SubRole(sub, sup)).boxed()),
            (1, Just(Ax::Transitive(2)).boxed()),
        ]);
    }
    if logic == Logic::Sroiq {
        let chain = prop_oneof![(role(), role()), (Just(top), role()), (role(), Just(top))];
        kinds.push((2, chain.prop_map(move |(first, second)| Ax::Chain(first, second, top)).boxed()));
        kinds.push((1, (role(), role()).prop_map(|(one, other)| Ax::DisjointRoles(one, other)).boxed()));
    }
    vec(Union::new_weighted(kinds), 0..=most)
}
