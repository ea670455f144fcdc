//! Lists that draw only the items in sight.

use ratatui::layout::Rect;

use super::{Canvas, inset, split_left, split_top};
use crate::app::action::{Action, Click};
use crate::output::{Line, Tone};

/// The selected item of a list, and the first one in sight.
#[derive(Clone, Debug, Default)]
pub struct ListCursor {
    pub selected: usize,
    top: usize,
}

impl ListCursor {
    /// Returns whether the selected item was activated: by Enter, or by a click on it.
    pub fn act(&mut self, action: Action, length: usize) -> bool {
        let was = self.selected;
        let wish = match action {
            Action::Up => was.saturating_sub(1),
            Action::Down => was + 1,
            Action::Scroll(_, rows @ (..=-10 | 10..)) => was.saturating_add_signed(rows),
            Action::Scroll(_, rows) => was.saturating_add_signed(rows.signum()),
            Action::Leap(pages) => was.saturating_add_signed(10 * pages),
            Action::First => 0,
            Action::Last => length,
            Action::Select(item) => item,
            _ => was,
        };
        self.selected = wish.min(length.saturating_sub(1));
        length > 0 && (action == Action::Enter || action == Action::Select(was))
    }

    /// For a list in which nothing is selected at first, so that Enter alone chooses nothing. Returns the item that
    /// was activated.
    pub fn act_from_none(
        choice: &mut Option<Self>,
        action: Action,
        length: usize,
    ) -> Option<usize> {
        if let Some(choice) = choice {
            return choice.act(action, length).then_some(choice.selected);
        }
        if action != Action::Enter && length > 0 {
            choice
                .insert(Self::default())
                .act(if action == Action::Down { Action::First } else { action }, length);
        }
        None
    }

    /// A pane of items, each of one or more lines. `item` gets an index and the width that it may take.
    pub fn draw(
        &mut self,
        canvas: &mut Canvas,
        area: Rect,
        title: &str,
        length: usize,
        item: impl Fn(usize, usize) -> Vec<Line>,
    ) {
        let inside = canvas.pane(area, title);
        let width = usize::from(inside.width).saturating_sub(2);
        let height = usize::from(inside.height);
        self.selected = self.selected.min(length.saturating_sub(1));
        let mut used = 0;
        let fitting = (self.top.min(self.selected)..length.min(self.selected + 1))
            .rev()
            .take_while(|&index| {
                used += item(index, width).len();
                used <= height
            });
        self.top = fitting.last().unwrap_or(self.selected);
        let marked = |index| {
            let is_selected = index == self.selected;
            let lines = item(index, width).into_iter().enumerate();
            let lead =
                |row| Line::new(if is_selected && row == 0 { "▶ " } else { "  " }, Tone::Key);
            lines.map(|(row, line)| lead(row).then(&line)).collect()
        };
        fill(canvas, area, self.top..length, marked, |index| Some(Action::Select(index)));
    }

    /// Like `draw`, for items of one line, of which the selected one is highlighted.
    pub fn draw_rows(
        &mut self,
        canvas: &mut Canvas,
        area: Rect,
        title: &str,
        length: usize,
        row: impl Fn(usize, usize) -> Line,
    ) {
        let selected = self.selected.min(length.saturating_sub(1));
        let highlighted =
            |index, line: Line| if index == selected { line.toned(Tone::Cursor) } else { line };
        self.draw(canvas, area, title, length, |index, width| {
            vec![highlighted(index, row(index, width))]
        });
    }

    /// Like `draw_rows`, before any item has been selected.
    pub fn draw_unselected(
        canvas: &mut Canvas,
        area: Rect,
        title: &str,
        length: usize,
        row: impl Fn(usize, usize) -> Line,
    ) {
        let width = usize::from(canvas.pane(area, title).width);
        fill(
            canvas,
            area,
            0..length,
            |index| vec![Line::text("  ").then(&row(index, width))],
            |index| Some(Action::Select(index)),
        );
    }

