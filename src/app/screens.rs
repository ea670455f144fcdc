//! The list of screens, which of them is in front, and the way from one to another.
//!
//! A *study* is the automatic answer to one sequent, and a *practice* is the work by hand on one.
//! There is at most one of each. When a screen opens another sequent, such as a repair or a
//! lesson's example, the current tab and study are put on the *trail*, from which Esc takes them
//! back.
//!
//! A *unit* is one entry of the Lessons tab, such as a lesson or a teacher's sheet, and is known by
//! its index there. The `course` is that tab, and the `workbench` is the System tab. *Marks* are
//! the oracle's verdicts beside open goals. `drafts` knows where the work by hand is saved, and its
//! `assignment` is the exercise that this work answers.

use std::path::PathBuf;
use std::sync::Arc;

use super::action::{Tab, Technique};
use super::context::AppContext;
use super::drafts::Drafts;
use super::effect::{Effect, Remembered};
use super::host_kind::HostKind;
use super::opening::Opening;
use super::screen::{Course, Practice, Review, Screen, Study, Welcome, Workbench};
use crate::kernel::{SystemTask, Theorem};
use crate::output::{Tone, machine};
use crate::syntax::{Note, Problem};

/// The tabs with their names, in the order of the keys 1 to 6.
pub const TABS: [(Tab, &str); 6] = [
    (Tab::Proof, "Proof"),
    (Tab::Machine, "Machine"),
    (Tab::Why, "Why"),
    (Tab::Practice, "Prove it"),
    (Tab::Lessons, "Lessons"),
    (Tab::System, "System"),
];

/// Every screen that is open, and the user's work in them.
pub struct Screens {
    pub tab: Tab,
    /// Whether the welcome screen, with the input line, is in front of the tabs.
    pub editing: bool,
    pub welcome: Welcome,
    pub study: Option<Study>,
    pub practice: Option<Practice>,
    pub course: Course,
    /// Handed-in work that is being looked at. While there is some, it takes the course's place in
    /// the Lessons tab.
    pub review: Option<Review>,
    /// The path and the text of an answers file, while the user is asked what to do with it.
    pub offered: Option<(PathBuf, String)>,
    pub workbench: Option<Workbench>,
    pub drafts: Drafts,
    /// The sheets that the host has kept from earlier runs.
    kept_sheets: Vec<PathBuf>,
    /// The technique with which a new proof by hand begins.
    pub technique: Technique,
    /// Whether a refutation is to turn from the Proof tab to the Why tab. It does so until the user
    /// chooses a tab.
    follows_verdict: bool,
    /// Where Esc goes back to, the nearest last.
    trail: Vec<ReturnPoint>,
}

/// A tab that the user has left for another sequent, with the study that was open then.
struct ReturnPoint {
    tab: Tab,
    study: Option<Study>,
}

impl Screens {
    pub fn new(remembered: Remembered) -> Self {
        Self {
            tab: Tab::Proof,
            editing: true,
            welcome: Welcome::new(remembered.inputs),
            study: None,
            practice: None,
            course: Course::new(remembered.progress, remembered.lesson_answers, remembered.seed),
            review: None,
            offered: None,
            workbench: None,
            drafts: Drafts::new(remembered.unsaved, remembered.home_folder),
            kept_sheets: remembered.sheets,
            technique: Technique::remembered(remembered.calculus.as_deref()),
            follows_verdict: false,
            trail: Vec::new(),
        }
    }

    /// The screen behind a tab, if it has anything to show.
    pub fn of(&mut self, tab: Tab) -> Option<&mut dyn Screen> {
        Some(match tab {
            // The three tabs share one study, which is always told the tab in front, even if
            // another was asked for.
            Tab::Proof | Tab::Machine | Tab::Why => self.study.as_mut()?.turned_to(self.tab),
            Tab::Practice => self.practice.as_mut()?,
            Tab::Lessons => match &mut self.review {
                Some(review) => review,
                None => &mut self.course,
            },
            Tab::System => self.workbench.as_mut()?,
        })
    }

    /// The screen of the current tab, even if the input line hides it.
    pub fn current(&mut self) -> Option<&mut dyn Screen> {
        self.of(self.tab)
    }

    /// The screen that is in sight and gets the keys.
    pub fn front(&mut self) -> Option<&mut dyn Screen> {
        if self.editing { Some(&mut self.welcome) } else { self.current() }
    }

    /// The problem that the current tab is about.
    pub fn shown_problem(&mut self) -> Option<Problem> {
        self.current()?.problem().cloned()
    }

    /// The kept sheets that are not open.
    pub fn closed_sheets(&self) -> impl Iterator<Item = &PathBuf> {
        self.kept_sheets.iter().filter(|kept| self.course.sheets().all(|(_, open)| open != *kept))
    }

