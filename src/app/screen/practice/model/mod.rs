//! The countermodel builder: a table of switches for a frame, or of values in a named matrix.

mod draw;
mod hints;
mod words;

use std::sync::Arc;

use super::editor::{Editor, Hints};
use crate::app::action::{Action, Request};
use crate::app::jobs::{Job, JobPool};
use crate::app::keys::Scope;
use crate::app::widget::ListCursor;
use crate::app::work_version::WorkVersion;
use crate::handwork::{Model, TypedModel, next_star, resized};
use crate::kernel::{Rejection, Triple, World, Worlds};
use crate::output::why::counted;
use crate::prover::models::{Freedom, MATRICES, forced_triples, refuting_on, world_names};
use crate::support::budget::{Budget, Limits};
use crate::support::history::History;
use crate::syntax::{Brackets, FormulaId, Problem};

pub struct ModelEditor {
    history: History<TypedModel>,
    limits: Limits,
    /// The kernel's word on the current version.
    pub outcome: Result<(), Rejection>,
    /// For display.
    problem: Problem,
    row: ListCursor,
    column: usize,
    /// The subformula at the cursor, by its place, while that is in the table of what is true.
    inspected: Option<usize>,
    /// That of the current frame. `None` inside if it was not found out in time.
    prospect: Option<Job<Option<Prospect>>>,
    /// Whether the forced triples are to be added as soon as they are known.
    is_forcing: bool,
    hints: Hints<Model>,
    is_begun: bool,
}

/// What can become of a frame, if its worlds, normal worlds and stars stay.
struct Prospect {
    /// `None` if no frame has its triples.
    forced: Option<Vec<Triple>>,
    /// Whether some valuation refutes the sequent on it as it is, and whether one does with more triples.
    by_valuation: bool,
    by_triples: bool,
}

impl Prospect {
    fn of(worlds: &Worlds, problem: &Problem, budget: &Budget) -> Option<Self> {
        let refutes = |freedom| Some(refuting_on(worlds, freedom, problem, budget).ok()?.is_some());
        Some(Self {
            forced: forced_triples(worlds, problem, budget).ok()?,
            by_valuation: refutes(Freedom::Valuation)?,
            by_triples: refutes(Freedom::Triples)?,
        })
    }
}

/// A row has one cell for each world, or for each value.
#[derive(Clone, Copy, PartialEq)]
enum Row {
    Normal,
    Star,
    Atom(FormulaId),
    Access(World, World),
}

impl ModelEditor {
    /// More would not fit a screen, nor a head. A typed frame may have more.
    const MOST_WORLDS: usize = 6;

    pub fn new(sketch: Arc<TypedModel>, limits: Limits) -> Self {
        Self {
            limits,
            outcome: checked(&sketch, limits),
            problem: sketch.problem.clone(),
            history: History::new(sketch),
            row: ListCursor::default(),
            column: 0,
            inspected: None,
            prospect: None,
            is_forcing: false,
            hints: Hints::new(),
            is_begun: false,
        }
    }

    /// Marks it as someone's work, which is worth keeping.
    pub fn begun(self) -> Self {
        Self { is_begun: true, ..self }
    }

    pub fn sketch(&self) -> &Arc<TypedModel> {
        self.history.now()
    }

    fn rows(&self) -> Vec<Row> {
        let Model::Frame { worlds, .. } = &self.sketch().model else {
            return self.problem.atoms().map(Row::Atom).collect();
        };
        let mut rows = vec![Row::Normal];
        let all = 0..worlds.size();
        if self.problem.has_classical_models() {
            rows.push(Row::Star);
        }
        rows.extend(self.problem.variables().map(Row::Atom));
        rows.extend(all.clone().flat_map(|x| all.clone().map(move |y| Row::Access(x, y))));
        rows
    }

    fn columns(&self) -> usize {
        match &self.sketch().model {
            Model::Frame { worlds, .. } => worlds.size(),
            Model::Matrix { algebra, .. } => algebra.size(),
        }
    }

    fn commit(&mut self, model: Model) {
        self.history.push(TypedModel { model, ..TypedModel::clone(self.sketch()) });
        self.changed();
    }

    fn changed(&mut self) {
        self.outcome = checked(self.sketch(), self.limits);
        self.column = self.column.min(self.columns() - 1);
        self.inspected = None;
        self.prospect = None;
        self.is_forcing = false;
        self.hints.reset();
    }

    /// The problem as one formula, whose parts the table of what is true lists.
    fn whole(&self) -> Problem {
        self.problem.as_one_formula().with_brackets(self.problem.formulas().brackets)
    }

    /// The cursor goes from the last switch of a row into the table of what is true, and back.
    fn step_aside(&mut self, action: Action) {
        let last = self.columns() - 1;
        let has_truths =
            matches!(self.sketch().model, Model::Frame { .. }) && self.problem.has_frames();
        match (action, self.inspected) {
            (Action::Previous, Some(_)) if self.column == 0 => {
                self.inspected = None;
                self.column = last;
            }
            (Action::Previous, _) => self.column = self.column.saturating_sub(1),
            (_, None) if self.column == last && has_truths => {
                self.inspected = Some(self.whole().visible_parts().len() - 1);
                self.column = 0;
            }
            _ => self.column = last.min(self.column + 1),
        }
    }

    fn force(&mut self, forced: &[Triple]) {
        let mut model = self.sketch().model.clone();
        let Model::Frame { worlds, .. } = &mut model else { return };
        for &triple in forced {
            worlds.add(triple);
        }
        if forced.is_empty() {
            return self.hints.say(
                "No triple is forced. Where a condition can be met in several ways, the choice is yours.",
            );
        }
        self.commit(model);
        self.hints.say(format!("The conditions forced {}.", counted(forced.len(), "more triple")));
    }

