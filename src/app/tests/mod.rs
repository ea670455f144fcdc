//! Drives the whole program by keys and clicks, and reads its screen.
//!
//! A test makes a [`Driver`], sends it keys by their names in `app/keys.rs`, and asserts what the
//! screen `shows` or `hides`. Comments say what each string of keys does. These come up everywhere:
//!
//! | keys | what they do |
//! |---|---|
//! | `1` to `6` | go to the tab Proof, Machine, Why, Prove it, Lessons or System |
//! | `Tab` | turns to the next page of a tab; on the input line, goes to the lessons |
//! | `Left`, `Right`, `Home`, `End` | go to the previous, next, first or last step |
//! | `v` | takes the next view of a proof: focused, sequent, Fitch, lambda, Hilbert |
//! | `g` | takes the next calculus for work by hand: Fitch, focused, LR→, tableau |
//! | `Esc` | cancels, or goes back |
//!
//! A sequent opens on the Proof tab if it is provable, and on the Why tab if it is not.

mod builder;
mod docs;
mod fitch;
mod homework;
mod logics;
mod machine;
mod robust;
mod screens;
mod tableau;
mod tutor;
mod why;

use std::collections::VecDeque;
use std::path::Path;
use std::time::Duration;

use ratatui::buffer::Buffer;

use super::jobs::Task;
use super::{App, Effect, Event, Key, Opening, Settings};
use crate::host::store::{Home, read_text};
use crate::host::terminal::FileStorage;
use crate::output::Line;
use crate::support::budget::Limits;
use crate::syntax::Logic;
use crate::testing::problem;

/// A host with no threads, whose clock moves only when it is told to.
struct Driver {
    app: App,
    storage: FileStorage,
    now: Duration,
    /// The tasks that have been started and not yet run.
    tasks: VecDeque<Task>,
    /// The time at which the application has last asked to be woken.
    alarm: Option<Duration>,
    clipboard: Option<String>,
    has_quit: bool,
    has_mouse: bool,
    /// Whether it draws after each event. A host may skip drawing while input is waiting.
    draws: bool,
    /// The screen as it was last drawn.
    cells: Buffer,
}

impl Driver {
    /// Starts the program in a window of 80 by 24. `home` is the folder for what is kept between
    /// runs.
    fn new(opening: Opening, home: Option<&Path>) -> Self {
        // Generous, so that no test depends on the speed of the machine.
        let limits = Limits { time: Duration::from_secs(300), ..Limits::default() };
        Self::with(opening, home, Settings { limits, ..Settings::default() })
    }

    fn with(opening: Opening, home: Option<&Path>, settings: Settings) -> Self {
        let (storage, remembered) =
            FileStorage::open(home.map_or_else(Home::default, Home::within));
        let mut driver = Self {
            app: App::new(opening, settings, None, remembered),
            storage,
            now: Duration::ZERO,
            tasks: VecDeque::new(),
            alarm: None,
            clipboard: None,
            has_quit: false,
            has_mouse: true,
            draws: true,
            cells: Buffer::default(),
        };
        driver.resize(80, 24);
        driver
    }

    /// Starts on the answer to a sequent in R.
    fn on(sequent: &str, home: Option<&Path>) -> Self {
        Self::new(Opening::Sequent(problem(sequent), Vec::new()), home)
    }

    /// Starts on a sequent, and goes to tab 4, for work by hand.
    fn by_hand(sequent: &str, logic: Logic) -> Self {
        let mut driver = Self::new(
            Opening::Sequent(problem(sequent).in_logic(logic).unwrap(), Vec::new()),
            None,
        );
        driver.keys("4");
        driver
    }

    fn on_file(path: &Path, home: &Path) -> Self {
        let text = read_text(path, 1 << 20).unwrap();
        Self::new(Opening::of_file(path, &text, &Settings::default()).unwrap(), Some(home))
    }

    /// Sends an event and draws, and leaves the tasks waiting.
    fn start(&mut self, event: Event) -> &mut Self {
        let mut events = VecDeque::from([event]);
        while let Some(event) = events.pop_front() {
            for effect in self.app.handle(event, self.now) {
                match effect {
                    Effect::Run(task) => self.tasks.push_back(task),
                    Effect::Store(operation, follow_up) => events
                        .push_back(Event::Stored(follow_up, self.storage.carry_out(operation))),
                    Effect::Copy(text) => self.clipboard = Some(text),
                    Effect::WakeAt(time) => self.alarm = Some(time),
                    Effect::TakeMouse(is_taken) => self.has_mouse = is_taken,
                    Effect::Quit => self.has_quit = true,
                    Effect::PickFile | Effect::Share(_) => panic!("a terminal cannot do that"),
                }
            }
        }
        if self.draws {
            self.cells = self.app.draw().cells;
        }
        assert!(self.app.context.jobs.take_tasks().is_empty(), "drawing has started a job");
        self
    }

    /// Sends an event, and runs every task that follows from it to its end.
    fn send(&mut self, event: Event) -> &mut Self {
        self.start(event);
        while let Some(task) = self.tasks.pop_front() {
            task.run();
            self.start(Event::Wake);
        }
        self
    }

    /// Presses keys, given by their names in the key table with spaces between them.
    fn keys(&mut self, names: &str) -> &mut Self {
        for name in names.split(' ') {
            self.send(key(name));
        }
        self
    }

    /// Presses the key for each character of a text.
    fn type_in(&mut self, text: &str) -> &mut Self {
        for sign in text.chars() {
            self.send(key(&sign.to_string()));
        }
        self
    }

    /// Clicks on the first place where the text stands.
    fn click(&mut self, text: &str) -> &mut Self {
        let screen = self.screen();
        for (line, row) in screen.lines().zip(0..) {
            if let Some(start) = line.find(text) {
                let column = Line::text(&line[..start]).width() as u16;
                return self.send(Event::Click { column, row });
            }
        }
        panic!("no {text:?} in\n{screen}")
    }

    fn resize(&mut self, columns: u16, rows: u16) -> &mut Self {
        self.send(Event::Resize { columns, rows })
    }

    /// The screen as text, without blanks at the ends of its rows.
    fn screen(&self) -> String {
        let buffer = &self.cells;
        let rows = buffer.content.chunks(usize::from(buffer.area.width).max(1));
        rows.map(|row| {
            row.iter().map(|cell| cell.symbol()).collect::<String>().trim_end().to_owned() + "\n"
        })
        .collect()
    }

    #[track_caller]
    fn shows(&mut self, text: &str) -> &mut Self {
        assert!(self.screen().contains(text), "no {text:?} in\n{}", self.screen());
        self
    }

    #[track_caller]
    fn hides(&mut self, text: &str) -> &mut Self {
        assert!(!self.screen().contains(text), "{text:?} in\n{}", self.screen());
        self
    }
}

/// The event for a key. The space bar is called `Space`, since spaces separate names.
fn key(name: &str) -> Event {
    Event::Key(Key::named(if name == "Space" { " " } else { name }))
}

/// The axiom of contraction.
const W: &str = "(a -> a -> b) -> a -> b";
/// The axiom of self-distribution.
const S: &str = "(a -> b -> c) -> (a -> b) -> a -> c";
