//! The state of the whole program, and how actions change it.

use std::sync::Arc;
use std::time::{Duration, Instant};

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::action::{Action, Click, Request, Tab};
use super::desk::Desk;
use super::help::help;
use super::jobs::{Crew, Job};
use super::overlay::{Overlay, Purpose};
use super::screen::{Course, Editor, Study, Tutor, Workbench};
use super::widget::{Choice, Explorer};
use super::{Opening, Settings, Theme};
use crate::explain::{Answer, Verdict};
use crate::kernel::{Calculus, System, Task};
use crate::render::{Line, Tone};
use crate::search::Draft;
use crate::store::Home;
use crate::syntax::{Charset, Negation, Note, Problem};

pub struct App {
    pub settings: Settings,
    pub home: Home,
    pub crew: Crew,
    /// The current one is first.
    pub themes: Vec<Theme>,
    pub tab: Tab,
    pub editing: bool,
    pub editor: Editor,
    pub study: Option<Study>,
    /// Whether the tab should follow the verdict when it arrives.
    follow_verdict: bool,
    /// Where Esc goes back to.
    trail: Vec<(Tab, Option<Study>)>,
    pub tutor: Option<Tutor>,
    pub course: Course,
    pub workbench: Option<Workbench>,
    pub overlay: Option<Overlay>,
    /// Shown until the next key.
    pub notices: Vec<Line>,
    pub files: Desk,
    pub clicks: Vec<(Rect, Click)>,
    /// When the last step was taken, while steps are being played.
    pub playing: Option<Instant>,
    /// The screen as it was last drawn, and as it was before a step that has just been played.
    pub last_frame: Option<Buffer>,
    pub before_step: Option<Buffer>,
    pub quit: bool,
}

impl App {
    /// Long enough to read a step's sentence to a class.
    pub const BEAT: Duration = Duration::from_millis(1500);

    /// `themes` has the one to start with first.
    pub fn new(opening: Opening, settings: Settings, themes: Vec<Theme>, home: Home) -> Self {
        let mut app = Self {
            crew: Crew::new(settings.limits),
            editor: Editor::new(home.history()),
            course: Course::new(home.progress()),
            files: Desk::new(&home),
            settings,
            home,
            themes,
            tab: Tab::Proof,
            editing: true,
            study: None,
            follow_verdict: false,
            trail: Vec::new(),
            tutor: None,
            workbench: None,
            overlay: None,
            notices: Vec::new(),
            clicks: Vec::new(),
            playing: None,
            last_frame: None,
            before_step: None,
            quit: false,
        };
        app.open(opening);
        app.offer_unsaved();
        app
    }

    pub fn open(&mut self, opening: Opening) {
        self.editing = matches!(opening, Opening::Welcome);
        self.trail.clear();
        match opening {
            Opening::Welcome => {}
            Opening::Sequent(problem, notes) => {
                self.editor.remember(problem.text(Charset::Ascii));
                self.begin(problem, &notes);
            }
            Opening::Theorem(theorem) => {
                let problem = theorem.problem().clone();
                self.study = Some(Study::with_answer(problem, Job::ready(Answer::Provable(theorem))));
                self.tab = Tab::Proof;
            }
            Opening::Draft(proof, path) => {
                let problem = proof.problem().clone();
                self.study = Some(Study::new(problem.clone(), &self.crew));
                self.install(Tutor::new(Draft::resume(proof.clone()), self.settings.charset));
                self.files.saved = path.map(|path| (path, proof));
            }
            Opening::Sheet(sheet) => {
                self.course.open_sheet(sheet);
                self.tab = Tab::Lessons;
            }
            Opening::System(name, system) => {
                self.workbench = Some(Workbench::new(name, Arc::new(system), Task::Cover, &self.crew));
                self.tab = Tab::System;
            }
        }
    }

    fn begin(&mut self, problem: Problem, notes: &[Note]) {
        self.notices.extend(
            notes.iter().map(|note| Line::new("Note: ", Tone::Unsure).and(format!("{note}."), Tone::Text)),
        );
        self.study = Some(Study::new(problem, &self.crew));
        (self.tab, self.follow_verdict, self.editing) = (Tab::Proof, true, false);
    }

    /// Makes a tutor the current one. The last one's unsaved work stays on offer.
    fn install(&mut self, mut tutor: Tutor) {
        self.shelve_draft();
        tutor.marks_on = self.tutor.as_ref().is_none_or(|old| old.marks_on);
        (self.tutor, self.tab, self.follow_verdict) = (Some(tutor), Tab::Tutor, false);
    }

