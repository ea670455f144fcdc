//! Opens a file that has been read, or says why not.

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

pub fn open_collection(collection: Collection, screens: &mut Screens, context: &mut AppContext) {
    match screens.sheet_at_hand() {
        Some(unit) => review(unit, collection, screens, context),
        None => refuse(
            format!("To grade {}, open its sheet first", printable(&collection.name)),
            context,
        ),
    }
}

fn review(unit: usize, collection: Collection, screens: &mut Screens, context: &mut AppContext) {
    let Some((path, sheet)) = screens.course.sheet(unit).zip(screens.course.exercises(unit)) else {
        return;
    };
    context.overlay = None;
    screens.open(Opening::Review(path.into(), sheet.clone(), collection), context);
}

pub fn look_at(
    unit: usize,
    path: &Path,
    text: String,
    screens: &mut Screens,
    context: &mut AppContext,
) {
    let name = path.file_name().unwrap_or_default().to_string_lossy().into();
    review(
        unit,
        Collection::of_one(HandedFile::known(vec![name], Content::Text(text))),
        screens,
        context,
    );
}

pub fn open_text(path: &Path, text: &str, screens: &mut Screens, context: &mut AppContext) {
    let mut settings = context.settings;
    if Opening::kind_of(path, text) == FileKind::Answers
        && let Some(unit) = sheet_for(path, screens)
    {
        if settings.host == HostKind::Terminal {
            return look_at(unit, path, text.into(), screens, context);
        }
        // In a browser, this is also how a student's own answers come from another.
        screens.offered = Some((path.into(), text.into()));
        let items = [
            ("look at them, and change nothing", MenuChoice::LookAt(unit)),
            ("they are mine: go on with them here", MenuChoice::Merge(unit)),
        ];
        let items = items.map(|(words, pick)| (Line::text(words), pick));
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

pub fn refuse(cause: String, context: &mut AppContext) {
    match &mut context.overlay {
        Some(Overlay::Prompt { error, .. }) => *error = Some(cause),
        _ => context.notify(format!("{cause}."), Tone::Bad),
    }
}

/// The sheet that an answers file is named after, or the one at hand if it is named after none.
fn sheet_for(answers: &Path, screens: &Screens) -> Option<usize> {
    let name = answers.file_name()?.to_string_lossy();
    let Some((start, _)) = name.rsplit_once(".answers") else { return screens.sheet_at_hand() };
    let stem = |sheet: &Path| sheet.file_stem().unwrap_or_default().to_string_lossy().into_owned();
    let named = screens
        .course
        .sheets()
        .filter(|(_, sheet)| is_named_after(&name, &stem(sheet)) == Some(true));
    let named = named.max_by_key(|(_, sheet)| stem(sheet).len()).map(|(unit, _)| unit);
    // With no number in it, the name is rather a student's than another sheet's.
    named.or_else(|| {
        screens.sheet_at_hand().filter(|_| !start.contains(|sign: char| sign.is_ascii_digit()))
    })
}
