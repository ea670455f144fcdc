//! How far a search for a model goes, and what it comes back with.

/// How much effort a search for a matrix may take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SearchDepth {
    /// It tries the truth table, and the stock algebras as far as that takes next to no time.
    Stock,
    /// It goes on with a SAT solver.
    Any,
}

/// What a search by growing size has found, and how far it got.
#[derive(Clone, Debug)]
pub struct SearchResult<T> {
    /// The model, or `None` if the search reached its last size or ran out of budget.
    pub found: Option<T>,
    /// The largest size at which the search found nothing.
    pub searched: usize,
}

impl<T> Default for SearchResult<T> {
    fn default() -> Self {
        Self { found: None, searched: 0 }
    }
}
