//! A user's system with the question that is asked of it. The pages of the System tab all look at
//! this.

use std::sync::Arc;

use super::run_view::RunView;
use crate::app::host_kind::HostKind;
use crate::app::jobs::{Job, JobPool};
use crate::app::widget::ListWithDetails;
use crate::kernel::{Run, System, SystemTask};
use crate::output::Line;
use crate::prover::derivations::{SystemSolution, solve};
use crate::prover::paper::Encoding;
use crate::support::budget::Stop;

pub struct OpenSystem {
    pub system: Arc<System>,
    pub task: SystemTask,
    pub solution: Job<Result<SystemSolution, Stop>>,
    /// The cursor in the solution's run, which the Drawing and Answer pages share.
    pub run_view: RunView,
    /// The list of states. The drawing marks its selected one while there is no run.
    pub states: ListWithDetails,
    /// The system as a formula, once the user has asked for that.
    pub encoded: Option<Encoded>,
}

/// The system as a formula, and the search for a proof from which a run can be read back.
pub struct Encoded {
    pub encoding: Arc<Encoding>,
    /// The search, which ends with `None` if the formula is unprovable.
    pub run: Job<Result<Option<Run>, Stop>>,
    pub run_view: RunView,
}

impl OpenSystem {
    /// Starts the search for an answer.
    pub fn new(system: Arc<System>, task: SystemTask, jobs: &JobPool) -> Self {
        let mut states = ListWithDetails::default();
        states.index.selected = system.root.index();
        let solution = jobs.start({
            let system = system.clone();
            move |budget| solve(&system, task, budget)
        });
        Self { system, task, solution, run_view: RunView::default(), states, encoded: None }
    }

    /// The run, if the answer is yes.
    pub fn run(&self) -> Option<&Run> {
        if let Some(Ok(SystemSolution::Yes(run))) = self.solution.get() { Some(run) } else { None }
    }

    /// Takes up the runs that the jobs have found.
    pub fn update(&mut self) {
        if let Some(Ok(SystemSolution::Yes(run))) = self.solution.get() {
            self.run_view.take_up(run);
        }
        if let Some(encoded) = &mut self.encoded
            && let Some(Ok(Some(run))) = encoded.run.get()
        {
            encoded.run_view.take_up(run);
        }
    }
}

/// What a page says in place of an answer, when the search for that has stopped.
pub fn stopped(stop: Stop, host: HostKind) -> Line {
    Line::text(format!("The answer is unknown: {stop}. {}", host.how_to_allow_more()))
}
