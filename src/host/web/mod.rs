//! The host that runs the application in a browser.
//!
//! This half runs in a Worker, and trades JSON with the scripts in `page`, which own the document
//! and the browser's database. `pack` puts the program and the scripts into one HTML file.
//!
//! The worker calls `exports`, which passes everything on to the `Session` in `host`. `message`
//! defines the JSON. The session reads the page's address with `link`, keeps work with `storage`,
//! and turns each drawing of the screen into styled text with `paint`.

#[cfg(target_family = "wasm")]
mod exports;
mod host;
mod link;
mod message;
mod paint;
mod storage;
#[cfg(test)]
mod tests;
