//! The page of the Why tab that shows the failed search as one tree.

use ratatui::layout::Rect;

use crate::app::action::Action;
use crate::app::jobs::{Job, JobPool};
use crate::app::widget::{Canvas, ListCursor};
use crate::output::why::dead_ends::row;
use crate::output::{Block, Export};
use crate::prover::explain::FailedSearch;
use crate::syntax::{Charset, Problem};

const TITLE: &str = "Every way to look for a proof, and where it ends";

pub struct DeadEndsPage {
    search: Option<FailedSearch>,
    /// The same with one more branch unfolded.
    growing: Option<Job<FailedSearch>>,
    choice: ListCursor,
}

impl DeadEndsPage {
    pub fn new(problem: &Problem, jobs: &JobPool) -> Self {
        let problem = problem.clone();
        let growing = Some(jobs.start(move |budget| FailedSearch::new(&problem, budget)));
        Self { search: None, growing, choice: ListCursor::default() }
    }

    pub fn update(&mut self) {
        if let Some(job) = self.growing.take_if(|job| job.has_ended()) {
            self.search = job.get().cloned();
        }
    }

    pub fn cancel(&self) -> bool {
        self.growing.as_ref().is_some_and(Job::cancel)
    }

    pub fn page(&self, charset: Charset) -> Option<Vec<Block>> {
        let search = self.search.as_ref()?;
        let lines = search
            .rows()
            .iter()
            .flat_map(|place| row(search, place, Export::WIDTH, charset))
            .collect();
        Some(vec![Block::heading(TITLE), Block::Lines(lines)])
    }

    pub fn act(&mut self, action: Action, jobs: &JobPool) {
        let Some(search) = &mut self.search else { return };
        let rows = search.rows();
        let is_chosen = self.choice.act(action, rows.len()) || action == Action::Fold;
        // The tree that is growing would replace whatever is folded meanwhile.
        if !is_chosen || self.growing.is_some() {
            return;
        }
        let (place, _) = rows[self.choice.selected];
        let branch = &mut search.branches[place];
        if branch.below.is_some() {
            branch.is_open = !branch.is_open;
        } else if branch.impasse.is_none() {
            let mut grown = search.clone();
            self.growing = Some(jobs.start(move |budget| {
                grown.unfold(place, budget);
                grown
            }));
        }
    }

    pub fn draw(&mut self, canvas: &mut Canvas, area: Rect) {
        let progress = self.growing.as_ref().map(|job| job.progress("Asking the oracle"));
        let Some(search) = &self.search else {
            return canvas.message(area, TITLE, &progress.unwrap_or_default());
        };
        let rows = search.rows();
        let charset = canvas.charset;
        self.choice.draw(canvas, area, TITLE, rows.len(), |place, width| {
            row(search, &rows[place], width, charset)
        });
        canvas.footnote(
            area,
            &progress
                .map_or("a split shows the premise that fails; Enter opens ⋯".into(), |line| {
                    line.to_string()
                }),
        );
    }
}
