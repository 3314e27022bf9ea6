//! Descriptions and statements, hash-consed.

use hashbrown::{HashMap, HashSet};
use smallvec::SmallVec;

use crate::model::{Name, Names};

/// A description, an attribution or a statement.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct Term(u32);

impl Term {
    pub const NOTHING: Self = Self(0);
    pub const SOMETHING: Self = Self(1);
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Link {
    With,
    Unique,
    Every,
    Of,
}

impl Link {
    pub const ALL: [Link; 4] = [Link::With, Link::Unique, Link::Every, Link::Of];

    pub fn keyword(self) -> &'static str {
        match self {
            Link::With => "with",
            Link::Unique => "with-unique",
            Link::Every => "with-every",
            Link::Of => "of",
        }
    }
}

/// What a term is, apart from its parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Head {
    Nothing,
    Something,
    Individual(Name),
    Variable(Name),
    /// Its parts are attributions.
    Instance(Name),
    Attribution(Link, Name),
    And,
    Or,
    Not,
    /// `(any =x such-that σ)`.
    Any(Name),
    /// A statement where a description stands: `true` or `false`.
    Truth,
    /// `↑t` as it was written.
    Quote,
    /// The individual that stands for a term at the metalevel.
    Code(Term),
    /// A variable of a question: a description of which nothing is known.
    Arbitrary(Name),
    /// An individual without a name, which may be one of the named ones.
    Spare(u32),
    /// One member of its part, no matter which. It can only be approximated.
    Among,
    /// A description, no matter which. It can only be approximated.
    Whichever,
    Is,
    Same,
    Usually,
    Conjunction,
    Disjunction,
    Negation,
    Implication,
}

impl Head {
    pub fn is_statement(self) -> bool {
        use Head::*;
        matches!(self, Is | Same | Usually | Conjunction | Disjunction | Negation | Implication)
    }

    pub fn is_individual(self) -> bool {
        matches!(self, Head::Individual(_) | Head::Code(_) | Head::Spare(_))
    }

    pub fn is_associative(self) -> bool {
        matches!(self, Head::And | Head::Or | Head::Conjunction | Head::Disjunction)
    }
}

pub(super) type Parts = SmallVec<[Term; 4]>;
pub(super) type Bindings = HashMap<Name, Term>;

#[derive(Clone, Debug)]
struct Entry {
    head: Head,
    parts: Parts,
    /// The free variables, sorted.
    variables: Box<[Name]>,
    size: u32,
}

#[derive(Clone, Debug)]
pub(super) struct Terms {
    pub words: Names,
    entries: Vec<Entry>,
    index: HashMap<(Head, Parts), Term>,
    /// Each concept and attribute that shares a tuple with another attribute somewhere.
    tupled: HashSet<(Name, Name)>,
}

impl Default for Terms {
    fn default() -> Self {
        let mut terms =
            Self { words: Names::default(), entries: Vec::new(), index: HashMap::new(), tupled: HashSet::new() };
        terms.make(Head::Nothing, []);
        terms.make(Head::Something, []);
        terms
    }
}

impl Terms {
    /// An associative operator with one operand is that operand.
    pub fn make(&mut self, head: Head, parts: impl IntoIterator<Item = Term>) -> Term {
        let key = (head, parts.into_iter().collect::<Parts>());
        match (head, &key.1[..]) {
            (_, &[only]) if head.is_associative() => return only,
            (Head::And, []) => return Term::SOMETHING,
            (Head::Or, []) => return Term::NOTHING,
            _ => {}
        }
        if let Some(&known) = self.index.get(&key) {
            return known;
        }
        let mut variables: Vec<Name> = key.1.iter().flat_map(|&part| self.variables(part)).copied().collect();
        match head {
            Head::Variable(name) => variables.push(name),
            Head::Any(bound) => variables.retain(|&name| name != bound),
            Head::Instance(concept) => {
                let tuple = self.tuple(&key.1);
                if tuple.len() > 1 {
                    self.tupled.extend(tuple.iter().map(|&(attribute, _)| (concept, attribute)));
                }
            }
            _ => {}
        }
        variables.sort_unstable();
        variables.dedup();
        let size = key.1.iter().fold(1, |size: u32, &part| size.saturating_add(self.size(part)));
        let term = Term(self.entries.len() as u32);
        self.entries.push(Entry { head, parts: key.1.clone(), variables: variables.into(), size });
        self.index.insert(key, term);
        term
    }

