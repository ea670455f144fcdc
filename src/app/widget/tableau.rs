//! A tableau with a cursor, beside the worlds of the branch so far.

use ratatui::layout::Rect;

use super::{Canvas, inset, split_bottom, split_left};
use crate::app::action::{Action, Click};
use crate::output::tableau::{Branching, TableauRows, sentence, worlds};
use crate::output::{Line, Notation, Tone};

pub struct TableauView {
    pub rows: TableauRows,
    pub cursor: usize,
    /// Rows to set off, besides those that the cursor's row cites.
    pub focus: Vec<usize>,
    /// Signs for the open ends, by row.
    pub marks: Vec<(usize, Line)>,
    pub is_zoomed: bool,
    /// The first row in sight.
    top: usize,
}

impl TableauView {
    pub fn new(rows: TableauRows) -> Self {
        Self { rows, cursor: 0, focus: Vec::new(), marks: Vec::new(), is_zoomed: false, top: 0 }
    }

    pub fn act(&mut self, action: Action) {
        let TableauRows { rows, parts, .. } = &self.rows;
        let part = &parts[rows[self.cursor].part];
        let other = || {
            let sides = &parts[part.above?].below;
            Some(parts[*sides.iter().find(|&&side| side != rows[self.cursor].part)?].rows.start)
        };
        let wish = match action {
            Action::Previous => self.cursor.checked_sub(1),
            Action::Next => Some(self.cursor + 1),
            Action::Up => rows[self.cursor].above,
            Action::Down => Some(self.cursor + 1)
                .filter(|&next| rows.get(next).is_some_and(|row| row.above == Some(self.cursor))),
            Action::Scroll(_, by) => self.cursor.checked_add_signed(by.signum()),
            Action::OtherBranch => other(),
            Action::First => Some(0),
            Action::Last => Some(usize::MAX),
            Action::Select(row) => Some(row),
            _ => None,
        };
        self.is_zoomed ^= action == Action::Zoom;
        self.cursor = wish.unwrap_or(self.cursor).min(rows.len() - 1);
    }

    /// `remark` stands under the sentence.
    pub fn draw(&mut self, canvas: &mut Canvas, area: Rect, title: &str, remark: &Line) {
        let width = usize::from(area.width).saturating_sub(2);
        let notation = Notation::full(&self.rows.problem, canvas.charset).within(width / 3);
        let mut words = canvas.wrap(&sentence(&self.rows, self.cursor, &notation), width);
        words.resize(words.len().clamp(2, 4), Line::default());
        words.extend(canvas.wrap(remark, width));
        let [panes, below] = split_bottom(area, words.len());
        canvas.lines(inset(below, 1, 0), &words);
        self.draw_panes(canvas, panes, title);
    }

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
        let width = usize::from(inside.width).saturating_sub(2);
        let height = usize::from(inside.height);
        let brief = Notation::full(&self.rows.problem, canvas.charset).within(8);
        let beside = |row| {
            let [number, _, reason] = self.rows.cells(row, &brief);
            number.width() + reason.width()
        };
        // The root's formulas are the longest, so its part decides.
        let beside = self.rows.parts[0].rows.clone().map(beside).max().unwrap_or(0);
        let room = width.saturating_sub(beside + 8).max(12);
        let notation = Notation::full(&self.rows.problem, canvas.charset).within(room);
        let mut tree = Branching::new(&self.rows, 0, Some(self.cursor), width, &notation);
        let mut targets = Vec::new();
        let mut spot = (0, 0..0);
        for part in &mut tree.parts {
            let columns = part.left()..part.left() + part.width();
            for (offset, row) in
                self.rows.parts[part.part].rows.clone().enumerate().take(part.cells.len())
            {
                let cells = &mut part.cells[offset];
                if row == self.cursor {
                    cells[1] = cells[1].toned(Tone::Cursor);
                    spot = (part.top + offset, columns.clone());
                } else if self.rows.rows[self.cursor].cites.contains(&row)
                    || self.focus.contains(&row)
                {
                    cells[1] = cells[1].toned(Tone::Focus);
                }
                if let Some((_, mark)) =
                    self.marks.iter().find(|&&(end, _)| end == row && !part.is_folded)
                {
                    cells[1] = cells[1]
                        .slice(0, cells[1].width() - 1)
                        .then(&mark.fit(canvas.charset).slice(0, 1));
                }
                targets.push((row, part.top + offset, columns.clone()));
            }
        }
        let (line, columns) = spot;
        let lowest = tree.rows().saturating_sub(height);
        self.top =
            self.top.max((line + 3).saturating_sub(height)).min(line.saturating_sub(1)).min(lowest);
        let first = columns.end.saturating_sub(width).min(columns.start);
        let margin = 2 + width.saturating_sub(tree.columns()) / 2;
        for (row, text) in tree.lines().iter().skip(self.top).take(height).enumerate() {
            canvas.put(inside, margin, row, &text.slice(first, width));
        }
        canvas.put(
            inside,
            margin + columns.start - first - 2,
            line - self.top,
            &Line::new("▶", Tone::Key),
        );
        for (row, line, columns) in
            targets.into_iter().filter(|(_, line, _)| (self.top..self.top + height).contains(line))
        {
            let [start, end] = [columns.start, columns.end]
                .map(|column| (margin + column.saturating_sub(first).min(width)) as u16);
            let target =
                Rect::new(inside.x + start, inside.y + (line - self.top) as u16, end - start, 1);
            canvas.on_click(target, Click::Act(Action::Select(row)));
        }
        canvas.corner(area, &format!("step {} of {}", self.cursor + 1, self.rows.rows.len()));
        canvas.beyond(area, &[("↑", self.top), ("↓", lowest - self.top)]);
        let folded = tree.parts.iter().any(|part| part.is_folded);
        let key = match folded {
            _ if !self.marks.is_empty() => "+1 true at 1, −1 not; ✓ can close, ✗ cannot",
            true => "⋮ a folded branch",
            false => "+1 true at 1, −1 not true",
        };
        canvas.footnote(area, key);
    }
}
