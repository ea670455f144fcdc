//! The marks of a class, and their tables.

use std::path::Path;
use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::files::{Collection, stem};
use super::roster::Roster;
use super::student::Student;
use crate::course::{Graded, Grader, Mark, Sheet};
use crate::support::budget::{Budget, Limits, Stop};

pub struct Gradebook {
    pub(super) sheet: Arc<Sheet>,
    pub sheet_name: String,
    /// For each exercise, the labels of those with the same sequent, its own among them.
    twins: Vec<Vec<String>>,
    pub students: Vec<Student>,
    /// Which layout was recognised, and how many students it has.
    pub account: String,
    /// At which depth the names were taken, unless a course system gave them.
    pub depth: Option<usize>,
    /// A case in which another depth would be right, and that depth.
    pub doubt: Option<(String, usize)>,
    /// The files that are nobody's.
    pub strays: Vec<String>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Detail {
    Marks,
    /// The answers are kept too.
    Feedback,
}

/// How a student stands with one exercise.
pub struct GradebookEntry<'a> {
    pub label: &'a str,
    /// `None` if it is missing.
    pub mark: Option<Mark>,
    pub is_helped: bool,
    /// The answer that counts.
    pub(super) best: Option<&'a Graded>,
}

impl GradebookEntry<'_> {
    pub fn word(&self) -> &'static str {
        self.mark.map_or("missing", Mark::name)
    }
}

impl Gradebook {
    /// Each answer gets the `limits`; `budget` only cancels the whole.
    pub fn new(
        (sheet_name, sheet): (&str, Arc<Sheet>),
        collection: &Collection,
        depth: Option<usize>,
        detail: Detail,
        limits: Limits,
        budget: &Budget,
    ) -> Result<Self, Stop> {
        let grader = Grader::new(&sheet, limits, budget);
        let Roster { people, account, depth, doubt, strays } =
            Roster::new(collection, depth, sheet_name, &grader);
        let mut students = Vec::new();
        for (name, person) in people {
            let mut student = Student::graded(name, person, stem(sheet_name), &grader);
            if budget.check() == Err(Stop::Cancelled) {
                return Err(Stop::Cancelled);
            }
            for graded in student.answers.iter_mut().filter(|_| detail == Detail::Marks) {
                graded.work = String::new();
            }
            students.push(student);
        }
        let twins = |(label, _)| grader.twins(label).into_iter().map(String::from).collect();
        let twins = sheet.problems().map(twins).collect();
        Ok(Self {
            sheet_name: sheet_name.into(),
            sheet,
            twins,
            students,
            account,
            depth,
            doubt,
            strays,
        })
    }

    pub fn labels(&self) -> impl Iterator<Item = &str> {
        self.sheet.problems().map(|(label, _)| label)
    }

    pub fn entries<'a>(&'a self, student: &'a Student) -> impl Iterator<Item = GradebookEntry<'a>> {
        // What could not be read may hold any answer.
        let unread = student.answers.iter().filter(|graded| graded.label.is_empty());
        let unread =
            unread.filter(|graded| graded.mark != Mark::NotOnSheet).map(|graded| graded.mark).max();
        let unread =
            unread.map(|mark| if mark == Mark::Unchecked { mark } else { Mark::Unreadable });
        self.labels().zip(&self.twins).map(move |(label, twins)| {
            // A correct answer to one of two equal lines is one to the other as well.
            let counts = |graded: &&Graded| {
                graded.label == label
                    || (graded.mark == Mark::Correct && twins.contains(&graded.label))
            };
            let answers = student.on_sheet().map(|(graded, _)| graded).filter(counts);
            let best = answers.max_by_key(|graded| (graded.mark, graded.label == label));
            let is_helped = best.is_some_and(|best| student.was_helped(&[label, &best.label]));
            GradebookEntry { label, mark: best.map(|best| best.mark).or(unread), is_helped, best }
        })
    }

    pub fn total(&self, student: &Student) -> usize {
        self.entries(student).filter(|entry| entry.mark == Some(Mark::Correct)).count()
    }

    pub fn has_answers(&self) -> bool {
        self.students.iter().any(|student| !student.answers.is_empty())
    }

    /// A header, and a row for each student. The last column has the notes, and `sign` follows a mark that had help.
    pub fn by_student(&self, sign: &str) -> Vec<Vec<String>> {
        let header = ["student"].into_iter().chain(self.labels()).chain(["total", "notes"]);
        let mut rows = vec![header.map(String::from).collect()];
        for student in &self.students {
            let mut row = vec![student.name.clone()];
            for entry in self.entries(student) {
                row.push(format!("{}{}", entry.word(), if entry.is_helped { sign } else { "" }));
            }
            row.extend([self.total(student).to_string(), student.notes.join("; ")]);
            rows.push(row);
        }
        rows
    }

    /// A header, and a row for each answer.
    pub fn by_answer(&self) -> Vec<Vec<String>> {
        let mut found = Vec::new();
        // The members of a group have the same files.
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
