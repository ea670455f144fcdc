//! The page of the Why tab that shows in which logics a sequent holds, as a drawing and as a list.

use ratatui::layout::Rect;

use crate::app::action::{Action, Request};
use crate::app::context::AppContext;
use crate::app::jobs::{Job, JobPool};
use crate::app::keys::KeyScope;
use crate::app::screen::page::{Page, PageExport};
use crate::app::screen::study::findings::Findings;
use crate::app::widget::{Canvas, ListCursor, inset, split_left, split_top};
use crate::output::why::logics;
use crate::output::{Line, Notation, Tone};
use crate::prover::decide::{Effort, MapLogic, MapVerdict, Verdict};
use crate::prover::explain::map_summary;
use crate::syntax::{Charset, Problem};

/// A narrower window has only the list.
const NARROWEST_WITH_DRAWING: u16 = 70;

#[derive(Default)]
pub struct MapPage {
    /// The map, whose searches start when the page is first looked at.
    map: Option<LogicMap>,
    cursor: ListCursor,
}

/// The searches for a sequent's verdict in each logic.
struct LogicMap {
    /// The sequent that each logic is asked.
    problem: Problem,
    /// A sentence to go before the summary if `problem` is not the sequent in the header, as when
    /// FDE has read `p → q` as `p ⊨ q`. Otherwise it is empty.
    lead: String,
    /// Each logic with its search, the strongest first.
    rows: Vec<(MapLogic, Job<MapVerdict>)>,
    /// The job for the sentence that sums the map up. It starts once every verdict is in.
    summary: Option<Job<String>>,
}

impl LogicMap {
    fn start(shown: &Problem, jobs: &JobPool) -> Self {
        let problem = MapLogic::subject(shown);
        let mut lead = String::new();
        if problem.turnstile() != shown.turnstile() {
            let typed = Notation::full(&problem, Charset::Unicode).within(60).sequent(&[]);
            lead = format!("The other logics are asked {typed}, as it was typed. ");
        }
        let mut rows = Vec::new();
        for logic in MapLogic::all(&problem).into_iter().rev() {
            let problem = problem.clone();
            rows.push((
                logic,
                jobs.start(move |budget| logic.decide(&problem, Effort::Verdict, budget)),
            ));
        }
        Self { problem, lead, rows, summary: None }
    }

    /// Every verdict with its evidence, the weakest logic first. `None` until all are in.
    fn results(&self) -> Option<Vec<MapVerdict>> {
        self.rows.iter().rev().map(|(_, search)| search.get().cloned()).collect()
    }

    /// Each row's logic, and its verdict if that is in.
    fn verdicts(&self) -> Vec<(MapLogic, Option<Verdict>)> {
        let verdict = |search: &Job<MapVerdict>| search.get().map(|result| result.verdict);
        self.rows.iter().map(|(logic, search)| (*logic, verdict(search))).collect()
    }

    fn sentence(&self) -> Option<&String> {
        self.summary.as_ref()?.get()
    }

    /// Draws the order of the logics at the left of an area, and returns the room beside it.
    fn draw_order(&self, canvas: &mut Canvas, area: Rect, selected: usize) -> Rect {
        let verdicts = self.verdicts();
        let rising: Vec<_> = verdicts.iter().rev().copied().collect();
        let (at_cursor, _) = verdicts[selected];
        let picture = logics::picture(&self.problem, &rising, Some(at_cursor), canvas.charset);
        let wanted = (picture.columns() as u16 + 4).max(area.width / 3);
        let [left, right] =
            split_left(area, if area.width < NARROWEST_WITH_DRAWING { 0 } else { wanted });
        let inside = canvas.pane(left, "Stronger logics above");
        // The picture scrolls to the logic at the cursor, or to the next weaker one that it has.
        let drawn_up_to_cursor =
            verdicts[selected..].iter().filter(|(logic, _)| logic.is_drawn()).count();
        let vertex = &picture.spots[drawn_up_to_cursor.saturating_sub(1)];
        let top_row = (vertex.top + 1).saturating_sub(inside.height.into());
        canvas.centred_lines(inside, &picture.lines()[top_row..], picture.columns());
        right
    }
}

impl MapPage {
    pub const NAME: &'static str = "Logics";
}

impl Page<Findings> for MapPage {
    fn name(&self) -> &'static str {
        Self::NAME
    }

    fn scopes(&self, _: &Findings) -> Vec<KeyScope> {
        vec![KeyScope::Map, KeyScope::List]
    }

    fn update(&mut self, findings: &mut Findings, jobs: &JobPool) {
        let map = self.map.get_or_insert_with(|| {
            let map = LogicMap::start(&findings.problem, jobs);
            let own = MapLogic::Relevant(findings.problem.logic());
            self.cursor.selected =
                map.rows.iter().position(|(logic, _)| *logic == own).unwrap_or(0);
            map
        });
        if map.summary.is_none()
            && let Some(results) = map.results()
        {
            let problem = map.problem.clone();
            let lead = map.lead.clone();
            map.summary =
                Some(jobs.start(move |budget| lead + &map_summary(&problem, &results, budget)));
        }
    }

    fn cancel(&mut self) -> bool {
        let Some(map) = &self.map else { return false };
        let mut was_running = false;
        for (_, search) in &map.rows {
            was_running |= search.cancel();
        }
        was_running
    }

    fn act(
        &mut self,
        action: Action,
        _: &mut Findings,
        context: &mut AppContext,
    ) -> Option<Request> {
        let map = self.map.as_ref()?;
        if !self.cursor.act(action, map.rows.len()) {
            return None;
        }
        let (logic, search) = &map.rows[self.cursor.selected];
        let result = search.get()?;
        if *logic == MapLogic::Classical {
            return Some(Request::Read("Classical logic", vec![logics::truth_table(result)]));
        }
        if result.problem.text(Charset::Ascii) != map.problem.text(Charset::Ascii) {
            context.notify(format!("This is how {logic} reads it."), Tone::Unsure);
        }
        Some(Request::Study(result.problem.clone()))
    }

    fn draw(&mut self, canvas: &mut Canvas, area: Rect, _: &mut Findings) {
        let Some(map) = &self.map else { return };
        let right = map.draw_order(canvas, area, self.cursor.selected);

        let sentence = match map.sentence() {
            Some(words) => Line::new(words, Tone::Heading),
            None => Line::new("Deciding it in each logic…", Tone::Unsure),
        };
        let sentence = canvas.wrap(&sentence, inset(right, 1, 0).width.into());
        let [top, list] = split_top(right, sentence.len().min(usize::from(right.height) / 2));
        canvas.lines(inset(top, 1, 0), &sentence);

        let verdicts = map.verdicts();
        self.cursor.draw_rows(canvas, list, "Where it holds", verdicts.len(), |index, _| {
            let (logic, verdict) = verdicts[index];
            logics::sign(verdict)
                .and(format!(" {logic:<15} "), Tone::Text)
                .and(logic.gloss(), Tone::Faint)
        });
        if verdicts[self.cursor.selected].0 == MapLogic::Intuitionistic {
            canvas.footnote(list, "decided by its translation with !");
        }
    }

    fn export(&self, _: &Findings, charset: Charset) -> PageExport {
        let blocks = |map: &LogicMap| {
            Some(logics::blocks(&map.problem, &map.results()?, map.sentence()?, charset))
        };
        self.map.as_ref().and_then(blocks).into()
    }
}
