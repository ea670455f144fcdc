//! The pages of a tab, and the strip of names that turns them.
//!
//! The pages of one screen look at one *subject*, such as a sequent with all that has been found
//! out about it. The screen owns the subject and lends it to the page in front. A page owns only
//! what is its own, such as its cursor. A page with nothing to show is left out of the strip.

use ratatui::layout::Rect;

use super::draw_strip;
use crate::app::action::{Action, Request};
use crate::app::context::AppContext;
use crate::app::jobs::JobPool;
use crate::app::keys::KeyScope;
use crate::app::widget::{Canvas, split_top};
use crate::output::{Block, Part, Position};
use crate::syntax::Charset;

/// What a tab asks of a page. In the comments below, "it" is the page.
pub trait Page<Subject> {
    /// Its name in the strip, which also identifies it within its tab.
    fn name(&self) -> &'static str;

    /// Whether it has something to show, or is likely to once a running search ends.
    fn is_listed(&self, _subject: &Subject) -> bool {
        true
    }

    /// The sections of the key table that apply to it, the most specific first.
    fn scopes(&self, subject: &Subject) -> Vec<KeyScope>;

    fn act(
        &mut self,
        action: Action,
        subject: &mut Subject,
        context: &mut AppContext,
    ) -> Option<Request>;

    /// Runs after every event while the page is in front. It starts the jobs that the page needs,
    /// and takes up what they have found.
    fn update(&mut self, _subject: &mut Subject, _jobs: &JobPool) {}

    /// The subject is lent mutably only so that a pane which several pages share can scroll.
    fn draw(&mut self, canvas: &mut Canvas, area: Rect, subject: &mut Subject);

    /// Moves its cursor to a step that was clicked.
    fn go_to(&mut self, _position: Position, _subject: &mut Subject) {}

    /// Stops a job of its own, and returns whether one was running.
    fn cancel(&mut self) -> bool {
        false
    }

    /// What an export of this page holds.
    fn export(&self, subject: &Subject, charset: Charset) -> PageExport;
}

/// What an export of a page holds.
pub enum PageExport {
    /// The page shows the answer to a sequent, or one part of it, which is exported as the command
    /// line would do it.
    Answer(Option<Part>),
    /// The page has contents of its own.
    Blocks(Vec<Block>),
    /// The page is still waiting for its contents.
    NotYet,
}

impl From<Option<Vec<Block>>> for PageExport {
    fn from(blocks: Option<Vec<Block>>) -> Self {
        blocks.map_or(Self::NotYet, Self::Blocks)
    }
}

/// The pages of one tab. There is at least one.
pub struct Pages<Subject> {
    all: Vec<Box<dyn Page<Subject>>>,
    /// The place in `all` of the page in front.
    front: usize,
}

impl<Subject> Pages<Subject> {
    pub fn new(first: impl Page<Subject> + 'static) -> Self {
        Self { all: vec![Box::new(first)], front: 0 }
    }

    pub fn and(mut self, next: impl Page<Subject> + 'static) -> Self {
        self.all.push(Box::new(next));
        self
    }

    pub fn front(&self) -> &dyn Page<Subject> {
        &*self.all[self.front]
    }

    pub fn front_mut(&mut self) -> &mut dyn Page<Subject> {
        &mut *self.all[self.front]
    }

    /// Brings the page of this name to the front, if there is one.
    pub fn show(&mut self, name: &str) {
        if let Some(place) = self.all.iter().position(|page| page.name() == name) {
            self.front = place;
        }
    }

    /// The places of the pages in the strip. The page in front stays there though its search has
    /// come to nothing, so that it does not vanish under the user.
    fn listed(&self, subject: &Subject) -> Vec<usize> {
        let is_listed = |&place: &usize| place == self.front || self.all[place].is_listed(subject);
        (0..self.all.len()).filter(is_listed).collect()
    }

    /// The scope of the keys that turn pages, unless there is only one page.
    pub fn turning_scope(&self) -> Option<KeyScope> {
        (self.all.len() > 1).then_some(KeyScope::Pages)
    }

    /// Turns to another page, or else hands the action to the page in front.
    pub fn act(
        &mut self,
        action: Action,
        subject: &mut Subject,
        context: &mut AppContext,
    ) -> Option<Request> {
        match action {
            Action::Page(place) => self.front = place.min(self.all.len() - 1),
            Action::TurnPage(by) => {
                let listed = self.listed(subject);
                let position = listed.partition_point(|&place| place < self.front);
                // Turning goes round at both ends. Adding the length keeps the sum from going below
                // zero.
                let turned = (position + listed.len()).saturating_add_signed(by);
                self.front = listed[turned % listed.len()];
            }
            _ => return self.front_mut().act(action, subject, context),
        }
        None
    }

    /// Draws the page in front. If the tab has several, the strip of their names stands above it.
    pub fn draw(&mut self, canvas: &mut Canvas, area: Rect, subject: &mut Subject) {
        if self.all.len() == 1 {
            return self.front_mut().draw(canvas, area, subject);
        }
        let [strip, below] = split_top(area, 1);
        let entry =
            |place: usize| (self.all[place].name(), place == self.front, Action::Page(place));
        draw_strip(canvas, strip, self.listed(subject).into_iter().map(entry));
        self.front_mut().draw(canvas, below, subject);
    }
}
