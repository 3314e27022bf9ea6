//! Reads OWL/XML: each element is a constructor, or an item between constructors.

use std::borrow::Cow;

use quick_xml::Reader as XmlReader;
use quick_xml::events::attributes::Attributes;
use quick_xml::events::{BytesStart, Event};
use smallvec::SmallVec;

use super::builder::{Builder, Item};
use super::tag::Tag;
use crate::formats::rdf::entities::Entities;
use crate::formats::rdf::iri::resolve;
use crate::formats::scope::{Import, Scope};
use crate::formats::vocabulary::is_iri;
use crate::formats::{LoadOptions, decode};
use crate::model::Name;
use crate::{Error, ErrorKind, Result};

pub(in crate::formats) fn read(scope: &mut Scope, options: &LoadOptions, import: Import) -> Result<()> {
    let text = scope.text;
    let (xml, entities) = (XmlReader::from_str(text), Entities::new(text.len()));
    Reader { text, xml, at: 0, entities, base: String::new(), builder: Builder::new(scope, options) }.document(import)
}

struct Reader<'s, 'a> {
    text: &'a str,
    xml: XmlReader<&'a [u8]>,
    /// Where the current event starts.
    at: usize,
    entities: Entities,
    base: String,
    builder: Builder<'s, 'a>,
}

struct Element<'a> {
    /// Without its prefix.
    name: &'a str,
    offset: usize,
    is_empty: bool,
    attributes: SmallVec<[(&'a str, Cow<'a, str>); 2]>,
}

impl<'a> Element<'a> {
    fn get(&self, key: &str) -> Option<&Cow<'a, str>> {
        self.attributes.iter().find(|attribute| attribute.0 == key).map(|attribute| &attribute.1)
    }
}

