//! What the user has saved, has not saved, and is waiting to have written.

use std::path::PathBuf;
use std::sync::Arc;

use super::jobs::Job;
use crate::kernel::Proof;
use crate::store::{Home, Keepsake, Unsaved};

pub(super) enum Delivery {
    /// With the draft's version, if that is what was saved.
    File(PathBuf, Option<Arc<Proof>>),
    Clipboard(String),
}

pub struct Desk {
    /// Work that nobody has saved, from earlier runs or from this one.
    pub unsaved: Vec<Unsaved>,
    /// The safety copy of the current draft, and the version that it holds.
    pub copy: Option<Keepsake>,
    pub(super) copied: Option<Arc<Proof>>,
    /// Where the current draft was last saved, and which version.
    pub saved: Option<(PathBuf, Arc<Proof>)>,
    pub(super) writing: Vec<Job<Result<Delivery, String>>>,
    /// For the terminal to take.
    pub clipboard: Option<String>,
}

impl Desk {
    pub fn new(home: &Home) -> Self {
        Self {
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
