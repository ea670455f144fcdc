//! The page of the Why tab that shows a *near miss*: a proof but for the steps that drop a
//! hypothesis.

use ratatui::layout::Rect;

use crate::app::action::{Action, Request};
use crate::app::context::AppContext;
use crate::app::keys::KeyScope;
use crate::app::screen::page::{Page, PageExport};
use crate::app::screen::study::findings::Findings;
use crate::app::widget::Canvas;
use crate::output::why::no_near_miss;
use crate::output::{Line, Part};
use crate::syntax::Charset;

/// The page has no state of its own. The near miss is kept in `Findings`, since the Machine tab
/// follows its cursor.
pub struct NearMissPage;

impl Page<Findings> for NearMissPage {
    fn name(&self) -> &'static str {
        "Near miss"
    }

    fn is_listed(&self, findings: &Findings) -> bool {
        findings.derivation().is_some() || findings.expects_near_miss()
    }

    fn scopes(&self, findings: &Findings) -> Vec<KeyScope> {
        if findings.derivation().is_some() {
            vec![KeyScope::Steps, KeyScope::Proof]
        } else {
            Vec::new()
        }
    }

    fn act(
        &mut self,
        action: Action,
        findings: &mut Findings,
        _: &mut AppContext,
    ) -> Option<Request> {
        findings.derivation_mut()?.act(action)
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect, findings: &mut Findings) {
        if let Some(near_miss) = findings.derivation_mut() {
            return near_miss.draw(canvas, area, "Near miss: ");
        }
        let Some(refuted) = findings.refuted() else { return };
        let message = match refuted.diagnosis.get() {
            None => refuted.diagnosis.progress("Looking"),
            Some(diagnosis) => Line::text(no_near_miss(&findings.problem, diagnosis)),
        };
        canvas.message(area, "Near miss", &message);
    }

    fn export(&self, _: &Findings, _: Charset) -> PageExport {
        PageExport::Answer(Some(Part::NearMiss))
    }
}
