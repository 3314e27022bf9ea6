//! OBO flat files, by their mapping to OWL (Mungall and others, *OBO Flat File Format 1.4 Syntax and Semantics*).

mod ids;
mod line;
mod logic;
mod remarks;
#[cfg(test)]
mod tests;

use hashbrown::{HashMap, HashSet};

use self::ids::Ids;
use self::line::{Clause, Line, Lines, free_text, take_word, unescaped};
use super::scope::{Import, Scope};
use super::vocabulary::{OBO, XSD_STRING, is_iri};
use super::{LoadOptions, owl};
use crate::model::{Kind, Literal, Name};
use crate::{Error, ErrorKind, Result, Warning};

/// How long a namespace may be, since each identifier repeats it.
const MAX_NAMESPACE_BYTES: usize = 1000;

struct Reader<'s, 'a> {
    scope: &'s mut Scope<'a>,
    options: &'s LoadOptions,
    file: u32,
    /// `xsd:string`.
    string: Name,
    ids: Ids<'a>,
    relations: HashMap<&'a str, logic::Relation>,
    /// The operands of definitions. Stanzas with one identifier merge, so these wait for the end of the file.
    operands: Vec<logic::Operand<'a>>,
    unknown_tags: HashSet<&'a str>,
}

pub(super) fn read(scope: &mut Scope, options: &LoadOptions, import: Import) -> Result<()> {
    let text = scope.text;
    let (relations, operands, unknown_tags) = Default::default();
    let (file, string) = (scope.position(0).file, scope.iri(XSD_STRING));
    let mut reader = Reader { scope, options, file, string, ids: Ids::of(text), relations, operands, unknown_tags };
    let (mut heading, mut clauses) = (None, Vec::new());
    let end = (text.len(), Line::Heading(""));
    for (count, (offset, line)) in Lines::new(text, 0).chain([end]).enumerate() {
        if count % 4096 == 0 {
            options.budget.check()?;
        }
        match line {
            Line::Clause(clause) => clauses.push(clause),
            Line::Heading(next) => {
                match heading.replace((next, offset)) {
                    Some((word, offset)) => reader.stanza(word, offset, &clauses)?,
                    None => reader.header(&clauses, import)?,
                }
                clauses.clear();
            }
            Line::Malformed => return Err(reader.error(offset, "expected `tag: value`, or a heading such as `[Term]`")),
        }
    }
    reader.definitions();
    Ok(())
}

