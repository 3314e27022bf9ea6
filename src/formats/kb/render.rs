//! Shows names, concepts and statements in `.kb` syntax. What it prints reads back as the same thing.
//!
//! It keeps its own stack, so any depth is safe on any thread.

use std::fmt::Write;

use crate::formats::form::{Expression, Form, Member, Quantifier};
use crate::formats::outline::{Value, push_language};
use crate::formats::prefixes::Prefixes;
use crate::formats::scope::{meanings, namespace};
use crate::formats::syntax::{Keyword, ROLE_KINDS, SHORT_DATATYPES, bare_literal, is_word};
use crate::formats::vocabulary::{FACETS, STANDARD_PREFIXES, XSD, XSD_STRING, iri_of_name};
use crate::model::{Axiom, Characteristic, Concept, Kind, Literal, Name, Ontology, Question, Role, Statement};

/// Costs nothing to make.
#[derive(Clone, Copy)]
pub(crate) struct Renderer<'a> {
    ontology: &'a Ontology,
    style: Style<'a>,
}

#[derive(Clone, Copy)]
enum Style<'a> {
    /// Prefers labels and local names, which mean the same only beside this very ontology.
    People,
    KbFile,
    /// For expressions only.
    Manchester(&'a Prefixes<'a>),
}

/// Where an expression stands, which decides its brackets.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Place {
    Top,
    InOr,
    InAnd,
    Filler,
}

enum Step {
    Text(&'static str),
    /// With whether it is a data range.
    Show(Expression, Place, bool),
}

impl<'a> Renderer<'a> {
    pub fn new(ontology: &'a Ontology) -> Self {
        Self { ontology, style: Style::People }
    }

    pub(super) fn for_kb_file(ontology: &'a Ontology) -> Self {
        Self { ontology, style: Style::KbFile }
    }

    pub(in crate::formats) fn for_manchester(ontology: &'a Ontology, prefixes: &'a Prefixes<'a>) -> Self {
        Self { ontology, style: Style::Manchester(prefixes) }
    }

    /// A name's label, or else its local name, where that is unambiguous; or else its CURIE or its IRI.
    pub fn name(&self, name: Name) -> String {
        let kinds = [Kind::Class, Kind::ObjectProperty, Kind::DataProperty, Kind::Individual, Kind::Datatype];
        let kind = kinds.into_iter().find(|&kind| self.ontology.names.is(name, kind));
        built(|out| self.push_name(out, name, kind.unwrap_or(Kind::Class)))
    }

    pub fn role(&self, role: Role) -> String {
        built(|out| self.push_role(out, role))
    }

    pub fn concept(&self, concept: Concept) -> String {
        self.expression(concept, false)
    }

    /// A concept, or with `data` a data range.
    pub fn expression(&self, concept: Concept, data: bool) -> String {
        built(|out| self.push_expression(out, concept, data))
    }

    pub fn statement(&self, statement: &Statement) -> String {
        built(|out| self.push_axiom(out, &statement.axiom, statement.defeasible))
    }

    pub fn question(&self, question: Question) -> String {
        let (left, keyword, right) = match question {
            Question::Isa(left, right) => (self.concept(left), "isa", right),
            Question::Equals(left, right) => (self.concept(left), "equals", right),
            Question::Disjoint(left, right) => (self.concept(left), "disjoint", right),
            Question::Usually(left, right) => (self.concept(left), "usually", right),
            Question::UsuallyEquals(left, right) => (self.concept(left), "usually-equals", right),
            Question::UsuallyDisjoint(left, right) => (self.concept(left), "usually-disjoint", right),
            Question::InstanceOf(name, right) => (built(|out| self.push_individual(out, name)), "inst-of", right),
            Question::Presumably(name, right) => (built(|out| self.push_individual(out, name)), "presumably", right),
        };
        format!("{left} {keyword} {}", self.concept(right))
    }

