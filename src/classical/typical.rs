//! Where the reduction of `typical-some` and `typical-only` to a sub-role is refused.
//!
//! The reduction rests on tree models: an object's successors by the role are its own, so any of them can be made the
//! most normal, if need be after copying. That fails if the role can be followed backwards or onwards, if its
//! successors are counted or shared with another role, and if one of them must be a named individual.

use hashbrown::{HashMap, HashSet};

use super::surface::{self, Atom, Families, Restriction};
use crate::model::{Axiom, Characteristic, Concept, Concepts, Name, Ontology, Role, Shape};

/// How deep to look for a reason why an axiom asks nothing of most objects.
const DEPTH: u32 = 8;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Obstacle {
    Transitive,
    Inverted,
    Counted,
    Related,
    Looped,
    Nominal,
}

/// A statement by its index, or else the query.
type Source = Option<usize>;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Refusal {
    pub role: Name,
    /// Where the role has a defeasible quantifier.
    pub quantified: Source,
    pub obstacle: Obstacle,
    pub cause: Source,
}

/// A step on the way from a nominal to the objects that it can force to be named individuals.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Bound {
    Nominal,
    /// The objects with this atom.
    Having(Atom),
    /// The instances of this concept.
    Within(Concept),
    /// Some successors by this role.
    After(Role),
    All,
}

/// How roles are used, in a knowledge base or in a query.
#[derive(Default)]
struct Usage {
    quantified: Vec<(Name, Source)>,
    obstacles: HashMap<Name, (Obstacle, Source)>,
    /// If the first can be forced to be a named individual, so can the second.
    steps: HashMap<Bound, Vec<(Bound, Source)>>,
    /// The families that have a `max`.
    counted: HashSet<Role>,
    seen: HashSet<Concept>,
}

/// Whether a concept holds of an anonymous object without atoms.
fn is_vacuous(concepts: &Concepts, concept: Concept, depth: u32) -> bool {
    let mut operands = surface::operands(concepts, concept).map(|c| depth > 0 && is_vacuous(concepts, c, depth - 1));
    match concepts.shape(concept) {
        Shape::Thing => concept == Concept::THING,
        Shape::And(_) if concept.is_negated() => operands.any(|holds| holds),
        Shape::And(_) => operands.all(|holds| holds),
        _ => concept.is_negated(),
    }
}

impl Usage {
    fn obstruct(&mut self, role: Role, obstacle: Obstacle, source: Source) {
        self.obstacles.entry(role.name()).or_insert((obstacle, source));
    }

    fn step(&mut self, from: Bound, to: Bound, source: Source) {
        self.steps.entry(from).or_default().push((to, source));
    }

    /// Notes what can bind the instances of a concept.
    fn bind(&mut self, concepts: &Concepts, families: &Families, concept: Concept, to: Bound, source: Source) {
        for literal in surface::literals(concepts, concept, |_| false).into_iter().filter(|c| !c.is_negated()) {
            match (concepts.shape(literal), families.atom(concepts, literal)) {
                (Shape::Nominal(_), _) => self.step(Bound::Nominal, to, source),
                (_, Some(atom)) => self.step(Bound::Having(atom), to, source),
                _ => {}
            }
        }
    }

    fn read_concept(&mut self, concepts: &Concepts, families: &Families, concept: Concept, source: Source) {
        // Ranking and queries turn concepts round, so both polarities count.
        for part in [concept, !concept].map(|side| surface::subconcepts(concepts, side, &mut self.seen)).concat() {
            match concepts.shape(part) {
                Shape::TypicalSome(role, _) if !part.is_negated() => self.quantified.push((role.name(), source)),
                Shape::HasSelf(role) => self.obstruct(role, Obstacle::Looped, source),
                _ => {}
            }
            let Some(Restriction { role, filler, is_limit, merges }) = Restriction::of(concepts, part) else {
                continue;
            };
            if role.is_inverse() {
                self.obstruct(role, Obstacle::Inverted, source);
            }
            if merges {
                self.obstruct(role, Obstacle::Counted, source);
                self.counted.insert(families.of(role));
            }
            let bound = match role.name() {
                Name::TOP_ROLE if is_limit => Bound::All,
                _ if is_limit => Bound::Having(Atom::Neighbours(families.of(role.inverse()))),
                _ => Bound::After(role),
            };
            self.bind(concepts, families, filler, bound, source);
        }
    }

