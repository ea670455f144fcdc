//! The screens, and what they have in common.

mod counting;
mod course;
mod dead_ends;
mod facts;
mod frame;
mod machine;
mod map;
mod practice;
mod review;
mod study;
mod welcome;
mod why;
mod workbench;

pub use course::Course;
pub use practice::{Practice, TreeEditor};
pub use review::Review;
pub use study::Study;
pub use welcome::Welcome;
pub use workbench::Workbench;

use ratatui::layout::Rect;

use super::action::{Action, Click, Request};
use super::context::AppContext;
use super::keys::Scope;
use super::opening::Settings;
use super::overlay::Output;
use super::widget::{Canvas, Field, split_top};
use crate::output::{Block, Export, Format, Line, Position, Tone};
use crate::support::budget::Budget;
use crate::syntax::{Charset, Problem};

pub trait Screen {
    /// Where its keys are in the key table, the most specific first.
    fn scopes(&self) -> Vec<Scope>;

    fn act(&mut self, action: Action, context: &mut AppContext) -> Option<Request>;

    /// Follows every event, in front or not. It takes up what jobs have found, and starts those that it needs.
    fn update(&mut self, _context: &mut AppContext) -> Option<Request> {
        None
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect);

    /// For Esc: closes a dialog of its own, or stops a search. Returns whether there was one.
    fn cancel(&mut self) -> bool {
        false
    }

    /// For a click on a step.
    fn go_to(&mut self, _position: Position) {}

    /// Where typing goes.
    fn field(&mut self) -> Option<&mut Field> {
        None
    }

    /// Returns whether it has taken the text. If not, that goes into its field, or else onto the input line.
    fn paste(&mut self, _text: &str) -> bool {
        false
    }

    /// What it is about, which then heads the frame.
    fn problem(&self) -> Option<&Problem> {
        None
    }

    /// The heading, where there is no problem.
    fn title(&self) -> Option<Line> {
        None
    }

    /// For the corner of the frame.
    fn status(&self) -> Line {
        Line::default()
    }

    /// A few words below the status.
    fn warning(&self) -> Option<&'static str> {
        None
    }

    /// How to write what it shows, or why there is nothing to write.
    fn writer(&self, _output: Output, _settings: Settings) -> Result<Exporter, &'static str> {
        Err(NOTHING_TO_WRITE)
    }
}

/// Makes a text to save or export, in a job.
pub type Exporter = Box<dyn FnOnce(&Budget) -> Result<String, String> + Send>;

pub const NOTHING_TO_WRITE: &str = "Open a proof or an explanation first.";

fn page_writer(format: Format, charset: Charset, headline: Line, page: Vec<Block>) -> Exporter {
    Box::new(move |_| {
        Export::plain(format, charset, headline, page).map_err(|cause| cause.to_string())
    })
}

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
            Action::TurnPage(by) => {
                (self.place + self.all.len()).saturating_add_signed(by) % self.all.len()
            }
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
