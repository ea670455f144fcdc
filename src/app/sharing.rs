//! What only a browser does: links, copies of the page, and answers that come and go as files.
//!
//! A *tool* is one of the buttons above the screen. A *unit* is one entry of the Lessons tab, such
//! as a lesson or a teacher's sheet, and is known by its index there. The sheet *at hand* is the
//! one on screen, or else the one that was opened last.

use std::path::Path;

use super::action::Tab;
use super::context::AppContext;
use super::effect::{AnswersErrand, Effect, Share};
use super::host_kind::Tool;
use super::screens::Screens;
use super::workbook::AnswersChange;
use crate::course::Answers;
use crate::output::{Tone, why::counted};
use crate::syntax::Problem;

const NO_SHEET: &str = "No sheet is open. Press O to open one.";

/// The tools that have something to work on, and so get a button.
pub fn tools(screens: &mut Screens) -> Vec<Tool> {
    let mut tools = Vec::new();
    if screens.has_kept_work() {
        tools.push(Tool::KeptWork);
    }
    if link(screens).is_some() {
        tools.push(Tool::Link);
    }
    if let Some(review) = screens.review_in_front() {
        if review.can_download() {
            tools.push(Tool::Gradebook);
        }
    } else if screens.sheet_at_hand().is_some() {
        tools.extend([Tool::SheetPage, Tool::Answers]);
    }
    tools
}

/// Does what a tool's button or key asks for, or says what is missing for that.
pub fn use_tool(tool: Tool, screens: &mut Screens, context: &mut AppContext) {
    match (tool, screens.sheet_at_hand()) {
        // That is a dialog, which the application opens itself.
        (Tool::KeptWork, _) => {}
        (Tool::Gradebook, _) => {
            if let Some(review) = screens.review_in_front() {
                review.download(context);
            }
        }
        (Tool::Link, _) => {
            let Some(share) = link(screens) else {
                return context.notify("Type a sequent or open a sheet first.", Tone::Text);
            };
            let what = if matches!(share, Share::SequentLink(_)) { "sequent" } else { "sheet" };
            context.notify(format!("A link to this {what} is on the clipboard."), Tone::Good);
            context.effects.push(Effect::Share(share));
        }
        (Tool::Answers | Tool::SheetPage, None) => context.notify(NO_SHEET, Tone::Text),
        (Tool::Answers, Some(unit)) => {
            screens.course.update_answers(unit, None, AnswersErrand::Download, context)
        }
        (Tool::SheetPage, Some(unit)) => download_sheet_page(unit, screens, context),
    }
}

/// Has the host make a copy of the page that opens on a unit's sheet, and warns of lines that
/// students will not be able to work on.
fn download_sheet_page(unit: usize, screens: &Screens, context: &mut AppContext) {
    let Some(path) = screens.course.sheet_path(unit) else { return };
    let page = path.with_extension("html");
    let words =
        format!("Downloaded as {}. It opens on this sheet, with nobody's answers.", page.display());
    context.notify(words, Tone::Good);
    context.effects.push(Effect::Share(Share::SheetPage(path.into())));
    let unread = screens.course.unread_lines(unit);
    if unread > 0 {
        context.notify(format!("But {} of it cannot be read.", counted(unread, "line")), Tone::Bad);
    }
}

/// What a link would lead to: the sheet on screen, or else the sequent.
fn link(screens: &mut Screens) -> Option<Share> {
    if let Some(unit) = screens.sheet_on_screen() {
        return Some(Share::SheetLink(screens.course.sheet_path(unit)?.into()));
    }
    sequent_on_screen(screens).map(Share::SequentLink)
}

fn sequent_on_screen(screens: &mut Screens) -> Option<Problem> {
    if screens.editing { screens.welcome.typed_problem() } else { screens.shown_problem() }
}

/// Takes an answers file into the user's own answers to a sheet.
pub fn merge(
    unit: usize,
    path: &Path,
    text: &str,
    screens: &mut Screens,
    context: &mut AppContext,
) {
    let answers = match Answers::read(text) {
        Ok(answers) => answers,
        Err(cause) => return context.notify(format!("{}: {cause}.", path.display()), Tone::Bad),
    };
    let errand = AnswersErrand::Merge(screens.course.workbook(unit).count_in(&answers));
    screens.course.update_answers(unit, Some(AnswersChange::Merge(answers)), errand, context);
    // Work on screen would go on from an answer that has just been replaced.
    if screens.drafts.assignment.take_if(|assignment| assignment.address.unit == unit).is_some() {
        screens.practice = None;
    }
    screens.review = None;
    screens.course.turn_to(unit, Some(0));
    screens.stay_on(Tab::Lessons);
    screens.editing = false;
}
