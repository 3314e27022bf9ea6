//! The knowledge base that a program loads or builds.

use std::io::Read;
use std::path::Path;

use crate::formats::{self, Format, LoadOptions};
use crate::model::Ontology;
use crate::{Budget, Result, Warning};

/// What messages call text that has no file.
const TEXT: &str = "<text>";

/// A set of strict and defeasible statements.
///
/// ```
/// let mut kb = ceteris::KnowledgeBase::parse("Bird usually Flies")?;
/// kb.add("Penguin isa Bird\nPenguin usually not Flies")?;
/// assert_eq!(kb.len(), 3);
///
/// let error = kb.add("Robin isa Bird\nRobin usually").unwrap_err();
/// assert_eq!(error.location().and_then(|place| place.line()), Some(2));
/// assert_eq!(kb.len(), 3);
/// # Ok::<(), ceteris::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct KnowledgeBase {
    pub(crate) ontology: Ontology,
    warnings: Vec<Warning>,
}

impl KnowledgeBase {
    /// A knowledge base with no statements.
    pub fn new() -> Self {
        Self::default()
    }

    /// Reads a file and the local files that it imports. The content decides the format.
    pub fn load(path: impl AsRef<Path>) -> Result<Self> {
        Self::load_with(path, &LoadOptions::new())
    }

    /// As [`load`](Self::load), with options.
    pub fn load_with(path: impl AsRef<Path>, options: &LoadOptions) -> Result<Self> {
        let mut ontology = Ontology::default();
        let warnings = formats::load_file(&mut ontology, path.as_ref(), options)?;
        Ok(Self { ontology, warnings })
    }

    /// Reads text in any format. Imports are found from the current directory.
    pub fn parse(text: &str) -> Result<Self> {
        Self::from_bytes(TEXT, text.as_bytes(), &LoadOptions::new())
    }

    /// Reads the content of a file, in any format and encoding. Messages call it `name`, and imports are found
    /// as if that were its path.
    pub fn from_bytes(name: &str, bytes: &[u8], options: &LoadOptions) -> Result<Self> {
        let mut ontology = Ontology::default();
        let warnings = formats::load_bytes(&mut ontology, name, bytes, options)?;
        Ok(Self { ontology, warnings })
    }

    /// As [`from_bytes`](Self::from_bytes), from a stream such as standard input. It stops at the limit on size.
    pub fn from_reader(name: &str, reader: impl Read, options: &LoadOptions) -> Result<Self> {
        let mut ontology = Ontology::default();
        let warnings = formats::load_stream(&mut ontology, name, reader, options)?;
        Ok(Self { ontology, warnings })
    }

    /// Adds statements in `.kb` syntax: all of them, or on an error none. Words match the names already there.
    /// [`formats::quoted`] makes a name of any text. The time taken does not grow with the knowledge base.
    pub fn add(&mut self, statements: &str) -> Result<()> {
        self.warnings.extend(formats::add_statements(&mut self.ontology, TEXT, statements)?);
        Ok(())
    }

    /// The knowledge base, with its imports, as one document. It is an error if the format cannot say a statement.
    ///
    /// ```
    /// use ceteris::{KnowledgeBase, formats::Format};
    ///
    /// let owl = KnowledgeBase::parse("Bird usually Flies")?.write(Format::Functional)?;
    /// assert_eq!(KnowledgeBase::parse(&owl)?.write(Format::BeliefBase)?.lines().nth(5), Some("  (Flies|Bird)"));
    /// assert!(KnowledgeBase::parse("feeds(ann, tweety)")?.write(Format::BeliefBase).is_err());
    /// # Ok::<(), ceteris::Error>(())
    /// ```
    pub fn write(&self, format: Format) -> Result<String> {
        self.write_within(format, &Budget::unlimited())
    }

    /// As [`write`](Self::write), giving up once the budget is spent.
    pub fn write_within(&self, format: Format, budget: &Budget) -> Result<String> {
        formats::write(&self.ontology, format, budget)
    }

    /// Removes the statements that a format cannot say, and returns a warning for each.
    pub fn retain_writable(&mut self, format: Format) -> Vec<Warning> {
        formats::retain_writable(&mut self.ontology, format)
    }

    /// What writing in a format would leave out or respell without changing the logic, such as labels and comments.
    pub fn omissions(&self, format: Format) -> Vec<Warning> {
        formats::omissions(&self.ontology, format)
    }

    /// What the readers had to say about the input.
    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    /// The number of logical statements, with those of the imports. Declarations and labels do not count.
    pub fn len(&self) -> usize {
        self.ontology.statements.len()
    }

    /// Whether there is no logical statement.
    pub fn is_empty(&self) -> bool {
        self.ontology.statements.is_empty()
    }
}
