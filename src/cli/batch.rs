//! `germane batch`.

use std::fmt::Write;
use std::sync::Mutex;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use rustc_hash::FxHashSet;

use super::args::{Batch, Common, RowFormat};
use super::console::{CommandError, Console, Exit, cell};
use super::pipeline::{self, Printed};
use crate::budget::{Budget, Limits};
use crate::course::{Exercise, SheetLine};
use crate::explain::{
    Answer, Diagnosis, Effort, Explanation, Models, Reach, Reason, Verdict, answer, reason,
};
use crate::report::Document;
use crate::store::{FileFault, Lines};
use crate::syntax::{Charset, Dialect, MAX_BYTES, Note, Problem, SyntaxError};

/// Room for a label beside the longest sequent.
const MAX_LINE_BYTES: usize = MAX_BYTES + (64 << 10);

pub fn run(arguments: &Batch, common: &Common, console: Console) -> Result<Exit, CommandError> {
    let mut lines = Lines::open(&arguments.file, MAX_LINE_BYTES)?;
    let cores = || std::thread::available_parallelism().map_or(1, usize::from);
    let jobs = arguments.jobs.map_or_else(cores, usize::from);
    let (limits, dialect) = (common.limits(jobs), common.dialect());
    let rows = Rows {
        arguments,
        limits,
        dialect,
        charset: console.charset,
        counts: <_>::default(),
        noted: <_>::default(),
    };
    if arguments.format == RowFormat::Tsv {
        let (explained, timed) =
            (arguments.explain.then_some("\treason\tmodel"), arguments.times.then_some("\tseconds"));
        console.print(&format!(
            "label\tverdict\tsequent{}{}\n",
            explained.unwrap_or(""),
            timed.unwrap_or("")
        ))?;
    }

    let (mut unreadable, mut earlier, mut number, bytes_read) = (None, 0, 0, AtomicU64::new(0));
    let sheet = std::iter::from_fn(|| {
        loop {
            let text = lines.next()?.map_err(|error| unreadable = Some(error)).ok()?;
            number += 1;
            bytes_read.store(lines.bytes_read, Relaxed);
            if let Some(line) = SheetLine::new(text, number, &mut earlier) {
                return Some(line);
            }
        }
    });
    let (start, mut bar) = (Instant::now(), None);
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
    bar.iter().for_each(ProgressBar::finish_and_clear);

    if lines.guessed {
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
    Ok(match (errors, unknown) {
        (0, 0) => Exit::Yes,
        (0, _) => Exit::Unknown,
        _ => Exit::BadInput,
    })
}

/// It draws only where standard error is a terminal.
fn progress_bar(arguments: &Batch) -> ProgressBar {
    let length = arguments.file.metadata().ok().filter(|file| file.is_file()).map(|file| file.len());
    let template =
        if length.is_some() { "[{bar:30}] {msg}, {elapsed}" } else { "{spinner} {msg}, {elapsed}" };
    let style = ProgressStyle::with_template(template).unwrap_or_else(|_| ProgressStyle::default_bar());
    length
        .map_or_else(ProgressBar::no_length, ProgressBar::new)
        .with_style(style.progress_chars("=> ").tick_chars("-\\|/ "))
}

struct Rows<'a> {
    arguments: &'a Batch,
    limits: Limits,
    dialect: Dialect,
    charset: Charset,
    /// Rows for each verdict, and then unreadable ones.
    counts: [AtomicUsize; 4],
    /// Each kind of note is given once for a sheet.
    noted: Mutex<FxHashSet<Note>>,
}

