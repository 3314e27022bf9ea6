//! Lists extensions one at a time. Each is a choice for every block, and the last block turns fastest.

use hashbrown::{HashMap, HashSet};

use super::encoding::Encoding;
use super::refine::{Checker, claims};
use super::search::Search;
use super::theory::{Home, Subject, Theory};
use super::{Kind, Strict};
use crate::formats::Renderer;
use crate::model::Concept;
use crate::{Location, Result};

/// The extensions of a default theory, each found when it is asked for. It ends after an error.
///
/// ```
/// use ceteris::{KnowledgeBase, Reasoner, Semantics};
///
/// let kb = KnowledgeBase::parse(
///     "default Quaker : Pacifist / Pacifist
///      Republican usually not Pacifist
///      nixon inst-of Quaker and Republican",
/// )?;
/// let mut reasoner = Reasoner::new(kb);
/// let mut conclusions = Vec::new();
/// for extension in reasoner.extensions(Semantics::Reiter)? {
///     conclusions.push(extension?.defaults()[0].consequent().to_string());
/// }
/// conclusions.sort();
/// assert_eq!(conclusions, ["Pacifist", "not Pacifist"]);
/// # Ok::<(), ceteris::Error>(())
/// ```
pub struct Extensions<'a> {
    theory: &'a mut Theory,
    strict: Strict<'a>,
    is_exact: bool,
    wheels: Vec<Wheel>,
    /// By group and block.
    lists: HashMap<(usize, u32), List>,
    state: State,
}

/// One extension: what follows from the strict axioms and the consequents of its generating defaults.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Extension {
    defaults: Vec<GeneratingDefault>,
    is_reiter: bool,
}

/// A default, applied to an individual.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct GeneratingDefault {
    axiom: String,
    location: Location,
    individual: Option<String>,
    consequent: String,
}

#[derive(PartialEq, Eq)]
enum State {
    Fresh,
    Turning,
    Done,
}

/// A block for one use of its group, and which of its extensions is chosen.
struct Wheel {
    home: Home,
    block: u32,
    chosen: usize,
}

/// The extensions of a block that have been found.
#[derive(Default)]
struct List {
    parts: Vec<Part>,
    /// Kept only while more are likely to be wanted.
    search: Option<Search>,
    is_complete: bool,
}

struct Part {
    signature: Vec<bool>,
    order: Vec<u32>,
    is_reiter: bool,
}

impl Extension {
    /// Its generating defaults, in an order in which they can be applied.
    pub fn defaults(&self) -> &[GeneratingDefault] {
        &self.defaults
    }

    /// Whether it is an extension in Reiter's sense too.
    pub fn is_reiter(&self) -> bool {
        self.is_reiter
    }
}

impl GeneratingDefault {
    /// The statement in `.kb` syntax.
    pub fn axiom(&self) -> &str {
        &self.axiom
    }

    /// Where it was stated.
    pub fn location(&self) -> &Location {
        &self.location
    }

    /// Whom it is applied to. `None` is the typical instance of the class that was asked about.
    pub fn individual(&self) -> Option<&str> {
        self.individual.as_deref()
    }

    /// The class that it concludes.
    pub fn consequent(&self) -> &str {
        &self.consequent
    }
}

impl<'a> Extensions<'a> {
    /// For the whole theory, which has an extension, or for the blocks with a default for one subject.
    pub(crate) fn new(
        theory: &'a mut Theory,
        mut strict: Strict<'a>,
        about: Option<Subject>,
        is_exact: bool,
    ) -> Result<Self> {
        let mut wheels = Vec::new();
        if let Some(subject) = about {
            let home = theory.extended_home(&mut strict, subject, Concept::THING)?;
            let own = theory.groups[home.group].instances.iter().filter(|instance| instance.member == home.member);
            let mut seen = HashSet::new();
            wheels.extend(own.filter(|one| seen.insert(one.block)).map(|one| Wheel {
                home,
                block: one.block,
                chosen: 0,
            }));
        } else {
            theory.dismiss_guest();
            for &home in theory.homes.iter().filter(|home| home.member == 0) {
                let blocks = 0..theory.groups[home.group].blocks.len() as u32;
                wheels.extend(blocks.map(|block| Wheel { home, block, chosen: 0 }));
            }
        }
        Ok(Self { theory, strict, is_exact, wheels, lists: HashMap::new(), state: State::Fresh })
    }

    /// False if an unsupported axiom could change the list.
    pub fn is_exact(&self) -> bool {
        self.is_exact
    }

