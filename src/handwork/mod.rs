//! Fitch proofs and countermodels as people type and edit them: finished or not, right or wrong.
//!
//! Nothing here is trusted, and nothing here knows a screen. This layer reads, changes and
//! suggests; whether a line or a model is right is always for the kernel to say. `docs/fitch.md`
//! describes the format and the rules.
//!
//! A Fitch proof is a `TypedProof`. Its methods are spread over these files, and those of each file
//! build on the files above it:
//!
//! | file | job |
//! |---|---|
//! | `names`, `line` | read the name of a rule, and one line |
//! | `habits` | brings the layouts of other books into the kernel's form |
//! | `typed_proof`, `read_proof` | the type, checked and printed; reading a whole text |
//! | `subproofs` | which subproofs a line lies in, and where a new line would go |
//! | `edit`, `goals` | insert, remove and move lines; make and meet goals |
//! | `aim` | guesses what a subproof is meant to end in |
//! | `forward`, `backward` | apply one rule to some lines, or to a goal |
//! | `offer` | lists all the steps that fit, for the menu of rules |
//! | `mend`, `plan`, `hint` | repair a wrong line; finish a proof; suggest the next step |
//!
//! A countermodel is a `TypedModel`, from `typed_model`. `read_model` reads one, and `frame_edit`
//! changes its frame.
//!
//! Both kinds of work share `directive` for comments and `#!` options, `prose` for the sentences
//! around an answer, and `limits`.
//!
//! Throughout, a *number* counts the lines of a proof from 1, as its reader does, and a *place* is
//! an index from 0. A subproof is named by the number of its first line, which is its hypothesis.

mod aim;
mod backward;
mod directive;
mod edit;
mod forward;
mod frame_edit;
mod goals;
mod habits;
mod hint;
mod limits;
mod line;
mod mend;
mod names;
mod offer;
mod plan;
mod prose;
mod read_model;
mod read_proof;
mod subproofs;
#[cfg(test)]
mod tests;
mod typed_model;
mod typed_proof;

pub use directive::{Directives, directive, is_blank, split_comment};
pub use edit::{Direction, Edit};
pub use frame_edit::{cycle_star, resized};
pub use hint::Hint;
pub use limits::{MAX_TYPED_BYTES, check_length};
pub use line::{TypedLine, is_fitch_line};
pub use offer::Offer;
pub use prose::{begins_an_answer, is_only_prose, without_prose};
pub use read_model::is_model_statement;
pub use subproofs::InsertionPoint;
pub use typed_model::{Model, TypedModel};
pub use typed_proof::TypedProof;
