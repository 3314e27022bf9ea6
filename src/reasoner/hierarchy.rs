//! The inferred hierarchy of classes, for programs to read.

use super::typical_hierarchy::Typical;
use super::{Reasoner, Semantics};
use crate::classical::Taxonomy;
use crate::formats::Renderer;
use crate::model::{Axiom, Concept, Kind, Name, Ontology, Position};
use crate::{KnowledgeBase, Result};

/// What the strict axioms say of the named classes, and after [`Reasoner::classify_under`] what the defaults add.
///
/// ```
/// let kb = ceteris::KnowledgeBase::parse(
///     "Parent equals parentOf some Person
///      Mother isa parentOf some Child
///      Child isa Person",
/// )?;
/// let mut reasoner = ceteris::Reasoner::new(kb);
/// let hierarchy = reasoner.classify()?;
/// let mother = hierarchy.node_of("Mother").unwrap();
/// let parents: Vec<_> = mother.parents().flat_map(|node| node.classes()).map(|class| class.name()).collect();
/// assert_eq!(parents, ["Parent"]);
/// # Ok::<(), ceteris::Error>(())
/// ```
pub struct Hierarchy<'a> {
    pub(crate) ontology: &'a Ontology,
    pub(crate) taxonomy: &'a Taxonomy,
    pub(super) is_exact: bool,
    pub(super) typical: Option<(Semantics, Typical)>,
}

/// A set of equivalent classes in a [`Hierarchy`].
#[derive(Clone, Copy)]
pub struct Node<'a> {
    ontology: &'a Ontology,
    taxonomy: &'a Taxonomy,
    group: u32,
}

/// A named class.
#[derive(Clone, Copy)]
pub struct Class<'a> {
    ontology: &'a Ontology,
    name: Name,
}

/// Where a new concept belongs in the hierarchy.
#[non_exhaustive]
pub struct Placement<'a> {
    /// Whether the concept can have an instance. If not, it is placed nowhere.
    pub is_satisfiable: bool,
    /// The nodes directly above.
    pub parents: Vec<Node<'a>>,
    /// The node of the classes that it is equivalent to.
    pub equivalent: Option<Node<'a>>,
    /// The nodes directly below.
    pub children: Vec<Node<'a>>,
    /// False if an unsupported axiom could change this.
    pub is_exact: bool,
}

impl<'a> Class<'a> {
    pub(crate) fn of(ontology: &'a Ontology, class: Concept) -> Option<Self> {
        Some(Self { ontology, name: ontology.concepts.as_class(class)? })
    }

    /// Its full IRI, or its plain name where the format has no IRIs.
    pub fn iri(&self) -> &'a str {
        self.ontology.names.text(self.name)
    }

    /// Its `rdfs:label`.
    pub fn label(&self) -> Option<&'a str> {
        self.ontology.label(self.name)
    }

    /// Its label, or else the end of its IRI.
    pub(super) fn word(&self) -> &'a str {
        self.label().or(self.ontology.local_name(self.name)).unwrap_or(self.iri())
    }

    /// The shortest readable way to name it in a query.
    pub fn name(&self) -> String {
        Renderer::new(self.ontology).name(self.name)
    }
}

impl<'a> Node<'a> {
    fn all(self, groups: &'a [u32]) -> impl Iterator<Item = Node<'a>> + use<'a> {
        groups.iter().map(move |&group| Node { group, ..self })
    }

    /// Its position in [`Hierarchy::nodes`]. The top node has 0.
    pub fn index(&self) -> usize {
        self.group as usize
    }

    /// Its classes. The top node has those equivalent to `Thing`, which may be none.
    pub fn classes(&self) -> impl Iterator<Item = Class<'a>> + use<'a> {
        let Self { ontology, taxonomy, .. } = *self;
        let members = taxonomy.groups[self.index()].members.iter();
        members.filter_map(move |&member| Class::of(ontology, taxonomy.classes[member as usize]))
    }

    /// The nodes directly above.
    pub fn parents(&self) -> impl Iterator<Item = Node<'a>> + use<'a> {
        self.all(&self.taxonomy.groups[self.index()].parents)
    }

    /// The nodes directly below.
    pub fn children(&self) -> impl Iterator<Item = Node<'a>> + use<'a> {
        self.all(&self.taxonomy.groups[self.index()].children)
    }

    /// All the nodes above, each before its own ancestors.
    pub fn ancestors(&self) -> impl Iterator<Item = Node<'a>> + use<'a> {
        let (node, groups) = (*self, &self.taxonomy.groups);
        let mut next: std::collections::BinaryHeap<u32> = groups[self.index()].parents.iter().copied().collect();
        std::iter::from_fn(move || {
            let group = next.pop()?;
            while next.peek() == Some(&group) {
                next.pop();
            }
            next.extend(&groups[group as usize].parents);
            Some(Node { group, ..node })
        })
    }
}

