//! A cursor in a tree of any size, such as a proof or a run.
//!
//! The tree is drawn with inference bars (`figure.rs`) or as an indented outline (`outline.rs`).
//! Both get it as a `TreeToDraw` (`shown.rs`), and lay out only the steps near the cursor if there
//! are many, since a proof with shared parts may have trillions.
//!
//! A step can be *folded*, which hides all that is above it. It unfolds when the cursor goes there.
//!
//! The tree is given as a `Skeleton`, its bare shape. A shared step occurs many times in it, and a
//! `Path` from the root picks one occurrence. A `Position` does so too, but stays valid when a view
//! hides some steps. *Reading order* lists a conclusion, then its first premise with all above it,
//! and then its second.

mod figure;
mod outline;
mod shown;

use ratatui::layout::Rect;
use rustc_hash::FxHashSet;

use self::figure::{Figure, FigureScroll};
use self::shown::{StepLabel, TreeToDraw};
use super::Canvas;
use crate::app::action::Action;
use crate::kernel::StepId;
use crate::output::{Path, Position, Skeleton};

/// Says how far a step is in reading order, as in `step 3 of 11`.
pub fn progress(skeleton: &Skeleton, path: &Path) -> String {
    // The counts saturate.
    let count = |n: u128| if n == u128::MAX { "over 10^38".into() } else { n.to_string() };
    format!("step {} of {}", count(skeleton.index(path).saturating_add(1)), count(skeleton.total()))
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum TreeStyle {
    Figure,
    Outline,
}

/// A place in a tree, and how the tree is shown. The tree itself is passed to each method.
#[derive(Clone, Debug, Default)]
pub struct TreeCursor {
    pub position: Position,
    /// The steps that the user has folded. `still_folded` leaves out those that the cursor has
    /// since gone above.
    folded: FxHashSet<StepId>,
    /// Where the cursor has gone since `folded` was last brought up to date. That takes the
    /// skeleton, which `go_to` does not have.
    visited: Vec<Position>,
    /// The style that the user has chosen, if any.
    chosen: Option<TreeStyle>,
    /// The width of the pane when it was last laid out, and the style that suits it.
    suited: Option<(u16, TreeStyle)>,
    /// How far the figure is scrolled. An outline uses only `scroll.left`.
    scroll: FigureScroll,
}

impl TreeCursor {
    /// A cursor at the root of a tree that is shown as an outline, however small it is.
    pub fn outline() -> Self {
        Self { chosen: Some(TreeStyle::Outline), ..Self::default() }
    }

    pub fn go_to(&mut self, position: Position) {
        if !self.folded.is_empty() {
            self.visited.push(position.clone());
        }
        self.position = position;
        self.scroll.is_by_hand = false;
    }

    /// Forgets what was tied to the ids or the looks of the steps, after these have changed.
    pub fn refresh(&mut self) {
        self.folded.clear();
        self.visited.clear();
        self.suited = None;
    }

    fn style(&self) -> TreeStyle {
        self.chosen.or(self.suited.map(|(_, style)| style)).unwrap_or(TreeStyle::Figure)
    }

    /// The folded steps, without those that would hide a place where the cursor has been.
    fn still_folded(&self, skeleton: &Skeleton) -> FxHashSet<StepId> {
        let mut folded = self.folded.clone();
        for position in &self.visited {
            for below in skeleton.locate(position).steps().rev().skip(1) {
                folded.remove(&below);
            }
        }
        folded
    }

    pub fn act(&mut self, action: Action, skeleton: &Skeleton) {
        self.folded = self.still_folded(skeleton);
        self.visited.clear();
        let mut path = skeleton.locate(&self.position);
        let is_outline = self.style() == TreeStyle::Outline;
        // A move that is not possible leaves the path as it is.
        match action {
            Action::Previous => self.walk(-1, &mut path, skeleton),
            Action::Next => self.walk(1, &mut path, skeleton),
            // A page is ten steps, whatever the height of the pane.
            Action::Leap(pages) => self.walk(10 * pages, &mut path, skeleton),
            // In an outline, up and down go by rows. In a figure they go to a premise and back to
            // the conclusion.
            Action::Up if is_outline => self.walk(-1, &mut path, skeleton),
            Action::Down if is_outline => self.walk(1, &mut path, skeleton),
            Action::Scroll(0, rows) if is_outline => self.walk(rows, &mut path, skeleton),
            Action::Up | Action::Premise(0) => {
                skeleton.enter(&mut path, 0);
            }
            // This asks for the second premise, and makes do with the first if there is only one.
            Action::Premise(_) => {
                if !skeleton.enter(&mut path, 1) {
                    skeleton.enter(&mut path, 0);
                }
            }
            Action::Down | Action::Leave => {
                path.leave();
            }
            Action::OtherBranch => {
                skeleton.cross(&mut path);
            }
            Action::First => path = skeleton.root(),
            Action::Last => {
                path = skeleton.root();
                skeleton.to_last(&mut path, |step| self.folded.contains(&step));
            }
            Action::Scroll(columns, rows) => return self.scroll.move_by(columns, rows),
            Action::Fold => self.switch_fold(path.step(), skeleton),
            Action::Outline => {
                self.chosen = Some(if is_outline { TreeStyle::Figure } else { TreeStyle::Outline });
                self.scroll = FigureScroll::default();
            }
            _ => return,
        }
        self.go_to(skeleton.position(&path));
    }

    /// Moves a path so many steps on in reading order, or back if negative, but not past either
    /// end.
    fn walk(&self, steps: isize, path: &mut Path, skeleton: &Skeleton) {
        let is_folded = |step| self.folded.contains(&step);
        for _ in 0..steps.abs() {
            let has_moved = if steps < 0 {
                skeleton.retreat(path, is_folded)
            } else {
                skeleton.advance(path, is_folded)
            };
            if !has_moved {
                break;
            }
        }
    }

    /// Unfolds a folded step, and folds any other unless it is a leaf.
    fn switch_fold(&mut self, step: StepId, skeleton: &Skeleton) {
        let was_folded = self.folded.remove(&step);
        if !was_folded && !skeleton.premises(step).is_empty() {
            self.folded.insert(step);
        }
    }

    pub fn draw(
        &mut self,
        canvas: &mut Canvas,
        area: Rect,
        title: &str,
        skeleton: &Skeleton,
        label: StepLabel,
    ) {
        let inside = canvas.pane(area, title);
        let tree = TreeToDraw {
            skeleton,
            cursor: skeleton.locate(&self.position),
            folded: self.still_folded(skeleton),
            label,
        };
        canvas.corner(area, &progress(skeleton, &tree.cursor));
        if self.chosen.is_none() && self.suited.is_none_or(|(width, _)| width != inside.width) {
            let fits = Figure::suits(&tree, inside.width.into());
            self.suited =
                Some((inside.width, if fits { TreeStyle::Figure } else { TreeStyle::Outline }));
        }
        match self.style() {
            TreeStyle::Figure => figure::draw(canvas, area, &tree, &mut self.scroll),
            TreeStyle::Outline => outline::draw(canvas, area, &tree, self.scroll.left),
        }
    }
}
