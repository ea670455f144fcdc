//! Grades answers against a sheet. Only the evidence counts: an answer's word on itself is never taken.

use std::borrow::Cow;
use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::label::LabelIndex;
use super::{Answers, Help, Sheet, Work, WorkKind};
use crate::handwork::{
    Directives, TypedModel, TypedProof, begins_an_answer, directive, is_blank, is_only_prose,
    without_prose,
};
use crate::kernel::{FitchRule, Rejection};
use crate::output::json::{Checked, Fault, Saved};
use crate::prover::decide::Verdict;
use crate::support::budget::{Budget, Limits};
use crate::syntax::{Dialect, Problem};

const MOST_SHOWN_OF_A_LABEL: usize = 200;
const PROSE: &str = "prose around the answer was passed over";

/// From the worst to the best.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Mark {
    NotOnSheet,
    /// A whole file, such as a PDF.
    Unreadable,
    Invalid,
    Incomplete,
    /// A limit stopped the check.
    Unchecked,
    Correct,
}

impl Mark {
    pub fn name(self) -> &'static str {
        match self {
            Self::Correct => "correct",
            Self::Incomplete => "incomplete",
            Self::Invalid => "invalid",
            Self::NotOnSheet => "not-on-sheet",
            Self::Unchecked => "unchecked",
            Self::Unreadable => "unreadable",
        }
    }
}

#[derive(Clone, Debug)]
pub struct Graded {
    /// Empty if it cannot be told which exercise is meant.
    pub label: String,
    pub mark: Mark,
    /// `proof` or `refutation`, or empty if it is neither.
    pub answer: &'static str,
    pub cause: String,
    pub help: Help,
    pub has_prose: bool,
    /// Whether its label stood on a line without `==`.
    pub has_loose_heading: bool,
    /// The answer as it was handed in.
    pub work: String,
}

impl Graded {
    pub fn new(mark: Mark, cause: impl ToString) -> Self {
        Self {
            label: String::new(),
            mark,
            answer: "",
            cause: cause.to_string(),
            help: Help::default(),
            has_prose: false,
            has_loose_heading: false,
            work: String::new(),
        }
    }

    /// The cause, what help was taken, and what was passed over.
    pub fn remarks(&self) -> String {
        let cause = Some(self.cause.as_str()).filter(|cause| !cause.is_empty());
        let remarks = [cause, self.help.words(), self.has_prose.then_some(PROSE)];
        remarks.into_iter().flatten().collect::<Vec<_>>().join("; ")
    }
}

impl From<Fault> for Graded {
    fn from(fault: Fault) -> Self {
        Self::new(
            if let Fault::Stopped(_) = fault { Mark::Unchecked } else { Mark::Invalid },
            fault,
        )
    }
}

pub struct Grader<'a> {
    /// Each exercise's label and problem, and the keys that equal sequents share.
    exercises: Vec<(&'a str, &'a Problem, Vec<Vec<String>>)>,
    labels: LabelIndex,
    /// The teacher's, not the file's.
    dialect: Dialect,
    limits: Limits,
    /// For its cancel switch. Each answer has a clock of its own.
    whole: &'a Budget,
}

impl<'a> Grader<'a> {
    pub fn new(sheet: &'a Sheet, limits: Limits, whole: &'a Budget) -> Self {
        let exercises: Vec<_> =
            sheet.problems().map(|(label, problem)| (label, problem, problem.keys())).collect();
        let labels = LabelIndex::new(exercises.iter().map(|&(label, ..)| label));
        Self { exercises, labels, dialect: sheet.dialect, limits, whole }
    }

