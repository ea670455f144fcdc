//! What justifies a line of a Fitch or a Hilbert proof: its label, and a sentence that explains it.

use crate::kernel::FitchRule;

/// The rule or the axiom that a line appeals to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Justification {
    Rule(FitchRule),
    Axiom(Axiom),
    ModusPonens,
    Adjunction,
    /// The line could not be read.
    Unread,
}

/// An axiom scheme of R. `Axiom::words` has the formula of each.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Axiom {
    B,
    C,
    I,
    W,
    AndElim,
    AndIntro,
    OrIntro,
    OrElim,
    Distribution,
    Contraposition,
    DoubleNegation,
    FusionIntro,
    FusionElim,
    Truth,
    TruthElim,
    Top,
    Zero,
}

impl Justification {
    /// The short name that stands beside the line.
    pub fn label(self) -> &'static str {
        match self {
            Self::Rule(rule) => rule.label(),
            Self::Axiom(axiom) => {
                let (label, _) = axiom.words();
                label
            }
            Self::ModusPonens => "MP",
            Self::Adjunction => "Adj",
            Self::Unread => "",
        }
    }

    /// One sentence, for a reader who meets the label for the first time.
    pub fn meaning(self) -> &'static str {
        match self {
            Self::Rule(rule) => meaning(rule),
            Self::Axiom(axiom) => {
                let (_, sentence) = axiom.words();
                sentence
            }
            Self::Unread => "This line cannot be read.",
            Self::ModusPonens => {
                "Modus ponens: an implication and its antecedent give the consequent."
            }
            Self::Adjunction => {
                "Adjunction: two lines that rest on the same premises give their conjunction."
            }
        }
    }
}

impl Axiom {
    /// The axiom's label, and the sentence that explains it.
    #[rustfmt::skip]
    fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::B => ("axiom B", "An instance of prefixing, (X → Y) → (Z → X) → Z → Y."),
            Self::C => ("axiom C", "An instance of permutation, (X → Y → Z) → Y → X → Z."),
            Self::I => ("axiom I", "An instance of identity, X → X."),
            Self::W => ("axiom W", "An instance of contraction, (X → X → Y) → X → Y."),
            Self::AndElim => ("axiom ∧E", "An instance of simplification, X ∧ Y → X or X ∧ Y → Y."),
            Self::AndIntro => ("axiom ∧I", "An instance of (X → Y) ∧ (X → Z) → X → Y ∧ Z."),
            Self::OrIntro => ("axiom ∨I", "An instance of addition, X → X ∨ Y or Y → X ∨ Y."),
            Self::OrElim => ("axiom ∨E", "An instance of (X → Z) ∧ (Y → Z) → X ∨ Y → Z."),
            Self::Distribution => ("axiom dist", "An instance of distribution, \
                X ∧ (Y ∨ Z) → (X ∧ Y) ∨ (X ∧ Z), which LR lacks."),
            Self::Contraposition => ("axiom contra", "An instance of contraposition, \
                (X → ¬Y) → Y → ¬X."),
            Self::DoubleNegation => ("axiom DN", "An instance of double negation, ¬¬X → X."),
            Self::FusionIntro => ("axiom ∘I", "An instance of X → Y → X ∘ Y."),
            Self::FusionElim => ("axiom ∘E", "An instance of (X → Y → Z) → X ∘ Y → Z."),
            Self::Truth => ("axiom t", "The constant t is an axiom."),
            Self::TruthElim => ("axiom tE", "An instance of t → X → X."),
            Self::Top => ("axiom ⊤", "An instance of X → ⊤."),
            Self::Zero => ("axiom 0", "An instance of 0 → X."),
        }
    }
}

/// The sentence that explains a Fitch rule.
#[rustfmt::skip]
fn meaning(rule: FitchRule) -> &'static str {
    match rule {
        FitchRule::Premise => "It is given by the sequent, and the last line has to depend on it.",
        FitchRule::Hypothesis | FitchRule::SecondHypothesis => "It is assumed, and gets an index \
            of its own. Each line lists in { } the assumptions that it has used.",
        FitchRule::Reiteration => "An outer line is brought into the subproof, with its indices.",
        FitchRule::Repetition => "An earlier line is repeated, so that the subproof ends in it.",
        FitchRule::ImpliesIntro => "The subproof's last line has the index of its assumption, so \
            that was used. The index is struck off.",
        FitchRule::ImpliesElim => "An implication and its antecedent give the consequent, with \
            the indices of both.",
        FitchRule::AndIntro => "Two lines with the same indices give their conjunction.",
        FitchRule::AndElim => "A conjunction gives either of its sides, with the same indices.",
        FitchRule::OrIntro => "A line gives any disjunction that has it as one side, with the \
            same indices.",
        FitchRule::OrElim => "Each case of a disjunction leads to the same line from the same \
            other assumptions, so the disjunction does.",
        FitchRule::IffIntro => "An implication and its converse give A ↔ B, which is written out \
            as the two. It has the indices of both.",
        FitchRule::IffElim => "A ↔ B is written out as its two implications, and gives either. \
            Together with one side, it gives the other.",
        FitchRule::Distribution => "Distribution, which LR lacks: A ∧ (B ∨ C) gives \
            (A ∧ B) ∨ (A ∧ C), with the same indices.",
        FitchRule::NegationIntro => "A subproof that uses A to reach f, a contradiction, gives \
            ¬A. So does A → ¬A.",
        FitchRule::ModusTollens => "Modus tollens: A → B and ¬B give ¬A, with the indices of both.",
        FitchRule::DoubleNegation => "¬¬ may be added or dropped in front of a line.",
        FitchRule::Reductio => "The subproof has used its assumption to reach f, a contradiction. \
            Its index is struck off.",
        FitchRule::FusionIntro => "Two lines give their fusion, with the indices of both.",
        FitchRule::FusionElim => "The subproof has used both halves of the fusion. Their indices \
            give way to those of the fusion.",
        FitchRule::TruthIntro => "t holds on no assumption.",
        FitchRule::TruthElim => "Any line may count t as used, and take on its indices.",
        FitchRule::TopIntro => "⊤ follows from any lines, and takes on all their indices.",
        FitchRule::ZeroElim => "0 gives anything, with its own indices and those of any other \
            lines cited.",
        FitchRule::BangIntro => "A line that depends on ! assumptions alone gets a ! of its own.",
        FitchRule::BangElim => "!A gives A, with the same indices.",
        FitchRule::BangWeaken => "Any line may count a ! formula as used, and take on its indices.",
        FitchRule::Open => "This is still to be proved, using any line that it cites.",
    }
}
