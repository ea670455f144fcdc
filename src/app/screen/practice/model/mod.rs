//! The editor for countermodels, in which the user sets up a frame, or gives each atom a value in a
//! named matrix.
//!
//! The *switches* are a table with a column for each world, or for each value of a matrix. This
//! frame has the normal world `o`, makes `p` true at `a`, and has the triples `Rooo` and `Roaa`:
//!
//! ```text
//!           o   a
//! normal    ■   ·
//! p         ·   ■
//! R o o     ■   ·
//! R o a     ·   ■
//! R a o     ·   ·
//! R a a     ·   ·
//! ```
//!
//! Beside a frame's switches stands the *truth table*, which says at which worlds each subformula
//! is true. The cursor can go there to ask why. The kernel checks the model after every change, and
//! a job works out the frame's *prospect*: which triples the logic *forces* it to have as well, and
//! whether it can still become a countermodel.

mod draw;
mod hints;
mod words;

use std::sync::Arc;

use super::editor::{Editor, Hints};
use crate::app::action::{Action, Request};
use crate::app::jobs::{Job, JobPool};
use crate::app::keys::KeyScope;
use crate::app::widget::ListCursor;
use crate::app::work_version::WorkVersion;
use crate::handwork::{Model, TypedModel, cycle_star, resized};
use crate::kernel::{Rejection, Triple, World};
use crate::output::why::counted;
use crate::prover::models::{Freedom, MATRICES, forced_triples, refuting_on, world_names};
use crate::support::budget::{Budget, Limits};
use crate::support::history::History;
use crate::syntax::{Brackets, FormulaId, Problem};

/// The state of the editor for countermodels.
pub struct ModelEditor {
    history: History<TypedModel>,
    limits: Limits,
    /// Whether the current version is a countermodel, and the kernel's reason if it is not.
    checked: Result<(), Rejection>,
    /// The problem, with brackets as the user wants them shown.
    problem: Problem,
    /// The row of the cursor among the switches. It is kept while the cursor is in the truth table.
    row: ListCursor,
    /// The world or the value at the cursor, in either table.
    column: usize,
    /// The row of the cursor in the truth table, or `None` while it is among the switches.
    inspected: Option<usize>,
    /// The job for the prospect of the current version, which `update` starts. Its result is `None`
    /// for a matrix, for a frame that is too large, and if the time runs out.
    prospect: Option<Job<Option<Prospect>>>,
    /// Whether the user has asked for the forced triples, which are added once they are known.
    wants_forced_triples: bool,
    /// The search for a hint, and the *remark* to the user, which `say` sets.
    hints: Hints<Model>,
    /// Whether the first version is someone's saved work, and not a blank start.
    is_resumed: bool,
}

/// What can become of a frame, if its worlds, normal worlds and stars stay.
struct Prospect {
    /// The missing triples that the logic's conditions force, or `None` if no frame of the logic
    /// has the triples that are set.
    forced: Option<Vec<Triple>>,
    /// Whether some valuation refutes the sequent on the frame as it is.
    refutes_as_it_is: bool,
    /// Whether some valuation does, if triples may be added.
    refutes_with_more_triples: bool,
}

impl Prospect {
    /// Works out the prospect of a frame, where that is within reach.
    fn of(TypedModel { problem, model, .. }: &TypedModel, budget: &Budget) -> Option<Self> {
        let Model::Frame { worlds, .. } = model else { return None };
        if worlds.size() > ModelEditor::MOST_WORLDS || !problem.has_frames() {
            return None;
        }
        // The `Freedom` says what the search may choose. If it is stopped, this gives `None`.
        let refutes = |freedom| Some(refuting_on(worlds, freedom, problem, budget).ok()?.is_some());
        Some(Self {
            forced: forced_triples(worlds, problem, budget).ok()?,
            refutes_as_it_is: refutes(Freedom::Valuation)?,
            refutes_with_more_triples: refutes(Freedom::Triples)?,
        })
    }
}

/// A row of switches, by what its cells set.
#[derive(Clone, Copy, PartialEq)]
enum SwitchRow {
    /// Which worlds are normal.
    Normal,
    /// The star of each world.
    Star,
    /// At which worlds an atom is true, or which value it has.
    Atom(FormulaId),
    /// For these worlds x and y, at which worlds z the triple Rxyz holds.
    Access(World, World),
}

impl ModelEditor {
    /// The most worlds that can be added on screen, where more would not fit. A typed frame may
    /// have more.
    const MOST_WORLDS: usize = 6;

    pub fn new(attempt: Arc<TypedModel>, limits: Limits) -> Self {
        Self {
            limits,
            checked: check(&attempt, limits),
            problem: attempt.problem.clone(),
            history: History::new(attempt),
            row: ListCursor::default(),
            column: 0,
            inspected: None,
            prospect: None,
            wants_forced_triples: false,
            hints: Hints::new(),
            is_resumed: false,
        }
    }

