//! The statements of a program: assertions, questions, viewpoints and strategies.

use super::expression::Parser;
use super::lexer::{Kind, Lexer, Token};
use crate::omega::strategy::Strategy;
use crate::omega::term::{Term, Terms};
use crate::omega::viewpoint::{BASE, Viewpoint, Viewpoints};
use crate::{Budget, Location, Result, Warning};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::omega) enum Question {
    Is,
    Which,
    IsThere,
    Parents,
    Children,
}

const QUESTIONS: [(&str, Question); 5] = [
    ("is?", Question::Is),
    ("which?", Question::Which),
    ("is-there?", Question::IsThere),
    ("parents?", Question::Parents),
    ("children?", Question::Children),
];

#[derive(Clone, Debug)]
pub(in crate::omega) enum Request {
    Assert(Term),
    Ask(Question, Term),
    Attach(Vec<Strategy>),
}

/// A statement as it was written, on one line, and where.
#[derive(Clone, Debug)]
pub(in crate::omega) struct Origin {
    pub text: String,
    pub location: Location,
}

#[derive(Clone, Debug)]
pub(in crate::omega) struct Command {
    pub request: Request,
    pub viewpoint: Viewpoint,
    pub origin: Origin,
}

pub(in crate::omega) struct Reader<'a> {
    pub file: &'a str,
    pub terms: &'a mut Terms,
    pub viewpoints: &'a mut Viewpoints,
    pub warnings: &'a mut Vec<Warning>,
}

impl Reader<'_> {
    /// Reads a program, and declares its viewpoints.
    pub fn program(&mut self, text: &str, budget: &Budget) -> Result<Vec<Command>> {
        let (mut lexer, mut commands) = (Lexer::new(text), Vec::new());
        let mut next = lexer.next();
        while next.kind != Kind::End {
            budget.check()?;
            let tokens = lexer.statement(&mut next);
            let mut parser = parser(self.file, text, self.terms, tokens.as_deref().unwrap_or_default());
            if let Err((token, cause)) = tokens {
                return Err(parser.error(token, cause));
            }
            commands.extend(parser.command(self.viewpoints, self.warnings)?);
            parser.end()?;
        }
        Ok(commands)
    }

    /// Reads a description without variables.
    pub fn description(&mut self, text: &str) -> Result<Term> {
        let mut lexer = Lexer::new(text);
        let tokens: Vec<Token> = std::iter::repeat_with(|| lexer.next()).take_while(|t| t.kind != Kind::End).collect();
        let mut parser = parser(self.file, text, self.terms, &tokens);
        let description = parser.ground_description()?;
        parser.end().map(|()| description)
    }
}

fn parser<'a>(file: &'a str, text: &'a str, terms: &'a mut Terms, tokens: &'a [Token]) -> Parser<'a> {
    Parser { file, text, terms, tokens, at: 0, depth: 0, quotes: 0, sorts: None, loops: Vec::new() }
}

impl Parser<'_> {
    fn end(&self) -> Result<()> {
        match self.peek(0).kind {
            Kind::End => Ok(()),
            _ => Err(self.expected("the end of the statement (the next starts in the first column)")),
        }
    }

    fn command(&mut self, viewpoints: &mut Viewpoints, warnings: &mut Vec<Warning>) -> Result<Option<Command>> {
        let is_bracketed = self.is_mark(0, '(');
        if is_bracketed && self.is_keyword(1, "viewpoint") && !self.is_keyword(2, "is") {
            return self.declaration(viewpoints).map(|()| None);
        }
        let mut viewpoint = None;
        let request = if let Some(&(_, question)) = QUESTIONS.iter().find(|q| is_bracketed && self.is_keyword(1, q.0)) {
            self.at += 2;
            let term = match question {
                Question::Is => self.sentence()?,
                Question::IsThere => self.description()?,
                _ => self.ground_description()?,
            };
            viewpoint = self.viewpoint(viewpoints, warnings)?;
            self.mark(')')?;
            Request::Ask(question, term)
        } else if self.is_strategy() {
            Request::Attach(self.strategies()?)
        } else {
            Request::Assert(self.sentence()?)
        };
        if viewpoint.is_none() {
            viewpoint = self.viewpoint(viewpoints, warnings)?;
        }
        Ok(Some(Command { request, viewpoint: viewpoint.unwrap_or(BASE), origin: self.origin() }))
    }

    fn ground_description(&mut self) -> Result<Term> {
        let (start, description) = (self.peek(0), self.description()?);
        let Some(&variable) = self.terms.variables(description).first() else { return Ok(description) };
        let name = self.terms.word(variable);
        Err(self
            .error(start, format!("`={name}` is free here: bind it with `any`, write `Something`, or ask `is-there?`")))
    }

    fn origin(&self) -> Origin {
        let mut text = String::new();
        for (index, token) in self.tokens.iter().enumerate() {
            text.extend((index > 0 && self.tokens[index - 1].end < token.start).then_some(' '));
            text.push_str(&self.text[token.start..token.end]);
        }
        Origin { text, location: Location::on_line(self.file, self.tokens[0].line) }
    }

    fn viewpoint_name(&mut self) -> Result<(Token, String)> {
        let (token, name) = (self.peek(0), self.name("a viewpoint's name")?);
        Ok((token, self.terms.words.text(name).into()))
    }

    fn viewpoint(&mut self, viewpoints: &mut Viewpoints, warnings: &mut Vec<Warning>) -> Result<Option<Viewpoint>> {
        if !self.take_keyword("in") {
            return Ok(None);
        }
        let (token, name) = self.viewpoint_name()?;
        Ok(Some(viewpoints.find(&name).unwrap_or_else(|| {
            let message = format!("the viewpoint `{name}` is not declared, so it extends only the base");
            warnings.push(Warning::new(message).at(Location::on_line(self.file, token.line)));
            viewpoints.add(&name, Vec::new())
        })))
    }

    fn declaration(&mut self, viewpoints: &mut Viewpoints) -> Result<()> {
        self.at += 2;
        let ((token, name), mut parents) = (self.viewpoint_name()?, Vec::new());
        if viewpoints.find(&name).is_some() {
            return Err(self.error(token, format!("the viewpoint `{name}` exists already")));
        }
        if !self.is_mark(0, ')') {
            self.keyword("extends")?;
            while parents.is_empty() || !self.is_mark(0, ')') {
                let (token, parent) = self.viewpoint_name()?;
                let unknown = || self.error(token, format!("no viewpoint `{parent}` is declared above"));
                parents.push(viewpoints.find(&parent).ok_or_else(unknown)?);
            }
        }
        viewpoints.add(&name, parents);
        self.mark(')')
    }
}
