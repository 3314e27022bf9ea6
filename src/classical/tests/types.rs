//! Type elimination for SHI with assertions (Pratt, 1979): list every type, and strike out those whose `some` has
//! no witness left.

use std::collections::BTreeSet;

use super::random::{Ax, C, INDIVIDUALS, R, ROLES};

/// Types are sets of at most this many names and restrictions.
const MAX_ATOMS: usize = 10;

/// A set of atoms, by position.
pub(crate) type Type = u32;

pub(crate) struct Types {
    atoms: Vec<C>,
    below: BTreeSet<(R, R)>,
    transitive: Vec<R>,
    /// The types that some object of some model of the terminology has.
    pub all: Vec<Type>,
}

fn roles() -> impl Iterator<Item = R> {
    (0..2 * ROLES).map(|n| R(n / 2, n % 2 == 1))
}

impl Types {
    /// `None` if there would be too many.
    pub fn new(axioms: &[Ax], asked: &[&C]) -> Option<Self> {
        let mut types = Self {
            atoms: Vec::new(),
            below: roles().map(|r| (r, r)).collect(),
            transitive: Vec::new(),
            all: Vec::new(),
        };
        for axiom in axioms.iter().cycle().take(axioms.len() * 2 * ROLES) {
            match *axiom {
                Ax::Transitive(role) => types.transitive = vec![R(role, false), R(role, true)],
                Ax::SubRole(sub, sup) => {
                    let lower: Vec<R> = roles().filter(|&lower| types.below.contains(&(lower, sub))).collect();
                    types.below.extend(lower.into_iter().flat_map(|r| [(r, sup), (r.inverse(), sup.inverse())]));
                }
                _ => {}
            }
        }
        for axiom in axioms {
            match axiom {
                Ax::Isa(left, right) | Ax::Usually(left, right) => {
                    [left, right].into_iter().for_each(|c| types.collect(c))
                }
                Ax::Instance(_, class) => types.collect(class),
                _ => {}
            }
        }
        asked.iter().for_each(|concept| types.collect(concept));
        let breaks =
            |t: Type, axiom: &Ax| matches!(axiom, Ax::Isa(sub, sup) if types.has(t, sub) && !types.has(t, sup));
        let count = (types.atoms.len() <= MAX_ATOMS).then(|| 1 << types.atoms.len())?;
        types.all = (0..count).filter(|&t| !axioms.iter().any(|axiom| breaks(t, axiom))).collect();
        types.eliminate();
        Some(types)
    }

    fn collect(&mut self, concept: &C) {
        match concept {
            C::Not(inner) => self.collect(inner),
            C::And(left, right) => [left, right].into_iter().for_each(|part| self.collect(part)),
            _ if *concept == C::Thing || self.atoms.contains(concept) => {}
            _ => {
                self.atoms.push(concept.clone());
                if let C::Min(_, role, filler) = concept {
                    self.collect(filler);
                    for lower in self.transitive_below(*role) {
                        self.collect(&C::Min(1, lower, filler.clone()));
                    }
                }
            }
        }
    }

    fn transitive_below(&self, role: R) -> Vec<R> {
        self.transitive.iter().copied().filter(|&lower| self.below.contains(&(lower, role))).collect()
    }

    pub fn has(&self, t: Type, concept: &C) -> bool {
        match concept {
            C::Thing => true,
            C::Not(inner) => !self.has(t, inner),
            C::And(left, right) => self.has(t, left) && self.has(t, right),
            _ => t >> self.atoms.iter().position(|atom| atom == concept).unwrap() & 1 == 1,
        }
    }

    /// The restrictions that an object must have if it has a neighbour of this type by the role.
    fn brings(&self, role: R, to: Type) -> Type {
        let is_brought = |atom: &C| match atom {
            C::Min(_, over, filler) if self.below.contains(&(role, *over)) => {
                let onward = |t: &R| self.below.contains(&(role, *t)) && self.has(to, &C::Min(1, *t, filler.clone()));
                self.has(to, filler) || self.transitive_below(*over).iter().any(onward)
            }
            _ => false,
        };
        self.atoms.iter().enumerate().filter(|(_, atom)| is_brought(atom)).map(|(bit, _)| 1 << bit).sum()
    }

    /// For each role, and each type by position, what it brings.
    fn table(&self) -> Vec<Vec<Type>> {
        roles().map(|role| self.all.iter().map(|&t| self.brings(role, t)).collect()).collect()
    }

    fn can_link(&self, table: &[Vec<Type>], from: usize, role: R, to: usize) -> bool {
        let row = |role: R| &table[2 * role.0 + usize::from(role.1)];
        row(role)[to] & !self.all[from] == 0 && row(role.inverse())[from] & !self.all[to] == 0
    }

    pub fn eliminate(&mut self) {
        loop {
            let (table, count) = (self.table(), self.all.len());
            let mut alive = vec![true; count];
            for (bit, atom) in self.atoms.iter().enumerate() {
                let C::Min(_, role, filler) = atom else { continue };
                let fillers: Vec<usize> = (0..count).filter(|&to| self.has(self.all[to], filler)).collect();
                for from in (0..count).filter(|&from| self.all[from] >> bit & 1 == 1) {
                    alive[from] &= fillers.iter().any(|&to| self.can_link(&table, from, *role, to));
                }
            }
            self.all = (0..count).filter(|&at| alive[at]).map(|at| self.all[at]).collect();
            if self.all.len() == count {
                return;
            }
        }
    }

    /// Whether the individuals can be given types that fit the assertions.
    pub fn fits(&self, axioms: &[Ax]) -> bool {
        let candidates = |a: usize| -> Vec<usize> {
            let denied =
                |t: Type| axioms.iter().any(|ax| matches!(ax, Ax::Instance(b, c) if *b == a && !self.has(t, c)));
            (0..self.all.len()).filter(|&at| !denied(self.all[at])).collect()
        };
        let candidates: Vec<Vec<usize>> = (0..INDIVIDUALS).map(candidates).collect();
        !candidates.iter().any(Vec::is_empty) && self.assign(axioms, &self.table(), &candidates, &mut Vec::new())
    }

    fn assign(&self, axioms: &[Ax], table: &[Vec<Type>], candidates: &[Vec<usize>], chosen: &mut Vec<usize>) -> bool {
        let holds = |axiom: &Ax| match *axiom {
            Ax::Related(role, a, b) if a.max(b) < chosen.len() => {
                self.can_link(table, chosen[a], R(role, false), chosen[b])
            }
            _ => true,
        };
        axioms.iter().all(holds)
            && candidates.get(chosen.len()).is_none_or(|options| {
                options.iter().any(|&option| {
                    chosen.push(option);
                    let works = self.assign(axioms, table, candidates, chosen);
                    chosen.pop();
                    works
                })
            })
    }
}
