//! What every screen and dialog can reach: the settings, the jobs, and the ways to speak to the
//! user and the host.

use ratatui::layout::Size;

use super::effect::{Effect, FollowUp, Operation};
use super::jobs::JobPool;
use super::opening::Settings;
use super::overlay::Overlay;
use crate::output::{Line, Tone};
use crate::syntax::Note;

/// The state that the application lends to a screen or a dialog while that acts.
pub struct AppContext {
    pub settings: Settings,
    pub jobs: JobPool,
    /// The size of the window.
    pub size: Size,
    /// The messages above the footer, which stay until the next key or click.
    pub notices: Vec<Line>,
    /// The open dialog.
    pub overlay: Option<Overlay>,
    /// What the host will be asked to do when the current event has been handled.
    pub effects: Vec<Effect>,
}

impl AppContext {
    pub fn new(settings: Settings) -> Self {
        let jobs = JobPool::new(settings.limits);
        Self {
            settings,
            jobs,
            size: Size::ZERO,
            notices: Vec::new(),
            overlay: None,
            effects: Vec::new(),
        }
    }

    /// Adds a notice.
    pub fn notify(&mut self, text: impl AsRef<str>, tone: Tone) {
        self.notices.push(Line::new(text, tone));
    }

    /// Adds a notice with the parser's remark on how it has read a sequent.
    pub fn note(&mut self, note: &Note) {
        self.notices.push(Line::new("Note: ", Tone::Unsure).and(format!("{note}."), Tone::Text));
    }

    /// Asks the host for an operation on its files. Its reply comes back with `follow_up`.
    pub fn store(&mut self, operation: Operation, follow_up: FollowUp) {
        self.effects.push(Effect::Store(operation, follow_up));
    }
}
