//! What goes back to a student: each answer, its result, and what is wrong with it.
//!
//! Feedback shows only the student's own work, so it gives no solution away. It is made of
//! `Block`s, which serve both the screen and the files that are handed back.
//!
//! A `Graded` is one answer with its *mark*, such as correct or invalid, and the *cause* of that. A
//! `GradebookEntry` is a student's result on one exercise, and its `best` is the answer that
//! counts.

use rustc_hash::FxHashSet;

use super::files::{FEEDBACK_ENDING, FEEDBACK_FIRST_WORDS, file_name};
use super::gradebook::{Gradebook, GradebookEntry};
use super::student::Student;
use crate::course::{Graded, Mark, Work, WorkKind};
use crate::handwork::{Model, TypedModel, is_blank, without_prose};
use crate::output::json::Checked;
use crate::output::{Block, Export, Format, Line, Notation, Refused, Tone, View, why};
use crate::support::budget::{Budget, Limits};
use crate::syntax::{Charset, Problem};

impl Mark {
    /// Returns the tone that the mark is shown in.
    pub fn tone(self) -> Tone {
        match self {
            Self::Correct => Tone::Good,
            Self::Invalid => Tone::Bad,
            _ => Tone::Unsure,
        }
    }
}

impl Gradebook {
    /// Returns a file name for each student's feedback. No two are alike, even where case does not
    /// count.
    pub fn feedback_names(&self) -> Vec<String> {
        let mut taken = FxHashSet::default();
        let mut names = Vec::new();
        for student in &self.students {
            let stem = file_name(&student.name);
            let mut name = stem.clone();
            for number in 2.. {
                if taken.insert(name.to_lowercase()) {
                    break;
                }
                name = format!("{stem} ({number})");
            }
            names.push(name + FEEDBACK_ENDING);
        }
        names
    }

    /// Returns the first line of a student's feedback, with their total.
    pub fn headline(&self, student: &Student) -> Line {
        let tally = format!("{} of {} correct", self.total(student), self.labels().count());
        Line::new(
            format!("{FEEDBACK_FIRST_WORDS}{}, on {}: {tally}", student.name, self.sheet_name),
            Tone::Heading,
        )
    }

    /// Returns the contents of a student's feedback file.
    pub fn feedback_text(
        &self,
        student: &Student,
        charset: Charset,
        limits: Limits,
        whole: &Budget,
    ) -> String {
        let blocks = self.feedback(student, charset, Export::WIDTH, limits, whole);
        Export::plain(Format::Text, charset, self.headline(student), blocks)
            .unwrap_or_else(|Refused(cause)| cause)
    }

    /// Lays out a student's notes, then each exercise, then the answers that fit no exercise.
    ///
    /// The work is read again to be shown. Each exercise gets the `limits` for that. `whole` is the
    /// budget of the whole run, and serves only to cancel it.
    pub fn feedback(
        &self,
        student: &Student,
        charset: Charset,
        width: usize,
        limits: Limits,
        whole: &Budget,
    ) -> Vec<Block> {
        let mut blocks = opening_notes(student);
        for (entry, (_, problem)) in self.entries(student).zip(self.sheet.problems()) {
            // These settings say how the student's work on this exercise is shown.
            let export = Export {
                problem,
                view: View::Focused,
                part: None,
                format: Format::Text,
                charset,
                width,
                limits,
            };
            // The sequent in a heading may take about four rows, and no hypothesis in it is marked.
            let sequent = Notation::full(problem, charset).within(4 * width).sequent(&[]);
            let heading = Line::text(format!("Exercise {}: ", entry.label)).then(&sequent);
            blocks.push(Block::Heading(heading.toned(Tone::Heading)));
            blocks.extend(answers_to_exercise(
                student,
                &entry,
                &export,
                &limits.start_within(whole),
            ));
        }
        for (graded, file) in student.all().filter(|(graded, _)| graded.mark == Mark::NotOnSheet) {
            let place = if graded.label.is_empty() {
                format!("In {file}")
            } else {
                format!("Under \"{}\"", graded.label)
            };
            blocks.extend([Block::heading(place), Block::Paragraph(result_line(graded))]);
            blocks.extend(as_typed(graded));
        }
        blocks
    }
}