    pub(super) fn push_name(&self, out: &mut String, name: Name, kind: Kind) {
        let ontology = self.ontology;
        let text = ontology.names.text(name);
        let for_people = match self.style {
            Style::Manchester(prefixes) => return prefixes.push_name(out, text),
            style => matches!(style, Style::People),
        };
        let kinds = if ROLE_KINDS.contains(&kind) { ROLE_KINDS } else { std::slice::from_ref(&kind) };
        let finds_it = |word: &&str| meanings(ontology, word, kinds)[..] == [name];
        let local = ontology.local_name(name);
        let short = ontology.label(name).into_iter().chain(local.filter(|_| kind != Kind::Datatype));
        if let Some(word) = short.filter(|word| for_people && !word.is_empty()).find(finds_it) {
            return push_word(out, word, kind);
        }
        if !text.contains(':') {
            // In a file, a plain name's first use would go to whatever else is called so.
            let others = ontology.names_called(text);
            if others.iter().all(|&other| other == name) || for_people && finds_it(&text) {
                return push_word(out, text, kind);
            }
        }
        let declared = ontology.prefixes.iter().map(|(prefix, iri)| (prefix.as_str(), iri.as_str()));
        let curie = declared.chain(STANDARD_PREFIXES).find_map(|(prefix, iri)| {
            let local = text.strip_prefix(iri).filter(|local| is_word(local) && is_prefix(prefix))?;
            (namespace(ontology, prefix) == Some(iri)).then_some([prefix, ":", local])
        });
        match curie {
            Some(parts) => out.extend(parts),
            None if text.strip_prefix("_:").is_some_and(is_word) => out.push_str(text),
            None => push_quoted(out, '<', text, '>'),
        }
    }

    fn push_individual(&self, out: &mut String, name: Name) {
        self.push_name(out, name, Kind::Individual);
    }

    fn push_role(&self, out: &mut String, role: Role) {
        if role.is_inverse() {
            out.push_str("inverse ");
        }
        self.push_name(out, role.name(), Kind::ObjectProperty);
    }

    pub(super) fn push_literal(&self, out: &mut String, literal: &Literal) {
        if let Style::Manchester(prefixes) = self.style {
            return prefixes.push_value(out, Value::of(self.ontology, literal));
        }
        let datatype = self.ontology.names.text(literal.datatype);
        let reads_bare = |(length, local)| {
            length == literal.lexical.len() && local != "float" && datatype.strip_prefix(XSD) == Some(local)
        };
        if bare_literal(&literal.lexical).is_some_and(reads_bare) {
            return out.push_str(&literal.lexical);
        }
        push_quoted(out, '"', &literal.lexical, '"');
        if let Some(language) = &literal.language {
            push_language(out, language);
        } else if datatype != XSD_STRING {
            out.push_str("^^");
            self.push_name(out, literal.datatype, Kind::Datatype);
        }
    }

    fn push_member(&self, out: &mut String, member: Member) {
        match member {
            Member::Individual(name) => self.push_individual(out, name),
            Member::Value(value) => self.push_literal(out, value),
        }
    }

    fn push_datatype(&self, out: &mut String, name: Name, facets: &[(Name, Literal)]) {
        self.push_name(out, name, Kind::Datatype);
        if !facets.is_empty() {
            out.push('[');
            push_list(out, facets, ", ", |out, (facet, value)| {
                let iri = self.ontology.names.text(*facet);
                match FACETS.iter().find(|known| known.1 == iri) {
                    Some((spelling, _)) => out.push_str(spelling),
                    None => push_quoted(out, '<', &iri_of_name(iri), '>'),
                }
                out.push(' ');
                self.push_literal(out, value);
            });
            out.push(']');
        }
    }

    fn push_expression(&self, out: &mut String, concept: Concept, data: bool) {
        // The OWL API lets a data range take in what follows it, unless its restriction is in brackets.
        let (owl, restriction_bracketed) = match self.style {
            Style::Manchester(_) => ("owl:", Place::InOr),
            _ => ("", Place::Filler),
        };
        let mut steps = vec![Step::Show(concept.into(), Place::Top, data)];
        while let Some(step) = steps.pop() {
            let (form, place, data) = match step {
                Step::Show(expression, place, data) => (Form::of(&self.ontology.concepts, expression), place, data),
                Step::Text(text) => {
                    out.push_str(text);
                    continue;
                }
            };
            let bracketed = match form {
                Form::Or(_) | Form::And(_) => place > Place::Top,
                Form::Restriction(..) | Form::Value(..) | Form::HasSelf(_) => place >= restriction_bracketed,
                _ => false,
            };
            if bracketed {
                out.push('(');
                steps.push(Step::Text(")"));
            }
            let mut join = |operands: Vec<Expression>, connective, place| {
                for operand in operands.into_iter().rev() {
                    steps.extend([Step::Show(operand, place, data), Step::Text(connective)]);
                }
                steps.pop();
            };
            match form {
                Form::Thing if data => out.push_str("rdfs:Literal"),
                Form::Nothing if data => out.push_str("not rdfs:Literal"),
                Form::Thing => out.extend([owl, "Thing"]),
                Form::Nothing => out.extend([owl, "Nothing"]),
                Form::Class(name) => self.push_name(out, name, Kind::Class),
                Form::Datatype(name, facets) => self.push_datatype(out, name, facets),
                Form::And(operands) => join(operands, " and ", Place::InAnd),
                Form::Or(operands) => join(operands, " or ", Place::InOr),
                Form::Not(operand) => steps.extend([Step::Show(operand, Place::Filler, data), Step::Text("not ")]),
                Form::OneOf(members) => {
                    out.push('{');
                    push_list(out, &members, ", ", |out, &member| self.push_member(out, member));
                    out.push('}');
                }
                Form::HasSelf(role) => {
                    self.push_role(out, role);
                    out.push_str(" Self");
                }
                Form::Value(role, member) => {
                    self.push_role(out, role);
                    out.push_str(" value ");
                    self.push_member(out, member);
                }
                Form::Restriction(role, quantifier, filler) => {
                    self.push_role(out, role);
                    _ = match quantifier {
                        Quantifier::Some => write!(out, " some "),
                        Quantifier::Only => write!(out, " only "),
                        Quantifier::Min(n) => write!(out, " min {n} "),
                        Quantifier::Max(n) => write!(out, " max {n} "),
                        Quantifier::Exactly(n) => write!(out, " exactly {n} "),
                        Quantifier::TypicalSome => write!(out, " typical-some "),
                        Quantifier::TypicalOnly => write!(out, " typical-only "),
                    };
                    steps.push(Step::Show(filler.into(), Place::Filler, self.ontology.leads_to_data(role)));
                }
            }
        }
    }

