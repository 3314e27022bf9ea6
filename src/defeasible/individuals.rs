//! What named individuals presumably are: what holds wherever their scores are Pareto-minimal.

use hashbrown::{HashMap, HashSet};

use super::circle::Circle;
use super::pareto::{Contest, Released};
use super::{Closure, Normal, Theory, settled};
use crate::model::{Concept, Name, Ontology};
use crate::{Error, ErrorKind, Result};

/// In a circle of more than so many, a few models are made to answer for all of them. The tests have few individuals.
const CROWD: usize = if cfg!(test) { 1 } else { 16 };

/// Whether an individual is in a class certainly, and whether presumably, as far as that is known.
type Verdicts = [Option<bool>; 2];

impl Closure {
    /// Fails unless it gives individuals a score.
    pub fn scores_individuals(self) -> Result<()> {
        if matches!(self, Closure::Rational | Closure::Lexicographic) {
            return Ok(());
        }
        let message = "this semantics does not apply defaults to individuals: `presumably` takes rational, \
            lexicographic, inheritance, inheritance-blocking, reiter, inflationary or cautious";
        Err(Error::new(ErrorKind::Invalid, message))
    }
}

impl Theory {
    /// Whether `individual presumably class` holds. The class must have been prepared.
    pub fn presumably(
        &mut self,
        ontology: &mut Ontology,
        individual: Name,
        class: Concept,
        closure: Closure,
    ) -> Result<bool> {
        closure.scores_individuals()?;
        let is_literal = settled::is_literal(ontology, class);
        if is_literal && let Some(known) = self.recall(ontology, individual, class, closure)? {
            return Ok(known);
        }
        let company = match self.circle(ontology, &[individual], Some(!class))? {
            Circle::Alone(subject) => return self.usually(ontology, subject, class, closure),
            Circle::Among(company) => company,
        };
        if is_literal && company.weighed.len() > CROWD && !self.settled.contains_key(&(individual, closure)) {
            self.settle(ontology, company.clone(), closure)?;
            if let Some(known) = self.recall(ontology, individual, class, closure)? {
                return Ok(known);
            }
        }
        let mut contest = Contest::new(self, ontology, company, closure);
        let denial = contest.assertion(individual, !class);
        Ok(contest.minimal_with(denial)?.is_none())
    }

    /// A Pareto-minimal model in which the individual is in the prepared class `also`, if there is one: the defaults
    /// that each individual keeps there, for those that matter. The individual itself comes first.
    pub fn presumed_with(
        &mut self,
        ontology: &mut Ontology,
        individual: Name,
        also: Concept,
        closure: Closure,
    ) -> Result<Option<Vec<(Name, Normal)>>> {
        closure.scores_individuals()?;
        match self.circle(ontology, &[individual], Some(also))? {
            Circle::Alone(subject) => {
                // Of the lexicographically best, those in `also` violate some least set.
                let mut normal = Normal::clone(&*self.floor(ontology, subject, closure)?);
                if self.refute_normal(ontology, &normal, &[also])?.is_some() {
                    return Ok(None);
                }
                for position in (0..normal.excepted.len()).rev() {
                    let default = normal.excepted.remove(position);
                    if self.refute_normal(ontology, &normal, &[also])?.is_some() {
                        normal.excepted.insert(position, default);
                    }
                }
                normal.concepts.truncate(1);
                Ok(Some(vec![(individual, normal)]))
            }
            Circle::Among(company) => {
                let mut contest = Contest::new(self, ontology, company, closure);
                let wanted = contest.assertion(individual, also);
                contest.minimal_with(wanted)?.map(|released| contest.kept(&released, wanted)).transpose()
            }
        }
    }

    /// The class names that an individual is presumably in, sorted.
    pub fn presumed_classes(
        &mut self,
        ontology: &mut Ontology,
        individual: Name,
        closure: Closure,
    ) -> Result<Vec<Concept>> {
        closure.scores_individuals()?;
        let company = match self.circle(ontology, &[individual], None)? {
            Circle::Alone(subject) => return Ok(self.typical_classes(ontology, subject, closure)?.unwrap_or_default()),
            Circle::Among(company) => company,
        };
        let mut contest = Contest::new(self, ontology, company, closure);
        let released = contest.minimal_with(Concept::THING)?.unwrap_or_default();
        contest.refute(&released, &[])?;
        let facts = contest.oracle().facts().filter(|fact| fact.individual == Some(individual));
        let candidates: Vec<Concept> = facts.map(|fact| fact.concept).collect();
        let mut classes = Vec::new();
        for class in candidates {
            if ontology.concepts.as_class(class).is_some() && self.presumably(ontology, individual, class, closure)? {
                classes.push(class);
            }
        }
        classes.sort_unstable();
        Ok(classes)
    }

