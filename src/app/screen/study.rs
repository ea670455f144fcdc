//! One sequent under study: its answer, and the Proof, Machine and Why tabs that show it.

use ratatui::layout::Rect;

use super::machine::MachineScreen;
use super::map::MapPage;
use super::why::WhyScreen;
use super::{Exporter, Screen, page_writer};
use crate::app::action::{Action, Request, Tab};
use crate::app::context::AppContext;
use crate::app::jobs::{Job, JobPool};
use crate::app::keys::Scope;
use crate::app::opening::Settings;
use crate::app::overlay::Output;
use crate::app::widget::{Canvas, LinearView, ProofView, TableauView, inset, split_bottom};
use crate::course::Presentation;
use crate::kernel::{Judgement, ProofKind, Rejection, Rule, Theorem};
use crate::output::json::Document;
use crate::output::tableau::{TableauRows, postulates_used};
use crate::output::why::matrix;
use crate::output::{Block, Export, Line, Notation, Part, Position, Subject, Tone, View, set};
use crate::prover::decide::{Answer, Effort, Verdict, answer, by_tableau};
use crate::prover::derivations::Draft;
use crate::prover::explain::regrouped;
use crate::prover::tableau::TableauDraft;
use crate::syntax::{Brackets, Charset, Note, Problem};

pub struct Study {
    pub problem: Problem,
    pub answer: Job<Answer>,
    /// Whether the verdict has been taken up.
    settled: bool,
    /// The view and the page to open in.
    pub style: Presentation,
    /// Whether it is for a lesson that comes before the one on machines.
    pub is_plain: bool,
    reader: Option<ProofView>,
    /// In place of a reader, where a theorem has only a Fitch proof.
    lines: Option<LinearView>,
    /// While it is there, it stands in front of any other proof. It has the sentence on its postulates.
    tableau: Option<(TableauView, String)>,
    /// The tableau of a theorem that came with another proof.
    tableau_search: Option<Job<Result<Theorem, Rejection>>>,
    machine: MachineScreen,
    why: Option<WhyScreen>,
    map: Option<MapPage>,
    /// A word on how the sequent may have been meant.
    regrouping: Option<Job<Option<Note>>>,
    /// The tab in front, which may be none of its own.
    tab: Tab,
}

/// A verdict as a sign and a word, so that it never rests on colour.
pub fn verdict_mark(verdict: Option<Verdict>) -> Line {
    match verdict {
        Some(Verdict::Provable) => Line::new("✓ provable", Tone::Good),
        Some(Verdict::Unprovable) => Line::new("✗ unprovable", Tone::Bad),
        Some(Verdict::Unknown) => Line::new("? unknown", Tone::Unsure),
        None => Line::new("? not yet known", Tone::Unsure),
    }
}

impl Study {
    pub fn new(problem: Problem, jobs: &JobPool) -> Self {
        let asked = problem.clone();
        Self::with_answer(
            problem,
            jobs.start(move |budget| answer(&asked, Effort::Evidence, budget)),
        )
    }

    pub fn with_answer(problem: Problem, answer: Job<Answer>) -> Self {
        Self {
            machine: MachineScreen::new(&problem),
            problem,
            answer,
            settled: false,
            style: Presentation::Focused,
            is_plain: false,
            reader: None,
            lines: None,
            tableau: None,
            tableau_search: None,
            why: None,
            map: None,
            regrouping: None,
            tab: Tab::Proof,
        }
    }

    /// The same, from its first step. A proof is kept, since it may be the user's own.
    pub fn with_brackets(self, brackets: Brackets, jobs: &JobPool) -> Self {
        let problem = self.problem.with_brackets(brackets);
        let style = self.current_style();
        match self
            .reader
            .and_then(|reader| Theorem::derived(reader.proof.with_brackets(brackets).into()).ok())
        {
            Some(theorem) => {
                Self { style, ..Self::with_answer(problem, Job::ready(Answer::Provable(theorem))) }
            }
            None => Self { style, ..Self::new(problem, jobs) },
        }
    }

    pub fn turned_to(&mut self, tab: Tab) -> &mut Self {
        self.tab = tab;
        self
    }

    fn opening_view(&self) -> View {
        match self.style {
            Presentation::Focused => View::Focused,
            Presentation::Sequent => View::Sequent,
            _ => View::Fitch,
        }
    }

