//! The command line: arguments in, results on standard output, notes and errors on standard error.
//!
//! `args` declares the commands, and each has a file with a function `run`: `prove`, `batch`,
//! `logics`, `exercises`, `check`, `grade` and `bvass`. With no command, `open` starts the screen.
//! They all write through `console`, and exports go through `destination`.
//!
//! `batch` has three helpers: `lookahead` reads the start of the sheet, `pipeline` shares its lines
//! among threads, and `rows` answers each.

mod args;
mod batch;
mod bvass;
mod check;
mod console;
mod destination;
mod exercises;
mod grade;
mod logics;
mod lookahead;
mod open;
mod pipeline;
mod prove;
mod rows;

use std::process::ExitCode;

use clap::{CommandFactory, Parser};

use args::{Arguments, Command};
use console::{CommandError, Console, Exit};

use crate::host::terminal::find_theme;

/// Runs the `germane` command on this process's arguments.
pub fn run() -> ExitCode {
    let arguments = Arguments::try_parse().unwrap_or_else(|error| {
        // `germane a -> b` arrives as `a` and `-`.
        if error.use_stderr() && std::env::args_os().next_back().is_some_and(|last| last == "-") {
            Console { charset: <_>::default() }
                .remark("note", "a shell cuts an unquoted a -> b at the >, so quote the formula");
        }
        error.exit()
    });
    let console = Console { charset: arguments.common.charset() };
    let exit = dispatch(arguments, console).unwrap_or_else(|failure| match failure {
        // The reader has all that it wanted.
        CommandError::ClosedPipe => Exit::Yes,
        CommandError::Message(exit, message) => {
            console.remark("error", &message);
            exit
        }
    });
    ExitCode::from(exit as u8)
}

/// Runs the command that the arguments name.
fn dispatch(
    Arguments { command, input, answers, common }: Arguments,
    console: Console,
) -> Result<Exit, CommandError> {
    // A bad theme is a mistake in any command, and better heard of now than when the class is
    // waiting.
    let theme = common.theme.as_deref().map(find_theme).transpose()?;
    match command {
        None => open::run(input, answers, theme, &common, console),
        Some(_) if input.is_some() => {
            Err("give either a sequent or a command; see germane --help".into())
        }
        Some(Command::Prove(arguments)) => prove::run(&arguments, &common, console),
        Some(Command::Batch(arguments)) => batch::run(&arguments, &common, console),
        Some(Command::Logics(arguments)) => logics::run(&arguments, &common, console),
        Some(Command::Exercises(arguments)) => exercises::run(&arguments, &common, console),
        Some(Command::Check { file }) => check::run(&file, &common, console),
        Some(Command::Grade(arguments)) => grade::run(&arguments, &common, console),
        Some(Command::Bvass(command)) => bvass::run(&command, &common, console),
        Some(Command::Completions { shell }) => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Arguments::command(), "germane", &mut script);
            console.print(&String::from_utf8_lossy(&script)).map(|()| Exit::Yes)
        }
    }
}
