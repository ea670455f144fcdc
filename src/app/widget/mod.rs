//! Parts that several screens are built from.

mod canvas;
mod explorer;
mod fact_table;
mod field;
mod linear_view;
mod list;
pub mod machine_view;
mod proof_view;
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
