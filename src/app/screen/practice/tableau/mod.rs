//! The editor for tableaux: the user picks a line or a postulate, and the branch grows.
//!
//! The tableau is shown as a list of *rows*, in reading order. An *open end* is the row at the foot
//! of a branch that is not closed, and the *current branch* is the one with the next open end from
//! the cursor on. The *moves* are the steps that the rules allow on that branch.
//!
//! A move is chosen in two stages. The menu has one entry for each *group* of moves that use the
//! same line, or the same rule. If a group has several moves, such as a postulate at different
//! worlds, a second menu asks which *way* to take.
//!
//! The draft stores the tableau as *steps*, each an application of a rule or an open end, and a
//! row's `step` is the index of the one that wrote it. A *line* is a row with a claim. `view.rows`
//! is the layout of the draft, and `view.rows.rows` its list of rows.

mod draw;
mod hints;
mod moves;
mod words;

use std::sync::Arc;

use moves::{grouped_moves, used_line};
use rustc_hash::FxHashMap;

use super::editor::{Editor, Hints};
use crate::app::action::{Action, Request};
use crate::app::jobs::{Job, JobPool};
use crate::app::keys::KeyScope;
use crate::app::widget::{ListCursor, TableauView};
use crate::app::work_version::WorkVersion;
use crate::kernel::{Claim, Rejection, TableauStep};
use crate::output::Line;
use crate::output::tableau::TableauRows;
use crate::output::why::logics;
use crate::prover::decide::Verdict;
use crate::prover::tableau::{TableauDraft, close_branch};
use crate::support::budget::{Budget, Limits, MILLISECOND};
use crate::support::history::History;
use crate::syntax::Brackets;

/// The state of the editor for tableaux.
pub struct TableauEditor {
    history: History<TableauDraft>,
    limits: Limits,
    /// The rows of the current version, and the cursor among them.
    view: TableauView,
    /// The open end of the current branch, or `None` if all branches are closed.
    end: Option<usize>,
    /// The moves on the current branch. No group is empty.
    groups: Vec<Vec<TableauStep>>,
    /// The cursor among the groups. There is none at first, so that Enter alone makes no tableau.
    group: Option<ListCursor>,
    /// The cursor among the moves of the selected group, while the second menu is open.
    way: Option<ListCursor>,
    /// Whether open ends are marked with whether their branches can be closed.
    pub marks_on: bool,
    /// For the lines of an open branch, the job that finds out whether it can be closed. Its result
    /// is `None` if that takes too long.
    closability: FxHashMap<Vec<Claim>, Job<Option<bool>>>,
    /// The search for a hint, which ends in steps that close the current branch, and the *remark*
    /// to the user, which `say` sets.
    hints: Hints<Vec<TableauStep>>,
    brackets: Brackets,
}

