//! Tells a text's syntax by how it starts. Whatever is no other syntax is `.kb`.

use super::decode::{Quoting, typed};
use super::krss;
use super::syntax::{Dialect, Keyword, Lexer, TokenKind};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Syntax {
    Kb,
    Conditionals,
    Krss,
    Functional,
    Manchester,
    OwlXml,
    RdfXml,
    Turtle,
    Obo,
}

impl Syntax {
    pub fn quoting(self) -> Quoting {
        match self {
            Self::Kb | Self::Functional | Self::Manchester => Quoting::Kb,
            Self::Conditionals | Self::Krss => Quoting::None,
            Self::OwlXml | Self::RdfXml => Quoting::Xml,
            Self::Turtle => Quoting::Turtle,
            Self::Obo => Quoting::Obo,
        }
    }
}

/// How much of a text, after its opening comments, decides its syntax.
const HEAD_CHARS: usize = 1000;

fn trim_start(text: &str) -> &str {
    text.trim_start_matches(|c: char| typed(c).unwrap_or(c).is_whitespace())
}

/// The text after the space and the comments, of any syntax, that it starts with.
pub(super) fn after_comments(mut text: &str) -> &str {
    loop {
        text = trim_start(text);
        let end = match text.as_bytes() {
            [b'/', b'*', ..] => "*/",
            [b'#', b'|', ..] if text.contains("|#") => "|#",
            [b'#' | b';' | b'!', ..] | [b'/', b'/', ..] => "\n",
            _ => return text,
        };
        match text[1..].split_once(end) {
            Some((_, rest)) => text = rest,
            None => return if end == "\n" { "" } else { text },
        }
    }
}

/// The start of a text, with plain spaces and quotes.
fn head(text: &str) -> String {
    text.chars().take(HEAD_CHARS).map(|c| typed(c).unwrap_or(c)).collect()
}

/// The syntax, or what the text is instead of a knowledge base.
pub(super) fn syntax(text: &str) -> Result<Syntax, String> {
    let text = after_comments(text);
    let start = head(text);
    if let Some(element) = root_element(text) {
        return xml_syntax(&head(element));
    }
    if start
        .strip_prefix(['{', '['])
        .is_some_and(|rest| rest.trim_start_matches(['{', ' ', '\n', '\t']).starts_with('"'))
    {
        return Err(
            "this is JSON, which is not read: save the ontology as RDF/XML, Turtle or another OWL syntax".into()
        );
    }
    if start.starts_with("version https://git-lfs") {
        return Err("this is a Git LFS pointer, not the file itself: run `git lfs pull`".into());
    }
    Ok(if is_obo(&start) {
        Syntax::Obo
    } else if is_wrapped_belief_base(text) {
        Syntax::Conditionals
    } else if let Some(operator) = krss::operator(&start) {
        let mut lexer = Lexer::new(&start, Dialect::Kb);
        let mut tokens = std::iter::repeat_with(|| lexer.next()).take_while(|token| !token.ends_statement());
        let after_operator = tokens.nth(2);
        if krss::is_statement(&operator) && !after_operator.is_some_and(|token| token.keyword.is_infix()) {
            Syntax::Krss
        } else if after_operator.into_iter().chain(tokens).any(|token| token.is('|')) {
            Syntax::Conditionals
        } else {
            Syntax::Kb
        }
    } else {
        by_first_words(text)
    })
}

/// The text from the root element's name on, if this is XML or HTML.
fn root_element(mut text: &str) -> Option<&str> {
    let mut has_prolog = false;
    loop {
        let tag = trim_start(text).strip_prefix('<').or(has_prolog.then_some(""))?;
        let is_html = tag.get(..13).is_some_and(|start| start.eq_ignore_ascii_case("!doctype html"));
        let end = match tag.as_bytes() {
            _ if is_html => return Some("html>"),
            [b'?', ..] => "?>",
            [b'!', b'-', ..] => "-->",
            [b'!', ..] if tag.split('>').next().is_some_and(|start| start.contains('[')) => "]",
            [b'!', ..] => ">",
            _ => {
                let name = tag.split(|c: char| c.is_whitespace() || c == '>').next().unwrap_or_default();
                let has_attributes = tag.split('>').next().is_some_and(|all| all[name.len()..].contains('='));
                let is_known = ["html", "head", "body", "h1"].contains(&&*name.to_ascii_lowercase());
                return (has_prolog || has_attributes || is_known || name == "rdf:RDF").then_some(tag);
            }
        };
        text = tag.split_once(end).map_or("", |(_, rest)| rest);
        // A `]` may also stand inside the declarations of a document type.
        while end == "]" && !text.is_empty() && !trim_start(text).starts_with('>') {
            text = text.split_once(end).map_or("", |(_, rest)| rest);
        }
        text = if end == "]" { trim_start(text).trim_start_matches('>') } else { text };
        has_prolog = true;
    }
}

