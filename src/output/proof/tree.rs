//! Lays out a proof tree with inference bars on a grid of character cells.
//!
//! ```text
//! ───── Id   ───── Id
//! a ⊢ a      b ⊢ b
//! ──────────────── →L
//!   a, a → b ⊢ b
//! ```
//!
//! The first pass goes from the leaves to the root, and gives each subtree a *contour*: the columns
//! that it takes in each of its rows. The second premise moves as close to the first as their
//! contours allow, so a wide row of one may reach over a low subtree of the other. Above, it is the
//! label `Id` that keeps the two apart. The conclusion is then centred under its premises. All
//! these places are relative, and a second pass from the root makes them absolute.

use std::ops::Range;

use crate::output::{Line, Stroke, Tone};
use crate::syntax::Charset;

/// One step of a tree that is small enough to draw. A tree is a list of these, in which the root
/// comes first and premises come after their conclusion.
#[derive(Clone, Debug, Default)]
pub struct InferenceFigure {
    pub conclusion: Line,
    /// The label beside the bar. With `None` there is no bar.
    pub rule: Option<Line>,
    /// What stands above the step in place of premises that are not drawn, such as `?` for an open
    /// goal, or the name of a lemma.
    pub stand_in: Option<Line>,
    /// The indices of the premises in the list.
    pub premises: Vec<usize>,
}

/// Where one step was put.
#[derive(Clone, Debug, Default)]
pub struct PlacedInference {
    /// The row of the conclusion, counted from the top. The bar is the row above.
    pub row: usize,
    /// The columns of the conclusion.
    pub columns: Range<usize>,
    /// The columns of the bar, without its label.
    pub bar: Range<usize>,
}

/// A tree that has been laid out.
#[derive(Clone, Debug)]
pub struct TreePicture {
    pub inferences: Vec<InferenceFigure>,
    /// The place of each inference.
    pub placed: Vec<PlacedInference>,
    pub width: usize,
    pub height: usize,
}

/// The columns that a subtree takes in each of its rows, from the bottom up, relative to its
/// conclusion.
type SubtreeContour = Vec<Range<isize>>;

/// The result of the first pass. Columns count from the start of a conclusion.
struct RelativeLayout {
    /// Where each step starts, from the start of the conclusion below it.
    offsets: Vec<isize>,
    /// The columns of each step's bar, from the start of its own conclusion.
    bars: Vec<Range<isize>>,
    /// The contour of the whole tree.
    contour: SubtreeContour,
}

impl RelativeLayout {
    fn new(inferences: &[InferenceFigure]) -> Self {
        let mut contours = vec![SubtreeContour::new(); inferences.len()];
        let mut offsets = vec![0; inferences.len()];
        let mut bars = vec![0..0; inferences.len()];
        // Premises come later in the list, so going backwards meets them before their conclusion.
        for (step, inference) in inferences.iter().enumerate().rev() {
            // This is the joint contour of all that stands above the step's bar.
            let mut above = SubtreeContour::new();
            for &premise in &inference.premises {
                offsets[premise] = add_beside(&mut above, std::mem::take(&mut contours[premise]));
            }
            if let Some(stand_in) = &inference.stand_in {
                above.push(0..stand_in.width() as isize);
            }

            // The premises move so that their row is centred above the conclusion.
            let width = inference.conclusion.width() as isize;
            let premises_width = above.first().map_or(0, |premises| premises.end);
            let centring = (width - premises_width) / 2;
            for &premise in &inference.premises {
                offsets[premise] += centring;
            }
            // The bar spans the conclusion or the row of premises, whichever is wider.
            let bar = centring.min(0)..width.max(centring + premises_width);

            // From the bottom up come the conclusion, the bar with a blank and its label, and all
            // above that.
            let contour = &mut contours[step];
            contour.push(0..width);
            if let Some(rule) = &inference.rule {
                contour.push(bar.start..bar.end + 1 + rule.width() as isize);
            }
            contour.extend(above.into_iter().map(|span| shift(span, centring)));
            bars[step] = bar;
        }
        Self { offsets, bars, contour: contours.into_iter().next().unwrap_or_default() }
    }
}

/// Puts a subtree to the right of the subtrees whose joint contour is `joint`, as close as their
/// rows allow, and returns the column at which it starts.
fn add_beside(joint: &mut SubtreeContour, subtree: SubtreeContour) -> isize {
    const GAP: isize = 3;
    let needed = joint.iter().zip(&subtree).map(|(left, right)| left.end + GAP - right.start);
    let offset = needed.max().unwrap_or(0);
    for (row, span) in subtree.into_iter().enumerate() {
        let span = shift(span, offset);
        match joint.get_mut(row) {
            Some(left) => left.end = span.end,
            None => joint.push(span),
        }
    }
    offset
}

