//! Grades one student's files, and notes what about them needs the teacher's eye.
//!
//! Every answer is kept here, even several to one exercise; `gradebook` picks the one that counts.
//! A note never changes a mark.

use std::collections::BTreeMap;

use super::files::{Content, HandedFile, ending, foreign_by_name, is_named_after};
use super::roster::Person;
use crate::course::{FileKind, Graded, Grader, Mark};

/// One row of the gradebook.
pub struct Student {
    pub name: String,
    /// The result of every answer in every file. A file that cannot be read has a single result,
    /// with no label.
    pub(super) answers: Vec<Graded>,
    /// The path of the file that each of `answers` came from.
    pub(super) files: Vec<String>,
    pub notes: Vec<String>,
}

impl Student {
    /// Grades all the files of one person. `sheet_stem` is the sheet's name without its ending.
    pub(super) fn graded(name: String, person: Person, sheet_stem: &str, grader: &Grader) -> Self {
        let mut student = Self { name, answers: Vec::new(), files: Vec::new(), notes: Vec::new() };
        let file_notes = student.add_files(&person.files, sheet_stem, grader);
        let mut notes = Vec::new();
        notes.extend(student.note_on_repeats(person.attempts.len()));
        notes.extend(person.notes);
        notes.extend(student.notes_on_answers());
        notes.extend(file_notes);
        student.notes = notes;
        student
    }

    /// Grades the files and adds their answers. Returns notes on those that are skipped or in
    /// doubt.
    fn add_files(
        &mut self,
        files: &[HandedFile],
        sheet_stem: &str,
        grader: &Grader,
    ) -> Vec<String> {
        let mut notes = Vec::new();
        let is_for_sheet = |file: &HandedFile| is_named_after(file.name(), sheet_stem);
        let has_file_for_sheet = files.iter().any(|file| is_for_sheet(file) == Some(true));
        for file in files {
            let answers = match grade_file(file, grader, &self.answers) {
                Ok(answers) => answers,
                Err(cause) => {
                    notes.push(format!("{}: skipped: {cause}", file.name()));
                    continue;
                }
            };
            // A file such as `week2.answers.txt` is named after another sheet. The name alone is
            // not enough, since a student may have renamed the sheet, so it must also have no
            // correct answer.
            let seems_for_another_sheet = is_for_sheet(file) == Some(false)
                && answers.iter().all(|graded| graded.mark != Mark::Correct);
            if seems_for_another_sheet {
                let note = format!("{} may be for another sheet", file.name());
                if has_file_for_sheet {
                    notes.push(note + ", and was left out");
                    continue;
                }
                notes.push(note);
            }
            self.files.extend(answers.iter().map(|_| file.shown()));
            self.answers.extend(answers);
        }
        if self.answers.is_empty() && notes.is_empty() {
            notes.push("no file was handed in".into());
        }
        notes
    }

    /// Returns the answers that belong to an exercise, each with its file.
    pub(super) fn on_sheet(&self) -> impl Iterator<Item = (&Graded, &str)> + Clone {
        self.all().filter(|(graded, _)| graded.mark != Mark::NotOnSheet && !graded.label.is_empty())
    }

    /// Returns every answer with its file.
    pub(super) fn all(&self) -> impl Iterator<Item = (&Graded, &str)> + Clone {
        self.answers.iter().zip(self.files.iter().map(String::as_str))
    }

    /// Returns a note if the student handed in more than once, or answered an exercise more than
    /// once. `attempts` is the number of submissions that the course system, a site such as Moodle,
    /// tells apart.
    fn note_on_repeats(&self, attempts: usize) -> Option<String> {
        let mut files_by_label: BTreeMap<&str, Vec<&str>> = BTreeMap::new();
        let mut answers_by_file: BTreeMap<&str, Vec<&Graded>> = BTreeMap::new();
        for (graded, file) in self.on_sheet() {
            files_by_label.entry(&graded.label).or_default().push(file);
            answers_by_file.entry(file).or_default().push(graded);
        }
        // Files with one answer each make up one submission, unless they answer the same exercise.
        let has_file_of_many = answers_by_file.values().any(|answers| answers.len() > 1);
        let by_files = if has_file_of_many {
            answers_by_file.len()
        } else {
            let is_repeat =
                |answers: &[&Graded]| files_by_label[answers[0].label.as_str()].len() > 1;
            answers_by_file.values().filter(|answers| is_repeat(answers)).count()
        };
        let count = attempts.max(by_files);
        if count > 1 {
            return Some(format!("several submissions ({count}), of which the best answers count"));
        }
        let repeated =
            files_by_label.iter().filter(|(_, files)| files.len() > 1).map(|(label, _)| *label);
        note_listing("several answers, of which the best counts, to", repeated)
    }