    /// A pane that scrolls by items and selects none.
    pub fn draw_text(
        &mut self,
        canvas: &mut Canvas,
        area: Rect,
        title: &str,
        length: usize,
        item: impl Fn(usize, usize) -> Vec<Line>,
    ) {
        let inside = canvas.pane(area, title);
        let lines_of = |index| item(index, inside.width.into());
        self.stop_at_last_page(length, inside.height.into(), |index| lines_of(index).len());
        fill(canvas, area, self.selected..length, lines_of, |_| None);
    }

    /// A pane that scrolls by lines.
    pub fn draw_lines(&mut self, canvas: &mut Canvas, area: Rect, title: &str, lines: &[Line]) {
        self.draw_clickable_lines(canvas, area, title, lines, |_| None);
    }

    /// Like `draw_lines`. `on_click` says what a click on a line does, wherever that line is drawn.
    pub fn draw_clickable_lines(
        &mut self,
        canvas: &mut Canvas,
        area: Rect,
        title: &str,
        lines: &[Line],
        on_click: impl Fn(&Line) -> Option<Action>,
    ) {
        let inside = canvas.pane(area, title);
        self.stop_at_last_page(lines.len(), inside.height.into(), |_| 1);
        let item = |index: usize| vec![lines[index].clone()];
        fill(canvas, area, self.selected..lines.len(), item, |index| on_click(&lines[index]));
    }

    /// Scrolls back if the pane has gone further than it takes to show the last item.
    fn stop_at_last_page(
        &mut self,
        length: usize,
        height: usize,
        rows_of: impl Fn(usize) -> usize,
    ) {
        let mut first = length.saturating_sub(1);
        let mut used = 0;
        for index in (0..length).rev() {
            used += rows_of(index);
            if used > height {
                break;
            }
            first = index;
        }
        self.selected = self.selected.min(first);
    }

    /// Scrolls a pane drawn by `draw_text`, which knows where its end is.
    pub fn scroll(&mut self, action: Action) {
        self.act(action, usize::MAX / 2);
    }
}

fn fill(
    canvas: &mut Canvas,
    area: Rect,
    items: std::ops::Range<usize>,
    item: impl Fn(usize) -> Vec<Line>,
    on_click: impl Fn(usize) -> Option<Action>,
) {
    let mut room = inset(area, 2, 1);
    let mut hidden = 0;
    for index in items.clone() {
        let lines = item(index);
        let [target, rest] = split_top(room, lines.len());
        canvas.lines(target, &lines);
        if let Some(action) = on_click(index) {
            canvas.on_click(target, Click::Act(action));
        }
        if lines.len() > target.height.into() {
            hidden = items.end - index;
            break;
        }
        room = rest;
    }
    canvas.beyond(area, &[("↑", items.start), ("↓", hidden)]);
}

/// A list on the left, and the details of its selected item on the right.
#[derive(Clone, Debug, Default)]
pub struct ListWithDetails {
    pub index: ListCursor,
    details: ListCursor,
}

impl ListWithDetails {
    /// `length` is that of the list on the left.
    pub fn act(&mut self, action: Action, length: usize) {
        match action {
            Action::Scroll(by, 0) => {
                self.details.selected = self.details.selected.saturating_add_signed(3 * by.signum())
            }
            _ => {
                self.index.act(action, length);
                self.details = ListCursor::default();
            }
        }
    }

    /// Draws the left pane. Returns the selected item, and what is left for its details.
    pub fn draw(
        &mut self,
        canvas: &mut Canvas,
        area: Rect,
        title: &str,
        length: usize,
        row: impl Fn(usize, usize) -> Line,
    ) -> (usize, Rect) {
        let [left, right] = split_left(area, area.width / 5 * 2);
        self.index.draw_rows(canvas, left, title, length, row);
        (self.index.selected, right)
    }

    pub fn draw_details(
        &mut self,
        canvas: &mut Canvas,
        area: Rect,
        title: &str,
        length: usize,
        item: impl Fn(usize, usize) -> Vec<Line>,
    ) {
        self.details.draw_text(canvas, area, title, length, item);
    }
}
