//! Standard output and standard error, exit codes, and the ways a command can fail.

use std::fmt::Display;
use std::io::{self, Write};

use crate::prover::decide::Verdict;
use crate::syntax::Charset;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Exit {
    Yes = 0,
    No = 1,
    BadInput = 2,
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

#[derive(Debug)]
pub enum CommandError {
    Message(Exit, String),
    ClosedPipe,
}

impl CommandError {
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

#[derive(Clone, Copy)]
pub struct Console {
    pub charset: Charset,
}

impl Console {
    pub fn print(self, text: &str) -> Result<(), CommandError> {
        let mut out = io::stdout().lock();
        out.write_all(text.as_bytes()).and_then(|()| out.flush()).map_err(CommandError::of_output)
    }

    /// Like `print`, for a command whose exit code still matters to a reader that has stopped reading.
    pub fn print_verdict(self, text: &str) -> Result<(), CommandError> {
        match self.print(text) {
            Err(CommandError::ClosedPipe) => Ok(()),
            printed => printed,
        }
    }

    /// If standard error is gone there is nobody left to tell.
    pub fn remark(self, kind: &str, message: &str) {
        // Only the first line is prose; a quotation of the input below it has to keep its columns.
        let (first, rest) = message.split_at(message.find('\n').unwrap_or(message.len()));
        _ = writeln!(io::stderr(), "{kind}: {}{rest}", self.charset.fit(first));
    }
}
