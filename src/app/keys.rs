//! The key table. Dispatch, the footer, the help screen and docs/keys.md all come from it.

use super::action::{Action, Action::*, Tab};
use super::host::{Host, Tool};
use crate::search::Side;

/// Where a binding holds. A screen names its scopes, and the first that has a key wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scope {
    Anywhere,
    Terminal,
    Browser,
    Input,
    TerminalInput,
    Pages,
    Steps,
    Proof,
    Tableau,
    Theorem,
    Drawing,
    Inspect,
    Summary,
    Story,
    DeadEnds,
    Map,
    Practice,
    Fitch,
    Model,
    Frame,
    Tree,
    Sharing,
    Dividing,
    List,
    Directory,
    Lessons,
    System,
    ByHand,
    Dialog,
    Prompt,
    Unsaved,
    Question,
}

pub struct Binding {
    pub scope: Scope,
    pub keys: &'static [(&'static str, Action)],
    pub label: &'static str,
    /// A word or two for the footer, or nothing.
    pub hint: &'static str,
    pub help: &'static str,
}

impl Binding {
    /// The first key for each of its actions.
    pub fn distinct_keys(&self) -> Vec<(&'static str, Action)> {
        let mut keys: Vec<(&str, Action)> = Vec::new();
        for &(name, action) in self.keys {
            if keys.iter().all(|&(_, known)| known != action) {
                keys.push((name, action));
            }
        }
        keys
    }
}

macro_rules! bindings {
    ($($scope:ident { $($label:literal $hint:literal $help:literal: $($key:literal => $action:expr),+;)+ })+) => {
        &[$($(Binding { scope: Scope::$scope, keys: &[$(($key, $action)),+], label: $label, hint: $hint, help: $help }),+),+]
    };
}

