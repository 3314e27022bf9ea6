//! Names, strings and numbers, interned by the one way in which each is printed.

use std::cmp::Ordering;
use std::fmt::Write;
use std::hash::BuildHasher;

use hashbrown::{DefaultHashBuilder, HashTable};

use crate::formats::source;

/// Dense, in order of first mention.
pub(super) type Symbol = u32;

#[derive(Clone, Debug)]
pub(super) struct Symbols {
    text: String,
    bounds: Vec<usize>,
    /// With part of the hash, so that neither growing nor a miss has to read the text.
    table: HashTable<(u32, Symbol)>,
    hasher: DefaultHashBuilder,
}

impl Default for Symbols {
    fn default() -> Self {
        Self { text: String::new(), bounds: vec![0], table: HashTable::new(), hasher: DefaultHashBuilder::default() }
    }
}

impl Symbols {
    pub fn len(&self) -> usize {
        self.bounds.len() - 1
    }

    pub fn text(&self, symbol: Symbol) -> &str {
        &self.text[self.bounds[symbol as usize]..self.bounds[symbol as usize + 1]]
    }

    /// Takes text that is already canonical.
    pub fn intern(&mut self, text: &str) -> Symbol {
        let spread = |hash: u32| u64::from(hash) << 32 | u64::from(hash);
        let hash = self.hasher.hash_one(text) as u32;
        if let Some(&(_, symbol)) = self.table.find(spread(hash), |&(h, known)| h == hash && self.text(known) == text) {
            return symbol;
        }
        let symbol = self.len() as Symbol;
        self.text.push_str(text);
        self.bounds.push(self.text.len());
        self.table.insert_unique(spread(hash), (hash, symbol), |&(hash, _)| spread(hash));
        symbol
    }

    /// Takes digits with an optional sign and fraction. Numbers of equal value are one symbol.
    pub fn number(&mut self, text: &str) -> Symbol {
        if !text.starts_with('0') && text.bytes().all(|byte| byte.is_ascii_digit()) {
            return self.intern(text);
        }
        let digits = text.trim_start_matches(|c: char| !c.is_ascii_digit());
        let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
        let (whole, fraction) = (whole.trim_start_matches('0'), fraction.trim_end_matches('0'));
        let is_negative = digits.len() < text.len() && !text.starts_with('+') && whole.len() + fraction.len() > 0;
        let sign = if is_negative { "-" } else { "" };
        let point = if fraction.is_empty() { "" } else { "." };
        self.intern(&format!("{sign}{whole:0>1}{point}{fraction}"))
    }

    /// Takes the content of a string, or of a name in single quotes.
    pub fn quoted(&mut self, content: &str, quote: char) -> Symbol {
        let mut text = String::from(quote);
        for c in content.chars() {
            match c {
                '\n' => text.push_str("\\n"),
                '\t' => text.push_str("\\t"),
                c if c == quote || c == '\\' => text.extend(['\\', c]),
                c if c.is_control() => _ = write!(text, "\\u{{{:x}}}", u32::from(c)),
                c => text.push(c),
            }
        }
        text.push(quote);
        self.intern(&text)
    }

    pub fn is_name(&self, symbol: Symbol) -> bool {
        Sort::of(self.text(symbol)) == Sort::Name
    }

    /// Numbers compare by value, strings and names by code point. Different sorts have no order.
    pub fn compare(&self, left: Symbol, right: Symbol) -> Option<Ordering> {
        let (left, right) = (self.text(left), self.text(right));
        let content = |text| {
            let quoted = str::strip_prefix(text, ['"', '\'']);
            quoted.map_or(text.into(), |rest| source::unescaped(&rest[..rest.len() - 1]))
        };
        match (Sort::of(left), Sort::of(right)) {
            (Sort::Number, Sort::Number) => Some(compare_numbers(left, right)),
            (first, second) => (first == second).then(|| content(left).cmp(&content(right))),
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Sort {
    Name,
    Number,
    String,
}

impl Sort {
    fn of(text: &str) -> Self {
        match text.as_bytes().first() {
            Some(b'"') => Self::String,
            Some(b'-' | b'0'..=b'9') => Self::Number,
            _ => Self::Name,
        }
    }
}

fn compare_numbers(left: &str, right: &str) -> Ordering {
    let size = |text| (str::bytes(text).take_while(|&byte| byte != b'.').count(), text);
    match (left.strip_prefix('-'), right.strip_prefix('-')) {
        (None, None) => size(left).cmp(&size(right)),
        (Some(left), Some(right)) => size(right).cmp(&size(left)),
        (Some(_), None) => Ordering::Less,
        (None, Some(_)) => Ordering::Greater,
    }
}
