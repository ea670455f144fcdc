//! The views of a proof.

pub mod lambda;
mod listing;
pub mod narrate;
pub mod pieces;
pub mod skeleton;
pub mod tree;
pub mod view;