    pub fn individual(&mut self, name: &str) -> Term {
        let name = self.words.intern(name);
        self.make(Head::Individual(name), [])
    }

    pub fn is(&mut self, subject: Term, predicate: Term) -> Term {
        self.make(Head::Is, [subject, predicate])
    }

    /// The complement of a description, or the negation of a statement.
    pub fn not(&mut self, term: Term) -> Term {
        match self.head(term) {
            Head::Not | Head::Negation => self.parts(term)[0],
            head => self.make(if head.is_statement() { Head::Negation } else { Head::Not }, [term]),
        }
    }

    /// That the premises imply the conclusion.
    pub fn given(&mut self, premises: &[Term], conclusion: Term) -> Term {
        if premises.is_empty() {
            return conclusion;
        }
        let all = self.make(Head::Conjunction, premises.iter().copied());
        self.make(Head::Implication, [all, conclusion])
    }

    /// One of some individuals.
    pub fn one_of(&mut self, individuals: &[Term]) -> Term {
        let all = self.make(Head::Or, individuals.iter().copied());
        if individuals.len() == 1 { all } else { self.make(Head::Among, [all]) }
    }

    /// An individual other than these.
    pub fn none_of(&mut self, individuals: &[Term]) -> Term {
        let all = self.make(Head::Or, individuals.iter().copied());
        let others = self.not(all);
        self.make(Head::Among, [others])
    }

    pub fn head(&self, term: Term) -> Head {
        self.entries[term.0 as usize].head
    }

    pub fn parts(&self, term: Term) -> &[Term] {
        &self.entries[term.0 as usize].parts
    }

    pub fn split(&self, term: Term) -> (Head, Parts) {
        (self.head(term), self.parts(term).into())
    }

    pub fn variables(&self, term: Term) -> &[Name] {
        &self.entries[term.0 as usize].variables
    }

    pub fn is_ground(&self, term: Term) -> bool {
        self.variables(term).is_empty()
    }

    pub fn has(&self, term: Term, variable: Name) -> bool {
        self.variables(term).binary_search(&variable).is_ok()
    }

    /// How many nodes it has when written out.
    pub fn size(&self, term: Term) -> u32 {
        self.entries[term.0 as usize].size
    }

    pub fn is_tupled(&self, concept: Name, attribute: Name) -> bool {
        self.tupled.contains(&(concept, attribute))
    }

    /// The attributes that `of` attributions speak of, each with all that they say of its value.
    pub fn tuple(&self, attributions: &[Term]) -> Vec<(Name, Parts)> {
        let value = |&attribution: &Term| match self.head(attribution) {
            Head::Attribution(Link::Of, attribute) => Some((attribute, self.parts(attribution)[0])),
            _ => None,
        };
        let mut values: Vec<(Name, Term)> = attributions.iter().filter_map(value).collect();
        values.sort_unstable();
        let chunks = values.chunk_by(|one, other| one.0 == other.0);
        chunks.map(|chunk| (chunk[0].0, chunk.iter().map(|&(_, value)| value).collect())).collect()
    }

    /// Descriptions whose intersection is the term: one for each attribution, and one for all that are `of`.
    pub fn unmerged(&mut self, term: Term) -> Vec<Term> {
        let (head @ Head::Instance(_), parts @ [_, _, ..]) = (self.head(term), self.parts(term)) else {
            return vec![term];
        };
        let (tuple, single): (Vec<Term>, Vec<Term>) =
            parts.iter().partition(|&&part| matches!(self.head(part), Head::Attribution(Link::Of, _)));
        let groups = single.chunks(1).chain((!tuple.is_empty()).then_some(&tuple[..]));
        groups.map(|group| self.make(head, group.iter().copied())).collect()
    }