impl TableauEditor {
    /// Only so many open ends get a mark, since each needs a search.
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
            closability: FxHashMap::default(),
            hints: Hints::new(),
        };
        editor.show_current_version(0);
        editor
    }

    fn open_ends(&self) -> impl Iterator<Item = usize> {
        (0..self.view.rows.rows.len()).filter(|&row| self.view.rows.is_open_end(row))
    }

    /// Returns the first open end from the row `from` on, or else the first of all.
    fn next_end(&self, from: usize) -> Option<usize> {
        self.open_ends().find(|&end| end >= from).or(self.open_ends().next())
    }

    /// Returns the lines of the branch with this end. A move cites them by their numbers, from 1.
    fn lines_to(&self, end: usize) -> Vec<Claim> {
        let rows = &self.view.rows;
        rows.branch(end).into_iter().filter_map(|row| rows.rows[row].claim).collect()
    }

    /// Returns the lines of the current branch, or none if no branch is open.
    fn branch(&self) -> Vec<Claim> {
        self.end.map(|end| self.lines_to(end)).unwrap_or_default()
    }

    /// Returns the selected moves: none, a whole group, or one move in the second menu.
    fn selected_moves(&self) -> &[TableauStep] {
        let Some(group) = &self.group else { return &[] };
        let moves = &self.groups[group.selected];
        match &self.way {
            Some(way) => std::slice::from_ref(&moves[way.selected]),
            None => moves,
        }
    }

    /// Lays out the current version, with the cursor at the next open end from the row `from` on.
    fn show_current_version(&mut self, from: usize) {
        self.view.rows = TableauRows::new(self.history.current());
        self.set_brackets(self.brackets);
        self.view.cursor = self.next_end(from).unwrap_or(0);
        // The same row may end another branch in this version, so the moves are listed anew.
        self.end = None;
        self.groups.clear();
        self.follow_cursor();
        self.hints.reset();
    }

    /// Drops the selection after the cursor has moved, and lists the moves if the branch is
    /// another.
    fn follow_cursor(&mut self) {
        self.group = None;
        self.way = None;
        let end = self.next_end(self.view.cursor);
        if end != self.end {
            self.end = end;
            self.hints.reset();
            self.groups = match end {
                Some(end) => grouped_moves(&self.lines_to(end), &self.view.rows.problem),
                None => Vec::new(),
            };
        }
    }

    /// Makes a change, and goes on at the next open end from the row `from` on. If the change is
    /// refused, it says why.
    fn commit(
        &mut self,
        from: usize,
        change: impl FnOnce(&TableauDraft, &Budget) -> Result<TableauDraft, Rejection>,
    ) {
        match change(self.history.current(), &self.limits.for_writing()) {
            Ok(draft) => {
                self.history.push(draft);
                self.show_current_version(from);
            }
            Err(cause) => self.hints.say(format!("Nothing was changed: {cause}.")),
        }
    }

    /// Makes a move on the current branch.
    fn play(&mut self, chosen: &TableauStep) {
        let Some(end) = self.end else { return };
        let branch = self.lines_to(end);
        let open_step = self.view.rows.rows[end].step;
        self.commit(end, |draft, budget| draft.with_move(open_step, &branch, chosen, budget));
    }

    /// Passes an action on to the menu that is open.
    fn act_in_menu(&mut self, action: Action) {
        if let (Some(group), Some(way)) = (&self.group, &mut self.way) {
            let moves = &self.groups[group.selected];
            // A cursor's `act` returns whether its entry was chosen, by Enter or by a second click.
            if way.act(action, moves.len()) {
                let chosen = moves[way.selected].clone();
                self.play(&chosen);
            }
            return;
        }
        if let Some(place) = ListCursor::act_from_none(&mut self.group, action, self.groups.len()) {
            match &self.groups[place][..] {
                [only] => self.play(&only.clone()),
                _ => self.way = Some(ListCursor::default()),
            }
        } else if self.group.is_none() && !self.groups.is_empty() {
            self.hints.say("First pick a line or a postulate, with ↑ and ↓.");
        }
    }

    /// A click on a line that some move uses counts as a click on its entry in the menu. A click on
    /// any other row moves the cursor there.
    fn click_row(&mut self, row: usize) {
        if let Some(place) = self.group_using(row) {
            self.way = None;
            self.act_in_menu(Action::Select(place));
        } else {
            self.view.act(Action::Select(row));
            self.follow_cursor();
        }
    }

    /// Finds the group that uses the line in a row, if that is on the current branch.
    fn group_using(&self, row: usize) -> Option<usize> {
        if !self.view.rows.branch(self.end?).contains(&row) {
            return None;
        }
        let number = self.view.rows.rows.get(row)?.number;
        self.groups.iter().position(|group| used_line(&group[0]) == Some(number))
    }

    /// Takes back the step that wrote the row at the cursor, and all below it.
    fn delete(&mut self) {
        let rows = &self.view.rows.rows;
        let at_cursor = &rows[self.view.cursor];
        // The end of a branch has no line of its own, so there the line above it is meant.
        let step = match at_cursor.above {
            Some(above) if at_cursor.claim.is_none() => rows[above].step,
            _ => at_cursor.step,
        };
        // Step 0 is the start, which writes the first two lines.
        if step == 0 {
            return self.hints.say("The first two lines are what the tableau starts from.");
        }
        let first_row = rows.iter().position(|row| row.step == step).unwrap_or(0);
        self.commit(first_row, |draft, budget| {
            draft.with_subtree(step, vec![TableauStep::OPEN], budget)
        });
    }

    /// Keeps one job for each open branch that is to be marked, and cancels all others.
    fn update_closability(&mut self, jobs: &JobPool) {
        let mut earlier = std::mem::take(&mut self.closability);
        if !self.marks_on {
            return;
        }
        let ends: Vec<_> = self.open_ends().take(Self::MOST_MARKED).collect();
        for end in ends {
            let branch = self.lines_to(end);
            let job = earlier.remove(&branch).unwrap_or_else(|| {
                let draft = self.history.current().clone();
                let open_step = self.view.rows.rows[end].step;
                let branch = branch.clone();
                jobs.start(move |budget| can_close(&draft, open_step, &branch, budget))
            });
            self.closability.insert(branch, job);
        }
    }

    /// Whether the branch with these lines can be closed, or `None` if that is not known.
    fn is_closable(&self, branch: &[Claim]) -> Option<bool> {
        *self.closability.get(branch)?.get()?
    }

    /// Returns the sign for each open end of which it is known whether it can be closed.
    fn marks(&self) -> Vec<(usize, Line)> {
        let mut marks = Vec::new();
        for end in self.open_ends().take(Self::MOST_MARKED) {
            if let Some(is_closable) = self.is_closable(&self.lines_to(end)) {
                let verdict = if is_closable { Verdict::Provable } else { Verdict::Unprovable };
                marks.push((end, logics::sign(Some(verdict))));
            }
        }
        marks
    }

    /// Returns the rows to set off: all that one selected move cites, or the line that a group
    /// uses.
    fn rows_of_selection(&self) -> Vec<usize> {
        let numbers = match self.selected_moves() {
            [] => return Vec::new(),
            [only] => only.cites.clone(),
            [first, ..] => Vec::from_iter(used_line(first)),
        };
        let branch = self.end.map(|end| self.view.rows.branch(end)).unwrap_or_default();
        numbers.iter().map(|number| branch[number - 1]).collect()
    }
}

