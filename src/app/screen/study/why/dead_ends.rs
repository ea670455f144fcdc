//! The page of the Why tab that shows the failed search for a focused proof as one tree.
//!
//! The tree starts with its first few branches. Opening another takes questions to the oracle, so a
//! job does it on a copy of the tree, which then replaces the one on screen.

use ratatui::layout::Rect;

use crate::app::action::{Action, Request};
use crate::app::context::AppContext;
use crate::app::jobs::{Job, JobPool};
use crate::app::keys::KeyScope;
use crate::app::screen::page::{Page, PageExport};
use crate::app::screen::study::findings::Findings;
use crate::app::widget::{Canvas, ListCursor};
use crate::output::why::dead_ends::row;
use crate::output::{Block, Export};
use crate::prover::explain::FailedSearch;
use crate::syntax::Charset;

const TITLE: &str = "Every way to look for a proof, and where it ends";
const WAITING: &str = "Asking the oracle";

#[derive(Default)]
pub struct DeadEndsPage {
    search: Option<FailedSearch>,
    /// The job that makes the first tree, or the same tree with one more branch unfolded.
    growing: Option<Job<FailedSearch>>,
    cursor: ListCursor,
}

impl Page<Findings> for DeadEndsPage {
    fn name(&self) -> &'static str {
        "Dead ends"
    }

    fn is_listed(&self, findings: &Findings) -> bool {
        findings.problem.has_sequents()
    }

    fn scopes(&self, _: &Findings) -> Vec<KeyScope> {
        vec![KeyScope::List, KeyScope::DeadEnds]
    }

    fn update(&mut self, findings: &mut Findings, jobs: &JobPool) {
        if self.search.is_none() && self.growing.is_none() {
            let problem = findings.problem.clone();
            self.growing = Some(jobs.start(move |budget| FailedSearch::new(&problem, budget)));
        }
        if let Some(job) = self.growing.take_if(|job| job.has_ended()) {
            self.search = job.get().cloned();
        }
    }

    fn cancel(&mut self) -> bool {
        self.growing.as_ref().is_some_and(Job::cancel)
    }

    fn act(
        &mut self,
        action: Action,
        _: &mut Findings,
        context: &mut AppContext,
    ) -> Option<Request> {
        let search = self.search.as_mut()?;
        let rows = search.rows();
        let is_chosen = self.cursor.act(action, rows.len()) || action == Action::Fold;
        // The tree that is growing would replace whatever is folded meanwhile.
        if !is_chosen || self.growing.is_some() {
            return None;
        }
        let (place, _) = rows[self.cursor.selected];
        let branch = &mut search.branches[place];
        // A branch that has been explored is only folded or unfolded. Any other is explored now,
        // unless it has an *impasse*, a reason why it goes no further.
        if branch.below.is_some() {
            branch.is_open = !branch.is_open;
        } else if branch.impasse.is_none() {
            let mut grown = search.clone();
            self.growing = Some(context.jobs.start(move |budget| {
                grown.unfold(place, budget);
                grown
            }));
        }
        None
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect, _: &mut Findings) {
        let progress = self.growing.as_ref().map(|job| job.progress(WAITING));
        let Some(search) = &self.search else {
            return canvas.message(area, TITLE, &progress.unwrap_or_default());
        };
        let rows = search.rows();
        let charset = canvas.charset;
        self.cursor.draw(canvas, area, TITLE, rows.len(), |place, width| {
            row(search, &rows[place], width, charset)
        });
        match progress {
            Some(progress) => canvas.footnote(area, &progress.to_string()),
            None => canvas.footnote(area, "a split shows the premise that fails; Enter opens ⋯"),
        }
    }

    fn export(&self, _: &Findings, charset: Charset) -> PageExport {
        let Some(search) = &self.search else { return PageExport::NotYet };
        let mut lines = Vec::new();
        for place in &search.rows() {
            lines.extend(row(search, place, Export::WIDTH, charset));
        }
        PageExport::Blocks(vec![Block::heading(TITLE), Block::Lines(lines)])
    }
}
