//! The error that a checker returns when it does not accept a piece of evidence.
//!
//! A rejection never counts as a verdict: a faulty proof does not show that there is no proof.

use crate::support::budget::Stop;

/// Why a checker did not accept a piece of evidence.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Rejection {
    /// The evidence is wrong, for this reason.
    #[error("{0}")]
    Invalid(String),
    /// The check ran out of budget or was cancelled, so the evidence may be right or wrong.
    #[error(transparent)]
    Stopped(#[from] Stop),
}

impl Rejection {
    /// Rejects the evidence with this cause, unless the condition holds.
    pub fn unless(holds: bool, cause: &str) -> Result<(), Self> {
        if holds { Ok(()) } else { Err(Self::Invalid(cause.into())) }
    }
}

impl From<String> for Rejection {
    fn from(cause: String) -> Self {
        Self::Invalid(cause)
    }
}

/// Evidence that germane found itself and cannot get past the checker is a bug, and never a
/// verdict.
impl From<Rejection> for Stop {
    fn from(rejection: Rejection) -> Self {
        match rejection {
            Rejection::Invalid(_) => Self::Refused,
            Rejection::Stopped(stop) => stop,
        }
    }
}
