//! Interned names. One name may be of several kinds at once, as OWL's punning allows.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};

/// A full IRI, a plain word where the format has no IRIs, or `_:…` for an anonymous individual.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Name(u32);

impl Name {
    /// `owl:topObjectProperty`.
    pub const TOP_ROLE: Self = Self(0);
    /// `owl:bottomObjectProperty`.
    pub const BOTTOM_ROLE: Self = Self(1);
    /// `owl:topDataProperty`.
    pub const TOP_DATA_ROLE: Self = Self(2);
    /// `owl:bottomDataProperty`.
    pub const BOTTOM_DATA_ROLE: Self = Self(3);

    /// Dense, from 0, in order of interning.
    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub fn from_index(index: usize) -> Self {
        Self(index as u32)
    }

    pub fn is_built_in(self) -> bool {
        self <= Self::BOTTOM_DATA_ROLE
    }
}

/// What a name stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Kind {
    Class,
    ObjectProperty,
    DataProperty,
    AnnotationProperty,
    Individual,
    Datatype,
}

/// The table of names.
#[derive(Clone, Debug)]
pub(crate) struct Names {
    text: String,
    ends: Vec<usize>,
    kinds: Vec<u8>,
    table: HashTable<(Key, Name)>,
    hasher: DefaultHashBuilder,
}

impl Default for Names {
    fn default() -> Self {
        let mut names = Self {
            text: String::new(),
            ends: vec![0],
            kinds: Vec::new(),
            table: HashTable::new(),
            hasher: DefaultHashBuilder::default(),
        };
        for (local, kind) in [
            ("topObjectProperty", Kind::ObjectProperty),
            ("bottomObjectProperty", Kind::ObjectProperty),
            ("topDataProperty", Kind::DataProperty),
            ("bottomDataProperty", Kind::DataProperty),
        ] {
            names.declare(&format!("http://www.w3.org/2002/07/owl#{local}"), kind);
        }
        names
    }
}

/// A text of up to eight bytes itself, or else its hash. Most look-ups and all growth then leave the text unread,
/// which in a large ontology saves two cache misses each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Key([u8; 8]);

impl Key {
    /// No UTF-8 text has this byte. It pads a short text. A hash has it first and 0 last, unlike any text.
    const FILL: u8 = 0xff;

    fn of(text: &str, hasher: &DefaultHashBuilder) -> Self {
        let packed = match text.len() {
            ..=8 => text.bytes().rev().fold(u64::MAX, |packed, byte| packed << 8 | u64::from(byte)),
            _ => hasher.hash_one(text) >> 8 | u64::from(Self::FILL),
        };
        Self(packed.to_le_bytes())
    }

    fn hash(self, hasher: &DefaultHashBuilder) -> u64 {
        hasher.hash_one(u64::from_le_bytes(self.0))
    }
}

impl Names {
    /// The name with this text, which is of no kind if it is new.
    pub fn intern(&mut self, text: &str) -> Name {
        let key = Key::of(text, &self.hasher);
        self.lookup(key, text).unwrap_or_else(|| {
            let name = self.unlisted(text);
            self.table.insert_unique(key.hash(&self.hasher), (key, name), |entry| entry.0.hash(&self.hasher));
            name
        })
    }

    /// Interns a name and records its kind.
    pub fn declare(&mut self, text: &str, kind: Kind) -> Name {
        let name = self.intern(text);
        self.mark(name, kind);
        name
    }

    /// A new name of no kind that no text finds: it cannot clash with the user's, and no listing shows it.
    pub fn unlisted(&mut self, text: &str) -> Name {
        self.text.push_str(text);
        self.ends.push(self.text.len());
        self.kinds.push(0);
        Name::from_index(self.kinds.len() - 1)
    }

    pub fn find(&self, text: &str) -> Option<Name> {
        self.lookup(Key::of(text, &self.hasher), text)
    }

    fn lookup(&self, key: Key, text: &str) -> Option<Name> {
        let is_it = |entry: &(Key, Name)| entry.0 == key && (text.len() <= 8 || self.text(entry.1) == text);
        self.table.find(key.hash(&self.hasher), is_it).map(|entry| entry.1)
    }

    pub fn text(&self, name: Name) -> &str {
        &self.text[self.ends[name.index()]..self.ends[name.index() + 1]]
    }

    pub fn mark(&mut self, name: Name, kind: Kind) {
        self.kinds[name.index()] |= 1 << kind as u8;
    }

    pub fn unmark(&mut self, name: Name, kind: Kind) {
        self.kinds[name.index()] &= !(1 << kind as u8);
    }

    /// Makes every name from this index on of no kind.
    pub fn unmark_from(&mut self, index: usize) {
        self.kinds[index..].fill(0);
    }

    pub fn is(&self, name: Name, kind: Kind) -> bool {
        self.kinds[name.index()] & (1 << kind as u8) != 0
    }

    pub fn len(&self) -> usize {
        self.kinds.len()
    }

    /// The names of one kind in order of interning, without the built-in ones.
    pub fn of_kind(&self, kind: Kind) -> impl Iterator<Item = Name> + '_ {
        (0..self.len()).map(Name::from_index).filter(move |&name| self.is(name, kind) && !name.is_built_in())
    }
}
