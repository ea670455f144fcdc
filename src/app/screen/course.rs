//! The Lessons tab: the built-in course, endless practice, a teacher's sheets, and the example systems.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use ratatui::layout::Rect;
use rustc_hash::FxHashMap;

use super::Screen;
use crate::app::action::{Action, ExerciseAddress, Request};
use crate::app::context::AppContext;
use crate::app::effect::{AnswersErrand, FollowUp, Operation};
use crate::app::host_kind::HostKind;
use crate::app::jobs::{Job, JobPool};
use crate::app::keys::Scope;
use crate::app::widget::{Canvas, ListCursor};
use crate::app::workbook::{AnswersChange, Update, Workbook};
use crate::course::{
    Activity, Graded, Lesson, Mark, Passage, Progress, Recipe, SYSTEMS, Sheet, judge_answer,
};
use crate::output::{Line, Notation, Tone};
use crate::syntax::{Charset, Logic, Negation, Problem};

pub struct Course {
    /// The built-in lessons, the practice, and then any sheets.
    units: Vec<Unit>,
    /// The place of the practice.
    practice: usize,
    making: Option<Job<Result<Lesson, String>>>,
    seed: String,
    /// Answers that are being graded, the earliest first.
    marking: Vec<Job<Vec<(ExerciseAddress, Graded)>>>,
    /// For all that is no homework.
    workbook: Workbook,
    pub progress: Progress,
    index: ListCursor,
    /// The place in the unit that is open.
    passage: Option<ListCursor>,
}

struct Unit {
    lesson: Lesson,
    /// That of the widest label on a sheet.
    label_width: usize,
    homework: Option<Homework>,
}

struct Homework {
    sheet: PathBuf,
    exercises: Arc<Sheet>,
    workbook: Workbook,
    /// What `grade` would say, by passage.
    marks: FxHashMap<usize, Graded>,
}

impl Course {
    pub fn new(progress: Progress, answers: Option<PathBuf>, seed: String) -> Self {
        let mut lessons = Lesson::built_in();
        let more = "Each of these is true in every row of its truth table, and about half are theorems. Prove each, or press R and refute it. Enter here makes more, and they grow.";
        lessons.push(Lesson {
            title: "Endless exercises".into(),
            passages: vec![Passage::prose(more)],
        });
        Self {
            practice: lessons.len() - 1,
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
            passage: None,
        }
    }

