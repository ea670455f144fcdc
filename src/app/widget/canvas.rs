//! Draws lines and panes in the theme's styles, and records what can be clicked.
//!
//! A *pane* is a box with a border. Its upper edge has a title and perhaps a `corner`, and its
//! lower edge a `footnote` and a word on what is out of sight:
//!
//! ```text
//! ┌ Title ─────────── corner ┐
//! │ the inside               │
//! └ footnote ────── ↓ 3 more ┘
//! ```

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::symbols::border;
use ratatui::widgets::{Block, Clear, Widget};

use crate::app::action::{Action, Click};
use crate::app::host_kind::HostKind;
use crate::app::theme::Theme;
use crate::output::{Line, Tone};
use crate::syntax::Charset;

/// The window's cells while they are being drawn.
pub struct Canvas<'a> {
    pub buffer: &'a mut Buffer,
    pub theme: &'a Theme,
    pub charset: Charset,
    pub host: HostKind,
    /// What a click on each area does. Where they overlap, the later one wins.
    pub clicks: Vec<(Rect, Click)>,
    /// Where the text cursor is to stand, if something is being typed.
    pub caret: Option<Position>,
}

const ASCII_BORDER: border::Set = border::Set {
    top_left: "+",
    top_right: "+",
    bottom_left: "+",
    bottom_right: "+",
    vertical_left: "|",
    vertical_right: "|",
    horizontal_top: "-",
    horizontal_bottom: "-",
};

/// What a click on each arrow of `Canvas::note_hidden` does, the likeliest wish first. `Scroll` has
/// the columns to the right, and the rows down.
const ARROW_CLICKS: [(&str, Action); 4] = [
    ("↓", Action::Scroll(0, 10)),
    ("→", Action::Scroll(8, 0)),
    ("↑", Action::Scroll(0, -10)),
    ("←", Action::Scroll(-8, 0)),
];

