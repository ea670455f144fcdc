//! The Lessons tab: the built-in course, endless exercises, a teacher's sheets, and the example
//! systems.
//!
//! The *endless exercises* are made at random, a few at a time. The tab opens on an *index* of
//! *units*: the lessons, the endless exercises and the open sheets. A unit is a list of *passages*,
//! each of which is prose, an example or an exercise. The exercises on a sheet are *homework*: they
//! have an answers file of their own, and are marked as the teacher's program would mark them.
//!
//! A unit keeps its passages in a `Lesson`, even if it is a sheet. `Lesson::exercises` gives the
//! place and the problem of each exercise among them, and an `ExerciseAddress` is the place of a
//! unit with that of a passage.
//!
//! This file holds the state and the keys, `unit.rs` one unit, and `drawing.rs` the two views.

mod drawing;
mod unit;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use ratatui::layout::Rect;
use rustc_hash::FxHashMap;

use self::drawing::{draw_unit, index_row};
use self::unit::{Homework, Unit};
use super::Screen;
use crate::app::action::{Action, ExerciseAddress, Request};
use crate::app::context::AppContext;
use crate::app::effect::{AnswersErrand, FollowUp, Operation};
use crate::app::jobs::{Job, JobPool};
use crate::app::keys::KeyScope;
use crate::app::widget::{Canvas, ListCursor};
use crate::app::workbook::{AnswersChange, Update, Workbook};
use crate::course::{
    Activity, Graded, Lesson, Passage, Progress, Recipe, SYSTEMS, Sheet, judge_answer,
};
use crate::output::{Line, Tone};
use crate::syntax::Problem;

pub struct Course {
    /// The built-in lessons, the endless exercises, and then the open sheets.
    units: Vec<Unit>,
    /// The index in `units` of the endless exercises.
    endless: usize,
    /// The job that is making more endless exercises.
    making: Option<Job<Result<Lesson, String>>>,
    /// The seed from which those are made.
    seed: String,
    /// Answers that are being graded, the earliest first.
    marking: Vec<Job<Vec<(ExerciseAddress, Graded)>>>,
    /// The one answers file for all exercises that are no homework.
    workbook: Workbook,
    /// Which sequents have been solved outside homework.
    pub progress: Progress,
    /// The cursor in the index.
    index: ListCursor,
    /// The cursor among the passages of the selected unit, while that is open.
    passage_cursor: Option<ListCursor>,
}

impl Course {
    /// The course with no sheet open. `answers` is the file for the answers to the lessons.
    pub fn new(progress: Progress, answers: Option<PathBuf>, seed: String) -> Self {
        let mut lessons = Lesson::built_in();
        let more = "Each of these is true in every row of its truth table, and about half are \
                    theorems. Prove each, or press R and refute it. \
                    Enter here makes more, and they grow.";
        lessons.push(Lesson {
            title: "Endless exercises".into(),
            passages: vec![Passage::prose(more)],
        });
        Self {
            endless: lessons.len() - 1,
            units: lessons
                .into_iter()
                .map(|lesson| Unit { lesson, label_width: 0, homework: None })
                .collect(),
            making: None,
            seed,
            marking: Vec::new(),
            workbook: Workbook::new(answers, Vec::new()),
            progress,
            index: ListCursor::default(),
            passage_cursor: None,
        }
    }

    /// Adds a sheet as the last unit, opens it at its first exercise, and has its answers read. If
    /// they cannot be read it stays open, and they are never written over.
    pub fn open_sheet(&mut self, path: &Path, sheet: &Arc<Sheet>, context: &mut AppContext) {
        for note in &sheet.notes {
            context.notify(format!("Note: {note}."), Tone::Unsure);
        }
        let title = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let labels = sheet.exercises().map(|exercise| exercise.label.clone()).collect();
        let workbook = Workbook::new(Some(Workbook::beside(path)), labels);
        let unit = self.units.len();
        self.index.selected = unit;
        let homework = Homework {
            sheet_path: path.into(),
            sheet: sheet.clone(),
            workbook,
            marks: FxHashMap::default(),
        };
        let label_width = sheet
            .exercises()
            .map(|exercise| Line::text(&exercise.label).width())
            .max()
            .unwrap_or(0);
        self.units.push(Unit {
            lesson: Lesson::of_sheet(title, sheet),
            label_width,
            homework: Some(homework),
        });
        let first = self.units[unit].lesson.exercises().next().map_or(0, |(passage, _)| passage);
        self.passage_cursor = Some(ListCursor::at(first));
        self.update_answers(unit, None, AnswersErrand::OpenSheet, context);
    }

