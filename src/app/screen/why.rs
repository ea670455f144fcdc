//! The Why tab: the reason in a sentence, the near miss, a frame, a matrix, the dead ends, the certificate.

use std::sync::Arc;

use ratatui::layout::Rect;

use super::Pages;
use super::counting::CountingPage;
use super::dead_ends::DeadEndsPage;
use super::facts::FactsPage;
use super::frame::draw_frame;
use crate::app::action::{Action, Click, Request};
use crate::app::jobs::{Job, JobPool};
use crate::app::keys::Scope;
use crate::app::widget::{
    Canvas, ListCursor, ProofView, inset, split_bottom, split_left, split_top,
};
use crate::course::Presentation;
use crate::kernel::{Countermodel, Frame, Refutation, Rule};
use crate::output::{Block, Line, Notation, Part, Skeleton, Tone, set, why};
use crate::prover::explain::{Diagnosis, Explanation, Models};
use crate::prover::models::{SearchDepth, SearchResult};
use crate::syntax::{Charset, Problem};

#[derive(Clone, Copy, PartialEq)]
enum Page {
    Reason,
    NearMiss,
    Worlds,
    Model,
    DeadEnds,
    Certificate,
    /// The study draws this one, since theorems have it too.
    Logics,
}

const PAGES: [(Page, &str); 7] = [
    (Page::Reason, "Reason"),
    (Page::NearMiss, "Near miss"),
    (Page::Worlds, "Worlds"),
    (Page::Model, "Matrix"),
    (Page::DeadEnds, "Dead ends"),
    (Page::Certificate, "Certificate"),
    (Page::Logics, "Logics"),
];

pub struct WhyScreen {
    problem: Problem,
    refutation: Refutation,
    pages: Pages<Page>,
    diagnosis: Job<Diagnosis>,
    frame: Job<SearchResult<Arc<Frame>>>,
    search: Job<SearchResult<Countermodel>>,
    episode: ListCursor,
    summary: ListCursor,
    pub near_miss: Option<ProofView>,
    subformula: ListCursor,
    dead_ends: Option<DeadEndsPage>,
    counting: Option<CountingPage>,
    /// Whether the certificate's facts stand in the place of its argument.
    shows_facts: bool,
    certificate: FactsPage,
}

impl WhyScreen {
    pub fn new(problem: &Problem, refutation: &Refutation, jobs: &JobPool) -> Self {
        let first = problem.clone();
        let second = problem.clone();
        let known = refutation.clone();
        let third = problem.clone();
        let also_known = refutation.clone();
        Self {
            problem: problem.clone(),
            refutation: refutation.clone(),
            pages: Pages::new(&PAGES),
            diagnosis: jobs.start(move |budget| Diagnosis::new(&first, budget)),
            frame: jobs
                .start(move |budget| Models::frame(&third, &also_known, SearchDepth::Any, budget)),
            search: jobs.start(move |budget| {
                let frame = Models::frame(&second, &known, SearchDepth::Stock, budget).found;
                Models::matrix(&second, &known, frame.as_deref(), SearchDepth::Any, budget)
            }),
            episode: ListCursor::default(),
            summary: ListCursor::default(),
            near_miss: None,
            subformula: ListCursor::default(),
            dead_ends: None,
            counting: None,
            shows_facts: false,
            certificate: FactsPage::new(Some(refutation)),
        }
    }

    pub fn turn_to(&mut self, style: Presentation) {
        self.pages.show(match style {
            Presentation::Matrix => Page::Model,
            Presentation::Worlds => Page::Worlds,
            Presentation::Logics => Page::Logics,
            Presentation::Fitch
            | Presentation::Focused
            | Presentation::Sequent
            | Presentation::Tableau => Page::Reason,
        });
    }

    /// The near miss, if the machine can follow it.
    pub fn near_run(&self) -> Option<&ProofView> {
        self.diagnosis.get()?.near_run().and(self.near_miss.as_ref())
    }

