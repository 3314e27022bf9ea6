//! Lays descriptions out as Turtle.

use std::fmt::Write;

use super::describe::Description;
use super::node::{Edge, Node, View};
use super::{Page, is_name_char};
use crate::Result;
use crate::formats::rdf::term::{STRING, TYPE};

pub(super) fn write<'a>(mut page: Page<'a>, descriptions: Vec<Description<'a>>) -> Result<String> {
    for (subject, edges) in descriptions {
        page.text.push('\n');
        match subject {
            Some(subject) => term(&mut page, subject, 0)?,
            None => page.text.push_str("[]"),
        }
        page.text.push(' ');
        properties(&mut page, edges, 1)?;
        page.text.push_str(" .\n");
    }
    let declarations = page.declarations().into_iter().map(|(prefix, iri)| format!("@prefix {prefix}: <{iri}> .\n"));
    let head: String = declarations.collect();
    page.text.insert_str(0, &head);
    Ok(page.text)
}

fn properties<'a>(page: &mut Page<'a>, edges: Vec<Edge<'a>>, depth: usize) -> Result<()> {
    for (index, (predicate, object)) in edges.into_iter().enumerate() {
        if index > 0 {
            page.text.push_str(" ;");
            page.new_line(depth);
        }
        match predicate {
            Node::Word(TYPE) => page.text.push('a'),
            _ => term(page, predicate, depth)?,
        }
        page.text.push(' ');
        term(page, object, depth)?;
    }
    Ok(())
}

fn term<'a>(page: &mut Page<'a>, node: Node<'a>, depth: usize) -> Result<()> {
    match page.view(node)? {
        View::Iri(text) => iri(page, &text),
        View::Label(label) => page.text.extend(["_:", &label]),
        View::Literal(lexical, datatype, language) => literal(page, &lexical, &datatype, language),
        View::Blank(edges) => {
            page.text.push_str("[ ");
            properties(page, edges, depth + 1)?;
            page.text.push_str(" ]");
        }
        View::List(members) => {
            page.text.push('(');
            for member in members {
                page.new_line(depth + 1);
                term(page, member, depth + 1)?;
            }
            page.text.push_str(" )");
        }
    }
    Ok(())
}

fn iri(page: &mut Page, iri: &str) {
    let (namespace, local) = iri.split_at(iri.trim_end_matches(is_name_char).len());
    if local.starts_with('-') || !page.push_prefixed(namespace, local) {
        page.text.extend(["<", iri, ">"]);
    }
}

fn literal(page: &mut Page, lexical: &str, datatype: &str, language: Option<&str>) {
    page.text.push('"');
    for c in lexical.chars() {
        match c {
            '"' | '\\' => page.text.extend(['\\', c]),
            '\n' => page.text.push_str("\\n"),
            '\t' => page.text.push_str("\\t"),
            _ if c.is_control() => _ = write!(page.text, "\\u{:04X}", c as u32),
            _ => page.text.push(c),
        }
    }
    page.text.push('"');
    if let Some(language) = language {
        page.text.push('@');
        page.text.extend(language.chars().map(|c| if c.is_ascii_alphanumeric() { c } else { '-' }));
    } else if datatype != STRING.iri() {
        page.text.push_str("^^");
        iri(page, datatype);
    }
}
