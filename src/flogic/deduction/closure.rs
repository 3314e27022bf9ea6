//! The rules that close the hierarchy under transitivity, as far as a program can ask about it.
//!
//! The whole closure of a deep hierarchy is quadratic in size, and inheritance needs only the links. So an atom with
//! a constant object demands the classes above that object, one with a constant class demands what is below that
//! class, and only an atom of two variables demands everything.

use crate::flogic::Program;
use crate::flogic::rule::{Body, Pattern, Relation, Rule, Term};

const LOWER: Term = Term::Variable(0);
const MIDDLE: Term = Term::Variable(1);
const UPPER: Term = Term::Variable(2);

/// The rules, and the rows of the demands that they read.
pub(super) fn rules(program: &Program) -> (Vec<Rule>, Vec<[u32; 2]>) {
    let bodies = program.rules.iter().map(|rule| &rule.body).chain(program.queries.iter().map(|query| &query.body));
    let (mut rules, mut demands, mut whole) = (Vec::new(), Vec::new(), Vec::new());
    for atom in bodies.flat_map(|body| &body.atoms).filter(|atom| atom.relation.is_closure()) {
        match (atom.terms[0].constant(), atom.terms[1].constant()) {
            (Some(lower), _) => demands.push([atom.relation.demand(0).0, lower]),
            (_, Some(upper)) => demands.extend([atom.relation, Relation::SUB].map(|r| [r.demand(1).0, upper])),
            _ => whole.push(atom.relation),
        }
    }
    for closure in [Relation::ISA, Relation::SUB] {
        let link = [Pattern::new(closure.link(), &[LOWER, UPPER])];
        let upwards = [Pattern::new(closure, &[LOWER, MIDDLE]), Pattern::new(Relation::SUB_LINK, &[MIDDLE, UPPER])];
        let downwards = [Pattern::new(closure.link(), &[LOWER, MIDDLE]), Pattern::new(Relation::SUB, &[MIDDLE, UPPER])];
        let mut add = |chain: &[Pattern], demand: Option<Pattern>| {
            for atoms in [&link[..], chain] {
                let atoms = atoms.iter().chain(&demand).cloned().collect();
                let body = Body { atoms, tests: Vec::new(), variables: 3 };
                rules.push(Rule { heads: vec![Pattern::new(closure, &[LOWER, UPPER])], body, line: None });
            }
        };
        if whole.contains(&closure) {
            add(&upwards, None);
            continue;
        }
        for (column, chain, end) in [(0, &upwards, LOWER), (1, &downwards, UPPER)] {
            if demands.iter().any(|row| row[0] == closure.demand(column).0) {
                add(chain, Some(Pattern::new(closure.demand(column), &[end])));
            }
        }
    }
    (rules, demands)
}
