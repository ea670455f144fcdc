//! A tableau with a cursor, beside the worlds of the branch so far.
//!
//! A *row* is one entry of the tableau, numbered in reading order, and a *part* is a stretch of
//! rows between two forks. A *line* is a line of the picture, in which parts stand side by side.

use std::ops::Range;

use ratatui::layout::Rect;

use super::scroll::bring_into_sight;
use super::{Canvas, inset, split_bottom, split_left};
use crate::app::action::{Action, Click};
use crate::output::tableau::{TableauPicture, TableauRows, sentence, worlds};
use crate::output::{Line, Notation, Tone};
use crate::syntax::Charset;

pub struct TableauView {
    pub rows: TableauRows,
    /// The row at the cursor.
    pub cursor: usize,
    /// Rows to set off, besides those that the cursor's row cites.
    pub focus: Vec<usize>,
    /// For the last row of an open branch, a sign that says whether the branch can be closed.
    pub marks: Vec<(usize, Line)>,
    /// Whether the tableau has the whole width, without the worlds.
    pub is_zoomed: bool,
    /// The first line of the picture that is in sight.
    top: usize,
}

/// Where a row stands in the picture of the whole tableau.
struct PlacedTableauRow {
    row: usize,
    line: usize,
    columns: Range<usize>,
}

impl TableauView {
    pub fn new(rows: TableauRows) -> Self {
        Self { rows, cursor: 0, focus: Vec::new(), marks: Vec::new(), is_zoomed: false, top: 0 }
    }

    pub fn act(&mut self, action: Action) {
        let TableauRows { rows, parts, .. } = &self.rows;
        let part = &parts[rows[self.cursor].part];
        let other_side = || {
            let sides = &parts[part.above?].below;
            Some(parts[*sides.iter().find(|&&side| side != rows[self.cursor].part)?].rows.start)
        };
        let wanted = match action {
            Action::Previous => self.cursor.checked_sub(1),
            Action::Next => Some(self.cursor + 1),
            Action::Up => rows[self.cursor].above,
            Action::Down => {
                let next = self.cursor + 1;
                let is_on_branch = rows.get(next).is_some_and(|row| row.above == Some(self.cursor));
                is_on_branch.then_some(next)
            }
            Action::Scroll(_, by) => self.cursor.checked_add_signed(by.signum()),
            Action::OtherBranch => other_side(),
            Action::First => Some(0),
            Action::Last => Some(usize::MAX),
            Action::Select(row) => Some(row),
            _ => None,
        };
        if action == Action::Zoom {
            self.is_zoomed = !self.is_zoomed;
        }
        self.cursor = wanted.unwrap_or(self.cursor).min(rows.len() - 1);
    }

    /// Draws the panes, under them a sentence about the row at the cursor, and under that `remark`.
    pub fn draw(&mut self, canvas: &mut Canvas, area: Rect, title: &str, remark: &Line) {
        let width = usize::from(area.width).saturating_sub(2);
        let notation = Notation::full(&self.rows.problem, canvas.charset).within(width / 3);
        let mut words = canvas.wrap(&sentence(&self.rows, self.cursor, &notation), width);
        // Most sentences get the same two rows, so that the panes seldom change their height.
        words.resize(words.len().clamp(2, 4), Line::default());
        words.extend(canvas.wrap(remark, width));
        let [panes, below] = split_bottom(area, words.len());
        canvas.lines(inset(below, 1, 0), &words);
        self.draw_panes(canvas, panes, title);
    }

    /// Draws the tableau, and the worlds beside it if there is room.
    pub fn draw_panes(&mut self, canvas: &mut Canvas, area: Rect, title: &str) {
        let beside =
            if self.is_zoomed || area.width < 70 { 0 } else { (area.width / 4).clamp(22, 40) };
        let [left, right] = split_left(area, area.width - beside);
        self.draw_tree(canvas, left, title);
        if beside > 0 {
            let inside = canvas.pane(right, "Worlds so far");
            let notation = Notation::full(&self.rows.problem, canvas.charset).within(12);
            let room = [inside.width, inside.height].map(usize::from);
            canvas.lines(inside, &worlds(&self.rows, self.cursor, room, &notation));
            canvas.footnote(right, "Rabc: a over b, c");
        }
    }

