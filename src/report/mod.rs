//! JSON results, format 1: how they are written, and how they are checked again from the text alone.

mod certificate;
mod document;
mod proof;
mod system;
mod verify;

pub use document::Document;
pub use system::SystemDocument;
pub use verify::{Checked, Fault, Saved, read_all, read_one};
