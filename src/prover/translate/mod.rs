//! From a derivation to the same proof in other systems: a λ-term, a Fitch proof, a Hilbert proof.

mod detour;
mod extract;
mod fitch;
mod hilbert;
mod justification;
mod listing;
mod term;

pub use fitch::UncheckedFitch;
pub use justification::Justification;
pub use listing::{ListedLine, Listing};
pub use term::{TermId, TermShape, Terms, Variable};

/// Why a proof cannot be shown in the way that was asked.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct Refused(pub(crate) String);
