//! What people type by hand: Fitch proofs, countermodels, and the `#!` options above them.

mod build;
mod directive;
mod edit;
mod limits;
mod line;
mod script;
mod sketch;
#[cfg(test)]
mod tests;

pub use build::{next_star, resized, saturate};
pub use directive::{Directives, comment_of, directive, is_blank};
pub use limits::{MAX_TYPED_BYTES, check_length};
pub use line::{ScriptLine, is_fitch_line};
pub use script::Script;
pub use sketch::{Model, Sketch, is_statement};
