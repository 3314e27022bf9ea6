//! The typical superclasses of each class, beside the strict ones.

use super::{Family, Hierarchy, Node, Reasoner, Semantics};
use crate::classical::{Problem, Taxonomy};
use crate::defeasible::{Closure, Theory};
use crate::formats::vocabulary::XSD_STRING;
use crate::model::{Axiom, Concept, Kind, Literal, Ontology, Position};
use crate::{Error, ErrorKind, Result};

/// For each group of the taxonomy, those that it is usually and not always under, sorted.
pub(super) type Typical = Vec<Box<[u32]>>;

impl<'a> Hierarchy<'a> {
    /// The semantics of its typical superclasses, if it has them: see [`Reasoner::classify_under`].
    pub fn semantics(&self) -> Option<Semantics> {
        self.typical.as_ref().map(|(semantics, _)| *semantics)
    }

    fn typical_groups(&self, node: Node<'_>) -> &[u32] {
        self.typical.as_ref().and_then(|(_, typical)| typical.get(node.index())).map_or(&[], |groups| groups)
    }

    /// All the nodes that the classes of a node are usually in, without those that they are always in.
    pub fn typical_ancestors(&self, node: Node<'_>) -> Vec<Node<'a>> {
        self.typical_groups(node).iter().map(|&group| self.node(group)).collect()
    }

    /// The most specific of the [`typical_ancestors`](Self::typical_ancestors).
    pub fn typical_parents(&self, node: Node<'_>) -> Vec<Node<'a>> {
        let groups = self.typical_groups(node);
        let mut implied: Vec<u32> =
            groups.iter().flat_map(|&group| &self.taxonomy.groups[group as usize].parents).copied().collect();
        implied.sort_unstable();
        groups.iter().filter(|group| implied.binary_search(group).is_err()).map(|&group| self.node(group)).collect()
    }

    /// Adds a class such as "typical Bird" under each class with typical superclasses, and under those.
    /// `copies` has the class in `target` that stands for each node.
    pub(super) fn add_typical_classes(&self, target: &mut Ontology, copies: &[Concept]) {
        for node in self.nodes().filter(|&node| !self.typical_groups(node).is_empty()) {
            let (iri, word) = match node.classes().next().filter(|_| node.index() != 0) {
                Some(class) => (class.iri(), class.word()),
                None => ("Thing", "Thing"),
            };
            let mut text = format!("{iri}-typical");
            while self.ontology.names.find(&text).or(target.names.find(&text)).is_some() {
                text.push('_');
            }
            let (name, datatype) = (target.names.declare(&text, Kind::Class), target.names.intern(XSD_STRING));
            target.add_label(name, Literal { lexical: format!("typical {word}").into(), datatype, language: None });
            let class = target.concepts.class(name);
            for sup in [node].into_iter().chain(self.typical_parents(node)).filter(|sup| sup.index() != 0) {
                target.add(Axiom::SubClass(class, copies[sup.index()]), false, Position::default());
            }
        }
    }
}

impl Reasoner {
    /// Computes the hierarchy, and what each class usually is under a semantics that ranks.
    ///
    /// ```
    /// use ceteris::{KnowledgeBase, Reasoner, Semantics};
    ///
    /// let mut reasoner = Reasoner::new(KnowledgeBase::parse("Robin isa Bird\n Bird usually Flier")?);
    /// let hierarchy = reasoner.classify_under(Semantics::Rational)?;
    /// let usual = hierarchy.typical_parents(hierarchy.node_of("Robin").unwrap());
    /// assert_eq!(Vec::from_iter(usual[0].classes().map(|class| class.name())), ["Flier"]);
    /// # Ok::<(), ceteris::Error>(())
    /// ```
    pub fn classify_under(&mut self, semantics: Semantics) -> Result<Hierarchy<'_>> {
        self.classify_under_with_progress(semantics, &|_, _| {})
    }

    /// As [`classify_under`](Self::classify_under), with progress as for
    /// [`classify_with_progress`](Self::classify_with_progress). The steps are counted twice, the strict ones first.
    pub fn classify_under_with_progress(
        &mut self,
        semantics: Semantics,
        progress: &(dyn Fn(usize, usize) + Sync),
    ) -> Result<Hierarchy<'_>> {
        let Ok(Family::Ranking(closure)) = semantics.family(false) else {
            let ranking = Semantics::all().filter(|other| matches!(other.family(false), Ok(Family::Ranking(_))));
            let names: Vec<&str> = ranking.map(Semantics::name).collect();
            let message = format!("{semantics} gives no typical superclasses: that takes one of {}", names.join(", "));
            return Err(Error::new(ErrorKind::Invalid, message));
        };
        let (classes, is_exact) = self.prepare_classes(&[], true)?;
        let taxonomy = self.take_taxonomy(classes, progress)?;
        let (theory, ontology) = self.theory()?;
        let typical = typical_superclasses(theory, ontology, &taxonomy, closure, progress);
        let taxonomy = self.taxonomy.insert(taxonomy);
        Ok(Hierarchy { ontology: &self.kb.ontology, taxonomy, is_exact, typical: Some((semantics, typical?)) })
    }
}

fn typical_superclasses(
    theory: &mut Theory,
    ontology: &mut Ontology,
    taxonomy: &Taxonomy,
    closure: Closure,
    progress: &(dyn Fn(usize, usize) + Sync),
) -> Result<Typical> {
    if theory.oracle.defaults().is_empty() {
        return Ok(Typical::new());
    }
    let mut groups_of = vec![None; ontology.concepts.len()];
    taxonomy.classes.iter().zip(&taxonomy.group_of).for_each(|(class, &group)| groups_of[class.index()] = group);
    let subject =
        |group: usize| taxonomy.groups[group].members.first().map_or(Concept::THING, |&m| taxonomy.classes[m as usize]);
    // Parents come before their children, so one pass from the end strikes out all that are strictly above.
    let beyond_strict = |group: usize, classes: Vec<Concept>| -> Box<[u32]> {
        let mut above: Vec<u32> = classes.iter().filter_map(|class| *groups_of.get(class.index())?).collect();
        above.sort_unstable();
        above.dedup();
        let mut is_strict: Vec<bool> = above.iter().map(|&other| other == 0 || other as usize == group).collect();
        for position in (0..above.len()).rev() {
            if is_strict[position] {
                let parents = taxonomy.groups[above[position] as usize].parents.iter();
                parents.filter_map(|parent| above.binary_search(parent).ok()).for_each(|at| is_strict[at] = true);
            }
        }
        above.into_iter().zip(is_strict).filter_map(|(other, is_strict)| (!is_strict).then_some(other)).collect()
    };
    // Most classes keep every default, and for those the closures agree.
    let (groups, ranks) = (Vec::from_iter(0..taxonomy.groups.len()), &theory.ranks);
    let unexceptional = theory.oracle.map(&groups, &|done| progress(done, groups.len()), |oracle, &group| {
        let (class, all) = ([subject(group)], |default: usize| ranks.is_at_least(default, 0));
        Ok(oracle.subsumers(ontology, Problem::of(&class).with(&all))?.map(|classes| beyond_strict(group, classes)))
    })?;
    let settle = |(group, found): (usize, Option<Box<[u32]>>)| match found {
        Some(found) if closure != Closure::Ranked || found.is_empty() => Ok(found),
        _ => Ok(beyond_strict(group, theory.typical_classes(ontology, subject(group), closure)?.unwrap_or_default())),
    };
    unexceptional.into_iter().enumerate().map(settle).collect()
}
