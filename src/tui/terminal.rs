//! Takes over the terminal, runs the event loop, and gives the terminal back however the program ends.

use std::io::{self, Write, stdout};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::time::{Duration, Instant};

use crossterm::clipboard::CopyToClipboard;
use crossterm::event::{
    self, DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture, Event,
    MouseEventKind,
};
use crossterm::terminal::{self, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, execute};
use ratatui::Terminal;
use ratatui::backend::CrosstermBackend;

use super::app::App;
use super::{Opening, Settings, Theme};
use crate::render::Tone;
use crate::store::Home;

/// Returns a last remark for the user, if there is one.
pub fn run(
    opening: Opening,
    settings: Settings,
    theme: Option<Theme>,
    home: Home,
) -> io::Result<Option<&'static str>> {
    let (themes, complaint) = themes(theme, &home);
    let mut app = App::new(opening, settings, themes, home);
    complaint.into_iter().for_each(|complaint| app.notify(complaint, Tone::Bad));
    let signalled = watch_signals()?;
    let previous = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        restore();
        previous(panic);
        // A worker's panic must not leave the screen's thread drawing on a restored terminal.
        std::process::exit(101);
    }));
    let ended = event_loop(&mut app, &signalled);
    restore();
    while app.files.is_writing() {
        std::thread::sleep(Duration::from_millis(1));
        app.update();
    }
    ended.map(|()| {
        app.files.copy.is_some().then_some("your unsaved proof is kept, and will be offered the next time")
    })
}

fn event_loop(app: &mut App, signalled: &AtomicBool) -> io::Result<()> {
    terminal::enable_raw_mode()?;
    execute!(stdout(), EnterAlternateScreen, EnableMouseCapture, EnableBracketedPaste)?;
    // Dropping it would write to a terminal that may be gone; `restore` does its work.
    let mut screen =
        std::mem::ManuallyDrop::new(Terminal::new(CrosstermBackend::new(io::BufWriter::new(stdout())))?);
    let (mut finished, mut drawn) = (0, None::<Instant>);
    while !app.quit && !signalled.load(SeqCst) {
        let (busy, now_finished) = (app.crew.is_busy(), app.crew.finished());
        let progress_is_due = busy && drawn.is_some_and(|drawn| drawn.elapsed() > Duration::from_millis(100));
        if drawn.is_none()
            || progress_is_due
            || std::mem::replace(&mut finished, now_finished) != now_finished
        {
            app.update();
            screen.draw(|frame| app.draw(frame))?;
            drawn = Some(Instant::now());
        }
        if let Some(text) = app.files.clipboard.take() {
            execute!(stdout(), CopyToClipboard::to_clipboard_from(text))?;
        }
        let expects_news = app.crew.is_busy() || app.crew.finished() != finished;
        if event::poll(Duration::from_millis(if expects_news { 2 } else { 100 }))? {
            match event::read()? {
                Event::Mouse(mouse)
                    if matches!(mouse.kind, MouseEventKind::Moved | MouseEventKind::Drag(_)) =>
                {
                    continue;
                }
                event => app.handle(event),
            }
            drawn = None;
        }
    }
    Ok(())
}

/// The first signal asks the loop to end. If that is stuck on a terminal that is gone, a watcher ends it.
fn watch_signals() -> io::Result<Arc<AtomicBool>> {
    let signalled = Arc::new(AtomicBool::new(false));
    #[cfg(unix)]
    let hang_up = Some(signal_hook::consts::SIGHUP);
    #[cfg(not(unix))]
    let hang_up = None;
    for signal in signal_hook::consts::TERM_SIGNALS.iter().copied().chain(hang_up) {
        signal_hook::flag::register(signal, signalled.clone())?;
    }
    let watched = signalled.clone();
    std::thread::spawn(move || {
        while !watched.load(SeqCst) {
            std::thread::sleep(Duration::from_millis(200));
        }
        std::thread::sleep(Duration::from_secs(1));
        restore();
        std::process::exit(1);
    });
    Ok(signalled)
}

/// Each part is tried even if another fails.
fn restore() {
    _ = execute!(stdout(), DisableBracketedPaste, DisableMouseCapture, LeaveAlternateScreen, cursor::Show);
    _ = terminal::disable_raw_mode();
    _ = stdout().flush();
}

/// Every theme on offer, with the one to start with first; and what was wrong with a remembered one.
fn themes(chosen: Option<Theme>, home: &Home) -> (Vec<Theme>, Option<String>) {
    let no_colour = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    let remembered = if no_colour { Some("mono".into()) } else { home.theme() };
    let (first, complaint) = match (chosen, remembered.map(|name| Theme::find(&name))) {
        (Some(theme), _) => {
            // Asking for a theme by name outweighs NO_COLOR.
            crossterm::style::force_color_output(true);
            _ = home.remember_theme(&theme.name);
            (Some(theme), None)
        }
        (None, Some(Ok(theme))) => (Some(theme), None),
        (None, fault) => (
            None,
            fault.and_then(Result::err).map(|fault| format!("The remembered theme cannot be used: {fault}")),
        ),
    };
    let mut themes = Theme::built_in();
    match first.map(|first| themes.iter().position(|theme| theme.name == first.name).ok_or(first)) {
        Some(Ok(place)) => themes.rotate_left(place),
        Some(Err(own)) => themes.insert(0, own),
        None => {}
    }
    (themes, complaint)
}
