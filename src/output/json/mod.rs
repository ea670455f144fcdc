//! Writes results as JSON, and checks them again from the text alone.
//!
//! `document` has the result for a sequent, and `system` that for a `.bvass` system. Their evidence
//! is held in *records*, which are plain data that nobody has checked: see `proof`, `tableau`,
//! `model` and `certificate`. Field names are a stored format, and have to stay as they are.
//!
//! To check a text, `read` finds the results in it and parses them, and `verify` hands their
//! records to the kernel. A `Fault` says why a result was not accepted.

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
