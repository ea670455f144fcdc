//! One row of `germane batch`, in each format.

use std::fmt::Write;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Instant;

use unicode_width::UnicodeWidthStr;

use super::args::{Batch, RowFormat};
use super::pipeline::Printed;
use crate::course::{Exercise, SheetLine, SheetReader};
use crate::output::json::Document;
use crate::output::tsv::cell;
use crate::prover::decide::{Answer, Effort, Verdict, answer};
use crate::prover::explain::{Diagnosis, Explanation, Models, Reason, reason, regrouped};
use crate::prover::models::SearchDepth;
use crate::support::budget::{Budget, Limits, PATIENCE};
use crate::syntax::{Brackets, Charset, Dialect, Note, Problem, SyntaxError};

pub struct RowWriter<'a> {
    /// The columns that the text format gives to a label.
    label_width: usize,
    /// How many more unprovable rows are also tried with their arrows grouped to the left.
    regroupings: AtomicUsize,
    arguments: &'a Batch,
    limits: Limits,
    dialect: Dialect,
    charset: Charset,
    /// Rows for each verdict, and then unreadable ones.
    pub counts: [AtomicUsize; 4],
    /// Each kind of note is given once for a sheet.
    noted: Mutex<Vec<Note>>,
}

impl<'a> RowWriter<'a> {
    /// `start` has the first lines of the sheet, by which the columns are lined up.
    pub fn new(
        arguments: &'a Batch,
        limits: Limits,
        mut dialect: Dialect,
        charset: Charset,
        start: &[String],
    ) -> Self {
        const WIDEST_LABEL: usize = 40;
        if arguments.format != RowFormat::Text {
            dialect.brackets = Some(Brackets::Minimal);
        }
        let mut reader = SheetReader::default();
        let labels = start
            .iter()
            .filter_map(|line| reader.take(line.clone()))
            .map(|line| line.label.width());
        let label_width = labels.filter(|&width| width <= WIDEST_LABEL).fold(8, usize::max);
        let (counts, noted) = <_>::default();
        Self {
            label_width,
            regroupings: AtomicUsize::new(1_000),
            arguments,
            limits,
            dialect,
            charset,
            counts,
            noted,
        }
    }

    pub fn row(&self, line: &SheetLine) -> Printed {
        let start = Instant::now();
        let budget = self.limits.start();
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
        let (verdict, result) = match self.arguments.format {
            RowFormat::Json => self.json(label, &problem, start, &budget),
            _ => self.columns(&label, &problem, start, &budget),
        };
        let may_regroup =
            || self.regroupings.fetch_update(Relaxed, Relaxed, |left| left.checked_sub(1)).is_ok();
        let regrouping =
            (verdict == Verdict::Unprovable && may_regroup()).then(|| regrouped(&problem, &budget));
        for note in notes.into_iter().chain(regrouping.flatten()) {
            if self.noted.lock().is_ok_and(|mut noted| note.clone().add_to(&mut noted)) {
                _ = writeln!(
                    remarks,
                    "note: line {number}: {}",
                    self.charset.fit(&note.to_string())
                );
            }
        }
        self.counts[verdict as usize].fetch_add(1, Relaxed);
        Printed { result: result + "\n", remarks }
    }

    fn json(
        &self,
        label: String,
        problem: &Problem,
        start: Instant,
        budget: &Budget,
    ) -> (Verdict, String) {
        let answer = answer(problem, Effort::Evidence, budget);
        let reach = if self.arguments.explain { SearchDepth::Any } else { SearchDepth::Stock };
        let explanation = Explanation::of(problem, &answer, reach, budget);
        let document =
            Document::of_answer(problem, &answer, explanation.as_ref(), &self.limits.for_writing());
        let mut document = document.unwrap_or_else(|stop| Document::of_stop(problem, stop));
        document.label = Some(label);
        document.seconds = self.arguments.times.then(|| start.elapsed().as_secs_f64());
        (document.verdict(), document.json())
    }

    fn columns(
        &self,
        label: &str,
        problem: &Problem,
        start: Instant,
        budget: &Budget,
    ) -> (Verdict, String) {
        let answer = answer(problem, Effort::Verdict, budget);
        let verdict = answer.verdict();
        let Batch { format, explain, times, .. } = self.arguments;
        let refutation = if let (Answer::Unprovable(refutation), true) = (&answer, explain) {
            Some(refutation)
        } else {
            None
        };
        let model = || {
            let budget = &budget.turn(2 * PATIENCE);
            let frame = refutation
                .filter(|_| problem.distributes())
                .map(|known| Models::frame(problem, known, SearchDepth::Any, budget));
            Models::matrix(
                problem,
                refutation?,
                frame.and_then(|frame| frame.found).as_deref(),
                SearchDepth::Any,
                budget,
            )
            .found
        };
        let mut row = String::with_capacity(128);
        if *format == RowFormat::Tsv {
            _ = write!(row, "{}\t{verdict}\t{}", cell(label), problem.text(Charset::Ascii));
            if *explain {
                let reason = refutation
                    .and_then(|_| reason(problem, &budget.turn(2 * PATIENCE)).ok()?)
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
        _ = write!(
            row,
            "{} {:<10}  {}",
            self.padded(label),
            verdict.to_string(),
            problem.shown(self.charset)
        );
        if refutation.is_some() {
            let sentence = Diagnosis::new(problem, &budget.fraction(2).turn(PATIENCE)).sentence;
            _ = write!(
                row,
                "\n{}{}",
                " ".repeat(self.label_width + 13),
                self.charset.fit(&sentence)
            );
            _ = model()
                .map(|model| write!(row, " A countermodel has {} values.", model.algebra().size()));
        }
        _ = times.then(|| write!(row, "  ({:.3} s)", start.elapsed().as_secs_f64()));
        (verdict, row)
    }

    fn padded(&self, label: &str) -> String {
        format!("{label}{}", " ".repeat(self.label_width.saturating_sub(label.width())))
    }

    fn error_row(&self, label: &str, number: usize, error: &SyntaxError) -> Printed {
        self.counts[3].fetch_add(1, Relaxed);
        let message = self.charset.fit(&format!("line {number}, {error}")).into_owned();
        let result = match self.arguments.format {
            RowFormat::Text | RowFormat::Latex => format!("{} {:<10}  {message}", self.padded(label), "error"),
            RowFormat::Tsv => {
                let blanks = 2 * usize::from(self.arguments.explain) + usize::from(self.arguments.times);
                format!("{}\terror\t{}{}", cell(label), cell(&message), "\t".repeat(blanks))
            }
            RowFormat::Json => {
                serde_json::json!({"format": 1, "label": label, "verdict": "error", "line": number, "error": message}).to_string()
            }
        };
        Printed {
            result: result + "\n",
            remarks: format!("error: {message}\n{}\n", error.pointer()),
        }
    }
}
