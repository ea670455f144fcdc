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
use super::screen::{Course, Editor, Practice, Study, Tutor, Workbench};
use super::widget::{Choice, Explorer};
use super::{Opening, Settings, Theme};
use crate::course::Style;
use crate::explain::{Answer, Verdict};
use crate::kernel::{System, Task, Theorem};
use crate::render::{Line, Tone};
use crate::store::Home;
use crate::syntax::{Charset, Note, Problem};
use crate::tui::action::Way;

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
    pub practice: Option<Practice>,
    /// How a proof by hand begins.
    pub way: Way,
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
            course: Course::new(&home, settings.limits),
            way: Self::remembered_way(home.setting("calculus")),
            files: Desk::new(&home),
            settings,
            home,
            themes,
            tab: Tab::Proof,
            editing: true,
            study: None,
            follow_verdict: false,
            trail: Vec::new(),
            practice: None,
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
                self.editor.remember(problem.shown(Charset::Ascii));
                self.begin(problem, &notes);
            }
            Opening::Theorem(theorem) => self.present(theorem),
            Opening::Draft(version, path) => {
                self.study = None;
                self.install(Practice::resume(version.clone(), self.settings));
                self.files.saved = path.map(|path| (path, version));
            }
            Opening::Sheet(path, sheet) => {
                sheet.notes.iter().for_each(|note| self.notify(format!("Note: {note}."), Tone::Unsure));
                if let Err(fault) = self.course.open_sheet(&path, &sheet) {
                    self.notify(
                        format!("Your answers cannot be read, and will not be written over: {fault}."),
                        Tone::Bad,
                    );
                }
                self.tab = Tab::Lessons;
            }
            Opening::System(name, system) => {
                self.workbench = Some(Workbench::new(name, Arc::new(system), Task::Cover, &self.crew));
                self.tab = Tab::System;
            }
        }
    }

    pub(super) fn begin(&mut self, problem: Problem, notes: &[Note]) {
        notes.iter().for_each(|note| self.note(note));
        self.study = Some(Study::new(problem, &self.crew));
        (self.tab, self.follow_verdict, self.editing) = (Tab::Proof, true, false);
    }

    fn present(&mut self, theorem: Theorem) {
        self.study =
            Some(Study::with_answer(theorem.problem().clone(), Job::ready(Answer::Provable(theorem))));
        self.stay_on(Tab::Proof);
    }

    /// Goes to a tab, which the verdict is not to change.
    pub(super) fn stay_on(&mut self, tab: Tab) {
        (self.tab, self.follow_verdict) = (tab, false);
    }

    /// Makes some work by hand the current one. The last, if it is unsaved, stays on offer.
    pub(super) fn install(&mut self, mut practice: Practice) {
        // Marks are always off on a sheet, which is no choice of the user's.
        let last = self.practice.as_ref().filter(|_| self.files.assignment.is_none());
        practice.marks_on =
            last.is_none_or(|last| last.marks_on) && self.course.set_on_a_sheet(&practice.problem).is_none();
        self.shelve_draft();
        self.practice = Some(practice);
        self.stay_on(Tab::Tutor);
    }

    pub(super) fn practise(&mut self, problem: &Problem) {
        let key = |problem: &Problem| (problem.key(), problem.has_reductio(), problem.logic);
        if self.practice.as_ref().is_none_or(|practice| key(&practice.problem) != key(problem)) {
            self.install(Practice::new(problem.clone(), self.way, self.settings));
        }
        self.stay_on(Tab::Tutor);
    }

    fn note(&mut self, note: &Note) {
        self.notices.push(Line::new("Note: ", Tone::Unsure).and(format!("{note}."), Tone::Text));
    }

    pub fn notify(&mut self, text: impl AsRef<str>, tone: Tone) {
        self.notices.push(Line::new(text, tone));
    }

    pub(super) fn act(&mut self, action: Action) {
        if let Some(overlay) = self.overlay.take() {
            return self.act_in_dialog(overlay, action);
        }
        match action {
            _ if self.holds_back(action) => {}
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
            Action::Logic => self.offer_logics(),
            Action::Brackets => self.switch_brackets(),
            Action::Export => self.offer_exports(),
            Action::Save => self.offer_save(),
            Action::Open => self.offer_open(),
            Action::Show(tab) => self.show(tab),
            _ if self.editing => self.act_in_editor(action),
            _ => {
                let crew = &self.crew;
                let request = match self.tab {
                    Tab::Tutor => self.practice.as_mut().and_then(|practice| practice.act(action, crew)),
                    Tab::Lessons => self.course.act(action, self.settings.dialect, crew),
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
            (_, Some(_)) => self.stay_on(tab),
            (_, None) => {
                let Some(practice) = &self.practice else { return self.editing = true };
                self.study = (tab != Tab::Tutor).then(|| Study::new(practice.problem.clone(), &self.crew));
                self.stay_on(tab);
            }
        }
        self.editing = false;
    }

    fn back(&mut self) {
        if self.editing {
            self.editing = false;
            self.quit = self.study.is_none() && !matches!(self.tab, Tab::Tutor | Tab::Lessons | Tab::System);
            return;
        }
        let stopped = match self.tab {
            Tab::Tutor => self.practice.as_mut().is_some_and(Practice::cancel),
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
            self.stay_on(tab);
            // Work by hand may have had no study, and must not be left with that of another sequent.
            self.study = study.or(self.study.take().filter(|_| tab != Tab::Tutor));
        }
    }

    /// Puts the study aside, in such a way that Esc comes back to it.
    pub(super) fn leave_trail(&mut self) {
        const LONGEST_TRAIL: usize = 16;
        self.trail.drain(..self.trail.len().saturating_sub(LONGEST_TRAIL));
        self.trail.push((self.tab, self.study.take()));
    }

    fn visit(&mut self, problem: Problem) {
        self.leave_trail();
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
            Request::Illustrate(problem, style) => {
                self.grant(Request::Study(problem));
                self.study.iter_mut().for_each(|study| study.style = style);
                if style == Style::Logics {
                    self.stay_on(Tab::Why);
                }
            }
            Request::Present(theorem, words) => {
                self.leave_trail();
                self.present(theorem);
                self.notify(format!("{words} Esc goes back."), Tone::Unsure);
            }
            Request::Practise(address) => self.take_up(address),
            Request::Prefer(way) => {
                self.way = way;
                // A lost preference is not worth interrupting anyone for.
                _ = self.home.remember("calculus", way.setting());
            }
            Request::TakeOver(draft, route) => match Tutor::taking_over(draft, &route, self.settings.charset)
            {
                Ok(tutor) => self.install(Practice::of_tutor(tutor, self.settings)),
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
            Request::Finished { is_helped } => self.count_as_solved(is_helped),
            Request::OpenSystem(name, text) => System::read(text)
                .into_iter()
                .for_each(|system| self.open(Opening::System(name.into(), system))),
        }
    }

    /// The problem that the current tab is about.
    pub fn shown_problem(&self) -> Option<&Problem> {
        match self.tab {
            Tab::Tutor => self.practice.as_ref().map(|practice| &practice.problem),
            Tab::Lessons | Tab::System => None,
            _ => self.study.as_ref().map(|study| &study.problem),
        }
    }

    /// Takes up whatever the background has finished.
    pub fn update(&mut self) {
        // These come first, since they may bring a study whose answer is there already.
        let practised = self.practice.as_mut().and_then(|practice| practice.update(&self.crew));
        for request in practised.into_iter().chain(self.course.update()) {
            self.grant(request);
        }
        let verdict = self.study.as_mut().and_then(|study| study.update(&self.crew, self.settings.charset));
        if verdict == Some(Verdict::Unprovable) && self.follow_verdict && self.tab == Tab::Proof {
            self.tab = Tab::Why;
        }
        let regrouping =
            self.study.as_mut().and_then(|study| study.regrouping.take_if(|job| job.get().is_some()));
        regrouping.iter().filter_map(Job::get).flatten().for_each(|note| self.note(note));

        self.update_files();
    }
}
