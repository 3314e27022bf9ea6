//! The role hierarchy: inclusion, chains, disjointness, and which roles are simple.
//!
//! Equivalent roles share one [`RoleId`], so inclusion between ids is a partial order. Simplicity and
//! regularity are those of Horrocks, Kutz and Sattler, "The even more irresistible SROIQ" (KR 2006).

use hashbrown::{HashMap, HashSet};

use crate::model::{Axiom, Characteristic, Kind, Name, Ontology, Role};
use crate::{Error, ErrorKind, Result};

const MAX_PAIRS: usize = 5_000_000;

/// A class of equivalent roles.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct RoleId(u32);

impl RoleId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Debug)]
struct Entry {
    inverse: RoleId,
    /// Sorted, and with the role itself.
    supers: Vec<RoleId>,
    /// The regular chains that are stated to imply this role. Transitivity is one.
    chains: Vec<Vec<RoleId>>,
    /// The roles below this one, or it itself, that have chains.
    composite_subs: Vec<RoleId>,
    /// The roles stated to be disjoint from this one or from one above it.
    disjoint: Vec<RoleId>,
    simple: bool,
    data: bool,
}

/// What the role axioms say.
#[derive(Clone, Debug, Default)]
pub(crate) struct Roles {
    ids: HashMap<Role, RoleId>,
    entries: Vec<Entry>,
    /// The chain statements that were left out because they make the hierarchy irregular.
    irregular: HashSet<usize>,
}

/// Everything reachable from `start`, with `start`.
fn reachable<T: Copy + Eq + std::hash::Hash>(start: T, edges: &HashMap<T, Vec<T>>) -> HashSet<T> {
    let (mut seen, mut stack) = (HashSet::from([start]), vec![start]);
    while let Some(node) = stack.pop() {
        stack.extend(edges.get(&node).into_iter().flatten().filter(|&&next| seen.insert(next)));
    }
    seen
}

/// Whether an axiom names a top role outside its concepts. Such axioms have no part in the hierarchy.
pub(super) fn names_top_role(axiom: &Axiom) -> bool {
    axiom.roles().iter().any(|role| matches!(role.name(), Name::TOP_ROLE | Name::TOP_DATA_ROLE))
}

fn inclusions(axiom: &Axiom) -> Vec<(Role, Role)> {
    match axiom {
        &Axiom::SubRole(sub, sup) => vec![(sub, sup)],
        Axiom::EquivalentRoles(all) => all.windows(2).flat_map(|w| [(w[0], w[1]), (w[1], w[0])]).collect(),
        &Axiom::InverseRoles(first, second) => vec![(first, second.inverse()), (second.inverse(), first)],
        &Axiom::Characteristic(Characteristic::Symmetric, role) => vec![(role, role.inverse())],
        _ => Vec::new(),
    }
}

/// The edges of the role hierarchy, with those between the inverses. Every role in it is a key.
fn edges(inclusions: impl Iterator<Item = (Role, Role)>) -> HashMap<Role, Vec<Role>> {
    let mut edges: HashMap<Role, Vec<Role>> = HashMap::new();
    for (sub, sup) in inclusions.flat_map(|(sub, sup)| [(sub, sup), (sub.inverse(), sup.inverse())]) {
        edges.entry(sub).or_default().push(sup);
        edges.entry(sup).or_default();
    }
    edges
}

/// Refuses a role hierarchy whose closure, which [`Roles`] stores, would not fit in memory.
pub(crate) fn check_role_hierarchy(ontology: &Ontology) -> Result<()> {
    let (edges, mut pairs) = (edges(ontology.statements.iter().flat_map(|statement| inclusions(&statement.axiom))), 0);
    for &role in edges.keys().filter(|role| edges.len().pow(2) > MAX_PAIRS && !role.is_inverse()) {
        pairs += reachable(role, &edges).len() - 1;
        if pairs > MAX_PAIRS {
            let message =
                format!("the role hierarchy is past the limit: more than {MAX_PAIRS} pairs of a role and one above it");
            return Err(Error::new(ErrorKind::Limit, message));
        }
    }
    Ok(())
}

