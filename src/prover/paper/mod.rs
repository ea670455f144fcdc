//! The paper's constructions: B_F, B† and B‡, the encodings of the lower bound, BVAS, and `.bvass` files.

mod bvas;
mod lower;
mod machine;
mod parse;
mod readback;
mod trace;
mod upper;

pub use bvas::Bvas;
pub use lower::{Encoding, EncodingSource, Staged};
pub use machine::{PaperMachine, PaperRule, PaperState};
pub use parse::{MAX_COUNTERS, MAX_FILE_BYTES, MAX_RULES};
pub use trace::{Configuration, Cover, Motion};
pub use upper::Unbuildable;
