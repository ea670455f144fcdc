//! Draws a tree as a *figure*: with inference bars, and the root at the bottom.
//!
//! A large tree is drawn only from a *base* a little below the cursor, and a few levels up from
//! there. The base moves three levels at a time, so that the picture mostly stands still: it is the
//! root while the cursor is at depth 0 to 4, at depth 3 for 5 to 7, and so on.

use ratatui::layout::Rect;

use super::shown::TreeToDraw;
use crate::app::action::Click;
use crate::app::widget::scroll::bring_into_sight;
use crate::app::widget::{Canvas, inset};
use crate::output::{InferenceFigure, Line, Path, Tone, TreePicture};

/// A tree with more steps is drawn only around the cursor.
const MAX_WHOLE_STEPS: u128 = 150;
/// How many levels of such a tree are drawn above the base.
const LEVELS_ABOVE_BASE: usize = 7;
const BASE_STRIDE: usize = 3;

/// How far a figure is scrolled. It is measured from the bottom, where the root is.
#[derive(Clone, Debug, Default)]
pub struct FigureScroll {
    /// The first column in sight.
    pub left: usize,
    /// How many rows lie below the pane.
    below: usize,
    /// Whether the user has scrolled since the cursor moved, so that the pane does not follow it.
    pub is_by_hand: bool,
}

impl FigureScroll {
    /// Scrolls by hand, to the right and down.
    pub fn move_by(&mut self, columns: isize, rows: isize) {
        self.left = self.left.saturating_add_signed(columns);
        self.below = self.below.saturating_add_signed(-rows);
        self.is_by_hand = true;
    }

    /// Brings an inference into sight, with its rule's name and a few rows around it.
    fn follow(&mut self, picture: &TreePicture, inference: usize, width: usize, height: usize) {
        let placed = &picture.placed[inference];
        let rule = picture.inferences[inference].rule.as_ref();
        let end = placed.bar.end + rule.map_or(0, |rule| rule.width() + 1);
        self.left = bring_into_sight(self.left, placed.columns.start, end, width);
        let level = picture.height - 1 - placed.row;
        let lowest = level.saturating_sub(height.min(8) / 4);
        self.below = bring_into_sight(self.below, lowest, level + 5, height);
    }
}

/// A tree, or its part around the cursor, laid out.
pub struct Figure {
    picture: TreePicture,
    /// The lowest step in the picture.
    base: Path,
    /// For each inference of the picture, which premise to take at each step from the base to it.
    routes: Vec<Vec<usize>>,
}

impl Figure {
    /// Whether a tree is small enough to be read as a figure, in a pane of this width.
    pub fn suits(tree: &TreeToDraw, width: usize) -> bool {
        tree.skeleton.total() <= MAX_WHOLE_STEPS
            && Self::new(tree, width).picture.width <= width * 3 / 2
    }

    fn new(tree: &TreeToDraw, width: usize) -> Self {
        let is_whole = tree.skeleton.total() <= MAX_WHOLE_STEPS;
        let base_depth = if is_whole {
            0
        } else {
            tree.cursor.depth().saturating_sub(2) / BASE_STRIDE * BASE_STRIDE
        };
        let base = tree.cursor.ancestor(base_depth);
        let mut inferences: Vec<InferenceFigure> = Vec::new();
        let mut routes: Vec<Vec<usize>> = Vec::new();
        // Each step to come has its route, and the index of the inference that it is a premise of.
        let mut pending: Vec<(_, _, Option<usize>)> = vec![(base.step(), Vec::new(), None)];
        while let Some((step, route, parent)) = pending.pop() {
            let place = inferences.len();
            let mut inference = (tree.label)(step, width * 2 / 3);
            if let Some(parent) = parent {
                inferences[parent].premises.push(place);
            }
            let premises = tree.skeleton.premises(step);
            let is_cut_off = !is_whole && route.len() >= LEVELS_ABOVE_BASE && !premises.is_empty();
            if is_cut_off || tree.is_folded(step) {
                inference.stand_in = Some(tree.stand_in(step));
            } else {
                // The first premise goes on the stack last, so that it comes off first.
                for (turn, &premise) in premises.iter().enumerate().rev() {
                    pending.push((premise, [&route[..], &[turn]].concat(), Some(place)));
                }
            }
            inferences.push(inference);
            routes.push(route);
        }
        Self { picture: TreePicture::new(inferences), base, routes }
    }
}

/// Draws a tree inside a pane whose border is there already.
pub fn draw(canvas: &mut Canvas, area: Rect, tree: &TreeToDraw, scroll: &mut FigureScroll) {
    let inside = inset(area, 2, 1);
    let width = usize::from(inside.width);
    let height = usize::from(inside.height);
    // `routes` has an entry for each sequent in the picture: the premises to take from the base to
    // reach it. The cursor's sequent is found by its route from there.
    let Figure { picture, base, routes } = Figure::new(tree, width);
    let cursor_route = tree.cursor.route().split_off(base.depth());
    let current = routes.iter().position(|route| *route == cursor_route).unwrap_or(0);
    // Choose the rows and columns in sight. `below` counts the rows hidden under the pane, since a
    // figure grows upwards from its root.
    if !scroll.is_by_hand {
        scroll.follow(&picture, current, width, height);
    }
    scroll.left = scroll.left.min(picture.width.saturating_sub(width));
    scroll.below = scroll.below.min(picture.height.saturating_sub(height));
    let FigureScroll { left, below, .. } = *scroll;
    let rows = (picture.height - below).saturating_sub(height)..picture.height - below;

    // A picture that is smaller than the pane stands in its middle.
    let margin = width.saturating_sub(picture.width) / 2;
    let gap = (height - rows.len()).div_ceil(2);
    for (row, line) in picture.lines(rows.clone(), Some(current), canvas.charset).iter().enumerate()
    {
        canvas.put(inside, margin, gap + row, &line.slice(left, width));
    }

    // Let a click on each sequent in sight go to its step, and put the marker before the cursor's.
    // `x_of` turns a column of the picture into one of the screen.
    let x_of = |column: usize| inside.x + (column.clamp(left, left + width) - left + margin) as u16;
    for (placed, route) in picture.placed.iter().zip(&routes) {
        if !rows.contains(&placed.row) {
            continue;
        }
        let mut path = base.clone();
        for &turn in route {
            tree.skeleton.enter(&mut path, turn);
        }
        let x = x_of(placed.columns.start);
        let y = inside.y + (gap + placed.row - rows.start) as u16;
        let target = Rect::new(x, y, x_of(placed.columns.end) - x, 1);
        canvas.on_click(target, Click::Step(tree.skeleton.position(&path)));
        if *route == cursor_route && !target.is_empty() {
            let before = Rect { x: (target.x - 2).max(area.x + 1), width: 1, ..target };
            canvas.put(before, 0, 0, &Line::new("▶", Tone::Key));
        }
    }
    // The steps under the base are not in the picture, but count as hidden below it too.
    let right = picture.width.saturating_sub(left + width);
    let hidden = [("←", left), ("↑", rows.start), ("↓", below + base.depth()), ("→", right)];
    canvas.note_hidden_uncounted(area, hidden);
}
