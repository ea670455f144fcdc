//! A checker's "no".

use crate::support::budget::Stop;

/// Why a checker did not accept a piece of evidence.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Rejection {
    #[error("{0}")]
    Invalid(String),
    #[error(transparent)]
    Stopped(#[from] Stop),
}

impl Rejection {
    pub fn unless(holds: bool, cause: &str) -> Result<(), Self> {
        if holds { Ok(()) } else { Err(Self::Invalid(cause.into())) }
    }
}

impl From<String> for Rejection {
    fn from(cause: String) -> Self {
        Self::Invalid(cause)
    }
}

/// Evidence that germane found itself and cannot get past the checker is a bug, and never a verdict.
impl From<Rejection> for Stop {
    fn from(rejection: Rejection) -> Self {
        match rejection {
            Rejection::Invalid(_) => Self::Refused,
            Rejection::Stopped(stop) => stop,
        }
    }
}
