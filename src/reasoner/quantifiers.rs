//! The error for a defeasible quantifier over a role that cannot have one.

use super::Reasoner;
use crate::classical::typical::{Obstacle, Refusal};
use crate::formats::Renderer;
use crate::model::Concept;
use crate::{Error, ErrorKind, Location, Result};

impl Reasoner {
    /// Fails if the axioms, with the concepts of a query that stands at `place`, quantify defeasibly where they must not.
    pub(crate) fn check_quantifiers(&mut self, asked: &[Concept], place: Option<Location>) -> Result<()> {
        if !asked.is_empty() {
            self.check_quantifiers(&[], None)?;
        }
        let Some(refusal) = self.quantifiers.refusal(&mut self.kb.ontology, asked) else { return Ok(()) };
        let (Refusal { role, quantified, obstacle, cause }, ontology) = (refusal, &self.kb.ontology);
        let locate = |statement: usize| ontology.location(ontology.statements[statement].position);
        let fault = match obstacle {
            Obstacle::Transitive => "is transitive",
            Obstacle::Inverted => "is inverted",
            Obstacle::Counted => "is counted",
            Obstacle::Related => "is related to another role",
            Obstacle::Looped => "can lead from an object to itself",
            Obstacle::Nominal => "can lead to a nominal",
        };
        // The axioms are checked first, so a query that is refused is to blame.
        let here = if asked.is_empty() { quantified } else { None };
        let mut elsewhere: Vec<usize> = [quantified, cause].into_iter().filter(|&at| at != here).flatten().collect();
        elsewhere.dedup();
        let elsewhere: Vec<String> = elsewhere.into_iter().map(|statement| locate(statement).to_string()).collect();
        let note = if elsewhere.is_empty() { String::new() } else { format!(" (see {})", elsewhere.join(" and ")) };
        let role = Renderer::new(ontology).name(role);
        let message = format!("the role `{role}` cannot have `typical-some` or `typical-only`: it {fault}{note}");
        Err(here.map(locate).or(place).into_iter().fold(Error::new(ErrorKind::Invalid, message), Error::at))
    }
}
