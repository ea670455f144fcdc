//! Drawings, as cells of text and as shapes for the exports.

pub mod grid;
pub mod hasse;
