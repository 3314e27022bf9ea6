//! Queries: in `.kb` syntax, as conditionals, or as s-expressions.

use super::decode::{self, Quoting};
use super::scope::Scope;
use super::suggest::Suggestions;
use super::syntax::{Dialect, Keyword, Lexer, Parser, TokenKind};
use super::{Renderer, conditional, kb, krss};
use crate::model::{Axiom, Concept, Kind, Name, Ontology, Question};
use crate::{Budget, Error, ErrorKind, Location, Result, Warning};

/// Reads queries against one ontology. `file` and `line` say where the text stands, for messages.
#[derive(Clone, Debug, Default)]
pub(crate) struct QueryParser {
    suggestions: Suggestions,
}

impl QueryParser {
    pub fn question(
        &mut self,
        ontology: &mut Ontology,
        text: &str,
        file: &str,
        line: u32,
    ) -> Result<(Question, Vec<Warning>)> {
        self.parse(ontology, text, file, line, |scope| {
            if krss::operator(scope.text.trim_start()).is_some_and(|operator| krss::is_query(&operator)) {
                krss::query(scope)
            } else if is_conditional(scope.text) {
                conditional::query(scope).map(|query| Question::Usually(query.antecedent, query.consequent))
            } else {
                whole(scope, question)
            }
        })
    }

    /// A concept in `.kb` syntax, or an s-expression.
    pub fn concept(
        &mut self,
        ontology: &mut Ontology,
        text: &str,
        file: &str,
        line: u32,
    ) -> Result<(Concept, Vec<Warning>)> {
        self.parse(ontology, text, file, line, |scope| {
            whole(scope, |parser| parser.concept()).or_else(|error| {
                if !krss::operator(scope.text.trim_start()).is_some_and(|operator| krss::is_constructor(&operator)) {
                    return Err(error);
                }
                scope.fresh.clear();
                krss::concept(scope)
            })
        })
    }

    /// A class or an individual that the ontology has. A label needs no quotes here.
    pub fn name(&mut self, ontology: &mut Ontology, text: &str, file: &str, line: u32) -> Result<(Name, Vec<Warning>)> {
        const KINDS: &[Kind] = &[Kind::Class, Kind::Individual];
        let (name, warnings) = self.parse(ontology, text, file, line, |scope| {
            let mut lexer = Lexer::new(scope.text, Dialect::Kb);
            if lexer.next().is_name() && lexer.next().ends_statement() {
                whole(scope, |parser| parser.name(KINDS, "a name"))
            } else {
                scope.word(scope.text.trim(), KINDS, 0)
            }
        })?;
        if KINDS.iter().any(|&kind| ontology.names.is(name, kind)) {
            return Ok((name, warnings));
        }
        let message = self.unknown(ontology, name, KINDS, "class or individual");
        Err(Error::new(ErrorKind::Invalid, message).at(Location::on_line(file, line)))
    }

    fn parse<T: Send>(
        &mut self,
        ontology: &mut Ontology,
        text: &str,
        file: &str,
        line: u32,
        read: impl FnOnce(&mut Scope) -> Result<T> + Send,
    ) -> Result<(T, Vec<Warning>)> {
        let text = decode::tidy(decode::normalised(text.into()), Quoting::Kb);
        let mut scope = Scope::of_query(ontology, text.trim_end(), file, line);
        let parsed = super::with_stack_for(&text, || read(&mut scope))?;
        let fresh = scope.fresh;
        let warn = |(name, kind)| {
            let what = match kind {
                Kind::Class => "class",
                Kind::Individual => "individual",
                _ => "role",
            };
            Warning::new(self.unknown(ontology, name, &[kind], what)).at(Location::on_line(file, line))
        };
        Ok((parsed, fresh.into_iter().map(warn).collect()))
    }

    fn unknown(&mut self, ontology: &Ontology, name: Name, kinds: &[Kind], what: &str) -> String {
        let text = ontology.names.text(name);
        let nearest = self.suggestions.nearest(ontology, name, kinds);
        let hint = nearest.map(|near| format!("; did you mean `{}`?", Renderer::new(ontology).name(near)));
        format!("the knowledge base has no {what} `{text}`{}", hint.unwrap_or_default())
    }
}

/// Whether a query is `(B|A)`: only there does a bar stand outside quotes.
fn is_conditional(text: &str) -> bool {
    let mut lexer = Lexer::new(text, Dialect::Kb);
    text.contains('|')
        && lexer.next().is('(')
        && std::iter::repeat_with(|| lexer.next())
            .take_while(|token| !token.ends_statement())
            .any(|token| token.is('|'))
}

fn whole<T>(scope: &mut Scope, read: impl FnOnce(&mut Parser) -> Result<T>) -> Result<T> {
    let mut parser = Parser::new(scope, Dialect::Kb);
    let skip_blank_lines = |parser: &mut Parser| {
        while parser.token.kind == TokenKind::LineEnd {
            parser.advance();
        }
    };
    skip_blank_lines(&mut parser);
    let parsed = read(&mut parser)?;
    skip_blank_lines(&mut parser);
    if parser.token.kind == TokenKind::End { Ok(parsed) } else { Err(parser.expected("the end of the query")) }
}

