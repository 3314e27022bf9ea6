//! The clauses that map to axioms. Each `*_clause` function says whether it knows the tag.

use super::Reader;
use super::line::{Clause, Qualifiers, qualifiers, take_word};
use crate::Result;
use crate::formats::annotate::{Remark, add_annotated};
use crate::model::{Axiom, Characteristic, Concept, Kind, Name, Position, Role};

#[derive(Clone, Copy)]
pub(super) struct Relation {
    pub name: Name,
    /// It is an annotation property.
    is_metadata: bool,
    /// It relates to a class itself, and not to its instances.
    is_class_level: bool,
}

/// One `intersection_of` or `union_of` line of a term.
pub(super) struct Operand<'a> {
    defined: Concept,
    is_union: bool,
    concept: Concept,
    remarks: Vec<Remark<'a>>,
    offset: usize,
}

const CHARACTERISTICS: [(&str, Characteristic); 7] = [
    ("is_transitive", Characteristic::Transitive),
    ("is_symmetric", Characteristic::Symmetric),
    ("is_asymmetric", Characteristic::Asymmetric),
    ("is_reflexive", Characteristic::Reflexive),
    ("is_irreflexive", Characteristic::Irreflexive),
    ("is_functional", Characteristic::Functional),
    ("is_inverse_functional", Characteristic::InverseFunctional),
];

/// The qualifiers that are part of an axiom, and so no annotations.
pub(super) const LOGICAL_QUALIFIERS: [&str; 7] =
    ["cardinality", "minCardinality", "maxCardinality", "all_some", "all_only", "gci_relation", "gci_filler"];

fn qualifier<'q>(qualifiers: &'q Qualifiers, key: &str) -> Option<&'q str> {
    qualifiers.iter().find(|given| given.0.eq_ignore_ascii_case(key)).map(|given| given.1.trim())
}

fn has_two_words(mut value: &str) -> bool {
    take_word(&mut value).and(take_word(&mut value)).is_some()
}

