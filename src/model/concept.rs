//! Hash-consed concepts.
//!
//! A concept is a stored shape or its complement, told apart by the lowest bit of its id. Negation is
//! therefore free, and concepts with one negation normal form have one id, whatever the order and
//! nesting of their conjunctions. Data ranges are concepts too, built from [`Shape::Data`].

use std::hash::BuildHasher;
use std::ops::Not;

use hashbrown::{DefaultHashBuilder, HashMap, HashTable};
use smallvec::SmallVec;

use super::{DataAtom, Name};

/// An object property, its inverse, or a data property.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Role(u32);

impl Role {
    pub fn named(name: Name) -> Self {
        Self((name.index() as u32) << 1)
    }

    pub fn name(self) -> Name {
        Name::from_index((self.0 >> 1) as usize)
    }

    pub fn is_inverse(self) -> bool {
        self.0 & 1 == 1
    }

    pub fn inverse(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// A class expression or a data range. `!concept` is its complement.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Concept(u32);

impl Concept {
    pub const THING: Self = Self(0);
    pub const NOTHING: Self = Self(1);

    /// Dense and below [`Concepts::len`]. A concept's parts have lower indices than it has.
    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub fn from_index(index: usize) -> Self {
        Self(index as u32)
    }

    /// Whether this is the complement of its [`Shape`].
    pub fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    /// This concept or its complement: the one that is not negated.
    pub fn positive(self) -> Self {
        Self(self.0 & !1)
    }

    pub fn negated_if(self, negate: bool) -> Self {
        Self(self.0 ^ u32::from(negate))
    }
}

impl Not for Concept {
    type Output = Self;

    fn not(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// The form of a concept that is not negated. The comments give the reading of a negated one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Shape<'a> {
    /// `Nothing`.
    Thing,
    Class(Name),
    /// `{a}`.
    Nominal(Name),
    /// Two or more operands, sorted. The `or` of their complements.
    And(&'a [Concept]),
    /// `r min n C` with n ≥ 1, which is `some` for 1. `r only not C` for 1, and else `r max n-1 C`.
    AtLeast(u32, Role, Concept),
    /// `r typical-only not C`.
    TypicalSome(Role, Concept),
    HasSelf(Role),
    /// An atomic data range: see [`Concepts::data_atom`].
    Data(u32),
}

impl Shape<'_> {
    /// The concepts directly inside.
    pub fn parts(&self) -> &[Concept] {
        match self {
            Shape::And(operands) => operands,
            Shape::AtLeast(_, _, filler) | Shape::TypicalSome(_, filler) => std::slice::from_ref(filler),
            _ => &[],
        }
    }
}

#[derive(Clone, Copy, Debug)]
enum Stored {
    Flat(Shape<'static>),
    And(u32, u32),
}

/// The table of concepts. Its constructors simplify only what is trivial, such as `C and Thing`.
#[derive(Clone, Debug)]
pub(crate) struct Concepts {
    shapes: Vec<Stored>,
    operands: Vec<Concept>,
    /// Each concept beside its hash, so that growing the table does not read the shapes again.
    table: HashTable<(u32, Concept)>,
    /// The concept of each class name, or `THING`: names are most of all concepts, and need no hashing.
    classes: Vec<Concept>,
    hasher: DefaultHashBuilder,
    data_atoms: Vec<DataAtom>,
    data_index: HashMap<DataAtom, u32>,
}

impl Default for Concepts {
    fn default() -> Self {
        Self {
            shapes: vec![Stored::Flat(Shape::Thing)],
            operands: Vec::new(),
            table: HashTable::new(),
            classes: Vec::new(),
            hasher: DefaultHashBuilder::default(),
            data_atoms: Vec::new(),
            data_index: HashMap::new(),
        }
    }
}

/// Widens a stored hash: the table reads both its top and its bottom bits.
fn widen(hash: u32) -> u64 {
    u64::from(hash) << 32 | u64::from(hash)
}

impl Concepts {
    /// One more than the highest index of a concept.
    pub fn len(&self) -> usize {
        self.shapes.len() * 2
    }

    /// The length of all conjunctions together.
    pub fn stored_operands(&self) -> usize {
        self.operands.len()
    }

    /// The shape of `concept.positive()`: the caller minds [`Concept::is_negated`].
    pub fn shape(&self, concept: Concept) -> Shape<'_> {
        match self.shapes[concept.index() >> 1] {
            Stored::Flat(shape) => shape,
            Stored::And(start, end) => Shape::And(&self.operands[start as usize..end as usize]),
        }
    }

    /// The name of a concept that is just a class name.
    pub fn as_class(&self, concept: Concept) -> Option<Name> {
        match self.shape(concept) {
            Shape::Class(name) if !concept.is_negated() => Some(name),
            _ => None,
        }
    }

    /// The operands of a conjunction; none for `Thing`; or else the concept itself.
    pub fn conjuncts(&self, concept: Concept) -> SmallVec<[Concept; 4]> {
        match self.shape(concept) {
            Shape::And(operands) if !concept.is_negated() => operands.into(),
            _ if concept == Concept::THING => SmallVec::new(),
            _ => SmallVec::from_slice(&[concept]),
        }
    }

    pub fn data_atom(&self, index: u32) -> &DataAtom {
        &self.data_atoms[index as usize]
    }

    fn push(&mut self, stored: Stored) -> Concept {
        self.shapes.push(stored);
        Concept::from_index(self.len() - 2)
    }

    fn intern(&mut self, shape: Shape<'_>, store: impl FnOnce(&mut Vec<Concept>) -> Stored) -> Concept {
        let hash = self.hasher.hash_one(shape) as u32;
        if let Some(&(_, known)) = self.table.find(widen(hash), |entry| entry.0 == hash && self.shape(entry.1) == shape)
        {
            return known;
        }
        let stored = store(&mut self.operands);
        let concept = self.push(stored);
        self.table.insert_unique(widen(hash), (hash, concept), |entry| widen(entry.0));
        concept
    }

    fn flat(&mut self, shape: Shape<'static>) -> Concept {
        self.intern(shape, |_| Stored::Flat(shape))
    }

    /// A named class. `owl:Thing` and `owl:Nothing` are the constants of [`Concept`], not names.
    pub fn class(&mut self, name: Name) -> Concept {
        if self.classes.len() <= name.index() {
            self.classes.resize(name.index() + 1, Concept::THING);
        }
        if self.classes[name.index()] == Concept::THING {
            self.classes[name.index()] = self.push(Stored::Flat(Shape::Class(name)));
        }
        self.classes[name.index()]
    }

    pub fn nominal(&mut self, individual: Name) -> Concept {
        self.flat(Shape::Nominal(individual))
    }

    pub fn and(&mut self, operands: impl IntoIterator<Item = Concept>) -> Concept {
        let mut flat = SmallVec::<[Concept; 8]>::new();
        for operand in operands {
            match Some(operand).filter(|operand| !operand.is_negated()).map(|operand| self.shape(operand)) {
                Some(Shape::And(inner)) => flat.extend_from_slice(inner),
                Some(Shape::Thing) => {}
                _ => flat.push(operand),
            }
        }
        flat.sort_unstable();
        flat.dedup();
        if flat.first() == Some(&Concept::NOTHING) {
            return Concept::NOTHING;
        }
        match flat[..] {
            [] => Concept::THING,
            [only] => only,
            _ => self.intern(Shape::And(&flat), |stored| {
                stored.extend_from_slice(&flat);
                Stored::And((stored.len() - flat.len()) as u32, stored.len() as u32)
            }),
        }
    }

    pub fn or(&mut self, operands: impl IntoIterator<Item = Concept>) -> Concept {
        !self.and(operands.into_iter().map(Not::not))
    }

    /// `not antecedent or consequent`: the materialisation of an inclusion.
    pub fn implies(&mut self, antecedent: Concept, consequent: Concept) -> Concept {
        self.or([!antecedent, consequent])
    }

    pub fn at_least(&mut self, number: u32, role: Role, filler: Concept) -> Concept {
        match (number, filler) {
            (0, _) => Concept::THING,
            (_, Concept::NOTHING) => Concept::NOTHING,
            _ => self.flat(Shape::AtLeast(number, role, filler)),
        }
    }

    /// `number` must be below `u32::MAX`.
    pub fn at_most(&mut self, number: u32, role: Role, filler: Concept) -> Concept {
        !self.at_least(number + 1, role, filler)
    }

    /// `number` must be below `u32::MAX`.
    pub fn exactly(&mut self, number: u32, role: Role, filler: Concept) -> Concept {
        let bounds = [self.at_least(number, role, filler), self.at_most(number, role, filler)];
        self.and(bounds)
    }

    pub fn some(&mut self, role: Role, filler: Concept) -> Concept {
        self.at_least(1, role, filler)
    }

    pub fn only(&mut self, role: Role, filler: Concept) -> Concept {
        !self.some(role, !filler)
    }

    /// `role value individual`.
    pub fn value(&mut self, role: Role, individual: Name) -> Concept {
        let nominal = self.nominal(individual);
        self.some(role, nominal)
    }

    pub fn typical_some(&mut self, role: Role, filler: Concept) -> Concept {
        self.flat(Shape::TypicalSome(role, filler))
    }

    pub fn typical_only(&mut self, role: Role, filler: Concept) -> Concept {
        !self.typical_some(role, !filler)
    }

    pub fn has_self(&mut self, role: Role) -> Concept {
        self.flat(Shape::HasSelf(Role::named(role.name())))
    }

    pub fn data(&mut self, atom: DataAtom) -> Concept {
        let index = *self.data_index.entry(atom).or_insert_with_key(|atom| {
            self.data_atoms.push(atom.clone());
            self.data_atoms.len() as u32 - 1
        });
        self.flat(Shape::Data(index))
    }
}
