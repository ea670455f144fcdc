//! The screens, and the trait through which the application drives them.
//!
//! A *screen* fills the window between the header and the footer. Most stand behind one tab, and
//! `Study` stands behind three. A tab may have several *pages*, which `page.rs` describes.

mod course;
mod page;
mod practice;
mod review;
mod study;
mod welcome;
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
use super::keys::KeyScope;
use super::opening::Settings;
use super::overlay::OutputKind;
use super::widget::{Canvas, Field};
use crate::output::{Block, Export, Format, Line, Position, Tone};
use crate::support::budget::Budget;
use crate::syntax::{Charset, Problem};

/// What the application asks of a screen. In the comments below, "it" is the screen.
pub trait Screen {
    /// The sections of the key table that apply to it, the most specific first.
    fn scopes(&self) -> Vec<KeyScope>;

    /// Carries out an action. What concerns other screens too is returned as a request.
    fn act(&mut self, action: Action, context: &mut AppContext) -> Option<Request>;

    /// Runs after every event, whether the screen is in front or not. It takes up what jobs have
    /// found, and starts those that it needs.
    fn update(&mut self, _context: &mut AppContext) -> Option<Request> {
        None
    }

    /// It may change how far its panes are scrolled, and fill caches such as the layout of a
    /// picture. All other changes belong in `act` and `update`.
    fn draw(&mut self, canvas: &mut Canvas, area: Rect);

    /// For Esc: closes a dialog of its own, or stops a search. Returns whether there was one.
    fn cancel(&mut self) -> bool {
        false
    }

    /// Moves its cursor to a step that was clicked.
    fn go_to(&mut self, _position: Position) {}

    /// The line of text that typed characters go into, if it has one open.
    fn field(&mut self) -> Option<&mut Field> {
        None
    }

    /// Offers it pasted text, and returns whether it has taken that. If not, the text goes into its
    /// field, or else onto the input line.
    fn paste(&mut self, _text: &str) -> bool {
        false
    }

    /// The problem that it is about, which the header then shows.
    fn problem(&self) -> Option<&Problem> {
        None
    }

    /// The heading of a screen that is about no problem.
    fn title(&self) -> Option<Line> {
        None
    }

    /// The words at the right end of the header, such as the verdict.
    fn status(&self) -> Line {
        Line::default()
    }

    /// A few words below the status.
    fn warning(&self) -> Option<&'static str> {
        None
    }

    /// How to write what it shows, or why there is nothing to write.
    fn exporter(&self, _output: OutputKind, _settings: Settings) -> Result<Exporter, &'static str> {
        Err(NOTHING_TO_WRITE)
    }
}

/// Makes a text to save or export. It may take a while, so it runs in a job.
pub type Exporter = Box<dyn FnOnce(&Budget) -> Result<String, String> + Send>;

pub const NOTHING_TO_WRITE: &str = "Open a proof or an explanation first.";

/// The exporter of a page that has contents of its own.
fn page_exporter(format: Format, charset: Charset, headline: Line, page: Vec<Block>) -> Exporter {
    Box::new(move |_| {
        Export::plain(format, charset, headline, page).map_err(|cause| cause.to_string())
    })
}

/// Draws a row of names, each given with whether it is the current one and with what a click on it
/// does. Returns the next free column.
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
