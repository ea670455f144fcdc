//! A certificate as a counting argument: sentences to step through, beside the machine whose states
//! they are about.
//!
//! For example: "A run for a uses up at most one a", and in the end "But a is assumed four times,
//! and only three can be used up."

use std::sync::Arc;

use ratatui::layout::Rect;

use crate::app::action::Action;
use crate::app::widget::{Canvas, ListCursor, MachineView, split_bottom, split_left};
use crate::kernel::{Certified, RuleId, StateId};
use crate::output::machine::{Cursor, Unfolded};
use crate::output::why::counting::CountingNarrator;
use crate::output::{Block, Line, Notation};
use crate::syntax::{Charset, Problem};

const MACHINE: &str = "The oracle's machine, and what a run can use up";

pub struct CountingView {
    certified: Arc<Certified>,
    problem: Problem,
    /// Each sentence with the state that it is about. There is at least one.
    sentences: Vec<(StateId, String)>,
    step: ListCursor,
    machine_view: MachineView<Option<StateId>, RuleId>,
}

impl CountingView {
    pub fn new(certified: &Arc<Certified>, problem: &Problem) -> Self {
        let notation = Notation::full(problem, Charset::Unicode).within(40);
        Self {
            sentences: CountingNarrator { certified, notation }.sentences(),
            certified: certified.clone(),
            problem: problem.clone(),
            step: ListCursor::default(),
            machine_view: MachineView::new(Unfolded::All),
        }
    }

    pub fn act(&mut self, action: Action) {
        if !self.machine_view.act(action) {
            self.step.act(action, self.sentences.len());
        }
    }

    /// The state that the drawing marks.
    fn cursor(&self) -> Cursor<'static, Option<StateId>> {
        Cursor::State(Some(self.sentences[self.step.selected].0))
    }

    /// The machine and the whole argument, for an export.
    pub fn blocks(&self, charset: Charset) -> Vec<Block> {
        let machine = narrator(&self.certified, &self.problem, charset);
        let mut blocks = self.machine_view.page(MACHINE, &machine, self.cursor());
        blocks.push(Block::Prose(
            self.sentences.iter().map(|(_, sentence)| Line::text(sentence)).collect(),
        ));
        blocks
    }

    pub fn draw(&mut self, canvas: &mut Canvas, area: Rect) {
        let charset = canvas.charset;
        let [picture, words] = if area.width >= 140 {
            split_left(area, area.width / 5 * 3)
        } else {
            split_bottom(area, (usize::from(area.height) * 2 / 5).max(5))
        };
        let machine = narrator(&self.certified, &self.problem, charset);
        let cursor = self.cursor();
        self.machine_view.draw_pane(canvas, picture, MACHINE, &machine, cursor);
        canvas.footnote(picture, "≤ the most used up  ✗ no run  ○ split  ◆ fork");
        self.step.draw(canvas, words, "The count", self.sentences.len(), |place, width| {
            Line::text(&self.sentences[place].1).fit(charset).wrapped(width)
        });
        canvas
            .corner(words, &format!("step {} of {}", self.step.selected + 1, self.sentences.len()));
    }
}

/// The machine as it is drawn, with short names.
fn narrator<'a>(
    certified: &'a Certified,
    problem: &'a Problem,
    charset: Charset,
) -> CountingNarrator<'a> {
    CountingNarrator { certified, notation: Notation::full(problem, charset).within(24) }
}
