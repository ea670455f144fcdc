//! The System tab: a user's BVASS, its drawing, its answer, its rules, and its way into a formula
//! and back.
//!
//! `OpenSystem` holds the system and what the searches have found. Each of the other files is one
//! page that looks at it, but for `run_view.rs`, which shows a run for three of them.
//!
//! Three *tasks* can be asked of a system, each about whether it has a deduction tree: with any
//! counters at the root (*cover*), with all at zero if a counter above zero may be raised
//! (*reach*), or such a tree that uses every rule (*comprehensive*). The screen calls them
//! problems.

mod answer;
mod by_hand;
mod drawing;
mod open_system;
mod read_back;
mod rules;
mod run_view;

use std::sync::Arc;

use answer::AnswerPage;
use by_hand::ByHandPage;
use drawing::SystemDrawingPage;
use open_system::{Encoded, OpenSystem};
use ratatui::layout::Rect;
use read_back::ReadBackPage;
use rules::SystemRulesPage;
use run_view::RunView;

use super::page::{PageExport, Pages};
use super::{Exporter, Screen, page_exporter};
use crate::app::action::{Action, Request};
use crate::app::context::AppContext;
use crate::app::jobs::JobPool;
use crate::app::keys::KeyScope;
use crate::app::opening::Settings;
use crate::app::overlay::OutputKind;
use crate::app::widget::Canvas;
use crate::kernel::{System, SystemTask};
use crate::output::json::SystemDocument;
use crate::output::{Line, Position, Tone};
use crate::prover::derivations::{self, SystemSolution};
use crate::prover::paper::Encoding;

pub struct Workbench {
    /// The name of the system's file, or of the example.
    name: String,
    open: OpenSystem,
    pages: Pages<OpenSystem>,
}

impl Workbench {
    pub fn new(name: String, system: Arc<System>, task: SystemTask, jobs: &JobPool) -> Self {
        // A system with forks can be asked only about reachability.
        let task = if system.has_forks() { SystemTask::Reach } else { task };
        let pages = Pages::new(SystemDrawingPage)
            .and(AnswerPage::default())
            .and(SystemRulesPage)
            .and(ByHandPage::new(&system, task, jobs.limits))
            .and(ReadBackPage);
        Self { name, open: OpenSystem::new(system, task, jobs), pages }
    }

    /// Starts afresh with the next of the three problems. The page stays, unless it is the one that
    /// reads back an encoding, since the new problem has none yet.
    fn next_task(&mut self, jobs: &JobPool) -> Option<Request> {
        let all = SystemTask::ALL;
        let place = all.iter().position(|&task| task == self.open.task)?;
        let next = all[(place + 1) % all.len()];
        if let Some(cause) = next.refusal(&self.open.system) {
            return Some(Request::Notice(Line::text(format!("The problem stays: {cause}."))));
        }
        let page = self.pages.front().name();
        *self = Self::new(self.name.clone(), self.open.system.clone(), next, jobs);
        if page != ReadBackPage::NAME {
            self.pages.show(page);
        }
        None
    }

    /// Encodes the problem as a formula, and asks for that to be studied.
    fn encode(&mut self, jobs: &JobPool) -> Request {
        let system = self.open.system.clone();
        let encoding = match self.open.task {
            SystemTask::Cover => Encoding::of_coverability(&system),
            SystemTask::Comprehensive => Encoding::as_is(&system),
            SystemTask::Reach => {
                let words = "The paper encodes the other two problems; press N to pick one.";
                return Request::Notice(Line::text(words));
            }
        };
        let encoding = match encoding {
            Ok(encoding) => Arc::new(encoding),
            Err(cause) => {
                return Request::Notice(Line::new(format!("Not encoded: {cause}."), Tone::Bad));
            }
        };
        let run = jobs.start({
            let encoding = encoding.clone();
            move |budget| derivations::read_back(&encoding, &system, budget)
        });
        let problem = encoding.problem.clone();
        self.open.encoded = Some(Encoded { encoding, run, run_view: RunView::default() });
        self.pages.show(ReadBackPage::NAME);
        Request::Study(problem)
    }
}

impl Screen for Workbench {
    fn title(&self) -> Option<Line> {
        let task = format!("   {}", self.open.task.name());
        Some(Line::new(&self.name, Tone::Heading).and(task, Tone::Faint))
    }

    fn status(&self) -> Line {
        let task = self.open.task;
        match self.open.solution.get() {
            Some(Ok(SystemSolution::Yes(_))) => Line::new(format!("✓ {}", task.yes()), Tone::Good),
            Some(Ok(SystemSolution::No(..))) => Line::new(format!("✗ {}", task.no()), Tone::Bad),
            Some(Err(_)) => Line::new("? unknown", Tone::Unsure),
            None => Line::new("? not yet known", Tone::Unsure),
        }
    }

    fn exporter(&self, output: OutputKind, settings: Settings) -> Result<Exporter, &'static str> {
        const TOO_EARLY: &str = "The answer is not known yet.";
        let OutputKind::Export(format) = output else {
            let solution = self.open.solution.get().ok_or(TOO_EARLY)?;
            let json = SystemDocument::new(&self.open.system, self.open.task, solution).json();
            return Ok(Box::new(|_| Ok(json + "\n")));
        };
        let charset = output.charset(settings.charset);
        let PageExport::Blocks(blocks) = self.pages.front().export(&self.open, charset) else {
            return Err(TOO_EARLY);
        };
        Ok(page_exporter(format, charset, Line::new(&self.name, Tone::Heading), blocks))
    }

    fn update(&mut self, _: &mut AppContext) -> Option<Request> {
        self.open.update();
        None
    }

    fn cancel(&mut self) -> bool {
        self.pages.front_mut().cancel()
            || self.open.solution.cancel()
            || self.open.encoded.as_ref().is_some_and(|encoded| encoded.run.cancel())
    }

    fn scopes(&self) -> Vec<KeyScope> {
        let own = self.pages.front().scopes(&self.open);
        // A page's dialog takes all the keys.
        if own.contains(&KeyScope::Dialog) {
            return own;
        }
        [vec![KeyScope::Pages, KeyScope::System], own, vec![KeyScope::Anywhere]].concat()
    }

    fn go_to(&mut self, position: Position) {
        self.pages.front_mut().go_to(position, &mut self.open);
    }

    fn act(&mut self, action: Action, context: &mut AppContext) -> Option<Request> {
        match action {
            Action::Task => self.next_task(&context.jobs),
            Action::Encode => Some(self.encode(&context.jobs)),
            _ => self.pages.act(action, &mut self.open, context),
        }
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect) {
        self.pages.draw(canvas, area, &mut self.open);
    }
}
