//! How far a search for a model goes, and what it comes back with.

/// How far to look.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SearchDepth {
    /// Only what takes next to no time.
    Stock,
    Any,
}

#[derive(Clone, Debug)]
pub struct SearchResult<T> {
    pub found: Option<T>,
    /// The largest size at which the search found nothing.
    pub searched: usize,
}

impl<T> Default for SearchResult<T> {
    fn default() -> Self {
        Self { found: None, searched: 0 }
    }
}