    /// Returns notes on help, on what was passed over, and on answers that got no proper mark.
    fn notes_on_answers(&self) -> Vec<String> {
        let labels = |is_meant: fn(&Graded) -> bool| {
            self.answers
                .iter()
                .filter(move |graded| is_meant(graded) && !graded.label.is_empty())
                .map(|graded| graded.label.as_str())
        };
        let lists = [
            note_listing("the answer was revealed for", labels(|graded| graded.help.revealed)),
            note_listing("hints were used for", labels(|graded| graded.help.hinted)),
            note_listing("prose was passed over in", labels(|graded| graded.has_prose)),
            note_listing(
                "a heading without == was taken for",
                labels(|graded| graded.has_loose_heading),
            ),
            note_listing(
                "a limit stopped the check of",
                labels(|graded| graded.mark == Mark::Unchecked),
            ),
            note_listing(
                "answered under no label of the sheet:",
                labels(|graded| graded.mark == Mark::NotOnSheet),
            ),
        ];
        let mut notes: Vec<_> = lists.into_iter().flatten().collect();
        for (graded, file) in self.all().filter(|(graded, _)| graded.label.is_empty()) {
            let name = file.rsplit('/').next().unwrap_or(file);
            let state = match graded.mark {
                Mark::NotOnSheet => "has an answer to no exercise",
                Mark::Unchecked => "was not checked",
                _ => "is unreadable",
            };
            notes.push(format!("{name} {state}: {}", graded.cause));
        }
        notes.dedup();
        notes
    }

    /// Whether any answer to one of these exercises has help on record, even one that does not
    /// count.
    pub(super) fn was_helped(&self, labels: &[&str]) -> bool {
        self.on_sheet().any(|(graded, _)| {
            labels.contains(&graded.label.as_str()) && graded.help.words().is_some()
        })
    }
}

/// Grades the answers in one file. An error is the reason to skip the file: it holds no answer, and
/// is not of a kind that might hide one, as a PDF might.
fn grade_file(
    file: &HandedFile,
    grader: &Grader,
    earlier: &[Graded],
) -> Result<Vec<Graded>, &'static str> {
    let text = match file.read() {
        Content::Text(text) => text,
        Content::Folder => return Ok(Vec::new()),
        Content::Refused(mark, cause) => return Ok(vec![Graded::new(mark, cause)]),
        Content::Skipped(cause) => return Err(cause),
    };
    let graded = grader.grade(&text, ending(file.name()) == "json", earlier);
    if !graded.is_empty() {
        return Ok(graded);
    }
    let unreadable = |kind| Ok(vec![Graded::new(Mark::Unreadable, format!("it is {kind}"))]);
    if let Some(kind) = foreign_by_name(file.name()) {
        unreadable(kind)
    } else if let FileKind::Foreign(kind) = FileKind::of(&text) {
        unreadable(kind)
    } else if text.trim().is_empty() {
        Err("it is empty")
    } else {
        Err("it is no answers file, proof or countermodel")
    }
}

/// Returns `lead` followed by the labels, each once, or `None` if there are no labels.
fn note_listing<'a>(lead: &str, labels: impl Iterator<Item = &'a str>) -> Option<String> {
    const MOST: usize = 30;
    let mut distinct = Vec::new();
    for label in labels {
        if distinct.len() == MOST {
            distinct.push("…");
            break;
        } else if !distinct.contains(&label) {
            distinct.push(label);
        }
    }
    (!distinct.is_empty()).then(|| format!("{lead} {}", distinct.join(", ")))
}
