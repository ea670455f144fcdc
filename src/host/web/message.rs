//! What the page and the program tell each other.

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::paint::PaintedScreen;
use crate::app::{SavedPlace, Tool};

/// Records of the browser's database that have changed. `None` is one that is gone.
pub type Changes = BTreeMap<String, Option<String>>;

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase")]
pub struct Start {
    pub columns: u16,
    pub rows: u16,
    pub records: BTreeMap<String, String>,
    /// It differs from run to run, and sorts by time.
    pub run: String,
    /// What follows `#` in the address.
    pub link: String,
    /// The one that this copy of the page was saved with.
    pub sheet: Option<File>,
    /// The last `Report::bookmark` of this tab.
    pub bookmark: Option<String>,
    /// Whether the address has been followed before, so that the bookmark is newer.
    pub is_reload: bool,
    /// Why the last run had to end, if it had to.
    pub mishap: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct File {
    pub name: String,
    pub text: String,
}

#[derive(Serialize, Deserialize)]
pub struct Bookmark {
    pub sheets: Vec<PathBuf>,
    pub place: SavedPlace,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Input {
    /// By its name in the key table.
    Key(String),
    /// Each sign is a key.
    Type(String),
    Paste(String),
    Click(u16, u16),
    Scroll(i16, i16),
    Resize(u16, u16),
    Tool(Tool),
    Complain(String),
    /// By another tab.
    Changed(Changes),
    NotCopied,
    Wake,
}

/// What the page is to do, and to show.
#[derive(Default, Serialize)]
#[serde(rename_all = "camelCase")]
pub struct Report {
    pub picture: PaintedScreen,
    pub changes: Changes,
    pub requests: Vec<PageRequest>,
    /// Only if it has changed.
    pub bookmark: Option<String>,
    /// In so many milliseconds.
    pub wake: Option<u64>,
}

#[derive(Debug, PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub enum PageRequest {
    Download(File),
    DownloadBytes(String, Vec<u8>),
    Copy(String),
    /// The page's own address, with this after `#`.
    CopyLink(String),
    /// A copy of the page under this name, which opens on this sheet.
    SavePage(String, File),
    PickFile(()),
}
