//! Lays out proofs, machines and explanations, and exports them. Nothing here knows a terminal or a
//! colour, so the screens and the exports are built from the same parts.
//!
//! - `line` has `Line`, a row of text whose spans carry a meaning, and `notation` prints formulas
//!   and sequents as such lines.
//! - `picture` lays out diagrams on a grid of character cells.
//! - `proof`, `tableau`, `machine` and `why` each show one kind of thing, as lines and pictures.
//! - `page` has `Block`. A list of blocks is a page that has no format yet.
//! - `export` writes a page as text, LaTeX, SVG or HTML, and `slide` says how much a slide holds.
//! - `json` writes results for programs, and has the kernel check them when they are read back.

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
pub use page::{Block, set_blocks};
pub use picture::diagram::{Diagram, NodeStyle};
pub use picture::drawing::{Drawing, Emphasis};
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
