//! The first page of the Why tab: the reason in a sentence, the repairs, and a few lines on each
//! model.
//!
//! The reason and the repairs come from one job, whose result is called the *diagnosis*.

use ratatui::layout::Rect;

use crate::app::action::{Action, Request};
use crate::app::context::AppContext;
use crate::app::keys;
use crate::app::keys::KeyScope;
use crate::app::screen::page::{Page, PageExport};
use crate::app::screen::study::findings::Findings;
use crate::app::widget::{Canvas, ListCursor, inset};
use crate::output::why::page::{Extent, WhyReport};
use crate::output::{Line, Tone, set_blocks};
use crate::syntax::Charset;

const TITLE: &str = "Why it is unprovable";

#[derive(Default)]
pub struct ReasonPage {
    scroll: ListCursor,
}

impl Page<Findings> for ReasonPage {
    fn name(&self) -> &'static str {
        "Reason"
    }

    fn scopes(&self, _: &Findings) -> Vec<KeyScope> {
        vec![KeyScope::Summary]
    }

    fn act(
        &mut self,
        action: Action,
        findings: &mut Findings,
        _: &mut AppContext,
    ) -> Option<Request> {
        let Action::Repair(place) = action else {
            self.scroll.scroll(action);
            return None;
        };
        let repairs = findings.refuted()?.diagnosis.get()?.offered_repairs(&findings.problem);
        Some(Request::Study(repairs.get(place)?.problem.clone()))
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect, findings: &mut Findings) {
        let Some(refuted) = findings.refuted() else { return };
        let Some(diagnosis) = refuted.diagnosis.get() else {
            return canvas.message(
                area,
                TITLE,
                &refuted.diagnosis.progress("Looking for the reason"),
            );
        };
        let width = usize::from(inset(area, 2, 1).width);
        let charset = canvas.charset;
        let report =
            WhyReport { problem: &findings.problem, charset, extent: Extent::Summary(width) };
        let is_waiting = !refuted.matrix.has_ended();
        let waiting = is_waiting.then(|| refuted.matrix.progress("Looking for one"));
        let mut blocks = report.diagnosis(diagnosis, |_| Vec::new());
        blocks.extend(report.evidence(&refuted.models(), &refuted.refutation, waiting));
        let lines = set_blocks(&blocks, width, charset);
        self.scroll.draw_clickable_lines(canvas, area, TITLE, &lines, action_of_its_key);
    }

    fn export(&self, _: &Findings, _: Charset) -> PageExport {
        PageExport::Answer(None)
    }
}

/// A repair's line shows the key that opens it, and a click on the line does what that key does.
fn action_of_its_key(line: &Line) -> Option<Action> {
    let (key, _) = line.spans().find(|&(_, tone)| tone == Tone::Key)?;
    keys::action(&[KeyScope::Summary], key.trim())
}
