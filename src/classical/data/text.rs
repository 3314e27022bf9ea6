//! The subtypes of `xsd:string`, which form a chain, and how many strings of each length they hold.

use std::ops::RangeInclusive;

use super::space::INFINITE;

/// How many characters XML 1.0 has.
pub(super) const CHARACTERS: u128 = 1_112_033;

/// What may begin an XML name.
const NAME_START: [RangeInclusive<char>; 16] = [
    ':'..=':',
    'A'..='Z',
    '_'..='_',
    'a'..='z',
    '\u{c0}'..='\u{d6}',
    '\u{d8}'..='\u{f6}',
    '\u{f8}'..='\u{2ff}',
    '\u{370}'..='\u{37d}',
    '\u{37f}'..='\u{1fff}',
    '\u{200c}'..='\u{200d}',
    '\u{2070}'..='\u{218f}',
    '\u{2c00}'..='\u{2fef}',
    '\u{3001}'..='\u{d7ff}',
    '\u{f900}'..='\u{fdcf}',
    '\u{fdf0}'..='\u{fffd}',
    '\u{10000}'..='\u{effff}',
];

/// What else may stand in one.
const NAME_REST: [RangeInclusive<char>; 5] =
    ['-'..='.', '0'..='9', '\u{b7}'..='\u{b7}', '\u{300}'..='\u{36f}', '\u{203f}'..='\u{2040}'];

/// A string type. Each includes all later ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Text {
    String,
    Normalized,
    Token,
    NmToken,
    Name,
    NcName,
    Language,
}

impl Text {
    const ALL: [Text; 7] =
        [Text::String, Text::Normalized, Text::Token, Text::NmToken, Text::Name, Text::NcName, Text::Language];

    /// This type and the narrower ones.
    pub fn and_subtypes(self) -> impl Iterator<Item = Text> {
        Self::ALL.into_iter().skip(self as usize)
    }

    /// The narrowest type of a string.
    pub fn of(text: &str) -> Self {
        Self::ALL.into_iter().take_while(|narrower| narrower.admits(text)).last().unwrap_or(Text::String)
    }

    /// Whether a string of the next wider type is of this one.
    fn admits(self, text: &str) -> bool {
        let among = |ranges: &[RangeInclusive<char>], c: char| ranges.iter().any(|range| range.contains(&c));
        match self {
            Text::String => true,
            Text::Normalized => !text.contains(['\t', '\n', '\r']),
            Text::Token => !(text.starts_with(' ') || text.ends_with(' ') || text.contains("  ")),
            Text::NmToken => !text.is_empty() && text.chars().all(|c| among(&NAME_START, c) || among(&NAME_REST, c)),
            Text::Name => text.starts_with(|c| among(&NAME_START, c)),
            Text::NcName => !text.contains(':'),
            Text::Language => text.split('-').enumerate().all(|(index, part)| {
                (1..=8).contains(&part.len())
                    && part.bytes().all(|byte| byte.is_ascii_alphabetic() || index > 0 && byte.is_ascii_digit())
            }),
        }
    }

    /// How many strings of this length have this as their narrowest type.
    pub fn count(self, length: u32) -> u128 {
        match self.count_with_subtypes(length) {
            INFINITE => INFINITE,
            all => all - self.and_subtypes().nth(1).map_or(0, |narrower| narrower.count_with_subtypes(length)),
        }
    }

    fn count_with_subtypes(self, length: u32) -> u128 {
        let Some(rest) = length.checked_sub(1) else { return (self <= Text::Token).into() };
        let size = |ranges: &[RangeInclusive<char>]| -> u128 {
            ranges.iter().map(|range| u128::from(*range.end()) - u128::from(*range.start()) + 1).sum()
        };
        let (start, inner) = (size(&NAME_START), size(&NAME_START) + size(&NAME_REST));
        match self {
            Text::String => CHARACTERS.saturating_pow(length),
            Text::Normalized => (CHARACTERS - 3).saturating_pow(length),
            Text::Token => count_joined(length, CHARACTERS - 4, CHARACTERS - 4, length),
            Text::NmToken => inner.saturating_pow(length),
            Text::Name => start.saturating_mul(inner.saturating_pow(rest)),
            Text::NcName => (start - 1).saturating_mul((inner - 1).saturating_pow(rest)),
            Text::Language => count_joined(length, 52, 62, 8),
        }
    }
}

/// How many strings of this length are non-empty words of at most `longest` letters, joined by single separators.
/// The first word has an alphabet of `first` letters, and the others one of `later`.
fn count_joined(length: u32, first: u128, later: u128, longest: u32) -> u128 {
    let mut counts = vec![0u128];
    for total in 1..=length {
        let alone = if total <= longest { first.saturating_pow(total) } else { 0 };
        let with_last_word = |word: u32| counts[(total - word - 1) as usize].saturating_mul(later.saturating_pow(word));
        counts.push((1..total.min(longest + 1)).map(with_last_word).fold(alone, u128::saturating_add));
    }
    counts[length as usize]
}
