//! Hard satisfiability problems. Each has the one query `Goal isa Nothing`.

use fastrand::Rng;

use super::{Generated, require, within_limit};
use crate::{Budget, Result};

fn ask_goal(mut generated: Generated, satisfiable: Option<bool>) -> Generated {
    generated.ask("Goal isa Nothing", satisfiable.map(|satisfiable| ("rational", !satisfiable)));
    generated
}

/// `Goal` puts every pigeon in a hole of its own. Resolution needs exponentially many steps to refute that.
#[derive(Clone, Debug)]
pub struct Pigeonhole {
    pigeons: u32,
    holes: u32,
}

impl Pigeonhole {
    /// `Goal` is satisfiable unless there are more pigeons than holes.
    pub fn new(pigeons: u32, holes: u32) -> Self {
        Self { pigeons, holes }
    }

    /// Fails where a number is zero, or the size is past the limit.
    pub fn generate(&self, budget: &Budget) -> Result<Generated> {
        let Self { pigeons, holes } = *self;
        require(pigeons > 0 && holes > 0, "there must be at least one pigeon and one hole")?;
        within_limit(f64::from(holes) * f64::from(pigeons) * (f64::from(pigeons) + 1.0) / 2.0, "statements")?;
        let mut out = Generated::default();
        for pigeon in 0..pigeons {
            budget.check()?;
            let places: Vec<_> = (0..holes).map(|hole| format!("P{pigeon}in{hole}")).collect();
            push_line!(out.statements, "Goal isa {}", places.join(" or "));
            for (hole, place) in places.iter().enumerate() {
                (0..pigeon).for_each(|other| push_line!(out.statements, "P{other}in{hole} disjoint {place}"));
            }
        }
        Ok(ask_goal(out, Some(pigeons <= holes)))
    }
}

/// Random clauses of three literals, which `Goal` must satisfy.
///
/// At modal depth 0 this is 3-SAT, written as a network with conjunction. Deeper, half of the atoms are `r only`
/// a clause one level down.
#[derive(Clone, Debug)]
pub struct RandomCnf {
    variables: u32,
    clauses: u32,
    depth: u32,
    planted: bool,
}

/// A formula, and whether it holds in the planted model: a chain of objects, one for each modal level.
struct Formula {
    text: String,
    holds: bool,
}

impl Formula {
    fn negated_if(self, negate: bool) -> Self {
        if negate { Self { text: format!("not {}", self.text), holds: !self.holds } } else { self }
    }
}

impl RandomCnf {
    /// Modal depth 0, and no planted model.
    pub fn new(variables: u32, clauses: u32) -> Self {
        Self { variables, clauses, depth: 0, planted: false }
    }

    /// How deeply restrictions nest.
    #[must_use]
    pub fn modal_depth(self, depth: u32) -> Self {
        Self { depth, ..self }
    }

    /// Whether to keep only clauses that hold in a hidden model, so that `Goal` is known to be satisfiable.
    #[must_use]
    pub fn planted(self, planted: bool) -> Self {
        Self { planted, ..self }
    }

    /// Fails with fewer than three variables or no clause, or where the size is past the limit.
    pub fn generate(&self, seed: u64, budget: &Budget) -> Result<Generated> {
        require(self.variables >= 3, "a clause needs at least 3 variables to choose from")?;
        // A clause has one and a half clauses inside it on average, at each level.
        let inside = 3.0 * 1.5_f64.powf(f64::from(self.depth)) - 2.0;
        within_limit(f64::from(self.clauses) * inside, "clauses")?;
        within_limit(f64::from(self.variables) * (f64::from(self.depth) + 1.0), "variables")?;
        require(self.clauses > 0, "there must be at least one clause")?;
        let mut random = Rng::with_seed(seed);
        let model: Vec<Vec<bool>> =
            (0..=self.depth).map(|_| (0..self.variables).map(|_| random.bool()).collect()).collect();
        let (mut out, mut kept) = (Generated::default(), 0);
        while kept < self.clauses {
            budget.check()?;
            let atoms = self.atoms(&model, &mut random);
            let negated = atoms.each_ref().map(|_| random.bool());
            if self.planted && atoms.iter().zip(negated).all(|(atom, negated)| atom.holds == negated) {
                continue;
            }
            kept += 1;
            // As a network, the complements of the first two literals imply the third.
            let network = self.depth == 0;
            let mut signs = [negated[0] != network, negated[1] != network, negated[2]].into_iter();
            let [a, b, c] = atoms.map(|atom| atom.negated_if(signs.next() == Some(true)).text);
            match network {
                true => push_line!(out.statements, "Goal and {a} and {b} isa {c}"),
                false => push_line!(out.statements, "Goal isa {a} or {b} or {c}"),
            }
        }
        Ok(ask_goal(out, self.planted.then_some(true)))
    }

    /// The atoms of a clause about the first object of `model`. No variable occurs twice.
    fn atoms(&self, model: &[Vec<bool>], random: &mut Rng) -> [Formula; 3] {
        let mut used = Vec::new();
        std::array::from_fn(|_| {
            if model.len() > 1 && random.bool() {
                let [a, b, c] = self.atoms(&model[1..], random).map(|atom| atom.negated_if(random.bool()));
                let text = format!("r only ({} or {} or {})", a.text, b.text, c.text);
                return Formula { text, holds: a.holds || b.holds || c.holds };
            }
            loop {
                let variable = random.u32(..self.variables);
                if !used.contains(&variable) {
                    used.push(variable);
                    return Formula { text: format!("P{variable}"), holds: model[0][variable as usize] };
                }
            }
        })
    }
}
