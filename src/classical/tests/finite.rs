//! Models with a few objects, found by grounding the axioms. This covers all of SROIQ.

use super::random::{Ax, C, INDIVIDUALS, NAMES, R, ROLES};
use crate::sat::{Lit, Sat};
use crate::{Budget, Solver};

struct Ground {
    solver: Box<dyn Sat>,
    size: usize,
    classes: Vec<Lit>,
    edges: Vec<Lit>,
    named: Vec<Lit>,
}

/// Whether the axioms have a model with exactly `size` objects.
pub(super) fn has_model(axioms: &[Ax], size: usize) -> bool {
    let mut solver = Solver::Batsat.start();
    let [classes, edges, named] =
        [NAMES, ROLES * size, INDIVIDUALS].map(|n| (0..n * size).map(|_| solver.fresh()).collect());
    let mut ground = Ground { solver, size, classes, edges, named };
    for places in ground.named.clone().chunks(size) {
        let bounds = [ground.at_least(1, places), !ground.at_least(2, places)];
        bounds.into_iter().for_each(|bound| ground.solver.add_clause(&[bound]));
    }
    axioms.iter().for_each(|axiom| ground.state(axiom));
    ground.solver.solve(&[], &Budget::unlimited()).unwrap()
}

impl Ground {
    fn all(&mut self, parts: &[Lit]) -> Lit {
        let whole = self.solver.fresh();
        parts.iter().for_each(|&part| self.solver.add_clause(&[!whole, part]));
        self.solver.add_clause(&parts.iter().map(|&part| !part).chain([whole]).collect::<Vec<_>>());
        whole
    }

    fn at_least(&mut self, number: usize, lits: &[Lit]) -> Lit {
        let subsets = (0..1u32 << lits.len()).filter(|subset| subset.count_ones() as usize == number);
        let members =
            |subset: u32| (0..lits.len()).filter(|at| subset >> at & 1 == 1).map(|at| lits[at]).collect::<Vec<_>>();
        let missed: Vec<Lit> = subsets.map(|subset| !self.all(&members(subset))).collect();
        !self.all(&missed)
    }

    fn edge(&self, R(role, inverse): R, from: usize, to: usize) -> Lit {
        let (from, to) = if inverse { (to, from) } else { (from, to) };
        self.edges[(role * self.size + from) * self.size + to]
    }

    fn holds(&mut self, concept: &C, x: usize) -> Lit {
        match concept {
            C::Thing => self.all(&[]),
            C::Name(name) => self.classes[name * self.size + x],
            C::Nominal(individual) => self.named[individual * self.size + x],
            C::Loop(role) => self.edge(R(*role, false), x, x),
            C::Not(inner) => !self.holds(inner, x),
            C::And(left, right) => {
                let both = [self.holds(left, x), self.holds(right, x)];
                self.all(&both)
            }
            C::Min(number, role, filler) => {
                let objects = 0..self.size;
                let counts = |y: usize| {
                    let both = [self.edge(*role, x, y), self.holds(filler, y)];
                    self.all(&both)
                };
                let counted: Vec<Lit> = objects.map(counts).collect();
                self.at_least(*number, &counted)
            }
        }
    }

    fn state(&mut self, axiom: &Ax) {
        let size = self.size;
        for [x, y, z] in (0..size.pow(3)).map(|n| [n % size, n / size % size, n / size / size]) {
            let clause = match *axiom {
                Ax::Transitive(role) => return self.state(&Ax::Chain(R(role, false), R(role, false), R(role, false))),
                Ax::Chain(first, second, sup) => {
                    vec![!self.edge(first, x, y), !self.edge(second, y, z), self.edge(sup, x, z)]
                }
                _ if z > 0 => return,
                Ax::SubRole(sub, sup) => vec![!self.edge(sub, x, y), self.edge(sup, x, y)],
                Ax::DisjointRoles(one, other) => vec![!self.edge(one, x, y), !self.edge(other, x, y)],
                Ax::Related(role, a, b) => {
                    vec![!self.named[a * size + x], !self.named[b * size + y], self.edge(R(role, false), x, y)]
                }
                _ if y > 0 => return,
                Ax::Isa(ref sub, ref sup) => vec![!self.holds(sub, x), self.holds(sup, x)],
                Ax::Instance(a, ref class) => vec![!self.named[a * size + x], self.holds(class, x)],
                Ax::Usually(..) => return,
            };
            self.solver.add_clause(&clause);
        }
    }
}
