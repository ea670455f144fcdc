//! Remarks on signs that people also use for something else.

use std::fmt;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Note {
    Horseshoe,
    Bang,
    Truth,
    Falsity,
    Bottom,
    Equivalence { conjoined: bool },
    Fission,
    Dots,
    Polish,
}

impl Note {
    pub(super) fn add_to(self, notes: &mut Vec<Self>) {
        if !notes.contains(&self) {
            notes.push(self);
        }
    }
}

impl fmt::Display for Note {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            Self::Horseshoe => "⊃ was read as relevant implication, not the material conditional",
            Self::Bang => "! was read as \"of course\" (may go unused); for negation type ~",
            Self::Truth => "t was read as the truth constant; --no-constants makes it a variable",
            Self::Falsity => "f was read as the falsity constant; --no-constants makes it a variable",
            Self::Bottom => "⊥ was read as the constant f, from which not everything follows",
            Self::Equivalence { conjoined: false } => "A ↔ B was read as the fusion (A → B) ∘ (B → A)",
            Self::Equivalence { conjoined: true } => "A ↔ B was read as (A → B) ∧ (B → A)",
            Self::Fission => "A + B was read as the fission ¬A → B; for disjunction type |",
            Self::Dots => "dots were read as brackets, and bare arrows as grouping to the left",
            Self::Polish => "the word was read as Polish notation: C is →, N is ¬, K is ∧, A is ∨",
        })
    }
}
