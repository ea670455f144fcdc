//! Opens the dialogs for saving, exporting and opening, and acts on what is chosen in any dialog.
//!
//! Writing a file takes several events. A prompt asks for the path, and the host probes it. Then
//! [`write_file`] asks before overwriting, a job makes the text, and `Drafts::deliver` hands that
//! to the host.
//!
//! An open dialog is an `Overlay`. *Unsaved work* is what can be recovered from safety copies, and
//! a *kept sheet* is one that a browser has stored in an earlier run. A *unit* is one entry of the
//! Lessons tab, such as a lesson or a teacher's sheet, and is known by its index there.
//! `screens.drafts` knows where work is saved, and its `assignment` is the exercise that the work
//! by hand answers.

use super::action::{Action, Tab};
use super::context::AppContext;
use super::drafts::WriteTarget;
use super::effect::{Effect, FollowUp, Operation, Reply};
use super::files::{look_at, refuse};
use super::host_kind::{HostKind, Tool};
use super::opening::Opening;
use super::overlay::{MenuChoice, OutputKind, Overlay, PromptPurpose};
use super::screen::{Exporter, NOTHING_TO_WRITE, Practice};
use super::screens::Screens;
use super::widget::Field;
use super::work_version::WorkVersion;
use super::{homework, sharing, switches};
use crate::output::{Format, Line, Tone};

/// Tells the user at the start that an earlier run has left unsaved work, if it has.
pub fn offer_unsaved(screens: &Screens, context: &mut AppContext) {
    if screens.drafts.unsaved.is_empty() {
        return;
    }
    // Over the input line the menu opens at once. Anything else that is open is not covered.
    if screens.editing {
        offer_open(screens, context);
    } else {
        context.notify(
            "There is unsaved work from an earlier run. Press O to recover it.",
            Tone::Unsure,
        );
    }
}

/// Opens the menu of kept sheets and unsaved work, or with none of these asks for a file.
pub fn offer_open(screens: &Screens, context: &mut AppContext) {
    if !screens.has_kept_work() {
        return ask(PromptPurpose::Open, screens, context);
    }
    let mut items = Vec::new();
    for (place, sheet) in screens.closed_sheets().enumerate() {
        let label = Line::text(format!("sheet    {}", sheet.display()));
        items.push((label, MenuChoice::Reopen(place)));
    }
    for (place, unsaved) in screens.drafts.unsaved.iter().enumerate() {
        let name = match Opening::of_work(&unsaved.text, None, &context.settings) {
            Ok(Opening::Draft(version, _)) => version.problem().shown(context.settings.charset),
            _ => "(damaged)".into(),
        };
        items.push((Line::text("recover  ").and(name, Tone::Formula), MenuChoice::Recover(place)));
    }
    items.push((Line::text("open a file…"), MenuChoice::Ask(PromptPurpose::Open)));
    let title = if context.settings.host == HostKind::Browser {
        "Kept in this browser"
    } else {
        "Unsaved work"
    };
    context.overlay = Some(Overlay::menu(title, items));
}

/// Asks where to save what the current tab shows. Homework is saved already, so a terminal says
/// where, and a browser downloads it.
pub fn offer_save(screens: &mut Screens, context: &mut AppContext) {
    // An assignment *is behind* if the last write to its answers file failed. The work is then
    // saved like any other.
    if let Some(assignment) = &screens.drafts.assignment
        && screens.tab == Tab::Practice
        && !assignment.is_behind
        && let Some(path) = screens.course.file_to_hand_in(assignment.address)
    {
        if context.settings.host == HostKind::Browser {
            return sharing::use_tool(Tool::Answers, screens, context);
        }
        let words = format!(
            "Every move is saved already, in {}. That is the file to hand in.",
            path.display()
        );
        context.notify(words, Tone::Good);
    } else if exporter(OutputKind::Saved, screens, context).is_some() {
        ask(PromptPurpose::Write(OutputKind::Saved), screens, context);
    }
}

/// Opens the menu of export formats, if the current tab has something to export.
pub fn offer_exports(screens: &mut Screens, context: &mut AppContext) {
    // Text stands for every format here. If there is nothing to export, `exporter` says why.
    if exporter(OutputKind::Export(Format::Text), screens, context).is_none() {
        return;
    }
    let file = |format| MenuChoice::Ask(PromptPurpose::Write(OutputKind::Export(format)));
    let items = [
        ("SVG, for a slide", file(Format::Svg)),
        ("HTML, a page for a course's website", file(Format::Html)),
        ("LaTeX, a whole document", file(Format::Latex)),
        ("LaTeX, a fragment to paste", file(Format::LatexFragment)),
        ("beamer, a deck of slides", file(Format::Beamer)),
        ("text", file(Format::Text)),
        ("copy the text to the clipboard", MenuChoice::Copy(Format::Text)),
        ("copy the LaTeX fragment to the clipboard", MenuChoice::Copy(Format::LatexFragment)),
    ];
    let items = items.map(|(name, choice)| (Line::text(name), choice));
    context.overlay = Some(Overlay::menu("Export this view", items.into()));
}

