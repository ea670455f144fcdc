//! The versions of a piece of work, for undo and redo.

use std::sync::Arc;

pub struct History<T> {
    versions: Vec<Arc<T>>,
    current: usize,
}

impl<T> History<T> {
    const LONGEST: usize = 500;

    pub fn new(first: Arc<T>) -> Self {
        Self { versions: vec![first], current: 0 }
    }

    pub fn now(&self) -> &Arc<T> {
        &self.versions[self.current]
    }

    pub fn is_fresh(&self) -> bool {
        self.versions.len() == 1
    }

    pub fn push(&mut self, version: T) {
        self.versions.truncate(self.current + 1);
        self.versions.drain(..self.versions.len().saturating_sub(Self::LONGEST));
        self.current = self.versions.len();
        self.versions.push(Arc::new(version));
    }

    /// Goes back or forward by one. Returns whether there was a version to go to.
    pub fn step(&mut self, by: isize) -> bool {
        let next = self.current.checked_add_signed(by).filter(|&next| next < self.versions.len());
        self.current = next.unwrap_or(self.current);
        next.is_some()
    }
}
