//! The event loop: it feeds the application, carries out its effects, and shows what it draws. A
//! *frame* here is one drawing of the whole screen.
//!
//! Each task, such as a search, runs on a thread of its own. The loop has two things to wait for,
//! keys and the ends of tasks, and cannot wait for both at once. So while a task runs, it waits for
//! each in turn, very briefly.

use std::collections::VecDeque;
use std::io::{self, BufWriter, stdout};
use std::mem::ManuallyDrop;
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;
use std::time::{Duration, Instant};

use crossterm::event;
use ratatui::Terminal;
use ratatui::backend::CrosstermBackend;

use super::signals::Signals;
use super::storage::FileStorage;
use super::themes::first_theme;
use super::{console, input};
use crate::app::{App, Effect, Event, Opening, Settings, Theme};
use crate::host::store::Home;

/// How often a running job's progress is shown, and signals are looked at.
const PULSE: Duration = Duration::from_millis(100);

/// How long keys are left waiting while a task runs.
const TASK_WAIT: Duration = Duration::from_millis(1);

/// The exit code that Rust gives a panic.
const PANIC_EXIT_CODE: i32 = 101;

/// The application, with all that the loop keeps for it. Times are counted from `start`.
struct TerminalHost {
    app: App,
    storage: FileStorage,
    start: Instant,
    running_tasks: usize,
    /// Each task sends word when it has ended.
    ending_sender: Sender<()>,
    endings: Receiver<()>,
    /// The time at which the application has asked to be woken.
    alarm: Option<Duration>,
    last_event: Duration,
    /// Whether anything has happened since the screen was last drawn.
    needs_frame: bool,
    is_done: bool,
}

/// Runs the application until it quits. `theme` is the one on the command line. Returns a last
/// remark for the user, if there is one.
pub fn run(
    opening: Opening,
    settings: Settings,
    theme: Option<Theme>,
    home: Home,
) -> io::Result<Option<&'static str>> {
    // A remembered theme that cannot be used does not stop the start. It is reported on the screen.
    let (theme, theme_fault) = match first_theme(theme, &home) {
        Ok(theme) => (theme, None),
        Err(fault) => (None, Some(fault)),
    };
    let (storage, remembered) = FileStorage::open(home);
    let mut app = App::new(opening, settings, theme, remembered);
    if let Some(fault) = theme_fault {
        app.complain(&format!("The remembered theme cannot be used: {fault}"));
    }
    let signals = Signals::watch()?;
    // A panic gives the terminal back before its message is printed, so that the message can be
    // read.
    let previous = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        console::restore();
        previous(panic);
        // A worker's panic must not leave the screen's thread drawing on a restored terminal.
        std::process::exit(PANIC_EXIT_CODE);
    }));
    // The thread of each task sends on this channel when it ends.
    let (ending_sender, endings) = mpsc::channel();
    let mut host = TerminalHost {
        app,
        storage,
        start: Instant::now(),
        running_tasks: 0,
        ending_sender,
        endings,
        alarm: None,
        last_event: Duration::ZERO,
        needs_frame: true,
        is_done: false,
    };
    let ended = host.serve(&signals);
    console::restore();
    // A file that is still being written is finished first, even after an error or a signal.
    while host.app.is_writing() {
        thread::sleep(Duration::from_millis(1));
        host.send(Event::Wake);
    }
    // Only now may a signal end the process, or an error from the loop be passed on.
    signals.end_if_asked();
    ended?;
    Ok(host
        .app
        .has_safety_copy()
        .then_some("your unsaved proof is kept, and will be offered the next time"))
}

impl TerminalHost {
    /// Takes over the terminal, and loops until the application quits or a signal asks to end.
    fn serve(&mut self, signals: &Signals) -> io::Result<()> {
        console::take_over()?;
        // Dropping ratatui's `Terminal` would write to a terminal that may be gone. So it is never
        // dropped, and `console::restore` tidies up instead.
        let mut screen =
            ManuallyDrop::new(Terminal::new(CrosstermBackend::new(BufWriter::new(stdout())))?);
        let mut known_size = None;
        while !self.is_done && !signals.asks_to_end() {
            // Each round tells the application what has changed, draws if need be, and waits for
            // input. No size is known in the first round, so that always sends one.
            let size = screen.size()?;
            if known_size.replace(size) != Some(size) {
                self.send(Event::Resize { columns: size.width, rows: size.height });
            }
            // After the process has been suspended and resumed, the whole screen has to be drawn
            // anew.
            #[cfg(unix)]
            if signals.suspend_if_asked()? {
                // This forgets what was drawn, as `clear` does, but waits for no answer from the
                // terminal.
                screen.resize(size.into())?;
                self.needs_frame = true;
            }
            if self.has_news() {
                self.send(Event::Wake);
            }
            if std::mem::take(&mut self.needs_frame) {
                let frame = self.app.draw();
                screen.draw(|target| {
                    // The window may have changed again since it was measured.
                    if target.area() == frame.cells.area {
                        *target.buffer_mut() = frame.cells;
                    }
                    if let Some(caret) = frame.caret {
                        target.set_cursor_position(caret);
                    }
                })?;
            }
            // While a task runs, keys are only glanced at. The wait is not zero, since crossterm
            // would then not even look for a key.
            let patience = if self.running_tasks == 0 { PULSE } else { TASK_WAIT / 10 };
            if event::poll(patience)? {
                for event in input::read()? {
                    self.send(event);
                }
            } else if self.running_tasks > 0 && self.endings.recv_timeout(TASK_WAIT).is_ok() {
                self.running_tasks -= 1;
                self.send(Event::Wake);
            }
        }
        Ok(())
    }

    /// Whether a task has ended, a running one has progress to show, or the application has asked
    /// to be woken.
    fn has_news(&mut self) -> bool {
        let now = self.start.elapsed();
        let ended = self.endings.try_iter().count();
        self.running_tasks -= ended;
        let has_progress = self.running_tasks > 0 && now > self.last_event + PULSE;
        let is_due = self.alarm.take_if(|alarm| *alarm <= now).is_some();
        ended > 0 || has_progress || is_due
    }

    /// Sends an event, and then the answers to all that it sets off.
    fn send(&mut self, event: Event) {
        self.last_event = self.start.elapsed();
        self.needs_frame = true;
        let mut events = VecDeque::from([event]);
        while let Some(event) = events.pop_front() {
            for effect in self.app.handle(event, self.last_event) {
                match effect {
                    Effect::Run(task) => {
                        let ending = self.ending_sender.clone();
                        self.running_tasks += 1;
                        thread::spawn(move || {
                            task.run();
                            _ = ending.send(());
                        });
                    }
                    Effect::Store(operation, follow_up) => events
                        .push_back(Event::Stored(follow_up, self.storage.carry_out(operation))),
                    Effect::Copy(text) => {
                        if console::copy(&mut stdout(), &text).is_err() {
                            events.push_back(Event::NotCopied);
                        }
                    }
                    Effect::TakeMouse(is_taken) => console::take_mouse(is_taken),
                    Effect::WakeAt(time) => self.alarm = Some(time),
                    Effect::Quit => self.is_done = true,
                    // Only a browser is asked for these.
                    Effect::PickFile | Effect::Share(_) => {}
                }
            }
        }
    }
}
