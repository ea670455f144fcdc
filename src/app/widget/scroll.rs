//! How far a picture that is larger than its pane is scrolled.

/// The first row or column in sight, moved from `first` as little as it takes to show `start..end`
/// in a pane with room for `room` rows or columns. If not all of that fits, its start is shown.
///
/// With room for 10 and `first` at 0, showing `12..15` gives 5.
pub fn bring_into_sight(first: usize, start: usize, end: usize, room: usize) -> usize {
    first.max(end.saturating_sub(room)).min(start)
}
