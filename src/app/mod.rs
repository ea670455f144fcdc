//! The whole application as a value. Events go in, and a frame and effects come out; a host does the rest.

mod action;
mod context;
mod dialogs;
mod drafts;
mod effect;
mod event;
mod files;
mod frame;
mod help;
mod homework;
mod host;
mod jobs;
mod keys;
mod opening;
mod overlay;
mod place;
mod requests;
mod screen;
mod screens;
mod sharing;
mod state;
mod switches;
#[cfg(test)]
mod tests;
mod theme;
mod widget;
mod work;
mod workbook;

pub use effect::{CopyId, Effect, Kept, Operation, Reply, Share, Unsaved};
pub use event::{Code, Event, Key};
pub use frame::{Frame, Surroundings};
pub use host::{Host, Tool};
pub use jobs::Task;
pub use opening::{Opening, Settings};
pub use place::Place;
pub use state::App;
pub use theme::Theme;
pub use workbook::Update;
