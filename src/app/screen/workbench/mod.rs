//! The System tab: a user's BVASS, its drawing, its answer, its rules, and its way into a formula and back.

mod hand;
mod tree;

use std::sync::Arc;

use hand::ManualRun;
use ratatui::layout::Rect;
use tree::{RunView, TITLE};

use super::facts::{ShownFacts, draw_invariant};
use super::{Exporter, Pages, Screen, page_writer};
use crate::app::action::{Action, Request};
use crate::app::context::AppContext;
use crate::app::jobs::{Job, JobPool};
use crate::app::keys::Scope;
use crate::app::opening::Settings;
use crate::app::overlay::Output;
use crate::app::widget::{Canvas, ListWithDetails, inset, split_bottom};
use crate::kernel::{Counter, Run, StateId, System, SystemTask, TaskMachine};
use crate::output::json::SystemDocument;
use crate::output::machine::Cursor;
use crate::output::system::{OfSystem, invariant_lines, run_lines};
use crate::output::{Block, Line, Position, Tone, why::counted};
use crate::prover::derivations::{SystemSolution, read_back, solve};
use crate::prover::paper::Encoding;
use crate::support::budget::Stop;
use crate::syntax::Charset;

#[derive(Clone, Copy, PartialEq)]
enum Page {
    Drawing,
    Answer,
    Rules,
    ByHand,
    ReadBack,
}

const PAGES: [(Page, &str); 5] = [
    (Page::Drawing, "Drawing"),
    (Page::Answer, "Answer"),
    (Page::Rules, "States and rules"),
    (Page::ByHand, "By hand"),
    (Page::ReadBack, "Read back"),
];

pub struct Workbench {
    pub name: String,
    pub system: Arc<System>,
    pub task: SystemTask,

    pub solution: Job<Result<SystemSolution, Stop>>,
    pages: Pages<Page>,
    tree: RunView,
    invariant: ListWithDetails,
    states: ListWithDetails,
    hand: ManualRun,
    encoded: Option<Encoded>,
}

struct Encoded {
    encoding: Arc<Encoding>,
    run: Job<Result<Option<Run>, Stop>>,
    tree: RunView,
}

impl Workbench {
    pub fn new(name: String, system: Arc<System>, task: SystemTask, jobs: &JobPool) -> Self {
        let asked = system.clone();
        let task = if system.has_forks() { SystemTask::Reach } else { task };
        let mut states = ListWithDetails::default();
        states.index.selected = system.root.index();
        Self {
            solution: jobs.start(move |budget| solve(&asked, task, budget)),
            hand: ManualRun::new(&system, task, jobs.limits),
            name,
            system,
            task,
            pages: Pages::new(&PAGES),
            tree: RunView::default(),
            invariant: ListWithDetails::default(),
            states,
            encoded: None,
        }
    }

    /// What is on screen, for export.
    pub fn page(&self, charset: Charset) -> Option<Vec<Block>> {
        let system = &*self.system;
        let lines = |title: &str, lines| Some(vec![Block::heading(title), Block::Lines(lines)]);
        match (self.pages.current(), self.run()) {
            (Page::Drawing, Some(run)) => self.tree.machine_page(system, run, charset),
            (Page::Drawing, None) => {
                Some(self.tree.machine_view.page(TITLE, &resting(system, charset), self.selected()))
            }
            (Page::Answer, _) => match self.solution.get()?.as_ref().ok()? {
                SystemSolution::Yes(run) => {
                    lines(&format!("It is {}", self.task.yes()), run_lines(system, run, charset))
                }
                SystemSolution::No(posed, certificate) => lines(
                    &format!("It is {}", self.task.no()),
                    invariant_lines(posed, certificate, charset),
                ),
            },
            (Page::Rules, _) => {
                lines("States and rules", system.to_string().lines().map(Line::text).collect())
            }
            (Page::ByHand, _) => Some(self.hand.page(system, charset)),
            (Page::ReadBack, _) => {
                let Encoded { encoding, run, .. } = self.encoded.as_ref()?;
                let run = run.get()?.as_ref().ok()?.as_ref()?;
                lines(
                    "The tree inside the proof",
                    run_lines(encoding.system_read_back(system), run, charset),
                )
            }
        }
    }

    fn run(&self) -> Option<&Run> {
        if let Some(Ok(SystemSolution::Yes(run))) = self.solution.get() { Some(run) } else { None }
    }

