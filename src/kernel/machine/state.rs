//! What the states and the rules of a sequent's machine stand for.
//!
//! The oracle sees only numbered states and rules. With these meanings, a run is turned back into a
//! derivation and a certificate is put into words.
//!
//! A focus on a hypothesis goes down through its consequents and conjuncts, and stops at a *head*.
//! A head such as `b ∘ c` is *released*, which is to assume it whatever the goal is. With the
//! hypothesis `a → b ∘ c`, the state `goal d` has a rule `Eliminate` that splits in two. The branch
//! `supply b ∘ c` uses the hypothesis and proves `a`, and the branch `with b ∘ c; goal d` assumes
//! `b` and `c` and goes back to `goal d`.

use crate::kernel::StateId;
use crate::syntax::FormulaId;

/// What is left to do at a state. `Compiled::state_name` gives the names that certificates use.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum State {
    /// Prove the sequent that was asked. This is the root, named `start`.
    Start,
    /// Prove the formula. This is named `goal A`.
    Goal(FormulaId),
    /// Prove every antecedent on the way from the formula in focus down to this head. The state
    /// `focus a → b → c` has to prove `a` and `b`.
    Arguments { focus: FormulaId, head: FormulaId },
    /// Use some hypothesis that has this head, and prove its antecedents. This is named `supply A`.
    Supply(FormulaId),
    /// Assume the formula, and go on as the state `then` does. This is named `with A; goal B`.
    After { assumed: FormulaId, then: StateId },
}

/// What a rule of the machine means in a derivation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RuleMeaning {
    /// Move the antecedents of the goal, or a released focus, into the context.
    Assume,
    /// Focus on a hypothesis, and if that is a conjunction, on this conjunct. The premises prove
    /// the antecedents.
    Use(FormulaId, Option<FormulaId>),
    /// Go on with a focus that has already begun, and if that has come to a conjunction, with this
    /// conjunct. The premises prove more of its antecedents.
    Gather(Option<FormulaId>),
    /// Get a head from a hypothesis in a `Supply` branch, and assume it in an `After` branch.
    Eliminate,
    /// Prove this lemma in one branch, and assume it in the other.
    Cut(FormulaId),
    /// Take a hypothesis apart into these two cases, and assume one in each branch.
    Cases(FormulaId, [FormulaId; 2]),
    /// Prove each of these two goals from all the hypotheses, as for a conjunction.
    Both([FormulaId; 2]),
    /// Prove a disjunction by proving this disjunct.
    Either(FormulaId),
    /// Prove a fusion by sharing the hypotheses out between its halves.
    Pair,
    /// Prove `t` from no hypothesis.
    Unit,
    /// Prove `⊤` from any hypotheses.
    Top,
    /// Prove `!A` by proving `A` from `!` hypotheses alone.
    Promote,
    /// Assume the negation of the goal, and prove `f`.
    Reductio,
    /// Enter a subproof of E, which leaves behind the hypotheses that are atoms.
    Enter,
}
