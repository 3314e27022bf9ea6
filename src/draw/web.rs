//! Any knowledge base as vertices and links: what is stated, with no reasoning.
//!
//! A conjunction on the right of a statement gives a link for each conjunct. Any other class expression is a vertex of
//! its own, with two exceptions: the complement of a vertex gives a negative link to it, and `r some B`, if nothing else
//! needs it as a vertex, gives a link to B that is labelled r.

use hashbrown::{HashMap, HashSet};

use crate::inheritance::Grouped;
use crate::model::{Axiom, Concept, Concepts, Kind, Name, Ontology, Role, Shape};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Vertex {
    Class(Concept),
    Individual(Name),
    /// Stands between the members of a statement that would otherwise need a link for each pair.
    Hub(u32),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Relation {
    /// Inclusion or membership: the only relation that paths follow.
    Isa,
    Some(Role),
    Related(Role),
    Same,
    InHub,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct Link<V = u32> {
    pub from: V,
    pub to: V,
    pub relation: Relation,
    pub positive: bool,
    pub is_mutual: bool,
    /// None from a conjunction to a conjunct.
    pub statement: Option<u32>,
}

/// A link in a direction in which it can be followed.
#[derive(Clone, Copy, Debug)]
pub(super) struct Step {
    pub from: u32,
    pub to: u32,
    pub link: u32,
}

#[derive(Default)]
pub(super) struct Web {
    pub vertices: Vec<Vertex>,
    numbers: HashMap<Vertex, u32>,
    pub links: Vec<Link>,
    pub leaving: Grouped<Step>,
    pub entering: Grouped<Step>,
    /// How many statements have no link: those about roles, keys, datatypes and rules.
    pub undrawn: usize,
}

impl Web {
    /// A query's `subject` gets a vertex, and each of its `targets` gets one or is the complement of one.
    pub fn new(ontology: &mut Ontology, subject: Option<Vertex>, targets: &[Concept]) -> Self {
        let (mut web, mut stated) = (Self::default(), Vec::new());
        for (index, statement) in (0..).zip(&ontology.statements) {
            web.undrawn += usize::from(!read(&statement.axiom, index, &mut ontology.concepts, &mut stated));
        }
        let ends = stated.iter().map(|link| link.to);
        let starts = stated.iter().flat_map(|link| [Some(link.from), link.is_mutual.then_some(link.to)]).flatten();
        let uses = Uses { starts: starts.chain(subject).collect(), ends: ends.collect(), targets };
        for link in stated.into_iter().map(|link| uses.simplify(&ontology.concepts, link)) {
            if link.to != Vertex::Class(Concept::THING) || link.is_mutual || link.relation != Relation::Isa {
                web.add(link);
            }
        }
        for name in ontology.names.of_kind(Kind::Class) {
            web.vertex(Vertex::Class(ontology.concepts.class(name)));
        }
        ontology
            .names
            .of_kind(Kind::Individual)
            .map(Vertex::Individual)
            .chain(subject)
            .for_each(|named| _ = web.vertex(named));
        for target in targets.iter().map(|&target| Link::isa(Vertex::Class(target), Vertex::Class(target), None)) {
            web.vertex(uses.simplify(&ontology.concepts, target).to);
        }
        web.link_conjuncts(&ontology.concepts, &uses);
        web.indexed()
    }

    fn link_conjuncts(&mut self, concepts: &Concepts, uses: &Uses<'_>) {
        for number in 0..self.vertices.len() {
            let whole @ Vertex::Class(concept) = self.vertices[number] else { continue };
            for part in concepts.conjuncts(concept).into_iter().filter(|&part| part != concept) {
                self.add(uses.simplify(concepts, Link::isa(whole, Vertex::Class(part), None)));
            }
        }
    }

    fn indexed(self) -> Self {
        let steps = (0..).zip(&self.links).flat_map(|(link, &Link { from, to, is_mutual, .. })| {
            [Step { from, to, link }, Step { from: to, to: from, link }].into_iter().take(1 + usize::from(is_mutual))
        });
        let (steps, count) = (Vec::from_iter(steps), self.vertices.len());
        let [leaving, entering] =
            [|step: &Step| step.from, |step: &Step| step.to].map(|key| Grouped::new(count, &steps, key));
        Self { leaving, entering, ..self }
    }

    fn vertex(&mut self, vertex: Vertex) -> u32 {
        *self.numbers.entry(vertex).or_insert_with(|| {
            self.vertices.push(vertex);
            self.vertices.len() as u32 - 1
        })
    }

    fn add(&mut self, Link { from, to, relation, positive, is_mutual, statement }: Link<Vertex>) {
        let link = Link { from: self.vertex(from), to: self.vertex(to), relation, positive, is_mutual, statement };
        self.links.push(link);
    }

    pub fn find(&self, vertex: Vertex) -> Option<u32> {
        self.numbers.get(&vertex).copied()
    }

    pub fn link(&self, step: Step) -> Link {
        self.links[step.link as usize]
    }

    /// The vertices of a [`search`](Self::search).
    pub fn reach(&self, seeds: &[u32], way: Way, depth: usize, admit: impl Fn(Step) -> bool) -> Vec<u32> {
        self.search(seeds, way, depth, admit).into_iter().map(|(vertex, _)| vertex).collect()
    }

    /// Breadth first, along the steps that `admit` allows: each vertex with the step that found it. The seeds come first.
    pub fn search(
        &self,
        seeds: &[u32],
        way: Way,
        depth: usize,
        admit: impl Fn(Step) -> bool,
    ) -> Vec<(u32, Option<Step>)> {
        let mut seen = HashSet::new();
        let mut found: Vec<_> = seeds.iter().filter(|&&seed| seen.insert(seed)).map(|&seed| (seed, None)).collect();
        let mut level = 0..found.len();
        for _ in 0..depth {
            for vertex in level.clone() {
                let vertex = found[vertex].0;
                let up = self.leaving.of(vertex).iter().filter(|_| way != Way::Down).map(|&step| (step.to, step));
                let down = self.entering.of(vertex).iter().filter(|_| way != Way::Up).map(|&step| (step.from, step));
                let new = up.chain(down).filter(|&(next, step)| admit(step) && seen.insert(next));
                found.extend(new.map(|(next, step)| (next, Some(step))));
            }
            level = level.end..found.len();
            if level.is_empty() {
                break;
            }
        }
        found
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Way {
    Up,
    Down,
    Both,
}

impl Link {
    /// Whether it leads from the specific to the general.
    pub fn is_hierarchical(self) -> bool {
        self.relation == Relation::Isa && (self.positive || !self.is_mutual)
    }
}

impl Link<Vertex> {
    fn isa(from: Vertex, to: Vertex, statement: Option<u32>) -> Self {
        Self { from, to, relation: Relation::Isa, positive: true, is_mutual: false, statement }
    }
}

/// Adds the links of an axiom as it stands. False if it is not drawn.
fn read(axiom: &Axiom, statement: u32, concepts: &mut Concepts, links: &mut Vec<Link<Vertex>>) -> bool {
    use Vertex::{Class, Individual};
    let isa = |from, to| Link::isa(from, to, Some(statement));
    let mutual = |pair: &[Vertex], relation| Link { relation, is_mutual: true, ..isa(pair[0], pair[1]) };
    let apart = |members: Vec<Vertex>, relation| match members.len() {
        2 => vec![Link { positive: false, ..mutual(&members, relation) }],
        _ => members
            .into_iter()
            .map(|member| Link { relation: Relation::InHub, ..isa(member, Vertex::Hub(statement)) })
            .collect(),
    };
    let classes = |all: &[Concept]| Vec::from_iter(all.iter().copied().map(Class));
    let individuals = |all: &[Name]| Vec::from_iter(all.iter().copied().map(Individual));
    match *axiom {
        Axiom::SubClass(sub, sup) | Axiom::Default { prerequisite: sub, consequent: sup, .. } => {
            links.extend(concepts.conjuncts(sup).into_iter().map(|part| isa(Class(sub), Class(part))));
        }
        Axiom::Instance(name, class) => {
            links.extend(concepts.conjuncts(class).into_iter().map(|part| isa(Individual(name), Class(part))));
        }
        Axiom::Equivalent(ref all) => {
            let mut names_first = all.to_vec();
            names_first.sort_by_key(|&member| concepts.as_class(member).is_none());
            links.extend(classes(&names_first).windows(2).map(|pair| mutual(pair, Relation::Isa)));
        }
        Axiom::Disjoint(ref all) => links.extend(apart(classes(all), Relation::Isa)),
        Axiom::DisjointUnion(whole, ref parts) => {
            links.push(mutual(&classes(&[whole, concepts.or(parts.iter().copied())]), Relation::Isa));
            links.extend(parts.iter().map(|&part| isa(Class(part), Class(whole))));
            links.extend(apart(classes(parts), Relation::Isa));
        }
        Axiom::Related(role, from, to) | Axiom::NotRelated(role, from, to) => {
            let positive = matches!(axiom, Axiom::Related(..));
            links.push(Link { relation: Relation::Related(role), positive, ..isa(Individual(from), Individual(to)) });
        }
        Axiom::Same(ref all) => links.extend(individuals(all).windows(2).map(|pair| mutual(pair, Relation::Same))),
        Axiom::Different(ref all) => links.extend(apart(individuals(all), Relation::Same)),
        _ => return false,
    }
    true
}

/// Whether people write the complement of this shape with `not`, and not with `or`, `only` or `max`.
fn reads_as_a_denial(concepts: &Concepts, shape: Shape<'_>) -> bool {
    match shape {
        Shape::AtLeast(1, _, filler) => concepts.as_class(filler).is_some(),
        _ => matches!(shape, Shape::Class(_) | Shape::Nominal(_) | Shape::HasSelf(_)),
    }
}

/// Where class expressions stand.
struct Uses<'a> {
    /// At the start of a link, or as the query's subject.
    starts: HashSet<Vertex>,
    /// At the end of a link.
    ends: HashSet<Vertex>,
    targets: &'a [Concept],
}

impl Uses<'_> {
    fn simplify(&self, concepts: &Concepts, link: Link<Vertex>) -> Link<Vertex> {
        let (Vertex::Class(concept), false) = (link.to, link.is_mutual) else { return link };
        let complement = Vertex::Class(!concept);
        let is_opposed =
            self.starts.contains(&complement) || self.ends.contains(&complement) || self.targets.contains(&!concept);
        match concepts.shape(concept) {
            Shape::Thing => link,
            // A complement that starts a link is a vertex, so that paths go on through it.
            _ if self.starts.contains(&link.to) => link,
            shape if concept.is_negated() && (is_opposed || reads_as_a_denial(concepts, shape)) => {
                Link { to: complement, positive: false, ..link }
            }
            Shape::AtLeast(1, role, filler)
                if !concept.is_negated() && !is_opposed && !self.targets.contains(&concept) =>
            {
                let labelled = Link { to: Vertex::Class(filler), relation: Relation::Some(role), ..link };
                if concepts.as_class(filler).is_some() { labelled } else { link }
            }
            _ => link,
        }
    }
}
