//! `germane batch`.

use std::path::Path;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

use super::args::{Batch, Common, RowFormat};
use super::console::{CommandError, Console, Exit};
use super::lookahead::look_ahead;
use super::pipeline;
use super::rows::RowWriter;
use crate::course::{FileKind, MAX_SHEET_BYTES, Sheet, SheetReader, handout, unknown_directive};
use crate::handwork::Directives;
use crate::host::store::{FileFault, LineReader, read_text};
use crate::prover::decide::Verdict;
use crate::syntax::MAX_BYTES;

/// Room for a label beside the longest sequent.
const MAX_LINE_BYTES: usize = MAX_BYTES + (64 << 10);

pub fn run(arguments: &Batch, common: &Common, console: Console) -> Result<Exit, CommandError> {
    if arguments.format == RowFormat::Latex {
        return on_paper(arguments, common, console);
    }
    let (start, mut rest) =
        look_ahead(LineReader::open(&arguments.file, MAX_LINE_BYTES)?, !arguments.file.is_file());
    refuse_foreign(&arguments.file, &start.join("\n"))?;
    let mut directives = Directives::default();
    for line in start.iter() {
        _ = directives.take(line);
    }
    let cores = || std::thread::available_parallelism().map_or(1, usize::from);
    let jobs = arguments.jobs.map_or_else(cores, usize::from);
    let dialect = common.flags().over(directives).applied(common.dialect());
    let rows = RowWriter::new(arguments, common.limits(jobs), dialect, console.charset, &start);
    if arguments.format == RowFormat::Tsv {
        let explained = arguments.explain.then_some("\treason\tmodel");
        let timed = arguments.times.then_some("\tseconds");
        console.print(&format!(
            "label\tverdict\tsequent{}{}\n",
            explained.unwrap_or(""),
            timed.unwrap_or("")
        ))?;
    }

    let mut unreadable = None;
    let mut number = 0;
    let bytes_read = AtomicU64::new(0);
    let mut reader = SheetReader::default();
    let mut start = start.into_iter();
    let mut came_late = false;
    let sheet = std::iter::from_fn(|| {
        loop {
            let text = start
                .next()
                .map(Ok)
                .or_else(|| rest.next())?
                .map_err(|error| unreadable = Some(error))
                .ok()?;
            number += 1;
            bytes_read.fetch_add(text.len() as u64 + 1, Relaxed);
            if text.contains("#!") {
                if let Some(note) = unknown_directive(&text, number) {
                    console.remark("note", &note);
                }
                let is_new = common.flags().over(Directives::of(&text)).applied(dialect) != dialect;
                if is_new && start.len() == 0 {
                    console.remark(
                        "error",
                        &format!("line {number}: rows have been answered without this option; put it first"),
                    );
                    came_late = true;
                }
            }
            if let Some(line) = reader.take(text) {
                return Some(line);
            }
        }
    });
    let start = Instant::now();
    let mut bar = None;
    let on_tick = |done: u64, print: &mut dyn FnMut()| {
        if start.elapsed() < Duration::from_millis(500) {
            return print();
        }
        let bar = bar.get_or_insert_with(|| progress_bar(arguments));
        bar.suspend(print);
        bar.set_message(format!("{done} done"));
        bar.set_position(bytes_read.load(Relaxed));
    };
    // Workers may be deep in a problem or waiting for input, so the process ends without them.
    let on_failure = |error| match CommandError::of_output(error) {
        CommandError::ClosedPipe => std::process::exit(Exit::Yes as i32),
        CommandError::Message(exit, message) => {
            console.remark("error", &message);
            std::process::exit(exit as i32)
        }
    };
    pipeline::run(sheet.fuse(), jobs, |line| rows.row(&line), on_tick, on_failure);
    if let Some(bar) = &bar {
        bar.finish_and_clear();
    }

    if rest.lines.is_some_and(|lines| lines.guessed) {
        console.remark("note", "the sheet is not UTF-8, and was read as Windows-1252");
    }
    if let Some(error) = unreadable {
        return Err(FileFault::new(&arguments.file, error).into());
    }
    let [provable, unprovable, unknown, errors] = rows.counts.map(AtomicUsize::into_inner);
    if arguments.format == RowFormat::Text {
        console.remark(
            "total",
            &format!("{provable} provable, {unprovable} unprovable, {unknown} unknown, {errors} unreadable"),
        );
    }
    Ok(match (errors + usize::from(came_late), unknown) {
        (0, 0) => Exit::Yes,
        (0, _) => Exit::Unknown,
        _ => Exit::BadInput,
    })
}

/// The handout, or its key.
fn on_paper(arguments: &Batch, common: &Common, console: Console) -> Result<Exit, CommandError> {
    let (sheet, exit) = read_sheet(&arguments.file, common, console)?;
    let (document, verdicts) = handout(&sheet, arguments.explain.then(|| common.limits(1)))?;
    console.print(&document)?;
    Ok(if exit == Exit::Yes && verdicts.contains(&Verdict::Unknown) { Exit::Unknown } else { exit })
}

/// A whole sheet. Its notes and its unreadable lines are reported, and the latter make the exit code.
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

/// It draws only where standard error is a terminal.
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
