//! One unit of the Lessons tab: what it holds, how much of it is solved, and how its passages look.
//!
//! A *unit* is a lesson, a teacher's sheet, or the *endless exercises*, which are made at random.
//! It is a list of *passages*, each of which is prose, an example or an exercise. `Progress`
//! records which sequents have been solved outside any sheet.

use std::path::PathBuf;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::app::workbook::Workbook;
use crate::course::{Activity, Graded, Lesson, Mark, Passage, Progress, Sheet};
use crate::output::{Line, Notation, Tone};
use crate::syntax::{Charset, Logic, Negation, Problem};

/// The width of the column that says how an exercise stands.
const STATUS_WIDTH: usize = 11;

/// A built-in lesson, the endless exercises, or a teacher's sheet.
pub struct Unit {
    pub lesson: Lesson,
    /// The width of the widest label on a sheet, after which the sequents line up.
    pub label_width: usize,
    /// This is `None` unless the unit is a sheet.
    pub homework: Option<Homework>,
}

/// What a teacher's sheet has and a lesson has not.
pub struct Homework {
    pub sheet_path: PathBuf,
    pub sheet: Arc<Sheet>,
    /// The sheet's own answers file, which is the one to hand in.
    pub workbook: Workbook,
    /// What `germane grade` would say of each answer, by the index of its passage.
    pub marks: FxHashMap<usize, Graded>,
}

impl Unit {
    /// A sheet's progress is that of its own answers file, whatever was solved in the lessons.
    fn is_solved(&self, passage: usize, problem: &Problem, progress: &Progress) -> bool {
        match &self.homework {
            Some(homework) => {
                homework.marks.get(&passage).is_some_and(|graded| graded.mark == Mark::Correct)
            }
            None => progress.has(problem),
        }
    }

    /// How many of the unit's exercises are solved, and how many it has.
    pub fn solved(&self, progress: &Progress) -> (usize, usize) {
        let solved = self
            .lesson
            .exercises()
            .filter(|&(passage, problem)| self.is_solved(passage, problem, progress));
        (solved.count(), self.lesson.exercises().count())
    }

    /// The lines of one passage: prose, or a sequent after a word on how it stands.
    pub fn lines(
        &self,
        passage: usize,
        progress: &Progress,
        charset: Charset,
        width: usize,
    ) -> Vec<Line> {
        let Passage { text, problem_to_open, .. } = &self.lesson.passages[passage];
        let prose = Line::text(text).fit(charset);
        let Some((activity, problem)) = problem_to_open else {
            // On a sheet, what is no exercise is a heading.
            return if self.homework.is_some() {
                prose.toned(Tone::Heading).wrapped(width)
            } else {
                [prose.wrapped(width), vec![Line::default()]].concat()
            };
        };
        let graded = self.homework.as_ref().and_then(|homework| homework.marks.get(&passage));
        let mut lead =
            status(*activity, problem, graded, progress).fit(charset).padded(STATUS_WIDTH);
        let sequent = sequent_line(problem, graded, charset, width);
        if *activity != Activity::ProveOrRefute {
            // In a lesson the text is a remark, which goes under the sequent.
            let remark = prose.hanging(&Line::default().padded(STATUS_WIDTH), width);
            return [sequent.hanging(&lead, width), remark, vec![Line::default()]].concat();
        }
        // Here the text is a label, which an endless exercise lacks.
        if !text.is_empty() {
            let label = prose.clipped(width / 3, charset).and(": ", Tone::Text);
            lead = lead.then(&label.padded(self.label_width.min(width / 3) + 2));
        }
        sequent.hanging(&lead, width)
    }
}

/// A word or two on an example's verdict, or on how far an exercise has got.
fn status(
    activity: Activity,
    problem: &Problem,
    graded: Option<&Graded>,
    progress: &Progress,
) -> Line {
    // `graded.answer` is `proof` or `refutation`, or empty if the answer is neither.
    let (words, tone) = match (activity, graded.map(|graded| (graded.mark, graded.answer))) {
        (Activity::Theorem, _) => ("provable", Tone::Good),
        (Activity::NonTheorem, _) => ("unprovable", Tone::Bad),
        (_, Some((Mark::Correct, "proof"))) => ("✓ proved", Tone::Good),
        (_, Some((Mark::Correct, _))) => ("✓ refuted", Tone::Good),
        (_, Some((Mark::Incomplete, ""))) => ("to do", Tone::Unsure),
        (_, Some((Mark::Invalid, _))) => ("✗ to mend", Tone::Bad),
        (_, Some(_)) => ("begun", Tone::Unsure),
        (_, None) if progress.has(problem) => ("✓ solved", Tone::Good),
        (Activity::Prove, None) => ("prove", Tone::Unsure),
        (Activity::Refute, None) => ("refute", Tone::Unsure),
        (Activity::ProveOrRefute, None) => ("to do", Tone::Unsure),
    };
    Line::new(words, tone)
}

/// A passage's sequent, cut to about three rows. After it come its logic, unless that is R with
/// classical negation, and any help that was taken.
fn sequent_line(
    problem: &Problem,
    graded: Option<&Graded>,
    charset: Charset,
    width: usize,
) -> Line {
    let mut line =
        Notation::full(problem, charset).within(3 * width).sequent(&[]).toned(Tone::Focus);
    // The negation is worth naming only if the sequent has ¬ or `f`.
    let has_other_negation =
        problem.features().falsity && problem.negation() != Negation::Classical;
    if problem.logic() != Logic::R || has_other_negation {
        line.push(format!("   in {}", problem.title(charset)), Tone::Faint);
    }
    if let Some(help) = graded.and_then(|graded| graded.help.words()) {
        line.push(format!("   ({help})"), Tone::Faint);
    }
    line
}