    /// The open sheets, each with its unit.
    pub fn sheets(&self) -> impl Iterator<Item = (usize, &Path)> {
        (0..self.units.len()).filter_map(|unit| Some((unit, self.sheet_path(unit)?)))
    }

    /// The path of a unit's sheet, or `None` if the unit is no sheet.
    pub fn sheet_path(&self, unit: usize) -> Option<&Path> {
        Some(&self.units.get(unit)?.homework.as_ref()?.sheet_path)
    }

    /// The selected unit, and the passage in it if it is open.
    pub fn cursor(&self) -> (usize, Option<usize>) {
        (self.index.selected, self.passage_cursor.as_ref().map(|cursor| cursor.selected))
    }

    /// Selects a unit, and opens it at a passage if one is given. The place may come from an
    /// earlier run, so one past the end is taken for the last.
    pub fn turn_to(&mut self, unit: usize, passage: Option<usize>) {
        self.index.selected = unit.min(self.index_length() - 1);
        self.passage_cursor = None;
        if let Some(passage) = passage
            && let Some(Unit { lesson, .. }) = self.units.get(unit)
        {
            let last = lesson.passages.len().saturating_sub(1);
            self.passage_cursor = Some(ListCursor::at(passage.min(last)));
        }
    }

    /// The index lists the example systems after the units.
    fn index_length(&self) -> usize {
        self.units.len() + SYSTEMS.len()
    }

    /// The address of an exercise that was open in an earlier run, if it is still there. An endless
    /// exercise is added again, and so gets a new address.
    pub fn find_again(
        &mut self,
        ExerciseAddress { unit, passage }: ExerciseAddress,
        problem: Problem,
    ) -> Option<ExerciseAddress> {
        let lesson = &mut self.units.get_mut(unit)?.lesson;
        if unit == self.endless {
            let problem_to_open = Some((Activity::ProveOrRefute, problem));
            lesson.passages.push(Passage { problem_to_open, ..Passage::prose("") });
            return Some(ExerciseAddress { unit, passage: lesson.passages.len() - 1 });
        }
        let is_there = lesson
            .exercises()
            .any(|(place, problem_there)| place == passage && problem_there.key() == problem.key());
        is_there.then_some(ExerciseAddress { unit, passage })
    }

    /// The passage at an address, which has to be one that this course has given out.
    pub fn passage(&self, ExerciseAddress { unit, passage }: ExerciseAddress) -> &Passage {
        &self.units[unit].lesson.passages[passage]
    }

    /// The answers file of an exercise that is homework.
    pub fn file_to_hand_in(&self, address: ExerciseAddress) -> Option<PathBuf> {
        self.units[address.unit].homework.as_ref()?.workbook.path.clone()
    }

    /// Whether an exercise is on a teacher's sheet.
    pub fn is_homework(&self, address: ExerciseAddress) -> bool {
        self.units[address.unit].homework.is_some()
    }

    /// Whether an exercise is on a sheet that allows no hints, verdicts or proofs.
    pub fn forbids_help(&self, address: ExerciseAddress) -> bool {
        self.sheet(address.unit).is_some_and(|sheet| !sheet.hints)
    }