/// Opens a prompt. To open a file, a browser shows its own picker instead.
pub fn ask(purpose: PromptPurpose, screens: &Screens, context: &mut AppContext) {
    if (purpose, context.settings.host) == (PromptPurpose::Open, HostKind::Browser) {
        return context.effects.push(Effect::PickFile);
    }
    // Work that has been saved is offered its old path, if the path has the ending that this kind
    // of work needs.
    let suggestion = match (purpose, &screens.drafts.saved) {
        (PromptPurpose::Write(OutputKind::Saved), Some((path, _)))
            if screens.tab == Tab::Practice
                && path
                    .extension()
                    .is_some_and(|known| known == ending(OutputKind::Saved, screens)) =>
        {
            path.display().to_string()
        }
        (PromptPurpose::Write(output), _) => format!("proof.{}", ending(output, screens)),
        (PromptPurpose::Open | PromptPurpose::Cut, _) => String::new(),
    };
    context.overlay =
        Some(Overlay::Prompt { purpose, field: Field::suggesting(&suggestion), error: None });
}

/// Carries out an action in a dialog. The caller has taken the dialog out of the context, so an
/// early `return` closes it, and otherwise it is put back.
pub fn act(mut overlay: Overlay, action: Action, screens: &mut Screens, context: &mut AppContext) {
    match (&mut overlay, action) {
        // Declining to overwrite leads back to the prompt, for another name.
        (Overlay::Overwrite(output, path), Action::Back) => {
            let field = Field::new(&path.display().to_string());
            overlay =
                Overlay::Prompt { purpose: PromptPurpose::Write(*output), field, error: None };
        }
        (_, Action::Back) => return,
        (Overlay::Text { scroll, .. }, _) => scroll.scroll(action),
        (Overlay::Explore(_, explorer), _) => explorer.act(action, &context.jobs),
        (Overlay::Overwrite(output, path), Action::Enter) => {
            let target = WriteTarget::OldFile(path.clone(), saved_draft(*output, screens));
            return write(*output, target, screens, context);
        }
        // The student agrees to have help recorded. `waiting` is the action that asked for the
        // help, and is performed once the record is written.
        (&mut Overlay::Reveal(address, _, help, waiting), Action::Enter) => {
            return homework::record_help(address, help, Some(waiting), screens, context);
        }
        (Overlay::Menu { items, cursor, .. }, _) => {
            // The cursor moves, and reports Enter or a click on the selected item as a choice.
            let is_chosen = cursor.act(action, items.len());
            let (_, selected) = items[cursor.selected];
            if is_chosen {
                return choose(selected, screens, context);
            }
            // Only an item that offers unsaved work can be deleted.
            if let MenuChoice::Recover(place) = selected
                && action == Action::Delete
            {
                return discard(place, screens, context);
            }
        }
        // This prompt asks for the lemma of a cut. All the others, below, ask for a path.
        (Overlay::Prompt { purpose: PromptPurpose::Cut, field, error }, Action::Enter) => {
            let Some(tree) = screens.practice.as_mut().and_then(Practice::tree) else { return };
            match tree.cut(field.text().trim()) {
                Ok(_) => return,
                Err(cause) => *error = Some(cause),
            }
        }
        // A lone `-`, which commands take for a standard stream, is no file's name either.
        (Overlay::Prompt { field, error, .. }, Action::Enter)
            if ["", "-"].contains(&field.text().trim()) =>
        {
            *error = Some("Type the name of a file.".into());
        }
        // The prompt stays until the host has answered.
        (Overlay::Prompt { purpose, field, .. }, Action::Enter) => {
            let path = screens.drafts.path_of(field.text().trim());
            if let PromptPurpose::Write(output) = *purpose {
                context.store(
                    Operation::Probe { path, ending: ending(output, screens) },
                    FollowUp::Write(output),
                );
            } else {
                context.store(Operation::Read { path: path.clone() }, FollowUp::Open(path));
            }
        }
        _ => {}
    }
    context.overlay = Some(overlay);
}

