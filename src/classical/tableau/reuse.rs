//! Old models for new labels.
//!
//! While a parent is refined, the labels of its children change by a literal or two. The model that a need's last
//! child had often satisfies the next label too, and then its whole subtree is saved.

use super::Tableau;
use super::node::{Demand, NodeId, State};
use super::term::{Lit, Term, Terms};
use super::trail::UNFORCED;

/// How deep into a literal of the label to look.
const DEPTH: u32 = 4;

/// Whether the object with these literals, which are sorted, satisfies one more.
fn satisfies(terms: &Terms, model: &[Lit], lit: Lit, depth: u32) -> bool {
    let has = |lit: Lit| model.binary_search(&lit).is_ok();
    match terms.get(lit) {
        _ if has(lit) => true,
        Term::Atom => lit.is_negated() && !has(!lit),
        Term::Without(other) => !has(other),
        Term::And(start, end) if depth > 0 => {
            let holds = |operand: &Lit| satisfies(terms, model, operand.negated_if(lit.is_negated()), depth - 1);
            let mut operands = terms.operands(start..end).iter();
            if lit.is_negated() { operands.any(holds) } else { operands.all(holds) }
        }
        _ => false,
    }
}

impl Tableau {
    /// Keeps the model of a settled child for the need's next one. Only models that took choices are left to keep.
    pub(super) fn keep_model(&mut self, need: Lit, child: NodeId) {
        let Some(mut model) = self.nodes[child].model.take() else { return };
        // Demands on anchors belong to one place in one tree.
        if self.nodes[child].demands.iter().all(|demand| matches!(self.terms().get(demand.lit), Term::AtLeast(..))) {
            model.sort_unstable();
            self.nodes.kept.insert(need, (child, model));
        }
    }

    /// Settles a new child with the model that was kept for its need, if that will do.
    pub(super) fn reuse_model(&mut self, need: Lit, child: NodeId) {
        let Some((old, model)) = self.nodes.kept.get(&need).filter(|_| self.settings.shortcuts) else { return };
        if self.nodes.label(child).iter().all(|&lit| satisfies(self.terms(), model, lit, DEPTH)) {
            let demands =
                self.nodes[*old].demands.iter().map(|&demand| Demand { support: UNFORCED, ..demand }).collect();
            let node = &mut self.nodes[child];
            (node.state, node.model, node.demands) = (State::Settled, None, demands);
        }
    }
}