impl Roles {
    pub fn new(ontology: &Ontology, statements: &[u32]) -> Self {
        let all = statements.iter().map(|&index| (index as usize, &ontology.statements[index as usize].axiom));
        let axioms: Vec<_> = all
            .filter(|(_, axiom)| !matches!(axiom, Axiom::SubClass(..) | Axiom::Related(..)) && !names_top_role(axiom))
            .collect();
        let mut roles = Self::default();
        roles.add_hierarchy(ontology, axioms.iter().flat_map(|(_, axiom)| inclusions(axiom)));
        let (mut chains, mut disjoint) = (Vec::new(), Vec::new());
        for (index, axiom) in axioms {
            let ids: Vec<RoleId> = axiom.roles().iter().map(|&role| roles.id(ontology, role)).collect();
            match axiom {
                Axiom::Chain(chain, _) => chains.push((index, ids[..chain.len()].to_vec(), ids[chain.len()])),
                Axiom::Characteristic(Characteristic::Transitive, _) => chains.push((index, vec![ids[0]; 2], ids[0])),
                Axiom::Characteristic(Characteristic::Asymmetric, _) => {
                    disjoint.push(vec![ids[0], roles.inverse(ids[0])]);
                }
                Axiom::DisjointRoles(_) => disjoint.push(ids),
                _ => {}
            }
        }
        roles.add_chains(chains);
        roles.add_disjointness(disjoint);
        roles
    }

    fn add_hierarchy(&mut self, ontology: &Ontology, inclusions: impl Iterator<Item = (Role, Role)>) {
        let edges = edges(inclusions);
        let above: HashMap<Role, _> = edges.keys().map(|&role| (role, reachable(role, &edges))).collect();
        let mut named: Vec<Role> = edges.keys().copied().collect();
        named.sort_unstable();
        let mut representatives = Vec::new();
        for role in named {
            if !self.ids.contains_key(&role) {
                let id = RoleId(representatives.len() as u32);
                self.ids.extend(above[&role].iter().filter(|&sup| above[sup].contains(&role)).map(|&same| (same, id)));
                representatives.push(role);
            }
        }
        for role in representatives {
            let supers = above[&role].iter().map(|sup| self.ids[sup]).collect();
            self.push(self.ids[&role.inverse()], supers, ontology.names.is(role.name(), Kind::DataProperty));
        }
    }

    fn push(&mut self, inverse: RoleId, mut supers: Vec<RoleId>, data: bool) {
        supers.sort_unstable();
        supers.dedup();
        let (chains, composite_subs, disjoint) = Default::default();
        self.entries.push(Entry { inverse, supers, chains, composite_subs, disjoint, simple: true, data });
    }

    fn add_chains(&mut self, stated: Vec<(usize, Vec<RoleId>, RoleId)>) {
        let mut chains = Vec::new();
        for (index, chain, sup) in stated {
            chains.push((index, chain.iter().rev().map(|&role| self.inverse(role)).collect(), self.inverse(sup)));
            chains.push((index, chain, sup));
        }
        // A role must come strictly after those that its chains hold, apart from itself at one end.
        let inner = |chain: &[RoleId], sup: RoleId| match chain {
            [first, last] if *first == sup && *last == sup => Vec::new(),
            [end, rest @ ..] | [rest @ .., end] if *end == sup => rest.to_vec(),
            _ => chain.to_vec(),
        };
        let mut later: HashMap<RoleId, Vec<RoleId>> =
            self.all().map(|role| (role, self.supers(role).to_vec())).collect();
        for (_, chain, sup) in &chains {
            inner(chain, *sup).into_iter().for_each(|role| later.entry(role).or_default().push(*sup));
        }
        for (index, chain, sup) in &chains {
            let after = reachable(*sup, &later);
            if inner(chain, *sup).iter().any(|role| after.contains(role)) {
                self.irregular.insert(*index);
            }
        }
        for (index, chain, sup) in chains {
            if !self.irregular.contains(&index) && !self.chains(sup).contains(&chain) {
                self.entries[sup.index()].chains.push(chain);
            }
        }
        for role in self.all() {
            if !self.chains(role).is_empty() {
                for sup in self.supers(role).to_vec() {
                    self.entries[sup.index()].composite_subs.push(role);
                    self.entries[sup.index()].simple = false;
                }
            }
        }
    }

