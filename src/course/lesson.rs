//! Lessons: paragraphs of prose, most of which come with an example to open or an exercise to do.
//!
//! The built-in lessons are data, one TOML file each in `lessons/`. A teacher's sheet is turned
//! into a lesson too, so that one screen shows both.

use std::error::Error;

use serde::Deserialize;

use super::{Sheet, SheetItem};
use crate::syntax::{Dialect, Logic, Negation, Problem, read};

/// The files of the built-in lessons, in the order of the course.
const SOURCES: [&str; 16] = [
    include_str!("lessons/01-paradoxes.toml"),
    include_str!("lessons/02-fitch.toml"),
    include_str!("lessons/03-contraction.toml"),
    include_str!("lessons/04-sharing.toml"),
    include_str!("lessons/05-and-or.toml"),
    include_str!("lessons/06-negation.toml"),
    include_str!("lessons/07-matrices.toml"),
    include_str!("lessons/08-worlds.toml"),
    include_str!("lessons/09-distribution.toml"),
    include_str!("lessons/10-entailment.toml"),
    include_str!("lessons/11-sequents.toml"),
    include_str!("lessons/12-fusion.toml"),
    include_str!("lessons/13-machines.toml"),
    include_str!("lessons/14-hardness.toml"),
    include_str!("lessons/15-four-values.toml"),
    include_str!("lessons/16-postulates.toml"),
];

/// A built-in lesson, or a sheet that is shown as one.
#[derive(Clone, Debug)]
pub struct Lesson {
    pub title: String,
    pub passages: Vec<Passage>,
}

/// One paragraph of a lesson, or one line of a sheet.
#[derive(Clone, Debug)]
pub struct Passage {
    /// The prose. For an exercise on a sheet, it is the label.
    pub text: String,
    /// The problem that the passage opens, and what it is there for. Mere prose has `None`.
    pub problem_to_open: Option<(Activity, Problem)>,
    pub style: Presentation,
    /// Whether its proof is shown without the machine, which the early lessons have not explained.
    pub hides_machine: bool,
}

/// What a passage's problem is there for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Activity {
    /// An example whose proof is shown.
    Theorem,
    /// An example whose refutation is shown.
    NonTheorem,
    /// An exercise that asks for a proof.
    Prove,
    /// An exercise that asks for a countermodel.
    Refute,
    /// An exercise on a sheet, where the student has to find out which of the two is possible.
    ProveOrRefute,
}

/// The view that an example is shown in, or that an exercise starts in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Presentation {
    #[default]
    Fitch,
    Focused,
    Sequent,
    /// A countermodel that is a matrix.
    Matrix,
    /// A countermodel that is a frame.
    Worlds,
    /// The map of logics.
    Logics,
    Tableau,
}

impl Passage {
    /// The label of an exercise on a sheet, such as `q1`.
    pub fn label(&self) -> &str {
        &self.text
    }

    pub fn prose(text: &str) -> Self {
        Self {
            text: text.into(),
            problem_to_open: None,
            style: Presentation::default(),
            hides_machine: false,
        }
    }
}

impl Activity {
    pub fn is_exercise(self) -> bool {
        !matches!(self, Self::Theorem | Self::NonTheorem)
    }
}

/// A lesson as its TOML file has it.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct LessonFile {
    title: String,
    /// Whether its proofs are shown beside their machines.
    #[serde(default)]
    machines: bool,
    part: Vec<PassageFile>,
}

/// One `[[part]]` of a lesson's file. A lesson claims provability only through the fields
/// `theorem`, `non_theorem`, `prove` and `refute`, so that a test can confirm every claim.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct PassageFile {
    text: String,
    theorem: Option<String>,
    non_theorem: Option<String>,
    prove: Option<String>,
    refute: Option<String>,
    logic: Option<String>,
    #[serde(default)]
    negation: Negation,
    #[serde(default)]
    style: Presentation,
}

impl PassageFile {
    /// Reads the passage's sequent, if it has one, and joins the lines of its prose.
    fn into_passage(self, hides_machine: bool) -> Result<Passage, Box<dyn Error>> {
        let logic = match &self.logic {
            Some(name) => Logic::named(name).ok_or("no such logic")?,
            None => Logic::R,
        };
        let dialect = Dialect { logic, negation: self.negation, ..Dialect::default() };
        let claims = [
            (Activity::Theorem, self.theorem),
            (Activity::NonTheorem, self.non_theorem),
            (Activity::Prove, self.prove),
            (Activity::Refute, self.refute),
        ];
        let mut problem_to_open = None;
        for (activity, sequent) in claims {
            if let Some(sequent) = sequent {
                let (problem, _notes) = read(&sequent, dialect)?;
                if problem_to_open.replace((activity, problem)).is_some() {
                    return Err("a passage may make only one claim".into());
                }
            }
        }
        let text = self.text.split_whitespace().collect::<Vec<_>>().join(" ");
        Ok(Passage { text, problem_to_open, style: self.style, hides_machine })
    }
}

impl Lesson {
    /// Returns the built-in lessons. One that cannot be read is left out; a test makes sure that
    /// all can be read.
    pub fn built_in() -> Vec<Self> {
        SOURCES.into_iter().filter_map(|source| Self::read(source).ok()).collect()
    }

    fn read(source: &str) -> Result<Self, Box<dyn Error>> {
        let file: LessonFile = toml::from_str(source)?;
        let hides_machine = !file.machines;
        let mut passages = Vec::new();
        for part in file.part {
            passages.push(part.into_passage(hides_machine)?);
        }
        Ok(Self { title: file.title, passages })
    }

