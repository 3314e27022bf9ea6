//! From literals to values: the lexical mappings of XML Schema 1.1, RDF and OWL 2.

use std::fmt::Write;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Zero;
use quick_xml::events::Event;
use quick_xml::name::{QName, ResolveResult};

use super::datatype::{abbreviated, value_space};
use super::space::Space;
use super::text::Text;
use super::time::{self, Moment};
use crate::model::{Literal, Names};

/// A data value. Two are identical exactly when they are equal as structures.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Value {
    pub space: Space,
    pub position: BigRational,
    /// Tells apart the values at one position.
    pub identity: String,
}

impl Value {
    pub fn of(literal: &Literal, names: &Names) -> Result<Self, String> {
        if let Some(language) = &literal.language {
            return Ok(string(&literal.lexical, language));
        }
        let datatype = abbreviated(literal.datatype, names);
        let (spaces, interval) = value_space(&datatype)?;
        parse(&literal.lexical, &datatype, spaces[0])
            .filter(|value| spaces.contains(&value.space) && interval.contains(&value.position))
            .ok_or_else(|| format!("{:?} is not a valid {datatype}", literal.lexical))
    }

    fn new(space: Space, position: impl Into<BigInt>, identity: impl Into<String>) -> Self {
        Self { space, position: BigRational::from_integer(position.into()), identity: identity.into() }
    }
}

/// Reads `lexical` in the syntax of a datatype, of which `space` is a part.
fn parse(lexical: &str, datatype: &str, space: Space) -> Option<Value> {
    let text = lexical.trim_ascii();
    match (datatype, space) {
        ("rdf:PlainLiteral", _) => lexical.rsplit_once('@').map(|(text, language)| string(text, language)),
        ("owl:real", _) => None,
        ("owl:rational", _) => fraction(text).map(number),
        ("xsd:decimal", _) => decimal(text).map(number),
        (_, Space::Integer) => integer(text).map(|integer| number(integer.into())),
        (_, Space::Float | Space::Double) => floating(text, space),
        (_, Space::Boolean) => {
            ["false", "true", "0", "1"].iter().position(|&word| word == text).map(|at| Value::new(space, at % 2, ""))
        }
        (_, Space::Text(_)) => Some(string(lexical, "")),
        (_, Space::Uri) => Some(Value::new(space, text.chars().count(), text)),
        (_, Space::Hex) => (text.len().is_multiple_of(2) && text.bytes().all(|byte| byte.is_ascii_hexdigit()))
            .then(|| Value::new(space, text.len() / 2, text.to_ascii_uppercase())),
        (_, Space::Base64) => base64(text),
        (_, Space::DateTime { .. }) => Some(moment(time::date_time(text)?, |zoned| Space::DateTime { zoned })),
        (_, Space::Date { .. }) => Some(moment(time::date(text)?, |zoned| Space::Date { zoned })),
        (_, Space::Xml) => Some(Value::new(space, 0, canonical_xml(lexical)?)),
        _ => None,
    }
}

pub(super) fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

fn integer(text: &str) -> Option<BigInt> {
    is_digits(text.strip_prefix(['+', '-']).unwrap_or(text)).then(|| text.parse().ok())?
}

pub(super) fn decimal(text: &str) -> Option<BigRational> {
    let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
    let digits = integer(&format!("{whole}{fraction}")).filter(|_| !fraction.starts_with(['+', '-']))?;
    Some(BigRational::new(digits, BigInt::from(10).pow(fraction.len().try_into().ok()?)))
}

fn fraction(text: &str) -> Option<BigRational> {
    let (numerator, denominator) = text.split_once('/')?;
    let denominator = integer(denominator).filter(|number| is_digits(denominator) && !number.is_zero())?;
    Some(BigRational::new(integer(numerator)?, denominator))
}

fn number(position: BigRational) -> Value {
    Value { space: Space::of_number(&position), position, identity: String::new() }
}

