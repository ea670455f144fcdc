//! Hints in grades. For a frame: its size, its normal worlds and stars, its triples, its valuation. For a matrix:
//! which one, one value, all of them.

use super::ModelEditor;
use crate::app::jobs::JobPool;
use crate::app::screen::practice::editor::HintLevel;
use crate::handwork::{Model, TypedModel};
use crate::kernel::{Countermodel, Frame, Worlds};
use crate::output::Line;
use crate::output::why::{counted, matrix};
use crate::prover::decide::{Answer, Effort, answer};
use crate::prover::explain::{Models, joined};
use crate::prover::models::{Freedom, MATRICES, SearchDepth, refuting_on};
use crate::support::budget::{Budget, Meter};
use crate::syntax::{Charset, Problem};

impl ModelEditor {
    pub(super) fn ask_for_hint(&mut self, jobs: &JobPool) {
        if self.outcome.is_ok() {
            return self.hints.say("The countermodel is finished.");
        }
        let sketch = self.sketch().clone();
        self.hints.ask(jobs, move |budget| solution(&sketch, budget));
    }

    pub(super) fn give_hint(&mut self, solution: Model) {
        let own = self.sketch().model.clone();
        let problem = &self.problem;
        let (words, more, next) = match (self.hints.level, &solution, &own) {
            (HintLevel::Nudge, Model::Frame { worlds, .. }, Model::Frame { worlds: yours, .. })
                if has_shape_of(worlds, yours) =>
            {
                (
                    "your worlds, normal worlds and stars will do".into(),
                    "for the triples",
                    HintLevel::Step,
                )
            }
            (HintLevel::Nudge, Model::Frame { worlds, .. }, _) => (
                format!("a frame of {} refutes it", counted(worlds.size(), "world")),
                "for its shape",
                HintLevel::Detail,
            ),
            (HintLevel::Detail, Model::Frame { worlds, names }, _) => {
                (shape(worlds, names, problem), "for its triples", HintLevel::Step)
            }
            (HintLevel::Step, Model::Frame { worlds, names }, _) => {
                let mut bare = worlds.clone();
                bare.truths.clear();
                self.take_hint(Model::Frame { worlds: bare, names: names.clone() });
                (
                    "the triples are set; it is left to say where each atom is true".into(),
                    "to have that done",
                    HintLevel::Finish,
                )
            }
            (HintLevel::Nudge, Model::Matrix { name, .. }, _) => (
                format!("a row of the matrix {name} refutes it"),
                "for one value",
                HintLevel::Detail,
            ),
            (HintLevel::Detail, Model::Matrix { algebra, values, .. }, _) => {
                let value = |(&atom, &value)| {
                    format!(
                        "take {} = {}",
                        problem.formulas().brief(atom, Charset::Unicode, 20),
                        matrix::name(algebra, value)
                    )
                };
                (
                    values.iter().next().map_or("no atom needs a value".into(), value),
                    "for the whole row",
                    HintLevel::Finish,
                )
            }
            _ => {
                self.take_hint(solution);
                return self.hints.say("This countermodel was made for you; u takes it back.");
            }
        };
        if self.outcome.is_err() {
            self.hints.give(&Line::text(words), more, next);
        }
    }

    fn take_hint(&mut self, model: Model) {
        self.commit(model);
        if self.outcome.is_ok() {
            self.history.mark_hinted();
        }
    }
}

fn has_shape_of(one: &Worlds, other: &Worlds) -> bool {
    (one.normal, &one.star) == (other.normal, &other.star)
}

fn shape(worlds: &Worlds, names: &[String], problem: &Problem) -> String {
    let normal = joined(worlds.members(worlds.normal).map(|world| names[world].clone()).collect());
    let pairs = (0..worlds.size()).filter(|&world| world < worlds.star[world]);
    let stars: Vec<_> =
        pairs.map(|world| format!("{}* = {}", names[world], names[worlds.star[world]])).collect();
    match stars.is_empty() {
        true if problem.has_classical_models() => {
            format!("make just {normal} normal, and each world its own star")
        }
        true => format!("make just {normal} normal"),
        false => format!("make just {normal} normal, and {}", joined(stars)),
    }
}

/// A checked countermodel, as near to the student's as can be.
fn solution(
    TypedModel { problem, model, .. }: &TypedModel,
    budget: &Budget,
) -> Result<Model, String> {
    let refutation = match answer(problem, Effort::Verdict, budget) {
        Answer::Provable(_) => {
            return Err(
                "It is provable, so nothing refutes it. Press R to prove it instead.".into()
            );
        }
        Answer::Unknown(stop) => return Err(format!("There is no hint: {stop}.")),
        Answer::Unprovable(refutation) => refutation,
    };
    let row_of = |name: &str| {
        let Model::Matrix { name, algebra, .. } = Model::matrix(name)? else { return None };
        let row = Countermodel::first_in(&algebra, problem, &mut Meter::new(&budget.fraction(8)))
            .ok()??;
        Some(Model::Matrix {
            name,
            algebra,
            values: problem.atoms().map(|atom| (atom, row.value(atom))).collect(),
        })
    };
    let any_row = || MATRICES.into_iter().find_map(|(name, _)| row_of(name));
    let framed = |frame: &Frame| Model::Frame {
        worlds: frame.worlds().clone(),
        names: frame.names().into(),
    };
    let near = match model {
        Model::Matrix { name, .. } => row_of(name).or_else(any_row),
        Model::Frame { worlds, names } => {
            [Freedom::Valuation, Freedom::Triples].into_iter().find_map(|freedom| {
                let found = refuting_on(worlds, freedom, problem, &budget.fraction(4)).ok()??;
                Some(framed(&Frame::check(found, names.clone(), problem, budget).ok()?))
            })
        }
    };
    near.or_else(|| {
        Models::frame(problem, &refutation, SearchDepth::Any, budget).found.as_deref().map(framed)
    })
    .or_else(any_row)
    .ok_or_else(|| {
        "It is unprovable, but no small frame and no named matrix was found to refute it.".into()
    })
}
