//! Facts, rules and queries, with molecules taken apart into atoms.
//!
//! A fact is a row of words: its [`Relation`], then one symbol for each column. A method's columns are the object,
//! the method, the parameters and the value.

use smallvec::SmallVec;

use super::symbols::{Symbol, Symbols};

/// What kind of fact a row is. It fixes the number of columns.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Relation(pub u32);

impl Relation {
    /// `o isa c`, as stated by a fact or the head of a rule.
    pub const ISA_LINK: Self = Self(0);
    /// `d :: c`, likewise.
    pub const SUB_LINK: Self = Self(1);
    /// `o isa c` by any chain of links. It is derived only where a body or a query can ask for it.
    pub const ISA: Self = Self(2);
    /// `d :: c`, likewise.
    pub const SUB: Self = Self(3);
    pub const LINKS: [Self; 2] = [Self::ISA_LINK, Self::SUB_LINK];
    const DEMANDS: u32 = 4;
    const METHODS: u32 = 8;

    pub fn method(parameters: usize, inheritable: bool) -> Self {
        Self(Self::METHODS + 2 * parameters as u32 + u32::from(inheritable))
    }

    /// The relation of the constants for which `self`, `ISA` or `SUB`, is wanted with that constant in `column`.
    pub fn demand(self, column: usize) -> Self {
        Self(Self::DEMANDS + 2 * (self.0 % 2) + column as u32)
    }

    /// The links that `self`, `ISA` or `SUB`, starts with.
    pub fn link(self) -> Self {
        Self(self.0 % 2)
    }

    pub fn is_link(self) -> bool {
        self.0 < Self::ISA.0
    }

    pub fn is_closure(self) -> bool {
        self == Self::ISA || self == Self::SUB
    }

    pub fn is_demand(self) -> bool {
        (Self::DEMANDS..Self::METHODS).contains(&self.0)
    }

    pub fn is_method(self) -> bool {
        self.0 >= Self::METHODS
    }

    pub fn is_inheritable(self) -> bool {
        self.is_method() && self.0 % 2 == 1
    }

    /// The method relation with the same number of parameters, and the given arrow.
    pub fn with_arrow(self, inheritable: bool) -> Self {
        Self(self.0 & !1 | u32::from(inheritable))
    }

    pub fn columns(self) -> usize {
        match self.0 {
            0..Self::DEMANDS => 2,
            Self::DEMANDS..Self::METHODS => 1,
            method => 3 + (method - Self::METHODS) as usize / 2,
        }
    }
}

/// A fact as it is written.
pub(super) fn written(row: &[u32], symbols: &Symbols) -> String {
    let (relation, text) = (Relation(row[0]), |column: usize| symbols.text(row[column]));
    if !relation.is_method() {
        let operator = if relation.link() == Relation::ISA_LINK { "isa" } else { "::" };
        return format!("{} {operator} {}", text(1), text(2));
    }
    let parameters: Vec<_> = (3..row.len() - 1).map(text).collect();
    let parameters = if parameters.is_empty() { String::new() } else { format!("@({})", parameters.join(", ")) };
    let arrow = if relation.is_inheritable() { "*->" } else { "->" };
    format!("{}[{}{parameters} {arrow} {}]", text(1), text(2), text(row.len() - 1))
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Term {
    Constant(Symbol),
    Variable(u32),
}

impl Term {
    /// Its symbol, or `NONE` for a variable that is not bound.
    pub fn value(self, bindings: &[Symbol]) -> Symbol {
        match self {
            Self::Constant(symbol) => symbol,
            Self::Variable(variable) => bindings[variable as usize],
        }
    }

    pub fn constant(self) -> Option<Symbol> {
        if let Self::Constant(symbol) = self { Some(symbol) } else { None }
    }
}

/// An atom, which may have variables.
#[derive(Clone, Debug)]
pub(super) struct Pattern {
    pub relation: Relation,
    pub terms: SmallVec<[Term; 4]>,
}

impl Pattern {
    pub fn new(relation: Relation, terms: &[Term]) -> Self {
        Self { relation, terms: terms.into() }
    }

    pub fn row(&self, bindings: &[Symbol]) -> impl Iterator<Item = u32> {
        std::iter::once(self.relation.0).chain(self.terms.iter().map(|term| term.value(bindings)))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Comparison {
    Equal,
    Unequal,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

impl Comparison {
    pub fn holds(self, left: Symbol, right: Symbol, symbols: &Symbols) -> bool {
        let order = || symbols.compare(left, right);
        match self {
            Self::Equal => left == right,
            Self::Unequal => left != right,
            Self::Less => order().is_some_and(|order| order.is_lt()),
            Self::AtMost => order().is_some_and(|order| order.is_le()),
            Self::Greater => order().is_some_and(|order| order.is_gt()),
            Self::AtLeast => order().is_some_and(|order| order.is_ge()),
        }
    }
}

/// A conjunction in which every variable of a test occurs in an atom.
#[derive(Clone, Debug, Default)]
pub(super) struct Body {
    pub atoms: Vec<Pattern>,
    pub tests: Vec<(Term, Comparison, Term)>,
    /// One more than the greatest variable.
    pub variables: usize,
}

#[derive(Clone, Debug)]
pub(super) struct Rule {
    pub heads: Vec<Pattern>,
    pub body: Body,
    /// `None` for the rules that close the hierarchy.
    pub line: Option<u32>,
}

#[derive(Clone, Debug)]
pub(super) struct Query {
    pub text: String,
    pub body: Body,
    /// The variables that an answer shows, sorted by name.
    pub names: Vec<String>,
    /// What each of them stands for.
    pub shown: Vec<Term>,
    /// `None` for a query that is not in the file.
    pub line: Option<u32>,
}

/// Rows that lie end to end.
pub(super) fn rows(mut words: &[u32]) -> impl Iterator<Item = &[u32]> {
    std::iter::from_fn(move || words.split_off(..1 + Relation(*words.first()?).columns()))
}
