//! What a host tells the application.

use std::path::PathBuf;

use super::effect::{FollowUp, Reply};
use super::host_kind::Tool;
use crate::course::Collection;

pub enum Event {
    Key(Key),
    Paste(String),
    Click {
        column: u16,
        row: u16,
    },
    /// By so many notches of a wheel; right and down count as more.
    Scroll {
        columns: isize,
        rows: isize,
    },
    Resize {
        columns: u16,
        rows: u16,
    },
    Tool(Tool),
    /// A file that the user has picked or dropped, with its text.
    File(PathBuf, String),
    /// The same, for a zip.
    Collection(Collection),
    /// A task has ended, or time has passed.
    Wake,
    /// The outcome of an `Effect::Store`. A failure is in words, and names its file.
    Stored(FollowUp, Result<Reply, String>),
    /// An `Effect::Copy` has found no clipboard.
    NotCopied,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Key {
    pub code: Code,
    pub control: bool,
    pub alt: bool,
    pub shift: bool,
}

/// The key table names a key as it is named here.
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
    /// The character that it types. Windows reports AltGr as Ctrl and Alt together.
    pub fn typed(self) -> Option<char> {
        match self.code {
            Code::Char(sign) if self.control == self.alt => Some(sign),
            _ => None,
        }
    }

    /// The reverse of `name`.
    pub fn named(name: &str) -> Self {
        use Code::*;
        const NAMED: [Code; 14] = [
            Enter, Esc, Tab, BackTab, Up, Down, Left, Right, Home, End, PageUp, PageDown,
            Backspace, Delete,
        ];
        let control = name.strip_prefix("C-");
        let shift = name.strip_prefix("S-");
        let name = control.or(shift).unwrap_or(name);
        let function = name.strip_prefix('F').and_then(|number| number.parse().ok()).map(Function);
        let named = NAMED.into_iter().find(|code| format!("{code:?}") == name);
        let code = name.parse().ok().map(Char).or(named).or(function).unwrap_or(Other);
        Self { code, control: control.is_some(), alt: false, shift: shift.is_some() }
    }

    /// As the key table has it.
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
