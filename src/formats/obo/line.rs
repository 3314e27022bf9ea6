//! The lexical level of OBO 1.4: stanza headings, `tag: value {qualifiers} ! comment`, and escapes.

use std::borrow::Cow;

use smallvec::SmallVec;

use crate::formats::scope::end_of_quoted;

#[derive(Clone, Copy)]
pub(super) struct Clause<'a> {
    pub tag: &'a str,
    /// All that follows the colon, still escaped.
    pub value: &'a str,
    /// Where the line starts.
    pub offset: usize,
    pub line: u32,
}

pub(super) enum Line<'a> {
    /// The word between the brackets.
    Heading(&'a str),
    Clause(Clause<'a>),
    Malformed,
}

/// The lines that are neither empty nor comments, each with its offset.
pub(super) struct Lines<'a> {
    text: &'a str,
    at: usize,
    /// How many lines have been passed.
    count: u32,
}

impl<'a> Lines<'a> {
    pub fn new(text: &'a str, at: usize) -> Self {
        Self { text, at, count: 0 }
    }

    fn physical(&mut self) -> &'a str {
        let rest = self.text.get(self.at..).unwrap_or_default();
        let length = memchr::memchr(b'\n', rest.as_bytes()).unwrap_or(rest.len());
        self.at += length + 1;
        self.count += 1;
        &rest[..length]
    }

    /// A backslash continues a line, unless the next one can stand alone.
    fn logical(&mut self) -> &'a str {
        let start = self.at;
        let mut last = self.physical();
        while last.ends_with('\\') {
            let end = self.at;
            last = self.physical().trim_ascii();
            if last.is_empty() || !matches!(classify(last, 0, 0), Line::Malformed) {
                (self.at, self.count) = (end, self.count - 1);
                break;
            }
        }
        &self.text[start..self.at - 1]
    }
}

impl<'a> Iterator for Lines<'a> {
    type Item = (usize, Line<'a>);

    fn next(&mut self) -> Option<Self::Item> {
        while self.at < self.text.len() {
            let (offset, number) = (self.at, self.count + 1);
            let line = self.logical().trim_ascii();
            if !line.is_empty() && !line.starts_with(['!', '#']) {
                return Some((offset, classify(line, offset, number)));
            }
        }
        None
    }
}

fn classify(line: &str, offset: usize, number: u32) -> Line<'_> {
    if let Some(rest) = line.strip_prefix('[') {
        let heading = rest.split_once(']').filter(|(_, after)| is_spent(after));
        return heading.map_or(Line::Malformed, |(word, _)| Line::Heading(word.trim_ascii()));
    }
    let (tag, rest) = line.split_at(line.bytes().position(|byte| byte == b':' || byte <= b' ').unwrap_or(0));
    match rest.trim_ascii_start().strip_prefix(':') {
        Some(value) if !tag.is_empty() => {
            Line::Clause(Clause { tag, value: value.trim_ascii_start(), offset, line: number })
        }
        _ => Line::Malformed,
    }
}

/// Whether at most a comment is left.
fn is_spent(rest: &str) -> bool {
    matches!(rest.trim_ascii_start().as_bytes(), [] | [b'!', ..])
}

/// The length of the text before the first unescaped byte at which `stops` holds.
fn length_until(text: &str, stops: impl Fn(u8) -> bool) -> usize {
    let (bytes, mut at) = (text.as_bytes(), 0);
    while at < bytes.len() && !stops(bytes[at]) {
        at += if bytes[at] == b'\\' { 2 } else { 1 };
    }
    at.min(bytes.len())
}

/// Takes an identifier, still escaped, from the start of `rest`.
pub(super) fn take_word<'a>(rest: &mut &'a str) -> Option<&'a str> {
    let (word, after) = rest.split_at(length_until(rest, |byte| byte <= b' ' || byte == b'!' || byte == b'{'));
    *rest = after.trim_ascii_start();
    Some(word).filter(|word| !word.is_empty())
}

/// Takes a string in quotes from the start of `rest`.
pub(super) fn take_quoted<'a>(rest: &mut &'a str) -> Option<Cow<'a, str>> {
    let end = end_of_quoted(Some(*rest).filter(|rest| rest.starts_with('"'))?, 0)?;
    let text = unescaped(&rest[1..end - 1]);
    *rest = rest[end..].trim_ascii_start();
    Some(text)
}

pub(super) type Qualifiers<'a> = SmallVec<[(&'a str, Cow<'a, str>); 2]>;

/// The qualifiers that end a line, or none if anything else but a comment is left.
pub(super) fn qualifiers(mut rest: &str) -> Option<Qualifiers<'_>> {
    let mut found = Qualifiers::new();
    while let Some(inside) = rest.strip_prefix('{') {
        rest = inside.trim_ascii_start();
        while !rest.starts_with('}') {
            let (key, after) = rest.split_at(length_until(rest, |byte| b"={}\"".contains(&byte)));
            rest = after.strip_prefix('=')?.trim_ascii_start();
            let value = take_quoted(&mut rest).unwrap_or_else(|| {
                let value;
                (value, rest) = rest.split_at(length_until(rest, |byte| b",{}".contains(&byte)));
                unescaped(value.trim_ascii_end())
            });
            found.push((key.trim_ascii_end(), value));
            rest = rest.strip_prefix(',').unwrap_or(rest).trim_ascii_start();
        }
        rest = rest[1..].trim_ascii_start();
    }
    is_spent(rest).then_some(found)
}

/// A value of free text. Files leave `!` and `{` unescaped in names, so these end it only after a space.
pub(super) fn free_text(value: &str) -> Cow<'_, str> {
    let bytes = value.as_bytes();
    let mut marks = memchr::memchr2_iter(b'!', b'{', bytes).filter(|&at| at == 0 || bytes[at - 1] <= b' ').take(100);
    let end = marks.find(|&at| qualifiers(&value[at..]).is_some());
    unescaped(value[..end.unwrap_or(value.len())].trim_ascii_end())
}

pub(super) fn unescaped(text: &str) -> Cow<'_, str> {
    if !text.as_bytes().contains(&b'\\') {
        return text.into();
    }
    let (mut plain, mut chars) = (String::with_capacity(text.len()), text.chars());
    while let Some(c) = chars.next() {
        plain.push(match if c == '\\' { chars.next() } else { None } {
            Some('\n') => continue,
            Some('n') => '\n',
            Some('t') => '\t',
            Some('W') => ' ',
            escaped => escaped.unwrap_or(c),
        });
    }
    plain.into()
}
