use proptest::collection::vec;
use proptest::prelude::*;

use super::*;
use crate::model::{Literal, Name};

const MANY: u64 = u64::MAX;

fn name(names: &mut Names, short: &str) -> Name {
    let start = match short {
        "real" | "rational" => "2002/07/owl#",
        "PlainLiteral" | "langString" | "XMLLiteral" | "langRange" => "1999/02/22-rdf-syntax-ns#",
        _ => "2001/XMLSchema#",
    };
    names.intern(&format!("http://www.w3.org/{start}{short}"))
}

/// Reads `lexical^type`, `type`, or `type;facet=lexical^type;…`.
fn atom(names: &mut Names, text: &str) -> DataAtom {
    let literal = |names: &mut Names, text: &str| {
        let (lexical, datatype) = text.rsplit_once('^').unwrap();
        Literal { lexical: lexical.into(), datatype: name(names, datatype), language: None }
    };
    match text.split_once(';').filter(|_| !text.ends_with("XMLLiteral")) {
        Some((datatype, facets)) => {
            let facets = facets.split(';').map(|facet| facet.split_once('=').unwrap());
            let facets = facets.map(|(facet, bound)| (name(names, facet), literal(names, bound))).collect();
            DataAtom::Restricted(name(names, datatype), facets)
        }
        None if text.contains('^') => DataAtom::Value(literal(names, text)),
        None => DataAtom::Datatype(name(names, text)),
    }
}

fn partition(texts: &[impl AsRef<str>]) -> Vec<Cell> {
    let mut names = Names::default();
    let atoms: Vec<_> = texts.iter().map(|text| atom(&mut names, text.as_ref())).collect();
    cells(&atoms.iter().collect::<Vec<_>>(), &names)
}

/// How many values lie in all the atoms.
fn common(texts: &[&str]) -> u64 {
    partition(texts).iter().find(|cell| cell.members.len() == texts.len()).map_or(0, |cell| cell.size)
}

#[test]
fn literals_are_compared_by_identity() {
    for (first, second, same) in [
        ("+01^byte", "1.00^decimal", true),
        ("2/4^rational", ".5^decimal", true),
        ("1^integer", "1^float", false),
        ("1^double", "1^float", false),
        ("0^float", "-0^float", false),
        ("NaN^double", "NaN^double", true),
        ("1e40^float", "INF^float", true),
        ("16777217^float", "16777216^float", true),
        ("1^boolean", "true^boolean", true),
        ("a^string", "a^anyURI", false),
        ("a@^PlainLiteral", "a^NCName", true),
        ("a@EN^PlainLiteral", "a@en^PlainLiteral", true),
        ("a@en^PlainLiteral", "a^string", false),
        ("0a^hexBinary", "0A^hexBinary", true),
        ("00^hexBinary", "AA==^base64Binary", false),
        ("1999-12-31T24:00:00Z^dateTime", "2000-01-01T00:00:00.0+00:00^dateTimeStamp", true),
        ("-0001-12-31T24:00:00^dateTime", "0000-01-01T00:00:00^dateTime", true),
        ("1900-02-28T24:00:00^dateTime", "1900-03-01T00:00:00^dateTime", true),
        ("2000-01-01T01:00:00+01:00^dateTime", "2000-01-01T00:00:00Z^dateTime", false),
        ("2000-01-01^date", "2000-01-01T00:00:00^dateTime", false),
        ("<a y='1' x='&#50;'/>^XMLLiteral", "<a x=\"2\"  y=\"1\" xmlns:u='u:'></a>^XMLLiteral", true),
        ("<a>&lt;b/></a>^XMLLiteral", "<a><b/></a>^XMLLiteral", false),
        ("<a xmlns='u:'/>^XMLLiteral", "<a/>^XMLLiteral", false),
    ] {
        assert_eq!(common(&[first, second]), same.into(), "{first} and {second}");
    }
}