    /// Returns the verdict at the moment that it arrives.
    fn take_up_answer(&mut self, jobs: &JobPool, charset: Charset) -> Option<Verdict> {
        let view = self.opening_view();
        let answer = self.answer.get().filter(|_| !self.settled)?;
        match answer {
            Answer::Provable(theorem) => match theorem.support() {
                ProofKind::Derivation(proof) => {
                    let reader =
                        self.reader.insert(ProofView::new(proof.clone(), charset, jobs.limits));
                    reader.is_zoomed = self.is_plain;
                    reader.show(view);
                    reader.act(Action::First);
                }
                ProofKind::Fitch(proof) => self.lines = Some(LinearView::of_fitch(proof)),
                ProofKind::Valuations(_) => {}
                ProofKind::Tableau(_) => self.tableau = viewed(theorem),
            },
            Answer::Unprovable(refutation) => {
                self.why
                    .insert(WhyScreen::new(&self.problem, refutation, jobs))
                    .turn_to(self.style);
                let problem = self.problem.clone();
                self.regrouping = Some(jobs.start(move |budget| regrouped(&problem, budget)));
            }
            Answer::Unknown(_) => {}
        }
        self.machine.take_up(answer);
        self.settled = true;
        let verdict = answer.verdict();
        if self.style == Presentation::Tableau {
            self.switch_tableau(jobs);
        }
        Some(verdict)
    }

    fn is_unknown(&self) -> bool {
        matches!(self.answer.get(), Some(Answer::Unknown(_)))
    }

    /// The theorem, if its proof is no tableau and one may be looked for.
    fn other_proof(&self) -> Option<&Theorem> {
        let Answer::Provable(theorem) = self.answer.get()? else { return None };
        (!matches!(theorem.support(), ProofKind::Tableau(_))
            && self.problem.lack_of_tableaux().is_none())
        .then_some(theorem)
    }

    fn switch_tableau(&mut self, jobs: &JobPool) {
        let Some(theorem) = self.other_proof().cloned() else { return };
        self.tableau = None;
        if self.tableau_search.take().is_none() {
            self.tableau_search = Some(jobs.start(move |budget| by_tableau(&theorem, budget)));
        }
    }

    /// Where there is nothing to explain, the map is all that the Why tab has.
    fn shows_map(&self) -> bool {
        self.tab == Tab::Why && self.settled && self.why.as_ref().is_none_or(WhyScreen::shows_map)
    }

    /// How another study would have to open, to look like this one.
    pub fn current_style(&self) -> Presentation {
        match (self.why.as_ref().map(|why| (why.shows_map(), why.part())), self.view()) {
            (Some((true, _)), _) => Presentation::Logics,
            (Some((_, Some(Part::Frame))), _) => Presentation::Worlds,
            (Some((_, Some(Part::Countermodel))), _) => Presentation::Matrix,
            _ if self.tableau_search.is_some() => Presentation::Tableau,
            (_, View::Focused) if self.lines.is_none() => Presentation::Focused,
            (_, View::Sequent) => Presentation::Sequent,
            _ => Presentation::Fitch,
        }
    }

    fn view(&self) -> View {
        self.reader
            .as_ref()
            .or(self.why.as_ref().and_then(|why| why.near_miss.as_ref()))
            .map_or(View::Focused, |reader| reader.view)
    }

    /// What is on screen, if that is a page of its own and no part of the answer.
    fn page(&self, charset: Charset) -> Option<Vec<Block>> {
        let followed = self.reader.as_ref().or(self.why.as_ref().and_then(WhyScreen::near_run));
        match self.tab {
            Tab::Machine => self.machine.page(followed, charset),
            Tab::Why if self.shows_map() => self.map.as_ref()?.page(charset),
            Tab::Why => self.why.as_ref()?.page(charset),
            _ => None,
        }
    }
}

impl Screen for Study {
    fn problem(&self) -> Option<&Problem> {
        Some(&self.problem)
    }

    fn status(&self) -> Line {
        verdict_mark(self.answer.get().filter(|_| self.settled).map(Answer::verdict))
    }

    fn update(&mut self, context: &mut AppContext) -> Option<Request> {
        if let Some(job) = self.regrouping.take_if(|job| job.has_ended())
            && let Some(Some(note)) = job.get()
        {
            context.note(note);
        }
        let jobs = &context.jobs;
        let verdict = self.take_up_answer(jobs, context.settings.charset);
        if let (None, Some(Ok(theorem))) =
            (&self.tableau, self.tableau_search.as_ref().and_then(Job::get))
        {
            self.tableau = viewed(theorem);
        }
        let view = self.opening_view();
        if let Some(why) = &mut self.why {
            if let Some(near_miss) = why.update(context.settings.charset, jobs) {
                near_miss.is_zoomed = self.is_plain;
                near_miss.show(if self.is_plain { View::Fitch } else { view });
            }
            if why.near_miss.is_some() && why.near_run().is_none() {
                self.machine.note_reductio();
            }
            if self.tab == Tab::Why {
                why.prepare(jobs);
            }
        }
        if self.tab == Tab::Machine {
            self.machine.prepare(followed(&mut self.reader, &mut self.why).as_deref(), jobs);
        }
        if self.shows_map() && self.map.is_none() {
            self.map = Some(MapPage::new(&self.problem, jobs));
        }
        if let Some(map) = &mut self.map {
            map.update(jobs);
        }
        (verdict == Some(Verdict::Unprovable)).then_some(Request::Refuted)
    }

