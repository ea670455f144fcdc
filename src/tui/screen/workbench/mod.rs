//! The System tab: a user's BVASS, its answer, its rules, and its way into a formula and back.

mod hand;

use std::sync::Arc;

use hand::Hand;
use ratatui::layout::Rect;

use super::Pages;
use super::facts::{Facts, draw_invariant};
use crate::budget::Stop;
use crate::kernel::{Counter, Posed, Run, StateId, System, Task, count_of};
use crate::paper::Encoding;
use crate::render::{Block, Line, Position, Skeleton, Tone, machine::bar, system, table, why::counted};
use crate::search::{Solution, read_back, solve};
use crate::syntax::Charset;
use crate::tui::action::{Action, Request};
use crate::tui::jobs::{Crew, Job};
use crate::tui::keys::Scope;
use crate::tui::widget::{Browser, Canvas, Directory, inset, split_bottom};

#[derive(Clone, Copy, PartialEq)]
enum Page {
    Answer,
    Rules,
    ByHand,
    ReadBack,
}

const PAGES: [(Page, &str); 4] = [
    (Page::Answer, "Answer"),
    (Page::Rules, "States and rules"),
    (Page::ByHand, "By hand"),
    (Page::ReadBack, "Read back from the proof"),
];

pub struct Workbench {
    pub name: String,
    pub system: Arc<System>,
    pub task: Task,

    pub solution: Job<Result<Solution, Stop>>,
    pages: Pages<Page>,
    tree: TreeView,
    invariant: Directory,
    states: Directory,
    hand: Hand,
    encoded: Option<Encoded>,
}

struct Encoded {
    encoding: Arc<Encoding>,
    run: Job<Result<Option<Run>, Stop>>,
    tree: TreeView,
}

impl Workbench {
    pub fn new(name: String, system: Arc<System>, task: Task, crew: &Crew) -> Self {
        let (asked, task) = (system.clone(), if system.has_forks() { Task::Reach } else { task });
        Self {
            solution: crew.start(move |budget| solve(&asked, task, budget)),

            hand: Hand::new(&system, task),
            name,
            system,
            task,
            pages: Pages::new(&PAGES),
            tree: TreeView::default(),
            invariant: Directory::default(),
            states: Directory::default(),
            encoded: None,
        }
    }

    /// For the corner of the screen.
    pub fn status(&self) -> Line {
        match self.solution.get() {
            Some(Ok(Solution::Yes(_))) => Line::new(format!("✓ {}", self.task.answer(true)), Tone::Good),
            Some(Ok(Solution::No(..))) => Line::new(format!("✗ {}", self.task.answer(false)), Tone::Bad),
            Some(Err(_)) => Line::new("? unknown", Tone::Unsure),
            None => Line::new("? not yet known", Tone::Unsure),
        }
    }

    /// What is on screen, for export.
    pub fn page(&self, _charset: Charset) -> Option<Vec<Block>> {
        None
    }

    pub fn cancel(&mut self) -> bool {
        self.hand.dividing.take().is_some()
            || self.solution.cancel()
            || self.encoded.as_ref().is_some_and(|encoded| encoded.run.cancel())
    }

    pub fn scopes(&self) -> Vec<Scope> {
        let own: &[Scope] = match (self.pages.current(), self.solution.get()) {
            _ if self.hand.dividing.is_some() => return vec![Scope::Dividing, Scope::Dialog],
            (Page::Rules, _) | (Page::Answer, Some(Ok(Solution::No(..)))) => &[Scope::List, Scope::Directory],
            (Page::ByHand, _) => &[Scope::List, Scope::ByHand],
            (Page::Answer | Page::ReadBack, _) => &[Scope::Steps],
        };
        [&[Scope::Pages, Scope::System], own, &[Scope::Anywhere]].concat()
    }

    pub fn go_to(&mut self, position: Position) {
        match (self.pages.current(), &mut self.encoded) {
            (Page::Answer, _) => self.tree.browser.go_to(position),
            (Page::ReadBack, Some(encoded)) => encoded.tree.browser.go_to(position),
            _ => {}
        }
    }

    pub fn act(&mut self, action: Action, crew: &Crew) -> Option<Request> {
        match (self.pages.current(), action) {
            _ if self.hand.dividing.is_none() && self.pages.act(action) => {}
            (_, Action::Task) => {
                let next = Task::ALL.into_iter().cycle().skip_while(|&task| task != self.task).nth(1)?;
                if let Some(cause) = next.refusal(&self.system) {
                    return Some(Request::Notice(Line::text(format!("The problem stays: {cause}."))));
                }
                *self = Self {
                    pages: self.pages,
                    ..Self::new(self.name.clone(), self.system.clone(), next, crew)
                };
            }
            (_, Action::Encode) => return Some(self.encode(crew)),
            (Page::Answer, _) if matches!(self.solution.get(), Some(Ok(Solution::No(..)))) => {
                self.invariant.act(action)
            }
            (Page::Answer, _) => self.tree.act(action),
            (Page::Rules, _) => self.states.act(action),
            (Page::ByHand, _) => self.hand.act(action, &self.system),
            (Page::ReadBack, _) => self.encoded.as_mut()?.tree.act(action),
        }
        None
    }

