//! The page of the System tab that shows the evidence: a deduction tree for yes, and the oracle's
//! facts for no.

use ratatui::layout::Rect;

use super::open_system::{OpenSystem, stopped};
use crate::app::action::{Action, Request};
use crate::app::context::AppContext;
use crate::app::keys::KeyScope;
use crate::app::screen::page::{Page, PageExport};
use crate::app::widget::{Canvas, FactTable, ListWithDetails};
use crate::output::system::{invariant_lines, run_lines};
use crate::output::{Block, Position};
use crate::prover::derivations::SystemSolution;
use crate::syntax::Charset;

#[derive(Default)]
pub struct AnswerPage {
    /// The cursor among the states, where the answer is no.
    facts: ListWithDetails,
}

impl Page<OpenSystem> for AnswerPage {
    fn name(&self) -> &'static str {
        "Answer"
    }

    fn scopes(&self, open: &OpenSystem) -> Vec<KeyScope> {
        match open.solution.get() {
            Some(Ok(SystemSolution::No(..))) => vec![KeyScope::List, KeyScope::Directory],
            _ => vec![KeyScope::Steps],
        }
    }

    fn act(
        &mut self,
        action: Action,
        open: &mut OpenSystem,
        _: &mut AppContext,
    ) -> Option<Request> {
        match open.solution.get() {
            Some(Ok(SystemSolution::No(solved_system, _))) => {
                self.facts.act(action, solved_system.machine.states)
            }
            _ => open.run_view.act(action),
        }
        None
    }

    fn go_to(&mut self, position: Position, open: &mut OpenSystem) {
        open.run_view.cursor.go_to(position);
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect, open: &mut OpenSystem) {
        match open.solution.get() {
            Some(Ok(SystemSolution::Yes(run))) => {
                let title = "A deduction tree, from the root";
                open.run_view.draw_outline(canvas, area, &open.system, run, title);
            }
            Some(Ok(SystemSolution::No(solved_system, certificate))) => {
                let table = FactTable {
                    machine: &solved_system.machine,
                    invariant: certificate.invariant(),
                    certificate: Some(certificate),
                    state_name: &|state| solved_system.states[state].clone(),
                    counter_name: &|counter| solved_system.counters[counter].clone(),
                };
                table.draw(canvas, area, &mut self.facts);
            }
            Some(Err(stop)) => canvas.message(area, open.task.name(), &stopped(*stop, canvas.host)),
            None => canvas.message(area, open.task.name(), &open.solution.progress("Searching")),
        }
    }

    fn export(&self, open: &OpenSystem, charset: Charset) -> PageExport {
        let (answer, lines) = match open.solution.get() {
            Some(Ok(SystemSolution::Yes(run))) => {
                (open.task.yes().to_owned(), run_lines(&open.system, run, charset))
            }
            Some(Ok(SystemSolution::No(solved_system, certificate))) => {
                (open.task.no(), invariant_lines(solved_system, certificate, charset))
            }
            Some(Err(_)) | None => return PageExport::NotYet,
        };
        PageExport::Blocks(vec![Block::heading(format!("It is {answer}")), Block::Lines(lines)])
    }
}
