//! The page of the Machine tab that draws the machine's states and rules, with the run moving over
//! them.

use ratatui::layout::Rect;

use super::longest_name;
use crate::app::action::{Action, Request};
use crate::app::context::AppContext;
use crate::app::jobs::JobPool;
use crate::app::keys::KeyScope;
use crate::app::screen::page::{Page, PageExport};
use crate::app::screen::study::findings::Findings;
use crate::app::widget::{Canvas, MachineView, inset, split_bottom};
use crate::output::Line;
use crate::output::machine::{Cursor, DrawableMachine, MachineArrow, Titles, Unfolded, sheet};
use crate::prover::paper::PaperState;
use crate::syntax::Charset;

pub struct DrawingPage {
    view: MachineView<PaperState, MachineArrow>,
    /// Whether there was a run at the last update, and whether letters stood for long hypotheses.
    /// The drawing is laid out anew when either changes.
    has_run: bool,
    has_letters: bool,
}

impl Default for DrawingPage {
    fn default() -> Self {
        Self { view: MachineView::new(Unfolded::Run), has_run: false, has_letters: false }
    }
}

impl Page<Findings> for DrawingPage {
    fn name(&self) -> &'static str {
        "Drawing"
    }

    fn scopes(&self, findings: &Findings) -> Vec<KeyScope> {
        if findings.run().is_some() {
            vec![KeyScope::Steps, KeyScope::Drawing]
        } else {
            vec![KeyScope::List]
        }
    }

    fn update(&mut self, findings: &mut Findings, _: &JobPool) {
        let has_run = findings.run().is_some();
        let has_letters = findings.run().is_some_and(|run| !run.notation().letters.is_empty());
        if has_run != self.has_run || has_letters != self.has_letters {
            self.view.refresh();
        }
        self.has_run = has_run;
        self.has_letters = has_letters;
    }

    fn act(
        &mut self,
        action: Action,
        findings: &mut Findings,
        _: &mut AppContext,
    ) -> Option<Request> {
        if self.view.act(action) {
            return None;
        }
        if findings.run().is_some() {
            findings.move_along_run(action);
        } else {
            let count = findings.machine.state_count();
            findings.machine.states.index.act(action, count);
        }
        None
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect, findings: &mut Findings) {
        let [panes, words] = split_bottom(area, 2);
        let machine = findings.named_machine(canvas.charset, longest_name(area.width));
        let title = Titles::of(&findings.machine.paper).full;
        let sentence = if let Some(run) = findings.run_at_cursor() {
            self.view.draw(canvas, panes, title, &machine, Cursor::Step(run.moves, &run.path));
            machine.sentence(run.path.step())
        } else {
            let cursor = Cursor::State(findings.machine.selected_state());
            self.view.draw(canvas, panes, title, &machine, cursor);
            Line::text(format!(
                "{} A state is a goal, and a counter holds the copies of a hypothesis.",
                findings.lack_of_run()
            ))
        };
        canvas.paragraph(inset(words, 1, 0), &sentence);
    }

    fn export(&self, findings: &Findings, charset: Charset) -> PageExport {
        let machine = findings.named_machine(charset, sheet::LONGEST_NAME);
        let run = findings.run_at_cursor();
        let cursor = match &run {
            Some(run) => Cursor::Step(run.moves, &run.path),
            None => Cursor::State(findings.machine.selected_state()),
        };
        PageExport::Blocks(self.view.page(
            Titles::of(&findings.machine.paper).full,
            &machine,
            cursor,
        ))
    }
}
