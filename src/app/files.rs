//! Opens a file that the host has read, or says why it cannot be opened.
//!
//! Most files stand alone, and `Opening::of_file` reads them. An answers file, or a *collection* of
//! them from a folder or a zip, makes sense only beside a sheet that is open already.
//!
//! A *unit* is one entry of the Lessons tab, such as a lesson or a teacher's sheet, and is known by
//! its index there. The sheet *at hand* is the one on screen, or else the one that was opened last.
//! A *review* is the screen that shows handed-in answers marked against their sheet.

use std::path::Path;

use super::context::AppContext;
use super::effect::Reply;
use super::host_kind::HostKind;
use super::opening::Opening;
use super::overlay::{MenuChoice, Overlay};
use super::screens::Screens;
use crate::course::{Collection, Content, FileKind, HandedFile, is_named_after};
use crate::output::{Line, Tone};
use crate::syntax::{Dialect, printable};

/// Opens what the host has replied to `Operation::Read`.
pub fn open_file(
    path: &Path,
    reply: Result<Reply, String>,
    screens: &mut Screens,
    context: &mut AppContext,
) {
    match reply {
        Ok(Reply::Text(text)) => open_text(path, &text, screens, context),
        Ok(Reply::Collection(collection)) => open_collection(collection, screens, context),
        Ok(_) => {}
        Err(cause) => refuse(cause, context),
    }
}

/// Grades a class's files against the sheet at hand.
pub fn open_collection(collection: Collection, screens: &mut Screens, context: &mut AppContext) {
    match screens.sheet_at_hand() {
        Some(unit) => review(unit, collection, screens, context),
        None => refuse(
            format!("To grade {}, open its sheet first", printable(&collection.name)),
            context,
        ),
    }
}

/// Opens the review of some files, against the sheet of a unit.
fn review(unit: usize, collection: Collection, screens: &mut Screens, context: &mut AppContext) {
    let Some((path, sheet)) = screens.course.sheet_path(unit).zip(screens.course.sheet(unit))
    else {
        return;
    };
    context.overlay = None;
    screens.open(Opening::Review(path.into(), sheet.clone(), collection), context);
}

/// Opens the review of one answers file, which leaves the user's own answers alone.
pub fn look_at(
    unit: usize,
    path: &Path,
    text: String,
    screens: &mut Screens,
    context: &mut AppContext,
) {
    let name = path.file_name().unwrap_or_default().to_string_lossy().into();
    let file = HandedFile::known(vec![name], Content::Text(text));
    review(unit, Collection::of_one(file), screens, context);
}

/// Opens a file of any kind, given its text.
pub fn open_text(path: &Path, text: &str, screens: &mut Screens, context: &mut AppContext) {
    let mut settings = context.settings;
    if Opening::kind_of(path, text) == FileKind::Answers
        && let Some(unit) = sheet_for(path, screens)
    {
        if settings.host == HostKind::Terminal {
            return look_at(unit, path, text.into(), screens, context);
        }
        // In a browser, this is also how a student's own answers come from another device.
        screens.offered = Some((path.into(), text.into()));
        let items = [
            ("look at them, and change nothing", MenuChoice::LookAt(unit)),
            ("they are mine: go on with them here", MenuChoice::Merge(unit)),
        ];
        let items = items.map(|(words, choice)| (Line::text(words), choice));
        context.overlay = Some(Overlay::menu("This file has answers to the sheet", items.into()));
        return;
    }
    if settings.host == HostKind::Browser {
        // A sheet has to read the same after a reload, and as `grade` reads it.
        settings.dialect = Dialect { brackets: settings.dialect.brackets, ..Dialect::default() };
    }
    match Opening::of_file(path, text, &settings) {
        Ok(opening) => {
            context.overlay = None;
            screens.open(opening, context);
        }
        Err(cause) => {
            refuse(format!("{}: {cause}", printable(&path.display().to_string())), context)
        }
    }
}

/// Says why a file cannot be used: in the prompt if one is open, so that the path can be corrected,
/// and else in a notice.
pub fn refuse(cause: String, context: &mut AppContext) {
    match &mut context.overlay {
        Some(Overlay::Prompt { error, .. }) => *error = Some(cause),
        _ => context.notify(format!("{cause}."), Tone::Bad),
    }
}

/// The unit of the sheet that an answers file is for: the one that it is named after, or else the
/// one at hand.
fn sheet_for(answers: &Path, screens: &Screens) -> Option<usize> {
    let name = answers.file_name()?.to_string_lossy();
    let Some((start, _)) = name.rsplit_once(".answers") else { return screens.sheet_at_hand() };
    let stem = |sheet: &Path| sheet.file_stem().unwrap_or_default().to_string_lossy().into_owned();
    let named = screens
        .course
        .sheets()
        .filter(|(_, sheet)| is_named_after(&name, &stem(sheet)) == Some(true));
    // If several sheets' names fit, the longest is the most specific.
    if let Some((unit, _)) = named.max_by_key(|(_, sheet)| stem(sheet).len()) {
        return Some(unit);
    }
    // A name with a number, such as `week2.answers.txt`, is probably that of a sheet which is not
    // open. A name without a number, such as `ann.answers.txt`, is rather a student's.
    if start.contains(|sign: char| sign.is_ascii_digit()) { None } else { screens.sheet_at_hand() }
}
