//! The settings that a key changes: the negation, the logic and the brackets.

use super::action::Tab;
use super::context::AppContext;
use super::overlay::{MenuChoice, Overlay};
use super::screen::Study;
use super::screens::Screens;
use super::widget::ListCursor;
use crate::output::{Line, Notation, Tone};
use crate::syntax::{Brackets, Charset, Language, Logic, Negation, Problem};

pub fn switch_negation(screens: &mut Screens, context: &mut AppContext) {
    if is_fixed(screens, context) {
        return;
    }
    let current = screens
        .shown_problem()
        .filter(|problem| problem.with_negation(Negation::Classical).has_reductio());
    let (negation, words) = match current
        .as_ref()
        .map_or(context.settings.dialect.negation, |problem| problem.negation())
    {
        Negation::Classical => (Negation::Intuitionistic, "intuitionistic: there is no reductio"),
        Negation::Intuitionistic => (Negation::Classical, "classical, as in R: reductio is a rule"),
    };
    let logic =
        screens.shown_problem().map_or(context.settings.dialect.logic, |shown| shown.logic());
    if negation == Negation::Intuitionistic && logic.traits().language != Language::Everything {
        return refuse(&format!("the logic {logic} has only classical negation"), context);
    }
    if let Some(problem) = current {
        match problem.asked_in(problem.logic(), negation) {
            Ok((problem, _)) => ask_again(problem, screens, context),
            Err(cause) => return refuse(&cause, context),
        }
    }
    context.settings.dialect.negation = negation;
    context.notify(format!("Negation is now {words}."), Tone::Text);
}

pub fn offer_logics(screens: &mut Screens, context: &mut AppContext) {
    if is_fixed(screens, context) {
        return;
    }
    let current =
        screens.shown_problem().map_or(context.settings.dialect.logic, |problem| problem.logic());
    let mut choice = ListCursor::default();
    choice.selected = Logic::all().iter().position(|&logic| logic == current).unwrap_or(0);
    let item = |logic: Logic| {
        (Line::text(format!("{logic:<4}{}", logic.gloss())), MenuChoice::Logic(logic))
    };
    context.overlay =
        Some(Overlay::Menu { title: "Which logic?", items: Logic::all().map(item).into(), choice });
}

pub fn switch_logic(logic: Logic, screens: &mut Screens, context: &mut AppContext) {
    if let Some(before) = screens.shown_problem() {
        let (problem, notes) = match before.asked_in(logic, before.negation()) {
            Ok(reading) => reading,
            Err(cause) => return refuse(&cause, context),
        };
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

/// Says so, if an exercise is on screen, whose logic is not the student's to choose.
fn is_fixed(screens: &Screens, context: &mut AppContext) -> bool {
    let is_fixed = screens.tab == Tab::Practice && screens.drafts.assignment.is_some();
    if is_fixed {
        context.notify("An exercise keeps the logic in which it was set.", Tone::Text);
    }
    is_fixed
}

/// Puts a variant in the place of the problem on screen, and stays where the user was if that makes sense.
fn ask_again(problem: Problem, screens: &mut Screens, context: &mut AppContext) {
    let was = screens.tab;
    let style = screens.study.as_ref().map(Study::current_style);
    screens.begin(problem.clone(), context);
    if let (Some(study), Some(style)) = (&mut screens.study, style) {
        study.style = style;
    }
    match was {
        Tab::Practice => screens.practise(&problem, context),
        Tab::Machine if screens.lack(was).is_none() => screens.stay_on(was),
        _ => {}
    }
}
