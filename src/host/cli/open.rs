//! `germane [SEQUENT | FILE]`: works out what was given, and opens the screen on it.

use std::io::IsTerminal;
use std::path::{Path, PathBuf};

use super::args::{Common, Prove};
use super::batch::read_sheet;
use super::console::{CommandError, Console, Exit};
use super::prove;
use crate::app::{HostKind, Opening, Settings, Theme};
use crate::course::FileKind;
use crate::host::store::{FileFault, Home, MAX_RESULT_BYTES, collect, is_archive, read_text};
use crate::host::terminal;
use crate::syntax::read;

/// `input` is the first argument, a sequent or a path. `answers` is the second, which may follow a
/// sheet. Together they decide the `Opening`, which is what the screen shows first.
pub fn run(
    input: Option<String>,
    answers: Option<PathBuf>,
    theme: Option<Theme>,
    common: &Common,
    console: Console,
) -> Result<Exit, CommandError> {
    let settings = Settings {
        // The 1 is the number of problems among which the memory is divided.
        limits: common.limits(1),
        flags: common.flags(),
        dialect: common.dialect(),
        charset: console.charset,
        host: HostKind::Terminal,
    };
    let on_screen = std::io::stdout().is_terminal();
    let opening = match (input, answers) {
        (None, _) => Opening::Welcome,
        // A sheet with answers opens for a teacher to look through.
        (Some(sheet), Some(answers)) if means_file(&sheet, common) => {
            review(Path::new(&sheet), &answers, common, console)?
        }
        // Two words of which the first is no file are likely a mistyped command or a split formula.
        (Some(_), Some(_)) => {
            return Err(
                "that is no command, and a formula with spaces needs quotes; see germane --help"
                    .into(),
            );
        }
        (Some(input), None) if means_file(&input, common) => {
            open_file(Path::new(&input), &settings, common, console)?
        }
        // In a pipe, `germane SEQUENT` does what `germane prove SEQUENT` does.
        (Some(sequent), None) if !on_screen => {
            return prove::run(&Prove { sequent, ..Prove::default() }, common, console);
        }
        (Some(sequent), None) => {
            let (problem, notes) = prove::read_sequent(&sequent, common)?;
            Opening::Sequent(problem, notes)
        }
    };
    if !on_screen {
        return Err(
            "the screen needs a terminal; for scripts there are prove, batch, check and bvass"
                .into(),
        );
    }
    let farewell = terminal::run(opening, settings, theme, Home::of_user())
        .map_err(|error| FileFault::new(Path::new("terminal"), error))?;
    if let Some(remark) = farewell {
        console.remark("note", remark);
    }
    Ok(Exit::Yes)
}

/// Decides what the screen starts with for one file. An answers file is shown marked against its
/// sheet, if the sheet is in the same folder.
fn open_file(
    path: &Path,
    settings: &Settings,
    common: &Common,
    console: Console,
) -> Result<Opening, CommandError> {
    if is_archive(path) || path.is_dir() {
        let cause = format!(
            "if it holds a class's answers, name their sheet first: germane SHEET {}",
            path.display()
        );
        return Err(FileFault::new(path, cause).into());
    }
    let text = read_text(path, MAX_RESULT_BYTES)?;
    if Opening::kind_of(path, &text) == FileKind::Answers
        && let Some(sheet) = sheet_beside(path)
    {
        return review(&sheet, path, common, console);
    }
    Ok(Opening::of_file(path, &text, settings).map_err(|cause| FileFault::new(path, cause))?)
}

/// Returns the path of `week1.txt` for that of `week1.answers.txt`, if there is such a file.
fn sheet_beside(answers: &Path) -> Option<PathBuf> {
    let (stem, _) = answers.file_name()?.to_str()?.rsplit_once(".answers")?;
    Some(answers.with_file_name(format!("{stem}.txt"))).filter(|sheet| sheet.is_file())
}

/// Reads a sheet and lists the answers to it, for a teacher to look through.
fn review(
    sheet: &Path,
    answers: &Path,
    common: &Common,
    console: Console,
) -> Result<Opening, CommandError> {
    let (exercises, _) = read_sheet(sheet, common, console)?;
    Ok(Opening::Review(sheet.into(), exercises.into(), collect(answers, common.limits(1).bytes)?))
}

/// Whether an argument names a file, and not a sequent. A name like `proof.json` means a file even
/// if there is none, so that the error says so. A bare word that is also a file's name means the
/// file.
fn means_file(input: &str, common: &Common) -> bool {
    let path = Path::new(input);
    let has_ending = path
        .extension()
        .and_then(|ending| ending.to_str())
        .is_some_and(|ending| ending.chars().all(char::is_alphanumeric));
    let is_sequent = || read(input, common.dialect()).is_ok();
    // A text with an arrow is a sequent even if it cannot be read, and gets a syntax error.
    let has_arrow = input.contains(['>', '→']);
    path.is_file() || ((has_ending || path.exists()) && !has_arrow && !is_sequent())
}
