//! Sequents as values.

use std::fmt;
use std::str::FromStr;

use super::formula::{Formula, charset_of};
use super::options::Options;
use crate::syntax::{
    self, Formulas, MAX_CONNECTIVES, Problem, SyntaxError, Turnstile, excess_size,
};

/// Premises, a turnstile and a conclusion. A formula alone is a sequent with no premise.
///
/// It is parsed and printed as a [`Formula`] is, and can be asked in any logic that takes its
/// signs.
///
/// ```
/// use germane::{Formula, Options, Sequent, Turnstile, Verdict};
///
/// let premises: Vec<Formula> = vec!["p".parse()?, "q".parse()?];
/// let conclusion: Formula = "p & q".parse()?;
///
/// // With ⊢, both halves of the conjunction would have to use both premises.
/// let fusing = Sequent::new(premises.clone(), Turnstile::Fusing, conclusion.clone());
/// assert_eq!(fusing.to_string(), "p, q |- p & q");
/// assert_eq!(fusing.decide(&Options::default())?, Verdict::Unprovable);
///
/// let preserving: Sequent = "p, q ⊨ p ∧ q".parse()?;
/// assert_eq!((preserving.premises(), preserving.conclusion()), (&premises[..], &conclusion));
/// assert_eq!(preserving.prove(&Options::default())?.verdict(), Verdict::Provable);
/// # Ok::<(), germane::SyntaxError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Sequent {
    premises: Vec<Formula>,
    turnstile: Turnstile,
    conclusion: Formula,
}

impl Sequent {
    /// With no premise the two turnstiles mean the same, and the sequent gets `⊢`.
    pub fn new(
        premises: impl IntoIterator<Item = Formula>,
        turnstile: Turnstile,
        conclusion: Formula,
    ) -> Self {
        let premises: Vec<_> = premises.into_iter().collect();
        let turnstile = if premises.is_empty() { Turnstile::Fusing } else { turnstile };
        Self { premises, turnstile, conclusion }
    }

    /// Reads a text as [`prove`](crate::prove) would with these options. They make a difference to
    /// `t`, `f`, `↔` and `⊃`, and in FDE to the turnstile. `text.parse()` reads it with the default
    /// ones.
    pub fn parse(text: &str, options: &Options) -> Result<Self, SyntaxError> {
        Ok(Self::of(&options.read(text)?))
    }

    /// The premises, in their order.
    pub fn premises(&self) -> &[Formula] {
        &self.premises
    }

    /// What stands between the premises and the conclusion.
    pub fn turnstile(&self) -> Turnstile {
        self.turnstile
    }

    /// The conclusion.
    pub fn conclusion(&self) -> &Formula {
        &self.conclusion
    }

    /// The sequent that a problem states.
    pub(super) fn of(problem: &Problem) -> Self {
        let formula = |id| Formula::of(problem.formulas(), id);
        let stated = problem.stated();
        let premises = stated.hypotheses.iter().copied().map(formula);
        Self::new(premises, problem.turnstile(), formula(stated.goal))
    }

    /// The problem of deciding it. A built sequent is held to the limits of a typed one.
    pub(super) fn problem(&self, options: &Options) -> Result<Problem, SyntaxError> {
        let (arena, stated) = self.in_one_arena(options.constants);
        let refusal = |cause: String| SyntaxError::new("", 0..0, cause);
        if let Some(excess) = excess_size(&arena, &stated, MAX_CONNECTIVES) {
            return Err(refusal(format!("the sequent {excess}")));
        }
        let problem = Problem::stating(arena, stated, self.turnstile, options.negation);
        problem.in_logic(options.sum().map_err(refusal)?).map_err(refusal)
    }

    /// Copies the sequent's formulas into a new arena. There the letters `t` and `f` are constants
    /// only if that is wanted and if no formula comes from an arena where they are atoms.
    fn in_one_arena(&self, wants_constants: bool) -> (Formulas, syntax::Sequent) {
        let mut formulas = self.premises.iter().chain([&self.conclusion]);
        let mut arena =
            Formulas::new(wants_constants && formulas.all(|formula| formula.arena.has_constants()));
        let mut copy = |formula: &Formula| arena.copy_in(&formula.arena, formula.id);
        let hypotheses = self.premises.iter().map(&mut copy).collect();
        let goal = copy(&self.conclusion);
        (arena, syntax::Sequent { hypotheses, goal })
    }
}

impl From<Formula> for Sequent {
    fn from(formula: Formula) -> Self {
        Self::new([], Turnstile::Fusing, formula)
    }
}

impl FromStr for Sequent {
    type Err = SyntaxError;

    fn from_str(text: &str) -> Result<Self, SyntaxError> {
        Self::parse(text, &Options::default())
    }
}

impl fmt::Display for Sequent {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let wants_constants = true;
        let (arena, stated) = self.in_one_arena(wants_constants);
        let problem = Problem::stating(arena, stated, self.turnstile, <_>::default());
        out.pad(&problem.text(charset_of(out)))
    }
}
