//! Remarks on how an input was read, where people also mean something else by it.

use std::fmt;

use super::Equivalence;
use std::mem::discriminant;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Note {
    Horseshoe,
    Material,
    /// `⊨`, where proofs are those of one formula.
    Preserving,
    /// FDE has put `⊨` for a `⊢` or an arrow.
    FirstDegree,
    /// Two spellings of the arrow, and the input with `|=` for the one that may have been meant as a rule.
    MixedArrows {
        spellings: [String; 2],
        as_rule: Option<String>,
    },
    /// The atom `e`, which algebraists write for `t`.
    NoUnit,
    Bang,
    Truth,
    Falsity,
    Bottom,
    Equivalence(Equivalence),
    Fission,
    Dots,
    Overbar,
    Polish,
    /// An atom that usually stands for a list of premises.
    List(String),
    NoTruth(String),
    NoFalsity(String),
    Unspaced {
        atom: String,
        spaced: String,
    },
    NotPolish {
        atom: String,
        lacking: isize,
    },
    /// With its arrows grouped to the left, as in this text, the input would be provable.
    Regrouped(String),
}

impl Note {
    /// Returns whether it was added, as it is unless there is one of its kind already.
    pub fn add_to(self, notes: &mut Vec<Self>) -> bool {
        let is_new = notes.iter().all(|note| discriminant(note) != discriminant(&self));
        if is_new {
            notes.push(self);
        }
        is_new
    }
}

impl fmt::Display for Note {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            Self::List(atom) => {
                return write!(out, "{atom} was read as one atom, not as a list of premises; write the premises out, or leave it away");
            }
            Self::NoTruth(atom) => return write!(out, "{atom} was read as an atom; the constants are typed t, or \\top for what everything implies"),
            Self::NoFalsity(atom) => return write!(out, "{atom} was read as an atom; the constants are typed f, or 0 for what implies everything"),
            Self::Unspaced { atom, spaced } => return write!(out, "{atom} was read as one atom; for a formula type {spaced}"),
            Self::NotPolish { atom, lacking } => {
                let fault = match *lacking {
                    0 => "it would have to be the whole input, and well-formed".into(),
                    1 => "it lacks a letter; add it".into(),
                    2.. => format!("it lacks {lacking} letters; add them"),
                    _ => "it has letters left over; add a connective, or drop them".into(),
                };
                return write!(out, "{atom} was read as one atom. As Polish notation {fault}");
            }
            Self::Regrouped(text) => {
                return write!(out, "arrows were read as grouping to the right. Anderson and Belnap group them to the left, and so read it is provable: type {text}");
            }
            Self::MixedArrows { spellings: [one, other], as_rule } => {
                let advice = as_rule.as_deref().unwrap_or("|= between its premises and its conclusion");
                return write!(out, "{one} and {other} were both read as implication; for a rule type {advice}");
            }
            Self::FirstDegree => "FDE has no implication, and reads ⊢ or one outermost → as ⊨",
            Self::NoUnit => "e was read as an atom; the constant that is the unit of fusion is typed t",
            Self::Horseshoe => "⊃ was read as relevant implication, not the material conditional",
            Self::Material => "A ⊃ B was read as the material conditional, ¬A ∨ B",
            Self::Preserving => "A, B ⊨ C says that truth is preserved. A proof of it is one of A ∧ B ∧ t → C",
            Self::Bang => "! was read as \"of course\" (may go unused); for negation type ~",
            Self::Truth => "t was read as the truth constant; --no-constants makes it a variable",
            Self::Falsity => "f was read as the falsity constant; --no-constants makes it a variable",
            Self::Bottom => "⊥ was read as the constant f, from which not everything follows; for what implies everything type 0",
            Self::Equivalence (Equivalence::Fusion) => "A ↔ B was read as the fusion (A → B) ∘ (B → A)",
            Self::Equivalence (Equivalence::Conjunction) => "A ↔ B was read as (A → B) ∧ (B → A)",
            Self::Fission => "A + B was read as the fission ¬A → B; for disjunction type |",
            Self::Dots => "dots were read as brackets, and bare arrows as grouping to the left",
            Self::Overbar => "a bar over an atom was read as its negation",
            Self::Polish => "the word was read as Polish notation: C is →, N is ¬, K is ∧, A is ∨",
        })
    }
}
