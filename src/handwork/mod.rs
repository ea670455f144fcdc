//! What people type by hand: Fitch proofs, countermodels, and the `#!` options above them.

mod build;
mod directive;
mod edit;
mod goals;
mod habits;
mod hint;
mod limits;
mod line;
mod mend;
mod names;
mod offer;
mod prose;
mod script;
mod sketch;
#[cfg(test)]
mod tests;

pub use build::{next_star, resized};
pub use directive::{Directives, comment_of, directive, is_blank};
pub use edit::{Direction, Spot};
pub use hint::Hint;
pub use limits::{MAX_TYPED_BYTES, check_length};
pub use line::{ScriptLine, is_fitch_line};
pub use offer::{Edit, Offer};
pub use prose::{begins_an_answer, is_only_prose, without_prose};
pub use script::Script;
pub use sketch::{Model, Sketch, is_statement};
