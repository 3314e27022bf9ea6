//! The disjoint parts of the data domain, and how many values each has at and between positions.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, ToPrimitive, Zero};

use super::text::{CHARACTERS, Text};
use super::time;

/// Counts saturate here: so far above `u64::MAX` that taking away the values that atoms name changes nothing.
pub(super) const INFINITE: u128 = u128::MAX;

/// Every space of strings or bytes has more than `u64::MAX` values of each greater length.
const LONGEST_COUNTED: u32 = 16;

/// A part of the data domain. Each datatype is made of intervals of these.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Space {
    Integer,
    /// Decimals that are no integers.
    Decimal,
    /// Rationals that are no decimals.
    Rational,
    Irrational,
    /// Numbered in order, with `-0` at -1 and `+0` at 0. `NaN` comes after `INF`.
    Float,
    /// Numbered like [`Space::Float`].
    Double,
    Boolean,
    /// By length: the strings of which this is the narrowest type.
    Text(Text),
    /// By length: strings with a language tag.
    Tagged,
    /// By length.
    Uri,
    /// By length in bytes.
    Hex,
    /// By length in bytes.
    Base64,
    /// By seconds on the time line.
    DateTime {
        zoned: bool,
    },
    /// By the second at which the day begins.
    Date {
        zoned: bool,
    },
    /// All at 0.
    Xml,
}

impl Space {
    /// The space of a rational number.
    pub fn of_number(number: &BigRational) -> Self {
        let mut odd = number.denom() >> number.denom().trailing_zeros().unwrap_or(0);
        while (&odd % 5u32).is_zero() {
            odd /= 5u32;
        }
        match (number.is_integer(), odd.is_one()) {
            (true, _) => Space::Integer,
            (false, true) => Space::Decimal,
            (false, false) => Space::Rational,
        }
    }

    /// The position of `INF` among floats or doubles.
    pub fn infinity(self) -> i64 {
        if self == Space::Float { f32::INFINITY.to_bits().into() } else { f64::INFINITY.to_bits() as i64 }
    }

    pub fn is_by_length(self) -> bool {
        matches!(self, Space::Text(_) | Space::Tagged | Space::Uri | Space::Hex | Space::Base64)
    }

    pub fn count_at(self, position: &BigRational) -> u128 {
        match self {
            Space::Integer | Space::Decimal | Space::Rational | Space::Irrational => {
                (Space::of_number(position) == self).into()
            }
            Space::DateTime { zoned } => {
                if zoned {
                    time::OFFSETS
                } else {
                    1
                }
            }
            _ => self.count_whole(Some(position.ceil().to_integer()), Some(position.floor().to_integer())),
        }
    }

    /// How many values lie strictly between two different positions. `None` is no bound.
    pub fn count_between(self, lower: Option<&BigRational>, upper: Option<&BigRational>) -> u128 {
        match self {
            Space::Decimal | Space::Rational | Space::Irrational | Space::DateTime { .. } => INFINITE,
            _ => self.count_whole(lower.map(|p| p.floor().to_integer() + 1), upper.map(|p| p.ceil().to_integer() - 1)),
        }
    }

    /// How many values lie from `first` to `last`, in a space whose positions are whole numbers.
    fn count_whole(self, first: Option<BigInt>, last: Option<BigInt>) -> u128 {
        let (least, greatest) = match self {
            Space::Float | Space::Double => (Some(-self.infinity() - 1), Some(self.infinity() + 1)),
            Space::Boolean => (Some(0), Some(1)),
            Space::Xml => (Some(0), Some(0)),
            _ => (self.is_by_length().then_some(0), None),
        };
        let first = first.into_iter().chain(least.map(BigInt::from)).max();
        let last = last.into_iter().chain(greatest.map(BigInt::from)).min();
        let (Some(first), Some(last)) = (first, last) else { return INFINITE };
        if (&last - &first).is_negative() {
            return 0;
        }
        let by_length = |count: &dyn Fn(u32) -> u128| match (first.to_u32(), last.to_u32()) {
            (Some(first), Some(last @ ..=LONGEST_COUNTED)) => (first..=last).map(count).fold(0, u128::saturating_add),
            _ => INFINITE,
        };
        match self {
            Space::Tagged | Space::Xml => INFINITE,
            Space::Text(narrowest) => by_length(&|length| narrowest.count(length)),
            Space::Uri => by_length(&|length| CHARACTERS.saturating_pow(length)),
            Space::Hex | Space::Base64 => by_length(&|length| 256u128.saturating_pow(length)),
            Space::Date { zoned } => time::count_dates(&first, &last, zoned).to_u128().unwrap_or(INFINITE),
            _ => (&last - &first + 1u32).to_u128().unwrap_or(INFINITE),
        }
    }
}
