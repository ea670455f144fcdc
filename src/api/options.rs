//! The logic that a sequent is asked in, and what may be spent on it.

use std::time::Duration;

use crate::support::budget::Limits;
use crate::syntax::{
    self, Brackets, Dialect, Logic, LogicName, Negation, Problem, SyntaxError, printable, read,
};

/// How to read a sequent, and what may be spent on it. Start from the default, and set fields.
///
/// ```
/// use germane::{Logic, Options, Postulate, Verdict};
///
/// let suffixing = "(a -> b) -> (b -> c) -> a -> c";
/// let mut options = Options::default();
/// options.logic = Logic::B;
/// assert_eq!(germane::decide(suffixing, &options)?, Verdict::Unprovable);
///
/// options.postulates.push(Postulate::Suffixing);
/// assert_eq!(germane::decide(suffixing, &options)?, Verdict::Provable);
/// # Ok::<(), germane::SyntaxError>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The time for each call, which is 10 seconds by default.
    pub timeout: Duration,
    /// The memory for each call in mebibytes, which is 2048 by default.
    pub memory_mib: u32,
    /// The named logic, which is R by default.
    pub logic: LogicName,
    /// Postulates that are added to that logic, which are none by default. FDE and LR take none.
    pub postulates: Vec<Postulate>,
    /// The negation, which is classical by default, as in R.
    pub negation: Negation,
    /// Whether `t` and `f` are the constants, as they are by default, or plain atoms.
    pub constants: bool,
}

/// A condition on frames that can be added to a logic. Each variant names the law that it brings.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Postulate {
    /// (A → ¬B) → B → ¬A
    Contraposition,
    /// A ∨ ¬A
    ExcludedMiddle,
    /// (A → B) ∧ (B → C) → A → C
    Syllogism,
    /// (A → B) → (C → A) → C → B
    Prefixing,
    /// (A → B) → (B → C) → A → C
    Suffixing,
    /// A ∧ (A → B) → B
    Idempotence,
    /// (A → A → B) → A → B
    Contraction,
    /// (A → ¬A) → ¬A
    Reductio,
    /// The rule from A to (A → B) → B.
    Necessity,
    /// A → (A → B) → B
    Permutation,
    /// A → A → A
    Mingle,
}

/// Pairs each public postulate with the internal one. The internal enum also has the four
/// postulates that every frame meets, which a user cannot add.
const POSTULATES: [(Postulate, syntax::Postulate); 11] = [
    (Postulate::Contraposition, syntax::Postulate::Contraposition),
    (Postulate::ExcludedMiddle, syntax::Postulate::ExcludedMiddle),
    (Postulate::Syllogism, syntax::Postulate::Syllogism),
    (Postulate::Prefixing, syntax::Postulate::Prefixing),
    (Postulate::Suffixing, syntax::Postulate::Suffixing),
    (Postulate::Idempotence, syntax::Postulate::Idempotence),
    (Postulate::Contraction, syntax::Postulate::Contraction),
    (Postulate::Reductio, syntax::Postulate::Reductio),
    (Postulate::Necessity, syntax::Postulate::Necessity),
    (Postulate::Permutation, syntax::Postulate::Permutation),
    (Postulate::Mingle, syntax::Postulate::Mingle),
];

/// A text that names no logic. Its message lists those that there are.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("\"{:.40}\" is no logic; {}", printable(.0), Logic::choices())]
pub struct UnknownLogic(String);

impl Default for Options {
    fn default() -> Self {
        Self {
            timeout: Duration::from_secs(10),
            memory_mib: 2048,
            logic: LogicName::R,
            postulates: Vec::new(),
            negation: Negation::Classical,
            constants: true,
        }
    }
}

impl Options {
    /// Sets `logic` and `postulates` from any text that the command line's `--logic` takes.
    ///
    /// ```
    /// use germane::{Logic, Options, Postulate};
    ///
    /// let mut options = Options::default();
    /// options.set_logic("T+mingle")?;
    /// assert_eq!((options.logic, &options.postulates[..]), (Logic::T, &[Postulate::Mingle][..]));
    /// assert!(options.set_logic("S5").is_err());
    /// # Ok::<(), germane::UnknownLogic>(())
    /// ```
    pub fn set_logic(&mut self, name: &str) -> Result<(), UnknownLogic> {
        let logic = Logic::named(name).ok_or_else(|| UnknownLogic(name.into()))?;
        self.logic = logic.name();
        self.postulates.clear();
        for (public, own) in POSTULATES {
            if logic.added().has(own) {
                self.postulates.push(public);
            }
        }
        Ok(())
    }

    pub(super) fn limits(&self) -> Limits {
        let jobs_at_once = 1;
        Limits::of_process(self.timeout, self.memory_mib, jobs_at_once)
    }

    /// The named logic with its postulates, or why it does not take them.
    pub(super) fn sum(&self) -> Result<Logic, String> {
        let mut logic = Logic::of(self.logic);
        for (public, own) in POSTULATES {
            if self.postulates.contains(&public) {
                logic = logic
                    .with(own)
                    .ok_or_else(|| format!("the logic {logic} takes no postulates"))?;
            }
        }
        Ok(logic)
    }

    pub(super) fn read(&self, text: &str) -> Result<Problem, SyntaxError> {
        let dialect = Dialect {
            logic: self.sum().map_err(|cause| SyntaxError::new(text, 0..0, cause))?,
            negation: self.negation,
            constants: self.constants,
            brackets: Some(Brackets::Minimal),
        };
        let (problem, _notes) = read(text, dialect)?;
        Ok(problem)
    }
}