    /// The sheet opens even if its answers cannot be read; they are then never written over.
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
            sheet: path.into(),
            exercises: sheet.clone(),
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
        self.passage.insert(ListCursor::default()).selected = first;
        self.update_answers(unit, None, AnswersErrand::OpenSheet, context);
    }

    /// The open sheets, each with its unit.
    pub fn sheets(&self) -> impl Iterator<Item = (usize, &Path)> {
        (0..self.units.len()).filter_map(|unit| Some((unit, self.sheet(unit)?)))
    }

    pub fn sheet(&self, unit: usize) -> Option<&Path> {
        Some(&self.units.get(unit)?.homework.as_ref()?.sheet)
    }

    /// The selected unit, and the passage in it if it is open.
    pub fn cursor(&self) -> (usize, Option<usize>) {
        (self.index.selected, self.passage.as_ref().map(|choice| choice.selected))
    }

    pub fn turn_to(&mut self, unit: usize, passage: Option<usize>) {
        self.index.selected = unit;
        self.passage = None;
        if let Some(passage) = passage.filter(|_| unit < self.units.len()) {
            self.passage.insert(ListCursor::default()).selected = passage;
        }
    }

    /// An exercise of an earlier run, if it is still there. An endless one is set again.
    pub fn find_again(
        &mut self,
        ExerciseAddress { unit, passage }: ExerciseAddress,
        problem: Problem,
    ) -> Option<ExerciseAddress> {
        let lesson = &mut self.units.get_mut(unit)?.lesson;
        if unit == self.practice {
            let live = Some((Activity::ProveOrRefute, problem));
            lesson.passages.push(Passage { live, ..Passage::prose("") });
            return Some(ExerciseAddress { unit, passage: lesson.passages.len() - 1 });
        }
        let is_there =
            lesson.exercises().any(|(place, set)| place == passage && set.key() == problem.key());
        is_there.then_some(ExerciseAddress { unit, passage })
    }

    pub fn passage(&self, ExerciseAddress { unit, passage }: ExerciseAddress) -> &Passage {
        &self.units[unit].lesson.passages[passage]
    }

    /// For homework, the file to hand in and whether the sheet allows help.
    pub fn homework(&self, address: ExerciseAddress) -> Option<(PathBuf, bool)> {
        let homework = self.units[address.unit].homework.as_ref()?;
        Some((homework.workbook.path.clone()?, homework.exercises.hints))
    }

    /// Where an open sheet sets a sequent, in whatever logic.
    pub fn set_on_a_sheet(&self, problem: &Problem) -> Option<ExerciseAddress> {
        let key = problem.key();
        let mut sheets =
            self.units.iter().enumerate().rev().filter(|(_, unit)| unit.homework.is_some());
        sheets.find_map(|(unit, Unit { lesson, .. })| {
            let (passage, _) = lesson.exercises().find(|(_, set)| set.keys().contains(&key))?;
            Some(ExerciseAddress { unit, passage })
        })
    }

    /// The sequent of the lesson's example that an action would open.
    pub fn example_opened_by(&self, action: Action) -> Option<&Problem> {
        let selected = self.passage.as_ref()?.selected;
        let (activity, problem) =
            self.units.get(self.index.selected)?.lesson.passages.get(selected)?.live.as_ref()?;
        ([Action::Enter, Action::Select(selected)].contains(&action) && !activity.is_exercise())
            .then_some(problem)
    }

    pub fn exercises(&self, unit: usize) -> Option<&Arc<Sheet>> {
        Some(&self.units.get(unit)?.homework.as_ref()?.exercises)
    }

    /// How many lines of a unit's sheet are no sequents.
    pub fn unread_lines(&self, unit: usize) -> usize {
        self.exercises(unit).map_or(0, |sheet| sheet.exercises().count() - sheet.problems().count())
    }

    /// The answers file that a unit's exercises are filed in.
    pub fn workbook(&mut self, unit: usize) -> &mut Workbook {
        self.units[unit]
            .homework
            .as_mut()
            .map_or(&mut self.workbook, |homework| &mut homework.workbook)
    }

    /// What an exercise is filed under.
    pub fn label(&self, address: ExerciseAddress) -> String {
        let passage = self.passage(address);
        match (&self.units[address.unit].homework, &passage.live) {
            (None, Some((_, problem))) => Progress::name(problem),
            _ => passage.text.clone(),
        }
    }

    /// As the file had it when it was last read.
    pub fn answer(&mut self, address: ExerciseAddress) -> String {
        let label = self.label(address);
        self.workbook(address.unit).get(&label).into()
    }

    /// Has a unit's answers read again, and perhaps changed.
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

    /// Has one answer on a sheet graded, or else all of them.
    pub fn mark(&mut self, unit: usize, only: Option<usize>, jobs: &JobPool) {
        let Unit { lesson, homework: Some(homework), .. } = &self.units[unit] else { return };
        let mut answers = Vec::new();
        for (passage, problem) in
            lesson.exercises().filter(|&(passage, _)| only.is_none_or(|only| only == passage))
        {
            let answer = homework.workbook.get(&lesson.passages[passage].text).to_owned();
            answers.push((ExerciseAddress { unit, passage }, answer, problem.clone()));
        }
        self.marking.push(jobs.start(move |budget| {
            answers
                .iter()
                .map(|(address, answer, problem)| (*address, judge_answer(answer, problem, budget)))
                .collect()
        }));
    }

    fn make_more(&mut self, context: &AppContext) {
        const COUNT: usize = 6;
        let made = self.units[self.practice].lesson.passages.len();
        let dialect = context.settings.dialect;
        let seed = format!("{} {made}", self.seed);
        let recipe = Recipe {
            count: COUNT,
            size: (4 + made / COUNT).min(9),
            seed,
            connectives: Vec::new(),
            dialect,
        };
        self.making = Some(context.jobs.start(move |budget| {
            let sheet = Sheet::read(&recipe.sheet(budget)?, <_>::default(), dialect, budget);
            Ok(Lesson::of_sheet(String::new(), &sheet.map_err(|stop| stop.to_string())?))
        }));
    }
}