    fn draw_tree(&mut self, canvas: &mut Canvas, area: Rect, title: &str) {
        let inside = canvas.pane(area, title);
        // The cursor's marker takes two columns.
        let width = usize::from(inside.width).saturating_sub(2);
        let height = usize::from(inside.height);
        let notation = self.notation_for(width, canvas.charset);
        // Lay out the whole tableau, from part 0. Then add the highlights and marks to its
        // formulas, and note where each row stands, for scrolling and for clicks.
        let mut tree = TableauPicture::new(&self.rows, 0, Some(self.cursor), width, &notation);
        let mut placed = Vec::new();
        for part in &mut tree.parts {
            let columns = part.left()..part.left() + part.width();
            let rows = self.rows.parts[part.part].rows.clone();
            for (offset, (row, [_, formula, _])) in rows.zip(&mut part.cells).enumerate() {
                self.highlight(row, formula);
                if !part.is_folded {
                    self.add_mark(row, formula, canvas.charset);
                }
                placed.push(PlacedTableauRow {
                    row,
                    line: part.top + offset,
                    columns: columns.clone(),
                });
            }
        }

        // Scroll to the cursor's row, and draw what is then in sight.
        let (line, columns) = match placed.iter().rfind(|placed| placed.row == self.cursor) {
            Some(at_cursor) => (at_cursor.line, at_cursor.columns.clone()),
            None => (0, 0..0),
        };
        // One line above the cursor stays in sight, and two below it.
        let lowest = tree.rows().saturating_sub(height);
        self.top = bring_into_sight(self.top, line.saturating_sub(1), line + 3, height).min(lowest);
        let left = bring_into_sight(0, columns.start, columns.end, width);
        let margin = 2 + width.saturating_sub(tree.columns()) / 2;
        for (row, text) in tree.lines().iter().skip(self.top).take(height).enumerate() {
            canvas.put(inside, margin, row, &text.slice(left, width));
        }
        let marker = Line::new("▶", Tone::Key);
        canvas.put(inside, margin + columns.start - left - 2, line - self.top, &marker);

        // A click on a row in sight selects it. `x_of` turns a column of the picture into one of
        // the screen.
        let x_of =
            |column: usize| inside.x + (margin + column.saturating_sub(left).min(width)) as u16;
        for PlacedTableauRow { row, line, columns } in placed {
            if (self.top..self.top + height).contains(&line) {
                let x = x_of(columns.start);
                let y = inside.y + (line - self.top) as u16;
                canvas.on_click(
                    Rect::new(x, y, x_of(columns.end) - x, 1),
                    Click::Act(Action::Select(row)),
                );
            }
        }
        // The pane's edges say where the cursor is, what is out of sight, and what the signs mean.
        canvas.corner(area, &format!("step {} of {}", self.cursor + 1, self.rows.rows.len()));
        canvas.note_hidden(area, &[("↑", self.top), ("↓", lowest - self.top)]);
        let key = if !self.marks.is_empty() {
            "+1 true at 1, −1 not; ✓ can close, ✗ cannot"
        } else if tree.parts.iter().any(|part| part.is_folded) {
            "⋮ a folded branch"
        } else {
            "+1 true at 1, −1 not true"
        };
        canvas.footnote(area, key);
    }

    /// A notation that cuts formulas to what their numbers and reasons leave of `width`.
    fn notation_for(&self, width: usize, charset: Charset) -> Notation<'_> {
        let full = Notation::full(&self.rows.problem, charset);
        let beside_formula = |row| {
            let [number, _, reason] = self.rows.cells(row, &full.within(8));
            number.width() + reason.width()
        };
        // The root's formulas are the longest, so its part decides.
        let taken = self.rows.parts[0].rows.clone().map(beside_formula).max().unwrap_or(0);
        full.within(width.saturating_sub(taken + 8).max(12))
    }

    /// Sets off the formula of the row at the cursor, and those of the rows that it cites or that
    /// are in focus.
    fn highlight(&self, row: usize, formula: &mut Line) {
        if row == self.cursor {
            *formula = formula.toned(Tone::Cursor);
        } else if self.rows.rows[self.cursor].cites.contains(&row) || self.focus.contains(&row) {
            *formula = formula.toned(Tone::Focus);
        }
    }

    /// Puts the mark of an open end, if it has one, in the last column of its text.
    fn add_mark(&self, row: usize, text: &mut Line, charset: Charset) {
        if let Some((_, mark)) = self.marks.iter().find(|&&(end, _)| end == row) {
            *text = text.slice(0, text.width() - 1).then(&mark.fit(charset).slice(0, 1));
        }
    }
}