    /// The exercise on an open sheet that has this problem's sequent, in whatever logic. The sheet
    /// that was opened last is searched first.
    pub fn set_on_a_sheet(&self, problem: &Problem) -> Option<ExerciseAddress> {
        let key = problem.key();
        for (unit, Unit { lesson, homework, .. }) in self.units.iter().enumerate().rev() {
            if homework.is_some()
                && let Some((passage, _)) = lesson
                    .exercises()
                    .find(|(_, problem_there)| problem_there.keys().contains(&key))
            {
                return Some(ExerciseAddress { unit, passage });
            }
        }
        None
    }

    /// The sequent of the lesson's example that an action would open.
    pub fn example_opened_by(&self, action: Action) -> Option<&Problem> {
        let selected = self.passage_cursor.as_ref()?.selected;
        let lesson = &self.units.get(self.index.selected)?.lesson;
        let (activity, problem) = lesson.passages.get(selected)?.problem_to_open.as_ref()?;
        let opens = action == Action::Enter || action == Action::Select(selected);
        (opens && !activity.is_exercise()).then_some(problem)
    }

    /// The contents of a unit's sheet, or `None` if the unit is no sheet.
    pub fn sheet(&self, unit: usize) -> Option<&Arc<Sheet>> {
        Some(&self.units.get(unit)?.homework.as_ref()?.sheet)
    }

    /// How many lines of a unit's sheet are no sequents.
    pub fn unread_lines(&self, unit: usize) -> usize {
        self.sheet(unit).map_or(0, |sheet| sheet.exercises().count() - sheet.problems().count())
    }

    /// The answers file that a unit's exercises are filed in.
    pub fn workbook(&mut self, unit: usize) -> &mut Workbook {
        match &mut self.units[unit].homework {
            Some(homework) => &mut homework.workbook,
            None => &mut self.workbook,
        }
    }

    /// The label that an exercise is filed under: its own on a sheet, and else a name made from its
    /// sequent.
    pub fn label(&self, address: ExerciseAddress) -> String {
        let passage = self.passage(address);
        match (&self.units[address.unit].homework, &passage.problem_to_open) {
            (None, Some((_, problem))) => Progress::name(problem),
            _ => passage.label().into(),
        }
    }

    /// An exercise's answer as the file had it when it was last read. It is empty if there is none.
    pub fn answer(&mut self, address: ExerciseAddress) -> String {
        let label = self.label(address);
        self.workbook(address.unit).get(&label).into()
    }

    /// Has the host read a unit's answers file again, and perhaps change it. `errand` says what to
    /// do when the reply comes.
    pub fn update_answers(
        &mut self,
        unit: usize,
        change: Option<AnswersChange>,
        errand: AnswersErrand,
        context: &mut AppContext,
    ) {
        let update = Update { workbook: self.workbook(unit).clone(), change };
        context.store(Operation::Answers(update), FollowUp::Answers(unit, errand));
    }

    /// Starts to grade the answer to one passage of a sheet, or with `None` all of them.
    pub fn mark(&mut self, unit: usize, only: Option<usize>, jobs: &JobPool) {
        let Unit { lesson, homework: Some(homework), .. } = &self.units[unit] else { return };
        let mut answers = Vec::new();
        for (passage, problem) in lesson.exercises() {
            if only.is_some_and(|only| only != passage) {
                continue;
            }
            let answer = homework.workbook.get(lesson.passages[passage].label()).to_owned();
            answers.push((ExerciseAddress { unit, passage }, answer, problem.clone()));
        }
        self.marking.push(jobs.start(move |budget| {
            answers
                .iter()
                .map(|(address, answer, problem)| (*address, judge_answer(answer, problem, budget)))
                .collect()
        }));
    }

    /// Starts to make the next batch of endless exercises. Each batch has larger formulas, up to a
    /// limit.
    fn make_more(&mut self, context: &AppContext) {
        const COUNT: usize = 6;
        const FIRST_SIZE: usize = 4;
        const LARGEST_SIZE: usize = 9;
        let made = self.units[self.endless].lesson.passages.len();
        let dialect = context.settings.dialect;
        let seed = format!("{} {made}", self.seed);
        let recipe = Recipe {
            count: COUNT,
            size: (FIRST_SIZE + made / COUNT).min(LARGEST_SIZE),
            seed,
            connectives: Vec::new(),
            dialect,
        };
        self.making = Some(context.jobs.start(move |budget| {
            let sheet = Sheet::read(&recipe.sheet(budget)?, <_>::default(), dialect, budget);
            Ok(Lesson::of_sheet(String::new(), &sheet.map_err(|stop| stop.to_string())?))
        }));
    }

