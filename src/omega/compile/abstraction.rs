//! `(any =x such-that σ)`.
//!
//! Where each predication of σ has the variable at the end of one path of attributions, the path is followed backwards
//! with inverse roles, and the result is exact. Otherwise σ is tried on each named individual, and bounded for the rest.

use super::{Bound, Compiler, Operands};
use crate::Result;
use crate::model::{Concept, Name};
use crate::omega::term::{Head, Link, Parts, Term};

impl Compiler {
    pub(super) fn abstraction(&mut self, variable: Name, statement: Term, bound: Bound) -> Result<Concept> {
        if let Some(members) = self.members(variable, statement, bound)? {
            return Ok(members);
        }
        let (named, mut cases) = (self.individuals.clone(), Vec::new());
        let unnamed = self.terms.none_of(&named);
        for value in named.into_iter().chain([unnamed]) {
            self.budget.check()?;
            let instance = self.terms.substitute_one(statement, variable, value);
            let both = [self.concept(value, Bound::Above)?, self.concept(instance, bound)?];
            cases.push(self.ontology.concepts.and(both));
        }
        Ok(self.ontology.concepts.or(cases))
    }

    /// The individuals of which a statement is true, if paths lead to them.
    pub fn members(&mut self, variable: Name, statement: Term, bound: Bound) -> Result<Option<Concept>> {
        if !self.terms.has(statement, variable) {
            return self.concept(statement, bound).map(Some);
        }
        if let Some(operands) = self.operands(statement) {
            return self.combine(variable, &operands, bound, |_, part| part);
        }
        let (Head::Is, &[subject, predicate]) = (self.terms.head(statement), self.terms.parts(statement)) else {
            return Ok(None);
        };
        let head = self.terms.head(subject);
        if !self.terms.has(predicate, variable) {
            let outside = !self.concept(predicate, bound)?;
            return Ok(self.reached(variable, subject, outside, !bound)?.map(|spoilers| !spoilers));
        }
        if head == Head::Among && bound == Bound::Below {
            return Ok(Some(self.give_up(bound)));
        }
        if head.is_individual() {
            // What is said of one individual can be said piece by piece.
            let pieces: Vec<(Term, bool)> = self.terms.unmerged(predicate).into_iter().map(|p| (p, false)).collect();
            let merged = (pieces.len() > 1).then_some(Operands { parts: pieces, is_union: false });
            if let Some(operands) = self.operands(predicate).or(merged) {
                return self.combine(variable, &operands, bound, |this, part| this.terms.is(subject, part));
            }
        } else if head != Head::Among {
            return Ok(None);
        }
        let start = self.concept(subject, bound)?;
        self.reached(variable, predicate, start, bound)
    }

    fn combine(
        &mut self,
        variable: Name,
        operands: &Operands,
        bound: Bound,
        statement: impl Fn(&mut Self, Term) -> Term,
    ) -> Result<Option<Concept>> {
        let mut concepts = Vec::new();
        for &(part, is_negated) in &operands.parts {
            let part = statement(self, part);
            let Some(members) = self.members(variable, part, if is_negated { !bound } else { bound })? else {
                return Ok(None);
            };
            concepts.push(members.negated_if(is_negated));
        }
        Ok(Some(operands.join(&mut self.ontology, concepts)))
    }

    /// The values of the variable that put some instance of `start` into the description.
    fn reached(&mut self, variable: Name, description: Term, start: Concept, bound: Bound) -> Result<Option<Concept>> {
        if !self.terms.has(description, variable) {
            let concept = self.concept(description, bound)?;
            return Ok(Some(self.overlap(start, concept)));
        }
        let (head, parts) = self.terms.split(description);
        let (open, closed): (Parts, Parts) = parts.iter().copied().partition(|&part| self.terms.has(part, variable));
        match (head, &open[..]) {
            (Head::Variable(_), _) => Ok(Some(start)),
            (Head::Or, _) => {
                let cases = parts.iter().map(|&part| self.reached(variable, part, start, bound));
                Ok(cases.collect::<Result<Option<Vec<Concept>>>>()?.map(|cases| self.ontology.concepts.or(cases)))
            }
            (Head::And | Head::Instance(_), &[part]) => {
                let is_in_tuple = !self.terms.tuple(&closed).is_empty();
                let rest = self.terms.make(head, closed);
                let mut known = vec![start, self.concept(rest, bound)?];
                let (Head::Instance(concept), Head::Attribution(link, attribute)) = (head, self.terms.head(part))
                else {
                    let start = self.ontology.concepts.and(known);
                    return self.reached(variable, part, start, bound);
                };
                let (role, value) = (self.attribute(concept, attribute), self.terms.parts(part)[0]);
                match link {
                    Link::Of if is_in_tuple => return Ok(None),
                    Link::Every if self.terms.head(value) != Head::Variable(variable) => return Ok(None),
                    Link::Every | Link::Unique => known.push(self.ontology.concepts.at_most(1, role, Concept::THING)),
                    Link::With | Link::Of => {}
                }
                let owners = self.ontology.concepts.and(known);
                let values = self.ontology.concepts.some(role.inverse(), owners);
                self.reached(variable, value, values, bound)
            }
            _ => Ok(None),
        }
    }
}