    pub(super) fn push_axiom(&self, out: &mut String, axiom: &Axiom, defeasible: bool) {
        let concepts = |out: &mut String, all: &[Concept], between: &str| {
            push_list(out, all, between, |out, &concept| self.push_expression(out, concept, false));
        };
        let roles = |out: &mut String, all: &[Role], between: &str| {
            push_list(out, all, between, |out, &role| self.push_role(out, role));
        };
        let individuals = |out: &mut String, all: &[Name], between: &str| {
            push_list(out, all, between, |out, &name| self.push_individual(out, name));
        };
        let either = |strict, usual| if defeasible { usual } else { strict };
        // Two operands take the infix keyword, and any other number the opening one.
        let connective = |out: &mut String, length: usize, infix: &'static str, opening: &str| {
            if length != 2 {
                out.push_str(opening);
            }
            if length == 2 { infix } else { ", " }
        };
        match axiom {
            &Axiom::SubClass(sub, sup) => concepts(out, &[sub, sup], either(" isa ", " usually ")),
            Axiom::Equivalent(all) => {
                let opening = either("all-equal ", "usually-all-equal ");
                let between = connective(out, all.len(), either(" equals ", " usually-equals "), opening);
                concepts(out, all, between);
            }
            Axiom::Disjoint(all) => {
                let opening = either("all-disjoint ", "usually-all-disjoint ");
                let between = connective(out, all.len(), either(" disjoint ", " usually-disjoint "), opening);
                concepts(out, all, between);
            }
            Axiom::DisjointUnion(whole, parts) => {
                self.push_expression(out, *whole, false);
                out.push_str(either(" disjoint-union-of ", " usually-disjoint-union-of "));
                concepts(out, parts, ", ");
            }
            &Axiom::SubRole(sub, sup) => roles(out, &[sub, sup], " subrole-of "),
            &Axiom::InverseRoles(first, second) => roles(out, &[first, second], " inverse-of "),
            Axiom::Chain(chain, sup) => {
                roles(out, chain, " then ");
                out.push_str(" subrole-of ");
                self.push_role(out, *sup);
            }
            Axiom::EquivalentRoles(all) | Axiom::DisjointRoles(all) => {
                out.push_str(if matches!(axiom, Axiom::DisjointRoles(_)) { "disjoint-roles " } else { "equal-roles " });
                roles(out, all, ", ");
            }
            &(Axiom::Domain(role, concept) | Axiom::Range(role, concept)) => {
                let is_range = matches!(axiom, Axiom::Range(..));
                self.push_role(out, role);
                out.push_str(if is_range { " range " } else { " domain " });
                self.push_expression(out, concept, is_range && self.ontology.leads_to_data(role));
            }
            &Axiom::Characteristic(characteristic, role) => {
                out.push_str(match characteristic {
                    Characteristic::Transitive => "transitive ",
                    Characteristic::Symmetric => "symmetric ",
                    Characteristic::Asymmetric => "asymmetric ",
                    Characteristic::Reflexive => "reflexive ",
                    Characteristic::Irreflexive => "irreflexive ",
                    Characteristic::Functional => "functional ",
                    Characteristic::InverseFunctional => "inverse-functional ",
                });
                self.push_role(out, role);
            }
            &Axiom::Instance(individual, concept) => {
                self.push_individual(out, individual);
                out.push_str(" inst-of ");
                self.push_expression(out, concept, false);
            }
            &(Axiom::Related(role, from, to) | Axiom::NotRelated(role, from, to)) => {
                out.push_str(if matches!(axiom, Axiom::Related(..)) { "" } else { "not " });
                self.push_role(out, Role::named(role.name()));
                out.push('(');
                individuals(out, &if role.is_inverse() { [to, from] } else { [from, to] }, ", ");
                out.push(')');
            }
            Axiom::Same(all) => {
                let between = connective(out, all.len(), " same-as ", "all-same ");
                individuals(out, all, between);
            }
            Axiom::Different(all) => {
                let between = connective(out, all.len(), " different-from ", "all-different ");
                individuals(out, all, between);
            }
            Axiom::Key(concept, all) => {
                self.push_expression(out, *concept, false);
                out.push_str(" has-key ");
                roles(out, all, ", ");
            }
            &Axiom::DatatypeDefinition(name, range) => {
                out.push_str("datatype ");
                self.push_name(out, name, Kind::Datatype);
                out.push_str(" equals ");
                self.push_expression(out, range, true);
            }
            Axiom::Default { prerequisite, justifications, consequent } => {
                out.push_str("default ");
                self.push_expression(out, *prerequisite, false);
                out.push_str(if justifications.is_empty() { " :" } else { " : " });
                concepts(out, justifications, ", ");
                out.push_str(" / ");
                self.push_expression(out, *consequent, false);
            }
            Axiom::Rule(rule) => push_printable(out, &rule.text),
            Axiom::Unreadable(text) => push_printable(out, text),
        }
    }
}

