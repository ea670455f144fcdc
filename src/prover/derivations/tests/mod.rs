//! Tests of proofs by hand, of the machines of sequents, and of users' systems.

mod by_hand;
mod machines;
mod systems;