fn xml_syntax(element: &str) -> Result<Syntax, String> {
    let tag = element.split('>').next().unwrap_or_default();
    let name = tag.split([' ', '\n', '\t', '/']).next().unwrap_or_default();
    match &*name.rsplit(':').next().unwrap_or_default().to_ascii_lowercase() {
        "html" | "head" | "body" | "h1" => {
            Err("this is an HTML page, not a knowledge base (did a download fail?)".into())
        }
        "" => Err("this XML has no root element (is the file cut off?)".into()),
        "ontology" if !tag.contains(":about") => Ok(Syntax::OwlXml),
        "rdf" => Ok(Syntax::RdfXml),
        _ if tag.contains("rdf-syntax-ns#") => Ok(Syntax::RdfXml),
        _ => Err(format!("this is XML, but neither RDF/XML nor OWL/XML: its root element is `{name}`")),
    }
}

fn is_obo(start: &str) -> bool {
    let start = start.to_ascii_lowercase();
    let has_tag = |(tag, value): (&str, &str)| match tag {
        "ontology" | "import" => {
            let value = value.trim_start();
            let line = value.lines().next().unwrap_or_default();
            !value.is_empty()
                && !value.starts_with('<')
                && !line.split(' ').next().is_some_and(|word| word.ends_with(':'))
        }
        "format-version" | "data-version" | "date" | "saved-by" | "auto-generated-by" | "default-namespace" => true,
        "subsetdef" | "synonymtypedef" | "idspace" | "remark" => true,
        _ => false,
    };
    ["[term]", "[typedef]", "[instance]"].iter().any(|stanza| start.starts_with(stanza))
        || start.split_once(": ").is_some_and(has_tag)
        || start.starts_with("format-version:")
}

/// Whether the text starts as a belief base with a signature or a named set, and not as a bare list.
pub(super) fn is_wrapped_belief_base(text: &str) -> bool {
    let start = head(after_comments(text));
    let (first, rest) = start.split_at(start.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(start.len()));
    let rest = after_comments(rest);
    if let Some(block) = rest.strip_prefix('{') {
        return !first.is_empty() && after_comments(block).starts_with(['(', '}']);
    }
    let mut lexer = Lexer::new(rest, Dialect::Kb);
    let (second, third) = (lexer.next(), lexer.next());
    ["signature", "conditionals"].contains(&&*first.to_ascii_lowercase())
        && !second.is('(')
        && !(second.keyword.is_infix() && third.can_start_concept())
}

fn by_first_words(mut text: &str) -> Syntax {
    loop {
        let start = head(text);
        let mut lexer = Lexer::new(&start, Dialect::Kb);
        let [first, second, third, fourth] = [(); 4].map(|()| lexer.next());
        let word = start[first.start..first.end].split(':').next().unwrap_or_default().to_ascii_lowercase();
        let has_colon = start[word.len().min(start.len())..].starts_with(':');
        let is_frame = ["class", "objectproperty", "dataproperty", "individual", "annotationproperty", "datatype"];
        return match &*word {
            "@" | "[" => Syntax::Turtle,
            "base" if second.kind == TokenKind::Iri => Syntax::Turtle,
            "prefix" | "ontology" if second.is('(') && !fourth.is(',') => Syntax::Functional,
            "prefix" if has_colon && third.kind != TokenKind::Iri => Syntax::Manchester,
            "ontology" if has_colon && first.kind == TokenKind::Word => Syntax::Manchester,
            _ if has_colon && first.kind == TokenKind::Word && is_frame.contains(&&*word) => Syntax::Manchester,
            // Turtle and `.kb` declare prefixes alike: what follows decides.
            "prefix" if second.is(':') || third.is(':') => {
                text = after_comments(text.split_once('\n').map_or("", |(_, rest)| rest));
                continue;
            }
            _ if matches!(first.kind, TokenKind::Iri | TokenKind::Curie)
                && second.keyword == Keyword::None
                && (second.is_name() && third.kind != TokenKind::End || second.ends_statement() && third.is_name())
                && (second.kind != TokenKind::Word || &start[second.start..second.end] == "a") =>
            {
                Syntax::Turtle
            }
            _ => Syntax::Kb,
        };
    }
}
