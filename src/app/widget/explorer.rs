//! Walks the search: every way to go on from a sequent, with the oracle's verdict on each.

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
    /// The sequents on the way here, and last this one.
    trail: Vec<Visit>,
}

struct Visit {
    goal: Judgement,
    survey: Job<Survey>,
    choice: ListCursor,
}

impl Explorer {
    pub fn new(problem: Problem, goal: Judgement, jobs: &JobPool) -> Self {
        let mut explorer = Self { problem, trail: Vec::new() };
        explorer.visit(goal, jobs);
        explorer
    }

    fn visit(&mut self, goal: Judgement, jobs: &JobPool) {
        let earlier: Vec<_> = self.trail.iter().map(|visit| visit.goal.clone()).collect();
        let problem = self.problem.clone();
        let asked = goal.clone();
        let survey = jobs.start(move |budget| survey(&problem, &asked, &earlier, budget));
        self.trail.push(Visit { goal, survey, choice: ListCursor::default() });
    }

    pub fn act(&mut self, action: Action, jobs: &JobPool) {
        if action == Action::Leave && self.trail.len() > 1 {
            self.trail.pop();
        }
        let Some(Visit { survey, choice, .. }) = self.trail.last_mut() else { return };
        let Some(survey) = survey.get().filter(|survey| choice.act(action, survey.attempts.len()))
        else {
            return;
        };
        let attempt = &survey.attempts[choice.selected];
        let next = match &attempt.impasse {
            Some(Impasse::Premise(premise)) => Some(premise),
            None => attempt.premises.last(),
            Some(_) => None,
        };
        if let Some(next) = next.cloned() {
            self.problem = survey.problem.clone();
            self.visit(next, jobs);
        }
    }

    pub fn draw(&mut self, canvas: &mut Canvas, area: Rect) {
        let width = usize::from(area.width);
        let depth = self.trail.len();
        let charset = canvas.charset;
        let notation = Notation::full(&self.problem, charset).within(width);
        let recent =
            self.trail.iter().enumerate().skip(depth.saturating_sub(usize::from(area.height) / 6));
        let way =
            recent.map(|(place, visit)| match notation.judgement(&visit.goal, Calculus::Focused) {
                line if place + 1 == depth => Line::new("at   ", Tone::Heading).then(&line),
                line => Line::faint("from ").then(&line.toned(Tone::Faint)),
            });
        let way: Vec<_> = way.collect();
        let [top, rest] = split_top(area, way.len());
        canvas.lines(inset(top, 1, 0), &way);
        let Some(Visit { survey, choice, .. }) = self.trail.last_mut() else { return };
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
                choice.draw(canvas, rest, title, attempts.len(), |index, width| {
                    let [tried, outcome] = why::attempt(&attempts[index], &notation);
                    let leads_on = matches!(attempts[index].impasse, Some(Impasse::Premise(_)));
                    let outcome = outcome
                        .and(if leads_on { "  (Enter)" } else { "" }, Tone::Faint)
                        .fit(charset);
                    [tried.fit(charset).wrapped(width), outcome.hanging(&Line::text("    "), width)]
                        .concat()
                });
                canvas.corner(
                    rest,
                    &format!(
                        "{}{}",
                        if *cut_short { "the first " } else { "" },
                        why::counted(attempts.len(), "way")
                    ),
                );
            }
        }
    }
}