    /// Whether the block of a wheel has more than `count` extensions.
    fn has_more(&mut self, wheel: usize, count: usize) -> Result<bool> {
        let Wheel { home, block, .. } = self.wheels[wheel];
        let list = self.lists.entry((home.group, block)).or_default();
        if list.parts.len() <= count && !list.is_complete {
            let (rules, group) = (&mut self.theory.rules, &mut self.theory.groups[home.group]);
            let mut search =
                list.search.take().map_or_else(|| Search::new(&mut self.strict, rules, group, &[block]), Ok)?;
            // Those before the last are excluded already.
            list.parts.last().iter().for_each(|part| search.exclude(&part.signature));
            let Some(found) = search.find(&mut self.strict, rules, group, None)? else {
                list.is_complete = true;
                return Ok(false);
            };
            let signature = search.signature(&found);
            let (mut checker, encodings) = search.inspect(&mut self.strict, &found);
            let reiter = checker.as_reiter(&encodings[0], &found.orders[0])?;
            list.parts.push(Part {
                signature,
                is_reiter: reiter.is_some(),
                order: reiter.unwrap_or(found.orders[0].clone()),
            });
            list.search = (list.parts.len() > 1).then_some(search);
        }
        Ok(list.parts.len() > count)
    }

    fn advance(&mut self) -> Result<Option<Extension>> {
        self.strict.check_budget()?;
        if self.state == State::Fresh {
            for wheel in 0..self.wheels.len() {
                self.has_more(wheel, 0)?;
            }
            return Ok(Some(self.current()));
        }
        for wheel in (0..self.wheels.len()).rev() {
            let next = std::mem::take(&mut self.wheels[wheel].chosen) + 1;
            if self.has_more(wheel, next)? {
                self.wheels[wheel].chosen = next;
                return Ok(Some(self.current()));
            }
        }
        Ok(None)
    }

    fn current(&self) -> Extension {
        let (ontology, mut extension) = (&*self.strict.ontology, Extension { defaults: Vec::new(), is_reiter: true });
        let renderer = Renderer::new(ontology);
        for &Wheel { home, block, chosen } in &self.wheels {
            let (group, part) = (&self.theory.groups[home.group], &self.lists[&(home.group, block)].parts[chosen]);
            extension.is_reiter &= part.is_reiter;
            for &step in &part.order {
                let instance = group.instances[group.blocks[block as usize].instances[step as usize] as usize];
                let (schema, statement) = &self.theory.rules.defaults[instance.default as usize];
                let statement = &ontology.statements[*statement as usize];
                let name = group.name(home, instance.member);
                extension.defaults.push(GeneratingDefault {
                    axiom: renderer.statement(statement),
                    location: ontology.location(statement.position),
                    individual: name.map(|name| renderer.name(name)),
                    consequent: renderer.concept(schema.consequent),
                });
            }
        }
        extension
    }
}

impl Iterator for Extensions<'_> {
    type Item = Result<Extension>;

    fn next(&mut self) -> Option<Self::Item> {
        let next = if self.state == State::Done { None } else { self.advance().transpose() };
        self.state = if matches!(next, Some(Ok(_))) { State::Turning } else { State::Done };
        next
    }
}

impl Checker<'_, '_> {
    /// If an extension is one of Reiter's, the defaults that generate it as such. They need not be those that were
    /// applied: an inflationary step that lost its justification may have concluded what follows anyway.
    fn as_reiter(&mut self, encoding: &Encoding, applied: &[u32]) -> Result<Option<Vec<u32>>> {
        if encoding.kind == Kind::Reiter {
            return Ok(Some(applied.to_vec()));
        }
        let guess = self.guess;
        let holds = |formula: usize| guess.holds(encoding.held(formula));
        let steps = || (0..).zip(&encoding.steps);
        let applicable =
            steps().filter(|(_, step)| holds(step.prerequisite) && !step.denials.iter().any(|&d| holds(d)));
        let generating: Vec<u32> = applicable.map(|(index, _)| index).collect();
        let (order, stuck) = self.ground(encoding, generating.clone())?;
        if !stuck.is_empty() || order.iter().any(|&step| !holds(encoding.steps[step as usize].consequent)) {
            return Ok(None);
        }
        for &step in applied {
            let formula = &encoding.formulas[encoding.steps[step as usize].consequent];
            let Some(basis) = &formula.basis else { continue };
            let given = claims(basis, |source| generating.binary_search(&source.step).is_ok());
            if self.derive(&basis.premises, &given, formula.goal.term)?.is_none() {
                return Ok(None);
            }
        }
        Ok(Some(order))
    }
}
