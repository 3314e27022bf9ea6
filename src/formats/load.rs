//! Reads a file of any syntax, and each file that it imports, once.

use std::borrow::Cow;
use std::io::Read;
use std::path::{Path, PathBuf};

use hashbrown::HashSet;

use super::detect::{self, Syntax};
use super::scope::Scope;
use super::{LoadOptions, conditional, decode, imports, kb, krss, manchester, obo, owl, rdf};
use crate::model::{Axiom, Ontology, Position};
use crate::nesting::with_deep_stack;
use crate::{Error, ErrorKind, Location, Result, Warning};

/// How long a chain of imports may be.
const MAX_IMPORT_DEPTH: usize = 200;

/// Reads the file at `path` into an ontology.
pub(crate) fn load_file(ontology: &mut Ontology, path: &Path, options: &LoadOptions) -> Result<Vec<Warning>> {
    Loader::run(options, |loader| loader.file(ontology, path))
}

/// Reads bytes into an ontology. Imports are found from the folder in `name`.
pub(crate) fn load_bytes(
    ontology: &mut Ontology,
    name: &str,
    bytes: &[u8],
    options: &LoadOptions,
) -> Result<Vec<Warning>> {
    Loader::run(options, |loader| loader.bytes(ontology, Path::new(name), bytes.into()))
}

/// As [`load_bytes`], from a stream.
pub(crate) fn load_stream(
    ontology: &mut Ontology,
    name: &str,
    stream: impl Read,
    options: &LoadOptions,
) -> Result<Vec<Warning>> {
    load_bytes(ontology, name, &decode::read(stream, 0, name, &options.budget)?, options)
}

/// Adds `.kb` statements to an ontology: all of them, or on an error none.
pub(crate) fn add_statements(ontology: &mut Ontology, name: &str, text: &str) -> Result<Vec<Warning>> {
    let text = decode::tidy(decode::normalised(text.into()), Syntax::Kb.quoting());
    let options = LoadOptions::default();
    if kb::imports(&text).next().is_some() {
        // The readers of other syntaxes keep no record of their changes.
        let mut draft = ontology.clone();
        let warnings = Loader::run(&options, |loader| loader.text(&mut draft, Path::new(name), &text, Syntax::Kb))?;
        *ontology = draft;
        return Ok(warnings);
    }
    let (statements, prefixes, iri) = (ontology.statements.len(), ontology.prefixes.clone(), ontology.iri.clone());
    let file = ontology.files.len() as u32;
    ontology.files.push(name.into());
    let mut scope = Scope::of_file(ontology, &text, file, &options.budget);
    let Err(error) = super::with_stack_for(&text, || kb::read(&mut scope, &mut |_, _, _| Ok(()))) else {
        return Ok(scope.warnings);
    };
    scope.undo();
    ontology.statements.truncate(statements);
    ontology.files.pop();
    (ontology.prefixes, ontology.iri) = (prefixes, iri);
    Err(error)
}

struct Loader<'a> {
    options: &'a LoadOptions,
    warnings: Vec<Warning>,
    seen: HashSet<PathBuf>,
    /// The IRIs of the imports that have been read, or are being read.
    imported: HashSet<String>,
    finder: imports::Finder,
    depth: usize,
}

impl<'a> Loader<'a> {
    fn run(options: &'a LoadOptions, work: impl FnOnce(&mut Self) -> Result<()> + Send) -> Result<Vec<Warning>> {
        let (seen, imported, finder) = Default::default();
        let mut loader = Self { options, warnings: Vec::new(), seen, imported, finder, depth: 0 };
        with_deep_stack(|| work(&mut loader))?;
        Ok(loader.warnings)
    }

    fn file(&mut self, ontology: &mut Ontology, path: &Path) -> Result<()> {
        if !self.seen.insert(identity(path)) {
            return Ok(());
        }
        let bytes = decode::read_file(path, &self.options.budget)?;
        self.bytes(ontology, path, bytes.into())
    }

