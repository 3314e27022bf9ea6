//! Writes an ontology as Turtle or RDF/XML.

mod describe;
mod node;
mod turtle;
mod xml;

use hashbrown::{HashMap, HashSet};

use self::node::{Node, View};
use super::Syntax;
use crate::formats::decode::MAX_BYTES;
use crate::formats::prefixes::Prefixes;
use crate::model::Ontology;
use crate::{Budget, Error, ErrorKind, Result};

/// Deeper lines are indented no further, so that the text stays linear in the depth.
const MAX_INDENT: usize = 24;

/// It recurses as deeply as expressions nest, so it needs [`crate::nesting::with_deep_stack`].
pub(in crate::formats) fn write(ontology: &Ontology, syntax: Syntax, budget: &Budget) -> Result<String> {
    let descriptions = describe::describe(ontology, budget)?;
    let (text, prefixes, taken, used) = Default::default();
    let mut page = Page { ontology, budget, text, prefixes, taken, used, next_check: 0 };
    for (prefix, namespace) in Prefixes::of(ontology).iter() {
        if !prefix.is_empty() || syntax == Syntax::Turtle {
            page.offer(prefix, namespace);
        }
    }
    match syntax {
        Syntax::Turtle => turtle::write(page, descriptions),
        Syntax::Xml => xml::write(page, descriptions),
    }
}

/// The body of a document so far, and the prefixes that it needs.
struct Page<'a> {
    ontology: &'a Ontology,
    budget: &'a Budget,
    text: String,
    /// By namespace.
    prefixes: HashMap<String, String>,
    taken: HashSet<String>,
    used: HashSet<String>,
    next_check: usize,
}

/// A subset of what both Turtle and XML allow inside a name.
fn is_name_char(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_' || c == '-' || is_letter(c)
}

fn is_letter(c: char) -> bool {
    c.is_ascii_alphabetic() || c.is_alphabetic() && matches!(c, 'À'..='\u{2ff}' | '\u{370}'..='\u{218f}' | '\u{3001}'..)
}

impl<'a> Page<'a> {
    /// Binds a prefix, unless it or its namespace is bound.
    fn offer(&mut self, prefix: &str, namespace: &str) {
        if !self.prefixes.contains_key(namespace) && self.taken.insert(prefix.into()) {
            self.prefixes.insert(namespace.into(), prefix.into());
        }
    }

    /// Writes `prefix:local`, if the namespace has a prefix.
    fn push_prefixed(&mut self, namespace: &str, local: &str) -> bool {
        let Some(prefix) = self.prefixes.get(namespace) else { return false };
        self.used.get_or_insert_with(namespace, str::to_owned);
        self.text.extend([prefix, ":", local]);
        true
    }

    /// Each prefix that was used, in order, and its namespace.
    fn declarations(&self) -> Vec<(&str, &str)> {
        let mut all: Vec<_> = self.used.iter().map(|namespace| (&*self.prefixes[namespace], &**namespace)).collect();
        all.sort_unstable();
        all
    }

    fn new_line(&mut self, depth: usize) {
        self.text.push('\n');
        self.text.extend(std::iter::repeat_n("    ", depth.min(MAX_INDENT)));
    }

    /// Heeds the budget and the limit on size: shared parts of expressions are written out each time.
    fn view(&mut self, node: Node<'a>) -> Result<View<'a>> {
        if self.text.len() >= self.next_check {
            self.next_check = self.text.len() + (1 << 16);
            self.budget.check()?;
            if self.text.len() as u64 > MAX_BYTES {
                let message = format!("the output is larger than the limit of {} GiB", MAX_BYTES >> 30);
                return Err(Error::new(ErrorKind::Limit, message));
            }
        }
        node.view(self.ontology)
    }
}
