//! The logics, and the one table of which signs each takes and what it demands of a frame.
//!
//! Each named logic is a weaker one plus some postulates: T is TW with contraction and reductio. A
//! user may add more, as in `B+suffixing`, and that is called a *sum*. A sum may come to a named
//! logic, as `T+permutation` comes to R, and is then treated as that one.

use std::fmt;
use std::sync::OnceLock;

use super::{Features, Postulate, Postulates};

/// A relevance logic.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[allow(clippy::upper_case_acronyms)]
pub enum LogicName {
    /// Anderson and Belnap's logic of relevant implication.
    #[default]
    R,
    /// R without the distribution of ∧ over ∨.
    LR,
    /// Entailment.
    E,
    /// Ticket entailment.
    T,
    /// R without contraction.
    RW,
    /// R with mingle.
    RM,
    /// The basic logic, whose frames meet only the *basic* postulates, which every frame meets.
    B,
    /// B with contraposition.
    DW,
    /// DW with conjunctive syllogism.
    DJ,
    /// DJ with excluded middle.
    DK,
    /// T without contraction.
    TW,
    /// E without contraction.
    EW,
    /// First-degree entailment, which has ∧, ∨ and ¬.
    FDE,
}

/// A named logic, perhaps with more postulates. Two are equal if they come to the same, however
/// they are written.
#[derive(Clone, Copy, Debug)]
pub struct Logic {
    name: LogicName,
    /// The postulates that are written after its name.
    added: Postulates,
    /// For a sum, this has all its postulates and those that follow from them. It is empty for a
    /// named logic.
    implied: Postulates,
    /// The named logic with the same postulates: for `T+permutation`, `name` is T and `kind` is R.
    /// If there is none, it is B, whose language and methods then serve.
    kind: LogicName,
}

/// Which sequents a logic is defined for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    Everything,
    /// The signs that the Sugihara chain interprets here: → ∧ ∨ ∘ and classical ¬.
    Sugihara,
    /// The signs of the textbooks' logics: → ∧ ∨ and classical ¬.
    Textbook,
    /// ∧ ∨ and classical ¬.
    FirstDegree,
}

/// How a logic narrows the Fitch rules of R, for implication alone. The three variants are those of
/// E, T and RW, in that order.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Restriction {
    /// Only implications may be cited from outside a subproof.
    Necessity,
    /// In →E, the greatest index of the implication is at most that of the antecedent.
    Ticket,
    /// In →E, the two sets of indices are disjoint.
    Linearity,
}

/// A named logic's row in the table.
#[derive(Clone, Copy, Debug)]
pub struct Traits {
    /// A few words that say what the logic is.
    pub gloss: &'static str,
    pub language: Language,
    /// The logic whose postulates this one starts from, before it adds those in `adds`. LR has R
    /// here: it lacks only distribution, which is no postulate.
    base: Option<LogicName>,
    adds: &'static [Postulate],
}

impl LogicName {
    #[rustfmt::skip]
    fn traits(self) -> Traits {
        use {Language::*, LogicName::*, Postulate::*};
        let (gloss, language, base, adds): (_, _, _, &[_]) = match self {
            FDE => ("first-degree entailment", FirstDegree, None,     &[]),
            B   => ("the basic logic",         Textbook,    None,     &[]),
            DW  => ("B with contraposition",   Textbook,    Some(B),  &[Contraposition]),
            DJ  => ("DW with syllogism",       Textbook,    Some(DW), &[Syllogism]),
            DK  => ("DJ with excluded middle", Textbook,    Some(DJ), &[ExcludedMiddle]),
            TW  => ("T without contraction",   Textbook,    Some(DW), &[Prefixing, Suffixing]),
            EW  => ("E without contraction",   Textbook,    Some(TW), &[Necessity]),
            T   => ("ticket entailment",       Textbook,    Some(TW), &[Contraction, Reductio]),
            E   => ("entailment",              Textbook,    Some(T),  &[Necessity]),
            RW  => ("R without contraction",   Textbook,    Some(TW), &[Permutation]),
            LR  => ("R without distribution",  Everything,  Some(R),  &[]),
            R   => ("relevant implication",    Everything,  Some(T),  &[Permutation]),
            RM  => ("R with mingle",           Sugihara,    Some(R),  &[Mingle]),
        };
        Traits { gloss, language, base, adds }
    }

    /// The postulates that the table gives it, without those that follow from them.
    fn postulates(self) -> Postulates {
        let Traits { base, adds, .. } = self.traits();
        base.map_or(Postulate::BASIC, Self::postulates).and(Postulates::of(adds))
    }
}