/// The next thing in a document that has a meaning.
enum Node<'a> {
    Start(Element<'a>),
    Text(Cow<'a, str>),
    End,
    Eof,
}

impl<'a> Reader<'_, 'a> {
    fn error(&self, offset: usize, message: impl Into<String>) -> Error {
        self.builder.scope.error(ErrorKind::Syntax, offset, message)
    }

    fn cut_off(&self) -> Error {
        self.error(self.text.trim_end().len(), "expected `</Ontology>`, but the file ends: is it cut off?")
    }

    fn expand(&mut self, raw: &'a str) -> Result<Cow<'a, str>> {
        self.entities.expand(raw).map_err(|error| error.at(self.builder.scope.location(self.at)))
    }

    fn node(&mut self) -> Result<Node<'a>> {
        loop {
            self.at = self.xml.buffer_position() as usize;
            let event = self.xml.read_event();
            let end = self.xml.buffer_position() as usize;
            return Ok(match event {
                Ok(Event::Start(tag)) => Node::Start(self.element(&tag, false)?),
                Ok(Event::Empty(tag)) => Node::Start(self.element(&tag, true)?),
                Ok(Event::End(_)) => Node::End,
                Ok(Event::Text(text)) => Node::Text(text.into_inner()),
                Ok(Event::CData(text)) => Node::Text(text.into_inner()),
                Ok(Event::GeneralRef(_)) => Node::Text(self.expand(&self.text[self.at..end])?),
                Ok(Event::Eof) => Node::Eof,
                Ok(Event::DocType(doctype)) => {
                    self.entities.declare(&doctype).map_err(|error| error.at(self.builder.scope.location(self.at)))?;
                    continue;
                }
                Ok(Event::Comment(_) | Event::Decl(_) | Event::PI(_)) => continue,
                Err(quick_xml::Error::Syntax(_)) if end >= self.text.len() => return Err(self.cut_off()),
                Err(cause) => return Err(self.error(self.xml.error_position() as usize, cause.to_string())),
            });
        }
    }

    fn element(&mut self, tag: &BytesStart, is_empty: bool) -> Result<Element<'a>> {
        let inside = &self.text[self.at + 1..][..tag.len()];
        let qualified = &inside[..tag.name().0.len()];
        let name = qualified.bytes().position(|byte| byte == b':').map_or(qualified, |colon| &qualified[colon + 1..]);
        let mut element = Element { name, offset: self.at, is_empty, attributes: SmallVec::new() };
        for attribute in Attributes::new(inside, qualified.len()).with_checks(false) {
            let attribute =
                attribute.map_err(|cause| self.error(self.at, format!("a malformed attribute: {cause}")))?;
            if let Cow::Borrowed(raw) = attribute.value {
                element.attributes.push((attribute.key.0, self.expand(raw)?));
            }
        }
        Ok(element)
    }

    /// The next node that is not space.
    fn markup(&mut self) -> Result<Node<'a>> {
        loop {
            match self.node()? {
                Node::Text(text) if text.trim_ascii_start().trim_start().is_empty() => {}
                Node::Text(text) => {
                    let space =
                        if self.text[self.at..].starts_with(&*text) { text.len() - text.trim_start().len() } else { 0 };
                    return Err(self.builder.scope.expected(self.at + space, "an element"));
                }
                node => return Ok(node),
            }
        }
    }

    /// Reads to the end of an element that holds only text.
    fn content(&mut self, element: &Element) -> Result<Cow<'a, str>> {
        let mut content = Cow::Borrowed("");
        if element.is_empty {
            return Ok(content);
        }
        loop {
            match self.node()? {
                Node::Text(text) if content.is_empty() => content = text,
                Node::Text(text) => content.to_mut().push_str(&text),
                Node::End => break,
                Node::Start(_) => return Err(self.error(self.at, format!("`{}` can hold only text", element.name))),
                Node::Eof => return Err(self.cut_off()),
            }
        }
        Ok(if matches!(content, Cow::Owned(_)) { decode::composed(content) } else { content })
    }

    fn document(&mut self, import: Import) -> Result<()> {
        let Node::Start(root) = self.markup()? else { return Err(self.cut_off()) };
        let iri = root.get("ontologyIRI").map(|iri| iri.trim());
        self.base = root.get("xml:base").map(|base| base.trim()).or(iri).unwrap_or_default().into();
        if let Some(iri) = iri {
            self.builder.scope.name_ontology(iri.into());
        }
        // Whether each open element is a constructor. The root and `FacetRestriction` are not.
        let mut open = Vec::from_iter((!root.is_empty).then_some(false));
        while !open.is_empty() {
            match self.markup()? {
                Node::Start(element) => self.start(&element, &mut open, import)?,
                Node::End if open.pop() == Some(true) => self.builder.close()?,
                Node::End => {}
                _ => return Err(self.cut_off()),
            }
        }
        match self.markup()? {
            Node::Eof => Ok(()),
            _ => Err(self.builder.scope.expected(self.at, "nothing after `</Ontology>`")),
        }
    }

    fn required<'e>(&self, element: &'e Element, key: &str) -> Result<&'e str> {
        let lacking = || self.error(element.offset, format!("`{}` lacks the attribute `{key}`", element.name));
        element.get(key).map(|value| value.trim()).ok_or_else(lacking)
    }

    fn full(&mut self, reference: &str, offset: usize) -> Result<Name> {
        let scope = &mut *self.builder.scope;
        // The OWL API cuts the base off an IRI, and joins the two again without regard for RFC 3986.
        let is_cut =
            self.base.ends_with(['#', '/']) && !reference.contains(':') && !reference.starts_with(['#', '.', '/'])
                || reference.starts_with('/')
                    && !reference.starts_with("//")
                    && is_iri(&self.base)
                    && !self.base.ends_with(['#', '/']);
        let iri = if is_cut { [&self.base, reference].concat().into() } else { resolve(&self.base, reference) };
        scope.expanded(iri.len().saturating_sub(reference.len()), offset)?;
        Ok(scope.iri(&iri))
    }

    fn abbreviated(&mut self, curie: &str, offset: usize) -> Result<Name> {
        let (prefix, local) = curie.split_once(':').unwrap_or(("", curie));
        self.builder.scope.curie(prefix, local, offset)
    }

    fn name(&mut self, element: &Element) -> Result<Name> {
        match element.get("abbreviatedIRI") {
            Some(curie) => self.abbreviated(curie.trim(), element.offset),
            None => self.full(self.required(element, "IRI")?, element.offset),
        }
    }

    /// The item that an element stands for, if it is no constructor.
    fn item(&mut self, element: &Element<'a>) -> Result<Option<Item<'a>>> {
        let (offset, is) = (element.offset, |name: &str| element.name.eq_ignore_ascii_case(name));
        Ok(Some(if is("Literal") {
            let datatype = element.get("datatypeIRI").map(|iri| self.full(iri.trim(), offset)).transpose()?;
            // An empty language keeps an `@` in a plain literal from starting a tag.
            let is_plain = |name| self.builder.scope.ontology.names.text(name).ends_with("#PlainLiteral");
            let language = element.get("xml:lang").filter(|tag| !tag.is_empty()).cloned();
            let language = language.or(datatype.is_some_and(is_plain).then_some("".into()));
            Item::Literal(self.content(element)?, datatype, language)
        } else if is("IRI") {
            Item::Name(self.content(element).and_then(|iri| self.full(iri.trim(), offset))?)
        } else if is("AbbreviatedIRI") {
            Item::Name(self.content(element).and_then(|curie| self.abbreviated(curie.trim(), offset))?)
        } else if is("AnonymousIndividual") {
            let label = self.required(element, "nodeID")?;
            self.content(element)?;
            Item::Name(self.builder.scope.anonymous(label.strip_prefix("_:").unwrap_or(label)))
        } else {
            return Ok(None);
        }))
    }

    fn start(&mut self, element: &Element<'a>, open: &mut Vec<bool>, import: Import) -> Result<()> {
        let offset = element.offset;
        if let Some(item) = self.item(element)? {
            return self.builder.push(item, offset);
        }
        if element.name.eq_ignore_ascii_case("FacetRestriction") {
            let facet = self.full(self.required(element, "facet")?, offset)?;
            open.extend((!element.is_empty).then_some(false));
            return self.builder.push(Item::Name(facet), offset);
        }
        let unknown = || self.error(offset, format!("`{}` is not an element of OWL/XML", element.name));
        match Tag::named(element.name).ok_or_else(unknown)? {
            Tag::Prefix if open.len() == 1 => {
                let (prefix, iri) = (self.required(element, "name")?, self.required(element, "IRI")?);
                self.builder.scope.declare_prefix(prefix.trim_end_matches(':'), iri);
                self.content(element).map(drop)
            }
            Tag::Import if open.len() == 1 => {
                let (iri, scope) = (self.content(element)?, &mut *self.builder.scope);
                let line = scope.position(offset).line;
                import(scope.ontology, iri.trim(), line)
            }
            tag => {
                self.builder.open(tag, offset)?;
                if (Tag::Class..=Tag::Datatype).contains(&tag) || matches!(tag, Tag::Variable | Tag::BuiltInAtom) {
                    self.name(element).and_then(|name| self.builder.push(Item::Name(name), offset))?;
                } else if let Some(digits) = element.get("cardinality") {
                    let number = self.builder.scope.cardinality(digits.trim(), offset)?;
                    self.builder.push(Item::Number(number), offset)?;
                }
                open.extend((!element.is_empty).then_some(true));
                if element.is_empty { self.builder.close() } else { Ok(()) }
            }
        }
    }
}
