//! S-expressions: KRSS terminologies (Patel-Schneider and Swartout, 1993), and FL⁻ (Brachman and Levesque, 1984).
//!
//! `(RESTR r C)` is the role `r` with its range cut down to `C`. It becomes part of the filler.

use super::scope::Scope;
use crate::model::{Axiom, Characteristic, Concept, Kind, Name, Question, Role};
use crate::{ErrorKind, Result, Warning};

/// The operators that open a file or a query, which tell s-expressions from `.kb`.
const STATEMENTS: [&str; 25] = [
    "define-concept",
    "defconcept",
    "define-primitive-concept",
    "defprimconcept",
    "define-disjoint-primitive-concept",
    "define-role",
    "define-primitive-role",
    "defprimrole",
    "define-attribute",
    "define-primitive-attribute",
    "defprimattribute",
    "define-distinct-individual",
    "define-individual",
    "implies",
    "implies-role",
    "equivalent",
    "disjoint",
    "instance",
    "related",
    "transitive",
    "functional",
    "domain",
    "range",
    "in-knowledge-base",
    "in-tbox",
];

/// The operator of the list that `text` starts with, in lower case.
pub(super) fn operator(text: &str) -> Option<String> {
    let rest = text.strip_prefix('(')?.trim_start();
    Some(rest[..rest.find(ends_atom).unwrap_or(rest.len())].to_ascii_lowercase())
}

pub(super) fn is_statement(operator: &str) -> bool {
    STATEMENTS.contains(&operator) || is_query(operator)
}

pub(super) fn is_query(operator: &str) -> bool {
    operator.len() > 1 && operator.ends_with('?')
}

pub(super) fn is_constructor(operator: &str) -> bool {
    matches!(operator, "and" | "or" | "not" | "all" | "some" | "at-least" | "at-most" | "exactly" | "one-of")
}

fn ends_atom(c: char) -> bool {
    c.is_ascii_whitespace() || matches!(c, '(' | ')' | ';')
}

pub(super) fn read(scope: &mut Scope) -> Result<()> {
    let mut reader = Reader::new(scope);
    while reader.peek().is_some() {
        reader.statement()?;
    }
    reader.finish();
    Ok(())
}

/// A text that is one query, such as `(subsumes? C D)`.
pub(super) fn query(scope: &mut Scope) -> Result<Question> {
    let mut reader = Reader::new(scope);
    let (open, operator) = reader.open()?;
    let question = reader.question(open, &operator)?;
    reader.close(open)?;
    reader.end().map(|()| question)
}

/// A text that is one concept.
pub(super) fn concept(scope: &mut Scope) -> Result<Concept> {
    let mut reader = Reader::new(scope);
    let concept = reader.concept()?;
    reader.end().map(|()| concept)
}

struct Reader<'s, 'a> {
    scope: &'s mut Scope<'a>,
    at: usize,
    /// The members of each disjointness group, and where it was first named.
    groups: Vec<(&'a str, Vec<Concept>, usize)>,
    distinct: (Vec<Name>, usize),
}

impl<'s, 'a> Reader<'s, 'a> {
    fn new(scope: &'s mut Scope<'a>) -> Self {
        Self { scope, at: 0, groups: Vec::new(), distinct: (Vec::new(), 0) }
    }

    /// Skips space and comments, and returns the next byte.
    fn peek(&mut self) -> Option<u8> {
        loop {
            let rest = &self.scope.text[self.at..];
            self.at += match rest.as_bytes() {
                [byte, ..] if byte.is_ascii_whitespace() => 1,
                [b'#', b'|', ..] if rest[2..].contains("|#") => rest[2..].find("|#")? + 4,
                [b';', ..] | [b'#', b' ' | b'#' | b'\n', ..] => rest.find('\n').unwrap_or(rest.len()),
                bytes => return bytes.first().copied(),
            };
        }
    }

    fn end(&mut self) -> Result<()> {
        self.peek().map_or(Ok(()), |_| Err(self.scope.expected(self.at, "the end of the query")))
    }

    fn has_more(&mut self) -> bool {
        !matches!(self.peek(), None | Some(b')'))
    }

