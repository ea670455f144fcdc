//! Draws a tree as an outline: one step to a row, each conclusion before its premises. At the left
//! are *guides*, the lines that show which branch a step is on, and at the right is the step's
//! rule.
//!
//! The outline keeps no first row. It walks from the cursor in both directions, and puts the cursor
//! as near to the middle of the pane as the ends of the tree allow.

use ratatui::layout::Rect;

use super::shown::TreeToDraw;
use crate::app::action::Click;
use crate::app::widget::{Canvas, inset, split_top};
use crate::output::{InferenceFigure, Line, Path, Tone, guides};
use crate::syntax::Charset;

struct OutlineRow {
    /// The cursor's marker, the guides and the step's conclusion.
    text: Line,
    /// What stands at the right: a word on hidden premises, and the rule.
    notes: Line,
}

/// Draws a tree inside a pane whose border is there already. The conclusions are scrolled by `left`
/// columns.
pub fn draw(canvas: &mut Canvas, area: Rect, tree: &TreeToDraw, left: usize) {
    let inside = inset(area, 2, 1);
    let width = usize::from(inside.width);
    let height = usize::from(inside.height);
    let is_folded = |step| tree.is_folded(step);
    // Gather up to a paneful of steps on each side of the cursor, the nearest first.
    let before = walk(&tree.cursor, height, |path| tree.skeleton.retreat(path, is_folded));
    let after = walk(&tree.cursor, height, |path| tree.skeleton.advance(path, is_folded));
    // Half the rows go above the cursor, or more if the tree ends soon after it.
    let above = before.len().min((height / 2).max(height.saturating_sub(after.len() + 1)));
    let paths: Vec<_> =
        before[..above].iter().rev().chain([&tree.cursor]).chain(&after).take(height).collect();

    // For each row: which premise its path takes at each step that has two, and whether the row is
    // the first of its branch.
    let forks: Vec<_> = paths.iter().map(|path| tree.skeleton.forks(path)).collect();
    // Deep in a proof the outer guides give way, so that the text keeps its room.
    let deepest = forks.iter().map(|(turns, _)| turns.len()).max().unwrap_or(0);
    let skipped = deepest.saturating_sub(width / 8);
    let mut rows = Vec::new();
    for (path, (turns, starts_branch)) in paths.iter().zip(&forks) {
        let margin = guides(turns.get(skipped..).unwrap_or(&[]), *starts_branch, canvas.charset);
        rows.push(row_of(tree, path, &margin, left, width, canvas.charset));
    }

    // In a wide pane the rules stay near their rows. The edge that they line up on is a multiple of
    // 40 columns, so that it seldom moves.
    let widest = rows.iter().map(|row| row.text.width() + row.notes.width() + 2).max().unwrap_or(0);
    let edge = widest.next_multiple_of(40).max(80).min(width);
    let mut room = inside;
    for (path, OutlineRow { text, notes }) in paths.iter().zip(&rows) {
        let [row, rest] = split_top(room, 1);
        canvas.put(row, 0, 0, text);
        canvas.put_right(Rect { width: edge as u16, ..row }, 0, notes);
        canvas.on_click(row, Click::Step(tree.skeleton.position(path)));
        room = rest;
    }
    let more_below = (above + 1 + after.len()).saturating_sub(height);
    canvas
        .note_hidden_uncounted(area, [("←", left), ("↑", before.len() - above), ("↓", more_below)]);
}

/// The first `count` paths that repeated steps from `start` lead to. `step` returns `false` at the
/// end of the tree.
fn walk(start: &Path, count: usize, step: impl Fn(&mut Path) -> bool) -> Vec<Path> {
    let mut path = start.clone();
    let mut paths = Vec::new();
    while paths.len() < count && step(&mut path) {
        paths.push(path.clone());
    }
    paths
}

/// The row of one step, which has the guides in `margin`.
fn row_of(
    tree: &TreeToDraw,
    path: &Path,
    margin: &Line,
    left: usize,
    width: usize,
    charset: Charset,
) -> OutlineRow {
    let step = path.step();
    let label_width = width.saturating_sub(margin.width() + 14) * 3 / 5;
    let InferenceFigure { conclusion, rule, mut stand_in, .. } = (tree.label)(step, label_width);
    if stand_in.is_none() && tree.is_folded(step) {
        stand_in = Some(tree.stand_in(step));
    }
    let mut notes = Line::default();
    for note in stand_in.iter().chain(&rule) {
        notes = notes.and(" ", Tone::Text).then(note);
    }
    let notes = notes.clipped(width * 3 / 5, charset);
    let (marker, conclusion) = if *path == tree.cursor {
        ("▶ ", conclusion.toned(Tone::Cursor))
    } else {
        ("  ", conclusion)
    };
    let scrolled = conclusion.fit(charset).slice(left, usize::MAX);
    let text = Line::new(marker, Tone::Key).then(margin).then(&scrolled);
    OutlineRow { text: text.clipped(width.saturating_sub(notes.width()), charset), notes }
}
