//! The facts, numbered in order of derivation, and their indexes.
//!
//! A *slot* is a fact without its value: an object, a method and parameters. Facts of one slot are *rivals*, and no
//! extension holds two of them. In the hierarchy each fact is a slot of its own.
//!
//! Indexes are chains through the facts, with their heads in arrays by symbol. That needs no hashing, and keeps the
//! work on neighbouring objects close in memory. Only the slots of an object that has many go into a hash table.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};

use crate::flogic::NONE;
use crate::flogic::rule::Relation;
use crate::flogic::symbols::Symbol;

pub(crate) type Fact = u32;

/// The number of an object's slots above which they are hashed.
const CROWD: u32 = 16;

/// The newest fact and the length. An array, because zeroed arrays cost nothing until they are touched.
type Head = [u32; 2];

#[derive(Clone, Copy)]
struct Entry {
    start: u32,
    /// The first fact of the slot.
    slot: Fact,
    /// The next fact of the slot.
    rival: Fact,
    /// The slot of the same object before this one.
    sibling: Fact,
}

pub(crate) struct Store {
    symbols: usize,
    words: Vec<u32>,
    /// For each word, the fact before that has it in the same column of the same relation.
    older: Vec<Fact>,
    entries: Vec<Entry>,
    objects: Vec<Head>,
    crowded: HashTable<Fact>,
    hasher: DefaultHashBuilder,
    /// By relation, position in the row and symbol. Position 0 has one chain, of the whole relation.
    chains: Vec<Vec<Vec<Head>>>,
    /// How many facts need no inheritance. They come first.
    pub strict: Fact,
}

/// The facts with one symbol in one position, newest first.
#[derive(Clone)]
pub(crate) struct Chain<'s> {
    store: &'s Store,
    position: u32,
    head: Head,
}

impl Iterator for Chain<'_> {
    type Item = Fact;

    fn next(&mut self) -> Option<Fact> {
        let [fact, length] = self.head;
        let rest = length.checked_sub(1)?;
        self.head = [self.store.older[(self.store.entries[fact as usize].start + self.position) as usize], rest];
        Some(fact)
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        (self.head[1] as usize, Some(self.head[1] as usize))
    }
}

impl ExactSizeIterator for Chain<'_> {}

/// The part of a row that names its slot.
pub(crate) fn key(row: &[u32]) -> &[u32] {
    &row[..row.len() - usize::from(Relation(row[0]).is_method())]
}

fn row_of<'w>(words: &'w [u32], entry: &Entry) -> &'w [u32] {
    let row = &words[entry.start as usize..];
    &row[..1 + Relation(row[0]).columns()]
}

impl Store {
    pub fn new(symbols: usize) -> Self {
        let (words, older, entries, crowded, hasher, chains) = Default::default();
        Self { symbols, words, older, entries, objects: vec![[0; 2]; symbols], crowded, hasher, chains, strict: 0 }
    }

    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn words(&self) -> usize {
        self.words.len()
    }

    pub fn symbols(&self) -> usize {
        self.symbols
    }

    pub fn row(&self, fact: Fact) -> &[u32] {
        row_of(&self.words, &self.entries[fact as usize])
    }

    pub fn relation(&self, fact: Fact) -> Relation {
        Relation(self.words[self.entries[fact as usize].start as usize])
    }

    /// The first fact of the same slot.
    pub fn slot(&self, fact: Fact) -> Fact {
        self.entries[fact as usize].slot
    }

    pub fn has_rival(&self, fact: Fact) -> bool {
        let entry = &self.entries[fact as usize];
        entry.slot != fact || entry.rival != NONE
    }

    /// Whether a strict fact is its rival, so that it can never hold.
    pub fn is_doomed(&self, fact: Fact) -> bool {
        fact >= self.strict && self.slot(fact) < self.strict
    }

    /// All the facts of a slot.
    pub fn rivals(&self, slot: Option<Fact>) -> impl Iterator<Item = Fact> {
        std::iter::successors(slot, |&fact| Some(self.entries[fact as usize].rival).filter(|&next| next != NONE))
    }

