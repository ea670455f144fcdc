//! What the editors for work by hand have in common.

use ratatui::layout::Rect;

use crate::app::action::{Action, Request};
use crate::app::jobs::{Job, JobPool};
use crate::app::keys::Scope;
use crate::app::widget::{Canvas, Field};
use crate::app::work_version::WorkVersion;
use crate::output::{Line, Position, Tone, View};
use crate::support::budget::Budget;
use crate::support::history::History;
use crate::syntax::Brackets;

pub trait Drawn {
    /// For the corner of the screen.
    fn status(&self) -> Line;
    fn draw(&mut self, canvas: &mut Canvas, area: Rect);
}

pub trait Editor: Drawn {
    fn version(&self) -> WorkVersion;
    fn is_untouched(&self) -> bool;
    fn is_finished(&self) -> bool;
    /// Whether it was finished for the user.
    fn is_helped(&self) -> bool;
    fn set_brackets(&mut self, brackets: Brackets);

    // These are as for a screen.
    fn scopes(&self) -> Vec<Scope>;
    fn act(&mut self, action: Action, jobs: &JobPool) -> Option<Request>;
    fn update(&mut self, jobs: &JobPool);
    fn cancel(&mut self) -> bool;
    fn go_to(&mut self, _position: Position) {}
    fn field(&mut self) -> Option<&mut Field> {
        None
    }

    fn paste(&mut self, _text: &str) -> bool {
        false
    }

    /// The one that it is exported in.
    fn view(&self) -> View {
        View::Fitch
    }
}

/// How much the next hint gives away. An editor passes over the levels that it has no use for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HintLevel {
    Nudge,
    Detail,
    Step,
    Finish,
}

/// An editor's hints, which come from a solution `T`, and whatever else it has to say until the next key.
pub struct Hints<T> {
    pub level: HintLevel,
    pub remark: Option<Line>,
    /// It ends in a solution, or in why there is none.
    search: Option<Job<Result<T, String>>>,
}

impl<T: Clone + Send + Sync + 'static> Hints<T> {
    pub fn new() -> Self {
        Self { level: HintLevel::Nudge, remark: None, search: None }
    }

    pub fn ask(
        &mut self,
        jobs: &JobPool,
        solve: impl FnOnce(&Budget) -> Result<T, String> + Send + 'static,
    ) {
        self.search = Some(jobs.start(solve));
    }

    /// The solution, at the moment that it is found. If there is none, it says why.
    pub fn arrived(&mut self) -> Option<T> {
        let job = self.search.take_if(|job| job.has_ended())?;
        job.get()?.clone().map_err(|cause| self.say(cause)).ok()
    }

    /// Returns whether one was being looked for.
    pub fn cancel(&mut self) -> bool {
        self.search.take().is_some()
    }

    /// The work has changed, so they start anew.
    pub fn reset(&mut self) {
        self.level = HintLevel::Nudge;
        self.search = None;
    }

    /// `more` says what the next level is good for.
    pub fn give(&mut self, words: &Line, more: &str, next: HintLevel) {
        self.remark = Some(hint(words).and(format!(" Press h again {more}."), Tone::Text));
        self.level = next;
    }

    pub fn say(&mut self, text: impl AsRef<str>) {
        self.remark = Some(Line::text(text));
    }

    pub fn words(&self) -> Option<Line> {
        self.remark.clone().or_else(|| Some(self.search.as_ref()?.progress("Thinking")))
    }

    /// For undo or redo. Returns whether there was a version to go to, and says so if not.
    pub fn travel<V>(&mut self, history: &mut History<V>, action: Action) -> bool {
        let (has_moved, word) = if action == Action::Undo {
            (history.undo(), "undo")
        } else {
            (history.redo(), "redo")
        };
        if !has_moved {
            self.say(format!("There is nothing to {word}."));
        }
        has_moved
    }
}

pub fn hint(words: &Line) -> Line {
    Line::new("Hint: ", Tone::Unsure).then(words).and(".", Tone::Text)
}