    pub fn near_run_mut(&mut self) -> Option<&mut ProofView> {
        self.diagnosis.get()?.near_run().and(self.near_miss.as_mut())
    }

    pub fn shows_map(&self) -> bool {
        self.pages.current() == Page::Logics
    }

    /// Returns the near miss at the moment that it arrives, with the cursor on its idle step.
    pub fn update(&mut self, charset: Charset, jobs: &JobPool) -> Option<&mut ProofView> {
        let proof =
            self.diagnosis.get()?.near_miss.as_ref().filter(|_| self.near_miss.is_none())?;
        let mut reader = ProofView::new(proof.clone(), charset, jobs.limits);
        let skeleton = Skeleton::of(proof, &[]);
        let mut path = skeleton.root();
        (0..10_000).any(|_| {
            proof[path.step()].rule == Rule::Idle || !skeleton.advance(&mut path, |_| false)
        });
        reader.go_to(skeleton.position(&path));
        Some(self.near_miss.insert(reader))
    }

    /// Starts what the page in sight needs.
    pub fn prepare(&mut self, jobs: &JobPool) {
        match (self.pages.current(), &self.refutation) {
            _ if !self.problem.has_sequents() => {}
            (Page::DeadEnds, _) => self
                .dead_ends
                .get_or_insert_with(|| DeadEndsPage::new(&self.problem, jobs))
                .update(),
            (Page::Certificate, Refutation::Certified(certified)) => {
                self.counting.get_or_insert_with(|| CountingPage::new(certified, &self.problem));
            }
            (Page::Certificate, _) if !self.problem.distributes() => {
                self.certificate.prepare(&self.problem, jobs)
            }
            _ => {}
        }
    }

    /// What is on screen, if that is a page of its own and no part of the explanation.
    pub fn page(&self, charset: Charset) -> Option<Vec<Block>> {
        match self.pages.current() {
            Page::DeadEnds => self.dead_ends.as_ref()?.page(charset),
            Page::Certificate if self.shows_facts => self.certificate.page(&self.problem, charset),
            Page::Certificate => Some(self.counting.as_ref()?.page(charset)),
            _ => None,
        }
    }

    pub fn cancel(&self) -> bool {
        self.diagnosis.cancel()
            | self.frame.cancel()
            | self.search.cancel()
            | self.dead_ends.as_ref().is_some_and(DeadEndsPage::cancel)
    }

    /// What is known so far, once the sentence is.
    pub fn explanation(&self) -> Option<Explanation> {
        Some(Explanation { diagnosis: self.diagnosis.get()?.clone(), models: self.models() })
    }

    fn models(&self) -> Models {
        Models {
            frame: self.frame.get().cloned().unwrap_or_default(),
            matrix: self.search.get().cloned().unwrap_or_default(),
        }
    }

    /// What the page on screen shows. The first page sums up the whole.
    pub fn part(&self) -> Option<Part> {
        match self.pages.current() {
            Page::Reason | Page::DeadEnds | Page::Logics => None,
            Page::NearMiss => Some(Part::NearMiss),
            Page::Worlds => Some(Part::Frame),
            Page::Model => Some(Part::Countermodel),
            Page::Certificate => Some(Part::Certificate),
        }
    }

    pub fn scopes(&self) -> Vec<Scope> {
        let own: &[Scope] = match self.pages.current() {
            Page::Reason => &[Scope::Summary],
            Page::NearMiss if self.near_miss.is_some() => &[Scope::Steps, Scope::Proof],
            Page::NearMiss => &[],
            Page::Worlds => &[Scope::Story],
            Page::Model => &[Scope::List],
            Page::Logics => &[Scope::Map, Scope::List],
            Page::DeadEnds => &[Scope::List, Scope::DeadEnds],
            Page::Certificate if self.counting.is_none() => &[Scope::List, Scope::Directory],
            Page::Certificate if self.shows_facts => {
                &[Scope::Certificate, Scope::List, Scope::Directory]
            }
            Page::Certificate => &[Scope::Story, Scope::Certificate],
        };
        [&[Scope::Pages], own].concat()
    }

