//! The known name nearest to a misspelt one.
//!
//! Spellings one edit away are looked up by hash, whatever the size of the ontology. Further ones need a scan,
//! and scanning stops once it has taken a fixed amount of work in all.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashMap};

use crate::model::{Kind, Name, Ontology};

/// How many names all scans together may look at.
const SCAN_ALLOWANCE: usize = 1_000_000;
/// Longer words are not worth varying letter by letter.
const LONGEST_VARIED: usize = 64;

#[derive(Clone, Debug, Default)]
pub(super) struct Suggestions {
    /// By the hash of a word in lower case, and of a kind.
    index: Option<HashMap<u64, Name>>,
    hasher: DefaultHashBuilder,
    scanned: usize,
}

const KINDS: [Kind; 4] = [Kind::Class, Kind::Individual, Kind::ObjectProperty, Kind::DataProperty];

/// What people may call a name.
fn words(ontology: &Ontology, name: Name) -> impl Iterator<Item = &str> {
    let labels = ontology.labels.get(&name).into_iter().flatten().map(|label| &*label.lexical);
    labels.chain([ontology.local_name(name).unwrap_or(ontology.names.text(name))])
}

fn fold(word: &str, folded: &mut Vec<u8>) {
    folded.clear();
    folded.extend(word.bytes().map(|byte| byte.to_ascii_lowercase()));
}

impl Suggestions {
    pub fn nearest(&mut self, ontology: &Ontology, unknown: Name, kinds: &[Kind]) -> Option<Name> {
        let word = words(ontology, unknown).last()?;
        self.one_edit_away(ontology, word, kinds, unknown).or_else(|| self.scan(ontology, word, kinds, unknown))
    }

    fn one_edit_away(&mut self, ontology: &Ontology, word: &str, kinds: &[Kind], unknown: Name) -> Option<Name> {
        let (hasher, mut folded) = (&self.hasher, Vec::new());
        let index = self.index.get_or_insert_with(|| {
            let mut index = HashMap::with_capacity(ontology.names.len());
            for kind in KINDS {
                for name in ontology.names.of_kind(kind) {
                    for word in words(ontology, name) {
                        fold(word, &mut folded);
                        index.entry(hasher.hash_one((&folded, kind))).or_insert(name);
                    }
                }
            }
            index
        });
        fold(word, &mut folded);
        let mut variant = Vec::<u8>::new();
        let mut replace = |at: usize, length: usize, with: &[u8]| {
            variant.clear();
            variant.extend([&folded[..at], with, folded.get(at + length..)?].into_iter().flatten());
            let mut found = kinds.iter().filter_map(|&kind| index.get(&hasher.hash_one((&variant, kind))));
            found.find(|&&name| name != unknown).copied()
        };
        let places = if (3..=LONGEST_VARIED).contains(&folded.len()) { 0..folded.len() + 1 } else { 0..0 };
        replace(0, 0, b"").or_else(|| {
            places.rev().find_map(|at| {
                let swapped = folded.get(at..at + 2).and_then(|pair| replace(at, 2, &[pair[1], pair[0]]));
                swapped.or_else(|| replace(at, 1, b"")).or_else(|| {
                    let mut letters = b"abcdefghijklmnopqrstuvwxyz0123456789_- ".chunks(1);
                    letters.find_map(|letter| replace(at, 0, letter).or_else(|| replace(at, 1, letter)))
                })
            })
        })
    }

    fn scan(&mut self, ontology: &Ontology, word: &str, kinds: &[Kind], unknown: Name) -> Option<Name> {
        self.scanned += ontology.names.len();
        if self.scanned > SCAN_ALLOWANCE || word.len() > LONGEST_VARIED {
            return None;
        }
        let (word, allowed) = (word.to_lowercase(), word.chars().count().div_ceil(3));
        let names = kinds.iter().flat_map(|&kind| ontology.names.of_kind(kind)).filter(|&name| name != unknown);
        let distances = names.flat_map(|name| words(ontology, name).map(move |known| (known, name)));
        let near = distances.filter(|(known, _)| known.len().abs_diff(word.len()) <= allowed);
        let (distance, name) =
            near.map(|(known, name)| (strsim::osa_distance(&known.to_lowercase(), &word), name)).min()?;
        (distance <= allowed && distance < word.chars().count()).then_some(name)
    }
}
