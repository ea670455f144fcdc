//! Lists that draw only the items in sight.
//!
//! A list owns no items. Its owner passes their number, and a function that makes the lines of one
//! item, so a list may be very long. Each item is recorded as clickable where it is drawn.

use std::ops::Range;

use ratatui::layout::Rect;

use super::{Canvas, inset, split_left, split_top};
use crate::app::action::{Action, Click};
use crate::output::{Line, Tone};

/// A place in a list, and how far the list is scrolled.
#[derive(Clone, Debug, Default)]
pub struct ListCursor {
    /// The selected item. In a pane that only scrolls, it is the first one in sight.
    pub selected: usize,
    /// The first item in sight, in a pane that has a selection.
    top: usize,
}

/// The rows of one `Action::Leap`.
const LEAP: isize = 10;

impl ListCursor {
    pub fn at(selected: usize) -> Self {
        Self { selected, top: 0 }
    }

    /// The selected item of a list of this length, which may have shrunk since the cursor moved.
    pub fn selected_among(&self, length: usize) -> usize {
        self.selected.min(length.saturating_sub(1))
    }

    /// Moves in a list of this length. Returns whether the selected item was activated: by Enter,
    /// or by a click on it when it was selected already.
    pub fn act(&mut self, action: Action, length: usize) -> bool {
        let was = self.selected_among(length);
        let wanted = match action {
            Action::Up => was.saturating_sub(1),
            Action::Down => was + 1,
            // A click on "more" moves by a leap, and the wheel by one item.
            Action::Scroll(_, rows) if rows.abs() >= LEAP => was.saturating_add_signed(rows),
            Action::Scroll(_, rows) => was.saturating_add_signed(rows.signum()),
            Action::Leap(leaps) => was.saturating_add_signed(LEAP * leaps),
            Action::First => 0,
            Action::Last => length,
            Action::Select(item) => item,
            _ => was,
        };
        self.selected = wanted.min(length.saturating_sub(1));
        length > 0 && (action == Action::Enter || action == Action::Select(was))
    }

    /// Like `act`, for a list in which nothing is selected at first, so that Enter alone chooses
    /// nothing. Returns the item that was activated.
    pub fn act_from_none(
        cursor: &mut Option<Self>,
        action: Action,
        length: usize,
    ) -> Option<usize> {
        if let Some(cursor) = cursor {
            return cursor.act(action, length).then_some(cursor.selected);
        }
        if action != Action::Enter && length > 0 {
            // The first Down selects the first item, and does not pass over it.
            let action = if action == Action::Down { Action::First } else { action };
            cursor.insert(Self::default()).act(action, length);
        }
        None
    }

    /// A pane of items, each of one or more lines. `item` gets an index and the width that it may
    /// take.
    pub fn draw(
        &mut self,
        canvas: &mut Canvas,
        area: Rect,
        title: &str,
        length: usize,
        item: impl Fn(usize, usize) -> Vec<Line>,
    ) {
        let inside = canvas.pane(area, title);
        // Two columns are kept for the sign `▶` and a blank.
        let width = usize::from(inside.width).saturating_sub(2);
        let height = usize::from(inside.height);
        let selected = self.selected_among(length);
        // Scroll no further than it takes to show the whole of the selected item.
        let candidates = self.top.min(selected)..length.min(selected + 1);
        self.top = first_that_fits(candidates, height, |index| item(index, width).len())
            .unwrap_or(selected);
        let marked = |index| {
            let mut lines = Vec::new();
            for (row, line) in item(index, width).iter().enumerate() {
                let lead = if index == selected && row == 0 { "▶ " } else { "  " };
                lines.push(Line::new(lead, Tone::Key).then(line));
            }
            lines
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
        let selected = self.selected_among(length);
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
        let first = first_that_fits(0..length, height, rows_of).unwrap_or(length.saturating_sub(1));
        self.selected = self.selected.min(first);
    }

    /// Scrolls a pane drawn by `draw_text` or `draw_lines`. Only drawing knows where its end is,
    /// and scrolls back to that.
    pub fn scroll(&mut self, action: Action) {
        // The length is not known here, so one is given that no list reaches.
        self.act(action, usize::MAX / 2);
    }
}

/// The earliest of these items from which all the rest fit into `height` rows, or `None` if not
/// even the last one does.
fn first_that_fits(
    items: Range<usize>,
    height: usize,
    rows_of: impl Fn(usize) -> usize,
) -> Option<usize> {
    let mut first = None;
    let mut used = 0;
    for index in items.rev() {
        used += rows_of(index);
        if used > height {
            break;
        }
        first = Some(index);
    }
    first
}

/// Draws as many of these items as fit inside a pane, and says on its edge how many do not.
fn fill(
    canvas: &mut Canvas,
    area: Rect,
    items: Range<usize>,
    item: impl Fn(usize) -> Vec<Line>,
    on_click: impl Fn(usize) -> Option<Action>,
) {
    // This is the inside of the pane, which the caller has drawn.
    let mut room = inset(area, 2, 1);
    let mut hidden = 0;
    for index in items.clone() {
        let lines = item(index);
        let [target, rest] = split_top(room, lines.len());
        canvas.lines(target, &lines);
        if let Some(action) = on_click(index) {
            canvas.on_click(target, Click::Act(action));
        }
        // An item that is cut short counts as hidden.
        if lines.len() > target.height.into() {
            hidden = items.end - index;
            break;
        }
        room = rest;
    }
    canvas.note_hidden(area, &[("↑", items.start), ("↓", hidden)]);
}

/// A list on the left, and the details of its selected item on the right.
#[derive(Clone, Debug, Default)]
pub struct ListWithDetails {
    pub index: ListCursor,
    details: ListCursor,
}

impl ListWithDetails {
    /// Moves in the list, which has `length` items. The keys that scroll sideways scroll the
    /// details instead.
    pub fn act(&mut self, action: Action, length: usize) {
        match action {
            Action::Scroll(columns, 0) => {
                const ITEMS_PER_KEY: isize = 3;
                self.details.selected =
                    self.details.selected.saturating_add_signed(ITEMS_PER_KEY * columns.signum())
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
        (self.index.selected_among(length), right)
    }

    /// Draws the right pane, as `ListCursor::draw_text` does.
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