    /// Worlds, and then each named matrix that is one for the sequent's logic.
    fn next_kind(&self) -> Model {
        let names = MATRICES.map(|(name, _)| name);
        let passed = match &self.sketch().model {
            Model::Frame { .. } => 0,
            Model::Matrix { name, .. } => names
                .iter()
                .position(|known| known.eq_ignore_ascii_case(name))
                .map_or(names.len(), |place| place + 1),
        };
        let suits = |model: &Model| matches!(model, Model::Matrix { algebra, .. } if algebra.suits(&self.problem).is_ok());
        names[passed..]
            .iter()
            .filter_map(|name| Model::matrix(name))
            .find(suits)
            .unwrap_or_else(Model::one_world)
    }
}

impl Editor for ModelEditor {
    fn version(&self) -> WorkVersion {
        WorkVersion::Model(self.sketch().clone())
    }

    fn is_finished(&self) -> bool {
        self.outcome.is_ok()
    }

    fn is_helped(&self) -> bool {
        self.history.is_hinted()
    }

    fn update(&mut self, jobs: &JobPool) {
        if let Some(solution) = self.hints.arrived() {
            self.give_hint(solution);
        }
        if let Some(prospect) =
            self.prospect.as_ref().and_then(Job::get).filter(|_| self.is_forcing)
        {
            self.is_forcing = false;
            match prospect.as_ref().map(|prospect| prospect.forced.clone()) {
                Some(Some(forced)) => self.force(&forced),
                Some(None) => self.hints.say("Nothing was added."),
                None => self.hints.say("What is forced could not be worked out for this frame."),
            }
        }
        let sketch = self.sketch().clone();
        self.prospect.get_or_insert_with(|| {
            jobs.start(move |budget| match &sketch.model {
                Model::Frame { worlds, .. }
                    if worlds.size() <= Self::MOST_WORLDS && sketch.problem.has_frames() =>
                {
                    Prospect::of(worlds, &sketch.problem, budget)
                }
                _ => None,
            })
        });
    }

    fn is_untouched(&self) -> bool {
        !self.is_begun && self.history.is_fresh() && self.outcome.is_err()
    }

    fn set_brackets(&mut self, brackets: Brackets) {
        self.problem = self.problem.with_brackets(brackets);
    }

    fn scopes(&self) -> Vec<Scope> {
        let own: &[Scope] = if let Model::Frame { .. } = self.sketch().model {
            &[Scope::Model, Scope::Frame]
        } else {
            &[Scope::Model]
        };
        [own, &[Scope::Practice, Scope::List, Scope::Anywhere]].concat()
    }

    fn cancel(&mut self) -> bool {
        self.hints.cancel()
    }

    fn act(&mut self, action: Action, jobs: &JobPool) -> Option<Request> {
        let mut model = self.sketch().model.clone();
        let rows = self.rows();
        self.hints.remark = None;
        match (action, &mut model) {
            (Action::Previous | Action::Next, _) => self.step_aside(action),
            // The rows of the table of what is true count on from the switches.
            (Action::Cell(row, column), _) => {
                self.column = column;
                self.inspected = row.checked_sub(rows.len());
                if self.inspected.is_none() {
                    self.row.selected = row;
                    self.act(Action::Enter, jobs);
                }
            }
            (Action::Kind, _) => self.commit(self.next_kind()),
            (Action::More(by), Model::Frame { worlds, names }) => {
                let size = worlds.size().saturating_add_signed(by);
                let Some(changed) = resized(worlds, size)
                    .filter(|_| size > 0 && (by < 0 || size <= Self::MOST_WORLDS))
                else {
                    self.hints.say(format!(
                        "On screen a frame has from 1 to {} worlds.",
                        Self::MOST_WORLDS
                    ));
                    return None;
                };
                let fresh = world_names(&self.problem).find(|name| !names.contains(name));
                *worlds = changed;
                names.resize(size, fresh.unwrap_or_default());
                self.commit(model);
            }
            (Action::Force, _) => self.is_forcing = true,
            (Action::Undo | Action::Redo, _) => {
                self.hints.travel(&mut self.history, action);
                self.changed();
            }
            (Action::Hint, _) => self.ask_for_hint(jobs),
            _ if self.inspected.is_some() => {
                let mut part = ListCursor::default();
                part.selected = self.inspected?;
                part.act(action, self.whole().visible_parts().len());
                self.inspected = Some(part.selected);
            }
            _ if self.row.act(action, rows.len()) => {
                switch(&mut model, rows[self.row.selected], self.column);
                self.commit(model);
            }
            _ => {}
        }
        None
    }
}

fn checked(sketch: &TypedModel, limits: Limits) -> Result<(), Rejection> {
    sketch.check(&limits.for_writing()).map(drop)
}

fn switch(model: &mut Model, row: Row, column: usize) {
    match (model, row) {
        (Model::Frame { worlds, .. }, Row::Normal) => worlds.normal ^= 1 << column,
        (Model::Frame { worlds, .. }, Row::Star) => next_star(worlds, column),
        (Model::Frame { worlds, .. }, Row::Atom(atom)) => {
            *worlds.truths.entry(atom).or_default() ^= 1 << column
        }
        (Model::Frame { worlds, .. }, Row::Access(x, y)) => {
            worlds.set([x, y, column], !worlds.has([x, y, column]))
        }
        (Model::Matrix { values, .. }, Row::Atom(atom)) => _ = values.insert(atom, column),
        (Model::Matrix { .. }, _) => {}
    }
}
