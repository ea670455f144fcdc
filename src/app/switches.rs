//! The settings that a key changes: the negation, the logic and the brackets.
//!
//! Each change applies to the problem on screen, and also to whatever is typed later. If that
//! problem cannot be asked in the new way, nothing changes.

use super::action::Tab;
use super::context::AppContext;
use super::overlay::{MenuChoice, Overlay};
use super::screen::Study;
use super::screens::Screens;
use super::widget::ListCursor;
use crate::output::{Line, Notation, Tone};
use crate::syntax::{Brackets, Charset, Language, Logic, Negation, Problem};

/// Switches between classical and intuitionistic negation.
pub fn switch_negation(screens: &mut Screens, context: &mut AppContext) {
    if refuse_in_exercise(screens, context) {
        return;
    }
    // The two negations differ only by the rule reductio. A problem that would not have that rule
    // even classically, such as `a → a`, need not be asked again.
    let affected = screens
        .shown_problem()
        .filter(|problem| problem.with_negation(Negation::Classical).has_reductio());
    let before = affected.as_ref().map_or(context.settings.dialect.negation, Problem::negation);
    let (negation, words) = match before {
        Negation::Classical => (Negation::Intuitionistic, "intuitionistic: there is no reductio"),
        Negation::Intuitionistic => (Negation::Classical, "classical, as in R: reductio is a rule"),
    };
    let logic = current_logic(screens, context);
    // Only the logics that take every connective have intuitionistic negation.
    let is_only_classical = logic.traits().language != Language::Everything;
    if negation == Negation::Intuitionistic && is_only_classical {
        return refuse(&format!("the logic {logic} has only classical negation"), context);
    }
    if let Some(problem) = affected {
        match problem.asked_in(problem.logic(), negation) {
            Ok((problem, _)) => ask_again(problem, screens, context),
            Err(cause) => return refuse(&cause, context),
        }
    }
    context.settings.dialect.negation = negation;
    context.notify(format!("Negation is now {words}."), Tone::Text);
}

/// The logic of the problem on screen, or else the one in which the next will be read.
fn current_logic(screens: &mut Screens, context: &AppContext) -> Logic {
    screens.shown_problem().map_or(context.settings.dialect.logic, |problem| problem.logic())
}

/// Opens the menu of logics, with the cursor on the current one.
pub fn offer_logics(screens: &mut Screens, context: &mut AppContext) {
    if refuse_in_exercise(screens, context) {
        return;
    }
    let current = current_logic(screens, context);
    let cursor =
        ListCursor::at(Logic::all().iter().position(|&logic| logic == current).unwrap_or(0));
    let item = |logic: Logic| {
        (Line::text(format!("{logic:<4}{}", logic.gloss())), MenuChoice::Logic(logic))
    };
    context.overlay =
        Some(Overlay::Menu { title: "Which logic?", items: Logic::all().map(item).into(), cursor });
}

/// Changes to the logic that was chosen in the menu.
pub fn switch_logic(logic: Logic, screens: &mut Screens, context: &mut AppContext) {
    if let Some(before) = screens.shown_problem() {
        let (problem, notes) = match before.asked_in(logic, before.negation()) {
            Ok(reading) => reading,
            Err(cause) => return refuse(&cause, context),
        };
        // The new logic may read the same text as another sequent, which the user has to know.
        if problem.text(Charset::Ascii) != before.text(Charset::Ascii) {
            for note in &notes {
                context.note(note);
            }
            if notes.is_empty() {
                let shown = Notation::full(&problem, Charset::Unicode).within(60).sequent(&[]);
                context.notify(format!("{logic} reads it as {shown}."), Tone::Unsure);
            }
        }
        ask_again(problem, screens, context);
    } else {
        context.notify(format!("What you type is now decided in {logic}."), Tone::Text);
    }
    context.settings.dialect.logic = logic;
}

fn refuse(cause: &str, context: &mut AppContext) {
    context.notify(format!("Nothing was changed: {cause}."), Tone::Bad);
}

/// Switches between writing every bracket and only those that are needed.
pub fn switch_brackets(screens: &mut Screens, context: &mut AppContext) {
    let current = screens.shown_problem().map(|problem| problem.formulas().brackets);
    let (brackets, words) = match current.or(context.settings.dialect.brackets) {
        Some(Brackets::Full) => {
            (Brackets::Clear, "Brackets are left out where arrows group to the right.")
        }
        _ => (Brackets::Full, "Every bracket is written."),
    };
    context.settings.dialect.brackets = Some(brackets);
    if let Some(practice) = &mut screens.practice {
        practice.set_brackets(brackets);
    }
    screens.study = screens.study.take().map(|study| study.with_brackets(brackets, &context.jobs));
    context.notify(words, Tone::Text);
}

/// Returns whether an exercise is on screen, and if so tells the user that its logic is not theirs
/// to choose.
fn refuse_in_exercise(screens: &Screens, context: &mut AppContext) -> bool {
    let is_exercise = screens.tab == Tab::Practice && screens.drafts.assignment.is_some();
    if is_exercise {
        context.notify("An exercise keeps the logic in which it was set.", Tone::Text);
    }
    is_exercise
}

/// Puts a variant in the place of the problem on screen. The view stays, and so does the tab if
/// that makes sense.
fn ask_again(problem: Problem, screens: &mut Screens, context: &mut AppContext) {
    let tab_before = screens.tab;
    let style = screens.study.as_ref().map(Study::current_style);
    screens.begin(problem.clone(), context);
    if let (Some(study), Some(style)) = (&mut screens.study, style) {
        study.style = style;
    }
    match tab_before {
        Tab::Practice => screens.practise(&problem, context),
        Tab::Machine => match screens.why_empty(Tab::Machine) {
            Some(cause) => context.notify(cause, Tone::Text),
            None => screens.stay_on(Tab::Machine),
        },
        _ => {}
    }
}
