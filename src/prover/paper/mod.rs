//! The constructions of Schmitz's paper *Implicational Relevance Logic is 2-ExpTime-Complete*,
//! carried out literally so that people can look at them. No verdict on a sequent depends on them.
//!
//! A *system*, or BVASS, has states and counters. Its rules add a vector or split the counters
//! between two branches. A *deduction tree* starts at the root state, and each of its branches ends
//! at the leaf state with all counters at zero. A system is
//!
//! - *coverable* if it has a tree with any vector at the root;
//! - *expansively reachable* if it has a tree with zero at the root, in which a counter above zero
//!   may also be *expanded* by one at any time;
//! - *comprehensively reachable* if it has a tree of that second kind that uses every rule.
//!
//! ```text
//! machine      B_F, the machine of a formula, rule by rule
//! trace        a derivation as a run of B_F and of B‡
//! upper        from a formula to coverability: B_F, B† and B‡ as systems
//! lower        from coverability to a formula
//! readback     from a proof of that formula to a deduction tree
//! bvas         systems without states, in both directions
//! parse        .bvass and .bvas files
//! unbuildable  why a construction is refused
//! ```
//!
//! docs/systems.md maps the sections of the paper to these files.

mod bvas;
mod lower;
mod machine;
mod parse;
mod readback;
mod trace;
mod unbuildable;
mod upper;

pub use bvas::Bvas;
pub use lower::{Encoding, EncodingSource, StagedSystem};
pub use machine::{PaperMachine, PaperRule, PaperState};
pub use parse::{MAX_COUNTERS, MAX_FILE_BYTES, MAX_RULES};
pub use trace::{Configuration, CoveringVector, Motion};
pub use unbuildable::Unbuildable;
