//! Hints in grades: which formula, which split, one step, the whole goal.

use crate::app::jobs::{Job, JobPool};
use crate::budget::Stop;
use crate::explain::judge;
use crate::kernel::{Calculus, Derivation, Judgement, Rule};
use crate::render::{Line, Notation, Tone, narrate};
use crate::search::{Advice, Shares, unfocused};
use crate::syntax::Problem;

/// A derivation of a goal in the calculus at hand, if it has one; at classroom size a shortest one.
pub type Solution = Result<Option<(Problem, Derivation)>, Stop>;

pub fn solve(problem: &Problem, goal: Judgement, calculus: Calculus, jobs: &JobPool) -> Job<Solution> {
    let problem = problem.clone();
    jobs.start(move |budget| {
        let in_calculus =
            |proof: &Derivation| if calculus == Calculus::Gentzen { unfocused(proof) } else { proof.clone() };
        Ok(judge(&problem, &goal, true, budget)?.map(|proof| (proof.problem().clone(), in_calculus(&proof))))
    })
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd)]
pub enum Grade {
    Formula,
    Split,
    Step,
    Finish,
}

pub enum Help {
    Words(Line),
    /// A derivation to put in place of the goal, and what to say of it.
    Deed(Derivation, Line),
}

impl Grade {
    /// The help of this grade, and the grade that comes next.
    pub fn help(self, solution: &Derivation, notation: &Notation) -> (Help, Self) {
        let Advice { next, copy_first, split, opening } = Advice::new(solution, &notation.problem.formulas);
        let hint = |words: Line, more: &str| {
            Help::Words(
                Line::new("Hint: ", Tone::Unsure)
                    .then(&words)
                    .and(format!(". Press h again {more}."), Tone::Text),
            )
        };
        match (self, split) {
            (Self::Formula, split) => {
                let copy = Line::text(if copy_first && next.rule != Rule::Derelict {
                    "copy it first, then "
                } else {
                    ""
                });
                let (more, then) = if split.is_some() {
                    ("for the split", Self::Split)
                } else {
                    ("to have it done", Self::Step)
                };
                (hint(copy.then(&narrate::title(next, notation)), more), then)
            }
            (Self::Split, Some(shares)) => {
                (hint(sending(&shares, notation), "to have one step done"), Self::Step)
            }
            (Self::Split | Self::Step, _) => {
                let done = Line::text("Done for you: ").then(&narrate::title(next, notation));
                (
                    Help::Deed(opening, done.and(". Press h again to have this goal finished.", Tone::Text)),
                    Self::Finish,
                )
            }
            (Self::Finish, _) => (
                Help::Deed(solution.clone(), Line::text("That goal was finished for you; u takes it back.")),
                Self::Formula,
            ),
        }
    }
}

/// In the words of the pane where hypotheses are shared out.
fn sending(Shares { goal, left, both, right }: &Shares, notation: &Notation) -> Line {
    let parts: Vec<_> = [(left, "left"), (both, "both ways"), (right, "right")]
        .into_iter()
        .filter(|(share, _)| !share.is_empty())
        .map(|(share, way)| format!("{} {way}", notation.context(share)))
        .collect();
    let sent = if parts.is_empty() { "nothing".into() } else { parts.join("; ") };
    Line::text(format!("to prove {} on the left, send {sent}", notation.name(*goal)))
}
