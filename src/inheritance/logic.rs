//! The truth values that a sweep can compute with. They differ in what they do at a conflict: take one side, leave it
//! open, or make it a variable.

use crate::sat::{Lit, Sat};

pub(super) trait Logic {
    type Value: Copy + PartialEq;
    const FALSE: Self::Value;
    const TRUE: Self::Value;

    fn not(value: Self::Value) -> Self::Value;

    fn and(&mut self, first: Self::Value, second: Self::Value) -> Self::Value;

    fn or(&mut self, first: Self::Value, second: Self::Value) -> Self::Value {
        Self::not(self.and(Self::not(first), Self::not(second)))
    }

    /// Whether the positive side wins a conflict at this node. Asked once at most, and upwards.
    fn choose(&mut self, node: u32) -> Self::Value;
}

/// One extension, given by its choices.
pub(super) struct Chosen<F>(pub F);

impl<F: FnMut(u32) -> bool> Logic for Chosen<F> {
    type Value = bool;
    const FALSE: bool = false;
    const TRUE: bool = true;

    fn not(value: bool) -> bool {
        !value
    }

    fn and(&mut self, first: bool, second: bool) -> bool {
        first && second
    }

    fn choose(&mut self, node: u32) -> bool {
        self.0(node)
    }
}

/// Kleene's three values: one that is known is the same in every extension.
pub(super) struct Kleene;

impl Logic for Kleene {
    type Value = Option<bool>;
    const FALSE: Option<bool> = Some(false);
    const TRUE: Option<bool> = Some(true);

    fn not(value: Option<bool>) -> Option<bool> {
        value.map(|known| !known)
    }

    fn and(&mut self, first: Option<bool>, second: Option<bool>) -> Option<bool> {
        if first == Self::FALSE || second == Self::FALSE { Self::FALSE } else { first.and(second) }
    }

    fn choose(&mut self, _: u32) -> Option<bool> {
        None
    }
}

/// Tseitin's encoding, with constants folded away. Its models are the extensions.
pub(super) struct Circuit {
    pub solver: Box<dyn Sat>,
    /// The variable of each node that can have a conflict.
    pub choices: Vec<Option<Lit>>,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Wire {
    Constant(bool),
    Literal(Lit),
}

impl Logic for Circuit {
    type Value = Wire;
    const FALSE: Wire = Wire::Constant(false);
    const TRUE: Wire = Wire::Constant(true);

    fn not(value: Wire) -> Wire {
        match value {
            Wire::Constant(known) => Wire::Constant(!known),
            Wire::Literal(literal) => Wire::Literal(!literal),
        }
    }

    fn and(&mut self, first: Wire, second: Wire) -> Wire {
        match (first, second) {
            (Wire::Constant(false), _) | (_, Wire::Constant(false)) => Self::FALSE,
            (Wire::Constant(true), other) | (other, Wire::Constant(true)) => other,
            _ if first == second => first,
            _ if first == Self::not(second) => Self::FALSE,
            (Wire::Literal(first), Wire::Literal(second)) => {
                let both = self.solver.fresh();
                self.solver.add_clause(&[!both, first]);
                self.solver.add_clause(&[!both, second]);
                self.solver.add_clause(&[both, !first, !second]);
                Wire::Literal(both)
            }
        }
    }

    fn choose(&mut self, node: u32) -> Wire {
        Wire::Literal(*self.choices[node as usize].insert(self.solver.fresh()))
    }
}
