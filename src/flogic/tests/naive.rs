//! The definitions of May and Kandzia, run as they are written: every order of triggers, and whole structures.
//! It shares no code with the engine.

use std::collections::{BTreeMap, BTreeSet};

/// A constant, or a variable if it is a capital.
pub type Term = char;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    Isa,
    Sub,
    Value,
    Inheritable,
}

/// The terms are an object, a method and a value. The hierarchy has `.` for the method.
pub type Atom = (Kind, [Term; 3]);
pub type Structure = BTreeSet<Atom>;
pub type Bindings = BTreeMap<Term, Term>;

#[derive(Clone, Debug, Default)]
pub struct Rule {
    pub head: Option<Atom>,
    pub body: Vec<Atom>,
    pub unequal: Option<(Term, Term)>,
}

/// An `isa` or `::` atom, and what is inherited along it.
type Trigger = (Atom, Atom);

pub fn matches(rule: &Rule, structure: &Structure) -> Vec<Bindings> {
    let mut all = vec![Bindings::new()];
    for (kind, terms) in &rule.body {
        let extend = |bindings: &Bindings, values: &[Term; 3]| {
            let mut bindings = bindings.clone();
            let mut fits = |(&term, &value): (&Term, &Term)| {
                value == if term.is_uppercase() { *bindings.entry(term).or_insert(value) } else { term }
            };
            terms.iter().zip(values).all(&mut fits).then_some(bindings)
        };
        let facts = || structure.iter().filter(|fact| fact.0 == *kind);
        all = all.iter().flat_map(|bindings| facts().filter_map(|fact| extend(bindings, &fact.1))).collect();
    }
    all.retain(|bindings| rule.unequal.is_none_or(|(left, right)| value(bindings, left) != value(bindings, right)));
    all
}

fn value(bindings: &Bindings, term: Term) -> Term {
    *bindings.get(&term).unwrap_or(&term)
}

/// The least structure above this one that is closed under the rules and transitivity, if it is consistent.
pub fn fixpoint(rules: &[Rule], mut structure: Structure) -> Option<Structure> {
    let transitive = [Kind::Isa, Kind::Sub].map(|kind| Rule {
        head: Some((kind, ['X', '.', 'Z'])),
        body: vec![(kind, ['X', '.', 'Y']), (Kind::Sub, ['Y', '.', 'Z'])],
        unequal: None,
    });
    loop {
        let size = structure.len();
        for rule in rules.iter().chain(&transitive) {
            let (kind, terms) = rule.head?;
            let derived = matches(rule, &structure);
            structure.extend(derived.iter().map(|bindings| (kind, terms.map(|term| value(bindings, term)))));
        }
        if structure.iter().any(|atom| atom.0 >= Kind::Value && values(&structure, atom) > 1) {
            return None;
        }
        if structure.len() == size {
            return Some(structure);
        }
    }
}

fn values(structure: &Structure, &(kind, [object, method, _]): &Atom) -> usize {
    structure.range((kind, [object, method, char::MIN])..=(kind, [object, method, char::MAX])).count()
}

fn has_intermediate(structure: &Structure, &(kind, [lower, _, upper]): &Atom) -> bool {
    structure.iter().any(|&(other, [from, _, middle])| {
        let is_below = |class| middle != class && structure.contains(&(Kind::Sub, [middle, '.', class]));
        // A class on a cycle is between itself and everything above it.
        (other, from) == (kind, lower)
            && if kind == Kind::Isa { is_below(upper) } else { middle != lower && (is_below(upper) || is_below(lower)) }
    })
}

/// The defaults whose precondition holds.
fn defaults(structure: &Structure) -> Vec<Trigger> {
    let links = structure.iter().filter(|atom| atom.0 < Kind::Value);
    let pairs = links.flat_map(|&link @ (kind, [lower, _, upper])| {
        let arrow = if kind == Kind::Isa { Kind::Value } else { Kind::Inheritable };
        let sources = structure.iter().filter(move |atom| atom.0 == Kind::Inheritable && atom.1[0] == upper);
        sources.map(move |&(_, [_, method, value])| (link, (arrow, [lower, method, value])))
    });
    pairs.collect()
}

fn with(rules: &[Rule], structure: &Structure, atom: Atom) -> Option<Structure> {
    fixpoint(rules, structure.iter().copied().chain([atom]).collect())
}

/// The structures in which a sequence of triggers ends. `None` if that takes too many states.
pub fn results(rules: &[Rule], strict: &Structure, cautious: bool) -> Option<BTreeSet<Structure>> {
    let (mut results, mut seen) = (BTreeSet::new(), BTreeSet::new());
    let mut states = vec![(strict.clone(), Structure::new())];
    while let Some((structure, constraints)) = states.pop() {
        let mut is_final = true;
        for (link, atom) in defaults(&structure) {
            if has_intermediate(&structure, &link) || values(&structure, &atom) > 0 {
                continue;
            }
            let constraints: Structure = constraints.iter().copied().chain(cautious.then_some(link)).collect();
            let next = with(rules, &structure, atom);
            if let Some(next) = next.filter(|next| !constraints.iter().any(|link| has_intermediate(next, link))) {
                is_final = false;
                states.extend(seen.insert((next.clone(), constraints.clone())).then_some((next, constraints)));
            }
        }
        results.extend(is_final.then_some(structure));
        if seen.len() > 150 {
            return None;
        }
    }
    Some(results)
}

/// Reiter's definition: the defaults whose justifications `structure` allows lead to exactly `structure`.
pub fn is_extension(rules: &[Rule], strict: &Structure, structure: &Structure) -> bool {
    let is_justified =
        |(link, atom): &Trigger| !has_intermediate(structure, link) && with(rules, structure, *atom).is_some();
    let mut built = strict.clone();
    while let Some((_, atom)) = defaults(&built).into_iter().find(|d| !built.contains(&d.1) && is_justified(d)) {
        let Some(next) = with(rules, &built, atom) else { return false };
        built = next;
    }
    built == *structure
}
