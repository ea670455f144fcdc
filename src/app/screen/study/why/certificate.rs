//! The page of the Why tab that shows why the oracle's machine has no run.
//!
//! In R and LR a certificate is told as a *counting argument*, which says in sentences how much a
//! run can use up, and that more is assumed, and a key puts the checked facts in its place. Where a
//! model settled the verdict first, the oracle is asked for its facts afterwards. Below R, one
//! sentence says what was checked.

use ratatui::layout::Rect;

use super::counting::CountingView;
use crate::app::action::{Action, Request};
use crate::app::context::AppContext;
use crate::app::jobs::JobPool;
use crate::app::keys::KeyScope;
use crate::app::screen::page::{Page, PageExport};
use crate::app::screen::study::facts::FactsPage;
use crate::app::screen::study::findings::Findings;
use crate::app::widget::Canvas;
use crate::kernel::Refutation;
use crate::output::why::certificate_summary;
use crate::output::{Line, Part};
use crate::syntax::{Charset, MachineRole};

const NAME: &str = "Certificate";

#[derive(Default)]
pub struct CertificatePage {
    /// The counting argument. It is made when the page is first looked at, if there is a
    /// certificate.
    argument: Option<CountingView>,
    /// Whether the user has asked for the facts in place of the argument.
    prefers_facts: bool,
    facts: FactsPage,
}

impl CertificatePage {
    /// The counting argument, unless the facts stand in its place.
    fn shown_argument(&mut self) -> Option<&mut CountingView> {
        if self.prefers_facts { None } else { self.argument.as_mut() }
    }
}

impl Page<Findings> for CertificatePage {
    fn name(&self) -> &'static str {
        NAME
    }

    fn is_listed(&self, findings: &Findings) -> bool {
        let problem = &findings.problem;
        match findings.refuted().map(|refuted| &refuted.refutation) {
            Some(Refutation::Certified(_) | Refutation::Exhausted(_)) => true,
            Some(Refutation::Modelled(_) | Refutation::Framed(_)) => {
                problem.has_sequents() && problem.machine_role() == MachineRole::Decides
            }
            None => false,
        }
    }

    fn scopes(&self, findings: &Findings) -> Vec<KeyScope> {
        match self.argument {
            None if !findings.problem.has_sequents() => Vec::new(),
            None => self.facts.scopes(findings),
            Some(_) if self.prefers_facts => {
                [vec![KeyScope::Certificate], self.facts.scopes(findings)].concat()
            }
            Some(_) => vec![KeyScope::Story, KeyScope::Certificate],
        }
    }

    fn update(&mut self, findings: &mut Findings, jobs: &JobPool) {
        // Only R and LR have sequent derivations, and with them the argument and the facts.
        if !findings.problem.has_sequents() {
            return;
        }
        if self.argument.is_none()
            && let Some(certified) = findings.certified()
        {
            self.argument = Some(CountingView::new(certified, &findings.problem));
        }
        self.facts.update(findings, jobs);
    }

    fn cancel(&mut self) -> bool {
        self.facts.cancel()
    }

    fn act(
        &mut self,
        action: Action,
        findings: &mut Findings,
        context: &mut AppContext,
    ) -> Option<Request> {
        if action == Action::Details {
            self.prefers_facts = !self.prefers_facts;
        } else if let Some(argument) = self.shown_argument() {
            argument.act(action);
        } else {
            return self.facts.act(action, findings, context);
        }
        None
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect, findings: &mut Findings) {
        if let Some(argument) = self.shown_argument() {
            argument.draw(canvas, area);
        } else if findings.problem.has_sequents() {
            self.facts.draw(canvas, area, findings);
        } else if let Some(refuted) = findings.refuted() {
            canvas.message(area, NAME, &Line::text(certificate_summary(&refuted.refutation)));
        }
    }

    fn export(&self, findings: &Findings, charset: Charset) -> PageExport {
        match &self.argument {
            Some(_) if self.prefers_facts => self.facts.export(findings, charset),
            Some(argument) => PageExport::Blocks(argument.blocks(charset)),
            None => PageExport::Answer(Some(Part::Certificate)),
        }
    }
}
