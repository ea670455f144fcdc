//! Sequents, and the signs that occur in one.

use serde::{Deserialize, Serialize};

use super::formula::{Formula, FormulaId, Formulas};

/// `hypotheses ⊢ goal`, with the hypotheses in the order in which they were typed.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Sequent {
    pub hypotheses: Vec<FormulaId>,
    pub goal: FormulaId,
}

impl Sequent {
    /// The hypotheses, and then the goal.
    pub fn formulas(&self) -> impl Iterator<Item = FormulaId> {
        self.hypotheses.iter().copied().chain([self.goal])
    }
}

/// What stands between the premises and the conclusion.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Turnstile {
    /// `⊢`: each premise has to be used.
    #[default]
    Fusing,
    /// `⊨`: the conclusion has to be true wherever the premises are.
    Preserving,
}

impl Turnstile {
    /// `⊢` or `⊨`.
    pub fn sign(self) -> &'static str {
        match self {
            Self::Fusing => "⊢",
            Self::Preserving => "⊨",
        }
    }
}

/// How `~A`, which is `A -> f`, behaves.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Negation {
    /// R's negation: `~~a -> a` holds, by the rule `reductio`.
    #[default]
    Classical,
    /// `f` is a constant with no rule of its own.
    Intuitionistic,
}

/// Which signs besides implication a sequent has.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Features {
    pub truth: bool,
    pub fusion: bool,
    pub bang: bool,
    /// `f`, in a negation or on its own.
    pub falsity: bool,
    /// `f` on its own, as in `f → p`. The `f` of a negation, which is stored as `A → f`, does not
    /// count.
    pub bare_falsity: bool,
    pub and: bool,
    pub or: bool,
    pub top: bool,
    pub zero: bool,
}

impl Features {
    /// The signs of a sequent, given all its subformulas.
    pub(super) fn of(formulas: &Formulas, subformulas: &[FormulaId], sequent: &Sequent) -> Self {
        let is_falsity = |id| formulas[id] == Formula::Falsity;
        let mut features =
            Self { bare_falsity: sequent.formulas().any(is_falsity), ..Self::default() };
        for &id in subformulas {
            // An `f` to the right of an arrow makes a negation, and is not bare.
            let operands = if formulas[id].is_implication() { 1 } else { 2 };
            features.bare_falsity |= formulas[id].parts().take(operands).any(is_falsity);
            match formulas[id] {
                Formula::Truth => features.truth = true,
                Formula::Fusion(..) => features.fusion = true,
                Formula::Bang(_) => features.bang = true,
                Formula::Falsity => features.falsity = true,
                Formula::And(..) => features.and = true,
                Formula::Or(..) => features.or = true,
                Formula::Top => features.top = true,
                Formula::Zero => features.zero = true,
                Formula::Atom(_) | Formula::Implies(..) => {}
            }
        }
        features
    }

    /// Whether the sequent has only atoms and →.
    pub fn is_implicational(self) -> bool {
        self == Self::default()
    }

    /// Whether it has ∧ or ∨, where R and LR may differ.
    pub fn lattice(self) -> bool {
        self.and || self.or
    }

    /// Whether it has ∧, ∨ or one of their units ⊤ and 0.
    pub fn additive(self) -> bool {
        self.lattice() || self.top || self.zero
    }

    /// The signs that are present, in the order in which messages name them.
    pub fn signs(self) -> impl Iterator<Item = &'static str> {
        let signs = [
            ("∧", self.and),
            ("∨", self.or),
            ("¬", self.falsity),
            ("∘", self.fusion),
            ("t", self.truth),
            ("f", self.bare_falsity),
            ("!", self.bang),
            ("⊤", self.top),
            ("0", self.zero),
        ];
        signs.into_iter().filter(|&(_, is_present)| is_present).map(|(sign, _)| sign)
    }
}
