//! The list of screens, which of them is in front, and the way from one to another.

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

pub const TABS: [(Tab, &str); 6] = [
    (Tab::Proof, "Proof"),
    (Tab::Machine, "Machine"),
    (Tab::Why, "Why"),
    (Tab::Practice, "Prove it"),
    (Tab::Lessons, "Lessons"),
    (Tab::System, "System"),
];

pub struct Screens {
    pub tab: Tab,
    /// Whether the welcome screen is in front of the tabs.
    pub editing: bool,
    pub welcome: Welcome,
    pub study: Option<Study>,
    pub practice: Option<Practice>,
    pub course: Course,
    /// While there is one, it stands in front of the course.
    pub review: Option<Review>,
    /// An answers file, while the user is asked what to do with it.
    pub offered: Option<(PathBuf, String)>,
    pub workbench: Option<Workbench>,
    pub drafts: Drafts,
    /// Those that the host has kept from earlier runs.
    kept_sheets: Vec<PathBuf>,
    /// How a proof by hand begins.
    pub way: Technique,
    /// Whether the tab should follow the verdict when it arrives.
    follows_verdict: bool,
    /// Where Esc goes back to.
    trail: Vec<(Tab, Option<Study>)>,
}

impl Screens {
    pub fn new(kept: Remembered) -> Self {
        Self {
            tab: Tab::Proof,
            editing: true,
            welcome: Welcome::new(kept.inputs),
            study: None,
            practice: None,
            course: Course::new(kept.progress, kept.lesson_answers, kept.seed),
            review: None,
            offered: None,
            workbench: None,
            drafts: Drafts::new(kept.unsaved, kept.home_folder),
            kept_sheets: kept.sheets,
            way: Technique::remembered(kept.calculus.as_deref()),
            follows_verdict: false,
            trail: Vec::new(),
        }
    }

    /// The screen behind a tab, if it has anything to show.
    pub fn of(&mut self, tab: Tab) -> Option<&mut dyn Screen> {
        Some(match tab {
            Tab::Proof | Tab::Machine | Tab::Why => self.study.as_mut()?.turned_to(self.tab),
            Tab::Practice => self.practice.as_mut()?,
            Tab::Lessons => match &mut self.review {
                Some(review) => review,
                None => &mut self.course,
            },
            Tab::System => self.workbench.as_mut()?,
        })
    }

