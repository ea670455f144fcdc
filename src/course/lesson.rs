//! Lessons, which are data: paragraphs, live examples and exercises.

use serde::Deserialize;

use super::Exercise;
use crate::syntax::{Dialect, Negation, Problem, read};

const SOURCES: [&str; 8] = [
    include_str!("lessons/1-relevance.toml"),
    include_str!("lessons/2-using-everything.toml"),
    include_str!("lessons/3-contraction.toml"),
    include_str!("lessons/4-focusing.toml"),
    include_str!("lessons/5-machines.toml"),
    include_str!("lessons/6-why-not.toml"),
    include_str!("lessons/7-connectives.toml"),
    include_str!("lessons/8-hardness.toml"),
];

#[derive(Clone, Debug)]
pub struct Lesson {
    pub title: String,
    pub parts: Vec<Part>,
}

#[derive(Clone, Debug)]
pub struct Part {
    pub text: String,
    pub live: Option<(Activity, Problem)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Activity {
    Theorem,
    NonTheorem,
    /// In a lesson it is provable; on a teacher's sheet it need not be.
    Exercise,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct LessonFile {
    title: String,
    part: Vec<PartFile>,
}

/// A lesson claims provability only through these three fields, so that a test can confirm every claim.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct PartFile {
    text: String,
    theorem: Option<String>,
    non_theorem: Option<String>,
    exercise: Option<String>,
    #[serde(default)]
    negation: Negation,
}

impl Lesson {
    /// A test makes sure that none is lost to a slip in its file.
    pub fn built_in() -> Vec<Self> {
        SOURCES.into_iter().filter_map(|source| Self::read(source).ok()).collect()
    }

    fn read(source: &str) -> Result<Self, Box<dyn std::error::Error>> {
        let LessonFile { title, part } = toml::from_str(source)?;
        let mut parts = Vec::new();
        for PartFile { text, theorem, non_theorem, exercise, negation } in part {
            let claims = [
                (Activity::Theorem, theorem),
                (Activity::NonTheorem, non_theorem),
                (Activity::Exercise, exercise),
            ];
            let live = match claims.into_iter().find_map(|(activity, sequent)| Some((activity, sequent?))) {
                Some((activity, sequent)) => {
                    Some((activity, read(&sequent, Dialect { negation, ..Dialect::default() })?.0))
                }
                None => None,
            };
            parts.push(Part { text: text.split_whitespace().collect::<Vec<_>>().join(" "), live });
        }
        Ok(Self { title, parts })
    }

    pub fn of_sheet(title: String, sheet: Vec<Exercise>) -> Self {
        let part = |Exercise { label, line, reading }| match reading {
            Ok((problem, _)) => Part { text: label, live: Some((Activity::Exercise, problem)) },
            Err(error) => Part { text: format!("Line {line} cannot be read at {error}"), live: None },
        };
        Self { title, parts: sheet.into_iter().map(part).collect() }
    }

    pub fn exercises(&self) -> impl Iterator<Item = &Problem> {
        let live = self.parts.iter().filter_map(|part| part.live.as_ref());
        live.filter(|(activity, _)| *activity == Activity::Exercise).map(|(_, problem)| problem)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::explain::{Effort, Verdict, answer};
    use crate::testing::budget;

    #[test]
    fn every_claim_of_every_lesson_is_true() {
        for source in SOURCES {
            let lesson = Lesson::read(source).unwrap();
            assert!(lesson.exercises().count() >= 2, "{}", lesson.title);
            for (activity, problem) in lesson.parts.iter().filter_map(|part| part.live.as_ref()) {
                let claimed =
                    if *activity == Activity::NonTheorem { Verdict::Unprovable } else { Verdict::Provable };
                let verdict = answer(problem, Effort::Verdict, &budget()).verdict();
                assert_eq!(verdict, claimed, "{}: {}", lesson.title, problem.text(<_>::default()));
            }
        }
    }
}
