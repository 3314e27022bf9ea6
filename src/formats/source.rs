//! Files and their text, for the languages that have their own parsers outside this module.

use std::borrow::Cow;

use unicode_normalization::char::is_combining_mark;

pub(crate) use super::decode::{read, read_file};
use super::{decode, scope};
use crate::{Budget, Result, Warning};

/// Hands `parse` the text of `bytes`: decompressed, decoded, with LF line ends and in NFC.
pub(crate) fn with_text<T>(
    name: &str,
    bytes: &[u8],
    budget: &Budget,
    warnings: &mut Vec<Warning>,
    parse: impl FnOnce(&str) -> Result<T>,
) -> Result<T> {
    let bytes = decode::decompressed(bytes.into(), name, budget)?;
    parse(&decode::text(&bytes, name, warnings)?)
}

/// With LF line ends, and in NFC.
pub(crate) fn normalised(text: &str) -> Cow<'_, str> {
    decode::normalised(text.into())
}

/// The character that was typed before a word processor replaced it with `c`.
pub(crate) fn plain(c: char) -> char {
    match c {
        c if c.is_ascii() => c,
        '–' | '−' => '-',
        c => decode::typed(c).unwrap_or(c),
    }
}

/// Whether a character can be part of a name.
pub(crate) fn is_letter(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || (!c.is_ascii() && is_combining_mark(c))
}

/// The content of a quotation, without its escapes.
pub(crate) fn unescaped(text: &str) -> Cow<'_, str> {
    scope::unescaped(text, true)
}
