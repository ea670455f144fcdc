//! Parts that several screens are built from.

mod browser;
mod canvas;
mod explorer;
mod field;
mod linear;
mod list;
pub mod machine_view;
mod reader;
mod side;
mod tableau;

pub use browser::{Browser, progress};
pub use canvas::{Canvas, inset, split_bottom, split_left, split_top};
pub use explorer::Explorer;
pub use field::Field;
pub use linear::{Linear, draw_listing};
pub use list::{Choice, Directory};
pub use machine_view::MachineView;
pub use reader::Reader;
pub use tableau::TableauView;
