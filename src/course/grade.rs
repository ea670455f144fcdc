//! Grades one handed-in file against a sheet.
//!
//! This file finds the exercise that each answer is for, and `judge` gives the mark. There are
//! three ways to find it:
//!
//! - An answer under a header such as `== Q2` goes to the label that the header means.
//! - Work with no header goes to the exercise that has its sequent.
//! - If not everything is correct, the student may have forgotten the `==`. Lines such as `Question
//!   2`, called *loose headings*, are made headers, and the file is graded again. The second result
//!   counts unless it has fewer correct answers.
//!
//! Exercises with the same sequent are called *twins*.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::label_index::LabelIndex;
use super::{Answers, Graded, Mark, Sheet, Work, WorkKind, judge_answer};
use crate::handwork::{Directives, TypedModel, TypedProof, begins_an_answer, without_prose};
use crate::output::json::Saved;
use crate::support::budget::{Budget, Limits};
use crate::syntax::{Dialect, Problem, SequentKey};

/// A label that is not on the sheet is cut to this many characters.
const MOST_SHOWN_OF_A_LABEL: usize = 200;

/// A longer file is not searched for loose headings. Nobody types more, and that search has no
/// budget.
const MOST_BYTES_TO_MEND: usize = 1 << 18;

/// Grades files against one sheet.
pub struct Grader<'a> {
    exercises: Vec<SetExercise<'a>>,
    /// Finds a label's place in `exercises`.
    labels: LabelIndex,
    /// The logic and notation in which the sheet is read. A student's file cannot choose another
    /// logic.
    dialect: Dialect,
    /// What each exercise may spend in each file.
    limits: Limits,
    /// The budget of the whole run. Only its cancel switch is used.
    whole: &'a Budget,
}

/// An exercise of the sheet that could be read.
struct SetExercise<'a> {
    label: &'a str,
    problem: &'a Problem,
    /// What the sequent is looked up by: one key, or two if it has a `↔`, which has two
    /// readings. Another problem is the same if its key is among these.
    keys: Vec<SequentKey>,
}

/// An answer whose exercise is known, and that waits to be judged.
struct PendingAnswer<'a> {
    /// Its place among the answers of the file.
    row: usize,
    body: &'a str,
}

impl<'a> Grader<'a> {
    pub fn new(sheet: &'a Sheet, limits: Limits, whole: &'a Budget) -> Self {
        let exercises: Vec<_> = sheet
            .problems()
            .map(|(label, problem)| SetExercise { label, problem, keys: problem.keys() })
            .collect();
        let labels = LabelIndex::new(exercises.iter().map(|exercise| exercise.label));
        Self { exercises, labels, dialect: sheet.dialect, limits, whole }
    }

