//! What a user can ask for, and what a screen can ask of the whole program.
//!
//! A key or a click becomes an [`Action`]. The same action may do different things on different
//! screens; `keys.rs` says what, screen by screen. A screen answers with a [`Request`] if the
//! action concerns more than itself.

use serde::{Deserialize, Serialize};

use super::host_kind::Tool;
use crate::course::Passage;
use crate::handwork::Direction;
use crate::kernel::{Calculus, Judgement, Theorem};
use crate::output::{Line, Position};
use crate::prover::derivations::{Draft, Route, Side};
use crate::syntax::{Features, Note, Problem};

/// One of the numbered tabs below the header.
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
    /// Whether the tab is one of the three that show the *study*: the program's own answer to a
    /// sequent.
    pub fn is_of_study(self) -> bool {
        matches!(self, Self::Proof | Self::Machine | Self::Why)
    }
}

/// How a sequent is settled by hand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Technique {
    Fitch,
    /// A sequent proof in this calculus.
    Tree(Calculus),
    Tableau,
    /// A countermodel.
    Refute,
}

impl Technique {
    /// The techniques that prove, in the order in which the user goes through them.
    pub const PROOFS: [Self; 4] =
        [Self::Fitch, Self::Tree(Calculus::Focused), Self::Tree(Calculus::Gentzen), Self::Tableau];

    /// The name on screen. The focused calculus is called FR→ only if the problem has no connective
    /// but implication.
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

    /// The technique whose `setting()` is this remembered name. It is Fitch if the name is missing
    /// or unknown.
    pub fn remembered(setting: Option<&str>) -> Self {
        let is_named = |technique: &Self| {
            setting.is_some_and(|name| technique.setting().eq_ignore_ascii_case(name))
        };
        Self::PROOFS.into_iter().find(is_named).unwrap_or(Self::Fitch)
    }

    /// The name under which `config.toml` remembers the technique, such as `Fitch` or `FR`.
    pub fn setting(self) -> &'static str {
        self.name(Features::default()).trim_end_matches('→')
    }
}

/// Where an exercise is in the Lessons tab.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct ExerciseAddress {
    /// The index of the lesson or sheet, which the tab calls a *unit*.
    pub unit: usize,
    /// The index of the exercise among that unit's *passages*: its prose, examples and exercises.
    pub passage: usize,
}

