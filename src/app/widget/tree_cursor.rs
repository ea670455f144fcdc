//! A cursor in a tree of any size, drawn with inference bars or as an outline.

use ratatui::layout::Rect;
use rustc_hash::FxHashSet;

use super::{Canvas, inset, split_top};
use crate::app::action::{Action, Click};
use crate::kernel::StepId;
use crate::output::{InferenceFigure, Line, Path, Position, Skeleton, Tone, TreePicture, guides};

/// A step without its premises, in about the given width.
pub type Label<'a> = &'a dyn Fn(StepId, usize) -> InferenceFigure;

/// `step 3 of 11`.
pub fn progress(skeleton: &Skeleton, path: &Path) -> String {
    let count = |n: u128| if n == u128::MAX { "over 10^38".into() } else { n.to_string() };
    format!("step {} of {}", count(skeleton.index(path).saturating_add(1)), count(skeleton.total()))
}

#[derive(Clone, Debug, Default)]
pub struct TreeCursor {
    pub position: Position,
    folded: FxHashSet<StepId>,
    /// The user's choice between outline and tree, and else the one that suits the pane's width.
    chosen: Option<bool>,
    suited: Option<(u16, bool)>,
    /// The first column in sight, and how many rows of the tree lie below the pane.
    offset: (usize, usize),
    /// Whether the user has scrolled away from the cursor.
    adrift: bool,
}

impl TreeCursor {
    /// A tree with more steps is drawn only around the cursor.
    const WHOLE: u128 = 150;

    pub fn outline() -> Self {
        Self { chosen: Some(true), ..Self::default() }
    }

    pub fn go_to(&mut self, position: Position) {
        self.position = position;
        self.adrift = false;
    }

    /// Forgets what was tied to the ids or the looks of the steps.
    pub fn refresh(&mut self) {
        self.folded.clear();
        self.suited = None;
    }

    fn is_outline(&self) -> bool {
        self.chosen.or(self.suited.map(|(_, outline)| outline)).unwrap_or(false)
    }

    pub fn act(&mut self, action: Action, skeleton: &Skeleton) {
        let mut path = skeleton.locate(&self.position);
        let outline = self.is_outline();
        let folded = |step| self.folded.contains(&step);
        let mut walk = |steps: isize| {
            (0..steps.abs()).all(|_| {
                if steps < 0 {
                    skeleton.retreat(&mut path, folded)
                } else {
                    skeleton.advance(&mut path, folded)
                }
            })
        };
        match action {
            Action::Previous => _ = walk(-1),
            Action::Next => _ = walk(1),
            Action::Leap(pages) => _ = walk(10 * pages),
            Action::Up if outline => _ = walk(-1),
            Action::Down if outline => _ = walk(1),
            Action::Scroll(0, rows) if outline => _ = walk(rows),
            Action::Up | Action::Premise(0) => _ = skeleton.enter(&mut path, 0),
            Action::Premise(_) => _ = skeleton.enter(&mut path, 1) || skeleton.enter(&mut path, 0),
            Action::Down | Action::Leave => _ = path.leave(),
            Action::OtherBranch => _ = skeleton.cross(&mut path),
            Action::First => path = skeleton.root(),
            Action::Last => {
                path = skeleton.root();
                skeleton.to_last(&mut path, folded);
            }
            Action::Scroll(columns, rows) => {
                self.offset = (
                    self.offset.0.saturating_add_signed(columns),
                    self.offset.1.saturating_add_signed(-rows),
                );
                self.adrift = true;
                return;
            }
            Action::Fold
                if !self.folded.remove(&path.step())
                    && !skeleton.premises(path.step()).is_empty() =>
            {
                self.folded.insert(path.step());
            }
            Action::Outline => {
                self.chosen = Some(!outline);
                self.offset = (0, 0);
            }
            Action::Fold => {}
            _ => return,
        }
        self.go_to(skeleton.position(&path));
    }

