//! A deduction tree of a system under a cursor: as an outline, and on the drawing of the machine.

use ratatui::layout::Rect;

use crate::app::action::Action;
use crate::app::widget::machine_view::draw_timeline;
use crate::app::widget::{Canvas, MachineView, TreeCursor, inset, split_bottom};
use crate::kernel::{Run, StateId, System};
use crate::output::machine::{Cursor, DrawableMachine, Timeline, Unfolded};
use crate::output::system::{self, SystemMachine};
use crate::output::{Block, Skeleton};
use crate::syntax::Charset;

/// The title of the drawing.
pub const TITLE: &str = "The BVASS";

pub struct RunView {
    /// The shape of the run, which the cursor walks.
    skeleton: Option<Skeleton>,
    pub cursor: TreeCursor,
    pub machine_view: MachineView<StateId, usize>,
}

impl Default for RunView {
    fn default() -> Self {
        Self {
            skeleton: None,
            cursor: TreeCursor::outline(),
            machine_view: MachineView::new(Unfolded::Run),
        }
    }
}

/// The system as it is drawn with this run.
fn running<'a>(system: &'a System, run: &'a Run, charset: Charset) -> SystemMachine<'a> {
    SystemMachine { system, steps: run.steps(), open: None, charset }
}

impl RunView {
    /// Takes up the run when it first comes. Until then there is nothing to move through or to
    /// draw.
    pub fn take_up(&mut self, run: &Run) {
        if self.skeleton.is_none() {
            self.skeleton = Some(system::skeleton(run));
            self.machine_view.refresh();
        }
    }

    pub fn act(&mut self, action: Action) {
        if let Some(skeleton) = &self.skeleton {
            self.cursor.act(action, skeleton);
        }
    }

    /// Draws the run as an outline, and below it the counters along the branch at the cursor.
    pub fn draw_outline(
        &mut self,
        canvas: &mut Canvas,
        area: Rect,
        system: &System,
        run: &Run,
        title: &str,
    ) {
        let Some(skeleton) = &self.skeleton else { return };
        let counter_rows = (system.counters.len().max(1) + 4).min(usize::from(area.height) * 2 / 5);
        let [tree, counters] = split_bottom(area, counter_rows);
        self.cursor.draw(canvas, tree, title, skeleton, &|step, _| {
            system::inference(system, &run.steps()[step])
        });
        let machine = running(system, run, canvas.charset);
        let timeline = Timeline::new(&machine, skeleton, &skeleton.locate(&self.cursor.position));
        draw_timeline(canvas, counters, &machine, skeleton, &timeline, &[]);
    }

    /// Draws the system with the step at the cursor marked, and a sentence about that step.
    pub fn draw_machine(&mut self, canvas: &mut Canvas, area: Rect, system: &System, run: &Run) {
        let Some(skeleton) = &self.skeleton else { return };
        let machine = running(system, run, canvas.charset);
        let path = skeleton.locate(&self.cursor.position);
        let [panes, words] = split_bottom(area, 2);
        self.machine_view.draw(canvas, panes, TITLE, &machine, Cursor::Step(skeleton, &path));
        canvas.paragraph(inset(words, 1, 0), &machine.sentence(path.step()));
    }

    /// The drawing with the step at the cursor, for an export.
    pub fn machine_blocks(
        &self,
        system: &System,
        run: &Run,
        charset: Charset,
    ) -> Option<Vec<Block>> {
        let skeleton = self.skeleton.as_ref()?;
        let path = skeleton.locate(&self.cursor.position);
        Some(self.machine_view.page(
            TITLE,
            &running(system, run, charset),
            Cursor::Step(skeleton, &path),
        ))
    }
}
