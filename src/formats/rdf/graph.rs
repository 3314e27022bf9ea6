//! The triples of one document, each with its line.
//!
//! A parser adds triples, and [`Graph::index`] then sorts them, so that those of one subject are adjacent.

use std::borrow::Cow;
use std::ops::Range;

use super::term::*;
use crate::Warning;
use crate::formats::vocabulary::STANDARD_PREFIXES;
use crate::model::{Name, Names};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Triple {
    pub subject: Term,
    pub predicate: Term,
    pub object: Term,
    pub line: u32,
}

/// A literal. Most borrow their text from the document.
#[derive(Debug)]
pub(super) struct Value<'a> {
    pub lexical: Cow<'a, str>,
    pub datatype: Term,
    pub language: Option<&'a str>,
}

pub(super) struct Graph<'a> {
    /// IRIs, and blank nodes as `_:label`.
    nodes: Names,
    values: Vec<Value<'a>>,
    pub triples: Vec<Triple>,
    /// Where the triples of each subject start.
    starts: Vec<u32>,
    pub prefixes: Vec<(String, String)>,
    pub warnings: Vec<Warning>,
}

impl<'a> Graph<'a> {
    pub fn new() -> Self {
        let mut nodes = Names::default();
        for index in 0..VOCABULARY.len() {
            nodes.intern(Term::node(index).iri());
        }
        debug_assert_eq!(nodes.len(), VOCABULARY.len());
        Self { nodes, values: vec![], triples: vec![], starts: vec![], prefixes: vec![], warnings: vec![] }
    }

    /// The node with this IRI, or this blank node label after `_:`.
    pub fn node(&mut self, text: &str) -> Term {
        Term::node(self.nodes.intern(text).index())
    }

    pub fn fresh_blank(&mut self) -> Term {
        Term::node(self.nodes.unlisted("_:").index())
    }

    pub fn literal(&mut self, lexical: Cow<'a, str>, datatype: Term, language: Option<&'a str>) -> Term {
        let datatype = if language.is_some() { LANG_STRING } else { datatype };
        self.values.push(Value { lexical, datatype, language });
        Term::literal(self.values.len() - 1)
    }

    pub fn add(&mut self, subject: Term, predicate: Term, object: Term, line: u32) {
        self.triples.push(Triple { subject, predicate, object, line });
    }

    /// Adds a list of these members, each given with its line, and returns its head.
    pub fn add_list(&mut self, members: &[(Term, u32)]) -> Term {
        members.iter().rev().fold(NIL, |rest, &(member, line)| {
            let cell = self.fresh_blank();
            self.add(cell, FIRST, member, line);
            self.add(cell, REST, rest, line);
            cell
        })
    }

    /// Sorts the triples and drops repeated ones.
    pub fn index(&mut self) {
        self.count_subjects();
        // A counting sort by subject, in place: each swap puts one triple into its subject's range.
        let mut next = self.starts.clone();
        for (subject, range) in self.starts.windows(2).enumerate() {
            while next[subject] < range[1] {
                let at = next[subject] as usize;
                let home = &mut next[self.triples[at].subject.index()];
                self.triples.swap(at, *home as usize);
                *home += 1;
            }
            let own = &mut self.triples[range[0] as usize..range[1] as usize];
            own.sort_unstable_by_key(|triple| (triple.predicate, triple.object, triple.line));
        }
        self.triples.dedup_by_key(|triple| (triple.subject, triple.predicate, triple.object));
        self.count_subjects();
    }

    fn count_subjects(&mut self) {
        self.starts = vec![0; self.node_count() + 1];
        for triple in &self.triples {
            self.starts[triple.subject.index() + 1] += 1;
        }
        for node in 1..self.starts.len() {
            self.starts[node] += self.starts[node - 1];
        }
    }

    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    /// A node's IRI or label, or a literal's lexical form.
    pub fn text(&self, term: Term) -> &str {
        self.value(term).map_or_else(|| self.nodes.text(Name::from_index(term.index())), |value| &value.lexical)
    }

    pub fn value(&self, term: Term) -> Option<&Value<'a>> {
        term.is_literal().then(|| &self.values[term.index()])
    }

    pub fn is_blank(&self, term: Term) -> bool {
        !term.is_literal() && self.text(term).starts_with("_:")
    }

    pub fn is_iri(&self, term: Term) -> bool {
        !term.is_literal() && !self.is_blank(term)
    }

    /// The indices of the triples with this subject.
    pub fn about(&self, subject: Term) -> Range<usize> {
        if subject.is_literal() {
            return 0..0;
        }
        self.starts[subject.index()] as usize..self.starts[subject.index() + 1] as usize
    }

    /// The index of the first triple with this subject and predicate.
    pub fn find(&self, subject: Term, predicate: Term) -> Option<usize> {
        let range = self.about(subject);
        let index = range.start + self.triples[range.clone()].partition_point(|triple| triple.predicate < predicate);
        (index < range.end && self.triples[index].predicate == predicate).then_some(index)
    }

    /// The index of this very triple.
    pub fn position(&self, subject: Term, predicate: Term, object: Term) -> Option<usize> {
        let range = self.about(subject);
        let found = self.triples[range.clone()].binary_search_by_key(&(predicate, object), |t| (t.predicate, t.object));
        found.ok().map(|index| range.start + index)
    }

    pub fn object(&self, subject: Term, predicate: Term) -> Option<Term> {
        self.find(subject, predicate).map(|index| self.triples[index].object)
    }

    /// The members of a list as far as it goes, without any check of its form.
    pub fn members(&self, head: Term) -> impl Iterator<Item = Term> + '_ {
        // A second cursor at half speed meets the first only on a cycle.
        let (mut slow, mut steps) = (head, 0);
        let cells = std::iter::successors(Some(head), move |&cell| {
            let next = self.object(cell, REST)?;
            steps += 1;
            if steps % 2 == 0 {
                slow = self.object(slow, REST)?;
            }
            (next != slow).then_some(next)
        });
        cells.map_while(|cell| self.object(cell, FIRST))
    }

    /// A term for a message, much as Turtle writes it.
    pub fn show(&self, term: Term) -> String {
        let text = self.text(term);
        if term.is_literal() {
            return format!("{:?}", text.chars().take(60).collect::<String>());
        }
        if self.is_blank(term) {
            return if text == "_:" { "[…]".into() } else { text.into() };
        }
        let declared = self.prefixes.iter().map(|(prefix, iri)| (prefix.as_str(), iri.as_str()));
        let mut prefixes = STANDARD_PREFIXES.into_iter().chain(declared.take(100));
        let short = prefixes.find_map(|(prefix, iri)| Some(format!("{prefix}:{}", text.strip_prefix(iri)?)));
        short.unwrap_or_else(|| format!("<{text}>"))
    }
}
