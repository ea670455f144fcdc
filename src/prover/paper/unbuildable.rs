//! Why one of the paper's constructions is refused, and the checks that they share. A constructed
//! system keeps to the limits on a file, so that it can be saved and read again.

use super::{MAX_COUNTERS, MAX_RULES};
use crate::kernel::System;

/// Why a construction was not carried out. A string names the construction.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Unbuildable {
    #[error("{0} would be too large: it would pass the limit of 200,000 rules or 100,000 counters")]
    TooLarge(&'static str),
    #[error(
        "the encoded formula would be too large: it would pass the limit of 100,000 connectives"
    )]
    FormulaTooLarge,
    #[error("a sequent with ! needs a zero test, which the .bvass format lacks")]
    ZeroTest,
    #[error("{0} has no meaning for a machine with forks")]
    Fork(&'static str),
}

impl System {
    /// Refuses the named construction if the system has a fork.
    pub(super) fn require_no_forks(&self, construction: &'static str) -> Result<(), Unbuildable> {
        if self.has_forks() { Err(Unbuildable::Fork(construction)) } else { Ok(()) }
    }

    /// Refuses the named construction if the system, with `more_rules` added, would pass a limit.
    pub(super) fn require_room(
        &self,
        more_rules: u128,
        construction: &'static str,
    ) -> Result<(), Unbuildable> {
        let fits = self.rules.len() as u128 + more_rules <= MAX_RULES as u128
            && self.counters.len() <= MAX_COUNTERS;
        if fits { Ok(()) } else { Err(Unbuildable::TooLarge(construction)) }
    }
}