impl Logic {
    pub const FDE: Self = Self::of(LogicName::FDE);
    pub const B: Self = Self::of(LogicName::B);
    pub const DW: Self = Self::of(LogicName::DW);
    pub const TW: Self = Self::of(LogicName::TW);
    pub const T: Self = Self::of(LogicName::T);
    pub const E: Self = Self::of(LogicName::E);
    pub const RW: Self = Self::of(LogicName::RW);
    pub const LR: Self = Self::of(LogicName::LR);
    pub const R: Self = Self::of(LogicName::R);
    pub const RM: Self = Self::of(LogicName::RM);

    pub const fn of(name: LogicName) -> Self {
        Self { name, added: Postulates::of(&[]), implied: Postulates::of(&[]), kind: name }
    }

    /// The logics that have a name. None comes before a weaker one.
    pub fn all() -> [Self; 13] {
        use LogicName::*;
        [FDE, B, DW, DJ, DK, TW, EW, T, E, RW, LR, R, RM].map(Self::of)
    }

    /// Every sum of postulates, once however it can be written.
    #[cfg(test)]
    pub fn sums() -> Vec<Self> {
        let mut sums = vec![Self::B];
        for postulate in Self::RM.postulates().without(Postulate::BASIC).iter() {
            for known in sums.clone() {
                if let Some(sum) = known.with(postulate)
                    && !sums.contains(&sum)
                {
                    sums.push(sum);
                }
            }
        }
        sums
    }

    /// Reads a name, or a sum such as `B+suffixing`, in capital or small letters. `None` if it
    /// names no logic.
    pub fn named(text: &str) -> Option<Self> {
        let mut parts = text.split('+').map(str::trim);
        let name = parts.next()?;
        let mut logic =
            Self::all().into_iter().find(|logic| logic.to_string().eq_ignore_ascii_case(name))?;
        for part in parts {
            let postulate = Postulate::named(part)?;
            if Postulate::BASIC.has(postulate) {
                return None;
            }
            logic = logic.with(postulate)?;
        }
        Some(logic)
    }

    /// What `named` takes, for a message about a text that names no logic.
    pub fn choices() -> String {
        let names = Self::all().map(|logic| logic.to_string()).join(", ");
        // RM has every postulate.
        let optional = Self::RM.postulates().without(Postulate::BASIC);
        let additions: Vec<_> = optional.iter().map(|postulate| format!("+{postulate}")).collect();
        format!(
            "the logics are {names}. All but FDE and LR may be followed by {}",
            additions.join(", ")
        )
    }

    /// The name that it is written with, before any `+`.
    pub fn name(self) -> LogicName {
        self.name
    }

    /// The postulates that are written after its name.
    pub fn added(self) -> Postulates {
        self.added
    }

    /// Whether the logic is defined by its frames. FDE and LR are not: FDE has no implication, and
    /// every frame has the distribution that LR lacks.
    pub fn has_own_frames(self) -> bool {
        !matches!(self.kind, LogicName::FDE | LogicName::LR)
    }

    /// The sum with one more postulate. `None` for FDE and LR, which are not defined by frames.
    pub fn with(self, postulate: Postulate) -> Option<Self> {
        if !self.has_own_frames() {
            return None;
        }
        // `closed` adds the postulates that follow from these.
        let implied = self.postulates().with(postulate).closed();
        let is_equal = |named: &Self| named.has_own_frames() && named.postulates() == implied;
        let kind = Self::all().into_iter().find(is_equal).map_or(LogicName::B, |named| named.kind);
        Some(Self { name: self.name, added: self.added.with(postulate), implied, kind })
    }

    /// Whether it is written with a `+`, even if it comes to a named logic.
    pub fn is_sum(self) -> bool {
        !self.added.is_empty()
    }

    pub fn traits(self) -> Traits {
        self.kind.traits()
    }