#[test]
fn ranges_have_exact_sizes() {
    let cases: &[(&[&str], u64)] = &[
        (&["boolean"], 2),
        (&["byte", "unsignedInt"], 128),
        (&["nonNegativeInteger", "nonPositiveInteger"], 1),
        (&["long", "positiveInteger"], (1 << 63) - 1),
        (&["float"], (1 << 32) - (1 << 24) + 3),
        (&["float;minInclusive=0^float;maxInclusive=-0^float"], 2),
        (&["float;minExclusive=0^float;maxExclusive=1.401298464324817E-45^float"], 0),
        (&["double;minInclusive=INF^double"], 1),
        (&["double;maxInclusive=NaN^double"], 0),
        (&["real;minInclusive=1/3^rational;maxInclusive=1/3^rational", "decimal"], 0),
        (&["string;maxLength=1^integer"], 1_112_034),
        (&["language;maxLength=3^integer"], 52 + 52 * 52 + 52 * 52 * 52 + 52 * 62),
        (&["token;length=3^integer"], 1_112_029 * 1_112_030 * 1_112_029),
        (&["NCName;length=0^integer"], 0),
        (&["PlainLiteral;length=0^integer"], MANY),
        (&["hexBinary;maxLength=2^integer"], 1 + 256 + 65_536),
        (&["base64Binary;length=2^integer", "AAA=^base64Binary"], 1),
        (&["dateTime;minInclusive=2000-01-01T00:00:00Z^dateTime;maxInclusive=2000-01-01T00:00:00Z^dateTime"], 1681),
        (&["dateTime;minInclusive=2000-01-01T00:00:00^dateTime;maxInclusive=2000-01-01T00:00:00^dateTime"], 1),
        (&["dateTime;minInclusive=2000-01-01T00:00:00Z^dateTime", "2000-01-01T14:00:00^dateTime"], 0),
        (&["dateTime;minInclusive=2000-01-01T00:00:00Z^dateTime", "2000-01-01T14:00:00.1^dateTime"], 1),
        (&["date;minInclusive=2000-01-01Z^date;maxExclusive=2000-01-02Z^date"], 1681),
        (&["date;minInclusive=2000-01-02+13:00^date;maxInclusive=2000-01-01-11:00^date"], 2),
        (&["date;minInclusive=2000-01-02+09:59^date;maxInclusive=2000-01-02+09:59^date"], 1),
        (&["date;minInclusive=2000-01-02+10:00^date;maxInclusive=2000-01-02+10:00^date"], 2),
        (&["date;minInclusive=2000-01-01^date;maxInclusive=2000-01-02^date"], 2),
    ];
    for (atoms, size) in cases {
        assert_eq!(common(atoms), *size, "{atoms:?}");
    }
}

#[test]
fn what_is_not_decided_says_why() {
    for (text, why) in [
        ("gYear", "the datatype xsd:gYear is not supported"),
        ("string;pattern=a*^string", "the facet xsd:pattern is not supported"),
        ("PlainLiteral;langRange=en^string", "the facet rdf:langRange is not supported"),
        ("float;minInclusive=0^integer", "the facet xsd:minInclusive \"0\"^^xsd:integer does not fit xsd:float"),
        ("integer;length=1^integer", "does not fit"),
        ("128^byte", "\"128\" is not a valid xsd:byte"),
    ] {
        let mut names = Names::default();
        assert!(check(&atom(&mut names, text), &names).unwrap_err().contains(why), "{text}");
    }
    let ill_formed = "1.0^integer 1_0^integer .^decimal .-1^decimal 1/0^rational 1^real inf^float --1^float \
        yes^boolean a:b^NCName a^PlainLiteral a^langString 0^hexBinary AB==^base64Binary 2001-02-29^date \
        2001-00-01^date 2000-01-01T24:00:01^dateTime 2000-01-01T00:00:00^dateTimeStamp 2000-01-01+14:01^date \
        ééééé^date <a>^XMLLiteral";
    for text in ill_formed.split_whitespace() {
        let mut names = Names::default();
        assert!(check(&atom(&mut names, text), &names).unwrap_err().contains("is not a valid"), "{text}");
    }
}

