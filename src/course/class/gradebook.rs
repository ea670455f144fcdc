//! The marks of a whole class, and the tables that show them.
//!
//! Of a student's answers to one exercise, the best counts. A correct answer also counts for the
//! exercise's *twins*, the lines of the sheet that have the same sequent.

use std::path::Path;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::files::{Collection, stem};
use super::roster::Roster;
use super::student::Student;
use crate::course::{Graded, Grader, Mark, Sheet};
use crate::support::budget::{Budget, Limits, Stop};

/// A class's graded answers to one sheet.
pub struct Gradebook {
    pub(super) sheet: Arc<Sheet>,
    pub sheet_name: String,
    /// For each exercise, the labels of those with the same sequent, its own among them.
    twins: Vec<Vec<String>>,
    pub students: Vec<Student>,
    /// A line for the teacher that says how the files were matched to their owners, and how many
    /// students there are.
    pub layout_summary: String,
    /// How many names down a path the students' names were taken, or `None` if a course system gave
    /// them. In `week1/ann/answers.txt`, `ann` is at depth 2. At depth 0 everything is one
    /// student's.
    pub depth: Option<usize>,
    /// If the depth is a guess: a description of the case in which it is wrong, and the depth that
    /// would then be right.
    pub other_depth: Option<(String, usize)>,
    /// The paths of the files that are nobody's.
    pub strays: Vec<String>,
}

/// How much a gradebook keeps of each answer.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Detail {
    /// The text of an answer is dropped once it is graded, to save memory.
    Marks,
    /// The text is kept, so that feedback can show it.
    Feedback,
}

/// How a student stands with one exercise.
pub struct GradebookEntry<'a> {
    pub label: &'a str,
    /// The mark that counts, or `None` if the answer is missing.
    pub mark: Option<Mark>,
    /// Whether the student had hints or saw the solution.
    pub is_helped: bool,
    /// The answer that counts, which may be one to a twin.
    pub(super) best: Option<&'a Graded>,
}

impl GradebookEntry<'_> {
    /// Returns the word for the entry in a table.
    pub fn word(&self) -> &'static str {
        self.mark.map_or("missing", Mark::name)
    }
}

impl Gradebook {
    /// Works out whose each file is, and grades them all. With no `depth`, the files are read as
    /// the export of a course system such as Moodle, or else the depth is guessed. Each exercise
    /// gets the `limits` in each file; `budget` only cancels the whole.
    pub fn new(
        (sheet_name, sheet): (&str, Arc<Sheet>),
        collection: &Collection,
        depth: Option<usize>,
        detail: Detail,
        limits: Limits,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let grader = Grader::new(&sheet, limits, budget);
        // `account` says how the files were matched to people, and `doubt` is another depth that
        // might be meant.
        let Roster { people, account, depth, doubt, strays } =
            Roster::new(collection, depth, sheet_name, &grader);
        let mut students = Vec::new();
        for (name, person) in people {
            let mut student = Student::graded(name, person, stem(sheet_name), &grader);
            if budget.check() == Err(Stop::Cancelled) {
                return Err(Stop::Cancelled);
            }
            if detail == Detail::Marks {
                for graded in &mut student.answers {
                    graded.work = String::new();
                }
            }
            students.push(student);
        }
        let twins_of = |label| grader.twins(label).into_iter().map(String::from).collect();
        let twins = sheet.problems().map(|(label, _)| twins_of(label)).collect();
        Ok(Self {
            sheet_name: sheet_name.into(),
            sheet,
            twins,
            students,
            layout_summary: account,
            depth,
            other_depth: doubt,
            strays,
        })
    }

    pub fn labels(&self) -> impl Iterator<Item = &str> {
        self.sheet.problems().map(|(label, _)| label)
    }

    /// Returns how a student stands with each exercise, in the order of the sheet.
    pub fn entries<'a>(&'a self, student: &'a Student) -> impl Iterator<Item = GradebookEntry<'a>> {
        let fallback = mark_without_answer(student);
        self.labels().zip(&self.twins).map(move |(label, twins)| {
            // A correct answer to a twin counts for this exercise as well.
            let counts = |graded: &&Graded| {
                graded.label == label
                    || (graded.mark == Mark::Correct && twins.contains(&graded.label))
            };
            let answers = student.on_sheet().map(|(graded, _)| graded).filter(counts);
            // Of equal marks, the exercise's own answer goes before a twin's.
            let best = answers.max_by_key(|graded| (graded.mark, graded.label == label));
            let is_helped = best.is_some_and(|best| student.was_helped(&[label, &best.label]));
            GradebookEntry { label, mark: best.map(|best| best.mark).or(fallback), is_helped, best }
        })
    }

    /// Counts the exercises that a student has right.
    pub fn total(&self, student: &Student) -> usize {
        self.entries(student).filter(|entry| entry.mark == Some(Mark::Correct)).count()
    }

    pub fn has_answers(&self) -> bool {
        self.students.iter().any(|student| !student.answers.is_empty())
    }

    /// Returns a table with a header, and a row for each student. The last column has the notes,
    /// and `sign` follows a mark that had help.
    pub fn by_student(&self, sign: &str) -> Vec<Vec<String>> {
        let header = ["student"].into_iter().chain(self.labels()).chain(["total", "notes"]);
        let mut rows = vec![header.map(String::from).collect()];
        for student in &self.students {
            let mut row = vec![student.name.clone()];
            for entry in self.entries(student) {
                let sign = if entry.is_helped { sign } else { "" };
                row.push(format!("{}{sign}", entry.word()));
            }
            row.extend([self.total(student).to_string(), student.notes.join("; ")]);
            rows.push(row);
        }
        rows
    }

    /// Returns a table with a header, and a row for each answer, in the order of the files.
    pub fn by_answer(&self) -> Vec<Vec<String>> {
        let mut found = Vec::new();
        // The members of a group have the same files, which are listed only once.
        let mut seen = FxHashSet::default();
        for student in &self.students {
            found.extend(student.all().filter(|(_, file)| !seen.contains(file)));
            seen.extend(student.files.iter().map(String::as_str));
        }
        found.sort_by_key(|&(_, file)| Path::new(file));
        let mut rows =
            vec![["file", "label", "result", "answer", "cause"].map(String::from).into()];
        for (graded, file) in found {
            let row = [file, &graded.label, graded.mark.name(), graded.answer, &graded.remarks()];
            rows.push(row.map(String::from).into());
        }
        rows
    }
}

/// Returns the mark for an exercise to which none of a student's answers was found. A file that
/// could not be read or checked may hold any answer. So the mark is `None`, for missing, only if
/// the student has no such file.
fn mark_without_answer(student: &Student) -> Option<Mark> {
    // A result with no label stands for a whole file.
    let unread = student
        .answers
        .iter()
        .filter(|graded| graded.label.is_empty() && graded.mark != Mark::NotOnSheet);
    let best = unread.map(|graded| graded.mark).max()?;
    Some(if best == Mark::Unchecked { Mark::Unchecked } else { Mark::Unreadable })
}
