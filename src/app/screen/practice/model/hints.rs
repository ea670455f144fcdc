//! Gives hints for a countermodel in grades, one for each press of `h`.
//!
//! A job finds a whole countermodel, as near to the user's as it can, and each grade gives away
//! more of it. The *shape* of a frame is its worlds, its normal worlds and its stars. A *row* of a
//! matrix is a value for each atom, as in a truth table.
//!
//! | level | for a frame | for a matrix |
//! |---|---|---|
//! | `Nudge` | says how many worlds it has | says which matrix |
//! | `Detail` | says its shape | says the value of one atom |
//! | `Step` | sets its shape and its triples | |
//! | `Finish` | sets its valuation too | sets every value |

use std::collections::BTreeMap;

use super::ModelEditor;
use crate::app::jobs::JobPool;
use crate::app::screen::practice::editor::HintLevel;
use crate::handwork::{Model, TypedModel};
use crate::kernel::{Algebra, Countermodel, Frame, Value, Worlds};
use crate::output::Line;
use crate::output::why::{counted, matrix};
use crate::prover::decide::{Answer, Effort, answer};
use crate::prover::explain::{Models, joined};
use crate::prover::models::{Freedom, MATRICES, SearchDepth, refuting_on};
use crate::support::budget::{Budget, Meter};
use crate::syntax::{Charset, FormulaId, Problem};

impl ModelEditor {
    pub(super) fn ask_for_hint(&mut self, jobs: &JobPool) {
        if self.checked.is_ok() {
            return self.hints.say("The countermodel is finished.");
        }
        let attempt = self.attempt().clone();
        self.hints.ask(jobs, move |budget| solution(&attempt, budget));
    }

    /// Gives away as much of a solution as the current level allows.
    pub(super) fn give_hint(&mut self, solution: Model) {
        match (self.hints.level, solution) {
            (HintLevel::Nudge, Model::Frame { worlds, .. }) if self.has_shape_of(&worlds) => {
                let words = "your worlds, normal worlds and stars will do";
                self.tell(words, "for the triples", HintLevel::Step);
            }
            (HintLevel::Nudge, Model::Frame { worlds, .. }) => {
                let words = format!("a frame of {} refutes it", counted(worlds.size(), "world"));
                self.tell(&words, "for its shape", HintLevel::Detail);
            }
            (HintLevel::Detail, Model::Frame { worlds, names }) => {
                let words = describe_shape(&worlds, &names, &self.problem);
                self.tell(&words, "for its triples", HintLevel::Step);
            }
            (HintLevel::Step, Model::Frame { mut worlds, names }) => {
                worlds.truths.clear();
                self.commit_hinted(Model::Frame { worlds, names });
                let words = "the triples are set; it is left to say where each atom is true";
                self.tell(words, "to have that done", HintLevel::Finish);
            }
            (HintLevel::Nudge, Model::Matrix { name, .. }) => {
                let words = format!("a row of the matrix {name} refutes it");
                self.tell(&words, "for one value", HintLevel::Detail);
            }
            (HintLevel::Detail, Model::Matrix { algebra, values, .. }) => {
                let words = describe_first_value(&algebra, &values, &self.problem);
                self.tell(&words, "for the whole row", HintLevel::Finish);
            }
            (_, solution) => {
                self.commit_hinted(solution);
                self.hints.say("This countermodel was made for you; u takes it back.");
            }
        }
    }

    /// Shows a hint as `Hints::give` does, unless the model refutes the sequent already.
    fn tell(&mut self, words: &str, more: &str, next: HintLevel) {
        if self.checked.is_err() {
            self.hints.give(&Line::text(words), more, next);
        }
    }

    fn commit_hinted(&mut self, model: Model) {
        self.commit(model);
        if self.checked.is_ok() {
            self.history.mark_hinted();
        }
    }