    pub fn act(&mut self, action: Action, jobs: &JobPool) -> Option<Request> {
        match (self.pages.current(), action) {
            _ if self.pages.act(action) => {}
            (_, Action::Repair(place)) => {
                let repairs = self.diagnosis.get()?.offered_repairs(&self.problem);
                return Some(Request::Study(repairs.get(place)?.problem.clone()));
            }
            (Page::Reason, _) => self.summary.scroll(action),
            (Page::NearMiss, _) => return self.near_miss.as_mut()?.act(action),
            (Page::Worlds, _) => self.episode.scroll(action),
            (Page::Model, _) => self.subformula.scroll(action),
            (Page::DeadEnds, _) => self.dead_ends.as_mut()?.act(action, jobs),
            (Page::Certificate, Action::Details) => self.shows_facts = !self.shows_facts,
            (Page::Certificate, _) => match self.counting.as_mut().filter(|_| !self.shows_facts) {
                Some(counting) => counting.act(action),
                None => self.certificate.act(action),
            },
            (Page::Logics, _) => {}
        }
        None
    }

    /// Returns the room below the names of the pages.
    pub fn draw(&mut self, canvas: &mut Canvas, area: Rect) -> Rect {
        let area = self.pages.draw(canvas, area);
        match (self.pages.current(), &mut self.near_miss) {
            (Page::Logics, _) => {}
            (Page::DeadEnds, _) if !self.problem.has_sequents() => {
                let why = format!(
                    "Dead ends are those of a focused proof, and {} has none. L changes the logic.",
                    self.problem.logic()
                );
                canvas.message(area, "Dead ends", &Line::text(why));
            }
            (Page::Certificate, _) if !self.problem.has_sequents() => {
                canvas.message(
                    area,
                    "Certificate",
                    &Line::text(why::certificate_summary(&self.refutation)),
                );
            }
            (Page::Reason, _) => self.draw_reason(canvas, area),
            (Page::NearMiss, Some(reader)) => reader.draw(canvas, area, "Near miss: "),
            (Page::NearMiss, None) => {
                let message = match self.diagnosis.get() {
                    None => self.diagnosis.progress("Looking"),
                    Some(diagnosis) => Line::text(why::no_near_miss(&self.problem, diagnosis)),
                };
                canvas.message(area, "Near miss", &message);
            }
            (Page::Worlds, _) => match self.frame.get().and_then(|search| search.found.as_ref()) {
                Some(frame) => draw_frame(canvas, area, frame, &mut self.episode),
                None => canvas.message(area, "Worlds", &self.frame_line()),
            },
            (Page::Certificate, _) if self.problem.distributes() => {
                let why = "The oracle's certificates are about LR. With ∧ or ∨, R proves more than LR does, so only a frame or a matrix can refute a sequent in it.";
                canvas.message(area, "Certificate", &Line::text(why));
            }
            (Page::Model, _) => match self.search.get() {
                Some(search @ SearchResult { found: Some(model), .. }) => {
                    let summary = canvas.wrap(
                        &Line::text(why::matrix::summary(&self.problem, search)),
                        inset(area, 1, 0).width.into(),
                    );
                    let [top, rest] = split_top(area, summary.len());
                    canvas.lines(inset(top, 1, 0), &summary);
                    draw_model(canvas, rest, &self.problem, model, &mut self.subformula);
                }
                _ => canvas.message(area, "Matrix", &self.model_line()),
            },
            (Page::DeadEnds, _) => {
                if let Some(dead_ends) = &mut self.dead_ends {
                    dead_ends.draw(canvas, area);
                }
            }
            (Page::Certificate, _) => match self.counting.as_mut().filter(|_| !self.shows_facts) {
                Some(counting) => counting.draw(canvas, area),
                None => self.certificate.draw(canvas, area, &self.problem),
            },
        }
        area
    }

