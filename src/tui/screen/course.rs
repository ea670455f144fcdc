//! The Lessons tab: the built-in course, a teacher's sheet, and the example systems.

use ratatui::layout::Rect;

use crate::course::{Activity, Lesson, Part, SYSTEMS};
use crate::render::{Line, Notation, Tone};
use crate::store::Progress;
use crate::syntax::{Charset, Negation, Problem};
use crate::tui::action::{Action, Request};
use crate::tui::keys::Scope;
use crate::tui::widget::{Canvas, Choice};

pub struct Course {
    /// The built-in lessons, and then any sheets.
    lessons: Vec<Lesson>,
    built_in: usize,
    index: Choice,
    /// The place in the lesson that is open.
    part: Option<Choice>,
    pub progress: Progress,
}

impl Course {
    pub fn new(progress: Progress) -> Self {
        let lessons = Lesson::built_in();
        Self { built_in: lessons.len(), lessons, index: Choice::default(), part: None, progress }
    }

    pub fn open_sheet(&mut self, sheet: Lesson) {
        (self.index.selected, self.part) = (self.lessons.len(), Some(Choice::default()));
        self.lessons.push(sheet);
    }

    /// Whether it is an exercise of the built-in lesson that is open, which nobody has to hand in.
    pub fn teaches(&self, problem: &Problem) -> bool {
        let text = problem.text(Charset::Ascii);
        let open = self.lessons[..self.built_in].get(self.index.selected).filter(|_| self.part.is_some());
        open.is_some_and(|lesson| lesson.exercises().any(|exercise| exercise.text(Charset::Ascii) == text))
    }

    /// Returns whether a lesson was open.
    pub fn close_lesson(&mut self) -> bool {
        self.part.take().is_some()
    }

    pub fn scopes(&self) -> Vec<Scope> {
        vec![Scope::List, Scope::Lessons]
    }

    pub fn act(&mut self, action: Action) -> Option<Request> {
        let (Some(choice), Some(lesson)) = (&mut self.part, self.lessons.get(self.index.selected)) else {
            if self.index.act(action, self.lessons.len() + SYSTEMS.len()) {
                match self.index.selected.checked_sub(self.lessons.len()) {
                    Some(system) => {
                        return Some(Request::OpenSystem(SYSTEMS[system].name, SYSTEMS[system].text));
                    }
                    None => self.part = Some(Choice::default()),
                }
            }
            return None;
        };
        if action == Action::Leave {
            self.part = None;
        } else if choice.act(action, lesson.parts.len()) {
            return match lesson.parts[choice.selected].live.clone() {
                Some((Activity::Exercise, problem)) => Some(Request::Practise(problem)),
                Some((_, problem)) => Some(Request::Study(problem)),
                None => self.act(Action::Down),
            };
        }
        None
    }

    pub fn draw(&mut self, canvas: &mut Canvas, area: Rect) {
        let solved = |lesson: &Lesson| {
            (
                lesson.exercises().filter(|problem| self.progress.has(problem)).count(),
                lesson.exercises().count(),
            )
        };
        let charset = canvas.charset;
        if let (Some(choice), Some(lesson)) = (&mut self.part, self.lessons.get(self.index.selected)) {
            let is_sheet = self.index.selected >= self.built_in;
            choice.draw(canvas, area, &lesson.title, lesson.parts.len(), |index, width| {
                part(&lesson.parts[index], is_sheet, &self.progress, charset, width.min(96))
            });
            if lesson.parts.is_empty() {
                canvas.message(
                    area,
                    &lesson.title,
                    &Line::text("This sheet has no sequents. Write one on each line."),
                );
            }
            let (done, all) = solved(lesson);
            return canvas.corner(area, &format!("{done} of {all} solved"));
        }
        self.index.draw_rows(canvas, area, "Lessons", self.lessons.len() + SYSTEMS.len(), |index, _| {
            let Some(lesson) = self.lessons.get(index) else {
                return Line::faint("system  ")
                    .and(SYSTEMS[index - self.lessons.len()].name, Tone::Text)
                    .padded(54)
                    .and("an example BVASS", Tone::Faint);
            };
            let (kind, (done, all)) = (
                if index < self.built_in { (index + 1).to_string() } else { "sheet".into() },
                solved(lesson),
            );
            let (tick, tone) = if done == all { (" ✓", Tone::Good) } else { ("", Tone::Faint) };
            Line::faint(kind)
                .padded(8)
                .and(&lesson.title, Tone::Text)
                .padded(53)
                .and(format!(" {done} of {all} solved{tick}"), tone)
        });
    }
}

fn part(
    Part { text, live }: &Part,
    on_sheet: bool,
    progress: &Progress,
    charset: Charset,
    width: usize,
) -> Vec<Line> {
    let prose = Line::text(text).fit(charset);
    let Some((activity, problem)) = live else {
        return [prose.wrapped(width), vec![Line::default()]].concat();
    };
    let lead = match activity {
        Activity::Theorem => Line::new("provable   ", Tone::Good),
        Activity::NonTheorem => Line::new("unprovable ", Tone::Bad),
        Activity::Exercise if progress.has(problem) => Line::new("✓ solved   ", Tone::Good),
        Activity::Exercise => Line::new("exercise   ", Tone::Unsure),
    };
    let sequent = Notation::full(problem, charset).within(3 * width).sequent(&[]).toned(Tone::Focus);
    let is_intuitionistic = problem.features.falsity && problem.negation == Negation::Intuitionistic;
    let sequent = sequent.and(if is_intuitionistic { "  (intuitionistic)" } else { "" }, Tone::Faint);
    if on_sheet {
        return sequent.hanging(
            &lead.then(&prose.clipped(width / 3, charset).and(": ", Tone::Text).padded(10)).fit(charset),
            width,
        );
    }
    [
        sequent.hanging(&lead.fit(charset), width),
        prose.hanging(&Line::default().padded(11), width),
        vec![Line::default()],
    ]
    .concat()
}