fn floating(text: &str, space: Space) -> Option<Value> {
    if text == "NaN" {
        return Some(Value::new(space, space.infinity() + 1, ""));
    }
    let magnitude = text.strip_prefix(['+', '-']).unwrap_or(text);
    if magnitude != "INF" && !magnitude.starts_with(|c: char| c.is_ascii_digit() || c == '.') {
        return None;
    }
    // The bits of non-negative numbers are in the order of the numbers.
    let bits = match space {
        Space::Float => magnitude.parse::<f32>().ok()?.to_bits().into(),
        _ => magnitude.parse::<f64>().ok()?.to_bits() as i64,
    };
    Some(Value::new(space, if text.starts_with('-') { -bits - 1 } else { bits }, ""))
}

fn string(text: &str, language: &str) -> Value {
    match language {
        "" => Value::new(Space::Text(Text::of(text)), text.chars().count(), text),
        _ => Value::new(Space::Tagged, text.chars().count(), format!("{text}@{}", language.to_ascii_lowercase())),
    }
}

/// Without its spaces, a valid encoding is the only one of its bytes.
fn base64(text: &str) -> Option<Value> {
    let compact: String = text.split_ascii_whitespace().collect();
    let digits = compact.trim_end_matches('=');
    let ends_well = match compact.len() - digits.len() {
        0 => true,
        1 => digits.ends_with(|c| "AEIMQUYcgkosw048".contains(c)),
        2 => digits.ends_with(['A', 'Q', 'g', 'w']),
        _ => false,
    };
    let is_digit = |c: char| c.is_ascii_alphanumeric() || c == '+' || c == '/';
    (ends_well && compact.len().is_multiple_of(4) && digits.chars().all(is_digit))
        .then(|| Value::new(Space::Base64, digits.len() * 3 / 4, digits))
}

fn moment(Moment { seconds, offset }: Moment, space: fn(bool) -> Space) -> Value {
    Value { space: space(offset.is_some()), position: seconds, identity: offset.unwrap_or(0).to_string() }
}

/// A text that is the same for two well-formed fragments exactly when their exclusive canonical forms are.
fn canonical_xml(fragment: &str) -> Option<String> {
    let mut reader = quick_xml::NsReader::from_str(fragment);
    reader.config_mut().expand_empty_elements = true;
    let qualified = |namespace: ResolveResult<'_>, name: QName<'_>| match namespace {
        ResolveResult::Unknown(_) => None,
        _ => Some(format!("{namespace:?} {name:?}")),
    };
    let (mut canonical, mut depth) = (String::new(), 0usize);
    // NUL, which XML forbids, sets markup apart from text.
    loop {
        match reader.read_event().ok()? {
            Event::Start(element) => {
                let mut attributes = Vec::new();
                for attribute in element.attributes() {
                    let attribute = attribute.ok()?;
                    if attribute.key.as_namespace_binding().is_none() {
                        let name = qualified(reader.resolver().resolve_attribute(attribute.key).0, attribute.key)?;
                        attributes.push((name, attribute.normalized_value(quick_xml::XmlVersion::Implicit1_0).ok()?));
                    }
                }
                attributes.sort();
                let name = qualified(reader.resolver().resolve_element(element.name()).0, element.name())?;
                write!(canonical, "\0{name}{attributes:?}\0").ok()?;
                depth += 1;
            }
            Event::End(_) => {
                canonical.push_str("\0/\0");
                depth = depth.checked_sub(1)?;
            }
            Event::Text(text) => canonical.push_str(&text.xml10_content()),
            Event::CData(text) => canonical.push_str(&text.xml10_content()),
            Event::GeneralRef(name) => canonical.push_str(&quick_xml::escape::unescape(&format!("&{};", &*name)).ok()?),
            other @ (Event::Comment(_) | Event::PI(_)) => write!(canonical, "\0{other:?}\0").ok()?,
            Event::Eof => return (depth == 0).then_some(canonical),
            _ => return None,
        }
    }
}
