//! Finds names by what people call them: a label, or the local name of an IRI.
//!
//! The index holds hashes, never text: a hit is checked against the ontology.

use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashMap};
use smallvec::SmallVec;

use super::Ontology;
use crate::model::{Literal, Name, Names};

#[derive(Clone, Debug, Default)]
pub(crate) struct Lexicon {
    called: HashMap<u64, SmallVec<[Name; 4]>>,
    hasher: DefaultHashBuilder,
    /// How many names have been looked at.
    seen: usize,
}

impl Lexicon {
    fn of(ontology: &Ontology) -> Self {
        let mut lexicon = Self::default();
        lexicon.catch_up(&ontology.names);
        for (&name, labels) in &ontology.labels {
            labels.iter().for_each(|label| lexicon.insert(&label.lexical, name));
        }
        lexicon
    }

    fn insert(&mut self, word: &str, name: Name) {
        self.called.entry(self.hasher.hash_one(word)).or_default().push(name);
    }

    fn catch_up(&mut self, names: &Names) {
        for name in (self.seen..names.len()).map(Name::from_index) {
            if let Some(local) = local_part(names.text(name)) {
                self.insert(local, name);
            }
        }
        self.seen = names.len();
    }
}

fn local_part(text: &str) -> Option<&str> {
    if !text.as_bytes().contains(&b':') || text.starts_with("_:") {
        return None;
    }
    let cut = text.bytes().rposition(|byte| matches!(byte, b'#' | b'/')).or_else(|| text.rfind(':'))?;
    Some(&text[cut + 1..]).filter(|local| !local.is_empty())
}

impl Ontology {
    /// The last segment of an IRI. A plain name has none.
    pub fn local_name(&self, name: Name) -> Option<&str> {
        local_part(self.names.text(name))
    }

    /// The names with this label or local name, sorted. The first call builds the index.
    pub fn names_called(&self, word: &str) -> SmallVec<[Name; 4]> {
        let lexicon = self.lexicon.get_or_init(|| Lexicon::of(self));
        let Some(mut names) = lexicon.called.get(&lexicon.hasher.hash_one(word)).cloned() else {
            return SmallVec::new();
        };
        names.retain(|name| {
            self.local_name(*name) == Some(word)
                || self.labels.get(name).is_some_and(|labels| labels.iter().any(|label| &*label.lexical == word))
        });
        names.sort_unstable();
        names.dedup();
        names
    }

    /// Makes [`Self::names_called`] see the names interned since its first call.
    pub fn index_new_names(&mut self) {
        if let Some(lexicon) = self.lexicon.get_mut() {
            lexicon.catch_up(&self.names);
        }
    }

    /// Records a label. The first that is English or untagged is the one to show.
    pub fn add_label(&mut self, name: Name, label: Literal) {
        let is_preferred = |label: &Literal| {
            label.language.as_deref().is_none_or(|tag| tag.split('-').next().unwrap_or(tag).eq_ignore_ascii_case("en"))
        };
        if let Some(lexicon) = self.lexicon.get_mut() {
            lexicon.insert(&label.lexical, name);
        }
        let labels = self.labels.entry(name).or_insert_with(|| Vec::with_capacity(1));
        if labels.first().is_some_and(|first| !is_preferred(first)) && is_preferred(&label) {
            labels.insert(0, label);
        } else if labels.first() != Some(&label) {
            labels.push(label);
        }
    }
}