    /// The unit of the sheet that is on screen, or else of the one that was opened last.
    pub fn sheet_at_hand(&self) -> Option<usize> {
        self.sheet_on_screen().or_else(|| self.course.sheets().last().map(|(unit, _)| unit))
    }

    /// The unit of the sheet that is selected, or one of whose exercises is being worked on.
    pub fn sheet_on_screen(&self) -> Option<usize> {
        if self.editing {
            return None;
        }
        let unit = match self.tab {
            Tab::Practice => {
                self.drafts.assignment.as_ref().map(|assignment| assignment.address.unit)
            }
            Tab::Lessons => {
                let (unit, _passage) = self.course.cursor();
                Some(unit)
            }
            _ => None,
        };
        unit.filter(|&unit| self.course.sheet_path(unit).is_some())
    }

    /// Whether there is unsaved work or a kept sheet that could be opened.
    pub fn has_kept_work(&self) -> bool {
        !self.drafts.unsaved.is_empty() || self.closed_sheets().next().is_some()
    }

    /// Shows something new, and forgets the trail.
    pub fn open(&mut self, opening: Opening, context: &mut AppContext) {
        self.editing = matches!(opening, Opening::Welcome);
        self.trail.clear();
        match opening {
            Opening::Welcome => {}
            Opening::Sequent(problem, notes) => {
                // The sequent joins the history of the input line.
                self.welcome.remember(problem.as_asked());
                self.begin_anew(problem, &notes, context);
            }
            Opening::Theorem(theorem) => self.present(theorem),
            Opening::Draft(version, path) => {
                self.study = None;
                self.install(Practice::resume(version.clone(), context.settings), context);
                // A browser cannot read the file again, so there it needs a safety copy too.
                self.drafts.saved = match context.settings.host {
                    HostKind::Terminal => path.map(|path| (path, version)),
                    HostKind::Browser => None,
                };
            }
            Opening::Sheet(path, sheet) => {
                self.course.open_sheet(&path, &sheet, context);
                self.review = None;
                self.tab = Tab::Lessons;
            }
            Opening::Review(path, sheet, collection) => {
                self.review = Some(Review::new(&path, sheet, collection, context));
                self.tab = Tab::Lessons;
            }
            Opening::System(name, system) => {
                self.workbench =
                    Some(Workbench::new(name, Arc::new(system), SystemTask::Cover, &context.jobs));
                self.tab = Tab::System;
            }
        }
    }

    /// Studies a problem, shows the parser's notes on it, and forgets the trail.
    pub fn begin_anew(&mut self, problem: Problem, notes: &[Note], context: &mut AppContext) {
        for note in notes {
            context.note(note);
        }
        self.trail.clear();
        self.begin(problem, context);
    }

    /// Starts to decide a problem, in place of the current study.
    pub fn begin(&mut self, problem: Problem, context: &AppContext) {
        self.study = Some(Study::new(problem, &context.jobs));
        self.tab = Tab::Proof;
        self.follows_verdict = true;
        self.editing = false;
    }

    /// Studies a problem, in such a way that Esc comes back.
    pub fn visit(&mut self, problem: Problem, context: &mut AppContext) {
        let back = if self.tab == Tab::System {
            "This formula encodes the system. \
             Esc goes back, with the tree of a proof if there is one."
        } else {
            "Esc goes back."
        };
        self.leave_trail();
        self.begin(problem, context);
        context.notify(back, Tone::Unsure);
    }

    /// Makes a study of a proof that is there already.
    pub fn present(&mut self, theorem: Theorem) {
        self.study = Some(Study::of_theorem(theorem));
        self.stay_on(Tab::Proof);
    }

    /// Turns to the explanation of a sequent that has proved unprovable, unless the user has chosen
    /// a tab.
    pub fn follow_refutation(&mut self) {
        if self.follows_verdict && self.tab == Tab::Proof {
            self.tab = Tab::Why;
        }
    }

    /// Goes to a tab, which the verdict is not to change.
    pub fn stay_on(&mut self, tab: Tab) {
        self.tab = tab;
        self.follows_verdict = false;
    }

    /// Makes some work by hand the current one, and shows it. The work before it stays on offer if
    /// it is unsaved.
    pub fn install(&mut self, mut practice: Practice, context: &mut AppContext) {
        // The user's choice about marks carries over. But an exercise may have turned them off by
        // itself, which is no choice of the user's.
        let wants_marks = match &self.practice {
            Some(last) if self.drafts.assignment.is_none() => last.marks_on,
            _ => true,
        };
        // Marks would give away the verdict on a sequent that is on an open sheet.
        practice.marks_on = wants_marks && self.course.set_on_a_sheet(&practice.problem).is_none();
        // The safety copy of the earlier work joins the unsaved work, unless that work is finished.
        self.drafts.set_aside(context);
        self.practice = Some(practice);
        self.stay_on(Tab::Practice);
    }

