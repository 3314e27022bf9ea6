//! Reads a file of any syntax, and each file that it imports, once.

use std::borrow::Cow;
use std::fs::File;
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

/// Adds `.kb` statements to an ontology: all of them, or on an error none.
pub(crate) fn add_statements(ontology: &mut Ontology, name: &str, text: &str) -> Result<Vec<Warning>> {
    let text = decode::tidy(decode::normalised(text.into()), Syntax::Kb.quoting());
    let options = LoadOptions::default();
    let mut draft = ontology.clone();
    let warnings = Loader::run(&options, |loader| loader.text(&mut draft, Path::new(name), &text, Syntax::Kb))?;
    *ontology = draft;
    Ok(warnings)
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
        let name = path.display().to_string();
        let failure = |message: String| Error::new(ErrorKind::Io, message).at(Location::in_file(&name));
        let unreadable = |cause: std::io::Error| match cause.kind() {
            std::io::ErrorKind::NotFound => failure("there is no such file".into()),
            _ => failure(format!("cannot read the file: {cause}")),
        };
        if path.is_dir() {
            return Err(failure("this is a directory, not a file".into()));
        }
        let file = File::open(path).map_err(unreadable)?;
        let size = file.metadata().map_or(0, |metadata| metadata.len());
        if size > decode::MAX_BYTES {
            return Err(decode::too_large(&name));
        }
        let bytes = decode::read_up_to(file, size, decode::MAX_BYTES, &self.options.budget)?.map_err(unreadable)?;
        self.bytes(ontology, path, bytes.into())
    }

    fn bytes(&mut self, ontology: &mut Ontology, path: &Path, bytes: Cow<[u8]>) -> Result<()> {
        let name = path.display().to_string();
        let refusal = |message: String| Error::new(ErrorKind::Syntax, message).at(Location::in_file(&name));
        let bytes = decode::decompressed(bytes, &name, &self.options.budget)?;
        let text = decode::text(&bytes, &name, &mut self.warnings)?;
        if detect::after_comments(&text).is_empty() {
            // Only `.kb` has empty files: any other has lost its content.
            if path.extension().is_some_and(|extension| extension != "kb") {
                return Err(refusal("the file is empty".into()));
            }
            self.warnings.push(Warning::new("the input has no statements").at(Location::in_file(&name)));
            ontology.files.push(name);
            return Ok(());
        }
        let syntax = detect::syntax(&text).map_err(refusal)?;
        self.text(ontology, path, &decode::tidy(text, syntax.quoting()), syntax)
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
