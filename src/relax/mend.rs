//! Which subclass axioms to make defeasible.
//!
//! Each contradiction is traced to a justification, in which the most general axiom that can give way is marked.
//! Marking an axiom never shows more than before, so what is mended stays mended; and if a justification stands with
//! all its subclass axioms marked, nothing mends it. At the end, marks that later ones made needless are taken back.

use std::collections::BTreeMap;

use crate::Result;
use crate::classical::Defeasible;
use crate::explain::{Goal, Premise, Trial};
use crate::model::{Axiom, Concept};

/// An unsatisfiable class, or else the inconsistency, with the premises that could bear on it.
pub(super) struct Defect {
    pub class: Option<Concept>,
    pub module: Vec<Premise>,
}

/// A marked statement.
pub(super) struct Mark {
    /// The position of the defect that it was marked for.
    pub defect: usize,
    /// Premises that show the defect unless the statement is marked.
    pub justification: Vec<Premise>,
}

pub(super) struct Mender<'a> {
    trial: Trial<'a>,
    marks: BTreeMap<u32, Mark>,
}

#[derive(Default)]
pub(super) struct Repair {
    /// By statement.
    pub marks: BTreeMap<u32, Mark>,
    /// For each defect that is still there, premises that show it.
    pub stays: Vec<Option<Vec<Premise>>>,
}

impl Defect {
    fn goal(&self) -> Goal {
        self.class.map_or(Goal::Inconsistent, |class| Goal::Empty(vec![class]))
    }
}

impl<'a> Mender<'a> {
    pub fn new(trial: Trial<'a>) -> Self {
        Self { trial, marks: BTreeMap::new() }
    }

    /// Marks statements until the defects are gone. An inconsistency must come first.
    pub fn mend(mut self, defects: &[Defect]) -> Result<Repair> {
        let (mut order, mut stays) = (Vec::new(), vec![None; defects.len()]);
        for (position, defect) in defects.iter().enumerate() {
            let goal = defect.goal();
            while stays[position].is_none() && self.shows(defect)? {
                let justification = self.trial.minimise(&self.marked(&defect.module), &goal)?;
                let Some(statement) = self.weakest(&justification, &goal)? else {
                    stays[position] = Some(justification);
                    break;
                };
                self.marks.insert(statement, Mark { defect: position, justification });
                order.push(statement);
            }
        }
        for statement in order.into_iter().rev() {
            let Some(mark) = self.marks.remove(&statement) else { continue };
            for position in [mark.defect].into_iter().chain(0..defects.len()).filter(|&at| stays[at].is_none()) {
                let defect = &defects[position];
                if defect.module.iter().any(|premise| premise.statement == statement) && self.shows(defect)? {
                    let is_as_found = position == mark.defect && self.marked(&mark.justification) == mark.justification;
                    let justification = match is_as_found {
                        true => mark.justification,
                        false => self.trial.minimise(&self.marked(&defect.module), &defect.goal())?,
                    };
                    self.marks.insert(statement, Mark { defect: position, justification });
                    break;
                }
            }
        }
        for (stay, defect) in stays.iter_mut().zip(defects).filter(|(stay, _)| stay.is_some()) {
            *stay = Some(self.trial.minimise(&self.marked(&defect.module), &defect.goal())?);
        }
        Ok(Repair { marks: self.marks, stays })
    }

    fn shows(&self, defect: &Defect) -> Result<bool> {
        self.trial.shows(&self.marked(&defect.module), &defect.goal())
    }

    fn marked(&self, premises: &[Premise]) -> Vec<Premise> {
        premises.iter().map(|&p| if self.marks.contains_key(&p.statement) { self.relaxed(p) } else { p }).collect()
    }

    /// A subclass axiom as a default, and any other premise as it is.
    fn relaxed(&self, premise: Premise) -> Premise {
        match self.trial.ontology.statements[premise.statement as usize].axiom {
            Axiom::SubClass(antecedent, consequent) => {
                Premise { default: Some(Defeasible { antecedent, consequent }), ..premise }
            }
            _ => premise,
        }
    }

    /// The most general statement of a justification whose mark alone undoes it, or else the most general of all.
    /// None if even marking all leaves it standing.
    fn weakest(&self, justification: &[Premise], goal: &Goal) -> Result<Option<u32>> {
        let relaxed: Vec<Premise> = justification.iter().map(|&premise| self.relaxed(premise)).collect();
        if self.trial.shows(&relaxed, goal)? {
            return Ok(None);
        }
        let generality = self.trial.generality(&relaxed)?;
        let mut candidates: Vec<usize> = (0..relaxed.len()).filter(|&at| relaxed[at] != justification[at]).collect();
        candidates.sort_by_key(|&at| (generality[at], relaxed[at].statement));
        for &at in &candidates {
            let mut premises = justification.to_vec();
            premises[at] = relaxed[at];
            if !self.trial.shows(&premises, goal)? {
                return Ok(Some(relaxed[at].statement));
            }
        }
        Ok(candidates.first().map(|&at| relaxed[at].statement))
    }
}