    /// Shows the work by hand on a problem, which is begun unless it is the current one.
    pub fn practise(&mut self, problem: &Problem, context: &mut AppContext) {
        // The same sequent is other work in another logic, or under another negation if that
        // changes the rules, which is to say whether reductio is one.
        let key = |problem: &Problem| (problem.key(), problem.has_reductio(), problem.logic());
        if self.practice.as_ref().is_none_or(|practice| key(&practice.problem) != key(problem)) {
            self.install(Practice::new(problem.clone(), self.technique, context.settings), context);
        }
        self.stay_on(Tab::Practice);
    }

    /// Why a tab has nothing to show, or `None` if it has something. Such a tab is left out of the
    /// header, and its key gives this reason.
    pub fn why_empty(&self, tab: Tab) -> Option<String> {
        match tab {
            Tab::System if self.workbench.is_none() => Some(
                "No system is open. Press O to open a .bvass file, or 5 for the examples.".into(),
            ),
            Tab::Machine => {
                let practised = self.practice.as_ref().map(|practice| &practice.problem);
                let problem = self.study.as_ref().map(Study::sequent).or(practised)?;
                machine::why_no_machine(problem).map(|cause| cause + ".")
            }
            _ => None,
        }
    }

    /// Goes to a tab that the user has asked for. The tab Prove it takes its sequent from the
    /// study. If there is no study, one is made for the sequent of the work by hand. With neither,
    /// the input line opens.
    pub fn show(&mut self, tab: Tab, context: &mut AppContext) {
        if let Some(cause) = self.why_empty(tab) {
            return context.notify(cause, Tone::Text);
        }
        let came_from_practice = self.trail.last().is_some_and(|point| point.tab == Tab::Practice);
        let studied = self.study.as_ref().map(|study| study.sequent().clone());
        match (tab, studied) {
            // The study was opened from the work by hand, so this returns to that work.
            (Tab::Practice, _) if came_from_practice => self.retrace(),
            (Tab::Practice, Some(problem)) => self.practise(&problem, context),
            (Tab::Proof | Tab::Machine | Tab::Why, Some(_)) => self.stay_on(tab),
            (Tab::Proof | Tab::Machine | Tab::Why | Tab::Practice, None) => {
                let Some(practice) = &self.practice else {
                    self.editing = true;
                    return;
                };
                if tab.is_of_study() {
                    self.study = Some(Study::new(practice.problem.clone(), &context.jobs));
                }
                self.stay_on(tab);
            }
            // The tabs Lessons and System need no sequent.
            _ => self.tab = tab,
        }
        self.editing = false;
    }

    /// Does what Esc asks for: leaves the input line, cancels what the screen has open or running,
    /// closes the review, or else goes back along the trail.
    pub fn back(&mut self, context: &mut AppContext) {
        if self.editing {
            return self.leave_input_line(context);
        }
        // `cancel` returns whether the screen had something to close or to stop.
        if self.current().is_some_and(|screen| screen.cancel()) {
            return;
        }
        if self.review_in_front().is_some() {
            self.review = None;
        } else {
            self.retrace();
        }
    }

    /// With nothing behind the input line, a terminal quits and a browser stays there.
    fn leave_input_line(&mut self, context: &mut AppContext) {
        self.editing = false;
        if self.study.is_none() && self.tab.is_of_study() {
            match context.settings.host {
                HostKind::Terminal => context.effects.push(Effect::Quit),
                HostKind::Browser => self.editing = true,
            }
        }
    }

    pub fn review_in_front(&mut self) -> Option<&mut Review> {
        if self.tab == Tab::Lessons && !self.editing { self.review.as_mut() } else { None }
    }

    /// Goes back to the last point on the trail. With none, a system or an exercise goes back to
    /// the lessons.
    fn retrace(&mut self) {
        let Some(ReturnPoint { tab, study }) = self.trail.pop() else {
            if self.tab == Tab::System
                || (self.tab == Tab::Practice && self.drafts.assignment.is_some())
            {
                self.stay_on(Tab::Lessons);
            }
            return;
        };
        self.stay_on(tab);
        // Work by hand may have had no study, and must not be left with that of another sequent.
        if study.is_some() || tab == Tab::Practice {
            self.study = study;
        }
    }

    /// Puts the study aside, in such a way that Esc comes back to it.
    pub fn leave_trail(&mut self) {
        const LONGEST_TRAIL: usize = 16;
        self.trail.drain(..self.trail.len().saturating_sub(LONGEST_TRAIL));
        self.trail.push(ReturnPoint { tab: self.tab, study: self.study.take() });
    }
}