impl Canvas<'_> {
    pub fn clear(&mut self, area: Rect) {
        Clear.render(area, self.buffer);
        self.buffer.set_style(area, self.theme.style(Tone::Text));
    }

    /// Draws a line at a column and a row of an area, with an ellipsis if it is too long. Returns
    /// the cells that it took, which are none if the place is outside the area.
    pub fn put(&mut self, area: Rect, column: usize, row: usize, line: &Line) -> Rect {
        let area = area.intersection(self.buffer.area);
        if row >= area.height.into() || column >= area.width.into() {
            return Rect::ZERO;
        }
        let start = area.x + column as u16;
        let y = area.y + row as u16;
        let mut x = start;
        for (text, tone) in line.clipped((area.right() - start).into(), self.charset).spans() {
            // The reset keeps the style of whatever was drawn here before from showing through.
            let style = ratatui::style::Style::reset().patch(self.theme.style(tone));
            let room = area.right().saturating_sub(x).into();
            // This returns the column and the row just after the text.
            (x, _) = self.buffer.set_stringn(x, y, text, room, style);
        }
        Rect::new(start, y, x - start, 1)
    }

    /// Like `put`, against the right edge of the area.
    pub fn put_right(&mut self, area: Rect, row: usize, line: &Line) -> Rect {
        self.put(area, usize::from(area.width).saturating_sub(self.width(line)), row, line)
    }

    pub fn is_blank(&self, area: Rect) -> bool {
        area.positions().all(|position| self.buffer[position].symbol() == " ")
    }

    /// The columns that a line takes on screen, where ASCII may spell a sign out.
    pub fn width(&self, line: &Line) -> usize {
        line.fit(self.charset).width()
    }

    pub fn wrap(&self, line: &Line, width: usize) -> Vec<Line> {
        line.fit(self.charset).wrapped(width)
    }

    /// Draws one line to a row. If they do not all fit, the last one shown ends in an ellipsis.
    pub fn lines(&mut self, area: Rect, lines: &[Line]) {
        let height = usize::from(area.height);
        for (row, line) in lines.iter().enumerate().take(height) {
            let cut = row + 1 == height && lines.len() > height;
            self.put(area, 0, row, &line.clone().and(if cut { " …" } else { "" }, Tone::Faint));
        }
    }

    /// Like `lines`, for a picture of so many columns, which stands in the middle of the area.
    pub fn centred_lines(&mut self, area: Rect, lines: &[Line], columns: usize) {
        let margin = Line::default().padded(usize::from(area.width).saturating_sub(columns) / 2);
        let indented: Vec<_> = lines.iter().map(|line| margin.clone().then(line)).collect();
        self.lines(area, &indented);
    }

    /// Draws a line, wrapped to the width of the area.
    pub fn paragraph(&mut self, area: Rect, line: &Line) {
        self.lines(area, &self.wrap(line, area.width.into()));
    }

    /// Draws a border with a title, and returns the room inside it.
    pub fn pane(&mut self, area: Rect, title: &str) -> Rect {
        let border_signs = self.charset.pick(border::PLAIN, ASCII_BORDER);
        Block::bordered()
            .border_set(border_signs)
            .border_style(self.theme.style(Tone::Border))
            .render(area, self.buffer);
        self.put(inset(area, 1, 0), 0, 0, &Line::new(format!(" {title} "), Tone::Heading));
        // Besides the border, a column at each side stays blank.
        inset(area, 2, 1)
    }

    /// A pane that holds one message.
    pub fn message(&mut self, area: Rect, title: &str, message: &Line) {
        let inside = self.pane(area, title);
        self.paragraph(inside, message);
    }

    /// A few words at the right of a pane's upper edge.
    pub fn corner(&mut self, area: Rect, text: &str) {
        self.put_right(inset(area, 1, 0), 0, &Line::text(format!(" {text} ")));
    }

    /// A few words at the left of a pane's lower edge.
    pub fn footnote(&mut self, area: Rect, text: &str) {
        self.put(
            inset(area, 1, 0),
            0,
            usize::from(area.height.saturating_sub(1)),
            &Line::faint(format!(" {text} ")),
        );
    }

    /// Says on a pane's lower edge what is out of sight, and lets a click there scroll. `hidden`
    /// has an arrow for each direction, with how many items lie that way. The number is shown only
    /// if there is one direction and at least two items: `↓ 3 more`, but `more ↑ ↓`.
    pub fn note_hidden(&mut self, area: Rect, hidden: &[(&str, usize)]) {
        let hidden: Vec<_> = hidden.iter().copied().filter(|&(_, count)| count > 0).collect();
        let arrows: Vec<_> = hidden.iter().map(|&(arrow, _)| arrow).collect();
        let text = match hidden[..] {
            [] => return,
            [(arrow, count @ 2..)] => format!(" {arrow} {count} more "),
            _ => format!(" more {} ", arrows.join(" ")),
        };
        let row = usize::from(area.height.saturating_sub(1));
        let label = self.put_right(inset(area, 1, 0), row, &Line::text(&text));
        // The whole label scrolls in the first direction in which something is hidden, and each
        // other arrow its own way.
        let mut directions = ARROW_CLICKS.into_iter().filter(|(arrow, _)| arrows.contains(arrow));
        if let Some((_, action)) = directions.next() {
            self.on_click(label, Click::Act(action));
        }
        for (arrow, action) in directions {
            let before = text.split(arrow).next().unwrap_or("");
            let [_, from_arrow] = split_left(label, self.width(&Line::text(before)) as u16);
            let [target, _] = split_left(from_arrow, 1);
            self.on_click(target, Click::Act(action));
        }
    }

    /// Like `note_hidden`, but gives no number, for rows and columns of a picture.
    pub fn note_hidden_uncounted<const N: usize>(
        &mut self,
        area: Rect,
        hidden: [(&str, usize); N],
    ) {
        self.note_hidden(area, &hidden.map(|(arrow, count)| (arrow, count.min(1))));
    }

    /// Clears a box in the middle of an area, and returns it. What was drawn in the area cannot be
    /// clicked while it is there.
    pub fn popup(&mut self, area: Rect, width: u16, height: usize) -> Rect {
        // A sliver of the screen on each side would only be clutter.
        let width = if width + 16 > area.width { area.width } else { width };
        let height = height.min(area.height.into()) as u16;
        let popup = Rect::new(
            area.x + (area.width - width) / 2,
            area.y + (area.height - height) / 2,
            width,
            height,
        );
        self.clear(popup);
        self.clicks.retain(|(target, _)| !target.intersects(area));
        popup
    }

    /// Turns the `Select` clicks that were recorded in an area into `Pick`, so that a screen with
    /// two lists can tell them apart.
    pub fn turn_selects_into_picks(&mut self, area: Rect) {
        for (_, click) in self.clicks.iter_mut().filter(|(target, _)| target.intersects(area)) {
            if let Click::Act(Action::Select(row)) = *click {
                *click = Click::Act(Action::Pick(row));
            }
        }
    }

    pub fn on_click(&mut self, target: Rect, click: Click) {
        self.clicks.push((target, click));
    }
}

/// An area without so many columns at each side, and so many rows at the top and at the bottom.
pub fn inset(area: Rect, columns: u16, rows: u16) -> Rect {
    area.inner(ratatui::layout::Margin::new(columns, rows))
}

/// The first `rows` of an area, and the rest.
pub fn split_top(area: Rect, rows: usize) -> [Rect; 2] {
    let height = rows.min(area.height.into()) as u16;
    [Rect { height, ..area }, Rect { y: area.y + height, height: area.height - height, ..area }]
}

/// All but the last `rows` of an area, and those.
pub fn split_bottom(area: Rect, rows: usize) -> [Rect; 2] {
    split_top(area, usize::from(area.height).saturating_sub(rows))
}

/// The first `columns` of an area, and the rest.
pub fn split_left(area: Rect, columns: u16) -> [Rect; 2] {
    let width = columns.min(area.width);
    [Rect { width, ..area }, Rect { x: area.x + width, width: area.width - width, ..area }]
}
