//! Decides one line of a sheet for `germane batch`, and writes its row as text, TSV or JSON.
//!
//! The workers share one `RowWriter`. Rows are built with `write!` on a `String`, which cannot
//! fail, so its result is ignored.
//!
//! To *regroup* a sequent is to read its arrows as grouping to the left, as Anderson and Belnap do.
//! An unprovable row such as `a -> a -> b -> b` gets a note if it is provable when read so.
//!
//! `budget.turn(work)` is the same budget for at most that much more work, and `PATIENCE` is about
//! two seconds' worth. That keeps a hard explanation from holding up the sheet.

use std::fmt::{self, Write};
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Instant;

use unicode_width::UnicodeWidthStr;

use super::args::{Batch, RowFormat};
use super::pipeline::Printed;
use crate::course::{Exercise, SheetLine, SheetReader};
use crate::kernel::Refutation;
use crate::output::json::Document;
use crate::output::tsv::cell;
use crate::prover::decide::{Answer, Effort, Verdict, answer};
use crate::prover::explain::{Diagnosis, Explanation, Models, Reason, reason, regrouped};
use crate::prover::models::SearchDepth;
use crate::support::budget::{Budget, Limits, PATIENCE};
use crate::syntax::{Brackets, Charset, Dialect, Note, Problem, SyntaxError};

/// The text format gives a label at least this many columns.
const NARROWEST_LABEL: usize = 8;
/// A label that is wider than this is not lined up with the others.
const WIDEST_LABEL: usize = 40;
/// The columns of a verdict in the text format.
const VERDICT_WIDTH: usize = "unprovable".len();
/// Only so many unprovable rows of a sheet are tried again with their arrows regrouped.
const MOST_REGROUPINGS: usize = 1_000;

/// How many rows there have been of each kind.
#[derive(Default)]
pub struct RowTotals {
    provable: AtomicUsize,
    unprovable: AtomicUsize,
    pub unknown: AtomicUsize,
    pub unreadable: AtomicUsize,
}

impl RowTotals {
    fn count(&self, verdict: Verdict) {
        let total = match verdict {
            Verdict::Provable => &self.provable,
            Verdict::Unprovable => &self.unprovable,
            Verdict::Unknown => &self.unknown,
        };
        total.fetch_add(1, Relaxed);
    }
}

impl fmt::Display for RowTotals {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(
            out,
            "{} provable, {} unprovable, {} unknown, {} unreadable",
            self.provable.load(Relaxed),
            self.unprovable.load(Relaxed),
            self.unknown.load(Relaxed),
            self.unreadable.load(Relaxed)
        )
    }
}

/// Makes the rows of one sheet, and counts them.
pub struct RowWriter<'a> {
    /// The columns that the text format gives to a label.
    label_width: usize,
    /// How many more unprovable rows are also tried with their arrows grouped to the left.
    regroupings: AtomicUsize,
    arguments: &'a Batch,
    limits: Limits,
    dialect: Dialect,
    charset: Charset,

    pub totals: RowTotals,
    /// The notes that have been given. Each kind is given once for a sheet.
    noted: Mutex<Vec<Note>>,
}

impl<'a> RowWriter<'a> {
    /// `first_lines` are the first lines of the sheet, by which the columns are lined up.
    pub fn new(
        arguments: &'a Batch,
        limits: Limits,
        mut dialect: Dialect,
        charset: Charset,
        first_lines: &[String],
    ) -> Self {
        // TSV and JSON are for programs, so their formulas have no more brackets than they need.
        if arguments.format != RowFormat::Text {
            dialect.brackets = Some(Brackets::Minimal);
        }
        let mut reader = SheetReader::default();
        // The reader passes over blank lines and comments, and gives each other line its label.
        let label_widths = first_lines
            .iter()
            .filter_map(|line| reader.take(line.clone()))
            .map(|line| line.label.width());
        let label_width =
            label_widths.filter(|&width| width <= WIDEST_LABEL).fold(NARROWEST_LABEL, usize::max);
        Self {
            label_width,
            regroupings: AtomicUsize::new(MOST_REGROUPINGS),
            arguments,
            limits,
            dialect,
            charset,
            totals: RowTotals::default(),
            noted: Mutex::default(),
        }
    }

    /// Returns the first line of the TSV format.
    pub fn tsv_header(&self) -> String {
        let explained = if self.arguments.explain { "\treason\tmodel" } else { "" };
        let timed = if self.arguments.times { "\tseconds" } else { "" };
        format!("label\tverdict\tsequent{explained}{timed}\n")
    }

