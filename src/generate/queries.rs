//! Adds the individuals to a grown hierarchy, and draws queries with their answers.

use fastrand::Rng;

use super::skeleton::{Class, ancestors, inherited};
use super::wording::Wording;
use super::{Fragment, Generated, Hierarchy, index};
use crate::{Budget, Result};

const SEMANTICS: [&str; 3] = ["rational", "lexicographic", "system-w"];

pub(super) fn finish(
    settings: &Hierarchy,
    classes: &[Class],
    mut wording: Wording,
    mut random: Rng,
    budget: &Budget,
) -> Result<Generated> {
    let mut types = Vec::new();
    for individual in 0..settings.individuals {
        budget.check()?;
        let class = index(&mut random, classes);
        push_line!(wording.text, "a{individual} inst-of C{class}");
        // With one predecessor at most, no individual passes anything from one neighbour on to another.
        if settings.fragment.has_roles() && individual > 0 && random.bool() {
            let role = wording.role();
            push_line!(wording.text, "{role}(a{}, a{individual})", random.u32(..individual));
        }
        types.push(class);
    }
    let mut out = Generated::default();
    for _ in 0..settings.queries {
        budget.check()?;
        let subject = match types.is_empty() {
            true => Subject::class(classes, settings.fragment, &mut random),
            false => Subject::individual(&types, &mut random),
        };
        subject.ask(classes, &wording, &mut random, &mut out);
    }
    Ok(Generated { statements: wording.text, ..out })
}

/// The left side of a query.
struct Subject {
    classes: Vec<usize>,
    certainly: String,
    usually: String,
    semantics: &'static [&'static str],
}

impl Subject {
    fn class(classes: &[Class], fragment: Fragment, random: &mut Rng) -> Self {
        let (first, second) = (index(random, classes), index(random, classes));
        let joined =
            fragment != Fragment::Network && first != second && classes[first].branch == classes[second].branch;
        let (text, classes) = match joined {
            true => (format!("C{first} and C{second}"), vec![first, second]),
            false => (format!("C{first}"), vec![first]),
        };
        Self { classes, certainly: format!("{text} isa"), usually: format!("{text} usually"), semantics: &SEMANTICS }
    }

    fn individual(types: &[usize], random: &mut Rng) -> Self {
        let individual = index(random, types);
        Self {
            classes: vec![types[individual]],
            certainly: format!("a{individual} inst-of"),
            usually: format!("a{individual} presumably"),
            semantics: &SEMANTICS[..2],
        }
    }

    /// Mostly asks for a feature that the subject inherits, and else for a superclass.
    fn ask(&self, classes: &[Class], wording: &Wording, random: &mut Rng, out: &mut Generated) {
        let inherited = inherited(classes, &self.classes);
        let (query, answers) = if inherited.0.is_empty() || random.f64() < 0.1 {
            let above = ancestors(classes, &self.classes);
            let class = if random.bool() { above[index(random, &above)] } else { index(random, classes) };
            (format!("{} C{class}", self.certainly), [above.contains(&class); 3])
        } else {
            let (_, mut pole) = inherited.0[index(random, &inherited.0)];
            if random.f64() < 0.2 {
                let stranger = classes[index(random, classes)].defaults.first();
                pole = stranger.copied().unwrap_or(pole);
            }
            let answers = [inherited.rational(pole), inherited.lexicographic(pole), inherited.system_w(pole)];
            (format!("{} {}", self.usually, wording.pole(pole)), answers)
        };
        out.ask(&query, self.semantics.iter().copied().zip(answers));
    }
}
