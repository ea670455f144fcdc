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
#[cfg(test)]
mod tests;
mod typed_model;
mod typed_proof;

pub use build::{next_star, resized};
pub use directive::{Directives, comment_of, directive, is_blank};
pub use edit::{Direction, InsertionPoint};
pub use hint::Hint;
pub use limits::{MAX_TYPED_BYTES, check_length};
pub use line::{ScriptLine, is_fitch_line};
pub use offer::{Edit, Offer};
pub use prose::{begins_an_answer, is_only_prose, without_prose};
pub use typed_model::{Model, TypedModel, is_statement};
pub use typed_proof::TypedProof;
