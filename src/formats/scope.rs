//! What a reader of one text works in: it turns words, CURIEs and IRIs into names, and offsets into places.
//!
//! A file declares the names that it uses. A query declares none, and notes those that it does not find.

use std::borrow::Cow;

use hashbrown::HashMap;

use super::vocabulary::{self, OBO, OWL_NOTHING, OWL_THING, RDF_LANG_STRING, RDF_PLAIN_LITERAL, XSD_STRING};
use crate::model::{Axiom, Concept, Kind, Literal, Name, Ontology, Position};
use crate::nesting::MAX_NESTING;
use crate::{Budget, Error, ErrorKind, Location, Result, Warning};

/// Loads what an import on a line names.
pub(crate) type Import<'a> = &'a mut dyn FnMut(&mut Ontology, &str, u32) -> Result<()>;

/// How many candidates the error for an ambiguous word lists.
const CANDIDATES_SHOWN: usize = 10;

/// Each level of `A and (B and (…))` is stored flat, which is quadratic. Large inputs are allowed more.
const MAX_OPERANDS: usize = 60_000_000;
/// How many prefixes outlive their file, for queries and for writers, which search them one by one.
const PREFIXES_KEPT: usize = 1000;
/// Prefixes and base IRIs may expand a text to this many bytes, plus [`EXPANSION_FACTOR`] times its size.
const EXPANSION_BYTES: usize = 16 << 20;
const EXPANSION_FACTOR: usize = 64;

pub(super) struct Scope<'a> {
    pub ontology: &'a mut Ontology,
    pub text: &'a str,
    pub warnings: Vec<Warning>,
    /// In a query, the names that the ontology lacks.
    pub fresh: Vec<(Name, Kind)>,
    /// The kinds given to names that were there before this text, and the labels that such names had.
    marked: Vec<(Name, Kind)>,
    relabelled: HashMap<Name, Vec<Literal>>,
    origin: Origin<'a>,
    names_before: usize,
    prefixes: HashMap<String, String>,
    /// That of the empty prefix, which is the commonest, and the slowest to look up.
    default_namespace: Option<String>,
    expansion: String,
    /// An offset and its line, so that counting lines takes one pass.
    counted: (usize, u32),
    /// How many more bytes prefixes and base IRIs may stand for.
    allowance: usize,
    depth: usize,
    steps: u32,
}