impl Screen for Course {
    fn cancel(&mut self) -> bool {
        self.passage.take().is_some()
    }

    fn scopes(&self) -> Vec<Scope> {
        vec![Scope::List, Scope::Lessons, Scope::Anywhere]
    }

    fn act(&mut self, action: Action, context: &mut AppContext) -> Option<Request> {
        let unit = self.index.selected;
        let (Some(choice), Some(Unit { lesson, .. })) = (&mut self.passage, self.units.get(unit))
        else {
            if !self.index.act(action, self.units.len() + SYSTEMS.len()) {
                return None;
            }
            if let Some(system) = self.index.selected.checked_sub(self.units.len()) {
                return Some(Request::OpenSystem(SYSTEMS[system].name, SYSTEMS[system].text));
            }
            self.passage = Some(ListCursor::default());
            if self.index.selected == self.practice
                && self.units[self.practice].lesson.passages.len() == 1
            {
                self.make_more(context);
            }
            return None;
        };
        if action == Action::Leave {
            self.passage = None;
        } else if choice.act(action, lesson.passages.len()) {
            let address = ExerciseAddress { unit, passage: choice.selected };
            let passage = &lesson.passages[choice.selected];
            match &passage.live {
                Some((activity, _)) if activity.is_exercise() => {
                    return Some(Request::Practise(address));
                }
                Some(_) => return Some(Request::Illustrate(passage.clone())),
                None if unit == self.practice => self.make_more(context),
                None => return self.act(Action::Down, context),
            }
        }
        None
    }

    fn update(&mut self, _: &mut AppContext) -> Option<Request> {
        while self.marking.first().is_some_and(Job::has_ended) {
            for (address, graded) in self.marking.remove(0).get().into_iter().flatten() {
                if let Some(homework) = &mut self.units[address.unit].homework {
                    homework.marks.insert(address.passage, graded.clone());
                }
            }
        }
        let job = self.making.take_if(|job| job.has_ended())?;
        let passages = &mut self.units[self.practice].lesson.passages;
        match job.get()? {
            Ok(made) => {
                passages.extend(made.exercises().map(|(place, _)| Passage {
                    text: String::new(),
                    ..made.passages[place].clone()
                }))
            }
            Err(cause) => {
                return Some(Request::Notice(Line::new(
                    format!("No exercises were made: {cause}."),
                    Tone::Bad,
                )));
            }
        }
        None
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect) {
        let charset = canvas.charset;
        let progress = &self.progress;
        if let (Some(choice), Some(unit)) = (&mut self.passage, self.units.get(self.index.selected))
        {
            let Unit { lesson, homework, .. } = unit;
            choice.draw(canvas, area, &lesson.title, lesson.passages.len(), |index, width| {
                unit.lines(index, progress, charset, width.min(96))
            });
            if lesson.passages.is_empty() {
                canvas.message(
                    area,
                    &lesson.title,
                    &Line::text("This sheet has no sequents. Write one on each line."),
                );
            }
            if let Some(path) =
                homework.as_ref().and_then(|homework| homework.workbook.path.as_ref()?.file_name())
            {
                let how = match canvas.host {
                    HostKind::Terminal => "beside this sheet",
                    HostKind::Browser => "which D downloads",
                };
                canvas.footnote(area, &format!("hand in {}, {how}", path.to_string_lossy()));
            }
            let (done, all) = unit.solved(progress);
            return canvas.corner(area, &format!("{done} of {all} solved"));
        }
        self.index.draw_rows(
            canvas,
            area,
            "Lessons",
            self.units.len() + SYSTEMS.len(),
            |index, _| {
                let Some(unit) = self.units.get(index) else {
                    let name = SYSTEMS[index - self.units.len()].name;
                    return Line::faint("system   ")
                        .and(name, Tone::Text)
                        .padded(54)
                        .and("an example BVASS", Tone::Faint);
                };
                let kind = match index.cmp(&self.practice) {
                    std::cmp::Ordering::Less => (index + 1).to_string(),
                    std::cmp::Ordering::Equal => "practice".into(),
                    std::cmp::Ordering::Greater => "sheet".into(),
                };
                let tally = match unit.solved(progress) {
                    (_, 0) => Line::default(),
                    (done, all) if done == all => {
                        Line::new(format!(" {done} of {all} solved ✓"), Tone::Good)
                    }
                    (done, all) => Line::faint(format!(" {done} of {all} solved")),
                };
                Line::faint(kind)
                    .padded(9)
                    .and(&unit.lesson.title, Tone::Text)
                    .padded(53)
                    .then(&tally)
            },
        );
    }
}

