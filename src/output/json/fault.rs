//! The reasons for which a saved result is not accepted. Their messages may quote the file, so they
//! are printed without its control characters.

use crate::kernel::Rejection;
use crate::support::budget::Stop;
use crate::syntax::printable;

/// Why a saved result was not accepted.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Fault {
    /// It is damaged, from a newer format, or not a result at all.
    #[error("{}", printable(.0))]
    Unreadable(String),
    /// Its evidence does not show what it claims.
    #[error("{}", printable(.0))]
    Rejected(String),
    /// The check itself ran out of time or memory.
    #[error("the check did not finish: {0}")]
    Stopped(Stop),
}

impl From<Rejection> for Fault {
    fn from(rejection: Rejection) -> Self {
        match rejection {
            Rejection::Invalid(cause) => Self::Rejected(cause),
            Rejection::Stopped(stop) => Self::Stopped(stop),
        }
    }
}
