//! What the page and the program tell each other, as JSON.
//!
//! The page sends one `Start` and then `Input`s, and gets a `Report` after each. The scripts in
//! `page` use the names of these fields and variants.

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::paint::PaintedScreen;
use crate::app::{SavedPlace, Tool};

/// The records of the browser's database that have changed, as texts under their keys. `None` means
/// that the record is deleted.
pub type Changes = BTreeMap<String, Option<String>>;

/// All that the program needs to know when it starts.
#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Start {
    pub columns: u16,
    pub rows: u16,
    /// The whole of the browser's database.
    pub records: BTreeMap<String, String>,
    /// A name for this *run*, from one load of the page to the next. It differs from all others and
    /// sorts by time.
    pub run: String,
    /// What follows `#` in the address.
    pub link: String,
    /// The sheet that this copy of the page was saved with, if any.
    pub sheet: Option<File>,
    /// The last `Report::bookmark` of this tab.
    pub bookmark: Option<String>,
    /// Whether the address has been followed before, so that the bookmark is newer.
    pub is_reload: bool,
    /// The message to show if the last run has crashed.
    pub mishap: Option<String>,
}

/// A text with its file name.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct File {
    pub name: String,
    pub text: String,
}

/// Where the user is in a tab: the open sheets and the screen. A reload comes back to it.
#[derive(Serialize, Deserialize)]
pub struct Bookmark {
    pub sheets: Vec<PathBuf>,
    pub place: SavedPlace,
}

/// Something that has happened in the page.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Input {
    /// A key, by its name in the key table.
    Key(String),
    /// A text, each character of which counts as a key.
    Type(String),
    Paste(String),
    /// A click on the cell at this column and row.
    Click(u16, u16),
    /// Notches of scrolling, to the right and down.
    Scroll(i16, i16),
    /// The new number of columns and rows.
    Resize(u16, u16),
    /// A press of one of the buttons above the screen.
    Tool(Tool),
    /// A message that the page wants shown.
    Complain(String),
    /// The records that another tab has written.
    Changed(Changes),
    /// The browser has refused to copy to the clipboard.
    NotCopied,
    /// A task has ended or has progress to show, or the time of `Report::wake` has come.
    Wake,
}

/// What the page is to do, and to show.
#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Report {
    pub picture: PaintedScreen,
    /// The records to write to the database.
    pub changes: Changes,
    pub requests: Vec<PageRequest>,
    /// The JSON of the `Bookmark`, if that has changed.
    pub bookmark: Option<String>,
    /// In how many milliseconds the page is to send `Input::Wake`.
    pub wake: Option<u64>,
}

/// Something that only the page can do.
#[derive(Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub enum PageRequest {
    Download(File),
    /// Download these bytes under this name.
    DownloadBytes(String, Vec<u8>),
    /// Copy this text to the clipboard.
    Copy(String),
    /// Copy the page's own address, with this after `#`.
    CopyLink(String),
    /// Download a copy of the page under this name, which opens on this sheet.
    SavePage(String, File),
    /// Ask the user for a file. The `()` makes its JSON an object, like that of the others.
    PickFile(()),
}
