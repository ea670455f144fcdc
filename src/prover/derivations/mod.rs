//! Finds derivations: automatically, by following the oracle, or by hand, one move at a time.

mod deduce;
mod distribute;
mod draft;
mod focusing;
mod follow;
mod hint;
mod moves;
mod natural;
mod play;
mod question;
#[cfg(test)]
mod tests;
mod unspread;
mod weaker;

pub use deduce::{SystemSolution, read_back, solve};
pub use distribute::Distributor;
pub use draft::{Draft, Route};
pub use focusing::focused;
pub use hint::{Advice, Shares, unfocused};
pub use moves::{Move, Obstacle, Side, moves};
pub use natural::with_cuts;
pub use play::{Hindrance, Play};
pub use question::{Effort, OracleEvidence, OracleQuestion, prove};
pub use weaker::{Deepening, entailment};