#[derive(Clone, Copy)]
enum Origin<'a> {
    File(u32, &'a Budget),
    /// A file's name, and the line of it on which the text starts.
    Query(&'a str, u32),
}

impl<'a> Scope<'a> {
    pub fn of_file(ontology: &'a mut Ontology, text: &'a str, file: u32, budget: &'a Budget) -> Self {
        Self::new(ontology, text, Origin::File(file, budget))
    }

    pub fn of_query(ontology: &'a mut Ontology, text: &'a str, file: &'a str, line: u32) -> Self {
        Self::new(ontology, text, Origin::Query(file, line))
    }

    fn new(ontology: &'a mut Ontology, text: &'a str, origin: Origin<'a>) -> Self {
        Self {
            names_before: ontology.names.len(),
            ontology,
            text,
            warnings: Vec::new(),
            fresh: Vec::new(),
            marked: Vec::new(),
            relabelled: HashMap::new(),
            origin,
            prefixes: HashMap::new(),
            default_namespace: None,
            expansion: String::new(),
            counted: (0, 1),
            allowance: text.len().saturating_mul(EXPANSION_FACTOR).saturating_add(EXPANSION_BYTES),
            depth: 0,
            steps: 0,
        }
    }

    pub fn is_file(&self) -> bool {
        matches!(self.origin, Origin::File(..))
    }

    /// Whether this is the file that the user named.
    pub fn is_first_file(&self) -> bool {
        matches!(self.origin, Origin::File(0, _))
    }

    /// Cheap while the offsets asked for do not jump about.
    pub fn position(&mut self, offset: usize) -> Position {
        let (from, line) = self.counted;
        let lines = |span| memchr::memchr_iter(b'\n', &self.text.as_bytes()[span]).count() as u32;
        let line = if offset >= from { line + lines(from..offset) } else { line - lines(offset..from) };
        self.counted = (offset, line);
        Position { file: if let Origin::File(file, _) = self.origin { file } else { 0 }, line }
    }

    pub fn location(&self, offset: usize) -> Location {
        match self.origin {
            Origin::File(file, _) => Location::at_offset(&self.ontology.files[file as usize], self.text, offset),
            Origin::Query(file, line) => {
                let lines_before = "\n".repeat(line.saturating_sub(1) as usize);
                Location::at_offset(file, &(lines_before.clone() + self.text), lines_before.len() + offset)
            }
        }
    }

    #[cold]
    pub fn error(&self, kind: ErrorKind, offset: usize, message: impl Into<String>) -> Error {
        Error::new(kind, message).at(self.location(offset))
    }

    /// The error for finding the text at `offset` in place of `what`.
    #[cold]
    pub fn expected(&self, offset: usize, what: &str) -> Error {
        let rest = &self.text[offset..];
        let word: String = rest.chars().take_while(|&c| c.is_alphanumeric() || "_-".contains(c)).take(40).collect();
        let (found, offset) = match rest.chars().next() {
            None if !self.is_file() => ("the end of the query".into(), offset),
            None => ("the end of the file".into(), self.text.trim_end().len()),
            Some('\n') => ("the end of the line".into(), offset),
            Some(_) if !word.is_empty() => (format!("`{word}`"), offset),
            Some(c) if c.is_ascii_graphic() => (format!("`{c}`"), offset),
            Some(c) => (format!("`{c}` (U+{:04X})", c as u32), offset),
        };
        self.error(ErrorKind::Syntax, offset, format!("expected {what}, found {found}"))
    }

    /// The error for a bracket or quote at `offset` that the text does not close.
    #[cold]
    pub fn unclosed(&self, offset: usize) -> Error {
        let hint = if self.is_file() { " (is the file cut off?)" } else { "" };
        let opener = self.text[offset..].chars().next().unwrap_or('(');
        self.error(ErrorKind::Syntax, offset, format!("this `{opener}` is never closed{hint}"))
    }

    /// Goes one level deeper into an expression.
    pub fn enter(&mut self, offset: usize) -> Result<()> {
        self.depth += 1;
        if self.depth > MAX_NESTING {
            return Err(self.error(ErrorKind::Limit, offset, format!("this nests more than {MAX_NESTING} deep")));
        }
        self.tick()
    }

    /// Counts a step of work, and now and then heeds the budget.
    pub fn tick(&mut self) -> Result<()> {
        self.steps = self.steps.wrapping_add(1);
        match self.origin {
            Origin::File(_, budget) if self.steps.is_multiple_of(4096) => budget.check(),
            _ => Ok(()),
        }
    }

    pub fn leave(&mut self, offset: usize) -> Result<()> {
        self.depth -= 1;
        let concepts = &self.ontology.concepts;
        if concepts.stored_operands() > MAX_OPERANDS + concepts.len() * 16 {
            let message =
                format!("nested `and` or `or` flattens to more than {MAX_OPERANDS} operands: drop the brackets");
            return Err(self.error(ErrorKind::Limit, offset, message));
        }
        self.tick()
    }

    /// Adds a statement that starts at `offset`, and returns its index.
    pub fn add(&mut self, axiom: Axiom, defeasible: bool, offset: usize) -> usize {
        let position = self.position(offset);
        self.ontology.add(axiom, defeasible, position)
    }

    /// The number in a cardinality restriction.
    pub fn cardinality(&self, digits: &str, offset: usize) -> Result<u32> {
        if digits.is_empty() || !digits.bytes().all(|byte| byte.is_ascii_digit()) {
            return Err(self.expected(offset, "a whole number"));
        }
        let too_large = || self.error(ErrorKind::Limit, offset, format!("a cardinality must be below {}", u32::MAX));
        digits.parse().ok().filter(|&number| number < u32::MAX).ok_or_else(too_large)
    }

    /// Records the IRI that this text gives its ontology.
    pub fn name_ontology(&mut self, iri: String) {
        if self.is_first_file() {
            self.ontology.iri = Some(iri);
        }
    }

    pub fn declare_prefix(&mut self, prefix: &str, iri: &str) {
        let is_first_file = self.is_first_file();
        let known = &mut self.ontology.prefixes;
        match known.iter().position(|(known, _)| known == prefix) {
            Some(index) if is_first_file => known[index].1 = iri.into(),
            None if known.len() < PREFIXES_KEPT => known.push((prefix.into(), iri.into())),
            _ => {}
        }
        if prefix.is_empty() {
            self.default_namespace = Some(iri.into());
        } else {
            self.prefixes.insert(prefix.into(), iri.into());
        }
    }

    /// What this text itself declares a prefix to stand for.
    pub fn own_namespace(&self, prefix: &str) -> Option<&str> {
        if prefix.is_empty() {
            self.default_namespace.as_deref()
        } else {
            self.prefixes.get(prefix).map(String::as_str)
        }
    }

    pub fn namespace(&self, prefix: &str) -> Option<&str> {
        self.own_namespace(prefix).or_else(|| namespace(self.ontology, prefix))
    }

    /// Accounts for the bytes that an abbreviation at `offset` stands for.
    pub fn expanded(&mut self, bytes: usize, offset: usize) -> Result<()> {
        let cause = || format!("abbreviations expand to more than {EXPANSION_FACTOR} times the size of the file");
        self.allowance =
            self.allowance.checked_sub(bytes).ok_or_else(|| self.error(ErrorKind::Limit, offset, cause()))?;
        Ok(())
    }

    /// Interns the name that `prefix:local` stands for.
    pub fn curie(&mut self, prefix: &str, local: &str, offset: usize) -> Result<Name> {
        let mut iri = std::mem::take(&mut self.expansion);
        iri.clear();
        if let Some(namespace) = self.namespace(prefix) {
            iri.extend([namespace, local]);
        } else if prefix == "_" {
            return Ok(self.anonymous(local));
        } else {
            // OBO files declare no prefixes, yet their identifiers look like CURIEs.
            iri.extend([OBO, prefix, "_", local]);
            if self.ontology.names.find(&iri).is_none() {
                return Err(self.error(ErrorKind::Syntax, offset, format!("the prefix `{prefix}:` is not declared")));
            }
        }
        self.expanded(iri.len(), offset)?;
        let name = self.iri(&iri);
        self.expansion = iri;
        Ok(name)
    }

    pub fn iri(&mut self, iri: &str) -> Name {
        self.ontology.names.intern(&vocabulary::name_of_iri(iri))
    }

    /// An anonymous individual, which no other file shares.
    pub fn anonymous(&mut self, label: &str) -> Name {
        let text = match self.origin {
            Origin::File(file @ 1.., _) => format!("_:file{file}-{label}"),
            _ => format!("_:{label}"),
        };
        self.ontology.names.intern(&text)
    }

    /// Interns the name that a word or a quoted label stands for: see [`meanings`].
    pub fn word(&mut self, word: &str, kinds: &[Kind], offset: usize) -> Result<Name> {
        if let Some(name) = self.ontology.names.find(word).filter(|&name| is_any(self.ontology, name, kinds)) {
            return Ok(name);
        }
        self.ontology.index_new_names();
        match &called(self.ontology, word, kinds)[..] {
            [] => Ok(self.ontology.names.intern(word)),
            &[name] => Ok(name),
            all => {
                let iri = |&name| format!("<{}>", self.ontology.names.text(name));
                let mut list = all.iter().take(CANDIDATES_SHOWN).map(iri).collect::<Vec<_>>().join(", ");
                if all.len() > CANDIDATES_SHOWN {
                    list += &format!(" and {} more", all.len() - CANDIDATES_SHOWN);
                }
                Err(self.error(ErrorKind::Invalid, offset, format!("`{word}` is ambiguous: write one of {list}")))
            }
        }
    }

    /// Records that the text uses a name as one of this kind.
    pub fn used_as(&mut self, name: Name, kind: Kind) -> Name {
        if self.ontology.names.is(name, kind) {
            return name;
        }
        if !self.is_file() && kind != Kind::Datatype {
            if !self.fresh.iter().rev().take(100).any(|&(fresh, _)| fresh == name) {
                self.fresh.push((name, kind));
            }
            // Only its kind tells an engine that a role leads to data.
            if kind != Kind::DataProperty {
                return name;
            }
        }
        self.ontology.names.mark(name, kind);
        if name.index() < self.names_before {
            self.marked.push((name, kind));
        }
        name
    }

    pub fn label(&mut self, name: Name, label: Literal) {
        if name.index() < self.names_before {
            self.relabelled.entry(name).or_insert_with(|| self.ontology.labels.get(&name).cloned().unwrap_or_default());
        }
        self.ontology.add_label(name, label);
    }

    /// Takes back the kinds and the labels that [`Self::used_as`] and [`Self::label`] gave.
    pub fn undo(self) {
        let Ontology { names, labels, .. } = self.ontology;
        names.unmark_from(self.names_before);
        self.marked.into_iter().for_each(|(name, kind)| names.unmark(name, kind));
        (self.names_before..names.len()).for_each(|index| _ = labels.remove(&Name::from_index(index)));
        for (name, before) in self.relabelled {
            _ = if before.is_empty() { labels.remove(&name) } else { labels.insert(name, before) };
        }
    }

    pub fn class(&mut self, name: Name) -> Concept {
        if !self.ontology.names.is(name, Kind::Class) {
            match self.ontology.names.text(name) {
                OWL_THING => return Concept::THING,
                OWL_NOTHING => return Concept::NOTHING,
                _ => self.used_as(name, Kind::Class),
            };
        }
        self.ontology.concepts.class(name)
    }

    /// The class that a word stands for.
    pub fn class_called(&mut self, word: &str, offset: usize) -> Result<Concept> {
        let name = self.word(word, &[Kind::Class], offset)?;
        Ok(self.class(name))
    }

    pub fn datatype(&mut self, name: Name) -> Concept {
        if self.ontology.names.text(name) == vocabulary::RDFS_LITERAL {
            return Concept::THING;
        }
        self.used_as(name, Kind::Datatype);
        self.ontology.concepts.data(crate::model::DataAtom::Datatype(name))
    }

    /// A literal with a datatype, a language or neither.
    pub fn literal(&mut self, lexical: &str, datatype: Option<Name>, language: Option<&str>) -> Literal {
        let names = &mut self.ontology.names;
        let (lexical, language) = match datatype {
            Some(datatype) if language.is_none() && names.text(datatype) == RDF_PLAIN_LITERAL => {
                lexical.rsplit_once('@').map_or((lexical, None), |(text, tag)| (text, Some(tag)))
            }
            Some(datatype) if language.is_none() => {
                return Literal { lexical: lexical.into(), datatype, language: None };
            }
            _ => (lexical, language),
        };
        let language = language.filter(|tag| !tag.is_empty());
        let datatype = names.intern(if language.is_some() { RDF_LANG_STRING } else { XSD_STRING });
        Literal { lexical: lexical.into(), datatype, language: language.map(Into::into) }
    }
}

/// What a prefix stands for in an ontology.
pub(super) fn namespace<'a>(ontology: &'a Ontology, prefix: &str) -> Option<&'a str> {
    let declared = ontology.prefixes.iter().map(|(prefix, iri)| (prefix.as_str(), iri.as_str()));
    declared.chain(vocabulary::STANDARD_PREFIXES).find(|&(known, _)| known == prefix).map(|(_, iri)| iri)
}