    fn frame_line(&self) -> Line {
        match self.frame.get() {
            None => self.frame.progress("Looking for a frame"),
            Some(search) => Line::text(why::frame::summary(&self.problem, search)),
        }
    }

    fn model_line(&self) -> Line {
        self.search.get().map_or_else(
            || self.search.progress("Looking for one"),
            |search| Line::text(why::matrix::summary(&self.problem, search)),
        )
    }

    fn draw_reason(&mut self, canvas: &mut Canvas, area: Rect) {
        let title = "Why it is unprovable";
        let Some(diagnosis) = self.diagnosis.get() else {
            return canvas.message(area, title, &self.diagnosis.progress("Looking for the reason"));
        };
        let width = usize::from(inset(area, 2, 1).width);
        let charset = canvas.charset;
        let page = why::page::WhyReport {
            problem: &self.problem,
            charset,
            extent: why::page::Extent::Summary(width),
        };
        let waiting = (!self.search.has_ended()).then(|| self.model_line());
        let blocks = [
            page.diagnosis(diagnosis, |_| Vec::new()),
            page.evidence(&self.models(), &self.refutation, waiting),
        ];
        self.summary.draw_lines(canvas, area, title, &set(&blocks.concat(), width, charset));
        // After the reason come a blank line and a heading.
        let first_repair = set(&page.reason(diagnosis), width, charset).len() + 2;
        for place in 0..diagnosis.offered_repairs(&self.problem).len() {
            if let Some(row) = (first_repair + place).checked_sub(self.summary.selected) {
                canvas.on_click(
                    split_top(split_top(inset(area, 2, 1), row)[1], 1)[0],
                    Click::Act(Action::Repair(place)),
                );
            }
        }
    }
}

/// The tables on the left, with the cell in use under the cursor; the subformulas on the right.
fn draw_model(
    canvas: &mut Canvas,
    area: Rect,
    problem: &Problem,
    model: &Countermodel,
    choice: &mut ListCursor,
) {
    let [panes, conclusion] = split_bottom(area, 1);
    let charset = canvas.charset;
    let subformulas = problem.visible_parts();
    let longest = (0..model.algebra().size())
        .map(|value| why::matrix::name(model.algebra(), value).len())
        .max();
    let value_width = longest.unwrap_or(0) + 3;
    choice.selected = choice.selected.min(subformulas.len() - 1);
    let current = subformulas[choice.selected];
    let mut tables: Vec<_> =
        why::matrix::tables(problem, model.algebra(), model.values(), Some(current))
            .into_iter()
            .map(|rows| Block::Table(rows).lines(0, charset))
            .collect();
    tables.extend(
        why::matrix::order(problem, model, Some(current), charset).map(|order| order.lines()),
    );
    let width = tables.iter().flatten().map(Line::width).max().unwrap_or(0) as u16 + 6;
    let [left, right] = split_left(panes, width.clamp(25, (panes.width * 2 / 3).max(25)));
    // If not all fit, the one in use comes first.
    if tables.iter().map(|table| table.len() + 1).sum::<usize>() > usize::from(left.height) {
        tables.sort_by_key(|table| {
            !table.iter().flat_map(Line::spans).any(|(_, tone)| tone == Tone::Cursor)
        });
    }
    let inside = canvas.pane(
        left,
        if problem.features().additive() { "Row → column; order" } else { "Row → column" },
    );
    canvas.lines(inside, &tables.join(&Line::default()));
    choice.draw_rows(
        canvas,
        right,
        "Subformula, value, reason",
        subformulas.len(),
        |index, width| {
            let room = width.saturating_sub(3 * value_width + 2).clamp(8, 60);
            let cells = why::matrix::evaluation(
                model.algebra(),
                model.values(),
                subformulas[index],
                &Notation::full(problem, charset).within(room),
            );
            cells[0]
                .clone()
                .padded(room + 2)
                .then(&cells[1].clone().padded(value_width))
                .then(&cells[2])
        },
    );
    canvas.put(conclusion, 1, 0, &Line::text(why::matrix::conclusion(problem, model)));
}