    /// Marks the first version as someone's work, which is worth keeping even before any change.
    pub fn resumed(self) -> Self {
        Self { is_resumed: true, ..self }
    }

    /// Returns the current version.
    fn attempt(&self) -> &Arc<TypedModel> {
        self.history.current()
    }

    /// Lists the rows of switches, from the top.
    fn rows(&self) -> Vec<SwitchRow> {
        let Model::Frame { worlds, .. } = &self.attempt().model else {
            return self.problem.atoms().map(SwitchRow::Atom).collect();
        };
        let mut rows = vec![SwitchRow::Normal];
        if self.problem.has_star() {
            rows.push(SwitchRow::Star);
        }
        // The *variables* are the atoms, and also `f` if there is no star to give it a meaning.
        rows.extend(self.problem.variables().map(SwitchRow::Atom));
        for x in 0..worlds.size() {
            rows.extend((0..worlds.size()).map(|y| SwitchRow::Access(x, y)));
        }
        rows
    }

    /// Counts the columns of switches. There is at least one.
    fn columns(&self) -> usize {
        match &self.attempt().model {
            Model::Frame { worlds, .. } => worlds.size(),
            Model::Matrix { algebra, .. } => algebra.size(),
        }
    }

    /// Makes a changed model the current version.
    fn commit(&mut self, model: Model) {
        self.history.push(TypedModel { model, ..TypedModel::clone(self.attempt()) });
        self.recheck();
    }

    /// Renews all that depends on the current version, and keeps the cursor on a switch.
    fn recheck(&mut self) {
        self.checked = check(self.attempt(), self.limits);
        self.row.selected = self.row.selected.min(self.rows().len().saturating_sub(1));
        self.column = self.column.min(self.columns() - 1);
        self.inspected = None;
        self.prospect = None;
        self.wants_forced_triples = false;
        self.hints.reset();
    }

    /// Returns the problem as one formula, whose parts are the rows of the truth table.
    fn whole_formula(&self) -> Problem {
        self.problem.as_one_formula().with_brackets(self.problem.formulas().brackets)
    }

    /// Moves the cursor to the left, and from the first column of the truth table to the switches.
    fn move_left(&mut self) {
        if self.inspected.is_some() && self.column == 0 {
            self.inspected = None;
            self.column = self.columns() - 1;
        } else {
            self.column = self.column.saturating_sub(1);
        }
    }

    /// Moves the cursor to the right, and from the last switch to the whole formula in the truth
    /// table.
    fn move_right(&mut self) {
        let last = self.columns() - 1;
        let has_truth_table =
            matches!(self.attempt().model, Model::Frame { .. }) && self.problem.has_frames();
        if self.inspected.is_none() && self.column == last && has_truth_table {
            self.inspected = Some(self.whole_formula().visible_parts().len() - 1);
            self.column = 0;
        } else {
            self.column = last.min(self.column + 1);
        }
    }

    /// Passes an action on to the table that has the cursor. Enter flips a switch.
    fn act_in_table(&mut self, action: Action) {
        if let Some(row) = self.inspected {
            let mut cursor = ListCursor::default();
            cursor.selected = row;
            cursor.act(action, self.whole_formula().visible_parts().len());
            self.inspected = Some(cursor.selected);
            return;
        }
        let rows = self.rows();
        // The cursor moves, and returns true for Enter.
        if self.row.act(action, rows.len()) {
            let mut model = self.attempt().model.clone();
            flip_switch(&mut model, rows[self.row.selected], self.column);
            self.commit(model);
        }
    }

    /// Moves the cursor to a cell that was clicked, and flips it if it is a switch. The rows of the
    /// truth table are numbered on from the last row of switches.
    fn click_cell(&mut self, row: usize, column: usize) {
        self.column = column;
        self.inspected = row.checked_sub(self.rows().len());
        if self.inspected.is_none() {
            self.row.selected = row;
            self.act_in_table(Action::Enter);
        }
    }

    /// Adds a world to the frame if `by` is 1, and drops the last if it is -1.
    fn resize(&mut self, by: isize) {
        let Model::Frame { worlds, names } = &self.attempt().model else { return };
        let size = worlds.size().saturating_add_signed(by);
        // A typed frame that is too large may still shrink.
        let is_allowed = size > 0 && (by < 0 || size <= Self::MOST_WORLDS);
        match resized(worlds, size) {
            Some(worlds) if is_allowed => {
                // A new world takes the first name that is not in use.
                let fresh = world_names(&self.problem).find(|name| !names.contains(name));
                let mut names = names.clone();
                names.resize(size, fresh.unwrap_or_default());
                self.commit(Model::Frame { worlds, names });
            }
            _ => self
                .hints
                .say(format!("On screen a frame has from 1 to {} worlds.", Self::MOST_WORLDS)),
        }
    }

