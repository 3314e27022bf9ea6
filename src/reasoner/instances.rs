//! The named individuals that are in a class, certainly or by default.

use super::{Answer, Family, Reasoner, Semantics};
use crate::formats::Renderer;
use crate::model::{Concept, Kind, Name, Ontology, Question};
use crate::{Error, ErrorKind, Location, Result};

/// What messages call a concept that has no file.
const CONCEPT: &str = "<concept>";

/// The members of a class, in the order of their first mention.
#[non_exhaustive]
pub struct Instances<'a> {
    /// Those for which `inst-of` holds.
    pub certain: Vec<Individual<'a>>,
    /// The others for which `presumably` holds.
    pub presumed: Vec<Individual<'a>>,
    /// False if an unsupported axiom could add certain members, or change the presumed ones.
    pub is_exact: bool,
}

/// A named individual.
#[derive(Clone, Copy)]
pub struct Individual<'a> {
    ontology: &'a Ontology,
    name: Name,
}

impl<'a> Individual<'a> {
    /// Its full IRI, or its plain name where the format has no IRIs.
    pub fn iri(&self) -> &'a str {
        self.ontology.names.text(self.name)
    }

    /// The shortest readable way to name it in a query.
    pub fn name(&self) -> String {
        Renderer::new(self.ontology).name(self.name)
    }
}

impl Reasoner {
    /// The certain and the presumed members of a concept, in `.kb` syntax or as an s-expression.
    ///
    /// ```
    /// use ceteris::{KnowledgeBase, Reasoner, Semantics};
    ///
    /// let kb = KnowledgeBase::parse("Bird usually Flies\n tweety inst-of Bird\n concorde inst-of Flies")?;
    /// let mut reasoner = Reasoner::new(kb);
    /// let fliers = reasoner.instances("Flies", Semantics::Rational)?;
    /// assert_eq!([fliers.certain[0].name(), fliers.presumed[0].name()], ["concorde", "tweety"]);
    /// # Ok::<(), ceteris::Error>(())
    /// ```
    pub fn instances(&mut self, concept: &str, semantics: Semantics) -> Result<Instances<'_>> {
        let individuals: Vec<Name> = self.kb.ontology.names.of_kind(Kind::Individual).collect();
        let class = self.read_concept(concept)?;
        let (members, is_exact) = match semantics.family(false)? {
            Family::Ranking(closure) => {
                self.require_support(class)?;
                let (theory, ontology) = self.theory()?;
                theory.prepare(ontology, &[class])?;
                let members = theory.members(ontology, &individuals, class, closure)?;
                let doubts = theory.oracle.doubts(ontology, &[class]);
                (members, self.is_exact_despite(&doubts))
            }
            _ => self.ask_each(&individuals, class, semantics)?,
        };
        let ontology = &self.kb.ontology;
        let [certain, presumed] = [true, false].map(|side| {
            members.iter().filter(|member| member.1 == side).map(|&(name, _)| Individual { ontology, name }).collect()
        });
        Ok(Instances { certain, presumed, is_exact })
    }

    fn ask_each(
        &mut self,
        individuals: &[Name],
        class: Concept,
        semantics: Semantics,
    ) -> Result<(Vec<(Name, bool)>, bool)> {
        let (mut members, mut is_exact) = (Vec::new(), true);
        for &name in individuals {
            for question in [Question::InstanceOf(name, class), Question::Presumably(name, class)] {
                let query = self.parse_at(&Renderer::new(&self.kb.ontology).question(question), CONCEPT, 1)?;
                let answer = self.answer(&query, semantics)?;
                is_exact &= answer != Answer::Unknown;
                if answer == Answer::Yes {
                    members.push((name, question.is_strict()));
                    break;
                }
            }
        }
        Ok((members, is_exact))
    }

    /// Reads a concept that stands alone.
    pub(super) fn read_concept(&mut self, text: &str) -> Result<Concept> {
        let (concept, warnings) = self.parser.concept(&mut self.kb.ontology, text, CONCEPT, 1)?;
        self.warnings.extend(warnings);
        self.check_quantifiers(&[concept], Some(Location::on_line(CONCEPT, 1)))?;
        Ok(concept)
    }

    /// Fails unless the oracle decides this concept.
    pub(super) fn require_support(&mut self, concept: Concept) -> Result<()> {
        let (theory, ontology) = self.theory()?;
        let refusal = |flaw| Err(Error::new(ErrorKind::Undecided, format!("the concept is not supported: {flaw}")));
        theory.oracle.concept_flaw(ontology, concept).map_or(Ok(()), refusal)
    }
}
