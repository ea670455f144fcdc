//! Exercises: opens each with the work that was done on it, files every move, and asks before it
//! gives anything away.
//!
//! To *file* work is to write it into an answers file. Every exercise is filed, but only one on a
//! teacher's sheet is *homework*, for which help is recorded too. A *unit* is one entry of the
//! Lessons tab, such as a lesson or a teacher's sheet, and is known by its index there. Each sheet
//! has its own answers file, and the lessons share one. A `Practice` is the screen for work by
//! hand, and its `Assignment` says which exercise that work answers.
//!
//! Only the host can read an answers file, so each step here has two halves: a function asks for
//! the file with an `AnswersErrand`, and [`receive_answers`] goes on when the reply comes. When a
//! student presses `h` for a first hint on homework:
//!
//! 1. [`holds_back`] stops the action, and has the file read (`CheckHelp`).
//! 2. The file records no hint yet, so a dialog asks whether the student agrees to that.
//! 3. On `y`, [`record_help`] has `#! hinted` written into the answer (`RecordHelp`).
//! 4. Once that has succeeded, the action is performed.

use std::mem::discriminant;

use super::action::{Action, ExerciseAddress, Tab, Technique};
use super::context::AppContext;
use super::drafts::Assignment;
use super::effect::{AnswersErrand, FollowUp, Operation, Reply};
use super::host_kind::HostKind;
use super::overlay::Overlay;
use super::screen::{Practice, Study};
use super::screens::Screens;
use super::work_version::WorkVersion;
use super::workbook::{AnswersChange, Workbook};
use crate::course::{Activity, Help, Progress};
use crate::handwork::is_blank;
use crate::output::{Tone, why::counted};
use crate::syntax::Problem;

const REVEALED: Help = Help { revealed: true, hinted: false };
const HINTED: Help = Help { revealed: false, hinted: true };

/// Goes on with an errand once a unit's answers file has been read or changed. Returns the action
/// that was waiting for this, if it may be performed.
pub fn receive_answers(
    unit: usize,
    errand: AnswersErrand,
    reply: Result<Reply, String>,
    screens: &mut Screens,
    context: &mut AppContext,
) -> Option<Action> {
    // Whatever the errand, first keep the answers that the host has sent, so that the arms below
    // see the file as it now is.
    let outcome = reply.map(|reply| {
        if let Reply::Answers(answers) = reply {
            screens.course.workbook(unit).answers = answers;
        }
    });
    match (errand, outcome) {
        (AnswersErrand::OpenSheet, outcome) => {
            if let Err(cause) = outcome {
                context.notify(
                    format!("Your answers cannot be read, and will not be written over: {cause}."),
                    Tone::Bad,
                );
            }
            // To mark is to grade in the background, and `None` asks for every answer.
            screens.course.mark(unit, None, &context.jobs);
        }
        (AnswersErrand::Merge(_) | AnswersErrand::Download, Err(cause)) => {
            context.notify(format!("Your answers cannot be read: {cause}."), Tone::Bad)
        }
        // A merge takes answers from another file into this one, and the number says how many.
        (AnswersErrand::Merge(0), Ok(())) => {
            context.notify("That file has no answer under any label of this sheet.", Tone::Unsure)
        }
        (AnswersErrand::Merge(count), Ok(())) => {
            let taken = counted(count, "answer");
            context.notify(
                format!(
                    "That file has {taken} to this sheet. \
                     Those that you had finished here are kept."
                ),
                Tone::Good,
            );
            screens.course.mark(unit, None, &context.jobs);
        }
        (AnswersErrand::Download, Ok(())) => download(screens.course.workbook(unit), context),
        (AnswersErrand::TakeUp(address), Ok(())) => {
            take_up(address, screens.course.answer(address), screens, context)
        }
        // An exercise opens even if the file cannot be read, with a blank answer.
        (AnswersErrand::TakeUp(address), Err(_)) => {
            take_up(address, String::new(), screens, context)
        }
        (AnswersErrand::File { address, work, is_undone }, Ok(())) => {
            confirm_filed(address, work, is_undone, screens, context)
        }
        (AnswersErrand::File { .. }, Err(cause)) => {
            report_not_filed(&cause, screens.drafts.assignment.as_mut()?, context)
        }
        // Help that is on record already is given at once. Otherwise the student is asked.
        (AnswersErrand::CheckHelp(address, help, waiting), outcome) => {
            if outcome.is_ok() && Help::of(&screens.course.answer(address)).covers(help) {
                return Some(waiting);
            }
            context.overlay =
                Some(Overlay::Reveal(address, screens.course.label(address), help, waiting));
        }
        (AnswersErrand::RecordHelp(address, waiting), Ok(())) => {
            // Only this one answer has changed, so only it is graded again.
            screens.course.mark(unit, Some(address.passage), &context.jobs);
            return waiting;
        }
        (AnswersErrand::RecordHelp(..), Err(cause)) => {
            context.notify(format!("It cannot be recorded in your answer: {cause}."), Tone::Bad);
        }
    }
    None
}