    /// A few words that say what it is.
    pub fn gloss(self) -> &'static str {
        if self == Self::of(self.kind) { self.traits().gloss } else { "a sum of postulates" }
    }

    /// All that its frames meet: the basic postulates, its own, and those that follow from them.
    pub fn postulates(self) -> Postulates {
        // The postulates of each named logic are worked out once, on first use. `and` is the union.
        static NAMED: [OnceLock<Postulates>; 13] = [const { OnceLock::new() }; 13];
        let named = *NAMED[self.name as usize].get_or_init(|| self.name.postulates().closed());
        named.and(self.implied)
    }

    /// Whether a frame needs a star, and the postulates about it, even for a sequent with no ¬.
    ///
    /// A postulate about the star can prove a formula with no ¬: T with mingle proves
    /// `((a → a) → b) → b` by way of `¬¬a`. So the star may be left out only where every frame
    /// without one is known to lie inside a frame with one, which makes the same formulas true at
    /// its old worlds and every formula true at its new normal ones. Two constructions give such a
    /// frame. `prover/models/tests/star.rs` carries out both, for every sum that relies on them.
    ///
    /// 1. *No postulate speaks of the star.* Put a copy of the worlds beside them, in the reverse
    ///    order, and let the star exchange each world with its copy. In the copy every world is
    ///    normal, every atom is true, and Rabc holds iff a ≤ c and b ≤ c. That meets every
    ///    postulate without a star.
    /// 2. *Otherwise,* add a world above all others, at which everything is true. Below all others
    ///    add a middle world that is its own star, and below that a star for each world, where
    ///    nothing is true. Mirror R as contraposition asks. That meets contraposition and excluded
    ///    middle and keeps the other postulates, with three exceptions. Mirroring turns prefixing
    ///    into suffixing, so it needs both or neither. With permutation it turns reductio into
    ///    idempotence. And mingle fails.
    ///
    /// For a frame whose one world is 0, the two give these worlds:
    ///
    /// ```text
    /// 1.   0    1                 1 is 0*, and no triple joins the two
    /// 2.   3 ≤ 4 ≤ 2 ≤ 0 ≤ 1      1 is the new top, 2 is 2*, 4 is 0*, and 3 is 1*
    /// ```
    pub fn needs_star(self) -> bool {
        use Postulate::*;
        let has = |postulate| self.demands(postulate);
        let speaks_of_star = has(Contraposition) || has(ExcludedMiddle) || has(Reductio);
        let lacks_a_mirror_image = has(Prefixing) != has(Suffixing)
            || (has(Permutation) && has(Reductio) && !has(Idempotence));
        speaks_of_star && (has(Mingle) || lacks_a_mirror_image)
    }

    /// The sum of B and those of its postulates that do not speak of the star.
    pub fn without_star(self) -> Self {
        let mut sum = Self::B;
        for postulate in self.postulates().without(Postulate::BASIC).iter() {
            if !postulate.law().has_star() {
                sum = sum.with(postulate).unwrap_or(sum);
            }
        }
        sum
    }

    pub fn demands(self, postulate: Postulate) -> bool {
        self.postulates().has(postulate)
    }

    pub(super) fn has_distribution(self) -> bool {
        self.kind != LogicName::LR
    }

    /// The named logic that it comes to. A sum that comes to none is of B's kind.
    pub(super) fn kind(self) -> LogicName {
        self.kind
    }

    /// Whether it lacks one of R's postulates. Then R's proofs do not count in it, and `A, B ⊢ C`
    /// stands for `A → B → C`.
    pub(super) fn is_below_r(self) -> bool {
        !matches!(self.kind, LogicName::R | LogicName::LR | LogicName::RM)
    }

    /// Whether it is known to prove all that the other does.
    pub fn includes(self, other: Self) -> bool {
        // FDE and LR are weaker than their postulates show: FDE lacks →, and LR lacks distribution.
        let has_signs = self != Self::FDE || other == Self::FDE;
        let distributes = self.has_distribution() || !other.has_distribution();
        has_signs && distributes && self.postulates().includes(other.postulates())
    }
}

impl PartialEq for Logic {
    fn eq(&self, other: &Self) -> bool {
        // Logics that are written alike have the same postulates, which saves working those out.
        // The kinds have to agree too, since R and LR have the same postulates, as do B and FDE.
        let is_written_alike = self.name == other.name && self.added == other.added;
        self.kind == other.kind && (is_written_alike || self.postulates() == other.postulates())
    }
}

impl Eq for Logic {}

impl Default for Logic {
    fn default() -> Self {
        Self::R
    }
}

impl fmt::Display for LogicName {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.pad(&format!("{self:?}"))
    }
}

impl fmt::Display for Logic {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let added: String = self.added.iter().map(|postulate| format!("+{postulate}")).collect();
        out.pad(&format!("{}{added}", self.name))
    }
}

impl Language {
    /// The first sign of a sequent, other than →, that lies outside the language.
    pub fn lacks(self, features: Features) -> Option<&'static str> {
        let takes: &[&str] = match self {
            Self::Everything => return None,
            Self::Sugihara => &["∧", "∨", "∘", "¬"],
            Self::Textbook | Self::FirstDegree => &["∧", "∨", "¬"],
        };
        features.signs().find(|sign| !takes.contains(sign))
    }

    pub fn description(self) -> &'static str {
        match self {
            Self::Everything => "every sequent",
            Self::Sugihara => "only atoms, →, ∧, ∨, ∘ and classical ¬",
            Self::Textbook => "only atoms, →, ∧, ∨, ↔ and classical ¬",
            Self::FirstDegree => "only atoms, ∧, ∨ and classical ¬, around one ⊨, ⊢ or →",
        }
    }

    /// The message for a sign that a logic of this language does not take.
    pub fn refusal(self, logic: Logic, sign: &str) -> String {
        format!("the logic {logic} takes {}, and this has {sign}", self.description())
    }
}
