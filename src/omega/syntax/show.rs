//! Terms as text that reads back the same.

use super::expression::{OPERATORS, RESERVED};
use super::lexer::is_word;
use crate::model::Name;
use crate::omega::term::{Head, Link, Term, Terms};

impl Terms {
    /// A name, in quotes unless it is one word.
    pub(in crate::omega) fn word(&self, name: Name) -> String {
        let text = self.words.text(name);
        if is_word(text) { text.into() } else { quoted(text) }
    }

    pub(in crate::omega) fn show(&self, term: Term) -> String {
        let mut out = String::new();
        self.write(term, false, &mut out);
        out
    }

    fn write(&self, term: Term, is_operand: bool, out: &mut String) {
        let parts = self.parts(term);
        let (opening, between, closing): (String, String, &str) = match self.head(term) {
            Head::Nothing => return out.push_str("Nothing"),
            Head::Something | Head::Whichever => return out.push_str("Something"),
            Head::Conjunction if parts.is_empty() => return out.push_str("true"),
            Head::Disjunction if parts.is_empty() => return out.push_str("false"),
            Head::Individual(name) => {
                let text = self.words.text(name);
                let is_reserved = RESERVED.iter().any(|word| word.eq_ignore_ascii_case(text));
                return out.push_str(&if is_reserved { quoted(text) } else { self.word(name) });
            }
            Head::Variable(name) | Head::Arbitrary(name) => return out.push_str(&format!("={}", self.word(name))),
            Head::Spare(number) => return out.push_str(&format!("_{number}")),
            Head::Truth | Head::Among => return self.write(parts[0], is_operand, out),
            Head::Code(quoted) => {
                out.push('↑');
                return self.write(quoted, true, out);
            }
            Head::Quote => ("↑".into(), String::new(), ""),
            Head::Instance(concept) => {
                let word = self.word(concept);
                let article = if word.starts_with(|c| "AEIOUaeiou".contains(c)) { "an" } else { "a" };
                (format!("({article} {word}{}", if parts.is_empty() { "" } else { " " }), " ".into(), ")")
            }
            Head::Attribution(Link::Unique, attribute) => (format!("[{} ", self.word(attribute)), String::new(), "]"),
            Head::Attribution(link, name) => (format!("({} {} ", link.keyword(), self.word(name)), String::new(), ")"),
            Head::Any(variable) => (format!("(any ={} such-that ", self.word(variable)), String::new(), ")"),
            head => {
                let (opening, closing) = if is_operand { ("(", ")") } else { ("", "") };
                match OPERATORS.iter().find(|operator| operator.1 == head) {
                    Some((spelling, ..)) => (opening.into(), format!(" {spelling} "), closing),
                    None => (opening.to_owned() + if head == Head::Not { "not " } else { "~" }, String::new(), closing),
                }
            }
        };
        out.push_str(&opening);
        for (index, &part) in parts.iter().enumerate() {
            out.push_str(if index > 0 { &between } else { "" });
            self.write(part, true, out);
        }
        out.push_str(closing);
    }
}

fn quoted(text: &str) -> String {
    let escape = |c: char| match c {
        '"' | '\\' => format!("\\{c}"),
        c if c.is_control() => c.escape_unicode().to_string(),
        c => c.into(),
    };
    format!("\"{}\"", text.chars().map(escape).collect::<String>())
}