/// An atom over numbers, counted in sixths, or over strings, with its own test of membership.
#[derive(Clone, Debug)]
enum Naive {
    Number(i32),
    Numbers(usize, Vec<(usize, i32)>),
    Word(usize),
    Words(usize, Vec<(usize, usize)>),
}

/// Each with what divides its members' sixths.
const NUMBER_TYPES: [(&str, i32); 3] = [("integer", 6), ("decimal", 3), ("rational", 1)];
const RANGE_FACETS: [&str; 4] = ["minInclusive", "minExclusive", "maxInclusive", "maxExclusive"];
const STRING_TYPES: [&str; 7] = ["string", "normalizedString", "token", "NMTOKEN", "Name", "NCName", "language"];
const LENGTH_FACETS: [&str; 3] = ["length", "minLength", "maxLength"];
/// Each with the index of its narrowest type.
const WORDS: [(&str, usize); 11] =
    [("", 2), ("\n", 0), ("\t", 0), ("\r", 0), (" ", 1), ("!", 2), ("1", 3), (":", 4), ("é", 5), ("a", 6), ("a-1", 6)];

impl Naive {
    fn text(&self) -> String {
        match self {
            Naive::Number(sixths) => format!("{sixths}/6^rational"),
            Naive::Numbers(datatype, facets) => facets.iter().fold(NUMBER_TYPES[*datatype].0.into(), |text, facet| {
                format!("{text};{}={}/6^rational", RANGE_FACETS[facet.0], facet.1)
            }),
            Naive::Word(word) => format!("{}^string", WORDS[*word].0),
            Naive::Words(datatype, facets) => facets.iter().fold(STRING_TYPES[*datatype].into(), |text, facet| {
                format!("{text};{}={}^integer", LENGTH_FACETS[facet.0], facet.1)
            }),
        }
    }

    fn contains(&self, value: &Naive) -> bool {
        match (self, value) {
            (Naive::Number(own), Naive::Number(other)) => own == other,
            (Naive::Word(own), Naive::Word(other)) => own == other,
            (Naive::Numbers(datatype, facets), &Naive::Number(n)) => {
                n % NUMBER_TYPES[*datatype].1 == 0 && facets.iter().all(|&(f, b)| [n >= b, n > b, n <= b, n < b][f])
            }
            (Naive::Words(datatype, facets), &Naive::Word(word)) => {
                let n = WORDS[word].0.chars().count();
                *datatype <= WORDS[word].1 && facets.iter().all(|&(f, b)| [n == b, n >= b, n <= b][f])
            }
            _ => false,
        }
    }
}

fn naive() -> impl Strategy<Value = Naive> {
    prop_oneof![
        (-14..14).prop_map(Naive::Number),
        (0..3usize, vec((0..4usize, -14..14), 0..4)).prop_map(|(datatype, facets)| Naive::Numbers(datatype, facets)),
        (0..WORDS.len()).prop_map(Naive::Word),
        (0..7usize, vec((0..3usize, 0..4usize), 0..3)).prop_map(|(datatype, facets)| Naive::Words(datatype, facets)),
    ]
}

proptest! {
    #![proptest_config(crate::testing::seeded(500))]

    /// The samples hold every value that a cell of fewer than 30 can have.
    #[test]
    fn cells_agree_with_sample_values(atoms in vec(naive(), 0..8)) {
        let mut sampled = BTreeMap::<Vec<u32>, u64>::new();
        for value in (-30..30).map(Naive::Number).chain((0..WORDS.len()).map(Naive::Word)) {
            let members = (0..).zip(&atoms).filter(|(_, atom)| atom.contains(&value)).map(|(index, _)| index);
            *sampled.entry(members.collect()).or_default() += 1;
        }
        for Cell { members, size } in partition(&atoms.iter().map(Naive::text).collect::<Vec<_>>()) {
            let seen = sampled.remove(&members).unwrap_or(0);
            prop_assert!(size > 0 && (size == seen || size > seen.max(30)), "{members:?}: {size}, not {seen}");
        }
        prop_assert!(sampled.is_empty());
    }
}