    fn encode(&mut self, crew: &Crew) -> Request {
        let encoding = match self.task {
            Task::Cover => Encoding::of_coverability(&self.system),
            Task::Comprehensive => Encoding::as_is(&self.system),
            Task::Reach => {
                return Request::Notice(Line::text(
                    "The paper encodes the other two problems; press p to pick one.",
                ));
            }
        };
        let encoding = match encoding {
            Ok(encoding) => Arc::new(encoding),
            Err(cause) => return Request::Notice(Line::new(format!("Not encoded: {cause}."), Tone::Bad)),
        };
        let (problem, asked, system) = (encoding.problem.clone(), encoding.clone(), self.system.clone());
        let run = crew.start(move |budget| read_back(&asked, &system, budget));
        self.encoded = Some(Encoded { encoding, run, tree: TreeView::default() });
        self.pages.show(Page::ReadBack);
        Request::Study(problem)
    }

    pub fn draw(&mut self, canvas: &mut Canvas, area: Rect) {
        let (area, task) = (self.pages.draw(canvas, area), self.task.name());
        let stopped = |stop: &Stop| {
            Line::text(format!(
                "The answer is unknown: {stop}. The options --timeout and --memory allow more."
            ))
        };
        match (self.pages.current(), &mut self.encoded) {
            (Page::Answer, _) => match self.solution.get() {
                Some(Ok(Solution::Yes(run))) => {
                    self.tree.draw(canvas, area, &self.system, run, "A deduction tree, from the root")
                }
                Some(Ok(Solution::No(posed, certificate))) => {
                    let Posed { machine, states, counters, .. } = &**posed;
                    let (state, counter) =
                        (|id: StateId| states[id].clone(), |id: Counter| counters[id].clone());
                    draw_invariant(
                        canvas,
                        area,
                        &mut self.invariant,
                        machine,
                        Facts::Certified(certificate),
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
                let how = "Press c to encode this problem as a formula of R→ and prove that. The tree read back from the proof then appears here.";
                canvas.message(area, "Read back", &Line::text(how));
            }
            (Page::ReadBack, Some(Encoded { encoding, run, tree })) => match run.get() {
                Some(Ok(Some(run))) => tree.draw(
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

    fn draw_rules(&mut self, canvas: &mut Canvas, area: Rect) {
        let ([panes, key], system) = (split_bottom(area, 2), &self.system);
        let row = |index: usize, _| {
            let role = |state: StateId, name| if state.index() == index { name } else { "" };
            Line::new(&system.states[index], Tone::Formula)
                .and(role(system.root, "  root"), Tone::Faint)
                .and(role(system.leaf, "  leaf"), Tone::Faint)
        };
        let (selected, right) =
            self.states.draw(canvas, panes, &counted(system.states.len(), "state"), system.states.len(), row);
        let rules: Vec<_> = system.rules.iter().filter(|rule| rule.from().index() == selected).collect();
        self.states.draw_details(
            canvas,
            right,
            &counted(rules.len(), "rule"),
            rules.len(),
            |index, width| Line::text(system.rule_text(rules[index])).wrapped(width),
        );
        let counters = if system.counters.is_empty() { "none".into() } else { system.counters.join(", ") };
        canvas.paragraph(inset(key, 1, 0), &Line::text(format!("A rule adds its vector, q + r shares the counters between two branches, and q & r copies them to both. Counters: {counters}.")));
    }
}

/// A deduction tree with the counters at its cursor.
struct TreeView {
    skeleton: Option<Skeleton>,
    browser: Browser,
}

impl Default for TreeView {
    fn default() -> Self {
        Self { skeleton: None, browser: Browser::outline() }
    }
}

impl TreeView {
    fn act(&mut self, action: Action) {
        self.skeleton.iter().for_each(|skeleton| self.browser.act(action, skeleton));
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect, system: &System, run: &Run, title: &str) {
        let skeleton = self.skeleton.get_or_insert_with(|| system::skeleton(run));
        let [tree, counters] =
            split_bottom(area, (system.counters.len().max(1) + 2).min(usize::from(area.height) / 3));
        self.browser
            .draw(canvas, tree, title, skeleton, &|step, _| system::inference(system, &run.steps()[step]));
        let step = &run.steps()[skeleton.locate(&self.browser.position).step()];
        let gauge = |counter| {
            let after: Vec<_> = step
                .premises
                .iter()
                .map(|&premise| count_of(&run.steps()[premise].vector, counter))
                .collect();
            (counter, count_of(&step.vector, counter), after)
        };
        let mut gauges: Vec<_> = system.counter_ids().map(gauge).collect();
        let inside = canvas.pane(counters, "Counters");
        if gauges.len() > inside.height.into() {
            gauges.sort_by_key(|(_, before, after)| (*after == [*before], *before == 0));
        }
        let row = |(counter, before, after): &(_, u64, Vec<u64>)| {
            [vec![Line::text(&system.counters[*counter])], bar(*before, after).to_vec()].concat()
        };
        canvas.lines(
            inside,
            &table(&gauges.iter().take(inside.height.into()).map(row).collect::<Vec<_>>(), 2, canvas.charset),
        );
        canvas.beyond(counters, &[("↓", gauges.len().saturating_sub(inside.height.into()))]);
    }
}
