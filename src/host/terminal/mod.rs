//! The host that runs the application in a terminal, with threads and files.
//!
//! `host` is the event loop. It gets events from `input`, and has `storage` carry out operations on
//! files. `console` switches the terminal's modes, `signals` sees that they are switched back when
//! the process is stopped or killed, and `themes` picks the first theme.

mod console;
mod host;
mod input;
mod signals;
mod storage;
mod themes;

pub use host::run;
#[cfg(test)]
pub use storage::FileStorage;
pub use themes::find_theme;
