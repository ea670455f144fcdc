//! `germane batch`: decides every sequent of a sheet, and prints a row for each, in order.
//!
//! The sheet is streamed, so it may be of any length, or come from a program that waits for each
//! answer. Only its *start* is seen before the first row is printed: the first MiB, or from a pipe
//! what comes before the first pause. The start decides the width of the labels, and the *dialect*,
//! which is the logic and notation that the sequents are read in. A sheet sets those by option
//! lines such as `#! logic E`, which the code calls *directives*.
//!
//! ```text
//! the sheet              the rows
//! q1: a -> a             q1       provable    a → a
//! q2: a -> b -> a        q2       unprovable  a → b → a
//! ```

use std::io;
use std::path::Path;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use super::args::{Batch, Common, RowFormat};
use super::console::{CommandError, Console, Exit};
use super::lookahead::{RestOfStream, look_ahead};
use super::pipeline;
use super::rows::RowWriter;
use crate::course::{
    FileKind, MAX_SHEET_BYTES, Sheet, SheetLine, SheetReader, handout, unknown_directive,
};
use crate::handwork::Directives;
use crate::host::store::{FileFault, LineReader, read_text};
use crate::prover::decide::Verdict;
use crate::syntax::{Dialect, MAX_BYTES};

/// The limit on a line, which leaves room for a label beside the longest sequent.
const MAX_LINE_BYTES: usize = MAX_BYTES + (64 << 10);

/// A run that is over sooner than this shows no progress bar.
const PROGRESS_DELAY: Duration = Duration::from_millis(500);

pub fn run(arguments: &Batch, common: &Common, console: Console) -> Result<Exit, CommandError> {
    if arguments.format == RowFormat::Latex {
        return print_handout(arguments, common, console);
    }
    let lines = LineReader::open(&arguments.file, MAX_LINE_BYTES)?;
    // Anything but a plain file may have a writer at its other end that waits for our answers.
    let may_pause = !arguments.file.is_file();
    let (start, rest) = look_ahead(lines, may_pause);
    refuse_foreign(&arguments.file, &start.join("\n"))?;
    let mut directives = Directives::default();
    for line in &start {
        directives.read_line(line);
    }
    let cores = || std::thread::available_parallelism().map_or(1, usize::from);
    let jobs = arguments.jobs.map_or_else(cores, usize::from);
    // The command line's flags outweigh the sheet's directives, and those the defaults.
    let dialect = common.flags().over(directives).applied_to(common.dialect());
    let rows = RowWriter::new(arguments, common.limits(jobs), dialect, console.charset, &start);
    if arguments.format == RowFormat::Tsv {
        console.print(&rows.tsv_header())?;
    }

    let bytes_read = AtomicU64::new(0);
    let mut sheet = SheetStream {
        start: start.into_iter(),
        rest,
        reader: SheetReader::default(),
        flags: common.flags(),
        dialect,
        console,
        line_number: 0,
        bytes_read: &bytes_read,
        read_error: None,
        has_late_option: false,
    };
    let began = Instant::now();
    let mut bar = None;
    // The pipeline calls this on our thread many times a second, with the number of rows that are
    // done. We have to call `print`, which writes the rows that are ready. The progress bar is
    // hidden meanwhile, so that the two do not mix.
    let on_tick = |done: u64, print: &mut dyn FnMut()| {
        if began.elapsed() < PROGRESS_DELAY {
            return print();
        }
        let bar = bar.get_or_insert_with(|| progress_bar(arguments));
        bar.suspend(print);
        bar.set_message(format!("{done} done"));
        bar.set_position(bytes_read.load(Relaxed));
    };
    let on_failure = |error| exit_at_once(error, console);
    // Each of `jobs` threads takes the next line of the sheet, decides it and makes its row.
    pipeline::run(sheet.by_ref().fuse(), jobs, |line| rows.row(&line), on_tick, on_failure);
    if let Some(bar) = &bar {
        bar.finish_and_clear();
    }

    if sheet.rest.lines.is_some_and(|lines| lines.has_guessed_encoding) {
        console.remark("note", "the sheet is not UTF-8, and was read as Windows-1252");
    }
    if let Some(error) = sheet.read_error {
        return Err(FileFault::new(&arguments.file, error).into());
    }
    let totals = &rows.totals;
    if arguments.format == RowFormat::Text {
        console.remark("total", &totals.to_string());
    }
    Ok(if totals.unreadable.load(Relaxed) > 0 || sheet.has_late_option {
        Exit::BadInput
    } else if totals.unknown.load(Relaxed) > 0 {
        Exit::Unknown
    } else {
        Exit::Yes
    })
}