pub const BINDINGS: &[Binding] = bindings! {
    Anywhere {
        "e" "edit" "type another sequent": "e" => Edit;
        "x" "export" "export this page as text, LaTeX, SVG or HTML, or copy it": "x" => Export;
        "1–6" "" "go to a tab": "1" => Show(Tab::Proof), "2" => Show(Tab::Machine), "3" => Show(Tab::Why),
            "4" => Show(Tab::Practice), "5" => Show(Tab::Lessons), "6" => Show(Tab::System);
        "s" "" "save the result as JSON, or your own work": "s" => Save, "C-s" => Save;
        "O" "" "open a file, or unsaved work": "O" => Open, "C-o" => Open;
        "n" "" "switch between classical and intuitionistic negation": "n" => Negation;
        "L" "" "choose the logic, from FDE and B up to R and RM": "L" => Logic;
        "(" "" "write all brackets, or only those that are needed": "(" => Brackets, ")" => Brackets;
        "t" "theme" "next theme": "t" => Theme;
        "Esc" "" "cancel a search, or go back": "Esc" => Back;
        "?" "" "help": "?" => Help, "F1" => Help;
    }
    Terminal {
        "q" "" "quit; Ctrl-C does so from any screen": "q" => Quit;
    }
    Browser {
        "k" "" "copy a link to this sequent or sheet": "k" => Tool(Tool::Link);
        "D" "" "download my answers to the sheet": "D" => Tool(Tool::Answers);
        "P" "" "save a copy of the page that opens on the sheet": "P" => Tool(Tool::SheetPage);
    }
    Input {
        "Enter" "prove" "decide what is typed": "Enter" => Enter;
        "↓" "examples" "go down the examples": "Down" => Down;
        "↑" "history" "go back through earlier inputs": "Up" => Up;
        "Tab" "lessons" "go to the lessons": "Tab" => Show(Tab::Lessons);
        "Esc" "leave" "leave the input line; with nothing open in a terminal, quit": "Esc" => Back;
        "Ctrl-Z" "" "undo": "C-z" => Undo;
        "?" "" "help": "?" => Help, "F1" => Help;
    }
    TerminalInput {
        "Ctrl-O" "" "open a file, or unsaved work; Ctrl-A, E, W, U and K edit as in a shell": "C-o" => Open;
    }
    Pages {
        "Tab" "next page" "next page of this tab; Shift-Tab goes back": "Tab" => TurnPage(1), "BackTab" => TurnPage(-1);
    }
    Steps {
        "←→" "step" "previous or next step, in reading order": "Left" => Previous, "Right" => Next;
        "↑↓" "move" "up to the premise or down to the conclusion; in a list, by one row": "Up" => Up, "Down" => Down;
        "[ ]" "" "first or last premise": "[" => Premise(0), "]" => Premise(1);
        "Backspace" "" "conclusion": "Backspace" => Leave;
        "b" "" "the other branch of the nearest split": "b" => OtherBranch;
        "Home End" "" "first or last step": "Home" => First, "End" => Last;
        "PgUp PgDn" "" "ten steps back or on": "PageUp" => Leap(-1), "PageDown" => Leap(1);
        "Space" "fold" "fold or unfold what is above this step": " " => Fold;
        "Enter" "play" "play the steps one by one; any key pauses": "Enter" => Play;
        ", ." "" "scroll sideways; Shift with an arrow, and the wheel, scroll any way":
            "," => Scroll(-8, 0), "." => Scroll(8, 0),
            "S-Left" => Scroll(-8, 0), "S-Down" => Scroll(0, 3), "S-Up" => Scroll(0, -3), "S-Right" => Scroll(8, 0);
    }
    Proof {
        "v" "view" "next view: focused, sequent, Fitch, lambda, Hilbert": "v" => View;
        "o" "" "tree or outline": "o" => Outline;
        "a" "" "abbreviate long hypotheses by letters, or not": "a" => Letters;
        "z" "" "give the proof the whole screen, or not": "z" => Zoom;
        "i" "" "this step in full: its rule, its sequents and its letters": "i" => Details;
    }
    Tableau {
        "←→" "step" "previous or next line, in reading order": "Left" => Previous, "Right" => Next;
        "↑↓" "branch" "up or down this branch": "Up" => Up, "Down" => Down;
        "b" "other side" "the other side of the nearest fork": "b" => OtherBranch;
        "Home End" "" "first or last line": "Home" => First, "End" => Last;
        "z" "zoom" "give the tableau the whole screen, or not": "z" => Zoom;
    }
    Theorem {
        "T" "tableau" "a tableau in place of the proof, or the proof again": "T" => Tableau;
    }
    Drawing {
        "+ -" "unfold" "show more of the machine's states, or fewer": "+" => Unfold(1), "=" => Unfold(1), "-" => Unfold(-1);
    }
    Inspect {
        "f" "foci" "the other foci or splits here, with the oracle's verdict on each": "f" => Alternatives;
        "p" "" "take over from this step, and prove the rest by hand": "p" => TakeOver;
    }
    Summary {
        "a–d" "" "prove a repair": "a" => Repair(0), "b" => Repair(1), "c" => Repair(2), "d" => Repair(3);
        "↑↓" "" "scroll": "Up" => Up, "Down" => Down;
    }
    Story {
        "←→" "step" "previous or next sentence, or line": "Left" => Up, "Right" => Down;
        "↑↓" "" "the same": "Up" => Up, "Down" => Down;
    }
    DeadEnds {
        "Enter" "follow" "go on to the premise that fails": "Enter" => Enter, "Right" => Enter;
        "←" "back" "back to the sequent before": "Left" => Leave, "Backspace" => Leave;
    }
    Map {
        "Enter" "evidence" "open this logic's proof or refutation": "Enter" => Enter;
    }
    Fitch {
        ">" "assume" "open a subproof with a hypothesis": ">" => Assume;
        "<" "close" "close the subproof, by →I or RAA": "<" => Discharge;
        "Enter" "rule" "choose a rule, point at lines, and have the formula filled in": "Enter" => Enter;
        "l" "line" "type a line, below the one at the cursor": "l" => Write;
        "c" "" "change this line": "c" => Change;
        "d" "delete" "delete this line; citations are renumbered": "d" => Reopen, "Delete" => Reopen;
        "← →" "" "move this line out of a subproof, or into one": "Left" => Indent(-1), "Right" => Indent(1);
    }
    Model {
        "Enter" "switch" "switch the cell on or off, or choose the value; on a star, the next world": "Enter" => Enter, " " => Enter;
        "← →" "" "previous or next world, or value": "Left" => Previous, "Right" => Next;
        "v" "matrix" "next kind of countermodel: worlds, or one of the named matrices": "v" => View;
    }
    Frame {
        "+ -" "worlds" "add a world, or drop the last": "+" => Worlds(1), "=" => Worlds(1), "-" => Worlds(-1);
        "f" "forced" "add the triples that the conditions force": "f" => Force;
    }
    Tree {
        "↑↓" "choose" "choose a move": "Up" => Up, "Down" => Down;
        "Enter" "move" "make the move": "Enter" => Enter;
        "f" "forced" "make all forced moves": "f" => Force;
        "Tab" "" "next open goal": "Tab" => NextGoal;
        "F" "" "make forced moves automatically, or not": "F" => AutoForce;
        "w" "why" "why this goal is unprovable": "w" => Why;
        "d" "" "delete what is above this step": "d" => Reopen, "Delete" => Reopen;
        "m" "" "the oracle's marks on open goals, on or off": "m" => Marks;
        "c" "" "cut, in LR→ and in R with ∧ or ∨": "c" => Cut;
    }
    Practice {
        "u" "undo" "undo": "u" => Undo, "C-z" => Undo;
        "r" "" "redo": "r" => Redo, "C-y" => Redo;
        "h" "hint" "hint; again for more, and in the end to have it done": "h" => Hint;
        "s" "save" "save, finished or not": "s" => Save;
        "g" "" "next calculus: Fitch, focused, LR→; or focus a finished Fitch or LR→ proof": "g" => Calculus;
        "R" "" "refute instead of proving, or the other way round": "R" => Refute;
    }
    Sharing {
        "←" "left" "send this hypothesis left": "Left" => Send(None, Side::Left), "l" => Send(None, Side::Left);
        "→" "right" "send it right": "Right" => Send(None, Side::Right), "r" => Send(None, Side::Right);
        "b" "both" "send it both ways, by a contraction": "b" => Send(None, Side::Both);
        "↑↓" "choose" "choose a hypothesis": "Up" => Up, "Down" => Down;
        "Enter" "split" "make the split": "Enter" => Enter;
    }
    Dividing {
        "←→" "share" "move one unit to the left or the right branch": "Left" => Previous, "Right" => Next;
        "↑↓" "choose" "choose a counter": "Up" => Up, "Down" => Down;
        "Enter" "split" "make the split": "Enter" => Enter;
    }
    Directory {
        "←→" "scroll" "scroll the right-hand pane": "Left" => Previous, "Right" => Next;
    }
    Lessons {
        "Enter" "open" "open the lesson, example or exercise": "Enter" => Enter;
        "←" "back" "back to the list of lessons": "Left" => Leave, "Backspace" => Leave;
    }
    List {
        "↑↓" "move" "move by one row": "Up" => Up, "Down" => Down;
        "PgUp PgDn" "" "move by ten rows": "PageUp" => Leap(-1), "PageDown" => Leap(1);
        "Home End" "" "first or last row": "Home" => First, "End" => Last;
    }
    System {
        "p" "problem" "next problem: cover, reach, comprehensive": "p" => Task;
        "c" "encode" "encode the problem as a formula, and prove it": "c" => Encode;
    }
    ByHand {
        "Enter" "fire" "fire the rule": "Enter" => Enter;
        "u" "undo" "undo": "u" => Undo, "C-z" => Undo;
    }
    Unsaved {
        "d" "discard" "discard this unsaved proof": "d" => Discard, "Delete" => Discard;
    }
    Question {
        "y" "yes" "yes": "y" => Enter;
        "n" "no" "no": "n" => Back;
    }
    Prompt {
        "Enter" "confirm" "confirm": "Enter" => Enter;
        "Esc" "cancel" "cancel": "Esc" => Back;
    }
    Dialog {
        "Esc" "close" "close": "Esc" => Back, "q" => Back, "?" => Back;
    }
};

