//! Finds frames and matrices that refute a sequent: from stock, and by SAT.

mod frames;
mod matrices;
mod named;
mod sat;
mod search;
mod solver;
mod stock;
#[cfg(test)]
mod tests;

pub use frames::{FrameFinder, MOST_WORLDS, find_frame, world_names};
pub use matrices::{find_model, matrix_of, quick_truth_table, resume_model, truth_table};
pub use named::{MATRICES, model_name, named_matrix};
pub use search::{Reach, Search};
