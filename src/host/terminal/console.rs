//! Switches the terminal's modes on and off, and copies text to the clipboard.
//!
//! Only raw mode and the alternate screen are needed. An older console may lack the mouse, marked
//! pastes or the clipboard, and the program does without them.

use std::io::{self, Write, stdout};

use crossterm::clipboard::CopyToClipboard;
use crossterm::event::{
    DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture,
};
use crossterm::terminal::{self, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, execute};

fn enter(out: &mut impl Write) -> io::Result<()> {
    execute!(out, EnterAlternateScreen)?;
    _ = execute!(out, EnableMouseCapture);
    _ = execute!(out, EnableBracketedPaste);
    Ok(())
}

/// Undoes `enter`. Each part is tried even if another fails.
fn leave(out: &mut impl Write) {
    _ = execute!(out, DisableBracketedPaste);
    _ = execute!(out, DisableMouseCapture);
    _ = execute!(out, LeaveAlternateScreen);
    _ = execute!(out, cursor::Show);
}

/// Turns the reporting of the mouse on or off. While it is off, the user can select text.
pub fn take_mouse(is_taken: bool) {
    _ = if is_taken {
        execute!(stdout(), EnableMouseCapture)
    } else {
        execute!(stdout(), DisableMouseCapture)
    };
}

/// Asks the terminal to put a text on the clipboard.
pub fn copy(out: &mut impl Write, text: &str) -> io::Result<()> {
    execute!(out, CopyToClipboard::to_clipboard_from(text))
}

/// Puts the terminal into the modes that the screen needs.
pub fn take_over() -> io::Result<()> {
    terminal::enable_raw_mode()?;
    enter(&mut stdout())
}

/// Gives the terminal back as the shell expects it. It may be called more than once.
pub fn restore() {
    leave(&mut stdout());
    _ = terminal::disable_raw_mode();
    _ = stdout().flush();
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A console that refuses every sequence with the code in its first field, and collects the
    /// others in its second.
    struct Lacking(&'static str, String);

    impl Write for Lacking {
        fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
            let text = String::from_utf8_lossy(bytes);
            if text.contains(self.0) {
                return Err(io::ErrorKind::Unsupported.into());
            }
            self.1 += &text;
            Ok(bytes.len())
        }

        fn flush(&mut self) -> io::Result<()> {
            Ok(())
        }
    }

    #[test]
    fn a_console_that_lacks_a_mode_still_gets_the_screen_and_gives_it_back() {
        let paste = "?2004";
        let mouse = "?1000";
        let clipboard = "\u{1b}]";
        let screen = "?1049";
        for lacking in [paste, mouse, clipboard] {
            let mut console = Lacking(lacking, String::new());
            enter(&mut console).unwrap();
            assert_eq!(copy(&mut console, "p").is_err(), lacking == clipboard);
            leave(&mut console);
            assert!(
                // These enter the alternate screen, leave it, and show the cursor.
                ["?1049h", "?1049l", "?25h"].iter().all(|code| console.1.contains(code)),
                "{lacking}"
            );
        }
        assert!(enter(&mut Lacking(screen, String::new())).is_err());
    }
}
