//! The one place where bytes become text: UTF-8, UTF-16, Windows-1252 or RTF, with any line ends.
//!
//! RTF and UTF-16 are recognised by the start of the file. Anything else is taken for UTF-8, and a
//! line that is not valid UTF-8 is read as Windows-1252. Whole files go through the `LineReader`
//! too.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::path::Path;

use encoding_rs::WINDOWS_1252;
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::encoding::unmarked_utf16;
use super::rtf;
use crate::support::budget::Stop;
use crate::syntax::printable;

/// The limit on a file of results, the largest kind that is read whole.
pub const MAX_RESULT_BYTES: usize = 512 << 20;

/// Why a file could not be read or written, with its name.
#[derive(Debug, thiserror::Error)]
#[error("{}: {cause}", printable(path))]
pub struct FileFault {
    path: String,
    pub(super) cause: String,
    /// Whether the file exceeded the limit on its length. `read_within` has to tell that from other
    /// faults.
    is_too_long: bool,
}

impl FileFault {
    /// Makes a fault in words for a user: `-` is called standard input, and the system's error
    /// number is left out.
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
    /// The limit on a line. A longer line is cut one byte past the limit, so that whoever takes the
    /// line can see that it is too long.
    most_bytes: usize,
    /// Whether the last line ended in `\r`, so that a `\n` next is part of that line end.
    after_return: bool,
    /// How many bytes have been consumed, counted after conversion from UTF-16 or RTF.
    pub bytes_read: u64,
    /// Whether some line was not UTF-8, and so was taken for Windows-1252.
    pub has_guessed_encoding: bool,
}

/// What to do at a line that is too long.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Overlong {
    /// Read on to its end, so that the next line is whole.
    SkipTheRest,
    /// Return at once, since the whole file will be refused, and may never end.
    Stop,
}

impl LineReader {
    /// Opens a file, or for `-` standard input. `most_bytes` is the limit on a line.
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
        // UTF-16 with no byte order mark is guessed from the first bytes. The decoder itself
        // notices a mark.
        let unmarked = unmarked_utf16(source.fill_buf()?);
        // The decoder turns UTF-16 into UTF-8, and lets any other bytes through as they are.
        let mut decoder = DecodeReaderBytesBuilder::new();
        decoder.encoding(unmarked).utf8_passthru(true).strip_bom(true);
        let reader = Box::new(BufReader::new(decoder.build(source)));
        Ok(Self {
            reader,
            most_bytes,
            after_return: false,
            bytes_read: 0,
            has_guessed_encoding: false,
        })
    }

    /// Reads the next line, without its end. Returns `None` at the end of the file.
    fn line(&mut self, overlong: Overlong) -> io::Result<Option<String>> {
        let mut bytes = Vec::new();
        loop {
            let buffer = self.reader.fill_buf()?;
            if buffer.is_empty() && bytes.is_empty() {
                return Ok(None);
            }
            // This round takes `buffer[start..end]`, and the line end after it if there is one.
            let start = if self.after_return && buffer.first() == Some(&b'\n') { 1 } else { 0 };
            let length = buffer[start..].iter().position(|&byte| byte == b'\n' || byte == b'\r');
            let has_line_end = length.is_some();
            let end = length.map_or(buffer.len(), |length| start + length);
            // Only so many more bytes of the line are kept. The rest are consumed and dropped.
            let bytes_to_keep = (self.most_bytes + 1).saturating_sub(bytes.len());
            bytes.extend_from_slice(&buffer[start..end.min(start.saturating_add(bytes_to_keep))]);
            self.after_return = buffer.get(end) == Some(&b'\r');
            let finished = has_line_end
                || buffer.is_empty()
                || (bytes_to_keep == 0 && overlong == Overlong::Stop);
            let consumed = if has_line_end { end + 1 } else { end };
            self.reader.consume(consumed);
            self.bytes_read += consumed as u64;
            if finished {
                break;
            }
        }
        Ok(Some(String::from_utf8(bytes).unwrap_or_else(|error| {
            self.has_guessed_encoding = true;
            WINDOWS_1252.decode_without_bom_handling(error.as_bytes()).0.into_owned()
        })))
    }
}

/// Reads an RTF file to its end, and returns its text.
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

/// Reads a whole file, with `\n` between its lines and none after the last. The limit `most_bytes`
/// has to be a whole number of MiB, since the error gives it so.
pub fn read_text(path: &Path, most_bytes: usize) -> Result<String, FileFault> {
    joined(LineReader::open(path, most_bytes)?, path)
}

/// Like `read_text`, for a file that is in memory already.
pub fn decode(path: &Path, bytes: Vec<u8>, most_bytes: usize) -> Result<String, FileFault> {
    let lines = LineReader::new(Box::new(io::Cursor::new(bytes)), most_bytes);
    joined(lines.map_err(|error| FileFault::new(path, error))?, path)
}

/// Joins all the lines, and fails as soon as the text passes the reader's limit.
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

/// Like `read_text`, with a second limit: `room`, the memory that is free for the text. A file that
/// exceeds `room`, where that is the lower limit, gives `Ok(Err(Stop::Memory))`, since more memory
/// would help.
pub fn read_within(
    path: &Path,
    most_bytes: usize,
    room: usize,
) -> Result<Result<String, Stop>, FileFault> {
    // `read_text` needs a whole number of MiB.
    let room = room.next_multiple_of(1 << 20);
    match read_text(path, room.min(most_bytes)) {
        Err(fault) if fault.is_too_long && room < most_bytes => Ok(Err(Stop::Memory)),
        read => read.map(Ok),
    }
}

/// Whether a path has this ending, in any case. `ending` has no dot.
pub fn has_ending(path: &Path, ending: &str) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case(ending))
}

#[cfg(test)]
mod tests {
    use super::*;

    const LINE_LIMIT: usize = 20;

    fn lines(bytes: &[u8]) -> Vec<String> {
        LineReader::new(Box::new(io::Cursor::new(bytes.to_vec())), LINE_LIMIT)
            .unwrap()
            .map(Result::unwrap)
            .collect()
    }

    #[test]
    fn every_plain_encoding_and_line_end_gives_the_same_lines() {
        let text = "é ¬ a\r\n\r\nb\rc\nd";
        let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        let big: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
        // These start with the byte order marks of UTF-8, and of little- and big-endian UTF-16.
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
            ["x".repeat(LINE_LIMIT + 1), "next".into()]
        );
    }
}
