//! Files: reading text as people save it, writing safely, and what is kept between runs.

mod destination;
mod encoding;
mod home;
mod recovery;
mod text;
mod write;

pub use home::Home;
pub use recovery::RecoveryFile;
pub use text::{FileFault, Lines, MAX_RESULT_BYTES, has_ending, read_text, read_within};
pub use write::{Existing, write_atomically};