impl<'a> Reader<'_, 'a> {
    /// The `N` words that a clause must consist of, and its qualifiers.
    pub fn operands<const N: usize>(&self, clause: &Clause<'a>) -> Result<([&'a str; N], Qualifiers<'a>)> {
        let mut rest = clause.value;
        let words = [(); N].map(|()| take_word(&mut rest).unwrap_or_default());
        let cause = match qualifiers(rest) {
            Some(qualifiers) if !words[N - 1].is_empty() => return Ok((words, qualifiers)),
            None if rest.starts_with('{') => "has malformed qualifiers: expected `{name=\"value\", …}`",
            _ if N == 1 => "takes one identifier, and a comment starts with `!`",
            _ => "takes two identifiers, and a comment starts with `!`",
        };
        Err(self.error(clause.offset, format!("`{}` {cause}", clause.tag)))
    }

    pub fn relation(&mut self, id: &'a str) -> Relation {
        if let Some(&known) = self.relations.get(id) {
            return known;
        }
        let relation = self.relation_called(id);
        self.relations.insert(id, relation);
        relation
    }

    fn relation_called(&mut self, id: &str) -> Relation {
        let typedef = self.ids.typedefs.get(id).copied().unwrap_or_default();
        let name = self.name(typedef.expansion.unwrap_or(id));
        let names = &self.scope.ontology.names;
        let is_metadata =
            typedef.is_metadata || names.is(name, Kind::AnnotationProperty) && !self.ids.typedefs.contains_key(id);
        let is_metadata = is_metadata && !names.is(name, Kind::ObjectProperty);
        self.scope.used_as(name, if is_metadata { Kind::AnnotationProperty } else { Kind::ObjectProperty });
        Relation { name, is_metadata, is_class_level: typedef.is_class_level }
    }

    fn role(&mut self, relation: Relation) -> Role {
        Role::named(self.scope.used_as(relation.name, Kind::ObjectProperty))
    }

    fn class(&mut self, id: &str) -> Concept {
        let name = self.name(id);
        self.scope.class(name)
    }

    fn individual(&mut self, id: &str) -> Name {
        let name = self.name(id);
        self.scope.used_as(name, Kind::Individual)
    }

    fn state(&mut self, axiom: Axiom, qualifiers: &Qualifiers<'a>, clause: &Clause) {
        if qualifiers.is_empty() {
            self.scope.ontology.add(axiom, false, Position { file: self.file, line: clause.line });
        } else {
            let remarks = self.qualifier_remarks(qualifiers);
            add_annotated(self.scope, axiom, &remarks, clause.offset, self.options);
        }
    }

    /// The class of what stands in a relation to `filler`.
    fn restriction(&mut self, relation: Relation, filler: &str, given: &Qualifiers, offset: usize) -> Result<Concept> {
        let number = |key| {
            let parse = |digits: &str| digits.parse().ok().filter(|&number| number < u32::MAX);
            let invalid = || self.error(offset, format!("`{key}` must be a whole number below {}", u32::MAX));
            qualifier(given, key).map(|digits| parse(digits).ok_or_else(invalid)).transpose()
        };
        let (exact, min, max) = (number("cardinality")?, number("minCardinality")?, number("maxCardinality")?);
        let (min, max) = (exact.or(min), exact.or(max));
        let [some, only] = ["all_some", "all_only"].map(|key| qualifier(given, key).is_some_and(is_true));
        let (role, is_plain) = (self.role(relation), min.is_none() && max.is_none() && !only);
        let filler = if is_plain && relation.is_class_level {
            let individual = self.individual(filler);
            self.scope.ontology.concepts.nominal(individual)
        } else {
            self.class(filler)
        };
        let concepts = &mut self.scope.ontology.concepts;
        if is_plain {
            return Ok(concepts.some(role, filler));
        }
        let parts = [
            min.or(some.then_some(1)).map(|number| concepts.at_least(number, role, filler)),
            max.map(|number| concepts.at_most(number, role, filler)),
            only.then(|| concepts.only(role, filler)),
        ];
        Ok(concepts.and(parts.into_iter().flatten()))
    }

    pub fn term_clause(&mut self, term: Name, tag: &str, clause: &Clause<'a>) -> Result<bool> {
        let offset = clause.offset;
        let (object, qualifiers) = match tag {
            "relationship" | "intersection_of" if tag == "relationship" || has_two_words(clause.value) => {
                let ([relation, filler], qualifiers) = self.operands(clause)?;
                let relation = self.relation(relation);
                if relation.is_metadata && tag == "relationship" {
                    self.link(term, relation.name, filler);
                    return Ok(true);
                }
                (self.restriction(relation, filler, &qualifiers, offset)?, qualifiers)
            }
            "is_a" | "intersection_of" | "union_of" | "equivalent_to" | "disjoint_from" => {
                let ([class], qualifiers) = self.operands(clause)?;
                (self.class(class), qualifiers)
            }
            "property_value" => {
                self.remark(Some(term), tag, clause);
                return Ok(true);
            }
            _ => return Ok(false),
        };
        let mut subject = self.scope.class(term);
        match (qualifier(&qualifiers, "gci_relation"), qualifier(&qualifiers, "gci_filler")) {
            (None, None) => {}
            (Some(relation), Some(filler)) => {
                let relation = self.relation_called(relation);
                let context = self.restriction(relation, filler, &Qualifiers::new(), offset)?;
                subject = self.scope.ontology.concepts.and([subject, context]);
            }
            _ => return Err(self.error(offset, "`gci_relation` and `gci_filler` need each other")),
        }
        match tag {
            "is_a" | "relationship" => self.state(Axiom::SubClass(subject, object), &qualifiers, clause),
            "equivalent_to" => self.state(Axiom::Equivalent([subject, object].into()), &qualifiers, clause),
            "disjoint_from" => self.state(Axiom::Disjoint([subject, object].into()), &qualifiers, clause),
            _ => {
                let (remarks, is_union) = (self.qualifier_remarks(&qualifiers), tag == "union_of");
                self.operands.push(Operand { defined: subject, is_union, concept: object, remarks, offset });
            }
        }
        Ok(true)
    }

    /// States one equivalence for the `intersection_of` lines of each term, and one for its `union_of` lines.
    pub fn definitions(&mut self) {
        let mut operands = std::mem::take(&mut self.operands);
        let key = |operand: &Operand| (operand.defined, operand.is_union);
        operands.sort_by_key(key);
        let mut definitions: Vec<_> = operands.chunk_by(|first, second| key(first) == key(second)).collect();
        definitions.sort_by_key(|operands| operands[0].offset);
        for operands in definitions {
            let Operand { defined, is_union, offset, .. } = operands[0];
            if operands.len() == 1 {
                self.warn(offset, "a definition needs two or more lines: the term is read as equivalent to this one");
            }
            let (parts, concepts) = (operands.iter().map(|part| part.concept), &mut self.scope.ontology.concepts);
            let definition = if is_union { concepts.or(parts) } else { concepts.and(parts) };
            let remarks = operands.iter().flat_map(|part| &part.remarks);
            add_annotated(self.scope, Axiom::Equivalent([defined, definition].into()), remarks, offset, self.options);
        }
    }

    pub fn typedef_clause(&mut self, id: &'a str, tag: &str, clause: &Clause<'a>) -> Result<bool> {
        let relation = self.relation(id);
        if relation.is_metadata || matches!(tag, "property_value" | "relationship") {
            self.remark(Some(relation.name), tag, clause);
            return Ok(true);
        }
        let role = self.role(relation);
        let (axiom, qualifiers) = match tag {
            "domain" | "range" => {
                let ([class], qualifiers) = self.operands(clause)?;
                let axiom = if tag == "domain" { Axiom::Domain } else { Axiom::Range };
                (axiom(role, self.class(class)), qualifiers)
            }
            "holds_over_chain" | "equivalent_to_chain" => {
                let (links, qualifiers) = self.operands::<2>(clause)?;
                let links = links.map(|link| self.relation(link)).map(|link| self.role(link));
                (Axiom::Chain(links.into(), role), qualifiers)
            }
            "is_a" | "inverse_of" | "transitive_over" | "equivalent_to" | "disjoint_from" | "intersection_of"
            | "union_of" => {
                let ([other], qualifiers) = self.operands(clause)?;
                let other = self.relation(other);
                if other.is_metadata {
                    self.remark(Some(relation.name), tag, clause);
                    return Ok(true);
                }
                let other = self.role(other);
                let axiom = match tag {
                    "inverse_of" => Axiom::InverseRoles(role, other),
                    "transitive_over" => Axiom::Chain([role, other].into(), role),
                    "equivalent_to" => Axiom::EquivalentRoles([role, other].into()),
                    "disjoint_from" => Axiom::DisjointRoles([role, other].into()),
                    "union_of" => Axiom::SubRole(other, role),
                    _ => Axiom::SubRole(role, other),
                };
                (axiom, qualifiers)
            }
            _ => {
                let Some(known) = CHARACTERISTICS.iter().find(|known| known.0 == tag) else { return Ok(false) };
                match self.operands(clause) {
                    Ok(([flag], qualifiers)) if is_true(flag) => (Axiom::Characteristic(known.1, role), qualifiers),
                    Ok(([flag], _)) if flag.eq_ignore_ascii_case("false") => return Ok(true),
                    _ => return Err(self.error(clause.offset, format!("`{tag}` takes `true` or `false`"))),
                }
            }
        };
        self.state(axiom, &qualifiers, clause);
        Ok(true)
    }

    pub fn instance_clause(&mut self, instance: Name, tag: &str, clause: &Clause<'a>) -> Result<bool> {
        // OBO 1.2 relates instances with `property_value`.
        let relates = |([id, _], _): ([&str; 2], _)| self.ids.typedefs.contains_key(id) && !clause.value.contains('"');
        match tag {
            "instance_of" => {
                let ([class], qualifiers) = self.operands(clause)?;
                let class = self.class(class);
                self.state(Axiom::Instance(instance, class), &qualifiers, clause);
            }
            "property_value" if !self.operands(clause).is_ok_and(relates) => self.remark(Some(instance), tag, clause),
            "relationship" | "property_value" => {
                let ([relation, other], qualifiers) = self.operands(clause)?;
                let relation = self.relation(relation);
                if relation.is_metadata {
                    self.link(instance, relation.name, other);
                } else {
                    let axiom = Axiom::Related(self.role(relation), instance, self.individual(other));
                    self.state(axiom, &qualifiers, clause);
                }
            }
            _ => return Ok(false),
        }
        Ok(true)
    }
}

fn is_true(word: &str) -> bool {
    word.eq_ignore_ascii_case("true")
}