    fn read_statement(&mut self, ontology: &mut Ontology, families: &Families, index: usize) {
        let (axiom, source) = (&ontology.statements[index].axiom, Some(index));
        let obstacle = match *axiom {
            Axiom::SubRole(_, sup) if sup.name() == Name::TOP_ROLE => None,
            Axiom::SubRole(..) | Axiom::Chain(..) | Axiom::EquivalentRoles(_) | Axiom::DisjointRoles(_) => {
                Some(Obstacle::Related)
            }
            Axiom::InverseRoles(..) | Axiom::Characteristic(Characteristic::Symmetric, _) => Some(Obstacle::Inverted),
            Axiom::Characteristic(Characteristic::Transitive, _) => Some(Obstacle::Transitive),
            Axiom::Characteristic(Characteristic::Reflexive, _) => Some(Obstacle::Looped),
            Axiom::Characteristic(kind @ (Characteristic::Functional | Characteristic::InverseFunctional), role) => {
                self.counted.insert(families.of(if kind == Characteristic::Functional {
                    role
                } else {
                    role.inverse()
                }));
                Some(Obstacle::Counted)
            }
            _ => None,
        };
        obstacle.inspect(|&obstacle| axiom.roles().into_iter().for_each(|role| self.obstruct(role, obstacle, source)));
        axiom.concepts().into_iter().for_each(|c| self.read_concept(&ontology.concepts, families, c, source));
        let is_over_all = axiom.roles().iter().any(|role| role.name() == Name::TOP_ROLE);
        for clause in surface::clauses(ontology, index) {
            let (concepts, within) = (&ontology.concepts, Bound::Within(clause[0]));
            if is_over_all || !clause.iter().all(|&part| is_vacuous(concepts, part, DEPTH)) {
                self.step(within, Bound::All, source);
            }
            for &part in &clause {
                self.bind(concepts, families, part, within, source);
                let denials = surface::literals(concepts, part, |_| false).into_iter().filter(|c| c.is_negated());
                for atom in denials.filter_map(|literal| families.atom(concepts, literal)) {
                    self.step(within, Bound::Having(atom), source);
                }
            }
        }
    }
}

/// The first role that is used with a defeasible quantifier and must not be.
fn refusal(families: &Families, usages: &[&Usage]) -> Option<Refusal> {
    // Each with the source of the nominal that it goes back to.
    let (mut bound, mut stack) = (HashMap::new(), vec![(Bound::Nominal, None)]);
    while let Some((from, origin)) = stack.pop() {
        let mut steps: Vec<_> = usages.iter().filter_map(|usage| usage.steps.get(&from)).flatten().copied().collect();
        // A named individual with a limit on its predecessors makes them as few as named ones.
        if let Bound::After(role) = from
            && usages.iter().any(|usage| usage.counted.contains(&families.of(role.inverse())))
        {
            steps.push((Bound::Having(Atom::Neighbours(families.of(role))), origin));
        }
        for (to, source) in steps {
            bound.entry(to).or_insert_with(|| {
                let origin = if from == Bound::Nominal { source } else { origin };
                stack.push((to, origin));
                origin
            });
        }
    }
    usages.iter().flat_map(|usage| &usage.quantified).find_map(|&(name, quantified)| {
        let role = Role::named(name);
        let ways = [Bound::After(role), Bound::Having(Atom::Neighbours(families.of(role.inverse()))), Bound::All];
        let (obstacle, cause) = (usages.iter().find_map(|usage| usage.obstacles.get(&name).copied()))
            .or_else(|| (name == Name::TOP_ROLE).then_some((Obstacle::Related, quantified)))
            .or_else(|| ways.iter().find_map(|way| Some((Obstacle::Nominal, *bound.get(way)?))))?;
        Some(Refusal { role: name, quantified, obstacle, cause })
    })
}

/// The check for one knowledge base. It reads the axioms only once there is a defeasible quantifier somewhere.
#[derive(Default)]
pub(crate) struct Quantifiers {
    /// How many concepts are known to be no defeasible quantifier.
    plain: usize,
    axioms: Option<(Families, Usage, Option<Refusal>)>,
}

impl Quantifiers {
    /// Why the axioms, with the concepts of a query, cannot be reduced, if that is so.
    pub fn refusal(&mut self, ontology: &mut Ontology, asked: &[Concept]) -> Option<Refusal> {
        let concepts = &ontology.concepts;
        let is_quantifier =
            |index: &usize| matches!(concepts.shape(Concept::from_index(*index)), Shape::TypicalSome(..));
        self.plain = (self.plain..concepts.len()).step_by(2).find(is_quantifier).unwrap_or(concepts.len());
        if self.plain == concepts.len() {
            return None;
        }
        let (families, axioms, verdict) = self.axioms.get_or_insert_with(|| {
            let (families, mut usage) = (Families::new(ontology), Usage::default());
            (0..ontology.statements.len()).for_each(|index| usage.read_statement(ontology, &families, index));
            let mut roles = HashSet::new();
            usage.quantified.retain(|&(role, _)| roles.insert(role));
            let verdict = refusal(&families, &[&usage]);
            (families, usage, verdict)
        });
        if verdict.is_some() || asked.is_empty() {
            return *verdict;
        }
        let mut query = Usage::default();
        asked.iter().for_each(|&concept| query.read_concept(&ontology.concepts, families, concept, None));
        refusal(families, &[&query, axioms])
    }
}
