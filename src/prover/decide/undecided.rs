//! What is known of a sequent that has no verdict, and the sentence that tells a user so.

use std::fmt;

use crate::kernel::Rejection;
use crate::support::budget::Stop;

/// Why there is no verdict, and what is known all the same.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Undecided {
    pub stop: Stop,
    /// Whether a certificate shows that LR has no proof.
    pub not_in_lr: bool,
    /// No frame with up to this many worlds refutes the sequent. It is 0 if no size was searched to
    /// its end.
    pub worlds: usize,
}

impl From<Stop> for Undecided {
    fn from(stop: Stop) -> Self {
        Self { stop, not_in_lr: false, worlds: 0 }
    }
}

/// If the kernel rejects what a search has found, the search is at fault, and there is no verdict.
impl From<Rejection> for Undecided {
    fn from(rejection: Rejection) -> Self {
        Stop::from(rejection).into()
    }
}

impl fmt::Display for Undecided {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}", self.stop)?;
        if self.not_in_lr {
            out.write_str("; LR has no proof, so one would need distribution")?;
        }
        match self.worlds {
            0 => Ok(()),
            1 => out.write_str("; no frame of one world refutes it"),
            worlds => write!(out, "; no frame of up to {worlds} worlds refutes it"),
        }
    }
}
