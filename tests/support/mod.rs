//! What the integration tests and the benchmark share. None of it uses germane's own code.
#![allow(dead_code, reason = "each test file uses its own part")]

pub mod census;
#[cfg(feature = "cli")]
pub mod command;
pub mod formula;
pub mod kripke;
pub mod random;
#[cfg(feature = "cli")]
pub mod terminal;
