//! Words a skeleton in the constructs of a fragment, so that reading it back takes reasoning.
//!
//! No statement here may change what the skeleton entails. `A…` and `B…` serve one link each. The fillers `V…` are all
//! true of one object that is its own successor. `D…` is defined and never used. Only features use the roles `has…`.

use fastrand::Rng;

use super::skeleton::Pole;
use super::{Fragment, index};

const ROLES: u32 = 8;
const FILLER_LEVELS: u32 = 5;
/// The most statements that one call adds.
pub(super) const LONGEST: u32 = 3;

struct Filler {
    parent: usize,
    level: u32,
}

pub(super) struct Wording {
    pub text: String,
    /// How many strict statements `text` has.
    pub strict: u32,
    fragment: Fragment,
    random: Rng,
    fillers: Vec<Filler>,
}

macro_rules! state {
    ($wording:ident, $($statement:literal),+) => {{
        $(push_line!($wording.text, $statement); $wording.strict += 1;)+
    }};
}

impl Wording {
    pub fn new(fragment: Fragment, random: Rng) -> Self {
        Self { text: String::new(), strict: 0, fragment, random, fillers: vec![Filler { parent: 0, level: 0 }] }
    }

    pub fn role(&mut self) -> String {
        format!("r{}", self.random.u32(..ROLES))
    }

    fn filler(&mut self) -> usize {
        index(&mut self.random, &self.fillers)
    }

    /// A random filler above `level`, which is not 0.
    fn filler_above(&mut self, level: u32) -> usize {
        let mut filler = self.filler();
        while self.fillers[filler].level >= level {
            filler = self.fillers[filler].parent;
        }
        filler
    }

    pub fn told_link(&mut self, class: usize, parent: usize) {
        state!(self, "C{class} isa C{parent}");
    }

    /// Makes `parent` a superclass, often by a detour. At most one call for each class.
    pub fn link(&mut self, class: usize, parent: usize) {
        let detours = match self.fragment {
            Fragment::Network => 0,
            Fragment::Conjunction => 1,
            Fragment::El => 2,
            Fragment::Alc => 5,
        };
        if detours == 0 || self.random.f64() < 0.7 {
            return self.told_link(class, parent);
        }
        let (c, p, r, v) = (class, parent, self.role(), self.filler());
        let w = self.fillers[v].parent;
        match self.random.u32(..detours) {
            0 => state!(self, "C{c} isa A{c}", "C{c} isa B{c}", "A{c} and B{c} isa C{p}"),
            1 => state!(self, "C{c} isa {r} some (V{v} and A{c})", "{r} some (V{w} and A{c}) isa C{p}"),
            2 => state!(self, "C{c} isa A{c} or B{c}", "A{c} isa C{p}", "B{c} isa C{p}"),
            3 => state!(self, "C{c} isa {r} some V{v}", "C{c} isa {r} only A{c}", "{r} some (V{w} and A{c}) isa C{p}"),
            _ => state!(self, "C{c} isa C{p} or {r} some (V{v} and A{c})", "C{c} isa {r} only not A{c}"),
        }
    }

    pub fn disjoint(&mut self, class: usize, other: usize) {
        state!(self, "C{class} disjoint C{other}");
    }

    /// May add a filler, or say more of a class or of its parent.
    pub fn embellish(&mut self, class: usize, parent: usize) {
        if !self.fragment.has_roles() {
            return;
        }
        let (c, r, s, v, w) = (class, self.role(), self.role(), self.filler(), self.filler());
        let alc = self.fragment == Fragment::Alc;
        match self.random.u32(..20) {
            0..4 => self.add_filler(),
            4 => state!(self, "D{c} equals C{parent} and {r} some V{v}"),
            5 | 6 if alc => state!(self, "C{c} isa {r} only (V{v} or V{w})"),
            7 if alc => state!(self, "C{c} isa {r} some V{v} or {s} only not V{w}"),
            5..12 => state!(self, "C{c} isa {r} some V{v}"),
            _ => {}
        }
    }

    fn add_filler(&mut self) {
        let (v, parent) = (self.fillers.len(), self.filler_above(FILLER_LEVELS));
        let level = self.fillers[parent].level + 1;
        let (r, w, x) = (self.role(), self.filler_above(level), self.filler());
        self.fillers.push(Filler { parent, level });
        state!(self, "V{v} isa V{parent}");
        match self.random.u32(..20) {
            0..3 => state!(self, "V{v} isa {r} some V{w}"),
            3 => state!(self, "V{v} isa {r} some V{v}"),
            4 | 5 if self.fragment == Fragment::Alc => state!(self, "V{v} isa not V{x} or {r} only V{w}"),
            _ => {}
        }
    }

    /// Whether the poles of a feature conflict only after [`Self::oppose`].
    pub fn opposes_by_statement(&self) -> bool {
        self.fragment == Fragment::El
    }

    pub fn oppose(&mut self, feature: usize) {
        let [yes, no] = [true, false].map(|positive| self.pole(Pole { feature, positive }));
        state!(self, "{no} disjoint {yes}");
    }

    pub fn pole(&self, pole: Pole) -> String {
        let (f, role) = (pole.feature, pole.feature / 4 % ROLES as usize);
        match (self.fragment, f % 4, pole.positive) {
            (Fragment::El, _, false) => format!("NonF{f}"),
            (Fragment::El | Fragment::Alc, 0 | 1, true) => format!("has{role} some F{f}"),
            (Fragment::Alc, 0 | 1, false) => format!("has{role} only not F{f}"),
            (Fragment::Alc, 2, true) => format!("F{f} or G{f}"),
            (Fragment::Alc, 2, false) => format!("not F{f} and not G{f}"),
            (Fragment::Conjunction, 0, true) => format!("F{f} and G{f}"),
            (.., true) => format!("F{f}"),
            (.., false) => format!("not F{f}"),
        }
    }

    pub fn default(&mut self, class: usize, pole: Pole) {
        let pole = self.pole(pole);
        push_line!(self.text, "C{class} usually {pole}");
    }
}
