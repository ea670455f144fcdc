//! The page of the Why tab that shows in which logics a sequent holds.

use ratatui::layout::Rect;

use crate::app::action::{Action, Request};
use crate::app::context::AppContext;
use crate::app::jobs::{Job, JobPool};
use crate::app::widget::{Canvas, ListCursor, inset, split_left, split_top};
use crate::output::{Block, Line, Notation, Tone, why::logics};
use crate::prover::decide::{Effort, MapLogic, MapVerdict, Verdict};
use crate::prover::explain::summary;
use crate::syntax::{Charset, Problem};

pub struct MapPage {
    problem: Problem,
    /// What goes before the sentence, where the map is not about the very sequent in the heading.
    lead: String,
    /// The strongest first.
    rows: Vec<(MapLogic, Job<MapVerdict>)>,
    /// Asked for once every row is in.
    sentence: Option<Job<String>>,
    choice: ListCursor,
}

impl MapPage {
    pub fn new(shown: &Problem, jobs: &JobPool) -> Self {
        let problem = &MapLogic::subject(shown);
        let mut lead = String::new();
        if problem.turnstile() != shown.turnstile() {
            let typed = Notation::full(problem, Charset::Unicode).within(60).sequent(&[]);
            lead = format!("The other logics are asked {typed}, as it was typed. ");
        }
        let row = |place: MapLogic| {
            let problem = problem.clone();
            (place, jobs.start(move |budget| place.decide(&problem, Effort::Verdict, budget)))
        };
        let rows: Vec<_> = MapLogic::all(problem).into_iter().rev().map(row).collect();
        let mut choice = ListCursor::default();
        choice.selected = rows
            .iter()
            .position(|(place, _)| *place == MapLogic::Relevant(shown.logic()))
            .unwrap_or(0);
        Self { problem: problem.clone(), lead, rows, sentence: None, choice }
    }

    /// The weakest first, once all are known.
    fn placings(&self) -> Option<Vec<MapVerdict>> {
        self.rows.iter().rev().map(|(_, job)| job.get().cloned()).collect()
    }

    pub fn update(&mut self, jobs: &JobPool) {
        if let (None, Some(map)) = (&self.sentence, self.placings()) {
            let problem = self.problem.clone();
            let lead = self.lead.clone();
            self.sentence = Some(jobs.start(move |budget| lead + &summary(&problem, &map, budget)));
        }
    }

    pub fn cancel(&self) -> bool {
        self.rows.iter().fold(false, |was_running, (_, job)| job.cancel() | was_running)
    }

    pub fn page(&self, charset: Charset) -> Option<Vec<Block>> {
        Some(logics::blocks(
            &self.problem,
            &self.placings()?,
            self.sentence.as_ref()?.get()?,
            charset,
        ))
    }

    pub fn act(&mut self, action: Action, context: &mut AppContext) -> Option<Request> {
        let is_chosen = self.choice.act(action, self.rows.len());
        let placing = self.rows[self.choice.selected].1.get().filter(|_| is_chosen)?;
        Some(match placing.place {
            MapLogic::Classical => {
                Request::Read("Classical logic", vec![logics::truth_table(placing)])
            }
            place => {
                let asked = &placing.problem;
                if asked.text(Charset::Ascii) != self.problem.text(Charset::Ascii) {
                    context.notify(format!("This is how {place} reads it."), Tone::Unsure);
                }
                Request::Study(asked.clone())
            }
        })
    }

    pub fn draw(&mut self, canvas: &mut Canvas, area: Rect) {
        let sentence = self
            .sentence
            .as_ref()
            .and_then(Job::get)
            .map_or(Line::new("Deciding it in each logic…", Tone::Unsure), |words| {
                Line::new(words, Tone::Heading)
            });

        let verdicts: Vec<(MapLogic, Option<Verdict>)> = self
            .rows
            .iter()
            .map(|(place, job)| (*place, job.get().map(|placing| placing.verdict)))
            .collect();
        let rising: Vec<_> = verdicts.iter().rev().copied().collect();
        let (selected, _) = verdicts[self.choice.selected];
        let picture = logics::picture(&self.problem, &rising, Some(selected), canvas.charset);
        let drawn =
            if area.width < 70 { 0 } else { (picture.columns() as u16 + 4).max(area.width / 3) };
        let [left, right] = split_left(area, drawn);
        let inside = canvas.pane(left, "Stronger logics above");
        let margin =
            Line::default().padded(usize::from(inside.width).saturating_sub(picture.columns()) / 2);
        // A logic that is not drawn scrolls to the next weaker one that is.
        let drawn_up_to_cursor =
            verdicts[self.choice.selected..].iter().filter(|&&(place, _)| place.is_drawn()).count();
        let spot = &picture.spots[drawn_up_to_cursor.saturating_sub(1)];
        let first = (spot.top + 1).saturating_sub(inside.height.into());
        let lines: Vec<_> =
            picture.lines()[first..].iter().map(|line| margin.clone().then(line)).collect();
        canvas.lines(inside, &lines);
        let sentence = canvas.wrap(&sentence, inset(right, 1, 0).width.into());
        let [top, right] = split_top(right, sentence.len().min(usize::from(right.height) / 2));
        canvas.lines(inset(top, 1, 0), &sentence);
        self.choice.draw_rows(canvas, right, "Where it holds", verdicts.len(), |index, _| {
            let (place, verdict) = verdicts[index];
            logics::sign(verdict)
                .and(format!(" {place:<15} "), Tone::Text)
                .and(place.gloss(), Tone::Faint)
        });
        if verdicts[self.choice.selected].0 == MapLogic::Intuitionistic {
            canvas.footnote(right, "decided by its translation with !");
        }
    }
}