impl Scope {
    pub fn title(self) -> &'static str {
        match self {
            Self::Anywhere => "Anywhere",
            Self::Terminal => "Anywhere, in a terminal",
            Self::Browser => "Anywhere, in a browser",
            Self::Input => "Typing a sequent",
            Self::TerminalInput => "Typing a sequent in a terminal",
            Self::Pages => "Tabs with pages",
            Self::Steps => "Moving through a proof or a run",
            Self::Proof => "Showing a proof",
            Self::Tableau => "Reading a tableau",
            Self::Theorem => "A theorem of R or RM, or an implicational one of E, T or RW",
            Self::Drawing => "The drawing of a machine",
            Self::Inspect => "An automatic proof",
            Self::Summary => "The reason",
            Self::Story => "A refutation by worlds, or a proof in E, T or RW",
            Self::DeadEnds => "Dead ends and other foci",
            Self::Map => "The map of logics",
            Self::Practice => "All work by hand",
            Self::Fitch => "Writing a Fitch proof",
            Self::Model => "Building a countermodel",
            Self::Frame => "Building a frame",
            Self::Tree => "Building a sequent proof",
            Self::Sharing => "Sharing out hypotheses",
            Self::Dividing => "Sharing out counters",
            Self::List => "Lists",
            Self::Directory => "States",
            Self::Lessons => "Lessons",
            Self::System => "A system",
            Self::ByHand => "Firing rules by hand",
            Self::Dialog => "Dialogs",
            Self::Prompt => "Prompts and menus",
            Self::Unsaved => "Unsaved work",
            Self::Question => "Questions",
        }
    }
}

/// The scopes of a screen, and those that go with them in this host.
pub fn in_host(mut scopes: Vec<Scope>, host: Host) -> Vec<Scope> {
    match (scopes.last(), host) {
        (Some(Scope::Anywhere), Host::Terminal) => scopes.push(Scope::Terminal),
        (Some(Scope::Anywhere), Host::Browser) => scopes.push(Scope::Browser),
        (Some(Scope::Input), Host::Terminal) => scopes.push(Scope::TerminalInput),
        _ => {}
    }
    scopes
}

/// The bindings in force, the most specific first, without those that an earlier one shadows.
pub fn active(scopes: &[Scope]) -> Vec<&'static Binding> {
    let mut active: Vec<&Binding> = Vec::new();
    for binding in
        scopes.iter().flat_map(|&scope| BINDINGS.iter().filter(move |binding| binding.scope == scope))
    {
        if active.iter().all(|earlier| earlier.keys[0].0 != binding.keys[0].0) {
            active.push(binding);
        }
    }
    active
}

pub fn action(scopes: &[Scope], name: &str) -> Option<Action> {
    active(scopes)
        .into_iter()
        .flat_map(|binding| binding.keys)
        .find(|(known, _)| *known == name)
        .map(|&(_, action)| action)
}