    /// Reads and decides one line. Returns its row as the `result`, for standard output, and any
    /// notes on it as the `remarks`, for standard error.
    pub fn row(&self, line: &SheetLine) -> Printed {
        let start = Instant::now();
        let budget = self.limits.start();
        let Exercise { label, line: number, reading } = line.read(self.dialect);
        let (problem, mut notes) = match reading {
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
        if verdict == Verdict::Unprovable && self.take_regrouping() {
            notes.extend(regrouped(&problem, &budget));
        }
        for note in notes {
            // `add_to` returns whether the list had no note of this kind yet.
            let is_first_of_its_kind =
                self.noted.lock().is_ok_and(|mut noted| note.clone().add_to(&mut noted));
            if is_first_of_its_kind {
                _ = writeln!(
                    remarks,
                    "note: line {number}: {}",
                    self.charset.fit(&note.to_string())
                );
            }
        }
        self.totals.count(verdict);
        Printed { result: result + "\n", remarks }
    }

    /// Uses up one of the sheet's regroupings. Returns `false` if none is left.
    fn take_regrouping(&self) -> bool {
        self.regroupings.fetch_update(Relaxed, Relaxed, |left| left.checked_sub(1)).is_ok()
    }

    /// Decides a problem, and returns the verdict and a JSON result with the evidence.
    fn json(
        &self,
        label: String,
        problem: &Problem,
        start: Instant,
        budget: &Budget,
    ) -> (Verdict, String) {
        let answer = answer(problem, Effort::Evidence, budget);
        // Without `--explain`, only the stock of ready-made models is tried, which is quick.
        let depth = if self.arguments.explain { SearchDepth::Any } else { SearchDepth::Stock };
        let explanation = Explanation::of(problem, &answer, depth, budget);
        let document =
            Document::of_answer(problem, &answer, explanation.as_ref(), &self.limits.for_writing());
        let mut document = document.unwrap_or_else(|stop| Document::of_stop(problem, stop));
        document.label = Some(label);
        document.seconds = self.arguments.times.then(|| start.elapsed().as_secs_f64());
        (document.verdict(), document.json())
    }

    /// Decides a problem, and returns the verdict and the row as TSV or text.
    fn columns(
        &self,
        label: &str,
        problem: &Problem,
        start: Instant,
        budget: &Budget,
    ) -> (Verdict, String) {
        let answer = answer(problem, Effort::Verdict, budget);
        let verdict = answer.verdict();
        let Batch { format, explain, times, .. } = *self.arguments;
        let to_explain = match &answer {
            Answer::Unprovable(refutation) if explain => Some(refutation),
            _ => None,
        };
        let mut row = String::with_capacity(128);
        if format == RowFormat::Tsv {
            _ = write!(row, "{}\t{verdict}\t{}", cell(label), problem.text(Charset::Ascii));
            if let Some(refutation) = to_explain {
                row += &explanation_cells(problem, refutation, budget);
            } else if explain {
                // The cells `reason` and `model` stay empty.
                row += "\t\t";
            }
            if times {
                _ = write!(row, "\t{:.6}", start.elapsed().as_secs_f64());
            }
        } else {
            let label = self.padded(label);
            let sequent = problem.shown(self.charset);
            _ = write!(row, "{label} {:<VERDICT_WIDTH$}  {sequent}", verdict.to_string());
            if let Some(refutation) = to_explain {
                row += &self.explanation_line(problem, refutation, budget);
            }
            if times {
                _ = write!(row, "  ({:.3} s)", start.elapsed().as_secs_f64());
            }
        }
        (verdict, row)
    }

    /// Returns a line break and the explanation in the text format, lined up under the sequent.
    fn explanation_line(
        &self,
        problem: &Problem,
        refutation: &Refutation,
        budget: &Budget,
    ) -> String {
        // The diagnosis gets half the time that is left, so that some remains for a countermodel.
        let sentence = Diagnosis::new(problem, &budget.fraction(2).turn(PATIENCE)).sentence;
        // One space stands before the verdict, and two after it.
        let indent = " ".repeat(self.label_width + 1 + VERDICT_WIDTH + 2);
        let mut line = format!("\n{indent}{}", self.charset.fit(&sentence));
        if let Some(size) = countermodel_size(problem, refutation, budget) {
            _ = write!(line, " A countermodel has {size} values.");
        }
        line
    }

    /// Fills a label up with blanks to the width of its column.
    fn padded(&self, label: &str) -> String {
        format!("{label}{}", " ".repeat(self.label_width.saturating_sub(label.width())))
    }

    /// Returns the row for a line that is no sequent.
    fn error_row(&self, label: &str, number: usize, error: &SyntaxError) -> Printed {
        self.totals.unreadable.fetch_add(1, Relaxed);
        let message = self.charset.fit(&format!("line {number}, {error}")).into_owned();
        let result = match self.arguments.format {
            RowFormat::Text | RowFormat::Latex => {
                format!("{} {:<VERDICT_WIDTH$}  {message}", self.padded(label), "error")
            }
            RowFormat::Tsv => {
                // The row has as many cells as the header.
                let explained = if self.arguments.explain { "\t\t" } else { "" };
                let timed = if self.arguments.times { "\t" } else { "" };
                format!("{}\terror\t{}{explained}{timed}", cell(label), cell(&message))
            }
            RowFormat::Json => {
                let row = serde_json::json!({
                    "format": 1,
                    "label": label,
                    "verdict": "error",
                    "line": number,
                    "error": message,
                });
                row.to_string()
            }
        };
        Printed {
            result: result + "\n",
            remarks: format!("error: {message}\n{}\n", error.pointer()),
        }
    }
}

/// Returns the TSV cells `reason` and `model`, each after its tab. What is not found stays empty.
fn explanation_cells(problem: &Problem, refutation: &Refutation, budget: &Budget) -> String {
    let reason = match reason(problem, &budget.turn(2 * PATIENCE)) {
        Ok(Some((reason, _truth_table_row))) => Reason::name(reason),
        // The sequent fails only in a logic weaker than R, or the search was stopped.
        Ok(None) | Err(_) => "",
    };
    match countermodel_size(problem, refutation, budget) {
        Some(size) => format!("\t{reason}\t{size}"),
        None => format!("\t{reason}\t"),
    }
}

/// Searches briefly for a matrix that refutes the problem, and returns its number of values.
fn countermodel_size(problem: &Problem, refutation: &Refutation, budget: &Budget) -> Option<usize> {
    let budget = &budget.turn(2 * PATIENCE);
    // For a sequent with ∧ or ∨ in a logic with distribution, a frame is looked for first, since a
    // frame yields a matrix too.
    let frame = if problem.distributes() {
        Models::frame(problem, refutation, SearchDepth::Any, budget).found
    } else {
        None
    };
    let matrix = Models::matrix(problem, refutation, frame.as_deref(), SearchDepth::Any, budget);
    Some(matrix.found?.algebra().size())
}