    /// Makes a passage of each heading and each exercise. A line that cannot be read becomes prose
    /// that says so.
    pub fn of_sheet(title: String, sheet: &Sheet) -> Self {
        let passage = |item: &SheetItem| match item {
            SheetItem::Heading(heading) => Passage::prose(heading),
            SheetItem::Exercise(exercise) => match &exercise.reading {
                Ok((problem, _)) => Passage {
                    problem_to_open: Some((Activity::ProveOrRefute, problem.clone())),
                    ..Passage::prose(&exercise.label)
                },
                Err(error) => {
                    Passage::prose(&format!("Line {} cannot be read at {error}", exercise.line))
                }
            },
        };
        Self { title, passages: sheet.items.iter().map(passage).collect() }
    }

    /// Returns the problem of each exercise, with the index of its passage.
    pub fn exercises(&self) -> impl Iterator<Item = (usize, &Problem)> {
        self.passages.iter().enumerate().filter_map(|(place, passage)| {
            match &passage.problem_to_open {
                Some((activity, problem)) if activity.is_exercise() => Some((place, problem)),
                _ => None,
            }
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::output::{Export, Format, Part, Subject, View};
    use crate::prover::decide::{Effort, Verdict, answer};
    use crate::prover::explain::Explanation;
    use crate::prover::models::SearchDepth;
    use crate::testing::budget;

    #[test]
    fn every_claim_of_every_lesson_is_true() {
        for source in SOURCES {
            let lesson = Lesson::read(source).unwrap();
            assert!(lesson.exercises().count() >= 2, "{}", lesson.title);
            for (activity, problem) in
                lesson.passages.iter().filter_map(|passage| passage.problem_to_open.as_ref())
            {
                let is_provable = matches!(activity, Activity::Theorem | Activity::Prove);
                let claimed = if is_provable { Verdict::Provable } else { Verdict::Unprovable };
                let verdict = answer(problem, Effort::Verdict, &budget()).verdict();
                assert_eq!(verdict, claimed, "{}: {}", lesson.title, problem.text(<_>::default()));
            }
        }
    }

    /// Checks what the lessons say of the proofs and models that they open.
    #[test]
    fn an_example_opens_what_its_words_promise() {
        // An export has a view of proofs, and is of one `Part` of the answer or, with `None`, of
        // all.
        let fitch = |part| (View::Fitch, part);
        // Each row has words from a passage, the export of its example to look at, a text that this
        // has to contain, and how many times.
        for (words, (view, part), expected, counts) in [
            ("goes wrong in just one line", fitch(Some(Part::NearMiss)), "✗ line", 1..=1),
            ("The one assumption a is cited twice", fitch(None), ", 2\n", 2..=2),
            ("the first hypothesis can be used twice", fitch(None), "→E", 4..=4),
            ("the near miss fails at its ∧I", fitch(Some(Part::NearMiss)), ": ∧I needs", 1..=1),
            (
                "The case p reaches q only by explosion",
                fitch(Some(Part::Reason)),
                "only by explosion",
                1..=1,
            ),
            ("each subformula looks its value up", fitch(Some(Part::Countermodel)), "RM3", 1..=1),
            (
                "another matrix, with four values",
                fitch(Some(Part::Countermodel)),
                "four-valued",
                1..=1,
            ),
            (
                "a world at which p → p fails",
                fitch(Some(Part::Frame)),
                "\np → p is false at a",
                1..=1,
            ),
            ("each other's twins", fitch(Some(Part::Frame)), "o* = a", 1..=1),
            ("Two worlds are enough", fitch(Some(Part::Frame)), "A frame of 2 worlds", 1..=1),
            ("one step of dist", fitch(None), "  dist ", 1..=1),
            ("uses dist more than once", fitch(None), "  dist ", 2..=9),
            ("and use →E twice", fitch(None), "→E", 2..=2),
            (
                "If p is both, the premises",
                fitch(Some(Part::Reason)),
                "p is both true and false",
                1..=1,
            ),
            ("q may be neither", fitch(Some(Part::Reason)), "q is neither", 1..=1),
            ("This needs no postulate", (View::Tableau, None), "It uses no postulate", 1..=1),
            ("just the two triples", (View::Tableau, None), "  suffixing ", 2..=2),
            ("four leaves for a", (View::Focused, None), "[a] ⊩ a", 4..=4),
        ] {
            let mut passages = Lesson::built_in().into_iter().flat_map(|lesson| lesson.passages);
            let (_, problem) = passages
                .find(|passage| passage.text.contains(words))
                .expect(words)
                .problem_to_open
                .unwrap();
            let answer = answer(&problem, Effort::Evidence, &budget());
            let explanation = Explanation::of(&problem, &answer, SearchDepth::Any, &budget());
            let format = Format::Text;
            let charset = <_>::default();
            let limits = <_>::default();
            let export =
                Export { problem: &problem, view, part, format, charset, width: 500, limits };
            let shown = export.write(Subject::of(&answer, explanation.as_ref()).unwrap()).unwrap();
            assert!(counts.contains(&shown.matches(expected).count()), "{words}:\n{shown}");
        }
    }

    #[test]
    fn no_sign_appears_before_the_lesson_that_explains_it() {
        // `first` is the number of the lesson that explains the signs, counted from 1.
        for (signs, first) in [("⊢", 2), ("∧∨", 5), ("¬", 6), ("⊩[", 11), ("∘!", 12)] {
            for lesson in &Lesson::built_in()[..first - 1] {
                let formulas = lesson
                    .passages
                    .iter()
                    .flat_map(|passage| &passage.problem_to_open)
                    .map(|(_, problem)| problem.text(<_>::default()));
                let text: String = formulas
                    .chain(lesson.passages.iter().map(|passage| passage.text.clone()))
                    .collect();
                assert!(!text.contains(|sign| signs.contains(sign)), "{signs} in {}", lesson.title);
            }
        }
    }
}
