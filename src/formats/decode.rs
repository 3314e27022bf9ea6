//! From bytes as people save them to clean text: the one place that knows of compression, encodings and typography.
//!
//! Every step keeps the line of each character, and borrows its input when it has nothing to change.

use std::borrow::Cow;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use flate2::bufread::MultiGzDecoder;
use unicode_normalization::{UnicodeNormalization, is_nfc};

use crate::{Budget, Error, ErrorKind, Location, Result, Warning};

/// The most that one input may hold, before and after decompression.
pub(super) const MAX_BYTES: u64 = 2 << 30;
/// How many times larger than its file the content of a gzip file may be, once past [`ALWAYS_ALLOWED`] bytes.
const MAX_RATIO: u64 = 200;
const ALWAYS_ALLOWED: u64 = 64 << 20;

fn error(kind: ErrorKind, file: &str, message: impl Into<String>) -> Error {
    Error::new(kind, message).at(Location::in_file(file))
}

fn too_large(file: &str) -> Error {
    error(ErrorKind::Limit, file, format!("the input is larger than the limit of {} GiB", MAX_BYTES >> 30))
}

/// Reads to the end, or to the first step after which `is_enough` holds. The outer error is the budget's.
fn read_until<R: Read>(
    mut reader: R,
    expected: u64,
    budget: &Budget,
    is_enough: impl Fn(&R, &[u8]) -> bool,
) -> Result<std::io::Result<Vec<u8>>> {
    const STEP: u64 = 8 << 20;
    let mut bytes = Vec::new();
    let _ = bytes.try_reserve_exact(expected as usize + 1);
    loop {
        budget.check()?;
        // Left to itself, `read_to_end` aborts when memory runs out.
        if bytes.len() as u64 >= STEP.max(expected) && bytes.try_reserve(STEP as usize + 1).is_err() {
            return Ok(Err(std::io::ErrorKind::OutOfMemory.into()));
        }
        match reader.by_ref().take(STEP).read_to_end(&mut bytes) {
            Ok(length) if length as u64 == STEP && !is_enough(&reader, &bytes) => {}
            Ok(_) => return Ok(Ok(bytes)),
            Err(cause) => return Ok(Err(cause)),
        }
    }
}

/// Reads a file, within the limit.
pub(crate) fn read_file(path: &Path, budget: &Budget) -> Result<Vec<u8>> {
    let name = path.display().to_string();
    if path.is_dir() {
        return Err(error(ErrorKind::Io, &name, "this is a directory, not a file"));
    }
    let file = File::open(path).map_err(|cause| unreadable(&name, &cause))?;
    let size = file.metadata().map_or(0, |metadata| metadata.len());
    read(file, size, &name, budget)
}

/// Reads an input of about `size` bytes, within the limit.
pub(crate) fn read(reader: impl Read, size: u64, file: &str, budget: &Budget) -> Result<Vec<u8>> {
    if size > MAX_BYTES {
        return Err(too_large(file));
    }
    // No text starts with these, and a device may give them without end.
    let is_enough = |_: &_, bytes: &[u8]| bytes.len() as u64 > MAX_BYTES || bytes.starts_with(&[0; 4]);
    read_until(reader, size, budget, is_enough)?.map_err(|cause| unreadable(file, &cause))
}

fn unreadable(file: &str, cause: &std::io::Error) -> Error {
    match cause.kind() {
        std::io::ErrorKind::NotFound => error(ErrorKind::Io, file, "there is no such file"),
        std::io::ErrorKind::OutOfMemory => error(ErrorKind::Limit, file, "the input does not fit in memory"),
        _ => error(ErrorKind::Io, file, format!("cannot read the file: {cause}")),
    }
}

