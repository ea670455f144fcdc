//! The host that runs the application in a browser.
//!
//! This half runs in a Worker, and trades JSON with the scripts in `page`, which own the document and the
//! browser's database. `pack` makes one file of both.

#[cfg(target_family = "wasm")]
mod exports;
mod host;
mod link;
mod message;
mod paint;
mod storage;
#[cfg(test)]
mod tests;
