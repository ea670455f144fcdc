//! The screens. Each has `scopes` for its keys, `act` to change it, and `draw`.

mod course;
mod editor;
mod facts;
mod frame;
mod machine;
mod map;
mod practice;
mod study;
mod why;
mod workbench;

pub use course::Course;
pub use editor::Editor;
pub use practice::{Practice, Tutor};
pub use study::{Study, verdict_mark};
pub use workbench::Workbench;

use ratatui::layout::Rect;

use super::action::{Action, Click};
use super::widget::{Canvas, split_top};
use crate::render::{Line, Tone};

/// The page of a tab that has several.
#[derive(Clone, Copy, Debug)]
struct Pages<P: 'static> {
    all: &'static [(P, &'static str)],
    place: usize,
}

impl<P: Copy + PartialEq> Pages<P> {
    fn new(all: &'static [(P, &'static str)]) -> Self {
        Self { all, place: 0 }
    }

    fn current(self) -> P {
        self.all[self.place].0
    }

    fn show(&mut self, page: P) {
        self.place = self.all.iter().position(|&(known, _)| known == page).unwrap_or(0);
    }

    /// Returns whether the action was about pages.
    fn act(&mut self, action: Action) -> bool {
        self.place = match action {
            Action::Page(place) => place % self.all.len(),
            Action::TurnPage(by) => (self.place + self.all.len()).saturating_add_signed(by) % self.all.len(),
            _ => return false,
        };
        true
    }

    /// Draws the strip of names, and returns the room below it.
    fn draw(self, canvas: &mut Canvas, area: Rect) -> Rect {
        let [strip, rest] = split_top(area, 1);
        let entry = |(place, &(_, name))| (name, place == self.place, Action::Page(place));
        draw_strip(canvas, strip, self.all.iter().enumerate().map(entry));
        rest
    }
}

/// Each name with whether it is the current one, and what a click on it does. Returns the next free column.
fn draw_strip<'a>(
    canvas: &mut Canvas,
    strip: Rect,
    names: impl Iterator<Item = (&'a str, bool, Action)>,
) -> usize {
    let mut column = 2;
    for (name, is_current, action) in names {
        let line = if is_current {
            Line::new(format!("[{name}]"), Tone::Key)
        } else {
            Line::faint(format!(" {name} "))
        };
        let target = canvas.put(strip, column, 0, &line);
        canvas.on_click(target, Click::Act(action));
        column += canvas.width(&line) + 1;
    }
    column
}