/// The names of these kinds that a word may stand for: the plain name, or else those with that label or local name.
pub(super) fn meanings(ontology: &Ontology, word: &str, kinds: &[Kind]) -> smallvec::SmallVec<[Name; 4]> {
    match ontology.names.find(word).filter(|&name| is_any(ontology, name, kinds)) {
        Some(name) => smallvec::smallvec![name],
        None => called(ontology, word, kinds),
    }
}

fn called(ontology: &Ontology, word: &str, kinds: &[Kind]) -> smallvec::SmallVec<[Name; 4]> {
    let mut names = ontology.names_called(word);
    names.retain(|name| is_any(ontology, *name, kinds));
    names
}

fn is_any(ontology: &Ontology, name: Name, kinds: &[Kind]) -> bool {
    kinds.iter().any(|&kind| ontology.names.is(name, kind))
}

/// The offset just after the quote that closes the one at `start`. A backslash escapes the next character.
pub(super) fn end_of_quoted(text: &str, start: usize) -> Option<usize> {
    let bytes = text.as_bytes();
    let mut at = start + 1;
    loop {
        at += memchr::memchr2(bytes[start], b'\\', bytes.get(at..)?)?;
        if bytes[at] != b'\\' {
            return Some(at + 1);
        }
        at += 2;
    }
}

/// Undoes OWL's escapes `\"`, `\'` and `\\`, and with `extended` also `\n`, `\t` and `\u{…}`.
pub(super) fn unescaped(text: &str, extended: bool) -> Cow<'_, str> {
    if !text.as_bytes().contains(&b'\\') {
        return text.into();
    }
    let (mut plain, mut rest) = (String::new(), text);
    while let Some((before, after)) = rest.split_once('\\') {
        let code = || {
            let digits = after.strip_prefix("u{")?;
            let length = digits.bytes().take(7).position(|byte| byte == b'}')?;
            Some((char::from_u32(u32::from_str_radix(&digits[..length], 16).ok()?)?, length + 3))
        };
        let (c, length) = match after.chars().next() {
            Some(c @ ('"' | '\'' | '\\')) => (c, 1),
            Some('n') if extended => ('\n', 1),
            Some('t') if extended => ('\t', 1),
            _ => code().filter(|_| extended).unwrap_or(('\\', 0)),
        };
        plain.push_str(before);
        plain.push(c);
        rest = &after[length..];
    }
    (plain + rest).into()
}
