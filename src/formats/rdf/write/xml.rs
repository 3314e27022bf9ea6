//! Lays descriptions out as RDF/XML.

use super::describe::Description;
use super::node::{Edge, Node, View};
use super::{Page, is_letter, is_name_char};
use crate::formats::rdf::term::{STRING, TYPE};
use crate::formats::vocabulary::RDF;
use crate::formats::xml::push_escaped;
use crate::{Error, ErrorKind, Result};

pub(super) fn write<'a>(mut page: Page<'a>, descriptions: Vec<Description<'a>>) -> Result<String> {
    page.used.insert(RDF.into());
    for (subject, edges) in descriptions {
        page.text.push('\n');
        let subject = subject.map(|subject| page.view(subject)).transpose()?;
        node(&mut page, subject, edges, 1)?;
    }
    let mut head = String::from("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<rdf:RDF");
    for (prefix, namespace) in page.declarations() {
        head.push_str("\n   ");
        attribute(&mut head, &format!("xmlns:{prefix}"), namespace);
    }
    page.text.insert_str(0, &(head + ">"));
    Ok(page.text + "\n</rdf:RDF>\n")
}

fn inexpressible(what: String) -> Error {
    Error::new(ErrorKind::Invalid, format!("RDF/XML cannot hold {what}: write Turtle instead"))
}

fn attribute(out: &mut String, name: &str, value: &str) {
    out.extend([" ", name, "=\""]);
    push_escaped(out, value);
    out.push('"');
}

/// Starts a line with the element that an IRI names, and returns that element's name.
fn open<'a>(page: &mut Page<'a>, name: Node<'a>, depth: usize) -> Result<String> {
    let View::Iri(iri) = page.view(name)? else { return Err(inexpressible("a property without an IRI".into())) };
    let tail = &iri[iri.trim_end_matches(|c| is_name_char(c) || c == '.').len()..];
    let local = tail.trim_start_matches(|c| !is_letter(c) && c != '_');
    if local.is_empty() {
        return Err(inexpressible(format!("the property <{iri}>, which does not end in an XML name")));
    }
    let namespace = &iri[..iri.len() - local.len()];
    let syntax = [
        "RDF",
        "Description",
        "ID",
        "about",
        "aboutEach",
        "aboutEachPrefix",
        "bagID",
        "datatype",
        "li",
        "nodeID",
        "parseType",
        "resource",
    ];
    if namespace == RDF && syntax.contains(&local) {
        return Err(inexpressible(format!("the property <{iri}>, whose name is part of its syntax")));
    }
    page.new_line(depth);
    page.text.push('<');
    let (start, mut number) = (page.text.len(), page.taken.len());
    while !page.push_prefixed(namespace, local) {
        page.offer(&format!("ns{number}"), namespace);
        number += 1;
    }
    Ok(page.text[start..].to_owned())
}

fn close(page: &mut Page, name: &str, depth: usize) {
    page.new_line(depth);
    page.text.extend(["</", name, ">"]);
}

fn node<'a>(page: &mut Page<'a>, subject: Option<View>, edges: Vec<Edge<'a>>, depth: usize) -> Result<()> {
    let mut edges = edges.into_iter().peekable();
    let name = match edges.next_if(|edge| matches!(edge, (Node::Word(TYPE), Node::Word(_)))) {
        Some((_, class)) => open(page, class, depth)?,
        None => {
            page.new_line(depth);
            page.text.push_str("<rdf:Description");
            "rdf:Description".into()
        }
    };
    match subject {
        Some(View::Iri(iri)) => attribute(&mut page.text, "rdf:about", &iri),
        Some(View::Label(label)) => attribute(&mut page.text, "rdf:nodeID", &label),
        _ => {}
    }
    if edges.peek().is_none() {
        page.text.push_str("/>");
        return Ok(());
    }
    page.text.push('>');
    for (predicate, object) in edges {
        let name = open(page, predicate, depth + 1)?;
        value(page, &name, object, depth + 1)?;
    }
    close(page, &name, depth);
    Ok(())
}

/// Completes the property element `name`, whose start tag is still open.
fn value<'a>(page: &mut Page<'a>, name: &str, object: Node<'a>, depth: usize) -> Result<()> {
    match page.view(object)? {
        View::Iri(iri) => reference(page, "rdf:resource", &iri),
        View::Label(label) => reference(page, "rdf:nodeID", &label),
        View::Literal(lexical, datatype, language) => {
            match language {
                Some(language) => attribute(&mut page.text, "xml:lang", language),
                None if datatype != STRING.iri() => attribute(&mut page.text, "rdf:datatype", &datatype),
                None => {}
            }
            page.text.push('>');
            push_escaped(&mut page.text, &lexical);
            page.text.extend(["</", name, ">"]);
        }
        View::Blank(edges) => {
            page.text.push('>');
            node(page, None, edges, depth + 1)?;
            close(page, name, depth);
        }
        View::List(members) => {
            if members.iter().any(|member| matches!(member, Node::Literal(_))) {
                cells(page, members, depth)?;
            } else {
                collection(page, members, depth)?;
            }
            close(page, name, depth);
        }
    }
    Ok(())
}

fn reference(page: &mut Page, how: &str, target: &str) {
    attribute(&mut page.text, how, target);
    page.text.push_str("/>");
}

fn collection<'a>(page: &mut Page<'a>, members: Vec<Node<'a>>, depth: usize) -> Result<()> {
    page.text.push_str(" rdf:parseType=\"Collection\">");
    members.into_iter().try_for_each(|member| match page.view(member)? {
        View::Blank(edges) => node(page, None, edges, depth + 1),
        subject => node(page, Some(subject), Vec::new(), depth + 1),
    })
}

/// Spells a list out, since a collection cannot hold literals.
fn cells<'a>(page: &mut Page<'a>, members: Vec<Node<'a>>, depth: usize) -> Result<()> {
    let length = members.len();
    for member in members {
        page.text.push_str(" rdf:parseType=\"Resource\">");
        page.new_line(depth + 1);
        page.text.push_str("<rdf:first");
        value(page, "rdf:first", member, depth + 1)?;
        page.text.push_str("<rdf:rest");
    }
    reference(page, "rdf:resource", &format!("{RDF}nil"));
    page.text.push_str(&"</rdf:rest>".repeat(length - 1));
    Ok(())
}
