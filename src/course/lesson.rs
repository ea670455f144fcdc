//! Lessons, which are data: paragraphs, live examples and exercises. A teacher's sheet is shown as one too.

use serde::Deserialize;

use super::{Sheet, SheetItem};
use crate::syntax::{Dialect, Logic, Negation, Problem, read};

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

#[derive(Clone, Debug)]
pub struct Lesson {
    pub title: String,
    pub passages: Vec<Passage>,
}

#[derive(Clone, Debug)]
pub struct Passage {
    /// On a sheet, an exercise's label.
    pub text: String,
    pub live: Option<(Activity, Problem)>,
    pub style: Presentation,
    /// Whether it comes before the lesson on machines, and so shows none.
    pub is_plain: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Activity {
    Theorem,
    NonTheorem,
    Prove,
    Refute,
    /// On a sheet, where the student has to find out which.
    ProveOrRefute,
}

/// What an example is shown in, or an exercise starts in.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Presentation {
    #[default]
    Fitch,
    Focused,
    Sequent,
    Matrix,
    Worlds,
    Logics,
    Tableau,
}

impl Passage {
    pub fn prose(text: &str) -> Self {
        Self { text: text.into(), live: None, style: Presentation::default(), is_plain: false }
    }
}

impl Activity {
    pub fn is_exercise(self) -> bool {
        !matches!(self, Self::Theorem | Self::NonTheorem)
    }
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct LessonFile {
    title: String,
    /// Whether its proofs are shown beside their machines.
    #[serde(default)]
    machines: bool,
    part: Vec<PassageFile>,
}

/// A lesson claims provability only through these four fields, so that a test can confirm every claim.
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

impl Lesson {
    /// A test makes sure that none is lost to a slip in its file.
    pub fn built_in() -> Vec<Self> {
        SOURCES.into_iter().filter_map(|source| Self::read(source).ok()).collect()
    }

    fn read(source: &str) -> Result<Self, Box<dyn std::error::Error>> {
        let LessonFile { title, machines, part } = toml::from_str(source)?;
        let mut passages = Vec::new();
        for PassageFile { text, theorem, non_theorem, prove, refute, logic, negation, style } in
            part
        {
            let logic =
                logic.map_or(Some(Logic::R), |name| Logic::named(&name)).ok_or("no such logic")?;
            let claims = [
                (Activity::Theorem, theorem),
                (Activity::NonTheorem, non_theorem),
                (Activity::Prove, prove),
                (Activity::Refute, refute),
            ];
            let live =
                match claims.into_iter().find_map(|(activity, sequent)| Some((activity, sequent?)))
                {
                    Some((activity, sequent)) => Some((
                        activity,
                        read(&sequent, Dialect { logic, negation, ..Dialect::default() })?.0,
                    )),
                    None => None,
                };
            passages.push(Passage {
                text: text.split_whitespace().collect::<Vec<_>>().join(" "),
                live,
                style,
                is_plain: !machines,
            });
        }
        Ok(Self { title, passages })
    }

    pub fn of_sheet(title: String, sheet: &Sheet) -> Self {
        let passage = |item: &SheetItem| {
            let (text, live) = match item {
                SheetItem::Heading(heading) => (heading.clone(), None),
                SheetItem::Exercise(exercise) => match &exercise.reading {
                    Ok((problem, _)) => {
                        (exercise.label.clone(), Some((Activity::ProveOrRefute, problem.clone())))
                    }
                    Err(error) => {
                        (format!("Line {} cannot be read at {error}", exercise.line), None)
                    }
                },
            };
            Passage { text, live, ..Passage::prose("") }
        };
        Self { title, passages: sheet.items.iter().map(passage).collect() }
    }

    /// Each exercise with its place among the passages.
    pub fn exercises(&self) -> impl Iterator<Item = (usize, &Problem)> {
        let live = self
            .passages
            .iter()
            .enumerate()
            .filter_map(|(place, passage)| Some((place, passage.live.as_ref()?)));
        live.filter(|(_, (activity, _))| activity.is_exercise())
            .map(|(place, (_, problem))| (place, problem))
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
                lesson.passages.iter().filter_map(|passage| passage.live.as_ref())
            {
                let is_provable = matches!(activity, Activity::Theorem | Activity::Prove);
                let claimed = if is_provable { Verdict::Provable } else { Verdict::Unprovable };
                let verdict = answer(problem, Effort::Verdict, &budget()).verdict();
                assert_eq!(verdict, claimed, "{}: {}", lesson.title, problem.text(<_>::default()));
            }
        }
    }

    /// What the lessons say of the proofs and models that they open.
    #[test]
    fn an_example_opens_what_its_words_promise() {
        let fitch = |part| (View::Fitch, part);
        for (words, (view, part), sign, counts) in [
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
            let (_, problem) =
                passages.find(|passage| passage.text.contains(words)).expect(words).live.unwrap();
            let answer = answer(&problem, Effort::Evidence, &budget());
            let explanation = Explanation::of(&problem, &answer, SearchDepth::Any, &budget());
            let format = Format::Text;
            let charset = <_>::default();
            let limits = <_>::default();
            let export =
                Export { problem: &problem, view, part, format, charset, width: 500, limits };
            let shown = export.write(Subject::of(&answer, explanation.as_ref()).unwrap()).unwrap();
            assert!(counts.contains(&shown.matches(sign).count()), "{words}:\n{shown}");
        }
    }

    #[test]
    fn no_sign_appears_before_the_lesson_that_explains_it() {
        for (signs, first) in [("⊢", 2), ("∧∨", 5), ("¬", 6), ("⊩[", 11), ("∘!", 12)] {
            for lesson in &Lesson::built_in()[..first - 1] {
                let formulas = lesson
                    .passages
                    .iter()
                    .flat_map(|passage| &passage.live)
                    .map(|(_, problem)| problem.text(<_>::default()));
                let text: String = formulas
                    .chain(lesson.passages.iter().map(|passage| passage.text.clone()))
                    .collect();
                assert!(!text.contains(|sign| signs.contains(sign)), "{signs} in {}", lesson.title);
            }
        }
    }
}
