//! Sorts an unprovable sequent into one of three kinds, by how much it would take to prove it.
//!
//! ```text
//! a → b                  falsifiable: not even classical logic proves it
//! ((a → b) → a) → a      beyond weakening: it takes a reductio as well
//! a → b → a              needs weakening: it is enough that b may go unused
//! ```

use serde::{Deserialize, Serialize};

use crate::kernel::{Countermodel, Judgement};
use crate::prover::decide::{Answer, answer};
use crate::prover::derivations::{Effort, OracleEvidence, OracleQuestion};
use crate::prover::models::truth_table;
use crate::support::budget::{Budget, Stop};
use crate::syntax::{Logic, Problem};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Reason {
    /// A row of the truth table makes it false.
    Falsifiable,
    /// It is a tautology, but has no proof even if hypotheses may go unused. For example, it may
    /// need a reductio, which is left out of the rules for a sequent without negation.
    BeyondWeakening,
    /// It has a proof once hypotheses may go unused.
    NeedsWeakening,
}

impl Reason {
    /// The name by which JSON and tables give it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Falsifiable => "falsifiable",
            Self::BeyondWeakening => "beyond-weakening",
            Self::NeedsWeakening => "needs-weakening",
        }
    }
}

/// The reason for a sequent known to be unprovable, with the row of the truth table if it is
/// falsifiable. Returns `None` if it holds in R, and fails only in a weaker logic.
pub fn reason(
    problem: &Problem,
    budget: &Budget,
) -> Result<Option<(Reason, Option<Countermodel>)>, Stop> {
    if let Some(row) = truth_table(problem, budget)? {
        return Ok(Some((Reason::Falsifiable, Some(row))));
    }
    // The three reasons are about weakening, which is not what a logic below R lacks if R has a
    // proof.
    if problem.is_below_r() {
        match answer(&problem.in_logic_if_possible(Logic::R), Effort::Verdict, budget) {
            Answer::Provable(_) => return Ok(None),
            Answer::Unprovable(_) => {}
            Answer::Unknown(undecided) => return Err(undecided.stop),
        }
    }
    let question = OracleQuestion::new(problem, &Judgement::of(problem.sequent()), budget)?;
    let with_weakening = question.excusing(|_| false, budget)?;
    Ok(Some(match with_weakening.decide(budget)? {
        OracleEvidence::Witness(_) => (Reason::NeedsWeakening, None),
        OracleEvidence::Certificate(_) => (Reason::BeyondWeakening, None),
    }))
}