/// What a key or a click asks for. A screen ignores the actions that mean nothing to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Action {
    // Anywhere.
    Quit,
    Help,
    /// Cancels a search, closes a dialog, or returns to the screen before.
    Back,
    /// Opens the input line.
    Edit,
    /// Takes the next theme.
    Theme,
    /// Switches between classical and intuitionistic negation.
    Negation,
    /// Opens the menu of logics.
    Logic,
    /// Switches between writing all brackets and only those that are needed.
    Brackets,
    Export,
    Save,
    Open,
    /// Releases the mouse to the terminal, or takes it back.
    Mouse,
    /// Uses one of a browser's tools, such as copying a link.
    Tool(Tool),
    Show(Tab),
    /// Goes to the page of the current tab that has this index.
    Page(usize),
    /// Goes so many pages on, or back if negative.
    TurnPage(isize),
    // In lists and trees.
    Up,
    Down,
    /// Goes back one step in reading order, or to the left.
    Previous,
    /// Goes on one step in reading order, or to the right.
    Next,
    /// Moves by so many tens of rows or steps.
    Leap(isize),
    First,
    Last,
    /// Scrolls by so many columns to the right, and so many rows down.
    Scroll(isize, isize),
    /// A click on the item of a list that has this index.
    Select(usize),
    /// A click on a row beside the list that has the cursor.
    Pick(usize),
    /// A character that no binding has, in a dialog that takes them.
    Type(char),
    Enter,
    /// Goes out one level, as from a step to its conclusion.
    Leave,
    /// Goes to the first premise of a step if 0, and else to its last.
    Premise(usize),
    OtherBranch,
    /// Hides or shows what is above the step at the cursor.
    Fold,
    /// Starts to repeat `Next` at a steady pace.
    Play,
    /// Asks for more of something if positive, and for less if negative: a machine's states, a
    /// frame's worlds, or the depth of the folders that name the students.
    More(isize),
    // In proofs.
    /// Shows a tableau in place of the proof, or the proof again.
    Tableau,
    /// Switches between a tree with inference bars and an indented outline.
    Outline,
    /// Switches the abbreviation of long hypotheses on or off.
    Letters,
    /// Takes the next view of the proof.
    View,
    /// Gives the proof the whole screen, or brings the other panes back.
    Zoom,
    /// Shows the step at the cursor in full, or the facts of a certificate.
    Details,
    /// Lists the other moves at this step.
    Alternatives,
    /// Continues an automatic proof by hand, from this step.
    TakeOver,
    /// Proves the suggested variant of an unprovable sequent that has this index.
    Repair(usize),
    // By hand.
    NextGoal,
    Undo,
    Redo,
    /// Makes every move that leaves no choice.
    Force,
    /// Switches between making such moves automatically and leaving them to the user.
    AutoForce,
    Hint,
    /// Switches the marks that tell whether an open goal is provable on or off.
    Marks,
    /// Explains why the goal has no proof.
    Why,
    Delete,
    Cut,
    /// Takes the next of `Technique::PROOFS`.
    Calculus,
    /// Turns a finished proof into a focused one.
    Focus,
    /// A click on the name of a technique.
    UseTechnique(Technique),
    /// Switches between proving and refuting.
    Refute,
    /// Sends the hypothesis in this row to one side of a split.
    Send(usize, Side),
    // In a Fitch proof.
    Assume,
    /// Closes the subproof.
    Discharge,
    /// Begins to type a new line.
    Write,
    /// Begins to edit the line at the cursor.
    Change,
    /// Moves a line into a subproof if positive, and out of one if negative.
    Indent(isize),
    /// Moves a line up or down.
    Shift(Direction),
    // In a countermodel.
    /// Takes the next kind of countermodel: a frame, or one of the named matrices.
    Kind,
    /// A click on the cell in this row and column.
    Cell(usize, usize),
    // For systems.
    /// Takes the next question about the system, such as reachability after coverability.
    Task,
    /// Turns that question into a formula, and decides it.
    Encode,
}

/// What a click on some part of the window does.
#[derive(Clone, Debug)]
pub enum Click {
    Act(Action),
    /// Moves the cursor to this step of a proof or a run.
    Step(Position),
}

/// What a screen asks of the application, because it concerns other screens or a dialog.
pub enum Request {
    /// Decide what was typed, and show the parser's notes on it.
    Decide(Problem, Vec<Note>),
    /// The sequent under study has just been found unprovable.
    Refuted,
    /// Decide this problem and show it, in such a way that Esc comes back.
    Study(Problem),
    /// Like `Study`, for a lesson's example, which also says how it is to be shown.
    Illustrate(Passage),
    /// Show this proof, with a word on where it comes from.
    Present(Theorem, &'static str),
    /// Open this exercise, with any work that was done on it.
    Practise(ExerciseAddress),
    /// Start later proofs by hand with this technique.
    Prefer(Technique),
    /// Show this line above the footer.
    Notice(Line),
    /// Continue this proof by hand, with the cursor at the end of the route, which says at each
    /// step from the root which premise to take.
    TakeOver(Draft, Route),
    /// List the moves that can be made from this goal, with a verdict on each.
    Explore(Problem, Judgement),
    /// Show why this goal has no proof.
    Explain(Problem, Judgement),
    /// Show these lines in a dialog with this title.
    Read(&'static str, Vec<Line>),
    /// Prompt for the formula of a cut.
    AskForCut,
    /// The work by hand has just been finished. It *is helped* if a hint finished it, or if it
    /// began as the oracle's proof.
    Finished { is_helped: bool },
    /// Open the example system that has this name and this text.
    OpenSystem(&'static str, &'static str),
}
