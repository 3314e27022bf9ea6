//! The variables of one statement, and the check that its body gives each a value.

use hashbrown::HashMap;

use crate::flogic::rule::{Body, Comparison, Term};

/// A variable's name, and the offset of its first mention.
type Mention<'t> = (&'t str, usize);

#[derive(Default)]
pub(super) struct Variables<'t> {
    mentions: Vec<Mention<'t>>,
    numbers: HashMap<&'t str, u32>,
}

impl<'t> Variables<'t> {
    pub fn clear(&mut self) {
        if !self.mentions.is_empty() {
            *self = Self::default();
        }
    }

    pub fn first(&self) -> Option<Mention<'t>> {
        self.mentions.first().copied()
    }

    /// Each `_` is a variable of its own.
    pub fn mention(&mut self, name: &'t str, offset: usize) -> Term {
        let fresh = self.mentions.len() as u32;
        let number = if name == "_" { fresh } else { *self.numbers.entry(name).or_insert(fresh) };
        if number == fresh {
            self.mentions.push((name, offset));
        }
        Term::Variable(number)
    }

    /// The variables that do not start with `_`, sorted by name.
    pub fn shown(&self) -> (Vec<String>, Vec<Term>) {
        let mut shown: Vec<_> = self.numbers.iter().filter(|(name, _)| !name.starts_with('_')).collect();
        shown.sort_unstable();
        shown.into_iter().map(|(&name, &number)| (name.to_owned(), Term::Variable(number))).unzip()
    }

    /// Solves the equations of `body`, in it and in `results`. Fails with a variable that no atom then binds.
    pub fn bind<'r>(&self, body: &mut Body, results: impl Iterator<Item = &'r mut Term>) -> Result<(), Mention<'t>> {
        body.variables = self.mentions.len();
        let mut equals = vec![None; body.variables];
        let resolved = |equals: &[Option<Term>], mut term| {
            while let Term::Variable(variable) = term
                && let Some(next) = equals[variable as usize]
            {
                term = next;
            }
            term
        };
        body.tests.retain(|&(left, comparison, right)| match (resolved(&equals, left), resolved(&equals, right)) {
            _ if comparison != Comparison::Equal => true,
            (Term::Variable(variable), other) | (other, Term::Variable(variable))
                if other != Term::Variable(variable) =>
            {
                equals[variable as usize] = Some(other);
                false
            }
            _ => true,
        });
        let mut is_bound = vec![false; body.variables];
        for term in body.atoms.iter_mut().flat_map(|atom| &mut atom.terms) {
            *term = resolved(&equals, *term);
            if let Term::Variable(variable) = *term {
                is_bound[variable as usize] = true;
            }
        }
        let check = |term: &mut Term| {
            *term = resolved(&equals, *term);
            match *term {
                Term::Variable(variable) if !is_bound[variable as usize] => Err(self.mentions[variable as usize]),
                _ => Ok(()),
            }
        };
        results.into_iter().try_for_each(check)?;
        body.tests.iter_mut().flat_map(|(left, _, right)| [left, right]).try_for_each(check)
    }
}
