//! One model of a large circle, kept for the next questions about class names.
//!
//! Where all the individuals of a circle can be at their floors, every Pareto-minimal model has them there. What was
//! derived from that without a choice is presumed. What the model lacks is not, unless the question widens the circle.

use hashbrown::HashMap;

use super::circle::{Company, Member};
use super::pareto::{Contest, Released};
use super::{Closure, Theory};
use crate::Result;
use crate::classical::Fact;
use crate::model::{Concept, Name, Ontology, Shape};

/// For each individual, the class names and their complements that it has in such a model.
pub(super) type Settled = HashMap<(Name, Closure), (Member, Vec<Fact>)>;

pub(super) fn is_literal(ontology: &Ontology, concept: Concept) -> bool {
    matches!(ontology.concepts.shape(concept), Shape::Class(_))
}

impl Theory {
    /// Keeps a model of the company, if it has just one minimal vector of scores.
    pub(super) fn settle(&mut self, ontology: &mut Ontology, company: Company, closure: Closure) -> Result<()> {
        let members: Vec<Member> = company.weighed.iter().map(|(member, _)| member.clone()).collect();
        let mut contest = Contest::new(self, ontology, company, closure);
        if contest.refute(&Released::default(), &[])?.is_some() {
            return Ok(());
        }
        let facts: Vec<Fact> = contest.oracle().facts().collect();
        let mut settled: Settled = members.into_iter().map(|m| ((m.name, closure), (m, Vec::new()))).collect();
        for fact in facts.into_iter().filter(|fact| is_literal(ontology, fact.concept)) {
            if let Some((_, own)) = fact.individual.and_then(|name| settled.get_mut(&(name, closure))) {
                own.push(fact);
            }
        }
        self.settled.extend(settled);
        Ok(())
    }

    /// Whether an individual presumably has a literal, if a model that was kept tells.
    pub(super) fn recall(
        &mut self,
        ontology: &mut Ontology,
        individual: Name,
        literal: Concept,
        closure: Closure,
    ) -> Result<Option<bool>> {
        let Some((member, facts)) = self.settled.get(&(individual, closure)) else { return Ok(None) };
        if facts.iter().any(|fact| fact.concept == literal && fact.is_forced) {
            return Ok(Some(true));
        }
        let is_lacking = facts.iter().any(|fact| fact.concept == literal.positive()) == literal.is_negated();
        Ok((is_lacking && self.stays_within(ontology, &member.clone(), !literal)?).then_some(false))
    }
}
