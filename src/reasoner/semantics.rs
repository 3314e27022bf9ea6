//! The semantics, and their names.

use std::fmt;
use std::str::FromStr;

use crate::{Error, ErrorKind};

/// What `usually` and `presumably` mean. It parses from, and displays as, its name on the command line.
///
/// ```
/// use ceteris::Semantics;
///
/// assert_eq!("presumptive".parse(), Ok(Semantics::Lexicographic));
/// assert_eq!(Semantics::SystemW.to_string(), "system-w");
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Semantics {
    /// What holds in every ranked model. It inherits nothing that an irrelevant detail could upset.
    Ranked,
    /// Prototypical reasoning: an exceptional class loses all the defaults of the ranks that it conflicts with.
    #[default]
    Rational,
    /// As rational, but only defaults that take part in a conflict are lost.
    RelevantBasic,
    /// As rational, but only the most general defaults of each conflict are lost.
    RelevantMinimal,
    /// As lexicographic, comparing the sets of violated defaults and not their sizes.
    SystemW,
    /// Presumptive reasoning: as few defaults as possible are violated, the most specific first.
    Lexicographic,
    /// Paths in an inheritance network: what every extension supports.
    Inheritance,
    /// Paths in an inheritance network, where both sides of a conflict are dropped.
    InheritanceBlocking,
    /// Reiter's default logic.
    Reiter,
    /// Default logic in which an applied default is never taken back.
    Inflationary,
    /// As inflationary, but a default must not contradict its own justifications.
    Cautious,
}

impl Semantics {
    /// Every semantics.
    pub fn all() -> impl Iterator<Item = Self> {
        use Semantics::*;
        let closures = [Ranked, Rational, RelevantBasic, RelevantMinimal, SystemW, Lexicographic];
        closures.into_iter().chain([Inheritance, InheritanceBlocking, Reiter, Inflationary, Cautious])
    }

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Semantics::Ranked => "ranked",
            Semantics::Rational => "rational",
            Semantics::RelevantBasic => "relevant-basic",
            Semantics::RelevantMinimal => "relevant-minimal",
            Semantics::SystemW => "system-w",
            Semantics::Lexicographic => "lexicographic",
            Semantics::Inheritance => "inheritance",
            Semantics::InheritanceBlocking => "inheritance-blocking",
            Semantics::Reiter => "reiter",
            Semantics::Inflationary => "inflationary",
            Semantics::Cautious => "cautious",
        }
    }

    /// Its other name, if it has one.
    pub fn alias(self) -> Option<&'static str> {
        match self {
            Semantics::Rational => Some("prototypical"),
            Semantics::Lexicographic => Some("presumptive"),
            _ => None,
        }
    }

    /// Whether it has extensions, so that a query can be asked credulously.
    pub fn has_extensions(self) -> bool {
        matches!(self, Semantics::Inheritance | Semantics::Reiter | Semantics::Inflationary | Semantics::Cautious)
    }
}

impl fmt::Display for Semantics {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Semantics {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let is_meant = |semantics: &Self| {
            semantics.alias().into_iter().chain([semantics.name()]).any(|name| name.eq_ignore_ascii_case(text))
        };
        Self::all().find(is_meant).ok_or_else(|| {
            let names: Vec<&str> = Self::all().map(Self::name).collect();
            Error::new(ErrorKind::Invalid, format!("`{text}` is no semantics: expected one of {}", names.join(", ")))
        })
    }
}
