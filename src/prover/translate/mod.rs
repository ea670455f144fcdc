//! Translates a derivation into the same proof in other systems: a λ-term, a Fitch proof or a
//! Hilbert proof.
//!
//! ```text
//! focused derivation ─→ λ-term ─┬─→ Fitch proof ───┬─→ listing
//!                               └─→ Hilbert proof ─┘
//! ```
//!
//! Each term and line keeps its *origin*: the step of the derivation that it comes from, by its
//! place in *reading order*. That is the order of a walk from the root, with left premises first
//! and shared subproofs written out. It lets a cursor keep its place from one view to another.
//!
//! | file | job |
//! |---|---|
//! | `term.rs` | typed λ-terms |
//! | `extract.rs` | reads the term off a derivation |
//! | `distribution.rs` | builds the terms for the two rules of distribution |
//! | `fitch.rs` | writes a term as a Fitch proof |
//! | `fitch_builder.rs` | keeps that proof's lines, and knows which can be cited |
//! | `detour.rs` | finds the terms for which Fitch's rules have a shorter way |
//! | `hilbert.rs` | writes a term as a Hilbert proof |
//! | `listing.rs` | either kind of proof as numbered lines, ready to show |
//! | `justification.rs` | the reasons that those lines give |

mod detour;
mod distribution;
mod extract;
mod fitch;
mod fitch_builder;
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
