//! Parts that several screens are built from.
//!
//! Everything is drawn through a [`Canvas`], which also records what a click on each place does. A
//! widget keeps its own cursor and scrolling. Its `act` moves these, and its `draw` scrolls so that
//! the cursor is in sight.
//!
//! - General parts: `list.rs`, `field.rs` for typing, and `tree_cursor/` for trees of any size.
//!   `scroll.rs` has their arithmetic.
//! - Proofs: `proof_view.rs` joins a tree, the views in `linear_view.rs` and the panes in
//!   `side.rs`. `tableau.rs` shows a tableau, and `explorer.rs` the moves from a goal.
//! - Machines: `machine_view/` draws one with its counters, and `fact_table.rs` the oracle's facts.

mod canvas;
mod explorer;
mod fact_table;
mod field;
mod linear_view;
mod list;
pub mod machine_view;
mod proof_view;
mod scroll;
mod side;
mod tableau;
mod tree_cursor;

pub use canvas::{Canvas, inset, split_bottom, split_left, split_top};
pub use explorer::Explorer;
pub use fact_table::FactTable;
pub use field::Field;
pub use linear_view::{LinearView, draw_listing};
pub use list::{ListCursor, ListWithDetails};
pub use machine_view::MachineView;
pub use proof_view::ProofView;
pub use tableau::TableauView;
pub use tree_cursor::{TreeCursor, progress};
