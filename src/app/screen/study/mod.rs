//! A *study*: the program's own answer to one sequent, and the Proof, Machine and Why tabs that
//! show it.
//!
//! `Findings` holds the sequent and what the searches have found. Each tab is a list of pages that
//! look at those findings: `proof.rs` has the Proof tab's one page, and `machine` and `why` have
//! the others. The three tabs are one screen, so that a proof and its machine move under one
//! cursor.

mod facts;
mod findings;
mod machine;
mod proof;
mod why;

use findings::{Findings, FirstLook, ShownProof, StudyStage};
use machine::MachineState;
use proof::ProofPage;
use ratatui::layout::Rect;
use why::{MapPage, MatrixPage, WorldsPage};

use super::page::{PageExport, Pages};
use super::{Exporter, Screen, page_exporter};
use crate::app::action::{Action, Request, Tab};
use crate::app::context::AppContext;
use crate::app::jobs::{Job, JobPool};
use crate::app::keys::KeyScope;
use crate::app::opening::Settings;
use crate::app::overlay::OutputKind;
use crate::app::widget::Canvas;
use crate::course::Presentation;
use crate::kernel::Theorem;
use crate::output::json::Document;
use crate::output::{Export, Line, Notation, Part, Position, Subject, Tone, View};
use crate::prover::decide::{Answer, Effort, Verdict, answer};
use crate::prover::explain::regrouped;
use crate::syntax::{Brackets, Note, Problem};

pub struct Study {
    /// The view and the page that the study opens in, once the verdict is there.
    pub style: Presentation,
    /// Whether the machine's panes are left out, as they are until the lesson on machines.
    pub hides_machine: bool,
    findings: Findings,
    proof_tab: Pages<Findings>,
    machine_tab: Pages<Findings>,
    why_tab: Pages<Findings>,
    /// Looks whether an unprovable sequent would be provable with its arrows grouped to the left.
    regrouping: Option<Job<Option<Note>>>,
    /// The application's tab in front, which may be none of these three.
    tab: Tab,
}

/// A verdict as a sign and a word, so that it never rests on colour. `None` is a verdict still to
/// come.
pub fn verdict_mark(verdict: Option<Verdict>) -> Line {
    match verdict {
        Some(Verdict::Provable) => Line::new("✓ provable", Tone::Good),
        Some(Verdict::Unprovable) => Line::new("✗ unprovable", Tone::Bad),
        Some(Verdict::Unknown) => Line::new("? unknown", Tone::Unsure),
        None => Line::new("? not yet known", Tone::Unsure),
    }
}

impl Study {
    /// Starts the search for a verdict.
    pub fn new(problem: Problem, jobs: &JobPool) -> Self {
        let search = start_search(&problem, jobs);
        Self::waiting_for(search, problem)
    }

    /// Shows a proof that is there already.
    pub fn of_theorem(theorem: Theorem) -> Self {
        let problem = theorem.problem().clone();
        Self::waiting_for(Job::ready(Answer::Provable(theorem)), problem)
    }

    fn waiting_for(search: Job<Answer>, problem: Problem) -> Self {
        let machine = MachineState::new(&problem);
        Self {
            style: Presentation::Focused,
            hides_machine: false,
            findings: Findings { problem, stage: StudyStage::Searching(search), machine },
            proof_tab: Pages::new(ProofPage::titled("Proof")),
            machine_tab: machine::pages(),
            // Until there is a verdict, this tab too shows how the search is going.
            why_tab: Pages::new(ProofPage::titled("Why")),
            regrouping: None,
            tab: Tab::Proof,
        }
    }

    /// The same study with other brackets, from its first step. A derivation is kept and not looked
    /// for again, since it may be the user's own.
    pub fn with_brackets(self, brackets: Brackets, jobs: &JobPool) -> Self {
        let rebracketed = self.findings.derivation().map(|view| view.proof.with_brackets(brackets));
        let study = match rebracketed.map(|proof| Theorem::derived(proof.into())) {
            Some(Ok(theorem)) => Self::of_theorem(theorem),
            // A near miss is no theorem.
            Some(Err(_)) | None => Self::new(self.sequent().with_brackets(brackets), jobs),
        };
        Self { style: self.current_style(), ..study }
    }

