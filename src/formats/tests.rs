//! Each writer's output reads back as the same knowledge base.

use std::collections::BTreeSet;

use fastrand::Rng;
use proptest::prelude::*;

use super::vocabulary::{FACETS, RDF_LANG_STRING, XSD, XSD_STRING};
use super::{Format, QueryParser, Renderer};
use crate::KnowledgeBase;
use crate::model::{
    Axiom, Characteristic, Concept, DataAtom, Kind, Literal, Name, Ontology, Position, Role, Shape, Statement,
};

/// Text that could be taken for syntax in some format.
const AWKWARD: &[&str] = &[
    "A",
    "b",
    "c-1",
    "not",
    "Not",
    "and",
    "some",
    "Self",
    "isa",
    "default",
    "Default",
    "Class",
    "prefix",
    "Prefix",
    "import",
    "inverse",
    "range",
    "label",
    "o",
    "Thing",
    "Top",
    "7",
    "true",
    "1e3",
    "-",
    "integer",
    "signature",
    "鳥",
    "é",
    "two words",
    "it's",
    "\"q\"",
    "a\\b",
    "a\nb",
    "<b>&amp;",
    "# c",
    "a: b",
    "%41",
    "“curly’s”",
    "a\u{a0}b",
    " ",
    "]]>",
    "x@en",
];

struct Maker {
    rng: Rng,
    ontology: Ontology,
    /// No two kinds share a text, but for classes and individuals.
    texts: Vec<String>,
}

impl Maker {
    fn new(seed: u64) -> Self {
        let mut rng = Rng::with_seed(seed);
        let mut texts = Vec::from_iter(AWKWARD.iter().map(|&text| text.to_owned()));
        for start in ["http://example.org/a#", "http://example.org/b/", "urn:x:"] {
            texts.extend(["A", "b", "not", "7", "é", "a.b", "a%20b", "a&b'", ""].map(|end| format!("{start}{end}")));
        }
        rng.shuffle(&mut texts);
        let mut ontology = Ontology::default();
        for (prefix, iri) in [("", "http://example.org/a#"), ("ontology", "http://example.org/b/"), ("Class", "urn:x:")]
        {
            ontology.prefixes.extend(rng.bool().then(|| (prefix.into(), iri.into())));
        }
        Self { rng, ontology, texts }
    }

    fn name(&mut self, kind: Kind) -> Name {
        let range = match kind {
            Kind::Class => 0..5,
            Kind::Individual if self.rng.u8(..6) == 0 => return self.ontology.names.declare("_:someone", kind),
            Kind::Individual => 4..8,
            Kind::ObjectProperty => 8..11,
            Kind::DataProperty => 11..13,
            _ => 13..14,
        };
        self.ontology.names.declare(&self.texts[self.rng.usize(range)], kind)
    }

    fn role(&mut self, data: bool) -> Role {
        let role = Role::named(self.name(if data { Kind::DataProperty } else { Kind::ObjectProperty }));
        if !data && self.rng.u8(..4) == 0 { role.inverse() } else { role }
    }

    fn literal(&mut self) -> Literal {
        let text = AWKWARD[self.rng.usize(..AWKWARD.len())];
        let typed = [("-3", "integer"), ("2.50", "decimal"), ("1e3", "double"), ("1", "float"), ("true", "boolean")];
        let (lexical, datatype, language) = match self.rng.usize(..8) {
            index @ 0..5 => (typed[index].0, format!("{XSD}{}", typed[index].1), None),
            5 => (text, RDF_LANG_STRING.into(), Some("de".into())),
            _ => (text, XSD_STRING.into(), None),
        };
        Literal { lexical: lexical.into(), datatype: self.ontology.names.intern(&datatype), language }
    }

    fn several<T>(&mut self, mut item: impl FnMut(&mut Self) -> T) -> Box<[T]> {
        (0..self.rng.usize(2..4)).map(|_| item(self)).collect()
    }

