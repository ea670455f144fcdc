//! A deduction tree of a system under a cursor: as an outline, and on the drawing of the machine.

use ratatui::layout::Rect;

use crate::app::action::Action;
use crate::app::widget::machine_view::draw_timeline;
use crate::app::widget::{Canvas, MachineView, TreeCursor, inset, split_bottom};
use crate::kernel::{Run, StateId, System};
use crate::output::machine::{Cursor, DrawableMachine, Timeline, Unfolded};
use crate::output::system::{self, OfSystem};
use crate::output::{Block, Skeleton};
use crate::syntax::Charset;

pub const TITLE: &str = "The BVASS";

pub struct RunView {
    skeleton: Option<Skeleton>,
    pub browser: TreeCursor,
    pub machine_view: MachineView<StateId, usize>,
}

impl Default for RunView {
    fn default() -> Self {
        Self {
            skeleton: None,
            browser: TreeCursor::outline(),
            machine_view: MachineView::new(Unfolded::Run),
        }
    }
}

fn running<'a>(system: &'a System, run: &'a Run, charset: Charset) -> OfSystem<'a> {
    OfSystem { system, steps: run.steps(), open: None, charset }
}

impl RunView {
    pub fn act(&mut self, action: Action) {
        if let Some(skeleton) = &self.skeleton {
            self.browser.act(action, skeleton);
        }
    }

    pub fn draw_outline(
        &mut self,
        canvas: &mut Canvas,
        area: Rect,
        system: &System,
        run: &Run,
        title: &str,
    ) {
        let skeleton = self.skeleton.get_or_insert_with(|| system::skeleton(run));
        let [tree, counters] = split_bottom(
            area,
            (system.counters.len().max(1) + 4).min(usize::from(area.height) * 2 / 5),
        );
        self.browser.draw(canvas, tree, title, skeleton, &|step, _| {
            system::inference(system, &run.steps()[step])
        });
        let machine = running(system, run, canvas.charset);
        let timeline = Timeline::new(&machine, skeleton, &skeleton.locate(&self.browser.position));
        draw_timeline(canvas, counters, &machine, skeleton, &timeline, &[]);
    }

    pub fn draw_machine(&mut self, canvas: &mut Canvas, area: Rect, system: &System, run: &Run) {
        if self.skeleton.is_none() {
            self.machine_view.refresh();
        }
        let skeleton = self.skeleton.get_or_insert_with(|| system::skeleton(run));
        let machine = running(system, run, canvas.charset);
        let path = skeleton.locate(&self.browser.position);
        let [panes, words] = split_bottom(area, 2);
        self.machine_view.draw(canvas, panes, TITLE, &machine, Cursor::Step(skeleton, &path));
        canvas.paragraph(inset(words, 1, 0), &machine.sentence(path.step()));
    }

    pub fn machine_page(&self, system: &System, run: &Run, charset: Charset) -> Option<Vec<Block>> {
        let skeleton = self.skeleton.as_ref()?;
        let path = skeleton.locate(&self.browser.position);
        Some(self.machine_view.page(
            TITLE,
            &running(system, run, charset),
            Cursor::Step(skeleton, &path),
        ))
    }
}