    /// The state that the drawing is about while there is no run.
    fn selected(&self) -> Cursor<'static, StateId> {
        Cursor::State(StateId::new(
            self.states.index.selected.min(self.system.states.len().saturating_sub(1)),
        ))
    }

    fn encode(&mut self, jobs: &JobPool) -> Request {
        let encoding = match self.task {
            SystemTask::Cover => Encoding::of_coverability(&self.system),
            SystemTask::Comprehensive => Encoding::as_is(&self.system),
            SystemTask::Reach => {
                return Request::Notice(Line::text(
                    "The paper encodes the other two problems; press N to pick one.",
                ));
            }
        };
        let encoding = match encoding {
            Ok(encoding) => Arc::new(encoding),
            Err(cause) => {
                return Request::Notice(Line::new(format!("Not encoded: {cause}."), Tone::Bad));
            }
        };
        let problem = encoding.problem.clone();
        let asked = encoding.clone();
        let system = self.system.clone();
        let run = jobs.start(move |budget| read_back(&asked, &system, budget));
        self.encoded = Some(Encoded { encoding, run, tree: RunView::default() });
        self.pages.show(Page::ReadBack);
        Request::Study(problem)
    }

    fn draw_rules(&mut self, canvas: &mut Canvas, area: Rect) {
        let [panes, key] = split_bottom(area, 2);
        let system = &self.system;
        let row = |index: usize, _| {
            let role = |state: StateId, name| if state.index() == index { name } else { "" };
            Line::new(&system.states[index], Tone::Formula)
                .and(role(system.root, "  root"), Tone::Faint)
                .and(role(system.leaf, "  leaf"), Tone::Faint)
        };
        let (selected, right) = self.states.draw(
            canvas,
            panes,
            &counted(system.states.len(), "state"),
            system.states.len(),
            row,
        );
        let rules: Vec<_> =
            system.rules.iter().filter(|rule| rule.from().index() == selected).collect();
        self.states.draw_details(
            canvas,
            right,
            &counted(rules.len(), "rule"),
            rules.len(),
            |index, width| Line::text(system.rule_text(rules[index])).wrapped(width),
        );
        let counters =
            if system.counters.is_empty() { "none".into() } else { system.counters.join(", ") };
        canvas.paragraph(inset(key, 1, 0), &Line::text(format!("A rule adds its vector, q + r shares the counters between two branches, and q & r copies them to both. Counters: {counters}.")));
    }
}

impl Screen for Workbench {
    fn title(&self) -> Option<Line> {
        Some(
            Line::new(&self.name, Tone::Heading)
                .and(format!("   {}", self.task.name()), Tone::Faint),
        )
    }