    /// An atom, which `|…|` may quote.
    fn atom(&mut self, what: &str) -> Result<&'a str> {
        self.peek();
        let rest = &self.scope.text[self.at..];
        if let Some(quoted) = rest.strip_prefix('|') {
            let length = quoted.find('|').ok_or_else(|| self.scope.unclosed(self.at))?;
            self.at += length + 2;
            return Ok(&quoted[..length]);
        }
        let length = rest.find(ends_atom).unwrap_or(rest.len());
        self.at += length;
        if length == 0 { Err(self.scope.expected(self.at, what)) } else { Ok(&rest[..length]) }
    }

    /// Reads `(` and the operator after it. Returns the offset of the one, and the other in lower case.
    fn open(&mut self) -> Result<(usize, String)> {
        let open = self.bracket()?;
        Ok((open, self.atom("an operator")?.to_ascii_lowercase()))
    }

    fn bracket(&mut self) -> Result<usize> {
        if self.peek() != Some(b'(') {
            return Err(self.scope.expected(self.at, "`(`"));
        }
        self.scope.enter(self.at)?;
        self.at += 1;
        Ok(self.at - 1)
    }

    fn close(&mut self, open: usize) -> Result<()> {
        match self.peek() {
            Some(b')') => self.at += 1,
            Some(_) => return Err(self.scope.expected(self.at, "`)`")),
            None => return Err(self.scope.unclosed(open)),
        }
        self.scope.leave(open)?;
        Ok(())
    }

    /// The items up to the end of the open list.
    fn rest<T>(&mut self, mut item: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        std::iter::from_fn(|| self.has_more().then(|| item(self))).collect()
    }

