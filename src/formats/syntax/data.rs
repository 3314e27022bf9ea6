//! Data values and datatypes with facets, as Manchester syntax writes them.

use std::borrow::Cow;

use super::{Keyword, Parser, Token, TokenKind};
use crate::Result;
use crate::formats::scope::meanings;
use crate::formats::vocabulary::{self, FACETS, XSD};
use crate::model::{Concept, DataAtom, Kind, Literal, Name, Role};

/// The datatypes of XML Schema that need no prefix.
pub(in crate::formats) const SHORT_DATATYPES: [&str; 6] =
    ["integer", "decimal", "float", "double", "string", "boolean"];

/// The length and the XML Schema datatype of the number or truth value that starts `text`.
pub(in crate::formats) fn bare_literal(text: &str) -> Option<(usize, &'static str)> {
    let length = text.bytes().take_while(|byte| byte.is_ascii_alphanumeric() || b"+-._".contains(byte)).count();
    let word = &text[..length];
    if matches!(word, "true" | "false") {
        return Some((length, "boolean"));
    }
    let unsigned = word.strip_prefix(['+', '-']).unwrap_or(word);
    let (digits, float) = unsigned.strip_suffix(['f', 'F']).map_or((unsigned, false), |digits| (digits, true));
    let is_number = digits.starts_with(|c: char| c.is_ascii_digit() || c == '.') && digits.parse::<f64>().is_ok();
    let datatype = match () {
        () if !is_number || text[length..].starts_with(char::is_alphabetic) => return None,
        () if float => "float",
        () if digits.contains(['e', 'E']) => "double",
        () if digits.contains('.') => "decimal",
        () => "integer",
    };
    Some((length, datatype))
}

impl<'a> Parser<'_, 'a> {
    fn xsd(&mut self, local: &str) -> Name {
        self.scope.ontology.names.intern(&format!("{XSD}{local}"))
    }

    fn is_literal(&self, token: Token) -> bool {
        token.kind == TokenKind::String
            || bare_literal(&self.scope.text[token.start..]).is_some_and(|(length, _)| {
                let word = &self.scope.text[token.start..token.start + length];
                meanings(self.scope.ontology, word, &[Kind::Individual]).is_empty()
            })
    }

    /// Whether a data value stands here, and not an individual with a name such as `7`.
    pub fn at_literal(&self) -> bool {
        self.is_literal(self.token)
    }

    /// Whether a data value that cannot be a name stands here.
    pub fn at_unmistakable_literal(&self) -> bool {
        let start = self.token.start;
        self.token.kind == TokenKind::String
            || bare_literal(&self.scope.text[start..])
                .is_some_and(|(length, _)| !super::is_word(&self.scope.text[start..start + length]))
    }

    pub fn literal(&mut self) -> Result<Literal> {
        let (lexical, datatype, language) = self.literal_parts()?;
        Ok(self.scope.literal(&lexical, datatype, language))
    }

    /// A literal's lexical form, datatype and language.
    pub fn literal_parts(&mut self) -> Result<(Cow<'a, str>, Option<Name>, Option<&'a str>)> {
        let (token, text) = (self.token, self.scope.text);
        if token.kind != TokenKind::String {
            let (length, local) = bare_literal(&text[token.start..]).ok_or_else(|| self.expected("a data value"))?;
            let lexical = &text[token.start..token.start + length - usize::from(local == "float")];
            self.resume_at(token.start + length);
            return Ok((lexical.into(), Some(self.xsd(local)), None));
        }
        let (lexical, rest) = (self.content(token), &text[token.end..]);
        let (mut datatype, mut language) = (None, None);
        if rest.starts_with("^^") {
            self.resume_at(token.end + 2);
            datatype = Some(self.datatype_name()?);
        } else if let Some(tag) = rest.strip_prefix('@') {
            let length = tag.bytes().take_while(|&byte| byte.is_ascii_alphanumeric() || b"-_".contains(&byte)).count();
            language = Some(&tag[..length]);
            self.resume_at(token.end + 1 + length);
        } else {
            self.advance();
        }
        Ok((lexical, datatype, language))
    }

    /// Whether the filler of a role that stands here is a data range.
    pub fn at_data_range(&mut self, role: Role) -> bool {
        self.at_data_expression(self.is_object_role(role))
    }

    /// Whether a data range stands here. After an object role, only one that cannot be a class counts.
    pub fn at_data_expression(&mut self, is_object_role: bool) -> bool {
        let (mut first, mut ahead) = (self.token, self.ahead());
        if is_object_role && !matches!(first.kind, TokenKind::Curie | TokenKind::Symbol('{')) {
            return false;
        }
        while first.is('(') || first.keyword == Keyword::Not {
            first = ahead.next();
        }
        let second = ahead.next();
        if first.is('{') {
            return second.kind == TokenKind::String || !is_object_role && self.is_literal(second);
        }
        let is_datatype = |parser: &mut Self| {
            parser.resolve(first, &[Kind::Datatype]).is_ok_and(|name| {
                let names = &parser.scope.ontology.names;
                !(is_object_role && names.is(name, Kind::Class))
                    && (names.is(name, Kind::Datatype) || vocabulary::is_built_in_datatype(names.text(name)))
            })
        };
        first.is_name() && !second.keyword.follows_role() && (second.is('[') || is_datatype(self))
    }

    pub fn datatype_name(&mut self) -> Result<Name> {
        match self.text(self.token) {
            local if SHORT_DATATYPES.contains(&local) => {
                self.advance();
                Ok(self.xsd(local))
            }
            _ => self.name(&[Kind::Datatype], "a datatype"),
        }
    }

    /// A datatype, and the facets after it.
    pub(super) fn datatype(&mut self) -> Result<Concept> {
        let name = self.datatype_name()?;
        if !self.token.is('[') {
            return Ok(self.scope.datatype(name));
        }
        let open = self.advance();
        let facets = self.list(|parser| Ok((parser.facet()?, parser.literal()?)))?;
        self.close(open, ']')?;
        self.scope.used_as(name, Kind::Datatype);
        Ok(self.scope.ontology.concepts.data(DataAtom::Restricted(name, facets)))
    }

    fn facet(&mut self) -> Result<Name> {
        let (start, rest) = (self.token.start, &self.scope.text[self.token.start..]);
        let is_iri = self.token.kind == TokenKind::Iri && vocabulary::is_iri(&self.content(self.token));
        let spelt = |spelling: &str| rest.get(..spelling.len()).is_some_and(|word| word.eq_ignore_ascii_case(spelling));
        match FACETS.iter().find(|(spelling, _)| spelt(spelling)) {
            Some((spelling, iri)) if !is_iri && self.token.kind != TokenKind::Curie => {
                self.resume_at(start + spelling.len());
                Ok(self.scope.ontology.names.intern(iri))
            }
            _ if is_iri || self.token.kind == TokenKind::Curie => self.name(&[], "a facet"),
            _ => Err(self.expected("a facet such as `>=` or `maxLength`")),
        }
    }
}
