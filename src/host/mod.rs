//! Everything that touches the world: files, threads, the terminal, the browser and the command
//! line.
//!
//! The rest of the program is plain values and functions. A *host* runs the application in `app` by
//! feeding it events and carrying out the effects that it asks for.

#[cfg(not(target_family = "wasm"))]
pub mod cli;
pub mod store;
#[cfg(not(target_family = "wasm"))]
pub mod terminal;
// It is compiled and tested everywhere, but only a browser calls it.
#[allow(dead_code)]
mod web;
