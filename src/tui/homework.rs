//! Exercises: opens each with the work that was done on it, files every move, and asks before it gives
//! anything away.

use std::mem::discriminant;

use super::action::{Action, Address, Tab, Way};
use super::app::App;
use super::desk::Assignment;
use super::overlay::Overlay;
use super::screen::Practice;
use super::work::Version;
use crate::course::{Activity, Help};
use crate::render::Tone;
use crate::syntax::Problem;
use crate::typed::is_blank;

const REVEALED: Help = Help { revealed: true, hinted: false };
const HINTED: Help = Help { revealed: false, hinted: true };

impl App {
    pub(super) fn take_up(&mut self, address: Address) {
        let passage = self.course.passage(address).clone();
        let Some((activity, problem)) = passage.live else { return };
        let mut known = self.course.answer(address).unwrap_or_default();
        let budget = self.settings.limits.for_writing();
        let on_file = (!is_blank(&known)).then(|| Version::of_answer(&known, &problem, &budget));
        let mut practice = match on_file {
            Some(Ok(version)) => Practice::resume(version, self.settings),
            Some(Err(cause)) => {
                self.notify(format!("The answer on file cannot be opened: {cause}. If you start anew, it stays there as comments."), Tone::Bad);
                known.clear();
                Practice::new(problem, self.way, self.settings)
            }
            _ if activity == Activity::ProveOrRefute => Practice::new(problem, self.way, self.settings),
            _ => Practice::in_style(problem, passage.style, self.settings),
        };
        practice.advice = match (self.course.homework(address), activity) {
            (Some((path, _)), _) => format!(
                "{}: prove or refute it. Every move is saved in {}.",
                passage.text,
                path.file_name().unwrap_or_default().to_string_lossy()
            ),
            (None, Activity::ProveOrRefute) => "Prove or refute it.".into(),
            _ => passage.text,
        };
        let filed = practice.best();
        self.leave_trail();
        self.install(practice);
        self.practice
            .iter_mut()
            .for_each(|practice| practice.marks_on &= activity != Activity::ProveOrRefute);
        self.files.assignment = Some(Assignment { address, known, filed, is_behind: false });
    }

    /// Brings the answers file up to date. While it cannot be, a safety copy is kept instead.
    pub(super) fn file_answer(&mut self) {
        let (Some((version, is_finished)), Some(assignment)) =
            (self.practice.as_ref().and_then(Practice::best), &mut self.files.assignment)
        else {
            return;
        };
        let before = assignment.filed.replace((version.clone(), is_finished));
        if before.as_ref().is_some_and(|(before, _)| before.is(&version)) {
            return;
        }
        // Work of another kind does not go on from what is on file, so that has to stay; so has a finished answer.
        let is_undone = !is_finished && before.as_ref().is_some_and(|(_, was_finished)| *was_finished);
        if is_undone || before.is_some_and(|(before, _)| discriminant(&before) != discriminant(&version)) {
            assignment.known.clear();
        }
        let filed = version
            .answer(&self.settings.limits.for_writing())
            .map_err(|stop| stop.to_string())
            .and_then(|work| {
                let work = if is_finished { work } else { format!("#! unfinished\n{work}") };
                self.course
                    .file(assignment.address, &work, &assignment.known)
                    .map(|()| work)
                    .map_err(|fault| fault.to_string())
            });
        assignment.is_behind = filed.is_err();
        match filed {
            Ok(work) => {
                assignment.known = work;
                if is_undone && self.course.homework(assignment.address).is_some() {
                    self.notify(
                        "Your answer was finished, and now is not. Press u to have it back.",
                        Tone::Unsure,
                    );
                }
            }
            Err(cause) => self.notify(
                format!("Your answer was not saved: {cause}. Press s to save it elsewhere."),
                Tone::Bad,
            ),
        }
    }

    pub(super) fn count_as_solved(&mut self, is_helped: bool) {
        let (Some(practice), address) =
            (&self.practice, self.files.assignment.as_ref().map(|assignment| assignment.address))
        else {
            return;
        };
        match (address.filter(|&address| self.course.homework(address).is_some()), is_helped) {
            (Some(address), true) => _ = self.record_help(address, REVEALED),
            (Some(_), false) => self.notify("Esc goes back to the sheet.", Tone::Text),
            (None, true) if address.is_some() => self.notify(
                "A hint finished it, so it is not counted as solved. Press u, and finish it yourself.",
                Tone::Unsure,
            ),
            (None, true) => {}
            (None, false) => {
                if let Err(error) = self.home.record_solved(&practice.problem, &mut self.course.progress) {
                    self.notify(format!("Your progress cannot be remembered: {error}."), Tone::Bad);
                }
            }
        }
    }

    /// Returns whether it is on record.
    pub(super) fn record_help(&mut self, address: Address, help: Help) -> bool {
        let recorded = self.course.record(address, help);
        recorded
            .map_err(|fault| {
                self.notify(format!("It cannot be recorded in your answer: {fault}."), Tone::Bad)
            })
            .is_ok()
    }

    /// Returns whether the action has to wait, because it would help with an exercise on an open sheet.
    pub(super) fn holds_back(&mut self, action: Action) -> bool {
        let Some((problem, help)) = self.given_away(action) else { return false };
        let at_hand =
            self.files.assignment.as_ref().map(|assignment| assignment.address).filter(|&address| {
                self.course.homework(address).is_some()
                    && self
                        .practice
                        .as_ref()
                        .is_some_and(|practice| problem.keys().contains(&practice.problem.key()))
            });
        let Some(address) = at_hand.or_else(|| self.course.set_on_a_sheet(&problem)) else { return false };
        if self.course.homework(address).is_some_and(|(_, hints)| !hints) {
            self.notify(
                "This is an exercise on a sheet that gives no hints, verdicts or proofs.",
                Tone::Unsure,
            );
        } else if self.course.answer(address).is_ok_and(|answer| Help::of(&answer).covers(help)) {
            return false;
        } else {
            self.overlay = Some(Overlay::Reveal(address, help, action));
        }
        true
    }

    fn given_away(&mut self, action: Action) -> Option<(Problem, Help)> {
        let practised = self.practice.as_ref().map(|practice| &practice.problem);
        let studied = self.study.as_ref().map(|study| &study.problem);
        match (action, self.tab) {
            (Action::Enter | Action::Select(_), _) if self.editing => {
                Some((self.editor.reading(self.settings.dialect).as_ref().ok()?.0.clone(), REVEALED))
            }
            (Action::Show(Tab::Proof | Tab::Machine | Tab::Why), Tab::Tutor | Tab::Lessons | Tab::System) => {
                Some((studied.or(practised)?.clone(), REVEALED))
            }
            (Action::Hint, Tab::Tutor) => Some((practised?.clone(), HINTED)),
            (Action::Marks, Tab::Tutor) => Some((practised?.clone(), REVEALED)),
            _ => None,
        }
    }

    /// The way in which proofs by hand last began.
    pub(super) fn remembered_way(setting: Option<String>) -> Way {
        Way::PROOFS
            .into_iter()
            .find(|way| setting.as_deref().is_some_and(|name| way.setting().eq_ignore_ascii_case(name)))
            .unwrap_or(Way::Fitch)
    }
}
