//! The key table. Dispatch, the footer, the help screen and docs/keys.md all come from it.
//!
//! The table is divided into sections, called *scopes*, which have nothing to do with a machine's.
//! The screen or dialog in front lists the scopes that are in force, the most specific first, and
//! the first that binds a key wins. For example, the Lessons tab lists `List`, `Lessons` and
//! `Anywhere`. Both of the last two bind Esc, so the footer and the help describe it in the words
//! of `Lessons`.

use super::action::{Action, Action::*, Tab};
use super::host_kind::{HostKind, Tool};
use crate::handwork::Direction;

/// A group of bindings that are in force together. `KeyScope::title` says where each applies.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum KeyScope {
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
    Unknown,
    Drawing,
    Inspect,
    Summary,
    Story,
    DeadEnds,
    Certificate,
    Alternatives,
    Map,
    Practice,
    Fitch,
    Picking,
    Branch,
    Model,
    Frame,
    Tree,
    Sharing,
    Dividing,
    List,
    Directory,
    Lessons,
    Gradebook,
    Students,
    Feedback,
    Download,
    System,
    ByHand,
    Dialog,
    Prompt,
    Unsaved,
    Question,
}

/// One row of the key table: a key, or a few that belong together.
pub struct Binding {
    pub scope: KeyScope,
    /// The keys by their `Key::name`, each with its action. There is at least one. In a name, `C-`
    /// stands for Ctrl and `S-` for Shift.
    pub keys: &'static [(&'static str, Action)],
    /// How the footer and the help write the keys, such as `←→`.
    pub label: &'static str,
    /// A word or two for the footer. If it is empty, the footer leaves the binding out.
    pub hint: &'static str,
    /// What the keys do, for the help screen and the manual.
    pub help: &'static str,
}

impl Binding {
    /// The action of the first key, by which the footer recognises the binding.
    pub fn first_action(&self) -> Action {
        self.keys[0].1
    }

    fn first_key(&self) -> &'static str {
        self.keys[0].0
    }

    /// The keys without their synonyms: only the first for each action.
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

/// Builds the table from rows of the form `"label" "hint" "help": "key" => action, …;`, which are
/// grouped by scope.
macro_rules! bindings {
    ($($scope:ident { $($label:literal $hint:literal $help:literal: $($key:literal => $action:expr),+;)+ })+) => {
        &[$($(Binding { scope: KeyScope::$scope, keys: &[$(($key, $action)),+], label: $label, hint: $hint, help: $help }),+),+]
    };
}

