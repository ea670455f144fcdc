//! The names of the rules.

use serde::{Deserialize, Serialize};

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
    /// `A ⊢ A`, in LR→ only.
    Identity,
    /// In LR→ only.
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
            Self::Identity => "Id",
            Self::Cut => "cut",
            Self::Open => "open",
            Self::Idle => "idle",
        }
    }

    /// The rule as a textbook would state it: premises, then conclusion.
    pub fn schema(self, calculus: Calculus) -> &'static str {
        match (self, calculus) {
            (Self::Contract, Calculus::Gentzen) => "from Γ, A, A ⊢ B infer Γ, A ⊢ B",
            (Self::ImpLeft, Calculus::Gentzen) => "from Γ ⊢ A and Δ, B ⊢ C infer Γ, Δ, A → B ⊢ C",
            (Self::ImpRight, Calculus::Gentzen) => "from Γ, A ⊢ B infer Γ ⊢ A → B",
            (Self::Atomic, _) => "[a] ⊩ a, with no other hypothesis",
            (Self::Focus, _) => "from Γ, [A] ⊩ P infer Γ, A ⊩ P",
            (Self::Contract, _) => "from Γ, A, A ⊩ P infer Γ, A ⊩ P",
            (Self::ImpLeft, _) => "from Γ ⊩ A and Δ, [B] ⊩ P infer Γ, Δ, [A → B] ⊩ P",
            (Self::ImpRight, _) => "from Γ, A ⊩ B infer Γ ⊩ A → B",
            (Self::Release, _) => "from Γ, A ⊩ P infer Γ, [A] ⊩ P, where A is a fusion, t or a ! formula",
            (Self::FusionLeft, _) => "from Γ, A, B ⊩ P infer Γ, A ∘ B ⊩ P",
            (Self::FusionRight, _) => "from Γ ⊩ A and Δ ⊩ B infer Γ, Δ ⊩ A ∘ B",
            (Self::TruthLeft, _) => "from Γ ⊩ P infer Γ, t ⊩ P",
            (Self::TruthRight, _) => "⊩ t, with no hypothesis",
            (Self::Derelict, _) => "from Γ, [A] ⊩ P infer Γ, !A ⊩ P",
            (Self::Weaken, _) => "from Γ ⊩ P infer Γ, !A ⊩ P",
            (Self::Promote, _) => "from !Γ ⊩ A infer !Γ ⊩ !A",
            (Self::Reductio, _) => "from Γ, P → f ⊩ f infer Γ ⊩ P, under classical negation only",
            (Self::Identity, _) => "A ⊢ A, in LR→ only",
            (Self::Cut, _) => "from Γ ⊢ A and Δ, A ⊢ B infer Γ, Δ ⊢ B, in LR→ only",
            (Self::Open, _) => "a goal with no premises yet",
            (Self::Idle, _) => "from Γ ⊩ P infer Γ, A ⊩ P, in a near miss only",
        }
    }
}