/// Searches briefly for a way to close the branch that ends in `open_step`. The answer is yes only
/// if the kernel accepts the steps that were found, and `None` if it refuses them or the search is
/// stopped.
fn can_close(
    draft: &TableauDraft,
    open_step: usize,
    branch: &[Claim],
    budget: &Budget,
) -> Option<bool> {
    /// The work that the search may do, which takes roughly this long.
    const PATIENCE: u64 = 300 * MILLISECOND;
    let short_budget = budget.turn(PATIENCE);
    match close_branch(branch, &draft.problem, &short_budget).ok()? {
        Some(steps) => draft.with_subtree(open_step, steps, budget).is_ok().then_some(true),
        None => Some(false),
    }
}

impl Editor for TableauEditor {
    fn version(&self) -> WorkVersion {
        WorkVersion::Tableau(self.history.current().clone())
    }

    fn is_untouched(&self) -> bool {
        // A blank tableau has two steps: its start, and the open end below that.
        self.history.is_fresh() && self.history.current().steps().len() == 2 && !self.is_finished()
    }

    fn is_finished(&self) -> bool {
        self.history.current().is_closed()
    }

    fn is_helped(&self) -> bool {
        self.history.is_hinted()
    }

    fn set_brackets(&mut self, brackets: Brackets) {
        self.brackets = brackets;
        self.view.rows.problem = self.view.rows.problem.with_brackets(brackets);
    }

    fn scopes(&self) -> Vec<KeyScope> {
        vec![KeyScope::Branch, KeyScope::Practice, KeyScope::Anywhere]
    }

    fn cancel(&mut self) -> bool {
        self.way.take().is_some() || self.hints.cancel()
    }

    fn act(&mut self, action: Action, jobs: &JobPool) -> Option<Request> {
        self.hints.remark = None;
        match action {
            Action::Up | Action::Down | Action::Enter | Action::Select(_) => {
                self.act_in_menu(action)
            }
            // `Select` above is a click in the menu, and `Pick` a click on a row of the tableau.
            Action::Pick(row) => self.click_row(row),
            Action::NextGoal => {
                if let Some(end) = self.next_end(self.view.cursor + 1) {
                    self.view.cursor = end;
                    self.follow_cursor();
                }
            }
            Action::Undo | Action::Redo => {
                if self.hints.undo_or_redo(&mut self.history, action) {
                    let above_cursor = self.view.rows.rows[self.view.cursor].above;
                    self.show_current_version(above_cursor.unwrap_or(0));
                }
            }
            Action::Delete => self.delete(),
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
        self.update_closability(jobs);
        // An update follows every event, so the view is up to date whenever it is drawn.
        self.view.focus = self.rows_of_selection();
        self.view.marks = self.marks();
    }
}
