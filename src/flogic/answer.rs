//! The matches of a query, and the answers made of them.

use std::fmt;
use std::ops::Range;

use super::deduction::{Deduction, Fact, Join, MAX_DERIVED, MAX_WORDS, too_much};
use super::rule::Query;
use super::symbols::{Symbol, Symbols};
use crate::{Budget, Result};

/// The solutions of a query, without repeats. They are sorted by where the program first mentions their values.
#[derive(Clone)]
pub struct Answer<'p> {
    symbols: &'p Symbols,
    names: &'p [String],
    values: Vec<Symbol>,
    count: usize,
}

impl<'p> Answer<'p> {
    /// Whether there is a solution.
    pub fn holds(&self) -> bool {
        self.count > 0
    }

    /// The variables of the query, sorted by name, without those that start with `_`.
    pub fn variables(&self) -> impl ExactSizeIterator<Item = &'p str> + use<'p> {
        self.names.iter().map(String::as_str)
    }

    /// The solutions. A query without variables has one, which is empty, if it holds.
    pub fn solutions(&self) -> impl ExactSizeIterator<Item = Solution<'_>> {
        let width = self.names.len();
        (0..self.count).map(move |index| Solution {
            symbols: self.symbols,
            names: self.names,
            values: &self.values[index * width..][..width],
        })
    }
}

impl fmt::Debug for Answer<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_list().entries(self.solutions()).finish()
    }
}

/// A value for each variable, written as in a program: a string keeps its quotes. It displays as `S=40 Where=air`.
#[derive(Clone, Copy)]
pub struct Solution<'a> {
    symbols: &'a Symbols,
    names: &'a [String],
    values: &'a [Symbol],
}

impl<'a> Solution<'a> {
    /// The value of a variable.
    pub fn get(&self, variable: &str) -> Option<&'a str> {
        self.bindings().find(|&(name, _)| name == variable).map(|(_, value)| value)
    }

    /// Each variable with its value, sorted by name.
    pub fn bindings(&self) -> impl ExactSizeIterator<Item = (&'a str, &'a str)> + use<'a> {
        let symbols = self.symbols;
        self.names.iter().zip(self.values).map(move |(name, &value)| (name.as_str(), symbols.text(value)))
    }
}

impl fmt::Display for Solution<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.bindings().enumerate().try_for_each(|(index, (name, value))| {
            [if index == 0 { "" } else { " " }, name, "=", value].into_iter().try_for_each(|part| f.write_str(part))
        })
    }
}

impl fmt::Debug for Solution<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_map().entries(self.bindings()).finish()
    }
}

/// The ways in which a query matches the facts that can hold. Those with equal values make up a *candidate*.
pub(super) struct Matches<'p> {
    pub query: &'p Query,
    symbols: &'p Symbols,
    /// For each match, the values shown, and then the fact of each atom.
    words: Vec<u32>,
    /// The matches by their values, and where each candidate starts among them.
    order: Vec<u32>,
    bounds: Vec<u32>,
}

impl<'p> Matches<'p> {
    pub fn new(
        query: &'p Query,
        deduction: &Deduction<'p>,
        is_sure: impl Fn(Fact) -> bool,
        budget: &Budget,
    ) -> Result<Self> {
        let (symbols, mut words, mut count) = (&deduction.program.symbols, Vec::new(), 0);
        Join::new(symbols, budget).all(&deduction.store, &query.body, |bindings: &[Symbol], facts: &[Fact]| {
            words.extend(query.shown.iter().map(|term| term.value(bindings)));
            words.extend_from_slice(facts);
            count += 1;
            if count as usize > MAX_DERIVED || words.len() > MAX_WORDS {
                return Err(too_much());
            }
            Ok(!query.shown.is_empty() || !facts.iter().all(|&fact| is_sure(fact)))
        })?;
        let mut matches = Self { query, symbols, words, order: Vec::new(), bounds: Vec::new() };
        // The first value goes with the number, so that most comparisons touch nothing else.
        let first = |number| matches.split(number).0.first().copied().unwrap_or(0);
        let mut keyed: Vec<_> = (0..count).rev().map(|number| (first(number), number)).collect();
        let compare =
            |a: &(u32, u32), b: &(u32, u32)| a.0.cmp(&b.0).then_with(|| matches.split(a.1).0.cmp(matches.split(b.1).0));
        keyed.sort_by(compare);
        let starts = (0..keyed.len()).filter(|&at| at == 0 || compare(&keyed[at - 1], &keyed[at]).is_ne());
        matches.bounds = starts.map(|at| at as u32).chain([count]).collect();
        matches.order = keyed.into_iter().map(|(_, number)| number).collect();
        Ok(matches)
    }

    fn split(&self, number: u32) -> (&[Symbol], &[Fact]) {
        let width = self.query.shown.len() + self.query.body.atoms.len();
        self.words[number as usize * width..][..width].split_at(self.query.shown.len())
    }

    pub fn candidates(&self) -> Range<usize> {
        0..self.bounds.len() - 1
    }

    /// The facts of each match of a candidate.
    pub fn bodies(&self, candidate: usize) -> impl Iterator<Item = &[Fact]> {
        let numbers = &self.order[self.bounds[candidate] as usize..self.bounds[candidate + 1] as usize];
        numbers.iter().map(|&number| self.split(number).1)
    }

    /// A match of a candidate whose facts all hold.
    pub fn true_body(&self, candidate: usize, holds: impl Fn(Fact) -> bool) -> Option<&[Fact]> {
        self.bodies(candidate).find(|facts| facts.iter().all(|&fact| holds(fact)))
    }

    pub fn solution(&self, candidate: usize) -> Solution<'_> {
        let values = self.split(self.order[self.bounds[candidate] as usize]).0;
        Solution { symbols: self.symbols, names: &self.query.names, values }
    }

    pub fn answer(&self, accepts: impl Fn(usize) -> bool) -> Answer<'p> {
        let mut answer = Answer { symbols: self.symbols, names: &self.query.names, values: Vec::new(), count: 0 };
        for candidate in self.candidates().filter(|&candidate| accepts(candidate)) {
            answer.values.extend_from_slice(self.solution(candidate).values);
            answer.count += 1;
        }
        answer
    }
}
