//! Anderson and Belnap's natural deduction, in the style of Fitch.
//!
//! A proof is a list of numbered lines in nested subproofs. Each premise and hypothesis gets the
//! next *index*, and each line carries the indices of those that it has used. A subproof may
//! *discharge* its hypothesis only if its last line has that index, which is what makes the logic
//! relevant.
//!
//! ```text
//! 1  ┌ a              {1}    hyp
//! 2  │ ┌ a → b        {2}    hyp
//! 3  │ │ b            {1,2}  →E 2, 1
//! 4  │ (a → b) → b    {1}    →I 2–3
//! 5  a → (a → b) → b  {}     →I 1–4
//! ```
//!
//! This file has the lines as anyone can write them. `rules.rs` checks one line against what it
//! cites. `audit.rs` goes through all lines, keeps track of subproofs and indices, and notes every
//! flaw. `proof.rs` accepts lines that have no flaw and that prove the sequent.

pub mod audit;
pub mod proof;
mod rules;

use std::fmt;

use crate::kernel::Rejection;
use crate::syntax::FormulaId;

/// The premises and hypotheses that a line has used, sorted. They are indexed from 1, in the order
/// in which they appear.
pub type Indices = Vec<usize>;

/// A line of a Fitch proof that nobody has vouched for yet.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct FitchLine {
    /// How many subproofs it lies in.
    pub depth: usize,
    pub formula: FormulaId,
    pub rule: FitchRule,
    /// The earlier lines and subproofs that its rule is applied to.
    pub cites: Vec<Cite>,
    /// The indices that its writer claims for it, if any.
    pub written: Option<Indices>,
}

impl FitchLine {
    /// Returns the line's depth, or one less for a hypothesis. That is how many of the subproofs
    /// above the line go on around it, since a hypothesis starts its innermost subproof anew.
    pub fn level(&self) -> usize {
        if self.rule == FitchRule::Hypothesis { self.depth.saturating_sub(1) } else { self.depth }
    }
}

/// A reference to earlier work. Lines are numbered from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cite {
    Line(usize),
    /// A subproof, by its first and its last line.
    Subproof(usize, usize),
}

impl Cite {
    /// The same reference with each line number replaced.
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

/// The rule that justifies a line. `form` has the label of each, and `rules.rs` its check. `Truth`
/// stands for `t`, and `Bang` for `!`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FitchRule {
    /// A hypothesis of the sequent, which stands outside every subproof.
    Premise,
    /// An assumption that opens a subproof.
    Hypothesis,
    /// An assumption that joins the hypothesis just above it, for `∘E`.
    SecondHypothesis,
    /// A copy of an earlier line.
    Reiteration,
    /// The same as `Reiteration`, under the name that is usual within one subproof.
    Repetition,
    ImpliesIntro,
    ImpliesElim,
    AndIntro,
    AndElim,
    OrIntro,
    OrElim,
    IffIntro,
    IffElim,
    /// From `A ∧ (B ∨ C)` to `(A ∧ B) ∨ C`, or to `(A ∧ B) ∨ (A ∧ C)`.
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
    /// From `!A` and B to B, which then counts as having used `!A`.
    BangWeaken,
    /// The line is still to be proved, from all that it cites.
    Open,
}

impl FitchRule {
    /// Whether a line with this rule gets an index of its own.
    pub fn is_assumption(self) -> bool {
        [Self::Premise, Self::Hypothesis, Self::SecondHypothesis].contains(&self)
    }

    /// Whether the rule belongs to the logics that have only implication.
    pub fn is_implicational(self) -> bool {
        use FitchRule::{
            Hypothesis, ImpliesElim, ImpliesIntro, Open, Premise, Reiteration, Repetition,
        };
        [Premise, Hypothesis, Reiteration, Repetition, ImpliesIntro, ImpliesElim, Open]
            .contains(&self)
    }

    /// The rule's name as it is written beside a line.
    pub fn label(self) -> &'static str {
        let (label, _) = self.form();
        label
    }

    /// What the rule cites in its usual form. Some rules have other forms too.
    pub fn slots(self) -> &'static [Slot] {
        let (_, slots) = self.form();
        slots
    }

    /// How many citations its usual form needs at least.
    pub fn fewest_citations(self) -> usize {
        self.slots().iter().filter(|&&slot| slot != Slot::MoreLines).count()
    }

    /// What the rule cites, with letters for line numbers, as in `i, j–k`.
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

    /// The rule's label, and what it cites.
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

/// One of the things that a rule cites.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Slot {
    Line,
    Subproof,
    /// Any number of further lines, or none.
    MoreLines,
}

/// What keeps some lines from being a proof.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Flaw {
    /// The number of the line that is at fault. `None` if there are no lines.
    pub line: Option<usize>,
    /// What is wrong, in words for the proof's writer.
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

/// Writes indices as a set, such as `{1,3}`.
pub fn indices_text(indices: &[usize]) -> String {
    let numbers: Vec<_> = indices.iter().map(usize::to_string).collect();
    format!("{{{}}}", numbers.join(","))
}
