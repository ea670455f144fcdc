//! The terminal's events as the application's.

use std::io;
use std::time::Duration;

use crossterm::event::{self, KeyCode, KeyEventKind, KeyModifiers, MouseButton, MouseEventKind};

use crate::app::{Code, Event, Key};

/// The next event, with any text that has come at once after it. Where a terminal does not mark a paste, several
/// lines that come faster than anyone types are taken for one, so that the later lines are not run as keys.
pub fn read() -> io::Result<Vec<Event>> {
    /// With no time at all, crossterm would not even look. A long paste comes in parts.
    const GAPS: [Duration; 2] = [Duration::from_micros(50), Duration::from_millis(5)];
    let mut events = Vec::new();
    let mut text = String::new();
    loop {
        let event = translated(event::read()?);
        let sign = event.as_ref().and_then(typed);
        // An event that means nothing, as the release of a key, ends no paste.
        let is_other = event.is_some() && sign.is_none();
        text.extend(sign);
        events.extend(event);
        if is_other {
            break;
        }
        if !event::poll(GAPS[usize::from(text.len() > SHORTEST_LINE)])? {
            break;
        }
    }
    if is_paste(&text) {
        events.splice(..text.chars().count(), [Event::Paste(text)]);
    }
    Ok(events)
}

const SHORTEST_LINE: usize = 3;

/// Keys that are typed ahead over a slow line have no such runs between their Enters.
fn is_paste(text: &str) -> bool {
    text.lines().filter(|line| line.len() >= SHORTEST_LINE).count() > 1
}

fn typed(event: &Event) -> Option<char> {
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

/// `None` for what the application has no use for, such as a mouse that only moves.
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