impl Rows<'_> {
    fn row(&self, line: &SheetLine) -> Printed {
        let (start, budget) = (Instant::now(), self.limits.start());
        let Exercise { label, line: number, reading } = line.read(self.dialect);
        let (problem, notes) = match reading {
            Ok(reading) => reading,
            Err(error) => return self.error_row(&label, number, &error),
        };
        let mut remarks = String::new();
        if line.is_title_word() {
            _ = writeln!(
                remarks,
                "note: line {number} was read as an atom. If it is a title, start it with #"
            );
        }
        for note in notes {
            if self.noted.lock().is_ok_and(|mut noted| noted.insert(note)) {
                _ = writeln!(remarks, "note: {}", self.charset.fit(&note.to_string()));
            }
        }
        let (verdict, result) = match self.arguments.format {
            RowFormat::Json => self.json(label, &problem, start, &budget),
            _ => self.columns(&label, &problem, start, &budget),
        };
        self.counts[verdict as usize].fetch_add(1, Relaxed);
        Printed { result: result + "\n", remarks }
    }

    fn json(&self, label: String, problem: &Problem, start: Instant, budget: &Budget) -> (Verdict, String) {
        let answer = answer(problem, Effort::Evidence, budget);
        let reach = if self.arguments.explain { Reach::Any } else { Reach::Stock };
        let explanation = Explanation::of(problem, &answer, reach, budget);
        let document =
            Document::of_answer(problem, &answer, explanation.as_ref(), &self.limits.for_writing());
        let mut document = document.unwrap_or_else(|stop| Document::of_stop(problem, stop));
        (document.label, document.seconds) =
            (Some(label), self.arguments.times.then(|| start.elapsed().as_secs_f64()));
        (document.verdict(), document.json())
    }

    fn columns(&self, label: &str, problem: &Problem, start: Instant, budget: &Budget) -> (Verdict, String) {
        let answer = answer(problem, Effort::Verdict, budget);
        let (verdict, Batch { format, explain, times, .. }) = (answer.verdict(), self.arguments);
        let refutation = if let (Answer::Unprovable(refutation), true) = (&answer, explain) {
            Some(refutation)
        } else {
            None
        };
        let model = || {
            let frame = refutation
                .filter(|_| problem.distributes())
                .map(|known| Models::frame(problem, known, Reach::Any, budget));
            Models::matrix(
                problem,
                refutation?,
                frame.and_then(|frame| frame.found).as_deref(),
                Reach::Any,
                budget,
            )
            .found
        };
        let mut row = String::with_capacity(128);
        if *format == RowFormat::Tsv {
            _ = write!(row, "{}\t{verdict}\t{}", cell(label), problem.text(Charset::Ascii));
            if *explain {
                let reason = refutation
                    .and_then(|_| reason(problem, budget).ok())
                    .map_or("", |(reason, _)| Reason::name(reason));
                _ = write!(
                    row,
                    "\t{reason}\t{}",
                    model().map_or(String::new(), |model| model.algebra().size().to_string())
                );
            }
            _ = times.then(|| write!(row, "\t{:.6}", start.elapsed().as_secs_f64()));
            return (verdict, row);
        }
        _ = write!(row, "{label:<8} {:<10}  {}", verdict.to_string(), problem.text(self.charset));
        if refutation.is_some() {
            let sentence = Diagnosis::new(problem, &budget.fraction(2)).sentence;
            _ = write!(row, "\n{:21}{}", "", self.charset.fit(&sentence));
            _ = model().map(|model| write!(row, " A countermodel has {} values.", model.algebra().size()));
        }
        _ = times.then(|| write!(row, "  ({:.3} s)", start.elapsed().as_secs_f64()));
        (verdict, row)
    }

    fn error_row(&self, label: &str, number: usize, error: &SyntaxError) -> Printed {
        self.counts[3].fetch_add(1, Relaxed);
        let message = self.charset.fit(&format!("line {number}, {error}")).into_owned();
        let result = match self.arguments.format {
            RowFormat::Text => format!("{label:<8} {:<10}  {message}", "error"),
            RowFormat::Tsv => {
                let blanks = 2 * usize::from(self.arguments.explain) + usize::from(self.arguments.times);
                format!("{}\terror\t{}{}", cell(label), cell(&message), "\t".repeat(blanks))
            }
            RowFormat::Json => {
                serde_json::json!({"format": 1, "label": label, "verdict": "error", "line": number, "error": message}).to_string()
            }
        };
        Printed { result: result + "\n", remarks: format!("error: {message}\n{}\n", error.pointer()) }
    }
}