impl Unit {
    /// A sheet's progress is that of its own answers file.
    fn is_solved(&self, passage: usize, problem: &Problem, progress: &Progress) -> bool {
        match &self.homework {
            Some(homework) => {
                homework.marks.get(&passage).is_some_and(|graded| graded.mark == Mark::Correct)
            }
            None => progress.has(problem),
        }
    }

    fn solved(&self, progress: &Progress) -> (usize, usize) {
        let solved = self
            .lesson
            .exercises()
            .filter(|&(passage, problem)| self.is_solved(passage, problem, progress));
        (solved.count(), self.lesson.exercises().count())
    }

    fn lines(
        &self,
        passage: usize,
        progress: &Progress,
        charset: Charset,
        width: usize,
    ) -> Vec<Line> {
        let Passage { text, live, .. } = &self.lesson.passages[passage];
        let prose = Line::text(text).fit(charset);
        let Some((activity, problem)) = live else {
            return if self.homework.is_some() {
                prose.toned(Tone::Heading).wrapped(width)
            } else {
                [prose.wrapped(width), vec![Line::default()]].concat()
            };
        };
        let graded = self.homework.as_ref().and_then(|homework| homework.marks.get(&passage));
        let (word, tone) = match (activity, graded.map(|graded| (graded.mark, graded.answer))) {
            (Activity::Theorem, _) => ("provable", Tone::Good),
            (Activity::NonTheorem, _) => ("unprovable", Tone::Bad),
            (_, Some((Mark::Correct, "proof"))) => ("✓ proved", Tone::Good),
            (_, Some((Mark::Correct, _))) => ("✓ refuted", Tone::Good),
            (_, Some((Mark::Incomplete, ""))) => ("to do", Tone::Unsure),
            (_, Some((Mark::Invalid, _))) => ("✗ to mend", Tone::Bad),
            (_, Some(_)) => ("begun", Tone::Unsure),
            _ if progress.has(problem) => ("✓ solved", Tone::Good),
            (Activity::Prove, _) => ("prove", Tone::Unsure),
            (Activity::Refute, _) => ("refute", Tone::Unsure),
            (Activity::ProveOrRefute, _) => ("to do", Tone::Unsure),
        };
        let lead = Line::new(word, tone).fit(charset).padded(11);
        let mut sequent =
            Notation::full(problem, charset).within(3 * width).sequent(&[]).toned(Tone::Focus);
        if problem.logic() != Logic::R
            || (problem.features().falsity && problem.negation() != Negation::Classical)
        {
            sequent.push(format!("   in {}", problem.title(charset)), Tone::Faint);
        }
        if let Some(help) = graded.and_then(|graded| graded.help.words()) {
            sequent.push(format!("   ({help})"), Tone::Faint);
        }
        match activity {
            Activity::ProveOrRefute if text.is_empty() => sequent.hanging(&lead, width),
            Activity::ProveOrRefute => sequent.hanging(
                &lead.then(
                    &prose
                        .clipped(width / 3, charset)
                        .and(": ", Tone::Text)
                        .padded(self.label_width.min(width / 3) + 2),
                ),
                width,
            ),
            _ => [
                sequent.hanging(&lead, width),
                prose.hanging(&Line::default().padded(11), width),
                vec![Line::default()],
            ]
            .concat(),
        }
    }
}