fn question(parser: &mut Parser) -> Result<Question> {
    if kb::at_assertion(parser) {
        let axiom = kb::role_assertion(parser)?;
        let concepts = &mut parser.scope.ontology.concepts;
        return Ok(match axiom {
            Axiom::Related(role, from, to) => Question::InstanceOf(from, concepts.value(role, to)),
            Axiom::NotRelated(role, from, to) => Question::InstanceOf(from, !concepts.value(role, to)),
            _ => Question::InstanceOf(axiom.individuals()[0], axiom.concepts()[0]),
        });
    }
    if (Keyword::InstOf..=Keyword::DifferentFrom).contains(&parser.ahead().next().keyword) && parser.token.is_name() {
        let individual = parser.individual()?;
        return Ok(match parser.advance().keyword {
            Keyword::InstOf => Question::InstanceOf(individual, parser.concept()?),
            Keyword::Presumably => Question::Presumably(individual, parser.concept()?),
            keyword => {
                Question::InstanceOf(individual, parser.singleton(false)?.negated_if(keyword != Keyword::SameAs))
            }
        });
    }
    let left = parser.concept()?;
    let (keyword, right) = kb::class_axiom(parser)?;
    Ok(match keyword {
        Keyword::Isa => Question::Isa(left, right),
        Keyword::Equals => Question::Equals(left, right),
        Keyword::Disjoint => Question::Disjoint(left, right),
        Keyword::Usually => Question::Usually(left, right),
        Keyword::UsuallyEquals => Question::UsuallyEquals(left, right),
        _ => Question::UsuallyDisjoint(left, right),
    })
}

/// Cuts a file of queries into the line and the text of each, without comments.
///
/// The file has a query a line, which goes on while a bracket is open, or is a `.clq`. `file` names it in errors.
///
/// ```
/// let queries = ceteris::formats::split_queries(b"# birds\nBird usually Flies\n(f|b), (!f|p)\n", "queries.txt")?;
/// assert_eq!(queries, [(2, "Bird usually Flies".into()), (3, "(f|b)".into()), (3, "(!f|p)".into())]);
/// # Ok::<(), ceteris::Error>(())
/// ```
pub fn split_queries(bytes: &[u8], file: &str) -> Result<Vec<(u32, String)>> {
    let budget = Budget::unlimited();
    let bytes = decode::decompressed(bytes.into(), file, &budget)?;
    let text = decode::tidy(decode::text(&bytes, file, &mut Vec::new())?, Quoting::Kb);
    let mut scratch = Ontology { files: vec![file.into()], ..Ontology::default() };
    let mut scope = Scope::of_file(&mut scratch, &text, 0, &budget);
    let spans = if super::detect::is_wrapped_belief_base(&text) {
        let all = super::with_stack_for(&text, || conditional::conditionals(&mut scope))?;
        all.into_iter().map(|conditional| conditional.span).collect()
    } else {
        std::iter::once(0..text.len()).collect::<Vec<_>>()
    };
    let mut queries = Vec::new();
    for span in spans {
        for (offset, query) in split_lines(&text[span.clone()]) {
            queries.push((scope.position(span.start + offset).line, query));
        }
    }
    Ok(queries)
}

/// Each query, on one line, and its offset.
fn split_lines(text: &str) -> Vec<(usize, String)> {
    let mut queries = Vec::new();
    let mut lexer = Lexer::new(text, Dialect::Kb);
    let (mut start, mut end, mut depth, mut has_bar) = (0, 0, 0usize, false);
    let mut query = String::new();
    loop {
        let token = lexer.next();
        let rest = &text[token.start..];
        let is_lisp = || query.is_empty() || krss::operator(&query).is_some_and(|operator| krss::is_query(&operator));
        if rest.starts_with("//") || token.is(';') && is_lisp() {
            lexer.offset = token.start + rest.find('\n').unwrap_or(rest.len());
            continue;
        }
        if let Some(length) = rest.strip_prefix("/*").and_then(|comment| comment.find("*/")) {
            lexer.offset = token.start + length + 4;
            continue;
        }
        let ends_conditional = depth == 0 && has_bar && (token.is(',') || token.is('('));
        if token.ends_statement() || ends_conditional {
            queries.extend((!query.is_empty()).then(|| (start, std::mem::take(&mut query))));
            has_bar = false;
            match token.kind {
                TokenKind::End => return queries,
                TokenKind::Symbol('(') => {}
                _ => continue,
            }
        }
        match token.kind {
            TokenKind::Symbol('(') => depth += 1,
            TokenKind::Symbol(')') => depth = depth.saturating_sub(1),
            TokenKind::Symbol('|') => has_bar = true,
            _ => {}
        }
        if query.is_empty() {
            start = token.start;
        } else {
            let gap = &text[end..token.start];
            query.push_str(if gap.bytes().all(|byte| byte == b' ') { gap } else { " " });
        }
        query.push_str(&text[token.start..token.end]);
        end = token.end;
    }
}