/// Yields the exercises of a sheet as they are read, first from its start and then from the rest.
/// It reports bad options on the way.
struct SheetStream<'a> {
    start: std::vec::IntoIter<String>,
    rest: RestOfStream,
    reader: SheetReader,
    /// The options on the command line, which outweigh the sheet's.
    flags: Directives,
    /// The dialect that the rows are answered in.
    dialect: Dialect,
    console: Console,
    line_number: usize,
    /// Roughly how far reading has come, for the progress bar on another thread.
    bytes_read: &'a AtomicU64,
    /// The error that ended the stream, if one did.
    read_error: Option<io::Error>,
    /// Whether an option that would change the dialect came after the start.
    has_late_option: bool,
}

impl SheetStream<'_> {
    /// Reports a `#!` line that sets no option, or sets one too late.
    fn check_option(&mut self, text: &str) {
        let number = self.line_number;
        if let Some(note) = unknown_directive(text, number) {
            self.console.remark("note", &note);
        }
        // An option that a flag overrules changes nothing.
        let options = self.flags.over(Directives::of(text));
        let changes_dialect = options.applied_to(self.dialect) != self.dialect;
        // This holds on the last line of the start too, whose option is in the dialect already.
        let is_past_start = self.start.len() == 0;
        if changes_dialect && is_past_start {
            let message =
                format!("line {number}: rows have been answered without this option; put it first");
            self.console.remark("error", &message);
            self.has_late_option = true;
        }
    }
}

impl Iterator for SheetStream<'_> {
    type Item = SheetLine;

    fn next(&mut self) -> Option<SheetLine> {
        loop {
            let text = match self.start.next().map(Ok).or_else(|| self.rest.next())? {
                Ok(text) => text,
                Err(error) => {
                    self.read_error = Some(error);
                    return None;
                }
            };
            self.line_number += 1;
            self.bytes_read.fetch_add(text.len() as u64 + 1, Relaxed);
            if text.contains("#!") {
                self.check_option(&text);
            }
            if let Some(line) = self.reader.take(text) {
                return Some(line);
            }
        }
    }
}

/// Ends the process after a failure to print. Workers may be deep in a problem or waiting for
/// input, so they are not waited for.
fn exit_at_once(error: io::Error, console: Console) {
    match CommandError::of_output(error) {
        CommandError::ClosedPipe => std::process::exit(Exit::Yes as i32),
        CommandError::Message(exit, message) => {
            console.remark("error", &message);
            std::process::exit(exit as i32)
        }
    }
}

/// Prints the sheet as a LaTeX handout, or with `--explain` its answer key.
fn print_handout(
    arguments: &Batch,
    common: &Common,
    console: Console,
) -> Result<Exit, CommandError> {
    let (sheet, exit) = read_sheet(&arguments.file, common, console)?;
    let (document, verdicts) = handout(&sheet, arguments.explain.then(|| common.limits(1)))?;
    console.print(&document)?;
    Ok(if exit == Exit::Yes && verdicts.contains(&Verdict::Unknown) { Exit::Unknown } else { exit })
}

/// Reads a whole sheet, and reports its notes and its unreadable lines. The exit code is `BadInput`
/// if some line is unreadable, and else `Yes`.
pub fn read_sheet(
    file: &Path,
    common: &Common,
    console: Console,
) -> Result<(Sheet, Exit), CommandError> {
    let text = read_text(file, MAX_SHEET_BYTES)?;
    refuse_foreign(file, &text)?;
    let sheet =
        Sheet::read(&text, common.flags(), common.dialect(), &common.limits(1).for_writing());
    let sheet = sheet.map_err(|stop| {
        CommandError::Message(Exit::Unknown, FileFault::new(file, stop).to_string())
    })?;
    let mut exit = Exit::Yes;
    for note in &sheet.notes {
        console.remark("note", note);
    }
    for exercise in sheet.exercises() {
        if let Err(error) = &exercise.reading {
            let fault = FileFault::new(
                file,
                format!("line {}, {error}\n{}", exercise.line, error.pointer()),
            );
            console.remark("error", &fault.to_string());
            exit = Exit::BadInput;
        }
    }
    Ok((sheet, exit))
}

/// Fails if the start of a file shows that it is something other than a sheet.
fn refuse_foreign(file: &Path, start: &str) -> Result<(), FileFault> {
    match FileKind::of(start) {
        FileKind::Sheet => Ok(()),
        other => Err(FileFault::new(
            file,
            format!(
                "it seems to be {}, and no sheet; a sheet has one sequent a line",
                other.description()
            ),
        )),
    }
}

/// Makes a bar if the sheet's length is known, and else a spinner. Either is drawn only where
/// standard error is a terminal.
fn progress_bar(arguments: &Batch) -> ProgressBar {
    let length =
        arguments.file.metadata().ok().filter(|file| file.is_file()).map(|file| file.len());
    let template =
        if length.is_some() { "[{bar:30}] {msg}, {elapsed}" } else { "{spinner} {msg}, {elapsed}" };
    let style =
        ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
    length
        .map_or_else(ProgressBar::no_length, ProgressBar::new)
        .with_style(style.progress_chars("=> ").tick_chars("-\\|/ "))
}