impl PlacedInference {
    /// The row of the step's stand-in, which is above the bar if there is one.
    pub fn stand_in_row(&self, inference: &InferenceFigure) -> usize {
        if inference.rule.is_some() { self.row - 2 } else { self.row - 1 }
    }
}

impl TreePicture {
    pub fn new(inferences: Vec<InferenceFigure>) -> Self {
        let RelativeLayout { offsets, bars, contour } = RelativeLayout::new(&inferences);
        let left = contour.iter().map(|span| span.start).min().unwrap_or(0);
        let right = contour.iter().map(|span| span.end).max().unwrap_or(0);
        // The column and the row of each conclusion. All start as the root's, and each step sets
        // those of its premises.
        let mut origins = vec![(-left, contour.len().saturating_sub(1)); inferences.len()];
        let mut placed = Vec::with_capacity(inferences.len());
        for (step, inference) in inferences.iter().enumerate() {
            let (column, row) = origins[step];
            let absolute =
                |span: Range<isize>| (column + span.start) as usize..(column + span.end) as usize;
            placed.push(PlacedInference {
                row,
                columns: absolute(0..inference.conclusion.width() as isize),
                bar: absolute(bars[step].clone()),
            });
            for &premise in &inference.premises {
                // A premise stands two rows up, since the bar lies between.
                origins[premise] = (column + offsets[premise], row - 2);
            }
        }
        Self { inferences, placed, width: (right - left) as usize, height: contour.len() }
    }

    /// Sets the given rows as text. The step under the cursor gets a heavy bar, so that it shows
    /// without colour.
    pub fn lines(&self, rows: Range<usize>, cursor: Option<usize>, charset: Charset) -> Vec<Line> {
        // For each of the rows, its texts with the columns at which they start.
        let mut texts: Vec<Vec<(usize, Line)>> = vec![Vec::new(); rows.len()];
        for (step, (inference, placed)) in self.inferences.iter().zip(&self.placed).enumerate() {
            let InferenceFigure { conclusion, rule, stand_in, .. } = inference;
            let PlacedInference { row, columns, bar } = placed;
            let is_current = cursor == Some(step);
            if rows.contains(row) {
                let text =
                    if is_current { conclusion.toned(Tone::Cursor) } else { conclusion.clone() };
                texts[row - rows.start].push((columns.start, text));
            }
            if let Some(rule) = rule
                && rows.contains(&(row - 1))
            {
                let (stroke, tone) = if is_current {
                    (charset.pick("━", "="), Tone::Rule)
                } else {
                    (charset.pick("─", "-"), Tone::Stroke(Stroke::Bar))
                };
                let text =
                    Line::new(stroke.repeat(bar.len()), tone).and(" ", Tone::Text).then(rule);
                texts[row - 1 - rows.start].push((bar.start, text));
            }
            if let Some(stand_in) = stand_in {
                let row = placed.stand_in_row(inference);
                let centring = (columns.len() as isize - stand_in.width() as isize) / 2;
                let column = columns.start.saturating_add_signed(centring);
                if rows.contains(&row) {
                    texts[row - rows.start].push((column, stand_in.clone()));
                }
            }
        }
        texts.into_iter().map(join_row).collect()
    }
}

/// Joins texts into one line, each at its column.
fn join_row(mut texts: Vec<(usize, Line)>) -> Line {
    texts.sort_by_key(|&(column, _)| column);
    let mut line = Line::default();
    for (column, text) in texts {
        line = line.padded(column).then(&text);
    }
    line
}

fn shift(span: Range<isize>, by: isize) -> Range<isize> {
    span.start + by..span.end + by
}

/// The margin of a row in an *outline*, which sets a tree with one step to a row, and shows its
/// branching by signs such as `├` and `└`. `forks` has the premise taken, 0 or 1, at each step with
/// two premises on the way to the row, and `starts_branch` says whether the row is the first after
/// the last of them.
pub fn guides(forks: &[u8], starts_branch: bool, charset: Charset) -> Line {
    let mut line = Line::default();
    for (depth, &fork) in forks.iter().enumerate() {
        let starts_here = starts_branch && depth + 1 == forks.len();
        // Each fork gives one sign of two columns: `├` or `└` in the row that starts its first or
        // second branch, and `│` or a blank in the later rows of that branch.
        let guide = match (starts_here, fork) {
            (true, 0) => Stroke::Branch.line(1),
            (true, _) => Stroke::LastBranch.line(1),
            // The line to the second premise runs past all of the first.
            (false, 0) => Stroke::Stem.line(1),
            (false, _) => Line::new("  ", Tone::Border),
        };
        line = line.then(&guide);
    }
    line.fit(charset)
}