/// Goes on once the host has probed the path to write to.
pub fn write_file(
    output: OutputKind,
    reply: Result<Reply, String>,
    screens: &mut Screens,
    context: &mut AppContext,
) {
    match reply {
        Ok(Reply::Taken(path)) => context.overlay = Some(Overlay::Overwrite(output, path)),
        Ok(Reply::Vacant(path)) => {
            context.overlay = None;
            let target = WriteTarget::NewFile(path, saved_draft(output, screens));
            write(output, target, screens, context);
        }
        Ok(_) => {}
        Err(cause) => refuse(cause, context),
    }
}

/// Does what an item of a menu stands for.
fn choose(choice: MenuChoice, screens: &mut Screens, context: &mut AppContext) {
    match choice {
        MenuChoice::Ask(purpose) => ask(purpose, screens, context),
        MenuChoice::Logic(logic) => switches::switch_logic(logic, screens, context),
        MenuChoice::Copy(format) => {
            write(OutputKind::Export(format), WriteTarget::Clipboard, screens, context)
        }
        MenuChoice::Recover(place) => recover(place, screens, context),
        // The user has opened an answers file to the sheet `unit`, which waits in `offered`. It is
        // either shown read only, or merged into the user's own answers.
        MenuChoice::LookAt(unit) | MenuChoice::Merge(unit) => {
            let Some((path, text)) = screens.offered.take() else { return };
            if choice == MenuChoice::LookAt(unit) {
                look_at(unit, &path, text, screens, context);
            } else {
                sharing::merge(unit, &path, &text, screens, context);
            }
        }
        MenuChoice::Reopen(place) => {
            if let Some(path) = screens.closed_sheets().nth(place) {
                context.store(Operation::Read { path: path.clone() }, FollowUp::Open(path.clone()));
            }
        }
    }
}

/// Opens the work that has this index in `Drafts::unsaved`. Its safety copy becomes that of the
/// current work.
pub fn recover(place: usize, screens: &mut Screens, context: &mut AppContext) {
    match Opening::of_work(&screens.drafts.unsaved[place].text, None, &context.settings) {
        Ok(opening) => {
            let copy = screens.drafts.unsaved.remove(place);
            screens.open(opening, context);
            screens.drafts.copy = Some(copy);
        }
        Err(fault) => context.notify(format!("It cannot be recovered: {fault}"), Tone::Bad),
    }
}

/// Deletes the work that has this index in `Drafts::unsaved`, and shows the menu again if anything
/// is left.
fn discard(place: usize, screens: &mut Screens, context: &mut AppContext) {
    let copy = screens.drafts.unsaved.remove(place);
    context.store(Operation::DiscardCopy(copy.id), FollowUp::Nothing);
    if screens.has_kept_work() {
        offer_open(screens, context);
    }
}

/// Starts the job that makes the text of an output.
fn write(output: OutputKind, target: WriteTarget, screens: &mut Screens, context: &mut AppContext) {
    if let Some(exporter) = exporter(output, screens, context) {
        screens.drafts.write(exporter, target, context);
    }
}

/// How to write what the current tab shows. If there is nothing to write, a notice says why, and
/// the result is `None`.
pub fn exporter(
    output: OutputKind,
    screens: &mut Screens,
    context: &mut AppContext,
) -> Option<Exporter> {
    let exporter = screens
        .current()
        .ok_or(NOTHING_TO_WRITE)
        .and_then(|screen| screen.exporter(output, context.settings));
    if let Err(cause) = &exporter {
        context.notify(cause, Tone::Text);
    }
    exporter.ok()
}

/// The work by hand, if this output saves it.
fn saved_draft(output: OutputKind, screens: &Screens) -> Option<WorkVersion> {
    if output != OutputKind::Saved || screens.tab != Tab::Practice {
        return None;
    }
    screens.practice.as_ref().map(Practice::shown_work)
}

/// The ending of the file's name for an output, without its dot.
fn ending(output: OutputKind, screens: &Screens) -> &'static str {
    // Results, sequent proofs and tableaux are saved as JSON, and Fitch proofs and countermodels as
    // text. The remaining exports are kinds of LaTeX.
    match (output, saved_draft(output, screens)) {
        (OutputKind::Saved, None | Some(WorkVersion::Tree(_) | WorkVersion::Tableau(_))) => "json",
        (OutputKind::Saved | OutputKind::Export(Format::Text), _) => "txt",
        (OutputKind::Export(Format::Svg), _) => "svg",
        (OutputKind::Export(Format::Html), _) => "html",
        (OutputKind::Export(_), _) => "tex",
    }
}