/// Lays out the student's notes, and advice if a file could not be read.
fn opening_notes(student: &Student) -> Vec<Block> {
    let mut blocks = Vec::new();
    if !student.notes.is_empty() {
        let note = |note| Line::new("Note: ", Tone::Unsure).and(format!("{note}."), Tone::Text);
        blocks.push(Block::Prose(student.notes.iter().map(note).collect()));
    }
    if student.answers.iter().any(|graded| graded.mark == Mark::Unreadable) {
        let advice = "What can be graded is the file that germane saves, or plain text with a \
            line such as == 1 above each answer.";
        blocks.push(Block::Paragraph(Line::text(advice)));
    }
    blocks
}

/// Lays out all of a student's answers to one exercise, starting with the one that counts.
fn answers_to_exercise(
    student: &Student,
    entry: &GradebookEntry,
    export: &Export,
    budget: &Budget,
) -> Vec<Block> {
    let mut blocks = Vec::new();
    let mut answers: Vec<_> =
        student.on_sheet().filter(|(graded, _)| graded.label == entry.label).collect();
    let counts = |graded: &Graded| entry.best.is_some_and(|best| std::ptr::eq(best, graded));
    // `false` sorts first.
    answers.sort_by_key(|(graded, _)| !counts(graded));
    if !answers.iter().any(|(graded, _)| counts(graded)) {
        blocks.push(Block::Paragraph(without_own_answer(entry)));
    }
    let folder = folder_of_several(&student.files);
    for (graded, file) in answers {
        let lead = if counts(graded) { "" } else { "Another answer, which does not count: " };
        let mut line = Line::text(lead).then(&result_line(graded));
        // An answer's file is named only if there are several, and without the folder that they are
        // all in.
        if let Some(folder) = folder {
            line.push(format!(" ({})", &file[folder.len()..]), Tone::Faint);
        }
        blocks.push(Block::Paragraph(line));
        blocks.extend(laid_out(graded, export, budget).unwrap_or_else(|| as_typed(graded)));
    }
    blocks
}

/// Returns the deepest folder that holds all the files, with its `/`, or an empty text if none
/// does. Returns `None` unless there are different files.
fn folder_of_several(files: &[String]) -> Option<&str> {
    let first = files.first()?;
    if files.iter().all(|file| file == first) {
        return None;
    }
    let mut deepest_first = first.rmatch_indices('/').map(|(at, _)| &first[..=at]);
    let shared = deepest_first.find(|folder| files.iter().all(|file| file.starts_with(folder)));
    Some(shared.unwrap_or(""))
}

/// Explains the mark of an exercise where no answer under its own label counts. A *twin* is another
/// exercise with the same sequent, whose correct answer counts for both.
fn without_own_answer(entry: &GradebookEntry) -> Line {
    let cause = match (entry.best, entry.mark) {
        (Some(twin), _) => format!("exercise {} is the same, and its answer counts", twin.label),
        (None, Some(_)) => "no answer was found, but a file could not be read".into(),
        (None, None) => "no answer was found".into(),
    };
    Line::new(entry.word(), entry.mark.map_or(Tone::Unsure, Mark::tone))
        .and(format!(": {cause}."), Tone::Text)
}

/// Returns a line such as "correct proof: hints were used."
fn result_line(graded: &Graded) -> Line {
    let word = Line::new(graded.mark.name(), graded.mark.tone());
    // `answer` is the word "proof" or "refutation", or empty if the work is neither.
    let kind = if graded.answer.is_empty() { String::new() } else { format!(" {}", graded.answer) };
    match graded.remarks().as_str() {
        "" => word.and(format!("{kind}."), Tone::Text),
        remarks => word.and(format!("{kind}: {remarks}."), Tone::Text),
    }
}

