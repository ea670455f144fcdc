//! The pages of the Machine tab, which show B_F, the paper's machine for a formula.
//!
//! B_F has a state and a counter for each subformula. A proof is a *run* of it, and so is a near
//! miss but for its idle steps. Where there is a run, the pages follow it under the proof's own
//! cursor. Where there is none, they show the machine at rest, with one state selected.

mod counters;
mod drawing;
mod rules;

use counters::CountersPage;
use drawing::DrawingPage;
use rules::RulesPage;

use super::facts::FactsPage;
use super::findings::Findings;
use crate::app::action::Action;
use crate::app::screen::page::Pages;
use crate::app::widget::{ListWithDetails, ProofView, TreeCursor};
use crate::output::machine::{self, FormulaMachine, MachineNames, sheet};
use crate::output::{Notation, Path, Skeleton};
use crate::prover::paper::{PaperMachine, PaperState};
use crate::syntax::{Charset, Problem};

pub fn pages() -> Pages<Findings> {
    Pages::new(DrawingPage::default())
        .and(CountersPage::default())
        .and(RulesPage)
        .and(FactsPage::default())
}

/// What the pages of the tab share.
pub struct MachineState {
    paper: PaperMachine,
    /// The tree of those steps of the proof at which the machine moves, once there is a run.
    /// Choosing a focus, for example, is no move.
    moves: Option<Skeleton>,
    /// The list of states. The drawing marks its selected one while there is no run.
    states: ListWithDetails,
}

impl MachineState {
    pub fn new(problem: &Problem) -> Self {
        Self::of(PaperMachine::new(problem), None)
    }

    /// Starts with the root state selected.
    fn of(paper: PaperMachine, moves: Option<Skeleton>) -> Self {
        let goal = paper.problem.sequent().goal;
        let mut states = ListWithDetails::default();
        states.index.selected =
            paper.subformulas.iter().rev().position(|&id| id == goal).unwrap_or(0);
        Self { paper, moves, states }
    }

    /// The list has a state for each subformula, from the whole formula down, and then the leaf.
    fn state_count(&self) -> usize {
        self.paper.subformulas.len() + 1
    }

    fn state(&self, index: usize) -> PaperState {
        match self.paper.subformulas.iter().rev().nth(index) {
            Some(&goal) => PaperState::Goal(goal),
            None => PaperState::Leaf,
        }
    }

    fn selected_state(&self) -> PaperState {
        self.state(self.states.index.selected)
    }
}

/// A run, and where its cursor is.
struct RunAtCursor<'a> {
    proof: &'a ProofView,
    moves: &'a Skeleton,
    path: Path,
}

impl Findings {
    /// Takes up the run when it first comes. A proof may have lemmas, which add states to the
    /// machine.
    pub(super) fn follow_run(&mut self) {
        if self.machine.moves.is_none()
            && let Some(run) = self.run()
        {
            self.machine =
                MachineState::of(run.paper.clone(), Some(machine::machine_steps(&run.proof)));
        }
    }

    fn run_at_cursor(&self) -> Option<RunAtCursor<'_>> {
        let proof = self.run()?;
        let moves = self.machine.moves.as_ref()?;
        Some(RunAtCursor { proof, moves, path: moves.locate(proof.position()) })
    }

    /// Moves the proof's cursor by the steps that are moves of the machine, passing over the
    /// others.
    fn move_along_run(&mut self, action: Action) {
        let Some(run) = self.run_at_cursor() else { return };
        let mut cursor = TreeCursor::outline();
        cursor.position = run.proof.position().clone();
        cursor.act(action, run.moves);
        if let Some(proof) = self.derivation_mut() {
            proof.go_to(cursor.position);
        }
    }

    /// Why the machine has no run to follow.
    fn lack_of_run(&self) -> &'static str {
        if self.has_near_miss_by_reductio() {
            "There is no run, and the near miss needs a reductio, which this machine lacks."
        } else if self.refuted().is_some() {
            "No run ends in the leaf with all counters at zero."
        } else {
            "No run is known."
        }
    }

    /// The machine with the letters that the proof has on screen, and no name longer than `limit`.
    fn named_machine(&self, charset: Charset, limit: usize) -> FormulaMachine<'_> {
        let paper = &self.machine.paper;
        let notation = match self.run() {
            Some(run) => run.notation(),
            None => Notation::full(&paper.problem, charset),
        };
        let names = MachineNames { paper, notation: Notation { charset, limit, ..notation } };
        FormulaMachine { names, proof: self.run().map(|run| &**run.proof) }
    }
}

/// The longest name of a state or a counter, in a pane of this width.
fn longest_name(width: u16) -> usize {
    sheet::LONGEST_NAME.min(usize::from(width) * 2 / 5)
}