    pub fn draw(
        &mut self,
        canvas: &mut Canvas,
        area: Rect,
        title: &str,
        skeleton: &Skeleton,
        label: Label,
    ) {
        let inside = canvas.pane(area, title);
        let path = skeleton.locate(&self.position);
        if !self.folded.is_empty() {
            for step in path.steps().rev().skip(1) {
                _ = self.folded.remove(&step);
            }
        }
        canvas.corner(area, &progress(skeleton, &path));
        if self.chosen.is_none() && self.suited.is_none_or(|(width, _)| width != inside.width) {
            let too_wide = || {
                self.picture(skeleton, &path, label, inside.width.into()).0.width
                    > usize::from(inside.width) * 3 / 2
            };
            self.suited = Some((inside.width, skeleton.total() > Self::WHOLE || too_wide()));
        }
        if self.is_outline() {
            self.draw_outline(canvas, area, skeleton, &path, label);
        } else {
            self.draw_tree(canvas, area, skeleton, &path, label);
        }
    }

    fn stand_in(&self, step: StepId, skeleton: &Skeleton) -> Line {
        let folded = if self.folded.contains(&step) { " folded" } else { " more" };
        Line::faint(format!("({}{folded})", skeleton.size(step) - 1))
    }

    /// The tree, or its part around the cursor, with the way to each step from where the part starts.
    fn picture(
        &self,
        skeleton: &Skeleton,
        cursor: &Path,
        label: Label,
        width: usize,
    ) -> (TreePicture, Path, Vec<Vec<usize>>) {
        let whole = skeleton.total() <= Self::WHOLE;
        let base =
            cursor.ancestor(if whole { 0 } else { cursor.depth().saturating_sub(2) / 3 * 3 });
        let mut inferences: Vec<InferenceFigure> = Vec::new();
        let mut routes: Vec<Vec<usize>> = Vec::new();
        let mut pending: Vec<(_, _, Option<usize>)> = vec![(base.step(), Vec::new(), None)];
        while let Some((step, route, parent)) = pending.pop() {
            let place = inferences.len();
            let mut inference = label(step, width * 2 / 3);
            if let Some(parent) = parent {
                inferences[parent].premises.push(place);
            }
            let premises = skeleton.premises(step);
            if self.folded.contains(&step) || (!whole && route.len() >= 7 && !premises.is_empty()) {
                inference.stand_in = Some(self.stand_in(step, skeleton));
            } else {
                let branches = premises.iter().enumerate().rev();
                pending.extend(branches.map(|(turn, &premise)| {
                    (premise, [&route[..], &[turn]].concat(), Some(place))
                }));
            }
            inferences.push(inference);
            routes.push(route);
        }
        (TreePicture::new(inferences), base, routes)
    }

    fn draw_tree(
        &mut self,
        canvas: &mut Canvas,
        area: Rect,
        skeleton: &Skeleton,
        cursor: &Path,
        label: Label,
    ) {
        let inside = inset(area, 2, 1);
        let width = usize::from(inside.width);
        let height = usize::from(inside.height);
        let (picture, base, routes) = self.picture(skeleton, cursor, label, width);
        let way = cursor.route().split_off(base.depth());
        let current = routes.iter().position(|route| *route == way).unwrap_or(0);
        if !self.adrift {
            let placed = &picture.placed[current];
            let end = placed.bar.end
                + picture.inferences[current].rule.as_ref().map_or(0, |rule| rule.width() + 1);
            let level = picture.height - 1 - placed.row;
            self.offset.0 = self.offset.0.max(end.saturating_sub(width)).min(placed.columns.start);
            self.offset.1 = self
                .offset
                .1
                .max((level + 5).saturating_sub(height))
                .min(level.saturating_sub(height.min(8) / 4));
        }
        let left = self.offset.0.min(picture.width.saturating_sub(width));
        let below = self.offset.1.min(picture.height.saturating_sub(height));
        self.offset = (left, below);
        let rows = (picture.height - below).saturating_sub(height)..picture.height - below;
        let margin = width.saturating_sub(picture.width) / 2;
        let gap = (height - rows.len()).div_ceil(2);
        for (row, line) in
            picture.lines(rows.clone(), Some(current), canvas.charset).iter().enumerate()
        {
            canvas.put(inside, margin, gap + row, &line.slice(left, width));
        }
        for (placed, route) in
            picture.placed.iter().zip(&routes).filter(|(placed, _)| rows.contains(&placed.row))
        {
            let [start, end] = [placed.columns.start, placed.columns.end]
                .map(|x| (x.clamp(left, left + width) - left + margin) as u16);
            let mut path = base.clone();
            for &turn in route.iter() {
                _ = skeleton.enter(&mut path, turn);
            }
            let target = Rect::new(
                inside.x + start,
                inside.y + (gap + placed.row - rows.start) as u16,
                end - start,
                1,
            );
            canvas.on_click(target, Click::Step(skeleton.position(&path)));
            if *route == way && !target.is_empty() {
                let before = Rect { x: (target.x - 2).max(area.x + 1), width: 1, ..target };
                canvas.put(before, 0, 0, &Line::new("▶", Tone::Key));
            }
        }
        let right = picture.width.saturating_sub(left + width);
        canvas.beyond(
            area,
            &[
                ("←", left.min(1)),
                ("↑", rows.start.min(1)),
                ("↓", (below + base.depth()).min(1)),
                ("→", right.min(1)),
            ],
        );
    }

