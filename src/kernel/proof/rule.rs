//! The rules of the sequent calculi: their names, and how a textbook would state them.
//!
//! Nothing here checks a step; `check.rs` does. In the statements, Γ and Δ are multisets of
//! hypotheses, and `[A]` is the hypothesis in focus. P is a goal that is no implication,
//! conjunction or `⊤`. `K[A]` is a formula with A at one place in it.

use serde::{Deserialize, Serialize};

/// The set of rules that a derivation may use.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Calculus {
    /// The paper's FR→, with the rules for the other connectives.
    #[default]
    Focused,
    /// The paper's LR→, with cut.
    #[serde(rename = "sequent")]
    Gentzen,
}

/// A rule of either calculus. `schema` states each of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Rule {
    Atomic,
    Focus,
    Contract,
    ImpLeft,
    ImpRight,
    Release,
    FusionLeft,
    FusionRight,
    TruthLeft,
    TruthRight,
    Derelict,
    Weaken,
    Promote,
    Reductio,
    AndRight,
    AndLeft,
    OrRight,
    OrLeft,
    TopRight,
    ZeroLeft,
    DistLeft,
    DistRight,
    /// `A ⊢ A`, in LR→ only.
    Identity,
    Cut,
    /// A goal that is still to be proved.
    Open,
    /// Drops an unused hypothesis. No relevant proof has this step; a near miss does.
    Idle,
}

impl Rule {
    /// The label beside an inference bar.
    pub fn label(self) -> &'static str {
        match self {
            Self::Atomic => "atomic",
            Self::Focus => "focus",
            Self::Contract => "C",
            Self::ImpLeft => "→L",
            Self::ImpRight => "→R",
            Self::Release => "release",
            Self::FusionLeft => "∘L",
            Self::FusionRight => "∘R",
            Self::TruthLeft => "tL",
            Self::TruthRight => "tR",
            Self::Derelict => "!D",
            Self::Weaken => "!W",
            Self::Promote => "!P",
            Self::Reductio => "reductio",
            Self::AndRight => "∧R",
            Self::AndLeft => "∧L",
            Self::OrRight => "∨R",
            Self::OrLeft => "∨L",
            Self::TopRight => "⊤R",
            Self::ZeroLeft => "0L",
            Self::DistLeft => "distL",
            Self::DistRight => "distR",
            Self::Identity => "Id",
            Self::Cut => "cut",
            Self::Open => "open",
            Self::Idle => "idle",
        }
    }

    /// Whether both premises get the whole context, where a split shares it out.
    pub fn forks(self) -> bool {
        [Self::AndRight, Self::OrLeft, Self::DistLeft, Self::DistRight].contains(&self)
    }

    /// The rule as a textbook would state it: premises, then conclusion.
    pub fn schema(self, calculus: Calculus) -> &'static str {
        let gentzen = calculus == Calculus::Gentzen;
        match self {
            Self::Contract if gentzen => "from Γ, A, A ⊢ B infer Γ, A ⊢ B",
            Self::ImpLeft if gentzen => "from Γ ⊢ A and Δ, B ⊢ C infer Γ, Δ, A → B ⊢ C",
            Self::ImpRight if gentzen => "from Γ, A ⊢ B infer Γ ⊢ A → B",
            Self::Cut if gentzen => "from Γ ⊢ A and Δ, A ⊢ B infer Γ, Δ ⊢ B",
            Self::Atomic => "[a] ⊩ a, with no other hypothesis",
            Self::Focus => "from Γ, [A] ⊩ P infer Γ, A ⊩ P",
            Self::Contract => "from Γ, A, A ⊩ P infer Γ, A ⊩ P",
            Self::ImpLeft => "from Γ ⊩ A and Δ, [B] ⊩ P infer Γ, Δ, [A → B] ⊩ P",
            Self::ImpRight => "from Γ, A ⊩ B infer Γ ⊩ A → B",
            Self::Release => {
                "from Γ, A ⊩ P infer Γ, [A] ⊩ P, where A is neither an implication nor an atom"
            }
            Self::FusionLeft => "from Γ, A, B ⊩ P infer Γ, A ∘ B ⊩ P",
            Self::FusionRight => "from Γ ⊩ A and Δ ⊩ B infer Γ, Δ ⊩ A ∘ B",
            Self::TruthLeft => "from Γ ⊩ P infer Γ, t ⊩ P",
            Self::TruthRight => "⊩ t, with no hypothesis",
            Self::Derelict => "from Γ, [A] ⊩ P infer Γ, !A ⊩ P",
            Self::Weaken => "from Γ ⊩ P infer Γ, !A ⊩ P",
            Self::Promote => "from !Γ ⊩ A infer !Γ ⊩ !A",
            Self::Reductio => "from Γ, P → f ⊩ f infer Γ ⊩ P, under classical negation only",
            Self::Identity => "A ⊢ A, in LR→ only",
            Self::AndRight => "from Γ ⊩ A and Γ ⊩ B infer Γ ⊩ A ∧ B",
            Self::AndLeft => "from Γ, [A] ⊩ P or from Γ, [B] ⊩ P infer Γ, [A ∧ B] ⊩ P",
            Self::OrRight => "from Γ ⊩ A or from Γ ⊩ B infer Γ ⊩ A ∨ B",
            Self::OrLeft => "from Γ, A ⊩ P and Γ, B ⊩ P infer Γ, A ∨ B ⊩ P",
            Self::TopRight => "Γ ⊩ ⊤, whatever Γ is",
            Self::ZeroLeft => "Γ, 0 ⊩ P, whatever Γ is",
            Self::DistLeft => {
                "from Γ, K[A] ⊩ P and Γ, K[B] ⊩ P infer Γ, K[A ∨ B] ⊩ P, \
                 where K is made of conjunctions; not in LR"
            }
            Self::DistRight => {
                "from Γ ⊩ K[A] and Γ ⊩ K[B] infer Γ ⊩ K[A ∧ B], \
                 where K is made of disjunctions; not in LR"
            }
            Self::Cut => "from Γ ⊩ A and Δ, A ⊩ P infer Γ, Δ ⊩ P; not in LR",
            Self::Open => "a goal with no premises yet",
            Self::Idle => "from Γ ⊩ P infer Γ, A ⊩ P, in a near miss only",
        }
    }
}
