//! Finds models that refute a sequent. The kernel checks each of them.
//!
//! There are two kinds. A *matrix*, or algebra, is a finite set of truth values with a table for
//! each connective. It refutes a sequent under a *valuation*, a choice of values for the atoms, if
//! the sequent's value is not among the *designated* ones. A Routley–Meyer *frame* is a set of
//! worlds with a ternary relation. It refutes a sequent that is false at a normal world.
//!
//! ```text
//! matrices       the search for a smallest matrix, which draws on
//!   stock          all algebras with up to five values
//!   valuation      a valuation in a given algebra, by SAT
//!   sat            an algebra and a valuation together, by SAT
//! named          the matrices that have names
//! frames         the search for a smallest frame, which draws on
//!   frame_encoder  a frame of a given size, by SAT
//! completion     help with a frame that is being built by hand
//! branch         the model that an open branch of a tableau describes
//! polarity       which subformulas must be high or low; both kinds of search use it
//! search         the depth and the result of a search
//! ```

mod branch;
mod completion;
mod frame_encoder;
mod frames;
mod matrices;
mod named;
mod polarity;
mod sat;
mod search;
mod stock;
#[cfg(test)]
mod tests;
mod valuation;

pub use branch::{four_values, frame_of_branch};
pub use completion::{Freedom, forced_triples, refuting_on};
pub use frames::{FrameFinder, MOST_WORLDS, find_frame, world_names};
pub use matrices::{
    MOST_VALUES, MatrixFinder, find_model, matrix_logic, matrix_of, quick_truth_table, truth_table,
};
pub use named::{MATRICES, model_name, named_matrix, value_named, value_names};
pub use search::{SearchDepth, SearchResult};
