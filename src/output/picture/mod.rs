//! Drawings, as cells of text and as shapes for the exports.

pub mod diagram;
pub mod grid;
pub mod hasse;
mod place;
mod route;
mod tidy;
