//! Remarks on how an input was read, where people also mean something else by it.
//!
//! A note never stops an answer. It is shown beside it, so that the question does not change in
//! silence.
//!
//! For example, `!p -> p` is read with the `!` of linear logic, and gets the note `Bang`, which
//! says that negation is typed `~`.

use std::fmt;
use std::mem::discriminant;

use super::Equivalence;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Note {
    /// `⊃` was read as →.
    Horseshoe,
    /// `⊃` was read as the material conditional.
    Material,
    /// The input has `⊨` in R or LR, where the proof that is shown is of the formula
    /// `A ∧ B ∧ t → C`.
    Preserving,
    /// FDE has put `⊨` for a `⊢` or an arrow.
    FirstDegree,
    /// The arrow is spelled in two ways, as in `p -> q ==> ~q -> ~p`. `as_rule` is the input with
    /// `|=` in place of the arrow that may have been meant as "therefore", if one can be told.
    MixedArrows { spellings: [String; 2], as_rule: Option<String> },
    /// The atom `e`, which algebraists write for `t`.
    NoUnit,
    /// The input has `!`, which programmers write for negation.
    Bang,
    /// The letter `t` was read as a constant.
    Truth,
    /// The letter `f` was read as a constant.
    Falsity,
    /// `⊥` was read as `f`, and not as 0.
    Bottom,
    /// `↔` was read in this way.
    Equivalence(Equivalence),
    /// `A + B` was read as the *fission* `¬A → B`, and not as a disjunction.
    Fission,
    /// Dots were read as brackets.
    Dots,
    /// A bar over an atom was read as negation.
    Overbar,
    /// The input was read as Polish notation.
    Polish,
    /// An atom such as `Γ`, which usually stands for a list of premises.
    List(String),
    /// An atom that looks like a constant for truth.
    NoTruth(String),
    /// An atom that looks like a constant for falsity.
    NoFalsity(String),
    /// An atom that looks like a formula without its spaces, and that formula.
    Unspaced { atom: String, spaced: String },
    /// An atom that looks like Polish notation. `lacking` counts its missing operands, which for
    /// `CCpq` is 1, and is negative if some are left over.
    NotPolish { atom: String, lacking: isize },
    /// With its arrows grouped to the left, as in this text, the input would be provable.
    Regrouped(String),
}

impl Note {
    /// Adds this note to the list unless that has a note of the same variant. Returns whether it
    /// was added.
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
        match self {
            Self::Horseshoe => {
                write!(out, "⊃ was read as relevant implication, not the material conditional")
            }
            Self::Material => write!(out, "A ⊃ B was read as the material conditional, ¬A ∨ B"),
            Self::Preserving => write!(
                out,
                "A, B ⊨ C says that truth is preserved. A proof of it is one of A ∧ B ∧ t → C"
            ),
            Self::FirstDegree => {
                write!(out, "FDE has no implication, and reads ⊢ or one outermost → as ⊨")
            }
            Self::MixedArrows { spellings: [one, other], as_rule } => {
                let advice =
                    as_rule.as_deref().unwrap_or("|= between its premises and its conclusion");
                write!(
                    out,
                    "{one} and {other} were both read as implication; for a rule type {advice}"
                )
            }
            Self::NoUnit => write!(
                out,
                "e was read as an atom; the constant that is the unit of fusion is typed t"
            ),
            Self::Bang => {
                write!(out, "! was read as \"of course\" (may go unused); for negation type ~")
            }
            Self::Truth => {
                write!(out, "t was read as the truth constant; --no-constants makes it a variable")
            }
            Self::Falsity => write!(
                out,
                "f was read as the falsity constant; --no-constants makes it a variable"
            ),
            Self::Bottom => write!(
                out,
                "⊥ was read as the constant f, from which not everything follows; for what \
                 implies everything type 0"
            ),
            Self::Equivalence(Equivalence::Fusion) => {
                write!(out, "A ↔ B was read as the fusion (A → B) ∘ (B → A)")
            }
            Self::Equivalence(Equivalence::Conjunction) => {
                write!(out, "A ↔ B was read as (A → B) ∧ (B → A)")
            }
            Self::Fission => {
                write!(out, "A + B was read as the fission ¬A → B; for disjunction type |")
            }
            Self::Dots => {
                write!(out, "dots were read as brackets, and bare arrows as grouping to the left")
            }
            Self::Overbar => write!(out, "a bar over an atom was read as its negation"),
            Self::Polish => {
                write!(out, "the word was read as Polish notation: C is →, N is ¬, K is ∧, A is ∨")
            }
            Self::List(atom) => write!(
                out,
                "{atom} was read as one atom, not as a list of premises; write the premises out, \
                 or leave it away"
            ),
            Self::NoTruth(atom) => write!(
                out,
                "{atom} was read as an atom; the constants are typed t, or \\top for what \
                 everything implies"
            ),
            Self::NoFalsity(atom) => write!(
                out,
                "{atom} was read as an atom; the constants are typed f, or 0 for what implies \
                 everything"
            ),
            Self::Unspaced { atom, spaced } => {
                write!(out, "{atom} was read as one atom; for a formula type {spaced}")
            }
            Self::NotPolish { atom, lacking } => {
                // `lacking` counts the missing operands, and is negative if some are left over.
                let fault = match *lacking {
                    0 => "it would have to be the whole input, and well-formed".into(),
                    1 => "it lacks a letter; add it".into(),
                    2.. => format!("it lacks {lacking} letters; add them"),
                    _ => "it has letters left over; add a connective, or drop them".into(),
                };
                write!(out, "{atom} was read as one atom. As Polish notation {fault}")
            }
            Self::Regrouped(text) => write!(
                out,
                "arrows were read as grouping to the right. Anderson and Belnap group them to the \
                 left, and so read it is provable: type {text}"
            ),
        }
    }
}
