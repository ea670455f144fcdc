//! The terminal's events as the application's.

use crossterm::event::{self, KeyCode, KeyEventKind, KeyModifiers, MouseButton, MouseEventKind};

use crate::app::{Code, Event, Key};

/// `None` for what the application has no use for, such as a mouse that only moves.
pub fn translated(event: event::Event) -> Option<Event> {
    Some(match event {
        event::Event::Key(key) if key.kind != KeyEventKind::Release => Event::Key(Key {
            code: code(key.code),
            control: key.modifiers.contains(KeyModifiers::CONTROL),
            alt: key.modifiers.contains(KeyModifiers::ALT),
            shift: key.modifiers.contains(KeyModifiers::SHIFT),
        }),
        event::Event::Mouse(mouse) => match mouse.kind {
            MouseEventKind::Down(MouseButton::Left) => Event::Click { column: mouse.column, row: mouse.row },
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