    fn cancel(&mut self) -> bool {
        self.answer.cancel()
            || self.tableau_search.as_ref().is_some_and(Job::cancel)
            || (self.tab == Tab::Machine && self.machine.cancel())
            || (self.shows_map() && self.map.as_ref().is_some_and(MapPage::cancel))
            || (self.tab == Tab::Why && self.why.as_ref().is_some_and(WhyScreen::cancel))
    }

    fn writer(&self, output: Output, settings: Settings) -> Result<Exporter, &'static str> {
        let charset = output.charset(settings.charset);
        let page = self.page(charset);
        if let Output::Export(format) = output
            && (page.is_some() || self.tab == Tab::Machine || self.shows_map())
        {
            let page = page.ok_or("There is nothing on this page yet.")?;
            return Ok(page_writer(
                format,
                charset,
                Notation::full(&self.problem, charset).sequent(&[]),
                page,
            ));
        }
        let answer = match self.tableau_search.as_ref().and_then(Job::get) {
            Some(Ok(theorem)) => Answer::Provable(theorem.clone()),
            _ => self.answer.get().ok_or("The verdict is not known yet.")?.clone(),
        };
        let explanation = self.why.as_ref().and_then(WhyScreen::explanation);
        Subject::of(&answer, explanation.as_ref())
            .map_err(|_| "There is no proof and no explanation yet.")?;
        let problem = self.problem.clone();
        let view = if self.tableau.is_some() { View::Tableau } else { self.view() };
        let part = self.why.as_ref().filter(|_| self.tab == Tab::Why).and_then(WhyScreen::part);
        Ok(Box::new(move |budget| {
            let Output::Export(format) = output else {
                let document = Document::of_answer(&problem, &answer, explanation.as_ref(), budget);
                return Ok(document.map_err(|stop| stop.to_string())?.json() + "\n");
            };
            let subject =
                Subject::of(&answer, explanation.as_ref()).map_err(|stop| stop.to_string())?;
            let export = Export {
                problem: &problem,
                view,
                part,
                format,
                charset,
                width: Export::WIDTH,
                limits: settings.limits,
            };
            export.write(subject).map_err(|cause| cause.to_string())
        }))
    }

    fn scopes(&self) -> Vec<Scope> {
        let mut scopes = match (self.tab, &self.reader, &self.why) {
            (Tab::Proof, ..) if self.is_unknown() => vec![Scope::Unknown],
            (Tab::Proof, ..) if self.tableau.is_some() => vec![Scope::Tableau],
            (Tab::Proof, ..) if self.tableau_search.is_some() => Vec::new(),
            (Tab::Proof, Some(_), _) => vec![Scope::Steps, Scope::Proof, Scope::Inspect],
            (Tab::Proof, ..) if self.lines.is_some() => vec![Scope::Story],
            (Tab::Why, _, None) => vec![Scope::Map, Scope::List],
            (Tab::Machine, reader, why) if self.problem.has_sequents() => self.machine.scopes(
                reader.is_some() || why.as_ref().is_some_and(|why| why.near_run().is_some()),
            ),
            (Tab::Why, _, Some(why)) => why.scopes(),
            _ => Vec::new(),
        };
        if self.tab == Tab::Proof && self.other_proof().is_some() {
            scopes.push(Scope::Theorem);
        }
        scopes.push(Scope::Anywhere);
        scopes
    }

    fn go_to(&mut self, position: Position) {
        let near_miss = self.why.as_mut().and_then(|why| why.near_miss.as_mut());
        if let Some(reader) = self.reader.as_mut().or(near_miss) {
            reader.go_to(position);
        }
    }

    fn act(&mut self, action: Action, context: &mut AppContext) -> Option<Request> {
        match self.tab {
            Tab::Machine => self.machine.act(action, followed(&mut self.reader, &mut self.why)),
            Tab::Why
                if self.shows_map() && !matches!(action, Action::Page(_) | Action::TurnPage(_)) =>
            {
                self.map.as_mut()?.act(action, context)
            }
            Tab::Why => self.why.as_mut()?.act(action, &context.jobs),
            _ if action == Action::Enter && self.is_unknown() => {
                let fresh = Self::new(self.problem.clone(), &context.jobs);
                *self = Self { style: self.style, is_plain: self.is_plain, ..fresh };
                None
            }
            _ if action == Action::Tableau => {
                self.switch_tableau(&context.jobs);
                None
            }
            _ if self.tableau.is_some() => {
                self.tableau.as_mut()?.0.act(action);
                None
            }
            _ if self.lines.is_some() => self.lines.as_mut()?.act(action).and(None),
            _ => {
                let reader = self.reader.as_mut()?;
                match action {
                    Action::Alternatives => {
                        Some(Request::Explore(reader.proof.problem().clone(), choice_point(reader)))
                    }
                    Action::TakeOver => Some(Request::TakeOver(
                        Draft::resume(reader.proof.clone(), reader.limits),
                        reader.path().route(),
                    )),
                    _ => reader.act(action),
                }
            }
        }
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect) {
        let tab = self.tab;
        if self.shows_map() {
            let area = self.why.as_mut().map_or(area, |why| why.draw(canvas, area));
            if let Some(map) = &mut self.map {
                map.draw(canvas, area);
            }
            return;
        }
        if let Some((view, used)) = self.tableau.as_mut().filter(|_| tab == Tab::Proof) {
            return view.draw(canvas, area, "Closed tableau", &Line::faint(used));
        }
        if let Some(search) = self.tableau_search.as_ref().filter(|_| tab == Tab::Proof) {
            let message = match search.get() {
                Some(Err(cause)) => {
                    Line::text(format!("No tableau was found: {cause}. T goes back to the proof."))
                }
                _ => search.progress("Looking for a tableau"),
            };
            return canvas.message(area, "Tableau", &message);
        }
        if let Some(lines) = self.lines.as_mut().filter(|_| tab == Tab::Proof) {
            let [pane, sentence] = split_bottom(area, 2);
            lines.draw(
                canvas,
                pane,
                &format!("Fitch proof, by the rules of {}", self.problem.logic()),
                &Notation::full(&self.problem, canvas.charset),
            );
            return canvas.paragraph(inset(sentence, 1, 0), &lines.sentence());
        }
        let message = match (tab, &mut self.reader, &mut self.why, self.answer.get()) {
            (Tab::Machine, reader, why, _) => {
                return self.machine.draw(canvas, area, followed(reader, why));
            }
            (Tab::Proof, Some(reader), ..) => return reader.draw(canvas, area, ""),
            (Tab::Why, _, Some(why), _) => {
                why.draw(canvas, area);
                return;
            }
            (.., Some(Answer::Provable(theorem))) if self.settled => {
                let ProofKind::Valuations(validity) = theorem.support() else { return };
                let inside = canvas.pane(area, "A check of every valuation");
                return canvas.lines(
                    inside,
                    &set(&matrix::validity(validity), inside.width.into(), canvas.charset),
                );
            }
            (_, _, Some(_), _) => {
                Line::text("There is no proof. Press 3 to see why, or 2 for the machine.")
            }
            (.., Some(Answer::Unknown(stop))) => Line::text(format!(
                "The verdict is unknown: {stop}. That says nothing either way. Enter searches again. {}",
                canvas.host.how_to_allow_more()
            )),
            _ => self.answer.progress("Searching"),
        };
        canvas.message(area, if tab == Tab::Why { "Why" } else { "Proof" }, &message);
    }
}

fn viewed(theorem: &Theorem) -> Option<(TableauView, String)> {
    let ProofKind::Tableau(tableau) = theorem.support() else { return None };
    let rows = TableauRows::new(&TableauDraft::of(tableau));
    let used = postulates_used(&rows);
    Some((TableauView::new(rows), used))
}

/// What the shared cursor is in: the proof, or else the near miss.
fn followed<'a>(
    reader: &'a mut Option<ProofView>,
    why: &'a mut Option<WhyScreen>,
) -> Option<&'a mut ProofView> {
    reader.as_mut().or(why.as_mut().and_then(WhyScreen::near_run_mut))
}

/// The sequent at the cursor as it was before any contraction, since those are part of the choice.
fn choice_point(reader: &ProofView) -> Judgement {
    let path = reader.path();
    let proof = &reader.proof;
    let copies = path.steps().rev().skip(1).take_while(|&step| proof[step].rule == Rule::Contract);
    proof[copies.last().unwrap_or(path.step())].conclusion.clone()
}