    /// One item, or a list of them.
    fn one_or_list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        if self.peek() != Some(b'(') {
            return Ok(vec![item(self)?]);
        }
        let open = self.bracket()?;
        let items = self.rest(item)?;
        self.close(open).map(|()| items)
    }

    fn name(&mut self, kind: Kind, what: &str) -> Result<Name> {
        let word = self.atom(what)?;
        let name = self.scope.word(word, &[kind], self.at - word.len())?;
        Ok(self.scope.used_as(name, kind))
    }

    fn individual(&mut self) -> Result<Name> {
        self.name(Kind::Individual, "an individual")
    }

    /// A role, and the concept to which it restricts the role's range.
    fn restricted_role(&mut self) -> Result<(Role, Concept)> {
        if self.peek() != Some(b'(') {
            return Ok((Role::named(self.name(Kind::ObjectProperty, "a role")?), Concept::THING));
        }
        let (open, operator) = self.open()?;
        let role = match &*operator {
            "inv" | "inverse" => (self.role()?.inverse(), Concept::THING),
            "restr" | "restrict" | "range" => {
                let (role, range) = self.restricted_role()?;
                let narrower = self.concept()?;
                (role, self.scope.ontology.concepts.and([range, narrower]))
            }
            _ => return Err(self.scope.expected(open + 1, "`RESTR` or `inv`")),
        };
        self.close(open).map(|()| role)
    }

    fn role(&mut self) -> Result<Role> {
        self.peek();
        let start = self.at;
        match self.restricted_role()? {
            (role, Concept::THING) => Ok(role),
            _ => Err(self.scope.error(ErrorKind::Invalid, start, "a restricted role can stand only in a concept")),
        }
    }

    fn concept(&mut self) -> Result<Concept> {
        if self.peek() != Some(b'(') {
            let is_quoted = self.peek() == Some(b'|');
            return match self.atom("a concept")? {
                "top" | "TOP" | "*top*" | "*TOP*" | "Thing" if !is_quoted => Ok(Concept::THING),
                "bottom" | "BOTTOM" | "*bottom*" | "*BOTTOM*" | "Nothing" if !is_quoted => Ok(Concept::NOTHING),
                word => self.scope.class_called(word, self.at - word.len()),
            };
        }
        let (open, operator) = self.open()?;
        let concept = match &*operator {
            "not" => !self.concept()?,
            "and" | "or" => {
                let operands = self.rest(Self::concept)?;
                let concepts = &mut self.scope.ontology.concepts;
                if operator == "and" { concepts.and(operands) } else { concepts.or(operands) }
            }
            "one-of" => {
                let members = self.rest(Self::individual)?;
                let concepts = &mut self.scope.ontology.concepts;
                let nominals: Vec<_> = members.into_iter().map(|member| concepts.nominal(member)).collect();
                concepts.or(nominals)
            }
            "all" => {
                let ((role, range), filler) = (self.restricted_role()?, self.concept()?);
                let filler = self.scope.ontology.concepts.implies(range, filler);
                self.scope.ontology.concepts.only(role, filler)
            }
            "some" | "at-least" | "at-most" | "exactly" => self.counting(&operator)?,
            _ => return Err(self.scope.expected(open + 1, "an operator such as `AND`, `ALL`, `SOME` or `at-least`")),
        };
        self.close(open).map(|()| concept)
    }

    fn counting(&mut self, operator: &str) -> Result<Concept> {
        let mut number = 1;
        if operator != "some" {
            let digits = self.atom("a whole number")?;
            number = self.scope.cardinality(digits, self.at - digits.len())?;
        }
        let (role, range) = self.restricted_role()?;
        let filler = if self.has_more() { self.concept()? } else { Concept::THING };
        let concepts = &mut self.scope.ontology.concepts;
        let filler = concepts.and([range, filler]);
        Ok(match operator {
            "at-most" => concepts.at_most(number, role, filler),
            "exactly" => concepts.exactly(number, role, filler),
            _ => concepts.at_least(number, role, filler),
        })
    }

    fn question(&mut self, open: usize, operator: &str) -> Result<Question> {
        Ok(match operator.strip_prefix("concept-").unwrap_or(operator) {
            "subsumes?" => {
                let sup = self.concept()?;
                Question::Isa(self.concept()?, sup)
            }
            "equivalent?" => Question::Equals(self.concept()?, self.concept()?),
            "disjoint?" => Question::Disjoint(self.concept()?, self.concept()?),
            "instance?" | "individual-instance?" => Question::InstanceOf(self.individual()?, self.concept()?),
            _ => return Err(self.scope.expected(open + 1, "`subsumes?`, `equivalent?`, `disjoint?` or `instance?`")),
        })
    }

    fn statement(&mut self) -> Result<()> {
        let (open, operator) = self.open()?;
        let mut axioms = Vec::new();
        match &*operator {
            "define-concept" | "defconcept" | "equivalent" => {
                axioms.push(Axiom::Equivalent([self.concept()?, self.concept()?].into()));
            }
            "implies" => axioms.push(Axiom::SubClass(self.concept()?, self.concept()?)),
            "define-primitive-concept" | "defprimconcept" | "define-disjoint-primitive-concept" => {
                let class = self.concept()?;
                if operator.contains("disjoint") {
                    for group in self.one_or_list(|reader| reader.atom("a group"))? {
                        match self.groups.iter_mut().find(|known| known.0 == group) {
                            Some(known) => known.1.push(class),
                            None => self.groups.push((group, vec![class], open)),
                        }
                    }
                }
                if self.has_more() {
                    axioms.push(Axiom::SubClass(class, self.concept()?));
                }
            }
            "disjoint" => axioms.push(Axiom::Disjoint(self.rest(Self::concept)?.into())),
            "define-role" | "define-primitive-role" | "defprimrole" => self.role_definition(&operator, &mut axioms)?,
            "define-attribute" | "define-primitive-attribute" | "defprimattribute" => {
                self.role_definition(&operator, &mut axioms)?;
            }
            "implies-role" => axioms.push(Axiom::SubRole(self.role()?, self.role()?)),
            "inverse" => axioms.push(Axiom::InverseRoles(self.role()?, self.role()?)),
            "transitive" => axioms.push(Axiom::Characteristic(Characteristic::Transitive, self.role()?)),
            "functional" => axioms.push(Axiom::Characteristic(Characteristic::Functional, self.role()?)),
            "domain" => axioms.push(Axiom::Domain(self.role()?, self.concept()?)),
            "range" => axioms.push(Axiom::Range(self.role()?, self.concept()?)),
            "instance" => axioms.push(Axiom::Instance(self.individual()?, self.concept()?)),
            "related" => {
                let (from, to) = (self.individual()?, self.individual()?);
                axioms.push(Axiom::Related(self.role()?, from, to));
            }
            "equal" => axioms.push(Axiom::Same(self.rest(Self::individual)?.into())),
            "distinct" => axioms.push(Axiom::Different(self.rest(Self::individual)?.into())),
            "define-individual" => _ = self.individual()?,
            "define-distinct-individual" => {
                let individual = self.individual()?;
                self.distinct.0.push(individual);
                self.distinct.1 = open;
            }
            "in-knowledge-base" | "in-tbox" | "in-abox" => _ = self.rest(|reader| reader.atom("a name"))?,
            _ if is_query(&operator) => {
                self.question(open, &operator)?;
                let warning = Warning::new("a query in a knowledge base is not answered: ask it as a query");
                let position = self.scope.position(open);
                self.scope.warnings.push(warning.at(self.scope.ontology.location(position)));
            }
            _ => return Err(self.scope.expected(open + 1, "a statement such as `define-concept` or `implies`")),
        }
        // An empty list says nothing.
        axioms.retain(|axiom| axiom.concepts().len() + axiom.roles().len() + axiom.individuals().len() > 0);
        axioms.into_iter().for_each(|axiom| _ = self.scope.add(axiom, false, open));
        self.close(open)
    }

    fn role_definition(&mut self, operator: &str, axioms: &mut Vec<Axiom>) -> Result<()> {
        let role = self.role()?;
        if operator.ends_with("attribute") {
            axioms.push(Axiom::Characteristic(Characteristic::Functional, role));
        }
        if self.has_more() && self.peek() != Some(b':') {
            if operator.contains("prim") {
                let (parent, range) = self.restricted_role()?;
                axioms.push(Axiom::SubRole(role, parent));
                axioms.extend((range != Concept::THING).then_some(Axiom::Range(role, range)));
            } else {
                axioms.push(Axiom::EquivalentRoles([role, self.role()?].into()));
            }
        }
        while self.has_more() {
            let start = self.at;
            let option = self.atom("an option")?.to_ascii_lowercase();
            let characteristic = match &*option {
                ":transitive" => Some(Characteristic::Transitive),
                ":symmetric" => Some(Characteristic::Symmetric),
                ":reflexive" => Some(Characteristic::Reflexive),
                ":feature" | ":functional" => Some(Characteristic::Functional),
                _ => None,
            };
            self.peek();
            let is_nil =
                self.scope.text[self.at..].split(ends_atom).next().is_some_and(|v| v.eq_ignore_ascii_case("nil"));
            match (&*option, characteristic) {
                _ if is_nil => _ = self.atom("`nil`")?,
                (_, Some(characteristic)) => {
                    self.atom("`t` or `nil`")?;
                    axioms.push(Axiom::Characteristic(characteristic, role));
                }
                (":parent" | ":parents", _) => {
                    axioms.extend(self.one_or_list(Self::role)?.into_iter().map(|sup| Axiom::SubRole(role, sup)));
                }
                (":inverse", _) => axioms.push(Axiom::InverseRoles(role, self.role()?)),
                (":domain", _) => axioms.push(Axiom::Domain(role, self.concept()?)),
                (":range", _) => axioms.push(Axiom::Range(role, self.concept()?)),
                (":right-identity", _) => axioms.push(Axiom::Chain([role, self.role()?].into(), role)),
                (":left-identity", _) => axioms.push(Axiom::Chain([self.role()?, role].into(), role)),
                _ => return Err(self.scope.expected(start, "an option such as `:parent` or `:transitive`")),
            }
        }
        Ok(())
    }

    /// States what only the whole file settles: who is in each group.
    fn finish(self) {
        for (_, members, offset) in self.groups.into_iter().filter(|group| group.1.len() > 1) {
            self.scope.add(Axiom::Disjoint(members.into()), false, offset);
        }
        if self.distinct.0.len() > 1 {
            self.scope.add(Axiom::Different(self.distinct.0.into()), false, self.distinct.1);
        }
    }
}