impl<'a> Hierarchy<'a> {
    pub(super) fn node(&self, group: u32) -> Node<'a> {
        Node { ontology: self.ontology, taxonomy: self.taxonomy, group }
    }

    /// The node of `Thing`.
    pub fn top(&self) -> Node<'a> {
        self.node(0)
    }

    /// All the nodes, each after its parents.
    pub fn nodes(&self) -> impl ExactSizeIterator<Item = Node<'a>> + use<'a> {
        let top = self.top();
        (0..self.taxonomy.groups.len() as u32).map(move |group| Node { group, ..top })
    }

    /// The node of the satisfiable class with this IRI or plain name.
    pub fn node_of(&self, iri: &str) -> Option<Node<'a>> {
        let name = self.ontology.names.find(iri)?;
        let position = self.taxonomy.classes.binary_search_by_key(&Some(name), |&c| self.ontology.concepts.as_class(c));
        Some(self.node(self.taxonomy.group_of[position.ok()?]?))
    }

    /// The classes that can have no instance. They are in no node.
    pub fn unsatisfiable(&self) -> impl Iterator<Item = Class<'a>> + use<'a> {
        let (ontology, all) = (self.ontology, self.taxonomy.classes.iter().zip(&self.taxonomy.group_of));
        all.filter(|(_, group)| group.is_none()).filter_map(move |(&class, _)| Class::of(ontology, class))
    }

    /// False if an unsupported axiom could add to it. What it says strictly holds in any case.
    pub fn is_exact(&self) -> bool {
        self.is_exact
    }

    /// The hierarchy as axioms between the classes, with their labels. Typical superclasses are stated of new
    /// classes, such as "typical Bird".
    pub fn to_knowledge_base(&self) -> KnowledgeBase {
        let mut kb = KnowledgeBase::new();
        let (source, target) = (self.ontology, &mut kb.ontology);
        target.prefixes.clone_from(&source.prefixes);
        let copy = |&class: &Concept| {
            let old = source.concepts.as_class(class)?;
            let name = target.names.declare(source.names.text(old), Kind::Class);
            for mut label in source.labels.get(&old).into_iter().flatten().cloned() {
                label.datatype = target.names.intern(source.names.text(label.datatype));
                target.add_label(name, label);
            }
            Some(target.concepts.class(name))
        };
        let classes: Vec<Concept> = self.taxonomy.classes.iter().filter_map(copy).collect();
        let mut add = |axiom: Axiom| _ = target.add(axiom, false, Position::default());
        let members = |group: usize| {
            let named = self.taxonomy.groups[group].members.iter().map(|&member| classes[member as usize]);
            named.chain((group == 0).then_some(Concept::THING)).collect::<Box<[Concept]>>()
        };
        for (index, group) in self.taxonomy.groups.iter().enumerate() {
            let all = members(index);
            for &parent in group.parents.iter().filter(|&&parent| parent != 0) {
                add(Axiom::SubClass(all[0], members(parent as usize)[0]));
            }
            if all.len() > 1 {
                add(Axiom::Equivalent(all));
            }
        }
        let empty = classes.iter().zip(&self.taxonomy.group_of).filter(|(_, group)| group.is_none());
        empty.for_each(|(&class, _)| add(Axiom::SubClass(class, Concept::NOTHING)));
        let copies: Vec<Concept> = (0..self.taxonomy.groups.len()).map(|group| members(group)[0]).collect();
        self.add_typical_classes(target, &copies);
        kb
    }
}

impl Reasoner {
    /// Computes the hierarchy of the named classes.
    pub fn classify(&mut self) -> Result<Hierarchy<'_>> {
        self.classify_with_progress(&|_, _| {})
    }

    /// As [`classify`](Self::classify). `progress` is told how many steps are done and of how many, from any thread.
    pub fn classify_with_progress(&mut self, progress: &(dyn Fn(usize, usize) + Sync)) -> Result<Hierarchy<'_>> {
        let (classes, is_exact) = self.prepare_classes(&[], true)?;
        let taxonomy = self.take_taxonomy(classes, progress)?;
        Ok(Hierarchy { taxonomy: self.taxonomy.insert(taxonomy), ontology: &self.kb.ontology, is_exact, typical: None })
    }

    /// The parents, the equivalents and the children of a concept, in `.kb` syntax or as an s-expression.
    pub fn place(&mut self, concept: &str) -> Result<Placement<'_>> {
        let concept = self.read_concept(concept)?;
        self.require_support(concept)?;
        let (classes, is_exact) = self.prepare_classes(&[concept], true)?;
        let taxonomy = self.take_taxonomy(classes, &|_, _| {})?;
        let (theory, ontology) = self.theory()?;
        let found = taxonomy.place(&mut theory.oracle, ontology, concept)?;
        let (ontology, taxonomy) = (&self.kb.ontology, &*self.taxonomy.insert(taxonomy));
        let node = |group: u32| Node { ontology, taxonomy, group };
        Ok(Placement {
            is_satisfiable: found.equivalent.is_some() || !found.parents.is_empty(),
            parents: found.parents.into_iter().map(node).collect(),
            equivalent: found.equivalent.map(node),
            children: found.children.into_iter().map(node).collect(),
            is_exact,
        })
    }

    pub(super) fn take_taxonomy(
        &mut self,
        classes: Vec<Concept>,
        progress: &(dyn Fn(usize, usize) + Sync),
    ) -> Result<Taxonomy> {
        if let Some(known) = self.taxonomy.take() {
            return Ok(known);
        }
        let (theory, ontology) = self.theory()?;
        Taxonomy::new(&mut theory.oracle, ontology, classes, progress)
    }
}
