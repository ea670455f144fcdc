//! Lays out pictures on a grid of character cells. The screen shows the cells as they are, and the
//! exports draw real shapes at the same places.
//!
//! `grid` is the canvas, on which lines that meet get the right box-drawing sign. `hasse` lays out
//! the diagram of an order. The other files draw machines: `diagram` has the types, `spanning`
//! picks a tree among the arrows, `place` gives the nodes and most arrows their places, `route`
//! finds ways for the remaining arrows, `tidy` closes up the rows, and `drawing` marks the result
//! for a cursor and sets it as text.

pub mod diagram;
pub mod drawing;
pub mod grid;
pub mod hasse;
mod place;
mod route;
mod spanning;
#[cfg(test)]
mod tests;
mod tidy;