    /// Answers the request for the forced triples, unless their job is still running.
    fn add_forced_triples_if_known(&mut self) {
        let Some(prospect) = self.prospect.as_ref().and_then(Job::get) else { return };
        self.wants_forced_triples = false;
        match prospect {
            None => self.hints.say("What is forced could not be worked out for this frame."),
            // No frame of the logic has the triples that are set.
            Some(Prospect { forced: None, .. }) => self.hints.say("Nothing was added."),
            Some(Prospect { forced: Some(forced), .. }) => self.add_triples(&forced.clone()),
        }
    }

    fn add_triples(&mut self, forced: &[Triple]) {
        let mut model = self.attempt().model.clone();
        let Model::Frame { worlds, .. } = &mut model else { return };
        if forced.is_empty() {
            return self.hints.say(
                "No triple is forced. Where a condition can be met in several ways, the choice is \
                 yours.",
            );
        }
        for &triple in forced {
            worlds.add(triple);
        }
        self.commit(model);
        self.hints.say(format!("The conditions forced {}.", counted(forced.len(), "more triple")));
    }

    /// Returns a blank model of the next kind. After a frame comes each named matrix that suits the
    /// sequent's logic, and then a frame again.
    fn next_kind(&self) -> Model {
        let names = MATRICES.map(|(name, _)| name);
        let first_untried = match &self.attempt().model {
            Model::Frame { .. } => 0,
            Model::Matrix { name, .. } => {
                let place = names.iter().position(|known| known.eq_ignore_ascii_case(name));
                place.map_or(names.len(), |place| place + 1)
            }
        };
        for model in names[first_untried..].iter().filter_map(|name| Model::matrix(name)) {
            if let Model::Matrix { algebra, .. } = &model
                && algebra.suits(&self.problem).is_ok()
            {
                return model;
            }
        }
        Model::one_world()
    }
}

impl Editor for ModelEditor {
    fn version(&self) -> WorkVersion {
        WorkVersion::Model(self.attempt().clone())
    }

    fn is_finished(&self) -> bool {
        self.checked.is_ok()
    }

    fn is_helped(&self) -> bool {
        self.history.is_hinted()
    }

    fn update(&mut self, jobs: &JobPool) {
        // The search for a hint ends in a model, from which the hint is made.
        if let Some(solution) = self.hints.arrived() {
            self.give_hint(solution);
        }
        if self.wants_forced_triples {
            self.add_forced_triples_if_known();
        }
        if self.prospect.is_none() {
            let attempt = self.attempt().clone();
            self.prospect = Some(jobs.start(move |budget| Prospect::of(&attempt, budget)));
        }
    }

    fn is_untouched(&self) -> bool {
        !self.is_resumed && self.history.is_fresh() && self.checked.is_err()
    }

    fn set_brackets(&mut self, brackets: Brackets) {
        self.problem = self.problem.with_brackets(brackets);
    }

    fn scopes(&self) -> Vec<KeyScope> {
        let mut scopes = vec![KeyScope::Model];
        if let Model::Frame { .. } = self.attempt().model {
            scopes.push(KeyScope::Frame);
        }
        scopes.extend([KeyScope::Practice, KeyScope::List, KeyScope::Anywhere]);
        scopes
    }

    fn cancel(&mut self) -> bool {
        self.hints.cancel()
    }

    fn act(&mut self, action: Action, jobs: &JobPool) -> Option<Request> {
        self.hints.remark = None;
        match action {
            Action::Previous => self.move_left(),
            Action::Next => self.move_right(),
            Action::Cell(row, column) => self.click_cell(row, column),
            Action::Kind => self.commit(self.next_kind()),
            Action::More(by) => self.resize(by),
            Action::Force => self.wants_forced_triples = true,
            Action::Undo | Action::Redo => {
                self.hints.undo_or_redo(&mut self.history, action);
                self.recheck();
            }
            Action::Hint => self.ask_for_hint(jobs),
            _ => self.act_in_table(action),
        }
        None
    }
}

fn check(attempt: &TypedModel, limits: Limits) -> Result<(), Rejection> {
    attempt.check(&limits.for_writing()).map(drop)
}

/// Turns a cell on or off. On a star it takes the next world, and in a matrix it chooses the value.
/// A set of worlds has one bit for each world.
fn flip_switch(model: &mut Model, row: SwitchRow, column: usize) {
    match (model, row) {
        (Model::Frame { worlds, .. }, SwitchRow::Normal) => worlds.normal ^= 1 << column,
        (Model::Frame { worlds, .. }, SwitchRow::Star) => cycle_star(worlds, column),
        (Model::Frame { worlds, .. }, SwitchRow::Atom(atom)) => {
            *worlds.truths.entry(atom).or_default() ^= 1 << column
        }
        (Model::Frame { worlds, .. }, SwitchRow::Access(x, y)) => {
            worlds.set([x, y, column], !worlds.has([x, y, column]))
        }
        (Model::Matrix { values, .. }, SwitchRow::Atom(atom)) => {
            values.insert(atom, column);
        }
        (Model::Matrix { .. }, _) => {}
    }
}
