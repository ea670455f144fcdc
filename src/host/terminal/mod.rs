//! The host that runs the application in a terminal, with threads and files.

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