    /// The labels of the lines that have the same sequent as this one, itself included.
    pub fn twins(&self, label: &str) -> Vec<&'a str> {
        let own = self.labels.candidates(label).first().map(|&place| &self.exercises[place]);
        self.exercises
            .iter()
            .filter(|(.., key)| own.is_some_and(|own| key.contains(&own.2[0])))
            .map(|(twin, ..)| *twin)
            .collect()
    }

    /// One entry for each answer in a file, or none if it is no kind of answer. `earlier` has what the same
    /// student has handed in so far.
    pub fn grade(&self, text: &str, is_named_json: bool, earlier: &[Graded]) -> Vec<Graded> {
        let graded = self.as_typed(text, is_named_json, earlier);
        if !graded.is_empty() && graded.iter().all(|graded| graded.mark == Mark::Correct) {
            return graded;
        }
        // Nobody types more, and the mending has no budget.
        let Some((mended, labels)) =
            (text.len() <= 1 << 18).then(|| self.with_headings(text)).flatten()
        else {
            return graded;
        };
        let mut again = self.as_typed(&mended, false, earlier);
        for graded in &mut again {
            graded.has_loose_heading = labels.contains(&graded.label.as_str());
        }
        let earned =
            |all: &[Graded]| all.iter().filter(|graded| graded.mark == Mark::Correct).count();
        if earned(&again) >= earned(&graded) { again } else { graded }
    }

    /// The text with `==` before each line such as `= 2`, `# 2` or `Question 2`, and those labels. Such a line counts
    /// only if no other has its label, and an answer begins below it.
    fn with_headings(&self, text: &str) -> Option<(String, Vec<&'a str>)> {
        const LONGEST: usize = 60;
        let place_of = |typed: &str| {
            if let [place] = *self.labels.candidates(typed) { Some(place) } else { None }
        };
        let mut taken: FxHashSet<_> =
            Answers::read(text).ok()?.all().filter_map(|(typed, _)| place_of(&typed)).collect();
        let mut mended = String::new();
        let mut labels = Vec::new();
        let mut rest = text;
        for line in text.split_inclusive('\n') {
            rest = &rest[line.len()..];
            let typed = Some(line.trim().trim_matches(['=', '#', '*', ' ']))
                .filter(|typed| typed.len() <= LONGEST);
            match typed
                .and_then(place_of)
                .filter(|place| !taken.contains(place) && begins_an_answer(rest))
            {
                Some(place) => {
                    taken.insert(place);
                    labels.push(self.exercises[place].0);
                    mended += &format!("== {}\n", self.exercises[place].0);
                }
                None => mended += line,
            }
        }
        (!labels.is_empty()).then_some((mended, labels))
    }

    fn as_typed(&self, text: &str, is_named_json: bool, earlier: &[Graded]) -> Vec<Graded> {
        let answers = match Answers::read(text) {
            Ok(answers) => answers,
            Err(cause) => return vec![Graded::new(Mark::Invalid, cause)],
        };
        // The text is held twice.
        let start = || self.limits.start_within(self.whole).less(2 * text.len());
        let mut graded = Vec::new();
        let preamble = &answers.preamble;
        if WorkKind::of(&without_prose(preamble)).is_some()
            || (is_named_json && answers.all().next().is_none())
        {
            graded.push(Graded {
                work: preamble.clone(),
                ..self.unlabelled(preamble, earlier, &start())
            });
        }
        let mut by_exercise: BTreeMap<usize, Vec<(usize, &str)>> = BTreeMap::new();
        for (typed, body) in answers.all() {
            let mut cause = "the sheet has no such label".into();
            match *self.labels.candidates(&typed) {
                [] => {}
                [place] => by_exercise.entry(place).or_default().push((graded.len(), body)),
                [one, other, ..] => {
                    cause = format!(
                        "it could mean {} or {}",
                        self.exercises[one].0, self.exercises[other].0
                    )
                }
            }
            let label = typed.chars().take(MOST_SHOWN_OF_A_LABEL).collect();
            graded.push(Graded {
                label,
                work: body.into(),
                ..Graded::new(Mark::NotOnSheet, cause)
            });
        }
        for (place, attempts) in by_exercise {
            let (label, problem, _) = self.exercises[place];
            // However often a file answers an exercise, it gets the time for one.
            let budget = start();
            for (row, body) in attempts {
                let work = std::mem::take(&mut graded[row].work);
                graded[row] =
                    Graded { label: label.into(), work, ..judge_answer(body, problem, &budget) };
            }
        }
        graded
    }

    /// A file of its own answers the line that has its sequent: of several, the first that is not yet earned.
    fn unlabelled(&self, text: &str, earlier: &[Graded], budget: &Budget) -> Graded {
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
        let is_earned = |label: &str| {
            earlier.iter().any(|graded| graded.label == label && graded.mark == Mark::Correct)
        };
        let candidates = self.exercises.iter().filter(|(.., keys)| keys.contains(&key));
        match candidates
            .min_by_key(|(label, ..)| (own_label.as_deref() != Some(label), is_earned(label)))
        {
            Some(&(label, problem, _)) => {
                Graded { label: label.into(), ..judge_answer(text, problem, budget) }
            }
            None => Graded::new(Mark::NotOnSheet, "the sheet does not have its sequent"),
        }
    }
}