/// The content of a gzip file, or else the bytes themselves.
pub(super) fn decompressed<'a>(bytes: Cow<'a, [u8]>, file: &str, budget: &Budget) -> Result<Cow<'a, [u8]>> {
    if bytes.len() as u64 > MAX_BYTES {
        return Err(too_large(file));
    }
    if !bytes.starts_with(&[0x1f, 0x8b]) {
        return Ok(bytes);
    }
    let mut decoder = MultiGzDecoder::new(&*bytes);
    let limit = |rest: &[u8]| ((bytes.len() - rest.len()) as u64 * MAX_RATIO).clamp(ALWAYS_ALLOWED, MAX_BYTES);
    match read_until(&mut decoder, 0, budget, |decoder, content| content.len() as u64 > limit(decoder.get_ref()))? {
        Ok(content) if content.len() as u64 <= limit(decoder.get_ref()) => Ok(content.into()),
        Ok(content) if content.len() as u64 > MAX_BYTES => Err(too_large(file)),
        Ok(_) => {
            let message = format!("the gzip data expands past the limit of {MAX_RATIO} times its size");
            Err(error(ErrorKind::Limit, file, message))
        }
        Err(cause) if cause.kind() == std::io::ErrorKind::OutOfMemory => Err(unreadable(file, &cause)),
        Err(cause) => Err(error(ErrorKind::Syntax, file, format!("the gzip data is damaged or cut off: {cause}"))),
    }
}

/// Decodes text, with LF line ends and in NFC.
pub(super) fn text<'a>(bytes: &'a [u8], file: &str, warnings: &mut Vec<Warning>) -> Result<Cow<'a, str>> {
    const ARCHIVES: [(&[u8], &str); 6] = [
        (b"PK\x03\x04", "a zip archive"),
        (b"\xfd7zXZ", "an xz archive"),
        (b"\x28\xb5\x2f\xfd", "a zstd archive"),
        (b"BZh91AY", "a bzip2 archive"),
        (b"%PDF-", "a PDF document"),
        (b"{\\rtf", "an RTF document"),
    ];
    if let Some((_, what)) = ARCHIVES.iter().find(|(magic, _)| bytes.starts_with(magic)) {
        return Err(error(ErrorKind::Syntax, file, format!("this is {what}: expected plain text, or gzip")));
    }
    let (encoding, bytes) = match Encoding::for_bom(bytes) {
        Some((encoding, length)) => (encoding, &bytes[length..]),
        None => (unmarked_encoding(bytes), bytes),
    };
    let text = match encoding.decode_without_bom_handling_and_without_replacement(bytes) {
        Some(text) => text,
        None if encoding == UTF_8 => legacy_text(bytes, file, warnings)?,
        None => return Err(error(ErrorKind::Syntax, file, format!("this is not valid {}", encoding.name()))),
    };
    if memchr::memchr(0, text.as_bytes()).is_some() {
        let message = "this is not text in UTF-8 or UTF-16: it has NUL characters";
        return Err(error(ErrorKind::Syntax, file, message));
    }
    Ok(normalised(text))
}

/// The encoding of bytes without a byte-order mark: UTF-16 by its zeros, or what XML declares, or UTF-8.
fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    let head = &bytes[..bytes.len().min(200)];
    if head.contains(&0) && bytes.len().is_multiple_of(2) {
        let zeros = |parity| head.iter().skip(parity).step_by(2).filter(|&&byte| byte == 0).count();
        match (zeros(0), zeros(1)) {
            (even, odd) if odd > 4 * even => return UTF_16LE,
            (even, odd) if even > 4 * odd => return UTF_16BE,
            _ => {}
        }
    }
    let declared = || {
        let head = String::from_utf8_lossy(head.strip_prefix(b"<?xml")?);
        let label = head.split("?>").next()?.split_once("encoding")?.1.split(['"', '\'']).nth(1)?;
        Encoding::for_label(label.as_bytes())
    };
    // Editors save as UTF-8 without changing the declaration, and other bytes are hardly ever valid UTF-8.
    declared().filter(|encoding| encoding.is_ascii_compatible() && str::from_utf8(bytes).is_err()).unwrap_or(UTF_8)
}

