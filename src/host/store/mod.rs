//! Files: reading text as people save it, writing safely, and what is kept between runs.
//!
//! - Reading: `text` turns bytes into text, with help from `encoding` and `rtf`.
//! - Writing: `write` replaces a file in one step, at the place that `destination` finds.
//! - A class's answers: `folder` and `archive` list the files of a folder or a zip.
//! - Between runs: `home` keeps settings and history, and `recovery` copies of unsaved work.
//!
//! The browser has no file system, and uses only the parts that work on bytes in memory.

mod archive;
#[cfg(not(target_family = "wasm"))]
mod destination;
mod encoding;
#[cfg(not(target_family = "wasm"))]
mod folder;
#[cfg(not(target_family = "wasm"))]
mod home;
#[cfg(not(target_family = "wasm"))]
mod recovery;
mod rtf;
mod text;
#[cfg(not(target_family = "wasm"))]
mod write;

pub use archive::{is_archive, pack, unpack};
pub use text::{
    FileFault, LineReader, MAX_RESULT_BYTES, decode, has_ending, read_text, read_within,
};
#[cfg(not(target_family = "wasm"))]
pub use {
    folder::collect,
    home::Home,
    recovery::RecoveryFile,
    write::{Existing, write_atomically},
};
