//! Parses RDF/XML (W3C, *RDF 1.1 XML Syntax*, section 7) from the events of an XML parser.
//!
//! Node elements and property elements alternate on an explicit stack. A triple has the line of its property element.
//! Beyond the grammar, the standard prefixes need no declaration, and IRIs and `rdf:ID`s are not checked.

use std::borrow::Cow;

use hashbrown::HashMap;
use quick_xml::Reader;
use quick_xml::events::attributes::Attributes;
use quick_xml::events::{BytesStart, Event};

use super::entities::Entities;
use super::graph::Graph;
use super::iri::{is_reserved, resolve, standard_namespace};
use super::source::Source;
use super::term::*;
use crate::formats::vocabulary::RDF;
use crate::{Error, Result};

/// What the name of an element or an attribute stands for.
#[derive(Clone, Copy, PartialEq)]
enum Tag {
    Root,
    Description,
    Item,
    About,
    Id,
    NodeId,
    Resource,
    Datatype,
    ParseType,
    Iri(Term),
}

impl Tag {
    fn of_syntax(local: &str) -> Option<Self> {
        Some(match local {
            "RDF" => Self::Root,
            "Description" => Self::Description,
            "li" => Self::Item,
            "about" => Self::About,
            "ID" => Self::Id,
            "nodeID" => Self::NodeId,
            "resource" => Self::Resource,
            "datatype" => Self::Datatype,
            "parseType" => Self::ParseType,
            _ => return None,
        })
    }
}

/// A triple that waits for its object.
#[derive(Clone, Copy)]
struct Edge {
    subject: Term,
    predicate: Term,
    line: u32,
    /// The name that `rdf:ID` gives the triple.
    id: Option<Term>,
}

/// What an open element may hold.
enum Content<'a> {
    Nodes,
    /// With the number of `rdf:li` so far.
    Properties(Term, u32),
    /// Text of a datatype, or one node.
    Object(Edge, Term, Cow<'a, str>),
    Collection(Edge, Vec<(Term, u32)>),
    Nothing,
}

struct Element<'a> {
    name: &'a str,
    content: Content<'a>,
    language: Option<&'a str>,
    /// How many entries of [`Parser::shadowed`] belong to its ancestors.
    scope: usize,
}

/// The key of the base IRI among the namespaces. No prefix is spelt so.
const BASE: &str = "xml:base";

struct Parser<'a> {
    source: Source<'a>,
    reader: Reader<&'a [u8]>,
    /// Where the current event starts.
    at: usize,
    graph: Graph<'a>,
    entities: Entities,
    open: Vec<Element<'a>>,
    namespaces: HashMap<&'a str, String>,
    /// What each declaration of an open element replaced.
    shadowed: Vec<(&'a str, Option<String>)>,
    /// The meaning of each qualified name under the current namespaces.
    tags: HashMap<&'a str, Tag>,
    attributes: Vec<(&'a str, Cow<'a, str>)>,
}