    fn practise(&mut self, problem: &Problem) {
        let key = |problem: &Problem| (problem.text(Charset::Ascii), problem.has_reductio(), problem.logic);
        if self.tutor.as_ref().is_some_and(|tutor| key(&tutor.draft.problem) == key(problem)) {
            (self.tab, self.follow_verdict) = (Tab::Tutor, false);
        } else if let Ok(draft) = Draft::new(problem.clone(), Calculus::Focused) {
            self.install(Tutor::new(draft, self.settings.charset));
        }
    }

    pub fn notify(&mut self, text: impl AsRef<str>, tone: Tone) {
        self.notices.push(Line::new(text, tone));
    }

    pub(super) fn act(&mut self, action: Action) {
        if let Some(overlay) = self.overlay.take() {
            return self.act_in_dialog(overlay, action);
        }
        match action {
            Action::Quit => self.quit = true,
            Action::Help => {
                self.overlay = Some(Overlay::Text {
                    title: "Help".into(),
                    lines: help(&self.scopes(), self.settings.charset),
                    scroll: Choice::default(),
                })
            }
            Action::Back => self.back(),
            Action::Play => self.play_on(),
            Action::Edit => self.editing = true,
            Action::Theme => self.next_theme(),
            Action::Negation => self.switch_negation(),
            Action::Export => self.offer_exports(),
            Action::Save => self.offer_save(),
            Action::Open => self.offer_open(),
            Action::Show(tab) => self.show(tab),
            _ if self.editing => self.act_in_editor(action),
            _ => {
                let crew = &self.crew;
                let request = match self.tab {
                    Tab::Tutor => self.tutor.as_mut().and_then(|tutor| tutor.act(action, crew)),
                    Tab::Lessons => self.course.act(action),
                    Tab::System => self.workbench.as_mut().and_then(|workbench| workbench.act(action, crew)),
                    tab => self.study.as_mut().and_then(|study| study.act(tab, action, crew)),
                };
                request.into_iter().for_each(|request| self.grant(request));
            }
        }
    }

    /// Takes the next step of those being played.
    pub fn play_on(&mut self) {
        self.act(Action::Next);
        (self.playing, self.before_step) = (Some(Instant::now()), self.last_frame.take());
    }

    fn act_in_editor(&mut self, action: Action) {
        if self.editor.act(action)
            && let Ok((problem, notes)) = self.editor.reading(self.settings.dialect).clone()
        {
            // A lost line of history is not worth interrupting anyone for.
            self.editor.submit().into_iter().for_each(|text| _ = self.home.record_input(&text));
            self.trail.clear();
            self.begin(problem, &notes);
        }
    }

    fn show(&mut self, tab: Tab) {
        let came_from_tutor = self.trail.last().is_some_and(|(from, _)| *from == Tab::Tutor);
        match (tab, self.study.as_ref().map(|study| study.problem.clone())) {
            (Tab::System, _) if self.workbench.is_none() => {
                return self.notify(
                    "No system is open. Press O to open a .bvass file, or 5 for the examples.",
                    Tone::Text,
                );
            }
            (Tab::Lessons | Tab::System, _) => self.tab = tab,
            (Tab::Tutor, _) if came_from_tutor => self.retrace(),
            (Tab::Tutor, Some(problem)) => self.practise(&problem),
            (_, Some(_)) => (self.tab, self.follow_verdict) = (tab, false),
            (_, None) => return self.editing = true,
        }
        self.editing = false;
    }

    fn back(&mut self) {
        if self.editing {
            self.editing = false;
            self.quit = self.study.is_none() && !matches!(self.tab, Tab::Lessons | Tab::System);
            return;
        }
        let stopped = match self.tab {
            Tab::Tutor => self.tutor.as_mut().is_some_and(Tutor::cancel),
            Tab::System => self.workbench.as_mut().is_some_and(Workbench::cancel),
            Tab::Lessons => self.course.close_lesson(),
            tab => self.study.as_ref().is_some_and(|study| study.cancel(tab)),
        };
        if !stopped {
            self.retrace();
        }
    }

    fn retrace(&mut self) {
        if let Some((tab, study)) = self.trail.pop() {
            (self.tab, self.follow_verdict) = (tab, false);
            self.study = study.or(self.study.take());
        }
    }

