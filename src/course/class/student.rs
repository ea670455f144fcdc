//! One student's answers, and what about them needs the teacher's eye.

use std::collections::BTreeMap;

use super::files::{Content, HandedFile, ending, foreign_by_name, is_named_after};
use super::roster::Person;
use crate::course::{FileKind, Graded, Grader, Mark};

pub struct Student {
    pub name: String,
    pub(super) answers: Vec<Graded>,
    /// The file of each answer.
    pub(super) files: Vec<String>,
    pub notes: Vec<String>,
}

impl Student {
    pub(super) fn graded(name: String, person: Person, sheet_stem: &str, grader: &Grader) -> Self {
        let mut student = Self { name, answers: Vec::new(), files: Vec::new(), notes: Vec::new() };
        let mut about_files = Vec::new();
        let is_for_sheet = |file: &HandedFile| is_named_after(file.name(), sheet_stem);
        let has_this_sheets = person.files.iter().any(|file| is_for_sheet(file) == Some(true));
        for file in &person.files {
            match grade_file(file, grader, &student.answers) {
                Ok(answers) => {
                    if is_for_sheet(file) == Some(false)
                        && answers.iter().all(|graded| graded.mark != Mark::Correct)
                    {
                        let fate = if has_this_sheets { ", and was left out" } else { "" };
                        about_files.push(format!("{} may be for another sheet{fate}", file.name()));
                        if has_this_sheets {
                            continue;
                        }
                    }
                    student.files.extend(answers.iter().map(|_| file.shown()));
                    student.answers.extend(answers);
                }
                Err(cause) => about_files.push(format!("{}: skipped: {cause}", file.name())),
            }
        }
        if student.answers.is_empty() && about_files.is_empty() {
            about_files.push("no file was handed in".into());
        }
        let repeats = student.repeats(person.attempts.len());
        student.notes =
            [repeats, person.notes.into_iter().collect(), student.remarks(), about_files].concat();
        student
    }

    /// The answers that belong to an exercise, each with its file.
    pub(super) fn on_sheet(&self) -> impl Iterator<Item = (&Graded, &str)> + Clone {
        self.all().filter(|(graded, _)| graded.mark != Mark::NotOnSheet && !graded.label.is_empty())
    }

    pub(super) fn all(&self) -> impl Iterator<Item = (&Graded, &str)> + Clone {
        self.answers.iter().zip(self.files.iter().map(String::as_str))
    }

    fn repeats(&self, attempts: usize) -> Vec<String> {
        let mut by_label: BTreeMap<&str, Vec<&str>> = BTreeMap::new();
        let mut by_file: BTreeMap<&str, Vec<&Graded>> = BTreeMap::new();
        for (graded, file) in self.on_sheet() {
            by_label.entry(&graded.label).or_default().push(file);
            by_file.entry(file).or_default().push(graded);
        }
        // Single answers to different exercises are one submission.
        let is_rival = |answers: &[&Graded]| by_label[answers[0].label.as_str()].len() > 1;
        let rivals = by_file.iter().filter(|(_, answers)| is_rival(answers)).count();
        let twice = by_label.iter().filter(|(_, files)| files.len() > 1).map(|(label, _)| *label);
        let has_whole_sheet = by_file.values().any(|answers| answers.len() > 1);
        match attempts.max(if has_whole_sheet { by_file.len() } else { rivals }) {
            count @ 2.. => {
                vec![format!("several submissions ({count}), of which the best answers count")]
            }
            _ => {
                listed("several answers, of which the best counts, to", twice).into_iter().collect()
            }
        }
    }

    fn remarks(&self) -> Vec<String> {
        let labels = |is_meant: fn(&Graded) -> bool| {
            self.answers
                .iter()
                .filter(move |graded| is_meant(graded) && !graded.label.is_empty())
                .map(|graded| graded.label.as_str())
        };
        let lists = [
            listed("the answer was revealed for", labels(|graded| graded.help.revealed)),
            listed("hints were used for", labels(|graded| graded.help.hinted)),
            listed("prose was passed over in", labels(|graded| graded.has_prose)),
            listed("a heading without == was taken for", labels(|graded| graded.has_loose_heading)),
            listed("a limit stopped the check of", labels(|graded| graded.mark == Mark::Unchecked)),
            listed(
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

    /// Whether help is on record in any copy.
    pub(super) fn was_helped(&self, labels: &[&str]) -> bool {
        self.on_sheet().any(|(graded, _)| {
            labels.contains(&graded.label.as_str()) && graded.help.words().is_some()
        })
    }
}

/// Fails, with the cause, for a file that was read and holds no answer.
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
    match (foreign_by_name(file.name()), FileKind::of(&text)) {
        (Some(kind), _) | (_, FileKind::Foreign(kind)) => {
            Ok(vec![Graded::new(Mark::Unreadable, format!("it is {kind}"))])
        }
        _ if text.trim().is_empty() => Err("it is empty"),
        _ => Err("it is no answers file, proof or countermodel"),
    }
}

/// `None` if there are no labels.
fn listed<'a>(lead: &str, labels: impl Iterator<Item = &'a str>) -> Option<String> {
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
