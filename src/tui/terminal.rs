//! Takes over the terminal, runs the event loop, and gives the terminal back however the program ends.

use std::ffi::c_int;
use std::io::{self, Write, stdout};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::SeqCst};
use std::time::{Duration, Instant};

use crossterm::event::{self, Event, MouseEventKind};
use crossterm::terminal;
use ratatui::Terminal;
use ratatui::backend::CrosstermBackend;
use signal_hook::low_level::emulate_default_handler;
use signal_hook::{consts, flag};

use super::app::App;
use super::{Opening, Settings, Theme, console};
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
    let signals = Signals::watch()?;
    let previous = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        restore();
        previous(panic);
        // A worker's panic must not leave the screen's thread drawing on a restored terminal.
        std::process::exit(101);
    }));
    let ended = event_loop(&mut app, &signals);
    restore();
    while app.files.is_writing() {
        std::thread::sleep(Duration::from_millis(1));
        app.update();
    }
    signals.end_if_asked();
    ended.map(|()| {
        app.files.copy.is_some().then_some("your unsaved proof is kept, and will be offered the next time")
    })
}

fn event_loop(app: &mut App, signals: &Signals) -> io::Result<()> {
    take_over()?;
    // Dropping it would write to a terminal that may be gone; `restore` does its work.
    let mut screen =
        std::mem::ManuallyDrop::new(Terminal::new(CrosstermBackend::new(io::BufWriter::new(stdout())))?);
    let (mut finished, mut drawn) = (0, None::<Instant>);
    while !app.quit && !signals.asks_to_end() {
        #[cfg(unix)]
        if signals.sit_out_stop()? {
            // This forgets what was drawn, as `clear` does, but waits for no answer from the terminal.
            let size = screen.size()?;
            screen.resize(size.into())?;
            drawn = None;
        }
        if app.playing.is_some_and(|last| last.elapsed() >= App::BEAT) {
            app.play_on();
            drawn = None;
        }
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
        if let Some(text) = app.files.clipboard.take()
            && let Some(complaint) = console::copy(&mut stdout(), &text)
        {
            app.notices.clear();
            app.notify(complaint, Tone::Bad);
            drawn = None;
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

/// What signals have asked for. Handlers only take note, and the event loop acts between frames.
#[derive(Clone, Default)]
#[cfg_attr(not(unix), allow(dead_code, reason = "only Unix stops a process"))]
struct Signals {
    /// The number of the signal to end by, or 0.
    ending: Arc<AtomicUsize>,
    stop: Arc<AtomicBool>,
    continued: Arc<AtomicBool>,
    /// While the shell has the terminal there is nothing to restore, so a signal ends the program at once.
    suspended: Arc<AtomicBool>,
}

impl Signals {
    fn watch() -> io::Result<Self> {
        let signals = Self::default();
        #[cfg(unix)]
        {
            flag::register(consts::SIGTSTP, signals.stop.clone())?;
            flag::register(consts::SIGCONT, signals.continued.clone())?;
            signals.end_on(consts::SIGHUP)?;
        }
        for &signal in consts::TERM_SIGNALS {
            signals.end_on(signal)?;
        }
        // The loop may be stuck on a terminal that is gone, and then this ends the program.
        let watched = signals.clone();
        std::thread::spawn(move || {
            while !watched.asks_to_end() {
                std::thread::sleep(Duration::from_millis(200));
            }
            std::thread::sleep(Duration::from_secs(1));
            restore();
            watched.end_if_asked();
        });
        Ok(signals)
    }

    fn end_on(&self, signal: c_int) -> io::Result<()> {
        flag::register_conditional_default(signal, self.suspended.clone())?;
        flag::register_usize(signal, self.ending.clone(), signal as usize)?;
        Ok(())
    }

    fn asks_to_end(&self) -> bool {
        self.ending.load(SeqCst) != 0
    }

    /// Ends by the signal itself, so that the parent can tell it from a normal exit.
    fn end_if_asked(&self) {
        if self.asks_to_end() {
            let signal = self.ending.load(SeqCst) as c_int;
            _ = emulate_default_handler(signal);
            std::process::exit(128 + signal);
        }
    }

    /// Stops if asked to, and takes the terminal again after any stop. Returns whether there was one.
    #[cfg(unix)]
    fn sit_out_stop(&self) -> io::Result<bool> {
        if self.stop.swap(false, SeqCst) {
            restore();
            self.suspended.store(true, SeqCst);
            emulate_default_handler(consts::SIGTSTP)?;
        } else if !self.continued.load(SeqCst) {
            return Ok(false);
        }
        self.suspended.store(true, SeqCst);
        // After `bg` this waits for `fg`, so that the modes of the shell's prompt are not saved as ours.
        _ = rustix::termios::tcdrain(stdout());
        self.continued.store(false, SeqCst);
        self.suspended.store(false, SeqCst);
        // SIGSTOP gives no warning, and leaves crossterm believing that raw mode is still on.
        terminal::disable_raw_mode()?;
        take_over()?;
        Ok(true)
    }
}

fn take_over() -> io::Result<()> {
    terminal::enable_raw_mode()?;
    console::enter(&mut stdout())
}

/// Each part is tried even if another fails.
fn restore() {
    console::leave(&mut stdout());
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