    fn bytes(&mut self, ontology: &mut Ontology, path: &Path, bytes: Cow<[u8]>) -> Result<()> {
        let name = path.display().to_string();
        let refusal = |message: String| Error::new(ErrorKind::Syntax, message).at(Location::in_file(&name));
        let bytes = decode::decompressed(bytes, &name, &self.options.budget)?;
        let text = decode::text(&bytes, &name, &mut self.warnings)?;
        if detect::after_comments(&text).is_empty() {
            // Any other format has a header, so its file has lost its content.
            if path.extension().is_some_and(|extension| extension != "kb" && extension != "krss") {
                return Err(refusal("the file is empty".into()));
            }
            self.warnings.push(Warning::new("the input has no statements").at(Location::in_file(&name)));
            ontology.files.push(name);
            return Ok(());
        }
        let syntax = detect::syntax(&text).map_err(refusal)?;
        let statements = ontology.statements.len();
        self.text(ontology, path, &decode::tidy(text, syntax.quoting()), syntax).map_err(|error| {
            // `.kb` is what is left when no syntax is recognised, so its error alone would mislead.
            let is_unknown = syntax == Syntax::Kb
                && ontology.statements.len() == statements
                && path.extension().is_some_and(|extension| extension != "kb")
                && error.kind() == ErrorKind::Syntax;
            match error.location().filter(|place| is_unknown && place.file() == name) {
                Some(place) => {
                    let message = format!("the content is in no known format; as `.kb`: {}", error.message());
                    Error::new(ErrorKind::Syntax, message).at(place.clone())
                }
                None => error,
            }
        })
    }

    fn text(&mut self, ontology: &mut Ontology, path: &Path, text: &str, syntax: Syntax) -> Result<()> {
        let (file, options) = (ontology.files.len() as u32, self.options);
        ontology.files.push(path.display().to_string());
        let import = &mut |ontology: &mut Ontology, target: &str, line| {
            self.import(ontology, path, target, Position { file, line })
        };
        let mut scope = Scope::of_file(ontology, text, file, &options.budget);
        match syntax {
            Syntax::Kb => kb::read(&mut scope, import)?,
            Syntax::Manchester => manchester::read(&mut scope, options, import)?,
            Syntax::Conditionals => conditional::read(&mut scope)?,
            Syntax::Krss => krss::read(&mut scope)?,
            Syntax::Functional => owl::read_functional(&mut scope, options, import)?,
            Syntax::RdfXml => rdf::read(&mut scope, rdf::Syntax::Xml, options, import)?,
            Syntax::Turtle => rdf::read(&mut scope, rdf::Syntax::Turtle, options, import)?,
            Syntax::Obo => obo::read(&mut scope, options, import)?,
            Syntax::OwlXml => owl::read_xml(&mut scope, options, import)?,
        }
        self.warnings.append(&mut scope.warnings);
        Ok(())
    }

    fn import(&mut self, ontology: &mut Ontology, from: &Path, target: &str, position: Position) -> Result<()> {
        let place = ontology.location(position);
        let is_iri = super::vocabulary::is_iri(target);
        if is_iri && (ontology.iri.as_deref() == Some(target) || !self.imported.insert(target.into())) {
            return Ok(());
        }
        let folder = from.parent().unwrap_or(Path::new(""));
        let Some(path) = self.finder.find(folder, target, |path| self.seen.contains(&identity(path))) else {
            let what = if is_iri { format!("<{target}>") } else { format!("\"{target}\"") };
            if !self.options.missing_imports {
                let help = if is_iri { ": put it beside this file, or name it in catalog-v001.xml" } else { "" };
                return Err(Error::new(ErrorKind::Io, format!("cannot find the import {what}{help}")).at(place));
            }
            self.warnings
                .push(Warning::new(format!("going on without the import {what}, which is not found")).at(place));
            ontology.add(Axiom::Unreadable(format!("import {what}").into()), false, position);
            return Ok(());
        };
        if self.depth == MAX_IMPORT_DEPTH {
            return Err(
                Error::new(ErrorKind::Limit, format!("imports nest more than {MAX_IMPORT_DEPTH} deep")).at(place)
            );
        }
        self.depth += 1;
        self.file(ontology, &path)?;
        self.depth -= 1;
        Ok(())
    }
}

fn identity(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.into())
}
