//! Writes class axioms over Boolean concepts as a belief base.
//!
//! A belief base has only conditionals. The strict `C isa D` becomes `(Bottom|C,!D)`, whose rank is infinite.

use hashbrown::HashMap;

use crate::formats::outline::check_progress;
use crate::formats::syntax::is_word;
use crate::model::{Concept, Concepts, Kind, Name, Ontology, Shape};
use crate::{Budget, Error, ErrorKind, Result};

/// A list of classes takes a conditional for each pair.
const MAX_LISTED: usize = 1000;

pub(in crate::formats) fn write(ontology: &Ontology, budget: &Budget) -> Result<String> {
    let mut writer = Writer { ontology, concepts: ontology.concepts.clone(), out: String::new() };
    writer.out = format!("signature\n  {}\n\nconditionals\nkb{{", signature(ontology)?.join(","));
    let mut separator = "\n  (";
    for statement in &ontology.statements {
        if statement.axiom.concepts().len() > MAX_LISTED {
            let message = format!("a statement about more than {MAX_LISTED} classes is too large for a belief base");
            return Err(Error::new(ErrorKind::Limit, message).at(ontology.location(statement.position)));
        }
        for (mut antecedent, mut consequent) in statement.axiom.as_defaults(&mut writer.concepts) {
            check_progress(writer.out.len(), budget)?;
            if !statement.defeasible {
                (antecedent, consequent) = (writer.concepts.and([antecedent, !consequent]), Concept::NOTHING);
            }
            writer.out.push_str(std::mem::replace(&mut separator, ",\n  ("));
            writer.formula(consequent, false);
            writer.out.push('|');
            writer.formula(antecedent, false);
            writer.out.push(')');
        }
    }
    Ok(writer.out + "\n}\n")
}

/// What changes when this ontology is written as a belief base.
pub(in crate::formats) fn omissions(ontology: &Ontology) -> impl Iterator<Item = String> {
    let has_iris = ontology.names.of_kind(Kind::Class).any(|name| ontology.local_name(name).is_some());
    let has_strict = ontology.statements.iter().any(|statement| !statement.defeasible);
    let notes = [
        (!ontology.labels.is_empty(), "a belief base has no labels: they are left out"),
        (has_iris, "a belief base has no IRIs: classes go by their local names"),
        (has_strict, "a belief base has no strict statements: `C isa D` becomes `(Bottom|C,!D)`, of infinite rank"),
    ];
    notes.into_iter().filter(|note| note.0).map(|note| note.1.into())
}

fn atom(ontology: &Ontology, name: Name) -> &str {
    ontology.local_name(name).unwrap_or(ontology.names.text(name))
}

/// The atom of each class, if each has one of its own.
fn signature(ontology: &Ontology) -> Result<Vec<&str>> {
    let mut taken = HashMap::new();
    let checked = |name| {
        let (atom, text) = (atom(ontology, name), ontology.names.text(name));
        let message = match taken.insert(atom, text) {
            Some(other) => format!("`{other}` and `{text}` would be the same atom of a belief base"),
            None if is_word(atom) && !matches!(atom, "Top" | "Bottom") => return Ok(atom),
            None => format!("`{atom}` cannot be an atom of a belief base: rename it to a single word"),
        };
        Err(Error::new(ErrorKind::Invalid, message))
    };
    ontology.names.of_kind(Kind::Class).map(checked).collect()
}

struct Writer<'a> {
    ontology: &'a Ontology,
    concepts: Concepts,
    out: String,
}

impl Writer<'_> {
    fn formula(&mut self, concept: Concept, is_operand: bool) {
        let negated = concept.is_negated();
        match self.concepts.shape(concept) {
            Shape::Class(name) => self.out.extend([if negated { "!" } else { "" }, atom(self.ontology, name)]),
            Shape::And(_) => {
                self.out.extend(is_operand.then_some('('));
                for (index, operand) in self.concepts.conjuncts(concept.positive()).into_iter().enumerate() {
                    self.out.extend((index > 0).then_some(if negated { ';' } else { ',' }));
                    self.formula(operand.negated_if(negated), true);
                }
                self.out.extend(is_operand.then_some(')'));
            }
            _ => self.out.push_str(if negated { "Bottom" } else { "Top" }),
        }
    }
}
