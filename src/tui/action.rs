//! What a user can ask for, and what a screen can ask of the whole program.

use crate::kernel::Judgement;
use crate::render::{Line, Position};
use crate::search::{Draft, Route, Side};
use crate::syntax::Problem;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tab {
    Proof,
    Machine,
    Why,
    Tutor,
    Lessons,
    System,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    // Anywhere.
    Quit,
    Help,
    Back,
    Edit,
    Theme,
    Negation,
    Export,
    Save,
    Open,
    Show(Tab),
    Page(usize),
    TurnPage(isize),
    // In lists and trees.
    Up,
    Down,
    Previous,
    Next,
    Leap(isize),
    First,
    Last,
    Scroll(isize, isize),
    Select(usize),
    Enter,
    Leave,
    Premise(usize),
    OtherBranch,
    Fold,
    Play,
    /// Shows more of a machine's states, or fewer.
    Unfold(isize),
    // In proofs.
    Outline,
    Letters,
    View,
    Zoom,
    Details,
    Alternatives,
    TakeOver,
    Repair(usize),
    // By hand.
    NextGoal,
    Undo,
    Redo,
    Force,
    AutoForce,
    Hint,
    Marks,
    Why,
    Reopen,
    Cut,
    Calculus,
    Send(Option<usize>, Side),
    // For systems.
    Task,
    Encode,
    Discard,
}

#[derive(Clone, Debug)]
pub enum Click {
    Act(Action),
    Step(Position),
}

pub enum Request {
    Notice(Line),
    /// Decide this problem and show it, in such a way that Esc comes back.
    Study(Problem),
    Practise(Problem),
    TakeOver(Draft, Route),
    /// The ways to go on from a sequent.
    Explore(Problem, Judgement),
    /// Why a goal has no proof.
    Explain(Problem, Judgement),
    Read(&'static str, Vec<Line>),
    AskForCut,
    Solved(Problem),
    OpenSystem(&'static str, &'static str),
}