    /// Whether the user's model is a frame with the same shape as `other`.
    fn has_shape_of(&self, other: &Worlds) -> bool {
        let Model::Frame { worlds, .. } = &self.attempt().model else { return false };
        worlds.normal == other.normal && worlds.star == other.star
    }
}

fn describe_shape(worlds: &Worlds, names: &[String], problem: &Problem) -> String {
    let normal = joined(worlds.members(worlds.normal).map(|world| names[world].clone()).collect());
    let pairs = (0..worlds.size()).filter(|&world| world < worlds.star[world]);
    let stars: Vec<_> =
        pairs.map(|world| format!("{}* = {}", names[world], names[worlds.star[world]])).collect();
    if !stars.is_empty() {
        format!("make just {normal} normal, and {}", joined(stars))
    } else if problem.has_star() {
        format!("make just {normal} normal, and each world its own star")
    } else {
        format!("make just {normal} normal")
    }
}

fn describe_first_value(
    algebra: &Algebra,
    values: &BTreeMap<FormulaId, Value>,
    problem: &Problem,
) -> String {
    let Some((&atom, &value)) = values.first_key_value() else {
        return "no atom needs a value".into();
    };
    let name = problem.formulas().brief(atom, Charset::Unicode, 20);
    format!("take {name} = {}", matrix::name(algebra, value))
}

/// Finds a checked countermodel. It tries to keep the user's frame or matrix, then takes any small
/// frame, and then any named matrix. The error is a sentence for the user.
fn solution(attempt: &TypedModel, budget: &Budget) -> Result<Model, String> {
    let problem = &attempt.problem;
    let refutation = match answer(problem, Effort::Verdict, budget) {
        Answer::Provable(_) => {
            let cause = "It is provable, so nothing refutes it. Press R to prove it instead.";
            return Err(cause.into());
        }
        Answer::Unknown(stop) => return Err(format!("There is no hint: {stop}.")),
        Answer::Unprovable(refutation) => refutation,
    };
    let any_row = || MATRICES.into_iter().find_map(|(name, _)| refuting_row(name, problem, budget));
    let any_frame = || {
        let search = Models::frame(problem, &refutation, SearchDepth::Any, budget);
        search.found.as_deref().map(model_of_frame)
    };
    let nearest = match &attempt.model {
        Model::Matrix { name, .. } => refuting_row(name, problem, budget).or_else(any_row),
        Model::Frame { worlds, names } => completed_frame(worlds, names, problem, budget),
    };
    nearest.or_else(any_frame).or_else(any_row).ok_or_else(|| {
        "It is unprovable, but no small frame and no named matrix was found to refute it.".into()
    })
}

/// Looks for values in a named matrix that refute the problem, on a share of the budget.
fn refuting_row(name: &str, problem: &Problem, budget: &Budget) -> Option<Model> {
    let Model::Matrix { name, algebra, .. } = Model::matrix(name)? else { return None };
    let share = budget.fraction(8);
    let Ok(Some(row)) = Countermodel::first_in(&algebra, problem, &mut Meter::new(&share)) else {
        return None;
    };
    let values = problem.atoms().map(|atom| (atom, row.value(atom))).collect();
    Some(Model::Matrix { name, algebra, values })
}

/// Tries to make the user's frame refute the problem: by a valuation alone, or with more triples.
fn completed_frame(
    worlds: &Worlds,
    names: &[String],
    problem: &Problem,
    budget: &Budget,
) -> Option<Model> {
    for freedom in [Freedom::Valuation, Freedom::Triples] {
        if let Ok(Some(found)) = refuting_on(worlds, freedom, problem, &budget.fraction(4))
            && let Ok(frame) = Frame::check(found, names.to_vec(), problem, budget)
        {
            return Some(model_of_frame(&frame));
        }
    }
    None
}

fn model_of_frame(frame: &Frame) -> Model {
    Model::Frame { worlds: frame.worlds().clone(), names: frame.names().into() }
}