    fn add_disjointness(&mut self, groups: Vec<Vec<RoleId>>) {
        let mut stated: HashMap<RoleId, Vec<RoleId>> = HashMap::new();
        for group in groups {
            for (i, &role) in group.iter().enumerate() {
                for &other in group[..i].iter().chain(&group[i + 1..]) {
                    stated.entry(role).or_default().push(other);
                    stated.entry(self.inverse(role)).or_default().push(self.inverse(other));
                }
            }
        }
        for entry in &mut self.entries {
            entry.disjoint = entry.supers.iter().filter_map(|sup| stated.get(sup)).flatten().copied().collect();
        }
    }

    fn all(&self) -> impl Iterator<Item = RoleId> + use<> {
        (0..self.entries.len() as u32).map(RoleId)
    }

    /// The id of a role. One that no role axiom names is related to no other.
    pub fn id(&mut self, ontology: &Ontology, role: Role) -> RoleId {
        self.find(role).unwrap_or_else(|| {
            let id = self.fresh(None, ontology.names.is(role.name(), Kind::DataProperty));
            self.ids.extend([(role, id), (role.inverse(), self.inverse(id))]);
            id
        })
    }

    pub fn find(&self, role: Role) -> Option<RoleId> {
        self.ids.get(&role).copied()
    }

    /// A new role, below `sup` if that is given.
    pub fn fresh(&mut self, sup: Option<RoleId>, data: bool) -> RoleId {
        let (id, inverse) = (RoleId(self.entries.len() as u32), RoleId(self.entries.len() as u32 + 1));
        for (role, inverse, sup) in [(id, inverse, sup), (inverse, id, sup.map(|sup| self.inverse(sup)))] {
            let supers = sup.iter().flat_map(|&sup| self.supers(sup)).copied().chain([role]).collect();
            self.push(inverse, supers, data);
        }
        id
    }

    pub fn inverse(&self, role: RoleId) -> RoleId {
        self.entries[role.index()].inverse
    }

    pub fn supers(&self, role: RoleId) -> &[RoleId] {
        &self.entries[role.index()].supers
    }

    #[inline]
    pub fn is_sub(&self, sub: RoleId, sup: RoleId) -> bool {
        sub == sup || self.supers(sub).contains(&sup)
    }

    /// Whether no chain implies the role, so that its successors are just its neighbours.
    pub fn is_simple(&self, role: RoleId) -> bool {
        self.entries[role.index()].simple
    }

    pub fn is_data(&self, role: RoleId) -> bool {
        self.entries[role.index()].data
    }

    pub fn is_irregular(&self, statement: usize) -> bool {
        self.irregular.contains(&statement)
    }

    pub fn chains(&self, role: RoleId) -> &[Vec<RoleId>] {
        &self.entries[role.index()].chains
    }

    pub fn has_disjoint(&self, role: RoleId) -> bool {
        !self.entries[role.index()].disjoint.is_empty()
    }

    pub fn are_disjoint(&self, first: RoleId, second: RoleId) -> bool {
        self.entries[first.index()].disjoint.iter().any(|&other| self.is_sub(second, other))
    }

    /// The greatest roles strictly below `role` whose chains add something to its own.
    pub fn composite_subs(&self, role: RoleId) -> Vec<RoleId> {
        let transitive = self.chains(role).iter().any(|chain| chain == &[role, role]);
        let adds = |&sub: &RoleId| sub != role && !(transitive && self.chains(sub) == [[sub, sub]]);
        let subs: Vec<RoleId> = self.entries[role.index()].composite_subs.iter().copied().filter(adds).collect();
        subs.iter().copied().filter(|&sub| !subs.iter().any(|&other| other != sub && self.is_sub(sub, other))).collect()
    }

    /// The roles that are not below `role` and can yet begin a path that implies it.
    pub fn other_beginnings(&self, role: RoleId) -> Vec<RoleId> {
        let (mut seen, mut stack) = (vec![role], vec![role]);
        while let Some(next) = stack.pop() {
            for chain in self.entries[next.index()].composite_subs.iter().flat_map(|&sub| self.chains(sub)) {
                if !seen.contains(&chain[0]) {
                    seen.push(chain[0]);
                    stack.push(chain[0]);
                }
            }
        }
        seen.retain(|&first| !self.is_sub(first, role));
        seen
    }
}