/// Goes on once the host has dealt with the request to file `work`. `is_undone` says that this took
/// the place of a finished answer.
fn confirm_filed(
    address: ExerciseAddress,
    work: String,
    is_undone: bool,
    screens: &mut Screens,
    context: &mut AppContext,
) {
    screens.course.mark(address.unit, Some(address.passage), &context.jobs);
    let on_file = screens.course.answer(address);
    if !on_file.contains(&work) {
        // The host has dropped the change, since another browser tab has finished the exercise.
        take_up(address, on_file, screens, context);
        return context.notify(
            "You have finished this exercise in another tab. This is that answer.",
            Tone::Unsure,
        );
    }
    if let Some(assignment) = &mut screens.drafts.assignment
        && assignment.address == address
    {
        // The file is up to date, and the next filing may overwrite this answer.
        assignment.known = work;
        assignment.is_behind = false;
        if is_undone && screens.course.is_homework(address) {
            context.notify(
                "Your answer was finished, and now is not. Press u to have it back.",
                Tone::Unsure,
            );
        }
    }
}

/// Has the answers file read, in order to open an exercise with the work that is there.
pub fn ask_for_answer(address: ExerciseAddress, screens: &mut Screens, context: &mut AppContext) {
    let no_change = None;
    screens.course.update_answers(address.unit, no_change, AnswersErrand::TakeUp(address), context);
}

/// Opens an exercise in the tab for work by hand. `known` is its answer on file, which may be
/// blank.
fn take_up(
    address: ExerciseAddress,
    mut known: String,
    screens: &mut Screens,
    context: &mut AppContext,
) {
    let passage = screens.course.passage(address).clone();
    let Some((activity, problem)) = passage.problem_to_open.clone() else { return };
    let settings = context.settings;
    // Go on from the answer on file, if there is one. Otherwise an exercise on a sheet starts in
    // the user's preferred technique, and one in a lesson as the lesson says.
    let mut practice = if !is_blank(&known) {
        resume(&mut known, problem, screens.technique, context)
    } else if activity == Activity::ProveOrRefute {
        Practice::new(problem, screens.technique, settings)
    } else {
        Practice::in_style(problem, passage.style, settings)
    };
    practice.is_exercise = true;
    practice.hides_machine = passage.hides_machine;
    // Word the task. In a terminal, homework also names the file that is to be handed in.
    practice.advice = match (screens.course.file_to_hand_in(address), activity) {
        (Some(_), _) if settings.host == HostKind::Browser => {
            format!("{}: prove or refute it.", passage.label())
        }
        (Some(path), _) => {
            let name = path.file_name().unwrap_or_default().to_string_lossy();
            format!("{}: prove or refute it. Every move is saved in {name}.", passage.label())
        }
        (None, Activity::ProveOrRefute) => "Prove or refute it.".into(),
        // The prose of a lesson's exercise states its task.
        _ => passage.text,
    };
    // The work as it opens counts as filed already.
    let filed = practice.work_to_keep();
    // The trail lets Esc come back to the tab that is left here.
    screens.leave_trail();
    screens.install(practice, context);
    // The oracle's marks on open goals would give away whether to prove or to refute.
    if activity == Activity::ProveOrRefute
        && let Some(practice) = &mut screens.practice
    {
        practice.marks_on = false;
    }
    screens.drafts.assignment = Some(Assignment { address, known, filed, is_behind: false });
}