    /// Returns the labels of the exercises with the same sequent as this one, itself included.
    pub fn twins(&self, label: &str) -> Vec<&'a str> {
        let Some(&place) = self.labels.candidates(label).first() else { return Vec::new() };
        let key = &self.exercises[place].keys[0];
        let twins = self.exercises.iter().filter(|exercise| exercise.keys.contains(key));
        twins.map(|twin| twin.label).collect()
    }

    /// Returns a result for each answer in a file, and so none if the file holds no answer.
    ///
    /// `is_named_json` says that the file's name ends in `.json`. Such a file, if it has no
    /// headers, is graded even if it does not look like work, so that damaged JSON is reported.
    /// `earlier` has the results of the student's other files.
    pub fn grade(&self, text: &str, is_named_json: bool, earlier: &[Graded]) -> Vec<Graded> {
        let as_typed = self.grade_as_typed(text, is_named_json, earlier);
        let is_all_correct = !as_typed.is_empty() && count_correct(&as_typed) == as_typed.len();
        if is_all_correct || text.len() > MOST_BYTES_TO_MEND {
            return as_typed;
        }
        let Some((mended_text, mended_labels)) = self.mend_loose_headings(text) else {
            return as_typed;
        };
        let mut mended = self.grade_as_typed(&mended_text, false, earlier);
        for graded in &mut mended {
            graded.has_loose_heading = mended_labels.contains(&graded.label.as_str());
        }
        if count_correct(&mended) >= count_correct(&as_typed) { mended } else { as_typed }
    }

    /// Turns each line such as `= 2`, `# 2` or `Question 2` into a header. Such a line counts only
    /// if no header and no earlier such line has its label, and an answer begins below it.
    ///
    /// Returns the new text and the labels of those lines, or `None` if there are none.
    fn mend_loose_headings(&self, text: &str) -> Option<(String, Vec<&'a str>)> {
        let answers = Answers::read(text).ok()?;
        let mut answered: FxHashSet<_> =
            answers.all().filter_map(|(typed, _)| self.exercise_meant_by(&typed)).collect();
        let mut mended = String::new();
        let mut labels = Vec::new();
        let mut below = text;
        for line in text.split_inclusive('\n') {
            below = &below[line.len()..];
            if let Some(place) = self.exercise_headed_by(line)
                && !answered.contains(&place)
                && begins_an_answer(below)
            {
                let label = self.exercises[place].label;
                answered.insert(place);
                labels.push(label);
                mended += &format!("== {label}\n");
            } else {
                mended += line;
            }
        }
        if labels.is_empty() { None } else { Some((mended, labels)) }
    }

    /// Returns the place of the exercise that a line names, if it is read as a loose heading.
    fn exercise_headed_by(&self, line: &str) -> Option<usize> {
        const LONGEST_HEADING: usize = 60;
        let typed = line.trim().trim_matches(['=', '#', '*', ' ']);
        if typed.len() > LONGEST_HEADING {
            return None;
        }
        self.exercise_meant_by(typed)
    }

    /// Returns the place of the exercise that a label means, unless it fits none or several.
    fn exercise_meant_by(&self, typed: &str) -> Option<usize> {
        if let [place] = *self.labels.candidates(typed) { Some(place) } else { None }
    }

    /// Grades a file with the headers that it has. The results are in the order of the file.
    /// `is_named_json` and `earlier` are as for `grade`.
    fn grade_as_typed(&self, text: &str, is_named_json: bool, earlier: &[Graded]) -> Vec<Graded> {
        let answers = match Answers::read(text) {
            Ok(answers) => answers,
            Err(cause) => return vec![Graded::new(Mark::Invalid, cause)],
        };
        // The text is held twice, as it was read and split into answers. A budget has that many
        // bytes less to spend.
        let start_budget = || self.limits.start_within(self.whole).less(2 * text.len());
        let mut results = Vec::new();

        // What stands before the first header may be a piece of work by itself.
        let preamble = &answers.preamble;
        let is_work = WorkKind::of(&without_prose(preamble)).is_some();
        if is_work || (is_named_json && answers.all().next().is_none()) {
            let graded = self.grade_unlabelled(preamble, earlier, &start_budget());
            results.push(Graded { work: preamble.clone(), ..graded });
        }

        // However often a file answers an exercise, it gets the time for one answer. So answers are
        // first grouped by exercise. Their `row` in the file puts the results back in order.
        let mut by_exercise: BTreeMap<usize, Vec<PendingAnswer>> = BTreeMap::new();
        let mut by_row = BTreeMap::new();
        for (row, (typed, body)) in answers.all().enumerate() {
            let cause = match *self.labels.candidates(&typed) {
                [place] => {
                    by_exercise.entry(place).or_default().push(PendingAnswer { row, body });
                    continue;
                }
                [] => "the sheet has no such label".into(),
                [one, other, ..] => format!(
                    "it could mean {} or {}",
                    self.exercises[one].label, self.exercises[other].label
                ),
            };
            let label = typed.chars().take(MOST_SHOWN_OF_A_LABEL).collect();
            let unmatched = Graded::new(Mark::NotOnSheet, cause);
            by_row.insert(row, Graded { label, work: body.into(), ..unmatched });
        }
        for (place, attempts) in by_exercise {
            let SetExercise { label, problem, .. } = self.exercises[place];
            let budget = start_budget();
            for PendingAnswer { row, body } in attempts {
                let judged = judge_answer(body, problem, &budget);
                by_row.insert(row, Graded { label: label.into(), work: body.into(), ..judged });
            }
        }
        results.extend(by_row.into_values());
        results
    }

    /// Grades work that has no header, as an answer to the exercise that has its sequent.
    fn grade_unlabelled(&self, text: &str, earlier: &[Graded], budget: &Budget) -> Graded {
        let flags = Directives {
            logic: Some(self.dialect.logic),
            negation: Some(self.dialect.negation),
            hints: None,
        };
        let (problem, own_label) = match Work::read(text, flags, self.dialect, budget) {
            Ok(Work::Saved(Saved::System(_), _)) => {
                return Graded::new(Mark::NotOnSheet, "it is about a system");
            }
            Ok(Work::Saved(Saved::Sequent(document), _)) => match document.problem(self.dialect) {
                Ok(problem) => (problem, document.label),
                Err(fault) => return fault.into(),
            },
            Ok(
                Work::Fitch(TypedProof { problem, .. })
                | Work::Countermodel(TypedModel { problem, .. }),
            ) => (problem, None),
            Err(fault) => return fault.into(),
        };
        let key = problem.key();
        let is_solved = |label: &str| {
            earlier.iter().any(|graded| graded.label == label && graded.mark == Mark::Correct)
        };
        // Of several twins, take the one that a JSON result names, or else the first that is not
        // solved yet. `false` sorts first.
        let twins = self.exercises.iter().filter(|exercise| exercise.keys.contains(&key));
        let chosen = twins.min_by_key(|twin| {
            let is_unnamed = own_label.as_deref() != Some(twin.label);
            (is_unnamed, is_solved(twin.label))
        });
        match chosen {
            Some(exercise) => Graded {
                label: exercise.label.into(),
                ..judge_answer(text, exercise.problem, budget)
            },
            None => Graded::new(Mark::NotOnSheet, "the sheet does not have its sequent"),
        }
    }
}

fn count_correct(results: &[Graded]) -> usize {
    results.iter().filter(|graded| graded.mark == Mark::Correct).count()
}