    /// Those of the individuals that are presumably in a prepared class, each with whether that is certain.
    pub fn members(
        &mut self,
        ontology: &mut Ontology,
        individuals: &[Name],
        class: Concept,
        closure: Closure,
    ) -> Result<Vec<(Name, bool)>> {
        closure.scores_individuals()?;
        let (mut members, mut alone, mut screened) = (Vec::new(), HashMap::new(), HashMap::<Name, Verdicts>::new());
        let mut marked = None;
        for &individual in individuals {
            self.oracle.settings().budget.check()?;
            let verdicts = loop {
                let known = screened.get(&individual).copied();
                if let Some([Some(certain), Some(presumed)]) = known {
                    break [certain, presumed];
                }
                match self.circle(ontology, &[individual], Some(!class))? {
                    Circle::Alone(subject) if alone.contains_key(&subject) => break alone[&subject],
                    Circle::Alone(subject) => {
                        let presumed = self.usually(ontology, subject, class, closure)?;
                        let certain = presumed && self.oracle.subsumes(ontology, class, subject)?;
                        break *alone.entry(subject).or_insert([certain, presumed]);
                    }
                    Circle::Among(company) if company.names.len() > CROWD && known.is_none() => {
                        let (theory, marker) = match ontology.concepts.as_class(class) {
                            Some(_) => (&mut *self, class),
                            None => {
                                let (copy, marker) = marked.get_or_insert_with(|| self.marking(ontology, class));
                                (copy, *marker)
                            }
                        };
                        screened.extend(theory.screen(ontology, &company.names, class, marker, closure)?);
                    }
                    Circle::Among(company) => {
                        let mut contest = Contest::new(self, ontology, company, closure);
                        let (denial, [certain, presumed]) =
                            (contest.assertion(individual, !class), known.unwrap_or_default());
                        let presumed =
                            presumed.map_or_else(|| contest.minimal_with(denial).map(|m| m.is_none()), Ok)?;
                        let certain = certain.or((!presumed).then_some(false));
                        let refuted = || contest.refute_strictly(&[denial]).map(|core| core.is_some());
                        break [certain.map_or_else(refuted, Ok)?, presumed];
                    }
                }
            };
            members.extend(verdicts[1].then_some((individual, verdicts[0])));
        }
        Ok(members)
    }

    /// A copy with a new name that every instance of the class has, so that models show who is in it.
    fn marking(&self, ontology: &mut Ontology, class: Concept) -> (Self, Concept) {
        let marker = ontology.concepts.class(ontology.names.unlisted("member"));
        let (mut copy, unmarked) = (self.clone(), ontology.concepts.and([class, !marker]));
        copy.oracle.assert_empty(unmarked);
        copy.terminology(ontology).empty.push(unmarked);
        (copy, marker)
    }

    /// What a few models show of many individuals: whoever is derived to be in the class is, and whoever is not in it
    /// in some model is not.
    fn screen(
        &mut self,
        ontology: &mut Ontology,
        names: &[Name],
        class: Concept,
        marker: Concept,
        closure: Closure,
    ) -> Result<HashMap<Name, Verdicts>> {
        let mut verdicts: HashMap<Name, Verdicts> = names.iter().map(|&name| (name, [None; 2])).collect();
        let Circle::Among(company) = self.circle(ontology, names, Some(!class))? else { return Ok(verdicts) };
        let mut contest = Contest::new(self, ontology, company, closure);
        // With several minimal vectors, the search for one can cost more than it saves.
        let is_unique = contest.refute(&Released::default(), &[])?.is_none();
        for side in 0..=usize::from(is_unique) {
            let refute = |contest: &mut Contest<'_>, more: &[Concept]| match side {
                0 => contest.refute_strictly(more),
                _ => contest.refute(&Released::default(), more),
            };
            refute(&mut contest, &[])?;
            let marks = contest.oracle().facts().filter(|fact| fact.concept == marker);
            let marks: HashMap<Name, bool> =
                marks.filter_map(|fact| Some((fact.individual?, fact.is_forced))).collect();
            let mut open = Vec::new();
            for &name in names {
                match marks.get(&name) {
                    Some(false) => open.push((name, contest.assertion(name, !class))),
                    mark => verdicts.entry(name).or_default()[side] = Some(mark.is_some()),
                }
            }
            // Those that are in it by a choice are denied together. Whoever gets in the way is left to be asked alone.
            while !open.is_empty()
                && let Some(core) = refute(&mut contest, &Vec::from_iter(open.iter().map(|&(_, denial)| denial)))?
            {
                let blamed: HashSet<Concept> = core.concepts.into_iter().collect();
                open.retain(|(_, denial)| !blamed.contains(denial));
            }
            open.into_iter().for_each(|(name, _)| verdicts.entry(name).or_default()[side] = Some(false));
        }
        for [certain, presumed] in verdicts.values_mut() {
            *presumed = certain.filter(|&is_certain| is_certain).or(*presumed);
            *certain = presumed.filter(|&is_presumed| !is_presumed).or(*certain);
        }
        Ok(verdicts)
    }
}
