//! What a tree's two drawings, with inference bars and as an outline, both need to know of it.

use rustc_hash::FxHashSet;

use crate::kernel::StepId;
use crate::output::{InferenceFigure, Line, Path, Skeleton};

/// Gives the text of a step without its premises, in about the given width.
pub type StepLabel<'a> = &'a dyn Fn(StepId, usize) -> InferenceFigure;

/// A tree as it is to appear in one drawing.
pub struct TreeToDraw<'a> {
    pub skeleton: &'a Skeleton,
    pub cursor: Path,
    /// The steps whose premises are hidden. None of them hides the cursor.
    pub folded: FxHashSet<StepId>,
    pub label: StepLabel<'a>,
}

impl TreeToDraw<'_> {
    pub fn is_folded(&self, step: StepId) -> bool {
        self.folded.contains(&step)
    }

    /// What stands for the steps above this one when they are not drawn, such as `(9 folded)`.
    pub fn stand_in(&self, step: StepId) -> Line {
        let word = if self.is_folded(step) { "folded" } else { "more" };
        Line::faint(format!("({} {word})", self.skeleton.size(step) - 1))
    }
}
