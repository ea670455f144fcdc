//! Anderson and Belnap's natural deduction: numbered lines in nested subproofs, each with the indices of the
//! hypotheses that it has used.

pub mod audit;
pub mod proof;
mod rules;

use std::fmt;

use crate::kernel::Rejection;
use crate::syntax::FormulaId;

/// Sorted. Hypotheses and premises are indexed from 1, as they appear.
pub type Indices = Vec<usize>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FitchLine {
    /// How many subproofs it lies in.
    pub depth: usize,
    pub formula: FormulaId,
    pub rule: FitchRule,
    pub cites: Vec<Cite>,
    /// The indices that its writer claims for it, if any.
    pub written: Option<Indices>,
}

impl FitchLine {
    /// The depth of the subproof that it is an item of. A hypothesis stands for its whole subproof.
    pub fn level(&self) -> usize {
        self.depth.saturating_sub(usize::from(self.rule == FitchRule::Hypothesis))
    }
}

/// Lines are numbered from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cite {
    Line(usize),
    Subproof(usize, usize),
}

impl Cite {
    pub fn renumbered(self, number: impl Fn(usize) -> usize) -> Self {
        match self {
            Self::Line(line) => Self::Line(number(line)),
            Self::Subproof(first, last) => Self::Subproof(number(first), number(last)),
        }
    }
}

impl fmt::Display for Cite {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Line(number) => write!(out, "{number}"),
            Self::Subproof(first, last) => write!(out, "{first}–{last}"),
        }
    }
}

/// The rule that justifies a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FitchRule {
    Premise,
    /// It opens a subproof.
    Hypothesis,
    /// It joins the hypothesis just above it, for `∘E`.
    SecondHypothesis,
    Reiteration,
    Repetition,
    ImpliesIntro,
    ImpliesElim,
    AndIntro,
    AndElim,
    OrIntro,
    OrElim,
    IffIntro,
    IffElim,
    Distribution,
    NegationIntro,
    ModusTollens,
    DoubleNegation,
    Reductio,
    FusionIntro,
    FusionElim,
    TruthIntro,
    TruthElim,
    TopIntro,
    ZeroElim,
    BangIntro,
    BangElim,
    BangWeaken,
    /// Still to be proved, from all that it cites.
    Open,
}

impl FitchRule {
    pub fn is_assumption(self) -> bool {
        [Self::Premise, Self::Hypothesis, Self::SecondHypothesis].contains(&self)
    }

    /// Whether the logics that have only implication have it.
    pub fn is_implicational(self) -> bool {
        use FitchRule::{
            Hypothesis, ImpliesElim, ImpliesIntro, Open, Premise, Reiteration, Repetition,
        };
        [Premise, Hypothesis, Reiteration, Repetition, ImpliesIntro, ImpliesElim, Open]
            .contains(&self)
    }

    pub fn label(self) -> &'static str {
        self.form().0
    }

    pub fn slots(self) -> &'static [Slot] {
        self.form().1
    }

    pub fn fewest_citations(self) -> usize {
        self.slots().iter().filter(|&&slot| slot != Slot::MoreLines).count()
    }

    /// What it cites, as in `i, j–k`.
    pub fn pattern(self) -> String {
        let mut letters = 'i'..='z';
        let mut next = || letters.next().unwrap_or('z');
        let mut parts = Vec::new();
        for slot in self.slots() {
            parts.push(match slot {
                Slot::Line => next().to_string(),
                Slot::Subproof => format!("{}–{}", next(), next()),
                Slot::MoreLines => "…".into(),
            });
        }
        parts.join(", ")
    }

    fn form(self) -> (&'static str, &'static [Slot]) {
        use Slot::{Line, MoreLines, Subproof};
        match self {
            Self::Premise => ("premise", &[]),
            Self::Hypothesis | Self::SecondHypothesis => ("hyp", &[]),
            Self::Reiteration => ("reit", &[Line]),
            Self::Repetition => ("rep", &[Line]),
            Self::ImpliesIntro => ("→I", &[Subproof]),
            Self::ImpliesElim => ("→E", &[Line, Line]),
            Self::AndIntro => ("∧I", &[Line, Line]),
            Self::AndElim => ("∧E", &[Line]),
            Self::OrIntro => ("∨I", &[Line]),
            Self::OrElim => ("∨E", &[Line, Subproof, Subproof]),
            Self::IffIntro => ("↔I", &[Line, Line]),
            Self::IffElim => ("↔E", &[Line]),
            Self::Distribution => ("dist", &[Line]),
            Self::NegationIntro => ("¬I", &[Line]),
            Self::ModusTollens => ("MT", &[Line, Line]),
            Self::DoubleNegation => ("DN", &[Line]),
            Self::Reductio => ("RAA", &[Subproof]),
            Self::FusionIntro => ("∘I", &[Line, Line]),
            Self::FusionElim => ("∘E", &[Line, Subproof]),
            Self::TruthIntro => ("tI", &[]),
            Self::TruthElim => ("tE", &[Line, Line]),
            Self::TopIntro => ("⊤I", &[Line, MoreLines]),
            Self::ZeroElim => ("0E", &[Line, MoreLines]),
            Self::BangIntro => ("!I", &[Line]),
            Self::BangElim => ("!E", &[Line]),
            Self::BangWeaken => ("!W", &[Line, Line]),
            Self::Open => ("open", &[Line, MoreLines]),
        }
    }
}

/// What a rule cites, in its usual form.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slot {
    Line,
    Subproof,
    MoreLines,
}

/// What keeps some lines from being a proof.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Flaw {
    /// `None` if there are no lines.
    pub line: Option<usize>,
    pub cause: String,
}

impl fmt::Display for Flaw {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        if let Some(number) = self.line {
            write!(out, "line {number}: ")?;
        }
        out.write_str(&self.cause)
    }
}

impl From<Flaw> for Rejection {
    fn from(flaw: Flaw) -> Self {
        Self::Invalid(flaw.to_string())
    }
}

/// `{1,3}`.
pub fn indices_text(indices: &[usize]) -> String {
    format!("{{{}}}", indices.iter().map(usize::to_string).collect::<Vec<_>>().join(","))
}
