//! Lets the user walk the search for a focused proof.
//!
//! At each goal it lists every move, with the oracle's verdict on it. Enter follows the selected
//! move to the premise that fails, or to its last premise if none does, and Backspace comes back.
//!
//! A `Survey` is that list of moves. Each is an *attempt*, and one that fails has an *impasse*,
//! which says why.

use ratatui::layout::Rect;

use super::{Canvas, ListCursor, inset, split_top};
use crate::app::action::Action;
use crate::app::jobs::{Job, JobPool};
use crate::kernel::{Calculus, Judgement};
use crate::output::{Line, Notation, Tone, why};
use crate::prover::explain::{Impasse, Survey, survey};
use crate::syntax::Problem;

pub struct Explorer {
    problem: Problem,
    /// The goals on the way here, and last the one on screen. There is at least one.
    trail: Vec<Visit>,
}

/// A goal, the moves from it once they are found, and the cursor among those.
struct Visit {
    goal: Judgement,
    survey: Job<Survey>,
    cursor: ListCursor,
}

impl Explorer {
    pub fn new(problem: Problem, goal: Judgement, jobs: &JobPool) -> Self {
        let mut explorer = Self { problem, trail: Vec::new() };
        explorer.visit(goal, jobs);
        explorer
    }

    /// Goes on to a goal, and starts to look for its moves. The search gets the earlier goals, to
    /// tell a move that repeats one.
    fn visit(&mut self, goal: Judgement, jobs: &JobPool) {
        let earlier: Vec<_> = self.trail.iter().map(|visit| visit.goal.clone()).collect();
        let problem = self.problem.clone();
        let asked = goal.clone();
        let survey = jobs.start(move |budget| survey(&problem, &asked, &earlier, budget));
        self.trail.push(Visit { goal, survey, cursor: ListCursor::default() });
    }

    pub fn act(&mut self, action: Action, jobs: &JobPool) {
        if action == Action::Leave && self.trail.len() > 1 {
            self.trail.pop();
        }
        let Some(Visit { survey, cursor, .. }) = self.trail.last_mut() else { return };
        let Some(survey) = survey.get() else { return };
        if !cursor.act(action, survey.attempts.len()) {
            return;
        }
        let attempt = &survey.attempts[cursor.selected];
        let next = match &attempt.impasse {
            Some(Impasse::Premise(premise)) => Some(premise),
            None => attempt.premises.last(),
            Some(_) => None,
        };
        if let Some(next) = next.cloned() {
            // The premise is written in the formulas of the survey's problem.
            self.problem = survey.problem.clone();
            self.visit(next, jobs);
        }
    }

    /// The last `count` goals of the trail, one to a line.
    fn trail_lines(&self, count: usize, notation: &Notation) -> Vec<Line> {
        let depth = self.trail.len();
        let mut lines = Vec::new();
        for (place, visit) in self.trail.iter().enumerate().skip(depth.saturating_sub(count)) {
            let goal = notation.judgement(&visit.goal, Calculus::Focused);
            lines.push(if place + 1 == depth {
                Line::new("at   ", Tone::Heading).then(&goal)
            } else {
                Line::faint("from ").then(&goal.toned(Tone::Faint))
            });
        }
        lines
    }

    pub fn draw(&mut self, canvas: &mut Canvas, area: Rect) {
        let width = usize::from(area.width);
        let charset = canvas.charset;
        let notation = Notation::full(&self.problem, charset).within(width);
        let goals = self.trail_lines(usize::from(area.height) / 6, &notation);
        let [top, rest] = split_top(area, goals.len());
        canvas.lines(inset(top, 1, 0), &goals);
        let Some(Visit { survey, cursor, .. }) = self.trail.last_mut() else { return };
        let title = "Every way to go on";
        match survey.get() {
            None => canvas.message(rest, title, &survey.progress("Asking the oracle")),
            Some(Survey { attempts, .. }) if attempts.is_empty() => {
                canvas.message(
                    rest,
                    title,
                    &Line::text("None: no hypothesis is left to prove the goal."),
                );
            }
            Some(Survey { attempts, cut_short, problem }) => {
                let notation = Notation { problem, ..notation };
                cursor.draw(canvas, rest, title, attempts.len(), |index, width| {
                    let [tried, outcome] = why::attempt(&attempts[index], &notation);
                    let leads_on = matches!(attempts[index].impasse, Some(Impasse::Premise(_)));
                    let outcome = outcome
                        .and(if leads_on { "  (Enter)" } else { "" }, Tone::Faint)
                        .fit(charset);
                    [tried.fit(charset).wrapped(width), outcome.hanging(&Line::text("    "), width)]
                        .concat()
                });
                let count = why::counted(attempts.len(), "way");
                canvas.corner(rest, &if *cut_short { format!("the first {count}") } else { count });
            }
        }
    }
}