    /// Moves in the index, or opens the unit or the system at its cursor.
    fn act_in_index(&mut self, action: Action, context: &AppContext) -> Option<Request> {
        let is_activated = self.index.act(action, self.index_length());
        if !is_activated {
            return None;
        }
        if let Some(system) = self.index.selected.checked_sub(self.units.len()) {
            return Some(Request::OpenSystem(SYSTEMS[system].name, SYSTEMS[system].text));
        }
        self.passage_cursor = Some(ListCursor::default());
        // At first the endless unit has only its introduction.
        if self.index.selected == self.endless
            && self.units[self.endless].lesson.passages.len() == 1
        {
            self.make_more(context);
        }
        None
    }

    /// Takes up the marks that are ready, in the order in which they were asked for, so that a slow
    /// mark for an old answer cannot replace that of a newer one.
    fn collect_marks(&mut self) {
        while self.marking.first().is_some_and(Job::has_ended) {
            let job = self.marking.remove(0);
            for (address, graded) in job.get().into_iter().flatten() {
                if let Some(homework) = &mut self.units[address.unit].homework {
                    homework.marks.insert(address.passage, graded.clone());
                }
            }
        }
    }
}

impl Screen for Course {
    fn cancel(&mut self) -> bool {
        self.passage_cursor.take().is_some()
    }

    fn scopes(&self) -> Vec<KeyScope> {
        vec![KeyScope::List, KeyScope::Lessons, KeyScope::Anywhere]
    }

    fn act(&mut self, action: Action, context: &mut AppContext) -> Option<Request> {
        let unit = self.index.selected;
        let (Some(cursor), Some(Unit { lesson, .. })) =
            (&mut self.passage_cursor, self.units.get(unit))
        else {
            return self.act_in_index(action, context);
        };
        if action == Action::Leave {
            self.passage_cursor = None;
            return None;
        }
        // The cursor takes the moves, and tells us of an Enter or a second click on its passage.
        let is_activated = cursor.act(action, lesson.passages.len());
        if is_activated {
            let address = ExerciseAddress { unit, passage: cursor.selected };
            let passage = &lesson.passages[cursor.selected];
            match &passage.problem_to_open {
                Some((activity, _)) if activity.is_exercise() => {
                    return Some(Request::Practise(address));
                }
                Some(_) => return Some(Request::Illustrate(passage.clone())),
                None if unit == self.endless => self.make_more(context),
                // Enter on prose reads on.
                None => return self.act(Action::Down, context),
            }
        }
        None
    }

    fn update(&mut self, _: &mut AppContext) -> Option<Request> {
        self.collect_marks();
        let job = self.making.take_if(|job| job.has_ended())?;
        match job.get()? {
            Ok(made) => {
                for (place, _) in made.exercises() {
                    // The text of a sheet's exercise is its label, which is not to be shown here.
                    let unlabelled =
                        Passage { text: String::new(), ..made.passages[place].clone() };
                    self.units[self.endless].lesson.passages.push(unlabelled);
                }
                None
            }
            Err(cause) => {
                let words = format!("No exercises were made: {cause}.");
                Some(Request::Notice(Line::new(words, Tone::Bad)))
            }
        }
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect) {
        if let Some(cursor) = &mut self.passage_cursor
            && let Some(unit) = self.units.get(self.index.selected)
        {
            return draw_unit(canvas, area, unit, cursor, &self.progress);
        }
        let length = self.index_length();
        self.index.draw_rows(canvas, area, "Lessons", length, |index, _| {
            index_row(index, &self.units, self.endless, &self.progress)
        });
    }
}
