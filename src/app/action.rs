//! What a user can ask for, and what a screen can ask of the whole program.

use serde::{Deserialize, Serialize};

use super::host_kind::Tool;
use crate::course::Passage;
use crate::handwork::Direction;
use crate::kernel::{Calculus, Judgement, Theorem};
use crate::output::{Line, Position};
use crate::prover::derivations::{Draft, Route, Side};
use crate::syntax::{Features, Note, Problem};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Tab {
    Proof,
    Machine,
    Why,
    Practice,
    Lessons,
    System,
}

impl Tab {
    /// Whether it shows the sequent under study.
    pub fn is_of_study(self) -> bool {
        matches!(self, Self::Proof | Self::Machine | Self::Why)
    }
}

/// How a sequent is settled by hand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Technique {
    Fitch,
    Tree(Calculus),
    Tableau,
    Refute,
}

impl Technique {
    pub const PROOFS: [Self; 4] =
        [Self::Fitch, Self::Tree(Calculus::Focused), Self::Tree(Calculus::Gentzen), Self::Tableau];

    /// FR→ is for implication alone.
    pub fn name(self, features: Features) -> &'static str {
        match self {
            Self::Fitch => "Fitch",
            Self::Tree(Calculus::Focused) if features != Features::default() => "Focused",
            Self::Tree(Calculus::Focused) => "FR→",
            Self::Tree(Calculus::Gentzen) => "LR→",
            Self::Tableau => "Tableau",
            Self::Refute => "Countermodel",
        }
    }

    /// The way in which proofs by hand last began.
    pub fn remembered(setting: Option<&str>) -> Self {
        let is_named =
            |way: &Self| setting.is_some_and(|name| way.setting().eq_ignore_ascii_case(name));
        Self::PROOFS.into_iter().find(is_named).unwrap_or(Self::Fitch)
    }

    /// As `config.toml` has it.
    pub fn setting(self) -> &'static str {
        self.name(Features::default()).trim_end_matches('→')
    }
}

/// An exercise, by the places of its lesson and of its passage.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct ExerciseAddress {
    pub unit: usize,
    pub passage: usize,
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
    Logic,
    Brackets,
    Export,
    Save,
    Open,
    Mouse,
    Tool(Tool),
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
    /// A click on a row beside the list that has the cursor.
    Pick(usize),
    /// A character that no binding has, in a dialog that takes them.
    Type(char),
    Enter,
    Leave,
    Premise(usize),
    OtherBranch,
    Fold,
    Play,
    /// More of a machine's states or of a frame's worlds, or fewer.
    More(isize),
    // In proofs.
    Tableau,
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
    Delete,
    Cut,
    Calculus,
    Focus,
    Way(Technique),
    Refute,
    Send(usize, Side),
    // In a Fitch proof.
    Assume,
    Discharge,
    Write,
    Change,
    Indent(isize),
    Shift(Direction),
    // In a countermodel.
    Kind,
    Cell(usize, usize),
    // For systems.
    Task,
    Encode,
}

#[derive(Clone, Debug)]
pub enum Click {
    Act(Action),
    Step(Position),
}

pub enum Request {
    /// Decide what was typed.
    Decide(Problem, Vec<Note>),
    /// The sequent under study has just been found unprovable.
    Refuted,
    /// Decide this problem and show it, in such a way that Esc comes back.
    Study(Problem),
    /// The same, for a lesson's example.
    Illustrate(Passage),
    /// Show this proof, with a word on where it comes from.
    Present(Theorem, &'static str),
    Practise(ExerciseAddress),
    /// Start later proofs by hand in this way.
    Prefer(Technique),
    Notice(Line),
    TakeOver(Draft, Route),
    /// The ways to go on from a sequent.
    Explore(Problem, Judgement),
    /// Why a goal has no proof.
    Explain(Problem, Judgement),
    Read(&'static str, Vec<Line>),
    AskForCut,
    /// The work by hand has just been finished.
    Finished {
        is_helped: bool,
    },
    OpenSystem(&'static str, &'static str),
}