    /// The problem under study.
    pub fn sequent(&self) -> &Problem {
        &self.findings.problem
    }

    /// Tells the study which tab is in front.
    pub fn turned_to(&mut self, tab: Tab) -> &mut Self {
        self.tab = tab;
        self
    }

    /// How another study would have to open, to look like this one.
    pub fn current_style(&self) -> Presentation {
        // Some pages of the Why tab, a tableau and a Fitch proof each have a style of their own.
        // Otherwise the view of the derivation decides, and the lambda and Hilbert views count as
        // Fitch.
        match &self.findings.stage {
            StudyStage::Refuted(_) => match self.why_tab.front().name() {
                MapPage::NAME => return Presentation::Logics,
                WorldsPage::NAME => return Presentation::Worlds,
                MatrixPage::NAME => return Presentation::Matrix,
                _ => {}
            },
            StudyStage::Proved(proved) if proved.asked_tableau.is_some() => {
                return Presentation::Tableau;
            }
            StudyStage::Proved(proved) if matches!(proved.proof, ShownProof::Fitch(_)) => {
                return Presentation::Fitch;
            }
            _ => {}
        }
        match self.view() {
            View::Focused => Presentation::Focused,
            View::Sequent => Presentation::Sequent,
            _ => Presentation::Fitch,
        }
    }

    /// The view that the derivation or the near miss is in.
    fn view(&self) -> View {
        self.findings.derivation().map_or(View::Focused, |shown| shown.view)
    }

    fn first_look(&self) -> FirstLook {
        let view = match self.style {
            Presentation::Focused => View::Focused,
            Presentation::Sequent => View::Sequent,
            _ => View::Fitch,
        };
        FirstLook { view, hides_machine: self.hides_machine }
    }

    fn pages(&self) -> &Pages<Findings> {
        match self.tab {
            Tab::Machine => &self.machine_tab,
            Tab::Why => &self.why_tab,
            _ => &self.proof_tab,
        }
    }

    /// The pages of the tab in front, with the findings that they look at.
    fn pages_mut(&mut self) -> (&mut Pages<Findings>, &mut Findings) {
        let pages = match self.tab {
            Tab::Machine => &mut self.machine_tab,
            Tab::Why => &mut self.why_tab,
            _ => &mut self.proof_tab,
        };
        (pages, &mut self.findings)
    }

    /// Sets up what depends on the verdict, at the moment that it arrives.
    fn take_up_verdict(&mut self, jobs: &JobPool) {
        self.why_tab = why::pages(&self.findings, self.style);
        match &mut self.findings.stage {
            StudyStage::Proved(proved) if self.style == Presentation::Tableau => {
                proved.switch_tableau(jobs);
            }
            StudyStage::Refuted(_) => {
                let problem = self.findings.problem.clone();
                self.regrouping = Some(jobs.start(move |budget| regrouped(&problem, budget)));
            }
            _ => {}
        }
    }

    /// The exporter of the whole answer, or of one part of it.
    fn answer_exporter(
        &self,
        part: Option<Part>,
        output: OutputKind,
        settings: Settings,
    ) -> Result<Exporter, &'static str> {
        let answer = self.findings.answer().ok_or("The verdict is not known yet.")?;
        let explanation = self.findings.refuted().and_then(|refuted| refuted.explanation());
        // A `Subject` is what an export is about. It borrows the answer, so it is tried here and
        // made again in the exporter.
        if Subject::of(&answer, explanation.as_ref()).is_err() {
            return Err("There is no proof and no explanation yet.");
        }
        let problem = self.sequent().clone();
        // The only other kind of output is a result saved as JSON.
        let OutputKind::Export(format) = output else {
            return Ok(Box::new(move |budget| {
                let document = Document::of_answer(&problem, &answer, explanation.as_ref(), budget);
                Ok(document.map_err(|stop| stop.to_string())?.json() + "\n")
            }));
        };
        let view = match &self.findings.stage {
            StudyStage::Proved(proved) if proved.shows_tableau() => View::Tableau,
            _ => self.view(),
        };
        Ok(Box::new(move |_| {
            let subject =
                Subject::of(&answer, explanation.as_ref()).map_err(|stop| stop.to_string())?;
            let export = Export {
                problem: &problem,
                view,
                part,
                format,
                charset: output.charset(settings.charset),
                width: Export::WIDTH,
                limits: settings.limits,
            };
            export.write(subject).map_err(|cause| cause.to_string())
        }))
    }
}

