//! What the user has saved, has not saved, and is waiting to have written.

use std::path::PathBuf;

use super::action::Address;
use super::jobs::Job;
use super::work::Version;
use crate::store::{Home, Keepsake, Unsaved};

pub(super) enum Delivery {
    /// With the draft's version, if that is what was saved.
    File(PathBuf, Option<Version>),
    Clipboard(String),
}

/// The exercise that the work by hand answers.
pub struct Assignment {
    pub address: Address,
    /// The answer on file that the work goes on from.
    pub known: String,
    /// The last version that was to be filed, and whether it was finished.
    pub filed: Option<(Version, bool)>,
    /// Whether filing it failed.
    pub is_behind: bool,
}

pub struct Desk {
    pub assignment: Option<Assignment>,
    /// Work that nobody has saved, from earlier runs or from this one.
    pub unsaved: Vec<Unsaved>,
    /// The safety copy of the current draft, and the version that it holds.
    pub copy: Option<Keepsake>,
    pub(super) copied: Option<Version>,
    /// Where the current draft was last saved, and which version.
    pub saved: Option<(PathBuf, Version)>,
    pub(super) writing: Vec<Job<Result<Delivery, String>>>,
    /// For the terminal to take.
    pub clipboard: Option<String>,
}

impl Desk {
    pub fn new(home: &Home) -> Self {
        Self {
            assignment: None,
            unsaved: Unsaved::claim_all(home),
            copy: None,
            copied: None,
            saved: None,
            writing: Vec::new(),
            clipboard: None,
        }
    }

    pub fn is_writing(&self) -> bool {
        !self.writing.is_empty()
    }
}