    fn data_atom(&mut self) -> Concept {
        let integer = self.ontology.names.declare(&format!("{XSD}integer"), Kind::Datatype);
        let facet = |maker: &mut Self| (maker.ontology.names.intern(FACETS[maker.rng.usize(..13)].1), maker.literal());
        let atom = match self.rng.u8(..4) {
            0 => DataAtom::Datatype(integer),
            1 => DataAtom::Datatype(self.name(Kind::Datatype)),
            2 => DataAtom::Restricted(integer, self.several(facet)),
            _ => DataAtom::Value(self.literal()),
        };
        self.ontology.concepts.data(atom)
    }

    fn concept(&mut self, depth: u8, data: bool) -> Concept {
        let concept = match self.rng.u8(..if depth == 0 { 5 } else { 11 }) {
            0 if self.rng.bool() => Concept::THING,
            5 | 6 => {
                let operands = self.several(|maker| maker.concept(depth - 1, data));
                self.ontology.concepts.and(operands)
            }
            _ if data => self.data_atom(),
            4 => {
                let individual = self.name(Kind::Individual);
                self.ontology.concepts.nominal(individual)
            }
            7 if self.rng.bool() => {
                let role = self.role(false);
                self.ontology.concepts.has_self(role)
            }
            choice @ 7.. => {
                let data = self.rng.u8(..3) == 0;
                let (number, role, filler) = (self.rng.u32(1..3), self.role(data), self.concept(depth - 1, data));
                let concepts = &mut self.ontology.concepts;
                if choice == 8 {
                    concepts.exactly(number, role, filler)
                } else {
                    concepts.at_least(number, role, filler)
                }
            }
            _ => {
                let class = self.name(Kind::Class);
                self.ontology.concepts.class(class)
            }
        };
        concept.negated_if(self.rng.u8(..3) == 0)
    }

    fn axiom(&mut self) -> Axiom {
        use Characteristic::*;
        let class = |maker: &mut Self| maker.concept(2, false);
        let individual = |maker: &mut Self| maker.name(Kind::Individual);
        let data = self.rng.u8(..3) == 0;
        match self.rng.u8(..23) {
            0 => Axiom::Equivalent(self.several(class)),
            1 => Axiom::Disjoint(self.several(class)),
            2 => {
                let whole = self.name(Kind::Class);
                Axiom::DisjointUnion(self.ontology.concepts.class(whole), self.several(class))
            }
            3 => Axiom::SubRole(self.role(data), self.role(data)),
            4 => Axiom::Chain(self.several(|maker| maker.role(false)), self.role(false)),
            5 => Axiom::EquivalentRoles(self.several(|maker| maker.role(data))),
            6 => Axiom::DisjointRoles(self.several(|maker| maker.role(data))),
            7 => Axiom::InverseRoles(self.role(false), self.role(false)),
            8 => Axiom::Domain(self.role(data), class(self)),
            9 => Axiom::Range(self.role(data), self.concept(2, data)),
            10 => {
                let all = [Functional, InverseFunctional, Transitive, Symmetric, Asymmetric, Reflexive, Irreflexive];
                Axiom::Characteristic(all[if data { 0 } else { self.rng.usize(..7) }], self.role(data))
            }
            11 | 12 => Axiom::Instance(individual(self), class(self)),
            13 => Axiom::Related(self.role(false), individual(self), individual(self)),
            14 => Axiom::NotRelated(self.role(false), individual(self), individual(self)),
            15 => Axiom::Same(self.several(individual)),
            16 => Axiom::Different(self.several(individual)),
            17 => Axiom::Key(class(self), [self.role(false), self.role(data)].into()),
            18 => Axiom::DatatypeDefinition(self.name(Kind::Datatype), self.concept(2, true)),
            _ => Axiom::SubClass(class(self), class(self)),
        }
    }

    fn knowledge_base(mut self) -> KnowledgeBase {
        for _ in 0..self.rng.usize(1..6) {
            let axiom = self.axiom();
            let defeasible = super::annotate::is_about_classes(&axiom) && self.rng.bool();
            self.ontology.add(axiom, defeasible, Position::default());
        }
        for kind in [Kind::Class, Kind::Individual, Kind::ObjectProperty] {
            let (name, label) = (self.name(kind), self.literal());
            if self.rng.bool() && !self.ontology.names.text(name).starts_with("_:") {
                self.ontology.add_label(name, label);
            }
        }
        let mut kb = KnowledgeBase::new();
        kb.ontology = self.ontology;
        kb
    }
}