/// Every binding. Within a scope, the order is that of the footer and the help.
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
        "S" "" "release the mouse, so that text can be selected; or take it again": "S" => Mouse, "F2" => Mouse;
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
        "F2" "" "release the mouse, so that text can be selected; or take it again": "F2" => Mouse;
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
    Unknown {
        "Enter" "again" "search again": "Enter" => Enter;
    }
    Drawing {
        "+ -" "unfold" "show more of the machine's states, or fewer": "+" => More(1), "=" => More(1), "-" => More(-1);
    }
    Inspect {
        "A" "alternatives" "the other foci or splits here, with the oracle's verdict on each": "A" => Alternatives;
        "p" "" "take over from this step, and prove the rest by hand": "p" => TakeOver;
    }
    Summary {
        "7 8 9 0" "" "prove a repair": "7" => Repair(0), "8" => Repair(1), "9" => Repair(2), "0" => Repair(3);
        "↑↓" "" "scroll": "Up" => Up, "Down" => Down;
    }
    Story {
        "←→" "step" "previous or next sentence, or line": "Left" => Up, "Right" => Down;
        "↑↓" "" "the same": "Up" => Up, "Down" => Down;
    }
    DeadEnds {
        "Enter" "unfold" "fold or unfold this branch": "Enter" => Enter, " " => Fold;
    }
    Certificate {
        "i" "facts" "the checked facts themselves, or the argument again": "i" => Details;
    }
    Alternatives {
        "Enter" "follow" "go on to the premise that fails": "Enter" => Enter;
        "Backspace" "back" "back to the sequent before": "Backspace" => Leave;
    }
    Map {
        "Enter" "evidence" "open this logic's proof or refutation": "Enter" => Enter;
    }
    Fitch {
        "Enter" "rule" "apply a rule: backwards from the goal at the cursor, or forwards from lines that you pick": "Enter" => Enter;
        ">" "assume" "open a subproof with a hypothesis": ">" => Assume;
        "<" "close" "close the subproof, by →I or RAA; or take the line above a goal as that goal": "<" => Discharge;
        "l" "line" "type a line, above a goal or below any other line; ↑ on line 1 goes above that": "l" => Write;
        "d" "delete" "delete this line, or the subproof that it opens; what cited it is a goal again": "d" => Delete, "Delete" => Delete;
        "c" "" "change this line": "c" => Change;
        "Tab" "" "next goal": "Tab" => NextGoal;
        "K J" "" "move this line, or the subproof that it opens, up or down": "K" => Shift(Direction::Up), "J" => Shift(Direction::Down);
        "{ }" "" "move it out of a subproof, or into one": "{" => Indent(-1), "}" => Indent(1);
    }
    Picking {
        "↑↓" "choose" "choose a rule; or type its letter. Digits pick lines": "Up" => Up, "Down" => Down;
        "Backspace" "unpick" "drop the line that was picked last": "Backspace" => Leave;
    }
    Branch {
        "↑↓" "choose" "choose a line, a premise or a postulate": "Up" => Up, "Down" => Down;
        "Enter" "use" "use it on this branch, or list the ways to": "Enter" => Enter;
        "Tab" "branch" "next open branch": "Tab" => NextGoal;
        "←→" "" "previous or next line, in reading order": "Left" => Previous, "Right" => Next;
        "d" "" "delete this step, and all below it": "d" => Delete, "Delete" => Delete;
        "m" "" "the marks that say whether a branch can be closed, on or off": "m" => Marks;
    }
    Model {
        "Enter" "switch" "switch the cell on or off, or choose the value; on a star, the next world": "Enter" => Enter;
        "← →" "" "previous or next world, or value; past the last world, into the table of what is true": "Left" => Previous, "Right" => Next;
        "M" "matrix" "next kind of countermodel: worlds, or one of the named matrices": "M" => Kind;
    }
    Frame {
        "+ -" "worlds" "add a world, or drop the last": "+" => More(1), "=" => More(1), "-" => More(-1);
        "f" "forced" "add the triples that every frame with yours has": "f" => Force;
    }
    Tree {
        "↑↓" "choose" "choose a move": "Up" => Up, "Down" => Down;
        "Enter" "move" "make the move": "Enter" => Enter;
        "f" "forced" "make all forced moves": "f" => Force;
        "Tab" "" "next open goal": "Tab" => NextGoal;
        "F" "" "make forced moves automatically, or not": "F" => AutoForce;
        "w" "why" "why this goal is unprovable": "w" => Why;
        "d" "" "delete what is above this step": "d" => Delete, "Delete" => Delete;
        "m" "" "the oracle's marks on open goals, on or off": "m" => Marks;
        "C" "" "cut, in LR→ and in R with ∧ or ∨": "C" => Cut;
    }
    Practice {
        "u" "undo" "undo": "u" => Undo, "C-z" => Undo;
        "r" "" "redo": "r" => Redo, "C-y" => Redo;
        "h" "hint" "hint; again for more, and in the end to have it done": "h" => Hint;
        "s" "save" "save, finished or not": "s" => Save;
        "g" "" "next calculus: Fitch, focused, LR→, tableau": "g" => Calculus;
        "G" "" "turn a finished Fitch or LR→ proof into a focused one": "G" => Focus;
        "R" "" "refute instead of proving, or the other way round": "R" => Refute;
    }
    Sharing {
        "←→" "share" "send this hypothesis left, both ways by a contraction, or right": "Left" => Previous, "Right" => Next;
        "↑↓" "choose" "choose a hypothesis": "Up" => Up, "Down" => Down;
        "Enter" "split" "make the split": "Enter" => Enter;
    }
    Dividing {
        "←→" "share" "move one unit to the left or the right branch": "Left" => Previous, "Right" => Next;
        "↑↓" "choose" "choose a counter": "Up" => Up, "Down" => Down;
        "Enter" "split" "make the split": "Enter" => Enter;
    }
    Directory {
        ", ." "scroll" "scroll the right-hand pane": "," => Scroll(-8, 0), "." => Scroll(8, 0);
    }
    Lessons {
        "Enter" "open" "open the lesson, example or exercise": "Enter" => Enter;
        "Esc" "back" "back to the list of lessons": "Esc" => Back;
        "Backspace" "" "the same": "Backspace" => Leave;
    }
    Gradebook {
        "Enter" "answers" "open this student's answers, marked and explained": "Enter" => Enter;
        "Esc" "close" "close the gradebook": "Esc" => Back;
        "+ -" "" "take the students' names from one folder further down, or further up": "+" => More(1), "=" => More(1), "-" => More(-1);
    }
    Students {
        "←→" "student" "previous or next student": "Left" => Previous, "Right" => Next;
    }
    Feedback {
        "↑↓" "scroll" "scroll": "Up" => Up, "Down" => Down;
        "Esc" "back" "back to the gradebook, or to the sheet": "Esc" => Back;
        ", ." "" "scroll sideways": "," => Scroll(-8, 0), "." => Scroll(8, 0);
    }
    Download {
        "B" "download" "download the gradebook, with the feedback": "B" => Tool(Tool::Gradebook);
    }
    List {
        "↑↓" "move" "move by one row": "Up" => Up, "Down" => Down;
        "PgUp PgDn" "" "move by ten rows": "PageUp" => Leap(-1), "PageDown" => Leap(1);
        "Home End" "" "first or last row": "Home" => First, "End" => Last;
    }
    System {
        "N" "problem" "next problem: cover, reach, comprehensive": "N" => Task;
        "E" "encode" "encode the problem as a formula, and prove it": "E" => Encode;
    }
    ByHand {
        "Enter" "fire" "fire the rule": "Enter" => Enter;
        "u" "undo" "undo": "u" => Undo, "C-z" => Undo;
    }
    Unsaved {
        "Del" "discard" "discard this unsaved proof": "Delete" => Delete;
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

impl KeyScope {
    /// The heading of the scope's keys in the help and the manual.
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
            Self::Unknown => "A sequent with no verdict",
            Self::Drawing => "The drawing of a machine",
            Self::Inspect => "An automatic proof",
            Self::Summary => "The reason",
            Self::Story => "A refutation by worlds or by counting, or a proof in E, T or RW",
            Self::DeadEnds => "Dead ends",
            Self::Certificate => "The certificate",
            Self::Alternatives => "The choices at one sequent",
            Self::Map => "The map of logics",
            Self::Practice => "All work by hand",
            Self::Fitch => "Writing a Fitch proof",
            Self::Picking => "Picking lines and a rule",
            Self::Branch => "Building a tableau",
            Self::Model => "Building a countermodel",
            Self::Frame => "Building a frame",
            Self::Tree => "Building a sequent proof",
            Self::Sharing => "Sharing out hypotheses",
            Self::Dividing => "Sharing out counters",
            Self::List => "Lists",
            Self::Directory => "States",
            Self::Lessons => "Lessons",
            Self::Gradebook => "The gradebook",
            Self::Students => "A class's answers",
            Self::Feedback => "A student's answers",
            Self::Download => "Grading in a browser",
            Self::System => "A system",
            Self::ByHand => "Firing rules by hand",
            Self::Dialog => "Dialogs",
            Self::Prompt => "Prompts and menus",
            Self::Unsaved => "Unsaved work",
            Self::Question => "Questions",
        }
    }
}

