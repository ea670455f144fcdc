//! What every screen and dialog can reach: the settings, the jobs, and the ways to speak to the user and the host.

use ratatui::layout::Size;

use super::effect::{Effect, FollowUp, Operation};
use super::jobs::JobPool;
use super::opening::Settings;
use super::overlay::Overlay;
use crate::output::{Line, Tone};
use crate::syntax::Note;

pub struct AppContext {
    pub settings: Settings,
    pub jobs: JobPool,
    /// The size of the window.
    pub size: Size,
    /// Shown until the next key.
    pub notices: Vec<Line>,
    pub overlay: Option<Overlay>,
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

    pub fn notify(&mut self, text: impl AsRef<str>, tone: Tone) {
        self.notices.push(Line::new(text, tone));
    }

    pub fn note(&mut self, note: &Note) {
        self.notices.push(Line::new("Note: ", Tone::Unsure).and(format!("{note}."), Tone::Text));
    }

    pub fn store(&mut self, operation: Operation, sequel: FollowUp) {
        self.effects.push(Effect::Store(operation, sequel));
    }
}
