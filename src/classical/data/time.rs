//! Dates and times on the time line of XML Schema 1.1: proleptic Gregorian, with a year 0 and no leap seconds.

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Euclid, ToPrimitive, Zero};

use super::value::{decimal, is_digits};

/// The greatest offset of a time zone, in minutes.
pub(super) const WIDEST_OFFSET: i32 = 14 * 60;

/// How many time zones there are. One instant in two zones is two values.
pub(super) const OFFSETS: u128 = 2 * WIDEST_OFFSET as u128 + 1;

const DAY: i32 = 86_400;

/// An `xsd:dateTime`, or the start of an `xsd:date`.
pub(super) struct Moment {
    /// In UTC if there is an offset, and else in local time.
    pub seconds: BigRational,
    /// In minutes.
    pub offset: Option<i32>,
}

pub(super) fn date(text: &str) -> Option<Moment> {
    let (date, offset) = split_zone(text)?;
    Some(moment(days(date)?, BigRational::zero(), offset))
}

pub(super) fn date_time(text: &str) -> Option<Moment> {
    let (local, offset) = split_zone(text)?;
    let (date, time) = local.split_once('T')?;
    Some(moment(days(date)?, seconds(time)?, offset))
}

fn moment(days: BigInt, seconds: BigRational, offset: Option<i32>) -> Moment {
    Moment { seconds: seconds + (days * DAY - offset.unwrap_or(0) * 60), offset }
}

fn two_digits(text: &str, most: i32) -> Option<i32> {
    text.parse().ok().filter(|&number| text.len() == 2 && is_digits(text) && number <= most)
}

fn split_zone(text: &str) -> Option<(&str, Option<i32>)> {
    if let Some(local) = text.strip_suffix('Z') {
        return Some((local, Some(0)));
    }
    let (local, zone) = text.split_at_checked(text.len().checked_sub(6)?)?;
    match (zone.strip_prefix(['+', '-']).and_then(|zone| zone.split_once(':')), zone.starts_with('-')) {
        (None, _) => Some((text, None)),
        (Some((hours, minutes)), west) => {
            let offset = two_digits(hours, 14)? * 60 + two_digits(minutes, 59)?;
            (offset <= WIDEST_OFFSET).then_some((local, Some(if west { -offset } else { offset })))
        }
    }
}

/// The days from 0000-01-01 to a date.
fn days(date: &str) -> Option<BigInt> {
    let mut parts = date.rsplitn(3, '-');
    let (day, month, year) = (two_digits(parts.next()?, 31)?, two_digits(parts.next()?, 12)?, parts.next()?);
    let digits = year.strip_prefix('-').unwrap_or(year);
    if !is_digits(digits) || digits.len() < 4 || digits.len() > 4 && digits.starts_with('0') {
        return None;
    }
    // The calendar repeats every 400 years.
    let (era, year) = year.parse::<BigInt>().ok()?.div_rem_euclid(&400.into());
    let year = year.to_i32()?;
    let leap = year % 4 == 0 && (year % 100 != 0 || year == 0);
    let months = [31, 28 + i32::from(leap), 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
    let (length, earlier) = months[..month as usize].split_last()?;
    let leap_days = (year + 3) / 4 - (year + 99) / 100 + (year + 399) / 400;
    (1..=*length)
        .contains(&day)
        .then(|| era * 146_097 + (year * 365 + leap_days + earlier.iter().sum::<i32>() + day - 1))
}

/// The seconds since midnight. `24:00:00` is the next midnight.
fn seconds(time: &str) -> Option<BigRational> {
    let mut parts = time.splitn(3, ':');
    let (hours, minutes, seconds) = (two_digits(parts.next()?, 24)?, two_digits(parts.next()?, 59)?, parts.next()?);
    let (whole, fraction) = seconds.split_once('.').unwrap_or((seconds, "0"));
    two_digits(whole, 59).filter(|_| is_digits(fraction))?;
    let total = decimal(seconds)? + BigInt::from(hours * 3600 + minutes * 60);
    (total <= BigInt::from(DAY).into()).then_some(total)
}

/// How many dates begin from the second `first` to the second `last`.
pub(super) fn count_dates(first: &BigInt, last: &BigInt, zoned: bool) -> BigInt {
    // Counted from an arbitrary origin. A day begins in each zone once, and the zones span more than a day.
    let begun_by = |second: &BigInt| {
        if !zoned {
            return second.div_euclid(&DAY.into());
        }
        let minute = second.div_euclid(&60.into()) + WIDEST_OFFSET;
        let (days, into_day) = minute.div_rem_euclid(&(DAY / 60).into());
        let overlap = BigInt::from(OFFSETS) - DAY / 60;
        minute + days * &overlap + overlap.min(into_day + 1)
    };
    begun_by(last) - begun_by(&(first - 1))
}
