//! The logics, and the one table of what each takes, restricts and demands of a frame.

use std::fmt;

use super::Features;

/// A relevance logic.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Logic {
    /// Anderson and Belnap's logic of relevant implication.
    #[default]
    R,
    /// R without the distribution of ∧ over ∨.
    LR,
    /// Entailment, for implicational sequents.
    E,
    /// Ticket entailment, for implicational sequents.
    T,
    /// R without contraction, for implicational sequents.
    RW,
    /// R with mingle.
    RM,
}

/// Which sequents a logic is defined for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    Everything,
    Implication,
    /// → ∧ ∨ ∘ and classical ¬.
    Sugihara,
}

/// How a logic narrows the Fitch rules of R.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Restriction {
    /// Only implications may be cited from outside a subproof.
    Necessity,
    /// In →E, the greatest index of the implication is at most that of the antecedent.
    Ticket,
    /// In →E, the two sets of indices are disjoint.
    Linearity,
}

/// What a logic asks of a frame, beyond what they all ask.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Postulate {
    /// Rabc gives R²abbc.
    Contraction,
    /// Each a has a normal o with Raoa.
    Assertion,
    /// Rabc gives Rbac.
    Permutation,
    /// Rabc gives a ≤ c or b ≤ c.
    Mingle,
}

#[derive(Clone, Copy, Debug)]
pub struct Traits {
    pub name: &'static str,
    pub gloss: &'static str,
    pub language: Language,
    pub distribution: bool,
    pub restriction: Option<Restriction>,
    pub postulates: &'static [Postulate],
}

impl Logic {
    /// No logic comes before a weaker one.
    pub(crate) const ALL: [Self; 6] = [Self::T, Self::E, Self::RW, Self::LR, Self::R, Self::RM];

    #[rustfmt::skip]
    pub(crate) fn traits(self) -> Traits {
        use {Language::*, Postulate::*, Restriction::*};
        let (name, gloss, language, distribution, restriction, postulates): (_, _, _, _, _, &[_]) = match self {
            Self::T  => ("T",  "ticket entailment",      Implication, true,  Some(Ticket),    &[Contraction]),
            Self::E  => ("E",  "entailment",             Implication, true,  Some(Necessity), &[Contraction, Assertion]),
            Self::RW => ("RW", "R without contraction",  Implication, true,  Some(Linearity), &[Permutation]),
            Self::LR => ("LR", "R without distribution", Everything,  false, None,            &[Contraction, Permutation]),
            Self::R  => ("R",  "relevant implication",   Everything,  true,  None,            &[Contraction, Permutation]),
            Self::RM => ("RM", "R with mingle",          Sugihara,    true,  None,            &[Contraction, Permutation, Mingle]),
        };
        Traits { name, gloss, language, distribution, restriction, postulates }
    }

    pub(crate) fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|logic| logic.traits().name.eq_ignore_ascii_case(name))
    }

    /// Whether its proofs are the paper's sequent derivations, which are runs of a machine.
    pub(crate) fn has_sequents(self) -> bool {
        self.traits().language == Language::Everything
    }

    pub(crate) fn demands(self, postulate: Postulate) -> bool {
        self.traits().postulates.contains(&postulate)
    }
}

impl fmt::Display for Logic {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.pad(self.traits().name)
    }
}

impl Language {
    /// The first sign of a sequent that lies outside the language.
    pub fn lacks(self, features: Features) -> Option<&'static str> {
        let takes: &[&str] = match self {
            Self::Everything => return None,
            Self::Implication => &[],
            Self::Sugihara => &["∧", "∨", "∘", "¬"],
        };
        features.signs().find(|sign| !takes.contains(sign))
    }

    pub fn description(self) -> &'static str {
        match self {
            Self::Everything => "every sequent",
            Self::Implication => "only atoms and →",
            Self::Sugihara => "only atoms, →, ∧, ∨, ∘ and classical ¬",
        }
    }
}
