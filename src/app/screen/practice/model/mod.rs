//! The countermodel builder: a table of switches for a frame, or of values in a named matrix.

mod draw;

use std::sync::Arc;

use super::editor::{Editor, Hints, Level};
use crate::app::action::{Action, Request};
use crate::app::jobs::JobPool;
use crate::app::keys::Scope;
use crate::app::widget::Choice;
use crate::app::work::Version;
use crate::budget::{Budget, Limits};
use crate::decide::{Answer, Effort, answer};
use crate::explain::Models;
use crate::history::History;
use crate::kernel::{Frame, Rejection, World};
use crate::models::{MATRICES, Reach, world_names};
use crate::render::{Line, why::counted};
use crate::syntax::{Brackets, FormulaId, Problem};
use crate::typed::{Model, Sketch, next_star, resized, saturate};

pub struct ModelEditor {
    history: History<Sketch>,
    limits: Limits,
    /// The kernel's word on the current version.
    pub outcome: Result<(), Rejection>,
    /// For display.
    problem: Problem,
    row: Choice,
    column: usize,
    hints: Hints<Arc<Frame>>,
    is_begun: bool,
}

/// A row has one cell for each world, or for each value.
#[derive(Clone, Copy)]
enum Row {
    Normal,
    Star,
    Atom(FormulaId),
    Access(World, World),
}

impl ModelEditor {
    /// More would not fit a screen, nor a head. A typed frame may have more.
    const MOST_WORLDS: usize = 6;

    pub fn new(sketch: Arc<Sketch>, limits: Limits) -> Self {
        Self {
            limits,
            outcome: checked(&sketch, limits),
            problem: sketch.problem.clone(),
            history: History::new(sketch),
            row: Choice::default(),
            column: 0,
            hints: Hints::new(),
            is_begun: false,
        }
    }

    /// Marks it as someone's work, which is worth keeping.
    pub fn begun(self) -> Self {
        Self { is_begun: true, ..self }
    }

    pub fn sketch(&self) -> &Arc<Sketch> {
        self.history.now()
    }

    fn rows(&self) -> Vec<Row> {
        let Model::Frame { worlds, .. } = &self.sketch().model else {
            return self.problem.atoms().map(Row::Atom).collect();
        };
        let mut rows = vec![Row::Normal];
        let all = 0..worlds.size();
        if self.problem.is_classical() {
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
        self.history.push(Sketch { model, ..Sketch::clone(self.sketch()) });
        self.changed();
    }

    fn changed(&mut self) {
        self.outcome = checked(self.sketch(), self.limits);
        self.column = self.column.min(self.columns() - 1);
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
    fn version(&self) -> Version {
        Version::Model(self.sketch().clone())
    }

    fn is_finished(&self) -> bool {
        self.outcome.is_ok()
    }

    fn is_helped(&self) -> bool {
        self.history.is_hinted()
    }

    fn update(&mut self, _: &JobPool) {
        let Some(frame) = self.hints.arrived() else { return };
        if self.hints.level == Level::Nudge {
            let words = format!("a frame of {} refutes it", counted(frame.worlds().size(), "world"));
            self.hints.give(&Line::text(words), "to have it built", Level::Finish);
            return;
        }
        self.commit(Model::Frame { worlds: frame.worlds().clone(), names: frame.names().into() });
        self.history.mark_hinted();
        self.hints.level = Level::Nudge;
        self.hints.say("This frame was built for you; u takes it back.");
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
            (Action::Previous, _) => self.column = self.column.saturating_sub(1),
            (Action::Next, _) => self.column = (self.column + 1).min(self.columns() - 1),
            (Action::Cell(row, column), _) => {
                self.row.selected = row;
                self.column = column;
                self.act(Action::Enter, jobs);
            }
            (Action::View, _) => self.commit(self.next_kind()),
            (Action::Worlds(by), Model::Frame { worlds, names }) => {
                let size = worlds.size().saturating_add_signed(by);
                let Some(changed) =
                    resized(worlds, size).filter(|_| size > 0 && (by < 0 || size <= Self::MOST_WORLDS))
                else {
                    self.hints.say(format!("On screen a frame has from 1 to {} worlds.", Self::MOST_WORLDS));
                    return None;
                };
                let fresh = world_names(&self.problem).find(|name| !names.contains(name));
                *worlds = changed;
                names.resize(size, fresh.unwrap_or_default());
                self.commit(model);
            }
            (Action::Force, Model::Frame { worlds, .. }) if worlds.size() <= Self::MOST_WORLDS => {
                match saturate(worlds, &self.problem) {
                    0 => self.hints.say("No condition asks for a triple."),
                    added => {
                        self.commit(model);
                        self.hints
                            .say(format!("The conditions asked for {}.", counted(added, "more triple")));
                    }
                }
            }
            (Action::Undo | Action::Redo, _) => {
                self.hints.travel(&mut self.history, action);
                self.changed();
            }
            (Action::Hint, _) => {
                let problem = self.problem.clone();
                self.hints.ask(jobs, move |budget| smallest_frame(&problem, budget));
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

fn checked(sketch: &Sketch, limits: Limits) -> Result<(), Rejection> {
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

fn smallest_frame(problem: &Problem, budget: &Budget) -> Result<Arc<Frame>, String> {
    match answer(problem, Effort::Verdict, budget) {
        Answer::Provable(_) => {
            Err("It is provable, so nothing refutes it. Press R to prove it instead.".into())
        }
        Answer::Unknown(stop) => Err(format!("There is no hint: {stop}.")),
        Answer::Unprovable(refutation) => {
            let search = Models::frame(problem, &refutation, Reach::Any, budget);
            search.found.ok_or_else(|| {
                "It is unprovable, but no small frame was found. Press v to try a matrix.".into()
            })
        }
    }
}
