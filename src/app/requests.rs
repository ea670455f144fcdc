//! Grants what one screen asks of the whole application.
//!
//! A screen cannot reach the others, so it returns a `Request`, which is carried out here.
//!
//! To *study* a sequent is to decide it and show the answer on the tabs Proof, Machine and Why. The
//! *trail* is the list of places that Esc goes back to.

use super::action::{Request, Tab};
use super::context::AppContext;
use super::effect::{FollowUp, Operation};
use super::opening::Opening;
use super::overlay::{Overlay, PromptPurpose};
use super::screen::{Practice, TreeEditor};
use super::screens::Screens;
use super::widget::Explorer;
use super::{dialogs, homework};
use crate::course::{Passage, Presentation};
use crate::kernel::System;
use crate::output::{Line, Tone};

/// Carries out a request that a screen has returned from `act` or `update`.
pub fn grant(request: Request, screens: &mut Screens, context: &mut AppContext) {
    match request {
        Request::Notice(line) => context.notices.push(line),
        Request::Decide(problem, notes) => screens.begin_anew(problem, &notes, context),
        Request::Refuted => screens.follow_refutation(),
        Request::Study(problem) => screens.visit(problem, context),
        Request::Illustrate(passage) => show_example(passage, screens, context),
        Request::Present(theorem, words) => {
            screens.leave_trail();
            screens.present(theorem);
            context.notify(format!("{words} Esc goes back."), Tone::Unsure);
        }
        Request::Practise(address) => homework::ask_for_answer(address, screens, context),
        Request::Prefer(technique) => {
            screens.technique = technique;
            context.store(
                Operation::Remember { key: "calculus", value: technique.setting().into() },
                FollowUp::Nothing,
            );
        }
        Request::TakeOver(draft, route) => {
            match TreeEditor::taking_over(draft, &route, context.settings.charset) {
                Ok(tree) => screens.install(Practice::of_tree(tree, context.settings), context),
                Err(stop) => context.notify(format!("It cannot be taken over: {stop}."), Tone::Bad),
            }
        }
        Request::Explore(problem, goal) => {
            let title = "The choices here, and the oracle's verdict on each";
            context.overlay =
                Some(Overlay::Explore(title, Explorer::new(problem, goal, &context.jobs)));
        }
        // Without its focus the goal might be provable, so the Why tab cannot explain it. The
        // dialog shows instead where each move from it fails.
        Request::Explain(problem, goal) if goal.focus.is_some() => {
            let title = "Why this goal has no proof with this focus";
            context.overlay =
                Some(Overlay::Explore(title, Explorer::new(problem, goal, &context.jobs)));
        }
        Request::Explain(problem, goal) => {
            let subproblem = problem.with_sequent(problem.formulas().clone(), goal.sequent());
            screens.visit(subproblem, context);
        }
        Request::Read(title, lines) => {
            let lines = lines.into_iter().map(|line| (Line::default(), line)).collect();
            context.overlay = Some(Overlay::text(title, lines));
        }
        Request::AskForCut => dialogs::ask(PromptPurpose::Cut, screens, context),
        Request::Finished { is_helped } => homework::count_as_solved(is_helped, screens, context),
        Request::OpenSystem(name, text) => {
            if let Ok(system) = System::read(text) {
                screens.open(Opening::System(name.into(), system), context);
            }
        }
    }
}

/// Studies a lesson's example, in the view that the lesson asks for.
fn show_example(passage: Passage, screens: &mut Screens, context: &mut AppContext) {
    let Passage { problem_to_open: Some((_, problem)), style, hides_machine, .. } = passage else {
        return;
    };
    screens.visit(problem, context);
    if let Some(study) = &mut screens.study {
        study.style = style;
        study.hides_machine = hides_machine;
    }
    if style == Presentation::Logics {
        screens.stay_on(Tab::Why);
    }
}