    pub fn find_slot(&self, key: &[u32]) -> Option<Fact> {
        let has_key = |fact: Fact| {
            let row = &self.words[self.entries[fact as usize].start as usize..];
            row.iter().zip(key).all(|(word, wanted)| word == wanted)
        };
        match self.objects[key[1] as usize] {
            [_, length] if length > CROWD => self.crowded.find(self.hasher.hash_one(key), |&f| has_key(f)).copied(),
            [newest, length] => self.siblings(newest).take(length as usize).find(|&fact| has_key(fact)),
        }
    }

    fn siblings(&self, mut next: Fact) -> impl Iterator<Item = Fact> {
        std::iter::repeat_with(move || {
            let sibling = self.entries[next as usize].sibling;
            std::mem::replace(&mut next, sibling)
        })
    }

    /// The number of a fact, new or old. Joins do not see it until it is [published](Self::publish).
    pub fn insert(&mut self, row: &[u32]) -> Fact {
        let (slot, last) = (self.find_slot(key(row)), row.len() - 1);
        if let Some(known) = self.rivals(slot).find(|&fact| self.row(fact)[last] == row[last]) {
            return known;
        }
        let fact = self.len() as Fact;
        let mut entry = Entry { start: self.words.len() as u32, slot: slot.unwrap_or(fact), rival: NONE, sibling: 0 };
        self.words.extend_from_slice(row);
        self.older.resize(self.words.len(), 0);
        if let Some(slot) = slot {
            entry.rival = std::mem::replace(&mut self.entries[slot as usize].rival, fact);
            self.entries.push(entry);
            return fact;
        }
        let [newest, length] = self.objects[row[1] as usize];
        self.objects[row[1] as usize] = [fact, length + 1];
        self.entries.push(Entry { sibling: newest, ..entry });
        if length == CROWD {
            let earlier: Vec<_> = self.siblings(newest).take(CROWD as usize).collect();
            earlier.into_iter().for_each(|slot| self.hash(slot));
        }
        if length >= CROWD {
            self.hash(fact);
        }
        fact
    }

    fn hash(&mut self, slot: Fact) {
        let hash = |&slot: &Fact| self.hasher.hash_one(key(row_of(&self.words, &self.entries[slot as usize])));
        self.crowded.insert_unique(hash(&slot), slot, hash);
    }

    /// Puts a fact on the chains.
    pub fn publish(&mut self, fact: Fact) {
        let entry = &self.entries[fact as usize];
        let row = row_of(&self.words, entry);
        if self.chains.len() <= row[0] as usize {
            self.chains.resize(row[0] as usize + 1, Vec::new());
        }
        let chains = &mut self.chains[row[0] as usize];
        if chains.is_empty() {
            chains.push(vec![[0; 2]]);
            chains.resize_with(row.len(), || vec![[0; 2]; self.symbols]);
        }
        for (position, heads) in chains.iter_mut().enumerate() {
            let head = &mut heads[if position == 0 { 0 } else { row[position] as usize }];
            self.older[entry.start as usize + position] = head[0];
            *head = [fact, head[1] + 1];
        }
    }

    /// The published facts of a relation that have `symbol` at `position` of their row.
    pub fn chain(&self, relation: Relation, position: usize, symbol: Symbol) -> Chain<'_> {
        let heads = self.chains.get(relation.0 as usize).and_then(|chains| chains.get(position));
        Chain { store: self, position: position as u32, head: heads.map_or([0; 2], |heads| heads[symbol as usize]) }
    }

    pub fn all(&self, relation: Relation) -> Chain<'_> {
        self.chain(relation, 0, 0)
    }

    /// The published `*->` facts of a class.
    pub fn inheritables(&self, class: Symbol) -> impl Iterator<Item = Fact> {
        let relations = (Relation::method(0, true).0..self.chains.len() as u32).step_by(2);
        relations.flat_map(move |relation| self.chain(Relation(relation), 1, class))
    }

    /// What a trigger derives: the row of `source` for the lower end of `link`.
    pub fn inherited(&self, link: Fact, source: Fact) -> impl Iterator<Item = u32> {
        let (link, source) = (self.row(link), self.row(source));
        let relation = Relation(source[0]).with_arrow(Relation(link[0]) == Relation::SUB_LINK);
        [relation.0, link[1]].into_iter().chain(source[2..].iter().copied())
    }
}