    pub fn current(&mut self) -> Option<&mut dyn Screen> {
        self.of(self.tab)
    }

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
        self.sheet_on_screen().or_else(|| Some(self.course.sheets().last()?.0))
    }

    pub fn sheet_on_screen(&self) -> Option<usize> {
        let unit = match self.tab {
            _ if self.editing => None,
            Tab::Practice => {
                self.drafts.assignment.as_ref().map(|assignment| assignment.address.unit)
            }
            Tab::Lessons => Some(self.course.cursor().0),
            _ => None,
        };
        unit.filter(|&unit| self.course.sheet(unit).is_some())
    }

    pub fn has_kept_work(&self) -> bool {
        !self.drafts.unsaved.is_empty() || self.closed_sheets().next().is_some()
    }

    pub fn open(&mut self, opening: Opening, context: &mut AppContext) {
        self.editing = matches!(opening, Opening::Welcome);
        self.trail.clear();
        match opening {
            Opening::Welcome => {}
            Opening::Sequent(problem, notes) => {
                self.welcome.remember(problem.as_asked());
                self.begin_anew(problem, &notes, context);
            }
            Opening::Theorem(theorem) => self.present(theorem),
            Opening::Draft(version, path) => {
                self.study = None;
                self.install(Practice::resume(version.clone(), context.settings), context);
                // A browser cannot read the file again, so there it needs a safety copy too.
                let path = path.filter(|_| context.settings.host == HostKind::Terminal);
                self.drafts.saved = path.map(|path| (path, version));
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

    /// With nothing to go back to.
    pub fn begin_anew(&mut self, problem: Problem, notes: &[Note], context: &mut AppContext) {
        for note in notes {
            context.note(note);
        }
        self.trail.clear();
        self.begin(problem, context);
    }

    pub fn begin(&mut self, problem: Problem, context: &AppContext) {
        self.study = Some(Study::new(problem, &context.jobs));
        self.tab = Tab::Proof;
        self.follows_verdict = true;
        self.editing = false;
    }

    /// Studies a problem, in such a way that Esc comes back.
    pub fn visit(&mut self, problem: Problem, context: &mut AppContext) {
        let back = if self.tab == Tab::System {
            "This formula encodes the system. Esc goes back, with the tree of a proof if there is one."
        } else {
            "Esc goes back."
        };
        self.leave_trail();
        self.begin(problem, context);
        context.notify(back, Tone::Unsure);
    }

    pub fn present(&mut self, theorem: Theorem) {
        self.study = Some(Study::of_theorem(theorem));
        self.stay_on(Tab::Proof);
    }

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

    /// Makes some work by hand the current one. The last, if it is unsaved, stays on offer.
    pub fn install(&mut self, mut practice: Practice, context: &mut AppContext) {
        // Marks are always off on a sheet, which is no choice of the user's.
        let last = self.practice.as_ref().filter(|_| self.drafts.assignment.is_none());
        practice.marks_on = last.is_none_or(|last| last.marks_on)
            && self.course.set_on_a_sheet(&practice.problem).is_none();
        self.drafts.shelve(context);
        self.practice = Some(practice);
        self.stay_on(Tab::Practice);
    }

    pub fn practise(&mut self, problem: &Problem, context: &mut AppContext) {
        let key = |problem: &Problem| (problem.key(), problem.has_reductio(), problem.logic());
        if self.practice.as_ref().is_none_or(|practice| key(&practice.problem) != key(problem)) {
            self.install(Practice::new(problem.clone(), self.way, context.settings), context);
        }
        self.stay_on(Tab::Practice);
    }

    /// Why a tab has nothing to show, if it has not. Its name is then left out, and its number says this.
    pub fn lack(&self, tab: Tab) -> Option<String> {
        match tab {
            Tab::System if self.workbench.is_none() => Some(
                "No system is open. Press O to open a .bvass file, or 5 for the examples.".into(),
            ),
            Tab::Machine => {
                let practised = self.practice.as_ref().map(|practice| &practice.problem);
                let problem = self.study.as_ref().map(Study::sequent).or(practised)?;
                machine::lacking(problem).map(|cause| cause + ".")
            }
            _ => None,
        }
    }

    pub fn show(&mut self, tab: Tab, context: &mut AppContext) {
        if let Some(cause) = self.lack(tab) {
            return context.notify(cause, Tone::Text);
        }
        let came_from_practice = self.trail.last().is_some_and(|(from, _)| *from == Tab::Practice);
        match (tab, self.study.as_ref().map(|study| study.sequent().clone())) {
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
            _ => self.tab = tab,
        }
        self.editing = false;
    }

    pub fn back(&mut self, context: &mut AppContext) {
        if self.editing {
            self.editing = false;
            if self.study.is_none() && self.tab.is_of_study() {
                match context.settings.host {
                    HostKind::Terminal => context.effects.push(Effect::Quit),
                    HostKind::Browser => self.editing = true,
                }
            }
        } else if !self.current().is_some_and(|screen| screen.cancel()) {
            if self.review_in_front().is_some() {
                self.review = None;
            } else {
                self.retrace();
            }
        }
    }

    pub fn review_in_front(&mut self) -> Option<&mut Review> {
        self.review.as_mut().filter(|_| self.tab == Tab::Lessons && !self.editing)
    }

    fn retrace(&mut self) {
        let Some((tab, study)) = self.trail.pop() else {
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
        self.trail.push((self.tab, self.study.take()));
    }
}