    fn draw_outline(
        &mut self,
        canvas: &mut Canvas,
        area: Rect,
        skeleton: &Skeleton,
        cursor: &Path,
        label: Label,
    ) {
        let inside = inset(area, 2, 1);
        let width = usize::from(inside.width);
        let height = usize::from(inside.height);
        let folded = |step| self.folded.contains(&step);
        let neighbours = |forward: bool| {
            let mut path = cursor.clone();
            let next = move || {
                if forward {
                    skeleton.advance(&mut path, folded)
                } else {
                    skeleton.retreat(&mut path, folded)
                }
                .then(|| path.clone())
            };
            std::iter::from_fn(next).take(height).collect::<Vec<_>>()
        };
        let before = neighbours(false);
        let after = neighbours(true);
        let above = before.len().min((height / 2).max(height.saturating_sub(after.len() + 1)));
        let paths: Vec<_> =
            before[..above].iter().rev().chain([cursor]).chain(&after).take(height).collect();
        let forks: Vec<_> = paths.iter().map(|path| skeleton.forks(path)).collect();
        // Deep in a proof the outer guides give way, so that the text keeps its room.
        let skipped =
            forks.iter().map(|(forks, _)| forks.len()).max().unwrap_or(0).saturating_sub(width / 8);
        let row = |(path, (forks, starts_branch)): (&&Path, &(Vec<u8>, bool))| {
            let margin =
                guides(forks.get(skipped..).unwrap_or(&[]), *starts_branch, canvas.charset);
            let InferenceFigure { conclusion, rule, stand_in, .. } =
                label(path.step(), width.saturating_sub(margin.width() + 14) * 3 / 5);
            let notes = stand_in
                .or_else(|| folded(path.step()).then(|| self.stand_in(path.step(), skeleton)));
            let notes = notes
                .into_iter()
                .chain(rule)
                .fold(Line::default(), |line, note| line.and(" ", Tone::Text).then(&note));
            let notes = notes.clipped(width * 3 / 5, canvas.charset);
            let (marker, text) = if *path == cursor {
                ("▶ ", conclusion.toned(Tone::Cursor))
            } else {
                ("  ", conclusion)
            };
            let line = Line::new(marker, Tone::Key)
                .then(&margin)
                .then(&text.fit(canvas.charset).slice(self.offset.0, usize::MAX));
            (line.clipped(width.saturating_sub(notes.width()), canvas.charset), notes)
        };
        let rows: Vec<_> = paths.iter().zip(&forks).map(row).collect();
        // In a wide pane the rules stay near their rows; the edge moves in strides, so that it seldom does.
        let widest =
            rows.iter().map(|(line, notes)| line.width() + notes.width() + 2).max().unwrap_or(0);
        let edge = widest.next_multiple_of(40).max(80).min(width);
        let mut room = inside;
        for (path, (line, notes)) in paths.iter().zip(&rows) {
            let [row, rest] = split_top(room, 1);
            canvas.put(row, 0, 0, line);
            canvas.put_right(Rect { width: edge as u16, ..row }, 0, notes);
            canvas.on_click(row, Click::Step(skeleton.position(path)));
            room = rest;
        }
        let more_below = (above + 1 + after.len()).saturating_sub(height);
        canvas.beyond(
            area,
            &[
                ("←", self.offset.0.min(1)),
                ("↑", (before.len() - above).min(1)),
                ("↓", more_below.min(1)),
            ],
        );
    }
}
