//! All that is known about why a sequent is unprovable.

use super::{Answer, Diagnosis, ModelSearch, Reach, find_model};
use crate::budget::Budget;
use crate::kernel::Refutation;
use crate::syntax::Problem;

#[derive(Clone, Debug)]
pub struct Explanation {
    pub diagnosis: Diagnosis,
    pub search: ModelSearch,
}

impl Explanation {
    /// The search for a countermodel gets one part in this many of the time that is left.
    pub const MODEL_SHARE: u32 = 5;

    /// `None` unless the answer is "unprovable". The caller is waiting, so each part gets a share of the time.
    pub fn of(problem: &Problem, answer: &Answer, reach: Reach, budget: &Budget) -> Option<Self> {
        let Answer::Unprovable(refutation) = answer else { return None };
        let diagnosis = Diagnosis::new(problem, &budget.fraction(2));
        Some(Self {
            diagnosis,
            search: smallest_model(refutation, problem, reach, &budget.fraction(Self::MODEL_SHARE)),
        })
    }
}

/// The countermodel that settled the verdict, or else the smallest that can be found.
pub fn smallest_model(
    refutation: &Refutation,
    problem: &Problem,
    reach: Reach,
    budget: &Budget,
) -> ModelSearch {
    match refutation {
        Refutation::Modelled(model) => {
            ModelSearch { model: Some(model.clone()), searched: model.algebra().size() - 1 }
        }
        Refutation::Certified(_) => find_model(problem, reach, budget),
    }
}