/// Any text as one name in `.kb` syntax, for statements and queries that a program puts together.
///
/// ```
/// use ceteris::{KnowledgeBase, formats::quoted};
///
/// let mut kb = KnowledgeBase::new();
/// for species in ["Cooper's hawk", "not # a comment"] {
///     kb.add(&format!("{} isa Bird", quoted(species)))?;
/// }
/// assert_eq!(kb.len(), 2);
/// # Ok::<(), ceteris::Error>(())
/// ```
pub fn quoted(name: &str) -> String {
    built(|out| push_quoted(out, '\'', name, '\''))
}

fn built(build: impl FnOnce(&mut String)) -> String {
    let mut out = String::new();
    build(&mut out);
    out
}

/// Whether `.kb` can declare this prefix.
pub(super) fn is_prefix(prefix: &str) -> bool {
    prefix.is_empty() || is_word(prefix) && prefix != "_"
}

fn push_list<T>(out: &mut String, items: &[T], between: &str, mut push: impl FnMut(&mut String, &T)) {
    for (index, item) in items.iter().enumerate() {
        out.push_str(if index > 0 { between } else { "" });
        push(out, item);
    }
}

fn push_printable(out: &mut String, text: &str) {
    out.extend(text.chars().map(|c| if c.is_control() { ' ' } else { c }));
}

/// Writes a name bare, unless it could be taken for a keyword or a value.
fn push_word(out: &mut String, word: &str, kind: Kind) {
    let keyword = Keyword::of(word);
    let is_bare = is_word(word)
        && !matches!(word, "Thing" | "Nothing")
        && match kind {
            Kind::Datatype => keyword == Keyword::None && !SHORT_DATATYPES.contains(&word),
            Kind::Individual => keyword == Keyword::None && bare_literal(word).is_none(),
            // Before a keyword and then an operand, these are plainly names.
            Kind::Class if word.starts_with(char::is_uppercase) && keyword.opens_statement() => true,
            _ => keyword == Keyword::None,
        };
    if is_bare { out.push_str(word) } else { push_quoted(out, '\'', word, '\'') }
}

pub(super) fn push_quoted(out: &mut String, open: char, text: &str, close: char) {
    out.push(open);
    for c in text.chars() {
        match c {
            '\n' => out.push_str("\\n"),
            '\t' => out.push_str("\\t"),
            '\\' => out.push_str("\\\\"),
            '\'' | '"' if c == close => out.extend(['\\', c]),
            _ if c.is_control() || c == open || c == close || c == '"' && open == '<' => out.extend(c.escape_unicode()),
            _ => out.push(c),
        }
    }
    out.push(close);
}
