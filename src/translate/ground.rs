//! What justifies a line of a Fitch or a Hilbert proof.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ground {
    Premise,
    Hypothesis,
    Reiteration,
    Repetition,
    ImpliesIntro,
    ImpliesElim,
    FusionIntro,
    FusionElim,
    TruthIntro,
    TruthElim,
    BangIntro,
    BangElim,
    BangWeaken,
    Reductio,
    Open,
    Axiom(Axiom),
    ModusPonens,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Axiom {
    B,
    C,
    I,
    W,
}

impl Ground {
    pub fn label(self) -> &'static str {
        self.words().0
    }

    /// One sentence, for a reader who meets the label for the first time.
    pub fn meaning(self) -> &'static str {
        self.words().1
    }

    #[rustfmt::skip]
    fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::Premise => ("premise", "It is given by the sequent, and the last line has to depend on it."),
            Self::Hypothesis => ("hyp", "It is assumed, and gets an index of its own. Each line lists in { } the assumptions that it has used."),
            Self::Reiteration => ("reit", "An outer line is brought into the subproof, with its indices."),
            Self::Repetition => ("rep", "An earlier line is repeated, so that the subproof ends in it."),
            Self::ImpliesIntro => ("→I", "The subproof's last line has the index of its assumption, so that was used. The index is struck off."),
            Self::ImpliesElim => ("→E", "An implication and its antecedent give the consequent, with the indices of both."),
            Self::FusionIntro => ("∘I", "Two lines give their fusion, with the indices of both."),
            Self::FusionElim => ("∘E", "The subproof has used both halves of the fusion. Their indices give way to those of the fusion."),
            Self::TruthIntro => ("tI", "t holds on no assumption."),
            Self::TruthElim => ("tE", "Any line may count t as used, and take on its indices."),
            Self::BangIntro => ("!I", "A line that depends on ! assumptions alone gets a ! of its own."),
            Self::BangElim => ("!E", "!A gives A, with the same indices."),
            Self::BangWeaken => ("!W", "Any line may count a ! formula as used, and take on its indices."),
            Self::Reductio => ("RAA", "The subproof has used the negation to reach f. Its index is struck off."),
            Self::Open => ("open", "This is still to be proved, using every line that it cites."),
            Self::Axiom(Axiom::B) => ("axiom B", "An instance of prefixing, (X → Y) → (Z → X) → Z → Y."),
            Self::Axiom(Axiom::C) => ("axiom C", "An instance of permutation, (X → Y → Z) → Y → X → Z."),
            Self::Axiom(Axiom::I) => ("axiom I", "An instance of identity, X → X."),
            Self::Axiom(Axiom::W) => ("axiom W", "An instance of contraction, (X → X → Y) → X → Y."),
            Self::ModusPonens => ("MP", "Modus ponens: an implication and its antecedent give the consequent."),
        }
    }
}