/// Bytes that are not UTF-8, as Windows-1252, unless they are UTF-8 in part.
fn legacy_text<'a>(bytes: &'a [u8], file: &str, warnings: &mut Vec<Warning>) -> Result<Cow<'a, str>> {
    let valid = Encoding::utf8_valid_up_to(bytes);
    let place = Location::on_line(file, memchr::memchr_iter(b'\n', &bytes[..valid]).count() as u32 + 1);
    let is_cut = str::from_utf8(bytes).is_err_and(|cause| cause.error_len().is_none());
    let (mut good, mut bad) = (0, 0);
    for chunk in bytes.utf8_chunks() {
        good += chunk.valid().chars().filter(|c| !c.is_ascii()).count();
        bad += chunk.invalid().len();
    }
    if good * 4 > bad {
        let cause = if is_cut { "is cut off inside a character" } else { "mixes UTF-8 with another encoding" };
        return Err(Error::new(ErrorKind::Syntax, format!("the file {cause}")).at(place));
    }
    warnings.push(Warning::new("this is not UTF-8, so it is read as Windows-1252").at(place));
    Ok(WINDOWS_1252.decode_without_bom_handling(bytes).0)
}

/// With LF line ends, and in NFC.
pub(super) fn normalised(mut text: Cow<'_, str>) -> Cow<'_, str> {
    if memchr::memchr(b'\r', text.as_bytes()).is_some() {
        text = text.replace("\r\n", "\n").replace('\r', "\n").into();
    }
    composed(text)
}

/// In NFC.
pub(super) fn composed(text: Cow<'_, str>) -> Cow<'_, str> {
    if non_ascii_runs(&text).all(is_nfc) { text } else { text.nfc().collect::<String>().into() }
}

/// Each run of characters beyond ASCII, with the character before it.
fn non_ascii_runs(text: &str) -> impl Iterator<Item = &str> {
    let (bytes, mut end) = (text.as_bytes(), 0);
    std::iter::from_fn(move || {
        let start = end + Encoding::ascii_valid_up_to(&bytes[end..]);
        end = start + bytes[start..].iter().take_while(|byte| !byte.is_ascii()).count();
        (start < end).then(|| &text[start.saturating_sub(1)..end])
    })
}

/// Where a syntax holds the user's own text, in which every character stands for itself.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Quoting {
    /// In quotes of both kinds, IRIs and `#` comments.
    Kb,
    /// Likewise, and in triple quotes.
    Turtle,
    /// In attribute values, and between tags unless all is space.
    Xml,
    /// In double quotes on one line. Apostrophes are text.
    Obo,
    None,
}

/// The ASCII that a word processor replaced with this character. Invisible characters become spaces.
pub(super) fn typed(c: char) -> Option<char> {
    match c {
        '‘' | '’' | '‚' => Some('\''),
        '“' | '”' | '„' => Some('"'),
        '‐' | '‑' => Some('-'),
        '\u{feff}' | '\u{200b}' | '\u{2060}' | '\u{200e}' | '\u{200f}' => Some(' '),
        _ => (c.is_whitespace() && !c.is_ascii()).then_some(' '),
    }
}

/// Puts back plain spaces, quotes and hyphens, outside the user's own text.
pub(super) fn tidy(text: Cow<'_, str>, quoting: Quoting) -> Cow<'_, str> {
    if !non_ascii_runs(&text).any(|run| run.chars().any(|c| typed(c).is_some())) {
        return text;
    }
    // `out` stands for the first `done` bytes. Nothing is copied until something changes.
    let (mut out, mut done, mut rest) = (String::new(), 0, &*text);
    let is_plain = |byte: &u8| !matches!(byte, b'"' | b'\'' | b'<' | b'>' | b'#' | b'\\' | 0x80..);
    loop {
        rest = &rest[rest.bytes().take_while(is_plain).count()..];
        let Some(c) = rest.chars().next() else {
            return if done == 0 { text } else { (out + &text[done..]).into() };
        };
        let after = &rest[c.len_utf8()..];
        let through = |end: &str| after.find(end).map_or(rest.len(), |length| 1 + length + end.len());
        let kept = match (c, quoting) {
            (_, Quoting::None) | ('\'' | '‘' | '’' | '‚' | '‐' | '‑' | '“' | '”' | '„', Quoting::Obo) => {
                0
            }
            ('"' | '\'', Quoting::Turtle) if rest.as_bytes().starts_with(&[c as u8; 3]) => {
                rest[3..].find(&rest[..3]).map_or(rest.len(), |length| length + 6)
            }
            ('"' | '\'', Quoting::Xml) => through(&rest[..1]),
            ('"', Quoting::Obo) => super::scope::end_of_quoted(&rest[..through("\n")], 0).unwrap_or(1),
            ('"' | '\'', _) => super::scope::end_of_quoted(rest, 0).unwrap_or(1),
            ('<', Quoting::Xml) if after.starts_with("!--") => through("-->") - 1,
            ('<', Quoting::Xml) if after.starts_with("![CDATA[") => through("]]>") - 1,
            ('>', Quoting::Xml) => {
                let length = after.find('<').unwrap_or(after.len());
                if after[..length].chars().all(|c| typed(c).unwrap_or(c).is_whitespace()) { 1 } else { 1 + length }
            }
            ('<', Quoting::Kb | Quoting::Turtle) => after.find(['>', '<', ' ', '\n']).map_or(1, |length| 1 + length),
            ('#', Quoting::Kb | Quoting::Turtle) => through("\n"),
            ('\\', _) => 1 + usize::from(after.starts_with(['"', '\'', '#'])),
            _ => 0,
        };
        let kept = (0..=kept).rev().find(|&length| rest.is_char_boundary(length)).unwrap_or(0);
        if kept > 0 || typed(c).is_none() {
            rest = &rest[kept.max(c.len_utf8())..];
            continue;
        }
        out.push_str(&text[done..text.len() - rest.len()]);
        rest = after;
        match typed(c) {
            Some(quote @ ('"' | '\'')) if !matches!(quoting, Quoting::None | Quoting::Obo) => {
                rest = straighten(&mut out, after, quote, quoting);
            }
            Some('"') if quoting == Quoting::Obo && out.ends_with([' ', '=']) && opens_obo_value(&out) => {
                rest = straighten(&mut out, after, '"', quoting);
            }
            Some(' ') => out.push(' '),
            Some(plain) if quoting != Quoting::Obo => out.push(plain),
            _ => out.push(c),
        }
        done = text.len() - rest.len();
    }
}

/// Whether the line that ends `before` goes on with a quoted value, where a name would go on with text.
fn opens_obo_value(before: &str) -> bool {
    let line = &before[before.rfind('\n').map_or(0, |end| end + 1)..];
    !["name:", "comment:", "remark:"].iter().any(|tag| line.starts_with(tag))
}

/// Writes what a curly quote opened in straight ones, and returns the text after it.
fn straighten<'a>(out: &mut String, text: &'a str, quote: char, quoting: Quoting) -> &'a str {
    out.push(quote);
    let mut chars = text.chars();
    while let Some(c) = chars.next() {
        let is_quote = typed(c).unwrap_or(c) == quote;
        // An apostrophe has a letter after it.
        if is_quote && !(quote == '\'' && chars.as_str().starts_with(char::is_alphanumeric)) {
            out.push(quote);
            break;
        }
        match c {
            '\\' if quoting != Quoting::Xml => {
                out.push(c);
                out.extend(chars.next().map(|escaped| typed(escaped).unwrap_or(escaped)));
            }
            '\'' if is_quote && quoting != Quoting::Xml => out.push_str("\\'"),
            _ => out.push(c),
        }
    }
    chars.as_str()
}
