//! A tableau made by hand: the student picks a line, or a postulate and its worlds, and the branch grows.

mod draw;

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::editor::{Editor, HintLevel, Hints};
use crate::app::action::{Action, Request};
use crate::app::jobs::{Job, JobPool};
use crate::app::keys::Scope;
use crate::app::widget::{ListCursor, TableauView};
use crate::app::work_version::WorkVersion;
use crate::kernel::{Claim, Rejection, TableauRule, TableauStep};
use crate::output::Line;
use crate::output::tableau::TableauRows;
use crate::prover::tableau::{TableauDraft, close_branch, moves};
use crate::support::budget::{Budget, Limits, MILLISECOND};
use crate::support::history::History;
use crate::syntax::Brackets;

pub struct TableauEditor {
    history: History<TableauDraft>,
    limits: Limits,
    view: TableauView,
    /// The row that ends the open branch at the cursor.
    end: Option<usize>,
    /// That branch's moves, in groups that use one line or one rule.
    groups: Vec<Vec<TableauStep>>,
    /// Nothing is selected at first, so that Enter alone makes no tableau.
    group: Option<ListCursor>,
    /// Among the moves of a group that has several.
    way: Option<ListCursor>,
    pub marks_on: bool,
    /// For each open branch, whether it can be closed, if that is found out quickly.
    marks: FxHashMap<Vec<Claim>, Job<Option<bool>>>,
    hints: Hints<Vec<TableauStep>>,
    brackets: Brackets,
}

/// What the moves of a group share: the line whose formula they use, or else their rule.
fn source(step: &TableauStep) -> (Option<usize>, Option<TableauRule>) {
    match step.rule {
        TableauRule::Connective | TableauRule::Heredity => (step.cites.first().copied(), None),
        rule => (None, Some(rule)),
    }
}

impl TableauEditor {
    const MOST_MARKED: usize = 12;

    pub fn new(draft: Arc<TableauDraft>, limits: Limits) -> Self {
        let mut editor = Self {
            view: TableauView::new(TableauRows::new(&draft)),
            brackets: draft.problem.formulas().brackets,
            history: History::new(draft),
            limits,
            end: None,
            groups: Vec::new(),
            group: None,
            way: None,
            marks_on: true,
            marks: FxHashMap::default(),
            hints: Hints::new(),
        };
        editor.changed(0);
        editor
    }

    fn open_ends(&self) -> impl Iterator<Item = usize> {
        (0..self.view.rows.rows.len()).filter(|&row| self.view.rows.is_open_end(row))
    }

    /// The first from this row on, or else the first of all.
    fn next_end(&self, from: usize) -> Option<usize> {
        self.open_ends().find(|&end| end >= from).or(self.open_ends().next())
    }

    fn lines_to(&self, end: usize) -> Vec<Claim> {
        self.view
            .rows
            .branch(end)
            .into_iter()
            .filter_map(|row| self.view.rows.rows[row].claim)
            .collect()
    }

    /// Shows the current version, at the first open end from this row on.
    fn changed(&mut self, from: usize) {
        self.view.rows = TableauRows::new(self.history.now());
        self.set_brackets(self.brackets);
        self.view.cursor = self.next_end(from).unwrap_or(0);
        self.end = None;
        self.groups.clear();
        self.follow_cursor();
        self.hints.reset();
    }

    fn follow_cursor(&mut self) {
        let end = self.next_end(self.view.cursor);
        self.group = None;
        self.way = None;
        if std::mem::replace(&mut self.end, end) == end {
            return;
        }
        self.hints.reset();
        self.groups.clear();
        for step in
            end.map(|end| moves(&self.lines_to(end), &self.view.rows.problem)).unwrap_or_default()
        {
            match self.groups.iter_mut().find(|group| source(&group[0]) == source(&step)) {
                Some(group) => group.push(step),
                None => self.groups.push(vec![step]),
            }
        }
    }

    fn commit(
        &mut self,
        from: usize,
        change: impl FnOnce(&TableauDraft, &Budget) -> Result<TableauDraft, Rejection>,
    ) {
        match change(self.history.now(), &self.limits.for_writing()) {
            Ok(draft) => {
                self.history.push(draft);
                self.changed(from);
            }
            Err(cause) => self.hints.say(format!("Nothing was changed: {cause}.")),
        }
    }

    fn play(&mut self, by: &TableauStep) {
        let Some(end) = self.end else { return };
        let branch = self.lines_to(end);
        let step = self.view.rows.rows[end].step;
        self.commit(end, |draft, budget| draft.grown(step, &branch, by, budget));
    }

    fn choose(&mut self, action: Action) {
        if let (Some(group), Some(way)) = (&self.group, &mut self.way) {
            let ways = &self.groups[group.selected];
            if way.act(action, ways.len()) {
                let step = ways[way.selected].clone();
                self.play(&step);
            }
            return;
        }
        match ListCursor::act_from_none(&mut self.group, action, self.groups.len())
            .map(|place| &self.groups[place][..])
        {
            Some([only]) => self.play(&only.clone()),
            Some(_) => self.way = Some(ListCursor::default()),
            None if self.group.is_none() && !self.groups.is_empty() => {
                self.hints.say("First pick a line or a postulate, with ↑ and ↓.")
            }
            None => {}
        }
    }

    /// A click on a line of the branch selects it, and a second one uses it.
    fn point_at(&mut self, row: usize) {
        let is_on_branch = self.end.is_some_and(|end| self.view.rows.branch(end).contains(&row));
        let number = self.view.rows.rows.get(row).filter(|_| is_on_branch).map(|row| row.number);
        match self.groups.iter().position(|group| number.is_some() && source(&group[0]).0 == number)
        {
            Some(place) => {
                self.way = None;
                self.choose(Action::Select(place));
            }
            None => {
                self.view.act(Action::Select(row));
                self.follow_cursor();
            }
        }
    }