impl<'a> Reader<'_, 'a> {
    fn error(&self, offset: usize, message: impl Into<String>) -> Error {
        self.scope.error(ErrorKind::Syntax, offset, message)
    }

    fn warn(&mut self, offset: usize, message: impl Into<String>) {
        let position = self.scope.position(offset);
        self.scope.warnings.push(Warning::new(message).at(self.scope.ontology.location(position)));
    }

    fn name(&mut self, id: &str) -> Name {
        self.scope.iri(self.ids.iri(id))
    }

    fn header(&mut self, clauses: &[Clause<'a>], import: Import) -> Result<()> {
        let tagged = |tag: &'static str| clauses.iter().filter(move |clause| clause.tag.eq_ignore_ascii_case(tag));
        if let Some(clause) = tagged("ontology").chain(tagged("idspace")).find(|c| c.value.len() > MAX_NAMESPACE_BYTES)
        {
            let message = format!("a namespace is longer than the limit of {MAX_NAMESPACE_BYTES} bytes");
            return Err(self.scope.error(ErrorKind::Limit, clause.offset, message));
        }
        if let Some(id) = tagged("ontology").find_map(|clause| take_word(&mut { clause.value })).map(unescaped) {
            let (stem, extension) = if is_iri(&id) { (id.into(), "") } else { (format!("{OBO}{id}"), ".owl") };
            self.ids.own_namespace = format!("{}#", stem.trim_end_matches('#'));
            if self.scope.is_first_file() {
                self.scope.ontology.iri = Some(stem + extension);
            }
        }
        self.scope.declare_prefix("obo", OBO);
        for &Clause { mut value, offset, .. } in tagged("idspace") {
            let (Some(prefix), Some(namespace)) = (take_word(&mut value), take_word(&mut value)) else {
                return Err(self.error(offset, "`idspace` needs a prefix and an IRI"));
            };
            self.options.budget.check()?;
            self.scope.declare_prefix(prefix, &unescaped(namespace));
            self.ids.idspaces.insert(prefix, unescaped(namespace).into());
        }
        for clause in clauses {
            match &*clause.tag.to_ascii_lowercase() {
                "ontology" | "idspace" => {}
                "import" => {
                    let mut target = free_text(clause.value);
                    if !target.contains(['.', ':']) {
                        target = format!("{OBO}{target}.owl").into();
                    }
                    import(self.scope.ontology, &target, clause.line)?;
                }
                "owl-axioms" => self.embedded_axioms(clause)?,
                "id" | "is_a" | "relationship" | "intersection_of" => {
                    return Err(self.error(clause.offset, "expected a heading such as `[Term]` before this line"));
                }
                tag => self.remark(None, tag, clause),
            }
        }
        Ok(())
    }

    /// Reads the ontology in functional syntax that holds what OBO cannot say.
    fn embedded_axioms(&mut self, clause: &Clause) -> Result<()> {
        let (text, position) = (unescaped(clause.value), self.scope.position(clause.offset));
        let place = self.scope.ontology.location(position);
        let ontology = &mut *self.scope.ontology;
        let (iri, first) = (ontology.iri.clone(), ontology.statements.len());
        let mut inner = Scope::of_file(ontology, &text, position.file, &self.options.budget);
        let no_import = &mut |_: &mut _, _: &str, _| Err(Error::new(ErrorKind::Syntax, "an import needs its own tag"));
        owl::read_functional(&mut inner, self.options, no_import)
            .map_err(|error| Error::new(error.kind(), format!("in `owl-axioms`: {}", error.message())).at(place))?;
        for warning in inner.warnings {
            self.warn(clause.offset, warning.message());
        }
        self.scope.ontology.iri = iri;
        self.scope.ontology.statements[first..].iter_mut().for_each(|statement| statement.position = position);
        Ok(())
    }

    fn stanza(&mut self, heading: &str, offset: usize, clauses: &[Clause<'a>]) -> Result<()> {
        let kinds = [("term", Kind::Class), ("typedef", Kind::ObjectProperty), ("instance", Kind::Individual)];
        let Some(&(_, kind)) = kinds.iter().find(|known| known.0.eq_ignore_ascii_case(heading)) else {
            return Err(self.error(offset, "expected `[Term]`, `[Typedef]` or `[Instance]`"));
        };
        let mut ids = clauses.iter().filter(|clause| clause.tag.eq_ignore_ascii_case("id"));
        let id = match (ids.next(), ids.next()) {
            (Some(clause), None) => self.operands::<1>(clause)?.0[0],
            (_, Some(second)) => return Err(self.error(second.offset, "a second `id`: is a heading missing?")),
            _ => return Err(self.error(offset, "this stanza has no `id` (is the file cut off?)")),
        };
        let subject = if kind == Kind::ObjectProperty { self.relation(id).name } else { self.name(id) };
        match kind {
            Kind::Class => _ = self.scope.class(subject),
            Kind::Individual => _ = self.scope.used_as(subject, kind),
            _ => {}
        }
        for clause in clauses {
            let lowered;
            let mut tag = clause.tag;
            if tag.bytes().any(|byte| byte.is_ascii_uppercase()) {
                lowered = tag.to_ascii_lowercase();
                tag = &lowered;
            }
            match tag {
                "id" => {}
                "name" => self.label(subject, &free_text(clause.value)),
                _ if remarks::is_remark(tag) => self.remark(Some(subject), tag, clause),
                _ => {
                    let is_known = match kind {
                        Kind::Class => self.term_clause(subject, tag, clause)?,
                        Kind::Individual => self.instance_clause(subject, tag, clause)?,
                        _ => self.typedef_clause(id, tag, clause)?,
                    };
                    if !is_known {
                        self.unknown(subject, heading, clause);
                    }
                }
            }
        }
        // People go on calling a relation by its shorthand.
        if kind == Kind::ObjectProperty && self.ids.typedefs.get(id).is_some_and(|known| known.expansion.is_some()) {
            self.label(subject, &unescaped(id));
        }
        Ok(())
    }

    fn label(&mut self, subject: Name, text: &str) {
        if !text.is_empty() {
            let label = Literal { lexical: text.into(), datatype: self.string, language: None };
            self.scope.ontology.add_label(subject, label);
        }
    }

    fn unknown(&mut self, subject: Name, heading: &str, clause: &Clause<'a>) {
        if self.unknown_tags.insert(clause.tag) {
            self.warn(
                clause.offset,
                format!("`{}` is no tag of `[{heading}]`: it is read as an annotation", clause.tag),
            );
        }
        self.remark(Some(subject), clause.tag, clause);
    }
}