fn start_search(problem: &Problem, jobs: &JobPool) -> Job<Answer> {
    let problem = problem.clone();
    jobs.start(move |budget| answer(&problem, Effort::Evidence, budget))
}

impl Screen for Study {
    fn problem(&self) -> Option<&Problem> {
        Some(self.sequent())
    }

    fn status(&self) -> Line {
        verdict_mark(self.findings.verdict())
    }

    fn update(&mut self, context: &mut AppContext) -> Option<Request> {
        // If regrouping the arrows makes the sequent provable, a notice says so.
        if let Some(job) = self.regrouping.take_if(|job| job.has_ended())
            && let Some(Some(note)) = job.get()
        {
            context.note(note);
        }
        let was_searching = self.findings.verdict().is_none();
        self.findings.update(self.first_look(), context);
        let new_verdict = if was_searching { self.findings.verdict() } else { None };
        if new_verdict.is_some() {
            self.take_up_verdict(&context.jobs);
        }
        if let Some(shown) = self.findings.derivation_mut() {
            // Long hypotheses are abbreviated by letters if the sequent is wider than its pane. On
            // the Machine tab that is the whole window.
            let columns = context.size.width;
            let width = if self.tab == Tab::Machine { columns } else { shown.proof_width(columns) };
            shown.choose_letters(width);
        }
        if self.tab == Tab::Machine {
            // The Machine tab takes up the derivation as its run, when that first comes.
            self.findings.follow_run();
        }
        let (pages, findings) = self.pages_mut();
        pages.front_mut().update(findings, &context.jobs);
        (new_verdict == Some(Verdict::Unprovable)).then_some(Request::Refuted)
    }

    fn cancel(&mut self) -> bool {
        // Esc stops the search for a verdict or for a tableau on any of the three tabs, but those
        // for an explanation only on the Why tab. The result says whether anything was stopped or
        // closed.
        let is_on_why = self.tab == Tab::Why;
        let (pages, findings) = self.pages_mut();
        let has_stopped_search = match &findings.stage {
            StudyStage::Searching(search) => search.cancel(),
            StudyStage::Proved(proved) => {
                proved.asked_tableau.as_ref().is_some_and(|asked| asked.search.cancel())
            }
            StudyStage::Refuted(refuted) => is_on_why && refuted.cancel(),
            StudyStage::Unknown(_) => false,
        };
        pages.front_mut().cancel() || has_stopped_search
    }

    fn exporter(&self, output: OutputKind, settings: Settings) -> Result<Exporter, &'static str> {
        // A saved result is the whole answer, whichever page is in front.
        let OutputKind::Export(format) = output else {
            return self.answer_exporter(None, output, settings);
        };
        let charset = output.charset(settings.charset);
        match self.pages().front().export(&self.findings, charset) {
            PageExport::Answer(part) => self.answer_exporter(part, output, settings),
            PageExport::Blocks(blocks) => {
                let headline = Notation::full(self.sequent(), charset).sequent(&[]);
                Ok(page_exporter(format, charset, headline, blocks))
            }
            PageExport::NotYet => Err("There is nothing on this page yet."),
        }
    }

    fn scopes(&self) -> Vec<KeyScope> {
        let mut scopes = Vec::from_iter(self.pages().turning_scope());
        scopes.extend(self.pages().front().scopes(&self.findings));
        scopes.push(KeyScope::Anywhere);
        scopes
    }

    fn go_to(&mut self, position: Position) {
        // Every page that shows steps shows those of the one derivation.
        if let Some(shown) = self.findings.derivation_mut() {
            shown.go_to(position);
        }
    }

    fn act(&mut self, action: Action, context: &mut AppContext) -> Option<Request> {
        let (pages, findings) = self.pages_mut();
        pages.act(action, findings, context)
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect) {
        let (pages, findings) = self.pages_mut();
        pages.draw(canvas, area, findings);
    }
}