    /// Studies another problem, in such a way that Esc comes back.
    fn visit(&mut self, problem: Problem) {
        const LONGEST_TRAIL: usize = 16;
        self.trail.drain(..self.trail.len().saturating_sub(LONGEST_TRAIL));
        self.trail.push((self.tab, self.study.take()));
        self.begin(problem, &[]);
    }

    fn grant(&mut self, request: Request) {
        match request {
            Request::Notice(line) => self.notices.push(line),
            Request::Study(problem) => {
                let back = if self.tab == Tab::System {
                    "This formula encodes the system. Esc shows the tree read back from its proof."
                } else {
                    "Esc goes back."
                };
                self.visit(problem);
                self.notify(back, Tone::Unsure);
            }
            Request::Practise(problem) => {
                self.visit(problem.clone());
                self.practise(&problem);
            }
            Request::TakeOver(draft, route) => match Tutor::taking_over(draft, &route, self.settings.charset)
            {
                Ok(tutor) => self.install(tutor),
                Err(stop) => self.notify(format!("It cannot be taken over: {stop}."), Tone::Bad),
            },
            Request::Explore(problem, goal) => {
                self.overlay = Some(Overlay::Explore(
                    "The choices here, and the oracle's verdict on each",
                    Explorer::new(problem, goal, &self.crew),
                ));
            }
            // Without its focus the goal might be provable, so only the dead ends can explain it.
            Request::Explain(problem, goal) if goal.focus.is_some() => {
                self.overlay = Some(Overlay::Explore(
                    "Why this goal has no proof with this focus",
                    Explorer::new(problem, goal, &self.crew),
                ));
            }
            Request::Explain(problem, goal) => {
                self.grant(Request::Study(problem.about(problem.formulas.clone(), goal.sequent())));
            }
            Request::Read(title, lines) => {
                let lines = lines.into_iter().map(|line| (Line::default(), line)).collect();
                self.overlay = Some(Overlay::Text { title: title.into(), lines, scroll: Choice::default() });
            }
            Request::AskForCut => self.ask(Purpose::Cut),
            Request::Solved(problem) => {
                if let Err(error) = self.home.record_solved(&problem, &mut self.course.progress) {
                    self.notify(format!("Your progress cannot be remembered: {error}."), Tone::Bad);
                }
            }
            Request::OpenSystem(name, text) => System::read(text)
                .into_iter()
                .for_each(|system| self.open(Opening::System(name.into(), system))),
        }
    }

    fn next_theme(&mut self) {
        self.themes.rotate_left(1);
        let name = self.themes[0].name.clone();
        match self.home.remember_theme(&name) {
            Ok(()) => self.notify(format!("Theme: {name}"), Tone::Text),
            Err(error) => {
                self.notify(format!("Theme: {name}. It cannot be remembered: {error}."), Tone::Text)
            }
        }
    }

    fn switch_negation(&mut self) {
        let current = self
            .shown_problem()
            .filter(|problem| problem.with_negation(Negation::Classical).has_reductio())
            .cloned();
        let (negation, words) =
            match current.as_ref().map_or(self.settings.dialect.negation, |problem| problem.negation) {
                Negation::Classical => (Negation::Intuitionistic, "intuitionistic: there is no reductio"),
                _ => (Negation::Classical, "classical, as in R: reductio is a rule"),
            };
        self.settings.dialect.negation = negation;
        if let Some(problem) = current.map(|problem| problem.with_negation(negation)) {
            let was = self.tab;
            self.begin(problem.clone(), &[]);
            match was {
                Tab::Tutor => self.practise(&problem),
                Tab::Machine => (self.tab, self.follow_verdict) = (was, false),
                _ => {}
            }
        }
        self.notify(format!("Negation is now {words}."), Tone::Text);
    }

    /// The problem that the current tab is about.
    pub fn shown_problem(&self) -> Option<&Problem> {
        match self.tab {
            Tab::Tutor => self.tutor.as_ref().map(|tutor| &tutor.draft.problem),
            Tab::Lessons | Tab::System => None,
            _ => self.study.as_ref().map(|study| &study.problem),
        }
    }

    /// Takes up whatever the background has finished.
    pub fn update(&mut self) {
        let verdict = self.study.as_mut().and_then(|study| study.update(&self.crew, self.settings.charset));
        if verdict == Some(Verdict::Unprovable) && self.follow_verdict && self.tab == Tab::Proof {
            self.tab = Tab::Why;
        }
        if let Some(request) = self.tutor.as_mut().and_then(|tutor| tutor.update(&self.crew)) {
            self.grant(request);
        }
        self.update_files();
    }
}