/// Opens an editor on the answer `known`. If that cannot be read, the work starts anew, and `known`
/// is cleared so that filing does not overwrite it.
fn resume(
    known: &mut String,
    problem: Problem,
    technique: Technique,
    context: &mut AppContext,
) -> Practice {
    let settings = context.settings;
    match WorkVersion::of_answer(known, &problem, &settings.limits.for_writing()) {
        Ok(version) => {
            // These are the first lines of a Fitch proof and of JSON, as comments.
            if known.lines().any(|line| line.starts_with("# 1 ") || line.starts_with("# {")) {
                context.notify(
                    "An earlier attempt is kept in your answers file, as comments.",
                    Tone::Text,
                );
            }
            Practice::resume(version, settings)
        }
        Err(cause) => {
            let words = format!(
                "The answer on file cannot be opened: {cause}. \
                 If you start anew, it stays there as comments."
            );
            context.notify(words, Tone::Bad);
            known.clear();
            Practice::new(problem, technique, settings)
        }
    }
}

/// Files the work on the current exercise, if it has changed. This runs after every event.
pub fn file_answer(screens: &mut Screens, context: &mut AppContext) {
    let Some(assignment) = &mut screens.drafts.assignment else { return };
    let Some((version, is_finished)) = screens.practice.as_ref().and_then(Practice::work_to_keep)
    else {
        return;
    };
    let before = assignment.filed.replace((version.clone(), is_finished));
    if before.as_ref().is_some_and(|(before, _)| before.is(&version)) {
        return;
    }
    let is_undone = !is_finished && before.as_ref().is_some_and(|(_, was_finished)| *was_finished);
    let is_other_kind =
        before.is_some_and(|(before, _)| discriminant(&before) != discriminant(&version));
    // In both cases the answer on file is worth keeping. Filing overwrites only the answer `known`,
    // and keeps any other as comments, so clearing `known` preserves it.
    if is_undone || is_other_kind {
        assignment.known.clear();
    }
    let work = match version.answer(&context.settings.limits.for_writing()) {
        Ok(work) if is_finished => work,
        Ok(work) => format!("#! unfinished\n{work}"),
        Err(stop) => return report_not_filed(&stop.to_string(), assignment, context),
    };
    let address = assignment.address;
    let change = AnswersChange::Answer {
        label: screens.course.label(address),
        work: work.clone(),
        known: assignment.known.clone(),
        // Unfinished work must not replace what another browser tab has finished.
        yields: !is_finished && context.settings.host == HostKind::Browser,
    };
    screens.course.update_answers(
        address.unit,
        Some(change),
        AnswersErrand::File { address, work, is_undone },
        context,
    );
}

/// Tells the user that filing has failed. Until it succeeds, a safety copy is kept instead.
fn report_not_filed(cause: &str, assignment: &mut Assignment, context: &mut AppContext) {
    assignment.is_behind = true;
    context.notify(
        format!("Your answer was not saved: {cause}. Press s to save it elsewhere."),
        Tone::Bad,
    );
}

/// Records that the work by hand is finished. If a hint finished it, homework is recorded as
/// revealed, and other work is not counted as solved.
pub fn count_as_solved(is_helped: bool, screens: &mut Screens, context: &mut AppContext) {
    let Some(practice) = &screens.practice else { return };
    let address = screens.drafts.assignment.as_ref().map(|assignment| assignment.address);
    match address.filter(|&address| screens.course.is_homework(address)) {
        Some(address) if is_helped => record_help(address, REVEALED, None, screens, context),
        Some(_) => context.notify("Esc goes back to the sheet.", Tone::Text),
        None if is_helped && address.is_some() => context.notify(
            "A hint finished it, so it is not counted as solved. Press u, and finish it yourself.",
            Tone::Unsure,
        ),
        None if is_helped => {}
        None => {
            let name = Progress::name(&practice.problem);
            // Progress is the set of the names of solved problems. Only a new one is stored.
            if screens.course.progress.0.insert(name.clone()) {
                context.store(
                    Operation::AddSolved(name),
                    FollowUp::Complain("Your progress cannot be remembered"),
                );
            }
        }
    }
}

