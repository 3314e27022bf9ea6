//! A labelled graph, as the writers take it. It knows nothing of logic, and any text may hold any characters.

#[derive(Clone, Debug, Default)]
pub(crate) struct Graph {
    /// Above the picture.
    pub heading: Option<String>,
    pub nodes: Vec<Node>,
    pub edges: Vec<Edge>,
    /// What each look of an edge means.
    pub legend: Vec<(Style, String)>,
    /// Below the picture.
    pub notes: Vec<String>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Node {
    pub label: String,
    /// In small print below the label.
    pub aside: Option<String>,
    /// Shown on hovering.
    pub detail: Option<String>,
    pub outline: Outline,
    pub is_highlighted: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Outline {
    #[default]
    Box,
    Round,
    Faint,
}

/// From a lower node to a higher one, each as its index.
#[derive(Clone, Debug, Default)]
pub(crate) struct Edge {
    pub from: usize,
    pub to: usize,
    pub style: Style,
    pub pull: Pull,
    pub label: Option<String>,
    /// Colours the label: see [`Edge::tint`].
    pub level: Option<u32>,
    /// Shown on hovering.
    pub detail: Option<String>,
}

/// How much an edge insists on pointing up. In a cycle, the weakest gives way.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Pull {
    None,
    Weak,
    #[default]
    Strong,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Style {
    pub line: Line,
    /// Red, and crossed by a bar.
    pub is_negative: bool,
    /// With a head at each end.
    pub is_mutual: bool,
    pub mark: Mark,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum Line {
    #[default]
    Solid,
    Dashed,
    Dotted,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Mark {
    #[default]
    None,
    Defeated,
    Winning,
}

pub(super) const INK: &str = "#24303f";
pub(super) const FAINT_INK: &str = "#66717f";

impl Node {
    /// The colours of its inside and of its border.
    pub(super) fn colours(&self) -> (&'static str, &'static str) {
        match self.outline {
            _ if self.is_highlighted => ("#fff3bf", "#9a7400"),
            Outline::Box => ("#eaf1fb", "#5578a8"),
            Outline::Round => ("#f3ecfa", "#8566ab"),
            Outline::Faint => ("#f8f9fa", "#b4bcc6"),
        }
    }
}

impl Edge {
    /// The background of its label. The levels past the palette share its last colour, but for the very highest.
    pub(super) fn tint(&self) -> &'static str {
        const LEVELS: [&str; 6] = ["#e3f0ff", "#bcd9ff", "#c9bfff", "#ebb8f2", "#ffb8d2", "#ffbfa8"];
        match self.level {
            None => "#ffffff",
            Some(u32::MAX) => "#c9ced6",
            Some(level) => LEVELS[(level as usize).min(LEVELS.len() - 1)],
        }
    }
}

impl Style {
    pub(super) fn colour(self) -> &'static str {
        match self.line {
            _ if self.is_negative => "#c22a2a",
            Line::Dotted => FAINT_INK,
            _ => INK,
        }
    }

    /// The colour and the width of the band behind a marked edge. They differ in width too, for readers without colour.
    pub(super) fn band(self) -> Option<(&'static str, u32)> {
        match self.mark {
            Mark::None => None,
            Mark::Defeated => Some(("#ffd29c", 7)),
            Mark::Winning => Some(("#8ee0b0", 12)),
        }
    }
}