/// An ontology's content as text that does not depend on the order of interning.
struct Content<'a>(&'a Ontology);

impl Content<'_> {
    fn name(&self, name: Name) -> String {
        let text = self.0.names.text(name);
        format!("{:?}", if text.starts_with("_:") { "_" } else { text })
    }

    fn role(&self, role: &Role) -> String {
        format!("{}{}", self.name(role.name()), if role.is_inverse() { "⁻" } else { "" })
    }

    fn literal(&self, literal: &Literal) -> String {
        format!("{:?}{}{:?}", literal.lexical, self.name(literal.datatype), literal.language)
    }

    fn concept(&self, concept: &Concept) -> String {
        let shape = self.0.concepts.shape(*concept);
        let head = match shape {
            Shape::Thing | Shape::And(_) => "and".into(),
            Shape::Class(name) => self.name(name),
            Shape::Nominal(name) => format!("{{{}}}", self.name(name)),
            Shape::AtLeast(number, role, _) => format!("{number}{}", self.role(&role)),
            Shape::TypicalSome(role, _) => format!("typical {}", self.role(&role)),
            Shape::HasSelf(role) => format!("self {}", self.role(&role)),
            Shape::Data(atom) => match self.0.concepts.data_atom(atom) {
                DataAtom::Datatype(name) => format!("data {}", self.name(*name)),
                DataAtom::Value(value) => self.literal(value),
                DataAtom::Restricted(name, facets) => {
                    self.name(*name) + &set(facets, |(facet, value)| self.name(*facet) + &self.literal(value))
                }
            },
        };
        format!(
            "{}{head}{}",
            if concept.is_negated() { "¬" } else { "" },
            set(shape.parts(), |part| self.concept(part))
        )
    }

    fn operands(&self, axiom: &Axiom) -> Vec<String> {
        let mut operands = Vec::from_iter(axiom.roles().iter().map(|role| self.role(role)));
        operands.extend(axiom.concepts().iter().map(|concept| self.concept(concept)));
        operands.extend(axiom.individuals().into_iter().map(|name| self.name(name)));
        operands
    }

    fn axiom(&self, axiom: &Axiom) -> String {
        let operands = self.operands(axiom);
        let kind = format!("{axiom:?}").split('(').next().unwrap().to_owned();
        match *axiom {
            Axiom::Related(role, from, to) if role.is_inverse() => {
                self.axiom(&Axiom::Related(role.inverse(), to, from))
            }
            Axiom::NotRelated(role, from, to) if role.is_inverse() => {
                self.axiom(&Axiom::NotRelated(role.inverse(), to, from))
            }
            Axiom::InverseRoles(first, second) if first.is_inverse() => {
                self.axiom(&Axiom::InverseRoles(first.inverse(), second.inverse()))
            }
            Axiom::Characteristic(characteristic, _) => format!("{characteristic:?}{operands:?}"),
            Axiom::DatatypeDefinition(name, _) => format!("{}{operands:?}", self.name(name)),
            Axiom::Key(..) => kind + &set(&operands, String::clone),
            _ => format!("{kind}({})", operands.join(" ")),
        }
    }

    fn all(&self) -> BTreeSet<String> {
        let mut all = BTreeSet::new();
        // RDF states a list of equals in pairs, so what is compared is who ends up equal to whom.
        let mut groups: Vec<BTreeSet<String>> = Vec::new();
        for Statement { axiom, defeasible, .. } in &self.0.statements {
            let mut group = BTreeSet::from_iter(self.operands(axiom));
            match axiom {
                Axiom::Equivalent(_) if *defeasible => {
                    all.extend(group.iter().flat_map(|c| group.iter().map(move |d| format!("{c} usually {d}"))));
                }
                Axiom::Equivalent(_) | Axiom::EquivalentRoles(_) | Axiom::Same(_) => {
                    if let Axiom::Same(_) = axiom {
                        group = group.iter().map(|name| format!("individual {name}")).collect();
                    }
                    let met = Vec::from_iter(groups.extract_if(.., |other| !other.is_disjoint(&group)));
                    groups.push(met.into_iter().flatten().chain(group).collect());
                }
                _ => _ = all.insert(format!("{} {defeasible}", self.axiom(axiom))),
            }
        }
        all.extend(groups.iter().map(|group| format!("equal {group:?}")));
        for (&name, labels) in &self.0.labels {
            all.extend(labels.iter().map(|label| format!("label {} {}", self.name(name), self.literal(label))));
        }
        for kind in [Kind::Class, Kind::ObjectProperty, Kind::DataProperty, Kind::Individual] {
            let named = self.0.names.of_kind(kind).filter(|&name| !self.0.names.text(name).starts_with("_:"));
            all.extend(named.map(|name| format!("{kind:?} {}", self.name(name))));
        }
        all
    }
}

