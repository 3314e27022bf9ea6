//! Datatypes and their facets, as intervals of spaces.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::Signed;

use super::space::Space;
use super::text::Text;
use super::time::WIDEST_OFFSET;
use super::value::Value;
use crate::model::{Literal, Name, Names};

const PREFIXES: [(&str, &str); 3] = [
    ("xsd", "http://www.w3.org/2001/XMLSchema#"),
    ("owl", "http://www.w3.org/2002/07/owl#"),
    ("rdf", "http://www.w3.org/1999/02/22-rdf-syntax-ns#"),
];

/// A standard name as a CURIE, and any other in angle brackets.
pub(super) fn abbreviated(name: Name, names: &Names) -> String {
    let iri = names.text(name);
    let curie = PREFIXES.iter().find_map(|(prefix, start)| Some(format!("{prefix}:{}", iri.strip_prefix(start)?)));
    curie.unwrap_or_else(|| format!("<{iri}>"))
}

/// A place on the line that is just below or just above a position.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Cut {
    pub position: BigRational,
    pub above: bool,
}

impl Cut {
    fn at(position: impl Into<BigInt>, above: bool) -> Self {
        Self { position: BigRational::from_integer(position.into()), above }
    }
}

/// What lies between two cuts. `None` is no bound.
#[derive(Clone, Debug, Default)]
pub(super) struct Interval {
    pub lower: Option<Cut>,
    pub upper: Option<Cut>,
}

impl Interval {
    fn raise(&mut self, cut: Cut) {
        self.lower = self.lower.take().max(Some(cut));
    }

    fn cap(&mut self, cut: Cut) {
        self.upper = self.upper.take().into_iter().chain([cut]).min();
    }

    fn is_empty(&self) -> bool {
        matches!((&self.lower, &self.upper), (Some(lower), Some(upper)) if lower >= upper)
    }

    pub fn contains(&self, position: &BigRational) -> bool {
        self.lower.as_ref().is_none_or(|cut| (&cut.position, cut.above) <= (position, false))
            && self.upper.as_ref().is_none_or(|cut| (&cut.position, cut.above) >= (position, true))
    }
}

/// The value space of a datatype, given as by [`abbreviated`]: the same interval in each of some spaces.
pub(super) fn value_space(datatype: &str) -> Result<(Vec<Space>, Interval), String> {
    let integers = |least: Option<i128>, greatest: Option<i128>| {
        let (lower, upper) = (least.map(|n| Cut::at(n, false)), greatest.map(|n| Cut::at(n, true)));
        Ok((vec![Space::Integer], Interval { lower, upper }))
    };
    let signed = |bits: u32| integers(Some(-1 << (bits - 1)), Some((1 << (bits - 1)) - 1));
    let unsigned = |bits: u32| integers(Some(0), Some((1 << bits) - 1));
    let strings = |widest: Text| widest.and_subtypes().map(Space::Text).collect::<Vec<_>>();
    let spaces = match datatype {
        "owl:real" => vec![Space::Integer, Space::Decimal, Space::Rational, Space::Irrational],
        "owl:rational" => vec![Space::Integer, Space::Decimal, Space::Rational],
        "xsd:decimal" => vec![Space::Integer, Space::Decimal],
        "xsd:integer" => vec![Space::Integer],
        "xsd:nonNegativeInteger" => return integers(Some(0), None),
        "xsd:positiveInteger" => return integers(Some(1), None),
        "xsd:nonPositiveInteger" => return integers(None, Some(0)),
        "xsd:negativeInteger" => return integers(None, Some(-1)),
        "xsd:long" => return signed(64),
        "xsd:int" => return signed(32),
        "xsd:short" => return signed(16),
        "xsd:byte" => return signed(8),
        "xsd:unsignedLong" => return unsigned(64),
        "xsd:unsignedInt" => return unsigned(32),
        "xsd:unsignedShort" => return unsigned(16),
        "xsd:unsignedByte" => return unsigned(8),
        "xsd:float" => vec![Space::Float],
        "xsd:double" => vec![Space::Double],
        "xsd:boolean" => vec![Space::Boolean],
        "rdf:PlainLiteral" => [strings(Text::String), vec![Space::Tagged]].concat(),
        "rdf:langString" => vec![Space::Tagged],
        "xsd:string" => strings(Text::String),
        "xsd:normalizedString" => strings(Text::Normalized),
        "xsd:token" => strings(Text::Token),
        "xsd:NMTOKEN" => strings(Text::NmToken),
        "xsd:Name" => strings(Text::Name),
        "xsd:NCName" => strings(Text::NcName),
        "xsd:language" => strings(Text::Language),
        "xsd:anyURI" => vec![Space::Uri],
        "xsd:hexBinary" => vec![Space::Hex],
        "xsd:base64Binary" => vec![Space::Base64],
        "xsd:dateTime" => vec![Space::DateTime { zoned: true }, Space::DateTime { zoned: false }],
        "xsd:dateTimeStamp" => vec![Space::DateTime { zoned: true }],
        "xsd:date" => vec![Space::Date { zoned: true }, Space::Date { zoned: false }],
        "rdf:XMLLiteral" => vec![Space::Xml],
        _ => return Err(format!("the datatype {datatype} is not supported")),
    };
    Ok((spaces, Interval::default()))
}

