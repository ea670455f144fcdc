//! The one place where bytes become text: UTF-8, UTF-16, Windows-1252 or RTF, with any line ends.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;

use encoding_rs::WINDOWS_1252;
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::encoding::unmarked_utf16;
use super::rtf;
use crate::support::budget::Stop;
use crate::syntax::printable;

pub const MAX_RESULT_BYTES: usize = 512 << 20;

/// A file that could not be read or written.
#[derive(Debug, thiserror::Error)]
#[error("{}: {cause}", printable(path))]
pub struct FileFault {
    path: String,
    pub(super) cause: String,
    is_too_long: bool,
}

impl FileFault {
    pub fn new(path: &Path, cause: impl ToString) -> Self {
        let path = if path == Path::new("-") {
            "standard input".into()
        } else {
            path.display().to_string()
        };
        let cause = cause.to_string();
        Self {
            path,
            cause: cause.split(" (os error").next().unwrap_or_default().to_owned(),
            is_too_long: false,
        }
    }
}

/// The lines of a file, read as they arrive.
pub struct LineReader {
    reader: Box<dyn BufRead + Send>,
    /// A longer line is cut just past this, which is enough for its reader to refuse it.
    most_bytes: usize,
    after_return: bool,
    pub bytes_read: u64,
    /// Whether some line was not UTF-8, and so was taken for Windows-1252.
    pub guessed: bool,
}

/// What to do at a line that is too long.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Overlong {
    SkipTheRest,
    Stop,
}

impl LineReader {
    /// `-` is standard input.
    pub fn open(path: &Path, most_bytes: usize) -> Result<Self, FileFault> {
        let source: io::Result<Box<dyn Read + Send>> = if path == Path::new("-") {
            Ok(Box::new(io::stdin()))
        } else {
            File::open(path).map(|file| Box::new(file) as _)
        };
        source
            .and_then(|source| Self::new(source, most_bytes))
            .map_err(|error| FileFault::new(path, error))
    }

    fn new(source: Box<dyn Read + Send>, most_bytes: usize) -> io::Result<Self> {
        let mut source = BufReader::new(source);
        if source.fill_buf()?.starts_with(rtf::START) {
            source = BufReader::new(Box::new(io::Cursor::new(whole_rtf(source)?)));
        }
        let unmarked = unmarked_utf16(source.fill_buf()?);
        let mut decoder = DecodeReaderBytesBuilder::new();
        decoder.encoding(unmarked).utf8_passthru(true).strip_bom(true);
        let reader = Box::new(BufReader::new(decoder.build(source)));
        Ok(Self { reader, most_bytes, after_return: false, bytes_read: 0, guessed: false })
    }

    fn line(&mut self, overlong: Overlong) -> io::Result<Option<String>> {
        let mut bytes = Vec::new();
        loop {
            let buffer = self.reader.fill_buf()?;
            if buffer.is_empty() && bytes.is_empty() {
                return Ok(None);
            }
            let start = usize::from(
                std::mem::take(&mut self.after_return) && buffer.first() == Some(&b'\n'),
            );
            let length = buffer[start..].iter().position(|&byte| byte == b'\n' || byte == b'\r');
            let end = length.map_or(buffer.len(), |length| start + length);
            let room = (self.most_bytes + 1).saturating_sub(bytes.len());
            bytes.extend_from_slice(&buffer[start..end.min(start.saturating_add(room))]);
            self.after_return = buffer.get(end) == Some(&b'\r');
            let finished =
                length.is_some() || buffer.is_empty() || (room == 0 && overlong == Overlong::Stop);
            let consumed = end + usize::from(length.is_some());
            self.reader.consume(consumed);
            self.bytes_read += consumed as u64;
            if finished {
                break;
            }
        }
        Ok(Some(String::from_utf8(bytes).unwrap_or_else(|error| {
            self.guessed = true;
            WINDOWS_1252.decode_without_bom_handling(error.as_bytes()).0.into_owned()
        })))
    }
}

fn whole_rtf(source: impl Read) -> io::Result<String> {
    const MOST_BYTES: usize = 64 << 20;
    let mut bytes = Vec::new();
    source.take(MOST_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > MOST_BYTES {
        return Err(io::Error::other("it is RTF, and longer than the limit of 64 MiB"));
    }
    Ok(rtf::text_of(&bytes))
}

impl Iterator for LineReader {
    type Item = io::Result<String>;

    fn next(&mut self) -> Option<io::Result<String>> {
        self.line(Overlong::SkipTheRest).transpose()
    }
}

/// A whole file, with `\n` between its lines. `most_bytes` is a whole number of MiB.
pub fn read_text(path: &Path, most_bytes: usize) -> Result<String, FileFault> {
    joined(LineReader::open(path, most_bytes)?, path)
}

/// Like `read_text`, for a file that is in memory already.
pub fn decode(path: &Path, bytes: Vec<u8>, most_bytes: usize) -> Result<String, FileFault> {
    let lines = LineReader::new(Box::new(io::Cursor::new(bytes)), most_bytes);
    joined(lines.map_err(|error| FileFault::new(path, error))?, path)
}

fn joined(mut lines: LineReader, path: &Path) -> Result<String, FileFault> {
    let most_bytes = lines.most_bytes;
    let mut text: Option<String> = None;
    while let Some(line) =
        lines.line(Overlong::Stop).map_err(|error| FileFault::new(path, error))?
    {
        let joined = text.map(|text| text + "\n" + &line).unwrap_or(line);
        if joined.len() > most_bytes {
            let cause = format!("it is longer than the limit of {} MiB", most_bytes >> 20);
            return Err(FileFault { is_too_long: true, ..FileFault::new(path, cause) });
        }
        text = Some(joined);
    }
    Ok(text.unwrap_or_default())
}

/// Like `read_text`, but a file that takes more than `room` is out of memory, and is not read to its end.
pub fn read_within(
    path: &Path,
    most_bytes: usize,
    room: usize,
) -> Result<Result<String, Stop>, FileFault> {
    let room = room.next_multiple_of(1 << 20);
    match read_text(path, room.min(most_bytes)) {
        Err(fault) if fault.is_too_long && room < most_bytes => Ok(Err(Stop::Memory)),
        read => read.map(Ok),
    }
}

pub fn has_ending(path: &Path, ending: &str) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(ending))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn lines(bytes: &[u8]) -> Vec<String> {
        LineReader::new(Box::new(io::Cursor::new(bytes.to_vec())), 20)
            .unwrap()
            .map(Result::unwrap)
            .collect()
    }

    #[test]
    fn every_encoding_and_line_end_gives_the_same_lines() {
        let text = "é ¬ a\r\n\r\nb\rc\nd";
        let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
        let marked = [
            [b"\xEF\xBB\xBF", text.as_bytes()].concat(),
            [&b"\xFF\xFE"[..], &little].concat(),
            [&b"\xFE\xFF"[..], &big].concat(),
        ];
        for bytes in [text.into(), WINDOWS_1252.encode(text).0.into_owned(), little, big]
            .into_iter()
            .chain(marked)
        {
            assert_eq!(lines(&bytes), ["é ¬ a", "", "b", "c", "d"], "{bytes:?}");
        }
    }

    #[test]
    fn a_line_past_the_limit_is_cut_and_the_next_is_whole() {
        assert_eq!(
            lines(("x".repeat(100_000) + "\nnext").as_bytes()),
            ["x".repeat(21), "next".into()]
        );
    }
}
