//! `germane [SEQUENT | FILE]`: works out what was given, and opens the screen on it.

use std::io::IsTerminal;
use std::path::Path;

use super::args::{Common, Prove};
use super::console::{CommandError, Console, Exit};
use super::prove;
use crate::app::{Host, Opening, Settings, Theme};
use crate::store::{FileFault, Home, MAX_RESULT_BYTES, read_text};
use crate::syntax::read;
use crate::terminal;

pub fn run(
    input: Option<String>,
    theme: Option<Theme>,
    common: &Common,
    console: Console,
) -> Result<Exit, CommandError> {
    let settings = Settings {
        limits: common.limits(1),
        flags: common.flags(),
        dialect: common.dialect(),
        charset: console.charset,
        host: Host::Terminal,
    };
    let on_screen = std::io::stdout().is_terminal();
    let opening = match input {
        None => Opening::Welcome,
        Some(input) if is_file(&input, common) => {
            let path = Path::new(&input);
            let opening = Opening::of_file(path, &read_text(path, MAX_RESULT_BYTES)?, &settings);
            opening.map_err(|cause| FileFault::new(path, cause))?
        }
        Some(sequent) if !on_screen => {
            return prove::run(&Prove { sequent, ..Prove::default() }, common, console);
        }
        Some(sequent) => {
            let (problem, notes) = prove::read_sequent(&sequent, common)?;
            Opening::Sequent(problem, notes)
        }
    };
    if !on_screen {
        return Err("the screen needs a terminal; for scripts there are prove, batch, check and bvass".into());
    }
    let farewell = terminal::run(opening, settings, theme, Home::of_user())
        .map_err(|error| FileFault::new(Path::new("terminal"), error))?;
    if let Some(remark) = farewell {
        console.remark("note", remark);
    }
    Ok(Exit::Yes)
}

/// A name like `proof.json` means a file even if there is none, so that the error says so. A bare word that
/// is also a file's name means the file.
fn is_file(input: &str, common: &Common) -> bool {
    let path = Path::new(input);
    let has_ending = path
        .extension()
        .and_then(|ending| ending.to_str())
        .is_some_and(|ending| ending.chars().all(char::is_alphanumeric));
    let is_sequent = || read(input, common.dialect()).is_ok();
    path.is_file() || ((has_ending || path.exists()) && !input.contains(['>', '→']) && !is_sequent())
}
