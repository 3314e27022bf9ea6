//! Reads a Manchester document in two passes.
//!
//! A name's frame may come after its use, and the grammar needs its kind and its label. So the first pass reads the
//! header, the name of each frame and its annotations, and notes where the axioms are. The second reads the axioms.

use super::heading::Heading;
use crate::Result;
use crate::formats::LoadOptions;
use crate::formats::annotate::{Remark, RemarkValue, annotate_name, annotate_ontology};
use crate::formats::scope::{Import, Scope};
use crate::formats::syntax::{Dialect, Parser, TokenKind};
use crate::model::{Kind, Name};

pub(in crate::formats) fn read(scope: &mut Scope, options: &LoadOptions, import: Import) -> Result<()> {
    let mut reader = Reader { parser: Parser::new(scope, Dialect::Manchester), options };
    for section in reader.outline(import)? {
        reader.section(section)?;
        if !reader.at_heading() {
            return Err(reader.parser.expected("`,` or a heading such as `Class:`"));
        }
    }
    Ok(())
}

#[derive(Clone, Copy)]
pub(super) struct Frame {
    pub kind: Kind,
    /// Where its subject starts.
    pub offset: usize,
    /// None where the subject is an expression.
    name: Option<Name>,
}

#[derive(Clone, Copy)]
pub(super) struct Section {
    pub frame: Option<Frame>,
    pub heading: Heading,
    /// Where its heading starts.
    pub offset: usize,
}

pub(super) struct Reader<'s, 'a> {
    pub parser: Parser<'s, 'a>,
    pub options: &'s LoadOptions,
}

impl<'a> Reader<'_, 'a> {
    pub fn at_heading(&self) -> bool {
        matches!(self.parser.token.kind, TokenKind::Heading | TokenKind::End)
    }

    fn heading(&self) -> Option<Heading> {
        let token = Some(self.parser.token).filter(|token| token.kind == TokenKind::Heading)?;
        Heading::named(self.parser.text(token).trim_end_matches(':'))
    }

    /// The first pass.
    fn outline(&mut self, import: Import) -> Result<Vec<Section>> {
        let (mut sections, mut frame) = (Vec::new(), None::<Frame>);
        while self.parser.token.kind != TokenKind::End {
            let Some(heading) = self.heading() else {
                return Err(self.parser.expected("a heading such as `Class:` or `SubClassOf:`"));
            };
            let offset = self.parser.advance().start;
            self.parser.scope.tick()?;
            match heading {
                Heading::Prefix | Heading::Ontology | Heading::Import => self.header(heading, offset, import)?,
                Heading::Annotations => self.annotate(frame)?,
                _ if heading <= Heading::Rule => {
                    frame = None;
                    sections.push(Section { frame, heading, offset });
                    self.skip();
                }
                _ => match (heading.frame(), frame) {
                    (Some(kind), _) => frame = Some(self.frame(kind)?),
                    (None, Some(Frame { kind, .. })) if heading.belongs_to(kind) => {
                        // Axioms about annotation properties have no logical content.
                        sections.extend((kind != Kind::AnnotationProperty).then_some(Section {
                            frame,
                            heading,
                            offset,
                        }));
                        self.skip();
                    }
                    _ => return Err(self.parser.scope.expected(offset, "a frame, or a section that suits this frame")),
                },
            }
        }
        Ok(sections)
    }

    /// Moves to the next heading that is not that of an axiom's annotations.
    fn skip(&mut self) {
        let mut at_item = true;
        while !self.at_heading() || at_item && self.heading() == Some(Heading::Annotations) {
            let token = self.parser.advance();
            at_item = token.is(',') || token.kind == TokenKind::Heading;
        }
    }

    fn header(&mut self, heading: Heading, offset: usize, import: Import) -> Result<()> {
        let parser = &mut self.parser;
        if heading == Heading::Prefix {
            if parser.token.kind != TokenKind::Heading {
                return Err(parser.expected("a prefix and its colon"));
            }
            let prefix = parser.advance();
            let (prefix, namespace) = (parser.text(prefix).trim_end_matches(':'), parser.full_iri()?);
            parser.scope.declare_prefix(prefix, &namespace);
        } else if heading == Heading::Import || parser.token.is_name() {
            let name = parser.name(&[], "an IRI")?;
            let iri = parser.scope.ontology.names.text(name).to_owned();
            if heading == Heading::Import {
                let line = parser.scope.position(offset).line;
                return import(parser.scope.ontology, &iri, line);
            }
            parser.scope.name_ontology(iri);
            if parser.token.is_name() {
                parser.name(&[], "a version IRI")?;
            }
        }
        Ok(())
    }

    fn frame(&mut self, kind: Kind) -> Result<Frame> {
        let parser = &mut self.parser;
        let offset = parser.token.start;
        let is_named = matches!(parser.ahead().next().kind, TokenKind::Heading | TokenKind::End);
        if matches!(kind, Kind::Class | Kind::ObjectProperty) && !is_named && parser.token.can_start_concept() {
            // The second pass reads the expression again, but only if the frame has a section.
            self.skip();
            if !self.heading().is_some_and(|heading| heading.belongs_to(kind)) {
                return Err(self.parser.scope.expected(offset, "a name, or an expression and a section about it"));
            }
            return Ok(Frame { kind, offset, name: None });
        }
        let name = match kind {
            Kind::Datatype => parser.datatype_name()?,
            Kind::Class if matches!(parser.text(parser.token), "Thing" | "Nothing") => {
                let word = parser.advance();
                parser.scope.curie("owl", parser.text(word), offset)?
            }
            _ => parser.name(&[kind], "a name")?,
        };
        match kind {
            Kind::Class => _ = parser.scope.class(name),
            Kind::Datatype => _ = parser.scope.datatype(name),
            _ => _ = parser.scope.used_as(name, kind),
        }
        Ok(Frame { kind, offset, name: Some(name) })
    }

    /// Reads the annotations of a frame's name, or else of the ontology.
    fn annotate(&mut self, frame: Option<Frame>) -> Result<()> {
        for remark in self.remarks()? {
            match frame.and_then(|frame| frame.name) {
                Some(name) => annotate_name(self.parser.scope, name, &remark, self.options),
                None => annotate_ontology(self.parser.scope, &remark, self.options),
            }
        }
        Ok(())
    }

    /// The annotations, if any, before an axiom or an annotation.
    pub fn leading_remarks(&mut self) -> Result<Vec<Remark<'a>>> {
        if self.heading() != Some(Heading::Annotations) {
            return Ok(Vec::new());
        }
        let offset = self.parser.advance().start;
        self.parser.scope.enter(offset)?;
        let remarks = self.remarks()?;
        self.parser.scope.leave(offset)?;
        Ok(remarks)
    }

    fn remarks(&mut self) -> Result<Vec<Remark<'a>>> {
        let mut remarks = Vec::new();
        while remarks.is_empty() || self.parser.eat(',') {
            self.leading_remarks()?;
            let parser = &mut self.parser;
            let property = parser.name(&[Kind::AnnotationProperty], "an annotation property")?;
            let value = if parser.at_literal() {
                let (text, datatype, language) = parser.literal_parts()?;
                RemarkValue::Text(text, datatype, language.map(Into::into))
            } else {
                RemarkValue::Name(parser.name(&[], "a value")?)
            };
            remarks.push(Remark { property, value });
        }
        Ok(remarks)
    }
}