/// Lays out an answer as the program shows such work, with the wrong lines of a Fitch proof marked.
/// Returns `None` if it cannot be read, or is too long.
fn laid_out(graded: &Graded, export: &Export, budget: &Budget) -> Option<Vec<Block>> {
    const MOST_BYTES: usize = 1 << 20;
    if graded.work.len() > MOST_BYTES {
        return None;
    }
    // Prose that the student has written around the work is passed over.
    let text = &*without_prose(&graded.work);
    let kind = WorkKind::of(text);
    match Work::read_for(text, kind, export.problem, budget).ok()? {
        Work::Fitch(proof) if proof.lines.is_empty() => Some(Vec::new()),
        Work::Fitch(proof) => export.listing(proof.listing(&proof.audit(budget).ok()?)).ok(),
        Work::Countermodel(model) => {
            Some([as_typed(graded), table_of_values(&model, export)].concat())
        }
        // The work is a JSON result. A refutation or a system in one is not laid out.
        Work::Saved(saved, budget_left) => {
            match saved.check_for(export.problem, &budget_left).ok()? {
                Checked::Theorem(theorem) => export.theorem(&theorem).ok(),
                Checked::Unfinished(proof) => export.proof(&proof).ok(),
                Checked::OpenTableau(draft) => export.tableau(&draft).ok(),
                Checked::Refuted(..) | Checked::System(..) => Some(Vec::new()),
            }
        }
    }
}

/// Shows the value that a model gives each part of the sequent, whether or not that refutes it. Of
/// a long sequent, only the last parts are shown. If the model gives no values, nothing is.
fn table_of_values(model: &TypedModel, export: &Export) -> Vec<Block> {
    const MOST_PARTS: usize = 40;
    let last_parts = |problem: &Problem| {
        let parts = problem.visible_parts();
        parts[parts.len().saturating_sub(MOST_PARTS)..].to_vec()
    };
    // A formula may take three fifths of a row, which leaves the rest for its values.
    let width = export.width * 3 / 5;
    let (caption, rows) = match &model.model {
        Model::Matrix { algebra, values, .. } => {
            let problem = &model.problem;
            let Ok(values) = algebra.evaluate(problem, |atom| values.get(&atom).copied()) else {
                return Vec::new();
            };
            let notation = Notation::full(problem, export.charset).within(width);
            let mut rows = vec![["formula", "value", "since"].map(Line::faint).to_vec()];
            for id in last_parts(problem) {
                rows.push(why::matrix::evaluation(algebra, &values, id, &notation));
            }
            ("The values that it gives, with * on those that are designated:", rows)
        }
        // A frame has a column for each world. It evaluates the sequent as one formula, so that
        // `A, B ⊢ C` is read as `A → B → C`.
        Model::Frame { worlds, names } => {
            let problem = model.problem.as_one_formula();
            let Some(values) = worlds.values(&problem) else { return Vec::new() };
            let notation = Notation::full(&problem, export.charset).within(width);
            let header = names.iter().map(|name| Line::new(name, Tone::Rule));
            let mut rows = vec![[Line::faint("formula")].into_iter().chain(header).collect()];
            for id in last_parts(&problem) {
                let value = |world: usize| {
                    // A formula's value is the set of worlds where it is true, one bit for each.
                    if values[id] >> world & 1 == 1 {
                        Line::new("true", Tone::Good)
                    } else {
                        Line::new("false", Tone::Bad)
                    }
                };
                rows.push(
                    [notation.formula(id)].into_iter().chain((0..names.len()).map(value)).collect(),
                );
            }
            ("The values that it gives at each world:", rows)
        }
    };
    vec![Block::Paragraph(Line::text(caption)), Block::Table(rows)]
}

/// Shows an answer's own lines with their numbers, and a cross at the line that the cause of its
/// mark names.
fn as_typed(graded: &Graded) -> Vec<Block> {
    const MOST_LINES: usize = 60;
    const WIDEST: usize = 200;
    let work = graded.work.trim_end();
    let row = |(line, number): (&str, usize)| {
        // A huge line is cut roughly first, so that only a little of it is measured.
        let start: String = line.chars().take(2 * WIDEST).collect();
        let cross = if graded.cause.starts_with(&format!("line {number}:")) { " ✗" } else { "" };
        let typed = Line::text(start).clipped(WIDEST, Charset::Unicode);
        Line::faint(format!("{number:>2}  ")).then(&typed).and(cross, Tone::Bad)
    };
    // A line with only a comment counts as blank and is left out, since comments are mostly drafts
    // that the student has given up.
    let typed = work.lines().zip(1..).filter(|(line, _)| !is_blank(line));
    let mut lines: Vec<_> = typed.clone().take(MOST_LINES).map(row).collect();
    if typed.count() > MOST_LINES {
        lines.push(Line::faint("…"));
    }
    if lines.is_empty() { Vec::new() } else { vec![Block::Lines(lines)] }
}