fn set<T>(items: &[T], show: impl Fn(&T) -> String) -> String {
    format!("[{}]", Vec::from_iter(BTreeSet::from_iter(items.iter().map(show))).join(" "))
}

fn assert_reads_back(kb: &KnowledgeBase, format: Format) {
    let text = match kb.write(format) {
        Err(error) if format == Format::RdfXml && error.message().contains("does not end in an XML name") => return,
        written => written.unwrap(),
    };
    let read = KnowledgeBase::parse(&text).unwrap_or_else(|error| panic!("{error}\n{text}"));
    let (before, after) = (Content(&kb.ontology).all(), Content(&read.ontology).all());
    let (lost, gained) =
        (Vec::from_iter(before.difference(&after).take(5)), Vec::from_iter(after.difference(&before).take(5)));
    assert!(before == after, "{format} loses {lost:#?} and gains {gained:#?}\n{text:.3000}");
}

proptest! {
    #![proptest_config(crate::testing::seeded(150))]

    #[test]
    fn what_is_written_reads_back_the_same(seed: u64) {
        let kb = Maker::new(seed).knowledge_base();
        for format in [Format::Kb, Format::Functional, Format::OwlXml, Format::Manchester, Format::Turtle, Format::RdfXml] {
            assert_reads_back(&kb, format);
        }
    }

    #[test]
    fn a_mutated_query_is_refused_or_means_what_is_shown(seed: u64) {
        let queries = [
            "not A and r some ( B or { a , b } ) usually inverse r min 2 A",
            "a presumably age some xsd:integer [ >= 5 ] and r value b",
            "not r ( a , b )",
            "( A , ! B | A ; Top )",
            "( subsumes? ( SOME r ) ( AND A ( ALL ( RESTR r B ) |A| ) ( at-most 2 r ) ) )",
        ];
        let words = Vec::from_iter(queries.iter().flat_map(|query| query.split(' ')).chain(AWKWARD.iter().copied()));
        let (mut rng, mut parser) = (Rng::with_seed(seed), QueryParser::default());
        for query in queries {
            let mut ontology = KnowledgeBase::parse("A isa B\nr(a, b)\nage(a, 1.5)").unwrap().ontology;
            let mut pick = |word| if rng.u8(..12) == 0 { words[rng.usize(..words.len())] } else { word };
            let text = Vec::from_iter(query.split(' ').map(&mut pick)).join(" ");
            let _ = (parser.concept(&mut ontology, &text, "q", 1), parser.name(&mut ontology, &text, "q", 1));
            match parser.question(&mut ontology, &text, "q", 1) {
                Ok((question, _)) => {
                    let shown = Renderer::new(&ontology).question(question);
                    let again = parser.question(&mut ontology, &shown, "q", 1).map(|parsed| parsed.0);
                    prop_assert_eq!(again, Ok(question), "{} shown as {}", text, shown);
                }
                Err(error) => prop_assert!(text != query && error.location().is_some(), "{}", error),
            }
        }
    }

    #[test]
    fn what_is_shown_to_people_means_the_same_beside_its_ontology(seed: u64) {
        let kb = Maker::new(seed).knowledge_base();
        for statement in &kb.ontology.statements {
            let (shown, mut extended) = (Renderer::new(&kb.ontology).statement(statement), kb.clone());
            if !shown.contains("_:") {
                extended.add(&shown).unwrap_or_else(|error| panic!("{error}"));
                prop_assert_eq!(extended.len(), kb.len() + 1, "{}", shown);
                prop_assert_eq!(Content(&extended.ontology).all(), Content(&kb.ontology).all(), "{}", shown);
            }
        }
    }
}
