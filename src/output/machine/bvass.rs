//! The trait `DrawableMachine`, which gives a formula's machine, the oracle's and a user's one
//! interface. Two displays are built on it: the *drawing* of the states and rules, and the
//! *timeline*, a table of the counters at each step along one branch of a run.

use crate::kernel::StepId;
use crate::output::picture::diagram::{DiagramNode, Joint};
use crate::output::{Line, Path, Skeleton};
use crate::syntax::Charset;

/// The counters that are above zero, each with its count, in the order in which to list them. The
/// machine chooses the numbers of its counters.
pub type Tally = Vec<(usize, u64)>;

/// The word for an expansion, which is a step that copies one unit of a counter.
pub const COPY: &str = "copy";

/// A machine that can be drawn, together with its run if it has one. States and rules are asked for
/// one at a time, so that a large machine need not be built whole.
pub trait DrawableMachine {
    type State: Copy + PartialEq;
    type Rule: Clone + PartialEq;

    fn charset(&self) -> Charset;

    /// The word for what the steps amount to. It is "run", unless some step is no rule of the
    /// machine, as in a "near miss" or a "proof" with a cut.
    fn run_noun(&self) -> &'static str {
        "run"
    }

    /// The state in which the machine starts.
    fn root(&self) -> Self::State;
    /// The name and the look of a state.
    fn node(&self, state: Self::State) -> DiagramNode;
    /// The rules that leave a state.
    fn rules(&self, state: Self::State) -> Vec<Self::Rule>;
    /// The state that a rule leaves, and those that it leads to.
    fn ends(&self, rule: &Self::Rule) -> (Self::State, Vec<Self::State>);
    /// The text on a rule's arrow, and how the arrow branches if it does.
    fn label(&self, rule: &Self::Rule) -> (String, Option<Joint>);
    /// The name of a counter, by its number in a `Tally`.
    fn counter(&self, counter: usize) -> String;
    /// The definitions of the first `most` abbreviations that occur in these lines.
    fn legend(&self, shown: &[Line], most: usize) -> Vec<Line>;

    // The rest are asked only if there is a run, so a machine that never has one leaves them out.

    /// The state that the machine is in before a step.
    fn state(&self, _step: StepId) -> Self::State {
        self.root()
    }

    /// The rules that a step of the run fires. One step may take several, or none.
    fn fired(&self, _step: StepId) -> Vec<Self::Rule> {
        Vec::new()
    }

    /// The counters before a step.
    fn tally(&self, _step: StepId) -> Tally {
        Tally::new()
    }

    /// One word for what happens at a step, to head its column in a timeline.
    fn word(&self, _step: StepId) -> Line {
        Line::default()
    }

    /// A sentence for what happens at a step.
    fn sentence(&self, _step: StepId) -> Line {
        Line::default()
    }

    /// The counter from which a near miss drops a unit at this step, though no rule takes it.
    fn unspent(&self, _step: StepId) -> Option<usize> {
        None
    }

    /// Whether a step with no premise takes its counters to zero on the way to the leaf state. If
    /// not, a timeline shows them unchanged after that step.
    fn goes_to_leaf(&self, _step: StepId) -> bool {
        false
    }
}

/// Where the reader is in a machine.
#[derive(Clone, Copy)]
pub enum Cursor<'a, State> {
    /// At a step of the run, given by the shape of the run's tree and the path to the step from the
    /// root.
    Step(&'a Skeleton, &'a Path),
    /// At a state of a machine that has no run.
    State(State),
}

impl<State: Copy> Cursor<'_, State> {
    /// The state that the reader is at.
    pub fn state(self, machine: &impl DrawableMachine<State = State>) -> State {
        match self {
            Self::Step(_, path) => machine.state(path.step()),
            Self::State(state) => state,
        }
    }
}
