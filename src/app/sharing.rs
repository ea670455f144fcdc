//! What only a browser does: links, copies of the page, and answers that come and go as files.

use std::path::Path;

use super::action::Tab;
use super::context::Context;
use super::dialogs;
use super::effect::{Effect, Errand, Operation, Sequel, Share};
use super::host::Tool;
use super::screens::Screens;
use super::workbook::{Change, Workbook};
use crate::course::Answers;
use crate::render::{Tone, why::counted};
use crate::syntax::Problem;

const NO_SHEET: &str = "No sheet is open. Press O to open one.";

/// Those that have something to work on.
pub fn tools(screens: &mut Screens) -> Vec<Tool> {
    let mut tools = Vec::new();
    if screens.has_kept_work() {
        tools.push(Tool::KeptWork);
    }
    if link(screens).is_some() {
        tools.push(Tool::Link);
    }
    if sheet_at_hand(screens).is_some() {
        tools.extend([Tool::SheetPage, Tool::Answers]);
    }
    tools
}

pub fn use_tool(tool: Tool, screens: &mut Screens, context: &mut Context) {
    match (tool, sheet_at_hand(screens)) {
        (Tool::KeptWork, _) => dialogs::offer_open(screens, context),
        (Tool::Link, _) => {
            let Some(share) = link(screens) else {
                return context.notify("Type a sequent or open a sheet first.", Tone::Text);
            };
            let what = if matches!(share, Share::SequentLink(_)) { "sequent" } else { "sheet" };
            context.notify(format!("A link to this {what} is on the clipboard."), Tone::Good);
            context.effects.push(Effect::Share(share));
        }
        (Tool::Answers | Tool::SheetPage, None) => context.notify(NO_SHEET, Tone::Text),
        (Tool::Answers, Some(unit)) => screens.course.update_answers(unit, None, Errand::Download, context),
        (Tool::SheetPage, Some(unit)) => {
            let Some(path) = screens.course.sheet(unit) else { return };
            let page = path.with_extension("html");
            let words =
                format!("Downloaded as {}. It opens on this sheet, with nobody's answers.", page.display());
            context.notify(words, Tone::Good);
            context.effects.push(Effect::Share(Share::SheetPage(path.into())));
            if let unread @ 1.. = screens.course.unread_lines(unit) {
                context.notify(format!("But {} of it cannot be read.", counted(unread, "line")), Tone::Bad);
            }
        }
    }
}

/// The unit of the sheet that is on screen, or else of the one that was opened last.
fn sheet_at_hand(screens: &Screens) -> Option<usize> {
    sheet_on_screen(screens).or_else(|| Some(screens.course.sheets().last()?.0))
}

fn sheet_on_screen(screens: &Screens) -> Option<usize> {
    let unit = match screens.tab {
        _ if screens.editing => None,
        Tab::Practice => screens.drafts.assignment.as_ref().map(|assignment| assignment.address.unit),
        Tab::Lessons => Some(screens.course.cursor().0),
        _ => None,
    };
    unit.filter(|&unit| screens.course.sheet(unit).is_some())
}

fn link(screens: &mut Screens) -> Option<Share> {
    if let Some(unit) = sheet_on_screen(screens) {
        return Some(Share::SheetLink(screens.course.sheet(unit)?.into()));
    }
    sequent_on_screen(screens).map(Share::SequentLink)
}

fn sequent_on_screen(screens: &mut Screens) -> Option<Problem> {
    if screens.editing {
        Some(screens.welcome.reading().as_ref().ok()?.0.clone())
    } else {
        screens.shown_problem()
    }
}

/// Once the answers have been read again.
pub fn download(workbook: &Workbook, context: &mut Context) {
    let Some(path) = workbook.path.clone().filter(|_| workbook.answers.all().next().is_some()) else {
        return context.notify("You have no answers yet. Open an exercise first.", Tone::Text);
    };
    let text = workbook.answers.to_string();
    context.store(Operation::Create { path: path.clone(), text }, Sequel::Written(path, None));
    context.notify("If you send it by mail, put your name in the file's name.", Tone::Text);
}

/// Takes an answers file into those of a sheet: the one that it is named after, or the one at hand if it is
/// named after none. Returns whether there is such a sheet.
pub fn merge(path: &Path, text: &str, screens: &mut Screens, context: &mut Context) -> bool {
    let is_named_after = |sheet: &Path| {
        let stem = sheet.file_stem().unwrap_or_default().to_string_lossy();
        path.to_string_lossy().starts_with(&format!("{stem}.answers"))
    };
    let named =
        screens.course.sheets().filter(|(_, sheet)| is_named_after(sheet)).last().map(|(unit, _)| unit);
    let at_hand = sheet_at_hand(screens).filter(|_| !path.to_string_lossy().contains(".answers"));
    let Some(unit) = named.or(at_hand) else { return false };
    match Answers::read(text) {
        Ok(answers) => {
            let count = screens.course.workbook(unit).count_in(&answers);
            screens.course.update_answers(unit, Some(Change::Merge(answers)), Errand::Merge(count), context);
            // Work on screen would go on from an answer that has just been replaced.
            if screens.drafts.assignment.take_if(|known| known.address.unit == unit).is_some() {
                screens.practice = None;
            }
            screens.course.turn_to(unit, Some(0));
            screens.stay_on(Tab::Lessons);
            screens.editing = false;
        }
        Err(cause) => context.notify(format!("{}: {cause}.", path.display()), Tone::Bad),
    }
    true
}
