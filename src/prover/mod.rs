//! Everything that looks for evidence. None of it is trusted: what it finds goes to the kernel, and
//! a fault here can cost an answer but cannot give a wrong one.
//!
//! | module | finds |
//! |---|---|
//! | `oracle` | whether a counter machine has a run |
//! | `paper` | the paper's own machines and encodings |
//! | `translate` | a derivation's λ-term, Fitch proof and Hilbert proof |
//! | `derivations` | sequent derivations, from the oracle's runs or move by move |
//! | `models` | frames and matrices that refute a sequent |
//! | `tableau` | closed tableaux, and open branches |
//! | `decide` | the verdict, by giving those searches turns |
//! | `explain` | why a sequent is unprovable |
//!
//! Each imports only from those above it in this table.

pub mod decide;
pub mod derivations;
pub mod explain;
pub mod models;
pub mod oracle;
pub mod paper;
pub mod tableau;
pub mod translate;
