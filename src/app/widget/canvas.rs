//! Draws lines and panes in the theme's styles, and records what can be clicked.

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::symbols::border;
use ratatui::widgets::{Block, Clear, Widget};

use crate::app::action::{Action, Click};
use crate::app::host_kind::HostKind;
use crate::app::theme::Theme;
use crate::output::{Line, Tone};
use crate::syntax::Charset;

pub struct Canvas<'a> {
    pub buffer: &'a mut Buffer,
    pub theme: &'a Theme,
    pub charset: Charset,
    pub host: HostKind,
    /// Later ones lie on top.
    pub clicks: Vec<(Rect, Click)>,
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

impl Canvas<'_> {
    pub fn clear(&mut self, area: Rect) {
        Clear.render(area, self.buffer);
        self.buffer.set_style(area, self.theme.style(Tone::Text));
    }

    /// Draws a line at a place in an area, with an ellipsis if it is too long. Returns where it landed.
    pub fn put(&mut self, area: Rect, column: usize, row: usize, line: &Line) -> Rect {
        let area = area.intersection(self.buffer.area);
        if row >= area.height.into() || column >= area.width.into() {
            return Rect::ZERO;
        }
        let start = area.x + column as u16;
        let y = area.y + row as u16;
        let mut x = start;
        for (text, tone) in line.clipped((area.right() - start).into(), self.charset).spans() {
            let style = ratatui::style::Style::reset().patch(self.theme.style(tone));
            x = self.buffer.set_stringn(x, y, text, area.right().saturating_sub(x).into(), style).0;
        }
        Rect::new(start, y, x - start, 1)
    }

    pub fn put_right(&mut self, area: Rect, row: usize, line: &Line) -> Rect {
        self.put(area, usize::from(area.width).saturating_sub(self.width(line)), row, line)
    }

    pub fn is_blank(&self, area: Rect) -> bool {
        area.positions().all(|position| self.buffer[position].symbol() == " ")
    }

    pub fn width(&self, line: &Line) -> usize {
        line.fit(self.charset).width()
    }

    pub fn wrap(&self, line: &Line, width: usize) -> Vec<Line> {
        line.fit(self.charset).wrapped(width)
    }

    /// One line to a row. If they do not all fit, the last one shown ends in an ellipsis.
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

    pub fn paragraph(&mut self, area: Rect, line: &Line) {
        self.lines(area, &self.wrap(line, area.width.into()));
    }

    /// Draws a frame, and returns the room inside it.
    pub fn pane(&mut self, area: Rect, title: &str) -> Rect {
        let set = self.charset.pick(border::PLAIN, ASCII_BORDER);
        Block::bordered()
            .border_set(set)
            .border_style(self.theme.style(Tone::Border))
            .render(area, self.buffer);
        self.put(inset(area, 1, 0), 0, 0, &Line::new(format!(" {title} "), Tone::Heading));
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

    /// Says on a pane's lower edge what is out of sight.
    pub fn beyond(&mut self, area: Rect, hidden: &[(&str, usize)]) {
        let parts: Vec<_> =
            hidden.iter().filter(|(_, n)| *n > 0).map(|(arrow, _)| *arrow).collect();
        if !parts.is_empty() {
            let text = match hidden.iter().filter(|(_, n)| *n > 0).collect::<Vec<_>>()[..] {
                [(arrow, count @ 2..)] => format!(" {arrow} {count} more "),
                _ => format!(" more {} ", parts.join(" ")),
            };
            let row = usize::from(area.height.saturating_sub(1));
            let label = self.put_right(inset(area, 1, 0), row, &Line::text(&text));
            let ways = [("↓", 0, 10), ("→", 8, 0), ("↑", 0, -10), ("←", -8, 0)];
            let ways = ways.into_iter().filter(|(arrow, ..)| parts.contains(arrow));
            // The words go the first way, and each arrow its own.
            for (place, (arrow, columns, rows)) in ways.enumerate() {
                let offset =
                    text.split(arrow).next().map_or(0, |before| self.width(&Line::text(before)));
                let [_, from_arrow] = split_left(label, offset as u16);
                let target = if place == 0 { label } else { split_left(from_arrow, 1)[0] };
                self.on_click(target, Click::Act(Action::Scroll(columns, rows)));
            }
        }
    }

    /// Clears a box in the middle of an area, and returns it.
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

    /// Tells the clicks on the rows of one pane from those on a list beside it.
    pub fn pick_in(&mut self, area: Rect) {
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

pub fn split_left(area: Rect, columns: u16) -> [Rect; 2] {
    let width = columns.min(area.width);
    [Rect { width, ..area }, Rect { x: area.x + width, width: area.width - width, ..area }]
}
