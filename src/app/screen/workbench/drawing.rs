//! The page of the System tab that draws the system, with its run moving over it if it has one.

use ratatui::layout::Rect;

use super::open_system::{OpenSystem, stopped};
use super::run_view::TITLE;
use crate::app::action::{Action, Request};
use crate::app::context::AppContext;
use crate::app::keys::KeyScope;
use crate::app::screen::page::{Page, PageExport};
use crate::app::widget::{Canvas, inset, split_bottom};
use crate::kernel::{StateId, System};
use crate::output::machine::Cursor;
use crate::output::system::SystemMachine;
use crate::output::{Line, Position};
use crate::prover::derivations::SystemSolution;
use crate::syntax::Charset;

pub struct SystemDrawingPage;

impl Page<OpenSystem> for SystemDrawingPage {
    fn name(&self) -> &'static str {
        "Drawing"
    }

    fn scopes(&self, open: &OpenSystem) -> Vec<KeyScope> {
        if open.run().is_some() {
            vec![KeyScope::Steps, KeyScope::Drawing]
        } else {
            vec![KeyScope::List]
        }
    }

    fn act(
        &mut self,
        action: Action,
        open: &mut OpenSystem,
        _: &mut AppContext,
    ) -> Option<Request> {
        if open.run_view.machine_view.act(action) {
            return None;
        }
        if open.run().is_some() {
            open.run_view.act(action);
        } else {
            open.states.index.act(action, open.system.states.len());
        }
        None
    }

    fn go_to(&mut self, position: Position, open: &mut OpenSystem) {
        open.run_view.cursor.go_to(position);
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect, open: &mut OpenSystem) {
        let words = match open.solution.get() {
            Some(Ok(SystemSolution::Yes(run))) => {
                return open.run_view.draw_machine(canvas, area, &open.system, run);
            }
            Some(Ok(SystemSolution::No(..))) => Line::text(format!(
                "It is {}, so there is no run to follow. Answer shows why. By hand lets you fire the \
                 rules, and watch the counters over time.",
                open.task.no()
            )),
            Some(Err(stop)) => stopped(*stop, canvas.host),
            None => open.solution.progress("Searching"),
        };
        let [pane, below] = split_bottom(area, 2);
        let cursor = selected_state(open);
        let machine = at_rest(&open.system, canvas.charset);
        open.run_view.machine_view.draw(canvas, pane, TITLE, &machine, cursor);
        canvas.paragraph(inset(below, 1, 0), &words);
    }

    fn export(&self, open: &OpenSystem, charset: Charset) -> PageExport {
        if let Some(run) = open.run() {
            return open.run_view.machine_blocks(&open.system, run, charset).into();
        }
        let machine = at_rest(&open.system, charset);
        PageExport::Blocks(open.run_view.machine_view.page(TITLE, &machine, selected_state(open)))
    }
}

/// The state that the drawing marks while there is no run.
fn selected_state(open: &OpenSystem) -> Cursor<'static, StateId> {
    Cursor::State(StateId::new(open.states.index.selected))
}

/// The system as it is drawn with no run.
fn at_rest(system: &System, charset: Charset) -> SystemMachine<'_> {
    SystemMachine { system, steps: &[], open: None, charset }
}
