//! Reads the start of a stream before any of it is answered, without ever holding up a slow writer.

use std::io;
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use crate::host::store::LineReader;

/// Any sheet for a class is shorter.
const MOST_BYTES: u64 = 1 << 20;

enum Sent {
    Line(io::Result<String>),
    /// The reader itself, once the start has been read.
    Rest(LineReader),
}

/// What is left of a stream after its start.
pub struct Rest {
    sent: Receiver<Sent>,
    error: Option<io::Error>,
    pub lines: Option<LineReader>,
}

/// The lines that are there at once, and the rest. Someone may be waiting for an answer before they write
/// on, so with `may_pause`, a pause ends the start.
pub fn look_ahead(mut lines: LineReader, may_pause: bool) -> (Vec<String>, Rest) {
    let (send, sent) = mpsc::channel();
    std::thread::spawn(move || {
        while lines.bytes_read < MOST_BYTES {
            let Some(line) = lines.next() else { break };
            let has_failed = line.is_err();
            if send.send(Sent::Line(line)).is_err() || has_failed {
                return;
            }
        }
        _ = send.send(Sent::Rest(lines));
    });
    let mut start = Vec::new();
    let mut rest = Rest { sent, error: None, lines: None };
    while rest.error.is_none() && rest.lines.is_none() {
        let patience =
            if may_pause && !start.is_empty() { Duration::from_millis(50) } else { Duration::MAX };
        match rest.sent.recv_timeout(patience) {
            Ok(Sent::Line(Ok(line))) => start.push(line),
            Ok(Sent::Line(Err(error))) => rest.error = Some(error),
            Ok(Sent::Rest(lines)) => rest.lines = Some(lines),
            Err(_) => break,
        }
    }
    (start, rest)
}

impl Iterator for Rest {
    type Item = io::Result<String>;

    fn next(&mut self) -> Option<io::Result<String>> {
        if let Some(error) = self.error.take() {
            return Some(Err(error));
        }
        if self.lines.is_none() {
            match self.sent.recv().ok()? {
                Sent::Line(line) => return Some(line),
                Sent::Rest(lines) => self.lines = Some(lines),
            }
        }
        self.lines.as_mut()?.next()
    }
}
