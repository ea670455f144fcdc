//! The whole interactive application, as a value that does no input or output of its own.
//!
//! A *host*, which is a terminal, a browser or a test, passes each [`Event`] to [`App::handle`],
//! carries out the [`Effect`]s that come back, and shows what [`App::draw`] returns.
//!
//! A key takes this way through the folder:
//!
//! 1. `application.rs` looks it up in the table in `keys.rs`, which gives an `Action`.
//! 2. If a dialog is open (`overlay.rs`), `dialogs.rs` carries the action out.
//! 3. Otherwise `homework.rs` holds it back if it would give an exercise away.
//! 4. The application performs it, or hands it to the screen in front (`screens.rs`, `screen/`).
//! 5. The screen may answer with a `Request` that concerns other screens, for `requests.rs`.
//!
//! The other files, by topic:
//!
//! - The host's side: `event.rs`, `effect.rs`, `host_kind.rs`, and `jobs.rs` for slow work.
//! - Drawing: `drawing.rs`, `footer.rs`, `help.rs`, `theme.rs`, and the parts in `widget/`.
//! - Opening: `opening.rs`, `files.rs`, and `saved_place.rs` for a page that is reloaded.
//! - Keeping work: `work_version.rs`, `drafts.rs`, `workbook.rs`, and `sharing.rs` for a browser.
//! - Settings and shared state: `switches.rs` and `context.rs`.

mod action;
mod application;
mod context;
mod dialogs;
mod drafts;
mod drawing;
mod effect;
mod event;
mod files;
mod footer;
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