/// The values of a datatype that meet the facets, without the intervals whose bounds cross.
pub(super) fn intervals(
    datatype: Name,
    facets: &[(Name, Literal)],
    names: &Names,
) -> Result<Vec<(Space, Interval)>, String> {
    let datatype = abbreviated(datatype, names);
    let (spaces, whole) = value_space(&datatype)?;
    let mut intervals: Vec<_> = spaces.into_iter().map(|space| (space, whole.clone())).collect();
    for (name, literal) in facets {
        let name = abbreviated(*name, names);
        let facet = Facet::named(&name).ok_or_else(|| format!("the facet {name} is not supported"))?;
        let bound = Value::of(literal, names)?;
        for (space, interval) in &mut intervals {
            facet.narrow(interval, *space, &bound).ok_or_else(|| {
                let (lexical, given) = (&literal.lexical, abbreviated(literal.datatype, names));
                format!("the facet {name} {lexical:?}^^{given} does not fit {datatype}")
            })?;
        }
    }
    intervals.retain(|(_, interval)| !interval.is_empty());
    Ok(intervals)
}

#[derive(Clone, Copy)]
enum Facet {
    Range { lower: bool, inclusive: bool },
    Length { lower: bool, upper: bool },
}

impl Facet {
    fn named(name: &str) -> Option<Self> {
        Some(match name {
            "xsd:minInclusive" => Facet::Range { lower: true, inclusive: true },
            "xsd:minExclusive" => Facet::Range { lower: true, inclusive: false },
            "xsd:maxInclusive" => Facet::Range { lower: false, inclusive: true },
            "xsd:maxExclusive" => Facet::Range { lower: false, inclusive: false },
            "xsd:length" => Facet::Length { lower: true, upper: true },
            "xsd:minLength" => Facet::Length { lower: true, upper: false },
            "xsd:maxLength" => Facet::Length { lower: false, upper: true },
            _ => return None,
        })
    }

    /// `None` if the facet or its bound does not fit the space.
    fn narrow(self, interval: &mut Interval, space: Space, bound: &Value) -> Option<()> {
        match self {
            Facet::Length { lower, upper } => {
                if !space.is_by_length() || bound.space != Space::Integer || bound.position.is_negative() {
                    return None;
                }
                lower.then(|| interval.raise(Cut::at(bound.position.to_integer(), false)));
                upper.then(|| interval.cap(Cut::at(bound.position.to_integer(), true)));
            }
            Facet::Range { lower, inclusive } => {
                let cut = range_cut(space, bound, lower, inclusive)?;
                if matches!(space, Space::Float | Space::Double) {
                    // NaN is in no range, and nothing is in a range that NaN bounds.
                    let is_nan = bound.position.to_integer() > space.infinity().into();
                    interval.cap(Cut::at(space.infinity(), true));
                    is_nan.then(|| interval.raise(Cut::at(space.infinity(), true)));
                }
                if lower { interval.raise(cut) } else { interval.cap(cut) }
            }
        }
        Some(())
    }
}

/// Where a range that has this lower or upper bound ends in a space.
fn range_cut(space: Space, bound: &Value, lower: bool, inclusive: bool) -> Option<Cut> {
    use Space::{Date, DateTime, Decimal, Double, Float, Integer, Irrational, Rational};
    let cut = Cut { position: bound.position.clone(), above: lower != inclusive };
    match (space, bound.space) {
        (Integer | Decimal | Rational | Irrational, Integer | Decimal | Rational) => Some(cut),
        (Float, Float) | (Double, Double) => {
            // The two zeros are equal, so no cut falls between them.
            let is_zero = [0.into(), (-1).into()].contains(&cut.position.to_integer());
            Some(if is_zero { Cut::at(if cut.above { 0 } else { -1 }, cut.above) } else { cut })
        }
        (DateTime { .. }, DateTime { .. }) | (Date { .. }, Date { .. }) => {
            // A time without a zone is ordered against one with a zone only where every zone gives the same order.
            let margin = BigInt::from(if lower { WIDEST_OFFSET } else { -WIDEST_OFFSET } * 60);
            Some(if space == bound.space { cut } else { Cut { position: cut.position + margin, above: lower } })
        }
        _ => None,
    }
}
