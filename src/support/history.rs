//! The versions of a piece of work, for undo and redo. Every editor for work by hand keeps one.

use std::sync::Arc;

#[derive(Clone, Debug)]
struct HistoryVersion<T> {
    work: Arc<T>,
    /// Whether the user had a hint complete the work, and this version is the result.
    is_hinted: bool,
}

/// A list of versions, of which one is current. Those after it have been undone.
#[derive(Clone, Debug)]
pub struct History<T> {
    /// The oldest version comes first. The list is never empty.
    versions: Vec<HistoryVersion<T>>,
    current: usize,
}

impl<T> History<T> {
    /// How many changes can be undone. Older versions are forgotten.
    const MOST_UNDOS: usize = 500;

    pub fn new(first: impl Into<Arc<T>>) -> Self {
        Self { versions: vec![HistoryVersion { work: first.into(), is_hinted: false }], current: 0 }
    }

    /// Returns the current version.
    pub fn current(&self) -> &Arc<T> {
        &self.versions[self.current].work
    }

    /// Whether no change has been made, not even one that was undone.
    pub fn is_fresh(&self) -> bool {
        self.versions.len() == 1
    }

    /// Makes `version` the current one. What had been undone cannot be redone after this.
    pub fn push(&mut self, version: impl Into<Arc<T>>) {
        self.versions.truncate(self.current + 1);
        let too_old = self.versions.len().saturating_sub(Self::MOST_UNDOS);
        self.versions.drain(..too_old);
        self.current = self.versions.len();
        self.versions.push(HistoryVersion { work: version.into(), is_hinted: false });
    }

    /// Goes back one version. Returns false if there is none.
    pub fn undo(&mut self) -> bool {
        if self.current == 0 {
            return false;
        }
        self.current -= 1;
        true
    }

    /// Goes forward one version. Returns false if there is none.
    pub fn redo(&mut self) -> bool {
        if self.current + 1 == self.versions.len() {
            return false;
        }
        self.current += 1;
        true
    }

    /// Records that a hint finished the current version.
    pub fn mark_hinted(&mut self) {
        self.versions[self.current].is_hinted = true;
    }

    /// Whether a hint finished the current version.
    pub fn is_hinted(&self) -> bool {
        self.versions[self.current].is_hinted
    }
}
