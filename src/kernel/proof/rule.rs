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
        let gentzen = calculus == Calculus::Gentzen;
        match self {
            Self::Contract if gentzen => "from Γ, A, A ⊢ B infer Γ, A ⊢ B",
            Self::ImpLeft if gentzen => "from Γ ⊢ A and Δ, B ⊢ C infer Γ, Δ, A → B ⊢ C",
            Self::ImpRight if gentzen => "from Γ, A ⊢ B infer Γ ⊢ A → B",
            Self::Atomic => "[a] ⊩ a, with no other hypothesis",
            Self::Focus => "from Γ, [A] ⊩ P infer Γ, A ⊩ P",
            Self::Contract => "from Γ, A, A ⊩ P infer Γ, A ⊩ P",
            Self::ImpLeft => "from Γ ⊩ A and Δ, [B] ⊩ P infer Γ, Δ, [A → B] ⊩ P",
            Self::ImpRight => "from Γ, A ⊩ B infer Γ ⊩ A → B",
            Self::Release => "from Γ, A ⊩ P infer Γ, [A] ⊩ P, where A is a fusion, t or a ! formula",
            Self::FusionLeft => "from Γ, A, B ⊩ P infer Γ, A ∘ B ⊩ P",
            Self::FusionRight => "from Γ ⊩ A and Δ ⊩ B infer Γ, Δ ⊩ A ∘ B",
            Self::TruthLeft => "from Γ ⊩ P infer Γ, t ⊩ P",
            Self::TruthRight => "⊩ t, with no hypothesis",
            Self::Derelict => "from Γ, [A] ⊩ P infer Γ, !A ⊩ P",
            Self::Weaken => "from Γ ⊩ P infer Γ, !A ⊩ P",
            Self::Promote => "from !Γ ⊩ A infer !Γ ⊩ !A",
            Self::Reductio => "from Γ, P → f ⊩ f infer Γ ⊩ P, under classical negation only",
            Self::Identity => "A ⊢ A, in LR→ only",
            Self::Cut => "from Γ ⊢ A and Δ, A ⊢ B infer Γ, Δ ⊢ B, in LR→ only",
            Self::Open => "a goal with no premises yet",
            Self::Idle => "from Γ ⊩ P infer Γ, A ⊩ P, in a near miss only",
        }
    }
}
