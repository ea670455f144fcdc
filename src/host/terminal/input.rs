//! Translates the terminal's events into the application's.
//!
//! Some terminals do not mark a paste, and send it as keys. Its first line end would then submit
//! the line, and the rest would run as commands. So several lines that come faster than anyone
//! types are taken for a paste, and their keys are replaced by one `Event::Paste`. For example,
//! `a -> a`, Enter, `b -> b` is a paste, but `4`, Enter, `h`, Enter is not: its lines are too
//! short.

use std::io;
use std::time::Duration;

use crossterm::event::{self, KeyCode, KeyEventKind, KeyModifiers, MouseButton, MouseEventKind};

use crate::app::{Code, Event, Key};

/// Waits for the next event, and returns it with any text that comes at once after it.
pub fn read() -> io::Result<Vec<Event>> {
    /// How long to wait for more. With no time at all, crossterm would not even look.
    const SHORT_GAP: Duration = Duration::from_micros(50);
    /// A long paste comes in parts, so once some text has come, the wait for more is longer.
    const LONG_GAP: Duration = Duration::from_millis(5);
    let mut events = Vec::new();
    let mut text = String::new();
    loop {
        let event = translated(event::read()?);
        let sign = event.as_ref().and_then(typed_sign);
        // An event that means nothing, as the release of a key, ends no paste.
        let is_other = event.is_some() && sign.is_none();
        text.extend(sign);
        events.extend(event);
        if is_other {
            break;
        }
        let gap = if text.len() > SHORTEST_LINE { LONG_GAP } else { SHORT_GAP };
        if !event::poll(gap)? {
            break;
        }
    }
    if is_paste(&text) {
        // Each character came from one event, and those events come first.
        events.splice(..text.chars().count(), [Event::Paste(text)]);
    }
    Ok(events)
}

/// A line of fewer bytes is no sign of a paste.
const SHORTEST_LINE: usize = 3;

/// Whether a text has several lines of some length. Keys that are typed ahead over a slow
/// connection also come at once, but have no such runs between their Enters.
fn is_paste(text: &str) -> bool {
    text.lines().filter(|line| line.len() >= SHORTEST_LINE).count() > 1
}

/// Returns the character that an event would be in a pasted text, if any.
fn typed_sign(event: &Event) -> Option<char> {
    match *event {
        // A terminal sends a line feed as Ctrl-J.
        Event::Key(
            Key { code: Code::Enter, .. } | Key { code: Code::Char('j'), control: true, .. },
        ) => Some('\n'),
        Event::Key(Key { code: Code::Tab, .. }) => Some('\t'),
        Event::Key(key) => key.typed(),
        _ => None,
    }
}

/// Translates one event. Returns `None` if the application has no use for it, as for a mouse that
/// only moves.
fn translated(event: event::Event) -> Option<Event> {
    Some(match event {
        event::Event::Key(key) if key.kind != KeyEventKind::Release => Event::Key(Key {
            code: code(key.code),
            control: key.modifiers.contains(KeyModifiers::CONTROL),
            alt: key.modifiers.contains(KeyModifiers::ALT),
            shift: key.modifiers.contains(KeyModifiers::SHIFT),
        }),
        event::Event::Mouse(mouse) => match mouse.kind {
            MouseEventKind::Down(MouseButton::Left) => {
                Event::Click { column: mouse.column, row: mouse.row }
            }
            MouseEventKind::ScrollUp => Event::Scroll { columns: 0, rows: -1 },
            MouseEventKind::ScrollDown => Event::Scroll { columns: 0, rows: 1 },
            MouseEventKind::ScrollLeft => Event::Scroll { columns: -1, rows: 0 },
            MouseEventKind::ScrollRight => Event::Scroll { columns: 1, rows: 0 },
            _ => return None,
        },
        event::Event::Paste(text) => Event::Paste(text),
        event::Event::Resize(columns, rows) => Event::Resize { columns, rows },
        _ => return None,
    })
}

fn code(code: KeyCode) -> Code {
    match code {
        KeyCode::Char(sign) => Code::Char(sign),
        KeyCode::F(number) => Code::Function(number),
        KeyCode::Enter => Code::Enter,
        KeyCode::Esc => Code::Esc,
        KeyCode::Tab => Code::Tab,
        KeyCode::BackTab => Code::BackTab,
        KeyCode::Up => Code::Up,
        KeyCode::Down => Code::Down,
        KeyCode::Left => Code::Left,
        KeyCode::Right => Code::Right,
        KeyCode::Home => Code::Home,
        KeyCode::End => Code::End,
        KeyCode::PageUp => Code::PageUp,
        KeyCode::PageDown => Code::PageDown,
        KeyCode::Backspace => Code::Backspace,
        KeyCode::Delete => Code::Delete,
        _ => Code::Other,
    }
}
