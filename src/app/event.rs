//! What a host tells the application, and the names by which the key table knows the keys.

use std::path::PathBuf;

use super::effect::{FollowUp, Reply};
use super::host_kind::Tool;
use crate::course::Collection;

/// An input from the user, or the host's answer to an effect.
pub enum Event {
    Key(Key),
    Paste(String),
    /// A click on a cell of the screen, counted from 0 at the top left.
    Click {
        column: u16,
        row: u16,
    },
    /// The wheel has turned by so many notches. Right and down are positive.
    Scroll {
        columns: isize,
        rows: isize,
    },
    Resize {
        columns: u16,
        rows: u16,
    },
    /// One of the buttons around the screen in a browser was pressed.
    Tool(Tool),
    /// A file that the user has picked or dropped, with its text.
    File(PathBuf, String),
    /// A zip that the user has picked or dropped, with its files.
    Collection(Collection),
    /// A task has ended, or time has passed.
    Wake,
    /// The outcome of an `Effect::Store`. A failure is in words, and names its file.
    Stored(FollowUp, Result<Reply, String>),
    /// An `Effect::Copy` has found no clipboard.
    NotCopied,
}

/// A key that was pressed, with the modifiers that were held.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Key {
    pub code: Code,
    pub control: bool,
    pub alt: bool,
    pub shift: bool,
}

/// A key without its modifiers. The key table uses the names of these variants, so they must not
/// change.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Code {
    Char(char),
    Function(u8),
    Enter,
    Esc,
    Tab,
    BackTab,
    Up,
    Down,
    Left,
    Right,
    Home,
    End,
    PageUp,
    PageDown,
    Backspace,
    Delete,
    Other,
}

impl Key {
    /// The character that the key types, if any. Ctrl and Alt together do type, since that is how
    /// Windows reports AltGr.
    pub fn typed(self) -> Option<char> {
        match self.code {
            Code::Char(sign) if self.control == self.alt => Some(sign),
            _ => None,
        }
    }

    /// The inverse of `Key::name`. An unknown name gives `Code::Other`.
    pub fn named(name: &str) -> Self {
        use Code::*;
        const NAMED: [Code; 14] = [
            Enter, Esc, Tab, BackTab, Up, Down, Left, Right, Home, End, PageUp, PageDown,
            Backspace, Delete,
        ];
        let after_control = name.strip_prefix("C-");
        let after_shift = name.strip_prefix("S-");
        let bare = after_control.or(after_shift).unwrap_or(name);
        let code = if let Ok(sign) = bare.parse() {
            Char(sign)
        } else if let Some(digits) = bare.strip_prefix('F')
            && let Ok(number) = digits.parse()
        {
            Function(number)
        } else {
            NAMED.into_iter().find(|code| format!("{code:?}") == bare).unwrap_or(Other)
        };
        Self { code, control: after_control.is_some(), alt: false, shift: after_shift.is_some() }
    }

    /// The key's name in the key table, such as `x`, `Enter`, `F1`, `C-s` for Ctrl-S, or `S-Left`
    /// for Shift-Left.
    pub fn name(self) -> String {
        match (self.typed(), self.code) {
            (Some(sign), _) => sign.into(),
            (_, Code::Char(sign)) if self.control => format!("C-{sign}"),
            (_, Code::Function(number)) => format!("F{number}"),
            (_, code) if self.shift && code != Code::BackTab => format!("S-{code:?}"),
            (_, code) => format!("{code:?}"),
        }
    }
}
