//! The versions of a piece of work, for undo and redo.

use std::sync::Arc;

#[derive(Clone, Debug)]
pub struct History<T> {
    /// Never empty. Each comes with whether a hint finished it.
    versions: Vec<(Arc<T>, bool)>,
    current: usize,
}

impl<T> History<T> {
    const LONGEST: usize = 500;

    pub fn new(first: impl Into<Arc<T>>) -> Self {
        Self { versions: vec![(first.into(), false)], current: 0 }
    }

    pub fn now(&self) -> &Arc<T> {
        &self.versions[self.current].0
    }

    pub fn is_fresh(&self) -> bool {
        self.versions.len() == 1
    }

    pub fn push(&mut self, version: impl Into<Arc<T>>) {
        self.versions.truncate(self.current + 1);
        self.versions.drain(..self.versions.len().saturating_sub(Self::LONGEST));
        self.current = self.versions.len();
        self.versions.push((version.into(), false));
    }

    /// Returns whether there was a version to go back to.
    pub fn undo(&mut self) -> bool {
        let can = self.current > 0;
        self.current -= usize::from(can);
        can
    }

    pub fn redo(&mut self) -> bool {
        let can = self.current + 1 < self.versions.len();
        self.current += usize::from(can);
        can
    }

    pub fn mark_hinted(&mut self) {
        self.versions[self.current].1 = true;
    }

    pub fn is_hinted(&self) -> bool {
        self.versions[self.current].1
    }
}
