//! Reads the start of a stream before any of it is answered, without ever holding up a slow writer.
//!
//! An option may stand anywhere in a sheet, so `batch` wants to see all of a short sheet first. But
//! a program at the other end of a pipe may wait for an answer before it writes on. So the *start*
//! ends at the first pause, or after `MOST_BYTES`. A read cannot time out, but waiting on a channel
//! can. Therefore a thread does the reading, and sends each line over a channel.

use std::io;
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use crate::host::store::LineReader;

/// The start ends after this many bytes. Any sheet for a class is shorter.
const MOST_BYTES: u64 = 1 << 20;

/// A writer that is silent for this long is taken to be waiting for an answer.
const PAUSE: Duration = Duration::from_millis(50);

enum FromReadingThread {
    Line(io::Result<String>),
    /// The thread's last message, which hands the reader back. It is not sent after an error.
    Rest(LineReader),
}

/// What is left of a stream after its start.
pub struct RestOfStream {
    receiver: Receiver<FromReadingThread>,
    /// An error that was met within the start. It is the next item.
    error: Option<io::Error>,
    /// The reader, once the thread has handed it back.
    pub lines: Option<LineReader>,
}

/// Returns the lines of the start, and the rest of the stream. With `may_pause`, the start also
/// ends at the first pause after a line.
pub fn look_ahead(mut lines: LineReader, may_pause: bool) -> (Vec<String>, RestOfStream) {
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || {
        while lines.bytes_read < MOST_BYTES {
            let Some(line) = lines.next() else { break };
            let has_failed = line.is_err();
            if sender.send(FromReadingThread::Line(line)).is_err() || has_failed {
                return;
            }
        }
        _ = sender.send(FromReadingThread::Rest(lines));
    });
    let mut start = Vec::new();
    let mut rest = RestOfStream { receiver, error: None, lines: None };
    while rest.error.is_none() && rest.lines.is_none() {
        let patience = if may_pause && !start.is_empty() { PAUSE } else { Duration::MAX };
        match rest.receiver.recv_timeout(patience) {
            Ok(FromReadingThread::Line(Ok(line))) => start.push(line),
            Ok(FromReadingThread::Line(Err(error))) => rest.error = Some(error),
            Ok(FromReadingThread::Rest(lines)) => rest.lines = Some(lines),
            Err(_) => break,
        }
    }
    (start, rest)
}

impl Iterator for RestOfStream {
    type Item = io::Result<String>;

    fn next(&mut self) -> Option<io::Result<String>> {
        if let Some(error) = self.error.take() {
            return Some(Err(error));
        }
        if self.lines.is_none() {
            match self.receiver.recv().ok()? {
                FromReadingThread::Line(line) => return Some(line),
                FromReadingThread::Rest(lines) => self.lines = Some(lines),
            }
        }
        self.lines.as_mut()?.next()
    }
}