    /// Statements whose conjunction is the term, with `same` as two predications.
    pub fn conjuncts(&mut self, statement: Term) -> Vec<Term> {
        let (mut found, mut stack) = (Vec::new(), vec![statement]);
        while let Some(next) = stack.pop() {
            match self.split(next) {
                (Head::Conjunction, parts) => stack.extend(parts.into_iter().rev()),
                (Head::Same, parts) => found.extend([self.is(parts[0], parts[1]), self.is(parts[1], parts[0])]),
                _ => found.push(next),
            }
        }
        found
    }

    /// The terms in some terms, each once, from left to right.
    pub fn subterms(&self, roots: &[Term]) -> Vec<Term> {
        let (mut found, mut seen) = (Vec::new(), HashSet::new());
        let mut stack: Vec<Term> = roots.iter().rev().copied().collect();
        while let Some(next) = stack.pop() {
            if seen.insert(next) {
                found.push(next);
                stack.extend(self.parts(next).iter().rev());
            }
        }
        found
    }

    /// Replaces free variables. No `any` in the term may bind a variable of their values.
    pub fn substitute(&mut self, term: Term, bindings: &Bindings) -> Term {
        if !self.variables(term).iter().any(|variable| bindings.contains_key(variable)) {
            return term;
        }
        let (head, parts) = self.split(term);
        let parts: Parts = match head {
            Head::Variable(name) => return bindings[&name],
            Head::Any(bound) if bindings.contains_key(&bound) => {
                let mut outer = bindings.clone();
                outer.remove(&bound);
                parts.into_iter().map(|part| self.substitute(part, &outer)).collect()
            }
            _ => parts.into_iter().map(|part| self.substitute(part, bindings)).collect(),
        };
        self.make(head, parts)
    }

    pub fn substitute_one(&mut self, term: Term, variable: Name, value: Term) -> Term {
        self.substitute(term, &Bindings::from([(variable, value)]))
    }

    /// Extends the bindings so that the pattern becomes the term, if it can.
    pub fn matches(&mut self, pattern: Term, term: Term, bindings: &mut Bindings) -> bool {
        let ((head, wanted), (other, mut parts)) = (self.split(pattern), self.split(term));
        if let Head::Variable(name) = head {
            return self.is_ground(term) && *bindings.entry(name).or_insert(term) == term;
        }
        if head == other && head.is_associative() && (1..parts.len()).contains(&wanted.len()) {
            let rest: Parts = parts.drain(wanted.len() - 1..).collect();
            parts.push(self.make(head, rest));
        }
        head == other
            && wanted.len() == parts.len()
            && wanted.into_iter().zip(parts).all(|(pattern, part)| self.matches(pattern, part, bindings))
    }
}

/// A set of terms that keeps their order.
#[derive(Clone, Debug, Default)]
pub(super) struct TermSet {
    order: Vec<Term>,
    members: HashSet<Term>,
}

impl TermSet {
    pub fn contains(&self, term: Term) -> bool {
        self.members.contains(&term)
    }

    pub fn insert(&mut self, term: Term) -> bool {
        let is_new = self.members.insert(term);
        self.order.extend(is_new.then_some(term));
        is_new
    }

    pub fn all(&self) -> &[Term] {
        &self.order
    }
}

impl Extend<Term> for TermSet {
    fn extend<I: IntoIterator<Item = Term>>(&mut self, terms: I) {
        for term in terms {
            self.insert(term);
        }
    }
}

impl FromIterator<Term> for TermSet {
    fn from_iter<I: IntoIterator<Item = Term>>(terms: I) -> Self {
        let mut set = Self::default();
        set.extend(terms);
        set
    }
}