    fn writer(&self, output: Output, settings: Settings) -> Result<Exporter, &'static str> {
        const TOO_EARLY: &str = "The answer is not known yet.";
        let Output::Export(format) = output else {
            let json =
                SystemDocument::new(&self.system, self.task, self.solution.get().ok_or(TOO_EARLY)?)
                    .json();
            return Ok(Box::new(|_| Ok(json + "\n")));
        };
        let charset = output.charset(settings.charset);
        Ok(page_writer(
            format,
            charset,
            Line::new(&self.name, Tone::Heading),
            self.page(charset).ok_or(TOO_EARLY)?,
        ))
    }

    fn status(&self) -> Line {
        match self.solution.get() {
            Some(Ok(SystemSolution::Yes(_))) => {
                Line::new(format!("✓ {}", self.task.yes()), Tone::Good)
            }
            Some(Ok(SystemSolution::No(..))) => {
                Line::new(format!("✗ {}", self.task.no()), Tone::Bad)
            }
            Some(Err(_)) => Line::new("? unknown", Tone::Unsure),
            None => Line::new("? not yet known", Tone::Unsure),
        }
    }

    fn cancel(&mut self) -> bool {
        self.hand.dividing.take().is_some()
            || self.solution.cancel()
            || self.encoded.as_ref().is_some_and(|encoded| encoded.run.cancel())
    }

    fn scopes(&self) -> Vec<Scope> {
        let own: &[Scope] = match (self.pages.current(), self.solution.get()) {
            _ if self.hand.dividing.is_some() => return vec![Scope::Dividing, Scope::Dialog],
            (Page::Rules, _) | (Page::Answer, Some(Ok(SystemSolution::No(..)))) => {
                &[Scope::List, Scope::Directory]
            }
            (Page::Drawing, Some(Ok(SystemSolution::Yes(_)))) => &[Scope::Steps, Scope::Drawing],
            (Page::Drawing, _) => &[Scope::List],
            (Page::ByHand, _) => &[Scope::List, Scope::ByHand],
            (Page::Answer | Page::ReadBack, _) => &[Scope::Steps],
        };
        [&[Scope::Pages, Scope::System], own, &[Scope::Anywhere]].concat()
    }

    fn go_to(&mut self, position: Position) {
        match (self.pages.current(), &mut self.encoded) {
            (Page::Drawing | Page::Answer, _) => self.tree.browser.go_to(position),
            (Page::ReadBack, Some(encoded)) => encoded.tree.browser.go_to(position),
            _ => {}
        }
    }

    fn act(&mut self, action: Action, context: &mut AppContext) -> Option<Request> {
        let jobs = &context.jobs;
        match (self.pages.current(), action) {
            _ if self.hand.dividing.is_none() && self.pages.act(action) => {}
            (_, Action::Task) => {
                let next = SystemTask::ALL
                    .into_iter()
                    .cycle()
                    .skip_while(|&task| task != self.task)
                    .nth(1)?;
                if let Some(cause) = next.refusal(&self.system) {
                    return Some(Request::Notice(Line::text(format!(
                        "The problem stays: {cause}."
                    ))));
                }
                *self = Self {
                    pages: self.pages,
                    ..Self::new(self.name.clone(), self.system.clone(), next, jobs)
                };
            }
            (_, Action::Encode) => return Some(self.encode(jobs)),
            (Page::Answer, _)
                if matches!(self.solution.get(), Some(Ok(SystemSolution::No(..)))) =>
            {
                self.invariant.act(action)
            }
            (Page::Drawing, _) if self.tree.machine_view.act(action) => {}
            (Page::Drawing, _) if self.run().is_none() => {
                _ = self.states.index.act(action, self.system.states.len())
            }
            (Page::Drawing | Page::Answer, _) => self.tree.act(action),
            (Page::Rules, _) => self.states.act(action),
            (Page::ByHand, _) => self.hand.act(action, &self.system),
            (Page::ReadBack, _) => self.encoded.as_mut()?.tree.act(action),
        }
        None
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect) {
        let area = self.pages.draw(canvas, area);
        let task = self.task.name();
        let advice = canvas.host.how_to_allow_more();
        let stopped = |stop: &Stop| Line::text(format!("The answer is unknown: {stop}. {advice}"));
        match (self.pages.current(), &mut self.encoded) {
            (Page::Drawing, _) => {
                let words = match self.solution.get() {
                    Some(Ok(SystemSolution::Yes(run))) => {
                        return self.tree.draw_machine(canvas, area, &self.system, run);
                    }
                    Some(Ok(SystemSolution::No(..))) => Line::text(format!(
                        "It is {}, so there is no run to follow. Answer shows why. By hand lets you fire the rules, and watch the counters over time.",
                        self.task.no()
                    )),
                    Some(Err(stop)) => stopped(stop),
                    None => self.solution.progress("Searching"),
                };
                let [pane, below] = split_bottom(area, 2);
                let cursor = self.selected();
                self.tree.machine_view.draw(
                    canvas,
                    pane,
                    TITLE,
                    &resting(&self.system, canvas.charset),
                    cursor,
                );
                canvas.paragraph(inset(below, 1, 0), &words);
            }
            (Page::Answer, _) => match self.solution.get() {
                Some(Ok(SystemSolution::Yes(run))) => self.tree.draw_outline(
                    canvas,
                    area,
                    &self.system,
                    run,
                    "A deduction tree, from the root",
                ),
                Some(Ok(SystemSolution::No(posed, certificate))) => {
                    let TaskMachine { machine, states, counters, .. } = &**posed;
                    let state = |id: StateId| states[id].clone();
                    let counter = |id: Counter| counters[id].clone();
                    draw_invariant(
                        canvas,
                        area,
                        &mut self.invariant,
                        machine,
                        ShownFacts::Certified(certificate),
                        &state,
                        &counter,
                    );
                }
                Some(Err(stop)) => canvas.message(area, task, &stopped(stop)),
                None => canvas.message(area, task, &self.solution.progress("Searching")),
            },
            (Page::Rules, _) => self.draw_rules(canvas, area),
            (Page::ByHand, _) => self.hand.draw(canvas, area, &self.system),
            (Page::ReadBack, None) => {
                let how = "Press E to encode this problem as a formula of R→ and prove that. The tree read back from the proof then appears here.";
                canvas.message(area, "Read back", &Line::text(how));
            }
            (Page::ReadBack, Some(Encoded { encoding, run, tree })) => match run.get() {
                Some(Ok(Some(run))) => tree.draw_outline(
                    canvas,
                    area,
                    encoding.system_read_back(&self.system),
                    run,
                    "The tree inside the proof",
                ),
                Some(Ok(None)) => canvas.message(
                    area,
                    "Read back",
                    &Line::text("The encoded formula is unprovable, so there is no tree."),
                ),
                Some(Err(stop)) => canvas.message(area, "Read back", &stopped(stop)),
                None => canvas.message(area, "Read back", &run.progress("Proving")),
            },
        }
    }
}

fn resting(system: &System, charset: Charset) -> OfSystem<'_> {
    OfSystem { system, steps: &[], open: None, charset }
}
