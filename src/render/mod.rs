//! Lays out proofs, runs and explanations as lines of toned text, and exports them. It knows no terminal.

mod dot;
mod export;

mod lambda;
mod latex;
mod line;
mod listing;
pub mod machine;
pub mod narrate;
mod notation;
mod page;
mod pieces;
mod skeleton;
mod svg;
pub mod system;

mod tex_escape;
mod tree;
mod view;
pub mod why;

pub use dot::dot;
pub use export::{Export, Format, Subject, headline};
pub use lambda::Lambda;
pub use line::{Line, Tone, table};

pub use notation::{Letters, Notation};
pub use page::Block;
pub use skeleton::{Path, Position, Skeleton};

pub use tree::{Inference, Picture, guides};
pub use view::View;

pub use crate::translate::{Listing, Refused};
