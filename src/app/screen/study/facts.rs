//! The page that lists the oracle's facts for each state of its machine. The Machine tab has it,
//! and so does the Certificate page.
//!
//! For a sequent that the oracle has refuted, the facts are those of its certificate. For any
//! other, a job asks the oracle for them when the page is first looked at. A set of facts is an
//! `Invariant`.

use std::sync::Arc;

use ratatui::layout::Rect;

use super::findings::Findings;
use crate::app::action::{Action, Request};
use crate::app::context::AppContext;
use crate::app::jobs::{Job, JobPool};
use crate::app::keys::KeyScope;
use crate::app::screen::page::{Page, PageExport};
use crate::app::widget::{Canvas, FactTable, ListWithDetails, split_top};
use crate::kernel::{Certificate, Compiled, Counter, Invariant, Judgement};
use crate::output::{Block, Line, Notation, Tone, machine};
use crate::prover::derivations::OracleQuestion;
use crate::support::budget::Stop;
use crate::syntax::Charset;

const LACKS_DISTRIBUTION: &str =
    "This machine is LR's. With no run, R may still have a proof, by distribution.";

/// A machine, and every fact that the oracle derives for it.
type DerivedFacts = (Arc<Compiled>, Invariant);

#[derive(Default)]
pub struct FactsPage {
    /// The job that asks the oracle, if there is no certificate at hand.
    asking: Option<Job<Result<DerivedFacts, Stop>>>,
    list: ListWithDetails,
}

/// The facts that there are to show.
struct FactsAtHand<'a> {
    compiled: &'a Compiled,
    invariant: &'a Invariant,
    /// The certificate, if the kernel has accepted these facts as one.
    certificate: Option<&'a Certificate>,
}

impl<'a> FactsAtHand<'a> {
    /// The certificate's facts, or else those that the oracle was asked for, once they are there.
    fn find(
        findings: &'a Findings,
        asking: Option<&'a Job<Result<DerivedFacts, Stop>>>,
    ) -> Option<Self> {
        if let Some(certified) = findings.certified() {
            let certificate = certified.certificate();
            let invariant = certificate.invariant();
            return Some(Self {
                compiled: certified.compiled(),
                invariant,
                certificate: Some(certificate),
            });
        }
        let (compiled, invariant) = asking?.get()?.as_ref().ok()?;
        Some(Self { compiled, invariant, certificate: None })
    }

    /// Lends out the table of the facts, with states and counters named by their formulas.
    fn with_table<T>(&self, notation: Notation, use_table: impl FnOnce(FactTable) -> T) -> T {
        let Self { compiled, invariant, certificate } = *self;
        let formulas = notation.problem.formulas();
        let state_name =
            &|state| compiled.state_name(state, formulas, |formula| notation.name(formula));
        let counter_name = &|counter: Counter| notation.grouped(compiled.hypotheses[counter]);
        use_table(FactTable {
            machine: compiled.machine(),
            invariant,
            certificate,
            state_name,
            counter_name,
        })
    }
}

impl Page<Findings> for FactsPage {
    fn name(&self) -> &'static str {
        "Oracle's facts"
    }

    fn scopes(&self, _: &Findings) -> Vec<KeyScope> {
        vec![KeyScope::List, KeyScope::Directory]
    }

    fn update(&mut self, findings: &mut Findings, jobs: &JobPool) {
        if self.asking.is_some() || findings.certified().is_some() {
            return;
        }
        let problem = findings.problem.clone();
        self.asking = Some(jobs.start(move |budget| {
            let question =
                OracleQuestion::new(&problem, &Judgement::of(problem.sequent()), budget)?;
            let facts = question.facts(budget)?;
            Ok((question.compiled, facts))
        }));
    }

    fn cancel(&mut self) -> bool {
        self.asking.as_ref().is_some_and(Job::cancel)
    }

    fn act(
        &mut self,
        action: Action,
        findings: &mut Findings,
        _: &mut AppContext,
    ) -> Option<Request> {
        let facts = FactsAtHand::find(findings, self.asking.as_ref())?;
        self.list.act(action, facts.invariant.facts.len());
        None
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect, findings: &mut Findings) {
        let Some(facts) = FactsAtHand::find(findings, self.asking.as_ref()) else {
            let Some(job) = &self.asking else { return };
            let message = match job.get() {
                Some(Err(stop)) => Line::text(format!("The oracle did not finish: {stop}.")),
                _ => job.progress("Asking the oracle"),
            };
            return canvas.message(area, "Facts", &message);
        };
        let mut area = area;
        if findings.problem.distributes() {
            let [caveat, below] = split_top(area, 1);
            canvas.put(caveat, 1, 0, &Line::new(LACKS_DISTRIBUTION, Tone::Unsure));
            area = below;
        }
        let notation =
            Notation::full(&findings.problem, canvas.charset).within(usize::from(area.width) / 2);
        facts.with_table(notation, |table| table.draw(canvas, area, &mut self.list));
    }

    fn export(&self, findings: &Findings, charset: Charset) -> PageExport {
        let Some(facts) = FactsAtHand::find(findings, self.asking.as_ref()) else {
            return PageExport::NotYet;
        };
        let mut blocks = vec![Block::heading("The oracle's facts")];
        if findings.problem.distributes() {
            blocks.push(Block::Paragraph(Line::text(LACKS_DISTRIBUTION)));
        }
        facts.with_table(Notation::full(&findings.problem, charset).within(200), |table| {
            let FactTable { invariant, certificate, state_name, counter_name, .. } = table;
            let lines =
                machine::invariant_lines(invariant, certificate, charset, state_name, counter_name);
            blocks.extend([Block::Paragraph(table.how_to_read(charset)), Block::Lines(lines)]);
        });
        PageExport::Blocks(blocks)
    }
}
