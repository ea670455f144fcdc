//! What the four editors have in common: the trait `Editor`, and hints that come in *grades*, each
//! of which gives more away than the last.
//!
//! A hint takes three steps. The key `h` starts a search for a solution, with `Hints::ask`. The
//! editor's `update` takes the solution up, with `Hints::arrived`. Then the editor gives away as
//! much of it as the current `HintLevel` allows, and raises the level for the next `h`.

use ratatui::layout::Rect;

use crate::app::action::{Action, Request};
use crate::app::jobs::{Job, JobPool};
use crate::app::keys::KeyScope;
use crate::app::widget::{Canvas, Field};
use crate::app::work_version::WorkVersion;
use crate::output::{Line, Position, Tone, View};
use crate::support::budget::Budget;
use crate::support::history::History;
use crate::syntax::Brackets;

/// How an editor looks. This is a trait of its own so that each editor can have it in `draw.rs`.
pub trait Drawn {
    /// Says in a few words, for the corner of the screen, how far the work has come.
    fn status(&self) -> Line;
    /// Draws the editor and records what can be clicked. It may change nothing but how far a pane
    /// is scrolled.
    fn draw(&mut self, canvas: &mut Canvas, area: Rect);
}

/// An editor for one kind of work by hand.
pub trait Editor: Drawn {
    /// Returns the work as it stands, to be saved or exported.
    fn version(&self) -> WorkVersion;
    /// Whether there is no work yet that would be worth keeping.
    fn is_untouched(&self) -> bool;
    /// Whether the kernel accepts the work as a proof or a countermodel.
    fn is_finished(&self) -> bool;
    /// Whether the program had a hand in finishing the work, as by a hint that made the last step.
    fn is_helped(&self) -> bool;
    fn set_brackets(&mut self, brackets: Brackets);

    // The methods from here to `paste` mean the same as those of `Screen`.
    fn scopes(&self) -> Vec<KeyScope>;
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

    /// Returns the view in which a sequent proof is exported. Other kinds of work ignore it.
    fn view(&self) -> View {
        View::Fitch
    }
}

/// How much the next hint gives away. An editor passes over the levels that it has no use for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HintLevel {
    /// Says what kind of step to take.
    Nudge,
    /// Says exactly which step.
    Detail,
    /// Takes that step.
    Step,
    /// Finishes the work, or the goal or branch at the cursor.
    Finish,
}

/// The state of an editor's hints, which come from a solution `T`. It also holds whatever else the
/// editor has to say.
pub struct Hints<T> {
    pub level: HintLevel,
    /// A hint, a complaint or a report, which is shown until the user's next action.
    pub remark: Option<Line>,
    /// The running search. It ends in a solution, or in a sentence on why there is none.
    search: Option<Job<Result<T, String>>>,
}

impl<T: Clone + Send + Sync + 'static> Hints<T> {
    pub fn new() -> Self {
        Self { level: HintLevel::Nudge, remark: None, search: None }
    }

    /// Starts a search for a solution, in place of any that is running.
    pub fn ask(
        &mut self,
        jobs: &JobPool,
        solve: impl FnOnce(&Budget) -> Result<T, String> + Send + 'static,
    ) {
        self.search = Some(jobs.start(solve));
    }

    /// Returns the solution once, when the search has ended. If that found none, its reason becomes
    /// the remark.
    pub fn arrived(&mut self) -> Option<T> {
        let job = self.search.take_if(|job| job.has_ended())?;
        match job.get()? {
            Ok(solution) => Some(solution.clone()),
            Err(cause) => {
                self.say(cause);
                None
            }
        }
    }

    /// Stops the search, and returns whether there was one.
    pub fn cancel(&mut self) -> bool {
        self.search.take().is_some()
    }

    /// Goes back to the lowest level and stops the search. Call it whenever the work changes.
    pub fn reset(&mut self) {
        self.level = HintLevel::Nudge;
        self.search = None;
    }

    /// Shows a hint, and moves on to the level `next`. `more` says what that level will give, and
    /// completes the sentence "Press h again …".
    pub fn give(&mut self, words: &Line, more: &str, next: HintLevel) {
        self.remark = Some(hint_line(words).and(format!(" Press h again {more}."), Tone::Text));
        self.level = next;
    }

    /// Sets the remark to plain text.
    pub fn say(&mut self, text: impl AsRef<str>) {
        self.remark = Some(Line::text(text));
    }

    /// Returns what to show: the remark, or else the progress of the search.
    pub fn words(&self) -> Option<Line> {
        self.remark.clone().or_else(|| Some(self.search.as_ref()?.progress("Thinking")))
    }

    /// Carries out `Action::Undo` or `Action::Redo`. Returns whether there was a version to go to,
    /// and says so if not.
    pub fn undo_or_redo<V>(&mut self, history: &mut History<V>, action: Action) -> bool {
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

/// Makes a sentence of a clause, with "Hint:" in front.
pub fn hint_line(words: &Line) -> Line {
    Line::new("Hint: ", Tone::Unsure).then(words).and(".", Tone::Text)
}