/// Has help with an exercise written into its answer. The waiting action is performed once that is
/// done.
pub fn record_help(
    address: ExerciseAddress,
    help: Help,
    waiting: Option<Action>,
    screens: &mut Screens,
    context: &mut AppContext,
) {
    let change = AnswersChange::Help { label: screens.course.label(address), help };
    screens.course.update_answers(
        address.unit,
        Some(change),
        AnswersErrand::RecordHelp(address, waiting),
        context,
    );
}

/// Returns whether the action must not be performed yet, because it would help with homework. It is
/// then refused, or comes back from `receive_answers` when the help is on record.
pub fn holds_back(action: Action, screens: &mut Screens, context: &mut AppContext) -> bool {
    let Some((problem, help)) = would_give_away(action, screens) else { return false };
    let Some(address) = homework_on(&problem, screens) else { return false };
    if screens.course.forbids_help(address) {
        context.notify(
            "This is an exercise on a sheet that gives no hints, verdicts or proofs.",
            Tone::Unsure,
        );
    } else {
        let no_change = None;
        screens.course.update_answers(
            address.unit,
            no_change,
            AnswersErrand::CheckHelp(address, help, action),
            context,
        );
    }
    true
}

/// The exercise on an open sheet that has this problem's sequent. If there are several, the one
/// being worked on is preferred.
fn homework_on(problem: &Problem, screens: &Screens) -> Option<ExerciseAddress> {
    // A *key* is a sequent's text, whatever its logic. One with `↔` has a key for each way to spell
    // that out.
    if let Some(practice) = &screens.practice
        && problem.keys().contains(&practice.problem.key())
        && let Some(assignment) = &screens.drafts.assignment
        && screens.course.is_homework(assignment.address)
    {
        return Some(assignment.address);
    }
    screens.course.set_on_a_sheet(problem)
}

/// The problem that an action would help with, and the kind of help, if it gives any.
fn would_give_away(action: Action, screens: &mut Screens) -> Option<(Problem, Help)> {
    let practised = screens.practice.as_ref().map(|practice| &practice.problem);
    let studied = screens.study.as_ref().map(Study::sequent);
    match (action, screens.tab) {
        // Either of these can have the sequent on the input line decided.
        (Action::Enter | Action::Select(_), _) if screens.editing => {
            Some((screens.welcome.typed_problem()?, REVEALED))
        }
        // The tabs Proof, Machine and Why show the verdict.
        (Action::Show(to), from) if to.is_of_study() && !from.is_of_study() => {
            Some((studied.or(practised)?.clone(), REVEALED))
        }
        // A lesson's example opens with its verdict, and may have the sequent of an exercise.
        (_, Tab::Lessons) if screens.review.is_none() => {
            Some((screens.course.example_opened_by(action)?.clone(), REVEALED))
        }
        (Action::Hint, Tab::Practice) => Some((practised?.clone(), HINTED)),
        // The marks say of each open goal whether it is provable.
        (Action::Marks, Tab::Practice) => Some((practised?.clone(), REVEALED)),
        _ => None,
    }
}

/// Hands the answers out as a file, once they have been read again from the store.
fn download(workbook: &Workbook, context: &mut AppContext) {
    let has_answers = workbook.answers.all().next().is_some();
    let path = match &workbook.path {
        Some(path) if has_answers => path.clone(),
        _ => return context.notify("You have no answers yet. Open an exercise first.", Tone::Text),
    };
    let text = workbook.answers.to_string();
    context.store(Operation::Create { path: path.clone(), text }, FollowUp::Written(path, None));
    context.notify("If you send it by mail, put your name in the file's name.", Tone::Text);
}