pub(super) fn parse(source: Source<'_>) -> Result<Graph<'_>> {
    let (reader, entities) = (Reader::from_str(source.text), Entities::new(source.text.len()));
    let (at, open, namespaces, shadowed, tags, attributes) = Default::default();
    let mut parser =
        Parser { source, reader, at, graph: Graph::new(), entities, open, namespaces, shadowed, tags, attributes };
    parser.document()?;
    Ok(parser.graph)
}

impl<'a> Parser<'a> {
    fn error(&self, message: impl Into<String>) -> Error {
        self.source.syntax(self.at, message)
    }

    fn malformed(&self, cause: &quick_xml::Error) -> Error {
        let hint = if self.offset() >= self.source.text.len() { ": is the file cut off?" } else { "" };
        self.source.syntax(self.reader.error_position() as usize, format!("{cause}{hint}"))
    }

    fn located(&self, error: Error) -> Error {
        error.at(self.source.location(self.at))
    }

    fn offset(&self) -> usize {
        self.reader.buffer_position() as usize
    }

    fn document(&mut self) -> Result<()> {
        let mut has_root = false;
        loop {
            self.at = self.offset();
            match self.reader.read_event().map_err(|cause| self.malformed(&cause))? {
                Event::Start(tag) => self.start(&tag, false)?,
                Event::Empty(tag) => self.start(&tag, true)?,
                Event::End(_) => self.end(),
                Event::Text(text) => self.text(text.into_inner())?,
                Event::CData(text) => self.text(text.into_inner())?,
                Event::GeneralRef(_) => {
                    let text = self.entities.expand(&self.source.text[self.at..self.offset()]);
                    self.text(text.map_err(|error| self.located(error))?)?;
                }
                Event::DocType(doctype) => self.entities.declare(&doctype).map_err(|error| self.located(error))?,
                Event::Comment(_) | Event::Decl(_) | Event::PI(_) => {}
                Event::Eof => {
                    return match self.open.last() {
                        Some(element) => Err(self.source.cut_off(&format!("`</{}>`", element.name))),
                        None if has_root || !self.graph.prefixes.is_empty() => Ok(()),
                        None => Err(self.source.cut_off("`<rdf:RDF>`")),
                    };
                }
            }
            has_root |= !self.open.is_empty();
        }
    }

    fn text(&mut self, piece: Cow<'a, str>) -> Result<()> {
        match self.open.last_mut().map(|element| &mut element.content) {
            Some(Content::Object(_, _, text)) if text.is_empty() => *text = piece,
            Some(Content::Object(_, _, text)) => text.to_mut().push_str(&piece),
            _ if piece.trim_ascii_start().trim_start().is_empty() => {}
            _ => {
                let at = self.at + piece.len() - piece.trim_start().len();
                return Err(self.source.syntax(at, "text cannot stand here in RDF/XML"));
            }
        }
        Ok(())
    }

    fn start(&mut self, tag: &BytesStart<'_>, is_empty: bool) -> Result<()> {
        let line = self.source.line(self.at)?;
        let inside = &self.source.text[self.at + 1..][..tag.len()];
        let name = &inside[..tag.name().0.len()];
        let language = self.open.last().and_then(|parent| parent.language);
        let mut element = Element { name, content: Content::Nothing, language, scope: self.shadowed.len() };
        let mut attributes = std::mem::take(&mut self.attributes);
        for attribute in Attributes::new(inside, name.len()).with_checks(false) {
            let attribute = attribute.map_err(|cause| self.error(format!("a malformed attribute: {cause}")))?;
            let Cow::Borrowed(raw) = attribute.value else { continue };
            let (key, value) = (attribute.key.0, self.entities.expand(raw).map_err(|error| self.located(error))?);
            match key {
                _ if !key.starts_with("xml") => attributes.push((key, value)),
                "xml:lang" => element.language = Some(raw).filter(|language| !language.is_empty()),
                BASE | "xmlns" => self.bind(if key == BASE { BASE } else { "" }, &value)?,
                _ => key.strip_prefix("xmlns:").map_or(Ok(()), |prefix| self.bind(prefix, &value))?,
            }
        }
        if self.open.is_empty() && !self.namespaces.contains_key(BASE) {
            // A document without a base was written to be served from its default namespace.
            if let Some(namespace) = self.namespaces.get("").filter(|iri| iri.ends_with('#') && !is_reserved(iri)) {
                self.bind(BASE, &namespace.clone())?;
            }
        }
        let meaning = self.tag(name, false)?;
        element.content = match self.open.last().map(|parent| &parent.content) {
            None if meaning == Tag::Root => Content::Nodes,
            Some(&Content::Properties(subject, _)) => {
                let edge = Edge { subject, predicate: self.predicate(meaning, name)?, line, id: None };
                self.property(edge, &mut attributes, element.language)?
            }
            _ => Content::Properties(self.node(meaning, &element, &mut attributes, line)?, 0),
        };
        attributes.clear();
        self.attributes = attributes;
        let mut is_closed = is_empty;
        if let (Content::Object(_, XML_LITERAL, text), false) = (&mut element.content, is_empty)
            && inside.contains("parseType")
        {
            *text = self.reader.read_text(tag.name()).map_err(|cause| self.malformed(&cause))?.into_inner();
            is_closed = true;
        }
        self.open.push(element);
        if is_closed {
            self.end();
        }
        Ok(())
    }

    fn end(&mut self) {
        let Some(element) = self.open.pop() else { return };
        match element.content {
            Content::Object(edge, datatype, text) => {
                let literal = self.graph.literal(text, datatype, element.language.filter(|_| datatype == STRING));
                self.complete(edge, literal);
            }
            Content::Collection(edge, members) => {
                let list = self.graph.add_list(&members);
                self.complete(edge, list);
            }
            _ => {}
        }
        for (prefix, earlier) in self.shadowed.drain(element.scope..).rev() {
            self.tags = HashMap::new();
            match earlier {
                Some(namespace) => self.namespaces.insert(prefix, namespace),
                None => self.namespaces.remove(prefix),
            };
        }
    }

    fn bind(&mut self, prefix: &'a str, value: &str) -> Result<()> {
        let iri = if value.is_empty() && prefix != BASE { String::new() } else { self.absolute(value)?.into_owned() };
        if self.open.is_empty() && prefix != BASE {
            self.graph.prefixes.push((prefix.to_owned(), iri.clone()));
        }
        self.shadowed.push((prefix, self.namespaces.insert(prefix, iri)));
        self.tags = HashMap::new();
        Ok(())
    }

    fn absolute<'r>(&mut self, reference: &'r str) -> Result<Cow<'r, str>> {
        let base = self.namespaces.get(BASE).map_or("", String::as_str);
        self.source.expand(base.len(), self.at)?;
        Ok(resolve(base, reference.trim_ascii()))
    }

    fn iri(&mut self, reference: &str) -> Result<Term> {
        let iri = self.absolute(reference)?;
        Ok(self.graph.node(&iri))
    }

    fn tag(&mut self, name: &'a str, is_attribute: bool) -> Result<Tag> {
        if is_attribute && !name.as_bytes().contains(&b':') {
            let unqualified = Tag::of_syntax(name).or((name == "type").then_some(Tag::Iri(TYPE)));
            return unqualified.ok_or_else(|| self.error(format!("the attribute `{name}` has no namespace")));
        }
        if let Some(&tag) = self.tags.get(name) {
            return Ok(tag);
        }
        let (prefix, local) = name.split_once(':').unwrap_or(("", name));
        if !self.namespaces.contains_key(prefix) {
            let namespace = standard_namespace(prefix).ok_or_else(|| match prefix {
                "" => self.error(format!("the element `{name}` has no namespace, so this is not RDF/XML")),
                _ => self.error(format!("the prefix `{prefix}:` is not declared")),
            })?;
            self.graph.warnings.push(self.source.undeclared_prefix(self.at, prefix, namespace));
            self.namespaces.insert(prefix, namespace.into());
        }
        let namespace = &self.namespaces[prefix];
        self.source.expand(namespace.len(), self.at)?;
        let syntax = Tag::of_syntax(local).filter(|_| namespace == RDF);
        let tag = syntax.unwrap_or_else(|| Tag::Iri(self.graph.node(&[namespace, local].concat())));
        self.tags.insert(name, tag);
        Ok(tag)
    }

    fn predicate(&mut self, meaning: Tag, name: &str) -> Result<Term> {
        match (meaning, self.open.last_mut().map(|parent| &mut parent.content)) {
            (Tag::Iri(predicate), _) => Ok(predicate),
            (Tag::Item, Some(Content::Properties(_, items))) => {
                *items += 1;
                Ok(self.graph.node(&format!("{RDF}_{items}")))
            }
            _ => Err(self.error(format!("expected a property, found `{name}`"))),
        }
    }

    /// Reads the start of a node element, and hands the node to the property around it.
    fn node(
        &mut self,
        meaning: Tag,
        element: &Element<'a>,
        attributes: &mut Vec<(&'a str, Cow<'a, str>)>,
        line: u32,
    ) -> Result<Term> {
        let mut given = self.sort(attributes, &[Tag::About, Tag::Id, Tag::NodeId])?;
        let node = match (given.node.take(), given.id) {
            (Some(_), Some(_)) => return Err(self.error("this element names its node twice")),
            (node, id) => node.or(id).unwrap_or_else(|| self.graph.fresh_blank()),
        };
        match meaning {
            Tag::Iri(class) => self.graph.add(node, TYPE, class, line),
            Tag::Description => {}
            _ => return Err(self.error(format!("expected a node, found `{}`", element.name))),
        }
        self.describe(node, given.properties, element.language, line)?;
        match self.open.last_mut().map(|parent| &mut parent.content) {
            None | Some(Content::Nodes) => {}
            Some(Content::Collection(_, members)) => members.push((node, line)),
            Some(content) => match std::mem::replace(content, Content::Nothing) {
                Content::Object(edge, _, text) if text.trim_ascii_start().trim_start().is_empty() => {
                    self.complete(edge, node);
                }
                _ => return Err(self.error("the property around this element already has a value")),
            },
        }
        Ok(node)
    }

    fn property(
        &mut self,
        mut edge: Edge,
        attributes: &mut Vec<(&'a str, Cow<'a, str>)>,
        language: Option<&'a str>,
    ) -> Result<Content<'a>> {
        let given = self.sort(attributes, &[Tag::Resource, Tag::Id, Tag::NodeId, Tag::Datatype, Tag::ParseType])?;
        edge.id = given.id;
        let has_node = given.node.is_some() || !given.properties.is_empty();
        let content = match given.parse_type.as_deref() {
            None if !has_node => return Ok(Content::Object(edge, given.datatype.unwrap_or(STRING), "".into())),
            Some(_) if has_node => return Err(self.error("`rdf:parseType` cannot stand beside these attributes")),
            Some("Collection") => return Ok(Content::Collection(edge, Vec::new())),
            Some(other) if other != "Resource" => return Ok(Content::Object(edge, XML_LITERAL, "".into())),
            resource => resource.map(|_| Content::Properties),
        };
        let object = given.node.unwrap_or_else(|| self.graph.fresh_blank());
        self.complete(edge, object);
        self.describe(object, given.properties, language, edge.line)?;
        Ok(content.map_or(Content::Nothing, |properties| properties(object, 0)))
    }

    /// Sorts the attributes of an element by their part in the grammar.
    fn sort(&mut self, attributes: &mut Vec<(&'a str, Cow<'a, str>)>, allowed: &[Tag]) -> Result<Given<'a>> {
        let mut given = Given::default();
        for (key, value) in attributes.drain(..) {
            let repeated = match self.tag(key, true)? {
                Tag::Iri(predicate) => {
                    given.properties.push((predicate, value));
                    false
                }
                tag if !allowed.contains(&tag) => return Err(self.error(format!("`{key}` cannot stand here"))),
                Tag::Id => given.id.replace(self.iri(&["#", &value].concat())?).is_some(),
                Tag::NodeId => given.node.replace(self.graph.node(&["_:", &value].concat())).is_some(),
                Tag::Datatype => given.datatype.replace(self.iri(&value)?).is_some(),
                Tag::ParseType => given.parse_type.replace(value).is_some(),
                _ => given.node.replace(self.iri(&value)?).is_some(),
            };
            if repeated {
                return Err(self.error(format!("`{key}` conflicts with an earlier attribute")));
            }
        }
        Ok(given)
    }

    /// Adds the triples that attributes abbreviate.
    fn describe(
        &mut self,
        node: Term,
        properties: Vec<(Term, Cow<'a, str>)>,
        language: Option<&'a str>,
        line: u32,
    ) -> Result<()> {
        for (predicate, value) in properties {
            let object =
                if predicate == TYPE { self.iri(&value)? } else { self.graph.literal(value, STRING, language) };
            self.graph.add(node, predicate, object, line);
        }
        Ok(())
    }

    fn complete(&mut self, Edge { subject, predicate, line, id }: Edge, object: Term) {
        self.graph.add(subject, predicate, object, line);
        if let Some(id) = id {
            for (part, term) in [(TYPE, STATEMENT), (SUBJECT, subject), (PREDICATE, predicate), (OBJECT, object)] {
                self.graph.add(id, part, term, line);
            }
        }
    }
}

/// The attributes of one element.
#[derive(Default)]
struct Given<'a> {
    node: Option<Term>,
    id: Option<Term>,
    datatype: Option<Term>,
    parse_type: Option<Cow<'a, str>>,
    properties: Vec<(Term, Cow<'a, str>)>,
}
