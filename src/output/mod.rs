//! Lays out proofs, runs and explanations as lines of toned text, and exports them. It knows no terminal.

mod export;
pub mod json;
mod line;
pub mod machine;
mod notation;
mod page;
mod picture;
pub mod proof;
mod slide;
pub mod tableau;
pub mod why;

pub use export::{Export, Format, Subject, headline, tsv};
pub use line::{Line, Stroke, Tone, table};
pub use machine::dot::dot;
pub use machine::system;
pub use notation::{Letters, Notation};
pub use page::{Block, set};
pub use picture::diagram::{Diagram, Drawing, Emphasis, Nodes};
pub use picture::grid::arm_weights;
pub use picture::hasse::{Border, Hasse, Vertex};
pub use proof::lambda::Lambda;
pub use proof::narrate;
pub use proof::pieces::{Room, pieces};
pub use proof::skeleton::{Path, Position, Skeleton};
pub use proof::tree::{InferenceFigure, TreePicture, guides};
pub use proof::view::View;
pub use slide::Slide;
pub use why::page::Part;

pub use crate::prover::translate::{Listing, Refused};
