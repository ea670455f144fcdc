//! What the drawing and the timeline ask of a machine and its run, be it a formula's or a user's.

use crate::kernel::StepId;
use crate::output::picture::diagram::{DiagramNode, Joint};
use crate::output::{Line, Path, Skeleton};
use crate::syntax::Charset;

/// The counters above zero, each by a number of the machine's choosing, in the order in which to list them.
pub type Tally = Vec<(usize, u64)>;

/// The word for an expansion.
pub const COPY: &str = "copy";

pub trait DrawableMachine {
    type State: Copy + PartialEq;
    type Rule: Clone + PartialEq;

    fn charset(&self) -> Charset;

    /// What the steps amount to: a run, unless some step is no rule of the machine.
    fn visitor(&self) -> &'static str {
        "run"
    }
    fn root(&self) -> Self::State;
    fn node(&self, state: Self::State) -> DiagramNode;
    fn rules(&self, state: Self::State) -> Vec<Self::Rule>;
    /// The state that a rule leaves, and those that it leads to.
    fn ends(&self, rule: &Self::Rule) -> (Self::State, Vec<Self::State>);
    fn label(&self, rule: &Self::Rule) -> (String, Option<Joint>);
    fn counter(&self, counter: usize) -> String;
    /// What the first `most` abbreviations in these lines stand for.
    fn legend(&self, shown: &[Line], most: usize) -> Vec<Line>;

    // These are asked only if there is a run, so a machine that never has one leaves them out.
    fn state(&self, _step: StepId) -> Self::State {
        self.root()
    }
    fn fired(&self, _step: StepId) -> Vec<Self::Rule> {
        Vec::new()
    }
    fn tally(&self, _step: StepId) -> Tally {
        Tally::new()
    }
    /// A word for what happens at a step.
    fn word(&self, _step: StepId) -> Line {
        Line::default()
    }
    fn sentence(&self, _step: StepId) -> Line {
        Line::default()
    }
    /// The counter from which a near miss drops a unit here, though no rule takes it.
    fn unspent(&self, _step: StepId) -> Option<usize> {
        None
    }
    /// Whether a step with no premise takes its counters to zero.
    fn goes_to_leaf(&self, _step: StepId) -> bool {
        false
    }
}

/// Where a reader is.
#[derive(Clone, Copy)]
pub enum Cursor<'a, State> {
    Step(&'a Skeleton, &'a Path),
    /// In a machine with no run.
    State(State),
}

impl<State: Copy> Cursor<'_, State> {
    pub fn state(self, machine: &impl DrawableMachine<State = State>) -> State {
        match self {
            Self::Step(_, path) => machine.state(path.step()),
            Self::State(state) => state,
        }
    }
}
