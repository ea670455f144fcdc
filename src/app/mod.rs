//! The whole application as a value. Events go in, and a frame and effects come out; a host does the rest.

mod action;
mod application;
mod context;
mod dialogs;
mod drafts;
mod drawing;
mod effect;
mod event;
mod files;
mod help;
mod homework;
mod host_kind;
mod jobs;
mod keys;
mod opening;
mod overlay;
mod requests;
mod saved_place;
mod screen;
mod screens;
mod sharing;
mod switches;
#[cfg(test)]
mod tests;
mod theme;
mod widget;
mod work_version;
mod workbook;

pub use application::App;
pub use drawing::{DrawnScreen, Surroundings};
pub use effect::{CopyId, Effect, Operation, Remembered, Reply, Share, Unsaved};
pub use event::{Code, Event, Key};
pub use host_kind::{HostKind, Tool};
pub use jobs::Task;
pub use opening::{Opening, Settings};
pub use saved_place::SavedPlace;
pub use theme::Theme;
pub use workbook::Update;
