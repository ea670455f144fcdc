//! JSON results: how they are written, and how they are checked again from the text alone.

mod certificate;
mod document;
mod fault;
mod model;
mod proof;
mod read;
mod system;
mod tableau;
mod verify;

pub use document::Document;
pub use fault::Fault;
pub use read::{ResultRow, Saved, read_one, rows};
pub use system::SystemDocument;
pub use verify::Checked;
