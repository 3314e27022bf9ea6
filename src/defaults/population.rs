//! The individuals with their assertions, and what the strict axioms let them do to one another.

use hashbrown::{HashMap, HashSet};

use super::clause::Clause;
use super::influence::Paths;
use super::reach::Reach;
use super::{Schema, Strict};
use crate::Result;
use crate::classical::partition::Partition;
use crate::model::{self, Axiom, Concept, Name};

#[derive(Clone, Debug, Default)]
pub(super) struct Member {
    /// `None` is the object that a query supposes.
    pub name: Option<Name>,
    /// The conjuncts of its class assertions. Sorted.
    pub stated: Vec<Concept>,
    /// Whether it is a blank node, to which no default applies.
    pub is_blank: bool,
    /// Whether a role assertion speaks of it.
    pub is_related: bool,
    /// Whether it could be forced to equal another.
    pub may_merge: bool,
}

/// What all individuals share.
pub(super) struct Rules {
    /// Each with its statement.
    pub defaults: Vec<(Schema, u32)>,
    /// Why the oracle cannot take a default.
    pub flaws: HashMap<u32, String>,
    pub reach: Reach,
    pub paths: Paths,
    /// Whether anything counts neighbours.
    pub counts: bool,
    /// Whether anything has a nominal or the top role.
    pub entangles: bool,
}

pub(super) struct Population {
    /// In the order of their names.
    pub members: Vec<Member>,
    /// The sets of members that nothing relates to one another.
    pub groups: Vec<Vec<u32>>,
}

/// Reads the statements that the oracle takes, and the defaults.
pub(super) fn survey(strict: &mut Strict<'_>) -> Result<(Rules, Population)> {
    let defaults = Schema::all(strict.ontology);
    let (oracle, ontology) = (&mut *strict.oracle, &*strict.ontology);
    let mut flaw = |schema: &Schema| schema.concepts().find_map(|concept| oracle.concept_flaw(ontology, concept));
    let flaws = (0..).zip(&defaults).filter_map(|(index, (schema, _))| Some((index, flaw(schema)?))).collect();

    let (mut paths, mut terminology, mut others) = (Paths::default(), Vec::new(), Vec::new());
    let (mut members, mut ties) = (HashMap::<Name, Member>::new(), Vec::new());
    members.extend(ontology.names.of_kind(model::Kind::Individual).map(|name| (name, Member::default())));
    let mut roles = Partition::new(ontology.names.len());
    for (statement, index) in ontology.statements.iter().zip(0..) {
        if index % 4096 == 0 {
            strict.check_budget()?;
        }
        match statement.axiom {
            _ if statement.defeasible || strict.oracle.flaw(index).is_some() => {}
            Axiom::Default { .. } | Axiom::Different(_) => {}
            Axiom::Instance(individual, class) => {
                members.entry(individual).or_default().stated.extend(ontology.concepts.conjuncts(class));
                others.extend(paths.add_fact(ontology, class));
            }
            Axiom::Related(..) | Axiom::NotRelated(..) | Axiom::Same(_) => ties.push(&statement.axiom),
            ref axiom => {
                roles.join(axiom.roles().iter().map(|role| role.name().index() as u32));
                terminology.extend(Clause::of_axiom(ontology, axiom));
            }
        }
    }
    terminology.iter().for_each(|clause| paths.add(clause, None));
    for (schema, _) in &defaults {
        paths.add_fact(ontology, schema.consequent);
        others.extend(schema.concepts().map(|concept| Clause::of(ontology, &[concept])).filter(Clause::crosses));
    }

    let clauses = || terminology.iter().chain(&others);
    let entangles = clauses().any(|clause| clause.entangles);
    let counted: HashSet<u32> =
        clauses().flat_map(|clause| &clause.counted).map(|role| roles.find(role.index() as u32)).collect();
    let mut related = Partition::new(ontology.names.len());
    for tie in ties {
        let may_merge = tie.roles().iter().all(|role| counted.contains(&roles.find(role.name().index() as u32)));
        related.join(tie.individuals().iter().map(|name| name.index() as u32));
        for name in tie.individuals() {
            let member = members.entry(name).or_default();
            (member.is_related, member.may_merge) = (true, member.may_merge || may_merge);
        }
    }

    let mut named: Vec<(Name, Member)> = members.into_iter().collect();
    named.sort_unstable_by_key(|&(name, _)| name);
    let (mut groups, mut first) = (Partition::new(named.len()), HashMap::new());
    for ((name, member), index) in named.iter_mut().zip(0..) {
        member.stated.sort_unstable();
        member.stated.dedup();
        (member.name, member.is_blank) = (Some(*name), ontology.names.text(*name).starts_with("_:"));
        if entangles || member.is_related {
            let set = if entangles { 0 } else { related.find(name.index() as u32) };
            groups.join([*first.entry(set).or_insert(index), index]);
        }
    }
    let reach = Reach::new(ontology, &terminology, &defaults);
    let rules = Rules { defaults, flaws, reach, paths, counts: !counted.is_empty(), entangles };
    Ok((rules, Population { members: named.into_iter().map(|(_, member)| member).collect(), groups: groups.sets() }))
}
