//! One query under many semantics.

use super::{Answer, Query, Reasoner, Semantics};
use crate::{Error, ErrorKind, Result};

/// What one semantics makes of a query.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Verdict {
    /// It gives this answer.
    Answer(Answer),
    /// It does not apply to this knowledge base or to this query, or it finds no model or no extension.
    Inapplicable(Error),
}

impl Reasoner {
    /// Answers a query under each semantics in turn. One that does not apply is no failure.
    ///
    /// ```
    /// use ceteris::{Answer, KnowledgeBase, Reasoner, Semantics, Verdict};
    ///
    /// let mut reasoner = Reasoner::new(KnowledgeBase::parse("Bird usually hasPart some Wing")?);
    /// let query = reasoner.parse("Bird and Red usually hasPart some Wing")?;
    /// let verdicts = reasoner.compare(&query, [Semantics::Ranked, Semantics::Rational, Semantics::Inheritance])?;
    /// assert_eq!(verdicts[..2], [Verdict::Answer(Answer::No), Verdict::Answer(Answer::Yes)]);
    /// assert!(matches!(verdicts[2], Verdict::Inapplicable(_)));
    /// # Ok::<(), ceteris::Error>(())
    /// ```
    pub fn compare(&mut self, query: &Query, semantics: impl IntoIterator<Item = Semantics>) -> Result<Vec<Verdict>> {
        let verdict = |semantics| match self.answer(query, semantics) {
            Err(error) if matches!(error.kind(), ErrorKind::Invalid | ErrorKind::Inconsistent | ErrorKind::Limit) => {
                Ok(Verdict::Inapplicable(error))
            }
            outcome => outcome.map(Verdict::Answer),
        };
        semantics.into_iter().map(verdict).collect()
    }
}
