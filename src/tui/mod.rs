//! The terminal interface. Keys become actions, actions change the `App`, and each frame is drawn from it.

mod action;
mod app;
mod console;
mod desk;
mod dialogs;
mod events;
mod files;
mod frame;
mod help;
mod homework;
mod jobs;
mod keys;
mod opening;
mod overlay;
mod screen;
mod switches;
mod terminal;
#[cfg(test)]
mod tests;
mod theme;
mod widget;
mod work;
mod workbook;

pub use opening::{Opening, Settings};
pub use terminal::run;
pub use theme::Theme;
