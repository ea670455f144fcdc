//! Standard output and standard error, exit codes, and the ways a command can fail.

use std::fmt::Display;
use std::io::{self, Write};

use crate::prover::decide::Verdict;
use crate::syntax::Charset;

/// The exit code of the process.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    /// The sequent is provable, the work is checked, or the command has simply succeeded.
    Yes = 0,
    /// The sequent is unprovable, or the work is rejected.
    No = 1,
    BadInput = 2,
    /// A limit was reached before the answer, or the work is unfinished.
    Unknown = 3,
}

impl From<Verdict> for Exit {
    fn from(verdict: Verdict) -> Self {
        match verdict {
            Verdict::Provable => Self::Yes,
            Verdict::Unprovable => Self::No,
            Verdict::Unknown => Self::Unknown,
        }
    }
}

/// Why a command ended early. `?` turns any error that can be displayed into a `Message` with the
/// code for bad input.
#[derive(Debug)]
pub enum CommandError {
    /// The process prints this message, and ends with this code.
    Message(Exit, String),
    /// The reader of standard output has gone, as `head` does. That is no failure.
    ClosedPipe,
}

impl CommandError {
    /// Classifies an error in writing to standard output.
    pub fn of_output(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => format!("the output cannot be written: {error}").into(),
        }
    }
}

impl<E: Display> From<E> for CommandError {
    fn from(error: E) -> Self {
        Self::Message(Exit::BadInput, error.to_string())
    }
}

/// Writes to standard output and standard error.
#[derive(Clone, Copy)]
pub struct Console {
    pub charset: Charset,
}

impl Console {
    /// Writes to standard output, and flushes it.
    pub fn print(self, text: &str) -> Result<(), CommandError> {
        let mut out = io::stdout().lock();
        out.write_all(text.as_bytes()).and_then(|()| out.flush()).map_err(CommandError::of_output)
    }

    /// Like `print`, but a closed pipe is no error, so that the exit code still gives the verdict.
    pub fn print_verdict(self, text: &str) -> Result<(), CommandError> {
        match self.print(text) {
            Err(CommandError::ClosedPipe) => Ok(()),
            printed => printed,
        }
    }

    /// Writes `kind: message` to standard error. A failure is ignored, since nobody is left to
    /// tell.
    pub fn remark(self, kind: &str, message: &str) {
        // Only the first line is prose; a quotation of the input below it has to keep its columns.
        let (first, rest) = message.split_at(message.find('\n').unwrap_or(message.len()));
        _ = writeln!(io::stderr(), "{kind}: {}{rest}", self.charset.fit(first));
    }
}
