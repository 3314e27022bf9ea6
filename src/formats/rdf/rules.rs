//! Reads SWRL rules (Horrocks and others, W3C Member Submission, 2004, section 6) as far as [`Rule`] keeps them.

use super::mapper::{Failure, Mapped, Mapper};
use super::term::*;
use crate::Result;
use crate::model::{Axiom, Concept, Rule};

impl Mapper<'_> {
    pub fn rules(&mut self) -> Result<()> {
        let mut previous = None;
        for (index, triple) in self.graph.triples.iter().enumerate() {
            let is_rule = matches!((triple.predicate, triple.object), (TYPE, SWRL_IMP) | (SWRL_BODY | SWRL_HEAD, _));
            if is_rule && previous.replace(triple.subject) != Some(triple.subject) {
                match self.rule(triple.subject) {
                    Ok(rule) => self.state_annotated(Axiom::Rule(rule.into()), triple.subject, triple.line),
                    Err(failure) => self.unreadable(index, failure)?,
                }
            }
        }
        Ok(())
    }

    fn rule(&mut self, node: Term) -> Mapped<Rule> {
        let mut side = |predicate| -> Mapped<(Vec<Concept>, String)> {
            let atoms = self.take(node, predicate).unwrap_or(NIL);
            let (concepts, texts): (Vec<_>, Vec<_>) = self.list(atoms, Self::atom)?.into_iter().unzip();
            Ok((concepts.into_iter().flatten().collect(), texts.join(", ")))
        };
        let ((body, premises), (head, conclusions)) = (side(SWRL_BODY)?, side(SWRL_HEAD)?);
        Ok(Rule { body, head, text: format!("{premises} -> {conclusions}") })
    }

    /// What must be non-empty for an atom to hold, and the atom as text.
    fn atom(&mut self, node: Term) -> Mapped<(Option<Concept>, String)> {
        let graph = self.graph;
        let (concept, predicate) = if let Some(class) = graph.object(node, SWRL_CLASS_PREDICATE) {
            (Some(self.class(class)?), class)
        } else if let Some(property) = graph.object(node, SWRL_PROPERTY_PREDICATE) {
            let (role, _) = self.role(property)?;
            (Some(self.ontology.concepts.some(role, Concept::THING)), property)
        } else {
            let other = [SWRL_BUILTIN, SWRL_DATA_RANGE, TYPE].into_iter().find_map(|part| graph.object(node, part));
            (None, other.ok_or(Failure::Malformed("an atom of a rule has no predicate"))?)
        };
        let listed = graph.members(graph.object(node, SWRL_ARGUMENTS).unwrap_or(NIL)).take(10);
        let arguments = [SWRL_ARGUMENT_1, SWRL_ARGUMENT_2].into_iter().filter_map(|part| graph.object(node, part));
        let show = |term| match graph.position(term, TYPE, SWRL_VARIABLE) {
            Some(_) => format!("?{}", graph.text(term).rsplit(['#', '/', ':']).next().unwrap_or_default()),
            None => graph.show(term),
        };
        let arguments: Vec<String> = arguments.chain(listed).map(show).collect();
        Ok((concept, format!("{}({})", graph.show(predicate), arguments.join(", "))))
    }
}
