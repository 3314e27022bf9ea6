//! Cuts text into tokens. It never fails and never allocates: what it cannot read is a token that no rule accepts.

use unicode_normalization::char::is_combining_mark;

use super::Keyword;
use crate::formats::scope::end_of_quoted;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Dialect {
    /// A line break outside brackets ends a statement.
    Kb,
    Manchester,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TokenKind {
    Word,
    Curie,
    Iri,
    /// In single quotes.
    Label,
    /// In double quotes.
    String,
    /// In Manchester syntax, a word and its colon, such as `Class:`.
    Heading,
    Symbol(char),
    LineEnd,
    End,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token {
    pub kind: TokenKind,
    /// What a word or a symbol means where a keyword can stand.
    pub keyword: Keyword,
    pub start: usize,
    pub end: usize,
}

impl Token {
    pub fn is(self, symbol: char) -> bool {
        self.kind == TokenKind::Symbol(symbol)
    }

    pub fn is_name(self) -> bool {
        matches!(self.kind, TokenKind::Word | TokenKind::Curie | TokenKind::Iri | TokenKind::Label)
    }

    pub fn ends_statement(self) -> bool {
        matches!(self.kind, TokenKind::LineEnd | TokenKind::End)
    }

    pub fn can_start_concept(self) -> bool {
        self.is_name() || matches!(self.kind, TokenKind::Symbol('(' | '{' | '¬' | '∃' | '∀' | '⊤' | '⊥'))
    }
}

/// A copy looks ahead without moving the original.
#[derive(Clone, Copy)]
pub(crate) struct Lexer<'a> {
    text: &'a str,
    pub dialect: Dialect,
    pub offset: usize,
    open_brackets: u32,
}

/// The ASCII characters of a word.
static IN_WORD: [bool; 256] = {
    let (mut table, mut byte) = ([false; 256], 0u8);
    while byte < 128 {
        table[byte as usize] = byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'-';
        byte += 1;
    }
    table
};

fn is_word_char(c: char) -> bool {
    if c.is_ascii() {
        IN_WORD[c as usize]
    } else {
        c.is_alphanumeric() || is_combining_mark(c) || matches!(c, '\u{200c}' | '\u{200d}' | '·' | '・')
    }
}

/// Whether this text is one word, in any script.
pub(crate) fn is_word(text: &str) -> bool {
    !text.is_empty() && text.chars().all(is_word_char)
}

/// Whether a word and a colon head a part of a Manchester frame even with no space after them.
fn is_heading(word: &str) -> bool {
    matches!(word, "Class" | "SubClassOf" | "EquivalentTo" | "DisjointWith" | "Types" | "Domain" | "Range" | "Prefix")
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str, dialect: Dialect) -> Self {
        Self { text, dialect, offset: 0, open_brackets: 0 }
    }

    /// The end of the run of word characters that starts at `at`.
    fn end_of_word(&self, mut at: usize) -> usize {
        let bytes = self.text.as_bytes();
        loop {
            at += bytes[at..].iter().take_while(|&&byte| IN_WORD[byte as usize]).count();
            match bytes.get(at) {
                Some(0x80..) => match self.text[at..].chars().next().filter(|&c| is_word_char(c)) {
                    Some(c) => at += c.len_utf8(),
                    None => return at,
                },
                Some(b'.' | b'%' | b'/' | b'#' | b'+' | b'&' | b'~') if self.dialect == Dialect::Manchester => at += 1,
                _ => return at,
            }
        }
    }

    /// The word or CURIE that starts at `start`, where the word or the prefix ends at `end`.
    fn word(&self, start: usize, end: usize) -> (TokenKind, usize) {
        if self.text.as_bytes().get(end) != Some(&b':') {
            return (TokenKind::Word, end);
        }
        let end_of_local = self.end_of_word(end + 1);
        match self.dialect {
            Dialect::Manchester if end_of_local == end + 1 || is_heading(&self.text[start..end]) => {
                (TokenKind::Heading, end + 1)
            }
            _ if end_of_local > end + 1 => (TokenKind::Curie, end_of_local),
            _ if start == end => (TokenKind::Symbol(':'), end + 1),
            _ => (TokenKind::Word, end),
        }
    }

    /// Skips space and comments, and returns the next byte.
    fn skip_space(&mut self) -> Option<u8> {
        let bytes = self.text.as_bytes();
        loop {
            self.offset += match *bytes.get(self.offset)? {
                b'\n' if self.dialect == Dialect::Kb && self.open_brackets == 0 => return Some(b'\n'),
                b' ' | b'\t' | b'\n' | b'\r' | 0x0c => 1,
                b'#' => memchr::memchr(b'\n', &bytes[self.offset..]).unwrap_or(bytes.len() - self.offset),
                byte => return Some(byte),
            };
        }
    }

    pub fn next(&mut self) -> Token {
        let first = self.skip_space();
        let (start, bytes) = (self.offset, self.text.as_bytes());
        let mut keyword = Keyword::None;
        let delimited = |kind, end: Option<usize>| match end {
            Some(end) => (kind, end),
            None => (TokenKind::Symbol(bytes[start] as char), start + 1),
        };
        let (kind, end) = match first {
            None => (TokenKind::End, start),
            Some(b'\n') => (TokenKind::LineEnd, start + 1),
            Some(b'<') => {
                let end = memchr::memchr3(b'>', b'<', b'\n', &bytes[start + 1..]).map(|length| start + length + 2);
                // Before a string, this is the facet of a datatype.
                let is_facet = self.text[start + 1..].trim_start_matches(['=', ' ']).starts_with('"');
                delimited(TokenKind::Iri, end.filter(|&end| bytes[end - 1] == b'>' && !is_facet))
            }
            Some(quote @ (b'\'' | b'"')) => {
                let fits = |&end: &usize| self.dialect == Dialect::Manchester || !bytes[start..end].contains(&b'\n');
                let kind = if quote == b'"' { TokenKind::String } else { TokenKind::Label };
                delimited(kind, end_of_quoted(self.text, start).filter(fits))
            }
            Some(first) => match self.end_of_word(start) {
                end if end > start || first == b':' => self.word(start, end),
                _ => self.symbol(&mut keyword),
            },
        };
        if kind == TokenKind::Word {
            keyword = Keyword::of(&self.text[start..end]);
        }
        self.offset = end;
        Token { kind, keyword, start, end }
    }

    fn symbol(&mut self, keyword: &mut Keyword) -> (TokenKind, usize) {
        let mut chars = self.text[self.offset..].chars();
        let symbol = chars.next().unwrap_or_default();
        let mut end = self.offset + symbol.len_utf8();
        match (symbol, chars.next()) {
            ('(' | '{' | '[', _) => self.open_brackets += 1,
            (')' | '}' | ']', _) => self.open_brackets = self.open_brackets.saturating_sub(1),
            ('~', Some(second @ '>')) | ('⊏', Some(second @ ('∼' | '~'))) => {
                end += second.len_utf8();
                *keyword = Keyword::Usually;
            }
            ('¬', _) => *keyword = Keyword::Not,
            ('⊓', _) => *keyword = Keyword::And,
            ('⊔', _) => *keyword = Keyword::Or,
            ('⊑', _) => *keyword = Keyword::Isa,
            ('≡', _) => *keyword = Keyword::Equals,
            _ => {}
        }
        (TokenKind::Symbol(symbol), end)
    }
}
