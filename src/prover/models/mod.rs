//! Finds frames and matrices that refute a sequent: from stock, and by SAT.

mod branch;
mod completion;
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