    fn ask_for_hint(&mut self, jobs: &JobPool) {
        let Some(end) = self.end else { return self.hints.say("No branch is open.") };
        let branch = self.lines_to(end);
        let problem = self.history.now().problem.clone();
        self.hints.ask(jobs, move |budget| {
            let steps = close_branch(&branch, &problem, budget)
                .map_err(|stop| format!("There is no hint: {stop}."))?;
            steps.ok_or_else(|| {
                "No rules close this branch. Press R to refute the sequent instead.".into()
            })
        });
    }

    fn give_hint(&mut self, steps: Vec<TableauStep>) {
        let (Some(end), Some(first)) = (self.end, steps.first()) else { return };
        // The search leaves out the lines that it does not need, and a move has them all.
        let is_same = |step: &&TableauStep| {
            (step.rule, &step.cites, &step.worlds) == (first.rule, &first.cites, &first.worlds)
        };
        let next = self.groups.iter().flatten().find(is_same).unwrap_or(first).clone();
        match self.hints.level {
            HintLevel::Nudge => {
                let lead = if source(&next).0.is_some() { "use line " } else { "use " };
                let words = Line::text(lead).then(&self.source_name(&next, 40));
                self.hints.give(&words, "for what it gives", HintLevel::Detail);
            }
            HintLevel::Detail => {
                self.hints.give(&self.effect(&next, 30), "to have it done", HintLevel::Step)
            }
            HintLevel::Step => {
                let before = self.view.rows.rows.len();
                self.play(&next);
                if self.view.rows.rows.len() > before {
                    self.hints.level = HintLevel::Finish;
                    self.hints.say("That step was made for you. Go on yourself, or press h again to have this branch closed.");
                }
            }
            HintLevel::Finish => {
                let step = self.view.rows.rows[end].step;
                self.hints.say("That branch was closed for you; u takes it back.");
                self.commit(end, |draft, budget| draft.grafted(step, steps, budget));
            }
        }
        if self.is_finished() {
            self.history.mark_hinted();
        }
    }

    fn update_marks(&mut self, jobs: &JobPool) {
        const PATIENCE: u64 = 300 * MILLISECOND;
        let ends: Vec<_> =
            self.open_ends().take(if self.marks_on { Self::MOST_MARKED } else { 0 }).collect();
        let mut earlier = std::mem::take(&mut self.marks);
        for end in ends {
            let branch = self.lines_to(end);
            let job = earlier.remove(&branch).unwrap_or_else(|| {
                let draft = self.history.now().clone();
                let step = self.view.rows.rows[end].step;
                let branch = branch.clone();
                jobs.start(move |budget| {
                    match close_branch(&branch, &draft.problem, &budget.turn(PATIENCE)).ok()? {
                        Some(steps) => draft.grafted(step, steps, budget).is_ok().then_some(true),
                        None => Some(false),
                    }
                })
            });
            self.marks.insert(branch, job);
        }
    }
}

impl Editor for TableauEditor {
    fn version(&self) -> WorkVersion {
        WorkVersion::Tableau(self.history.now().clone())
    }

    fn is_untouched(&self) -> bool {
        self.history.is_fresh() && self.history.now().steps().len() == 2 && !self.is_finished()
    }

    fn is_finished(&self) -> bool {
        self.history.now().is_closed()
    }

    fn is_helped(&self) -> bool {
        self.history.is_hinted()
    }

    fn set_brackets(&mut self, brackets: Brackets) {
        self.brackets = brackets;
        self.view.rows.problem = self.view.rows.problem.with_brackets(brackets);
    }

    fn scopes(&self) -> Vec<Scope> {
        vec![Scope::Branch, Scope::Practice, Scope::Anywhere]
    }

    fn cancel(&mut self) -> bool {
        self.way.take().is_some() || self.hints.cancel()
    }

    fn act(&mut self, action: Action, jobs: &JobPool) -> Option<Request> {
        self.hints.remark = None;
        let cursor = self.view.cursor;
        match action {
            Action::Up | Action::Down | Action::Enter | Action::Select(_) => self.choose(action),
            Action::Pick(row) => self.point_at(row),
            Action::NextGoal => {
                self.view.cursor = self.next_end(cursor + 1)?;
                self.follow_cursor();
            }
            Action::Undo | Action::Redo => {
                if self.hints.travel(&mut self.history, action) {
                    self.changed(self.view.rows.rows[cursor].above.unwrap_or(0));
                }
            }
            Action::Delete => {
                let rows = &self.view.rows.rows;
                let row =
                    rows[cursor].above.filter(|_| rows[cursor].claim.is_none()).unwrap_or(cursor);
                match rows[row].step {
                    0 => self.hints.say("The first two lines are what the tableau starts from."),
                    step => {
                        let first = rows.iter().position(|row| row.step == step).unwrap_or(0);
                        self.commit(first, |draft, budget| {
                            draft.grafted(step, vec![TableauStep::OPEN], budget)
                        });
                    }
                }
            }
            Action::Hint => self.ask_for_hint(jobs),
            _ => {
                self.view.act(action);
                self.follow_cursor();
            }
        }
        None
    }

    fn update(&mut self, jobs: &JobPool) {
        if let Some(steps) = self.hints.arrived() {
            self.give_hint(steps);
        }
        self.update_marks(jobs);
    }
}