/// Grades one answer to a problem. The label is left empty.
pub fn judge_answer(text: &str, problem: &Problem, budget: &Budget) -> Graded {
    if let Err(stop) = budget.check() {
        return Fault::Stopped(stop).into();
    }
    let help = Help::of(text);
    let bare = without_prose(text);
    let has_prose = matches!(bare, Cow::Owned(_));
    let text = &*bare;
    let kind = WorkKind::of(text);
    let mut answer = match kind {
        None if is_blank(text) => {
            return Graded { help, ..Graded::new(Mark::Incomplete, "it is blank") };
        }
        None if is_only_prose(text) => {
            let cause = "it is only prose; an answer is a proof or a countermodel";
            return Graded { help, ..Graded::new(Mark::Invalid, cause) };
        }
        Some(WorkKind::Countermodel) => "refutation",
        Some(WorkKind::Fitch) => "proof",
        Some(WorkKind::Json) | None => "",
    };
    let graded = match Work::read_for(text, kind, problem, budget) {
        Ok(Work::Saved(result, left)) => {
            if let Saved::Sequent(document) = &result {
                answer = document.kind();
            }
            saved(&result, problem, &left)
        }
        Ok(Work::Fitch(script)) => fitch(text, &script, budget),
        Ok(Work::Countermodel(sketch)) => countermodel(text, &sketch, budget),
        Err(fault) => Err(fault),
    };
    Graded { answer, help, has_prose, ..graded.unwrap_or_else(Graded::from) }
}

fn saved(result: &Saved, problem: &Problem, budget: &Budget) -> Result<Graded, Fault> {
    let checked = result.check_for(problem, budget)?;
    if !checked.holds_work() {
        return Ok(Graded::new(
            Mark::Incomplete,
            "it holds no work, and only asks the checker to search",
        ));
    }
    Ok(match (checked, result) {
        (Checked::Unfinished(_), _) => Graded::new(Mark::Incomplete, "some goals are open"),
        (Checked::OpenTableau(_), _) => Graded::new(
            Mark::Incomplete,
            "some branches are open; close them, or give a countermodel",
        ),
        (Checked::Refuted(..), Saved::Sequent(document))
            if document.verdict() != Verdict::Unprovable =>
        {
            Graded::new(
                Mark::Correct,
                format!(
                    "it calls the sequent {}, but its evidence is a refutation",
                    document.verdict()
                ),
            )
        }
        _ => Graded::new(Mark::Correct, ""),
    })
}

fn fitch(text: &str, script: &TypedProof, budget: &Budget) -> Result<Graded, Fault> {
    let problem = &script.problem;
    let cause = match script.check(budget) {
        Ok(_) => return Ok(Graded::new(Mark::Correct, "")),
        Err(Rejection::Stopped(stop)) => return Err(Fault::Stopped(stop)),
        Err(Rejection::Invalid(cause)) => cause,
    };
    // With every line right, it is unfinished unless it has come to an end, and to the wrong one.
    let audit = script.audit(budget).map_err(Fault::Stopped)?;
    let last = script.lines.last().map(|typed| &typed.line);
    let is_open = script.lines.iter().any(|typed| typed.line.rule == FitchRule::Open);
    let is_midway = last.is_none_or(|last| {
        last.depth > 0
            || last.rule == FitchRule::Premise
            || (last.formula != problem.sequent().goal && !problem.sequent().hypotheses.is_empty())
    });
    let is_incomplete =
        audit.first_flaw().is_none() && (is_open || is_midway || is_marked_unfinished(text));
    Ok(Graded::new(if is_incomplete { Mark::Incomplete } else { Mark::Invalid }, cause))
}

fn countermodel(text: &str, sketch: &TypedModel, budget: &Budget) -> Result<Graded, Fault> {
    match sketch.check_saved(budget) {
        Ok(_) => Ok(Graded::new(Mark::Correct, "")),
        Err(Rejection::Invalid(cause)) if is_marked_unfinished(text) => {
            Ok(Graded::new(Mark::Incomplete, cause))
        }
        Err(rejection) => Err(rejection.into()),
    }
}

/// The screen marks work that it has saved on the way.
fn is_marked_unfinished(text: &str) -> bool {
    text.lines().filter_map(directive).any(|(key, _)| key == "unfinished")
}