/// Adds to the scopes of a screen the one with the keys that only this host has. The last scope
/// tells a tab from the input line, and any other list stays as it is.
pub fn in_host(mut scopes: Vec<KeyScope>, host: HostKind) -> Vec<KeyScope> {
    match (scopes.last(), host) {
        (Some(KeyScope::Anywhere), HostKind::Terminal) => scopes.push(KeyScope::Terminal),
        (Some(KeyScope::Anywhere), HostKind::Browser) => scopes.push(KeyScope::Browser),
        (Some(KeyScope::Input), HostKind::Terminal) => scopes.push(KeyScope::TerminalInput),
        _ => {}
    }
    scopes
}

/// The bindings in force, the most specific first. A binding is left out if an earlier one has the
/// same first key.
pub fn active(scopes: &[KeyScope]) -> Vec<&'static Binding> {
    let mut active: Vec<&Binding> = Vec::new();
    for &scope in scopes {
        for binding in BINDINGS.iter().filter(|binding| binding.scope == scope) {
            if active.iter().all(|earlier| earlier.first_key() != binding.first_key()) {
                active.push(binding);
            }
        }
    }
    active
}

/// What the key of this name does in these scopes, or `None` if it is not bound.
pub fn action(scopes: &[KeyScope], name: &str) -> Option<Action> {
    active(scopes)
        .into_iter()
        .flat_map(|binding| binding.keys)
        .find(|(known, _)| *known == name)
        .map(|&(_, action)| action)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn outside_dialogs_each_character_has_one_meaning_and_left_and_right_only_move() {
        // A question takes `n` for no, and a dialog takes `q` and `?` to close, so these two scopes
        // are left out.
        let bindings = BINDINGS
            .iter()
            .filter(|binding| ![KeyScope::Question, KeyScope::Dialog].contains(&binding.scope));
        let keys: Vec<_> = bindings.flat_map(|binding| binding.keys).collect();
        for &&(name, action) in &keys {
            if name.len() == 1 {
                let mut same_key = keys.iter().filter(|(other, _)| *other == name);
                assert!(same_key.all(|&&(_, meaning)| meaning == action), "{name}");
            }
            if ["Left", "Right"].contains(&name) {
                assert!([Previous, Next, Up, Down].contains(&action), "{action:?}");
            }
        }
    }
}
